#include "core/solvers/bounds/frames.h"

namespace tl {

std::optional<Frames> Frames::of(const Problem &problem) {
  constexpr double kUsualCells = 5e5; // More give a tighter bound, and slower rounds.
  constexpr double kMostCells = 2e7;  // Beyond this, the memory is not worth a bound.
  const Rules &rules = problem.rules;
  double length = 0;
  Span period;
  for (const Problem::Visit &visit : problem.visits) {
    length += double(visit.span.length()) * (visit.last - visit.first);
    period = period.hull(visit.span);
  }
  // With returns, no pause may fit between two frames, and no showing that pays for its return.
  const Time widest =
      rules.hasReturns() ? std::min(rules.minHidden, std::max(rules.minDuration, rules.returnCost)) : kNever;
  Time step = std::min(widest, Time(std::max(length / kUsualCells, length / problem.size() / 200)) + 1);
  if (rules.hasReturns()) {
    // A pause that is a whole number of steps is not rounded down.
    const Time perPause = std::max((rules.minHidden + widest - 1) / widest, rules.minHidden / step);
    step = rules.minHidden / perPause;
  }
  if (length / double(step) > kMostCells || double(period.length()) / double(step) > kMostCells)
    return std::nullopt;
  return Frames(problem, step);
}

Frames::Frames(const Problem &problem, Time step)
    : mProblem(&problem), mStep(step), mOrigin(problem.visits.front().span.start - step) {
  std::size_t cells = 0;
  for (const Problem::Visit &visit : problem.visits) {
    const Range frames{firstFrom(visit.span.start) - 1, firstFrom(visit.span.end) + 1};
    const int stride = visit.last - visit.first;
    mVisits.push_back({frames, cells});
    for (int index = 0; index < stride; ++index)
      mEntries.push_back({std::ptrdiff_t(cells) + index - std::ptrdiff_t(stride) * frames.first, stride});
    cells += std::size_t(stride) * std::size_t(frames.last - frames.first);
    mCount = std::max(mCount, frames.last);
  }
  mGains.resize(cells);
  mFlags.resize(cells);
  for (int entry = 0; entry < problem.size(); ++entry)
    fill(entry);
}

void Frames::fill(int entry) {
  const Problem &problem = *mProblem;
  const Model model = problem.visits[problem.entries[entry].visit].pinned ? Model::AM1 : problem.rules.model;
  for (const Span whole : problem.rooms[entry]) {
    const Span room = whole.intersection(problem.entries[entry].allowed);
    if (room.empty())
      continue;
    const Range frames = rangeOf(room);
    for (int frame = frames.first - 1; frame < frames.last; ++frame)
      mGains[cellOf(entry, frame)] +=
          problem.worth(entry, room.intersection({timeOf(frame), timeOf(frame + 1)}));
    for (int frame = frames.first; frame < frames.last; ++frame)
      mFlags[cellOf(entry, frame)] =
          std::uint8_t(kOpen | (model == Model::AM3 || frame == frames.first ? kMayStart : 0U) |
                       (model != Model::AM1 || frame + 1 == frames.last ? kMayEnd : 0U));
  }
}

/// A showing that covers some frames is credited with the steps before and after them too. Across the
/// shortest pause, both together can earn only one step.
double Frames::bestProfit(int visit, std::span<const float> costs, std::vector<std::size_t> &taken) const {
  constexpr double kNothing = -1e300;
  /// The best course that is shown at an entry in a frame, or has ended by a frame.
  struct State {
    double profit = kNothing;
    int since = 0;   ///< The frame in which its last showing started.
    int before = -1; ///< The frame by which its other showings had ended, if any.
  };
  struct Ended {
    State state;
    int entry = 0;
    int frame = 0;
    double atFrame = kNothing; ///< The best that ends in just this frame, without the step after it.
    int atFrameEntry = 0;
    State atFrameState = {};
  };
  thread_local std::vector<State> shown;
  thread_local std::vector<Ended> ended;
  const Problem::Visit &own = mProblem->visits[visit];
  const std::size_t stride = own.last - own.first;
  const int frames = mVisits[visit].frames.last - mVisits[visit].frames.first;
  const bool returns = mProblem->rules.hasReturns() && !own.pinned;
  const int pause = int(std::min<Time>(mProblem->rules.minHidden / mStep, frames));
  const double cost = mProblem->returnCost(visit);
  const double wholeStep = own.weight * double(mStep);
  shown.assign(stride, {});
  ended.assign(frames, {});
  const std::size_t first = mVisits[visit].first;
  for (int frame = 1; frame < frames; ++frame) {
    const std::size_t row = first + stride * frame;
    // The last frame that was shown lies more than a pause back. Frames are negated where that is just so.
    const double afterLongPause =
        returns && frame >= pause + 2 ? ended[frame - pause - 2].state.profit - cost : kNothing;
    const double afterShortPause =
        returns && frame >= pause + 1 ? ended[frame - pause - 1].atFrame - cost + wholeStep : kNothing;
    Ended &now = ended[frame] = {ended[frame - 1].state, ended[frame - 1].entry, ended[frame - 1].frame};
    for (std::size_t entry = 0; entry < stride; ++entry) {
      State &state = shown[entry];
      const std::uint8_t flags = mFlags[row + entry];
      if (flags == 0) {
        state.profit = kNothing;
        continue;
      }
      const double lead = mGains[row - stride + entry];
      state.profit += lead;
      if (flags & kMayStart) {
        const double fresh = lead + std::max(0.0, afterLongPause);
        if (afterShortPause > std::max(fresh, state.profit))
          state = {afterShortPause, frame, -(frame - pause - 1) - 2};
        else if (fresh > state.profit)
          state = {fresh, frame, afterLongPause > 0 ? frame - pause - 2 : -1};
      }
      state.profit -= costs[row + entry];
      if (!(flags & kMayEnd))
        continue;
      if (state.profit > now.atFrame) {
        now.atFrame = state.profit;
        now.atFrameEntry = int(entry);
        now.atFrameState = state;
      }
      if (const double profit = state.profit + mGains[row + entry]; profit > now.state.profit) {
        now.state = {profit, state.since, state.before};
        now.entry = int(entry);
        now.frame = frame;
      }
    }
  }
  taken.clear();
  const double profit = ended.back().state.profit;
  for (int at = profit > 0 ? frames - 1 : -1; at != -1;) {
    const Ended &end = ended[at < 0 ? -at - 2 : at];
    const State &state = at < 0 ? end.atFrameState : end.state;
    for (int frame = state.since; frame <= (at < 0 ? -at - 2 : end.frame); ++frame)
      taken.push_back(first + stride * frame + (at < 0 ? end.atFrameEntry : end.entry));
    at = state.before;
  }
  // A showing that is shorter than a step may cover no frame.
  return std::max(profit, mProblem->rules.minDuration < mStep || own.pinned ? wholeStep : 0);
}

} // namespace tl
