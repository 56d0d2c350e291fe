#include "core/solvers/solve.h"
#include "tests/support/number_checks.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

Footprint turningLabel(Point anchor, const std::vector<TurnedBox> &row) {
  return {
      .anchor = Track(anchor), .places = {{.box = Box().grown(reachOf(row))}}, .isSite = true, .ribbon = row};
}

/// Returns a name that is 60 pixels long, and is read in a direction given in degrees counter-clockwise.
Footprint nameAt(Point anchor, double direction) {
  const Point along = Rotation::ofDegrees(-direction).apply({1, 0});
  Footprint name = turningLabel(anchor, {{.centre = {}, .size = {60, 12}, .along = along}});
  name.slant = Slant{.least = direction, .overall = direction, .most = direction};
  return name;
}

/// Returns a label that has each of the sites as one of its places.
SceneLabel labelWithSites(std::vector<Footprint> sites) {
  for (int site = 0; site < int(sites.size()); ++site)
    sites[site].places.front().number = site;
  return {.footprints = std::move(sites)};
}

Instance instanceOfName(const Camera &camera, std::vector<SceneLabel> namesakes) {
  Scene scene;
  scene.addName(std::move(namesakes));
  return instanceOf(KeyframeTree(camera), scene);
}

/// Returns a label of one to three boxes in a bent row.
Footprint randomTurningLabel(Random &random) {
  Point start = randomPoint(random, 20);
  double direction = random.chance(0.3) ? 90 * random.below(4) : random.between(0, 360);
  std::vector<TurnedBox> row(1 + random.below(3));
  for (TurnedBox &piece : row) {
    const Point along = Rotation::ofDegrees(direction).apply({1, 0});
    const Point size{random.between(10, 40), random.between(6, 18)};
    piece = {.centre = start + along * (size.x / 2), .size = size, .along = along};
    start = start + along * size.x;
    direction += random.between(-40, 40);
  }
  return turningLabel(randomPoint(random, 80), row);
}

/// Returns the boxes of a label's place on the screen, each grown by `margin` pixels.
std::vector<Shape> shapesAt(const Footprint &label, int place, const Camera &camera, double time,
                            double margin = 0) {
  std::vector<Shape> shapes;
  if (!label.turns()) {
    shapes.push_back(shapeAt(label.anchor, label.places[place].box.grown(margin), camera, time));
    return shapes;
  }
  const View view = camera.at(time);
  for (const TurnedBox &piece : label.ribbon) {
    std::vector<Point> ring;
    for (const Point corner : piece.grown(margin).corners())
      ring.push_back(label.anchor.at(0) + corner * view.pixelSize);
    ring.push_back(ring.front());
    shapes.push_back(shapeOf(Obstacle{.shape = Obstacle::Shape::Polygon, .lines = {ring}}, view));
  }
  return shapes;
}

bool anyMeets(const std::vector<Shape> &shapes, const Shape &other) {
  return std::ranges::any_of(shapes, [&](const Shape &shape) { return meet(shape, other); });
}

bool anyMeets(const std::vector<Shape> &shapes, const std::vector<Shape> &others) {
  return std::ranges::any_of(others, [&](const Shape &other) { return anyMeets(shapes, other); });
}

