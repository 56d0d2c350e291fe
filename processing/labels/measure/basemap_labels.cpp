#include "processing/labels/measure/basemap_labels.h"

#include "core/events/keyframe_tree.h"
#include "processing/input/source/tile_things.h"
#include "processing/labels/measure/handovers.h"

namespace tl {
namespace {

/// The user's lightest label outweighs this many of the basemap's heaviest. With more, the search would care
/// too little for the basemap.
constexpr double kOwnLabelsLead = 4;

/// Two sources put the name of a town or a quarter up to this many pixels apart.
constexpr double kSamePlacePixels = 300;

QgsGeometry shapeOf(const RuleLabel &label) {
  const Point anchor = label.footprints.front().anchor.at(0);
  return label.name ? label.name->shape : QgsGeometry::fromPointXY({anchor.x, anchor.y});
}

/// Returns whether two shapes of the same name can be one thing. A point and a line cannot, since a bus stop
/// is not the street that it is named after.
bool mayBeOneThing(const QgsGeometry &a, const QgsGeometry &b) {
  return a.type() == b.type() || a.type() == compat::kPolygonGeometry || b.type() == compat::kPolygonGeometry;
}

/// Takes these times out of the label's lifetime, and drops each footprint that has no time left.
void silence(RuleLabel &label, const SpanSet &times) {
  for (std::ptrdiff_t band = std::ssize(label.footprints) - 1; band >= 0; --band) {
    SpanSet &lifetime = label.footprints[band].lifetime;
    lifetime = without(lifetime, times);
    if (!lifetime.empty())
      continue;
    label.footprints.erase(label.footprints.begin() + band);
    if (label.name)
      label.name->looks.erase(label.name->looks.begin() + band);
  }
}

} // namespace

void weighBelowOwnLabels(std::deque<RuleLabel> &labels, double factor) {
  double lightestOwn = HUGE_VAL;
  double heaviest = 0;
  for (const RuleLabel &label : labels) {
    if (label.isOfBasemap)
      heaviest = std::max(heaviest, label.footprints.front().weight);
    else
      lightestOwn = std::min(lightestOwn, label.footprints.front().weight);
  }
  const double top = factor * (std::isinf(lightestOwn) ? 1 : lightestOwn / kOwnLabelsLead);
  for (RuleLabel &label : labels) {
    if (!label.isOfBasemap)
      continue;
    for (Footprint &footprint : label.footprints)
      footprint.weight = std::min(kLargestWeight, footprint.weight * top / heaviest);
  }
}

void raiseStreetsOfRoute(std::deque<RuleLabel> &labels, double factor, const MeasuredScene &measured) {
  const QHash<QString, SpanSet> streets = streetsOfRouteIn(measured);
  double lightestOwn = HUGE_VAL;
  for (const RuleLabel &label : labels) {
    if (!label.isOfBasemap && !label.isStreetSign)
      lightestOwn = std::min(lightestOwn, label.footprints.front().weight);
  }
  const double least = std::min(kLargestWeight, factor * (std::isinf(lightestOwn) ? 1 : lightestOwn));
  for (RuleLabel &label : labels) {
    if (!label.isOfBasemap || !streets.contains(measured.contents[label.content].key))
      continue;
    for (Footprint &footprint : label.footprints)
      footprint.weight = std::max(footprint.weight, label.isStreetSign ? kWorthOfSign * least : least);
  }
}

void silenceDoubles(std::deque<RuleLabel> &labels, const std::deque<LabelContent> &contents,
                    const KeyframeTree &tree) {
  const auto nameOf = [&](const RuleLabel &label) {
    return plainNameOf(contents[label.content].steps.front().text);
  };
  std::multimap<QString, const RuleLabel *> own;
  for (const RuleLabel &label : labels) {
    if (!label.isOfBasemap && !label.footprints.front().anchor.moves() && !nameOf(label).isEmpty())
      own.emplace(nameOf(label), &label);
  }
  for (RuleLabel &label : labels) {
    if (!label.isOfBasemap || own.empty())
      continue;
    const auto [first, end] = own.equal_range(nameOf(label));
    if (first == end)
      continue;
    const QgsGeometry shape = shapeOf(label);
    const SpanSet lifetime = lifetimeOf(label.footprints);
    SpanSet doubled;
    for (auto other = first; other != end; ++other) {
      const SpanSet both = intersection(lifetime, lifetimeOf(other->second->footprints));
      double reach = 0;
      for (const Span span : both)
        reach = std::max(reach, kSamePlacePixels * tree.maxPixelSize(span));
      const QgsGeometry otherShape = shapeOf(*other->second);
      if (!without(both, doubled).empty() && mayBeOneThing(shape, otherShape) &&
          otherShape.boundingBoxIntersects(shape.boundingBox().buffered(reach)) &&
          shape.distance(otherShape) <= reach)
        doubled = united(std::move(doubled), both);
    }
    silence(label, doubled);
  }
  std::erase_if(labels, [](const RuleLabel &label) { return label.footprints.empty(); });
}

} // namespace tl
