#include "processing/labels/measure/leader_places.h"

#include "core/leaders/far_places.h"
#include "processing/labels/measure/handovers.h"

namespace tl {
namespace {

/// A floating name keeps its fixed places for edits, and for the times in which its path is blocked. They
/// have this share of its weight.
constexpr double kWorthOfFixedPlace = 0.8;

/// Returns null if the footprint's label has no leader.
const LeaderLook *leaderLookIn(const Footprint &footprint, const MeasuredScene &measured) {
  return measured.contents[measured.looks[footprint.look].content].leader.get();
}

/// Stores how the label of a look is drawn at these places, at the end of a leader. Returns the index of the
/// new look.
int storeLookWithLeader(int ownLook, const std::vector<Place> &places, MeasuredScene &measured) {
  const FootprintLook &own = measured.looks[ownLook];
  LabelContent &content = measured.contents.emplace_back(measured.contents[own.content]);
  const LeaderLook &leader = *content.leader;
  content.rule = leader.rule;
  content.spots.clear();
  for (const Place &place : places)
    content.spots.push_back(
        {.quadrant = Spot::kOver, .offset = place.box.centre() - leader.centredText.centre()});
  measured.looks.push_back({.content = int(measured.contents.size()) - 1,
                            .during = own.during,
                            .firstPlace = places.front().number,
                            .parts = {.symbol = leader.symbol}});
  return int(measured.looks.size()) - 1;
}

Point sizeOf(const Box &box) {
  return {box.width, box.height};
}

bool floats(const SceneLabel &label, const MeasuredScene &measured) {
  return std::ranges::all_of(label.footprints, [&](const Footprint &footprint) {
    const LeaderLook *leader = leaderLookIn(footprint, measured);
    return leader && leader->floats;
  });
}

FloatingName floatingNameOf(const SceneLabel &label, const MeasuredScene &measured) {
  const Footprint &first = label.footprints.front();
  const LeaderLook &leader = *leaderLookIn(first, measured);
  FloatingName name{.anchor = first.anchor,
                    .lifetime = lifetimeOf(label.footprints),
                    .size = {},
                    .rest = leader.nearText.centre(),
                    .longestLeader = leader.longestLeader,
                    .reachOfSymbol = leader.reachOfSymbol,
                    .keepsOffWay = leader.hasTail,
                    .weight = first.weight};
  for (const Footprint &footprint : label.footprints) {
    const Point size = sizeOf(leaderLookIn(footprint, measured)->centredText);
    name.size = {std::max(name.size.x, size.x), std::max(name.size.y, size.y)};
  }
  return name;
}

/// Returns the path of a label, with those of its stored rows in its place for their times.
std::optional<OffsetTrack> withStoredPaths(std::optional<OffsetTrack> path, const SceneLabel &label,
                                           const FloatingOptions &options, const MeasuredScene &measured) {
  for (const Footprint &footprint : label.footprints) {
    const LabelContent &content = measured.contents[measured.looks[footprint.look].content];
    const auto [first, end] = options.storedPaths.equal_range({content.key, content.leader->rule});
    for (auto stored = first; stored != end; ++stored) {
      const std::vector<Fix> &own = stored->second.fixes();
      std::vector<Fix> fixes = path ? path->fixes() : own;
      const auto from = std::ranges::lower_bound(fixes, own.front().time, {}, &Fix::time);
      const auto to = std::ranges::upper_bound(fixes, own.back().time, {}, &Fix::time);
      fixes.insert(fixes.erase(from, to), own.begin(), own.end());
      path.emplace(std::move(fixes));
    }
  }
  return path;
}

/// Gives a footprint the numbers and the places that it has beside a path, which takes the number 0.
Footprint besidePath(Footprint fixed) {
  fixed.dropMinorPlaces();
  for (Place &place : fixed.places)
    ++place.number;
  return fixed;
}

const Place &placeAskedFor(const PlacedName &placed, const Footprint &fixed) {
  return *std::ranges::min_element(fixed.places, {}, placed.misfitOf);
}

/// Makes the floating names keep clear of the fixed places at which edits keep a label.
void addRoomOfPlaced(const SceneLabel &label, const std::vector<PlacedName> &edits, FloatingRoom &room) {
  for (const PlacedName &placed : edits) {
    for (const Footprint &footprint : label.footprints) {
      const Footprint fixed = besidePath(footprint);
      room.boxesOnMap.push_back({.anchor = fixed.anchor,
                                 .box = placeAskedFor(placed, fixed).box,
                                 .lifetime = intersection(fixed.lifetime, {placed.span})});
    }
  }
}

/// Makes a path the first place of a label, and numbers its fixed places from 1 on.
void makeFloat(SceneLabel &label, OffsetTrack offsets, const std::vector<PlacedName> &edits,
               const Camera &camera, MeasuredScene &measured) {
  const auto point = std::make_shared<const Track>(label.footprints.front().anchor);
  const auto path = std::make_shared<const OffsetTrack>(std::move(offsets));
  std::vector<Footprint> footprints;
  for (Footprint &fixed : label.footprints) {
    const LeaderLook &leader = *leaderLookIn(fixed, measured);
    const SpanSet alive = intersection(fixed.lifetime, {camera.period()});
    if (alive.empty())
      continue;
    const Box text = Box::around({}, sizeOf(leader.centredText));
    Footprint &floating = footprints.emplace_back(fixed);
    floating.anchor = trackOfFloatingBox(*point, *path, camera, alive.front().hull(alive.back()));
    floating.places = {{.box = text.grown(kErrorOfFloatingBox)}};
    floating.namedPoint = point;
    floating.weight *= leader.weightFactor;
    floating.look = storeLookWithLeader(fixed.look, floating.places, measured);
    FootprintLook &look = measured.looks[floating.look];
    look.parts.texts = {text};
    look.offsets = path;

    Footprint kept = besidePath(std::move(fixed));
    kept.weight *= leader.weightFactor * kWorthOfFixedPlace;
    ++measured.looks[kept.look].firstPlace;
    // A pin may lie on other pins at any of its places, so it keeps only one that an edit asks for.
    if (kept.pinned && !edits.empty())
      kept.places = {placeAskedFor(edits.back(), kept)};
    if (!kept.pinned || !edits.empty())
      footprints.push_back(std::move(kept));
  }
  label.footprints = std::move(footprints);
}

} // namespace

void addFarPlaces(SceneLabel &label, std::size_t count, MeasuredScene &measured) {
  int firstNumber = 0;
  for (const Footprint &footprint : label.footprints) {
    for (const Place &place : footprint.places)
      firstNumber = std::max(firstNumber, place.number + 1);
  }
  for (std::size_t index = 0; index < count; ++index) {
    const LeaderLook *leader = leaderLookIn(label.footprints[index], measured);
    if (!leader || leader->floats)
      continue;
    std::optional<Footprint> further =
        withFarPlaces(label.footprints[index], {.size = sizeOf(leader->centredText),
                                                .nearDistance = endOfLeader(leader->nearText).length(),
                                                .longestLeader = leader->longestLeader,
                                                .symbol = leader->symbol,
                                                .firstNumber = firstNumber});
    if (!further)
      continue;
    further->minPixelSize = std::max(further->minPixelSize, leader->minPixelSize);
    if (further->minPixelSize >= further->maxPixelSize)
      continue;
    further->look = storeLookWithLeader(further->look, further->places, measured);
    label.footprints.push_back(std::move(*further));
  }
}

void addFloatingPlaces(std::vector<SceneLabel> &labels, const Camera &camera, const FloatingOptions &options,
                       MeasuredScene &measured, const Control &control) {
  FloatingRoom room = options.room;
  std::vector<SceneLabel *> moving;
  std::vector<FloatingName> names;
  std::vector<const LabelContent *> contents;
  for (SceneLabel &label : labels) {
    if (floats(label, measured)) {
      moving.push_back(&label);
      names.push_back(floatingNameOf(label, measured));
      contents.push_back(&measured.contents[measured.looks[label.footprints.front().look].content]);
      continue;
    }
    for (const Footprint &footprint : label.footprints) {
      if (footprint.pinned)
        room.boxesOnMap.push_back({.anchor = footprint.anchor,
                                   .box = footprint.places.front().box,
                                   .lifetime = footprint.lifetime});
    }
  }
  if (moving.empty())
    return;
  const std::vector<std::vector<PlacedName>> placed = options.findPlaced(contents);
  for (std::size_t index = 0; index < moving.size(); ++index)
    addRoomOfPlaced(*moving[index], placed[index], room);
  std::vector<std::optional<OffsetTrack>> paths = floatNames(names, camera, room, control);
  for (std::size_t index = 0; index < moving.size(); ++index) {
    if (std::optional<OffsetTrack> path =
            withStoredPaths(std::move(paths[index]), *moving[index], options, measured))
      makeFloat(*moving[index], std::move(*path), placed[index], camera, measured);
  }
}

} // namespace tl
