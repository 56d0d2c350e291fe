#include "processing/input/source/tile_things.h"
#include "processing/input/tiles/basemap.h"
#include "processing/video/cached_tile_layer.h"
#include "processing/video/frame_describer.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/benchmarks/qgis_frames.h"
#include "tests/support/dive.h"
#include "tests/support/drawn_names.h"

#include <QDir>

#include <ctime>
#include <numeric>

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

/// Returns the mean difference of two pictures, over their pixels and colours.
double stepBetween(const QImage &before, const QImage &after) {
  const auto bytes = [](const QImage &image) { return std::span(image.constBits(), image.sizeInBytes()); };
  const auto difference = [](uchar a, uchar b) { return qint64(std::abs(a - b)); };
  return double(std::transform_reduce(bytes(before).begin(), bytes(before).end(), bytes(after).begin(),
                                      qint64(0), std::plus(), difference)) /
         double(before.sizeInBytes());
}

/// Returns the largest step within a fifth of a second of any change of level, as a multiple of the median
/// step in the half seconds before and after that. `steps[i]` leads to frame i.
double worstStepAt(const std::vector<int> &changes, const std::vector<double> &steps) {
  constexpr int kNear = 5;
  constexpr int kAround = 12;
  double worst = 0;
  for (const int change : changes) {
    if (change <= kNear + kAround || change + kNear + kAround >= int(steps.size()))
      continue;
    const auto at = steps.begin() + change;
    std::vector<double> around(at - kNear - kAround, at - kNear);
    around.insert(around.end(), at + kNear + 1, at + kNear + kAround + 1);
    std::ranges::sort(around);
    worst = std::max(worst, *std::max_element(at - kNear, at + kNear + 1) /
                                std::midpoint(around[kAround - 1], around[kAround]));
  }
  return worst;
}

double processorSecondsFor(const std::function<void()> &work) {
  const std::clock_t start = std::clock();
  work();
  return double(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Draws the tiles as the export does, with the blend or without it.
class TileFrames {
public:
  TileFrames(QgsVectorTileLayer &tiles, bool blends)
      : mLayer(tiles, std::make_shared<TileCache>(tiles, QgsExpressionContext())), mBlends(blends) {}

  /// `data` is the part of the frame in which all levels have tiles.
  void draw(const MapCamera &camera, Time time, const QRect &data) {
    QImage frame;
    seconds += processorSecondsFor([&] {
      mLayer.prepareFor(camera.settingsAt(time),
                        mBlends ? zoomsAround(time, camera.camera) : std::vector<double>(), {});
      frame = renderWithQgis(camera, {&mLayer}, time).image;
    });
    steps.push_back(mLast.isNull() ? 0 : stepBetween(mLast, frame));
    stepsOverData.push_back(mLast.isNull() ? 0 : stepBetween(mLast.copy(data), frame.copy(data)));
    mLast = frame;
  }

  std::vector<double> steps;
  std::vector<double> stepsOverData;
  double seconds = 0;

private:
  CachedTileLayer mLayer;
  bool mBlends;
  QImage mLast;
};

} // namespace

void tileLevels() {
  print(
      "tiles | step at a change of level over the town, as a multiple of those around | the same without the "
      "blend | both over the whole frame | drawing, as a multiple of that without | the whole export, "
      "likewise");
  for (const auto &[schema, style] : kBasemaps) {
    const Point goal{826'500, 5'425'050};
    QgsVectorLayer *cameraLayer =
        test::cameraThrough(test::dive({goal + Point{2000, 1000}, 0, 80}, {goal, 0, 0.6}, 16), {1280, 720});
    test::Call built("buildinstance",
                     {{"BASEMAP", styledFile(schema, style)}, {"CAMERA", cameraLayer->id()}});
    test::Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                                {"CONFLICTS", built.layer("CONFLICTS")->id()},
                                {"TIME_LIMIT", 1}});
    QgsVectorTileLayer *tiles = openedBy(built);
    const MapCamera camera = test::cameraOf(cameraLayer);
    const TileGrid grid(*tiles);
    const auto levelAt = [&](Time time) { return grid.styleLevelAt(camera.settingsAt(time).scale()); };
    TileFrames blended(*tiles, /*blends=*/true);
    TileFrames plain(*tiles, /*blends=*/false);
    std::vector<int> changes;
    for (Time time = 0; time < camera.camera.period().end; time += kFrame) {
      // The files hold one town. Around it, a finer level has no tiles where a coarser one has land and sea.
      const QgsMapSettings view = camera.settingsAt(time);
      const QRect data = view.mapToPixel().transform().mapRect(tiles->extent().toRectF()).toRect() &
                         QRect(QPoint(), view.outputSize());
      blended.draw(camera, time, data);
      plain.draw(camera, time, data);
      if (time > 0 && levelAt(time) != levelAt(time - kFrame))
        changes.push_back(int(time / kFrame));
    }
    const double exported = processorSecondsFor([&] {
      const test::Call call("exportanimation", {{"ACTIVITIES", solved.layer("ACTIVITIES")->id()},
                                                {"CAMERA", cameraLayer->id()},
                                                {"BACKGROUND", tiles->id()},
                                                {"FRAMES", test::scratchPath("frames")}});
      if (!call.error().isEmpty())
        qFatal("%s", qUtf8Printable(call.error()));
    });
    const auto worstOf = [&](const std::vector<double> &steps) { return fixed(worstStepAt(changes, steps)); };
    print(QStringList{schema, worstOf(blended.stepsOverData), worstOf(plain.stepsOverData),
                      worstOf(blended.steps) + ", " + worstOf(plain.steps),
                      fixed(blended.seconds / plain.seconds),
                      fixed(exported / (exported - (blended.seconds - plain.seconds)))}
              .join(" | "));
  }
}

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
