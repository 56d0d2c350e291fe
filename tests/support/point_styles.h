#pragma once

#include "processing/labels/style/properties.h"
#include "tests/support/film.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsembeddedsymbolrenderer.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsmemoryproviderutils.h>
#include <qgspropertytransformer.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayertemporalproperties.h>

/// These are layers of points, and the ways in which QGIS can draw them, for the tests of symbols.
namespace tl::test {

using LabelProperty = QgsPalLayerSettings::Property;
using SymbolRule = QgsRuleBasedRenderer::Rule;

/// A frame of `ShortFilm` lasts this many milliseconds.
constexpr Time kFrame = 500;
/// The film's scale runs from 3,000 to 5,700 and back to 3,800, and so passes this one twice.
constexpr int kMiddleScale = 4400;
constexpr auto kFillOfMarker = QgsSymbolLayer::Property(3);
inline const QStringList kKinds{"inn", "baker's", "\"mill\""};

inline QgsMarkerSymbol *marker(const QString &shape, const QString &color, double size = 14,
                               const QString &unit = "Pixel") {
  return simpleSymbol<QgsMarkerSymbol>(
      {{"name", shape}, {"color", color}, {"size", size}, {"size_unit", unit}, {"outline_style", "no"}});
}

inline QgsMarkerSymbol *defined(QgsMarkerSymbol *symbol, QgsSymbolLayer::Property property,
                                const QString &expression) {
  symbol->symbolLayer(0)->setDataDefinedProperty(property, QgsProperty::fromExpression(expression));
  return symbol;
}

inline void drawWith(QgsVectorLayer *layer, QgsSymbol *symbol) {
  layer->setRenderer(new QgsSingleSymbolRenderer(symbol));
}

inline void drawByKind(QgsVectorLayer *layer) {
  layer->setRenderer(
      new QgsCategorizedSymbolRenderer("the kind", {{kKinds[0], marker("circle", "red"), "Inns"},
                                                    {kKinds[1], marker("square", "green"), "Bakers"},
                                                    {kKinds[2], marker("star", "black", 20), "Mills"}}));
}

/// The text has no ink, so that a frame shows the symbols alone.
inline QgsPalLayerSettings unseenLabels(double pixels = 12, double distance = 0) {
  QgsPalLayerSettings settings = labelSettings("name", pixels);
  QgsTextFormat format = settings.format();
  format.setOpacity(0);
  format.buffer().setEnabled(false);
  settings.setFormat(format);
  settings.placement = compat::LabelPlacement::AroundPoint;
  undefine(settings, {LabelProperty::OffsetQuad});
  settings.dist = distance;
  settings.distUnits = compat::kPixels;
  return settings;
}

/// These are red dots of 14 pixels, too many to name them all.
inline QgsVectorLayer *town(int count = 130) {
  Random random(3);
  std::vector<Row> rows;
  rows.reserve(count);
  for (int i = 0; i < count; ++i)
    rows.push_back({QString("Point(%1 %2)").arg(random.between(-300, 300)).arg(random.between(-250, 250)),
                    {QString("Place %1").arg(i), kKinds[i % 3], i % 10}});
  QgsVectorLayer *layer = addLayer(
      "town", "Point?crs=EPSG:3857&field=name:string&field=the kind:string&field=rank:integer", rows);
  setLabeling(layer, unseenLabels());
  drawWith(layer, marker("circle", "red"));
  return layer;
}

/// The symbols of a KML file are embedded in its features.
inline QgsVectorLayer *placemarks() {
  QString kml = R"(<kml xmlns="http://www.opengis.net/kml/2.2"><Document>)";
  Random random(4);
  for (int i = 0; i < 150; ++i)
    kml += QString("<Placemark><name>Place %1</name><Style><IconStyle><color>%2</color><scale>5</scale>"
                   "</IconStyle></Style><Point><coordinates>%3,%4</coordinates></Point></Placemark>")
               .arg(i)
               .arg(i % 2 == 0 ? "ff0000ff" : "ff008000")
               .arg(random.between(-0.003, 0.003), 0, 'f')
               .arg(random.between(-0.002, 0.002), 0, 'f');
  auto *layer = new QgsVectorLayer(writeFile("marks.kml", (kml + "</Document></kml>").toUtf8()), "marks");
  project().addMapLayer(layer);
  layer->setRenderer(new QgsEmbeddedSymbolRenderer(marker("square", "blue")));
  setLabeling(layer, unseenLabels());
  return layer;
}

inline void setEveryThirdLabelByHand(QgsVectorLayer *layer) {
  QgsPalLayerSettings settings = unseenLabels();
  settings.dataDefinedProperties().setProperty(int(LabelProperty::PositionX),
                                               QgsProperty::fromExpression("if($id % 3 = 0, $x + 12, NULL)"));
  settings.dataDefinedProperties().setProperty(int(LabelProperty::PositionY),
                                               QgsProperty::fromExpression("if($id % 3 = 0, $y + 14, NULL)"));
  setLabeling(layer, settings);
}

inline void labelByScale(QgsVectorLayer *layer) {
  auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
  root->appendChild(
      new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(unseenLabels(16)), 0, kMiddleScale));
  root->appendChild(
      new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(unseenLabels(10)), kMiddleScale, 0));
  layer->setLabeling(new QgsRuleBasedLabeling(root));
}