/// Returns a camera that only turns, and reaches the next of these rotations every 10 seconds.
Camera turningTo(const std::vector<double> &rotations) {
  std::vector<Keyframe> keyframes;
  keyframes.reserve(rotations.size());
  for (const double rotation : rotations)
    keyframes.push_back({.time = 10'000 * std::ssize(keyframes), .view = {.rotation = rotation}});
  return {keyframes, 400, 400};
}

Showings bestShowingsOf(const Instance &instance) {
  SolveOptions options;
  options.rules.returnAfter = 2000;
  options.solver = Solver::Annealing;
  options.timeLimit = 100;
  return solve(instance, options).showings;
}

SpanSet whenAnyIsShown(const Showings &showings) {
  std::vector<Span> spans;
  for (const Showing &showing : showings)
    spans.push_back(showing.span);
  return merged(spans);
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
    forEachSeed(16, [&](int seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      std::vector<Footprint> labels{randomTurningLabel(random), randomChangingLabel(random),
                                    randomTurningLabel(random), randomTurningLabel(random),
                                    randomPlainLabel(random)};
      labels[1].places.push_back({.box = labels[1].places[0].box.moved({-30, 10}), .number = 1});
      labels[1].idlesAtEdge = true;
      const Instance instance = instanceUnder(camera, labels);
      const auto shapesOf = [&](PlaceOfLabel one, double time) {
        return shapesAt(labels[one.label], one.place, camera, time);
      };

      std::vector<PlaceOfLabel> places;
      for (int label = 0; label < int(labels.size()); ++label) {
        for (const Place &place : labels[label].places)
          places.push_back({.label = label, .place = place.number});
      }
      for (const PlaceOfLabel a : places) {
        if (labels[a.label].turns()) {
          compareWithSampling(whenPresent(instance, a), {camera.period()}, [&](double time) {
            return anyMeets(shapesOf(a, time), shapeOf(camera.frame()));
          });
        }
        for (const PlaceOfLabel b : places) {
          const bool eitherTurns = labels[a.label].turns() || labels[b.label].turns();
          if (a.label >= b.label || !eitherTurns)
            continue;
          const SpanSet bothPresent = intersection(whenPresent(instance, a), whenPresent(instance, b));
          conflicts += compareWithSampling(whenInConflict(instance, a, b), bothPresent, [&](double time) {
            return anyMeets(shapesOf(a, time), shapesOf(b, time));
          });
        }
      }
    });
    VERIFY_THAT(conflicts, >, 50);
  }

  void obstructionsOfTurnedShapesMatchSampling() {
    int found = 0;
    forEachSeed(20, [&](int seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      const Footprint label = randomTurningLabel(random);
      const auto nearby = [&] { return label.anchor.at(0) + randomPoint(random, 70); };
      const Point corner = nearby();
      const Surroundings surroundings{
          .obstacles = {{.shape = Obstacle::Shape::Point, .lines = {{nearby()}}},
                        {.shape = Obstacle::Shape::Line, .lines = {{nearby(), nearby(), nearby()}}},
                        {.shape = Obstacle::Shape::Polygon, .lines = {{corner, nearby(), nearby(), corner}}}},
          .obstacleMargin = random.between(0, 6),
          .screenAreas = {Box::around(randomPoint(random, 50), {40, 20})}};
      const Instance instance = instanceUnder(camera, {label}, {.surroundings = surroundings});
      const SpanSet present = whenPresent(instance, {.label = 0});
      for (int obstacle = 0; obstacle < int(surroundings.obstacles.size()); ++obstacle) {
        found +=
            compareWithSampling(whenObstructed(instance, {.label = 0}, obstacle), present, [&](double time) {
              return anyMeets(shapesAt(label, 0, camera, time, surroundings.obstacleMargin),
                              shapeOf(surroundings.obstacles[obstacle], camera.at(time)));
            });
      }
      const SpanSet onScreenArea = whenObstructed(instance, {.label = 0}, surroundings.numberOfScreenArea(0));
      found += compareWithSampling(onScreenArea, present, [&](double time) {
        return anyMeets(shapesAt(label, 0, camera, time), shapeOf(surroundings.screenAreas[0]));
      });
    });
    VERIFY_THAT(found, >, 40);
  }

  void aTurnedLabelIsNeverShownWithLessInViewThanWasAsked_data() {
    QTest::addColumn<double>("minVisible");
    QTest::addColumn<int>("start");
    // The label's two ends come into view at 0.7 and 1.3 s, and leave it at 4.7 and 5.3 s.
    QTest::newRow("any part") << 0.0 << 700;
    QTest::newRow("half") << 0.5 << 1000;
    QTest::newRow("all") << 1.0 << 1300;
  }
  void aTurnedLabelIsNeverShownWithLessInViewThanWasAsked() {
    QFETCH(double, minVisible);
    QFETCH(int, start);
    const Camera camera = cameraBetween({.centre = {-300, 0}}, {.centre = {300, 0}}, 6000, 400, 400);
    const SpanSet spans =
        whenPresent(instanceUnder(camera, {nameAt({}, 0)}, {.minVisible = minVisible}), {.label = 0});
    QCOMPARE(spans.size(), 1U);
    VERIFY_THAT(std::abs(spans[0].start - start), <=, 1);
    VERIFY_THAT(std::abs(spans[0].end - (6000 - start)), <=, 1);
  }

  void aNameIsNeverFarUpsideDownAndFlipsWithAPause() {
    const Camera camera = turningTo({0, 360, 720});
    const Instance instance = instanceOfName(camera, {labelWithSites({nameAt({}, 30), nameAt({}, 210)})});
    const Showings showings = bestShowingsOf(instance);
    for (const Showing &showing : showings) {
      const double onMap = 30 + 180 * instance.presences()[showing.presence].place;
      for (Time time = showing.span.start; time <= showing.span.end; time += 10) {
        const double onScreen = std::remainder(onMap - camera.at(double(time)).rotation, 360);
        VERIFY_NEAR(onScreen, 0, 110);
      }
    }
    const SpanSet shown = whenAnyIsShown(showings);
    QCOMPARE(shown.size(), showings.size());
    VERIFY_THAT(showings.size(), >=, 3);
    VERIFY_THAT(lengthOf(shown), >, 11'000);
  }

  void aWaveringHeadingDoesNotFlipAName() {
    const SceneLabel bothWays = labelWithSites({nameAt({}, 90), nameAt({}, 270)});
    const Showings showings =
        bestShowingsOf(instanceOfName(turningTo({0, 15, -15, 15, -15, 15}), {bothWays}));
    QCOMPARE(showings.size(), 1U);
    QCOMPARE(showings[0].span, Span({0, 50'000}));
  }

  void aPlaceDoesNotOpenAndCloseAsTheHeadingWaversAboutItsLimit() {
    const Instance instance = instanceUnder(turningTo({0, -25, -15, -25, -15, -25}), {nameAt({}, 90)});
    QCOMPARE(whenPresent(instance, {.label = 0}).size(), 1U);
  }

  void namesakesConflictWithinTheRepeatDistance() {
    const Camera camera = cameraBetween(View(), {.pixelSize = 2}, 10'000, 400, 400);
    // The second site of the first label is 150 map units from the other label.
    const auto conflictsWith = [&](Length repeat) {
      SceneLabel first = labelWithSites({nameAt({-75, 0}, 0), nameAt({-75, 40}, 0)});
      first.repeat = repeat;
      const SceneLabel second{.footprints = {nameAt({75, 40}, 0)}, .repeat = repeat};
      return whenInConflict(instanceOfName(camera, {first, second}), {.label = 0, .place = 1}, {.label = 1});
    };
    QCOMPARE(conflictsWith({.pixels = HUGE_VAL}), SpanSet({{0, 10'000}}));
    QCOMPARE(conflictsWith({.pixels = 100}), SpanSet({{5000, 10'000}}));
    QCOMPARE(conflictsWith({.mapUnits = 151}), SpanSet({{0, 10'000}}));
    QCOMPARE(conflictsWith({.mapUnits = 149}), SpanSet());
  }

  void aPinnedNameIsHandedOnAlongItsStreet() {
    const Camera camera = cameraBetween(View(), {.centre = {1200, 0}}, 20'000, 400, 400);
    const auto pinAt = [](double x) {
      Footprint site = nameAt({x, 0}, 0);
      site.pinned = true;
      return site;
    };
    const Showings showings = bestShowingsOf(instanceOfName(
        camera, {labelWithSites({pinAt(0), pinAt(200)}), labelWithSites({pinAt(400), pinAt(600)}),
                 labelWithSites({pinAt(800), pinAt(1000)}), labelWithSites({pinAt(1200)})}));
    Time total = 0;
    for (const Showing &showing : showings)
      total += showing.span.length();
    QCOMPARE(total, lengthOf(whenAnyIsShown(showings)));
    VERIFY_THAT(total, >, 18'000);
  }

  void aFenceClosesAPlaceThatOutgrowsItsArea() {
    const Camera camera = cameraBetween(View(), {.pixelSize = 3}, 10'000, 400, 400);
    const Footprint level = labelWithPlaces(Track(), {Box::around({}, {60, 12})});
    for (Footprint label : {level, nameAt({}, 0)}) {
      label.isSite = true;
      label.fence = {{Point{60, -100}, Point{60, 100}}};
      QCOMPARE(whenPresent(instanceUnder(camera, {label}), {.label = 0}), SpanSet({{0, 5000}}));
    }
  }

  void aLabelWithNoPlaceInViewIsInNoConflict() {
    const Box centred{.left = -30, .bottom = 0, .width = 60, .height = 12};
    const Footprint inside = fixedLabel(Point{160, 0}, centred);
    const Footprint atEdge = labelWithPlaces(Track(Point{215, 0}), {centred, centred.moved({30, 0})});
    const Instance instance = instanceUnder(stillCamera(400, 400), {inside, atEdge}, {.minVisible = 1});
    QCOMPARE(instance.size(), 1);
    QCOMPARE(instance.conflicts().size(), 0U);
  }
};

QTEST_APPLESS_MAIN(SitesTest)
#include "sites_test.moc"
