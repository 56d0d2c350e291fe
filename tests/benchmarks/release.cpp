#include "tests/benchmarks/benchmark.h"
#include "tests/support/installation.h"

namespace tl::benchmark {
namespace {

constexpr auto kTimedWork = TL_SOURCE "/tests/benchmarks/timed_work.py";

/// The least of each figure that a program prints after "timed:".
class Figures {
public:
  void read(const QString &output) {
    for (const QString &line : output.split('\n').filter("timed: ")) {
      const QString name = line.section(": ", 1, -2);
      if (!mLeast.contains(name))
        mNames << name;
      mLeast[name] = std::min(mLeast.value(name, HUGE_VAL), line.section(": ", -1).toDouble());
    }
  }
  void printBeside(const Figures &release) const {
    for (const QString &name : mNames)
      print(QString("%1: %2, the release %3, ratio %4")
                .arg(name, fixed(mLeast[name], 3), fixed(release.mLeast[name], 3),
                     fixed(mLeast[name] / release.mLeast[name], 4)));
  }

private:
  QStringList mNames;
  QHash<QString, double> mLeast;
};

void runTimedWork(const QString &build, const QString &kind, Figures &figures) {
  test::Installation qgis(kind);
  if (!qgis.run(TL_PYTHON,
                {kTimedWork, build + "/plugins", test::sharedData(""), test::scratchPath({}), kind}))
    qFatal("%s", qUtf8Printable(qgis.output()));
  figures.read(qgis.output());
}

/// The two take turns, so that both meet the same load.
void compareWith(const QString &release, const QString &kind, int turns) {
  std::array<Figures, 2> figures;
  for (int turn = 0; turn < 2 * turns; ++turn)
    runTimedWork(turn % 2 == 0 ? TL_BUILD : release, kind, figures[turn % 2]);
  figures[0].printBeside(figures[1]);
}

} // namespace

void search() {
  compareWith(kRelease, "solving", 2);
}

void films() {
  Figures none;
  runTimedWork(kRelease, "instances", none);
  compareWith(kRelease, "films", 1);
}

void waiting() {
  Figures none;
  runTimedWork(kRelease, "drives", none);
  compareWith(kRelease, "waiting", 1);
}

void gliding() {
  compareWith(kRelease, "exports", 2);
}

void reading() {
  compareWith(kRelease, "reading", 1);
}

void proofs() {
  compareWith(kRelease, "proofs", 2);
}

void release() {
  const std::array<QString, 2> builds{TL_BUILD, kRelease};
  std::array<Figures, 2> figures;
  for (int side = 0; side < 2; ++side) {
    const QString name = QString("side%1").arg(side);
    test::Installation qgis(name);
    const auto check = [&](bool ran) {
      if (!ran)
        qFatal("%s", qUtf8Printable(qgis.output()));
      figures[side].read(qgis.output());
    };
    for (int repeat = 0; repeat < 2; ++repeat)
      check(qgis.run(TL_PYTHON, {kTimedWork, builds[side] + "/plugins", test::sharedData(""),
                                 test::scratchPath(name), "looks"}));
    check(qgis.installFromBuild(builds[side]) &&
          qgis.desktop("playing.frame_rate", {{"TL_ROADS", test::sharedData("helsinki.gpkg|layername=roads")},
                                              {"TL_POINTS", test::sharedData("helsinki.gpkg|layername=pois")},
                                              {"TL_CAMERA", test::scratchPath(name + "/camera.gpkg")},
                                              {"TL_LABELS", test::scratchPath(name + "/activities.gpkg")}}));
  }
  figures[0].printBeside(figures[1]);
}

} // namespace tl::benchmark