inline void drawByRules(QgsVectorLayer *layer) {
  auto *root = new SymbolRule(nullptr);
  root->appendChild(new SymbolRule(marker("square", "green", 20), 0, kMiddleScale, "rank < 4"));
  root->appendChild(new SymbolRule(marker("circle", "blue", 10), kMiddleScale, 0, "rank < 4"));
  root->appendChild(new SymbolRule(marker("diamond", "orange", 10), 0, 0, "rank IN (3, 4)"));
  root->appendChild(new SymbolRule(marker("triangle", "black", 24), 0, 0, "ELSE"));
  layer->setRenderer(new QgsRuleBasedRenderer(root));
}

inline void drawWithValues(QgsVectorLayer *layer) {
  QgsMarkerSymbol *symbol = defined(marker("arrow", "red", 4, "MM"), compat::kSymbolAngle, "rank * 36");
  defined(symbol, kFillOfMarker, R"(if("the kind" = 'baker''s', 'blue', color_rgb(25 * rank, 0, 0)))");
  QgsProperty size = QgsProperty::fromField("rank");
  size.setTransformer(new QgsSizeScaleTransformer(QgsSizeScaleTransformer::Area, 0, 9, 4, 9));
  symbol->setDataDefinedSize(size);
  drawWith(layer, symbol);
}

using Styling = std::function<void(QgsVectorLayer *)>;

