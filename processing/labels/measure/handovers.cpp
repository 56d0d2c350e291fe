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

/// Equal for labels at one anchor, or of one line or area.
auto whereaboutsOf(const RuleLabel &label) {
  const Footprint &footprint = label.footprints.front();
  const QgsRectangle bounds = label.name ? label.name->shape.boundingBox() : QgsRectangle();
  const Point first =
      label.name ? Point{bounds.xMinimum(), bounds.yMinimum()} : footprint.anchor.fixes().front().position;
  const Point last =
      label.name ? Point{bounds.xMaximum(), bounds.yMaximum()} : footprint.anchor.fixes().back().position;
  const int kind = !label.name ? 0 : liesInside(label.name->placing().siting) ? 1 : 2;
  return std::tuple(first.x, first.y, last.x, last.y, kind, footprint.pinned);
}

struct Chain {
  std::vector<int> labels;
  SpanSet lifetime;
};

/// Scale ranges that users type may leave a small gap, or overlap a little.
bool takesOver(const Chain &a, const Chain &b) {
  return !intersection(widened(a.lifetime, kHalfHandover), b.lifetime).empty() &&
         std::ranges::all_of(intersection(a.lifetime, b.lifetime),
                             [](Span both) { return both.length() <= kHalfHandover; });
}

void joinWhere(std::vector<Chain> &chains, const auto &areAlike) {
  for (Chain &chain : chains) {
    for (auto other = chains.begin(); other != chains.end() && !chain.labels.empty(); ++other) {
      if (&*other == &chain || other->labels.empty() || !areAlike(chain, *other) || !takesOver(chain, *other))
        continue;
      std::ranges::copy(std::exchange(other->labels, {}), std::back_inserter(chain.labels));
      chain.lifetime = united(std::move(chain.lifetime), other->lifetime);
    }
  }
}

/// The side of its anchor on which a place lies.
struct Side {
  int quadrant = 0;
  Point direction;
  bool isMinor = false;
};

Side sideOf(const Place &place, Spot spot) {
  const Point centre = place.box.centre();
  return {spot.quadrant, {centre.x / place.box.width, centre.y / place.box.height}, place.isMinor};
}

/// The number for each of a look's sides. Those that are new are added to `known`.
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

std::vector<std::vector<int>> chainsOf(const std::deque<RuleLabel> &labels,
                                       const std::deque<Caption> &captions) {
  std::vector<std::pair<decltype(whereaboutsOf(labels.front())), int>> order;
  order.reserve(labels.size());
  for (const RuleLabel &label : labels)
    order.emplace_back(whereaboutsOf(label), int(order.size()));
  std::ranges::sort(order);
  const auto captionOf = [&](int label) -> const Caption & { return captions[labels[label].caption]; };
  std::vector<std::vector<int>> found;
  for (auto first = order.begin(), end = first; first != order.end(); first = end) {
    std::vector<Chain> chains;
    bool hasSeveralRules = false;
    for (; end != order.end() && end->first == first->first; ++end) {
      chains.push_back({{end->second}, lifetimeOf(labels[end->second].footprints)});
      hasSeveralRules = hasSeveralRules || captionOf(end->second).rule != captionOf(first->second).rule;
    }
    // A feature may have a name and a number, whose rules change at the same scale.
    for (const bool needsSameText : {true, false}) {
      const auto areAlike = [&](const Chain &a, const Chain &b) {
        const Caption &own = captionOf(a.labels.front());
        const Caption &other = captionOf(b.labels.front());
        const bool isSameFeature =
            own.trackId.isEmpty() ? own.featureId == other.featureId : own.trackId == other.trackId;
        return own.rule != other.rule &&
               (needsSameText
                    ? (isSameFeature || own.layerKey != other.layerKey) &&
                          own.steps.front().text.compare(other.steps.front().text, Qt::CaseInsensitive) == 0
                    : isSameFeature);
      };
      if (hasSeveralRules)
        joinWhere(chains, areAlike);
    }
    for (Chain &chain : chains) {
      if (!chain.labels.empty())
        std::ranges::sort(found.emplace_back(std::move(chain.labels)));
    }
  }
  std::ranges::sort(found);
  return found;
}

void alignChain(const std::vector<int> &chain, std::deque<RuleLabel> &labels, std::deque<Caption> &captions) {
  std::vector<Side> known;
  SpanSet taken;
  for (const int index : chain) {
    RuleLabel &label = labels[index];
    // The anchors of a multipoint share a caption, and may have other chains.
    Caption &caption = captions.emplace_back(captions[label.caption]);
    label.caption = int(captions.size()) - 1;
    std::vector<Side> sides;
    for (const Place &place : label.footprints.front().places)
      sides.push_back(sideOf(place, caption.spots[place.number]));
    const std::vector<int> numbers = numbersOf(sides, known);
    const std::vector<Spot> spots =
        std::exchange(caption.spots, std::vector(known.size(), caption.spots.front()));
    for (std::size_t own = 0; own < numbers.size(); ++own)
      caption.spots[numbers[own]] = spots[own];
    for (Footprint &footprint : label.footprints) {
      footprint.lifetime = without(footprint.lifetime, taken);
      for (Place &place : footprint.places)
        place.number = numbers[place.number];
    }
    taken = united(std::move(taken), lifetimeOf(label.footprints));
  }
}

void reserveHandovers(std::span<Footprint> footprints) {
  std::map<int, SpanSet> ofLook;
  for (const Footprint &footprint : footprints.size() > 1 ? footprints : std::span<Footprint>())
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
