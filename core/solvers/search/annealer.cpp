#include "core/solvers/search/annealer.h"

#include "core/run/parallel.h"
#include "core/solvers/problem/settler.h"
#include "core/solvers/search/regions.h"

#include <numeric>

namespace tl {
namespace {

// Temperatures are shares of the forced label's weight times the mean length of a visit. A temperature for
// each weight lets labels of very different weights freeze together. Hotter escapes more, and settles later.
constexpr double kHot = 0.2;
constexpr double kWarm = 0.05;
constexpr double kWarmWhenFree = 0.07;
constexpr double kCold = 0.01;
/// For a start that is nearly as good as it gets.
constexpr double kMild = 0.015;
constexpr double kMildCold = 0.0004;
/// Places and returns make for finer steps, and so for lower temperatures.
constexpr double kFiner = 0.25;
/// The share by which gains are blurred when disturbed labels take turns.
constexpr double kNoise = 0.3;
/// Failed moves after which a label is tried half as often.
constexpr double kPatience = 3;
constexpr double kShortStretchChance = 0.5; ///< More tries fine moves, fewer bold ones.
constexpr double kWorkPerVisit = 28000;     ///< More gets nearer the optimum, in more time.
constexpr double kWorkUnderLimit = 1.3;     ///< Times as much under k, where moves fail more.
/// So many times the work goes into a visit that has places or returns to choose from.
constexpr double kWorkForChoices = 6;
/// For each visit, before the regions are cut anew.
constexpr double kWorkPerTurn = 5000;

/// The share of its work that a run spends going uphill after it was cut off. More passes the limit by more.
constexpr double kWorkAfterCut = 0.02;

/// The moves that suit a kind of problem, as measured.
struct Habits {
  double hideChance = 0.2;
  double keepOneEndChance = 0.3;
  double wholeRoomChance = 0;
  /// In the unit of temperatures. A move that has lost more when the others have made way is given up.
  double recoverable = HUGE_VAL;

  static Habits of(const Problem &problem) {
    return isFreeToEnter(problem) ? Habits{0.1, 0.6, 0, 2}
           : problem.isPlain      ? Habits{}
                                  : Habits{0.1, 0.3, 0.15};
  }
};

double temperatureAt(const Problem &problem, AnnealingRun::Heat heat, double progress) {
  // The last moves only go uphill.
  if (heat == AnnealingRun::Heat::Cold || progress > 0.98)
    return 0;
  const double warm = isFreeToEnter(problem) ? kWarmWhenFree : kWarm;
  const double hot = heat == AnnealingRun::Heat::Hot ? kHot : heat == AnnealingRun::Heat::Warm ? warm : kMild;
  return hot * std::pow((heat == AnnealingRun::Heat::Mild ? kMildCold : kCold) / hot, progress) *
         (problem.isPlain ? 1 : kFiner);
}

class Annealer {
public:
  /// Only the visits of `region` change, unless that is empty.
  Annealer(const Problem &problem, Random random, std::vector<double> &promise, std::vector<int> region = {})
      : mProblem(problem), mHabits(Habits::of(problem)), mRegion(std::move(region)),
        mIsFree(mRegion.empty() ? 0 : problem.visits.size()), mDraft(problem),
        mSettler(mDraft, mRegion.empty() ? nullptr : &mIsFree), mRandom(random), mPromise(promise) {
    for (const Problem::Visit &visit : problem.visits)
      mMeanLength += double(visit.span.length()) / problem.visitCount();
    for (const int visit : mRegion)
      mIsFree[visit] = 1;
  }

  void startFrom(const Plan *start) {
    if (start)
      mDraft.reset(*start);
    else
      mSettler.repair();
    mBest = mDraft.plan();
  }
  void moveFor(double work, double temperature) {
    for (const std::int64_t end = mDraft.work() + std::int64_t(work) + 1; mDraft.work() < end;)
      step(temperature);
  }
  const Draft &draft() const { return mDraft; }
  const Plan &best() const { return mBest; }

private:
  void step(double temperature) {
    const int visit =
        mRegion.empty() ? mRandom.below(mProblem.visitCount()) : mRegion[mRandom.below(mRegion.size())];
    mDraft.addWork(2);
    // Labels whose moves keep failing are tried less often.
    if (!mRandom.chance(mPromise[visit]))
      return;
    const bool hide = !mDraft.activity(visit).empty() && !mProblem.visits[visit].pinned &&
                      mRandom.chance(mHabits.hideChance);
    const Course course = hide ? Course() : chooseCourse(visit);
    if (course == mDraft.course(visit) || (!hide && course.empty()))
      return;

    const double tolerated =
        temperature * mProblem.visits[visit].weight * mMeanLength * -std::log(1 - mRandom.unit());
    mDraft.addWork(20);
    const double hopeless = tolerated + mHabits.recoverable * mProblem.visits[visit].weight * mMeanLength;
    if (mSettler.force(visit, course, mRandom) && mDraft.gain() >= -hopeless &&
        mSettler.settle(mRandom, visit, kNoise) && mDraft.gain() >= -tolerated) {
      if (mDraft.gain() != 0)
        mPromise[visit] = 1;
      keep();
    } else {
      mPromise[visit] = std::max(0.03, 1 / (1 / mPromise[visit] + 1 / kPatience));
      mSettler.forget();
      mDraft.rollBack();
    }
  }

