#include "processing/labels/style/properties.h"
#include "tests/support/film.h"
#include "tests/support/planned_film.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsembeddedsymbolrenderer.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgsheatmaprenderer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsmemoryproviderutils.h>
#include <qgspointclusterrenderer.h>
#include <qgspointdisplacementrenderer.h>
#include <qgspropertytransformer.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

using LabelProperty = QgsPalLayerSettings::Property;
using SymbolRule = QgsRuleBasedRenderer::Rule;

/// A frame of `ShortFilm` lasts this many milliseconds.
constexpr Time kFrame = 500;
/// The film's scale runs from 3,000 to 5,700 and back to 3,800, and so passes this one twice.
constexpr int kMiddleScale = 4400;
constexpr auto kFillColor = QgsSymbolLayer::Property(3);
const QStringList kKinds{"inn", "baker's", "\"mill\""};

QgsMarkerSymbol *marker(const QString &shape, const QString &color, double size = 14,
                        const QString &unit = "Pixel") {
  return simpleSymbol<QgsMarkerSymbol>(
      {{"name", shape}, {"color", color}, {"size", size}, {"size_unit", unit}, {"outline_style", "no"}});
}

QgsMarkerSymbol *defined(QgsMarkerSymbol *symbol, QgsSymbolLayer::Property property,
                         const QString &expression) {
  symbol->symbolLayer(0)->setDataDefinedProperty(property, QgsProperty::fromExpression(expression));
  return symbol;
}

void drawWith(QgsVectorLayer *layer, QgsSymbol *symbol) {
  layer->setRenderer(new QgsSingleSymbolRenderer(symbol));
}

void drawByKind(QgsVectorLayer *layer) {
  layer->setRenderer(
      new QgsCategorizedSymbolRenderer("the kind", {{kKinds[0], marker("circle", "red"), "Inns"},
                                                    {kKinds[1], marker("square", "green"), "Bakers"},
                                                    {kKinds[2], marker("star", "black", 20), "Mills"}}));
}

