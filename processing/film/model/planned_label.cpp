#include "processing/film/model/planned_label.h"

#include "processing/labels/measure/measured_scene.h"

namespace tl {

const LabelLook &PlannedLabel::lookAt(Time time) const {
  const auto next = std::ranges::upper_bound(looks, time, {}, &LabelLook::from);
  return next == looks.begin() ? *next : *(next - 1);
}

int PlannedLabel::mostCharacters() const {
  int most = characters;
  for (const LabelLook &look : looks)
    most = std::max(most, characterCountOf(look.text));
  return most;
}

Box PlannedLabel::box() const {
  Box all = firstLook().box;
  for (const LabelLook &look : std::span(looks).subspan(1))
    all = all.hull(look.box);
  return all;
}

PlannedLabel PlannedLabel::shownDuring(Span shown) const {
  PlannedLabel showing = *this;
  showing.presence = span;
  showing.span = shown;
  showing.looks.assign(&lookAt(shown.start), &lookAt(std::max(shown.start, shown.end - 1)) + 1);
  showing.looks.front().from = shown.start;
  return showing;
}

QSize labelMargin(const PlannedLabels &labels) {
  constexpr double kLargestMargin = 2000;
  Point reach;
  for (const PlannedLabel &label : labels) {
    Box box = label.box();
    for (const Fix &offset : label.offsets ? std::span(label.offsets->fixes()) : std::span<const Fix>())
      box = box.hull(label.box().moved(offset.position));
    for (const LabelLook &look : label.looks)
      box = box.hull(look.symbolBox.value_or(box));
    reach.x = std::max({reach.x, -box.left, box.right()});
    reach.y = std::max({reach.y, -box.bottom, box.top()});
  }
  return {int(std::min(reach.x, kLargestMargin)) + 2, int(std::min(reach.y, kLargestMargin)) + 2};
}

} // namespace tl
