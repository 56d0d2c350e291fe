#include "core/events/build_instance.h"
#include "core/run/limits.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

SpanSet presencesOf(const Instance &instance, int label) {
  SpanSet spans;
  for (const Presence &presence : instance.presences()) {
    if (presence.label == label)
      spans.push_back(presence.span);
  }
  return spans;
}

SpanSet conflictsOf(const Instance &instance, int a, int b) {
  SpanSet spans;
  for (const Conflict &conflict : instance.conflicts()) {
    if (instance.presences()[conflict.a].label == a && instance.presences()[conflict.b].label == b)
      spans.push_back(conflict.span);
  }
  return spans;
}

} // namespace

class EventsTest : public QObject {
  Q_OBJECT

private slots:
  void initTestCase() { initGEOS(nullptr, nullptr); }
  void cleanupTestCase() { finishGEOS(); }

  void presencesAndConflictsMatchSampling() {
    int conflicts = 0;
    for (int seed = 0; seed < 40 && !QTest::currentTestFailed(); ++seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      std::vector<Label> labels(6);
      std::generate(labels.begin(), labels.end(), [&] { return randomLabel(random, seed % 2 == 1); });
      const double minVisible = seed % 4 == 2 ? random.unit() : 0;
      const Instance instance = buildInstance(camera, labels, {minVisible, {}});
      for (int a = 0; a < 6; ++a) {
        QCOMPARE(intersection(presencesOf(instance, a), labels[a].lifetime), presencesOf(instance, a));
        compareWithSampling(
            presencesOf(instance, a), intersection(labels[a].lifetime, {camera.period()}), [&](double time) {
              double area = 0;
              GEOSArea(owned(GEOSClipByRect(shapeAt(labels[a], camera, time).get(), -80, -60, 80, 60)).get(),
                       &area);
              // Each condition is rounded outward by itself.
              const auto [least, most] = rangeOf(camera, {Time(time), Time(time) + 1}, &View::pixelSize);
              return area > minVisible * labels[a].box.width * labels[a].box.height &&
                     most > labels[a].minPixelSize && least < labels[a].maxPixelSize;
            });
        for (int b = a + 1; b < 6; ++b)
          conflicts += compareWithSampling(
              conflictsOf(instance, a, b), intersection(presencesOf(instance, a), presencesOf(instance, b)),
              [&](double time) {
                return meet(shapeAt(labels[a], camera, time), shapeAt(labels[b], camera, time));
              });
      }
    }
    QVERIFY(conflicts > 100);
  }

  void grazingOverlapsOfAFewMillisecondsAreFound() {
    Random random(9);
    for (int round = 0; round < 40; ++round) {
      // The corners of two 40 × 10 boxes meet only while the offset points almost exactly along the diagonal.
      const double rotation = random.between(0, 360);
      const Camera camera({{0, {{0, 0}, rotation, 1}}, {2000, {{30, 10}, rotation + 360, 1}}}, 400, 400);
      const Box box{-20, 0, 40, 10};
      const std::vector<Label> labels{
          {Track(Point{0, 0}), box}, {Track(Point{std::hypot(40, 10) - random.between(0.002, 0.1), 0}), box}};
      const SpanSet spans = conflictsOf(buildInstance(camera, labels), 0, 1);
      QVERIFY(spans.size() >= 4);
      QVERIFY(std::all_of(spans.begin(), spans.end(), [](Span span) { return span.length() <= 6; }));
      compareWithSampling(spans, {camera.period()}, [&](double time) {
        return meet(shapeAt(labels[0], camera, time), shapeAt(labels[1], camera, time));
      });
    }
  }

  void obstructionsMatchSampling() {
    int found = 0;
    for (int seed = 0; seed < 30 && !QTest::currentTestFailed(); ++seed) {
      Random random(100 + seed);
      const Camera camera = randomCamera(random);
      const std::vector<Label> labels{randomLabel(random, true), randomLabel(random, false)};
      const auto point = [&] { return randomPoint(random, 150); };
      const Point corner = point();
      const Scenery scenery{{{Obstacle::Shape::Point, {{point() * 0.3}}},
                             {Obstacle::Shape::Line, {{point(), point(), point()}}},
                             {Obstacle::Shape::Polygon, {{corner, point() * 2, point() * 2, corner}}}},
                            random.between(0, 3),
                            {{-70, 20, 60, 30}}};
      const Instance instance = buildInstance(camera, labels, {0, scenery});
      for (int p = 0; p < instance.size(); ++p) {
        for (int obstacle = 0; obstacle < 4; ++obstacle) {
          Label label = labels[instance.presences()[p].label];
          label.box = label.box.grown(obstacle < 3 ? scenery.obstacleMargin : 0);
          SpanSet spans;
          for (const Obstruction &obstruction : instance.obstructionsOf(p))
            append(spans, obstruction.obstacle == obstacle ? obstruction.span : Span{});
          found += compareWithSampling(spans, {instance.presences()[p].span}, [&](double time) {
            return meet(shapeAt(label, camera, time),
                        obstacle < 3 ? shapeOf(scenery.obstacles[obstacle], camera.at(time))
                                     : shapeOf(scenery.screenAreas[0]));
          });
        }
      }
    }
    QVERIFY(found > 100);
  }

  void aLabelIsPresentJustWhileItWouldNotBeObstructedByACover() {
    int cut = 0;
    for (int seed = 0; seed < 30; ++seed) {
      Random random(200 + seed);
      const Camera camera = randomCamera(random);
      const std::vector<Label> labels{randomLabel(random, seed % 2 == 0)};
      const std::vector<Box> areas{{-70, 20, 60, 30}, {0, -40, 200, 20}};
      const Instance whole = buildInstance(camera, labels, {0, {{}, 0, areas}});
      std::vector<Span> present;
      std::vector<Span> obstructed;
      for (int p = 0; p < whole.size(); ++p) {
        present.push_back(whole.presences()[p].span);
        std::ranges::transform(whole.obstructionsOf(p), std::back_inserter(obstructed), &Obstruction::span);
      }
      const Instance covered = buildInstance(camera, labels, {0, {{}, 0, {}, {}, areas}});
      SpanSet left;
      std::ranges::transform(covered.presences(), std::back_inserter(left), &Presence::span);
      QCOMPARE(left, without(present, merged(obstructed)));
      cut += obstructed.empty() ? 0 : 1;
    }
    QVERIFY(cut > 5);
  }

  void aPanGivesExactMillisecondsAndTouchingIsNoOverlap() {
    const Camera camera({{0, {{0, 0}, 0, 1}}, {10'000, {{1000, 0}, 0, 1}}}, 200, 200);
    const Box box{-10, 0, 20, 10};
    const Instance instance =
        buildInstance(camera, {{Track(Point{500, 0}), box}, {Track(Point{520, 0}), box}});
    QCOMPARE(instance.presences()[0].span, (Span{3900, 6100}));
    QVERIFY(instance.conflicts().empty());
    QCOMPARE(buildInstance(camera, {{Track(Point{500, 0}), box}}, {1, {}}).presences().at(0).span,
             (Span{4100, 5900}));
  }

  void tooManyConflictsAreRefused() {
    const Camera camera({{0, {}}, {1000, {}}}, 200, 200);
    QVERIFY_EXCEPTION_THROWN(buildInstance(camera, std::vector<Label>(3300, {Track(), {0, 0, 10, 10}})),
                             LimitExceeded);
  }
};

QTEST_APPLESS_MAIN(EventsTest)
#include "events_test.moc"
