#include "core/events/build_instance.h"
#include "core/solvers/solve.h"
#include "tests/support/brute_force.h"

#include <QTest>

#include <map>

using namespace tl;

namespace {

Solution solveWith(const Instance &instance, const Rules &rules, Solver solver, int threads = 1) {
  return solve(instance, {rules, solver, 1000, 1, 0.01, TL_WORKER}, {{}, {}, threads});
}

void forTinyInstances(int count, const std::function<void(const Instance &, const Rules &, double)> &check) {
  for (int seed = 0;
       seed < std::max(count, qEnvironmentVariableIntValue("TL_SEEDS")) && !QTest::currentTestFailed();
       ++seed) {
    Random random(seed);
    const Instance instance =
        test::randomInstanceWithPlaces(random, {3, 7, 8 + random.below(12), random.chance(0.4)});
    const Rules rules = test::randomRules(seed, random);
    // Pins that could keep k only by their choice of places are refused.
    if (rules.maxActive == 0 ||
        std::ranges::count(instance.visits(), true, &Instance::Visit::pinned) <= rules.maxActive)
      check(instance, rules, test::BruteForceWithPlaces(instance, rules).optimum());
    if (QTest::currentTestFailed())
      qWarning("seed %d", seed);
  }
}

std::vector<Box> ringAround(Point size, double distance) {
  std::vector<Box> boxes;
  for (const Point side : {Point{1, 1}, {0, 1}, {1, 0}, {-1, 1}, {1, -1}, {-1, 0}, {0, -1}, {-1, -1}})
    boxes.push_back(
        Box::around(side * (distance / side.length()) + Point{side.x * size.x, side.y * size.y} * 0.5, size));
  return boxes;
}

struct Scene {
  Camera camera;
  std::vector<Label> labels;
};

/// A camera that pans, turns and zooms, by turns and at once, over labels of which some move.
Scene randomScene(Random &random, int labelCount) {
  std::vector<Keyframe> keyframes{{0, {{}, 0, 1}}};
  while (keyframes.size() < 7) {
    const View last = keyframes.back().view;
    keyframes.push_back({keyframes.back().time + 100 + random.below(900),
                         {last.centre + Point{random.between(-60, 60), random.between(-60, 60)},
                          last.rotation + (random.chance(0.5) ? random.between(-100, 100) : 0),
                          random.chance(0.3) ? random.between(0.6, 1.6) : last.pixelSize}});
  }
  Scene scene{Camera(keyframes, 300, 200), {}};
  const auto somewhere = [&] { return Point{random.between(-170, 170), random.between(-130, 130)}; };
  for (int i = 0; i < labelCount; ++i) {
    Label &label = scene.labels.emplace_back();
    label.anchor = random.chance(0.25) ? Track({{0, somewhere()}, {1500, somewhere()}, {2600, somewhere()}})
                                       : Track(somewhere());
    label.places = ringAround({random.between(20, 70), random.between(10, 18)}, random.chance(0.5) ? 0 : 4);
    label.places.resize(random.chance(0.2) ? 1 : 8);
  }
  return scene;
}

/// How far two boxes reach into each other; negative if they are apart.
double depthOf(const Box &a, const Box &b) {
  return std::min({a.right() - b.left, b.right() - a.left, a.top() - b.bottom, b.top() - a.bottom});
}

} // namespace

