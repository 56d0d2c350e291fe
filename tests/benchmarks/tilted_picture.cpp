#include "tests/benchmarks/benchmark.h"
#include "tests/support/installation.h"

#include <ctime>

namespace tl::benchmark {
namespace {

/// Plans a drive of 45 s through Monaco with its basic points and the labels of a basemap, which may be
/// empty. Returns the files that it wrote.
QVariantMap basicDriveAt(int tilt, QgsVectorLayer &points, const QString &basemap) {
  const QString stem =
      test::scratchPath(QString("drive-at-%1-%2").arg(tilt).arg(QFileInfo(basemap).baseName()));
  const QVariantMap files{{"ACTIVITIES", stem + "-labels.gpkg"}, {"CAMERA", stem + "-camera.gpkg"}};
  const test::Call plan(
      "labelroute",
      test::with(files, {{"LAYERS", points.id()},
                         {"BASEMAP", basemap.isEmpty() ? QVariant() : basemap},
                         {"ROUTE", open("monaco.gpkg|layername=routes|subset=route_id=7")->id()},
                         {"DURATION", 45},
                         {"TILT", tilt},
                         {"SOLVER", 3}}));
  if (!plan.error().isEmpty())
    qFatal("%s", qUtf8Printable(plan.error()));
  return files;
}

/// Returns the processor's seconds for exporting a film as PNG files, at one frame a second.
double secondsOfExport(const QVariantMap &film, const QStringList &background) {
  const std::clock_t start = std::clock();
  const test::Call call(
      "exportanimation",
      test::with(film, {{"BACKGROUND", background}, {"FPS", 1}, {"FRAMES", test::scratchPath("drive")}}));
  if (!call.error().isEmpty())
    qFatal("%s", qUtf8Printable(call.error()));
  return double(std::clock() - start) / CLOCKS_PER_SEC;
}

double picturesPerSecondOnCanvas(test::Installation &qgis, const QVariantMap &film, const QString &tiles,
                                 const QString &roads) {
  if (!qgis.desktop("tilted.frame_rate", {{"TL_TILES", tiles},
                                          {"TL_ROADS", roads},
                                          {"TL_CAMERA", film["CAMERA"].toString()},
                                          {"TL_LABELS", film["ACTIVITIES"].toString()}}))
    qFatal("%s", qUtf8Printable(qgis.output()));
  return qgis.output().section("pictures a second:", 1).section('\n', 0, 0).toDouble();
}

} // namespace

void tiltedPicture() {
  const QString tiles = test::scratchPath("tilted-basemap.mbtiles");
  QFile::copy(test::sharedData("tiles/monaco-openmaptiles.mbtiles"), tiles);
  QFile::copy(test::sharedData("tiles/osm-bright.json"), test::scratchPath("tilted-basemap.json"));
  const QString roads = test::sharedData("monaco.gpkg|layername=roads");
  QgsVectorLayer *points = open("monaco.gpkg|layername=pois|subset=basic=1");
  test::setLabeling(points, test::labelSettings("name", 13));
  QVariantMap tilted;
  test::Installation qgis("tilted");
  if (!qgis.installFromBuild())
    qFatal("%s", qUtf8Printable(qgis.output()));
  print("ground | export flat s | at 55 degrees | ratio | canvas flat, pictures a second | at 55 degrees | "
        "ratio");
  for (const bool isOnBasemap : {false, true}) {
    const QVariantMap flat = basicDriveAt(0, *points, isOnBasemap ? tiles : QString());
    tilted = basicDriveAt(55, *points, isOnBasemap ? tiles : QString());
    const QStringList background{points->id(), isOnBasemap ? tiles : roads};
    const double flatSeconds = secondsOfExport(flat, background);
    const double tiltedSeconds = secondsOfExport(tilted, background);
    const double flatRate = picturesPerSecondOnCanvas(qgis, flat, tiles, isOnBasemap ? QString() : roads);
    const double tiltedRate = picturesPerSecondOnCanvas(qgis, tilted, tiles, isOnBasemap ? QString() : roads);
    print(QStringList{isOnBasemap ? "basemap" : "roads", fixed(flatSeconds, 1), fixed(tiltedSeconds, 1),
                      fixed(tiltedSeconds / flatSeconds), fixed(flatRate, 1), fixed(tiltedRate, 1),
                      fixed(tiltedRate / flatRate)}
              .join(" | "));
  }
  const auto mebibytesFor = [&](int seconds) {
    return fixed(peakMebibytes("exportanimation", {"ACTIVITIES=" + tilted["ACTIVITIES"].toString(),
                                                   "CAMERA=" + tilted["CAMERA"].toString(),
                                                   "BACKGROUND=" + tiles, QString("TO=%1").arg(seconds),
                                                   "FPS=2", "VIDEO=" + test::scratchPath("tilted.mp4")}),
                 0);
  };
  print(QString("At 55 degrees, a video of 4 s on the basemap takes %1 MiB, and one of 40 s %2 MiB")
            .arg(mebibytesFor(4), mebibytesFor(40)));
}

} // namespace tl::benchmark
