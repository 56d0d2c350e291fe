#include "core/solvers/annealer.h"

#include "core/solvers/settler.h"

namespace tl {
namespace {

// Temperatures are shares of the forced label's weight times the mean length of a presence. A temperature for
// each weight lets labels of very different weights freeze together.
constexpr double kHot = 0.2;
constexpr double kWarm = 0.05;
constexpr double kCold = 0.01;
/// The share by which gains are blurred when disturbed labels take turns.
constexpr double kNoise = 0.3;
constexpr double kHideChance = 0.2;
/// Failed moves after which a label is tried half as often.
constexpr double kPatience = 3;
constexpr double kKeepOneEndChance = 0.3;
constexpr double kShortStretchChance = 0.5;
constexpr double kWorkPerPresence = 40000;

class Annealer {
public:
  Annealer(const Problem &problem, Random random)
      : mProblem(problem), mDraft(problem), mSettler(mDraft), mRandom(random),
        mPromise(problem.entries.size(), 1) {
    for (const Problem::Entry &entry : problem.entries)
      mMeanLength += double(entry.span.length()) / problem.size();
  }

  Schedule run(const AnnealingPlan &plan, const Deadline &deadline) {
    if (plan.start)
      mDraft.reset(*plan.start);
    else
      mSettler.repair();
    mBest = mDraft.schedule();
    const double hot = plan.start ? kWarm : kHot;
    const double hurryFrom = std::max(plan.hurryFrom, deadline.elapsed());
    const std::int64_t workBefore = mDraft.work();
    while (!deadline.passed()) {
      const double progress =
          std::max(double(mDraft.work() - workBefore) / plan.work,
                   (deadline.elapsed() - hurryFrom) / std::max(1e-9, deadline.limit() - hurryFrom));
      if (progress >= 1)
        break;
      // The last moves only go uphill.
      const double temperature = progress > 0.98 ? 0 : hot * std::pow(kCold / hot, progress);
      const std::int64_t batchEnd = mDraft.work() + std::int64_t(std::min(plan.work / 200, 200'000.0)) + 1;
      while (mDraft.work() < batchEnd)
        step(temperature);
    }
    return mBest;
  }

private:
  void step(double temperature) {
    const int p = mRandom.below(mProblem.size());
    mDraft.addWork(2);
    // Labels whose moves keep failing are tried less often.
    if (!mRandom.chance(mPromise[p]))
      return;
    const bool hide = !mDraft.activity(p).empty() && mRandom.chance(kHideChance);
    const Span stretch = hide ? Span{} : chooseStretch(p);
    if (stretch == mDraft.activity(p) || (!hide && stretch.empty()))
      return;

    const double tolerated =
        temperature * mProblem.entries[p].weight * mMeanLength * -std::log(1 - mRandom.unit());
    mDraft.addWork(20);
    if (mSettler.force(p, stretch, mRandom) && mSettler.settle(mRandom, p, kNoise) &&
        mDraft.gain() >= -tolerated) {
      if (mDraft.gain() != 0)
        mPromise[p] = 1;
      keep();
    } else {
      mPromise[p] = std::max(0.03, 1 / (1 / mPromise[p] + 1 / kPatience));
      mSettler.forget();
      mDraft.rollBack();
    }
  }

  /// A stretch whose ends have a cause now, so that only the labels in between have to move.
  Span chooseStretch(int p) {
    const auto rooms = mProblem.rooms[p];
    const Span room = rooms[rooms.size() > 1 ? mRandom.below(rooms.size()) : 0];
    if (mProblem.rules.model == Model::AM1)
      return room;
    const auto blocks = mDraft.blocksOf(p);
    const Span current = mDraft.activity(p);
    const bool forward = mProblem.rules.model == Model::AM2 || mRandom.chance(0.5);

    mTimes.assign(1, forward ? room.start : room.end);
    for (const Draft::Block &block : blocks) {
      const Time time = forward ? block.span.end : block.span.start;
      if (mProblem.rules.model == Model::AM3 && (forward ? block.causesStart : block.causesEnd) &&
          room.contains(time))
        mTimes.push_back(time);
    }
    Time anchor = mTimes[mRandom.below(mTimes.size())];
    Time reach = mProblem.rules.minDuration;
    if (!current.empty() && room.contains(current) && mRandom.chance(kKeepOneEndChance)) {
      anchor = forward ? current.start : current.end;
      reach = current.length() + 1;
    }

    mTimes.clear();
    const auto offer = [&](Time time) {
      if ((forward ? time - anchor : anchor - time) >= reach && room.start <= time && time <= room.end)
        mTimes.push_back(time);
    };
    offer(room.start);
    for (const Draft::Block &block : blocks) {
      if (forward ? block.causesEnd : block.causesStart)
        offer(forward ? block.span.start : block.span.end);
    }
    offer(room.end);
    if (mTimes.empty())
      return {};
    int pick = mRandom.below(mTimes.size());
    if (mRandom.chance(kShortStretchChance))
      pick = mRandom.below(pick + 1);
    return forward ? Span{anchor, mTimes[pick]} : Span{mTimes[mTimes.size() - 1 - pick], anchor};
  }

  void keep() {
    mBehindBest -= mDraft.gain();
    // Copying only what changed keeps a move's cost apart from the problem's size.
    for (const auto &change : mDraft.journal()) {
      if (mChangedSinceBest.size() <= mBest.size())
        mChangedSinceBest.push_back(change.first);
    }
    mDraft.commit();
    if (mBehindBest > 0)
      return;
    if (mChangedSinceBest.size() > mBest.size())
      mBest = mDraft.schedule();
    for (const int p : mChangedSinceBest)
      mBest[p] = mDraft.activity(p);
    mChangedSinceBest.clear();
    mBehindBest = 0;
  }

  const Problem &mProblem;
  Draft mDraft;
  Settler mSettler;
  Random mRandom;
  std::vector<double> mPromise;
  std::vector<Time> mTimes;
  double mMeanLength = 0;
  Schedule mBest;
  std::vector<int> mChangedSinceBest;
  long double mBehindBest = 0;
};

} // namespace

double annealingWork(const Problem &problem) {
  const double size = problem.size();
  const double degree = double(problem.links.items().size()) / size;
  // A handful of labels has few schedules to try.
  const double smallness = std::min(1.0, size / 60);
  return kWorkPerPresence * size * smallness * std::pow(1 + degree, 0.4);
}

Schedule anneal(const Problem &problem, const AnnealingPlan &plan, Random random, const Deadline &deadline) {
  return Annealer(problem, random).run(plan, deadline);
}

} // namespace tl
