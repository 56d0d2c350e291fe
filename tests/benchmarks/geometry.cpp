#include "core/camera/stops.h"
#include "core/camera/strays.h"
#include "core/run/random.h"
#include "core/solvers/solve.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/support/scenes.h"

#include <unordered_map>

#include <malloc.h>

namespace tl::benchmark {
namespace {

/// The baseline: looks at 30 frames a second, with a grid over the screen. Returns the number of conflicts.
class Sampler {
public:
  Sampler(const Camera &camera, const std::vector<Footprint> &labels)
      : mCamera(camera), mLabels(labels), mColumns(camera.width() / kCellWidth + 1),
        mCells(std::size_t(mColumns) * (camera.height() / kCellHeight + 1)), mBoxes(labels.size()),
        mPresences(labels.size()) {}

  std::size_t run() {
    for (Time frame = 0; frame * 1000 / 30 < mCamera.period().end; ++frame)
      sample({frame * 1000 / 30, (frame + 1) * 1000 / 30});
    std::size_t count = 0;
    for (const auto &pair : mConflicts)
      count += pair.second.size();
    return count;
  }

private:
  static constexpr int kCellWidth = 96;
  static constexpr int kCellHeight = 32;

  static bool overlap(const Box &a, const Box &b) {
    return a.left < b.right() && b.left < a.right() && a.bottom < b.top() && b.bottom < a.top();
  }
  int columnOf(double x) const { return int(std::clamp<double>(x, 0, mCamera.width())) / kCellWidth; }
  int rowOf(double y) const { return int(std::clamp<double>(y, 0, mCamera.height())) / kCellHeight; }

  void sample(Span frame) {
    const View view = mCamera.at(double(frame.start));
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    const Box screen{0, 0, double(mCamera.width()), double(mCamera.height())};
    for (auto &cell : mCells)
      cell.clear();
    for (int i = 0; i < int(mLabels.size()); ++i) {
      const Point at =
          rotation.apply(mLabels[i].anchor.fixes()[0].position - view.centre) * (1 / view.pixelSize) +
          Point{screen.width, screen.height} * 0.5;
      const Box &box = mBoxes[i] = mLabels[i].places[0].box.moved(at);
      if (overlap(box, screen)) {
        append(mPresences[i], frame);
        insert(i, frame);
      }
    }
  }

  void insert(int label, Span frame) {
    const Box &box = mBoxes[label];
    for (int row = rowOf(box.bottom); row <= rowOf(box.top()); ++row) {
      for (int column = columnOf(box.left); column <= columnOf(box.right()); ++column) {
        auto &cell = mCells[row * mColumns + column];
        for (const int other : cell) {
          // A pair counts in the one cell that holds the corner of its overlap.
          if (overlap(box, mBoxes[other]) && columnOf(std::max(box.left, mBoxes[other].left)) == column &&
              rowOf(std::max(box.bottom, mBoxes[other].bottom)) == row)
            append(mConflicts[other * mLabels.size() + label], frame);
        }
        cell.push_back(label);
      }
    }
  }

