#pragma once

#include "tests/support/random_instance.h"

namespace tl::test {

/// This stands for the optimum where no schedule is valid. A valid one can be worth less than 0.
constexpr double kNoSchedule = -HUGE_VAL;

/// Returns what a showing is worth in weight × milliseconds, without the cost of a return. It shares no code
/// with the product's objective.
inline long double plainWorthOf(const Showing &showing, const Instance &instance, const Rules &rules) {
  const Presence &presence = instance.presences()[showing.presence];
  Time earning = showing.span.end - showing.span.start;
  for (const Span idle : presence.idle)
    earning -=
        std::max<Time>(0, std::min(idle.end, showing.span.end) - std::max(idle.start, showing.span.start));
  const Time costOfStart = showing.span.start == presence.span.start ? 0 : rules.changeCost;
  const Time costOfEnd = showing.span.end == presence.span.end ? 0 : rules.changeCost;
  const long double visitWeight = instance.visits()[instance.visitOf(showing.presence)].weight;
  return static_cast<long double>(presence.weight) * earning - visitWeight * (costOfStart + costOfEnd);
}

/// Finds the optimum of an instance without places. It tries all schedules whose ends lie on events, and asks
/// only the validator whether they are valid.
class BruteForce {
public:
  BruteForce(const Instance &instance, const Rules &rules) : mInstance(instance), mRules(rules) {
    search(0, 0);
  }

  /// The result is kNoSchedule if no schedule is valid.
  double optimum() const { return double(mBestWorth / 1000); }
  const Showings &best() const { return mBest; }

private:
  long double worthOf(int presence, Span span) const {
    return plainWorthOf({.presence = presence, .span = span}, mInstance, mRules);
  }

  /// Returns the spans from the end of one thing that is in the way to the start of another, and the empty
  /// span.
  std::vector<Span> candidatesOf(int presence) const {
    const Span whole = mInstance.presences()[presence].span;
    std::vector<Time> starts{whole.start};
    std::vector<Time> ends{whole.end};
    const auto addInTheWay = [&](Span span) {
      starts.push_back(span.end);
      ends.push_back(span.start);
    };
    for (const Conflict &conflict : mInstance.conflicts()) {
      if (conflict.a == presence || conflict.b == presence)
        addInTheWay(conflict.span);
    }
    for (const Obstruction &obstruction : mInstance.obstructionsOf(presence))
      addInTheWay(obstruction.span);
    std::vector<Span> candidates{Span()};
    for (const Time start : starts) {
      for (const Time end : ends)
        candidates.push_back(whole.intersection({start, end}));
    }
    std::sort(candidates.begin(), candidates.end());
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
    return candidates;
  }

  bool overlapsChosen(int presence, Span span) const {
    for (const Conflict &conflict : mInstance.conflicts()) {
      const bool areBothPinned =
          mInstance.presences()[conflict.a].pinned && mInstance.presences()[conflict.b].pinned;
      if (std::max(conflict.a, conflict.b) != presence || areBothPinned)
        continue;
      const auto earlier = std::ranges::find(mChosen, std::min(conflict.a, conflict.b), &Showing::presence);
      if (earlier != mChosen.end() && conflict.span.intersection(span).overlaps(earlier->span))
        return true;
    }
    return false;
  }

  void search(int presence, long double worth) {
    long double reachable = worth;
    for (int later = presence; later < mInstance.size(); ++later)
      reachable += worthOf(later, mInstance.presences()[later].span);
    if (reachable <= mBestWorth)
      return;
    if (presence == mInstance.size()) {
      if (violationsOf(mInstance, mChosen, mRules).empty()) {
        mBest = mChosen;
        mBestWorth = worth;
      }
      return;
    }
    for (const Span candidate : candidatesOf(presence)) {
      if (candidate.empty()) {
        search(presence + 1, worth);
      } else if (!overlapsChosen(presence, candidate)) {
        mChosen.push_back({.presence = presence, .span = candidate});
        search(presence + 1, worth + worthOf(presence, candidate));
        mChosen.pop_back();
      }
    }
  }

