#include "core/run/random.h"
#include "tests/benchmarks/benchmark.h"

#include <qgsmarkersymbol.h>
#include <qgsnullsymbolrenderer.h>
#include <qgssinglesymbolrenderer.h>

#include <ctime>

namespace tl::benchmark {
namespace {

/// Returns 500 vehicles that wander through a view of 1280 × 720 metres, 3 m from one fix to the next.
QgsVectorLayer *vehiclesWith(int fixes) {
  Random random(1);
  std::vector<test::Row> rows;
  for (int id = 0; id < 500; ++id) {
    Point at{random.between(-640, 640), random.between(-360, 360)};
    double heading = random.between(0, 360);
    for (int fix = 0; fix < fixes; ++fix) {
      rows.push_back({.wkt = QString("Point(%1 %2)").arg(at.x).arg(at.y),
                      .values = {QString("Van %1").arg(id), utcOf(qint64(60'000) * fix)}});
      heading += random.between(-15, 15);
      const Point step = Rotation::ofDegrees(heading).apply({0, 3});
      const bool leaves = std::abs(at.x + step.x) > 640 || std::abs(at.y + step.y) > 360;
      heading += leaves ? 180 : 0;
      at = leaves ? at - step : at + step;
    }
  }
  return test::addLayer("vans", "Point?crs=EPSG:3857&field=name:string&field=time:datetime", rows);
}

/// Plans a film in which the vehicles pass ten fixes a second, and returns the parameters of its export.
QVariantMap filmOfVehicles(const QgsVectorLayer &vehicles, const QString &name, double tail) {
  const QVariantMap files{{"ACTIVITIES", test::scratchPath(name + "-labels.gpkg")},
                          {"CAMERA", test::scratchPath(name + "-camera.gpkg")}};
  const test::Call plan("labeltimeline", test::with(files, {{"LAYERS", vehicles.id()},
                                                            {"TIME_FIELD", "time"},
                                                            {"TRACK_ID", "name"},
                                                            {"TAIL", tail},
                                                            {"DURATION", vehicles.featureCount() / 5000},
                                                            {"EXTENT", "-640,640,-360,360 [EPSG:3857]"},
                                                            {"SOLVER", 3}}));
  if (!plan.error().isEmpty())
    qFatal("%s", qUtf8Printable(plan.error()));
  return test::with(files, {{"VIDEO", test::scratchPath("vans.mp4")}});
}

/// Returns the processor's milliseconds for a frame of the film's last four seconds, without the time that an
/// export takes to start and without ffmpeg's.
double millisecondsPerFrameOf(const QVariantMap &film, double end) {
  const auto millisecondsFor = [&](double seconds) {
    const std::clock_t start = std::clock();
    const test::Call call(
        "exportanimation",
        test::with(film, {{"FROM", end - seconds},
                          {"BACKGROUND", test::addLayer("none", "Point?crs=EPSG:3857", {})->id()}}));
    if (!call.error().isEmpty())
      qFatal("%s", qUtf8Printable(call.error()));
    return 1000.0 * double(std::clock() - start) / CLOCKS_PER_SEC;
  };
  return (millisecondsFor(5) - millisecondsFor(1)) / 100;
}

double mebibytesOf(const QVariantMap &film, double seconds) {
  QStringList arguments{QString("TO=%1").arg(seconds)};
  for (auto parameter = film.begin(); parameter != film.end(); ++parameter)
    arguments << parameter.key() + '=' + parameter->toString();
  return peakMebibytes("exportanimation", arguments);
}

} // namespace

void tails() {
  const auto dots = [] {
    return new QgsSingleSymbolRenderer(test::simpleSymbol<QgsMarkerSymbol>({{"color", "blue"}}));
  };
  QgsVectorLayer *vehicles = vehiclesWith(100);
  // The labels of a layer without symbols bring a plain dot each, as all did before there were tails.
  vehicles->setRenderer(new QgsNullSymbolRenderer);
  const double plain = millisecondsPerFrameOf(filmOfVehicles(*vehicles, "plain", 0), 10);
  vehicles->setRenderer(dots());
  const double bare = millisecondsPerFrameOf(filmOfVehicles(*vehicles, "bare", 0), 10);
  const double tailed = millisecondsPerFrameOf(filmOfVehicles(*vehicles, "tailed", 2), 10);
  print(QString("500 vehicles, a frame: plain dots of the named %1 ms; all symbols %2 ms, speed ratio %3; "
                "with tails of 60 pixels %4 ms, speed ratio %5")
            .arg(fixed(plain, 1), fixed(bare, 1), fixed(plain / bare), fixed(tailed, 1),
                 fixed(plain / tailed)));

  QgsVectorLayer *farther = vehiclesWith(1000);
  farther->setRenderer(dots());
  const QVariantMap film = filmOfVehicles(*farther, "long", 2);
  const double longer = millisecondsPerFrameOf(film, 100);
  print(QString("Tracks ten times as long, at their end: %1 ms a frame, cost ratio %2")
            .arg(fixed(longer, 1), fixed(longer / tailed)));
  print(QString("Memory for 2 s of that film %1 MiB, and for 20 s %2 MiB")
            .arg(fixed(mebibytesOf(film, 2), 0), fixed(mebibytesOf(film, 20), 0)));
}

} // namespace tl::benchmark
