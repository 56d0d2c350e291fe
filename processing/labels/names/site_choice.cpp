#include "processing/labels/names/site_choice.h"

#include "core/events/presences.h"

namespace tl {
namespace {

/// The search keeps so many of a label's places side by side.
constexpr int kMostPlaces = 16;
constexpr int kMoments = 48;         ///< More judge a site's use truer, and slower.
constexpr int kZoomsOfStation = 9;   ///< More serve rare zooms, and slower.
constexpr std::size_t kOutlines = 4; ///< More tell better at which zooms two sites overlap, and are slower.
constexpr double kZoomOfDive = 2;    ///< With less, more streets of a drive get one label only.
/// What a moment counts in which a site hangs over the edge of the view, and in which a chosen one is open.
constexpr float kAtEdge = 0.3F;
constexpr double kBesideChosen = 0.6;
/// A site that would add less than this share of the first is not worth its overlaps.
constexpr double kLeastGain = 0.01;
/// Pixels by which a piece of a ribbon may be higher than its letters.
constexpr double kRibbonSlack = 1.5;

std::vector<Time> momentsIn(const SpanSet &spans, int count) {
  std::vector<Time> moments;
  const Time length = lengthOf(spans);
  Time before = 0;
  for (const Span span : spans) {
    for (Time next = 0;
         (next = length * (2 * std::ssize(moments) + 1) / (Time(2) * count)) < before + span.length();)
      moments.push_back(span.start + next - before);
    before += span.length();
  }
  return moments;
}

struct Moment {
  Time time = 0;
  View view;
  Rotation rotation;
};

/// Null if it has none then.
const NameShape *shapeAt(const NameSite &offer, const Moment &moment) {
  const auto found = std::ranges::find_if(offer.shapes, [&](const NameShape &shape) {
    return moment.view.pixelSize >= shape.footprint.minPixelSize &&
           moment.view.pixelSize <= shape.footprint.maxPixelSize &&
           holdsAt(shape.footprint.lifetime, moment.time);
  });
  return found == offer.shapes.end() ? nullptr : &*found;
}

/// From 0 to 1.
float useOf(const Footprint &footprint, const Moment &moment, const Box &frame) {
  const View &view = moment.view;
  const Point anchor = moment.rotation.apply(footprint.anchor.at(0) - view.centre) * (1 / view.pixelSize);
  if (!frame.contains(Box().moved(anchor)))
    return 0;
  if (const std::optional<Slant> &slant = footprint.slant) {
    const auto lean = [&](double direction) {
      return std::abs(std::remainder(direction - view.rotation, 360));
    };
    if (lean(slant->overall) > Slant::kUpright ||
        std::max(lean(slant->least), lean(slant->most)) > Slant::kMostLean)
      return 0;
  }
  const std::vector<TurnedBox> &ribbon = footprint.ribbon;
  const Box box = ribbon.empty() ? footprint.places.front().box
                                 : boundsOf(std::array{ribbon.front(), ribbon.back()}, moment.rotation);
  return frame.contains(box.moved(anchor)) ? 1 : kAtEdge;
}

/// Roughly, in pixels from the origin of the map, which has this rotation.
TurnedBox outlineOf(const NameSite &offer, const Moment &moment) {
  const NameShape *shape = shapeAt(offer, moment);
  const Footprint &footprint = (shape ? *shape : offer.shapes.front()).footprint;
  const std::vector<TurnedBox> &ribbon = footprint.ribbon;
  TurnedBox box =
      ribbon.empty()
          ? TurnedBox::of(footprint.places.front().box).turned({moment.rotation.cos, -moment.rotation.sin})
          : joined(std::array{ribbon.front(), ribbon.back()}, HUGE_VAL).front();
  box.centre = box.centre + footprint.anchor.at(0) * (1 / moment.view.pixelSize);
  return box;
}

/// From 0 to 1.
double overlapOf(const TurnedBox &a, const TurnedBox &b) {
  const Point apart = b.centre - a.centre;
  return std::max(0.0, 1 - std::abs(dot(apart, a.along)) / a.size.x) *
         std::max(0.0, 1 - std::abs(dot(apart, a.across())) / a.size.y);
}

/// Gives its places their numbers in the label, keeps at most so many, and returns how many. Its bands of
/// zooms become spans of time.
int settle(NameSite &site, int firstPlace, int mostPlaces, const KeyframeTree &tree) {
  site.firstPlace = firstPlace;
  int count = 1;
  for (NameShape &shape : site.shapes) {
    Footprint &footprint = shape.footprint;
    std::erase_if(footprint.places, [&](const Place &place) { return place.number >= mostPlaces; });
    for (Place &place : footprint.places) {
      count = std::max(count, place.number + 1);
      place.number += firstPlace;
    }
    footprint.isSite = true;
    footprint.lifetime =
        whenInScaleRange(tree, std::exchange(footprint.minPixelSize, 0),
                         std::exchange(footprint.maxPixelSize, HUGE_VAL), footprint.lifetime);
    footprint.ribbon = joined(footprint.ribbon, kRibbonSlack);
    if (footprint.turns())
      footprint.places.front().box = Box().grown(reachOf(footprint.ribbon));
  }
  std::erase_if(site.shapes, [](const NameShape &shape) {
    return shape.footprint.places.empty() || shape.footprint.lifetime.empty();
  });
  return count;
}

} // namespace

std::vector<NameSite> bestSitesOf(std::vector<NameSite> offers, const SpanSet &inView,
                                  const KeyframeTree &tree) {
  std::vector<Moment> moments;
  for (const Time time : momentsIn(inView, kMoments)) {
    const View view = tree.camera().at(double(time));
    moments.push_back({time, view, Rotation::ofDegrees(view.rotation)});
  }
  if (moments.empty())
    return {};
  using Uses = std::array<float, kMoments>;
  std::vector<Uses> uses(offers.size());
  std::vector<Uses> gains(offers.size());
  std::vector<std::array<TurnedBox, kOutlines>> outlines(offers.size());
  constexpr std::size_t kPerOutline = kMoments / kOutlines;
  for (std::size_t i = 0; i < offers.size(); ++i) {
    for (std::size_t moment = 0; moment < moments.size(); ++moment) {
      if (const NameShape *shape = shapeAt(offers[i], moments[moment])) {
        uses[i][moment] = useOf(shape->footprint, moments[moment], tree.camera().frame());
        gains[i][moment] = uses[i][moment] * float(1 - offers[i].cost - shape->cost);
      }
      if (moment % kPerOutline == kPerOutline / 2)
        outlines[i][moment / kPerOutline] = outlineOf(offers[i], moments[moment]);
    }
  }
  std::vector<NameSite> chosen;
  double least = 0;
  for (int places = 0; places < kMostPlaces;) {
    std::pair<double, std::size_t> best{least, offers.size()};
    for (std::size_t i = 0; i < offers.size(); ++i) {
      const double gain = std::accumulate(gains[i].begin(), gains[i].end(), 0.0);
      best = gain > best.first + 1e-5 ? std::pair(gain, i) : best;
    }
    const std::size_t pick = best.second;
    if (pick == offers.size())
      break;
    least = std::max(least, kLeastGain * best.first);
    for (std::size_t i = 0; i < offers.size(); ++i) {
      for (std::size_t part = 0; part < kOutlines; ++part) {
        const auto loss = float(1 - kBesideChosen * (1 - overlapOf(outlines[pick][part], outlines[i][part])));
        for (std::size_t moment = part * kPerOutline; moment < (part + 1) * kPerOutline; ++moment)
          gains[i][moment] *= i == pick ? 0 : 1 - loss * uses[pick][moment];
      }
    }
    NameSite &site = chosen.emplace_back(std::move(offers[pick]));
    // Only the best of several centroids keeps a ring of places.
    for (NameShape &shape : offers.size() > 1 ? std::span(site.shapes) : std::span<NameShape>())
      shape.footprint.dropMinorPlaces();
    places += settle(site, places, offers.size() == 1 ? INT_MAX : places == 0 ? kMostPlaces : 1, tree);
  }
  return chosen;
}

std::optional<Station> Station::at(Point position, const SpanSet &lifetime, const KeyframeTree &tree) {
  Station station{
      position, findPresences(tree, {Track(position), {{Box().grown(0.5)}}, 1, false, lifetime}, 0), {}};
  for (const Time time : momentsIn(station.inView, kZoomsOfStation))
    station.pixelSizes.push_back(tree.camera().at(double(time)).pixelSize);
  std::ranges::sort(station.pixelSizes);
  return station.inView.empty() ? std::nullopt : std::optional(station);
}

SitedName chooseSites(const std::vector<Station> &stations, const Offers &offers, Length repeat,
                      const KeyframeTree &tree) {
  if (!(repeat.pixels + repeat.mapUnits > 0))
    repeat = {HUGE_VAL};
  // A view that does not move needs no more places than one label has.
  const double reach =
      tree.node(0).radius == 0 ? HUGE_VAL : std::min(tree.camera().width(), tree.camera().height()) / 2.0;
  std::vector<std::size_t> open(stations.size());
  std::iota(open.begin(), open.end(), 0);
  std::ranges::stable_sort(open, std::greater(), [&](std::size_t i) {
    return double(lengthOf(stations[i].inView)) * (1 - stations[i].cost);
  });
  SitedName name{{}, repeat, std::isinf(repeat.pixels)};
  while (!open.empty()) {
    const Station &middle = stations[open.front()];
    // In a dive, one label takes all that was in view from above, so that it pauses before it moves.
    const bool isDive = middle.pixelSizes.back() > kZoomOfDive * middle.pixelSizes.front();
    const double radius =
        std::min(isDive ? 4 * reach * middle.pixelSizes.back() : reach * middle.usualPixelSize(),
                 repeat.inPixels(middle.usualPixelSize()) / 2 * middle.usualPixelSize());
    std::vector<NameSite> offered;
    std::vector<Span> inView;
    for (const std::size_t i : std::exchange(open, {})) {
      if ((stations[i].position - middle.position).length() > radius) {
        open.push_back(i);
        continue;
      }
      for (NameSite &offer : offers(i))
        offered.emplace_back(std::move(offer)).cost += stations[i].cost;
      inView.insert(inView.end(), stations[i].inView.begin(), stations[i].inView.end());
    }
    std::vector<NameSite> sites = bestSitesOf(std::move(offered), merged(inView), tree);
    if (!sites.empty())
      name.labels.push_back(std::move(sites));
  }
  return name;
}

} // namespace tl