  /// A new showing, and those of the current ones that leave it its pauses.
  Course chooseCourse(int visit) {
    const Problem::Visit &own = mProblem.visits[visit];
    const int entry = own.first + (own.last - own.first > 1 ? mRandom.below(own.last - own.first) : 0);
    const Span stretch = chooseStretch(entry);
    Course course(entry, stretch);
    if (stretch.empty() || !mProblem.rules.hasReturns() || own.pinned)
      return course;
    for (const Showing &showing : mDraft.course(visit)) {
      if (!showing.span.grown(mProblem.rules.minHidden).overlaps(stretch))
        course.add(showing);
    }
    return course;
  }

  /// A stretch whose ends have a cause now, so that only the labels in between have to move.
  Span chooseStretch(int entry) {
    const int visit = mProblem.entries[entry].visit;
    const auto rooms = mProblem.rooms[entry];
    const Span room = rooms[rooms.size() > 1 ? mRandom.below(rooms.size()) : 0];
    if (mProblem.rules.model == Model::AM1 || mProblem.visits[visit].pinned ||
        (mHabits.wholeRoomChance > 0 && mRandom.chance(mHabits.wholeRoomChance)))
      return room;
    const auto blocks = mDraft.blocksOf(entry);
    const Showing *shown = std::ranges::find(mDraft.course(visit), entry, &Showing::presence);
    const Span current = shown == mDraft.course(visit).end() ? Span{} : shown->span;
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
    if (!current.empty() && room.contains(current) && mRandom.chance(mHabits.keepOneEndChance)) {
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
      mBest = mDraft.plan();
    for (const int visit : mChangedSinceBest)
      mBest[visit] = mDraft.course(visit);
    mChangedSinceBest.clear();
    mBehindBest = 0;
  }

  const Problem &mProblem;
  Habits mHabits;
  std::vector<int> mRegion;
  std::vector<char> mIsFree;
  Draft mDraft;
  Settler mSettler;
  Random mRandom;
  std::vector<double> &mPromise; ///< The chance that a label is tried when it is drawn.
  std::vector<Time> mTimes;
  double mMeanLength = 0;
  Plan mBest;
  std::vector<int> mChangedSinceBest;
  long double mBehindBest = 0;
};

Plan repaired(const Problem &problem, const Plan &plan) {
  Draft draft(problem);
  draft.reset(plan);
  Settler(draft).repair();
  return draft.plan();
}

} // namespace

double annealingWork(const Problem &problem) {
  const double size = problem.visitCount();
  const double degree = double(problem.links.items().size()) / size;
  // A handful of labels has few schedules to try.
  const double smallness = std::min(1.0, size / 60);
  const double choices = problem.isPlain ? 1 : kWorkForChoices * std::sqrt(problem.size() / size);
  const bool isLimited = problem.rules.maxActive > 0;
  // In AM3, few of many neighbours have to look at a change.
  const double crowding =
      isFreeToEnter(problem) ? 1.4 * std::pow(1 + degree, 0.22) : std::pow(1 + degree, 0.4);
  return kWorkPerVisit * size * smallness * crowding * (isLimited ? kWorkUnderLimit : 1) *
         (degree > 0 ? choices : 1);
}

Plan anneal(const Problem &problem, const AnnealingRun &run, Random random, const Deadline &deadline) {
  std::vector<double> promise(problem.visits.size(), 1);
  Annealer annealer(problem, random, promise, run.region);
  annealer.startFrom(run.start);
  const std::int64_t workBefore = annealer.draft().work();
  for (double work = 0; work < run.work; work = double(annealer.draft().work() - workBefore)) {
    if (deadline.passed()) {
      annealer.moveFor(kWorkAfterCut * run.work, 0);
      break;
    }
    annealer.moveFor(std::min(run.work / 200, 200'000.0), temperatureAt(problem, run.heat, work / run.work));
  }
  return annealer.best();
}

bool hasRegions(const Problem &problem) {
  // Under k, all labels of a time are neighbours.
  return !problem.isPlain && problem.rules.maxActive == 0 && problem.visitCount() >= Regions::kLeastVisits;
}

Plan annealInRegions(const Problem &problem, const AnnealingRun &run, Random random,
                     const Deadline &deadline) {
  const Regions regions(problem);
  const int count = Regions::countFor(problem);
  Plan plan = run.start ? *run.start : repaired(problem, Plan(problem.visits.size()));
  std::vector<double> promise(problem.visits.size(), 1);
  const double workPerRound = std::min(run.work / 100, kWorkPerTurn * problem.visitCount());
  bool isCutOff = false;
  for (double work = 0; work < run.work && !isCutOff; work += workPerRound) {
    isCutOff = deadline.passed();
    const double temperature = isCutOff ? 0 : temperatureAt(problem, run.heat, work / run.work * 1.01);
    const Regions::Parts parts = regions.cutApart(count, random.unit());
    const Random seeds(random.next());
    const Plan before = plan;
    parallelFor(parts.size(), deadline.control(), [&](std::size_t part) {
      if (parts[part].empty())
        return;
      Annealer annealer(problem, seeds.branch(part), promise, parts[part]);
      annealer.startFrom(&before);
      for (int slice = 0; slice < 10; ++slice) {
        deadline.control().throwIfCancelled();
        annealer.moveFor(workPerRound / count / 10, temperature);
      }
      for (const int visit : parts[part])
        plan[visit] = annealer.draft().course(visit);
    });
  }
  // A label on a border may have lost a witness on each side.
  plan = repaired(problem, plan);
  return run.start && problem.gain(*run.start, plan) < 0 ? *run.start : plan;
}

} // namespace tl