  const Camera &mCamera;
  const std::vector<Footprint> &mLabels;
  int mColumns;
  std::vector<std::vector<int>> mCells;
  std::vector<Box> mBoxes;
  std::vector<SpanSet> mPresences;
  std::unordered_map<std::size_t, SpanSet> mConflicts;
};

double residentMebibytes(const char *key) {
  return QString(test::readFile("/proc/self/status")).section(key, 1).section("kB", 0, 0).toDouble() / 1024;
}

/// Seconds, and the memory that the work added at its peak.
template <typename Work>
std::pair<double, double> costOf(Work work) {
  malloc_trim(0);
  QFile reset("/proc/self/clear_refs");
  reset.open(QIODevice::WriteOnly);
  reset.write("5");
  reset.close();
  const double before = residentMebibytes("VmRSS:");
  const double seconds = secondsFor(work);
  return {seconds, residentMebibytes("VmHWM:") - before};
}

/// Building and annealing a winding route through evenly scattered labels.
std::array<double, 4> costOfRoute(int kilometres) {
  Random random(1);
  std::vector<Keyframe> keyframes;
  for (int step = 0; step <= 50 * kilometres; ++step)
    keyframes.push_back(
        {Time(2000) * step, {{100 * std::sin(step / 9.0), 20.0 * step}, -29 * std::cos(step / 9.0), 1}});
  std::vector<Footprint> labels;
  for (int i = 0; i < 500 * (kilometres + 1); ++i) {
    const double width = random.between(40, 140);
    labels.push_back(
        {.anchor = Track(Point{random.between(-900, 900), random.between(-500, 1000.0 * kilometres + 500)}),
         .places = {{.box = {-width / 2, 0, width, 24}}},
         .weight = 1.0 + random.below(3)});
  }
  const Camera camera(keyframes, 1280, 720);
  Instance instance;
  const auto building = costOf([&] { instance = test::instanceUnder(camera, labels); });
  const auto annealing = costOf([&] { solve(instance, {{}, Solver::Annealing, 1e6, 1, 0, {}}); });
  return {building.first, building.second, annealing.first, annealing.second};
}

/// A drive with a fix a second, a spike every 100 fixes and a halt every 1000.
double secondsToClean(int fixes) {
  Route drive{{}, true};
  for (int i = 0, driven = 0; i < fixes; ++i, driven += i % 1000 < 800 ? 1 : 0)
    drive.points.push_back({{driven * 1e-4, i % 100 == 50 ? 41.0 : 40.0}, 0, 1.7e9 + i});
  return secondsFor([&] {
    straysOf(drive);
    withShortStops(drive, 60, 0.001);
  });
}

std::pair<Camera, std::vector<Footprint>> labelsAlong(const QString &town, int route) {
  test::Call call("labelroute",
                  test::with(routeParameters(town, route), {{"SOLVER", 3}, {"PRESENCES", "memory:"}}));
  std::vector<Footprint> labels;
  for (const QgsFeature &row : featuresOf(call.layer("PRESENCES"))) {
    if (row.attribute("label_id").toUInt() > labels.size())
      labels.push_back({.anchor = Track(Point{row.geometry().asPoint().x(), row.geometry().asPoint().y()}),
                        .places = {{.box = test::boxIn(row)}},
                        .weight = row.attribute("weight").toDouble()});
  }
  return {call.camera().camera, labels};
}

} // namespace

void thinning() {
  for (const auto &[town, route] : {std::pair("helsinki", 12), std::pair("monaco", 1)}) {
    const std::pair<Camera, std::vector<Footprint>> scene = labelsAlong(town, route);
    const auto totalOf = [](const Instance &instance) {
      return solve(instance, {{}, Solver::Annealing, 60, 1, 0, {}}).totalWeight;
    };
    const Instance whole = test::instanceUnder(scene.first, scene.second);
    const Instance thinned = test::instanceUnder(
        scene.first, scene.second, {.thins = true, .mostConflicts = std::ssize(whole.conflicts()) - 1});
    print(QString("%1 %2, one conflict over the limit: %3 of %4 labels left out, %5% of the total")
              .arg(town)
              .arg(route)
              .arg(thinned.thinned())
              .arg(scene.second.size())
              .arg(fixed(100 * totalOf(thinned) / totalOf(whole))));
  }
}

void events() {
  const std::pair<Camera, std::vector<Footprint>> scene = labelsAlong("helsinki", 1);
  const Camera &camera = scene.first;
  const std::vector<Footprint> &labels = scene.second;
  std::size_t sampled = 0;
  const double baseline = secondsFor([&] { sampled = Sampler(camera, labels).run(); });
  print(QString("Helsinki route 1, %1 labels. Sampling: %2 s, %3 conflicts")
            .arg(labels.size())
            .arg(fixed(baseline, 3))
            .arg(sampled));
  for (const int threads : {1, 0}) {
    std::size_t found = 0;
    const double ours = secondsFor([&] {
      found =
          instanceOf(KeyframeTree(camera), test::sceneWith(labels), {}, {{}, {}, threads}).conflicts().size();
    });
    print(QString("exact, %1: %2 s, %3 conflicts, ratio %4")
              .arg(threads == 1 ? "one core" : "all cores", fixed(ours, 3))
              .arg(found)
              .arg(fixed(baseline / ours)));
  }
}

void scale() {
  const auto small = costOfRoute(10);
  const auto large = costOfRoute(100);
  const QStringList names{"building, s", "building, MiB", "annealing, s", "annealing, MiB"};
  for (int i = 0; i < names.size(); ++i)
    print(QString("%1: 10 km %2, 100 km %3, ratio %4")
              .arg(names[i], fixed(small[i], 3), fixed(large[i], 3), fixed(large[i] / small[i])));
  const double few = secondsToClean(100'000);
  const double many = secondsToClean(1'000'000);
  print(QString("cleaning fixes, s: 100,000 %1, 1,000,000 %2, ratio %3")
            .arg(fixed(few, 3), fixed(many, 3), fixed(many / few)));

  const QString world = test::sharedData("world.gpkg|layername=");
  double seconds = 0;
  const double memory = peakMebibytes(
      "labelroute",
      {"LAYERS=" + world + "cities", "ROUTE=" + world + "flights|subset=name LIKE 'Lisbon%'",
       "WEIGHT=population", "DURATION=120", "SCALE=1000000", "ACTIVITIES=" + test::scratchPath("world.gpkg")},
      &seconds);
  print(QString("all cities along Lisbon-Helsinki in qgis_process: %1 s, %2 MiB")
            .arg(fixed(seconds), fixed(memory, 0)));
  const QString dense = test::sharedData("instances/helsinki-all-01/");
  for (const char *solver : {"3", "4", "5"})
    print(QString("solver %1 on the densest instance in qgis_process: %2 MiB")
              .arg(solver, fixed(peakMebibytes("solve", {"PRESENCES=" + dense + "presences.csv",
                                                         "CONFLICTS=" + dense + "conflicts.csv",
                                                         QString("SOLVER=") + solver}),
                                 0)));
}

} // namespace tl::benchmark
