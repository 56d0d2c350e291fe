#include "core/events/build_instance.h"

#include "core/events/conflicts.h"
#include "core/events/presences.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"

#include "core/events/place_overlaps.h"
#include "core/events/place_preferences.h"
#include <atomic>

namespace tl {

Instance buildInstance(const Camera &camera, const std::vector<Label> &labels, const EventOptions &options,
                       const Control &control) {
  return buildInstance(KeyframeTree(camera), labels, options, control);
}

Instance buildInstance(const KeyframeTree &tree, const std::vector<Label> &labels,
                       const EventOptions &options, const Control &control) {
  const Limit limit(Quantity::Points);
  std::atomic<std::size_t> count = 0;
  std::vector<std::vector<Presence>> found(labels.size());
  parallelFor(labels.size(), control, [&](std::size_t label) {
    found[label] = presencesOf(tree, labels[label], int(label), options.minVisible);
    limit.check(double(count += found[label].size()));
  });
  std::vector<Presence> presences;
  for (std::vector<Presence> &own : found)
    std::ranges::move(own, std::back_inserter(presences));
  auto obstructions = findObstructions(tree, labels, presences, options.scenery, control);
  const PlaceOverlaps overlaps(tree, labels);
  narrowPins(presences, obstructions,
             [&](auto &pins) { return overlaps.within(findConflicts(tree, labels, pins, control)); });
  discountCoveredSymbols(tree, labels, options.scenery.symbols, presences, control);

  const std::vector<LabelConflict> meetings = findConflicts(tree, labels, presences, control);
  const auto conflictsOf = [&](std::size_t label) {
    return overlaps.within({std::ranges::lower_bound(meetings, int(label), {}, &LabelConflict::labelA),
                            std::ranges::upper_bound(meetings, int(label), {}, &LabelConflict::labelA)});
  };
  return {std::move(presences), {labels.size(), conflictsOf}, std::move(obstructions), control};
}

} // namespace tl
