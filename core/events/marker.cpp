#include "core/events/marker.h"

#include "core/events/conditions.h"
#include "core/events/meetings.h"
#include "core/events/span_finder.h"
#include "core/events/sweeps.h"
#include "core/run/parallel.h"

namespace tl {
namespace {

/// The share of its worth that a label loses while it is touched. More leaves the marker free more often.
constexpr double kLossByTouch = 0.5;

} // namespace

std::vector<LabelObstruction> makeWayForMarker(const KeyframeTree &tree,
                                               const std::vector<Footprint> &footprints,
                                               std::vector<Presence> &presences, const Scenery &scenery,
                                               const Control &control) {
  if (!scenery.marker)
    return {};
  const Track &way = scenery.marker->anchor;
  const Box marker = scenery.marker->box;
  const bool standsStill =
      std::ranges::count(way.fixes(), way.at(0), &Fix::position) == std::ssize(way.fixes());
  const int obstacle = int(scenery.obstacles.size() + scenery.screenAreas.size());
  const std::vector<Presence> stays = staysOf(presences);
  std::vector<std::vector<LabelObstruction>> found(stays.size());
  parallelFor(stays.size(), control, [&](std::size_t i) {
    const Footprint &footprint = footprints[stays[i].label];
    const auto whenMet = [&](const Box &box, const SpanSet &windows) {
      return spansWhere(tree, InsideBox::overlap(box, marker), footprint.anchor, &way, windows);
    };
    // The traveller passes a point that is less than the marker's size away.
    const Box doorstep = Box().grown(marker.width / 2);
    const SpanSet near = whenMet(footprint.hull().hull(doorstep), {stays[i].span});
    SpanSet passing = footprint.isSite || standsStill ? SpanSet() : near;
    std::erase_if(passing, [&](Span span) { return whenMet(doorstep, {span}).empty(); });
    for (auto at = std::ranges::lower_bound(presences, stays[i].label, {}, &Presence::label);
         at != presences.end() && at->label == stays[i].label; ++at) {
      Presence &presence = *at;
      const SpanSet windows = intersection(near, {presence.span});
      if (windows.empty())
        continue;
      const SpanSet met = footprint.turns() ? Ribbon(tree, footprint, windows).whenMeeting(marker, &way)
                                            : whenMet(footprint.places[presence.place].box, windows);
      for (const Span span : without(met, passing))
        found[i].push_back({presence.label, obstacle, span, presence.place});
      if (footprint.places.size() > 1)
        presence.weight *=
            1 - kLossByTouch * double(lengthOf(intersection(met, passing))) / double(presence.span.length());
    }
  });
  std::vector<LabelObstruction> all;
  for (const std::vector<LabelObstruction> &some : found)
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

} // namespace tl
