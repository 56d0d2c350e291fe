#include "processing/labels/names/line_sites.h"

#include "core/events/presences.h"
#include "processing/labels/names/site_choice.h"
#include "processing/labels/names/text_shapes.h"

#include <map>

namespace tl {
namespace {

constexpr double kPixelsBetweenStations = 12; ///< Fewer offer more places, and take longer.
/// Pixels by which a name may come off its line as the zoom changes: if one shape will do, and between two.
/// Less follows the line closer, with more changes of shape.
constexpr double kMostDrift = 4;
constexpr double kDriftBetweenShapes = 1.5;
constexpr double kZoomStep = 1.03; ///< Finer keeps a shape for more zooms, and takes longer.
/// Half of the narrowest band of a shape, as a factor. Less follows a winding line closer, with more shapes.
constexpr double kLeastHalfBand = 1.06;
/// A straight text needs a stretch whose ends are at least this share of its length apart.
constexpr double kLeastStraightness = 0.8;

/// Where a station lies on its street.
struct Milestone {
  const NamedLine *line = nullptr;
  double distance = 0;
};

class StreetSites {
public:
  StreetSites(const std::vector<Name> &names, const KeyframeTree &tree) : mNames(names), mTree(tree) {}

  SitedName find(const Street &street) {
    for (const NamedLine &line : street)
      addStations(line);
    return chooseSites(
        mStations, [&](std::size_t i) { return offersAt(mMilestones[i], mStations[i]); },
        nameAt({&street.front(), 0}).placing().repeat, mTree);
  }

private:
  const Name &nameAt(Milestone at) const {
    return mNames[at.line->namesIn(at.distance, at.distance).front()];
  }

  bool addStation(Milestone at) {
    std::optional<Station> station = Station::at(at.line->at(at.distance), nameAt(at).lifetime(), mTree);
    if (station) {
      mStations.push_back(std::move(*station));
      mMilestones.push_back(at);
    }
    return station.has_value();
  }

  /// They are evenly spaced at the finest zoom that shows them.
  void addEvenStations(const NamedLine &line) {
    SpanSet lifetime;
    for (const int name : line.namesIn(0, line.length()))
      lifetime = united(std::move(lifetime), mNames[name].lifetime());
    const double finest = zoomsIn(lifetime).first;
    const auto isWithin = [&](double pixels, double distance) {
      return !findPresences(mTree, {Track(line.at(distance)), {{Box().grown(pixels)}}, 1, false, lifetime}, 0)
                  .empty();
    };
    for (double distance = 0; distance <= line.length();) {
      if (addStation({&line, distance})) {
        distance += kPixelsBetweenStations * mStations.back().pixelSizes.front();
        continue;
      }
      double pixelsAway = kPixelsBetweenStations;
      while (pixelsAway < 1e9 && !isWithin(2 * pixelsAway, distance))
        pixelsAway *= 2;
      distance += pixelsAway * finest;
    }
  }

  /// The least and the most pixel size.
  std::pair<double, double> zoomsIn(const SpanSet &spans) const {
    std::pair<double, double> all{HUGE_VAL, 0};
    for (const Span span : spans) {
      const auto [least, most] = rangeOf(mTree.camera(), span, &View::pixelSize);
      all = {std::min(all.first, least), std::max(all.second, most)};
    }
    return all;
  }

  /// The anchors of a stretch, which the repeat distance cuts into equal parts.
  static std::vector<double> anchorsIn(double from, double to, const NameLook &name, double pixelSize) {
    const Placing &placing = name.placing;
    const double repeat = placing.repeat.inPixels(pixelSize);
    const double parts =
        repeat > 0 ? std::clamp(std::floor((to - from) / std::max(repeat, name.size.x) / pixelSize), 1.0, 1e5)
                   : 1;
    const double length = (to - from) / parts;
    // The text stays on its part of the line.
    const double rim =
        std::min(length / 2, placing.siting == Siting::Horizontal ? 0 : name.size.x / 2 * pixelSize * 1.001);
    std::vector<double> anchors(static_cast<std::size_t>(parts));
    for (int part = 0; part < int(parts); ++part)
      anchors[part] = from + part * length + std::clamp(placing.anchorShare * length, rim, length - rim);
    return anchors;
  }

