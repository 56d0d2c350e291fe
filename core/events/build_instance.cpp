#include "core/events/build_instance.h"

#include "core/events/conflicts.h"
#include "core/events/marker.h"
#include "core/events/namesakes.h"
#include "core/events/place_overlaps.h"
#include "core/events/place_preferences.h"
#include "core/events/presences.h"
#include "core/events/thinning.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"
#include "core/run/random.h"

#include <atomic>
#include <map>
#include <optional>
#include <utility>

namespace tl {
namespace {

/// With more, the minor places would cost the search more than they give it.
constexpr double kMostMeetingsForMinorPlaces = 25'000;
/// The crowds of a dive come one after the other, and are searched apart.
constexpr double kMostMeetingsForMinorPlacesInDive = 60'000;
/// Thinning leaves what a search can do well in seconds.
constexpr double kConflictsAfterThinning = 400'000;
constexpr double kOverlapsAfterThinning = 3'000'000;
/// A film with so many bands of zooms is thinned as soon as it has more than that.
constexpr std::size_t kBandsOfDive = 4;
/// A sample may be off by the rest.
constexpr double kShareOfLimit = 0.85;
constexpr double kLabelsInSample = 2000; ///< More estimate better, and slower.

/// All that the labels give, in their order.
template <typename Find>
std::vector<Presence> gather(std::size_t labelCount, const Control &control, Find find) {
  const Limit limit(Quantity::Points);
  std::atomic<std::size_t> count = 0;
  std::vector<std::vector<Presence>> found(labelCount);
  parallelFor(labelCount, control, [&](std::size_t label) {
    found[label] = find(int(label));
    limit.check(double(count += found[label].size()));
  });
  std::vector<Presence> presences;
  for (std::vector<Presence> &own : found)
    std::ranges::move(own, std::back_inserter(presences));
  return presences;
}

/// Of a list that is in the order of `key`.
template <typename Item>
std::span<const Item> itemsOf(int label, const std::vector<Item> &items, int Item::*key) {
  return {std::ranges::lower_bound(items, label, {}, key), std::ranges::upper_bound(items, label, {}, key)};
}

/// With the parts of a stay joined again.
std::vector<Presence> staysWhere(const std::vector<DeepStay> &parts, const Scene &scene, const auto &keeps) {
  std::vector<Presence> kept;
  for (const DeepStay &part : parts) {
    const Footprint &footprint = scene.footprints()[part.footprint];
    if (!keeps(part))
      continue;
    if (!kept.empty() && kept.back().label == part.footprint && kept.back().span.end == part.span.start)
      kept.back().span.end = part.span.end;
    else
      kept.push_back({part.footprint, part.span, footprint.weight, footprint.pinned});
  }
  return kept;
}

/// Where one footprint takes over from another at a place, their presences become one, of their mean weight.
std::vector<Presence> joined(std::vector<Presence> presences) {
  const auto keyOf = [](const Presence &presence) {
    return std::tie(presence.label, presence.place, presence.span);
  };
  if (!std::ranges::is_sorted(presences, {}, keyOf))
    std::ranges::stable_sort(presences, {}, keyOf);
  std::size_t count = 0;
  for (Presence &next : presences) {
    Presence *last = count > 0 ? &presences[count - 1] : nullptr;
    if (last && last->label == next.label && last->place == next.place && next.span.start <= last->span.end) {
      last->weight = mix(last->weight, next.weight,
                         double(next.span.length()) / double(last->span.length() + next.span.length()));
      last->span = last->span.hull(next.span);
      last->idle = united(std::move(last->idle), next.idle);
    } else if (&next != &presences[count++]) {
      presences[count - 1] = std::move(next);
    }
  }
  presences.resize(count);
  return presences;
}

class Builder {
public:
  Builder(const KeyframeTree &tree, const Scene &scene, const EventOptions &options, const Control &control)
      : mTree(tree), mScene(scene), mFootprints(scene.footprints()), mOptions(options), mControl(control),
        mConflictLimit(Quantity::Conflicts, options.mostConflicts), mOverlapLimit(Quantity::Overlaps) {
    for (int footprint = 0; footprint < int(mFootprints.size()); ++footprint) {
      mAnchors.resize(scene.labelOf(footprint) + 1);
      mAnchors.back() += scene.firstSharing(footprint) == footprint ? 1 : 0;
    }
    for (const KeptLabel &kept : options.kept)
      mKept[kept.label].push_back(kept);
  }

