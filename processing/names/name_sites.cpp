#include "processing/names/name_sites.h"

#include "core/run/limits.h"
#include "core/run/parallel.h"
#include "processing/names/area_sites.h"
#include "processing/names/line_sites.h"

#include <atomic>

namespace tl {
namespace {

/// Valid, and without the details that no frame shows.
QgsGeometry tidied(const QgsGeometry &area, double pixelSize) {
  QgsGeometry valid = area.isGeosValid() ? area : area.makeValid();
  valid.convertGeometryCollectionToSubclass(compat::kPolygonGeometry);
  const QgsGeometry simple = valid.simplify(pixelSize / 10);
  return simple.isEmpty() ? valid : simple;
}

void addFence(NameSite &found, const Name &name, const KeyframeTree &tree) {
  const Point anchor = found.footprint.anchor.at(0);
  const double reach =
      found.footprint.hull().reach() * std::min(tree.node(0).maxPixelSize, found.footprint.maxPixelSize);
  for (const std::vector<Point> &ring : linesOf(name.shape)) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if ((mix(ring[i - 1], ring[i], 0.5) - anchor).length() < reach + (ring[i] - ring[i - 1]).length() / 2)
        found.footprint.fence.push_back({ring[i - 1], ring[i]});
    }
  }
  found.footprint.fenceSlack = name.padding;
  // No edge of the area meets a label that lies all outside it.
  if (found.footprint.ribbon.empty() && !name.shape.contains(QgsGeometry::fromPointXY({anchor.x, anchor.y})))
    found.footprint.lifetime.clear();
}

} // namespace

std::vector<SitedName> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control) {
  if (names.empty())
    return {};
  parallelFor(names.size(), control, [&](std::size_t i) {
    Name &name = names[i];
    const bool isArea = name.shape.type() == compat::kPolygonGeometry;
    name.placing.mustFitInside = name.placing.mustFitInside && isArea;
    if (isArea && (name.placing.siting == Siting::AtCentroid || name.placing.siting == Siting::Inside ||
                   name.placing.mustFitInside))
      name.shape = tidied(name.shape, tree.node(0).minPixelSize);
    // QGIS remembers the bounds at first use, which two threads must not make.
    name.shape.boundingBox();
  });
  const std::vector<Street> streets = streetsOf(names);
  std::vector<std::pair<int, QgsGeometry>> areas;
  for (int index = 0; index < int(names.size()); ++index) {
    const Name &name = names[index];
    if (name.placing.siting != Siting::AtCentroid && name.placing.siting != Siting::Inside)
      continue;
    for (const QgsGeometry &area :
         name.placing.labelsEveryPart ? name.shape.asGeometryCollection() : QVector{name.shape})
      areas.emplace_back(index, area);
  }
  const std::vector<View> views = distinctViewsOf(tree.camera());
  const Limit limit(Quantity::Points);
  std::atomic<std::size_t> count = 0;
  std::vector<SitedName> found(streets.size() + areas.size());
  parallelFor(found.size(), control, [&](std::size_t i) {
    found[i] = i < areas.size() ? sitesIn(areas[i].second, areas[i].first, names, views, tree)
                                : sitesOn(streets[i - areas.size()], names, tree);
    for (std::vector<NameSite> &sites : found[i].labels) {
      for (NameSite &site : sites) {
        if (names[site.name].placing.mustFitInside)
          addFence(site, names[site.name], tree);
      }
      limit.check(double(count += sites.size()));
    }
  });
  return found;
}

} // namespace tl