  void addStations(const NamedLine &line) {
    const std::size_t first = mStations.size();
    addEvenStations(line);
    if (mStations.size() == first && !addStation({&line, line.length() / 2}))
      return;
    const std::size_t middle = (first + mStations.size()) / 2;
    const Span seen = mStations[middle].inView.front();
    const NameLook &name = nameAt(mMilestones[middle]).lookAt(seen.start + seen.length() / 2);
    const double pixelSize = mStations[middle].usualPixelSize();
    const bool isWhole = name.placing.anchorsOnWholeLine;
    const double from = isWhole ? 0 : mMilestones[first].distance;
    const double to =
        isWhole ? line.length()
                : std::min(line.length(), mMilestones.back().distance + kPixelsBetweenStations * pixelSize);
    const std::vector<double> anchors = anchorsIn(from, to, name, pixelSize);
    if (name.placing.isAnchorStrict) {
      mStations.resize(first);
      mMilestones.resize(first);
    }
    for (const double anchor : anchors)
      addStation({&line, anchor});
    // A stub is a poor place for the name of a long street.
    const double shortness = 0.05 / (1 + (to - from) / pixelSize / name.size.x);
    for (std::size_t i = first; i < mStations.size(); ++i) {
      const double distance = mMilestones[i].distance;
      const auto next = std::lower_bound(anchors.begin(), anchors.end() - 1, distance);
      const double away = std::min(std::abs(*next - distance),
                                   std::abs(*(next - (next > anchors.begin() ? 1 : 0)) - distance));
      mStations[i].cost = shortness + 0.1 * std::min(1.0, away * double(anchors.size()) / (to - from));
    }
  }

  /// The line around a station, in pixels from it.
  static std::vector<Point> stretchAt(Milestone at, double width, double pixelSize, int points) {
    const Point anchor = at.line->at(at.distance);
    std::vector<Point> stretch;
    stretch.reserve(points);
    for (int i = 0; i < points; ++i) {
      const double along = width * (double(i) / (points - 1) - 0.5);
      stretch.push_back((at.line->at(at.distance + along * pixelSize) - anchor) * (1 / pixelSize));
    }
    return stretch;
  }

  /// The largest at which the street is long enough, and the text reaches no farther beyond its ends than it
  /// may.
  double coarsestFor(Milestone at, const NameLook &look) const {
    const Length overrun = nameAt(at).shape.type() == compat::kLineGeometry ? look.placing.overrun : Length();
    const double room = std::min(at.distance, at.line->length() - at.distance) + overrun.mapUnits;
    const double needed = look.size.x / 2 - overrun.pixels;
    const bool alwaysFits =
        needed <= 0 || look.widthOnMap / 2 <= room || look.placing.siting == Siting::Horizontal;
    return std::min(alwaysFits ? HUGE_VAL : room / needed,
                    look.placing.leastSize > 0 ? at.line->length() / look.placing.leastSize : HUGE_VAL);
  }

  /// How far the zoom can go from a shape's own, step by step, up to `limit`.
  static double farthestZoom(Milestone at, const NameLook &look, double pixelSize, double limit,
                             double drift) {
    const int points = look.placing.siting == Siting::Curved ? 7 : 2;
    const std::vector<Point> own = stretchAt(at, look.size.x, pixelSize, points);
    const auto isNear = [&](Point a, Point b) { return (a - b).length() <= drift; };
    while (pixelSize != limit) {
      const double next = std::clamp(limit, pixelSize / kZoomStep, pixelSize * kZoomStep);
      if (!std::ranges::equal(own, stretchAt(at, look.size.x, next, points), isNear))
        break;
      pixelSize = next;
    }
    return pixelSize;
  }

  /// The pixel sizes for which one shape serves, and the one at which it is laid.
  struct Band {
    double finest = 0;
    double own = 0;
    double coarsest = 0;
  };

  /// They cover all zooms at which the station is seen and the text fits.
  std::vector<Band> bandsAt(Milestone at, const NameLook &look, const SpanSet &seen) const {
    const double finest = mTree.node(0).minPixelSize / kZoomStep;
    const double coarsest = std::min(coarsestFor(at, look), mTree.node(0).maxPixelSize * kZoomStep);
    const double low = zoomsIn(seen).first;
    const double high = std::min(coarsest, zoomsIn(seen).second);
    if (low > high)
      return {};
    const auto bandAround = [&](double own, double drift) {
      // Beyond the zooms that show the station, a name only slides out.
      return Band{farthestZoom(at, look, own, std::max(finest, low / 2), drift) * (1 - 1e-9), own,
                  farthestZoom(at, look, own, std::min(coarsest, high * 2), drift) * (1 + 1e-9)};
    };
    if (const Band one = bandAround(std::sqrt(low * high), kMostDrift);
        one.finest <= low && high <= one.coarsest)
      return {one};
    const double drift = nameAt(at).mayChangeShape ? kDriftBetweenShapes : kMostDrift;
    std::vector<Band> bands;
    for (double top = high; bands.empty() || top > low; top = bands.back().finest) {
      const double own = std::max(std::min(farthestZoom(at, look, top, low, drift), top / kLeastHalfBand),
                                  std::sqrt(low * top));
      const Band band = bandAround(own, drift);
      bands.push_back({std::min(band.finest, own / kLeastHalfBand), own,
                       bands.empty() ? std::max(top, band.coarsest) : top});
    }
    return bands;
  }

