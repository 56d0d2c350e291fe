#include "core/events/build_instance.h"

#include "core/events/conflicts.h"
#include "core/events/presences.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"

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
  std::vector<SpanSet> spans(labels.size());
  parallelFor(labels.size(), control, [&](std::size_t label) {
    spans[label] = findPresences(tree, labels[label], options.minVisible);
    limit.check(double(count += spans[label].size()));
  });
  std::vector<Presence> presences;
  for (int label = 0; label < int(labels.size()); ++label) {
    for (const Span span : spans[label])
      presences.push_back({label, span, labels[label].weight, labels[label].pinned});
  }
  auto conflicts = findConflicts(tree, labels, presences, control);
  auto obstructions = findObstructions(tree, labels, presences, options.scenery, control);
  return {std::move(presences), std::move(conflicts), std::move(obstructions)};
}

} // namespace tl
