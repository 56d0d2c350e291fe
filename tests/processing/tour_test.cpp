#include "processing/film/camera/saved_views.h"
#include "tests/support/film.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

QgsVectorLayer *stopsAt(const std::vector<Row> &rows, const QString &crs = "EPSG:4326") {
  return addLayer(
      "stops", rows[0].wkt.section('(', 0, 0) + "?crs=" + crs + "&field=name:string&field=stay:string", rows);
}

Call tourOf(const std::vector<Row> &rows, const QVariantMap &more = {}, const QString &crs = "EPSG:4326") {
  return {"buildtour", with({{"STOPS", stopsAt(rows, crs)->id()}}, more)};
}

LonLat middleAt(const MapCamera &camera, Time time) {
  const Point place = MapProjection(camera.crs, wgs84(), {}).toMap(camera.camera.at(double(time)).centre);
  return {place.x, place.y};
}

const std::vector<Row> kCapitals{{"Point(25 60)", {"Helsinki", "3"}},
                                 {"Point(7.4 43.7)", {"Monaco", "1,5"}},
                                 {"Point(9.5 47.1)", {"Vaduz"}}};

} // namespace

class TourTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aTourHoldsAtEachStopInItsOrder() {
    Call call = tourOf(kCapitals, {{"HOLD", "stay"},
                                   {"FLIGHT_TIME", "4"},
                                   {"ORDER_BY", "-$y"},
                                   {"STOP_SCALE", "'1:50,000'"},
                                   {"STOP_ROTATION", "if(name = 'Vaduz', 350, 0)"}});
    QCOMPARE(call.warnings() + call.error(), "");
    const MapCamera camera = call.camera();
    QCOMPARE(camera.crs.authid(), "EPSG:3857");
    QCOMPARE(camera.camera.period().end, 14'500);
    for (const auto &[time, name, latitude] : {std::tuple(0, "Helsinki", 60.0),
                                               {3000, "Helsinki", 60},
                                               {7000, "Vaduz", 47.1},
                                               {14'500, "Monaco", 43.7}}) {
      QCOMPARE(camera.readOutsAt(time)["stop_name"], name);
      QVERIFY(std::abs(middleAt(camera, time).lat - latitude) < 1e-6 &&
              std::abs(camera.settingsAt(time).scale() - 50'000) < 0.1);
    }
    QCOMPARE(camera.readOutsAt(3001)["stop_name"], "");
    QCOMPARE(camera.camera.at(8000).rotation, -10.0);
  }

  void aFlightTakesTheShortWayOrWarns() {
    project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
    const std::vector<Row> pacific{{"Point(139.7 35.7)", {"Tokyo"}}, {"Point(-157.9 21.3)", {"Honolulu"}}};
    Call across = tourOf(pacific);
    TL_VERIFY_CONTAINS(across.warnings(), "The project's CRS cannot show the tour");
    const MapCamera camera = across.camera();
    for (Time time = 0; time < camera.camera.period().end; time += 100)
      QVERIFY(std::abs(middleAt(camera, time).lon) > 139);
    TL_VERIFY_CONTAINS(tourOf(pacific, {{"CRS", "EPSG:3857"}}).warnings(),
                       "“Honolulu” (feature 2 of layer “stops”), lies across the edge");
    const QString round =
        tourOf({{"Point(0 10)"}, {"Point(120 10)"}, {"Point(-120 10)"}, {"Point(0 10)"}}).warnings();
    QCOMPARE(round.count("long way round"), 1);
    QCOMPARE(tourOf({{"Point(10 20)"}, {"Point(-170 -20)"}}).error(), "");
    project().setCrs({});
    Call islands = tourOf({{"MultiPolygon(((178 -18, 180 -18, 180 -16, 178 -18)), ((-180 -18, -179 -18, -180 "
                            "-16, -180 -18)))"}});
    QCOMPARE(islands.warnings() + islands.error(), "");
    QVERIFY(islands.camera().camera.at(0).pixelSize < 500);
  }

  void aShapeIsFramedWholeAndClearOfDecorations() {
    decorate("TitleLabel", {{"Label", "[% @stop_name %]\n2\n3\n4\n5\n6"}, {"Placement", 4}});
    const MapCamera camera = tourOf({{"LineString(0 0, 300 4000)", {"Canal"}}},
                                    {{"CRS", "EPSG:3857"}, {"FRAME", 2}, {"DURATION", 1}}, "EPSG:3857")
                                 .camera();
    QCOMPARE(QSize(camera.camera.width(), camera.camera.height()), QSize(720, 720));
    QCOMPARE(camera.camera.keyframes().size(), 2U);
    QCOMPARE(camera.camera.period().end, 1000);
    const View view = camera.camera.at(0);
    QVERIFY(std::abs(view.toScreen({0, 0}).y + 330) < 1);
    QVERIFY(view.toScreen({300, 4000}).y > 100 && view.toScreen({300, 4000}).y < 260);
  }

  void aViewOfThePanelKeepsItsScaleInAnotherFrame() {
    const QgsCoordinateReferenceSystem mercator("EPSG:3857");
    project().setCrs(mercator);
    const auto viewAround = [&](Point centre, double pixelSize) {
      return SavedView{.name = {},
                       .extent = {rectangleAround(centre, Point{1280, 720} * pixelSize), mercator},
                       .isComposed = true,
                       .keepsScale = true};
    };
    // The close view lies 40% of the wide one's width to the right of its middle.
    saveViews(project(), kTourGroup, {viewAround({0, 0}, 10), viewAround({5120, 0}, 1)});
    QCOMPARE(Call("buildtour", {}).camera().camera.at(0).centre.length(), 0.0);
    const Camera upright = Call("buildtour", {{"FRAME", 1}}).camera().camera;
    QCOMPARE(upright.at(0).pixelSize, 10.0);
    QCOMPARE(upright.at(0).toScreen({5120, 0}).x, 0.4 * 720);
    QCOMPARE(upright.keyframes().back().view.pixelSize, 1.0);
    QCOMPARE(upright.keyframes().back().view.centre.x, 5120.0);
  }

  void bookmarksAreStopsWithWhatThePanelKeeps() {
    const QgsCoordinateReferenceSystem mercator("EPSG:3857");
    project().setCrs(mercator);
    saveViews(project(), "Other", {{"Elsewhere", {QgsRectangle(9e5, 0, 1e6, 1e5), mercator}}});
    saveViews(project(), kTourGroup,
              {{"Wide", {QgsRectangle(0, 0, 12'800, 3600), mercator}},
               {"Near", {QgsRectangle(0, 0, 100, 720), mercator}, 30, 5, 1.5}});
    QVERIFY(project().write(scratchPath("tour.qgs")) && project().read());
    const MapCamera camera = Call("buildtour", {{"BOOKMARKS", kTourGroup}}).camera();
    QCOMPARE(camera.camera.period().end, 8500);
    QCOMPARE(camera.camera.at(0).pixelSize, 10.0);
    const View last = camera.camera.at(8500);
    QVERIFY((last.centre - Point{50, 360}).length() < 1e-6 && last.rotation == 30 &&
            std::abs(last.pixelSize - 1) < 1e-9);
    QCOMPARE(Call("buildtour", {{"ORDER_BY", "name"}}).camera().readOutsAt(0)["stop_name"], "Elsewhere");
    TL_VERIFY_CONTAINS(Call("buildtour", {{"BOOKMARKS", "Tuor"}}).error(), "“Tour”");
  }

  void aTableOfCoordinatesGivesStops() {
    const QString table = writeFile("stops.csv", "\xef\xbb\xbfName;Lat;Lon\r\nA;60,1;24,9\r\nB;60,2;25\r\n");
    QCOMPARE(Call("buildtour", {{"STOPS", table}}).camera().readOutsAt(0)["stop_name"], "A");
  }

  void badInputNamesTheStopAndTheCure() {
    TL_VERIFY_CONTAINS(Call("buildtour", {}).error(), "has no stops");
    TL_VERIFY_CONTAINS(
        Call("buildtour", {{"STOPS", addLayer("none", "Point?crs=EPSG:4326", {})->id()}}).error(),
        "“none” is empty");
    TL_VERIFY_CONTAINS(tourOf({kCapitals[0], {{}, {"Atlantis"}}}).error(),
                       "Stop 2, “Atlantis” (feature 2 of layer “stops”), has an empty geometry. Give");
    TL_VERIFY_CONTAINS(tourOf(kCapitals, {{"HOLD", "if(name = 'Vaduz', -1, 1)"}}).error(),
                       "“Vaduz” (feature 3 of layer “stops”), has the HOLD “-1”. Give");
    TL_VERIFY_CONTAINS(tourOf(kCapitals, {{"DURATION", 3}}).error(),
                       "“Monaco” (feature 2 of layer “stops”), is where the holds pass DURATION");
    TL_VERIFY_CONTAINS(tourOf(kCapitals, {{"STOP_SCALE", "name"}}).error(), "STOP_SCALE “Helsinki”");
    TL_VERIFY_CONTAINS(tourOf({{"Point(500000 5000000)", {"Metres"}}}).error(), "Assign the right CRS");
  }

  void timeAwareLayersPlayUnderATour() {
    const auto day = [](int number) { return utcOf(qint64(86'400'000) * number); };
    QgsVectorLayer *events =
        addLayer("events", "Point?crs=EPSG:3857&field=name:string&field=from:datetime&field=to:datetime",
                 {{"Point(0 0)", {"Early", day(10), day(12)}}, {"Point(0 0)", {"Late", day(18), day(20)}}});
    auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(events->temporalProperties());
    temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields);
    temporal->setStartField("from");
    temporal->setEndField("to");
    temporal->setIsActive(true);
    Call call("labeltour", {{"LAYERS", events->id()},
                            {"STOPS", stopsAt({{"Point(0 0)"}, {"Point(0.001 0)"}})->id()},
                            {"DURATION", 10},
                            {"PRESENCES", "memory:"}});
    const QgsFeatureList rows = featuresOf(call.layer("ACTIVITIES"));
    QCOMPARE(rows.size(), 2);
    QCOMPARE(spanIn(rows[0]), (Span{0, 2000}));
    QCOMPARE(spanIn(rows[1]), (Span{8000, 10'000}));
    // Places are this algorithm's default.
    QVERIFY(call.layer("PRESENCES")->featureCount() > 2);
  }

  void dialogsStartFromTheProject() {
    QgsVectorLayer *labeled = crowd(1);
    fields();
    addLayer("roads", "LineString?crs=EPSG:3857", {{"LineString(0 0, 1 1)"}, {"LineString(0 0, 1 2)"}});
    const QgsVectorLayer *way = addLayer("Sunday", "LineString?crs=EPSG:3857", {{"LineString(0 0, 1 1)"}});
    const std::unique_ptr<QgsProcessingAlgorithm> dialog(
        QgsApplication::processingRegistry()->createAlgorithmById("temporallabeling:labelroute"));
    QCOMPARE(dialog->parameterDefinition("LAYERS")->defaultValueForGui().toStringList(),
             QStringList{labeled->id()});
    QCOMPARE(dialog->parameterDefinition("ROUTE")->defaultValueForGui(), way->id());
    QVERIFY(dialog->parameterDefinition("LAYERS")->defaultValue().isNull());
  }
};

TL_QGIS_TEST_MAIN(TourTest)
#include "tour_test.moc"
