#include "core/events/build_instance.h"
#include "core/solvers/solve.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

using Kinship = Site::Kinship;

Label labelAt(Point anchor, Site site) {
  Label label{Track(anchor), Box().grown(reachOf(site.ribbon))};
  label.site = std::make_shared<Site>(std::move(site));
  return label;
}

/// 60 pixels long, and read in a direction of degrees counter-clockwise.
Label nameAt(Point anchor, double direction, Kinship kinship = Kinship::None, Length repeat = {HUGE_VAL}) {
  return labelAt(anchor, {kinship,
                          repeat,
                          {{{}, {60, 12}, Rotation::ofDegrees(-direction).apply({1, 0})}},
                          Site::Slant{direction, direction, direction}});
}

Label randomRibbon(Random &random) {
  Site site;
  Point start = randomPoint(random, 20);
  double direction = random.chance(0.3) ? 90 * random.below(4) : random.between(0, 360);
  for (int pieces = 1 + random.below(3); pieces > 0; --pieces, direction += random.between(-40, 40)) {
    const Point along = Rotation::ofDegrees(direction).apply({1, 0});
    const Point size{random.between(10, 40), random.between(6, 18)};
    site.ribbon.push_back({start + along * (size.x / 2), size, along});
    start = start + along * size.x;
  }
  return labelAt(randomPoint(random, 80), site);
}

std::vector<Shape> shapesAt(const Label &label, int place, const Camera &camera, double time,
                            double margin = 0) {
  std::vector<Shape> shapes;
  if (!label.turns()) {
    shapes.push_back(shapeAt({label.anchor, label.boxes()[place].grown(margin)}, camera, time));
    return shapes;
  }
  const View view = camera.at(time);
  for (const TurnedBox &piece : label.site->ribbon) {
    Obstacle ground{Obstacle::Shape::Polygon, {{}}};
    for (int corner = 0; corner < 5; ++corner)
      ground.lines[0].push_back(label.anchor.at(0) +
                                piece.grown(margin).corners()[corner % 4] * view.pixelSize);
    shapes.push_back(shapeOf(ground, view));
  }
  return shapes;
}

bool anyMeets(const std::vector<Shape> &shapes, const Shape &other) {
  return std::ranges::any_of(shapes, [&](const Shape &shape) { return meet(shape, other); });
}

SpanSet presencesAt(const Instance &instance, int label, int place = 0) {
  SpanSet spans;
  for (const Presence &presence : instance.presences()) {
    if (presence.label == label && presence.place == place)
      spans.push_back(presence.span);
  }
  return spans;
}

SpanSet overlapsOf(const Instance &instance, std::pair<int, int> first, std::pair<int, int> second) {
  std::vector<Span> spans;
  const auto keyOf = [&](int p) {
    return std::pair(instance.presences()[p].label, instance.presences()[p].place);
  };
  for (int conflict = 0; conflict < int(instance.conflicts().size()); ++conflict) {
    instance.forEachOverlap(conflict, [&](int a, int b, Span span) {
      if (keyOf(a) == first && keyOf(b) == second)
        spans.push_back(span);
    });
  }
  return merged(spans);
}

