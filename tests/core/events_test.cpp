#include "core/run/limits.h"
#include "tests/support/number_checks.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

Shape shapeOfLabel(const Footprint &label, const Camera &camera, double time, double margin = 0) {
  return shapeAt(label.anchor, label.places[0].box.grown(margin), camera, time);
}

bool isPresentBySampling(const Footprint &label, const Camera &camera, double minVisible, double time) {
  const Box frame = camera.frame();
  const Shape partInView = owned(GEOSClipByRect(shapeOfLabel(label, camera, time).get(), frame.left,
                                                frame.bottom, frame.right(), frame.top()));
  double areaInView = 0;
  GEOSArea(partInView.get(), &areaInView);
  // Each condition is rounded outward by itself, so the zoom may be right at another moment of the
  // millisecond.
  const auto [finest, coarsest] = rangeOf(camera, {Time(time), Time(time) + 1}, &View::pixelSize);
  const Box &box = label.places[0].box;
  return areaInView > minVisible * box.width * box.height && coarsest > label.minPixelSize &&
         finest < label.maxPixelSize;
}

} // namespace

/// The presences, conflicts and obstructions of level labels that have one place.
class EventsTest : public QObject {
  Q_OBJECT

private slots:
  void initTestCase() { initGEOS(nullptr, nullptr); }
  void cleanupTestCase() { finishGEOS(); }

  void presencesAndConflictsMatchSampling() {
    constexpr int kLabels = 6;
    int conflicts = 0;
    forEachSeed(40, [&](int seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      std::vector<Footprint> labels(kLabels);
      for (Footprint &label : labels)
        label = seed % 2 == 1 ? randomChangingLabel(random) : randomPlainLabel(random);
      const double minVisible = seed % 4 == 2 ? random.unit() : 0;
      const Instance instance = instanceUnder(camera, labels, {.minVisible = minVisible});
      for (int a = 0; a < kLabels; ++a) {
        const SpanSet present = whenPresent(instance, {.label = a});
        QCOMPARE(intersection(present, labels[a].lifetime), present);
        compareWithSampling(present, intersection(labels[a].lifetime, {camera.period()}), [&](double time) {
          return isPresentBySampling(labels[a], camera, minVisible, time);
        });
        for (int b = a + 1; b < kLabels; ++b) {
          const SpanSet bothPresent = intersection(present, whenPresent(instance, {.label = b}));
          const auto overlapAt = [&](double time) {
            return meet(shapeOfLabel(labels[a], camera, time), shapeOfLabel(labels[b], camera, time));
          };
          conflicts += compareWithSampling(whenInConflict(instance, {.label = a}, {.label = b}), bothPresent,
                                           overlapAt);
        }
      }
    });
    VERIFY_THAT(conflicts, >, 100);
  }

  void grazingOverlapsOfAFewMillisecondsAreFound() {
    Random random(9);
    const Box box{.left = -20, .bottom = 0, .width = 40, .height = 10};
    for (int round = 0; round < 40; ++round) {
      const double rotation = random.between(0, 360);
      const Camera camera = cameraBetween({.rotation = rotation},
                                          {.centre = {30, 10}, .rotation = rotation + 360}, 2000, 400, 400);
      // At this distance, the corners meet only while the offset points almost exactly along a diagonal.
      const double distance = std::hypot(box.width, box.height) - random.between(0.002, 0.1);
      const std::vector<Footprint> labels{fixedLabel(Point{0, 0}, box), fixedLabel(Point{distance, 0}, box)};
      const SpanSet spans = whenInConflict(instanceUnder(camera, labels), {.label = 0}, {.label = 1});
      VERIFY_THAT(spans.size(), >=, 4);
      for (const Span span : spans)
        VERIFY_THAT(span.length(), <=, 6);
      compareWithSampling(spans, {camera.period()}, [&](double time) {
        return meet(shapeOfLabel(labels[0], camera, time), shapeOfLabel(labels[1], camera, time));
      });
    }
  }

