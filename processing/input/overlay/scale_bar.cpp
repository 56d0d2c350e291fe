#include "processing/input/overlay/decoration.h"
#include "processing/qgis/messages.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsdistancearea.h>
#include <qgsfillsymbol.h>
#include <qgslinesymbol.h>
#include <qgsscalebarsettings.h>
#include <qgssingleboxscalebarrenderer.h>
#include <qgssymbollayerutils.h>
#include <qgsticksscalebarrenderer.h>

#include <optional>

namespace tl {
namespace {

using Unit = std::remove_const_t<decltype(compat::kMetres)>;

/// Returns the name of the unit in which a length reads best, and that unit's size in the length's own.
std::pair<QString, double> handyUnit(double length, Unit unit) {
  if (unit == compat::kMetres && length > 1000)
    return {Text::tr("km"), 1000};
  if (unit == compat::kMetres)
    return length < 0.1 ? std::pair(Text::tr("cm"), 0.01) : std::pair(Text::tr("m"), 1.0);
  if (unit == QgsUnitTypes::decodeDistanceUnit("feet"))
    return length > 5280 ? std::pair(Text::tr("miles"), 5280.0) : std::pair(Text::tr("feet"), 1.0);
  return {QgsUnitTypes::toAbbreviatedString(unit), 1};
}

double toOneDigit(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return std::round(value / power) * power;
}

class ScaleBar : public Decoration {
public:
  explicit ScaleBar(const DecorationSettings &settings)
      : mDocking(settings, Docking::Corner::TopLeft), mWanted(settings.number("PreferredSize", 30)),
        mSnaps(settings.flag("Snapping", true)), mEllipsoid(settings.project().ellipsoid()) {
    // The numbers of the styles, and the sizes in millimetres below, are those of QGIS's own decoration.
    enum Style { TicksDown, TicksUp, Bar, Box };
    const int style = int(settings.number("Style", TicksDown));
    const auto colorText = [&](const char *key, const char *fallback) {
      return QgsSymbolLayerUtils::encodeColor(settings.color(key, fallback));
    };
    const auto fill = [](const QString &color) {
      return std::unique_ptr<QgsFillSymbol>(
                 QgsFillSymbol::createSimple({{"color", color}, {"outline_style", "no"}}))
          .release();
    };
    const std::unique_ptr<QgsLineSymbol> line(QgsLineSymbol::createSimple(
        {{"line_color", style < Bar ? colorText("Color", "#000000") : colorText("OutlineColor", "#ffffff")},
         {"line_width", style == Bar ? "0.2" : "0.3"}}));
    mBar.setLineSymbol(line->clone());
    mBar.setDivisionLineSymbol(line->clone());
    mBar.setFillSymbol(fill(colorText("Color", "#000000")));
    mBar.setAlternateFillSymbol(fill("255,255,255,0"));
    if (style < Bar)
      mBar.setHeight(2.2);
    else
      mBar.setHeight(style == Bar ? 1 : 3);
    mBar.setNumberOfSegments(style == Box ? 2 : 1);
    mBar.setNumberOfSegmentsLeft(0);
    mBar.setLabelBarSpace(1.8);
    mBar.setTextFormat(settings.textFormat("TextFormat"));
    mBar.setLabelHorizontalPlacement(
        decltype(mBar.labelHorizontalPlacement())(mDocking.side() == Qt::AlignHCenter));
    const Unit unit = settings.project().distanceUnits();
    mBar.setUnits(QgsUnitTypes::encodeUnit(unit) == "<unknown>" ? compat::kMetres : unit);
    if (style < Bar)
      mRenderer = std::make_unique<QgsTicksScaleBarRenderer>(
          style == TicksUp ? QgsTicksScaleBarRenderer::TicksUp : QgsTicksScaleBarRenderer::TicksDown);
    else
      mRenderer = std::make_unique<QgsSingleBoxScaleBarRenderer>();
  }

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) override {
    const double whole = widthOnGround(view);
    const double width = view.outputSize().width();
    if (!(whole > 0) || !std::isfinite(whole)) {
      mBox = {};
      return mBox;
    }
    // The wanted length is used if it takes from 30 pixels to a third of the view. A shorter bar becomes a
    // quarter of the view, and a longer one is divided by 3 until it fits.
    double length = mWanted / whole * width < 30 ? whole / 4 : mWanted;
    length /= std::pow(3, std::max(0.0, std::ceil(std::log(3 * length / whole) / std::log(3))));
    const double size = handyUnit(length, mBar.units()).second;
    if (mSnaps)
      length = toOneDigit(length / size) * size;
    const std::pair<QString, double> shown = handyUnit(length, mBar.units());
    mBar.setUnitLabel(shown.first);
    mBar.setUnitsPerSegment(length / shown.second / mBar.numberOfSegments());
    mSegments.segmentWidth = length / whole * width / context.scaleFactor() / mBar.numberOfSegments();
    mSegments.scale = view.scale();
    const QSizeF box = mRenderer->calculateBoxSize(context, mBar, mSegments) * context.scaleFactor();
    mBox = mDocking.place(box, mDocking.tightMarginIn(view.outputSize() - QSizeF(box.width(), 0)),
                          view.outputSize());
    mBox.moveTo(std::trunc(mBox.left()), std::trunc(mBox.top()));
    return mBox;
  }

  void draw(QgsRenderContext &context) override {
    context.painter()->translate(mBox.topLeft());
    if (!mBox.isEmpty())
      mRenderer->draw(context, mBar, mSegments);
  }

private:
  double widthOnGround(const QgsMapSettings &view) {
    if (!mRuler) {
      mRuler.emplace().setSourceCrs(view.destinationCrs(), view.transformContext());
      mRuler->setEllipsoid(mEllipsoid);
    }
    const QgsVector half(view.mapUnitsPerPixel() * view.outputSize().width() / 2, 0);
    try {
      return mRuler->convertLengthMeasurement(
          mRuler->measureLine(view.extent().center() - half, view.extent().center() + half), mBar.units());
    } catch (const QgsCsException &) {
      return 0;
    }
  }

  Docking mDocking;
  double mWanted;
  bool mSnaps;
  QString mEllipsoid;
  std::optional<QgsDistanceArea> mRuler;
  QgsScaleBarSettings mBar;
  std::unique_ptr<QgsScaleBarRenderer> mRenderer;
  QgsScaleBarRenderer::ScaleBarContext mSegments;
  QRectF mBox;
};

} // namespace

std::unique_ptr<Decoration> scaleBarOf(const DecorationSettings &settings) {
  return std::make_unique<ScaleBar>(settings);
}

} // namespace tl
