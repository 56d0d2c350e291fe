#include "processing/animation/perspective.h"

namespace tl {
namespace {

constexpr auto kTiltedViewVariable = "temporal_labeling_tilted_view";

Point plainPointOf(QPointF point) {
  return {point.x(), point.y()};
}

QPointF qtPointOf(Point point) {
  return {point.x, point.y};
}

} // namespace

Perspective::Perspective(const View &view, const QgsMapToPixel &map)
    : mIsFlat(view.tilt == 0), mTilt(view.perspective()) {
  if (mIsFlat)
    return;
  const QPointF middle = map.transform(view.centre.x, view.centre.y).toQPointF();
  const double zoom = view.pixelSize / map.mapUnitsPerPixel();
  mFromView.translate(middle.x(), middle.y()).rotate(map.mapRotation() - view.rotation).scale(zoom, -zoom);
  mToView = mFromView.inverted();
  const double angle = radians(view.tilt);
  const QTransform ofTilt(1, 0, 0, 0, std::cos(angle), std::sin(angle) / view.eyeDistance, 0, 0, 1);
  mTransform = mToView * ofTilt * mFromView;
}

void Perspective::note(const View &view, QgsExpressionContextScope &variables) {
  if (view.tilt != 0)
    variables.setVariable(kTiltedViewVariable, QVariantList{view.centre.x, view.centre.y, view.rotation,
                                                            view.pixelSize, view.tilt, view.eyeDistance});
}

Perspective Perspective::of(const QgsExpressionContext &variables, const QgsMapToPixel &map) {
  const QVariantList numbers = variables.variable(kTiltedViewVariable).toList();
  if (numbers.size() != 6)
    return {};
  return {View{.centre = {numbers[0].toDouble(), numbers[1].toDouble()},
               .rotation = numbers[2].toDouble(),
               .pixelSize = numbers[3].toDouble(),
               .tilt = numbers[4].toDouble(),
               .eyeDistance = numbers[5].toDouble()},
          map};
}

Perspective Perspective::of(const QgsMapSettings &map) {
  return of(map.expressionContext(), map.mapToPixel());
}

Perspective Perspective::of(const QgsRenderContext &context) {
  return of(context.expressionContext(), context.mapToPixel());
}

QPointF Perspective::toScreen(QPointF flat) const {
  return mIsFlat ? flat : mFromView.map(qtPointOf(mTilt.toScreen(plainPointOf(mToView.map(flat)))));
}

QPointF Perspective::toFlat(QPointF screen) const {
  return mIsFlat ? screen : mFromView.map(qtPointOf(mTilt.toFlat(plainPointOf(mToView.map(screen)))));
}

QSizeF Perspective::groundPerPixelAt(QPointF screen) const {
  const Point flat = mTilt.toFlat(plainPointOf(mToView.map(screen)));
  return {1 / mTilt.stepOnScreen(flat, {1, 0}).x, 1 / mTilt.stepOnScreen(flat, {0, 1}).y};
}

QRectF Perspective::groundUnder(const QRectF &screen) const {
  QPolygonF corners(screen);
  for (QPointF &corner : corners)
    corner = toFlat(corner);
  return corners.boundingRect();
}

double Perspective::turnOf(double direction, QPointF flat) const {
  if (mIsFlat)
    return 0;
  const QPointF ahead(std::sin(radians(direction)), -std::cos(radians(direction)));
  const Point from = plainPointOf(mToView.map(flat));
  const Point step = mTilt.stepOnScreen(from, plainPointOf(mToView.map(flat + ahead)) - from);
  const QPointF seen = mFromView.map(qtPointOf(step)) - mFromView.map(QPointF());
  return std::remainder(degrees(std::atan2(seen.x(), -seen.y())) - direction, 360);
}

QgsMapSettings partOfMap(const QgsMapSettings &map, const QRect &pixels) {
  const QPointF middle = QRectF(pixels).center();
  const double pixelSize = map.mapUnitsPerPixel();
  QgsMapSettings part = map;
  part.setOutputSize(pixels.size());
  part.setExtent(QgsRectangle::fromCenterAndSize(map.mapToPixel().toMapCoordinates(middle.x(), middle.y()),
                                                 pixels.width() * pixelSize, pixels.height() * pixelSize));
  return part;
}

std::vector<QgsMapSettings> stripsOfGroundIn(const QgsMapSettings &view) {
  const Perspective perspective = Perspective::of(view);
  if (perspective.isFlat())
    return {view};
  constexpr int kStrips = 8;
  const QSizeF size(view.outputSize().width(), double(view.outputSize().height()) / kStrips);
  std::vector<QgsMapSettings> strips;
  strips.reserve(kStrips);
  for (int strip = 0; strip < kStrips; ++strip) {
    const QRectF onScreen(QPointF(0, strip * size.height()), size);
    strips.push_back(partOfMap(view, perspective.groundUnder(onScreen).toAlignedRect()));
  }
  return strips;
}

} // namespace tl