class PlacesTest : public QObject {
  Q_OBJECT

private slots:
  void theEventsOfEveryPlaceAgreeWithSampling() {
    int overlapping = 0;
    for (int seed = 0; seed < 25; ++seed) {
      Random random(seed);
      const auto [camera, labels] = randomScene(random, 9);
      const Box post{-40, -20, 30, 50};
      const Instance instance = buildInstance(camera, labels, {0, {{}, 0, {post}}});
      std::map<std::pair<int, int>, SpanSet> conflicts;
      for (int conflict = 0; conflict < int(instance.conflicts().size()); ++conflict)
        instance.forEachOverlap(
            conflict, [&](int a, int b, Span span) { conflicts[std::minmax(a, b)].push_back(span); });
      for (Time time = random.below(23); time < camera.period().end; time += 23) {
        const View view = camera.at(double(time));
        const auto holds = [&](const auto &spans) {
          return std::ranges::any_of(spans, [&](Span span) { return span.contains(time); });
        };
        // What holds now must be found. What is found holds within the millisecond, in which a box moves less
        // than this.
        const auto agrees = [](bool found, double depth) { return found ? depth > -6 : depth < 1e-5; };
        std::vector<std::pair<int, Box>> present;
        for (int label = 0; label < int(labels.size()); ++label) {
          const Point anchor = view.toScreen(labels[label].anchor.at(time));
          for (int place = 0; place < int(labels[label].places.size()); ++place) {
            const Box box = labels[label].places[place].moved(anchor);
            const auto found = label < instance.labelCount()
                                   ? instance.presencesOf(label, {time, time + 1}, place)
                                   : std::span<const int>();
            QVERIFY(agrees(!found.empty(), depthOf(box, camera.frame())));
            if (found.empty())
              continue;
            present.emplace_back(found[0], box);
            QVERIFY(agrees(!holds(instance.presences()[found[0]].idle),
                           std::min(depthOf(Box::around(anchor, {}), camera.frame()),
                                    depthOf(Box::around(box.centre(), {}), camera.frame()))));
            QVERIFY(agrees(std::ranges::any_of(instance.obstructionsOf(found[0]),
                                               [&](auto &o) { return o.span.contains(time); }),
                           depthOf(box, post)));
          }
        }
        for (const auto &[a, first] : present) {
          for (const auto &[b, second] : present) {
            if (instance.presences()[a].label >= instance.presences()[b].label)
              continue;
            const auto known = conflicts.find(std::minmax(a, b));
            QVERIFY2(agrees(known != conflicts.end() && holds(known->second), depthOf(first, second)),
                     qPrintable(QString::number(seed)));
            overlapping += depthOf(first, second) > 0 ? 1 : 0;
          }
        }
      }
    }
    QVERIFY(overlapping > 10'000);
  }

  void eachPairOfPlacesHasTheMillisecondsThatItWouldHaveAlone() {
    for (int seed = 0; seed < 10; ++seed) {
      Random random(seed);
      const auto scene = randomScene(random, 8);
      const Camera &camera = scene.camera;
      const std::vector<Label> &labels = scene.labels;
      const Instance together = buildInstance(camera, labels);
      for (int place = 0; place < 8; ++place) {
        std::vector<Label> fixed = labels;
        for (Label &label : fixed)
          label = {label.anchor, label.places.at(label.places.size() == 1 ? 0 : place)};
        const Instance alone = buildInstance(camera, fixed);
        for (const Conflict &conflict : alone.conflicts()) {
          bool found = false;
          for (int index = 0; index < int(together.conflicts().size()); ++index)
            together.forEachOverlap(index, [&](int a, int b, Span span) {
              const auto is = [&](int p, int visit) {
                const Presence &presence = together.presences()[p];
                return presence.label == alone.visits()[visit].label &&
                       (presence.place == place || labels[presence.label].places.size() == 1);
              };
              found |= is(a, conflict.a) && is(b, conflict.b) && span == conflict.span;
            });
          QVERIFY2(found, qPrintable(QString::number(seed)));
        }
      }
    }
  }

  void exactEqualsBruteForceAndEverySolverIsValid() {
    int missed = 0;
    forTinyInstances(160, [&](const Instance &instance, const Rules &rules, double optimum) {
      const Solution exact = solveWith(instance, rules, Solver::Exact);
      QVERIFY(exact.optimal);
      QCOMPARE(exact.totalWeight, optimum);
      missed += solveWith(instance, rules, Solver::Annealing).totalWeight < optimum ? 1 : 0;
      QVERIFY(solveWith(instance, rules, Solver::Automatic).upperBound >= optimum);
      for (const Solver solver : {Solver::Greedy, Solver::IntGraph}) {
        const Solution paper = solveWith(instance, rules, solver);
        QCOMPARE(summaryOf(instance, paper.showings, {}).returns, 0);
        for (const Showing &showing : paper.showings)
          QVERIFY(instance.presences()[showing.presence].place == 0 ||
                  instance.presences()[showing.presence].pinned);
      }
    });
    QVERIFY2(missed <= 3 + qEnvironmentVariableIntValue("TL_SEEDS") / 50,
             qPrintable(QString::number(missed)));
  }

  void aLabelReturnsWhenItsPauseIsOverIfThatPays() {
    // B is heavy, and blocks A's only place for one second.
    const Instance instance({{0, {0, 20'000}, 1}, {1, {0, 20'000}, 9}}, {{0, 1, {8000, 9000}}});
    const Rules rules{Model::AM3, 0, 1000, 0, 2000, 1000};
    const Solution solution = solveWith(instance, rules, Solver::Exact);
    QVERIFY(solution.showings == (Showings{{0, {0, 8000}}, {0, {10'000, 20'000}}, {1, {0, 20'000}}}));
    QCOMPARE(solution.totalWeight, 180.0 + 18 - 1);
    QVERIFY(causesOf(instance, solution.showings, rules)[1].start.kind == Cause::Kind::Pause);
    QCOMPARE(solveWith(instance, {Model::AM3, 0, 1000, 0, 2000, 8000}, Solver::Exact).showings.size(), 2U);

    const auto firstFault = [&](Span second, const Rules &asked) {
      return violationsOf(instance, {{0, {0, 8000}}, {0, second}, {1, {0, 20'000}}}, asked).at(0).kind;
    };
    QVERIFY(firstFault({9000, 20'000}, rules) == Violation::Kind::HiddenTooBriefly);
    QVERIFY(firstFault({11'000, 20'000}, rules) == Violation::Kind::StartWithoutCause);
    QVERIFY(firstFault({9000, 20'000}, {}) == Violation::Kind::SecondActivity);
  }

  void aStreetsNameGoesFromOneLabelToTheNextOnlyAfterThePause() {
    const Instance instance({{0, {0, 10'000}, 1, false, 0, {}, 7}, {1, {6000, 20'000}, 0.5, false, 0, {}, 7}},
                            {{0, 1, {6000, 10'000}}});
    const Rules rules{Model::AM3, 0, 1000, 0, 2000, 1000};
    const Showings atOnce{{0, {0, 10'000}}, {1, {10'000, 20'000}}};
    for (const Solver solver : {Solver::Exact, Solver::Annealing}) {
      QVERIFY(solveWith(instance, {}, solver).showings == atOnce);
      QVERIFY(solveWith(instance, rules, solver).showings ==
              (Showings{{0, {0, 10'000}}, {1, {12'000, 20'000}}}));
    }
    QVERIFY(violationsOf(instance, atOnce, rules).at(0).kind == Violation::Kind::HiddenTooBriefly);
  }

  void ofEqualPlacesThePreferredIsTakenAndPinsKeepApart() {
    const Camera camera({{0, {}}, {10'000, {}}}, 400, 300);
    Label label;
    label.places = ringAround({60, 14}, 2);
    std::vector<Label> labels(4, label);
    labels[1].anchor = Track(Point{-120, 0});
    labels[2].anchor = Track(Point{0, -100});
    labels[3].anchor = Track(Point{5, -100});
    labels[2].pinned = labels[3].pinned = true;
    const Label symbol{Track(Point{-80, 12}), Box().grown(3)};
    const Instance instance = buildInstance(camera, labels, {0, {{}, 0, {}, {symbol}}});
    for (const Solver solver : {Solver::Automatic, Solver::Exact, Solver::Annealing}) {
      std::vector<Box> boxes;
      for (const Showing &showing : solveWith(instance, {}, solver).showings) {
        const Presence &presence = instance.presences()[showing.presence];
        boxes.push_back(label.places[presence.place].moved(labels[presence.label].anchor.at(0)));
        QVERIFY(presence.label > 1 || presence.place == presence.label);
      }
      QVERIFY(boxes.size() == 4 && !boxes[2].overlaps(boxes[3]));
    }
  }

  void aSymbolCountsOnceAndOnlyWhereAndWhileItIsDrawn() {
    const Camera camera({{0, {{}, 0, 1}}, {8000, {{8, 0}, 0, 1}}}, 600, 400);
    Label label;
    label.places = {Box::around({30, 0}, {40, 20}), Box::around({-30, 0}, {40, 20})};
    const auto lossOnTheRight = [&](const std::vector<Label> &symbols) {
      const Instance instance = buildInstance(camera, {label}, {0, {{}, 0, {}, symbols}});
      return std::lround(1000 * (1 - instance.presences().at(0).weight / instance.presences().at(1).weight));
    };
    const Box dot = Box().grown(3);
    const Label right{Track(Point{30, 0}), dot};
    QCOMPARE(lossOnTheRight({right}), 50);
    QCOMPARE(lossOnTheRight(std::vector(100, right)), 50);
    QCOMPARE(lossOnTheRight({right, right, {Track(Point{-30, 0}), dot}, right}), 0);
    QCOMPARE(lossOnTheRight({{right.anchor, dot, 1, false, {{0, 4000}}}}), 25);
    QCOMPARE(lossOnTheRight({{right.anchor, dot, 1, false, {Span::always()}, 2}}), 0);
    QCOMPARE(lossOnTheRight({{Track({{0, {30, 200}}, {3900, {30, 200}}, {4100, {30, 0}}}), dot}}), 25);
  }
};

QTEST_APPLESS_MAIN(PlacesTest)
#include "places_test.moc"
