#include "processing/style/layer_style.h"

#include "processing/basics/animation.h"
#include "processing/style/look.h"

#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayerlabeling.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

/// Animation seconds, in the middle of the frame's millisecond so that no comparison is a tie. With the
/// Temporal Controller off, the first frame.
const QString kNow = QStringLiteral("((coalesce(@%1, round((epoch(@map_start_time) - \"epoch_s\" * 1000) / "
                                    "\"time_rate\"), 0) + 0.5) / 1000)")
                         .arg(variable::kTime);
const QString kIsShown =
    QStringLiteral("abs(2 * %1 - \"start_s\" - \"end_s\") < \"end_s\" - \"start_s\"").arg(kNow);
const QString kZoom = QStringLiteral("coalesce(@%1, 1)").arg(variable::kZoom);
const QString kFaded =
    QStringLiteral("if(coalesce(@%2, 0) > 0, clamp(%5, min(if(\"start_s\" > @%3, %1 - \"start_s\", 1e9), "
                   "if(\"end_s\" < @%4, \"end_s\" - %1, 1e9)) / @%2, 1), 1)")
        .arg(kNow, variable::kFade, variable::kFirst, variable::kLast, QString::number(kFaintest));
const QString kShowLabel = QStringLiteral("@%1 IS NULL AND %2").arg(variable::kDrawnElsewhere, kIsShown);
const QString kToBoxCentre =
    QStringLiteral(
        "array((\"box_left\" + \"box_width\" / 2) * %1, -(\"box_bottom\" + \"box_height\" / 2) * %1)")
        .arg(kZoom);

/// The point of a track at the frame's time, which is its Z. Expressions have no loops, so the binary search
/// for the leg is written out.
QString positionOnTrack(const QgsVectorLayer &layer) {
  int mostPoints = 2;
  QgsFeatureIterator features = layer.getFeatures(QgsFeatureRequest().setNoAttributes());
  for (QgsFeature feature; features.nextFeature(feature);)
    mostPoints =
        std::max(mostPoints, feature.hasGeometry() ? feature.geometry().constGet()->nCoordinates() : 0);
  QString position =
      "with_variable('a', point_n($geometry, @i), with_variable('b', point_n($geometry, @i + 1), "
      "with_variable('f', (@t - 0.0005 - z(@a)) / (z(@b) - z(@a)), "
      "make_point(x(@a) + @f * (x(@b) - x(@a)), y(@a) + @f * (y(@b) - y(@a))))))";
  for (int step = 1; step < mostPoints - 1; step *= 2)
    position =
        QStringLiteral(
            "with_variable('i', if(z(point_n($geometry, min(@i + %1, @n))) <= @t, min(@i + %1, @n), @i), %2)")
            .arg(step)
            .arg(position);
  return QStringLiteral("with_variable('t', %1, with_variable('n', num_points($geometry) - 1, "
                        "with_variable('i', 1, %2)))")
      .arg(kNow, position);
}

/// A value that all labels share is set plainly, so that users can change it in the layer's properties.
class Columns {
public:
  Columns(const QgsVectorLayer &layer, QgsPalLayerSettings &settings) : mLayer(layer), mSettings(settings) {}

  /// Nothing if the labels differ.
  std::optional<QVariant> shared(const char *name, const QVariant &fallback) const {
    const int index = mLayer.fields().lookupField(name);
    const QSet<QVariant> values = index < 0 ? QSet<QVariant>() : mLayer.uniqueValues(index, 2);
    if (values.size() > 1)
      return std::nullopt;
    return values.isEmpty() || values.begin()->isNull() ? fallback : *values.begin();
  }
  /// The shared value; if there is none, the property follows the field.
  QVariant take(Property property, const char *name, const QVariant &fallback) const {
    const auto value = shared(name, fallback);
    if (!value)
      mSettings.dataDefinedProperties().setProperty(int(property), QgsProperty::fromField(name));
    return value.value_or(fallback);
  }
  QString number(const char *name, double fallback) const {
    const auto value = shared(name, fallback);
    return value ? QString::number(value->toDouble()) : QgsExpression::quotedColumnRef(name);
  }
  void define(Property property, const QString &expression) const {
    mSettings.dataDefinedProperties().setProperty(int(property), QgsProperty::fromExpression(expression));
  }

private:
  const QgsVectorLayer &mLayer;
  QgsPalLayerSettings &mSettings;
};

