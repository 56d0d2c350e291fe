#include "core/solvers/bounds/frames.h"

#include <numeric>

namespace tl {

std::optional<Frames> Frames::of(const Problem &problem, int level) {
  constexpr double kMostLines = 2e6;          // Beyond this, the memory is not worth a bound.
  constexpr double kFirstFramesPerVisit = 16; // On average.
  const Rules &rules = problem.rules;
  double length = 0;
  Span period;
  for (const Problem::Visit &visit : problem.visits) {
    int lanes = 1;
    for (int entry = visit.first + 1; entry < visit.last; ++entry)
      lanes += problem.entries[entry].place != problem.entries[entry - 1].place ? 1 : 0;
    const int blocks = (lanes + kWidth - 1) / kWidth;
    length += double(visit.span.length()) * blocks;
    period = period.hull(visit.span);
  }
  const auto lastsFor = [&](double sum, const Problem::Visit &visit) {
    return sum + double(visit.span.length());
  };
  const double wanted = std::accumulate(problem.visits.begin(), problem.visits.end(), 0.0, lastsFor) /
                        problem.visitCount() / kFirstFramesPerVisit;
  // Each level halves the frames of the one before. A pause is a whole number of them, so that it is not
  // rounded down.
  const double first =
      rules.hasReturns()
          ? double(rules.minHidden) /
                std::exp2(std::max(1.0, std::round(std::log2(double(rules.minHidden) / wanted))))
          : std::exp2(std::round(std::log2(wanted)));
  const Time step = std::max<Time>(1, Time(first / std::exp2(level)));
  if ((level > 0 && first < std::exp2(level)) || length / double(step) > kMostLines ||
      double(period.length()) / double(step) > kMostLines)
    return std::nullopt;
  return Frames(problem, step);
}

Frames::Frames(const Problem &problem, Time step)
    : mProblem(&problem), mStep(step), mOrigin(problem.visits.front().span.start - step) {
  for (const Problem::Visit &visit : problem.visits)
    mLargestWeight = std::max(mLargestWeight, visit.weight);
  for (int visit = 0; visit < problem.visitCount(); ++visit)
    addVisit(visit);
}

int Frames::pause() const {
  // A showing within one frame counts as lying after that, and so nearer to the next.
  const Rules &rules = mProblem->rules;
  return int(std::min<Time>(rules.minHidden / mStep, mCount)) - (rules.minDuration < mStep ? 1 : 0);
}

Frames::Range Frames::inside(Span span) const {
  const Span whole = span.intersection(spanOf({0, mCount + 1}));
  return whole.empty() ? Range() : Range{frameOf(whole.start + mStep - 1), frameOf(whole.end)};
}

void Frames::addVisit(int index) {
  const Problem &problem = *mProblem;
  const Problem::Visit &own = problem.visits[index];
  for (int entry = own.first; entry < own.last; ++entry) {
    const bool isFirst = entry == own.first;
    mEntries.push_back({isFirst ? 0 : mEntries.back().lane + 1, Span::always()});
    if (isFirst || problem.entries[entry].place != problem.entries[entry - 1].place)
      continue;
    mEntries[entry] = {mEntries[entry - 1].lane, {problem.entries[entry - 1].span.end, kNever}};
    mEntries[entry - 1].domain.end = problem.entries[entry].span.start;
  }
  // Spare frames at the ends hold the edges of rooms.
  const Visit &visit = mVisits.emplace_back(Visit{{frameOf(own.span.start - 1), frameOf(own.span.end) + 2},
                                                  mEntries.back().lane / kWidth + 1,
                                                  int(mGains.size()),
                                                  own.pinned ? Model::AM1 : problem.rules.model});
  mCount = std::max(mCount, visit.frames.last);
  mGains.resize(visit.lineAt(visit.frames.last + 1), Lanes::all(kClosed));
  std::vector<Edge> edges;
  for (int entry = own.first; entry < own.last; ++entry) {
    for (const Span room : problem.rooms[entry])
      addRoom(entry, room.intersection(problem.entries[entry].allowed), edges);
  }
  mEdges.push(edges);
}

void Frames::addRoom(int entry, Span room, std::vector<Edge> &edges) {
  const Problem &problem = *mProblem;
  const Problem::Entry &own = problem.entries[entry];
  const Visit &visit = mVisits[own.visit];
  const int lane = laneOf(entry);
  const double whole = own.weight * double(mStep);
  const auto worthIn = [&](int frame) {
    return problem.worth(entry, room.intersection(spanOf({frame, frame + 1})));
  };
  const auto addEdge = [&](int frame, bool isStart) {
    edges.push_back({frame, lane, float(worthIn(frame) / whole), float(whole / unit()), isStart});
  };
  if (room.empty())
    return;
  const Range open = inside(room);
  addEdge(open.first - 1, true);
  // A room within one frame has both its edges after that.
  addEdge(std::max(open.first, open.last), false);
  for (int frame = open.first; frame < open.last; ++frame) {
    const double worth = worthIn(frame);
    mGains[visit.lineAt(frame, lane)].set(lane % kWidth, float(worth / unit()));
    if (worth == 0 || worth == whole)
      continue;
    if (visit.model == Model::AM3)
      addEdge(frame, true);
    if (visit.model != Model::AM1)
      addEdge(frame, false);
  }
}

} // namespace tl
