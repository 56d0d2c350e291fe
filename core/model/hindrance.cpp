#include "core/model/hindrance.h"

#include "core/model/load_profile.h"

#include <map>

namespace tl {
namespace {

/// A span in which a shown label or an obstacle is in the way of a presence.
struct Blockage {
  Span span;
  int index = 0; ///< The number of the label or of the obstacle.
  bool isObstacle = false;
};

/// Returns the blockages of each of these presences.
std::map<int, std::vector<Blockage>> blockagesOf(const std::vector<int> &presences, const Instance &instance,
                                                 const Showings &showings) {
  std::map<int, std::vector<Blockage>> found;
  std::vector<char> isAsked(instance.visits().size());
  for (const int p : presences) {
    isAsked[instance.visitOf(p)] = 1;
    std::vector<Blockage> &own = found[p];
    for (const auto &[obstacle, span] : instance.obstructionsOf(p))
      own.push_back({.span = span, .index = obstacle, .isObstacle = true});
  }
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  const auto addShowingsOf = [&](int own, int other, Span span) {
    if (!found.contains(own))
      return;
    for (const int i : byVisit[instance.visitOf(other)]) {
      if (showings[i].presence == other && showings[i].span.overlaps(span))
        found[own].push_back(
            {.span = showings[i].span.intersection(span), .index = instance.presences()[other].label});
    }
  };
  for (int index = 0; index < int(instance.conflicts().size()); ++index) {
    if (isAsked[instance.conflicts()[index].a] || isAsked[instance.conflicts()[index].b])
      instance.forEachOverlap(index, [&](int a, int b, Span span) {
        addShowingsOf(a, b, span);
        addShowingsOf(b, a, span);
      });
  }
  return found;
}

/// For a label that has room: returns the rule that forbids it all the same, or NoCause if none does.
Hindrance::Kind ruleAgainst(int label, Span span, const Instance &instance, const Showings &showings,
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

/// Returns what is in the way of one presence during the span, or NoCause if it has room.
Hindrance hindranceAt(const Presence &presence, const std::vector<Blockage> &blockages, Span span,
                      Time shortest) {
  if (presence.span.length() < shortest)
    return {.kind = Hindrance::Kind::InViewTooBriefly};
  Span free = presence.span;
  for (const Blockage &blockage : blockages)
    free = blockage.span.end <= span.start ? free.after(blockage.span) : free.before(blockage.span);
  const bool isSpanFree = free.contains(span);
  if (isSpanFree && free.length() >= shortest)
    return {.kind = Hindrance::Kind::NoCause};
  Hindrance found{.kind = isSpanFree ? Hindrance::Kind::TooLittleTime : Hindrance::Kind::InTheWay};
  for (const Blockage &blockage : blockages) {
    const bool isToBlame = isSpanFree ? blockage.span.meets(free) : blockage.span.overlaps(span);
    if (isToBlame && blockage.isObstacle)
      found.obstacles.push_back(blockage.index);
    else if (isToBlame)
      found.labels.push_back(blockage.index);
  }
  return found;
}

/// Keeps each item once, and puts those first that were listed most often.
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
  Hindrance nearest;
  for (const auto &[p, blockages] : blockagesOf(inView, instance, showings)) {
    Hindrance own =
        hindranceAt(instance.presences()[p], blockages, span, shortestShowingIn(instance, p, rules));
    if (own.kind == Hindrance::Kind::NoCause)
      own.kind = ruleAgainst(instance.presences()[p].label, span, instance, showings, rules);
    if (own.kind > nearest.kind) {
      nearest = std::move(own);
    } else if (own.kind == nearest.kind) {
      std::ranges::copy(own.labels, std::back_inserter(nearest.labels));
      std::ranges::copy(own.obstacles, std::back_inserter(nearest.obstacles));
    }
  }
  keepOnceByCount(nearest.labels);
  keepOnceByCount(nearest.obstacles);
  return nearest;
}

} // namespace tl
