#pragma once

#include "core/model/validator.h"
#include "core/run/random.h"

namespace tl::test {

struct InstanceShape {
  int labels = 4;
  int seconds = 10;
  int conflicts = 6;
  bool withPinsAndObstacles = false;
  bool withWildWeights = false;
};

/// Times are whole seconds, so that events often coincide.
inline Instance randomInstance(Random &random, const InstanceShape &shape) {
  const auto spanWithin = [&](int from, int to, int longest) {
    const int start = from + random.below(to - from);
    return Span{Time(1000) * start, Time(1000) * std::min(to, start + 1 + random.below(longest))};
  };
  std::vector<Presence> presences;
  for (int label = 0; label < shape.labels; ++label) {
    const double weight = shape.withWildWeights ? std::pow(10.0, random.below(16) - 6) : 1 + random.below(4);
    const int cut = random.chance(0.35) ? 3 + random.below(shape.seconds - 5) : shape.seconds;
    for (const auto &[from, to] : {std::pair(0, cut), std::pair(cut + 1, shape.seconds)}) {
      if (from < to)
        presences.push_back(
            {label, spanWithin(from, (from + to + 1) / 2, 1).hull(spanWithin(from, to, shape.seconds)),
             weight, shape.withPinsAndObstacles && random.chance(0.08)});
    }
  }
  std::vector<LabelConflict> conflicts;
  for (int i = 0; i < shape.conflicts; ++i) {
    const int a = random.below(shape.labels);
    conflicts.push_back({a, (a + 1 + random.below(std::min(shape.labels - 1, 8))) % shape.labels,
                         spanWithin(0, shape.seconds, 4)});
  }
  std::vector<LabelObstruction> obstructions;
  for (int i = 0; shape.withPinsAndObstacles && i < shape.labels / 2; ++i)
    obstructions.push_back({random.below(shape.labels), random.below(2), spanWithin(0, shape.seconds, 2)});
  return {presences, conflicts, obstructions};
}

/// Each label has up to three places, with presences, idle times and weights of their own.
inline Instance randomInstanceWithPlaces(Random &random, const InstanceShape &shape) {
  const auto spanOf = [&](int longest) {
    const int start = random.below(shape.seconds);
    return Span{Time(1000) * start, Time(1000) * std::min(shape.seconds, start + 1 + random.below(longest))};
  };
  std::vector<Presence> presences;
  std::vector<int> places;
  for (int label = 0; label < shape.labels; ++label) {
    places.push_back(1 + random.below(3));
    const double weight = 1 + random.below(3);
    const bool pinned = shape.withPinsAndObstacles && random.chance(0.15);
    const Span away = random.chance(0.25) ? spanOf(2) : Span{};
    for (int place = 0; place < places.back(); ++place) {
      const Span whole{Time(1000) * random.below(2), Time(1000) * (shape.seconds - random.below(2))};
      for (const Span span : complement(merged({away}), whole))
        presences.push_back({label,
                             span,
                             weight - (random.chance(0.2) ? 0.5 : 0),
                             pinned,
                             place,
                             {random.chance(0.3) ? spanOf(2) : Span{}}});
    }
  }
  std::vector<LabelConflict> conflicts;
  for (int i = 0; i < shape.conflicts; ++i) {
    const int a = random.below(shape.labels);
    const int b = (a + 1 + random.below(std::min(shape.labels - 1, 8))) % shape.labels;
    conflicts.push_back({a, b, spanOf(4), random.below(places[a]), random.below(places[b])});
  }
  if (random.chance(0.3)) {
    // The first two labels are one street's.
    for (Presence &presence : presences)
      presence.street = presence.label < 2 ? 0 : -1;
    for (int pair = 0; pair < places[0] * places[1]; ++pair)
      conflicts.push_back({0, 1, {0, Time(1000) * shape.seconds}, pair / places[1], pair % places[1]});
  }
  std::vector<LabelObstruction> obstructions;
  for (int label = 0; shape.withPinsAndObstacles && label < shape.labels; ++label)
    obstructions.push_back({label, 0, spanOf(2), random.below(3)});
  return {presences, conflicts, obstructions};
}

/// Tries every schedule whose ends lie on events, and asks only the validator.
class BruteForce {
public:
  BruteForce(const Instance &instance, const Rules &rules)
      : mInstance(instance), mRules(rules), mSchedule(instance.size()) {
    search(0, 0);
  }

  /// Negative if no schedule is valid.
  double optimum() const { return mBest.empty() ? -1 : totalWeight(mInstance, mBest); }
  const Schedule &best() const { return mBest; }

private:
  long double worthOf(int p, Span span) const {
    return static_cast<long double>(mInstance.presences()[p].weight) * span.length();
  }

  void search(int p, long double worth) {
    long double reachable = worth;
    for (int later = p; later < mInstance.size(); ++later)
      reachable += worthOf(later, mInstance.presences()[later].span);
    if (reachable <= mBestWorth)
      return;
    if (p == mInstance.size()) {
      if (validate(mInstance, mSchedule, mRules).empty()) {
        mBest = mSchedule;
        mBestWorth = worth;
      }
      return;
    }
    const Span presence = mInstance.presences()[p].span;
    std::vector<Span> events{{presence.end, presence.start}};
    for (const Conflict &conflict : mInstance.conflicts()) {
      if (conflict.a == p || conflict.b == p)
        events.push_back(conflict.span);
    }
    for (const Obstruction &obstruction : mInstance.obstructionsOf(p))
      events.push_back(obstruction.span);
    std::vector<Span> candidates{{}};
    for (const Span before : events) {
      for (const Span after : events)
        candidates.push_back(presence.intersection({before.end, after.start}));
    }
    std::sort(candidates.begin(), candidates.end());
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
    for (const Span candidate : candidates) {
      mSchedule[p] = candidate;
      if (!overlapsEarlier(p))
        search(p + 1, worth + worthOf(p, candidate));
    }
  }

  bool overlapsEarlier(int p) const {
    return std::any_of(mInstance.conflicts().begin(), mInstance.conflicts().end(), [&](const Conflict &c) {
      return std::max(c.a, c.b) == p && c.span.intersection(mSchedule[c.a]).overlaps(mSchedule[c.b]) &&
             !(mInstance.presences()[c.a].pinned && mInstance.presences()[c.b].pinned);
    });
  }

  const Instance &mInstance;
  Rules mRules;
  Schedule mSchedule;
  Schedule mBest;
  long double mBestWorth = -1;
};

/// The counterexample to the paper's Lemma 1: labels A, B and C.
inline Instance lemmaExample() {
  return {{{0, {0, 8000}, 3}, {1, {2000, 9000}, 4}, {2, {2000, 8000}, 1}},
          {{0, 1, {5000, 6000}}, {0, 2, {3000, 6000}}}};
}

} // namespace tl::test