  /// It exists while all the features do that it lies on.
  NameShape levelShapeAt(Milestone at, const NameLook &look, double pixelSize) const {
    NameShape shape{look.footprint};
    Footprint &footprint = shape.footprint;
    footprint.anchor = Track(at.line->at(at.distance));
    const double half = look.size.x / 2 * pixelSize;
    for (const int under : at.line->namesIn(at.distance - half, at.distance + half)) {
      footprint.features.push_back(mNames[under].looks.front().footprint.features.front());
      footprint.lifetime = intersection(footprint.lifetime, mNames[under].lifetime());
    }
    return shape;
  }

  /// The sites at one station, by their way of reading and their side.
  using Variants = std::map<std::pair<int, int>, std::vector<NameShape>>;

  void addTurned(Milestone at, const NameLook &look, Band band, Variants &variants) const {
    NameShape level = levelShapeAt(at, look, band.own);
    std::tie(level.footprint.minPixelSize, level.footprint.maxPixelSize) =
        std::pair(band.finest, band.coarsest);
    const Placing &placing = look.placing;
    const bool isCurved = placing.siting == Siting::Curved;
    std::vector<Point> stretch = stretchAt(at, look.size.x, band.own, isCurved ? kPathPoints : 2);
    const double straightness = (stretch.back() - stretch.front()).length() / look.size.x;
    for (const int way : {1, -1}) {
      for (int rank = 0; rank < int(placing.sides.size()) && (way > 0 || !placing.mayBeUpsideDown); ++rank) {
        const double side =
            placing.sides[rank] * (placing.sidesFollowLine ? way : 1) * (placing.distance + look.size.y / 2);
        const Point along = stretch.back() - stretch.front();
        NameShape shape = level;
        // A text that runs straight up is read from below.
        shape.cost += 0.01 * rank + (along.y < 0 ? 1e-3 : 0) + (isCurved ? 0 : 1 - straightness);
        if (isCurved ? !layCurved(shape, look, stretch, side) : straightness < kLeastStraightness)
          continue;
        if (!isCurved)
          layStraight(shape, look,
                      mix(stretch.front(), stretch.back(), 0.5) +
                          Point{-along.y, along.x} * (side / along.length()),
                      along);
        const std::vector<TurnedBox> &ribbon = shape.footprint.ribbon;
        const Point middle = shape.footprint.anchor.at(0) + ribbon[ribbon.size() / 2].centre * band.own;
        if (!placing.mustFitInside ||
            nameAt(at).shape.contains(QgsGeometry::fromPointXY({middle.x, middle.y})))
          variants[{-way, rank}].push_back(std::move(shape));
      }
      std::ranges::reverse(stretch);
    }
  }

  std::vector<NameSite> offersAt(Milestone at, const Station &station) const {
    const int index = at.line->namesIn(at.distance, at.distance).front();
    Variants variants;
    std::vector<NameShape> level;
    for (const NameLook &look : mNames[index].looks) {
      const SpanSet seen = intersection(station.inView, look.footprint.lifetime);
      if (seen.empty())
        continue;
      if (look.placing.siting == Siting::Horizontal) {
        level.push_back(levelShapeAt(at, look, zoomsIn(seen).second));
        level.back().footprint.maxPixelSize = coarsestFor(at, look);
        continue;
      }
      for (const Band band : bandsAt(at, look, seen))
        addTurned(at, look, band, variants);
    }
    if (variants.empty() && !level.empty())
      return {{index, level}};
    std::vector<NameSite> offers;
    for (auto &[variant, shapes] : variants) {
      shapes.insert(shapes.end(), level.begin(), level.end());
      if (mNames[index].mayChangeShape)
        offers.push_back({index, std::exchange(shapes, {})});
      for (NameShape &shape : shapes)
        offers.push_back({index, {std::move(shape)}});
    }
    return offers;
  }

  const std::vector<Name> &mNames;
  const KeyframeTree &mTree;
  /// Two lists in step.
  std::vector<Station> mStations;
  std::vector<Milestone> mMilestones;
};

} // namespace

SitedName sitesOn(const Street &street, const std::vector<Name> &names, const KeyframeTree &tree) {
  return StreetSites(names, tree).find(street);
}

} // namespace tl
