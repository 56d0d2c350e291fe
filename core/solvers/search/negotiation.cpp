#include "core/solvers/search/negotiation.h"

#include "core/run/parallel.h"
#include "core/solvers/problem/settler.h"
#include "core/solvers/search/lane_chooser.h"
#include "core/solvers/search/progress.h"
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
/// How much a label may dislike a lane for one round, at the start and at the end.
constexpr double kFirstWhim = 0.2;
constexpr double kLastWhim = 0.03;
/// In the last rounds nothing is forgotten, so that the overlaps die out.
constexpr double kClosingFrom = 0.93;
constexpr float kClosingRise = 0.3;

using Runs = std::vector<Slices::Run>;

double between(double first, double last, double progress) {
  return first * std::pow(last / first, progress);
}

class Negotiation {
public:
  explicit Negotiation(const Slices &slices)
      : mSlices(slices), mProblem(slices.problem()), mParties(mProblem.visits.size()),
        mVersions(mParties.size()), mTies(mProblem.links.items().size()) {
    for (int visit = 0; visit < mProblem.visitCount(); ++visit) {
      const Problem::Visit &own = mProblem.visits[visit];
      for (int link = mProblem.links.first(visit); link < mProblem.links.first(visit + 1); ++link) {
        const Problem::Visit &other = mProblem.visits[mProblem.links.items()[link].other];
        mTies[link].share = other.pinned || other.weight >= own.weight ? 1 : float(other.weight / own.weight);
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

  /// Calls for visits that have no link between them may run at once.
  template <int kWidth>
  void giveTurns(std::span<const int> visits, Random random) {
    LaneChooser<kWidth> chooser(mSlices);
    Runs course;
    for (const int visit : visits) {
      Party &party = mParties[visit];
      renewHindrances(visit);
      chooser.begin(visit);
      for (const Hindrance &hindrance : party.hindrances)
        chooser.charge(hindrance.part, mTies[hindrance.link].share * tollOf(hindrance.link),
                       hindrance.causesEnd, hindrance.causesStart);
      typename LaneChooser<kWidth>::Lanes dislike;
      for (float &whim : dislike)
        whim = mWhim * party.meanShare * float(random.unit());
      chooser.choose(dislike, course);
      if (course != party.course) {
        party.course = course;
        ++mVersions[visit];
      }
      raiseTolls(visit);
    }
  }

  const Runs &courseOf(int visit) const { return mParties[visit].course; }

private:
  /// What another label's present course blocks.
  struct Hindrance {
    int link = 0;
    Slices::Part part;
    bool causesEnd = false;
    bool causesStart = false;
  };
  struct Party {
    Runs course;
    std::vector<Hindrance> hindrances; ///< As of its last turn.
    float meanShare = 0;
  };
  /// What is known of a link.
  struct Tie {
    float share = 1;     ///< The lighter weight, as a share of the own.
    float surcharge = 0; ///< Over the least toll, once multiplied by `mMemory`.
    int version = 0;     ///< Of the other's course, as the hindrances have it.
  };

  float tollOf(int link) const { return kLeastToll + mTies[link].surcharge * mMemory; }

  /// Most courses stay as they are, so most hindrances do.
  void renewHindrances(int visit) {
    const Problem::Link *links = mProblem.links.items().data();
    std::vector<Hindrance> &hindrances = mParties[visit].hindrances;
    std::size_t kept = 0;
    for (const Hindrance hindrance : hindrances) {
      hindrances[kept] = hindrance;
      kept += mTies[hindrance.link].version == mVersions[links[hindrance.link].other] ? 1 : 0;
    }
    hindrances.resize(kept);
    const int first = mSlices.firstOf(visit);
    for (int link = mProblem.links.first(visit); link < mProblem.links.first(visit + 1); ++link) {
      const int other = links[link].other;
      if (std::exchange(mTies[link].version, mVersions[other]) == mVersions[other])
        continue;
      for (const Slices::Run &shown : mParties[other].course) {
        for (const Slices::Part blocked : mSlices.blockedBy(link, shown.lane)) {
          const int from = std::max<int>(blocked.from, shown.from - first);
          const int to = std::min<int>(blocked.to, shown.to - first);
          if (from < to)
            hindrances.push_back({link,
                                  {blocked.lane, std::uint16_t(from), std::uint16_t(to)},
                                  from == blocked.from,
                                  to == blocked.to});
        }
      }
    }
  }

  void raiseTolls(int visit) {
    const int first = mSlices.firstOf(visit);
    for (const Slices::Run &shown : mParties[visit].course) {
      for (const Hindrance &hindrance : mParties[visit].hindrances) {
        const int overlap =
            std::min(hindrance.part.to + first, shown.to) - std::max(hindrance.part.from + first, shown.from);
        if (overlap * int(hindrance.part.lane == shown.lane) <= 0)
          continue;
        const float toll =
            std::min(kMostToll, tollOf(hindrance.link) * (1 + mRise / std::sqrt(float(overlap))));
        mTies[hindrance.link].surcharge = mTies[mProblem.links.items()[hindrance.link].mirror].surcharge =
            (toll - kLeastToll) / mMemory;
      }
    }
  }

  const Slices &mSlices;
  const Problem &mProblem;
  std::vector<Party> mParties;
  std::vector<int> mVersions; ///< Of each course.
  std::vector<Tie> mTies;
  float mMemory = 1; ///< Forgetting scales this, and not each toll.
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

Plan negotiate(const Problem &problem, double rounds, double hurryFrom, Random random,
               const Deadline &deadline) {
  const Slices slices(problem, deadline.control());
  Negotiation negotiation(slices);
  const auto giveTurns = slices.laneCount() == 1   ? &Negotiation::giveTurns<1>
                         : slices.laneCount() <= 8 ? &Negotiation::giveTurns<8>
                                                   : &Negotiation::giveTurns<Slices::kMostLanes>;
  // A round of a small problem takes less time than starting a thread.
  const Regions::Cut cut =
      Regions(problem).cut(problem.visitCount() < Regions::kLeastVisits ? 1 : Regions::countFor(problem));
  const Progress progress(rounds, hurryFrom, deadline);
  for (int round = 0; !deadline.passed() && progress.after(round) < 1; ++round) {
    negotiation.beginRound(progress.after(round));
    const Random seeds(random.next());
    parallelFor(cut.parts.size(), deadline.control(),
                [&](std::size_t part) { (negotiation.*giveTurns)(cut.parts[part], seeds.branch(part)); });
    (negotiation.*giveTurns)(cut.border, seeds);
  }
  return exactPlanOf(negotiation, slices);
}

} // namespace tl