QgsTextFormat textFormatOf(const Columns &columns) {
  Look look = Look::standard();
  const auto family = columns.shared(field::kFont, look.family);
  const auto style = columns.shared(field::kFontStyle, look.style);
  if (family && style) {
    look.family = family->toString();
    look.style = style->toString();
  } else {
    columns.define(Property::Family, QgsExpression::quotedColumnRef(field::kFont));
    columns.define(Property::FontStyle, QgsExpression::quotedColumnRef(field::kFontStyle));
  }
  QgsTextFormat format;
  format.setFont(look.font());
  format.setNamedStyle(look.style);
  format.setSizeUnit(compat::kPixels);
  format.setSize(columns.shared(field::kFontSize, look.pixels).value_or(look.pixels).toDouble());
  format.setColor(QColor(columns.take(Property::Color, field::kColor, look.color.name()).toString()));
  format.setLineHeight(columns.take(Property::MultiLineHeight, field::kLineHeight, 1).toDouble());
  // Rounding down keeps a scaled label inside its box.
  columns.define(Property::Size, QStringLiteral("max(1, floor(%1 * %2 + 0.01))")
                                     .arg(columns.number(field::kFontSize, look.pixels), kZoom));
  columns.define(Property::FontOpacity,
                 QStringLiteral("100 * %1 * %2").arg(columns.number(field::kOpacity, 1), kFaded));
  if (const QString spacing = columns.number(field::kSpacing, 0); spacing != "0")
    columns.define(Property::FontLetterSpacing, spacing + " * " + kZoom);

  const QString halo = columns.number(field::kHalo, look.halo);
  QgsTextBufferSettings buffer;
  buffer.setEnabled(halo != "0");
  buffer.setSizeUnit(compat::kPixels);
  buffer.setSize(2 * look.halo);
  buffer.setColor(
      QColor(columns.take(Property::BufferColor, field::kHaloColor, look.haloColor.name()).toString()));
  format.setBuffer(buffer);
  columns.define(Property::BufferSize, QStringLiteral("2 * %1 * %2").arg(halo, kZoom));
  columns.define(Property::BufferOpacity,
                 QStringLiteral("100 * %1 * %2").arg(columns.number(field::kHaloOpacity, 1), kFaded));
  return format;
}

void labelActivities(QgsVectorLayer &layer, const QString &position) {
  QgsPalLayerSettings settings;
  const Columns columns(layer, settings);
  settings.fieldName = field::kText;
  settings.setFormat(textFormatOf(columns));
  // The text is centred on its planned box.
  settings.placement = compat::LabelPlacement::OverPoint;
  settings.offsetUnits = compat::kPixels;
  columns.define(Property::OffsetXY, kToBoxCentre);
  columns.define(Property::Show, kShowLabel);
  const QString alignment = columns.take(Property::MultiLineAlignment, field::kAlign, "Center").toString();
  settings.multilineAlign = decltype(settings.multilineAlign)(alignment == "Left"    ? 0
                                                              : alignment == "Right" ? 2
                                                                                     : 1);
  compat::showAllLabels(settings);
  settings.obstacleSettings().setIsObstacle(false);
  settings.geometryGeneratorEnabled = !position.isEmpty();
  settings.geometryGenerator = position;
  settings.geometryGeneratorType = compat::kPointGeometry;
  layer.setLabeling(std::make_unique<QgsVectorLayerSimpleLabeling>(settings).release());
  layer.setLabelsEnabled(true);
}

