#include "processing/labels/style/traveller_style.h"
#include "tests/support/planned_film.h"
#include "tests/support/point_styles.h"

#include <qgspointclusterrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

const QVariantMap kTracks{{"TRACK_ID", "name"}};

/// Returns the first difference between the frames of a film and QGIS's pictures of the boats of each moment.
QString faultOfBoats(ShortFilm &film, const QgsVectorLayer &fixes, const QVariantMap &options = {}) {
  const MapCamera camera = cameraOf(film.cameraLayer);
  const QList<QImage> frames = film.frames(options);
  if (frames.size() != 8 || !film.warnings.isEmpty())
    return "The export says: " + film.warnings;
  int ink = 0;
  for (int index = 0; index < frames.size(); ++index) {
    const QImage expected = drawnByQgis(camera, index * kFrame, {boatsAt(index * kFrame, fixes).get()}).image;
    ink += symbolInkIn(expected);
    if (const QString difference = differenceInside(expected, frames[index]); !difference.isEmpty())
      return QString("In frame %1, %2").arg(index).arg(difference);
  }
  return ink > 800 ? QString() : "The frames have too few symbols to judge.";
}

/// Returns a layer of red points. A fix is a place, an id and a second.
QgsVectorLayer *ridersAt(const std::vector<std::tuple<Point, QVariant, int>> &fixes,
                         const QString &crs = "EPSG:3857") {
  std::vector<Row> rows;
  rows.reserve(fixes.size());
  for (const auto &[at, id, second] : fixes)
    rows.push_back({.wkt = QString("Point(%1 %2)").arg(at.x).arg(at.y),
                    .values = {id, utcOf(1'700'000'000'000 + qint64(60'000) * second)}});
  QgsVectorLayer *layer =
      addLayer("riders", "Point?crs=" + crs + "&field=name:string&field=at:datetime", rows);
  setLabeling(layer, unseenLabels());
  drawWith(layer, marker("circle", "red", 10));
  return layer;
}

/// Two riders go east at 30 pixels a second. Ada is 40 pixels above the middle, and Bea as many below.
QgsVectorLayer *twoRiders() {
  std::vector<std::tuple<Point, QVariant, int>> fixes;
  for (int second = 0; second <= 10; ++second) {
    fixes.emplace_back(Point{30.0 * second - 150, 40}, "Ada", second);
    fixes.emplace_back(Point{30.0 * second - 150, -40}, "Bea", second);
  }
  return ridersAt(fixes);
}

/// This is a still view of ten seconds, in which a pixel is a metre.
QVariantMap raceOf(const QString &layer, const QVariantMap &more = {}) {
  return with({{"LAYERS", layer},
               {"TIME_FIELD", "at"},
               {"TRACK_ID", "name"},
               {"DURATION", 10},
               {"EXTENT", "-200,200,-100,100 [EPSG:3857]"},
               {"CRS", "EPSG:3857"},
               {"VIEW_WIDTH", 400},
               {"VIEW_HEIGHT", 200},
               {"SOLVER", 3}},
              more);
}

/// This is one exported frame without its labels, whose colours are looked up by places on the map.
struct Shot {
  Shot(QgsVectorLayer *labels, QgsVectorLayer *camera, Time time, const QVariantMap &more = {})
      : view(cameraOf(camera).settingsAt(time)) {
    QFile::remove(scratchPath("shot/frame_000000.png"));
    const Call call("exportanimation", with({{"ACTIVITIES", labels->id()},
                                             {"CAMERA", camera->id()},
                                             {"FROM", toSeconds(time)},
                                             {"TO", toSeconds(time + 1)},
                                             {"CONTENT", 2},
                                             {"FRAMES", scratchPath("shot")}},
                                            more));
    said = call.warnings() + call.error();
    image = QImage(scratchPath("shot/frame_000000.png"));
  }
  Shot(const PlannedFilm &film, Time time, const QVariantMap &more = {})
      : Shot(film.labels, film.camera, time, more) {}

  QColor at(double x, double y) const {
    const QgsPointXY pixel = view.mapToPixel().transform(x, y);
    return image.pixelColor(int(std::lround(pixel.x())), int(std::lround(pixel.y())));
  }
  QString nameAt(double x, double y) const { return at(x, y).name(); }

  QgsMapSettings view;
  QImage image;
  QString said;
};

} // namespace

/// Moving points look like their layer, and may have tails.
class MovingSymbolsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aPointHasItsLayersSymbolWithTheValuesOfItsFix_data() {
    QTest::addColumn<QString>("styling");
    for (const auto &[name, styling] : stylings()) {
      if (!name.startsWith("labels"))
        QTest::newRow(qPrintable(name)) << name;
    }
  }
  void aPointHasItsLayersSymbolWithTheValuesOfItsFix() {
    QFETCH(QString, styling);
    QgsVectorLayer *source = boats();
    stylings().at(styling)(source);
    ShortFilm film(source, kTracks);
    QCOMPARE(faultOfBoats(film, *source), QString());
  }

  void pointsThatMeetAreClusteredAsTheLayerSays() {
    QgsVectorLayer *source = boats();
    QgsPointClusterRenderer *clusters = QgsPointClusterRenderer::convertFromRenderer(source->renderer());
    clusters->setTolerance(60);
    clusters->setClusterSymbol(marker("square", "blue", 20));
    source->setRenderer(clusters);
    ShortFilm film(source, kTracks);
    QCOMPARE(faultOfBoats(film, *source), QString());
  }

  void aPointIsDrawnWhetherItIsNamedOrNot_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::newRow("no weight") << QVariantMap{{"WEIGHT", "if(name = 'Boat 1', 0, 1)"}};
    QTest::newRow("no label at all") << QVariantMap{{"WEIGHT", "0"}};
    QTest::newRow("no room") << QVariantMap{{"PADDING", 200}};
    QTest::newRow("no room, with SYMBOLS") << QVariantMap{{"PADDING", 200}, {"SYMBOLS", 1}};
    QTest::newRow("not selected") << QVariantMap{{"SELECTED_ONLY", true}};
  }
  void aPointIsDrawnWhetherItIsNamedOrNot() {
    QFETCH(QVariantMap, options);
    QgsVectorLayer *source = boats();
    drawByKind(source);
    // A translucent symbol would look darker if it were drawn twice.
    source->setOpacity(0.5);
    source->selectByExpression("name = 'Boat 2'");
    ShortFilm film(source, with(kTracks, options));
    source->removeSelection();
    const auto isShown = [](const QgsFeature &row) { return spanIn(row).contains(2000); };
    QVERIFY(std::ranges::count_if(featuresOf(film.activities), isShown) < 3);
    QCOMPARE(faultOfBoats(film, *source), QString());
  }

  void aPointWithNoTextIsDrawn() {
    const PlannedFilm film("labeltimeline", raceOf(twoRiders()->id(), {{"LABEL", "nullif(name, 'Bea')"}}));
    QCOMPARE(film.labels->featureCount(), 1);
    QCOMPARE(Shot(film, 5500).nameAt(15, -40), "#ff0000");
  }

  void aPointStaysWhenAnEditHidesItsName() {
    const PlannedFilm film("labeltimeline", raceOf(twoRiders()->id(), {{"SYMBOLS", 1}, {"SOLVER", 2}}));
    PanelSession(film.labels, film.camera, film.first).hideAlways("Bea");
    QCOMPARE(film.labels->featureCount(), 1);
    QCOMPARE(Shot(film, 5500).nameAt(15, -40), "#ff0000");
  }

  void thePictureIsTheSameWhateverTheBackgroundHolds() {
    QgsVectorLayer *source = twoRiders();
    drawWith(source, marker("circle", "255,0,0,128", 10));
    Call plan("labeltimeline", raceOf(source->id(), {{"PRESENCES", "memory:"}, {"TAIL", 1}}));
    const auto shotOver = [labels = plan.layer("ACTIVITIES"),
                           camera = plan.layer("CAMERA")](const QgsMapLayer *layer) {
      return Shot(labels, camera, 5500, {{"BACKGROUND", layer->id()}});
    };
    const Shot alone = shotOver(addLayer("none", "Point?crs=EPSG:3857", {}));
    QCOMPARE(alone.nameAt(17, 40), "#ff7f7f");
    for (const QgsVectorLayer *layer : {source, plan.layer("PRESENCES")}) {
      const Shot over = shotOver(layer);
      QCOMPARE(over.said, QString());
      QCOMPARE(over.image, alone.image);
    }
  }

  void aRowWithoutATrackIsStillDrawnAtItsTime() {
    QgsVectorLayer *source =
        ridersAt({{{-150, 40}, "Ada", 0}, {{150, 40}, "Ada", 10}, {{0, -40}, QVariant(), 4}});
    const PlannedFilm film("labeltimeline", raceOf(source->id()));
    QCOMPARE(Shot(film, 3000).nameAt(0, -40), "#ffffff");
    const Shot later(film, 5000);
    QCOMPARE(later.nameAt(0, -40), "#ff0000");
    QCOMPARE(later.nameAt(0, 40), "#ff0000");
    QCOMPARE(later.nameAt(-150, 40), "#ffffff");
  }

  void aNewStyleShowsWithoutANewPlan() {
    QgsVectorLayer *source = boats();
    ShortFilm film(source, kTracks);
    drawWithValues(source);
    QCOMPARE(faultOfBoats(film, *source), QString());
  }

  void aPlanKeepsTheLookOfALayerThatIsGone() {
    QgsVectorLayer *source = boats();
    drawWithValues(source);
    ShortFilm film(source, kTracks);
    const std::unique_ptr<QgsMapLayer> gone(project().takeMapLayer(source));
    QCOMPARE(faultOfBoats(film, *source), QString());
  }

  void aTableWithoutAStyleGetsAColourForEachTrack_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "csv"})
      QTest::newRow(suffix) << suffix;
  }
  void aTableWithoutAStyleGetsAColourForEachTrack() {
    QFETCH(QString, suffix);
    const QString table = writeFile("riders.csv", "name,at,lon,lat\n"
                                                  "Ada,2030-01-01T10:00Z,-0.001,0.00036\n"
                                                  "Ada,2030-01-01T10:10Z,0.001,0.00036\n"
                                                  "Bea,2030-01-01T10:00Z,-0.001,-0.00036\n"
                                                  "Bea,2030-01-01T10:10Z,0.001,-0.00036\n");
    Call plan("labeltimeline", raceOf(table, {{"ACTIVITIES", scratchPath("named." + suffix)}}));
    QCOMPARE(plan.error(), "");
    QVERIFY(QFile::remove(table));
    const Shot shot(addLayer("none", "Point?crs=EPSG:3857", {}), plan.layer("CAMERA"), 5000,
                    {{"ACTIVITIES", plan["ACTIVITIES"]}});
    QCOMPARE(shot.said, QString());
    QCOMPARE(shot.nameAt(0, 40), "#d1495b");
    QCOMPARE(shot.nameAt(0, -40), "#1f6fc5");
  }

  void aFileWithoutAStyleKeepsThoseColoursAsABackground() {
    const QString file = saveAs(twoRiders(), "unstyled.geojson", "GeoJSON");
    project().clear();
    const Shot shot(PlannedFilm("labeltimeline", raceOf(file)), 5500, {{"BACKGROUND", file}});
    QCOMPARE(shot.nameAt(15, 40), "#d1495b");
    QCOMPARE(shot.nameAt(-60, 40), "#ffffff");
  }

  void aFileBringsItsStoredStyle() {
    QgsVectorLayer *source = twoRiders();
    drawWith(source, simpleSymbol<QgsMarkerSymbol>({{"color", "green"}, {"size", 2}}));
    const QString file = saveAs(source, "styled.geojson", "GeoJSON");
    bool isSaved = false;
    source->saveNamedStyle(scratchPath("styled.qml"), isSaved);
    project().clear();
    QCOMPARE(Shot(PlannedFilm("labeltimeline", raceOf(file)), 5500).nameAt(15, 40), "#008000");
  }

  void theHeadingTurnsAnIconUnderATurningCamera_data() {
    QTest::addColumn<int>("symbols");
    QTest::newRow("as the layer draws them") << 0;
    QTest::newRow("with SYMBOLS") << 1;
  }
  void theHeadingTurnsAnIconUnderATurningCamera() {
    QFETCH(int, symbols);
    const auto arrow = [](const QString &angle) {
      return defined(marker("arrow", "red", 40), compat::kSymbolAngle, angle);
    };
    QgsVectorLayer *source = boats();
    auto *root = new SymbolRule(nullptr);
    root->appendChild(new SymbolRule(arrow("@track_heading")));
    source->setRenderer(new QgsRuleBasedRenderer(root));
    ShortFilm film(source, with(kTracks, {{"SYMBOLS", symbols}, {"PINNED", "true"}}));
    // The boats go east, and QGIS takes an angle as a direction on the map.
    const std::unique_ptr<QgsVectorLayer> eastward(source->clone());
    drawWith(eastward.get(), arrow("90"));
    QCOMPARE(faultOfBoats(film, *eastward), QString());
    const MapCamera camera = cameraOf(film.cameraLayer);
    QCOMPARE(differenceInside(drawnByQgis(camera, 1500, {boatsAt(1500, *eastward).get()}).image,
                              drawnByQgis(camera, 1500, {film.activities}).image),
             QString());
  }

  void theHeadingIsTheDirectionOnTheScreen() {
    const auto sizedBy = [](const QString &degrees) {
      return defined(marker("circle", "red"), compat::kSymbolSize, "(" + degrees + ") / 6");
    };
    QgsVectorLayer *source = boats();
    drawWith(source, sizedBy("@track_heading"));
    ShortFilm film(source, kTracks);
    const std::unique_ptr<QgsVectorLayer> eastward(source->clone());
    drawWith(eastward.get(), sizedBy("90 + @map_rotation"));
    QCOMPARE(faultOfBoats(film, *eastward), QString());
  }

  void aPointThatStandsKeepsItsHeading() {
    QgsVectorLayer *source = ridersAt({{{0, 0}, "Ada", 0},
                                       {{0, 0}, "Ada", 2},
                                       {{90, 0}, "Ada", 4},
                                       {{90, 0}, "Ada", 7},
                                       {{90, -60}, "Ada", 10}});
    drawWith(source,
             defined(marker("circle", "red"), kFillOfMarker, "color_rgb(round(@track_heading), 0, 0)"));
    const PlannedFilm film("labeltimeline", raceOf(source->id()));
    QCOMPARE(Shot(film, 500).at(0, 0).red(), 90);
    QCOMPARE(Shot(film, 6500).at(90, 0).red(), 90);
    QCOMPARE(Shot(film, 8500).at(90, -30).red(), 180);
  }

  void aTailFadesInTheColourOfItsPoint() {
    QgsVectorLayer *source = twoRiders();
    drawWith(source,
             defined(marker("circle", "black", 10), kFillOfMarker, "if(name = 'Ada', 'red', 'blue')"));
    const Shot shot(PlannedFilm("labeltimeline", raceOf(source->id(), {{"TAIL", 4}})), 7000);
    // The points are at 60, and their tails end at -60.
    for (int x = -55; x < 55; x += 10) {
      const int white = 255 * (60 - x) / 120;
      QCOMPARE(shot.at(x, 40).red(), 255);
      QVERIFY2(std::abs(shot.at(x, 40).blue() - white) < 45, qPrintable(shot.nameAt(x, 40)));
      QCOMPARE(shot.at(x, -40).blue(), 255);
      QVERIFY2(std::abs(shot.at(x, -40).red() - white) < 45, qPrintable(shot.nameAt(x, -40)));
    }
    QCOMPARE(shot.nameAt(-63, 40), "#ffffff");
    QCOMPARE(shot.nameAt(70, 40), "#ffffff");
    QCOMPARE(Shot(PlannedFilm("labeltimeline", raceOf(source->id())), 7000).nameAt(45, 40), "#ffffff");
  }

  void aTailIsRestyledInTheCameraAndOutlastsANewPlan() {
    const QVariantMap race = raceOf(twoRiders()->id(), {{"TAIL", 4}, {"CAMERA", scratchPath("tailed.gpkg")}});
    {
      QgsVectorLayer camera(Call("labeltimeline", race)["CAMERA"].toString());
      TravellerStyle style(&camera);
      QVERIFY(style.tail);
      style.tail.reset(simpleSymbol<QgsLineSymbol>(
          {{"color", "0,255,0"}, {"line_width", 20}, {"line_width_unit", "Pixel"}, {"capstyle", "flat"}}));
      style.applyTo(camera);
      QCOMPARE(compat::saveDefaultStyleToDatabase(camera, "mine"), QString());
    }
    const QColor beside = Shot(PlannedFilm("labeltimeline", race), 7000).at(40, 47);
    QCOMPARE(beside.green(), 255);
    QVERIFY2(beside.red() < 100, qPrintable(beside.name()));
  }

  void aTailWithoutMovingPointsGetsAWarning() {
    const Call plan("labeltimeline", raceOf(twoRiders()->id(), {{"TRACK_ID", ""}, {"TAIL", 1}}));
    TL_VERIFY_CONTAINS(plan.warnings(), "TAIL is for moving points");
  }

  void neitherPointNorTailIsInALongPause() {
    QgsVectorLayer *source =
        ridersAt({{{-150, 0}, "Ada", 0}, {{-90, 0}, "Ada", 2}, {{90, 0}, "Ada", 8}, {{150, 0}, "Ada", 10}});
    const PlannedFilm film("labeltimeline", raceOf(source->id(), {{"MAX_PAUSE", 200}, {"TAIL", 2}}));
    QCOMPARE(symbolInkIn(Shot(film, 5000).image), 0);
    const Shot back(film, 8500);
    QCOMPARE(back.nameAt(105, 0), "#ff0000");
    QVERIFY(back.at(95, 0).blue() < 100);
    QCOMPARE(back.nameAt(85, 0), "#ffffff");
  }

  void aTailDoesNotCrossTheMapAtItsSeam() {
    QgsVectorLayer *source = ridersAt({{{140, 0}, "Ada", 0}, {{-140, 0}, "Ada", 10}}, "EPSG:4326");
    const PlannedFilm film(
        "labeltimeline",
        raceOf(source->id(), {{"EXTENT", "-180,180,-60,60 [EPSG:4326]"}, {"CRS", "EPSG:3857"}, {"TAIL", 8}}));
    const Shot shot(film, 8750);
    constexpr double kMetresPerDegree = 111'319.5;
    QCOMPARE(shot.nameAt(-150 * kMetresPerDegree, 0), "#ff0000");
    QVERIFY(shot.at(-170 * kMetresPerDegree, 0).blue() < 200);
    QVERIFY(shot.at(170 * kMetresPerDegree, 0).blue() < 200);
    QCOMPARE(shot.nameAt(0, 0), "#ffffff");
  }

  void aPointStandsWhileTheStorysClockWaits() {
    const QgsVectorLayer *stops =
        addLayer("stops", "Point?crs=EPSG:3857&field=name:string&field=at:datetime",
                 {{.wkt = "Point(0 0)", .values = {"Start", utcOf(1'700'000'120'000)}},
                  {.wkt = "Point(10 0)", .values = {"Finish", utcOf(1'700'000'450'000)}}});
    const PlannedFilm film("labeltour", {{"LAYERS", twoRiders()->id()},
                                         {"TIME_FIELD", "at"},
                                         {"TRACK_ID", "name"},
                                         {"STOPS", stops->id()},
                                         {"STOP_TIME", "at"},
                                         {"STOP_SCALE", "4000"},
                                         {"STOP_ROTATION", "30"},
                                         {"FLIGHT_TIME", "1"},
                                         {"CRS", "EPSG:3857"},
                                         {"VIEW_WIDTH", 400},
                                         {"VIEW_HEIGHT", 300},
                                         {"SOLVER", 3}});
    QCOMPARE(Shot(film, 1500).nameAt(-90, 40), "#ff0000");
    QCOMPARE(Shot(film, 3200).nameAt(75, 40), "#ff0000");
    QCOMPARE(Shot(film, 4800).nameAt(75, 40), "#ff0000");
  }

  void withoutThePluginANamedPointHasItsFirstSymbol() {
    QgsVectorLayer *source = boats();
    drawWithValues(source);
    ShortFilm film(source, with(kTracks, {{"PINNED", "true"}}));
    const MapCamera camera = cameraOf(film.cameraLayer);
    const QImage expected = drawnByQgis(camera, 500, {boatsAt(500, *source).get()}).image;
    QVERIFY(symbolInkIn(expected) > 100);
    QCOMPARE(differenceOf(expected, drawnByQgis(camera, 500, {film.activities}).image), QString());
  }

  void withoutThePluginACarriedSymbolFollowsTheFixes() {
    QgsVectorLayer *source = boats();
    drawByKind(source);
    ShortFilm film(source, with(kTracks, {{"PINNED", "true"}, {"SYMBOLS", 1}}));
    const MapCamera camera = cameraOf(film.cameraLayer);
    for (Time time = 0; time < 4000; time += kFrame) {
      const QImage expected = drawnByQgis(camera, time, {boatsAt(time, *source).get()}).image;
      QVERIFY(symbolInkIn(expected) > 100);
      QCOMPARE(differenceOf(expected, drawnByQgis(camera, time, {film.activities}).image), QString());
    }
  }

  void withoutThePluginATailIsEven() {
    const PlannedFilm film("labeltimeline", raceOf(twoRiders()->id(), {{"TAIL", 4}}));
    Shot shot(film, 7000);
    shot.image = drawnByQgis(cameraOf(film.camera), 7000, {film.labels}).image;
    QCOMPARE(shot.nameAt(60, 40), "#ff0000");
    QCOMPARE(shot.nameAt(-50, 40), "#ff7f7f");
    QCOMPARE(shot.nameAt(-65, 40), "#ffffff");
  }

  void withoutThePluginALabelWithNoSymbolIsDrawn_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::newRow("beside moving points") << QVariantMap();
    QTest::newRow("beside still points with SYMBOLS") << QVariantMap{{"TRACK_ID", ""}, {"SYMBOLS", 1}};
  }
  void withoutThePluginALabelWithNoSymbolIsDrawn() {
    QFETCH(QVariantMap, options);
    QgsVectorLayer *park = addLayer("park", "Polygon?crs=EPSG:3857&field=name:string",
                                    {{.wkt = "Polygon((-50 -9, 50 -9, 0 9, -50 -9))", .values = {"Park"}}});
    setLabeling(park, labelSettings("name", 12));
    options["LAYERS"] = QStringList{twoRiders()->id(), park->id()};
    const PlannedFilm film("labeltimeline", raceOf({}, options));
    QVERIFY(drawnByQgis(cameraOf(film.camera), 5500, {film.labels}).texts.contains("Park"));
  }

  void labelsThatHaveLostTheirTracksStillDrawTheNamedPoints() {
    const PlannedFilm film("labeltimeline", raceOf(twoRiders()->id()));
    film.labels->removeCustomProperty("temporal_labeling/tracks");
    QCOMPARE(Shot(film, 5500).nameAt(15, 40), "#ff0000");
  }
};

TL_QGIS_TEST_MAIN(MovingSymbolsTest)
#include "moving_symbols_test.moc"