  Instance build() {
    std::vector<Presence> stays = gather(mFootprints.size(), mControl, [&](int index) {
      return staysOf(mTree, mFootprints[index], index, mOptions.minVisible);
    });
    chainPins(stays, mScene, mTree);
    if (!mOptions.thins)
      return instanceOf(stays);
    try {
      if (!isHopeless(stays))
        return instanceOf(stays);
    } catch (const LimitExceeded &) { // NOLINT(bugprone-empty-catch): what follows is the cure.
    }
    return thinnedInstanceOf(stays);
  }

private:
  const std::vector<Footprint> &withMainPlaces() {
    if (std::ranges::none_of(mFootprints,
                             [](const Footprint &footprint) { return footprint.places.back().isMinor; }))
      return mFootprints;
    if (!mWithMainPlaces)
      std::ranges::for_each(mWithMainPlaces.emplace(mFootprints), &Footprint::dropMinorPlaces);
    return *mWithMainPlaces;
  }

  const std::vector<Footprint> &withMainAndKeptPlaces() {
    withMainPlaces();
    if (!mWithMainPlaces)
      return mFootprints;
    for (const auto &[label, kept] : mKept) {
      for (int index = mScene.footprintsOf(label).first; index < mScene.footprintsOf(label).end; ++index) {
        std::erase_if((*mWithMainPlaces)[index].places = mFootprints[index].places,
                      [&own = kept](const Place &place) {
                        return place.isMinor && std::ranges::none_of(own, [&](const KeptLabel &one) {
                                 return one.place == KeptLabel::kAllPlaces || one.place == place.number;
                               });
                      });
      }
    }
    return *mWithMainPlaces;
  }

  bool isKept(const DeepStay &part) const {
    const auto own = mKept.find(mScene.labelOf(part.footprint));
    return own != mKept.end() && std::ranges::any_of(own->second, [&](const KeptLabel &kept) {
             return kept.span.overlaps(part.span);
           });
  }

  /// From a footprint and an index of its places, to its label and that place's number.
  void credit(int &footprint, int &place) const {
    place = mFootprints[footprint].places[place].number;
    footprint = mScene.labelOf(footprint);
  }

  /// The meetings at all anchors of a label count as those at one.
  double shareOf(const LabelConflict &meeting) const {
    return 1.0 / mAnchors[mScene.labelOf(meeting.labelA)] / mAnchors[mScene.labelOf(meeting.labelB)];
  }
  double countOf(const std::vector<LabelConflict> &meetings) const {
    double count = 0;
    for (const LabelConflict &meeting : meetings)
      count += shareOf(meeting);
    return count;
  }

