#include "processing/labels/names/site_choice.h"

#include "core/events/presences.h"
#include "core/events/tilted_letters.h"

namespace tl {
namespace {

/// The search keeps this many of a label's places side by side.
constexpr int kMostPlaces = 16;
/// A site's use is judged at this many moments. More are truer, and slower.
constexpr int kMoments = 48;
/// A candidate's pixel size is sampled this often. More samples serve rare zooms, and are slower.
constexpr int kZoomsOfCandidate = 9;
/// The overlap of two sites is judged at this many moments. More tell better at which zooms they overlap, and
/// are slower.
constexpr std::size_t kOutlines = 4;
/// The camera dives if it zooms by this factor while a point is in view. With a lower factor, more streets of
/// a drive get only one label.
constexpr double kZoomOfDive = 2;
/// A moment counts only `kAtEdge` for a site that hangs over the edge of the view, and only `kBesideChosen`
/// if a site that is already chosen is open then.
constexpr float kAtEdge = 0.1F;
constexpr double kBesideChosen = 0.6;
/// A site that would add less than this share of the first is not worth its overlaps.
constexpr double kLeastGain = 0.01;
/// A piece of a ribbon may be this many pixels higher than its letters.
constexpr double kRibbonSlack = 1.5;

/// Returns `count` moments that are spread evenly over the spans.
std::vector<Time> momentsIn(const SpanSet &spans, int count) {
  std::vector<Time> moments;
  const Time length = lengthOf(spans);
  Time before = 0;
  // Each moment lies in the middle of its share of the spans' total length.
  const auto nextOffset = [&] { return length * (2 * std::ssize(moments) + 1) / (Time(2) * count); };
  for (const Span span : spans) {
    while (nextOffset() < before + span.length())
      moments.push_back(span.start + nextOffset() - before);
    before += span.length();
  }
  return moments;
}

/// Returns the shape that a site has at a moment, or null if it has none then.
const NameShape *shapeAt(const NameSite &offer, const PreparedView &view) {
  const auto found = std::ranges::find_if(offer.shapes, [&](const NameShape &shape) {
    return view.pixelSize >= shape.footprint.minPixelSize && view.pixelSize <= shape.footprint.maxPixelSize &&
           holdsAt(shape.footprint.lifetime, view.time);
  });
  return found == offer.shapes.end() ? nullptr : &*found;
}

/// Returns how useful a footprint is at a moment, from 0 when it cannot be shown to 1 when it is all in view.
float useOf(const Footprint &footprint, const PreparedView &view, const Box &frame) {
  const Point anchor = view.toScreen(footprint.anchor.at(0));
  if (!frame.contains(Box().moved(anchor)))
    return 0;
  if (const std::optional<Slant> &slant = footprint.slant) {
    const auto lean = [&](double direction) {
      const Point onScreen = directionOnScreen(direction, footprint.anchor.at(0), view);
      return std::abs(degrees(std::atan2(onScreen.y, onScreen.x)));
    };
    if (lean(slant->overall) > Slant::kUpright ||
        std::max(lean(slant->least), lean(slant->most)) > Slant::kMostLean)
      return 0;
  }
  if (view.isTilted && footprint.turns() && spareHeightOfLetters(footprint, view) <= 0)
    return 0;
  const std::vector<TurnedBox> &ribbon = footprint.ribbon;
  const Box box = ribbon.empty() ? footprint.places.front().box
                                 : boundsOf(std::array{ribbon.front(), ribbon.back()}, view.rotation);
  return frame.contains(box.moved(anchor)) ? 1 : kAtEdge;
}

/// Returns a rough outline of a site, in pixels from the origin of the map and along the map's axes.
TurnedBox outlineOf(const NameSite &offer, const PreparedView &view) {
  const NameShape *shape = shapeAt(offer, view);
  const Footprint &footprint = (shape ? *shape : offer.shapes.front()).footprint;
  const std::vector<TurnedBox> &ribbon = footprint.ribbon;
  TurnedBox box =
      ribbon.empty()
          ? TurnedBox::of(footprint.places.front().box).turned({view.rotation.cos, -view.rotation.sin})
          : joined(std::array{ribbon.front(), ribbon.back()}, HUGE_VAL).front();
  box.centre = box.centre + footprint.anchor.at(0) * (1 / view.pixelSize);
  return box;
}

/// Returns roughly how much two outlines overlap, from 0 to 1.
double overlapOf(const TurnedBox &a, const TurnedBox &b) {
  const Point apart = b.centre - a.centre;
  return std::max(0.0, 1 - std::abs(dot(apart, a.along)) / a.size.x) *
         std::max(0.0, 1 - std::abs(dot(apart, a.across())) / a.size.y);
}

/// Makes a site ready for its label, and returns how many places it has. It keeps at most `mostPlaces`, which
/// are numbered from `firstPlace`. Its bands of zooms become spans of time.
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
        whenInScaleRange(tree, footprint.minPixelSize, footprint.maxPixelSize, footprint.lifetime);
    footprint.minPixelSize = 0;
    footprint.maxPixelSize = HUGE_VAL;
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
  std::vector<PreparedView> moments;
  moments.reserve(kMoments);
  for (const Time time : momentsIn(inView, kMoments))
    moments.push_back(PreparedView::of(tree.camera().at(double(time)), time));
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
  // The choice is greedy: we take the site that gains most, and lower the gains of those that it makes
  // needless.
  int places = 0;
  while (places < kMostPlaces) {
    constexpr double kGainTolerance = 1e-5;
    double bestGain = least;
    std::size_t pick = offers.size();
    for (std::size_t i = 0; i < offers.size(); ++i) {
      const double gain = std::accumulate(gains[i].begin(), gains[i].end(), 0.0);
      if (gain > bestGain + kGainTolerance) {
        bestGain = gain;
        pick = i;
      }
    }
    if (pick == offers.size())
      break;
    least = std::max(least, kLeastGain * bestGain);
    for (std::size_t i = 0; i < offers.size(); ++i) {
      for (std::size_t part = 0; part < kOutlines; ++part) {
        const auto loss = float(1 - kBesideChosen * (1 - overlapOf(outlines[pick][part], outlines[i][part])));
        for (std::size_t moment = part * kPerOutline; moment < (part + 1) * kPerOutline; ++moment)
          gains[i][moment] *= i == pick ? 0 : 1 - loss * uses[pick][moment];
      }
    }
    NameSite &site = chosen.emplace_back(std::move(offers[pick]));
    int mostPlaces = INT_MAX;
    if (offers.size() > 1) {
      // Only the best of several centroids keeps a ring of places.
      mostPlaces = places == 0 ? kMostPlaces : 1;
      for (NameShape &shape : site.shapes)
        shape.footprint.dropMinorPlaces();
    }
    places += settle(site, places, mostPlaces, tree);
  }
  return chosen;
}

std::optional<CandidateAnchor> CandidateAnchor::at(Point position, const SpanSet &lifetime,
                                                   const KeyframeTree &tree) {
  const Footprint onePixel{
      .anchor = Track(position), .places = {{.box = Box().grown(0.5)}}, .lifetime = lifetime};
  CandidateAnchor candidate{
      .position = position, .inView = findPresences(tree, onePixel, 0), .pixelSizes = {}};
  for (const Time time : momentsIn(candidate.inView, kZoomsOfCandidate))
    candidate.pixelSizes.push_back(tree.camera().at(double(time)).pixelSize);
  std::ranges::sort(candidate.pixelSizes);
  return candidate.inView.empty() ? std::nullopt : std::optional(candidate);
}

SitedName chooseSites(const std::vector<CandidateAnchor> &candidates, const Offers &offers, Length repeat,
                      const KeyframeTree &tree) {
  if (!(repeat.pixels + repeat.mapUnits > 0))
    repeat = {.pixels = HUGE_VAL};
  // A view that does not move needs no more places than one label has.
  const double reach =
      tree.node(0).radius == 0 ? HUGE_VAL : std::min(tree.camera().width(), tree.camera().height()) / 2.0;
  std::vector<std::size_t> open(candidates.size());
  std::iota(open.begin(), open.end(), 0);
  std::ranges::stable_sort(open, std::greater(), [&](std::size_t i) {
    return double(lengthOf(candidates[i].inView)) * (1 - candidates[i].cost);
  });
  SitedName name{.labels = {}, .repeat = repeat, .pausesForNamesakes = std::isinf(repeat.pixels)};
  while (!open.empty()) {
    const CandidateAnchor &middle = candidates[open.front()];
    // In a dive, one label takes all that was in view from above, so that it pauses before it moves.
    const bool isDive = middle.pixelSizes.back() > kZoomOfDive * middle.pixelSizes.front();
    const double radius =
        std::min(isDive ? 4 * reach * middle.pixelSizes.back() : reach * middle.usualPixelSize(),
                 repeat.inPixels(middle.usualPixelSize()) / 2 * middle.usualPixelSize());
    std::vector<NameSite> offered;
    std::vector<Span> inView;
    const std::vector<std::size_t> remaining = std::exchange(open, {});
    for (const std::size_t i : remaining) {
      if ((candidates[i].position - middle.position).length() > radius) {
        open.push_back(i);
        continue;
      }
      for (NameSite &offer : offers(i))
        offered.emplace_back(std::move(offer)).cost += candidates[i].cost;
      inView.insert(inView.end(), candidates[i].inView.begin(), candidates[i].inView.end());
    }
    std::vector<NameSite> sites = bestSitesOf(std::move(offered), merged(inView), tree);
    if (!sites.empty())
      name.labels.push_back(std::move(sites));
  }
  return name;
}

} // namespace tl
