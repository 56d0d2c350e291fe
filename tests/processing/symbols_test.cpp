#include "tests/support/planned_film.h"
#include "tests/support/point_styles.h"

#include <qgsheatmaprenderer.h>
#include <qgspointclusterrenderer.h>
#include <qgspointdisplacementrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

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

/// Returns the first difference between the frames of a film and QGIS's pictures of the named points.
QString faultOfFrames(ShortFilm &film, const QgsVectorLayer &source, const QVariantMap &options = {}) {
  const MapCamera camera = cameraOf(film.cameraLayer);
  const QList<QImage> frames = film.frames(options);
  if (frames.isEmpty() || !film.warnings.isEmpty())
    return "The export says: " + film.warnings;
  for (int index = 0; index < frames.size(); ++index) {
    const QImage expected = namedPointsOf(source, *film.activities, camera, index * kFrame);
    if (symbolInkIn(expected) < 300)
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
    QCOMPARE(symbolInkIn(ground), 0);
    QPainter(&ground).drawImage(0, 0, film.frames(with(oneFrame, {{"CONTENT", 1}})).at(0));
    const QImage expected = namedPointsOf(*source, *film.activities, cameraOf(film.cameraLayer), 1000);
    QCOMPARE(differenceInside(expected, ground), QString());
    const QImage fine = film.frames(with(oneFrame, {{"RESOLUTION", 2}})).at(0);
    QCOMPARE(fine.size(), kView * 2);
    QCOMPARE(differenceInside(expected, fine.scaled(kView, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)),
             QString());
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
    QVERIFY(symbolInkIn(frame) > 1000);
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
    QVERIFY(symbolInkIn(others) > 1000);
    QCOMPARE(labelInkUnder(others, symbols), 0);
  }

  void areasAreUntouched() {
    QgsVectorLayer *source = fields();
    ShortFilm film(source, with(kWithSymbols, {{"LABEL", "'Field'"}}));
    QCOMPARE(film.warnings, QString());
    QCOMPARE(film.activities->fields().lookupField("v_symbol"), -1);
    QVERIFY(symbolInkIn(film.frames({{"TO", 0.1}}).at(0)) > 10'000);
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
    QCOMPARE(symbolInkIn(drawnByQgis(camera, 0, {built.layer("PRESENCES")}).image), 0);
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
