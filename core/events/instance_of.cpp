#include "core/events/instance_of.h"

#include "core/events/instance_builder.h"
#include "core/events/pinned_names.h"
#include "core/events/presences.h"
#include "core/events/thinning.h"

namespace tl {

Instance instanceOf(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options,
                    const Control &control) {
  InstanceBuilder builder(tree, scene, options, control);
  const std::vector<FootprintSpan> inView = withPinnedNamesInTurns(
      findSpansInView(tree, scene.footprintList(), options.minVisible, control), scene, tree);
  return options.thins ? buildThinnedIfNeeded(builder, inView) : builder.build(inView);
}

} // namespace tl
