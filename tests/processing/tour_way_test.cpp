#include "processing/labels/style/traveller_style.h"
#include "tests/support/drawn_names.h"
#include "tests/support/film.h"
#include "tests/support/number_checks.h"

#include <qgsrulebasedrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

const QColor kRedOfStop("#d7263d");
const QColor kBlueOfTrail("#1a6fd4");
const std::vector<Row> kThreeStops{
    {"Point(500000 0)", {"Mill"}}, {"Point(500400 0)", {"Square"}}, {"Point(500200 -200)", {"Quay"}}};

QgsVectorLayer *namedLayer(const QString &name, const std::vector<Row> &rows) {
  QgsVectorLayer *layer =
      addLayer(name, rows[0].wkt.section('(', 0, 0) + "?crs=EPSG:32632&field=name:string", rows);
  layer->setRenderer(new QgsNullSymbolRenderer);
  setLabeling(layer, streetSettings(compat::LabelPlacement::AroundPoint));
  return layer;
}

/// Returns the parameters of a tour at a metre a pixel, with holds and flights of 2 s.
QVariantMap tourThrough(const std::vector<Row> &stops, const QVariantMap &more = {}) {
  return with({{"STOPS", namedLayer("stops", stops)->id()},
               {"CRS", "EPSG:32632"},
               {"STOP_SCALE", "96 / 0.0254"},
               {"FLIGHT_TIME", "2"}},
              more);
}

/// This is a tour whose only label lies far from its stops.
struct BareTour {
  explicit BareTour(const QVariantMap &more = {})
      : call("labeltour", with(tourThrough(kThreeStops, more),
                               {{"LAYERS", namedLayer("far", {{"Point(499500 300)", {"Far"}}})->id()}})),
        camera(call.camera()) {}

  QImage frame(Time time, const char *drawn) {
    const Call exported("exportanimation", {{"ACTIVITIES", call.layer("ACTIVITIES")->id()},
                                            {"CAMERA", call.layer("CAMERA")->id()},
                                            {"FROM", toSeconds(time)},
                                            {"TO", toSeconds(time + 1)},
                                            {drawn, true},
                                            {"FRAMES", scratchPath("way")}});
    return QImage(scratchPath("way/frame_000000.png"));
  }
  QColor colorAt(Point place, Time time, const char *drawn) {
    const QPointF pixel = camera.settingsAt(time).mapToPixel().transform(place.x, place.y).toQPointF();
    return frame(time, drawn).pixelColor(int(pixel.x()), int(pixel.y()));
  }

  Call call;
  MapCamera camera;
};

double metresBetween(Point a, Point b) {
  return (a - b).length();
}

} // namespace

