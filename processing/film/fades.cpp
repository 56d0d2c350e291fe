#include "processing/film/fades.h"

#include "core/camera/ground_and_screen.h"

namespace tl {
namespace {

/// A box has padding, and a quick label moves a little within the millisecond to which its times are rounded.
/// So a label counts as seen only if its box reaches more than this many pixels into the view.
constexpr double kLeastPixelsInView = 3;

bool isSeenAt(Time time, const PlannedLabel &label, const Camera &camera) {
  const View view = camera.at(double(time));
  const Point anchor = view.toScreen(label.anchor.at(time));
  const Box frame = camera.frame().grown(-kLeastPixelsInView).moved(anchor * -1);
  const LabelLook &look = label.lookAt(time);
  if (look.outline.empty())
    return frame.overlaps(look.box.moved(label.offsetAt(time)));
  return std::ranges::any_of(look.outline, [&](const TurnedBox &piece) {
    // Under a tilt, a piece on the ground is no rectangle on the screen, so its bounds stand for it.
    if (view.tilt > 0)
      return frame.moved(anchor).overlaps(boundsOnScreen(piece, label.anchor.at(time), view));
    return piece.turned(Rotation::ofDegrees(view.rotation)).overlaps(TurnedBox::of(frame));
  });
}

} // namespace

Fades fadesOf(const PlannedLabels &shown, const Camera &camera) {
  const Span period = camera.period();
  Fades fades;
  for (const PlannedLabel &label : shown) {
    for (const Time time : {label.span.start, label.span.end})
      fades.changes += int(time > period.start && time < period.end && isSeenAt(time, label, camera));
    for (std::size_t next = 1; next < label.looks.size(); ++next) {
      const LabelLook &look = label.looks[next];
      fades.newLooks += int(look.rule != label.looks[next - 1].rule && isSeenAt(look.from, label, camera));
    }
  }
  return fades;
}

Fades fadesOf(const Instance &instance, const Showings &showings) {
  const Span period = instance.extent();
  // A label that slides through the edge is idle meanwhile. If the instance has no idle times, as with fixed
  // places, a slide cannot be told from a fade.
  const bool tellsEdge = instance.hasPlaces() && std::ranges::any_of(instance.presences(), [](auto &one) {
                           return !one.idle.empty();
                         });
  Fades fades;
  for (const auto &[index, span] : showings) {
    const Presence &presence = instance.presences()[index];
    fades.changes += int(span.start > presence.span.start ||
                         (tellsEdge && span.start > period.start && !holdsAt(presence.idle, span.start)));
    fades.changes += int(span.end < presence.span.end ||
                         (tellsEdge && span.end < period.end && !holdsAt(presence.idle, span.end - 1)));
  }
  return fades;
}

} // namespace tl
