#include "processing/labels/style/symbol_rules.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/qgis/messages.h"

#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgslinesymbol.h>

#include <QRegularExpression>
#include <qgssymbollayerutils.h>

namespace tl {
namespace {

/// We multiply a marker's data-defined opacity by that of its source layer. This expression comment stands in
/// front of the factor, so that we can find it again.
constexpr auto kLayerOpacityMark = "/*tl:layer opacity*/";

QString isOfRules(const QList<int> &rules) {
  QStringList numbers;
  for (const int rule : rules)
    numbers << QString::number(rule);
  return QStringLiteral("\"rule\" IN (%1)").arg(numbers.join(", "));
}

/// Returns an expression for the point of a row's track at another time, which `seconds` gives.
QString positionAt(const QString &seconds, const QString &position) {
  return QStringLiteral("with_variable('%1', 1000 * (%2),\n%3)").arg(variable::kTime, seconds, position);
}

/// Returns an expression for the point of a row's track, with its heading on the map as its Z value.
QString positionWithHeading(const QString &position) {
  return QStringLiteral("with_variable('here', %1, make_point(x(@here), y(@here),\n"
                        "  coalesce(try(degrees(azimuth(@here, %2))), 0)))")
      .arg(position, positionAt(expression::now() + " + 0.001", position));
}

/// Returns a part of a symbol that draws the marker at the point that an expression gives.
QgsSymbolLayer *markerGenerator(QString position, std::unique_ptr<QgsMarkerSymbol> marker) {
  const QDomDocument xml = xmlOf(*marker);
  if (replaceHeading(xml, "((try(z($geometry)) + coalesce(@map_rotation, 0) + 360) % 360)")) {
    marker = std::unique_ptr<QgsMarkerSymbol>(
        QgsSymbolLayerUtils::loadSymbol<QgsMarkerSymbol>(xml.documentElement(), QgsReadWriteContext()));
    position = positionWithHeading(position);
  }
  std::unique_ptr<QgsSymbolLayer> generator(
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", position}, {"SymbolType", "Marker"}}));
  generator->setSubSymbol(marker.release());
  return generator.release();
}

/// Returns a part of a symbol that draws an even tail, since an expression cannot fade one.
QgsSymbolLayer *tailGenerator(const QString &position, Time tail, QColor color) {
  const QString then = QStringLiteral("max(z(start_point($geometry)) + 0.001, %1 - %2 * @element / 8)")
                           .arg(expression::now(), QString::number(toSeconds(tail), 'f', 3));
  const QString line =
      QStringLiteral("make_line(array_foreach(generate_series(0, 8), %1))").arg(positionAt(then, position));
  std::unique_ptr<QgsSymbolLayer> generator(
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", line}, {"SymbolType", "Line"}}));
  color.setAlpha(128);
  std::unique_ptr<QgsLineSymbol> stroke(
      QgsLineSymbol::createSimple({{"line_color", QgsSymbolLayerUtils::encodeColor(color)},
                                   {"line_width", "0.8"},
                                   {"capstyle", "flat"}}));
  generator->setSubSymbol(stroke.release());
  return generator.release();
}

template <typename Symbol>
std::unique_ptr<QgsSymbol> symbolOfGenerators(const QgsSymbolLayerList &generators) {
  auto symbol = std::make_unique<Symbol>(generators);
  symbol->setClipFeaturesToExtent(false);
  return symbol;
}

/// Returns a symbol that draws the marker at the point that an expression gives.
template <typename Symbol>
std::unique_ptr<QgsSymbol> generatedAt(const QString &position, std::unique_ptr<QgsMarkerSymbol> marker) {
  return symbolOfGenerators<Symbol>({markerGenerator(position, std::move(marker))});
}

std::unique_ptr<QgsSymbol> placed(std::unique_ptr<QgsMarkerSymbol> marker, const SymbolRows &rows) {
  const bool rowsArePoints = rows.position.isEmpty();
  if (!rows.hasLabelsSetByHand)
    return rowsArePoints ? std::move(marker) : generatedAt<QgsLineSymbol>(rows.position, std::move(marker));
  // Some formats store the layer in degrees, so the column has the point in the map CRS and then in degrees.
  const QString position = QStringLiteral(R"(if("quadrant" < 0, with_variable('at', from_json("points_at"),
  if(@layer_crs = 'EPSG:4326', make_point(@at[2], @at[3]), make_point(@at[0], @at[1]))), %1))")
                               .arg(rowsArePoints ? "$geometry" : rows.position);
  return rowsArePoints ? generatedAt<QgsMarkerSymbol>(position, std::move(marker))
                       : generatedAt<QgsLineSymbol>(position, std::move(marker));
}

void addLayerOpacity(QgsMarkerSymbol &marker, double opacity) {
  QgsPropertyCollection &properties = marker.dataDefinedProperties();
  QString own = QString::number(100 * marker.opacity());
  // If the user's expression ends in a comment, the line break keeps that from swallowing the rest.
  if (properties.isActive(compat::kSymbolOpacity))
    own = "coalesce(" + properties.property(compat::kSymbolOpacity).asExpression() + "\n, " + own + ')';
  properties.setProperty(compat::kSymbolOpacity, QgsProperty::fromExpression(own + " * " + kLayerOpacityMark +
                                                                             QString::number(opacity, 'f')));
}

/// A canvas that shows the film larger or smaller scales lengths on paper by itself, but not those in pixels.
void followZoomOfCanvas(QgsMarkerSymbol &marker) {
  for (int index = 0; index < marker.symbolLayerCount(); ++index) {
    auto *part = dynamic_cast<QgsMarkerSymbolLayer *>(marker.symbolLayer(index));
    if (!part || part->sizeUnit() != compat::kPixels || part->scaleMethod() == Qgis::ScaleMethod::ScaleArea)
      continue;
    const QgsProperty own = part->dataDefinedProperties().property(int(compat::kSymbolSize));
    const QString size =
        own.isActive() ? "coalesce(" + own.asExpression() + "\n, @value)" : QString("@value");
    part->setDataDefinedProperty(compat::kSymbolSize,
                                 QgsProperty::fromExpression(size + " * " + expression::zoom()));
  }
}

} // namespace

std::unique_ptr<SymbolRule> symbolGroupOf(const CarriedSymbols &symbols, const SymbolRows &rows) {
  QString filter = expression::showsLabel() + " AND " + isOfRules(rows.rules);
  if (rows.hasStoredTracks)
    filter += QStringLiteral(R"( AND (@%1 IS NULL OR coalesce("track_id", '') = ''))")
                  .arg(variable::kMovedElsewhere);
  auto group = std::make_unique<SymbolRule>(nullptr, 0, 0, filter, symbols.source().name);
  for (const auto &symbol : symbols.symbols()) {
    if (!symbol->isUsed)
      continue;
    std::unique_ptr<QgsMarkerSymbol> marker = CarriedSymbols::markerOf(*symbol, rows.input);
    followZoomOfCanvas(*marker);
    if (symbols.layerOpacity() < 1)
      addLayerOpacity(*marker, symbols.layerOpacity());
    group->appendChild(std::make_unique<SymbolRule>(placed(std::move(marker), rows).release(), 0, 0,
                                                    CarriedSymbols::filterOf(*symbol, rows.input),
                                                    symbol->title)
                           .release());
  }
  return group;
}

std::unique_ptr<SymbolRule> movingPointsRule(const QString &title, const StoredTracks &stored,
                                             const SymbolRows &rows, bool areCarried) {
  const QString filter = QStringLiteral("@%1 IS NULL AND %2 AND\n%3")
                             .arg(variable::kMovedElsewhere, isOfRules(rows.rules), expression::isShown());
  auto parent = std::make_unique<SymbolRule>(nullptr, 0, 0, filter, title);
  for (FirstMarker &first : firstMarkersOf(stored)) {
    QgsSymbolLayerList generators;
    if (stored.tail > 0)
      generators << tailGenerator(rows.position, stored.tail, first.color);
    if (!areCarried) {
      followZoomOfCanvas(*first.marker);
      first.marker->setOpacity(first.marker->opacity() * stored.look.opacity);
      generators << markerGenerator(rows.position, std::move(first.marker));
    }
    const QString firstId = first.tracks.front() + (first.tracks.size() > 1 ? ", …" : "");
    for (QString &id : first.tracks)
      id = QgsExpression::quotedString(id);
    parent->appendChild(
        std::make_unique<SymbolRule>(symbolOfGenerators<QgsLineSymbol>(generators).release(), 0, 0,
                                     "\"track_id\" IN (" + first.tracks.join(", ") + ')', firstId)
            .release());
  }
  return parent;
}

std::unique_ptr<SymbolRule> movingDotsRule(const QString &position, const QList<int> &rulesWithSymbols) {
  std::unique_ptr<QgsMarkerSymbol> dot(QgsMarkerSymbol::createSimple({{"color", "#d1495b"},
                                                                      {"outline_color", "white"},
                                                                      {"outline_width", "1"},
                                                                      {"outline_width_unit", "Pixel"},
                                                                      {"size_unit", "Pixel"}}));
  dot->setDataDefinedSize(QgsProperty::fromExpression("7 * " + expression::zoom()));
  QString filter = "\"track_id\" <> '' AND\n" + expression::isShown();
  if (!rulesWithSymbols.isEmpty())
    filter += " AND NOT " + isOfRules(rulesWithSymbols);
  return std::make_unique<SymbolRule>(generatedAt<QgsLineSymbol>(position, std::move(dot)).release(), 0, 0,
                                      filter);
}

std::unique_ptr<SymbolRule> ruleForLabelsAlone(bool rowsArePoints) {
  QgsSymbolLayer *nothing =
      QgsGeometryGeneratorSymbolLayer::create({{"geometryModifier", "NULL"}, {"SymbolType", "Line"}});
  nothing->setEnabled(false);
  std::unique_ptr<QgsSymbol> symbol = rowsArePoints ? symbolOfGenerators<QgsMarkerSymbol>({nothing})
                                                    : symbolOfGenerators<QgsLineSymbol>({nothing});
  return std::make_unique<SymbolRule>(symbol.release(), 0, 0, expression::showsLabel(), Text::tr("Labels"));
}

QList<SymbolRule *> symbolGroupsOf(QgsFeatureRenderer *renderer) {
  QList<SymbolRule *> groups;
  if (auto *rules = dynamic_cast<QgsRuleBasedRenderer *>(renderer)) {
    std::ranges::copy_if(rules->rootRule()->children(), std::back_inserter(groups), [](SymbolRule *rule) {
      return rule->filterExpression().contains(variable::kDrawnElsewhere);
    });
  }
  return groups;
}

QgsMarkerSymbol *markerIn(QgsSymbol &symbol) {
  QgsSymbolLayer *only = symbol.symbolLayerCount() == 1 ? symbol.symbolLayer(0) : nullptr;
  const bool isGenerated = only && only->layerType() == "GeometryGenerator";
  return dynamic_cast<QgsMarkerSymbol *>(isGenerated ? only->subSymbol() : &symbol);
}

double takeLayerOpacity(QgsMarkerSymbol &marker) {
  static const QRegularExpression kFactor(QRegularExpression::escape(kLayerOpacityMark) + R"(([\d.]+)$)");
  QgsPropertyCollection &properties = marker.dataDefinedProperties();
  const QString expression = properties.property(compat::kSymbolOpacity).expressionString();
  const QRegularExpressionMatch factor = kFactor.match(expression);
  if (!factor.hasMatch() || !properties.isActive(compat::kSymbolOpacity))
    return 1;
  properties.setProperty(compat::kSymbolOpacity,
                         QgsProperty::fromExpression(expression.left(factor.capturedStart()) + '1'));
  return factor.captured(1).toDouble();
}

} // namespace tl
