#include "processing/labels/names/name_sites.h"

#include "core/events/tilted_views.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"
#include "processing/labels/names/area_sites.h"
#include "processing/labels/names/courses.h"
#include "processing/labels/names/line_sites.h"
#include "processing/labels/names/visible_part.h"

#include <atomic>

namespace tl {
namespace {

/// Returns the area as a valid geometry, without the details that no frame shows.
QgsGeometry tidied(const QgsGeometry &area, double pixelSize) {
  QgsGeometry valid = area.isGeosValid() ? area : area.makeValid();
  valid.convertGeometryCollectionToSubclass(compat::kPolygonGeometry);
  const QgsGeometry simple = valid.simplify(pixelSize / 10);
  return simple.isEmpty() ? valid : simple;
}

/// Gives a footprint the nearby edges of its area as a fence, which the label must not cross.
void addFence(Footprint &footprint, const QgsGeometry &area, double padding, const KeyframeTree &tree) {
  const Point anchor = footprint.anchor.at(0);
  double pixelSize = 0;
  for (const Span span : footprint.lifetime)
    pixelSize = std::max(pixelSize, tree.maxPixelSize(span));
  // An upright label hides the most ground at the back of a tilted view.
  const TiltedViews *views = footprint.turns() ? nullptr : tree.tiltedViews();
  const double reach =
      (views ? views->farthestReachOf(footprint.hull()) : footprint.hull().reach()) * pixelSize;
  for (const std::vector<Point> &ring : linesOf(area)) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if ((mix(ring[i - 1], ring[i], 0.5) - anchor).length() < reach + (ring[i] - ring[i - 1]).length() / 2)
        footprint.fence.push_back({ring[i - 1], ring[i]});
    }
  }
  footprint.fenceSlack = padding;
  // No edge of the area meets a label that lies all outside it.
  if (!footprint.turns() && !area.contains(QgsGeometry::fromPointXY({anchor.x, anchor.y})))
    footprint.lifetime.clear();
}

/// Where the border changes, a shape of the name is split into one for each border.
void addFences(NameSite &site, const Name &name, const KeyframeTree &tree) {
  for (NameShape &shape : std::exchange(site.shapes, {})) {
    const auto isItsLook = [&](const NameLook &look) { return look.footprint.look == shape.footprint.look; };
    if (!std::ranges::find_if(name.looks, isItsLook)->placing.mustFitInside) {
      site.shapes.push_back(std::move(shape));
      continue;
    }
    for (const auto &[span, area] : name.shapesInTime()) {
      const SpanSet lifetime = intersection(shape.footprint.lifetime, {span});
      if (lifetime.empty())
        continue;
      Footprint &fenced = site.shapes.emplace_back(shape).footprint;
      fenced.lifetime = lifetime;
      addFence(fenced, area, name.padding, tree);
    }
  }
}

/// Returns the areas that each get the name, with their shapes in time. With a name on every part, the
/// largest part of one border goes on as the largest of the next, and so on.
std::vector<std::vector<DatedShape>> namedAreasOf(const Name &name) {
  if (!name.placing().labelsEveryPart)
    return {name.shapesInTime()};
  std::vector<std::vector<DatedShape>> areas;
  for (const auto &[span, shape] : name.shapesInTime()) {
    const std::vector<QgsGeometry> parts = polygonsOf(shape);
    areas.resize(std::max(areas.size(), parts.size()));
    for (std::size_t part = 0; part < parts.size(); ++part)
      areas[part].push_back({span, parts[part]});
  }
  return areas;
}

} // namespace

std::vector<SitedName> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control) {
  if (names.empty())
    return {};
  parallelFor(names.size(), control, [&](std::size_t i) {
    Name &name = names[i];
    const bool isArea = name.shape.type() == compat::kPolygonGeometry;
    for (NameLook &look : name.looks)
      look.placing.mustFitInside = look.placing.mustFitInside && isArea;
    if (isArea && (liesInside(name.placing().siting) || name.placing().mustFitInside)) {
      name.shape = tidied(name.shape, tree.node(0).minPixelSize);
      for (DatedShape &dated : name.changingShapes)
        dated.shape = tidied(dated.shape, tree.node(0).minPixelSize);
    }
    if (!name.changingShapes.empty() && !liesInside(name.placing().siting))
      name.shape = allCoursesOf(name.changingShapes, tree.node(0).minPixelSize);
    // QGIS caches the bounds at first use. That happens here, so that two threads cannot do it at once later.
    name.shape.boundingBox();
  });
  const std::vector<Street> streets = streetsOf(names);
  std::vector<std::pair<int, std::vector<DatedShape>>> areas;
  for (int index = 0; index < int(names.size()); ++index) {
    const Name &name = names[index];
    if (!liesInside(name.placing().siting))
      continue;
    for (std::vector<DatedShape> &area : namedAreasOf(name))
      areas.emplace_back(index, std::move(area));
  }
  const std::vector<SteadyView> views =
      areas.empty() ? std::vector<SteadyView>() : steadyViewsOf(tree.camera());
  const Limit limit(Quantity::Points);
  std::atomic<std::size_t> count = 0;
  std::vector<SitedName> found(streets.size() + areas.size());
  parallelFor(found.size(), control, [&](std::size_t i) {
    found[i] = i < areas.size() ? sitesIn(areas[i].second, areas[i].first, names, views, tree)
                                : sitesOn(streets[i - areas.size()], names, tree);
    for (std::vector<NameSite> &sites : found[i].labels) {
      for (NameSite &site : sites)
        addFences(site, names[site.name], tree);
      count += sites.size();
      limit.check(double(count));
    }
  });
  return found;
}

} // namespace tl
