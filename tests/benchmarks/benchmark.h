#pragma once

#include "core/run/control.h"
#include "tests/support/qgis_session.h"

#include <cstdio>

/// Each part prints its figures, with the baseline of the same run.
namespace tl::benchmark {

void solvers();
void exact();
void events();
void labeling();
void flicker();
void streets();
void dives();
void cameras();
void basemaps();
void basemapCosts();
void tileLevels();
void edits();
void deepDive();
void exporting();
void layouts();
void tiltedPicture();
void canvas();
void scale();
void routes();
void crowds();
void thinning();
void search();
void films();
void waiting();
void proofs();
void gaps();
void release();
void steadiness();
void holds();
void tails();
void gliding();
void reading();
void presetFilms();
void changeCosts();
void floating();
void periods();
void focus();
void follow();
void tilt();
void tiltCosts();

template <typename Work>
double secondsFor(Work work) {
  const Stopwatch watch;
  work();
  return watch.seconds();
}

inline void print(const QString &line) {
  std::puts(qUtf8Printable(line));
  std::fflush(stdout);
}
inline QString fixed(double value, int digits = 2) {
  return QString::number(value, 'f', digits);
}

/// A layer of the shared data, in the project.
inline QgsVectorLayer *open(const QString &uri) {
  auto *layer = new QgsVectorLayer(test::sharedData(uri), uri.section('=', 1, 1).section('|', 0, 0));
  QgsProject::instance()->addMapLayer(layer);
  return layer;
}

/// For `labelroute`: all points of a town, along one of its routes.
inline QVariantMap routeParameters(const QString &town, int route) {
  return {{"LAYERS", QStringList{open(town + ".gpkg|layername=pois")->id(),
                                 open(town + ".gpkg|layername=places")->id()}},
          {"ROUTE", open(town + ".gpkg|layername=routes|subset=route_id=" + QString::number(route))->id()},
          {"SPEED_FIELD", "maxspeed"},
          {"WEIGHT", "weight"}};
}

/// `scripts/build-release` builds the last release into this folder.
constexpr auto kRelease = TL_BUILD "/release-2d1d339";

/// The most memory that a run of qgis_process held, in MiB, with the plugin of a build.
double peakMebibytes(const QString &algorithm, const QStringList &arguments, double *seconds = nullptr,
                     const QString &build = TL_BUILD);

} // namespace tl::benchmark
