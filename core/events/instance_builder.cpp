#include "core/events/instance_builder.h"

#include "core/events/covered_symbols.h"
#include "core/events/fades_at_ends.h"
#include "core/events/focus_weights.h"
#include "core/events/hull_overlaps.h"
#include "core/events/marker.h"
#include "core/events/namesakes.h"
#include "core/events/nearness_weights.h"
#include "core/events/obstructions.h"
#include "core/events/pin_places.h"
#include "core/events/place_overlaps.h"
#include "core/events/place_presences.h"
#include "core/events/repeated_texts.h"
#include "core/events/whole_names.h"
#include "core/events/zoom_levels.h"

#include <tuple>

namespace tl {
namespace {

/// Minor places are offered in a scene with up to this many overlaps of hulls. With more, they would cost the
/// search more than they give it.
constexpr double kMostCrowdingForMinorPlaces = 25'000;
/// A deep zoom may have more overlaps, since its crowds come one after the other and are searched apart.
constexpr double kMostCrowdingForMinorPlacesInDeepZoom = 60'000;
/// A camera that passes through at least this many zoom levels makes a deep zoom.
constexpr std::size_t kLevelsOfDeepZoom = 4;

/// Where one footprint takes over from another at a place, this makes one presence of their two. Its weight
/// is the mean of theirs, by their lengths.
std::vector<Presence> withHandoversJoined(std::vector<Presence> presences) {
  const auto keyOf = [](const Presence &presence) {
    return std::tie(presence.label, presence.place, presence.span);
  };
  if (!std::ranges::is_sorted(presences, {}, keyOf))
    std::ranges::stable_sort(presences, {}, keyOf);
  const auto continues = [](const Presence &last, const Presence &next) {
    return last.label == next.label && last.place == next.place && next.span.start <= last.span.end;
  };
  std::vector<Presence> result;
  result.reserve(presences.size());
  for (Presence &next : presences) {
    if (result.empty() || !continues(result.back(), next)) {
      result.push_back(std::move(next));
      continue;
    }
    Presence &last = result.back();
    const double shareOfNext = double(next.span.length()) / double(last.span.length() + next.span.length());
    last.weight = mix(last.weight, next.weight, shareOfNext);
    last.span = last.span.hull(next.span);
    last.characters = std::max(last.characters, next.characters);
    last.idle = united(std::move(last.idle), next.idle);
  }
  return result;
}

/// Weights are changed by the discounts of places, by the nearness to the viewer and by the focus. They are
/// rounded to as many digits as every file format keeps, so that a stored instance gives the same plan as the
/// one that was built.
void roundWeights(std::vector<Presence> &presences) {
  constexpr int kDigits = 12;
  for (Presence &presence : presences) {
    const int decimals = kDigits - int(std::ceil(std::log10(presence.weight)));
    // A double holds the powers of ten from 0 to 22 exactly. A weight that would need another is left as it
    // is.
    if (decimals >= 0 && decimals <= 22)
      presence.weight = std::round(presence.weight * std::pow(10, decimals)) / std::pow(10, decimals);
  }
}

} // namespace

InstanceBuilder::InstanceBuilder(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options,
                                 const Control &control)
    : mTree(tree), mScene(scene), mOptions(options), mControl(control),
      mConflictLimit(Quantity::Conflicts, options.mostConflicts), mMainPlaces(scene, options.kept),
      mOffered(scene.footprintList()),
      mIsDeepZoom(zoomLevelChangesOf(tree.camera()).size() + 1 >= kLevelsOfDeepZoom),
      mAnchorCountOfLabel(scene.labelCount()) {
  // Footprints that take over from each other count as one anchor.
  for (const FootprintId footprint : scene.footprintList().ids()) {
    if (scene.firstSharing(footprint) == footprint)
      ++mAnchorCountOfLabel[scene.labelOf(footprint).index()];
  }
}

Instance InstanceBuilder::build(const std::vector<FootprintSpan> &inView) {
  const Surroundings &surroundings = mOptions.surroundings;
  const std::vector<HullOverlap> hullOverlaps = findHullOverlaps(mTree, mScene, inView, mControl);
  mConflictLimit.check(double(hullOverlaps.size()));
  mOffered = footprintsToOffer(hullOverlaps, inView);

  std::vector<PlacePresence> presences =
      findPlacePresences(mTree, mOffered, inView, mOptions.minVisible, surroundings.covers, mControl);
  presences = withWholeNames(std::move(presences), mTree, mOffered, mOptions, mControl);
  std::vector<PlaceObstruction> obstructions =
      findObstructions(mTree, mOffered, presences, surroundings, mControl);
  letStreetsLieOnRoute(mScene, mOptions.focus, obstructions);
  std::ranges::copy(makeWayForMarker(mTree, mOffered, presences, surroundings, mControl),
                    std::back_inserter(obstructions));

  const PlaceOverlaps placeOverlaps(mTree, mOffered, inView);
  const auto conflictsAmong = [&](const std::vector<PlacePresence> &pins) {
    return placeOverlaps.within(findHullOverlaps(mTree, mScene, unitedByFootprint(pins), mControl));
  };
  keepBestPlacesOfPins(mScene, mOffered, presences, obstructions, conflictsAmong);
  discountCoveredSymbols(mTree, mOffered, surroundings, presences, mControl);
  weighByNearness(mTree.camera(), mOffered, presences);
  weighByFocus(mTree, mScene, mOffered, mOptions.focus, obstructions, presences, mControl);

  // There may be millions of conflicts, so the instance asks for them one label at a time and packs them.
  const int labelCount = presences.empty() ? 0 : mScene.labelOf(presences.back().footprint).index() + 1;
  const RepeatedTexts repeatedTexts(mScene, presences, mOptions);
  const auto conflictsOfLabel = [&](std::size_t label) {
    const SceneIdRange<FootprintId> own = mScene.footprintsOf(LabelId(int(label)));
    std::vector<PlaceConflict> conflicts = placeOverlaps.within(eventsOf(own, hullOverlaps));
    for (const FootprintId footprint : own) {
      std::ranges::copy(conflictsWithNamesakes(footprint, mScene, mOffered, inView, mTree),
                        std::back_inserter(conflicts));
      std::ranges::copy(repeatedTexts.conflictsOf(footprint), std::back_inserter(conflicts));
    }
    return creditedToLabels(conflicts, labelCount);
  };
  std::vector<Presence> labelPresences = withHandoversJoined(creditedToLabels(presences));
  discountFadesAtEnds(labelPresences, mOptions.edge.fadeCost, mTree.camera().period());
  if (mOptions.focus.factor != 1 || mTree.camera().tilts() ||
      std::ranges::any_of(labelPresences, [](const Presence &own) { return own.place != 0; }))
    roundWeights(labelPresences);
  std::vector<LabelObstruction> labelObstructions = creditedToLabels(obstructions);
  const Instance::Batches conflicts{.count = std::size_t(labelCount), .make = conflictsOfLabel};
  return {std::move(labelPresences), conflicts, std::move(labelObstructions), mControl};
}

double InstanceBuilder::crowdingOf(const HullOverlap &overlap) const {
  const int anchors = mAnchorCountOfLabel[mScene.labelOf(overlap.footprint).index()];
  const int otherAnchors = mAnchorCountOfLabel[mScene.labelOf(overlap.otherFootprint).index()];
  return 1.0 / anchors / otherAnchors;
}

/// Returns the footprints with all their places, or without the minor ones if the scene is crowded.
FootprintList InstanceBuilder::footprintsToOffer(const std::vector<HullOverlap> &hullOverlaps,
                                                 const std::vector<FootprintSpan> &inView) {
  double crowding = 0;
  for (const HullOverlap &overlap : hullOverlaps)
    crowding += crowdingOf(overlap);
  const double most = mIsDeepZoom ? kMostCrowdingForMinorPlacesInDeepZoom : kMostCrowdingForMinorPlaces;
  return crowding > most ? mMainPlaces.footprintsWithKeptPlaces(inView) : mScene.footprintList();
}

std::vector<Presence> InstanceBuilder::creditedToLabels(const std::vector<PlacePresence> &presences) const {
  std::vector<Presence> credited;
  credited.reserve(presences.size());
  for (const PlacePresence &presence : presences) {
    const LabelId label = mScene.labelOf(presence.footprint);
    credited.push_back({.label = label.index(),
                        .span = presence.span,
                        .weight = presence.weight,
                        .pinned = mScene.footprint(presence.footprint).pinned,
                        .place = placeNumberOf(presence.footprint, presence.place),
                        .idle = presence.idle,
                        .street = mScene.streetOf(label),
                        .characters = mScene.footprint(presence.footprint).characters});
  }
  return credited;
}

std::vector<LabelObstruction>
InstanceBuilder::creditedToLabels(const std::vector<PlaceObstruction> &obstructions) const {
  std::vector<LabelObstruction> credited;
  credited.reserve(obstructions.size());
  for (const PlaceObstruction &obstruction : obstructions) {
    credited.push_back({.label = mScene.labelOf(obstruction.footprint).index(),
                        .obstacle = obstruction.obstacle,
                        .span = obstruction.span,
                        .place = placeNumberOf(obstruction.footprint, obstruction.place)});
  }
  return credited;
}

std::vector<LabelConflict> InstanceBuilder::creditedToLabels(const std::vector<PlaceConflict> &conflicts,
                                                             int labelCount) const {
  std::vector<LabelConflict> credited;
  credited.reserve(conflicts.size());
  for (const PlaceConflict &conflict : conflicts) {
    // The hull of a label may come into view, and yet none of its places. The instance ends with the last
    // label that has a presence, and would refuse a conflict with a later one.
    const LabelId otherLabel = mScene.labelOf(conflict.otherFootprint);
    if (otherLabel.index() >= labelCount)
      continue;
    credited.push_back({.labelA = mScene.labelOf(conflict.footprint).index(),
                        .labelB = otherLabel.index(),
                        .span = conflict.span,
                        .placeA = placeNumberOf(conflict.footprint, conflict.place),
                        .placeB = placeNumberOf(conflict.otherFootprint, conflict.otherPlace)});
  }
  return credited;
}

} // namespace tl