/// A view of 400 pixels that only turns, by a keyframe every 10 seconds.
Camera turningTo(const std::vector<double> &rotations) {
  std::vector<Keyframe> keyframes;
  keyframes.reserve(rotations.size());
  for (const double rotation : rotations)
    keyframes.push_back({10'000 * std::ssize(keyframes), {{}, rotation, 1}});
  return {keyframes, 400, 400};
}

Showings bestShowingsOf(const Instance &instance) {
  Rules rules;
  rules.returnAfter = 2000;
  return solve(instance, {rules, Solver::Annealing, 100, 1, 0, {}}).showings;
}

} // namespace

/// Labels that turn with the map, and labels with several anchors.
class SitesTest : public QObject {
  Q_OBJECT

private slots:
  void initTestCase() { initGEOS(nullptr, nullptr); }
  void cleanupTestCase() { finishGEOS(); }

  void eventsOfTurnedShapesMatchSampling() {
    int conflicts = 0;
    for (int seed = 0; seed < 16 && !QTest::currentTestFailed(); ++seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      std::vector<Label> labels{randomRibbon(random), randomLabel(random, true), randomRibbon(random),
                                randomRibbon(random), randomLabel(random, false)};
      labels[1].places = {labels[1].box, labels[1].box.moved({-30, 10})};
      const Instance instance = buildInstance(camera, labels);
      for (const int a : {0, 2, 3})
        compareWithSampling(presencesAt(instance, a), {camera.period()}, [&](double time) {
          return anyMeets(shapesAt(labels[a], 0, camera, time), shapeOf(camera.frame()));
        });
      const std::vector<std::pair<int, int>> places{{0, 0}, {1, 0}, {1, 1}, {2, 0}, {3, 0}, {4, 0}};
      for (const std::pair<int, int> &a : places) {
        for (const std::pair<int, int> &b : places) {
          if (a.first >= b.first || !(labels[a.first].turns() || labels[b.first].turns()))
            continue;
          conflicts += compareWithSampling(
              overlapsOf(instance, a, b),
              intersection(presencesAt(instance, a.first, a.second),
                           presencesAt(instance, b.first, b.second)),
              [&](double time) {
                const std::vector<Shape> first = shapesAt(labels[a.first], a.second, camera, time);
                return std::ranges::any_of(shapesAt(labels[b.first], b.second, camera, time),
                                           [&](const Shape &shape) { return anyMeets(first, shape); });
              });
        }
      }
    }
    QVERIFY(conflicts > 50);
  }

  void obstructionsOfTurnedShapesMatchSampling() {
    int found = 0;
    for (int seed = 0; seed < 20 && !QTest::currentTestFailed(); ++seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      const Label label = randomRibbon(random);
      const auto near = [&] { return label.anchor.at(0) + randomPoint(random, 70); };
      const Point corner = near();
      const Scenery scenery{{{Obstacle::Shape::Point, {{near()}}},
                             {Obstacle::Shape::Line, {{near(), near(), near()}}},
                             {Obstacle::Shape::Polygon, {{corner, near(), near(), corner}}}},
                            random.between(0, 6),
                            {Box::around(randomPoint(random, 50), {40, 20})}};
      const Instance instance = buildInstance(camera, {label}, {0, scenery});
      for (int obstacle = 0; obstacle < 4; ++obstacle) {
        SpanSet spans;
        for (int p = 0; p < instance.size(); ++p) {
          for (const Obstruction &obstruction : instance.obstructionsOf(p))
            append(spans, obstruction.obstacle == obstacle ? obstruction.span : Span());
        }
        found += compareWithSampling(spans, presencesAt(instance, 0), [&](double time) {
          return obstacle == 3 ? anyMeets(shapesAt(label, 0, camera, time), shapeOf(scenery.screenAreas[0]))
                               : anyMeets(shapesAt(label, 0, camera, time, scenery.obstacleMargin),
                                          shapeOf(scenery.obstacles[obstacle], camera.at(time)));
        });
      }
    }
    QVERIFY(found > 40);
  }

  void aTurnedLabelIsNeverShownWithLessInViewThanWasAsked() {
    const Camera camera({{0, {{-300, 0}, 0, 1}}, {6000, {{300, 0}, 0, 1}}}, 400, 400);
    // Its ends pass the edges at 0.7 and 1.3 s, and at 4.7 and 5.3 s.
    for (const auto &[share, first] : {std::pair(0.0, 700), std::pair(0.5, 1000), std::pair(1.0, 1300)}) {
      const SpanSet spans = presencesAt(buildInstance(camera, {nameAt({}, 0)}, {share, {}}), 0);
      QCOMPARE(spans.size(), 1U);
      QVERIFY(std::abs(spans[0].start - first) <= 1 && std::abs(spans[0].end - (6000 - first)) <= 1);
    }
  }

  void aNameIsNeverFarUpsideDownAndFlipsWithAPause() {
    const Camera camera = turningTo({0, 360, 720});
    const Instance instance = buildInstance(camera, {nameAt({}, 30), nameAt({}, 210, Kinship::SameLabel)});
    const Showings showings = bestShowingsOf(instance);
    std::vector<Span> spans;
    for (const auto &[presence, span] : showings) {
      for (Time time = span.start; time <= span.end; time += 10) {
        const double direction =
            30 + 180 * instance.presences()[presence].place - camera.at(double(time)).rotation;
        QVERIFY(std::abs(std::remainder(direction, 360)) < 110);
      }
      spans.push_back(span);
    }
    QCOMPARE(merged(spans).size(), showings.size());
    QVERIFY(showings.size() >= 3 && lengthOf(merged(spans)) > 11'000);
  }

  void aWaveringHeadingDoesNotFlipAName() {
    const std::vector<Label> bothWays{nameAt({}, 90), nameAt({}, 270, Kinship::SameLabel)};
    const Showings showings = bestShowingsOf(buildInstance(turningTo({0, 15, -15, 15, -15, 15}), bothWays));
    QCOMPARE(showings.size(), 1U);
    QCOMPARE(showings[0].span, Span({0, 50'000}));
    // Nor does a place open and close as the heading wavers about its limit.
    const Instance oneWay = buildInstance(turningTo({0, -25, -15, -25, -15, -25}), {bothWays[0]});
    QCOMPARE(presencesAt(oneWay, 0).size(), 1U);
  }

  void namesakesConflictWithinTheRepeatDistance() {
    const Camera camera({{0, {{}, 0, 1}}, {10'000, {{}, 0, 2}}}, 400, 400);
    const auto overlapWith = [&](Length repeat) {
      return overlapsOf(
          buildInstance(camera, {nameAt({-75, 0}, 0), nameAt({-75, 40}, 0, Kinship::SameLabel, repeat),
                                 nameAt({75, 40}, 0, Kinship::Namesake, repeat)}),
          {0, 1}, {2, 0});
    };
    QCOMPARE(overlapWith({HUGE_VAL}), SpanSet({{0, 10'000}}));
    QCOMPARE(overlapWith({100}), SpanSet({{5000, 10'000}}));
    QCOMPARE(overlapWith({0, 151}), SpanSet({{0, 10'000}}));
    QCOMPARE(overlapWith({0, 149}), SpanSet());
  }

  void aPinnedNameIsHandedOnAlongItsStreet() {
    const Camera camera({{0, {{}, 0, 1}}, {20'000, {{1200, 0}, 0, 1}}}, 400, 400);
    std::vector<Label> street;
    for (int site = 0; site < 7; ++site)
      street
          .emplace_back(nameAt({200.0 * site, 0}, 0,
                               site == 0       ? Kinship::None
                               : site % 2 == 0 ? Kinship::Namesake
                                               : Kinship::SameLabel))
          .pinned = true;
    Time total = 0;
    std::vector<Span> spans;
    for (const Showing &showing : bestShowingsOf(buildInstance(camera, street))) {
      total += showing.span.length();
      spans.push_back(showing.span);
    }
    QCOMPARE(total, lengthOf(merged(spans)));
    QVERIFY(total > 18'000);
  }

  void aFenceClosesAPlaceThatOutgrowsItsArea() {
    const Camera camera({{0, {{}, 0, 1}}, {10'000, {{}, 0, 3}}}, 400, 400);
    Label level{Track(), {}};
    level.places = {{-30, -6, 60, 12}};
    Site site = *nameAt({}, 0).site;
    site.fence = {{Point{60, -100}, Point{60, 100}}};
    const Label turned = labelAt({}, site);
    site.ribbon.clear();
    level.site = std::make_shared<Site>(site);
    for (const Label &label : {level, turned})
      QCOMPARE(presencesAt(buildInstance(camera, {label}), 0), SpanSet({{0, 5000}}));
  }

  void aLabelWithNoPlaceInViewIsInNoConflict() {
    Label outside{Track(Point{215, 0}), {}};
    outside.places = {{-30, 0, 60, 12}, {0, 0, 60, 12}};
    const Instance instance =
        buildInstance(turningTo({0, 0}), {{Track(Point{160, 0}), {-30, 0, 60, 12}}, outside}, {1, {}});
    QCOMPARE(instance.size(), 1);
    QVERIFY(instance.conflicts().empty());
  }
};

QTEST_APPLESS_MAIN(SitesTest)
#include "sites_test.moc"
