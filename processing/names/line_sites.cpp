#include "processing/names/line_sites.h"

#include "core/events/presences.h"
#include "processing/names/site_choice.h"
#include "processing/names/text_shapes.h"

namespace tl {
namespace {

constexpr double kPixelsBetweenStations = 12; ///< Fewer offer more places, and take longer.
/// Pixels by which a name may come off its line as the zoom changes.
constexpr double kMostDrift = 4;
constexpr double kZoomStep = 1.04; ///< Finer keeps a shape for more zooms, and takes longer.
constexpr int kMostShapes = 3;     ///< More serve more zooms, with more sites.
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
        nameAt({&street.front(), 0}).placing.repeat, mTree);
  }

private:
  const Name &nameAt(Milestone at) const {
    return mNames[at.line->namesIn(at.distance, at.distance).front()];
  }

  bool addStation(Milestone at) {
    std::optional<Station> station = Station::at(at.line->at(at.distance), nameAt(at).footprint, mTree);
    if (station) {
      mStations.push_back(std::move(*station));
      mMilestones.push_back(at);
    }
    return station.has_value();
  }

  void addEvenStations(const NamedLine &line) {
    const double finest = mTree.node(0).minPixelSize;
    for (double distance = 0; distance <= line.length();) {
      double pixelsAway = 0;
      for (double margin = 64; margin < 1e9 && !comesIntoView(mTree, Track(line.at(distance)), margin);
           margin *= 2)
        pixelsAway = margin;
      distance += pixelsAway > 0                  ? pixelsAway * finest
                  : addStation({&line, distance}) ? kPixelsBetweenStations * mStations.back().usualPixelSize()
                                                  : kPixelsBetweenStations * finest;
    }
  }

  /// The anchors of a stretch, which the repeat distance cuts into equal parts.
  static std::vector<double> anchorsIn(double from, double to, const Name &name, double pixelSize) {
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
    const Name &name = nameAt(mMilestones[middle]);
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

  /// The largest at which the text reaches no farther beyond the line's ends than it may.
  static double fittingPixelSize(Milestone at, const Name &name) {
    const Length overrun = name.shape.type() == compat::kLineGeometry ? name.placing.overrun : Length();
    const double room = std::min(at.distance, at.line->length() - at.distance) + overrun.mapUnits;
    const double needed = name.size.x / 2 - overrun.pixels;
    return needed <= 0 || name.widthOnMap / 2 <= room ? HUGE_VAL : room / needed;
  }

  /// How far the zoom can go from a shape's own, step by step, up to `limit`.
  static double farthestZoom(Milestone at, const Name &name, double pixelSize, double limit) {
    const int points = name.placing.siting == Siting::Curved ? 7 : 2;
    const std::vector<Point> own = stretchAt(at, name.size.x, pixelSize, points);
    const auto isNear = [](Point a, Point b) { return (a - b).length() <= kMostDrift; };
    while (pixelSize != limit) {
      const double next = std::clamp(limit, pixelSize / kZoomStep, pixelSize * kZoomStep);
      if (!std::ranges::equal(own, stretchAt(at, name.size.x, next, points), isNear))
        break;
      pixelSize = next;
    }
    return pixelSize;
  }

  /// For each way of reading and each side.
  void addTurned(const NameSite &level, Milestone at, double pixelSize, std::vector<NameSite> &offers) const {
    const Name &name = mNames[level.name];
    const Placing &placing = name.placing;
    const bool isCurved = placing.siting == Siting::Curved;
    std::vector<Point> stretch = stretchAt(at, name.size.x, pixelSize, isCurved ? kPathPoints : 2);
    const double straightness = (stretch.back() - stretch.front()).length() / name.size.x;
    for (const int way : {1, -1}) {
      for (std::size_t rank = 0; rank < placing.sides.size() && (way > 0 || !placing.mayBeUpsideDown);
           ++rank) {
        const double side =
            placing.sides[rank] * (placing.sidesFollowLine ? way : 1) * (placing.distance + name.size.y / 2);
        const Point along = stretch.back() - stretch.front();
        NameSite offer = level;
        // A text that runs straight up is read from below.
        offer.cost += 0.01 * double(rank) + (along.y < 0 ? 1e-3 : 0) + (isCurved ? 0 : 1 - straightness);
        if (isCurved ? !layCurved(offer, name, stretch, side) : straightness < kLeastStraightness)
          continue;
        if (!isCurved)
          layStraight(offer, name,
                      mix(stretch.front(), stretch.back(), 0.5) +
                          Point{-along.y, along.x} * (side / along.length()),
                      along);
        const Point middle = offer.footprint.anchor.at(0) +
                             offer.footprint.ribbon[offer.footprint.ribbon.size() / 2].centre * pixelSize;
        if (!placing.mustFitInside || name.shape.contains(QgsGeometry::fromPointXY({middle.x, middle.y})))
          offers.push_back(std::move(offer));
      }
      std::ranges::reverse(stretch);
    }
  }

  std::vector<NameSite> offersAt(Milestone at, const Station &station) const {
    const int index = at.line->namesIn(at.distance, at.distance).front();
    const Name &name = mNames[index];
    NameSite level{index, name.footprint};
    Footprint &footprint = level.footprint;
    footprint.anchor = Track(station.position);
    if (name.placing.leastSize > 0)
      footprint.maxPixelSize = std::min(footprint.maxPixelSize, at.line->length() / name.placing.leastSize);
    const double half = name.size.x / 2 * station.pixelSizes.back();
    for (const int under : at.line->namesIn(at.distance - half, at.distance + half)) {
      footprint.features.push_back(mNames[under].footprint.features.front());
      footprint.lifetime = intersection(footprint.lifetime, mNames[under].footprint.lifetime);
    }
    if (name.placing.siting == Siting::Horizontal)
      return {level};

    const KeyframeTree::Node &film = mTree.node(0);
    const double finest = std::max(footprint.minPixelSize, film.minPixelSize / kZoomStep);
    const double coarsest =
        std::min({footprint.maxPixelSize, fittingPixelSize(at, name), film.maxPixelSize * kZoomStep});
    std::vector<NameSite> offers;
    std::vector<double> unserved = station.pixelSizes;
    std::erase_if(unserved, [&](double pixelSize) { return pixelSize < finest || pixelSize > coarsest; });
    for (int shapes = 0; shapes < kMostShapes && !unserved.empty(); ++shapes) {
      const double pixelSize = unserved[unserved.size() / 2];
      footprint.minPixelSize = farthestZoom(at, name, pixelSize, finest) * (1 - 1e-9);
      footprint.maxPixelSize = farthestZoom(at, name, pixelSize, coarsest) * (1 + 1e-9);
      addTurned(level, at, pixelSize, offers);
      std::erase_if(unserved, [&](double other) {
        return footprint.minPixelSize <= other && other <= footprint.maxPixelSize;
      });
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