  void obstructionsMatchSampling() {
    int found = 0;
    forEachSeed(30, [&](int seed) {
      Random random(100 + seed);
      const Camera camera = randomCamera(random);
      const std::vector<Footprint> labels{randomChangingLabel(random), randomPlainLabel(random)};
      const auto point = [&] { return randomPoint(random, 150); };
      const Point corner = point();
      const Surroundings surroundings{
          .obstacles = {{.shape = Obstacle::Shape::Point, .lines = {{point() * 0.3}}},
                        {.shape = Obstacle::Shape::Line, .lines = {{point(), point(), point()}}},
                        {.shape = Obstacle::Shape::Polygon,
                         .lines = {{corner, point() * 2, point() * 2, corner}}}},
          .obstacleMargin = random.between(0, 3),
          .screenAreas = {{.left = -70, .bottom = 20, .width = 60, .height = 30}}};
      const Instance instance = instanceUnder(camera, labels, {.surroundings = surroundings});
      for (int label = 0; label < int(labels.size()); ++label) {
        const SpanSet present = whenPresent(instance, {.label = label});
        for (int obstacle = 0; obstacle < int(surroundings.obstacles.size()); ++obstacle) {
          found += compareWithSampling(
              whenObstructed(instance, {.label = label}, obstacle), present, [&](double time) {
                return meet(shapeOfLabel(labels[label], camera, time, surroundings.obstacleMargin),
                            shapeOf(surroundings.obstacles[obstacle], camera.at(time)));
              });
        }
        const SpanSet onScreenArea =
            whenObstructed(instance, {.label = label}, surroundings.numberOfScreenArea(0));
        found += compareWithSampling(onScreenArea, present, [&](double time) {
          return meet(shapeOfLabel(labels[label], camera, time), shapeOf(surroundings.screenAreas[0]));
        });
      }
    });
    VERIFY_THAT(found, >, 100);
  }

  void aLabelIsPresentJustWhileItWouldNotBeObstructedByACover() {
    const std::vector<Box> areas{{.left = -70, .bottom = 20, .width = 60, .height = 30},
                                 {.left = 0, .bottom = -40, .width = 200, .height = 20}};
    int labelsCut = 0;
    forEachSeed(30, [&](int seed) {
      Random random(200 + seed);
      const Camera camera = randomCamera(random);
      const Footprint label = seed % 2 == 0 ? randomChangingLabel(random) : randomPlainLabel(random);
      const Instance withAreas = instanceUnder(camera, {label}, {.surroundings = {.screenAreas = areas}});
      const Instance withCovers = instanceUnder(camera, {label}, {.surroundings = {.covers = areas}});
      const SpanSet obstructed =
          united(whenObstructed(withAreas, {.label = 0}, 0), whenObstructed(withAreas, {.label = 0}, 1));
      QCOMPARE(whenPresent(withCovers, {.label = 0}),
               without(whenPresent(withAreas, {.label = 0}), obstructed));
      if (!obstructed.empty())
        ++labelsCut;
    });
    VERIFY_THAT(labelsCut, >, 5);
  }

  void aPanGivesExactMillisecondsAndTouchingIsNoOverlap() {
    const Camera camera = cameraBetween(View(), {.centre = {1000, 0}}, 10'000, 200, 200);
    const Box box{.left = -10, .bottom = 0, .width = 20, .height = 10};
    const Footprint label = fixedLabel(Point{500, 0}, box);
    const Footprint touching = fixedLabel(Point{520, 0}, box);
    const Instance instance = instanceUnder(camera, {label, touching});
    QCOMPARE(instance.presences().at(0).span, (Span{3900, 6100}));
    QCOMPARE(instance.conflicts().size(), 0U);
    QCOMPARE(instanceUnder(camera, {label}, {.minVisible = 1}).presences().at(0).span, (Span{4100, 5900}));
  }

  void tooManyConflictsAreRefused() {
    const std::vector<Footprint> pile(3300, fixedLabel(Point(), {.width = 10, .height = 10}));
    QVERIFY_EXCEPTION_THROWN(instanceUnder(stillCamera(200, 200), pile), LimitExceeded);
  }
};

QTEST_APPLESS_MAIN(EventsTest)
#include "events_test.moc"
