#include "core/solvers/problem/draft.h"

namespace tl {
namespace {

constexpr int kLoadWork = 16; ///< What a look at the load costs, in the searches' units of work.

/// What is left of a gap counts only if it is long enough.
void cutOut(std::vector<Draft::Gap> &gaps, const Draft::Block &block, Time shortest) {
  for (auto gap = gaps.begin(); gap != gaps.end() && gap->span.start <= block.span.end;) {
    if (gap->span.end <= block.span.start || gap->span.start == block.span.end) {
      gap->hasEndCause |= gap->span.end == block.span.start && block.causesEnd;
      gap->hasStartCause |= gap->span.start == block.span.end && block.causesStart;
      ++gap;
      continue;
    }
    const Draft::Gap before{{gap->span.start, block.span.start}, gap->hasStartCause, block.causesEnd};
    const Draft::Gap after{{block.span.end, gap->span.end}, block.causesStart, gap->hasEndCause};
    if (after.span.length() >= shortest) {
      *gap = after;
      if (before.span.length() >= shortest)
        gaps.insert(gap, before);
      return;
    }
    if (before.span.length() >= shortest)
      *gap++ = before;
    else
      gap = gaps.erase(gap);
  }
}

} // namespace

Draft::Draft(const Problem &problem)
    : mProblem(&problem), mPlan(problem.visits.size()), mHulls(problem.visits.size()),
      mBlocking(problem.isPlain ? problem.links.items().size() / 64 + 1 : 0), mLoad(problem.fixedLoad) {
  for (const Problem::Visit &visit : problem.visits)
    mGaps.resize(std::max<std::size_t>(mGaps.size(), visit.last - visit.first));
}

void Draft::reset(const Plan &plan) {
  for (int visit = 0; visit < mProblem->visitCount(); ++visit) {
    if (Course course = plan[visit]; course != mPlan[visit])
      apply(visit, course, [](int, Span, Span) {});
  }
  commit();
}

void Draft::commit() {
  mJournal.clear();
  mGain = 0;
}

void Draft::rollBack() {
  for (auto change = mJournal.rbegin(); change != mJournal.rend(); ++change)
    apply(change->first, change->second, [](int, Span, Span) {});
  commit();
}

void Draft::moveLoad(const Course &from, const Course &to) {
  for (const Showing &showing : from)
    mLoad.add(showing.span, -1);
  for (const Showing &showing : to)
    mLoad.add(showing.span, 1);
  mWork += kLoadWork;
}

/// For a plain problem. Stops when `found` returns false.
template <typename Visit>
void Draft::forEachBlockingLink(int visit, Visit found) const {
  const unsigned first = mProblem->links.first(visit);
  const unsigned last = mProblem->links.first(visit + 1);
  const Problem::Link *links = mProblem->links.items().data();
  std::uint64_t mask = ~std::uint64_t(0) << (first % 64);
  for (unsigned word = first / 64; word * 64 < last; ++word, mask = ~std::uint64_t(0)) {
    for (std::uint64_t bits = mBlocking[word] & mask; bits != 0; bits &= bits - 1) {
      const unsigned index = word * 64 + std::countr_zero(bits);
      if (index >= last || !found(links[index]))
        return;
    }
  }
}

/// Calls `found(entry, block)`.
template <typename Visit>
void Draft::forEachBlock(int visit, Visit found) {
  std::int64_t count = 0;
  const auto meet = [&](int entry, Span conflict, Span shown, int other) {
    const Span span{std::max(conflict.start, shown.start), std::min(conflict.end, shown.end)};
    ++count;
    if (!span.empty())
      found(entry, Block{span, other, span.start == conflict.start, span.end == conflict.end});
  };
  if (mProblem->isPlain) {
    forEachBlockingLink(visit, [&](const Problem::Link &link) {
      meet(visit, link.span, mHulls[link.other], link.other);
      return true;
    });
  } else {
    for (const Problem::Link &link : mProblem->links[visit]) {
      if (!link.span.overlaps(mHulls[link.other]))
        continue;
      for (const Showing &showing : mPlan[link.other]) {
        if (showing.span.overlaps(link.span))
          mProblem->forEachBlocked(visit, link, showing.presence, [&](int entry, Span span) {
            meet(entry, span, showing.span, link.other);
          });
      }
    }
    mWork += std::int64_t(mProblem->links[visit].size());
  }
  mWork += 2 * count + 6;
}

std::span<const Draft::Block> Draft::blocksOf(int entry) {
  std::size_t count = 0;
  forEachBlock(mProblem->entries[entry].visit, [&](int blocked, const Block &block) {
    if (blocked != entry)
      return;
    if (count == mBlocks.size())
      mBlocks.resize(2 * count + 16);
    // Links are in order, so blocks nearly are.
    std::size_t at = count++;
    for (; at > 0 && mBlocks[at - 1].span.start > block.span.start; --at)
      mBlocks[at] = mBlocks[at - 1];
    mBlocks[at] = block;
  });
  return {mBlocks.data(), count};
}

void Draft::findGaps(int visit) {
  const Problem::Visit &own = mProblem->visits[visit];
  for (int entry = own.first; entry < own.last; ++entry) {
    std::vector<Gap> &gaps = mGaps[entry - own.first];
    gaps.clear();
    for (const Span room : mProblem->rooms[entry])
      gaps.push_back({room});
  }
  const Time shortest = mProblem->rules.minDuration;
  forEachBlock(visit,
               [&](int entry, const Block &block) { cutOut(mGaps[entry - own.first], block, shortest); });
}

bool Draft::isInterrupted(int visit) const {
  if (!mProblem->isPlain)
    return true;
  bool blocked = mProblem->rooms[visit].front() != mProblem->entries[visit].span;
  forEachBlockingLink(visit, [&](const Problem::Link &) {
    blocked = true;
    return false;
  });
  return blocked;
}

bool Draft::admits(int entry, Span span) const {
  const Problem::Entry &own = mProblem->entries[entry];
  if (!own.allowed.contains(span))
    return false;
  for (const int rival : mProblem->rivals[own.visit]) {
    if (mHulls[rival].grown(mProblem->rules.minHidden).overlaps(span))
      return false;
  }
  const int k = mProblem->rules.maxActive;
  if (k == 0)
    return true;
  for (const Showing &showing : mPlan[own.visit]) {
    if (mLoad.firstReaching(k, span.before(showing.span)) != kNever)
      return false;
    span = span.after(showing.span);
  }
  return mLoad.firstReaching(k, span) == kNever;
}

std::vector<const Problem::Demand *> Draft::dutiesOf(int visit) const {
  std::vector<const Problem::Demand *> duties;
  for (const int index : mProblem->demands.empty() ? std::span<const int>() : mProblem->demandsOf[visit]) {
    const Problem::Demand &demand = mProblem->demands[index];
    if (demand.isMetBy(mPlan[visit]) && !mProblem->isMet(demand, mPlan, visit))
      duties.push_back(&demand);
  }
  return duties;
}

bool Draft::keepsDuties(int visit, const Course &course) const {
  return mProblem->demands.empty() || std::ranges::all_of(dutiesOf(visit), [&](const Problem::Demand *duty) {
           return duty->isMetBy(course);
         });
}

/// In a plain problem, a course is one whole gap, and one sweep over the blocks finds them all.
Draft::BestCourse Draft::longestGap(int visit) {
  const Span current = mHulls[visit];
  const Time shortest = mProblem->rules.minDuration;
  Span best;
  bool currentIsValid = current.empty();
  const auto consider = [&](Span gap) {
    if ((gap != current && gap.length() <= best.length()) || !admits(visit, gap))
      return;
    currentIsValid = currentIsValid || gap == current;
    best = gap.length() >= best.length() ? gap : best;
  };
  if (mProblem->rules.model != Model::AM3) {
    // All others start with their presence, so the first blocking link ends the only gap that counts.
    const Span room = mProblem->rooms[visit].front();
    Span prefix = room;
    forEachBlockingLink(visit, [&](const Problem::Link &link) {
      prefix = room.before(link.span);
      return false;
    });
    mWork += 4;
    if (prefix.length() >= shortest && (mProblem->rules.model == Model::AM2 || prefix == room))
      consider(prefix);
    return {{visit, best}, currentIsValid};
  }
  const std::span<const Block> blocks = blocksOf(visit);
  for (const Span room : mProblem->rooms[visit]) {
    Time from = room.start;
    bool hasStartCause = true;
    for (auto block = blocks.begin(); block != blocks.end() && block->span.start < room.end; ++block) {
      if (const Time to = block->span.start; to - from >= shortest && hasStartCause) {
        auto witness = block;
        while (witness != blocks.end() && witness->span.start == to && !witness->causesEnd)
          ++witness;
        if (witness != blocks.end() && witness->span.start == to)
          consider({from, to});
      }
      if (block->span.end >= from) {
        hasStartCause = block->causesStart || (block->span.end == from && hasStartCause);
        from = block->span.end;
      }
    }
    if (room.end - from >= shortest && hasStartCause)
      consider({from, room.end});
  }
  return {{visit, best}, currentIsValid};
}

/// A dynamic program over the gaps in the order of their ends, since a showing can end nowhere else. A label
/// whose earlier visit has just ended may start when it `resumes`.
void Draft::findEndings(int visit, Time resumes) {
  const Problem &problem = *mProblem;
  const Problem::Visit &own = problem.visits[visit];
  const Model model = own.pinned ? Model::AM1 : problem.rules.model;
  const bool returns = problem.rules.hasReturns() && !own.pinned;
  mEndings.clear();
  for (int entry = own.first; entry < own.last; ++entry) {
    const Span whole = problem.entries[entry].span;
    for (const Gap &gap : mGaps[entry - own.first]) {
      if (gap.hasEndCause && (model == Model::AM3 ||
                              (gap.span.start == whole.start && (model == Model::AM2 || gap.span == whole))))
        mEndings.push_back({gap, entry});
    }
  }
  if (returns)
    std::ranges::sort(mEndings, {},
                      [](const Ending &ending) { return std::pair(ending.gap.span.end, ending.entry); });
  const Time pause = problem.rules.minHidden;
  const double cost = problem.returnCost(visit);
  const std::vector<const Problem::Demand *> duties = dutiesOf(visit);
  // More than all else that a course can gain or lose.
  const double perDuty = 3 * own.weight * double(own.span.length()) + cost * double(duties.size());
  for (int i = 0; i < int(mEndings.size()); ++i) {
    Ending &ending = mEndings[i];
    const Span gap = ending.gap.span;
    ending.appeal = -HUGE_VAL;
    const auto offer = [&](Time start, int before) {
      const Span span{start, gap.end};
      double appeal = problem.appeal(ending.entry, span) + (before < 0 ? 0 : mEndings[before].appeal - cost);
      for (const Problem::Demand *duty : duties)
        appeal += duty->isMetBy(Showing{ending.entry, span}) ? perDuty : 0;
      if (appeal > ending.appeal && (own.pinned || span.length() >= problem.rules.minDuration) &&
          admits(ending.entry, span)) {
        ending.start = start;
        ending.before = before;
        ending.appeal = appeal;
      }
    };
    if (resumes >= gap.start || ending.gap.hasStartCause)
      offer(std::max(resumes, gap.start), -1);
    int before = returns ? i - 1 : -1;
    for (; before >= 0 && mEndings[before].gap.span.end + pause >= gap.start; --before) {
      if (const Time start = mEndings[before].gap.span.end + pause;
          start < gap.end && mEndings[before].appeal > 0)
        offer(start, before);
    }
    if (before >= 0 && ending.gap.hasStartCause && mEndings[before].bestSoFar >= 0)
      offer(gap.start, mEndings[before].bestSoFar);
    const int best = i > 0 ? mEndings[i - 1].bestSoFar : -1;
    ending.bestSoFar = ending.appeal > (best >= 0 ? mEndings[best].appeal : own.pinned ? -1 : 0) ? i : best;
  }
  mWork += 8 * std::int64_t(mEndings.size()) + 4 * std::int64_t(own.last - own.first);
}

bool Draft::isValid(int visit, Time resumes) const {
  for (const Showing &showing : mPlan[visit]) {
    const Span span = showing.span;
    const auto fits = [&](const Ending &ending) {
      const Gap &gap = ending.gap;
      return ending.entry == showing.presence && gap.span.end == span.end && gap.span.start <= span.start &&
             (span.start == resumes || (span.start == gap.span.start && gap.hasStartCause));
    };
    // A showing that starts when its pause ends can be shorter than its gap.
    const bool isTooShort = span.length() < mProblem->rules.minDuration && !mProblem->visits[visit].pinned;
    if (isTooShort || std::ranges::none_of(mEndings, fits) || !admits(showing.presence, span))
      return false;
    resumes = span.end + mProblem->rules.minHidden;
  }
  return !mPlan[visit].empty() || !mProblem->visits[visit].pinned;
}

Draft::BestCourse Draft::bestCourse(int visit) {
  if (mProblem->isPlain)
    return longestGap(visit);
  Time resumes = -kNever;
  for (const int rival : mProblem->rivals[visit]) {
    if (rival < visit && !mHulls[rival].empty() && mProblem->rules.hasReturns() &&
        !mProblem->visits[visit].pinned)
      resumes = std::max(resumes, mHulls[rival].end + mProblem->rules.minHidden);
  }
  findGaps(visit);
  findEndings(visit, resumes);
  BestCourse best{{}, isValid(visit, resumes)};
  for (int i = mEndings.empty() ? -1 : mEndings.back().bestSoFar; i >= 0; i = mEndings[i].before)
    best.course.add({mEndings[i].entry, {mEndings[i].start, mEndings[i].gap.span.end}});
  const Course &current = mPlan[visit];
  const bool keeps = keepsDuties(visit, best.course);
  if (!keeps)
    best.course = {};
  if (!best.currentIsValid || best.course == current)
    return best;
  const bool isHabit =
      !mProblem->habits.empty() && !current.empty() && current == mProblem->habits[visit].course;
  // A showing that earns nothing is no better than none, unless it is needed.
  if (!keeps || isHabit ||
      (mProblem->appeal(visit, current) >= mProblem->appeal(visit, best.course) &&
       (!best.course.empty() || mProblem->worth(current) > 0 || isNeeded(visit))))
    best.course = current;
  return best;
}

} // namespace tl