/// The text has no ink, so that a frame shows the symbols alone.
QgsPalLayerSettings unseenLabels(double pixels = 12, double distance = 0) {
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
QgsVectorLayer *town(int count = 130) {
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
QgsVectorLayer *placemarks() {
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

void setEveryThirdLabelByHand(QgsVectorLayer *layer) {
  QgsPalLayerSettings settings = unseenLabels();
  settings.dataDefinedProperties().setProperty(int(LabelProperty::PositionX),
                                               QgsProperty::fromExpression("if($id % 3 = 0, $x + 12, NULL)"));
  settings.dataDefinedProperties().setProperty(int(LabelProperty::PositionY),
                                               QgsProperty::fromExpression("if($id % 3 = 0, $y + 14, NULL)"));
  setLabeling(layer, settings);
}

void labelByScale(QgsVectorLayer *layer) {
  auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
  root->appendChild(
      new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(unseenLabels(16)), 0, kMiddleScale));
  root->appendChild(
      new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(unseenLabels(10)), kMiddleScale, 0));
  layer->setLabeling(new QgsRuleBasedLabeling(root));
}

void drawByRules(QgsVectorLayer *layer) {
  auto *root = new SymbolRule(nullptr);
  root->appendChild(new SymbolRule(marker("square", "green", 20), 0, kMiddleScale, "rank < 4"));
  root->appendChild(new SymbolRule(marker("circle", "blue", 10), kMiddleScale, 0, "rank < 4"));
  root->appendChild(new SymbolRule(marker("diamond", "orange", 10), 0, 0, "rank IN (3, 4)"));
  root->appendChild(new SymbolRule(marker("triangle", "black", 24), 0, 0, "ELSE"));
  layer->setRenderer(new QgsRuleBasedRenderer(root));
}

void drawWithValues(QgsVectorLayer *layer) {
  QgsMarkerSymbol *symbol = defined(marker("arrow", "red", 4, "MM"), compat::kSymbolAngle, "rank * 36");
  defined(symbol, kFillColor, R"(if("the kind" = 'baker''s', 'blue', color_rgb(25 * rank, 0, 0)))");
  QgsProperty size = QgsProperty::fromField("rank");
  size.setTransformer(new QgsSizeScaleTransformer(QgsSizeScaleTransformer::Area, 0, 9, 4, 9));
  symbol->setDataDefinedSize(size);
  drawWith(layer, symbol);
}

using Styling = std::function<void(QgsVectorLayer *)>;

const std::map<QString, Styling> &stylings() {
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
                          kFillColor, "if(@map_rotation > 10 * rank, 'blue', 'red')"));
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
         drawWith(layer, defined(new QgsMarkerSymbol({new QgsSvgMarkerSymbolLayer(path, 6)}), kFillColor,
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

QgsFeatureList shownRowsOf(const QgsVectorLayer &activities, Time time) {
  QgsFeatureList shown;
  std::ranges::copy_if(featuresOf(&activities), std::back_inserter(shown),
                       [&](const QgsFeature &row) { return spanIn(row).contains(time); });
  return shown;
}

/// Returns QGIS's picture of a layer that has only the features whose labels are shown.
QImage namedPointsOf(const QgsVectorLayer &source, const QgsVectorLayer &activities, const MapCamera &camera,
                     Time time) {
  QSet<QString> names;
  for (const QgsFeature &row : shownRowsOf(activities, time))
    names << row.attribute("text").toString();
  const std::unique_ptr<QgsVectorLayer> named(
      QgsMemoryProviderUtils::createMemoryLayer({}, source.fields(), source.wkbType(), source.crs()));
  QgsFeatureIterator features = source.getFeatures(QgsFeatureRequest().setFlags(compat::kEmbeddedSymbols));
  for (QgsFeature feature; features.nextFeature(feature);) {
    if (names.contains(feature.attribute("name").toString()))
      named->dataProvider()->addFeature(feature);
  }
  named->setRenderer(source.renderer()->clone());
  named->setOpacity(source.opacity());
  return drawnByQgis(camera, time, {named.get()}).image;
}

/// Compares all but the rim of two pictures. QGIS draws no symbol whose point is out of view, where ours
/// slide in.
QString differenceInside(const QImage &expected, const QImage &actual) {
  constexpr int kRim = 30;
  const QRect inside = expected.rect().adjusted(kRim, kRim, -kRim, -kRim);
  QImage framed = expected;
  QPainter(&framed).drawImage(inside, actual, inside);
  return differenceOf(expected, framed);
}

int inkIn(const QImage &image) {
  return countOf(image, [](const QColor &color, int, int) { return color != Qt::white; });
}

/// Returns the first difference between the frames of a film and QGIS's pictures of the named points.
QString faultOfFrames(ShortFilm &film, const QgsVectorLayer &source, const QVariantMap &options = {}) {
  const MapCamera camera = cameraOf(film.cameraLayer);
  const QList<QImage> frames = film.frames(options);
  if (frames.isEmpty() || !film.warnings.isEmpty())
    return "The export says: " + film.warnings;
  for (int index = 0; index < frames.size(); ++index) {
    const QImage expected = namedPointsOf(source, *film.activities, camera, index * kFrame);
    if (inkIn(expected) < 300)
      return QString("Frame %1 has too few symbols to judge.").arg(index);
    if (const QString difference = differenceInside(expected, frames[index]); !difference.isEmpty())
      return QString("In frame %1, %2").arg(index).arg(difference);
  }
  return {};
}

double distanceBetween(const Box &box, Point point) {
  return std::hypot(std::max({box.left - point.x, point.x - box.right(), 0.0}),
                    std::max({box.bottom - point.y, point.y - box.top(), 0.0}));
}

/// This counts, over a film, the labels that lie on a shown dot of `town`, and those that are nearer to
/// another's than to their own.
struct Doubts {
  Doubts(const ShortFilm &film, const QgsVectorLayer &source) {
    constexpr double kRadius = 7;
    const MapCamera camera = cameraOf(film.cameraLayer);
    for (Time time = 0; time < 4000; time += 130) {
      const View view = camera.camera.at(double(time));
      std::vector<std::pair<Box, Point>> shown;
      for (const QgsFeature &row : shownRowsOf(*film.activities, time)) {
        const QgsGeometry point = source.getFeature(row.attribute("src_fid").toLongLong()).geometry();
        const Box box = boxIn(row).moved(view.toScreen(anchorAt(row.geometry(), time)));
        if (camera.camera.frame().contains(box))
          shown.emplace_back(box, view.toScreen(anchorAt(point, time)));
      }
      for (const auto &[box, own] : shown) {
        ++labels;
        for (const auto &other : shown) {
          const double distance = distanceBetween(box, other.second);
          // The box has a padding of 2 pixels round the text.
          covering += distance < kRadius - 2 ? 1 : 0;
          nearerToAnother += distance < distanceBetween(box, own) ? 1 : 0;
        }
      }
    }
  }

  int labels = 0;
  int covering = 0;
  int nearerToAnother = 0;
};

const QVariantMap kWithSymbols{{"SYMBOLS", 1}, {"PLACES", 1}};
/// The usual solver of `ShortFilm` is quicker, but puts every label at its first place.
const QVariantMap kAtAnyPlace = with(kWithSymbols, {{"SOLVER", 2}, {"TIME_LIMIT", 0}});

/// Returns a layer with one fix a second for each of three boats, which change their kind on the way.
QgsVectorLayer *boats() {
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
  auto *times = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  times->setStartField("at");
  times->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
  times->setIsActive(true);
  return layer;
}

/// Returns a layer with each boat where it is at a time, and with the values of its last fix.
std::unique_ptr<QgsVectorLayer> boatsAt(Time time, const QgsVectorLayer &fixes) {
  std::unique_ptr<QgsVectorLayer> now(
      QgsMemoryProviderUtils::createMemoryLayer({}, fixes.fields(), fixes.wkbType(), fixes.crs()));
  for (QgsFeature &fix : featuresOf(&fixes)) {
    if (fix.attribute("rank").toInt() / 2 != time / 1000)
      continue;
    fix.setGeometry(QgsGeometry::fromPointXY({30 * toSeconds(time) - 100, fix.geometry().asPoint().y()}));
    now->dataProvider()->addFeature(fix);
  }
  now->setRenderer(fixes.renderer()->clone());
  return now;
}

} // namespace

/// With SYMBOLS=1, a point's symbol comes and goes with its label.
class SymbolsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aFrameHasJustTheSymbolsOfItsLabels_data() {
    QTest::addColumn<QString>("styling");
    QTest::addColumn<int>("places");
    for (const auto &[name, styling] : stylings())
      QTest::newRow(qPrintable(name)) << name << 1;
    for (const char *name : {"categorized", "labels by scale"})
      QTest::addRow("%s, one place", name) << name << 0;
  }
  void aFrameHasJustTheSymbolsOfItsLabels() {
    QFETCH(QString, styling);
    QFETCH(int, places);
    QgsVectorLayer *source = town();
    stylings().at(styling)(source);
    const QString rendererBefore = source->renderer()->dump();
    ShortFilm film(source, with(kWithSymbols, {{"PLACES", places}}));
    QCOMPARE(film.warnings, QString());
    QVERIFY(shownRowsOf(*film.activities, 2000).size() < source->featureCount() * 3 / 4);
    QCOMPARE(faultOfFrames(film, *source), QString());
    QCOMPARE(source->renderer()->dump(), rendererBefore);

    // On a paused canvas, and without the plugin, QGIS draws the symbols from the stored style.
    const MapCamera camera = cameraOf(film.cameraLayer);
    for (const Time time : {400, 2100})
      QCOMPARE(differenceInside(namedPointsOf(*source, *film.activities, camera, time),
                                drawnByQgis(camera, time, {film.activities}).image),
               QString());
  }

  void embeddedSymbolsComeWithTheirLabels() {
    QgsVectorLayer *source = placemarks();
    ShortFilm film(source, kWithSymbols);
    QCOMPARE(faultOfFrames(film, *source), QString());
    QCOMPARE(film.activities->uniqueValues(film.activities->fields().lookupField("v_symbol")).size(), 2);
  }

  void theOpacityOfALayerIsThatOfItsWholeSymbols() {
    QgsVectorLayer *source = town();
    QgsMarkerSymbol *symbol = marker("square", "black", 26);
    symbol->appendSymbolLayer(std::unique_ptr<QgsSymbol>(marker("square", "white", 16))->takeSymbolLayer(0));
    drawWith(source, symbol);
    source->setOpacity(0.5);
    ShortFilm film(source, kWithSymbols);
    QCOMPARE(faultOfFrames(film, *source), QString());
  }

  void noLabelCoversASymbolOrLiesNearerToAnother_data() {
    QTest::addColumn<int>("places");
    QTest::addColumn<double>("distance");
    QTest::addColumn<bool>("isSetByHand");
    QTest::newRow("at the point") << 1 << 0.0 << false;
    QTest::newRow("far from the point") << 1 << 22.0 << false;
    QTest::newRow("one place") << 0 << 22.0 << false;
    QTest::newRow("set by hand") << 1 << 0.0 << true;
  }
  void noLabelCoversASymbolOrLiesNearerToAnother() {
    QFETCH(int, places);
    QFETCH(double, distance);
    QFETCH(bool, isSetByHand);
    QgsVectorLayer *source = town(120);
    setLabeling(source, unseenLabels(12, distance));
    if (isSetByHand)
      setEveryThirdLabelByHand(source);
    const Doubts before(ShortFilm(source, with(kWithSymbols, {{"PLACES", places}, {"SYMBOLS", 0}})), *source);
    QVERIFY(before.covering > 0);
    const ShortFilm film(source, with(kAtAnyPlace, {{"PLACES", places}}));
    const Doubts doubts(film, *source);
    QVERIFY(doubts.labels > 300);
    QCOMPARE(doubts.nearerToAnother, 0);
    // A label that is set by hand stays where it was put, even if that is on its own symbol.
    if (!isSetByHand)
      QCOMPARE(doubts.covering, 0);
  }

  void theStoredBoxIsThatOfTheText() {
    QgsVectorLayer *source = town(1);
    setLabeling(source, unseenLabels(12, 20));
    const ShortFilm plain(source);
    const ShortFilm film(source, {{"SYMBOLS", 1}});
    const Box expected = boxIn(featuresOf(plain.activities).at(0));
    const Box box = boxIn(featuresOf(film.activities).at(0));
    QCOMPARE(QRectF(box.left, box.bottom, box.width, box.height),
             QRectF(expected.left, expected.bottom, expected.width, expected.height));
    const QgsFeature row = featuresOf(film.activities).at(0);
    QCOMPARE(row.attribute("symbol_box").toString().trimmed(), "[-7,-7,14,14]");
    QCOMPARE(plain.activities->fields().lookupField("symbol_box"), -1);
    QCOMPARE(plain.activities->fields().lookupField("v_symbol"), -1);
    QCOMPARE(plain.activities->renderer()->type(), "nullSymbol");
  }

  void twoLabelsOfAPointShareOneSymbol_data() {
    QTest::addColumn<int>("places");
    QTest::addColumn<bool>("isSecondOnSymbol");
    QTest::newRow("one place") << 0 << false;
    QTest::newRow("all places") << 1 << false;
    QTest::newRow("a number in the disc") << 1 << true;
  }
  void twoLabelsOfAPointShareOneSymbol() {
    QFETCH(int, places);
    QFETCH(bool, isSecondOnSymbol);
    QgsVectorLayer *source =
        addLayer("inn", "Point?crs=EPSG:3857&field=name:string", {{"Point(0 0)", {"The Wren"}}});
    drawWith(source, marker("circle", "255,0,0,128", 24));
    QgsPalLayerSettings number = unseenLabels(10);
    number.fieldName = "7";
    number.isExpression = true;
    if (isSecondOnSymbol)
      number.placement = compat::LabelPlacement::OverPoint;
    auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
    root->appendChild(new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(unseenLabels())));
    root->appendChild(new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(number)));
    source->setLabeling(new QgsRuleBasedLabeling(root));
    ShortFilm film(source, with(kAtAnyPlace, {{"PLACES", places}}));
    QCOMPARE(shownRowsOf(*film.activities, 2000).size(), 2);
    QCOMPARE(faultOfFrames(film, *source), QString());
  }

  void aSymbolFadesWithItsLabel() {
    QgsVectorLayer *source = town();
    ShortFilm film(source, kWithSymbols);
    const MapCamera camera = cameraOf(film.cameraLayer);
    const QList<QImage> frames = film.frames({{"FADE", 1}, {"CONTENT", 1}});
    int fading = 0;
    for (int index = 0; index < frames.size(); ++index) {
      const Time time = index * kFrame;
      for (const QgsFeature &row : shownRowsOf(*film.activities, time)) {
        const Point at = camera.camera.at(double(time)).toScreen(anchorAt(row.geometry(), time));
        const QPoint pixel(kView.width() / 2 + int(at.x), kView.height() / 2 - int(at.y));
        const Span span = spanIn(row);
        const Time nearestEnd =
            std::min(span.start > 0 ? time - span.start : kNever, span.end < 4000 ? span.end - time : kNever);
        const double opacity = std::clamp(toSeconds(nearestEnd), 0.1, 1.0);
        if (!frames[index].rect().adjusted(9, 9, -9, -9).contains(pixel))
          continue;
        QVERIFY(std::abs(frames[index].pixelColor(pixel).alphaF() - opacity) < 0.02);
        fading += opacity < 0.9 ? 1 : 0;
      }
    }
    QVERIFY(fading > 10);
  }

  void theSymbolsBelongToTheLabelsPartOfAFilm() {
    QgsVectorLayer *source = town();
    drawByKind(source);
    ShortFilm film(source, kWithSymbols);
    const QVariantMap oneFrame{{"FROM", 1}, {"TO", 1.1}};
    QImage ground = film.frames(with(oneFrame, {{"CONTENT", 2}})).at(0);
    QCOMPARE(inkIn(ground), 0);
    QPainter(&ground).drawImage(0, 0, film.frames(with(oneFrame, {{"CONTENT", 1}})).at(0));
    const QImage expected = namedPointsOf(*source, *film.activities, cameraOf(film.cameraLayer), 1000);
    QCOMPARE(differenceInside(expected, ground), QString());
    const QImage fine = film.frames(with(oneFrame, {{"RESOLUTION", 2}})).at(0);
    QCOMPARE(fine.size(), kView * 2);
    QCOMPARE(differenceInside(expected, fine.scaled(kView, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)),
             QString());
  }

  void aMovingPointHasTheSymbolOfItsLastFix_data() {
    QTest::addColumn<QString>("styling");
    for (const char *name : {"categorized", "values of the feature"})
      QTest::newRow(name) << name;
  }
  void aMovingPointHasTheSymbolOfItsLastFix() {
    QFETCH(QString, styling);
    QgsVectorLayer *source = boats();
    stylings().at(styling)(source);
    ShortFilm film(source, with(kWithSymbols, {{"TRACK_ID", "name"}, {"PINNED", "true"}}));
    const MapCamera camera = cameraOf(film.cameraLayer);
    const QList<QImage> frames = film.frames();
    QCOMPARE(film.warnings, QString());
    QCOMPARE(frames.size(), 8);
    for (int index = 0; index < frames.size(); ++index) {
      const Time time = index * kFrame;
      const QImage expected = drawnByQgis(camera, time, {boatsAt(time, *source).get()}).image;
      QVERIFY(inkIn(expected) > 100);
      QCOMPARE(differenceOf(expected, frames[index]), QString());
      QCOMPARE(differenceOf(expected, drawnByQgis(camera, time, {film.activities}).image), QString());
    }
  }

  void aRendererOfManyPointsKeepsDrawing_data() {
    QTest::addColumn<QString>("type");
    for (const char *type : {"heatmapRenderer", "pointCluster", "pointDisplacement"})
      QTest::newRow(type) << type;
  }
  void aRendererOfManyPointsKeepsDrawing() {
    QFETCH(QString, type);
    QgsVectorLayer *source = town(40);
    if (type == "heatmapRenderer")
      source->setRenderer(new QgsHeatmapRenderer);
    else if (type == "pointCluster")
      source->setRenderer(QgsPointClusterRenderer::convertFromRenderer(source->renderer()));
    else
      source->setRenderer(QgsPointDisplacementRenderer::convertFromRenderer(source->renderer()));
    ShortFilm film(source, kWithSymbols);
    TL_VERIFY_CONTAINS(film.warnings, "The symbols of layer “town” cannot come and go with its labels");
    const QImage frame = film.frames({{"TO", 0.1}}).at(0);
    QVERIFY(inkIn(frame) > 1000);
    QCOMPARE(differenceOf(ShortFilm(source, {{"PLACES", 1}}).frames({{"TO", 0.1}}).at(0), frame), QString());
  }

  void theLabelsOfOtherLayersKeepOffTheSymbols() {
    QgsVectorLayer *source = town(40);
    drawWith(source, marker("square", "255,0,0,100", 50));
    ShortFilm film(source, kWithSymbols);
    const QImage symbols = film.frames({{"TO", 0.1}}).at(0);
    QgsVectorLayer *unplanned = crowd(2000);
    const MapCamera camera = cameraOf(film.cameraLayer);
    QVERIFY(labelInkUnder(drawnByQgis(camera, 0, {unplanned}).image, symbols) > 100);
    const QImage others = film.frames({{"TO", 0.1}, {"CONTENT", 2}}).at(0);
    QVERIFY(inkIn(others) > 1000);
    QCOMPARE(labelInkUnder(others, symbols), 0);
  }

  void areasAreUntouched() {
    QgsVectorLayer *source = fields();
    ShortFilm film(source, with(kWithSymbols, {{"LABEL", "'Field'"}}));
    QCOMPARE(film.warnings, QString());
    QCOMPARE(film.activities->fields().lookupField("v_symbol"), -1);
    QVERIFY(inkIn(film.frames({{"TO", 0.1}}).at(0)) > 10'000);
  }

  void aLayerThatGetsNoLabelShowsNoSymbol() {
    QgsVectorLayer *source = town();
    QgsVectorLayer *nameless = town(30);
    nameless->setName("nameless");
    drawWith(nameless, marker("square", "blue"));
    ShortFilm film(source, with(kWithSymbols, {{"LAYERS", QStringList{source->id(), nameless->id()}},
                                               {"WEIGHT", "@layer_name = 'town'"}}));
    QCOMPARE(faultOfFrames(film, *source), QString());
  }

  void presencesInTheProjectDrawNoSymbols() {
    Call built("buildinstance",
               with(kWithSymbols, {{"LAYERS", town()->id()}, {"CAMERA", ShortFilm::usualCamera()->id()}}));
    const MapCamera camera = cameraOf(ShortFilm::usualCamera());
    QCOMPARE(inkIn(drawnByQgis(camera, 0, {built.layer("PRESENCES")}).image), 0);
  }

  void everyFormatKeepsTheSymbols_data() {
    QTest::addColumn<QString>("format");
    for (const char *format :
         {"gpkg", "sqlite", "shp", "tab", "fgb", "geojson", "geojsonl", "gml", "kml", "csv", "xlsx", "ods"})
      QTest::newRow(format) << format;
  }
  void everyFormatKeepsTheSymbols() {
    QFETCH(QString, format);
    QgsVectorLayer *source = town(60);
    drawByRules(source);
    defined(dynamic_cast<QgsMarkerSymbol *>(dynamic_cast<QgsRuleBasedRenderer *>(source->renderer())
                                                ->rootRule()
                                                ->children()
                                                .last()
                                                ->symbol()),
            compat::kSymbolSize, "12 + 1.5 * rank");
    labelByScale(source);
    // This is the plan that the files must give too.
    ShortFilm film(source, kWithSymbols);
    const QString presences = scratchPath("presences-" + format + '.' + format);
    const QString activities = scratchPath("labels-" + format + '.' + format);
    Call built("buildinstance", with(kWithSymbols, {{"LAYERS", source->id()},
                                                    {"CAMERA", film.cameraLayer->id()},
                                                    {"PRESENCES", presences}}));
    const Call solved("solve", {{"PRESENCES", presences},
                                {"CONFLICTS", built.layer("CONFLICTS")->id()},
                                {"MIN_DURATION", 0.1},
                                {"SOLVER", 3},
                                {"ACTIVITIES", activities}});
    QCOMPARE(built.error() + solved.error(), QString());
    QCOMPARE(faultOfFrames(film, *source, {{"ACTIVITIES", activities}}), QString());
  }

  void anEditInAReopenedProjectChangesTheSymbolsToo() {
    const QString points = saveAs(town(), "town.gpkg", "GPKG");
    project().clear();
    auto *source = new QgsVectorLayer(points, "town");
    project().addMapLayer(source);
    drawByKind(source);
    setLabeling(source, unseenLabels());
    const PlannedFilm planned(
        "labelroute",
        with(kWithSymbols,
             {{"LAYERS", source->id()},
              {"ROUTE", addLayer("way", "LineString?crs=EPSG:3857", {{"LineString(-50 0, 50 0)"}})->id()},
              {"CRS", "EPSG:3857"},
              {"DURATION", 4},
              {"SCALE", 4000},
              {"VIEW_WIDTH", kView.width()},
              {"VIEW_HEIGHT", kView.height()},
              {"SOLVER", 3},
              {"ACTIVITIES", scratchPath("edited.gpkg")},
              {"CAMERA", scratchPath("edited-camera.gpkg")}}));
    const QStringList ids{source->id(), planned.labels->id(), planned.camera->id()};
    QVERIFY(project().write(scratchPath("film.qgz")));
    project().clear();
    QVERIFY(project().read(scratchPath("film.qgz")));
    source = project().mapLayer<QgsVectorLayer *>(ids[0]);
    auto *labels = project().mapLayer<QgsVectorLayer *>(ids[1]);
    auto *camera = project().mapLayer<QgsVectorLayer *>(ids[2]);
    PanelSession panel(labels, camera);
    QVERIFY(panel.session.film());
    const QStringList before = storedRowsOf(*labels);
    for (const QgsFeature &row : shownRowsOf(*labels, 2000).mid(0, 8))
      panel.hideAlways(row.attribute("text").toString());
    const QStringList after = storedRowsOf(*labels);
    QVERIFY2(std::ranges::any_of(after, [&](const QString &row) { return !before.contains(row); }),
             "No other label has taken the room of the hidden ones.");
    QCOMPARE(differenceInside(namedPointsOf(*source, *labels, cameraOf(camera), 2000),
                              exported(labels, camera, 2000, {source})),
             QString());
  }
};

TL_QGIS_TEST_MAIN(SymbolsTest)
#include "symbols_test.moc"
