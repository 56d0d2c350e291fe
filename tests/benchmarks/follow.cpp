#include "tests/benchmarks/benchmark.h"

#include "tests/support/followed_film.h"
#include "tests/support/race_files.h"

namespace tl::benchmark {
namespace {

/// Prints the worst figures of the films of some tables of riders.
void followRaces(const QString &title, const QStringList &tables, const QVariantMap &options = {},
                 int worstRank = INT_MAX) {
  test::Following worst{.fill = 1};
  for (const QString &table : tables) {
    test::Call call("labeltimeline", test::with(test::followingAllIn(table), options));
    const MapCamera camera = call.camera();
    const test::Following found =
        test::followingOf(test::ridersInTable(table, camera, worstRank), camera.camera);
    worst = {.reach = std::max(worst.reach, found.reach),
             .fill = std::min(worst.fill, found.fill),
             .jolt = std::max(worst.jolt, found.jolt)};
  }
  print(QString("%1: the followed stay in the middle %2% and fill %3%; the step changes by %4 px")
            .arg(title, fixed(100 * worst.reach, 0), fixed(100 * worst.fill, 0), fixed(worst.jolt)));
}

} // namespace

void follow() {
  const QStringList race{test::sharedData("race.csv")};
  followRaces("the race", race);
  followRaces("the race in 9:16", race, {{"FRAME", 1}});
  followRaces("the race, heading up", race, {{"ORIENTATION", 0}});
  followRaces("the race's first three", race, {{"FOLLOW", R"("rank" <= 3)"}}, 3);
  constexpr int kRacesOfShape = 5;
  for (const auto &[shape, name] : test::raceShapes()) {
    QStringList tables;
    // The tests use the first seeds, so these are others.
    for (int seed = 1000; seed < 1000 + kRacesOfShape; ++seed)
      tables << test::writeRaceTable(QString("race%1.csv").arg(seed),
                                     test::madeUpRace(seed, {.shape = shape}));
    followRaces(QString("%1, the worst of %2 races").arg(name).arg(kRacesOfShape), tables);
  }
}

} // namespace tl::benchmark
