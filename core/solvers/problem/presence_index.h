#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Finds the visits of a problem by time.
class PresenceIndex {
public:
  explicit PresenceIndex(const Problem &problem) : mProblem(&problem) {
    Span period;
    double total = 0;
    for (const Problem::Visit &visit : problem.visits) {
      period = period.hull(visit.span);
      total += double(visit.span.length());
    }
    // A visit of mean length lies in about eight buckets.
    mOrigin = period.start;
    mWidth =
        std::max(Time(total / problem.visitCount() / 8), period.length() / (4 * Time(problem.visitCount()))) +
        1;
    mBuckets = Grouped<int>::collect(period.length() / mWidth + 1, [&](auto emit) {
      for (int p = 0; p < problem.visitCount(); ++p) {
        const Span span = problem.visits[p].span;
        for (int bucket = bucketOf(span.start); bucket <= bucketOf(span.end - 1); ++bucket)
          emit(bucket, p);
      }
    });
  }

  /// All visits that hold the instant, and a few that nearly do.
  std::span<const int> near(Time instant) const {
    const bool inside = instant >= mOrigin && (instant - mOrigin) / mWidth < mBuckets.size();
    return inside ? mBuckets[bucketOf(instant)] : std::span<const int>();
  }
  /// The first visit that starts at `time` or later.
  int firstFrom(Time time) const {
    const auto &visits = mProblem->visits;
    return int(
        std::partition_point(visits.begin(), visits.end(), [&](auto &e) { return e.span.start < time; }) -
        visits.begin());
  }

private:
  int bucketOf(Time instant) const { return int((instant - mOrigin) / mWidth); }

  const Problem *mProblem;
  Time mOrigin = 0;
  Time mWidth = 1;
  Grouped<int> mBuckets;
};

} // namespace tl
