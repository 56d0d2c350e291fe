#pragma once

#include "core/camera/camera.h"
#include "core/events/label.h"
#include "core/run/random.h"

#include <QTest>

#include <geos_c.h>

/// Random scenes, and GEOS as the judge of what meets in them.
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
  const auto &line = obstacle.lines[0];
  GEOSCoordSequence *points = GEOSCoordSeq_create(line.size(), 2);
  for (unsigned i = 0; i < line.size(); ++i)
    GEOSCoordSeq_setXY(points, i, view.toScreen(line[i]).x, view.toScreen(line[i]).y);
  if (obstacle.shape == Obstacle::Shape::Polygon)
    return owned(GEOSGeom_createPolygon(GEOSGeom_createLinearRing(points), nullptr, 0));
  return owned(line.size() > 1 ? GEOSGeom_createLineString(points) : GEOSGeom_createPoint(points));
}

inline Shape shapeAt(const Label &label, const Camera &camera, double time) {
  const Time whole = Time(std::floor(time));
  return shapeOf(label.box, camera.at(time).toScreen(mix(label.anchor.at(whole), label.anchor.at(whole + 1),
                                                         time - double(whole))));
}

inline bool meet(const Shape &a, const Shape &b) {
  return GEOSIntersects(a.get(), b.get()) == 1;
}

/// Every millisecond in which a sample is true must be in the spans, and every one in the spans must have a
/// true moment. Returns how many spans there are.
inline int compareWithSampling(const SpanSet &spans, const SpanSet &within,
                               const std::function<bool(double)> &holds) {
  for (const Span window : within) {
    auto span = spans.begin();
    for (Time time = window.start; time < window.end; ++time) {
      while (span != spans.end() && span->end <= time)
        ++span;
      const bool claimed = span != spans.end() && span->contains(time);
      bool seen = holds(double(time) + 0.5);
      for (int step = 0; claimed && !seen && step <= 2000; ++step)
        seen = holds(double(time) + step / 2000.0);
      if (seen != claimed) {
        QTest::qFail(qPrintable(QString("at %1 ms: found %2, sampled %3").arg(time).arg(claimed).arg(seen)),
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

/// Half of them zoom 10,000 times on their way.
inline Camera randomCamera(Random &random) {
  std::vector<Keyframe> keyframes;
  double rotation = 0;
  for (Time time = 0; time < 900; time += 1 + random.below(300)) {
    rotation += random.chance(0.25) ? 0 : random.between(-200, 200);
    keyframes.push_back({time, {randomPoint(random, 90), rotation, random.between(0.6, 2)}});
  }
  if (random.chance(0.5)) {
    const int count = int(keyframes.size());
    const int near = random.below(count);
    keyframes[near].view.pixelSize = 0.02;
    keyframes[(near + 1 + random.below(count - 1)) % count].view.pixelSize = 200;
  }
  return {keyframes, 160, 120};
}

inline Label randomLabel(Random &random, bool withOptions) {
  Label label{
      Track(randomPoint(random, 100)),
      {random.between(-40, 5), random.between(-15, 5), random.between(20, 70), random.between(8, 30)}};
  if (withOptions && random.chance(0.5)) {
    std::vector<Fix> fixes;
    for (Time time = -50; time < 1000; time += 1 + random.below(150))
      fixes.push_back({time, randomPoint(random, 100)});
    label.anchor = Track(fixes);
  }
  if (withOptions && random.chance(0.3))
    label.lifetime = {{50, 300}, {400, 800}};
  if (withOptions && random.chance(0.3))
    std::tie(label.minPixelSize, label.maxPixelSize) = std::pair(0.8, 1.6);
  return label;
}

} // namespace tl::test
