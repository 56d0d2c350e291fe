// This is the part of LayerMeasurer that names a street of the route beside it. Such a *street sign* stays
// level, and so serves where a street is too short or too winding to bear its name, or where the map turns
// fast.

#include "processing/labels/measure/layer_measurer.h"

#include "processing/labels/style/sign_plate.h"

namespace tl {
namespace {

/// A sign stands this many pixels from the route, which lets the marker pass.
constexpr double kPixelsBesideRoute = 16;
/// The first sign stands where the traveller is at most this many milliseconds after entering the line.
constexpr Time kLongestWayToSign = 1500;
/// A further sign may stand each time that the traveller has gone this share of the frame's shorter side. The
/// plan then finds one that enters the view soon after the last has left.
constexpr double kShareOfFrameBetweenSigns = 0.25;

/// Returns where the signs of a line stand. A long line has several, so that one is in view for most of the
/// way.
std::vector<Point> anchorsOfSigns(const SpanSet &followed, const MapCamera &camera) {
  const Span longest = std::ranges::max(followed, {}, &Span::length);
  const Time first = longest.start + std::min(kLongestWayToSign, longest.length() / 2);
  const double apart = kShareOfFrameBetweenSigns * std::min(camera.camera.width(), camera.camera.height());
  std::vector<Point> anchors{camera.travellerAt(first).position};
  constexpr Time kStep = 200;
  for (const Span span : followed) {
    for (Time time = span.start + kStep; time < span.end; time += kStep) {
      const Point position = camera.travellerAt(time).position;
      const double least = apart * camera.camera.at(double(time)).pixelSize;
      if (std::ranges::all_of(anchors, [&](Point other) { return (other - position).length() >= least; }))
        anchors.push_back(position);
    }
  }
  return anchors;
}

/// At the back of a tilted view, a sign would cover several streets, and a viewer could not tell its own.
/// This returns the times at which an anchor is near enough.
SpanSet whenNearEnoughForSign(Point anchor, const SpanSet &lifetime, const Camera &camera) {
  constexpr double kGreatestDepthOfSign = 1.15;
  constexpr Time kStep = 200;
  if (!camera.tilts())
    return lifetime;
  SpanSet near;
  for (Time time = camera.period().start; time < camera.period().end; time += kStep) {
    const View view = camera.at(double(time));
    if (view.perspective().depthOfFlat(view.toFlat(anchor)) <= kGreatestDepthOfSign)
      append(near, {time, time + kStep});
  }
  return intersection(lifetime, near);
}

} // namespace

void LayerMeasurer::addStreetSigns(const LabelLife &life, Footprint footprint, const Bearer &bearer,
                                   const SpanSet &followed, Pass &pass) {
  LabelCollector &collector = pass.collector;
  LabelContent content = contentOf(life, bearer, pass);
  content.rule = pass.firstRule + mLabels.levelTwinOf(life.first().ruleOfLayer);
  content.hasSites = false;
  footprint.weight *= kWorthOfSign;
  for (const LabelContent::Step &step : content.steps)
    footprint.characters = std::max(footprint.characters, characterCountOf(step.text));
  const double rim = kReachOfSignPlate + mOptions.padding;
  for (const Spot spot : spotsBeside(kPixelsBesideRoute + rim)) {
    footprint.places.push_back({.box = life.boxAt(spot).grown(rim), .number = int(content.spots.size())});
    content.spots.push_back(spot);
  }
  for (const Point anchor : anchorsOfSigns(followed, collector.camera)) {
    footprint.anchor = Track(anchor);
    footprint.lifetime = whenNearEnoughForSign(anchor, life.lifetime(), collector.camera.camera);
    if (footprint.lifetime.empty())
      continue;
    collector.builder.add({.content = int(collector.labels.contents.size()),
                           .footprints = {footprint},
                           .isOfBasemap = mTileRuleWeight.has_value(),
                           .isStreetSign = true});
  }
  collector.labels.contents.push_back(std::move(content));
}

} // namespace tl
