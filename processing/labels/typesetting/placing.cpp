#include "processing/labels/typesetting/placing.h"

#include <qgstextlabelfeature.h>
#include <qgstextrendererutils.h>

namespace tl {
namespace {

using compat::LabelPlacement;
using Property = QgsPalLayerSettings::Property;

Length lengthOf(double mapUnits, compat::RenderUnit unit, double pixelSize) {
  return unit == compat::kMapUnits || unit == compat::kMetresOnMap ? Length{.mapUnits = mapUnits}
                                                                   : Length{.pixels = mapUnits / pixelSize};
}

} // namespace

Siting sitingOf(const QgsPalLayerSettings &settings, compat::GeometryType type) {
  const LabelPlacement placement = settings.placement;
  if (type == compat::kLineGeometry) {
    if (placement == LabelPlacement::Horizontal)
      return Siting::Horizontal;
    if (placement == LabelPlacement::Curved || placement == LabelPlacement::PerimeterCurved)
      return Siting::Curved;
    if (placement == LabelPlacement::OverPoint)
      return Siting::AtPoints;
    return Siting::Parallel;
  }
  if (type != compat::kPolygonGeometry)
    return Siting::AtPoints;
  if (placement == LabelPlacement::Line)
    return Siting::Parallel;
  if (placement == LabelPlacement::PerimeterCurved)
    return Siting::Curved;
  if (placement == LabelPlacement::AroundPoint || placement == LabelPlacement::OverPoint)
    return Siting::AtCentroid;
  return Siting::Inside;
}

CurvedText::CurvedText(const QgsLabelFeature &label, double pixelSize) : mPixelSize(pixelSize) {
  const auto &text = static_cast<const QgsTextLabelFeature &>(label);
  if (!text.textMetrics())
    return;
  mMetrics = std::make_shared<QgsPrecalculatedTextMetrics>(*text.textMetrics());
  mWidth = label.size().width() / pixelSize;
  mMostInside = std::abs(text.maximumCharacterAngleInside());
  mMostOutside = std::abs(text.maximumCharacterAngleOutside());
}

bool CurvedText::hasLetters() const {
  return !lettersOn(std::array{Point{0, 0}, Point{3 * mWidth + 100, 0}}).empty();
}

std::vector<TurnedBox> CurvedText::lettersOn(std::span<const Point> path) const {
  if (!mMetrics)
    return {};
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> steps;
  for (std::size_t i = 0; i < path.size(); ++i) {
    x.push_back(path[i].x * mPixelSize);
    y.push_back(path[i].y * mPixelSize);
    steps.push_back(i > 0 ? (path[i] - path[i - 1]).length() * mPixelSize : 0);
  }
  const double start = (std::accumulate(steps.begin(), steps.end(), 0.0) - mWidth * mPixelSize) / 2;
  const std::unique_ptr<QgsTextRendererUtils::CurvePlacementProperties> placed(
      QgsTextRendererUtils::generateCurvedTextPlacement(
          *mMetrics, x.data(), y.data(), int(path.size()), steps, start,
          QgsTextRendererUtils::FollowLineDirection, mMostInside, mMostOutside, {}));
  std::vector<TurnedBox> letters;
  letters.reserve(placed->graphemePlacement.size());
  for (const auto &letter : std::as_const(placed->graphemePlacement)) {
    TurnedBox box{.centre = Point{letter.x, letter.y} * (1 / mPixelSize),
                  .size = Point{letter.width, letter.height} * (1 / mPixelSize),
                  .along = {std::cos(letter.angle), std::sin(letter.angle)}};
    // QGIS gives the letter's lower left corner, so the box moves by half its size.
    box.centre = box.corners()[2];
    letters.push_back(box);
  }
  return letters;
}

Placing placingOf(const QgsLabelFeature &label, const QgsPalLayerSettings &settings, Siting siting,
                  const QgsExpressionContext &context, double pixelSize) {
  // QGIS's versions agree on these values, but not on their names.
  constexpr unsigned kOn = 1, kAbove = 2, kBelow = 4, kByMap = 8;
  const auto flags = unsigned(int(label.arrangementFlags()));
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  QgsExpressionContext lineContext = context;
  QgsLabelLineSettings line = settings.lineSettings();
  line.updateDataDefinedProperties(properties, lineContext);

  Placing placing;
  placing.siting = siting;
  placing.labelsEveryPart = compat::labelsEveryPart(label);
  for (const auto &[flag, side] : {std::pair(kAbove, 1), std::pair(kBelow, -1), std::pair(kOn, 0)}) {
    if ((flags & flag) != 0U || (side == 0 && placing.sides.empty()))
      placing.sides.push_back(side);
  }
  placing.sidesFollowLine = (flags & kByMap) == 0U;
  placing.distance = std::copysign(std::max(1.0, std::abs(label.distLabel()) / pixelSize), label.distLabel());
  placing.mergesLines = line.mergeLines();
  placing.repeat = lengthOf(
      label.repeatDistance(),
      QgsUnitTypes::decodeRenderUnit(properties.valueAsString(
          int(Property::RepeatDistanceUnit), context, QgsUnitTypes::encodeUnit(settings.repeatDistanceUnit))),
      pixelSize);
  placing.overrun = lengthOf(label.overrunDistance(), line.overrunDistanceUnit(), pixelSize);
  placing.anchorShare = std::clamp(line.lineAnchorPercent(), 0.0, 1.0);
  placing.isAnchorStrict = line.anchorType() == QgsLabelLineSettings::AnchorType::Strict;
  placing.anchorsOnWholeLine = line.anchorClipping() == QgsLabelLineSettings::AnchorClipping::UseEntireLine;
  placing.mayBeUpsideDown = settings.upsidedownLabels == compat::kUpsideDownAlways;
  if (siting == Siting::Curved)
    placing.curved = CurvedText(label, pixelSize);

  const QString centroid =
      properties.valueAsString(int(Property::CentroidWhole), context).trimmed().toLower();
  placing.mayTurnInside = settings.placement == LabelPlacement::Free;
  placing.mustFitInside = settings.fitInPolygonOnly;
  placing.usesWholeCentroid = centroid == "whole" || (centroid != "visible" && settings.centroidWhole);
  placing.keepsCentroidInside = settings.centroidInside;
  return placing;
}

} // namespace tl
