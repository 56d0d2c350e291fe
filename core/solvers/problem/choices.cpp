#include "core/solvers/problem/choices.h"

namespace tl {

namespace {

Grouped<Problem::Link> linksOfEntries(const Problem &problem) {
  auto links = Grouped<Problem::Link>::collect(problem.entries.size(), [&](auto emit) {
    for (int visit = 0; visit < problem.visitCount(); ++visit) {
      for (const Problem::Link &link : problem.links[visit]) {
        for (int other = problem.visits[link.other].first; other < problem.visits[link.other].last; ++other)
          problem.forEachBlocked(visit, link, other, [&](int entry, Span span) {
            emit(entry, Problem::Link{span, other});
          });
      }
    }
  });
  for (int entry = 0; entry < links.size(); ++entry)
    std::ranges::stable_sort(links[entry], {}, [](const Problem::Link &link) { return link.span.start; });
  return links;
}

} // namespace

Choices::Choices(const Problem &problem, const Control &control)
    : mProblem(&problem), mControl(&control),
      mLinks(problem.isPlain ? nullptr : std::make_shared<Grouped<Problem::Link>>(linksOfEntries(problem))),
      mRequired(problem.entries.size()) {
  const auto modelOf = [&](int p) {
    return problem.visits[problem.entries[p].visit].pinned ? Model::AM1 : problem.rules.model;
  };
  const auto addEnds = [&](int p, Time later, std::vector<Time> &times) {
    for (const Span room : problem.rooms[p])
      times.push_back(room.end + later);
    for (const Problem::Link &link : modelOf(p) != Model::AM1 ? linksOf(p) : std::span<const Problem::Link>())
      times.push_back(link.span.start + later);
  };
  std::vector<Time> starts;
  std::vector<Time> ends;
  for (int p = 0; p < problem.size(); ++p) {
    starts.clear();
    ends.clear();
    addEnds(p, 0, ends);
    for (const Span room : problem.rooms[p])
      starts.push_back(room.start);
    if (modelOf(p) == Model::AM3) {
      for (const Problem::Link &link : linksOf(p))
        starts.push_back(link.span.end);
      for (const int earlier : problem.rules.hasReturns() ? predecessorsOf(p) : std::vector<int>())
        addEnds(earlier, problem.rules.minHidden, starts);
    }
    const Span allowed = problem.entries[p].allowed;
    for (std::vector<Time> *times : {&starts, &ends}) {
      std::erase_if(*times, [&](Time time) { return !allowed.meets({time, time}); });
      std::sort(times->begin(), times->end());
      times->erase(std::unique(times->begin(), times->end()), times->end());
      mTimes.push(*times);
    }
  }
  prune();
}

std::vector<int> Choices::predecessorsOf(int presence) const {
  const int own = mProblem->entries[presence].visit;
  std::vector<int> visits{own};
  std::ranges::copy_if(mProblem->rivals[own], std::back_inserter(visits),
                       [&](int rival) { return mProblem->mayPrecede(rival, own); });
  std::vector<int> found;
  for (const int visit : visits) {
    for (int p = mProblem->visits[visit].first; p < mProblem->visits[visit].last; ++p)
      found.push_back(p);
  }
  return found;
}

Choices Choices::narrowed(const std::vector<char> &keep, std::vector<char> required) const {
  Choices result = *this;
  result.mRequired = std::move(required);
  result.keepOnly(keep);
  result.prune();
  return result;
}

Choices Choices::fixedOutside(const std::vector<char> &free, const Schedule &schedule) const {
  std::vector<char> keep(variableCount());
  std::vector<char> required = mRequired;
  for (int p = 0; p < mProblem->size(); ++p) {
    if (free[p]) {
      std::fill(keep.begin() + starts(p).first, keep.begin() + (ends(p).last + 1), 1);
    } else if (!schedule[p].empty()) {
      keep[startedBy(p, schedule[p].start)] = keep[endedBy(p, schedule[p].end)] = 1;
      required[p] = 1;
    }
  }
  return narrowed(keep, std::move(required));
}

int Choices::lastUpTo(int group, Time time) const {
  const auto times = mTimes[group];
  const auto count = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  return count == 0 ? kNone : mTimes.first(group) + int(count) - 1;
}

Span Choices::hull(int presence) const {
  if (starts(presence).empty() || ends(presence).empty())
    return {};
  return {time(starts(presence).first), time(ends(presence).last)};
}

Span Choices::core(int presence) const {
  if (!isRequired(presence) || hull(presence).empty())
    return {};
  return hull(presence).intersection({time(starts(presence).last), time(ends(presence).first)});
}

bool Choices::isRoomStart(int presence, Time time) const {
  const auto rooms = mProblem->rooms[presence];
  return std::any_of(rooms.begin(), rooms.end(), [&](Span room) { return room.start == time; });
}

bool Choices::isRoomEnd(int presence, Time time) const {
  const auto rooms = mProblem->rooms[presence];
  return std::any_of(rooms.begin(), rooms.end(), [&](Span room) { return room.end == time; });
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

void Choices::markWitnessed(int presence, std::vector<char> &keep) const {
  const auto mark = [&](int variable, Time at) {
    if (variable != kNone && time(variable) == at)
      keep[variable] = 1;
  };
  for (const Span room : mProblem->rooms[presence]) {
    mark(startedBy(presence, room.start), room.start);
    mark(endedBy(presence, room.end), room.end);
  }
  for (const Problem::Link &link : linksOf(presence)) {
    const Span witness = hull(link.other);
    if (witness.contains(link.span.end - 1))
      mark(startedBy(presence, link.span.end), link.span.end);
    if (witness.contains(link.span.start))
      mark(endedBy(presence, link.span.start), link.span.start);
  }
  for (const int earlier : mProblem->rules.hasReturns() ? predecessorsOf(presence) : std::vector<int>()) {
    for (int end = ends(earlier).first; end <= ends(earlier).last; ++end)
      mark(startedBy(presence, time(end) + mProblem->rules.minHidden), time(end) + mProblem->rules.minHidden);
  }
}

/// Fills mStartsFor, and unmarks the starts and ends that have no partner.
void Choices::pairUp(int presence, std::vector<char> &keep) {
  std::vector<Span> taken;
  for (const Problem::Link &link : linksOf(presence)) {
    if (mRequired[link.other])
      taken.push_back(link.span.intersection(core(link.other)));
  }
  const auto rooms = mProblem->rooms[presence];
  const SpanSet free = intersection({rooms.begin(), rooms.end()}, complement(merged(taken), hull(presence)));

  const Time shortest =
      mProblem->visits[mProblem->entries[presence].visit].pinned ? 1 : mProblem->rules.minDuration;
  const Range all = starts(presence);
  int nextStart = all.first;
  int end = ends(presence).first;
  for (const Span stretch : free) {
    for (; nextStart <= all.last && time(nextStart) < stretch.start; ++nextStart)
      keep[nextStart] = 0;
    const int firstStart = nextStart;
    for (; end <= ends(presence).last && time(end) <= stretch.end; ++end) {
      while (nextStart <= all.last && time(nextStart) + shortest <= time(end))
        ++nextStart;
      mStartsFor[end] = {firstStart, nextStart - 1};
      if (mStartsFor[end].empty())
        keep[end] = 0;
    }
  }
  std::fill(keep.begin() + nextStart, keep.begin() + (all.last + 1), 0);
  std::fill(keep.begin() + end, keep.begin() + (ends(presence).last + 1), 0);
}

void Choices::prune() {
  // A lost witness can cost another label its witness. Three rounds find nearly all of that.
  for (int round = 0;; ++round) {
    mControl->throwIfCancelled();
    std::vector<char> keep(variableCount(), round < 3 ? 0 : 1);
    mStartsFor.assign(variableCount(), {});
    for (int p = 0; p < mProblem->size(); ++p) {
      if (starts(p).empty() && ends(p).empty())
        continue;
      if (round < 3)
        markWitnessed(p, keep);
      pairUp(p, keep);
    }
    if (std::find(keep.begin(), keep.end(), 0) == keep.end())
      return;
    keepOnly(keep);
  }
}

} // namespace tl