/// What a film shows of a tour's stops, of the way between them, and of its holds.
class TourWayTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void theTravellerRestsOnEachStopAndFliesAnArcInView() {
    const MapCamera camera = Call("buildtour", tourThrough(kThreeStops, {{"DRIFT", 5}})).camera();
    for (const Time time : {4000, 5000, 6000})
      VERIFY_THAT(metresBetween(camera.travellerAt(time).position, {500'400, 0}), <, 1e-6);
    VERIFY_NEAR(camera.travellerAt(3000).position.y, 56, 2);
    const MapCamera far =
        Call("buildtour", tourThrough({{"Point(500000 0)", {"A"}}, {"Point(700000 90000)", {"B"}}})).camera();
    for (Time time = 0; time < far.camera.period().end; time += 10)
      QVERIFY(far.camera.frame().contains(
          Box().moved(far.camera.at(double(time)).toScreen(far.travellerAt(time).position))));
  }

  void theMarkerStandsOnTheStopsThatAreReached() {
    BareTour tour;
    QCOMPARE(tour.colorAt({500'000, 0}, 1000, "MARKER"), kRedOfStop);
    QCOMPARE(tour.colorAt({500'400, 0}, 1000, "MARKER"), QColor(Qt::white));
    QCOMPARE(tour.colorAt({500'400, 0}, 3000, "MARKER"), kRedOfStop);
    QCOMPARE(tour.colorAt({500'000, 0}, 9000, "MARKER"), kRedOfStop);
  }

  void theStopsSymbolIsTheCameraLayers() {
    BareTour tour;
    TravellerStyle style;
    style.stop.reset(simpleSymbol<QgsMarkerSymbol>({{"color", "yellow"}, {"size", 4}}));
    style.applyTo(*tour.call.layer("CAMERA"));
    QCOMPARE(tour.colorAt({500'000, 0}, 1000, "MARKER"), QColor(Qt::yellow));
  }

  void theStopsSymbolIsKnownWhereverItsRuleStands() {
    BareTour tour;
    auto *root = dynamic_cast<QgsRuleBasedRenderer &>(*tour.call.layer("CAMERA")->renderer()).rootRule();
    QgsRuleBasedRenderer::Rule *stop = root->takeChildAt(2);
    stop->symbol()->setColor(Qt::yellow);
    root->insertChild(0, stop);
    QCOMPARE(tour.colorAt({500'000, 0}, 1000, "MARKER"), QColor(Qt::yellow));
  }

  void theWayCrossesTheDateLine() {
    const QgsVectorLayer *ports =
        addLayer("ports", "Point?crs=EPSG:4326", {{"Point(170 -20)"}, {"Point(-170 -20)"}});
    const MapCamera camera = Call("buildtour", {{"STOPS", ports->id()}, {"FLIGHT_TIME", "2"}}).camera();
    const auto longitudeAt = [&](Time time) {
      return MapProjection(camera.crs, wgs84(), {}).toMap(camera.travellerAt(time).position).x;
    };
    VERIFY_NEAR(std::abs(longitudeAt(3000)), 180, 0.1);
    VERIFY_NEAR(longitudeAt(5000), -170, 1e-6);
  }

  void theTrailGrowsBehindAnArrow() {
    BareTour tour;
    const Point summit = tour.camera.travellerAt(3000).position;
    QCOMPARE(tour.colorAt(summit, 2500, "TRAIL"), QColor(Qt::white));
    QCOMPARE(tour.colorAt(summit, 5000, "TRAIL"), kBlueOfTrail);
    // The arrow's disc is wider than the line.
    QCOMPARE(tour.colorAt(summit + Point{0, 7}, 3000, "TRAIL"), kBlueOfTrail);
    QCOMPARE(tour.colorAt(summit + Point{0, 7}, 5000, "TRAIL"), QColor(Qt::white));
  }

  void aCutDrawsNoWay() {
    BareTour tour({{"FLIGHT_TIME", "0"}});
    QCOMPARE(tour.colorAt({500'200, 0}, 3000, "TRAIL"), QColor(Qt::white));
  }

  void labelsKeepOffTheDrawnWay() {
    // These points lie just below the arc, so that the places above them, which come first, lie on it.
    const MapCamera camera = Call("buildtour", tourThrough(kThreeStops)).camera();
    std::vector<Row> points;
    for (const Time time : {2750, 3000}) {
      const Point below = camera.travellerAt(time).position - Point{0, 8};
      points.push_back(
          {QString("Point(%1 %2)").arg(below.x, 0, 'f').arg(below.y), {QString("No. %1").arg(time)}});
    }
    const auto labelsOnWay = [&](const QVariantMap &options) {
      Call call("labeltour",
                with(tourThrough(kThreeStops, options), {{"LAYERS", namedLayer("points", points)->id()}}));
      const QgsFeatureList rows = featuresOf(call.layer("ACTIVITIES"));
      return std::ranges::count_if(rows, [&](const QgsFeature &row) {
        const QgsPointXY anchor = row.geometry().asPoint();
        std::vector<Time> flight(2000);
        std::iota(flight.begin(), flight.end(), 2000);
        return std::ranges::any_of(flight, [&](Time time) {
          return boxIn(row)
              .moved({anchor.x(), anchor.y()})
              .contains(Box().moved(camera.travellerAt(time).position));
        });
      });
    };
    VERIFY_THAT(labelsOnWay({}), >, 0);
    QCOMPARE(labelsOnWay({{"PRESET", 1}}), 0);
  }

  void anAreaIsMarkedInsideItself() {
    const Row horseshoe{"Polygon((0 0, 900 0, 900 900, 700 900, 700 200, 200 200, 200 900, 0 900, 0 0))",
                        {"Bay"}};
    const Point place =
        Call("buildtour", tourThrough({horseshoe}, {{"STOP_SCALE", ""}})).camera().travellerAt(0).position;
    QVERIFY(QgsGeometry::fromWkt(horseshoe.wkt).contains(QgsGeometry::fromPointXY({place.x, place.y})));
  }

  void aWiderLookMarksTheStopThatItLeadsToUnlessItHasACard() {
    const std::vector<Row> areas{
        {"Polygon((0 0, 9000 0, 9000 9000, 0 9000, 0 0))", {"County"}},
        {"Polygon((1000 1000, 1200 1000, 1200 1200, 1000 1200, 1000 1000))", {"Square"}}};
    const auto firstPlaceWith = [&](const QString &caption) {
      return Call("buildtour", tourThrough(areas, {{"STOP_SCALE", ""}, {"STOP_CAPTION", caption}}))
          .camera()
          .travellerAt(0)
          .position;
    };
    VERIFY_THAT(metresBetween(firstPlaceWith(""), {1100, 1100}), <, 1);
    VERIFY_THAT(metresBetween(firstPlaceWith("name"), {4500, 4500}), <, 1);
  }

  void aDriftZoomsInAtItsRateWithNoJolt() {
    const MapCamera camera =
        Call("buildtour", tourThrough(kThreeStops, {{"DRIFT", 4}, {"HOLD", "5"}})).camera();
    const auto percentPerSecond = [&](Time from, Time to) {
      return 100 *
             (std::pow(camera.camera.at(double(from)).pixelSize / camera.camera.at(double(to)).pixelSize,
                       1 / toSeconds(to - from)) -
              1);
    };
    QCOMPARE(camera.holds.at(1).span, (Span{7000, 12'000}));
    VERIFY_NEAR(percentPerSecond(9000, 10'000), 4, 0.05);
    VERIFY_NEAR(percentPerSecond(7000, 7040), 0, 0.4);
    VERIFY_NEAR(percentPerSecond(11'960, 12'000), 0, 0.4);
    VERIFY_NEAR(camera.camera.at(12'000).pixelSize, 1, 1e-6);
    QCOMPARE(camera.readOutsAt(9500)["stop_name"], "Square");
  }

  void aStorysClockWaitsThroughADrift() {
    const MapCamera camera =
        Call("buildtour", tourThrough(kThreeStops, {{"DRIFT", 4}, {"STOP_TIME", "1800 + 50 * $id"}}))
            .camera();
    QCOMPARE(camera.clock.at(4000).date().year(), 1900);
    QCOMPARE(camera.clock.at(6000).date().year(), 1900);
  }

  void stopFadeRisesAndFallsWithEachHold() {
    const MapCamera camera = Call("buildtour", tourThrough(kThreeStops)).camera();
    for (const auto &[time, fade] :
         {std::pair(3000, 0.0), {4000, 0}, {4250, 0.5}, {5000, 1}, {5750, 0.5}, {6000, 0}})
      QCOMPARE(camera.readOutsAt(time)["stop_fade"].toDouble(), fade);
  }
};

TL_QGIS_TEST_MAIN(TourWayTest)
#include "tour_way_test.moc"
