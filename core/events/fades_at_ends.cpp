#include "core/events/fades_at_ends.h"

namespace tl {

void discountFadesAtEnds(std::vector<Presence> &presences, Time fadeCost, Span period) {
  // A presence keeps this share of its weight, so that its fades never count for more than a step of
  // priority.
  constexpr double kLeastShare = 0.5;
  for (Presence &presence : presences) {
    const Span span = presence.span;
    const int fades = int(span.start > period.start && !holdsAt(presence.idle, span.start)) +
                      int(span.end < period.end && !holdsAt(presence.idle, span.end - 1));
    presence.weight *= std::max(kLeastShare, 1 - double(fades * fadeCost) / double(span.length()));
  }
}

} // namespace tl