void drawMovingDots(QgsVectorLayer &layer, const QString &position) {
  std::unique_ptr<QgsMarkerSymbol> dot(QgsMarkerSymbol::createSimple({{"color", "#d1495b"},
                                                                      {"outline_color", "white"},
                                                                      {"outline_width", "1"},
                                                                      {"outline_width_unit", "Pixel"},
                                                                      {"size_unit", "Pixel"}}));
  dot->setDataDefinedSize(QgsProperty::fromExpression("7 * " + kZoom));
  std::unique_ptr<QgsSymbolLayer> generator(
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", position}, {"SymbolType", "Marker"}}));
  generator->setSubSymbol(dot.release());
  auto symbol = std::make_unique<QgsLineSymbol>(QgsSymbolLayerList{generator.release()});
  symbol->setClipFeaturesToExtent(false);
  auto root = std::make_unique<QgsRuleBasedRenderer::Rule>(nullptr);
  root->appendChild(std::make_unique<QgsRuleBasedRenderer::Rule>(symbol.release(), 0, 0,
                                                                 "\"track_id\" <> '' AND " + kIsShown)
                        .release());
  layer.setRenderer(std::make_unique<QgsRuleBasedRenderer>(root.release()).release());
  // Simplifying would drop the fixes of a track that only changes its speed.
  QgsVectorSimplifyMethod unsimplified;
  unsimplified.setSimplifyHints({});
  layer.setSimplifyMethod(unsimplified);
}

} // namespace

/// These give the layer its range in time. As a filter they are loose by a day, since QGIS compares in local
/// time.
void setTemporalRange(QgsVectorLayer &layer) {
  const QString clock = "datetime_from_epoch(1000 * (%1(\"epoch_s\" + \"time_rate\" * \"%2\") %3 "
                        "if(@map_start_time IS NULL, 0, 86400)))";
  auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
  temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromExpressions);
  temporal->setStartExpression(clock.arg("floor", field::kStart, "-"));
  temporal->setEndExpression(clock.arg("ceil", field::kEnd, "+"));
  temporal->setIsActive(true);
}

bool applyStyle(QgsMapLayer *layer) {
  const LayerRole role = roleOf(layer);
  if (role == LayerRole::Other || !layer->isSpatial())
    return false;
  auto &vector = *qobject_cast<QgsVectorLayer *>(layer);
  const bool moves = role != LayerRole::Camera && vector.geometryType() == compat::kLineGeometry;
  const QString position = moves ? positionOnTrack(vector) : QString();
  if (moves)
    drawMovingDots(vector, position);
  else
    vector.setRenderer(std::make_unique<QgsNullSymbolRenderer>().release());
  if (role == LayerRole::Activities)
    labelActivities(vector, position);
  if (role == LayerRole::Activities || moves)
    setTemporalRange(vector);
  layer->setCustomProperty(kStyleMark, 1);
  layer->triggerRepaint();
  return true;
}

bool hasStyle(const QgsMapLayer &layer) {
  return layer.customProperty(kStyleMark).isValid();
}

bool placesLabelsAsPlanned(const QgsVectorLayer &layer) {
  if (!dynamic_cast<const QgsVectorLayerSimpleLabeling *>(layer.labeling()) ||
      layer.hasScaleBasedVisibility())
    return false;
  const QgsPalLayerSettings settings = layer.labeling()->settings();
  const auto is = [&](Property property, const QString &expression) {
    const QgsProperty own = settings.dataDefinedProperties().property(int(property));
    return own.isActive() && own.asExpression() == expression;
  };
  return is(Property::Show, kShowLabel) && is(Property::OffsetXY, kToBoxCentre) &&
         settings.fieldName == field::kText && settings.placement == compat::LabelPlacement::OverPoint &&
         compat::quadrantOf(settings) == 4 && settings.angleOffset == 0 && !settings.scaleVisibility;
}

QSize labelMargin(const QgsVectorLayer &activities) {
  Point reach;
  QgsFeatureIterator features = activities.getFeatures();
  for (QgsFeature feature; features.nextFeature(feature);) {
    const Box box = boxIn(feature);
    reach = {std::max({reach.x, -box.left, box.right()}), std::max({reach.y, -box.bottom, box.top()})};
  }
  return {int(std::min(reach.x, 2000.0)) + 2, int(std::min(reach.y, 2000.0)) + 2};
}

} // namespace tl
