#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// Finds the visits of a problem by time. It cuts the time into equal buckets, and lists each visit in all
/// that it overlaps.
class VisitIndex {
public:
  explicit VisitIndex(const Problem &problem) : mProblem(&problem) {
    constexpr int kBucketsInMeanVisit = 8;
    constexpr Time kMostBucketsPerVisit = 4;
    const Span period = problem.period();
    double totalLength = 0;
    for (const Problem::Visit &visit : problem.visits)
      totalLength += double(visit.span.length());
    mOrigin = period.start;
    mWidth = 1 + std::max(Time(totalLength / problem.visitCount() / kBucketsInMeanVisit),
                          period.length() / (kMostBucketsPerVisit * problem.visitCount()));
    mBuckets = Grouped<VisitId>::collect(period.length() / mWidth + 1, [&](auto add) {
      for (const VisitId visit : problem.visits.ids()) {
        const Span span = problem.visits[visit].span;
        for (int bucket = bucketOf(span.start); bucket <= bucketOf(span.end - 1); ++bucket)
          add(bucket, visit);
      }
    });
  }

  /// Returns all visits that hold the instant, and a few that nearly do.
  std::span<const VisitId> near(Time instant) const {
    const bool isInside = instant >= mOrigin && (instant - mOrigin) / mWidth < mBuckets.size();
    return isInside ? mBuckets[bucketOf(instant)] : std::span<const VisitId>();
  }
  /// Returns the visits that start within the span.
  IdRange<VisitId> startingIn(Span span) const {
    const VisitId first = firstFrom(span.start);
    return {.first = first, .last = span.empty() ? first : firstFrom(span.end)};
  }

private:
  int bucketOf(Time instant) const { return int((instant - mOrigin) / mWidth); }
  VisitId firstFrom(Time time) const {
    const auto isEarlier = [&](const Problem::Visit &visit) { return visit.span.start < time; };
    return VisitId(int(std::ranges::partition_point(mProblem->visits, isEarlier) - mProblem->visits.begin()));
  }

  const Problem *mProblem;
  Time mOrigin = 0;
  Time mWidth = 1;
  Grouped<VisitId> mBuckets;
};

} // namespace tl
