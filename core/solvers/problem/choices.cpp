#include "core/solvers/problem/choices.h"

namespace tl {

Choices::Choices(const Problem &problem, const Control &control)
    : mProblem(&problem), mControl(&control), mOverlaps(overlapsOfEntries(problem)),
      mRequired(problem.entries.size()) {
  std::vector<Time> times;
  for (const EntryId entry : problem.entries.ids()) {
    times.clear();
    appendStarts(entry, times);
    addGroup(times, problem.entries[entry].allowed);
    times.clear();
    appendEnds(entry, 0, times);
    addGroup(times, problem.entries[entry].allowed);
  }
  prune();
}

std::shared_ptr<const Choices::Overlaps> Choices::overlapsOfEntries(const Problem &problem) {
  if (problem.entryCount() == problem.visitCount() && problem.firstBlocked.empty())
    return nullptr;
  Overlaps overlaps = Overlaps::collect(problem.entries.size(), [&](auto emit) {
    for (const VisitId visit : problem.visits.ids()) {
      for (const Problem::Link &link : problem.links[visit]) {
        for (const EntryId other : problem.entriesOf(link.other))
          problem.forEachBlocked(visit, link, other, [&](EntryId entry, Span span) {
            emit(entry, EntryOverlap{.span = span, .other = other});
          });
      }
    }
  });
  for (const EntryId entry : problem.entries.ids())
    std::ranges::stable_sort(overlaps[entry], {},
                             [](const EntryOverlap &overlap) { return overlap.span.start; });
  return std::make_shared<Overlaps>(std::move(overlaps));
}

/// Appends the times at which an entry could end with a cause, each later by `delay`.
void Choices::appendEnds(EntryId entry, Time delay, std::vector<Time> &times) const {
  for (const Span open : mProblem->openSpans[entry])
    times.push_back(open.end + delay);
  if (mProblem->modelOf(mProblem->visitOf(entry)) != Model::AM1)
    forEachOverlap(entry, [&](EntryId, Span overlap) { times.push_back(overlap.start + delay); });
}

/// Appends the times at which an entry could start with a cause.
void Choices::appendStarts(EntryId entry, std::vector<Time> &times) const {
  for (const Span open : mProblem->openSpans[entry])
    times.push_back(open.start);
  if (mProblem->modelOf(mProblem->visitOf(entry)) != Model::AM3)
    return;
  forEachOverlap(entry, [&](EntryId, Span overlap) { times.push_back(overlap.end); });
  for (const EntryId earlier : predecessorsOf(entry))
    appendEnds(earlier, mProblem->pause(), times);
}

/// Makes a variable of each distinct time that is allowed.
void Choices::addGroup(std::vector<Time> &times, Span allowed) {
  std::erase_if(times, [&](Time time) { return !allowed.meets({time, time}); });
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  mTimes.push(times);
}

std::vector<EntryId> Choices::predecessorsOf(EntryId entry) const {
  if (!mProblem->rules.hasReturns())
    return {};
  std::vector<EntryId> found;
  const auto addEntriesOf = [&](VisitId visit) {
    for (const EntryId earlier : mProblem->entriesOf(visit))
      found.push_back(earlier);
  };
  const VisitId own = mProblem->visitOf(entry);
  addEntriesOf(own);
  for (const VisitId rival : mProblem->rivals[own]) {
    if (mProblem->mayPrecede(rival, own))
      addEntriesOf(rival);
  }
  return found;
}

Choices Choices::narrowed(const std::vector<char> &keep, EntryFlags required) const {
  Choices result = *this;
  result.mRequired = std::move(required);
  result.keepOnly(keep);
  result.prune();
  return result;
}

Choices Choices::fixedOutside(const EntryFlags &free, const Plan &plan) const {
  std::vector<char> keep(variableCount());
  EntryFlags required = mRequired;
  for (const EntryId entry : mProblem->entries.ids()) {
    const Span shown = plan[soleVisitOf(entry)].hull();
    if (free[entry]) {
      std::fill_n(keep.begin() + variablesOf(entry).first, variablesOf(entry).size(), 1);
    } else if (!shown.empty()) {
      keep[startedBy(entry, shown.start)] = 1;
      keep[endedBy(entry, shown.end)] = 1;
      required[entry] = 1;
    }
  }
  return narrowed(keep, std::move(required));
}

int Choices::lastUpTo(int group, Time time) const {
  const std::span<const Time> times = mTimes[group];
  const int count = int(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  return count == 0 ? kNone : mTimes.first(group) + count - 1;
}

Span Choices::hull(EntryId entry) const {
  if (starts(entry).empty() || ends(entry).empty())
    return {};
  return {time(starts(entry).first), time(ends(entry).last)};
}

Span Choices::compulsoryPart(EntryId entry) const {
  if (!isRequired(entry) || hull(entry).empty())
    return {};
  return hull(entry).intersection({time(starts(entry).last), time(ends(entry).first)});
}

bool Choices::opensAt(EntryId entry, Time time) const {
  return std::ranges::any_of(mProblem->openSpans[entry], [&](Span open) { return open.start == time; });
}

bool Choices::closesAt(EntryId entry, Time time) const {
  return std::ranges::any_of(mProblem->openSpans[entry], [&](Span open) { return open.end == time; });
}

void Choices::keepOnly(const std::vector<char> &keep) {
  mTimes = Grouped<Time>::collect(mTimes.size(), [&](auto emit) {
    for (int group = 0; group < mTimes.size(); ++group) {
      for (int variable = range(group).first; variable <= range(group).last; ++variable) {
        if (keep[variable])
          emit(group, time(variable));
      }
    }
  });
}

/// Marks the starts and ends of an entry that can still have a cause.
void Choices::markThoseWithCause(EntryId entry, std::vector<char> &keep) const {
  const auto mark = [&](int variable, Time at) {
    if (variable != kNone && time(variable) == at)
      keep[variable] = 1;
  };
  const auto markStart = [&](Time at) { mark(startedBy(entry, at), at); };
  const auto markEnd = [&](Time at) { mark(endedBy(entry, at), at); };
  for (const Span open : mProblem->openSpans[entry]) {
    markStart(open.start);
    markEnd(open.end);
  }
  forEachOverlap(entry, [&](EntryId other, Span overlap) {
    const Span witness = hull(other);
    if (witness.contains(overlap.end - 1))
      markStart(overlap.end);
    if (witness.contains(overlap.start))
      markEnd(overlap.start);
  });
  for (const EntryId earlier : predecessorsOf(entry)) {
    for (int end = ends(earlier).first; end <= ends(earlier).last; ++end)
      markStart(time(end) + mProblem->pause());
  }
}

/// Finds the starts that go with each end of an entry, and unmarks the starts and ends that have no partner.
void Choices::pairUp(EntryId entry, std::vector<char> &keep) {
  std::vector<Span> taken;
  forEachOverlap(entry, [&](EntryId other, Span overlap) {
    if (mRequired[other])
      taken.push_back(overlap.intersection(compulsoryPart(other)));
  });
  const std::span<const Span> open = mProblem->openSpans[entry];
  const SpanSet usable = intersection({open.begin(), open.end()}, complement(merged(taken), hull(entry)));

  const Problem::Visit &visit = mProblem->visits[mProblem->visitOf(entry)];
  const Time shortest = visit.pinned ? 1 : visit.shortest;
  const int lastStart = starts(entry).last;
  const int lastEnd = ends(entry).last;
  int nextStart = starts(entry).first;
  int end = ends(entry).first;
  for (const Span span : usable) {
    for (; nextStart <= lastStart && time(nextStart) < span.start; ++nextStart)
      keep[nextStart] = 0;
    const int firstStart = nextStart;
    for (; end <= lastEnd && time(end) <= span.end; ++end) {
      while (nextStart <= lastStart && time(nextStart) + shortest <= time(end))
        ++nextStart;
      mStartsFor[end] = {.first = firstStart, .last = nextStart - 1};
      if (mStartsFor[end].empty())
        keep[end] = 0;
    }
  }
  std::fill(keep.begin() + nextStart, keep.begin() + (lastStart + 1), 0);
  std::fill(keep.begin() + end, keep.begin() + (lastEnd + 1), 0);
}

/// Drops the variables that have no cause or no partner, until nothing changes.
void Choices::prune() {
  // A label that loses a choice can cost another its witness. So many rounds find nearly all of that.
  constexpr int kRoundsForCauses = 3;
  for (int round = 0;; ++round) {
    mControl->throwIfCancelled();
    const bool checksCauses = round < kRoundsForCauses;
    std::vector<char> keep(variableCount(), checksCauses ? 0 : 1);
    mStartsFor.assign(variableCount(), {});
    for (const EntryId entry : mProblem->entries.ids()) {
      if (variablesOf(entry).empty())
        continue;
      if (checksCauses)
        markThoseWithCause(entry, keep);
      pairUp(entry, keep);
    }
    if (std::ranges::find(keep, 0) == keep.end())
      return;
    keepOnly(keep);
  }
}

} // namespace tl
