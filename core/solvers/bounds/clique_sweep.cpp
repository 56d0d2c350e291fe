#include "core/solvers/bounds/clique_sweep.h"

#include "core/run/cancellable_sort.h"

namespace tl {
namespace {

/// A clique is violated if its labels are shown this much in all. Nearer to 1 finds more rows, which tighten
/// less.
constexpr float kViolatedSum = 1.02F;
/// A label that is shown less than this is no seed.
constexpr float kLeastSeedValue = 0.01F;

} // namespace

CliqueSweep::CliqueSweep(const Choices &choices, const Control &control)
    : mChoices(choices), mKeepsEndedConflicts(choices.problem().rules.model != Model::AM3),
      mNeighbours(choices.problem().entries.size()), mMarks(mNeighbours.size()) {
  for (const EntryId entry : choices.problem().entries.ids()) {
    if (choices.hull(entry) != choices.compulsoryPart(entry))
      addEventsOf(entry);
  }
  cancellableSort(mEvents, control, [](const Event &a, const Event &b) {
    return std::pair(a.at, a.action) < std::pair(b.at, b.action);
  });
}

/// Adds the events of an entry's own starts, and of its overlaps with later entries.
void CliqueSweep::addEventsOf(EntryId entry) {
  ++mStamp;
  mChoices.forEachOverlap(entry, [&](EntryId other, Span overlap) {
    // Where conflicts never end, only the first one of a pair matters.
    if (other < entry || (mKeepsEndedConflicts && isMarked(other)))
      return;
    mMarks[other].stamp = mStamp;
    const Span span = overlap.intersection(mChoices.hull(entry)).intersection(mChoices.hull(other));
    // The choices already keep labels out of what is shown for certain.
    if (mChoices.compulsoryPart(entry).contains(span) || mChoices.compulsoryPart(other).contains(span))
      return;
    // In AM1 a label is shown whole, so all its conflicts count from the beginning.
    const Time at = mChoices.problem().rules.model == Model::AM1 ? 0 : span.start;
    mEvents.push_back({.at = at, .since = span.start, .a = entry, .b = other, .action = Action::AddEdge});
    mEvents.push_back({.at = at, .since = span.start, .a = entry, .b = other, .action = Action::SeedPair});
    if (!mKeepsEndedConflicts)
      mEvents.push_back({.at = span.end, .a = entry, .b = other, .action = Action::RemoveEdge});
  });
  if (mKeepsEndedConflicts)
    return;
  for (int start = mChoices.starts(entry).first; start <= mChoices.starts(entry).last; ++start) {
    const Time at = mChoices.time(start);
    mEvents.push_back({.at = at, .since = at, .a = entry, .b = entry, .action = Action::SeedLabel});
  }
}

void CliqueSweep::removeNeighbour(EntryId from, EntryId neighbour) {
  std::vector<Neighbour> &neighbours = mNeighbours[from];
  *std::ranges::find(neighbours, neighbour, &Neighbour::entry) = neighbours.back();
  neighbours.pop_back();
}

/// Calls `onSeed(event)` for each seed, until that returns false. Returns whether the sweep came to its end.
template <typename OnSeed>
bool CliqueSweep::sweep(const Deadline &deadline, OnSeed onSeed) {
  for (std::vector<Neighbour> &neighbours : mNeighbours)
    neighbours.clear();
  std::size_t seeds = 0;
  for (const Event &event : mEvents) {
    mNow = event.at;
    if (event.action == Action::AddEdge) {
      mNeighbours[event.a].push_back({.since = event.since, .entry = event.b});
      mNeighbours[event.b].push_back({.since = event.since, .entry = event.a});
    } else if (event.action == Action::RemoveEdge) {
      removeNeighbour(event.a, event.b);
      removeNeighbour(event.b, event.a);
    } else if ((++seeds % 64 == 0 && deadline.passed()) || !onSeed(event)) {
      return false;
    }
  }
  return true;
}

void CliqueSweep::markNeighbours(EntryId entry) {
  ++mStamp;
  for (const Neighbour &neighbour : mNeighbours[entry])
    mMarks[neighbour.entry] = {.stamp = mStamp, .since = mKeepsEndedConflicts ? neighbour.since : mNow};
}

/// Adds a member whose neighbours are marked, and keeps only the candidates among those.
void CliqueSweep::admitMarked(Neighbour member) {
  std::erase_if(mCandidates, [&](const Neighbour &candidate) { return !isMarked(candidate.entry); });
  for (Neighbour &other : mClique)
    other.since = std::max(other.since, mMarks[other.entry].since);
  for (Neighbour &other : mCandidates)
    other.since = std::max(other.since, mMarks[other.entry].since);
  mClique.push_back(member);
}

void CliqueSweep::beginClique(const Event &seed) {
  mClique.assign(1, {.since = seed.since, .entry = seed.a});
  mCandidates = mNeighbours[seed.a];
  if (!mKeepsEndedConflicts) {
    for (Neighbour &candidate : mCandidates)
      candidate.since = mNow;
  }
  if (seed.action == Action::SeedPair) {
    markNeighbours(seed.b);
    admitMarked({.since = seed.since, .entry = seed.b});
  }
}

const Row &CliqueSweep::cliqueRow() {
  mRow.summands.clear();
  for (const Neighbour &member : mClique)
    mRow.summands.push_back(Summand::shownAt(member.entry, member.since));
  std::ranges::sort(mRow.summands, {}, &Summand::entry);
  return mRow;
}

bool CliqueSweep::cover(std::size_t mostSummands, const Deadline &deadline, const RowSink &sink) {
  const bool showsWhole = mChoices.problem().rules.model == Model::AM1;
  IdVector<EntryId, const Event *> coveredFor(mNeighbours.size());
  // In AM1 the seeds of one label follow each other, and each may find its pair covered by an earlier one.
  IdVector<EntryId, EntryId> sharesRowWith(mNeighbours.size(), EntryId::none());
  std::size_t summands = 0;
  return sweep(deadline, [&](const Event &seed) {
    if (showsWhole && sharesRowWith[seed.b] == seed.a)
      return true;
    const auto isUncovered = [&](const Neighbour &candidate) {
      return showsWhole ? sharesRowWith[candidate.entry] != seed.a : coveredFor[candidate.entry] != &seed;
    };
    // In AM3 a seed gets further cliques, until each of its neighbours is in one.
    for (int cliques = 0; summands <= mostSummands; ++cliques) {
      beginClique(seed);
      if (cliques > 0 && (mKeepsEndedConflicts || std::ranges::none_of(mCandidates, isUncovered)))
        return true;
      while (!mCandidates.empty()) {
        const auto uncovered = std::ranges::find_if(mCandidates, isUncovered);
        const Neighbour member = uncovered != mCandidates.end() ? *uncovered : mCandidates.back();
        markNeighbours(member.entry);
        admitMarked(member);
      }
      for (const Neighbour &member : mClique) {
        coveredFor[member.entry] = &seed;
        sharesRowWith[member.entry] = seed.a;
      }
      summands += mClique.size();
      if (mClique.size() > 1)
        sink(cliqueRow());
    }
    return false;
  });
}

/// Returns how much of an entry the fractional plan shows at an instant.
float CliqueSweep::valueAt(EntryId entry, Time instant) {
  CachedValue &cached = mCache[entry];
  if (cached.holdsIn.contains(instant))
    return cached.value;
  cached = {.holdsIn = Span::always(), .value = 0};
  const auto add = [&](int variable, Choices::Range range, float sign) {
    const bool exists = variable != Choices::kNone;
    const int next = exists ? variable + 1 : range.first;
    const Span untilNext{exists ? mChoices.time(variable) : -kNever,
                         next <= range.last ? mChoices.time(next) : kNever};
    cached.holdsIn = cached.holdsIn.intersection(untilNext);
    cached.value += exists ? sign * mValues[variable] : 0;
  };
  add(mChoices.startedBy(entry, instant), mChoices.starts(entry), 1);
  add(mChoices.endedBy(entry, instant), mChoices.ends(entry), -1);
  return cached.value;
}

/// Grows the clique to a maximal one, mostly by the labels that are shown the most. Returns whether it is
/// violated, and gives up as soon as it cannot become so.
bool CliqueSweep::growViolated(Random &random) {
  constexpr float kTiny = 0.001F;
  float sum = 0;
  for (const Neighbour &member : mClique)
    sum += valueAt(member.entry, member.since);
  while (!mCandidates.empty()) {
    float reachable = sum;
    for (Neighbour &candidate : mCandidates) {
      const float value = valueAt(candidate.entry, candidate.since);
      reachable += value;
      candidate.score = (value + kTiny) * float(1 + 0.5 * random.unit());
    }
    if (reachable < kViolatedSum)
      return false;
    const auto chosen = std::ranges::max_element(mCandidates, {}, &Neighbour::score);
    const Neighbour member = *chosen;
    markNeighbours(member.entry);
    // In AM2 a new member can move the summands of the others to later instants, where they count for less.
    float gain = valueAt(member.entry, member.since);
    for (const Neighbour &other : mClique) {
      const Time later = mMarks[other.entry].since;
      if (later > other.since)
        gain -= valueAt(other.entry, other.since) - valueAt(other.entry, later);
    }
    if (gain < -kTiny) {
      mCandidates.erase(chosen);
    } else {
      sum += gain;
      admitMarked(member);
    }
  }
  return sum >= kViolatedSum;
}

void CliqueSweep::separate(std::span<const float> values, Random &random, const Deadline &deadline,
                           const RowSink &sink) {
  mValues = values;
  mCache.assign(mNeighbours.size(), {});
  // Seeds that are close in time give nearly the same row. So a label that has got a row is skipped as a seed
  // for up to a sixteenth of its time. Where conflicts never end, that happens only by this chance.
  constexpr double kSkipChance = 0.3;
  IdVector<EntryId, Time> skippedUntil(mNeighbours.size(), -kNever);
  sweep(deadline, [&](const Event &seed) {
    if (skippedUntil[seed.a] > mNow && skippedUntil[seed.b] > mNow)
      return true;
    if (std::min(valueAt(seed.a, seed.since), valueAt(seed.b, seed.since)) < kLeastSeedValue)
      return true;
    beginClique(seed);
    if (!growViolated(random))
      return true;
    for (const Neighbour &member : mClique) {
      if (!mKeepsEndedConflicts || random.chance(kSkipChance))
        skippedUntil[member.entry] =
            mNow + 1 + Time(random.unit() * double(mChoices.hull(member.entry).length()) / 16);
    }
    sink(cliqueRow());
    return true;
  });
}

} // namespace tl
