#include "tests/benchmarks/benchmark.h"
#include "tests/support/labels_on_screen.h"
#include "tests/support/planned_film.h"
#include "tests/support/race_files.h"

namespace tl::benchmark {
namespace {

constexpr Time kFilmOfRace = 15'000;

/// The plain look has letters of 13 pixels, and these films have 16.
QVariantMap filmOfRace(const QString &table, double leader) {
  return {{"LAYERS", table},
          {"TRACK_ID", "name"},
          {"TIME_FIELD", "time"},
          {"LABEL", "name"},
          {"DURATION", toSeconds(kFilmOfRace)},
          {"FOLLOW", "true"},
          {"SCALE", 3000},
          {"PRESET", 1},
          {"TEXT_SCALE", 16 / 13.0},
          {"LEADER", leader}};
}

/// Counts the starts and ends of showings that lie inside their presences.
int changesIn(const PlannedLabels &shown) {
  int changes = 0;
  for (const PlannedLabel &label : shown)
    changes += int(label.span.start > label.presence.start) + int(label.span.end < label.presence.end);
  return changes;
}

/// Returns the sum, over all riders, of the milliseconds in which each is in view.
double timeOfRidersIn(const Film &film) {
  std::map<QString, SpanSet> inView;
  for (const PlannedLabel &presence : film.index().labels().presences) {
    SpanSet &spans = inView[presence.firstLook().key];
    spans = united(std::move(spans), complement(presence.idle, presence.span));
  }
  double sum = 0;
  for (const auto &[key, spans] : inView)
    sum += double(lengthOf(spans));
  return sum;
}

void printRace(const QString &title, const QString &table, double leader) {
  const Stopwatch watch;
  const test::PlannedFilm film("labeltimeline", filmOfRace(table, leader));
  const double seconds = watch.seconds();
  const PlannedLabels shown = film.first->shownLabels();
  // The letters lie inside the padding and the halo.
  test::LeaderFaults faults{.rimOfLabel = 4};
  double named = 0;
  double pixelsMoved = 0;
  for (Time time = 0; time < kFilmOfRace; time += kUsualFrame)
    faults.addPicture(test::labelsOnScreen(shown, film.first->camera()->camera, time));
  for (const PlannedLabel &label : shown) {
    named += double(lengthOf(complement(label.idle, label.span)));
    for (Time time = label.span.start; time + kUsualFrame <= label.span.end; time += kUsualFrame)
      pixelsMoved += (label.offsetAt(time + kUsualFrame) - label.offsetAt(time)).length();
  }
  const double frames = double(kFilmOfRace) / kUsualFrame;
  print(QStringList{title, fixed(leader, 0), fixed(100 * named / timeOfRidersIn(*film.first), 1),
                    QString::number(faults.overlaps), QString::number(changesIn(shown)),
                    fixed(faults.crossings / frames), fixed(faults.struckLabels / frames),
                    fixed(1000 * pixelsMoved / named, 0), fixed(seconds, 1)}
            .join(" | "));
  QgsProject::instance()->clear();
}

/// Returns the seconds that it takes to plan this many packs of 10 riders. They lie in rows of five, so near
/// that their names can meet. All rows are alike in that, and the view grows with their number.
double secondsToPlanPacks(int packs) {
  constexpr double kMetresApart = 300;
  constexpr double kMetresBetweenRows = 900;
  constexpr int kPacksInRow = 5;
  test::Race all;
  for (int pack = 0; pack < packs; ++pack) {
    const int row = pack / kPacksInRow;
    for (test::Rider rider : test::madeUpRace(pack, {.riders = 10, .seconds = 30})) {
      rider.name = std::to_string(pack + 10) + ' ' + rider.name;
      for (test::RaceFix &fix : rider.fixes)
        fix.position = fix.position + Point{(pack % kPacksInRow) * kMetresApart, row * kMetresBetweenRows};
      all.push_back(std::move(rider));
    }
  }
  const QVariantMap film =
      test::with(filmOfRace(test::writeRaceTable(QString("packs%1.csv").arg(packs), all), 150),
                 {{"VIEW_WIDTH", 3000}, {"VIEW_HEIGHT", 500 + 1200 * packs / kPacksInRow}, {"DURATION", 8}});
  return secondsFor([&] { const test::PlannedFilm planned("labeltimeline", film); });
}

} // namespace

void floating() {
  print("race | LEADER | named, % | overlaps | changes | pairs of leaders that cross | names struck by a "
        "leader | pixels a second | seconds");
  for (const double leader : {0, 150})
    printRace("race.csv", test::sharedData("race.csv"), leader);
  for (int seed = 0; const auto &[shape, name] : test::raceShapes())
    printRace(
        name,
        test::writeRaceTable(QString("race%1.csv").arg(name), test::madeUpRace(seed++, {.shape = shape})),
        150);
  const double few = secondsToPlanPacks(5);
  const double many = secondsToPlanPacks(50);
  print(QString("500 riders take %1 s to plan, which is %2 times as long as 50.")
            .arg(fixed(many, 1), fixed(many / few, 1)));
}

} // namespace tl::benchmark
