#include "core/events/namesakes.h"

#include "core/events/span_finder.h"

#include <utility>

namespace tl {
namespace {

/// A pin does not appear for less, unless that is all of its stay.
constexpr Time kShortestTurn = 1000;

SpanSet whenTooNear(int first, int second, Span window, const Scene &scene, const KeyframeTree &tree) {
  const Length repeat = scene.repeatOf(scene.labelOf(second));
  const Track &anchor = scene.footprints()[first].anchor;
  const double apart = (anchor.at(0) - scene.footprints()[second].anchor.at(0)).length() - repeat.mapUnits;
  if (window.empty() || (apart >= 0 && repeat.pixels == 0))
    return {};
  if (apart < 0 || std::isinf(repeat.pixels))
    return {window};
  return spansWhere(tree, InsideScaleRange{apart / repeat.pixels, 1e100}, anchor, &anchor, {&window, 1});
}

} // namespace

std::vector<LabelConflict> repeatsOf(int footprint, const Scene &scene, const std::vector<Presence> &stays,
                                     const KeyframeTree &tree) {
  std::vector<LabelConflict> found;
  const auto firstOf = [&](int index) {
    return std::ranges::lower_bound(stays, index, {}, &Presence::label);
  };
  const std::span<const Presence> later(firstOf(scene.footprintsOf(scene.labelOf(footprint)).end),
                                        firstOf(scene.footprintsOfName(scene.labelOf(footprint)).end));
  for (const Presence &own : std::span<const Presence>(firstOf(footprint), firstOf(footprint + 1))) {
    for (const Presence &other : later) {
      for (const Span span :
           whenTooNear(footprint, other.label, own.span.intersection(other.span), scene, tree)) {
        const int places = int(scene.footprints()[other.label].places.size());
        for (int pair = 0; pair < places * int(scene.footprints()[footprint].places.size()); ++pair)
          found.push_back({footprint, other.label, span, pair / places, pair % places});
      }
    }
  }
  return found;
}

void chainPins(std::vector<Presence> &stays, const Scene &scene, const KeyframeTree &tree) {
  std::vector<Presence> kept;
  for (auto first = stays.begin(); first != stays.end();) {
    const auto last = std::find_if(first, stays.end(), [&](const Presence &stay) {
      return stay.label >= scene.footprintsOfName(scene.labelOf(first->label)).end;
    });
    if (!scene.footprints()[first->label].isSite ||
        std::none_of(first, last, std::mem_fn(&Presence::pinned))) {
      kept.insert(kept.end(), first, last);
      first = last;
      continue;
    }
    const auto before = std::ssize(kept);
    for (std::vector<Presence> open(first, last); !open.empty();) {
      const auto longest =
          std::ranges::max_element(open, {}, [](const Presence &stay) { return stay.span.length(); });
      const Presence &chosen = kept.emplace_back(*longest);
      open.erase(longest);
      for (const Presence &stay : std::exchange(open, {})) {
        const Span shared = stay.span.intersection(chosen.span);
        const auto [a, b] = std::minmax(stay.label, chosen.label);
        const SpanSet taken = scene.firstSharing(a) == scene.firstSharing(b) ? SpanSet()
                              : scene.labelOf(a) == scene.labelOf(b)         ? merged({shared})
                                                                     : whenTooNear(a, b, shared, scene, tree);
        for (const Span rest : complement(taken, stay.span)) {
          if (rest == stay.span || rest.length() >= kShortestTurn)
            open.push_back({stay.label, rest, stay.weight, stay.pinned});
        }
      }
    }
    std::sort(kept.begin() + before, kept.end(), [](const Presence &a, const Presence &b) {
      return std::pair(a.label, a.span) < std::pair(b.label, b.span);
    });
    first = last;
  }
  stays = std::move(kept);
}

} // namespace tl
