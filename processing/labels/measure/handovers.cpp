#include "processing/labels/measure/handovers.h"

#include "processing/animation/map_camera.h"

namespace tl {
namespace {

SpanSet widened(const SpanSet &spans, Time by) {
  SpanSet wide;
  for (const Span span : spans)
    append(wide, span.grown(by));
  return wide;
}

/// Returns a sort key that is equal for labels at the same anchor, or of the same line or area.
auto whereaboutsOf(const RuleLabel &label) {
  const Footprint &footprint = label.footprints.front();
  const QgsRectangle bounds = label.name ? label.name->shape.boundingBox() : QgsRectangle();
  const Point first =
      label.name ? Point{bounds.xMinimum(), bounds.yMinimum()} : footprint.anchor.fixes().front().position;
  const Point last =
      label.name ? Point{bounds.xMaximum(), bounds.yMaximum()} : footprint.anchor.fixes().back().position;
  enum class Kind { AtPoint, InsideArea, AlongLine };
  Kind kind = Kind::AtPoint;
  if (label.name)
    kind = liesInside(label.name->placing().siting) ? Kind::InsideArea : Kind::AlongLine;
  return std::tuple(first.x, first.y, last.x, last.y, kind, footprint.pinned);
}

/// These labels take over from each other, and so become one label of the scene.
struct HandoverGroup {
  std::vector<int> labels;
  SpanSet lifetime;
};

/// Returns whether one group comes as the other goes. Scale ranges that users type may leave a small gap, or
/// overlap a little.
bool takesOver(const HandoverGroup &a, const HandoverGroup &b) {
  return !intersection(widened(a.lifetime, kHalfHandover), b.lifetime).empty() &&
         std::ranges::all_of(intersection(a.lifetime, b.lifetime),
                             [](Span both) { return both.length() <= kHalfHandover; });
}

/// Joins the groups that are alike and take over from each other. A group that was joined to another is left
/// empty.
void joinWhere(std::vector<HandoverGroup> &groups, const auto &areAlike) {
  for (HandoverGroup &group : groups) {
    for (HandoverGroup &other : groups) {
      if (group.labels.empty())
        break;
      if (&other == &group || other.labels.empty() || !areAlike(group, other) || !takesOver(group, other))
        continue;
      std::ranges::copy(std::exchange(other.labels, {}), std::back_inserter(group.labels));
      group.lifetime = united(std::move(group.lifetime), other.lifetime);
    }
  }
}

/// This tells on which side of its anchor a place lies.
struct Side {
  int quadrant = 0;
  Point direction;
  bool isMinor = false;
};

Side sideOf(const Place &place, Spot spot) {
  const Point centre = place.box.centre();
  return {.quadrant = spot.quadrant,
          .direction = {centre.x / place.box.width, centre.y / place.box.height},
          .isMinor = place.isMinor};
}

/// Returns a place number for each side of a look, which is the index of the nearest side in `known`. Sides
/// that have no match there are added to `known`.
std::vector<int> numbersOf(const std::vector<Side> &sides, std::vector<Side> &known) {
  std::vector<std::tuple<double, int, int>> pairs;
  for (int own = 0; own < int(sides.size()); ++own) {
    for (int number = 0; number < int(known.size()); ++number) {
      if (sides[own].quadrant == known[number].quadrant && sides[own].isMinor == known[number].isMinor)
        pairs.emplace_back((sides[own].direction - known[number].direction).length(), own, number);
    }
  }
  // A label that has to change its side does so at once.
  if (pairs.empty() && !known.empty())
    pairs.emplace_back(0, 0, 0);
  std::ranges::sort(pairs);
  std::vector<int> numbers(sides.size(), -1);
  for (const auto &[distance, own, number] : pairs) {
    if (numbers[own] < 0 && std::ranges::count(numbers, number) == 0)
      numbers[own] = number;
  }
  for (std::size_t own = 0; own < sides.size(); ++own) {
    if (numbers[own] < 0) {
      numbers[own] = int(known.size());
      known.push_back(sides[own]);
    }
  }
  return numbers;
}

} // namespace

SpanSet lifetimeOf(std::span<const Footprint> footprints) {
  SpanSet spans;
  for (const Footprint &footprint : footprints)
    spans = united(std::move(spans), footprint.lifetime);
  return spans;
}

std::vector<std::vector<int>> handoverGroupsOf(const std::deque<RuleLabel> &labels,
                                               const std::deque<LabelContent> &contents,
                                               const std::function<bool(const RuleLabel &)> &mayJoin) {
  std::vector<std::pair<decltype(whereaboutsOf(labels.front())), int>> order;
  std::vector<std::vector<int>> found;
  for (int index = 0; index < std::ssize(labels); ++index) {
    if (mayJoin(labels[index]))
      order.emplace_back(whereaboutsOf(labels[index]), index);
    else
      found.push_back({index});
  }
  std::ranges::sort(order);
  const auto contentOf = [&](int label) -> const LabelContent & { return contents[labels[label].content]; };
  auto end = order.begin();
  while (end != order.end()) {
    // Only the labels from `first` up to `end`, which have the same whereabouts, can be joined.
    const auto first = end;
    std::vector<HandoverGroup> groups;
    bool hasSeveralRules = false;
    for (; end != order.end() && end->first == first->first; ++end) {
      groups.push_back({{end->second}, lifetimeOf(labels[end->second].footprints)});
      hasSeveralRules = hasSeveralRules || contentOf(end->second).rule != contentOf(first->second).rule;
    }
    // A feature may have a name and a number, whose rules change at the same scale. So labels with the same
    // text are joined first.
    for (const bool needsSameText : {true, false}) {
      const auto areAlike = [&](const HandoverGroup &a, const HandoverGroup &b) {
        const LabelContent &own = contentOf(a.labels.front());
        const LabelContent &other = contentOf(b.labels.front());
        const bool isSameFeature =
            own.trackId.isEmpty() ? own.featureId == other.featureId : own.trackId == other.trackId;
        if (own.rule == other.rule)
          return false;
        if (!needsSameText)
          return isSameFeature;
        return (isSameFeature || own.layerKey != other.layerKey) &&
               own.steps.front().text.compare(other.steps.front().text, Qt::CaseInsensitive) == 0;
      };
      if (hasSeveralRules)
        joinWhere(groups, areAlike);
    }
    for (HandoverGroup &group : groups) {
      if (!group.labels.empty())
        std::ranges::sort(found.emplace_back(std::move(group.labels)));
    }
  }
  std::ranges::sort(found);
  return found;
}

void alignHandoverGroup(const std::vector<int> &group, std::deque<RuleLabel> &labels,
                        std::deque<LabelContent> &contents) {
  std::vector<Side> known;
  SpanSet taken;
  for (const int index : group) {
    RuleLabel &label = labels[index];
    // The content is copied, because the anchors of a multipoint share it and may be in other groups.
    LabelContent &content = contents.emplace_back(contents[label.content]);
    label.content = int(contents.size()) - 1;
    std::vector<Side> sides;
    for (const Place &place : label.footprints.front().places)
      sides.push_back(sideOf(place, content.spots[place.number]));
    const std::vector<int> numbers = numbersOf(sides, known);
    const std::vector<Spot> spots =
        std::exchange(content.spots, std::vector(known.size(), content.spots.front()));
    for (std::size_t own = 0; own < numbers.size(); ++own)
      content.spots[numbers[own]] = spots[own];
    for (Footprint &footprint : label.footprints) {
      footprint.lifetime = without(footprint.lifetime, taken);
      for (Place &place : footprint.places)
        place.number = numbers[place.number];
    }
    taken = united(std::move(taken), lifetimeOf(label.footprints));
  }
}

void reserveHandovers(std::span<Footprint> footprints) {
  if (footprints.size() < 2)
    return;
  std::map<int, SpanSet> ofLook;
  for (const Footprint &footprint : footprints)
    ofLook[footprint.look] = united(std::move(ofLook[footprint.look]), footprint.lifetime);
  if (ofLook.size() < 2)
    return;
  const SpanSet bridged = widened(widened(lifetimeOf(footprints), kHalfHandover / 2), -kHalfHandover / 2);
  for (Footprint &footprint : footprints) {
    const SpanSet reserve =
        without(intersection(widened(footprint.lifetime, kHalfHandover), bridged), ofLook[footprint.look]);
    footprint.lifetime = united(std::move(footprint.lifetime), reserve);
  }
}

} // namespace tl