  const Instance &mInstance;
  Rules mRules;
  Showings mChosen;
  Showings mBest;
  long double mBestWorth = kNoSchedule;
};

/// Does the same with places and returns. It tries all showings whose ends lie on whole seconds.
class BruteForceWithPlaces {
public:
  BruteForceWithPlaces(const Instance &instance, const Rules &rules)
      : mInstance(instance), mRules(rules), mOptions(instance.labelCount()) {
    for (int label = 0; label < instance.labelCount(); ++label) {
      Showings showings;
      listOptions(label, 0, showings);
      std::ranges::stable_sort(mOptions[label], std::greater(), &Option::worth);
    }
    search(0, 0);
  }

  /// The result is kNoSchedule if no schedule is valid.
  double optimum() const { return mBest; }

private:
  /// One way to show a label.
  struct Option {
    double worth = 0;
    Showings showings;
  };

  /// The showings are those of one label, in time order.
  double worthOf(const Showings &showings) const {
    long double worth = 0;
    int lastVisit = -1;
    for (const Showing &showing : showings) {
      const int visit = mInstance.visitOf(showing.presence);
      worth += plainWorthOf(showing, mInstance, mRules);
      if (visit == lastVisit)
        worth -= static_cast<long double>(mInstance.visits()[visit].weight) * mRules.returnCost;
      lastVisit = visit;
    }
    return double(worth / 1000);
  }

  /// An end lies where the presence ends or something begins to block it.
  bool mayEnd(int p, Time end) const {
    bool found =
        mInstance.presences()[p].span.end == end ||
        std::ranges::any_of(mInstance.obstructionsOf(p), [&](auto &o) { return o.span.start == end; });
    for (int conflict = 0; conflict < int(mInstance.conflicts().size()); ++conflict)
      mInstance.forEachOverlap(
          conflict, [&](int a, int b, Span span) { found |= (a == p || b == p) && span.start == end; });
    return found;
  }

  void listOptions(int label, Time from, Showings &showings) {
    mOptions[label].push_back({.worth = worthOf(showings), .showings = showings});
    for (const int p : mInstance.presencesOf(label)) {
      const Presence &presence = mInstance.presences()[p];
      if (!mRules.hasReturns() && !showings.empty() &&
          mInstance.visitOf(showings.back().presence) == mInstance.visitOf(p))
        continue;
      for (Time end = presence.span.end; end > std::max(from, presence.span.start); end -= 1000) {
        if (!mayEnd(p, end))
          continue;
        for (Time start = std::max(from, presence.span.start); start < end; start += 1000) {
          showings.push_back({.presence = p, .span = {start, end}});
          listOptions(label, end + (presence.pinned ? 0 : mRules.pause()), showings);
          showings.pop_back();
        }
      }
    }
  }

  void search(int label, double worth) {
    if (label == mInstance.labelCount()) {
      if (violationsOf(mInstance, mChosen, mRules).empty())
        mBest = worth;
      return;
    }
    double later = 0;
    for (int other = label + 1; other < mInstance.labelCount(); ++other)
      later += mOptions[other].front().worth;
    for (const auto &[own, showings] : mOptions[label]) {
      if (worth + own + later <= mBest)
        break;
      mChosen.insert(mChosen.end(), showings.begin(), showings.end());
      if (!isHopeless(label))
        search(label + 1, worth + own);
      mChosen.resize(mChosen.size() - showings.size());
    }
  }

  /// Later labels can mend only a missing cause, or a demand on namesakes.
  bool isHopeless(int label) const {
    return std::ranges::any_of(violationsOf(mInstance, mChosen, mRules), [&](const Violation &violation) {
      using Kind = Violation::Kind;
      return violation.label <= label && violation.kind != Kind::StartWithoutCause &&
             violation.kind != Kind::EndWithoutCause && violation.kind != Kind::DemandNotMet;
    });
  }

  const Instance &mInstance;
  Rules mRules;
  std::vector<std::vector<Option>> mOptions; ///< For each label, the best first.
  Showings mChosen;
  double mBest = kNoSchedule;
};

inline Rules randomRules(int seed, Random &random) {
  return {.model = seed % 4 < 2 ? Model::AM3 : Model(seed % 2),
          .maxActive = random.chance(0.25) ? 2 : 0,
          .minDuration = Time(1000) * random.below(3),
          .minHidden = random.chance(0.2) ? 3000 : 0,
          .returnAfter = random.chance(0.7) ? Time(1000) * (1 + random.below(2)) : 0,
          .returnCost = Time(500) * random.below(3)};
}

} // namespace tl::test
