#include "core/model/hindrance.h"

#include "core/model/load_profile.h"

#include <map>

namespace tl {
namespace {

/// A label or an obstacle is in a presence's way.
struct Blockage {
  Span span;
  int index = 0;
  bool isObstacle = false;
};

std::map<int, std::vector<Blockage>> blockagesOf(const std::vector<int> &presences, const Instance &instance,
                                                 const Showings &showings) {
  std::map<int, std::vector<Blockage>> found;
  std::vector<char> isAsked(instance.visits().size());
  for (const int p : presences) {
    isAsked[instance.visitOf(p)] = 1;
    std::vector<Blockage> &own = found[p];
    for (const auto &[obstacle, span] : instance.obstructionsOf(p))
      own.push_back({span, obstacle, true});
  }
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  const auto meet = [&](int own, int other, Span span) {
    for (const int i : found.contains(own) ? byVisit[instance.visitOf(other)] : std::span<const int>()) {
      if (showings[i].presence == other && showings[i].span.overlaps(span))
        found[own].push_back({showings[i].span.intersection(span), instance.presences()[other].label});
    }
  };
  for (int index = 0; index < int(instance.conflicts().size()); ++index) {
    if (isAsked[instance.conflicts()[index].a] || isAsked[instance.conflicts()[index].b])
      instance.forEachOverlap(index, [&](int a, int b, Span span) {
        meet(a, b, span);
        meet(b, a, span);
      });
  }
  return found;
}

Hindrance::Kind limitAt(int label, Span span, const Instance &instance, const Showings &showings,
                        const Rules &rules) {
  const std::span<const int> street = instance.visitsOfStreet(label);
  LoadProfile load;
  for (const Showing &showing : showings) {
    if (showing.span.grown(rules.pause()).overlaps(span) &&
        std::ranges::count(street, instance.visitOf(showing.presence)) > 0)
      return Hindrance::Kind::Pause;
    load.add(showing.span.intersection(span), 1);
  }
  return rules.maxActive > 0 && load.firstReaching(rules.maxActive, span) != kNever
             ? Hindrance::Kind::Limit
             : Hindrance::Kind::NoCause;
}

Hindrance hindranceAt(const Presence &presence, const std::vector<Blockage> &blockages, Span span,
                      const Rules &rules) {
  if (presence.span.length() < rules.minDuration)
    return {Hindrance::Kind::InViewTooBriefly};
  Span gap = presence.span;
  for (const Blockage &blockage : blockages)
    gap = blockage.span.end <= span.start ? gap.after(blockage.span) : gap.before(blockage.span);
  if (gap.contains(span) && gap.length() >= rules.minDuration)
    return {Hindrance::Kind::NoCause};
  Hindrance found{gap.contains(span) ? Hindrance::Kind::TooLittleTime : Hindrance::Kind::InTheWay};
  for (const Blockage &blockage : blockages) {
    if (gap.contains(span) ? blockage.span.meets(gap) : blockage.span.overlaps(span))
      (blockage.isObstacle ? found.obstacles : found.labels).push_back(blockage.index);
  }
  return found;
}

void keepOnceByCount(std::vector<int> &items) {
  std::map<int, int> counts;
  std::erase_if(items, [&](int item) { return counts[item]++ > 0; });
  std::ranges::stable_sort(items, std::greater(), [&](int item) { return counts[item]; });
}

} // namespace

Hindrance hindranceOf(const std::vector<int> &presences, Span span, const Instance &instance,
                      const Showings &showings, const Rules &rules) {
  std::vector<int> inView;
  std::ranges::copy_if(presences, std::back_inserter(inView), [&](int p) {
    const Presence &presence = instance.presences()[p];
    return presence.span.contains(span) && !holdsAt(presence.idle, span.start);
  });
  Hindrance least;
  for (const auto &[p, blockages] : blockagesOf(inView, instance, showings)) {
    Hindrance own = hindranceAt(instance.presences()[p], blockages, span, rules);
    if (own.kind == Hindrance::Kind::NoCause)
      own.kind = limitAt(instance.presences()[p].label, span, instance, showings, rules);
    if (own.kind > least.kind) {
      least = std::move(own);
    } else if (own.kind == least.kind) {
      std::ranges::copy(own.labels, std::back_inserter(least.labels));
      std::ranges::copy(own.obstacles, std::back_inserter(least.obstacles));
    }
  }
  keepOnceByCount(least.labels);
  keepOnceByCount(least.obstacles);
  return least;
}

} // namespace tl
