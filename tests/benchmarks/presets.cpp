#include "processing/algorithms/parameters/presets.h"
#include "processing/film/fades.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/support/installation.h"
#include "tests/support/planned_film.h"

namespace tl::benchmark {
namespace {

struct Trip {
  QString title;
  QVariantMap parameters;
  /// These layers are drawn in the export. With none, the project's are.
  QStringList background = {};
};

Trip exampleTrip() {
  static const QString kProject = test::Installation("presets").makeExample();
  QgsProject::instance()->read(kProject);
  return {.title = "the example",
          .parameters = {{"LAYERS", QStringList{"places", "districts", "roads", "areas"}},
                         {"WEIGHT", "weight"},
                         {"ROUTE", "route"},
                         {"SPEED_FIELD", "maxspeed"},
                         {"DURATION", 40},
                         {"OPENING", 5},
                         {"CLOSING", 4},
                         {"LOOK_AHEAD", 0.15},
                         {"STEADY", 1},
                         {"MARKER_SIZE", 24}}};
}

Trip driveThrough(const QString &town, int route, int seconds) {
  const QString points = open(town + ".gpkg|layername=pois|subset=basic=1")->id();
  return {.title = QString("%1 %2, %3 s").arg(town).arg(route).arg(seconds),
          .parameters = test::with(routeParameters(town, route), {{"LAYERS", points}, {"DURATION", seconds}}),
          .background = {points, open(town + ".gpkg|layername=roads")->id()}};
}

void forEachTrip(const std::function<void(const Trip &)> &measure) {
  measure(exampleTrip());
  QgsProject::instance()->clear();
  measure(driveThrough("helsinki", 3, 30));
  measure(driveThrough("helsinki", 9, 60));
  measure(driveThrough("monaco", 7, 45));
}

/// Returns how many labels have the middle of their box in view, ten times a second, in rising order.
std::vector<int> countsOnScreen(const Film &film) {
  const Camera &camera = film.camera()->camera;
  std::vector<int> counts;
  for (Time time = camera.period().start; time < camera.period().end; time += 100) {
    const View view = camera.at(double(time));
    counts.push_back(int(std::ranges::count_if(film.shownLabels(), [&](const PlannedLabel &label) {
      const Point middle =
          view.toScreen(label.anchor.at(time)) + label.lookAt(time).box.centre() + label.offsetAt(time);
      return label.span.contains(time) && camera.frame().contains(Box().moved(middle));
    })));
  }
  std::ranges::sort(counts);
  return counts;
}

/// These are the changes that the solver pays for: those inside a presence.
double changesPerSecond(const Film &film) {
  int changes = 0;
  for (const PlannedLabel &label : film.shownLabels())
    changes += int(label.span.start > label.presence.start) + int(label.span.end < label.presence.end);
  return changes / film.camera()->camera.period().seconds();
}

double fadesPerSecond(const Film &film) {
  return fadesOf(film.shownLabels(), film.camera()->camera).changes /
         film.camera()->camera.period().seconds();
}

QString readabilityOf(const Film &film) {
  constexpr double kFastestReading = 20;
  int tooBrief = 0;
  int smallestText = INT_MAX;
  for (const PlannedLabel &label : film.shownLabels()) {
    tooBrief += int(label.span.length() < readingTime(label.mostCharacters(), kFastestReading));
    smallestText = std::min(smallestText, label.firstLook().font.pixels);
  }
  const std::vector<int> counts = countsOnScreen(film);
  return QStringList{QString("%1 / %2 / %3")
                         .arg(counts[counts.size() / 20])
                         .arg(counts[counts.size() / 2])
                         .arg(counts.back()),
                     fixed(changesPerSecond(film)), fixed(fadesPerSecond(film)), QString::number(tooBrief),
                     QString::number(smallestText)}
      .join(" | ");
}

double secondsToExport(const test::PlannedFilm &film, const Trip &trip) {
  return secondsFor([&] {
    const test::Call call("exportanimation", {{"ACTIVITIES", film.labels->id()},
                                              {"CAMERA", film.camera->id()},
                                              {"BACKGROUND", trip.background},
                                              {"FROM", 10},
                                              {"TO", 16},
                                              {"VIDEO", test::scratchPath("preset.mp4")}});
    if (!call.error().isEmpty())
      qFatal("%s", qUtf8Printable(call.error()));
  });
}

} // namespace

void presetFilms() {
  print(
      "film | preset | labels: 5th percentile / median / most | changes a second | fades a second | showings "
      "too brief to read | smallest text | planning, of Dense's | export, of Dense's");
  forEachTrip([](const Trip &trip) {
    double densePlanning = 0;
    double denseExport = 0;
    for (int preset = 0; preset < int(presets().size()); ++preset) {
      const Stopwatch watch;
      const test::PlannedFilm film("labelroute",
                                   test::with(trip.parameters, {{"PRESET", preset}, {"TILT", 0}}));
      const double planning = watch.seconds();
      const double exporting = secondsToExport(film, trip);
      if (preset == 0)
        std::tie(densePlanning, denseExport) = std::pair(planning, exporting);
      print(QStringList{trip.title, presets()[preset].name, readabilityOf(*film.first),
                        fixed(planning / densePlanning), fixed(exporting / denseExport)}
                .join(" | "));
      QgsProject::instance()->removeMapLayers(QList<QgsMapLayer *>{film.labels, film.camera});
    }
  });
}

void changeCosts() {
  print("film | CHANGE_COST | weight on screen, of PACE=3's | changes a second | of PACE=3's");
  forEachTrip([](const Trip &trip) {
    const QVariantMap balanced = test::with(trip.parameters, {{"PLACES", 1}, {"PACE", 3}});
    const auto weightOf = [](const Film &film) {
      return totalWorth(film.instance(), film.showings(), {.returnCost = 0});
    };
    const test::PlannedFilm baseline("labelroute", balanced);
    print(QStringList{trip.title, "0", "100%", fixed(changesPerSecond(*baseline.first)), "100%"}.join(" | "));
    for (const double cost : {1.0, 1.5, 2.0, 3.0}) {
      const test::PlannedFilm calm("labelroute",
                                   test::with(balanced, {{"CHANGE_COST", cost}, {"READING_SPEED", 20}}));
      const double changes = changesPerSecond(*calm.first);
      print(QStringList{trip.title, fixed(cost, 1),
                        fixed(100 * weightOf(*calm.first) / weightOf(*baseline.first), 1) + '%',
                        fixed(changes), fixed(100 * changes / changesPerSecond(*baseline.first), 0) + '%'}
                .join(" | "));
    }
  });
}

} // namespace tl::benchmark
