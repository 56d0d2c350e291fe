#include "core/events/screen_tracks.h"
#include "core/leaders/far_places.h"
#include "core/leaders/floating_names.h"
#include "tests/support/number_checks.h"
#include "tests/support/perspective.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

/// No overlap that is deeper than this many pixels may be missed.
constexpr double kDeepestMissed = 0.2;

/// Returns a camera that pans, turns, zooms and tilts at once, for about a second.
Camera randomTiltedCamera(Random &random) {
  std::vector<Keyframe> keyframes;
  double rotation = random.between(0, 360);
  for (Time time = 0; time < 1000; time += 100 + random.below(300)) {
    rotation += random.chance(0.25) ? 0 : random.between(-70, 70);
    keyframes.push_back({.time = time,
                         .view = {.centre = randomPoint(random, 110),
                                  .rotation = rotation,
                                  .pixelSize = random.between(0.6, 2),
                                  .tilt = random.chance(0.4) ? kMostTilt : random.between(0, kMostTilt)}});
  }
  return {keyframes, 400, 300};
}

Camera standingAtTilt(double tilt) {
  return cameraBetween({.tilt = tilt}, {.tilt = tilt}, 10'000, 1280, 720);
}

Footprint nameOnGround(Point anchor, const std::vector<TurnedBox> &row) {
  return {
      .anchor = Track(anchor), .places = {{.box = Box().grown(reachOf(row))}}, .isSite = true, .ribbon = row};
}

/// Returns a name with letters of 13 pixels, which is read in a direction in degrees counter-clockwise.
Footprint streetNameAt(Point anchor, double direction) {
  const Point along = Rotation::ofDegrees(-direction).apply({1, 0});
  Footprint name = nameOnGround(anchor, {{.centre = {}, .size = {60, 16}, .along = along}});
  name.slant = Slant{.least = direction, .overall = direction, .most = direction};
  name.letterHeight = 13;
  return name;
}

Footprint randomNameOnGround(Random &random) {
  Point start = randomPoint(random, 20);
  double direction = random.between(0, 360);
  std::vector<TurnedBox> row(1 + random.below(3));
  for (TurnedBox &piece : row) {
    const Point along = Rotation::ofDegrees(direction).apply({1, 0});
    const Point size{random.between(10, 40), random.between(8, 18)};
    piece = {.centre = start + along * (size.x / 2), .size = size, .along = along};
    start = start + along * size.x;
    direction += random.between(-40, 40);
  }
  return nameOnGround(randomPoint(random, 80), row);
}

/// Returns a label that stands or moves at the speed of a vehicle, and has two places.
Footprint randomUprightLabel(Random &random) {
  Footprint label = randomPlainLabel(random);
  if (random.chance(0.5)) {
    std::vector<Fix> fixes;
    for (Time time = -50; time < 1200; time += 150 + random.below(300))
      fixes.push_back({.time = time, .position = randomPoint(random, 100)});
    label.anchor = Track(fixes);
  }
  label.places.push_back({.box = label.places[0].box.moved({-30, 10}), .number = 1});
  label.idlesAtEdge = true;
  return label;
}

Shape polygonThrough(std::vector<Point> ring) {
  ring.push_back(ring.front());
  return shapeOf(Obstacle{.shape = Obstacle::Shape::Polygon, .lines = {ring}}, View());
}

Point positionAt(const Track &anchor, double time) {
  const auto whole = Time(std::floor(time));
  return mix(anchor.at(whole), anchor.at(whole + 1), time - double(whole));
}

/// Returns the shapes of a place on the screen. Only upright boxes are grown by the margin.
std::vector<Shape> shapesOnScreen(const Footprint &label, int place, const Camera &camera, double time,
                                  double margin) {
  const ViewByFormula view(camera, time);
  const Point anchor = positionAt(label.anchor, time);
  std::vector<Shape> shapes;
  for (const TurnedBox &piece : label.ribbon) {
    std::vector<Point> ring;
    for (const Point corner : piece.corners())
      ring.push_back(view.toScreen(anchor + corner * view.pixelSize()));
    shapes.push_back(polygonThrough(ring));
  }
  if (!label.turns())
    label.forEachBoxOf(PlaceIndex(place), [&](const Box &box) {
      shapes.push_back(shapeOf(box.grown(margin), view.toScreen(anchor)));
    });
  return shapes;
}

/// Returns the ground that an upright box hides.
Shape groundBehind(const Track &anchor, const Box &box, const Camera &camera, double time) {
  const ViewByFormula view(camera, time);
  std::vector<Point> ring;
  for (const Point corner : TurnedBox::of(box.moved(view.toScreen(positionAt(anchor, time)))).corners())
    ring.push_back(view.toMap(corner));
  return polygonThrough(ring);
}

bool anyMeet(const std::vector<Shape> &shapes, const Shape &other) {
  return std::ranges::any_of(shapes, [&](const Shape &shape) { return meet(shape, other); });
}

/// `holds(time, margin)` tells whether two things meet if one is grown by the margin. This fails the test if
/// the spans miss a deep overlap, or have a millisecond with no near one. Returns the number of spans.
int compareWithinAFifthOfAPixel(const SpanSet &spans, const SpanSet &windows,
                                const std::function<bool(double, double)> &holds) {
  constexpr int kStepsInMillisecond = 50;
  for (const Span window : windows) {
    for (Time time = window.start; time < window.end; ++time) {
      const bool isFound = holdsAt(spans, time);
      bool agrees = !isFound && !holds(double(time) + 0.5, -kDeepestMissed);
      for (int step = 0; isFound && !agrees && step <= kStepsInMillisecond; ++step)
        agrees = holds(double(time) + double(step) / kStepsInMillisecond, kDeepestMissed);
      if (!agrees) {
        QTest::qFail(qPrintable(QString("at %1 ms: found %2").arg(time).arg(isFound)), __FILE__, __LINE__);
        return 0;
      }
    }
  }
  return int(spans.size());
}

std::vector<PlaceOfLabel> placesOf(const std::vector<Footprint> &labels) {
  std::vector<PlaceOfLabel> places;
  for (int label = 0; label < int(labels.size()); ++label) {
    for (const Place &place : labels[label].places)
      places.push_back({.label = label, .place = place.number});
  }
  return places;
}

} // namespace

