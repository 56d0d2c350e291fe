#include "tests/benchmarks/benchmark.h"

#include "processing/qgis/map_crs.h"
#include "tests/support/following.h"

namespace tl::benchmark {
namespace {

void steadyBus(int steady, int markerSize) {
  const QString tracks = test::sharedData("tracks/limerick-bus-304");
  test::Call call("labelroute", {{"LAYERS", tracks + "-stops.gpkg"},
                                 {"ROUTE", tracks + ".gpx"},
                                 {"RECORDED_TIMES", true},
                                 {"DURATION", 30},
                                 {"STEADY", steady},
                                 {"MARKER_SIZE", markerSize},
                                 {"PLACES", 1},
                                 {"RETURN_AFTER", 2}});
  const MapCamera camera = call.camera();
  Point farthest;
  const QgsFeatureList rows = featuresOf(call.layer("ACTIVITIES"));
  const QgsVectorLayer stops(tracks + "-stops.gpkg");
  const MapProjection projection(stops.crs(), camera.crs, {});
  int passes = 0;
  int namedPasses = 0;
  for (const QgsFeature &stop : featuresOf(&stops)) {
    const Point at =
        projection.toMap(Point{stop.geometry().vertexAt(0).x(), stop.geometry().vertexAt(0).y()});
    std::pair<double, Time> nearest{HUGE_VAL, 0};
    for (Time time = 0; time < camera.camera.period().end; time += kUsualFrame) {
      const View view = camera.camera.at(double(time));
      const Point traveller = view.toScreen(camera.travellerAt(time).position);
      farthest = {std::max(farthest.x, std::abs(traveller.x)), std::max(farthest.y, std::abs(traveller.y))};
      nearest = std::min(nearest, {(view.toScreen(at) - traveller).length(), time});
    }
    passes += nearest.first < 24 ? 1 : 0;
    namedPasses +=
        nearest.first < 24 && std::ranges::any_of(rows,
                                                  [&](const QgsFeature &row) {
                                                    return row.attribute("src_fid") == stop.id() &&
                                                           test::spanIn(row).contains(nearest.second);
                                                  })
            ? 1
            : 0;
  }
  print(QString("bus, STEADY=%1: the step changes by %2 px in the middle and %3 px in a corner; the "
                "traveller strays %4 and %5 px; %6 of %7 stops are named as it passes")
            .arg(QString("%1 MARKER_SIZE=%2").arg(steady).arg(markerSize))
            .arg(fixed(test::largestChangeOfStepAt(camera.camera, {})),
                 fixed(test::largestChangeOfStepAt(camera.camera, {640, 360})), fixed(farthest.x, 0),
                 fixed(farthest.y, 0))
            .arg(namedPasses)
            .arg(passes));
}

void timeCamera(const QString &name, const QString &algorithm, const QVariantMap &parameters) {
  const Stopwatch watch;
  test::Call call(algorithm, parameters);
  print(QString("%1: %2 s with reading and writing").arg(name, fixed(watch.seconds())) +
        QString(", %1 keyframes").arg(call.layer("CAMERA")->featureCount()));
}

} // namespace

void cameras() {
  for (const auto &[steady, markerSize] : {std::pair(0, 24), {1, 24}, {1, 0}})
    steadyBus(steady, markerSize);
  const QVariantMap hour{{"ROUTE", test::sharedData("tracks/limerick-bus-304.gpx")},
                         {"RECORDED_TIMES", true},
                         {"DURATION", 3600}};
  timeCamera("the bus in an hour", "buildcamera", hour);
  timeCamera("the same, directed", "buildcamera",
             test::with(hour, {{"STEADY", 1}, {"LOOK_AHEAD", 0.2}, {"OPENING", 5}, {"CLOSING", 5}}));
  const QVariantMap tour{
      {"STOPS", open("world.gpkg|layername=cities|subset=fid % 138 = 0 AND fid <= 138000")->id()}};
  timeCamera("1,000 cities round the world", "buildtour", tour);
  timeCamera("1,000 points of Helsinki", "buildtour",
             {{"STOPS", open("helsinki.gpkg|layername=pois|subset=fid <= 1000")->id()}});
}

} // namespace tl::benchmark
