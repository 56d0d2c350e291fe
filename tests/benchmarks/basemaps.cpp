#include "processing/input/source/tile_things.h"
#include "processing/input/tiles/basemap.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/benchmarks/qgis_frames.h"
#include "tests/support/dive.h"
#include "tests/support/drawn_names.h"

#include <QDir>

namespace tl::benchmark {
namespace {

constexpr int kFramesCompared = 20;
constexpr std::array<std::pair<const char *, const char *>, 3> kBasemaps{
    {{"protomaps", "protomaps-light"}, {"openmaptiles", "osm-bright"}, {"shortbread", "colorful"}}};

/// A copy of the tiles with their style beside them.
QString styledFile(const QString &schema, const QString &style) {
  const QString stem = test::scratchPath(schema);
  QFile::copy(test::sharedData("tiles/monaco-" + schema + ".mbtiles"), stem + ".mbtiles");
  QFile::copy(test::sharedData("tiles/" + style + ".json"), stem + ".json");
  return stem + ".mbtiles";
}

QVariantMap driveThroughMonaco(const QString &basemap, int route) {
  return {{"BASEMAP", basemap},
          {"ROUTE", open("monaco.gpkg|layername=routes|subset=route_id=" + QString::number(route))->id()},
          {"DURATION", 60},
          {"PADDING", 0},
          {"RETURN_AFTER", 2}};
}

struct TileTally {
  int names = 0;
  int twice = 0;
  int popUps = 0;
};

/// QGIS draws both sides. A name counts once a frame, when its middle is in view. It is there twice if a
/// second one lies within 200 pixels, and pops up when, away from the edge, the frame before did not have it
/// within 3 pixels on the map.
TileTally tallyOfNames(QgsMapLayer *layer, const MapCamera &camera) {
  const Time stride = camera.camera.period().end / kFrame / kFramesCompared * kFrame;
  const Box frame = camera.camera.frame();
  TileTally tally;
  for (Time time = stride / 2; time + kFrame < camera.camera.period().end; time += stride) {
    const View earlier = camera.camera.at(double(time));
    const View view = camera.camera.at(double(time + kFrame));
    const auto before = test::namesIn(test::drawnByQgis(camera, time, {layer}), earlier);
    std::map<QString, std::vector<Point>> seen;
    for (const test::DrawnName &name :
         test::namesIn(test::drawnByQgis(camera, time + kFrame, {layer}), view)) {
      const QString text = plainNameOf(name.text);
      if (text.isEmpty() || !frame.contains(Box().moved(name.centre())))
        continue;
      const auto isNear = [&](Point other) { return (other - name.centre()).length() < 200; };
      tally.twice += text.front().isLetter() && std::ranges::any_of(seen[text], isNear) ? 1 : 0;
      seen[text].push_back(name.centre());
      const Point was = earlier.toScreen(
          view.centre + Rotation::ofDegrees(-view.rotation).apply(name.centre()) * view.pixelSize);
      const bool stays = std::ranges::any_of(before, [&](const test::DrawnName &other) {
        return other.text == name.text && (other.centre() - was).length() <= 3;
      });
      tally.popUps += !stays && frame.grown(-100).contains(Box().moved(name.centre())) ? 1 : 0;
    }
    tally.names += int(seen.size());
  }
  return tally;
}

/// Counts the names of the compared frames that are in view for a second on end, which is Dense's
/// MIN_DURATION. A name that jumps to another spot still stays, which favours QGIS.
int countOfStayingNames(QgsMapLayer *layer, const MapCamera &camera) {
  constexpr Time kBetweenLooks = 200;
  constexpr int kLooksInSecond = 5;
  const Time end = camera.camera.period().end;
  std::map<Time, QSet<QString>> looks;
  const auto namesAt = [&](Time time) -> const QSet<QString> & {
    const auto [look, isNew] = looks.try_emplace(time);
    if (!isNew || time < 0 || time >= end)
      return look->second;
    for (const test::DrawnName &name :
         test::namesIn(test::drawnByQgis(camera, time, {layer}), camera.camera.at(double(time)))) {
      if (camera.camera.frame().contains(Box().moved(name.centre())))
        look->second << plainNameOf(name.text);
    }
    look->second.remove({});
    return look->second;
  };
  const Time stride = end / kBetweenLooks / kFramesCompared * kBetweenLooks;
  int count = 0;
  for (Time time = stride / kBetweenLooks / 2 * kBetweenLooks; time < end; time += stride) {
    for (const QString &name : namesAt(time)) {
      int seen = 1;
      for (const Time step : {kBetweenLooks, -kBetweenLooks}) {
        for (Time other = time + step; seen < kLooksInSecond && namesAt(other).contains(name); other += step)
          ++seen;
      }
      count += seen == kLooksInSecond ? 1 : 0;
    }
  }
  return count;
}

/// The camera dives from the whole coast into Monte Carlo.
QgsVectorLayer *diveIntoMonaco() {
  const Point goal{826'500, 5'425'050};
  return test::cameraThrough(test::dive({goal + Point{2000, 1000}, 0, 80}, {goal, 0, 0.6}, 16), {1280, 720});
}

QgsVectorTileLayer *openedBy(test::Call &call) {
  const auto layers = call.context().temporaryLayerStore()->layers<QgsVectorTileLayer *>();
  QgsProject::instance()->addMapLayer(call.context().temporaryLayerStore()->takeMapLayer(layers.at(0)));
  return layers.at(0);
}

void compareFilm(const QString &title, QgsVectorTileLayer *tiles, QgsVectorLayer *labels,
                 QgsVectorLayer *cameraLayer, double planSeconds) {
  const MapCamera camera = test::cameraOf(cameraLayer);
  const TileTally qgis = tallyOfNames(onlyLabelsOf(*tiles).get(), camera);
  const TileTally ours = tallyOfNames(labels, camera);

  // Both draw frames from the last third of the film, and save them.
  constexpr int kLoopFrames = 10;
  const Time from = camera.camera.period().end * 2 / 3;
  const Time length = 4000;
  const double loop = secondsFor([&] {
                        for (Time time = from; time < from + length; time += length / kLoopFrames)
                          renderWithQgis(camera, {tiles}, time).image.save(test::scratchPath("loop.png"));
                      }) /
                      kLoopFrames;
  const double exported =
      secondsFor([&] {
        const test::Call call("exportanimation", {{"ACTIVITIES", labels->id()},
                                                  {"CAMERA", cameraLayer->id()},
                                                  {"BACKGROUND", tiles->id()},
                                                  {"FROM", toSeconds(from)},
                                                  {"TO", toSeconds(from + length)},
                                                  {"FRAMES", test::scratchPath("frames")}});
        if (!(call.error() + call.warnings()).isEmpty())
          qFatal("%s", qUtf8Printable(call.error() + call.warnings()));
      }) *
      kFrame / length;
  print(QStringList{title,
                    QString("%1% of %2").arg(fixed(100.0 * ours.names / qgis.names, 1)).arg(qgis.names),
                    QString("%1 of %2").arg(ours.popUps).arg(qgis.popUps),
                    QString("%1 of %2").arg(ours.twice).arg(qgis.twice), fixed(planSeconds, 1),
                    fixed(1000 * exported, 0), fixed(1000 * loop, 0), fixed(loop / exported, 1)}
            .join(" | "));
}

void compareStayingNames() {
  const auto compare = [](const QString &film, QgsVectorTileLayer *tiles, QgsVectorLayer *labels,
                          QgsVectorLayer *cameraLayer) {
    const MapCamera camera = test::cameraOf(cameraLayer);
    const int ours = countOfStayingNames(labels, camera);
    const int qgis = countOfStayingNames(onlyLabelsOf(*tiles).get(), camera);
    print(QString("%1 | %2 | %3 | %4%").arg(film).arg(ours).arg(qgis).arg(fixed(100.0 * ours / qgis, 1)));
  };
  print("Protomaps with Dense | our names that stay | QGIS's | share");
  const QVariantMap dense{{"PRESET", 0}};
  QgsVectorLayer *camera = diveIntoMonaco();
  const QString file = styledFile("protomaps", "protomaps-light");
  test::Call built("buildinstance", test::with({{"BASEMAP", file}, {"CAMERA", camera->id()}}, dense));
  QgsVectorTileLayer *tiles = openedBy(built);
  test::Call solved("solve", test::with({{"PRESENCES", built.layer("PRESENCES")->id()},
                                         {"CONFLICTS", built.layer("CONFLICTS")->id()}},
                                        dense));
  compare("dive", tiles, solved.layer("ACTIVITIES"), camera);

  QVariantMap route = test::with(driveThroughMonaco(tiles->id(), 9), dense);
  route.remove("PADDING");
  test::Call drive("labelroute", route);
  compare("drive", tiles, drive.layer("ACTIVITIES"), drive.layer("CAMERA"));
  QgsProject::instance()->clear();
}

} // namespace

void basemaps() {
  compareStayingNames();
  print("film | names | pop-ups | named twice | building s | export ms a frame | QGIS's loop | ratio");
  for (const auto &[schema, style] : kBasemaps) {
    test::Call drive("labelroute", driveThroughMonaco(styledFile(schema, style), 9));
    QgsVectorTileLayer *tiles = openedBy(drive);
    compareFilm(schema + QString(" drive"), tiles, drive.layer("ACTIVITIES"), drive.layer("CAMERA"),
                drive["BUILD_SECONDS"].toDouble());

    QgsVectorLayer *camera = diveIntoMonaco();
    test::Call built("buildinstance", {{"BASEMAP", tiles->id()}, {"CAMERA", camera->id()}, {"PADDING", 0}});
    test::Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                                {"CONFLICTS", built.layer("CONFLICTS")->id()},
                                {"RETURN_AFTER", 2}});
    compareFilm(schema + QString(" dive"), tiles, solved.layer("ACTIVITIES"), camera,
                built["BUILD_SECONDS"].toDouble());
  }
}

