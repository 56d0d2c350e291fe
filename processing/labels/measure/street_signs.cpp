// This is the part of LayerMeasurer that names a street of the route beside it. Such a *street sign* stays
// level, and so serves where a street is too short or too winding to bear its name, or where the map turns
// fast.

#include "processing/labels/measure/layer_measurer.h"

namespace tl {
namespace {

/// A sign stands this many pixels from the route, which lets the marker pass.
constexpr double kPixelsBesideRoute = 16;
/// It stands where the traveller is at most this many milliseconds after entering the line.
constexpr Time kLongestWayToSign = 1500;

} // namespace

void LayerMeasurer::addStreetSign(const LabelLife &life, Footprint footprint, const Bearer &bearer,
                                  const SpanSet &followed, Pass &pass) {
  LabelCollector &collector = pass.collector;
  LabelContent content = contentOf(life, bearer, pass);
  content.rule = pass.firstRule + mLabels.levelTwinOf(life.first().ruleOfLayer);
  content.hasSites = false;
  const Span longest = std::ranges::max(followed, {}, &Span::length);
  footprint.anchor =
      Track(collector.camera.travellerAt(longest.start + std::min(kLongestWayToSign, longest.length() / 2))
                .position);
  footprint.lifetime = life.lifetime();
  footprint.weight *= kWorthOfSign;
  for (const LabelContent::Step &step : content.steps)
    footprint.characters = std::max(footprint.characters, characterCountOf(step.text));
  for (const Point side : {Point{1, 0}, Point{-1, 0}, Point{0, 1}, Point{0, -1}}) {
    // QGIS numbers the quadrants row by row, from the top left.
    const Spot spot{.quadrant = int(3 * (1 - side.y) + 1 + side.x),
                    .offset = side * (kPixelsBesideRoute + mOptions.padding)};
    footprint.places.push_back(
        {.box = life.boxAt(spot).grown(mOptions.padding), .number = int(content.spots.size())});
    content.spots.push_back(spot);
  }
  collector.builder.add({.content = int(collector.labels.contents.size()),
                         .footprints = {std::move(footprint)},
                         .isOfBasemap = mTileRuleWeight.has_value(),
                         .isStreetSign = true});
  collector.labels.contents.push_back(std::move(content));
}

} // namespace tl
