#include "core/solvers/search/slices.h"

namespace tl {
namespace {

constexpr double kSlicesPerLink = 50;           ///< More are truer to the exact times, and slower.
constexpr double kMostSlicesPerMeanVisit = 120; ///< Likewise, where conflicts are brief.
constexpr Time kMostSlicesPerVisit = 4000;      ///< Bounds the memory of one long visit.
constexpr Time kMostSlices = 1'000'000'000;

/// Fine enough for the usual conflict, and coarse enough for the usual visit and the longest.
Time stepFor(const Problem &problem) {
  double visits = 0;
  Time longest = 0;
  Span period;
  for (const Problem::Visit &visit : problem.visits) {
    visits += double(visit.span.length());
    longest = std::max(longest, visit.span.length());
    period = period.hull(visit.span);
  }
  double links = 0;
  for (const Problem::Link &link : problem.links.items())
    links += double(link.span.length());
  const double wanted = std::max(links / double(problem.links.items().size() + 1) / kSlicesPerLink,
                                 visits / problem.visitCount() / kMostSlicesPerMeanVisit);
  const Time least = std::max(longest / kMostSlicesPerVisit, period.length() / kMostSlices) + 1;
  // A pause that is a whole number of slices is not rounded up.
  const Time pause = problem.rules.minHidden;
  const Time perPause = std::llround(double(pause) / std::max(1.0, wanted));
  return std::max(least, perPause > 0 ? (pause + perPause - 1) / perPause : Time(wanted));
}

} // namespace

Slices::Slices(const Problem &problem, const Control &control)
    : mProblem(problem), mOrigin(problem.visits.front().span.start), mStep(stepFor(problem)) {
  for (const Problem::Visit &visit : problem.visits) {
    mVisits.push_back(
        {0, int((visit.span.start - mOrigin) / mStep), int((visit.span.end - mOrigin + mStep - 1) / mStep)});
    for (int entry = visit.first, lane = 0; entry < visit.last; ++entry) {
      lane += entry > visit.first && problem.entries[entry].place != problem.entries[entry - 1].place ? 1 : 0;
      mLanes.push_back(lane);
      mLaneCount = std::clamp(lane + 1, mLaneCount, kMostLanes);
    }
  }
  mBlocked.reserve(problem.blocked.items().size());
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    control.throwIfCancelled();
    addGround(visit);
    addBlocked(visit);
  }
}

Slices::Part Slices::partOf(int entry, Span span) const {
  const Time start = mOrigin + mStep * firstOf(mProblem.entries[entry].visit);
  return {std::uint16_t(mLanes[entry]), std::uint16_t((span.start - start) / mStep),
          std::uint16_t((span.end - start + mStep - 1) / mStep)};
}

void Slices::addGround(int visit) {
  const Problem::Visit &own = mProblem.visits[visit];
  std::vector<Ground> ground;
  for (int entry = own.first; entry < own.last && mLanes[entry] < mLaneCount; ++entry) {
    const float gain = own.weight > 0 ? float(mProblem.entries[entry].weight / own.weight) : 0;
    for (const Span room : mProblem.rooms[entry]) {
      Part open = partOf(entry, room);
      // Two rooms may end and start in one slice.
      for (const Ground &earlier : ground)
        open.from = earlier.part.lane == open.lane ? std::max(open.from, earlier.part.to) : open.from;
      if (open.from >= open.to)
        continue;
      ground.push_back({open, false, gain});
      for (const Span idle : mProblem.idle[entry]) {
        if (idle.overlaps(room))
          ground.push_back({partOf(entry, idle.intersection(room)), true, gain});
      }
    }
  }
  mGround.push(ground);
}

void Slices::addBlocked(int visit) {
  std::vector<Part> parts;
  for (const Problem::Link &link : mProblem.links[visit]) {
    const Problem::Visit &other = mProblem.visits[link.other];
    for (int lane = 0, entry = other.first; lane < mLaneCount; ++lane) {
      parts.clear();
      for (; entry < other.last && mLanes[entry] == lane; ++entry)
        mProblem.forEachBlocked(visit, link, entry, [&](int own, Span span) {
          if (mLanes[own] < mLaneCount)
            parts.push_back(partOf(own, span));
        });
      mBlocked.push(parts);
    }
  }
}

} // namespace tl
