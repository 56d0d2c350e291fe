#include "core/run/random.h"
#include "processing/algorithms/parameters/presets.h"
#include "tests/support/pictures.h"

#include <qgsmarkersymbol.h>
#include <qgsprocessingregistry.h>
#include <qgssinglesymbolrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

using compat::LabelPlacement;

const QVariantMap kChoices{{"PLACES", 1}, {"RETURN_AFTER", 2}};

QgsVectorLayer *placesAt(const std::vector<Row> &rows, LabelPlacement placement, double symbolPixels = 0.01) {
  QgsVectorLayer *layer =
      addLayer("places", "Point?crs=EPSG:3857&field=name:string&field=order:string", rows);
  layer->setRenderer(
      new QgsSingleSymbolRenderer(simpleSymbol<QgsMarkerSymbol>({{"size", QString::number(symbolPixels)},
                                                                 {"size_unit", "Pixel"},
                                                                 {"color", "0,0,0,0"},
                                                                 {"outline_style", "no"}})));
  QgsPalLayerSettings settings = labelSettings("name", 13);
  settings.setDataDefinedProperties({});
  settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::PredefinedPositionOrder),
                                               QgsProperty::fromField("order"));
  settings.placement = placement;
  settings.offsetType = compat::kFromSymbolBounds;
  settings.dist = 1.5;
  settings.multilineAlign = decltype(settings.multilineAlign)(3);
  setLabeling(layer, settings);
  return layer;
}

Call labelStill(const QgsVectorLayer *layer, const QVariantMap &more = {}) {
  return {"labeltimeline", with(with({{"LAYERS", layer->id()},
                                      {"EXTENT", "-200,200,-150,150 [EPSG:3857]"},
                                      {"VIEW_WIDTH", 400},
                                      {"VIEW_HEIGHT", 300},
                                      {"DURATION", 10},
                                      {"START_TIME", "2030-01-01T00:00:00Z"},
                                      {"END_TIME", "2030-01-02T00:00:00Z"}},
                                     kChoices),
                                more)};
}

/// A crowd, under a view that pans and turns for twelve seconds.
QVariantMap crowdedDrive() {
  Random random(4);
  std::vector<Row> rows;
  rows.reserve(45);
  for (int i = 0; i < 45; ++i)
    rows.push_back({QString("Point(%1 %2)").arg(random.between(-200, 200)).arg(random.between(-120, 120)),
                    {QString(2 + i % 9, QChar('a' + i % 26))}});
  QgsVectorLayer *camera =
      addLayer("camera",
               "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
               "field=width_px:integer&field=height_px:integer",
               {{"Point(-60 0)", {0, 0, 1.2, 320, 240}}, {"Point(60 0)", {12, 200, 1.4, 320, 240}}});
  return {{"LAYERS", placesAt(rows, LabelPlacement::AroundPoint)->id()},
          {"CAMERA", camera->id()},
          {"PLACES", 1},
          {"MARKER_SIZE", 20}};
}

QStringList showingsIn(const QgsVectorLayer *activities) {
  QStringList showings;
  for (const QgsFeature &row : featuresOf(activities))
    showings << QString("%1 at %2, %3-%4")
                    .arg(row.attribute("label_id").toInt())
                    .arg(row.attribute("place").toInt())
                    .arg(spanIn(row).start)
                    .arg(spanIn(row).end);
  showings.sort();
  return showings;
}

} // namespace