  Instance instanceOf(const std::vector<Presence> &stays) {
    const std::vector<LabelConflict> meetings = findConflicts(mTree, mScene, stays, mControl);
    mConflictLimit.check(double(meetings.size()));
    const std::vector<Footprint> &footprints =
        countOf(meetings) > (mIsDive ? kMostMeetingsForMinorPlacesInDive : kMostMeetingsForMinorPlaces)
            ? withMainAndKeptPlaces()
            : mFootprints;
    std::vector<Presence> presences = gather(footprints.size(), mControl, [&](int footprint) {
      return clearOf(mOptions.scenery.covers, mTree, footprints[footprint],
                     presencesOf(mTree, footprints[footprint], itemsOf(footprint, stays, &Presence::label),
                                 mOptions.minVisible));
    });
    auto obstructions = findObstructions(mTree, footprints, presences, mOptions.scenery, mControl);
    std::ranges::copy(makeWayForMarker(mTree, footprints, presences, mOptions.scenery, mControl),
                      std::back_inserter(obstructions));
    const PlaceOverlaps overlaps(mTree, footprints);
    narrowPins(mScene, presences, obstructions,
               [&](auto &pins) { return overlaps.within(findConflicts(mTree, mScene, pins, mControl)); });
    discountCoveredSymbols(mTree, footprints, mOptions.scenery.symbols, presences, mControl);
    for (Presence &presence : presences) {
      credit(presence.label, presence.place);
      presence.street = mScene.streetOf(presence.label);
    }
    for (LabelObstruction &obstruction : obstructions)
      credit(obstruction.label, obstruction.place);
    const std::size_t labelCount = presences.empty() ? 0 : presences.back().label + 1;
    const auto conflictsOf = [&](std::size_t label) {
      std::vector<LabelConflict> all;
      const Scene::Range own = mScene.footprintsOf(int(label));
      if (own.size() > 0)
        all = overlaps.within({itemsOf(own.first, meetings, &LabelConflict::labelA).begin(),
                               itemsOf(own.end - 1, meetings, &LabelConflict::labelA).end()});
      for (int footprint = own.first; footprint < own.end; ++footprint)
        std::ranges::copy(repeatsOf(footprint, mScene, stays, mTree), std::back_inserter(all));
      for (LabelConflict &conflict : all) {
        credit(conflict.labelA, conflict.placeA);
        credit(conflict.labelB, conflict.placeB);
      }
      // The hull of a label's places may come into view, and yet none of them.
      std::erase_if(all, [&](const LabelConflict &conflict) { return conflict.labelB >= int(labelCount); });
      return all;
    };
    return {joined(std::move(presences)), {labelCount, conflictsOf}, std::move(obstructions), mControl};
  }

  /// For each depth, how many times the stays down to it would fill the room for conflicts or for overlaps,
  /// judging by a sample of those down to `deepest`.
  std::vector<double> loadsByDepth(const std::vector<DeepStay> &parts, int deepest, double conflicts,
                                   double overlaps) {
    double footprints = 1;
    for (int last = -1; const DeepStay &part : parts)
      footprints += part.depth <= deepest && std::exchange(last, part.footprint) != part.footprint ? 1 : 0;
    const double share = std::min(1.0, kLabelsInSample / footprints);
    const auto isSampled = [&](const DeepStay &part) {
      return part.depth <= deepest && Random(part.footprint).chance(share);
    };
    const std::vector<LabelConflict> meetings =
        findConflicts(mTree, mScene, staysWhere(parts, mScene, isSampled), mControl);
    const PlaceOverlaps places(mTree, withMainPlaces());
    std::vector<Point> added(kHopelessDepth);
    // A few of the meetings tell how many overlaps they hold.
    const std::size_t stride = meetings.size() / 20'000 + 1;
    for (std::size_t i = 0; i < meetings.size(); i += stride) {
      const LabelConflict &meeting = meetings[i];
      int depth = deepest;
      for (const DeepStay &a : itemsOf(meeting.labelA, parts, &DeepStay::footprint)) {
        for (const DeepStay &b : itemsOf(meeting.labelB, parts, &DeepStay::footprint))
          depth = a.span.intersection(b.span).overlaps(meeting.span)
                      ? std::min(depth, std::max(a.depth, b.depth))
                      : depth;
      }
      const Point load{std::max(shareOf(meeting) / conflicts,
                                1 / std::max(conflicts, kShareOfLimit * mConflictLimit.most())),
                       double(places.within({&meeting, 1}).size()) / overlaps};
      added[depth] = added[depth] + load * (double(stride) / share / share);
    }
    std::vector<double> loads;
    loads.reserve(added.size());
    for (Point sum; const Point load : added) {
      sum = sum + load;
      loads.push_back(std::max(sum.x, sum.y));
    }
    return loads;
  }