inline const std::map<QString, Styling> &stylings() {
  static const std::map<QString, Styling> kAll{
      {"single", [](QgsVectorLayer *) {}},
      {"QGIS's usual dot",
       [](QgsVectorLayer *layer) {
         drawWith(layer, simpleSymbol<QgsMarkerSymbol>({{"size", 3}}));
       }},
      {"categorized", drawByKind},
      {"graduated",
       [](QgsVectorLayer *layer) {
         layer->setRenderer(
             new QgsGraduatedSymbolRenderer("rank * 2", {{0, 8, marker("circle", "blue", 9), "Low"},
                                                         {8, 16, marker("circle", "red", 22), "High"}}));
       }},
      {"rules with scales and ELSE", drawByRules},
      {"values of the feature", drawWithValues},
      {"values of the frame",
       [](QgsVectorLayer *layer) {
         drawWith(layer,
                  defined(defined(marker("square", "red"), compat::kSymbolSize, "rank + 50000 / @map_scale"),
                          kFillOfMarker, "if(@map_rotation > 10 * rank, 'blue', 'red')"));
       }},
      {"map units", [](QgsVectorLayer *layer) { drawWith(layer, marker("square", "red", 22, "MapUnit")); }},
      {"reference scale",
       [](QgsVectorLayer *layer) {
         drawWith(layer, marker("square", "red", 5, "MM"));
         layer->renderer()->setReferenceScale(kMiddleScale);
       }},
      {"SVG",
       [](QgsVectorLayer *layer) {
         const QString path = writeFile("flag.svg", R"svg(<svg viewBox="0 0 10 10" width="10" height="10">
           <path d="M0 0H10V5H3V10H0z" fill="param(fill) black"/></svg>)svg");
         drawWith(layer, defined(new QgsMarkerSymbol({new QgsSvgMarkerSymbolLayer(path, 6)}), kFillOfMarker,
                                 "if(rank > 4, 'red', 'green')"));
       }},
      {"font",
       [](QgsVectorLayer *layer) {
         drawWith(layer,
                  new QgsMarkerSymbol({new QgsFontMarkerSymbolLayer("DejaVu Sans", "\"W", 6, Qt::red)}));
       }},
      {"raster",
       [](QgsVectorLayer *layer) {
         QImage image(40, 40, QImage::Format_RGB32);
         image.fill(Qt::red);
         QPainter(&image).fillRect(0, 0, 20, 40, Qt::blue);
         image.save(scratchPath("icon.png"));
         drawWith(layer, new QgsMarkerSymbol({new QgsRasterMarkerSymbolLayer(scratchPath("icon.png"), 5)}));
       }},
      {"layer opacity", [](QgsVectorLayer *layer) { layer->setOpacity(0.4); }},
      {"labels by scale",
       [](QgsVectorLayer *layer) {
         drawByRules(layer);
         labelByScale(layer);
       }},
      {"labels set by hand", setEveryThirdLabelByHand}};
  return kAll;
}

/// Compares all but the rim of two pictures. QGIS draws no symbol whose point is out of view, where ours
/// slide in.
inline QString differenceInside(const QImage &expected, const QImage &actual) {
  constexpr int kRim = 30;
  const QRect inside = expected.rect().adjusted(kRim, kRim, -kRim, -kRim);
  QImage framed = expected;
  QPainter(&framed).drawImage(inside, actual, inside);
  return differenceOf(expected, framed);
}

inline int symbolInkIn(const QImage &image) {
  return countOf(image, [](const QColor &color, int, int) { return color != Qt::white; });
}

/// Returns a layer with one fix a second for each of three boats, which change their kind on the way.
inline QgsVectorLayer *boats() {
  std::vector<Row> rows;
  for (int boat = 0; boat < 3; ++boat) {
    for (int second = 0; second <= 4; ++second)
      rows.push_back({QString("Point(%1 %2)").arg(30 * second - 100).arg(150 * boat - 150),
                      {QString("Boat %1").arg(boat), kKinds[(boat + second / 2) % 3], 2 * second,
                       QDateTime::fromSecsSinceEpoch(1'000'000'000 + 600 * second, Qt::UTC)}});
  }
  QgsVectorLayer *layer = addLayer(
      "boats",
      "Point?crs=EPSG:3857&field=name:string&field=the kind:string&field=rank:integer&field=at:datetime",
      rows);
  setLabeling(layer, unseenLabels());
  drawWith(layer, marker("circle", "red"));
  auto *times = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  times->setStartField("at");
  times->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
  times->setIsActive(true);
  return layer;
}

/// Returns a layer with each boat where it is at a time, and with the values of its last fix.
inline std::unique_ptr<QgsVectorLayer> boatsAt(Time time, const QgsVectorLayer &fixes) {
  std::unique_ptr<QgsVectorLayer> now(
      QgsMemoryProviderUtils::createMemoryLayer({}, fixes.fields(), fixes.wkbType(), fixes.crs()));
  for (QgsFeature &fix : featuresOf(&fixes)) {
    if (fix.attribute("rank").toInt() / 2 != time / 1000)
      continue;
    fix.setGeometry(QgsGeometry::fromPointXY({30 * toSeconds(time) - 100, fix.geometry().asPoint().y()}));
    now->dataProvider()->addFeature(fix);
  }
  now->setRenderer(fixes.renderer()->clone());
  now->setOpacity(fixes.opacity());
  return now;
}

} // namespace tl::test
