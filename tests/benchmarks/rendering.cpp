#include "core/run/random.h"
#include "tests/benchmarks/qgis_frames.h"
#include "tests/support/drawn_names.h"
#include "tests/support/installation.h"
#include "tests/support/layouts.h"

#include <qgsvectorlayertemporalproperties.h>

namespace tl::benchmark {
namespace {

using test::Call;
using test::with;

/// Every 25th frame stands for its second.
void compareWithQgis(const QString &title, Call &call, const QList<QgsMapLayer *> &layers) {
  const MapCamera camera = call.camera();
  const double qgis = 25 * secondsFor([&] {
                        for (Time time = 0; time < camera.camera.period().end; time += 25 * kFrame)
                          renderWithQgis(camera, layers, time);
                      });
  print(QString("%1: building %2 s, annealing %3 s, QGIS's labeling %4 s, ratio %5")
            .arg(title, fixed(call["BUILD_SECONDS"].toDouble()), fixed(call["SOLVE_SECONDS"].toDouble()),
                 fixed(qgis, 0),
                 fixed(qgis / (call["BUILD_SECONDS"].toDouble() + call["SOLVE_SECONDS"].toDouble()), 1)));
}

QgsVectorLayer *wanderers() {
  Random random(1);
  std::vector<test::Row> rows;
  for (int id = 0; id < 500; ++id) {
    Point at{random.between(-640, 640), random.between(-360, 360)};
    double heading = random.between(0, 360);
    for (int fix = 0; fix < 200; ++fix) {
      rows.push_back({QString("Point(%1 %2)").arg(at.x).arg(at.y),
                      {QString("Ship %1").arg(id), utcOf(qint64(60'000) * fix)}});
      at = at + Rotation::ofDegrees(heading += random.between(-15, 15)).apply({0, 3});
    }
  }
  QgsVectorLayer *layer =
      test::addLayer("ships", "Point?crs=EPSG:3857&field=name:string&field=time:datetime", rows);
  auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
  temporal->setStartField("time");
  temporal->setIsActive(true);
  return layer;
}

/// All points at one place each, or the basic ones and the streets' names with places.
QVariantMap filesOfHelsinki(bool withStreets) {
  const QVariantMap files{{"ACTIVITIES", test::scratchPath("labels.gpkg")},
                          {"CAMERA", test::scratchPath("camera.gpkg")}};
  QVariantMap parameters = routeParameters("helsinki", 1);
  if (withStreets)
    parameters["LAYERS"] = open("helsinki.gpkg|layername=pois|subset=basic=1")->id();
  labeled(parameters, true);
  QgsVectorLayer *roads = open("helsinki.gpkg|layername=roads");
  const QStringList shown = parameters["LAYERS"].toStringList() << roads->id();
  if (withStreets) {
    QgsPalLayerSettings settings = test::streetSettings();
    settings.setFormat(test::labelSettings("name", 13).format());
    test::setLabeling(roads, settings);
    parameters.insert({{"LAYERS", shown}, {"WEIGHT", "1"}, {"PLACES", 1}, {"RETURN_AFTER", 2}});
  }
  const Call call("labelroute", with(with(parameters, files), {{"SOLVER", 2}}));
  return with(files, {{"BACKGROUND", shown}});
}

void compareExport(const QVariantMap &files, const QString &title) {
  QList<QgsMapLayer *> layers;
  for (const QString &id : files["BACKGROUND"].toStringList())
    layers << QgsProject::instance()->mapLayer(id);
  QgsVectorLayer cameraLayer(files["CAMERA"].toString());
  const MapCamera camera = test::cameraOf(&cameraLayer);
  const double plain = secondsFor([&] {
    for (Time time = 60'000; time < 66'000; time += kFrame)
      renderWithQgis(camera, layers, time).image.save(test::scratchPath("plain.png"));
  });
  const QVariantMap parameters = with(files, {{"FROM", 60}, {"TO", 66}});
  for (const auto &[output, name] : {std::pair("FRAMES", "frames"), std::pair("VIDEO", "video.mp4")}) {
    const double ours = secondsFor([&, target = QVariantMap{{output, test::scratchPath(name)}}] {
      if (const Call call("exportanimation", with(parameters, target)); !call.error().isEmpty())
        qFatal("%s", qUtf8Printable(call.error()));
    });
    print(QString("%1, 150 frames as %2: %3 s, plain loop %4 s, ratio %5")
              .arg(title, output, fixed(ours), fixed(plain), fixed(plain / ours)));
  }
}

} // namespace

void labeling() {
  const QVariantMap parameters = routeParameters("helsinki", 1);
  const QList<QgsMapLayer *> layers = labeled(parameters, false);
  Call route("labelroute", with(parameters, {{"SOLVER", 2}}));
  compareWithQgis("Helsinki route 1", route, layers);

  QgsVectorLayer *ships = wanderers();
  const QVariantMap fleet{{"LAYERS", ships->id()},
                          {"TRACK_ID", "name"},
                          {"SOLVER", 2},
                          {"EXTENT", "-640,640,-360,360 [EPSG:3857]"}};
  labeled(fleet, false);
  Call timeline("labeltimeline", fleet);
  // QGIS gets the 500 positions of one moment, so that filtering the fixes is not counted against it.
  QgsVectorLayer *moment = ships->materialize(QgsFeatureRequest().setFilterExpression("($id - 1) % 200 = 0"));
  QgsProject::instance()->addMapLayer(moment);
  compareWithQgis("500 moving points", timeline, labeled({{"LAYERS", moment->id()}}, false));
}

void exporting() {
  compareExport(filesOfHelsinki(true), "streets and basic points");
  const QVariantMap files = filesOfHelsinki(false);
  compareExport(files, "all points");
  const QgsVectorLayer *roads = open("helsinki.gpkg|layername=roads");
  for (const char *seconds : {"4", "40"})
    print(QString("a video of %1 s: %2 MiB")
              .arg(seconds, fixed(peakMebibytes("exportanimation",
                                                {"ACTIVITIES=" + files["ACTIVITIES"].toString(),
                                                 "CAMERA=" + files["CAMERA"].toString(),
                                                 "BACKGROUND=" + roads->source(), QString("TO=") + seconds,
                                                 "VIDEO=" + test::scratchPath("long.mp4")}),
                                  0)));
}

void layouts() {
  const QVariantMap files =
      with(filesOfHelsinki(true), {{"FROM", 60}, {"TO", 72}, {"VIDEO", test::scratchPath("framed.mp4")}});
  QgsVectorLayer camera(files["CAMERA"].toString());
  test::addMapWithFiveItems(*test::addLayout("frame", {1280, 720}), {0, 0, 1280, 720}, camera.crs(),
                            camera.extent().buffered(500),
                            {QgsProject::instance()->mapLayer(files["BACKGROUND"].toStringList().last())});
  std::array<double, 2> seconds{};
  for (int round = 0; round < 6; ++round) {
    seconds[round % 2] += secondsFor([&] {
      if (const Call call("exportanimation", with(files, {{"LAYOUT", round % 2 == 0 ? "" : "frame"}}));
          !call.error().isEmpty())
        qFatal("%s", qUtf8Printable(call.error()));
    });
  }
  print(QString("3 × 300 frames: %1 s with a layout of five items, %2 s without, ratio %3")
            .arg(fixed(seconds[1]), fixed(seconds[0]), fixed(seconds[1] / seconds[0])));
  const QString project = test::scratchPath("framed.qgs");
  QgsProject::instance()->write(project);
  for (const char *length : {"4", "40"})
    print(QString("a video of %1 s with the layout: %2 MiB")
              .arg(length,
                   fixed(peakMebibytes("exportanimation",
                                       {"--project_path=" + project, "--",
                                        "ACTIVITIES=" + files["ACTIVITIES"].toString(),
                                        "CAMERA=" + files["CAMERA"].toString(), "LAYOUT=frame",
                                        QString("TO=") + length, "VIDEO=" + test::scratchPath("long.mp4")}),
                         0)));
}

void canvas() {
  test::Installation qgis("canvas");
  const bool isInstalled = qgis.installFromBuild();
  for (const bool withStreets : {true, false}) {
    const QVariantMap files = filesOfHelsinki(withStreets);
    const bool ran =
        isInstalled &&
        qgis.desktop("playing.frame_rate", {{"TL_ROADS", test::sharedData("helsinki.gpkg|layername=roads")},
                                            {"TL_POINTS", test::sharedData("helsinki.gpkg|layername=pois")},
                                            {"TL_CAMERA", files["CAMERA"].toString()},
                                            {"TL_LABELS", files["ACTIVITIES"].toString()}});
    print(ran ? QString(withStreets ? "streets and basic points" : "all points") +
                    ", share of frames drawn at 25 fps:" +
                    qgis.output().section("share drawn:", 1).section('\n', 0, 1)
              : qgis.output());
  }
}

void routes() {
  test::Installation qgis("routes");
  const QStringList layers{"PRESENCES=" + test::scratchPath("p.gpkg"),
                           "CONFLICTS=" + test::scratchPath("c.gpkg"),
                           "ACTIVITIES=" + test::scratchPath("a.gpkg")};
  int valid = 0;
  double widest = 0;
  for (const QString town : {"helsinki", "monaco", "liechtenstein"}) {
    for (int route = 1; route <= 12 && (valid > 0 || qgis.installFromBuild()); ++route) {
      const QString file = test::sharedData(town + ".gpkg|layername=");
      const bool ran =
          qgis.process(QStringList{"run", "temporallabeling:labelroute", "--", "LAYERS=" + file + "pois",
                                   "LAYERS=" + file + "places", "WEIGHT=weight", "SPEED_FIELD=maxspeed",
                                   "ROUTE=" + file + "routes|subset=route_id=" + QString::number(route)} +
                       layers);
      widest = std::max(widest, qgis.output().section("GAP:", 1).section('\n', 0, 0).toDouble());
      if (ran && qgis.process(QStringList{"run", "temporallabeling:validate", "--"} + layers) &&
          qgis.output().contains("VALID:\ttrue"))
        ++valid;
      else
        print(qgis.output());
    }
  }
  print(QString("%1 of 36 routes labeled in qgis_process and valid; the widest gap is %2%")
            .arg(valid)
            .arg(fixed(100 * widest)));
}

} // namespace tl::benchmark