/// Places and returns, as a user of the algorithms meets them.
class ChoicesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void theDialogsPresetHasBothAndAScriptNeither() {
    const QgsProcessingAlgorithm *algorithm =
        QgsApplication::processingRegistry()->algorithmById("temporallabeling:labelroute");
    const Preset &preset =
        presets().at(algorithm->parameterDefinition("PRESET")->defaultValueForGui().toInt());
    for (const QString &name : kChoices.keys()) {
      QCOMPARE(fallbackOf(*algorithm->parameterDefinition(name)), 0);
      QCOMPARE(preset.values[name], kChoices[name]);
    }
  }

  void withRoomForAllLabelsLieWhereQgisPutsThem_data() {
    QTest::addColumn<int>("placement");
    QTest::newRow("around point") << int(LabelPlacement::AroundPoint);
    QTest::newRow("cartographic") << int(LabelPlacement::OrderedPositionsAroundPoint);
  }
  void withRoomForAllLabelsLieWhereQgisPutsThem() {
    QFETCH(int, placement);
    QgsVectorLayer *layer =
        placesAt({{"Point(-100 60)", {"Harbour"}},
                  {"Point(80 50)", {"Two\nlines of it", "L,R"}},
                  {"Point(0 -70)", {"Mill", "BSL,T"}}},
                 LabelPlacement(placement), placement == int(LabelPlacement::AroundPoint) ? 0.01 : 16);
    Call call = labelStill(layer);
    const QImage expected = drawnByQgis(call.camera(), 0, {layer}).image;
    QCOMPARE(differenceOf(expected, exported(call.layer("ACTIVITIES"), call.layer("CAMERA"), 0)), "");
    QCOMPARE(differenceOf(expected, drawnByQgis(call.camera(), 0, {call.layer("ACTIVITIES")}).image), "");
  }

  void labelsLeaveEachOtherAndSymbolsFreeAndStayInView() {
    QgsVectorLayer *layer = placesAt({{"Point(0 0)", {"West twin"}},
                                      {"Point(25 0)", {"East twin"}},
                                      {"Point(-100 -90)", {"Beside an icon"}},
                                      {"Point(-70 -75)", {}},
                                      {"Point(195 145)", {"In the corner"}}},
                                     LabelPlacement::AroundPoint, 10);
    Call call = labelStill(layer);
    QCOMPARE(call.layer("ACTIVITIES")->featureCount(), 4);
    QCOMPARE(call["TOTAL_WEIGHT"].toDouble(), 40.0);
    for (const QgsFeature &row : featuresOf(call.layer("ACTIVITIES"))) {
      const Point anchor = anchorAt(row.geometry(), 0);
      const Box box = boxIn(row).moved(anchor);
      QVERIFY(call.camera().camera.frame().contains(Box::around(box.centre(), {})));
      for (const QgsFeature &symbol : featuresOf(layer))
        QVERIFY(anchorAt(symbol.geometry(), 0) == anchor ||
                !box.overlaps(Box::around(anchorAt(symbol.geometry(), 0), {10, 10})));
    }
    QCOMPARE(labelStill(layer, {{"PLACES", 0}}).layer("ACTIVITIES")->featureCount(), 3);
  }

  void storedLayersCarryTheWholeInstance_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "csv", "geojson"})
      QTest::newRow(suffix) << suffix;
  }
  void storedLayersCarryTheWholeInstance() {
    QFETCH(QString, suffix);
    const QVariantMap drive = crowdedDrive();
    const QVariantMap options{{"RETURN_AFTER", 2}, {"SOLVER", 2}, {"TIME_LIMIT", 100}};
    static const QStringList kExpected = [&] {
      Call built("buildinstance", drive);
      return showingsIn(Call("solve", with(options, {{"PRESENCES", built.layer("PRESENCES")->id()},
                                                     {"CONFLICTS", built.layer("CONFLICTS")->id()}}))
                            .layer("ACTIVITIES"));
    }();
    const Call built("buildinstance", with(drive, {{"PRESENCES", scratchPath("p." + suffix)},
                                                   {"CONFLICTS", scratchPath("c." + suffix)}}));
    QCOMPARE(built.warnings(), "");
    QVariantMap tables{{"PRESENCES", built["PRESENCES"]}, {"CONFLICTS", built["CONFLICTS"]}};
    Call solved("solve", with(tables, options));
    QCOMPARE(showingsIn(solved.layer("ACTIVITIES")), kExpected);
    tables["ACTIVITIES"] = solved.layer("ACTIVITIES")->id();
    const Call validated("validate", with(tables, {{"RETURN_AFTER", 2}}));
    QCOMPARE(validated["VALID"], true);
    QCOMPARE(validated["TOTAL_WEIGHT"], solved["TOTAL_WEIGHT"]);
    QCOMPARE(Call("validate", tables)["VALID"], false);
  }

  void noInkOverlapsInAFilmWithPlacesAndReturns() {
    const QVariantMap drive = crowdedDrive();
    Call built("buildinstance", drive);
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"RETURN_AFTER", 2},
                          {"TIME_LIMIT", 1}});
    QgsVectorLayer *activities = solved.layer("ACTIVITIES");
    const int shownLabels = activities->uniqueValues(activities->fields().indexOf("label_id")).size();
    QVERIFY(activities->featureCount() >= shownLabels + 5);
    QVERIFY(activities->uniqueValues(activities->fields().indexOf("place")).size() > 8);
    auto *cameraLayer = QgsProject::instance()->mapLayer<QgsVectorLayer *>(drive["CAMERA"].toString());
    const MapCamera camera = cameraOf(cameraLayer);
    const Call film("exportanimation", {{"ACTIVITIES", activities->id()},
                                        {"CAMERA", cameraLayer->id()},
                                        {"FPS", 1},
                                        {"FADE", 0},
                                        {"FRAMES", scratchPath("film")}});
    for (Time time = 0; time < 12'000; time += 1000) {
      const QImage frame(scratchPath(QString("film/frame_%1.png").arg(time / 1000, 6, 10, QChar('0'))));
      QVERIFY(inkOutsideBoxes(frame, addLayer("none", "Point?crs=EPSG:3857", {}), camera, time) > 1000);
      QCOMPARE(inkOutsideBoxes(frame, activities, camera, time), 0);
      std::vector<Box> boxes;
      for (const QgsFeature &row : featuresOf(activities)) {
        const Box box = boxIn(row)
                            .moved(camera.camera.at(double(time)).toScreen(anchorAt(row.geometry(), time)))
                            .grown(-1e-3);
        if (!spanIn(row).contains(time))
          continue;
        QVERIFY(std::ranges::none_of(boxes, [&](const Box &other) { return other.overlaps(box); }));
        boxes.push_back(box);
      }
    }
  }

  void aReturnThatWaitsForItsPauseSaysSo() {
    // A must leave its first place at 4 s. Its second one is free from 5 s, but its pause lasts until 6 s.
    Call solved("solve",
                {{"PRESENCES", writeFile("pause-p.csv", "label_id,place,weight,start_s,end_s\nA,0,1,0,10\n"
                                                        "A,1,1,0,10\nB,0,5,0,10\nC,0,5,0,10\n")},
                 {"CONFLICTS", writeFile("pause-c.csv", "label_a,place_a,label_b,place_b,start_s,end_s\n"
                                                        "A,0,B,0,4,10\nA,1,C,0,0,5\n")},
                 {"RETURN_AFTER", 2}});
    std::vector<Span> afterPause;
    for (const QgsFeature &row : featuresOf(solved.layer("ACTIVITIES"))) {
      if (row.attribute("start_why") == "pause")
        afterPause.push_back(spanIn(row));
    }
    QVERIFY(afterPause == (std::vector<Span>{{6000, 10'000}}));
  }

  void tablesFromElsewhereMayHavePlaces() {
    const QVariantMap tables{
        {"PRESENCES",
         writeFile("own-p.csv", "label_id,place,weight,start_s,end_s\nA,0,1,0,10\nA,1,1,0,10\nB,0,5,0,10\n")},
        {"CONFLICTS",
         writeFile("own-c.csv", "label_a,place_a,label_b,place_b,start_s,end_s\nB,0,A,0,2,10\n")}};
    const Call exact("solve", with(tables, {{"SOLVER", 1}}));
    QVERIFY(exact["OPTIMAL"].toBool() && exact["TOTAL_WEIGHT"] == 60);
    const Call greedy("solve", with(tables, {{"SOLVER", 3}}));
    QCOMPARE(greedy["TOTAL_WEIGHT"], 52);
    TL_VERIFY_CONTAINS(greedy.warnings(), "place 0 and no returns");
    Call compared("compare", with(tables, {{"RETURN_AFTER", 2}}));
    for (const QgsFeature &row : featuresOf(compared.layer("RESULTS")))
      QCOMPARE(row.attribute("total") == 60, row.attribute("note").toString().isEmpty());
    const QString cut = writeFile("cut.csv", "label_a,label_b,start_s,end_s,overlaps\nA,B,0,10,(00a\n");
    TL_VERIFY_CONTAINS(Call("solve", with(tables, {{"CONFLICTS", cut}})).error(),
                       "Row 2 of “cut.csv” has a damaged or cut text");
  }
};

TL_QGIS_TEST_MAIN(ChoicesTest)
#include "choices_test.moc"
