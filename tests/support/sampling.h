#pragma once

#include "core/camera/camera.h"
#include "core/run/random.h"
#include "core/scene/surroundings.h"
#include "tests/support/scenes.h"

#include <QTest>

#include <geos_c.h>

/// Random scenes, and GEOS as an independent judge of what overlaps in them. All shapes are on the screen.
namespace tl::test {

using Shape = std::unique_ptr<GEOSGeometry, void (*)(GEOSGeometry *)>;

inline Shape owned(GEOSGeometry *geometry) {
  return {geometry, GEOSGeom_destroy};
}

inline Shape shapeOf(const Box &box, Point at = {}) {
  return owned(
      GEOSGeom_createRectangle(at.x + box.left, at.y + box.bottom, at.x + box.right(), at.y + box.top()));
}

inline Shape shapeOf(const Obstacle &obstacle, const View &view) {
  const std::vector<Point> &line = obstacle.lines[0];
  GEOSCoordSequence *points = GEOSCoordSeq_create(line.size(), 2);
  for (unsigned i = 0; i < line.size(); ++i)
    GEOSCoordSeq_setXY(points, i, view.toScreen(line[i]).x, view.toScreen(line[i]).y);
  if (obstacle.shape == Obstacle::Shape::Polygon)
    return owned(GEOSGeom_createPolygon(GEOSGeom_createLinearRing(points), nullptr, 0));
  return owned(line.size() > 1 ? GEOSGeom_createLineString(points) : GEOSGeom_createPoint(points));
}

/// Returns a level box at an anchor. The time may lie between two milliseconds.
inline Shape shapeAt(const Track &anchor, const Box &box, const Camera &camera, double time) {
  const Time whole = Time(std::floor(time));
  const Point position = mix(anchor.at(whole), anchor.at(whole + 1), time - double(whole));
  return shapeOf(box, camera.at(time).toScreen(position));
}

inline bool meet(const Shape &a, const Shape &b) {
  return GEOSIntersects(a.get(), b.get()) == 1;
}

/// Fails the test unless the spans agree with `holds` throughout the windows. A millisecond in whose middle
/// it holds must be in the spans, and each millisecond of the spans must have a moment at which it holds.
/// Returns the number of spans, by which a test can tell that it has checked something.
inline int compareWithSampling(const SpanSet &spans, const SpanSet &windows,
                               const std::function<bool(double)> &holds) {
  constexpr int kStepsInMillisecond = 2000;
  for (const Span window : windows) {
    for (Time time = window.start; time < window.end; ++time) {
      const bool isFound = holdsAt(spans, time);
      bool isSampled = holds(double(time) + 0.5);
      for (int step = 0; isFound && !isSampled && step <= kStepsInMillisecond; ++step)
        isSampled = holds(double(time) + double(step) / kStepsInMillisecond);
      if (isSampled != isFound) {
        QTest::qFail(
            qPrintable(QString("at %1 ms: found %2, sampled %3").arg(time).arg(isFound).arg(isSampled)),
            __FILE__, __LINE__);
        return 0;
      }
    }
  }
  return int(spans.size());
}

inline Point randomPoint(Random &random, double reach) {
  return {random.between(-reach, reach), random.between(-reach, reach)};
}

/// Returns a camera that pans, turns and zooms wildly for less than a second. Half of these cameras also zoom
/// by a factor of 10,000.
inline Camera randomCamera(Random &random) {
  std::vector<Keyframe> keyframes;
  double rotation = 0;
  for (Time time = 0; time < 900; time += 1 + random.below(300)) {
    rotation += random.chance(0.25) ? 0 : random.between(-200, 200);
    const View view{
        .centre = randomPoint(random, 90), .rotation = rotation, .pixelSize = random.between(0.6, 2)};
    keyframes.push_back({.time = time, .view = view});
  }
  if (random.chance(0.5)) {
    const int count = int(keyframes.size());
    const int closest = random.below(count);
    const int farthest = (closest + 1 + random.below(count - 1)) % count;
    keyframes[closest].view.pixelSize = 0.02;
    keyframes[farthest].view.pixelSize = 200;
  }
  return {keyframes, 160, 120};
}

/// Returns a label with one place, which stands still and always exists.
inline Footprint randomPlainLabel(Random &random) {
  const Point anchor = randomPoint(random, 100);
  return fixedLabel(anchor, {.left = random.between(-40, 5),
                             .bottom = random.between(-15, 5),
                             .width = random.between(20, 70),
                             .height = random.between(8, 30)});
}

/// Returns a label with one place, which may move, and may exist only at some times or zooms.
inline Footprint randomChangingLabel(Random &random) {
  Footprint label = randomPlainLabel(random);
  if (random.chance(0.5)) {
    std::vector<Fix> fixes;
    for (Time time = -50; time < 1000; time += 1 + random.below(150))
      fixes.push_back({.time = time, .position = randomPoint(random, 100)});
    label.anchor = Track(fixes);
  }
  if (random.chance(0.3))
    label.lifetime = {{50, 300}, {400, 800}};
  if (random.chance(0.3)) {
    label.minPixelSize = 0.8;
    label.maxPixelSize = 1.6;
  }
  return label;
}

} // namespace tl::test
