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

/// Stores what is drawn in a footprint at the end of a leader. Its `look` is that of the label's own places
/// before the call, and the new one afterwards.
FootprintLook &storeLookWithLeader(Footprint &footprint, MeasuredScene &measured) {
  const FootprintLook &own = measured.looks[footprint.look];
  LabelContent &content = measured.contents.emplace_back(measured.contents[own.content]);
  const LeaderLook &leader = *content.leader;
  content.rule = leader.rule;
  content.spots.clear();
  for (const Place &place : footprint.places)
    content.spots.push_back(
        {.quadrant = Spot::kOver, .offset = place.box.centre() - leader.centredText.centre()});
  footprint.look = int(measured.looks.size());
  return measured.looks.emplace_back(FootprintLook{.content = int(measured.contents.size()) - 1,
                                                   .during = own.during,
                                                   .firstPlace = footprint.places.front().number,
                                                   .parts = {.symbol = leader.symbol}});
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

/// Makes a path the first place of a label, and numbers its fixed places from 1 on.
void makeFloat(SceneLabel &label, OffsetTrack offsets, const Camera &camera, MeasuredScene &measured) {
  const auto path = std::make_shared<const FloatingPath>(
      FloatingPath{.point = label.footprints.front().anchor, .offsets = std::move(offsets)});
  std::vector<Footprint> footprints;
  for (Footprint &fixed : label.footprints) {
    const LeaderLook &leader = *leaderLookIn(fixed, measured);
    const SpanSet alive = intersection(fixed.lifetime, {camera.period()});
    if (alive.empty())
      continue;
    const Box text = Box::around({}, sizeOf(leader.centredText));
    Footprint &floating = footprints.emplace_back(fixed);
    floating.anchor =
        trackOfFloatingBox(path->point, path->offsets, camera, alive.front().hull(alive.back()));
    floating.places = {{.box = text.grown(kErrorOfFloatingBox)}};
    floating.weight *= leader.weightFactor;
    FootprintLook &look = storeLookWithLeader(floating, measured);
    look.parts.texts = {text};
    look.floating = path;

    // A pin may lie on other pins at any of its places, so it gets no other place than its path.
    if (fixed.pinned)
      continue;
    fixed.weight *= leader.weightFactor * kWorthOfFixedPlace;
    fixed.dropMinorPlaces();
    for (Place &place : fixed.places)
      ++place.number;
    ++measured.looks[fixed.look].firstPlace;
    footprints.push_back(std::move(fixed));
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
    storeLookWithLeader(*further, measured);
    label.footprints.push_back(std::move(*further));
  }
}

void addFloatingPlaces(std::vector<SceneLabel> &labels, const Camera &camera, const FloatingOptions &options,
                       MeasuredScene &measured, const Control &control) {
  FloatingRoom room = options.room;
  std::vector<SceneLabel *> moving;
  std::vector<FloatingName> names;
  for (SceneLabel &label : labels) {
    if (floats(label, measured)) {
      moving.push_back(&label);
      names.push_back(floatingNameOf(label, measured));
      continue;
    }
    for (const Footprint &footprint : label.footprints) {
      if (footprint.pinned)
        room.boxesOnMap.push_back({.anchor = footprint.anchor,
                                   .box = footprint.places.front().box,
                                   .lifetime = footprint.lifetime});
    }
  }
  std::vector<std::optional<OffsetTrack>> paths = floatNames(names, camera, room, control);
  for (std::size_t index = 0; index < moving.size(); ++index) {
    if (std::optional<OffsetTrack> path =
            withStoredPaths(std::move(paths[index]), *moving[index], options, measured))
      makeFloat(*moving[index], std::move(*path), camera, measured);
  }
}

} // namespace tl
