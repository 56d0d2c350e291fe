#include "processing/input/source/tile_things.h"

#include "processing/qgis/qgis_versions.h"

#include <qgsgeometry.h>

namespace tl {
namespace {

/// These distances are in pixels of a tile that is 512 wide. They say how far apart one thing may lie in two
/// tiles of a level, how far a coarser level may have moved a line, and how far a point. More would take two
/// things for one.
constexpr double kRoundingPixels = 2;
constexpr double kLineShiftPixels = 4;
constexpr double kPointShiftPixels = 12;

/// A shard is a point, or the part of a line or an area that lies in one tile.
struct Shard {
  QgsGeometry shape;
  TileId tile;
  std::vector<TileThing> named; ///< There is at most one for each rule.

  void add(const TileThing &more) {
    const auto known = std::ranges::find(named, more.rule, &TileThing::rule);
    if (known == named.end())
      named.push_back(more);
    else
      known->steps |= more.steps;
  }
  bool hasRule(int rule) const { return std::ranges::count(named, rule, &TileThing::rule) > 0; }
};

TileThing thingOf(const Sighting &sighting) {
  return {.rule = sighting.rule, .feature = sighting.feature, .steps = sighting.steps};
}

double pixelOf(TileId tile, const TileGrid &grid) {
  return grid.extentOf(tile).width() / 512;
}

using ByTile = std::map<TileId, std::vector<const Sighting *>>;

/// Lets a shard also stand for what coarser tiles have at its place.
void inherit(Shard &shard, const ByTile &byTile, const TileGrid &grid) {
  QgsGeometry middle;
  for (TileId above = shard.tile.parent(); above.level >= grid.leastLevel(); above = above.parent()) {
    const auto coarser = byTile.find(above);
    if (coarser == byTile.end())
      continue;
    if (middle.isNull())
      middle = shard.shape.type() == compat::kLineGeometry ? shard.shape.interpolate(shard.shape.length() / 2)
                                                           : shard.shape.pointOnSurface();
    const double reach = kLineShiftPixels * pixelOf(above, grid);
    for (const Sighting *sighting : coarser->second) {
      const QgsGeometry shape = sighting->feature.geometry();
      const auto namesIt = [&](const TileThing &own) { return (own.steps & sighting->steps).any(); };
      if ((shard.hasRule(sighting->rule) || std::ranges::none_of(shard.named, namesIt)) &&
          shape.boundingBox().buffered(reach).intersects(middle.boundingBox()) &&
          shape.distance(middle) <= reach)
        shard.add(thingOf(*sighting));
    }
  }
}

/// Returns the shards of lines or of areas, the finest first. Each stretch of ground comes from the finest
/// tile that has the name.
std::vector<Shard> shardsOf(const ByTile &byTile, const TileGrid &grid) {
  std::map<TileId, QVector<QgsGeometry>> finer;
  std::vector<Shard> shards;
  for (auto entry = byTile.rbegin(); entry != byTile.rend(); ++entry) {
    const auto &[tile, sightings] = *entry;
    for (TileId above = tile.parent(); above.level >= grid.leastLevel(); above = above.parent()) {
      if (byTile.contains(above))
        finer[above] << QgsGeometry::fromRect(grid.extentOf(tile));
    }
    const QgsGeometry covered = finer.contains(tile) ? QgsGeometry::unaryUnion(finer[tile]) : QgsGeometry();
    std::map<qint64, Shard> features;
    for (const Sighting *sighting : sightings) {
      const Shard unnamed{.shape = sighting->feature.geometry(), .tile = tile, .named = {}};
      Shard &shard = features.try_emplace(sighting->origin, unnamed).first->second;
      shard.add(thingOf(*sighting));
    }
    for (auto &[origin, whole] : features) {
      const compat::GeometryType type = whole.shape.type();
      const bool isArea = type == compat::kPolygonGeometry;
      // The shards of an area overlap a little, so that no crack parts them.
      QgsGeometry own =
          whole.shape.clipped(grid.extentOf(tile).buffered(pixelOf(tile, grid) * (isArea ? 0.1 : 1e-6)));
      own = isArea && !own.isGeosValid() ? own.makeValid() : own;
      if (!covered.isNull() && !own.isEmpty())
        own = own.difference(isArea ? covered.buffer(-pixelOf(tile, grid) / 10, 1) : covered);
      for (const QgsGeometry &part : own.asGeometryCollection()) {
        if (part.type() != type || !((isArea ? part.area() : part.length()) > pixelOf(tile, grid) / 100))
          continue;
        shards.push_back({.shape = part, .tile = tile, .named = whole.named});
        inherit(shards.back(), byTile, grid);
      }
    }
  }
  return shards;
}

/// Lets the lines of neighbouring tiles end in the very same point, where they are merged later.
void snapEnds(std::vector<Shard> &shards, const TileGrid &grid) {
  std::multimap<double, std::pair<QgsPoint, TileId>> ends;
  for (Shard &shard : shards) {
    const double reach = kRoundingPixels * pixelOf(shard.tile, grid);
    for (const int vertex : {0, shard.shape.constGet()->nCoordinates() - 1}) {
      const QgsPoint own = shard.shape.vertexAt(vertex);
      QgsPoint best = own;
      double least = reach;
      for (auto end = ends.lower_bound(own.x() - reach); end != ends.end() && end->first <= own.x() + reach;
           ++end) {
        const auto &[other, tile] = end->second;
        if (tile != shard.tile && own.distance(other) < least) {
          best = other;
          least = own.distance(other);
        }
      }
      shard.shape.moveVertex(best, vertex);
      ends.emplace(best.x(), std::pair(best, shard.tile));
    }
  }
}

/// Joins the shards that touch into whole areas.
std::vector<Shard> wholeAreasOf(const std::vector<Shard> &shards) {
  QVector<QgsGeometry> shapes;
  for (const Shard &shard : shards)
    shapes << shard.shape;
  std::vector<Shard> areas;
  for (const QgsGeometry &area :
       shapes.size() > 1 ? QgsGeometry::unaryUnion(shapes).asGeometryCollection() : shapes) {
    Shard whole{.shape = area, .tile = {}, .named = {}};
    for (const Shard &shard : shards) {
      if (!area.boundingBoxIntersects(shard.shape) || !area.intersects(shard.shape))
        continue;
      whole.tile = std::max(whole.tile, shard.tile);
      for (const TileThing &named : shard.named)
        whole.add(named);
    }
    if (!whole.named.empty())
      areas.push_back(std::move(whole));
  }
  return areas;
}

/// Merges the points that stand for one thing. Each keeps the position that the finest level gives it.
std::vector<Shard> distinctPointsOf(std::vector<Shard> points, const TileGrid &grid) {
  std::ranges::stable_sort(points, std::greater(), [](const Shard &point) { return point.tile.level; });
  std::vector<Shard> found;
  std::multimap<double, std::size_t> byX;
  for (const Shard &point : points) {
    const QgsPointXY at = point.shape.asPoint();
    const double pixel = pixelOf(point.tile, grid);
    double least = kPointShiftPixels * pixel;
    Shard *nearest = nullptr;
    for (auto near = byX.lower_bound(at.x() - least); near != byX.end() && near->first <= at.x() + least;
         ++near) {
      Shard &other = found[near->second];
      const double distance = at.distance(other.shape.asPoint());
      if (distance < least && (other.tile.level != point.tile.level || distance < kRoundingPixels * pixel)) {
        nearest = &other;
        least = distance;
      }
    }
    if (!nearest) {
      byX.emplace(at.x(), found.size());
      found.push_back(point);
      continue;
    }
    nearest->tile = point.tile;
    for (const TileThing &named : point.named)
      nearest->add(named);
  }
  return found;
}

} // namespace

std::vector<TileThing> thingsOf(const std::vector<Sighting> &sightings, const TileGrid &grid,
                                QgsFeatureId &nextId) {
  std::vector<Shard> points;
  ByTile lines;
  ByTile areas;
  ByTile areasAsPoints;
  for (const Sighting &sighting : sightings) {
    const QgsGeometry shape = sighting.feature.geometry();
    if (shape.type() == compat::kPointGeometry) {
      for (const QgsGeometry &point : shape.asGeometryCollection())
        points.push_back({.shape = point, .tile = sighting.tile, .named = {thingOf(sighting)}});
    } else if (shape.type() == compat::kLineGeometry) {
      lines[sighting.tile].push_back(&sighting);
    } else if (sighting.wantsPoint) {
      areasAsPoints[sighting.tile].push_back(&sighting);
    } else {
      areas[sighting.tile].push_back(&sighting);
    }
  }
  for (Shard &area : wholeAreasOf(shardsOf(areasAsPoints, grid))) {
    const QgsRectangle bounds = area.shape.boundingBox();
    area.shape = area.shape.poleOfInaccessibility(std::min(bounds.width(), bounds.height()) / 20);
    if (!area.shape.isEmpty())
      points.push_back(std::move(area));
  }
  std::vector<Shard> streets = shardsOf(lines, grid);
  snapEnds(streets, grid);

  std::vector<TileThing> things;
  for (const std::vector<Shard> &kind :
       {distinctPointsOf(std::move(points), grid), std::move(streets), wholeAreasOf(shardsOf(areas, grid))}) {
    for (const Shard &shard : kind) {
      for (const TileThing &named : shard.named) {
        QgsFeature &feature = things.emplace_back(named).feature;
        feature.setId(nextId);
        feature.setGeometry(shard.shape);
      }
      ++nextId;
    }
  }
  return things;
}

QString plainNameOf(const QString &text) {
  static const QRegularExpression kNoLetter(R"([\s\p{P}\x{300}-\x{36f}])",
                                            QRegularExpression::UseUnicodePropertiesOption);
  // Only upper case makes “ß” and “SS” alike.
  return text.toUpper().normalized(QString::NormalizationForm_KD).remove(kNoLetter);
}

} // namespace tl
