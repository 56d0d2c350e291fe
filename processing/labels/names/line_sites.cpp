#include "processing/labels/names/line_sites.h"

#include "core/events/presences.h"
#include "core/events/screen_tracks.h"
#include "processing/labels/names/courses.h"
#include "processing/labels/names/site_choice.h"
#include "processing/labels/names/text_shapes.h"

#include <map>

namespace tl {
namespace {

/// Candidate anchors lie this many pixels apart. A smaller distance offers more places, and takes longer.
constexpr double kPixelsBetweenCandidates = 12;
/// A name may come off its line by this many pixels as the zoom changes. The first limit holds if one shape
/// serves all zooms, and the second between two shapes. Lower values follow the line more closely, with more
/// changes of shape.
constexpr double kMostDrift = 4;
constexpr double kDriftBetweenShapes = 1.5;
/// Zooms are tried in steps of this factor. Finer steps keep a shape for more zooms, and take longer.
constexpr double kZoomStep = 1.03;
/// A shape serves at least this factor of zoom to either side of its own. A lower factor follows a winding
/// line more closely, with more shapes.
constexpr double kLeastHalfBand = 1.06;
/// A straight text needs a stretch whose ends are at least this share of its length apart.
constexpr double kLeastStraightness = 0.8;

/// This tells where a candidate anchor lies on its street.
struct LinePosition {
  const NamedLine *line = nullptr;
  double distance = 0;
};

class StreetSites {
public:
  StreetSites(const std::vector<Name> &names, const KeyframeTree &tree) : mNames(names), mTree(tree) {}

  SitedName find(const Street &street) {
    for (const NamedLine &line : street) {
      addCandidates(line);
      if (const Name &name = nameAt({&line, 0}); !name.changingShapes.empty())
        mCourses.try_emplace(&name, name.changingShapes);
    }
    return chooseSites(
        mCandidates, [&](std::size_t i) { return offersAt(mPositions[i], mCandidates[i]); },
        nameAt({&street.front(), 0}).placing().repeat, mTree);
  }

private:
  const Name &nameAt(LinePosition at) const {
    return mNames[at.line->namesIn(at.distance, at.distance).front()];
  }

  bool addCandidate(LinePosition at) {
    std::optional<CandidateAnchor> candidate =
        CandidateAnchor::at(at.line->at(at.distance), nameAt(at).lifetime(), mTree);
    if (candidate) {
      mCandidates.push_back(std::move(*candidate));
      mPositions.push_back(at);
    }
    return candidate.has_value();
  }

  /// Adds candidates that are evenly spaced at the finest zoom that shows them.
  void addEvenCandidates(const NamedLine &line) {
    SpanSet lifetime;
    for (const int name : line.namesIn(0, line.length()))
      lifetime = united(std::move(lifetime), mNames[name].lifetime());
    const double finest = zoomsIn(lifetime).first;
    const auto isWithin = [&](double pixels, double distance) {
      return !whenNearView(mTree, Track(line.at(distance)), Box().grown(pixels), lifetime).empty();
    };
    double distance = 0;
    while (distance <= line.length()) {
      if (addCandidate({&line, distance})) {
        distance += kPixelsBetweenCandidates * mCandidates.back().pixelSizes.front();
        continue;
      }
      // This point never comes into view, so we skip as much of the line as is sure to be out of view too.
      double pixelsAway = kPixelsBetweenCandidates;
      constexpr double kLongestSkip = 1e9;
      while (pixelsAway < kLongestSkip && !isWithin(2 * pixelsAway, distance))
        pixelsAway *= 2;
      distance += pixelsAway * finest;
    }
  }

  /// Returns the least and the greatest pixel size during the spans.
  std::pair<double, double> zoomsIn(const SpanSet &spans) const {
    std::pair<double, double> all{HUGE_VAL, 0};
    for (const Span span : spans) {
      const auto [least, most] = rangeOf(mTree.camera(), span, &View::pixelSize);
      all = {std::min(all.first, least), std::max(all.second, most)};
    }
    return all;
  }

