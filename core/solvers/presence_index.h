#pragma once

#include "core/solvers/problem.h"

namespace tl {

/// Finds the presences of a problem by time.
class PresenceIndex {
public:
  explicit PresenceIndex(const Problem &problem) : mProblem(&problem) {
    Span period;
    double total = 0;
    for (const Problem::Entry &entry : problem.entries) {
      period = period.hull(entry.span);
      total += double(entry.span.length());
    }
    // A presence of mean length lies in about eight buckets.
    mOrigin = period.start;
    mWidth = std::max(Time(total / problem.size() / 8), period.length() / (4 * Time(problem.size()))) + 1;
    mBuckets = Grouped<int>::collect(period.length() / mWidth + 1, [&](auto emit) {
      for (int p = 0; p < problem.size(); ++p) {
        const Span span = problem.entries[p].span;
        for (int bucket = bucketOf(span.start); bucket <= bucketOf(span.end - 1); ++bucket)
          emit(bucket, p);
      }
    });
  }

  /// All presences that hold the instant, and a few that nearly do.
  std::span<const int> near(Time instant) const {
    const bool inside = instant >= mOrigin && (instant - mOrigin) / mWidth < mBuckets.size();
    return inside ? mBuckets[bucketOf(instant)] : std::span<const int>();
  }
  /// The first presence that starts at `time` or later.
  int firstFrom(Time time) const {
    const auto &entries = mProblem->entries;
    return int(
        std::partition_point(entries.begin(), entries.end(), [&](auto &e) { return e.span.start < time; }) -
        entries.begin());
  }

private:
  int bucketOf(Time instant) const { return int((instant - mOrigin) / mWidth); }

  const Problem *mProblem;
  Time mOrigin = 0;
  Time mWidth = 1;
  Grouped<int> mBuckets;
};

} // namespace tl