/// The events under a camera that tilts.
class TiltedEventsTest : public QObject {
  Q_OBJECT

private slots:
  void initTestCase() { initGEOS(nullptr, nullptr); }
  void cleanupTestCase() { finishGEOS(); }

  void aTrackOnTheScreenIsRightToATenthOfAPixel() {
    int moments = 0;
    forEachSeed(60, [&](int seed) {
      Random random(seed);
      const Camera camera = randomTiltedCamera(random);
      Footprint label = randomUprightLabel(random);
      project(label, KeyframeTree(camera), {Span::always()});
      for (Time time = 0; time < camera.period().end; ++time) {
        const Point expected = ViewByFormula(camera, double(time)).toScreen(label.anchor.at(time));
        if (!camera.frame().grown(10).contains(Box().moved(expected)))
          continue;
        QVERIFY(holdsAt(label.onScreen->times, time));
        VERIFY_NEAR(label.uprightAnchor().at(time).x, expected.x, kErrorOfScreenTrack);
        VERIFY_NEAR(label.uprightAnchor().at(time).y, expected.y, kErrorOfScreenTrack);
        ++moments;
      }
    });
    VERIFY_THAT(moments, >, 10'000);
  }

  void presencesAndConflictsMatchSampling() {
    int conflicts = 0;
    forEachSeed(12, [&](int seed) {
      Random random(seed);
      const Camera camera = randomTiltedCamera(random);
      std::vector<Footprint> labels{randomUprightLabel(random), randomNameOnGround(random),
                                    randomUprightLabel(random), randomNameOnGround(random)};
      Footprint &led =
          labels.emplace_back(withFarPlaces(randomPlainLabel(random), {.size = {40, 14}, .longestLeader = 14})
                                  .value_or(Footprint()));
      led.places.resize(2);
      const Instance instance = instanceUnder(camera, labels);
      const auto shapesOf = [&](PlaceOfLabel one, double time, double margin) {
        return shapesOnScreen(labels[one.label], one.place, camera, time, margin);
      };
      for (const PlaceOfLabel a : placesOf(labels)) {
        compareWithinAFifthOfAPixel(whenPresent(instance, a), {camera.period()},
                                    [&](double time, double margin) {
                                      std::vector<Shape> shapes = shapesOf(a, time, 0);
                                      // A leader alone does not make its label present.
                                      while (!labels[a.label].turns() && shapes.size() > 1)
                                        shapes.pop_back();
                                      return anyMeet(shapes, shapeOf(camera.frame().grown(margin)));
                                    });
        for (const PlaceOfLabel b : placesOf(labels)) {
          if (a.label >= b.label)
            continue;
          const SpanSet bothPresent = intersection(whenPresent(instance, a), whenPresent(instance, b));
          conflicts += compareWithinAFifthOfAPixel(
              whenInConflict(instance, a, b), bothPresent, [&](double time, double margin) {
                const std::vector<Shape> first = shapesOf(a, time, margin);
                return std::ranges::any_of(shapesOf(b, time, labels[a.label].turns() ? margin : 0),
                                           [&](const Shape &second) { return anyMeet(first, second); });
              });
        }
      }
    });
    VERIFY_THAT(conflicts, >, 100);
  }

  void obstructionsOfUprightLabelsMatchSampling() {
    int found = 0;
    forEachSeed(24, [&](int seed) {
      Random random(100 + seed);
      const Camera camera = randomTiltedCamera(random);
      const Footprint label = randomUprightLabel(random);
      const auto point = [&] { return randomPoint(random, 150); };
      const Point corner = point();
      // The line reaches behind the eye and on toward the horizon.
      const Point far = point() * 1000;
      const Surroundings surroundings{
          .obstacles = {{.shape = Obstacle::Shape::Point, .lines = {{point() * 0.3}}},
                        {.shape = Obstacle::Shape::Line, .lines = {{far * -1, point(), point(), far}}},
                        {.shape = Obstacle::Shape::Polygon,
                         .lines = {{corner, point() * 2, point() * 2, corner}}}},
          .obstacleMargin = random.between(0, 3)};
      const Instance instance = instanceUnder(camera, {label}, {.surroundings = surroundings});
      for (const PlaceOfLabel place : placesOf({label})) {
        const Box box = label.places[place.place].box.grown(surroundings.obstacleMargin);
        for (int obstacle = 0; obstacle < int(surroundings.obstacles.size()); ++obstacle) {
          const Shape onMap = shapeOf(surroundings.obstacles[obstacle], View());
          found += compareWithinAFifthOfAPixel(
              whenObstructed(instance, place, obstacle), whenPresent(instance, place),
              [&](double time, double margin) {
                return meet(groundBehind(label.anchor, box.grown(margin), camera, time), onMap);
              });
        }
      }
    });
    VERIFY_THAT(found, >, 100);
  }

  void theMarkerAndScreenAreasObstructAsSamplingSays() {
    int found = 0;
    forEachSeed(24, [&](int seed) {
      Random random(200 + seed);
      const Camera camera = randomTiltedCamera(random);
      const std::vector<Footprint> labels{randomUprightLabel(random), randomNameOnGround(random)};
      const Track way({{.time = 0, .position = randomPoint(random, 80)},
                       {.time = 1000, .position = randomPoint(random, 80)}});
      const Box marker = Box().grown(14);
      const Surroundings surroundings{.screenAreas = {Box::around(randomPoint(random, 60), {60, 30})},
                                      .marker = MapSymbol{.anchor = way, .box = marker},
                                      .markerMayTouchPassedLabels = false};
      const Instance instance = instanceUnder(camera, labels, {.surroundings = surroundings});
      const SpanSet markerInView =
          whenPresent(instanceUnder(camera, {fixedLabel(way, marker)}), {.label = 0});
      for (const PlaceOfLabel place : placesOf(labels)) {
        const auto meets = [&](const Shape &other, double time) {
          return anyMeet(shapesOnScreen(labels[place.label], place.place, camera, time, 0), other);
        };
        const SpanSet present = whenPresent(instance, place);
        found += compareWithinAFifthOfAPixel(
            whenObstructed(instance, place, surroundings.numberOfScreenArea(0)), present,
            [&](double time, double margin) {
              return meets(shapeOf(surroundings.screenAreas[0].grown(margin)), time);
            });
        found += compareWithinAFifthOfAPixel(
            whenObstructed(instance, place, surroundings.numberOfMarker()),
            intersection(present, markerInView), [&](double time, double margin) {
              return meets(
                  shapeOf(marker.grown(margin), ViewByFormula(camera, time).toScreen(positionAt(way, time))),
                  time);
            });
      }
    });
    VERIFY_THAT(found, >, 50);
  }

  void aFloatingNameKeepsItsOffsetOnTheScreen() {
    forEachSeed(20, [&](int seed) {
      Random random(300 + seed);
      const Camera camera = randomTiltedCamera(random);
      const Track anchor = randomUprightLabel(random).anchor;
      const OffsetTrack offsets({{.time = 0, .position = randomPoint(random, 30)},
                                 {.time = 900, .position = randomPoint(random, 30)}});
      const Track box = trackOfFloatingBox(anchor, offsets, camera, camera.period());
      for (Time time = 0; time < camera.period().end; ++time) {
        const ViewByFormula view(camera, double(time));
        const Point expected = view.toScreen(anchor.at(time)) + offsets.at(time);
        if (camera.frame().contains(Box().moved(expected)))
          VERIFY_THAT((view.toScreen(box.at(time)) - expected).length(), <=, kErrorOfFloatingBox);
      }
    });
  }

  void aStreetsNameIsPresentOnlyWhereItsLettersAreEightPixelsHigh() {
    // The name drives from the back of the view to its front, one pixel of the ground in each 10 ms.
    const Camera camera = cameraBetween({.centre = {0, -1000}, .tilt = 55}, {.centre = {0, 300}, .tilt = 55},
                                        13'000, 1280, 720);
    const SpanSet present = whenPresent(instanceUnder(camera, {streetNameAt({}, 0)}), {.label = 0});
    QCOMPARE(present.size(), 1U);
    const ViewByFormula view(camera, double(present[0].start));
    VERIFY_NEAR(view.toScreen({0, 6.5}).y - view.toScreen({0, -6.5}).y, 8, 0.01);
    QCOMPARE(present[0].end, camera.period().end);
  }

  void aNameThatRunsAheadIsNotPresentWhereItsLettersAreSqueezed() {
    // At 300 pixels behind the middle, these letters are 10 pixels high, but have a third of their width.
    const Instance instance =
        instanceUnder(standingAtTilt(55), {streetNameAt({0, 300}, 90), streetNameAt({0, 100}, 90)});
    QCOMPARE(whenPresent(instance, {.label = 0}), SpanSet());
    QCOMPARE(whenPresent(instance, {.label = 1}), SpanSet({{0, 10'000}}));
  }

  void smallLettersAreStillShownWhileTheViewIsFlat() {
    const Camera camera({{.time = 0}, {.time = 5000}, {.time = 10'000, .view = {.tilt = 50}}}, 1280, 720);
    Footprint name = streetNameAt({}, 0);
    name.letterHeight = 7;
    const SpanSet present = whenPresent(instanceUnder(camera, {name}), {.label = 0});
    QCOMPARE(present.size(), 1U);
    QCOMPARE(present[0].start, 0);
    VERIFY_NEAR(present[0].end, 5000, 100);
  }

  void aNameIsReadInTheDirectionThatIsUprightOnTheScreen() {
    // A street that runs straight ahead on the right leans to the left on the screen, toward the horizon.
    const Instance instance =
        instanceUnder(standingAtTilt(55), {streetNameAt({500, 0}, 90), streetNameAt({500, 100}, 270)});
    QCOMPARE(whenPresent(instance, {.label = 0}), SpanSet());
    QCOMPARE(whenPresent(instance, {.label = 1}), SpanSet({{0, 10'000}}));
  }

  void aNearLabelWeighsMoreThanAFarOne() {
    const Box box = Box::around({}, {60, 14});
    const Instance instance =
        instanceUnder(standingAtTilt(55), {fixedLabel(Point{0, -400}, box), fixedLabel(Point{0, 0}, box),
                                           fixedLabel(Point{0, 1100}, box)});
    VERIFY_NEAR(instance.presences().at(0).weight, 0.97, 0.01);
    VERIFY_NEAR(instance.presences().at(1).weight, 0.68, 0.01);
    VERIFY_NEAR(instance.presences().at(2).weight, 0.37, 0.01);
  }

  void nothingBehindTheEyeOrNearTheHorizonIsPresent() {
    const Box box = Box().grown(300);
    const Instance instance = instanceUnder(
        standingAtTilt(kMostTilt), {fixedLabel(Point{0, -3000}, box), fixedLabel(Point{0, 1e7}, box)});
    QCOMPARE(instance.size(), 0);
  }
};

QTEST_APPLESS_MAIN(TiltedEventsTest)
#include "tilted_events_test.moc"