void basemapCosts() {
  for (const auto &[schema, style] : kBasemaps) {
    const QString file = styledFile(schema, style);
    const QString camera = test::scratchPath("camera.gpkg");
    const QString presences = "PRESENCES=" + test::scratchPath("presences.gpkg");
    const QString conflicts = "CONFLICTS=" + test::scratchPath("conflicts.gpkg");
    const QString labels = "ACTIVITIES=" + test::scratchPath("labels.gpkg");
    const auto cameraAlong = [&](QgsVectorLayer *route, int seconds) {
      const test::Call call("buildcamera",
                            {{"ROUTE", route->id()}, {"DURATION", seconds}, {"CAMERA", camera}});
    };
    // Up and down one route, as the tiles cover only one town.
    const auto buildFor = [&](int legs, double &seconds) {
      QgsVectorLayer *route = open("monaco.gpkg|layername=routes|subset=route_id=9");
      QgsPolylineXY leg;
      for (const QgsFeature &part : featuresOf(route))
        leg << part.geometry().asGeometryCollection().front().asPolyline();
      QgsPolylineXY way;
      for (int done = 0; done < legs; ++done, std::ranges::reverse(leg))
        way << leg;
      cameraAlong(test::addLayer("way", "LineString?crs=" + route->crs().authid(),
                                 {{QgsGeometry::fromPolylineXY(way).asWkt()}}),
                  60 * legs);
      return peakMebibytes("buildinstance", {"BASEMAP=" + file, "CAMERA=" + camera, presences, conflicts},
                           &seconds);
    };
    double tenfold = 0;
    double once = 0;
    buildFor(10, tenfold);
    const double memory = buildFor(1, once);
    peakMebibytes("solve", {presences, conflicts, labels, "TIME_LIMIT=2"});
    const auto memoryOfVideo = [&](int seconds) {
      return fixed(peakMebibytes("exportanimation",
                                 {labels, "CAMERA=" + camera, "BACKGROUND=" + file,
                                  QString("TO=%1").arg(seconds), "VIDEO=" + test::scratchPath("film.mp4")}),
                   0);
    };
    print(QString("%1 in qgis_process: a drive of 60 s is read, built and written in %2 s and %3 MiB, and "
                  "ten times the "
                  "route in %4 times as long; a video of 3 s takes %5 MiB, and one of 30 s %6 MiB")
              .arg(schema, fixed(once, 1), fixed(memory, 0), fixed(tenfold / once, 1), memoryOfVideo(3),
                   memoryOfVideo(30)));
  }
}

} // namespace tl::benchmark
