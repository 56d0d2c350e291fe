#include "tests/support/steadiness.h"

#include "tests/benchmarks/qgis_frames.h"

#include <qgssettings.h>

namespace tl::benchmark {
namespace {

using test::Call;
using test::with;

double secondsToExport(const QVariantMap &parameters, const QString &tolerated = "nothing") {
  return secondsFor([&] {
    if (const Call call("exportanimation", parameters);
        !call.error().isEmpty() && !call.error().contains(tolerated))
      qFatal("%s", qUtf8Printable(call.error()));
  });
}

/// All of Helsinki's points with places, over its roads.
QVariantMap filmThrough(const std::vector<test::Pose> &poses, QSize size) {
  const QVariantMap layers{{"LAYERS", open("helsinki.gpkg|layername=pois")->id()}};
  labeled(layers, true);
  const QString camera = test::cameraThrough(poses, size)->id();
  Call built("buildinstance", with(layers, {{"CAMERA", camera}, {"PLACES", 1}}));
  Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                        {"CONFLICTS", built.layer("CONFLICTS")->id()},
                        {"RETURN_AFTER", 2},
                        {"TIME_LIMIT", 2}});
  return {
      {"ACTIVITIES", solved.layer("ACTIVITIES")->id()},
      {"CAMERA", camera},
      {"BACKGROUND", QStringList{layers["LAYERS"].toString(), open("helsinki.gpkg|layername=roads")->id()}}};
}

test::Pose overHelsinki(double seconds, double metres) {
  return {seconds, {{2'776'300 + metres / 2, 8'437'600 + metres / 6}, metres / 30, 1}};
}

} // namespace

void steadiness() {
  print("move | element | wobble in pixels, ours and QGIS's | change of ink, ours and QGIS's");
  for (const auto &[name, poses] : test::slowMoves()) {
    const std::vector<test::Element> all = test::elements();
    test::ShortFilm film(qobject_cast<QgsVectorLayer *>(all.back().layer),
                         test::cameraThrough(poses, {420, 260}));
    const MapCamera camera = test::cameraOf(film.cameraLayer);
    const QList<QImage> ours = film.frames({{"FPS", 25}});
    QList<QgsMapLayer *> layers;
    for (const test::Element &element : all)
      layers << element.layer;
    QList<QImage> ofQgis;
    while (ofQgis.size() < ours.size())
      ofQgis << test::drawnByQgis(camera, kFrame * ofQgis.size(), layers).image;
    for (const test::Element &element : all) {
      const test::Steadiness own = test::steadinessOf(element, ours, camera);
      const test::Steadiness other = test::steadinessOf(element, ofQgis, camera);
      print(QString("%1 | %2 | %3, %4 | %5%, %6%")
                .arg(name, element.name, fixed(own.wobble), fixed(other.wobble), fixed(100 * own.pulse, 1),
                     fixed(100 * other.pulse, 1)));
    }
    ours[10].save(TL_BUILD "/steady-" + name + ".png");
    ofQgis[10].save(TL_BUILD "/steady-" + name + "-qgis.png");
    QgsProject::instance()->clear();
  }
}

void holds() {
  std::vector<test::Pose> tour;
  for (int step = 0; step <= 10; ++step)
    tour.push_back(overHelsinki(3 * step, 150 * std::ceil(step / 2.0)));
  const QVariantMap moving = filmThrough({overHelsinki(0, 0), overHelsinki(30, 1500)}, {1280, 720});
  const QVariantMap holding = filmThrough(tour, {1280, 720});
  for (const auto &[output, name] :
       {std::pair("FRAMES", "frames"), {"VIDEO", "a.mp4"}, {"VIDEO", "a.webm"}, {"VIDEO", "a.mov"}}) {
    const QVariantMap target{{output, test::scratchPath(name)}};
    const double none = secondsToExport(with(moving, target));
    const double half = secondsToExport(with(holding, target));
    print(QString("30 s as %1: with no holds %2 s, half holds %3 s, ratio %4")
              .arg(name, fixed(none), fixed(half), fixed(half / none)));
  }

  // In ffmpeg's place, a program only takes the frames.
  const QString sink = test::writeFile("sink", "#!/bin/sh\ncase $* in *pipe:0*) cat >/dev/null ;; esac\n");
  QFile::setPermissions(sink, QFile::ReadOwner | QFile::ExeOwner);
  QgsSettings().setValue("Processing/Configuration/TEMPORAL_LABELING_FFMPEG", sink);
  const double seconds =
      secondsToExport(with(filmThrough({overHelsinki(0, 0), overHelsinki(20, 1000)}, {1920, 1080}),
                           {{"CONTENT", 1}, {"VIDEO", test::scratchPath("labels.mov")}}),
                      "0 of its 500 frames read back");
  QgsSettings().remove("Processing/Configuration/TEMPORAL_LABELING_FFMPEG");
  print(QString("Labels alone at 1920 × 1080, before encoding: %1 frames a second")
            .arg(fixed(500 / seconds, 0)));
}

} // namespace tl::benchmark