  /// A sample spares a hopeless try its time and memory.
  bool isHopeless(const std::vector<Presence> &stays) {
    if (double(stays.size()) < (mIsDive ? 0.5 : 4) * kLabelsInSample)
      return false;
    std::vector<DeepStay> whole;
    whole.reserve(stays.size());
    for (const Presence &stay : stays)
      whole.push_back({stay.label, stay.span, 0, 0});
    return loadsByDepth(whole, 0, mIsDive ? kConflictsAfterThinning : mConflictLimit.most(),
                        mIsDive ? kOverlapsAfterThinning : mOverlapLimit.most())
               .front() > 1.5;
  }

  /// Each sample is of fewer labels than the one before, and so tells more of them.
  int fittingDepthOf(const std::vector<DeepStay> &parts, int depth) {
    for (int sample = 0; sample < 2; ++sample) {
      const std::vector<double> loads =
          loadsByDepth(parts, depth, std::min(kConflictsAfterThinning, kShareOfLimit * mConflictLimit.most()),
                       std::min(kOverlapsAfterThinning, kShareOfLimit * mOverlapLimit.most()));
      const int fitting = int(std::ranges::upper_bound(loads, 1.0) - loads.begin()) - 1;
      depth = std::clamp(sample == 0 ? 2 * (fitting + kDepthOfScreen) : fitting, 0, depth);
    }
    return depth;
  }

  Instance thinnedInstanceOf(const std::vector<Presence> &stays) {
    std::vector<DeepStay> parts = depthsOf(mTree, mScene, stays, mControl);
    for (int depth = kHopelessDepth - 1;; depth /= 2) {
      try {
        depth = fittingDepthOf(parts, depth);
        // Kept labels come on top of the others, so that these are the same as without them.
        const auto remains = [&](const DeepStay &part) { return part.depth <= depth || isKept(part); };
        int thinned = 0;
        std::vector<Omission> omissions;
        for (const DeepStay &part : parts) {
          if (remains(part))
            continue;
          const int label = mScene.labelOf(part.footprint);
          const bool isNext = omissions.empty() || omissions.back().label != label;
          thinned += isNext ? 1 : 0;
          if (isNext || !omissions.back().span.meets(part.span))
            omissions.push_back({label, part.span});
          omissions.back().span = omissions.back().span.hull(part.span);
        }
        return instanceOf(staysWhere(parts, mScene, remains)).thinnedBy(thinned, std::move(omissions));
      } catch (const LimitExceeded &) {
        if (depth == 0 && !buryLighterHalf(parts, mScene))
          throw;
      }
    }
  }

  const KeyframeTree &mTree;
  const Scene &mScene;
  const std::vector<Footprint> &mFootprints;
  const EventOptions &mOptions;
  const Control &mControl;
  bool mIsDive = bandChangesOf(mTree.camera()).size() + 1 >= kBandsOfDive;
  std::vector<int> mAnchors;                   ///< How many each label has.
  std::map<int, std::vector<KeptLabel>> mKept; ///< By label.
  Limit mConflictLimit;
  Limit mOverlapLimit;
  std::optional<std::vector<Footprint>> mWithMainPlaces;
};

} // namespace

Instance buildInstance(const Camera &camera, const std::vector<Label> &labels, const EventOptions &options,
                       const Control &control) {
  return buildInstance(KeyframeTree(camera), labels, options, control);
}

Instance buildInstance(const KeyframeTree &tree, const std::vector<Label> &labels,
                       const EventOptions &options, const Control &control) {
  return buildInstance(tree, sceneOf(labels), options, control);
}

Instance buildInstance(const KeyframeTree &tree, const Scene &scene, const EventOptions &options,
                       const Control &control) {
  return Builder(tree, scene, options, control).build();
}

} // namespace tl
