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
  const Point anchor = found.label.anchor.at(0);
  const double reach =
      found.label.hull().reach() * std::min(tree.node(0).maxPixelSize, found.label.maxPixelSize);
  for (const std::vector<Point> &ring : linesOf(name.shape)) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if ((mix(ring[i - 1], ring[i], 0.5) - anchor).length() < reach + (ring[i] - ring[i - 1]).length() / 2)
        found.site.fence.push_back({ring[i - 1], ring[i]});
    }
  }
  found.site.fenceSlack = name.padding;
  // No edge of the area meets a label that lies all outside it.
  if (found.site.ribbon.empty() && !name.shape.contains(QgsGeometry::fromPointXY({anchor.x, anchor.y})))
    found.label.lifetime.clear();
}

} // namespace

std::vector<NameSite> sitesOf(std::vector<Name> names, const KeyframeTree &tree, const Control &control) {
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
  std::vector<std::vector<NameSite>> found(streets.size() + areas.size());
  parallelFor(found.size(), control, [&](std::size_t i) {
    found[i] = i < areas.size() ? sitesIn(areas[i].second, areas[i].first, names, views, tree)
                                : sitesOn(streets[i - areas.size()], names, tree);
    for (NameSite &site : found[i]) {
      if (names[site.name].placing.mustFitInside)
        addFence(site, names[site.name], tree);
      site.label.site = std::make_shared<Site>(std::exchange(site.site, {}));
    }
    limit.check(double(count += found[i].size()));
  });
  std::vector<NameSite> sites;
  for (std::vector<NameSite> &some : found)
    std::ranges::move(some, std::back_inserter(sites));
  return sites;
}

} // namespace tl
