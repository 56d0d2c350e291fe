#pragma once

#include "core/solvers/problem/problem.h"

#include <bit>

namespace tl {

/// A plan under construction, which knows what blocks each visit and can undo its changes.
///
/// In a plain problem, each link has one bit that says whether the other label is shown during it. Finding
/// the gaps of a visit looks at the set bits alone, and those are few even where conflicts are many. With
/// places or returns most bits would be set, so a change costs nothing and the links are read when they are
/// needed.
class Draft {
public:
  /// The part of a conflict in which the other label is shown.
  struct Block {
    Span span;
    int other = 0;
    bool causesEnd = false;   ///< The conflict starts with the block.
    bool causesStart = false; ///< The conflict ends with the block.
  };
  /// A stretch of a room between blocks, of at least the minimum duration.
  struct Gap {
    Span span;
    bool hasStartCause = true;
    bool hasEndCause = true;
  };

  explicit Draft(const Problem &problem);

  const Problem &problem() const { return *mProblem; }
  const Plan &plan() const { return mPlan; }
  const Course &course(int visit) const { return mPlan[visit]; }
  /// The hulls of the courses, which in a plain problem say all.
  const Schedule &schedule() const { return mHulls; }
  Span activity(int visit) const { return mHulls[visit]; }
  const LoadProfile &load() const { return mLoad; }
  /// A measure of the time spent so far that is the same on every machine.
  std::int64_t work() const { return mWork; }
  void addWork(std::size_t amount) { mWork += std::int64_t(amount); }

  /// Sets a course, valid or not. In a plain problem, calls `disturbed(other, before, after)` for each block
  /// of another visit that changes. In any it does so for the rivals, as if they were blocked always.
  template <typename Disturbed>
  void assign(int visit, Course course, Disturbed disturbed) {
    mGain += mProblem->appeal(visit, course) - mProblem->appeal(visit, mPlan[visit]);
    apply(visit, course, disturbed);
    mJournal.emplace_back(visit, std::move(course));
  }
  void assign(int visit, Course course) {
    assign(visit, std::move(course), [](int, Span, Span) {});
  }
  /// Takes over a whole plan and commits it.
  void reset(const Plan &plan);

  /// The change in appeal since the last commit.
  double gain() const { return mGain; }
  /// The assignments since the last commit, each with the course that it replaced.
  const std::vector<std::pair<int, Course>> &journal() const { return mJournal; }
  void commit();
  void rollBack();

  /// In the order of their starts. Valid until the next call.
  std::span<const Block> blocksOf(int entry);
  /// Whether anything keeps the visit from being one whole gap.
  bool isInterrupted(int visit) const;
  /// Whether k and the rivals let the entry be shown for this span, in place of its visit's course.
  bool admits(int entry, Span span) const;

  /// Whether the course would meet the demands that the visit alone meets now.
  bool keepsDuties(int visit, const Course &course) const;
  /// Whether it must not be hidden.
  bool isNeeded(int visit) const { return mProblem->visits[visit].pinned || !keepsDuties(visit, {}); }

  /// Calls `visit(gap, hasCauses)` for each gap of an entry.
  template <typename Visit>
  void forEachGap(int entry, Visit visit) {
    const int owner = mProblem->entries[entry].visit;
    findGaps(owner);
    for (const Gap &gap : mGaps[entry - mProblem->visits[owner].first])
      visit(gap.span, gap.hasStartCause && gap.hasEndCause);
  }

  struct BestCourse {
    Course course;       ///< The current one wins a tie.
    bool currentIsValid; ///< Not being shown is valid, but for a pin.
  };
  /// The most appealing valid course, with all other labels as they are. It keeps the visit's duties, or is
  /// empty.
  BestCourse bestCourse(int visit);

private:
  /// The best course whose last showing ends with a gap.
  struct Ending {
    Gap gap;
    int entry = 0;
    Time start = 0;
    int before = -1;
    double appeal = 0;
    int bestSoFar = -1; ///< Among the endings up to this one.
  };

  /// Leaves the old course in `course`.
  template <typename Disturbed>
  void apply(int visit, Course &course, Disturbed disturbed) {
    const Span old = mHulls[visit];
    const Span now = mHulls[visit] = course.hull();
    std::swap(mPlan[visit], course);
    if (mProblem->rules.maxActive > 0)
      moveLoad(course, mPlan[visit]);
    const Span changed = old.hull(now);
    const auto links = mProblem->isPlain ? mProblem->links[visit] : std::span<const Problem::Link>();
    mWork += std::int64_t(links.size() / 2) + 4;
    for (const Problem::Link &link : links) {
      if (link.span.start >= changed.end)
        break;
      const Span before = link.span.intersection(old);
      const Span after = link.span.intersection(now);
      if (before == after)
        continue;
      const std::uint64_t bit = std::uint64_t(1) << (unsigned(link.mirror) % 64);
      std::uint64_t &word = mBlocking[unsigned(link.mirror) / 64];
      word = after.empty() ? word & ~bit : word | bit;
      disturbed(link.other, before, after);
    }
    for (const int rival : mProblem->rivals[visit])
      disturbed(rival, old.empty() ? old : Span::always(), Span::always());
  }
  void moveLoad(const Course &from, const Course &to);
  template <typename Visit>
  void forEachBlockingLink(int visit, Visit found) const;
  template <typename Visit>
  void forEachBlock(int visit, Visit found);
  std::vector<const Problem::Demand *> dutiesOf(int visit) const;
  void findGaps(int visit);
  BestCourse longestGap(int visit);
  void findEndings(int visit, Time resumes);
  bool isValid(int visit, Time resumes) const;

  const Problem *mProblem;
  Plan mPlan;
  Schedule mHulls;
  std::vector<std::uint64_t> mBlocking;
  LoadProfile mLoad;
  std::vector<std::pair<int, Course>> mJournal;
  std::vector<Block> mBlocks;
  std::vector<std::vector<Gap>> mGaps; ///< Of each entry of one visit.
  std::vector<Ending> mEndings;
  double mGain = 0;
  std::int64_t mWork = 0;
};

} // namespace tl
