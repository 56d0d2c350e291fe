#pragma once

#include "tests/support/random_instance.h"

namespace tl::test {

/// Tries all showings whose ends lie on whole seconds, and asks only the validator.
class BruteForceWithPlaces {
public:
  BruteForceWithPlaces(const Instance &instance, const Rules &rules)
      : mInstance(instance), mRules(rules), mCourses(instance.labelCount()) {
    for (int label = 0; label < instance.labelCount(); ++label) {
      Showings course;
      listCourses(label, 0, course);
      std::ranges::stable_sort(mCourses[label], std::greater<>(), [](auto &known) { return known.first; });
    }
    search(0, 0);
  }

  /// Negative if nothing is valid.
  double optimum() const { return mBest; }

private:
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

  void listCourses(int label, Time from, Showings &course) {
    mCourses[label].emplace_back(totalWorth(mInstance, course, mRules), course);
    for (const int p : mInstance.presencesOf(label)) {
      const Presence &presence = mInstance.presences()[p];
      if (!mRules.hasReturns() && !course.empty() &&
          mInstance.visitOf(course.back().presence) == mInstance.visitOf(p))
        continue;
      for (Time end = presence.span.end; end > std::max(from, presence.span.start); end -= 1000) {
        for (Time start = mayEnd(p, end) ? std::max(from, presence.span.start) : end; start < end;
             start += 1000) {
          course.push_back({p, {start, end}});
          listCourses(label, end + (presence.pinned ? 0 : mRules.pause()), course);
          course.pop_back();
        }
      }
    }
  }

  void search(int label, double worth) {
    if (label == mInstance.labelCount()) {
      mBest = violationsOf(mInstance, mChosen, mRules).empty() ? worth : mBest;
      return;
    }
    double later = 0;
    for (int other = label + 1; other < mInstance.labelCount(); ++other)
      later += mCourses[other].front().first;
    for (const auto &[own, course] : mCourses[label]) {
      if (worth + own + later <= mBest)
        break;
      mChosen.insert(mChosen.end(), course.begin(), course.end());
      if (!isHopeless(label))
        search(label + 1, worth + own);
      mChosen.resize(mChosen.size() - course.size());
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
  std::vector<std::vector<std::pair<double, Showings>>> mCourses;
  Showings mChosen;
  double mBest = -1;
};

inline Rules randomRules(int seed, Random &random) {
  return {seed % 4 < 2 ? Model::AM3 : Model(seed % 2),
          random.chance(0.25) ? 2 : 0,
          Time(1000) * random.below(3),
          random.chance(0.2) ? 3000 : 0,
          random.chance(0.7) ? Time(1000) * (1 + random.below(2)) : 0,
          Time(500) * random.below(3)};
}

} // namespace tl::test
