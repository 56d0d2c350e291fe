#include "processing/labels/turned_columns.h"

#include "processing/labels/label_life.h"

namespace tl {
namespace {

QString pathText(const std::vector<Point> &path) {
  QStringList points;
  for (const Point point : path)
    points << QStringLiteral("[%1,%2]").arg(point.x + 0.0).arg(point.y + 0.0);
  return listText(points);
}

} // namespace

TurnedColumns::TurnedColumns(bool hasTurned, bool hasCurved, const MapCamera &camera,
                             const QgsCoordinateTransformContext &transforms)
    : mToDegrees(camera.crs, hasCurved ? wgs84() : camera.crs, transforms),
      mStep(50 * camera.camera.keyframes().front().view.pixelSize) {
  if (hasTurned)
    mFields = fieldsOf({{field::kAngle, QMetaType::Double}, {field::kOutline, QMetaType::QString}});
  if (hasCurved)
    mFields.extend(fieldsOf({{field::kPath, QMetaType::QString}, {field::kInDegrees, QMetaType::QString}}));
}

/// Some formats store the layer in degrees, and its style must draw the path there too.
QString TurnedColumns::degreesPerUnitAt(Point position) const {
  QStringList numbers;
  for (const Point step : {Point{mStep, 0}, Point{0, mStep}}) {
    const Point change = mToDegrees.toMap(position + step) - mToDegrees.toMap(position - step);
    for (const double part : {std::remainder(change.x, 360), change.y})
      numbers << QString::number(std::isfinite(part) ? part / 2 / mStep : 0, 'g', 5);
  }
  return listText(numbers);
}

QgsAttributes TurnedColumns::cellsOf(const Label &label, const Caption &caption) const {
  QgsAttributes cells;
  if (label.turns())
    cells << caption.lettering.angle + 0.0 << outlineText(label.site->ribbon);
  if (!caption.lettering.path.empty())
    cells << pathText(caption.lettering.path) << degreesPerUnitAt(label.anchor.at(0));
  cells.resize(mFields.count());
  return cells;
}

Box sweptBoxOf(const Label &label, const Camera &camera, Span span) {
  constexpr double kDegrees = 2;
  const auto [least, most] = rangeOf(camera, span, &View::rotation);
  Box swept = boundsOf(label.site->ribbon, Rotation::ofDegrees(most));
  for (int step = 0; step * kDegrees < std::min(most - least, 360.0); ++step)
    swept = swept.hull(boundsOf(label.site->ribbon, Rotation::ofDegrees(least + step * kDegrees)));
  return swept.grown(least < most ? label.box.width / 2 * (1 - std::cos(radians(kDegrees))) : 0);
}

} // namespace tl
