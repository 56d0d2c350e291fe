#include "processing/labels/names/name_sites.h"

#include "core/run/limits.h"
#include "core/run/parallel.h"
#include "processing/labels/names/area_sites.h"
#include "processing/labels/names/line_sites.h"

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
void addFence(Footprint &footprint, const Name &name, const KeyframeTree &tree) {
  const Point anchor = footprint.anchor.at(0);
  double pixelSize = 0;
  for (const Span span : footprint.lifetime)
    pixelSize = std::max(pixelSize, tree.maxPixelSize(span));
  const double reach = footprint.hull().reach() * pixelSize;
  for (const std::vector<Point> &ring : linesOf(name.shape)) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if ((mix(ring[i - 1], ring[i], 0.5) - anchor).length() < reach + (ring[i] - ring[i - 1]).length() / 2)
        footprint.fence.push_back({ring[i - 1], ring[i]});
    }
  }
  footprint.fenceSlack = name.padding;
  // No edge of the area meets a label that lies all outside it.
  if (!footprint.turns() && !name.shape.contains(QgsGeometry::fromPointXY({anchor.x, anchor.y})))
    footprint.lifetime.clear();
}

void addFences(NameSite &site, const Name &name, const KeyframeTree &tree) {
  for (NameShape &shape : site.shapes) {
    const auto isItsLook = [&](const NameLook &look) { return look.footprint.look == shape.footprint.look; };
    if (std::ranges::find_if(name.looks, isItsLook)->placing.mustFitInside)
      addFence(shape.footprint, name, tree);
  }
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
    if (isArea && (liesInside(name.placing().siting) || name.placing().mustFitInside))
      name.shape = tidied(name.shape, tree.node(0).minPixelSize);
    // QGIS caches the bounds at first use. That happens here, so that two threads cannot do it at once later.
    name.shape.boundingBox();
  });
  const std::vector<Street> streets = streetsOf(names);
  std::vector<std::pair<int, QgsGeometry>> areas;
  for (int index = 0; index < int(names.size()); ++index) {
    const Name &name = names[index];
    if (!liesInside(name.placing().siting))
      continue;
    for (const QgsGeometry &area :
         name.placing().labelsEveryPart ? name.shape.asGeometryCollection() : QVector{name.shape})
      areas.emplace_back(index, area);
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
