#pragma once

#include "core/model/violations.h"
#include "core/run/random.h"

namespace tl::test {

struct InstanceShape {
  int labels = 4;
  int seconds = 10;
  int conflicts = 6;
  bool withPinsAndObstacles = false;
  bool withWildWeights = false; ///< Whether the weights range from a millionth to a billion.
  bool withTexts = false;       ///< Whether each presence has a text, of up to 14 characters.
};

inline int randomCharacters(Random &random, const InstanceShape &shape) {
  return shape.withTexts ? random.below(15) : 0;
}

/// Adds a cost of changes, a reading speed, or both. The reading times lie between 0.6 and 3.4 s.
inline Rules withRandomReadingRules(Rules rules, Random &random) {
  rules.changeCost = random.chance(0.85) ? Time(500) * (1 + random.below(6)) : 0;
  rules.readingSpeed = rules.changeCost == 0 || random.chance(0.6) ? 5 * (1 + random.below(2)) : 0;
  return rules;
}

inline Span spanOfSeconds(int start, int end) {
  return {kMillisecondsPerSecond * start, kMillisecondsPerSecond * end};
}

/// Draws a span of whole seconds between `from` and `to`, of at most `longest` seconds.
inline Span randomSpan(Random &random, int from, int to, int longest) {
  const int start = from + random.below(to - from);
  return spanOfSeconds(start, std::min(to, start + 1 + random.below(longest)));
}

/// Draws one of the eight labels that follow this one, so that a large instance is long like a route.
inline int randomNeighbour(Random &random, int label, const InstanceShape &shape) {
  return (label + 1 + random.below(std::min(shape.labels - 1, 8))) % shape.labels;
}

/// Each label has one place, and one or two presences. Times are whole seconds, so that events often
/// coincide.
inline Instance randomInstance(Random &random, const InstanceShape &shape) {
  std::vector<Presence> presences;
  for (int label = 0; label < shape.labels; ++label) {
    const double weight = shape.withWildWeights ? std::pow(10.0, random.below(16) - 6) : 1 + random.below(4);
    const int secondAway = random.chance(0.35) ? 3 + random.below(shape.seconds - 5) : shape.seconds;
    for (const auto &[from, to] : {std::pair(0, secondAway), std::pair(secondAway + 1, shape.seconds)}) {
      if (from >= to)
        continue;
      const Span early = randomSpan(random, from, (from + to + 1) / 2, 1);
      presences.push_back({.label = label,
                           .span = early.hull(randomSpan(random, from, to, shape.seconds)),
                           .weight = weight,
                           .pinned = shape.withPinsAndObstacles && random.chance(0.08),
                           .characters = randomCharacters(random, shape)});
    }
  }
  std::vector<LabelConflict> conflicts;
  for (int i = 0; i < shape.conflicts; ++i) {
    const int label = random.below(shape.labels);
    conflicts.push_back({.labelA = label,
                         .labelB = randomNeighbour(random, label, shape),
                         .span = randomSpan(random, 0, shape.seconds, 4)});
  }
  std::vector<LabelObstruction> obstructions;
  for (int i = 0; shape.withPinsAndObstacles && i < shape.labels / 2; ++i)
    obstructions.push_back({.label = random.below(shape.labels),
                            .obstacle = random.below(2),
                            .span = randomSpan(random, 0, shape.seconds, 2)});
  return {presences, conflicts, obstructions};
}

/// Each label has up to three places, with presences, idle times and weights of their own.
inline Instance randomInstanceWithPlaces(Random &random, const InstanceShape &shape) {
  const auto spanOfAtMost = [&](int seconds) { return randomSpan(random, 0, shape.seconds, seconds); };
  std::vector<Presence> presences;
  std::vector<int> placeCounts;
  for (int label = 0; label < shape.labels; ++label) {
    placeCounts.push_back(1 + random.below(3));
    const double weight = 1 + random.below(3);
    const bool pinned = shape.withPinsAndObstacles && random.chance(0.15);
    const Span away = random.chance(0.25) ? spanOfAtMost(2) : Span{};
    for (int place = 0; place < placeCounts.back(); ++place) {
      const int start = random.below(2);
      const Span whole = spanOfSeconds(start, shape.seconds - random.below(2));
      for (const Span span : complement(merged({away}), whole))
        presences.push_back({.label = label,
                             .span = span,
                             .weight = weight - (random.chance(0.2) ? 0.5 : 0),
                             .pinned = pinned,
                             .place = place,
                             .idle = {random.chance(0.3) ? spanOfAtMost(2) : Span{}},
                             .characters = randomCharacters(random, shape)});
    }
  }
  std::vector<LabelConflict> conflicts;
  for (int i = 0; i < shape.conflicts; ++i) {
    const int a = random.below(shape.labels);
    const int b = randomNeighbour(random, a, shape);
    conflicts.push_back({.labelA = a,
                         .labelB = b,
                         .span = spanOfAtMost(4),
                         .placeA = random.below(placeCounts[a]),
                         .placeB = random.below(placeCounts[b])});
  }
  if (random.chance(0.3)) {
    // The first two labels belong to one street, and so are in conflict throughout.
    for (Presence &presence : presences)
      presence.street = presence.label < 2 ? 0 : -1;
    for (int placeA = 0; placeA < placeCounts[0]; ++placeA) {
      for (int placeB = 0; placeB < placeCounts[1]; ++placeB)
        conflicts.push_back({.labelA = 0,
                             .labelB = 1,
                             .span = spanOfSeconds(0, shape.seconds),
                             .placeA = placeA,
                             .placeB = placeB});
    }
  }
  std::vector<LabelObstruction> obstructions;
  for (int label = 0; shape.withPinsAndObstacles && label < shape.labels; ++label)
    obstructions.push_back(
        {.label = label, .obstacle = 0, .span = spanOfAtMost(2), .place = random.below(3)});
  return {presences, conflicts, obstructions};
}

/// Returns the counterexample to the paper's Lemma 1, whose labels are A, B and C in docs/method.md.
inline Instance lemmaExample() {
  return {
      {{.label = 0, .span = {0, 8000}, .weight = 3},
       {.label = 1, .span = {2000, 9000}, .weight = 4},
       {.label = 2, .span = {2000, 8000}, .weight = 1}},
      {{.labelA = 0, .labelB = 1, .span = {5000, 6000}}, {.labelA = 0, .labelB = 2, .span = {3000, 6000}}}};
}

} // namespace tl::test
