#include "processing/labels/style/moving_look.h"

#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/track_dots.h"
#include "processing/labels/typesetting/markers.h"
#include "processing/qgis/qgis_versions.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgssymbollayerutils.h>

#include <QRegularExpression>

namespace tl {
namespace {

/// A rule-based renderer draws its features long after it is given them, so what differs between the points
/// of one frame cannot be a variable. It is in these two columns.
constexpr auto kHeadingColumn = "temporal_labeling_heading";
constexpr auto kTrackNumberColumn = "temporal_labeling_number";
/// Each marker is a rule that QGIS tries on every row, so tracks with further ones share the last.
constexpr std::size_t kMostFirstMarkers = 50;

const QRegularExpression &headingVariable() {
  static const QRegularExpression kPattern(
      QStringLiteral(R"(@%1\b|\bvar\(\s*'%1'\s*\))").arg(variable::kTrackHeading));
  return kPattern;
}

std::unique_ptr<QgsFeatureRenderer> rendererIn(const QDomDocument &xml) {
  QDomElement root = xml.documentElement();
  return std::unique_ptr<QgsFeatureRenderer>(QgsFeatureRenderer::load(root, QgsReadWriteContext()));
}

bool readsColumns(const QString &expression) {
  return !QgsExpression(expression).referencedColumns().isEmpty();
}

/// Returns the expressions of a marker's data-defined properties that read columns, in the order of its XML.
std::vector<QgsExpression> expressionsOnColumnsIn(const QgsSymbol &marker) {
  std::vector<QgsExpression> expressions;
  forEachProperty(xmlOf(marker), [&](PropertyElement &property) {
    if (readsColumns(property.expression()))
      expressions.emplace_back(property.expression());
  });
  return expressions;
}

/// Returns a copy of a marker that has these literals in place of its `expressionsOnColumnsIn`.
std::unique_ptr<QgsMarkerSymbol> withLiterals(const QgsSymbol &marker, QStringList literals) {
  const QDomDocument xml = xmlOf(marker);
  forEachProperty(xml, [&](PropertyElement &property) {
    if (readsColumns(property.expression()))
      property.setExpression(literals.takeFirst());
  });
  return std::unique_ptr<QgsMarkerSymbol>(
      QgsSymbolLayerUtils::loadSymbol<QgsMarkerSymbol>(xml.documentElement(), QgsReadWriteContext()));
}

} // namespace

PointLook lookOfPoints(const QgsVectorLayer &layer) {
  const bool hasRange = layer.hasScaleBasedVisibility();
  return {.renderer = xmlOf(*layer.renderer()).toString(-1),
          .opacity = layer.opacity(),
          .blendMode = layer.blendMode(),
          .zoomedIn = hasRange ? layer.maximumScale() : 0,
          .zoomedOut = hasRange ? layer.minimumScale() : 0};
}

QString plainRendererOfTracks() {
  QgsCategoryList categories;
  for (int number = 0; number < kChosenColorsOfTracks; ++number)
    categories << QgsRendererCategory(number, dotOfTrack(colorOfTrack(number)).release(), {});
  const QString turn = QString(kTrackNumberColumn) + " % " + QString::number(categories.size());
  return xmlOf(QgsCategorizedSymbolRenderer(turn, categories)).toString(-1);
}

QStringList columnsNamed(const QSet<QString> &names, const QgsFields &fields) {
  if (names.contains(QgsFeatureRequest::ALL_ATTRIBUTES))
    return fields.names();
  QStringList columns;
  for (const QString &name : names) {
    if (fields.lookupField(name) >= 0)
      columns << name;
  }
  columns.sort();
  return columns;
}

QStringList columnsReadBy(const QgsFeatureRenderer &renderer, const QgsFields &fields) {
  QSet<QString> names = renderer.usedAttributes(QgsRenderContext());
  if (renderer.orderByEnabled())
    names += renderer.orderBy().usedAttributes();
  return columnsNamed(names, fields);
}

QgsFields fieldsOfMovingPoints(const StoredTracks &stored) {
  QgsFields fields;
  // Expressions go by the type of each value, and not by that of its field.
  for (const QString &column : stored.columns)
    fields.append(compat::field(column, QMetaType::QString));
  fields.append(compat::field(kHeadingColumn, QMetaType::Double));
  fields.append(compat::field(kTrackNumberColumn, QMetaType::Int));
  return fields;
}

QgsFeature pointOfTrack(const StoredTracks &stored, std::size_t track, Time time, double rotation,
                        const QgsFields &fields) {
  const PointTrack::Row &row = stored.tracks[track].rowAt(time);
  const double heading = std::remainder(stored.tracks[track].headingAt(time) + rotation, 360);
  QgsAttributes values = row.values;
  values << (heading < 0 ? heading + 360 : heading) << int(track);
  QgsFeature feature(fields, row.feature);
  feature.setAttributes(values);
  return feature;
}

std::unique_ptr<QgsFeatureRenderer> rendererOfMovingPoints(const PointLook &look) {
  QDomDocument xml;
  xml.setContent(look.renderer);
  replaceHeading(xml, kHeadingColumn);
  return rendererIn(xml);
}

bool asksForHeadingAlone(const QString &expression) {
  return expression.contains(headingVariable()) && !readsColumns(expression);
}

bool replaceHeading(const QDomDocument &style, const QString &heading) {
  // QGIS adds the map's rotation to a data-defined angle, and the heading has that in it already.
  forEachProperty(style, [](PropertyElement &property) {
    if (property.name() == "angle" && property.expression().contains(headingVariable()))
      property.setExpression('(' + property.expression() + "\n) - coalesce(@map_rotation, 0)");
  });
  bool isThere = false;
  forEachElement(style.documentElement(), [&](QDomElement &element) {
    const QDomNamedNodeMap attributes = element.attributes();
    for (int index = 0; index < attributes.size(); ++index) {
      if (QString text = attributes.item(index).nodeValue(); text.contains(headingVariable())) {
        attributes.item(index).setNodeValue(text.replace(headingVariable(), heading));
        isThere = true;
      }
    }
    return true;
  });
  return isThere;
}

QColor tellingColorOf(const QgsSymbol &symbol, const QgsExpressionContext &context) {
  // QGIS's versions agree on the values of these two properties, but not on what they call them.
  constexpr int kFillColor = 3;
  constexpr int kStrokeColor = 4;
  const auto chromaOf = [](const QColor &color) { return color.hsvSaturation() * color.value(); };
  // A rim or a shadow is white, grey or black, so the most colourful part tells the point from others.
  QColor telling;
  for (int index = 0; index < symbol.symbolLayerCount(); ++index) {
    const QgsSymbolLayer &part = *symbol.symbolLayer(index);
    const QgsPropertyCollection &properties = part.dataDefinedProperties();
    QColor color = properties.valueAsColor(kFillColor, context, part.color());
    if (color.alpha() == 0 || color.rgb() == QColor(Qt::white).rgb())
      color = properties.valueAsColor(kStrokeColor, context, part.strokeColor());
    if (part.enabled() && color.isValid() && color.alpha() > 0 &&
        (!telling.isValid() || chromaOf(color) >= chromaOf(telling)))
      telling = color;
  }
  return telling.isValid() ? QColor(telling.rgb()) : QColor(Qt::gray);
}

std::vector<FirstMarker> firstMarkersOf(const StoredTracks &stored) {
  QDomDocument xml;
  xml.setContent(stored.look.renderer);
  const std::unique_ptr<QgsFeatureRenderer> renderer = rendererIn(xml);
  std::vector<FirstMarker> markers;
  if (!renderer)
    return markers;
  const QgsFields fields = fieldsOfMovingPoints(stored);
  QgsRenderContext context;
  QgsExpressionContext &values = context.expressionContext();
  values.setFields(fields);
  std::map<const QgsSymbol *, std::vector<QgsExpression>> expressions;
  std::map<std::pair<const QgsSymbol *, QStringList>, std::size_t> known;
  renderer->startRender(context, fields);
  for (std::size_t track = 0; track < stored.tracks.size(); ++track) {
    const QgsFeature feature = pointOfTrack(stored, track, /*time=*/0, /*rotation=*/0, fields);
    values.setFeature(feature);
    const QgsSymbol *symbol = symbolsDrawnBy(*renderer, feature, context).value(0);
    if (!dynamic_cast<const QgsMarkerSymbol *>(symbol))
      continue;
    if (!expressions.contains(symbol))
      expressions[symbol] = expressionsOnColumnsIn(*symbol);
    QStringList literals;
    for (QgsExpression &expression : expressions[symbol])
      literals << QgsExpression::quotedValue(expression.evaluate(&values));
    const auto [entry, isNew] =
        known.try_emplace({symbol, literals}, std::min(markers.size(), kMostFirstMarkers));
    if (isNew && markers.size() < kMostFirstMarkers)
      markers.push_back({.marker = withLiterals(*symbol, literals),
                         .color = tellingColorOf(*symbol, values),
                         .tracks = {}});
    else if (isNew && markers.size() == kMostFirstMarkers)
      markers.push_back({.marker = dotOfTrack(colorOfTrack(0)), .color = colorOfTrack(0), .tracks = {}});
    markers[entry->second].tracks << stored.tracks[track].id;
  }
  renderer->stopRender(context);
  return markers;
}

} // namespace tl
