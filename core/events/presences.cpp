#include "core/events/presences.h"

#include "core/events/span_finder.h"

namespace tl {

SpanSet findPresences(const KeyframeTree &tree, const Label &label, double minVisible) {
  const Box frame = tree.camera().frame();
  const Box &box = label.box;
  const auto where = [&](const auto &condition, const SpanSet &windows) {
    return spansWhere(tree, condition, label.anchor, nullptr, windows);
  };
  SpanSet spans = label.lifetime;
  if (label.minPixelSize > 0 || std::isfinite(label.maxPixelSize))
    spans = where(InsideScaleRange{label.minPixelSize, std::min(label.maxPixelSize, 1e100)}, spans);
  if (minVisible <= 0)
    return where(InsideBox::overlap(box, frame), spans);

  // Along an edge, the share in view depends on one depth. A box larger than the view is never all inside.
  const double area = minVisible * box.width * box.height * (1 - 1e-12);
  const Point deepest{std::min(box.width, frame.width), std::min(box.height, frame.height)};
  if (area > deepest.x * deepest.y)
    return {};
  spans =
      where(InsideBox::overlap(box, frame, {area / deepest.y + kTouch, area / deepest.x + kTouch}), spans);
  const double perUnit = 1 / (tree.node(0).minPixelSize * (box.width + box.height));
  return where(EnoughInCorner{InsideBox::overlap(box, frame, {}), area, perUnit}, spans);
}

bool comesIntoView(const KeyframeTree &tree, const Track &anchor, double pixels) {
  const Span period = tree.camera().period();
  return !spansWhere(tree, InsideBox{tree.camera().frame().grown(pixels)}, anchor, nullptr, {&period, 1})
              .empty();
}

} // namespace tl
