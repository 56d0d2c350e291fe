#include "core/solvers/search/negotiation.h"

#include "core/run/parallel.h"
#include "core/solvers/problem/settler.h"
#include "core/solvers/search/lane_chooser.h"
#include "core/solvers/search/regions.h"

#include <numeric>
#include <utility>

namespace tl {
namespace {

// A toll is what a slice of overlap costs both labels, as a share of the lighter one's weight.
constexpr float kLeastToll = 0.5;
constexpr float kMostToll = 40;
/// The share by which a toll rises for an overlap of one slice. A longer overlap costs more as it is.
constexpr float kRise = 0.14;
/// The share of a toll above the least that is forgotten in a round, at the start and at the end.
constexpr double kFirstForgetting = 0.025;
constexpr double kLastForgetting = 0.012;
/// A label that overlaps nothing and stays as it is misses about so many more rounds each time, up to the
/// most.
constexpr double kRest = 1.5;
constexpr double kMostRest = 10;
/// How much a label may dislike a lane for one round, at the start and at the end.
constexpr double kFirstWhim = 0.2;
constexpr double kLastWhim = 0.03;
/// In the last rounds nothing is forgotten, so that the overlaps die out.
constexpr double kClosingFrom = 0.93;
constexpr float kClosingRise = 0.3;

void prefetch([[maybe_unused]] const void *address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

using Runs = std::vector<Slices::Run>;

double between(double first, double last, double progress) {
  return first * std::pow(last / first, progress);
}

class Negotiation {
public:
  Negotiation(const Slices &slices, Regions::Parts parts)
      : mSlices(slices), mProblem(slices.problem()), mParts(std::move(parts)),
        mParties(mProblem.visits.size()), mCourses(2 * mParties.size()), mVersions(mCourses.size()),
        mRests(mParties.size()), mTies(mProblem.links.items().size()), mRaisedAbroad(mParts.size()) {
    std::vector<std::size_t> partOf(mParties.size());
    for (std::size_t part = 0; part < mParts.size(); ++part) {
      for (const int visit : mParts[part])
        partOf[visit] = part;
    }
    for (int visit = 0; visit < mProblem.visitCount(); ++visit) {
      const Problem::Visit &own = mProblem.visits[visit];
      for (int link = mProblem.links.first(visit); link < mProblem.links.first(visit + 1); ++link) {
        const int index = mProblem.links.items()[link].other;
        const Problem::Visit &other = mProblem.visits[index];
        mTies[link].share = other.pinned || other.weight >= own.weight ? 1 : float(other.weight / own.weight);
        mTies[link].other = partOf[index] == partOf[visit] ? index : mProblem.visitCount() + index;
        mParties[visit].meanShare += mTies[link].share / float(mProblem.links[visit].size());
      }
    }
  }

  void beginRound(double progress) {
    mWhim = float(between(kFirstWhim, kLastWhim, progress));
    mRise = progress < kClosingFrom ? kRise : kClosingRise;
    if (progress < kClosingFrom)
      mMemory *= 1 - float(between(kFirstForgetting, kLastForgetting, progress));
    if (mMemory > 1e-6F)
      return;
    for (Tie &tie : mTies)
      tie.surcharge = tie.surcharge > 1 ? tie.surcharge * mMemory : 0;
    mMemory = 1;
  }

  void endRound() {
    for (std::size_t visit = 0, copy = mParties.size(); visit < mParties.size(); ++visit, ++copy) {
      if (std::exchange(mVersions[copy], mVersions[visit]) != mVersions[visit])
        mCourses[copy] = mCourses[visit];
    }
    for (std::vector<int> &links : mRaisedAbroad) {
      for (const int link : links) {
        float &theirs = mTies[mProblem.links.items()[link].mirror].surcharge;
        theirs = mTies[link].surcharge = std::max(theirs, mTies[link].surcharge);
      }
      links.clear();
    }
  }

  std::size_t partCount() const { return mParts.size(); }
  /// All parts may have their turns at once, as each sees the others as they were when the round began.
  template <int kBlocks>
  TL_VECTORIZED void giveTurns(std::size_t part, Random random) {
    LaneChooser<kBlocks> chooser(mSlices);
    std::vector<Blocker> changed;
    Runs course;
    for (const int visit : mParts[part]) {
      Party &party = mParties[visit];
      if (mRests[visit]-- > 0)
        continue;
      renewHindrances(visit, changed);
      chooser.begin(visit);
      for (const Hindrance &hindrance : party.hindrances)
        chooser.charge(hindrance.part, mTies[hindrance.link].share * tollOf(hindrance.link),
                       hindrance.causesEnd, hindrance.causesStart);
      typename LaneChooser<kBlocks>::AllLanes dislike;
      for (int lane = 0; lane < mSlices.laneCount(); ++lane)
        dislike[lane / Lanes::kWidth].set(lane % Lanes::kWidth,
                                          mWhim * party.meanShare * float(random.unit()));
      chooser.choose(dislike, course);
      if (course != mCourses[visit]) {
        mCourses[visit] = course;
        ++mVersions[visit];
        party.calmTurns = 0;
      }
      mRests[visit] = int(std::min(kMostRest, kRest * party.calmTurns++) * 2 * random.unit());
      raiseTolls(visit, mRaisedAbroad[part]);
    }
  }

  const Runs &courseOf(int visit) const { return mCourses[visit]; }

private:
  /// What another label's present course blocks.
  struct Hindrance {
    int link = 0;
    Slices::Part part;
    bool causesEnd = false;
    bool causesStart = false;
  };
  /// A run of another label, counting from the own first slice.
  struct Blocker {
    int link = 0;
    Slices::Run run;
    std::span<const Slices::Part> parts;
  };
  struct Party {
    std::vector<Hindrance> hindrances; ///< As of its last turn.
    float meanShare = 0;
    int calmTurns = 0; ///< Since its course last changed.
  };
  /// What is known of a link.
  struct Tie {
    float share = 1;     ///< The lighter weight, as a share of the own.
    float surcharge = 0; ///< Over the least toll, once multiplied by `mMemory`.
    int version = 0;     ///< Of the other's course, as the hindrances have it.
    int other = 0;       ///< In `mCourses`.
  };

  float tollOf(int link) const { return kLeastToll + mTies[link].surcharge * mMemory; }

  /// Most courses stay as they are, so most hindrances do. What the others block is looked up in one loop and
  /// read in the next, so that the processor waits for many lines of memory at once.
  void renewHindrances(int visit, std::vector<Blocker> &changed) {
    std::vector<Hindrance> &hindrances = mParties[visit].hindrances;
    std::size_t kept = 0;
    for (const Hindrance hindrance : hindrances) {
      hindrances[kept] = hindrance;
      kept += mTies[hindrance.link].version == mVersions[mTies[hindrance.link].other] ? 1 : 0;
    }
    const int first = mSlices.firstOf(visit);
    changed.clear();
    for (int link = mProblem.links.first(visit); link < mProblem.links.first(visit + 1); ++link) {
      const int other = mTies[link].other;
      if (std::exchange(mTies[link].version, mVersions[other]) == mVersions[other])
        continue;
      for (const Slices::Run &shown : mCourses[other])
        changed.push_back({link, {shown.lane, shown.from - first, shown.to - first}, {}});
    }
    std::size_t most = kept;
    for (Blocker &blocker : changed) {
      blocker.parts = mSlices.blockedBy(blocker.link, blocker.run.lane);
      most += blocker.parts.size();
      prefetch(blocker.parts.data());
    }
    hindrances.resize(most);
    for (const auto &[link, run, parts] : changed) {
      for (const Slices::Part blocked : parts) {
        const int from = std::max<int>(blocked.from, run.from);
        const int to = std::min<int>(blocked.to, run.to);
        hindrances[kept] = {link,
                            {blocked.lane, std::uint16_t(from), std::uint16_t(to)},
                            from == blocked.from,
                            to == blocked.to};
        kept += from < to ? 1 : 0;
      }
    }
    hindrances.resize(kept);
  }

  void raiseTolls(int visit, std::vector<int> &abroad) {
    const int first = mSlices.firstOf(visit);
    for (const Slices::Run &shown : mCourses[visit]) {
      for (const Hindrance &hindrance : mParties[visit].hindrances) {
        const int overlap =
            std::min(hindrance.part.to + first, shown.to) - std::max(hindrance.part.from + first, shown.from);
        if (overlap * int(hindrance.part.lane == shown.lane) <= 0)
          continue;
        mRests[visit] = 0;
        const float toll =
            std::min(kMostToll, tollOf(hindrance.link) * (1 + mRise / std::sqrt(float(overlap))));
        Tie &tie = mTies[hindrance.link];
        tie.surcharge = (toll - kLeastToll) / mMemory;
        if (tie.other < mProblem.visitCount())
          mTies[mProblem.links.items()[hindrance.link].mirror].surcharge = tie.surcharge;
        else
          abroad.push_back(hindrance.link);
      }
    }
  }

  const Slices &mSlices;
  const Problem &mProblem;
  Regions::Parts mParts;
  std::vector<Party> mParties;
  std::vector<Runs> mCourses; ///< Of each visit, and then once more as they were when the round began.
  std::vector<int> mVersions; ///< Of each course.
  std::vector<int> mRests;    ///< The turns that each visit will miss.
  std::vector<Tie> mTies;
  std::vector<std::vector<int>> mRaisedAbroad; ///< By part: links whose other side has yet to hear of a toll.
  float mMemory = 1;                           ///< Forgetting scales this, and not each toll.
  float mWhim = 0;
  float mRise = 0;
};

/// Each label in turn keeps what is free of its runs, and then all find their causes.
Plan exactPlanOf(const Negotiation &negotiation, const Slices &slices) {
  const Problem &problem = slices.problem();
  std::vector<int> order(problem.visits.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int visit) {
    return std::pair(problem.visits[visit].pinned, problem.visits[visit].weight);
  });
  Draft draft(problem);
  for (const int visit : order) {
    const Problem::Visit &own = problem.visits[visit];
    const Runs &runs = negotiation.courseOf(visit);
    Course course;
    for (auto run = runs.rbegin(); run != runs.rend(); ++run) {
      const Span wanted = slices.spanOf(*run).intersection(
          {course.empty() ? -kNever : course.hull().end + problem.rules.minHidden, kNever});
      Showing longest{};
      for (int entry = own.first; entry < own.last; ++entry) {
        if (slices.laneOf(entry) == run->lane)
          draft.forEachGap(entry, [&](Span gap, bool) {
            const Span free = own.pinned ? gap : gap.intersection(wanted);
            if (free.length() > longest.span.length() && draft.admits(entry, free))
              longest = {entry, free};
          });
      }
      if (longest.span.length() >= problem.rules.minDuration)
        course.add(longest);
    }
    draft.assign(visit, own.pinned && course.empty() ? draft.bestCourse(visit).course : course);
  }
  Settler(draft).repair();
  return draft.plan();
}

} // namespace

Plan negotiate(const Problem &problem, double rounds, Random random, const Deadline &deadline) {
  const Slices slices(problem, deadline.control());
  // A round of a small problem takes less time than starting a thread.
  Negotiation negotiation(
      slices,
      Regions(problem).cut(problem.visitCount() < Regions::kLeastVisits ? 1 : Regions::countFor(problem)));
  const auto giveTurns = slices.laneCount() <= Lanes::kWidth
                             ? &Negotiation::giveTurns<1>
                             : &Negotiation::giveTurns<Slices::kMostLanes / Lanes::kWidth>;
  for (int round = 0; round < rounds && !deadline.passed(); ++round) {
    negotiation.beginRound(round / rounds);
    const Random seeds(random.next());
    parallelFor(negotiation.partCount(), deadline.control(),
                [&](std::size_t part) { (negotiation.*giveTurns)(part, seeds.branch(part)); });
    negotiation.endRound();
  }
  return exactPlanOf(negotiation, slices);
}

} // namespace tl
