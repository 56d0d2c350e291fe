#include "core/events/pinned_names.h"

#include "core/events/namesakes.h"

namespace tl {
namespace {

/// A site does not get a turn of fewer milliseconds than this, unless that is all its time in view.
constexpr Time kShortestTurn = 1000;

/// Returns the times in which a site cannot be shown, because the chosen one is.
SpanSet whenDisplacedBy(const FootprintSpan &chosen, const FootprintSpan &site, const Scene &scene,
                        const KeyframeTree &tree) {
  const FootprintId earlier = std::min(site.footprint, chosen.footprint);
  const FootprintId later = std::max(site.footprint, chosen.footprint);
  // Footprints that take over from each other are the same place, and so do not compete.
  if (scene.firstSharing(earlier) == scene.firstSharing(later))
    return {};
  const Span shared = site.span.intersection(chosen.span);
  if (scene.labelOf(earlier) == scene.labelOf(later))
    return merged({shared});
  return whenNamesakesAreTooNear(earlier, later, shared, scene, tree);
}

std::vector<FootprintSpan> turnsAmong(std::span<const FootprintSpan> sites, const Scene &scene,
                                      const KeyframeTree &tree) {
  std::vector<FootprintSpan> turns;
  std::vector<FootprintSpan> candidates(sites.begin(), sites.end());
  while (!candidates.empty()) {
    const auto longest = std::ranges::max_element(
        candidates, {}, [](const FootprintSpan &site) { return site.span.length(); });
    const FootprintSpan chosen = *longest;
    turns.push_back(chosen);
    candidates.erase(longest);
    std::vector<FootprintSpan> remaining;
    for (const FootprintSpan &site : candidates) {
      for (const Span rest : complement(whenDisplacedBy(chosen, site, scene, tree), site.span)) {
        if (rest == site.span || rest.length() >= kShortestTurn)
          remaining.push_back({.footprint = site.footprint, .span = rest});
      }
    }
    candidates = std::move(remaining);
  }
  std::ranges::sort(turns, {},
                    [](const FootprintSpan &turn) { return std::pair(turn.footprint, turn.span); });
  return turns;
}

} // namespace

std::vector<FootprintSpan> withPinnedNamesInTurns(const std::vector<FootprintSpan> &inView,
                                                  const Scene &scene, const KeyframeTree &tree) {
  const auto isPinned = [&](const FootprintSpan &one) { return scene.footprint(one.footprint).pinned; };
  std::vector<FootprintSpan> result;
  result.reserve(inView.size());
  std::size_t next = 0;
  while (next < inView.size()) {
    const FootprintId first = inView[next].footprint;
    const std::span<const FootprintSpan> ofName =
        eventsOf(scene.footprintsOfName(scene.labelOf(first)), inView);
    if (scene.footprint(first).isSite && std::ranges::any_of(ofName, isPinned))
      std::ranges::copy(turnsAmong(ofName, scene, tree), std::back_inserter(result));
    else
      std::ranges::copy(ofName, std::back_inserter(result));
    next += ofName.size();
  }
  return result;
}

} // namespace tl
