#include "processing/labels/names/visible_part.h"

#include "core/camera/ground_and_screen.h"
#include "processing/labels/names/streets.h"

namespace tl {
namespace {

/// The main polygon counts as this many times its visible size when it is compared with an island.
constexpr double kMainlandBonus = 3;
/// The middle of a long area lies within this share of its extent from the centroid. It is preferred to a
/// wider spot elsewhere if it has `kMiddleDepth` of that one's depth.
constexpr double kMiddle = 0.12;
constexpr double kMiddleDepth = 0.7;

Point poleOf(const QgsGeometry &area, double pixelSize) {
  // A precision of a fiftieth of the area's mean width is enough, and spares a long search along a ridge.
  return pointIn(area.poleOfInaccessibility(std::max(pixelSize / 4, area.area() / area.length() / 25)));
}

} // namespace

Shore::Shore(const QgsGeometry &area) : mRings(linesOf(area)) {}

double Shore::depthOf(Point point) const {
  double nearest = HUGE_VAL;
  bool isInside = false;
  for (const std::vector<Point> &ring : mRings) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point from = ring[i - 1] - point;
      const Point run = ring[i] - ring[i - 1];
      const Point foot = from + run * std::clamp(-dot(from, run) / dot(run, run), 0.0, 1.0);
      nearest = std::min(nearest, dot(foot, foot));
      if ((ring[i - 1].y > point.y) != (ring[i].y > point.y) && from.x - from.y * run.x / run.y > 0)
        isInside = !isInside;
    }
  }
  return std::sqrt(nearest) * (isInside ? 1 : -1);
}

Point pointIn(const QgsGeometry &point) {
  return point.isEmpty() ? Point{NAN, NAN} : Point{point.vertexAt(0).x(), point.vertexAt(0).y()};
}

QgsGeometry groundOf(const Box &box, Point at, const View &view) {
  QgsPolylineXY ring;
  for (const Point corner : TurnedBox::of(box).corners()) {
    const Point flat = groundHiddenBy(Box().moved(corner), at, view).centre();
    const Point position = at + Rotation::ofDegrees(-view.rotation).apply(flat) * view.pixelSize;
    ring << QgsPointXY(position.x, position.y);
  }
  return QgsGeometry::fromPolygonXY({ring});
}

std::vector<QgsGeometry> polygonsOf(const QgsGeometry &area) {
  std::multimap<double, QgsGeometry, std::greater<>> bySize;
  for (const QgsGeometry &part : area.asGeometryCollection()) {
    if (part.type() == compat::kPolygonGeometry && part.area() > 0)
      bySize.emplace(part.area(), part);
  }
  std::vector<QgsGeometry> polygons;
  for (const auto &[size, polygon] : bySize)
    polygons.push_back(polygon);
  return polygons;
}

bool Land::contains(Point point) {
  for (int polygon = 0; polygon < std::ssize(mPolygons); ++polygon) {
    if (mPolygons[polygon].boundingBox().contains(QgsPointXY(point.x, point.y)) &&
        shoreOf(polygon).depthOf(point) > 0)
      return true;
  }
  return false;
}

std::shared_ptr<const VisiblePart> Land::visiblePart(const View &view, std::optional<Box> frame,
                                                     double centroidDepth) const {
  const QgsGeometry ground = frame ? groundOf(*frame, view.centre, view) : QgsGeometry();
  VisiblePart part;
  double largest = 0;
  for (int index = 0; index < int(mPolygons.size()) && mPolygons[index].area() > largest; ++index) {
    QgsGeometry near = mPolygons[index];
    if (frame && !near.boundingBox().intersects(ground.boundingBox()))
      continue;
    // Clipping to a level box is quick, and so is all that follows on the few points that it leaves.
    if (frame && !ground.boundingBox().contains(near.boundingBox()))
      near = near.clipped(ground.boundingBox());
    const std::vector<QgsGeometry> seen = polygonsOf(
        frame && (view.rotation != 0 || view.tilt > 0) && !near.isEmpty() ? near.intersection(ground) : near);
    if (seen.empty())
      continue;
    const double size = seen.front().area() * (index == 0 ? kMainlandBonus : 1);
    if (size > largest) {
      largest = size;
      part.polygon = index;
      part.shape = seen.front();
    }
  }
  if (largest == 0)
    return nullptr;
  const Shore shore(part.shape);
  const Point centroid = pointIn(part.shape.centroid());
  part.extent = std::hypot(part.shape.boundingBox().width(), part.shape.boundingBox().height());
  part.deepest = poleOf(part.shape, view.pixelSize);
  part.centre = part.deepest;
  part.depth = shore.depthOf(part.deepest);
  const double depth = part.depth;
  if (shore.depthOf(centroid) >= centroidDepth * depth) {
    part.centre = centroid;
  } else if ((part.deepest - centroid).length() > kMiddle * part.extent) {
    // The disc's own edge must not hide the depth of the middle.
    const QgsGeometry disc =
        QgsGeometry::fromPointXY({centroid.x, centroid.y}).buffer(kMiddle * part.extent + depth / 2, 4);
    for (const QgsGeometry &middle : polygonsOf(part.shape.intersection(disc))) {
      if (const Point pole = poleOf(middle, view.pixelSize);
          part.centre == part.deepest && shore.depthOf(pole) >= kMiddleDepth * depth)
        part.centre = pole;
    }
  }
  return part.centre.isFinite() ? std::make_shared<VisiblePart>(part) : nullptr;
}

} // namespace tl