  /// Returns where the settings want the name on a stretch, which the repeat distance cuts into equal parts.
  static std::vector<double> anchorsIn(double from, double to, const NameLook &name, double pixelSize) {
    const Placing &placing = name.placing;
    const double repeat = placing.repeat.inPixels(pixelSize);
    constexpr double kMostRepeats = 1e5;
    const double parts = repeat > 0
                             ? std::clamp(std::floor((to - from) / std::max(repeat, name.size.x) / pixelSize),
                                          1.0, kMostRepeats)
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

  void addCandidates(const NamedLine &line) {
    const std::size_t first = mCandidates.size();
    addEvenCandidates(line);
    if (mCandidates.size() == first && !addCandidate({&line, line.length() / 2}))
      return;
    const std::size_t middle = (first + mCandidates.size()) / 2;
    const Span seen = mCandidates[middle].inView.front();
    const NameLook &name = nameAt(mPositions[middle]).lookAt(seen.start + seen.length() / 2);
    const double pixelSize = mCandidates[middle].usualPixelSize();
    const bool isWhole = name.placing.anchorsOnWholeLine;
    const double from = isWhole ? 0 : mPositions[first].distance;
    const double to =
        isWhole ? line.length()
                : std::min(line.length(), mPositions.back().distance + kPixelsBetweenCandidates * pixelSize);
    const std::vector<double> anchors = anchorsIn(from, to, name, pixelSize);
    if (name.placing.isAnchorStrict) {
      mCandidates.resize(first);
      mPositions.resize(first);
    }
    for (const double anchor : anchors)
      addCandidate({&line, anchor});
    constexpr double kMostCostOfStub = 0.05;
    // A stub is a poor place for the name of a long street.
    const double shortness = kMostCostOfStub / (1 + (to - from) / pixelSize / name.size.x);
    // A candidate also costs more the farther it lies from where the settings want the name.
    constexpr double kMostCostOfDistance = 0.1;
    for (std::size_t i = first; i < mCandidates.size(); ++i) {
      const double distance = mPositions[i].distance;
      const auto next = std::lower_bound(anchors.begin(), anchors.end() - 1, distance);
      const double away = std::min(std::abs(*next - distance),
                                   std::abs(*(next - (next > anchors.begin() ? 1 : 0)) - distance));
      mCandidates[i].cost =
          shortness + kMostCostOfDistance * std::min(1.0, away * double(anchors.size()) / (to - from));
    }
  }

  /// Returns points of the line around a position, in pixels from that position.
  static std::vector<Point> stretchAt(LinePosition at, double width, double pixelSize, int points) {
    const Point anchor = at.line->at(at.distance);
    std::vector<Point> stretch;
    stretch.reserve(points);
    for (int i = 0; i < points; ++i) {
      const double along = width * (double(i) / (points - 1) - 0.5);
      stretch.push_back((at.line->at(at.distance + along * pixelSize) - anchor) * (1 / pixelSize));
    }
    return stretch;
  }

  /// Returns the largest pixel size at which the street is long enough, and the text reaches no farther
  /// beyond its ends than it may.
  double coarsestFor(LinePosition at, const NameLook &look) const {
    const Length overrun = nameAt(at).shape.type() == compat::kLineGeometry ? look.placing.overrun : Length();
    const double room = std::min(at.distance, at.line->length() - at.distance) + overrun.mapUnits;
    const double needed = look.size.x / 2 - overrun.pixels;
    const bool alwaysFits =
        needed <= 0 || look.widthOnMap / 2 <= room || look.placing.siting == Siting::Horizontal;
    return std::min(alwaysFits ? HUGE_VAL : room / needed,
                    look.placing.leastSize > 0 ? at.line->length() / look.placing.leastSize : HUGE_VAL);
  }

  /// Returns how far the pixel size can go from a shape's own toward `limit`, before the shape comes off its
  /// line by more than `drift` pixels.
  static double farthestZoom(LinePosition at, const NameLook &look, double pixelSize, double limit,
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

  /// A band is the range of pixel sizes for which one shape serves. The shape is laid at the size `own`.
  struct Band {
    double finest = 0;
    double own = 0;
    double coarsest = 0;
  };

  /// Returns bands that cover all zooms at which the position is seen and the text fits.
  std::vector<Band> bandsAt(LinePosition at, const NameLook &look, const SpanSet &seen) const {
    const double finest = mTree.node(0).minPixelSize / kZoomStep;
    const double coarsest = std::min(coarsestFor(at, look), mTree.node(0).maxPixelSize * kZoomStep);
    const double low = zoomsIn(seen).first;
    const double high = std::min(coarsest, zoomsIn(seen).second);
    if (low > high)
      return {};
    const auto bandAround = [&](double own, double drift) {
      // Beyond the zooms that show the position, a name only slides out.
      return Band{.finest = farthestZoom(at, look, own, std::max(finest, low / 2), drift) * (1 - 1e-9),
                  .own = own,
                  .coarsest = farthestZoom(at, look, own, std::min(coarsest, high * 2), drift) * (1 + 1e-9)};
    };
    if (const Band one = bandAround(std::sqrt(low * high), kMostDrift);
        one.finest <= low && high <= one.coarsest)
      return {one};
    const double drift = nameAt(at).mayChangeShape ? kDriftBetweenShapes : kMostDrift;
    std::vector<Band> bands;
    double top = high;
    while (bands.empty() || top > low) {
      const double own = std::max(std::min(farthestZoom(at, look, top, low, drift), top / kLeastHalfBand),
                                  std::sqrt(low * top));
      const Band band = bandAround(own, drift);
      bands.push_back({.finest = std::min(band.finest, own / kLeastHalfBand),
                       .own = own,
                       .coarsest = bands.empty() ? std::max(top, band.coarsest) : top});
      top = bands.back().finest;
    }
    return bands;
  }

  /// Returns the name as a level text. It exists while all the features that it lies on exist.
  NameShape levelShapeAt(LinePosition at, const NameLook &look, double pixelSize) const {
    NameShape shape{look.footprint};
    Footprint &footprint = shape.footprint;
    footprint.anchor = Track(at.line->at(at.distance));
    const double half = look.size.x / 2 * pixelSize;
    for (const int under : at.line->namesIn(at.distance - half, at.distance + half)) {
      std::ranges::copy(mNames[under].looks.front().footprint.features,
                        std::back_inserter(footprint.features));
      footprint.lifetime = intersection(footprint.lifetime, mNames[under].lifetime());
    }
    if (const auto courses = mCourses.find(&nameAt(at)); courses != mCourses.end()) {
      std::vector<Point> underText;
      for (const double along : {0.0, -half, half, -half / 2, half / 2})
        underText.push_back(at.line->at(std::clamp(at.distance + along, 0.0, at.line->length())));
      footprint.lifetime = intersection(footprint.lifetime,
                                        courses->second.whenThrough(underText, kPixelsOffCourse * pixelSize));
    }
    return shape;
  }

  /// These are the shapes at one candidate anchor, by their direction of reading and their side of the line.
  using Variants = std::map<std::pair<int, int>, std::vector<NameShape>>;

  void addTurned(LinePosition at, const NameLook &look, Band band, Variants &variants) const {
    NameShape level = levelShapeAt(at, look, band.own);
    level.footprint.minPixelSize = band.finest;
    level.footprint.maxPixelSize = band.coarsest;
    const Placing &placing = look.placing;
    const bool isCurved = placing.siting == Siting::Curved;
    std::vector<Point> stretch = stretchAt(at, look.size.x, band.own, isCurved ? kPathPoints : 2);
    const double straightness = (stretch.back() - stretch.front()).length() / look.size.x;
    for (const int way : {1, -1}) {
      // A name that may be upside down needs no second version that reads the other way.
      if (way < 0 && placing.mayBeUpsideDown)
        break;
      for (int rank = 0; rank < int(placing.sides.size()); ++rank) {
        const double side =
            placing.sides[rank] * (placing.sidesFollowLine ? way : 1) * (placing.distance + look.size.y / 2);
        const Point along = stretch.back() - stretch.front();
        NameShape shape = level;
        // A text that runs straight up is read from below, so running downward costs a little.
        constexpr double kCostOfRunningDown = 1e-3;
        constexpr double kCostPerRankOfSide = 0.01;
        shape.cost += kCostPerRankOfSide * rank + (along.y < 0 ? kCostOfRunningDown : 0) +
                      (isCurved ? 0 : 1 - straightness);
        if (isCurved) {
          if (!layCurved(shape, look, stretch, side))
            continue;
        } else {
          if (straightness < kLeastStraightness)
            continue;
          const Point centre =
              mix(stretch.front(), stretch.back(), 0.5) + Point{-along.y, along.x} * (side / along.length());
          layStraight(shape, look, centre, along);
        }
        const std::vector<TurnedBox> &ribbon = shape.footprint.ribbon;
        const Point middle = shape.footprint.anchor.at(0) + ribbon[ribbon.size() / 2].centre * band.own;
        if (!placing.mustFitInside ||
            nameAt(at).shape.contains(QgsGeometry::fromPointXY({middle.x, middle.y})))
          variants[{-way, rank}].push_back(std::move(shape));
      }
      std::ranges::reverse(stretch);
    }
  }

  std::vector<NameSite> offersAt(LinePosition at, const CandidateAnchor &candidate) const {
    const int index = at.line->namesIn(at.distance, at.distance).front();
    Variants variants;
    std::vector<NameShape> level;
    for (const NameLook &look : mNames[index].looks) {
      const SpanSet seen = intersection(candidate.inView, look.footprint.lifetime);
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
      if (mNames[index].mayChangeShape) {
        offers.push_back({.name = index, .shapes = std::move(shapes)});
      } else {
        for (NameShape &shape : shapes)
          offers.push_back({.name = index, .shapes = {std::move(shape)}});
      }
    }
    return offers;
  }

  const std::vector<Name> &mNames;
  const KeyframeTree &mTree;
  /// These two lists have the same length, and an index means the same candidate in both.
  std::vector<CandidateAnchor> mCandidates;
  std::vector<LinePosition> mPositions;
  /// Only the names of lines that change their course are listed here.
  std::map<const Name *, Courses> mCourses;
};

} // namespace

SitedName sitesOn(const Street &street, const std::vector<Name> &names, const KeyframeTree &tree) {
  return StreetSites(names, tree).find(street);
}

} // namespace tl
