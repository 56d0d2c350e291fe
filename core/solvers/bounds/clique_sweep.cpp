#include "core/solvers/bounds/clique_sweep.h"

#include "core/run/cancellable_sort.h"

namespace tl {
namespace {

constexpr float kBroken = 1.02F; ///< Nearer 1 finds more rows, which tighten less.

} // namespace

CliqueSweep::CliqueSweep(const Choices &choices, const Control &control)
    : mChoices(choices), mCumulative(choices.problem().rules.model != Model::AM3),
      mNeighbours(choices.problem().entries.size()), mMarks(mNeighbours.size()) {
  const Problem &problem = choices.problem();
  const bool whole = problem.rules.model == Model::AM1;
  for (int p = 0; p < problem.size(); ++p) {
    if (choices.hull(p) == choices.core(p))
      continue;
    ++mRound;
    for (const Problem::Link &link : choices.linksOf(p)) {
      const int q = link.other;
      if (q < p || (mCumulative && isMarked(q)))
        continue;
      mMarks[q].round = mRound;
      const Span span = link.span.intersection(choices.hull(p)).intersection(choices.hull(q));
      // Choices already keeps labels out of what is shown for certain.
      if (choices.core(p).contains(span) || choices.core(q).contains(span))
        continue;
      const Time at = whole ? 0 : span.start;
      mEvents.push_back({at, span.start, p, q, Step::Add});
      mEvents.push_back({at, span.start, p, q, Step::SeedPair});
      if (!mCumulative)
        mEvents.push_back({span.end, 0, p, q, Step::Remove});
    }
    for (int start = choices.starts(p).first; !mCumulative && start <= choices.starts(p).last; ++start)
      mEvents.push_back({choices.time(start), choices.time(start), p, p, Step::SeedLabel});
  }
  cancellableSort(mEvents, control, [](const Event &a, const Event &b) {
    return std::pair(a.at, a.step) < std::pair(b.at, b.step);
  });
}

/// Keeps the graph up to date and calls `visit(seed)`, which returns false to stop.
template <typename Visit>
bool CliqueSweep::sweep(const Deadline &deadline, Visit visit) {
  for (auto &neighbours : mNeighbours)
    neighbours.clear();
  const auto unlink = [&](int from, int to) {
    auto &neighbours = mNeighbours[from];
    *std::find_if(neighbours.begin(), neighbours.end(), [&](auto &n) { return n.presence == to; }) =
        neighbours.back();
    neighbours.pop_back();
  };
  std::size_t seeds = 0;
  for (const Event &event : mEvents) {
    mNow = event.at;
    if (event.step == Step::Add) {
      mNeighbours[event.a].push_back({event.since, event.b});
      mNeighbours[event.b].push_back({event.since, event.a});
    } else if (event.step == Step::Remove) {
      unlink(event.a, event.b);
      unlink(event.b, event.a);
    } else if ((++seeds % 64 == 0 && deadline.passed()) || !visit(event)) {
      return false;
    }
  }
  return true;
}

void CliqueSweep::markNeighbours(int presence) {
  ++mRound;
  for (const Neighbour &neighbour : mNeighbours[presence])
    mMarks[neighbour.presence] = {mRound, mCumulative ? neighbour.since : mNow};
}

/// Adds a member whose neighbours are marked, and keeps the candidates among those.
void CliqueSweep::admitMarked(Neighbour member) {
  std::erase_if(mCandidates, [&](const Neighbour &candidate) { return !isMarked(candidate.presence); });
  for (std::vector<Neighbour> *others : {&mClique, &mCandidates}) {
    for (Neighbour &other : *others)
      other.since = std::max(other.since, mMarks[other.presence].since);
  }
  mClique.push_back(member);
}

void CliqueSweep::begin(const Event &seed) {
  mClique.assign(1, {seed.since, seed.a});
  mCandidates = mNeighbours[seed.a];
  for (Neighbour &candidate : mCandidates)
    candidate.since = mCumulative ? candidate.since : mNow;
  if (seed.step == Step::SeedPair) {
    markNeighbours(seed.b);
    admitMarked({seed.since, seed.b});
  }
}

const Row &CliqueSweep::cliqueRow() {
  mRow.terms.clear();
  for (const Neighbour &member : mClique)
    mRow.terms.push_back(Term::active(member.presence, member.since));
  std::sort(mRow.terms.begin(), mRow.terms.end(), [](auto &a, auto &b) { return a.presence < b.presence; });
  return mRow;
}

bool CliqueSweep::cover(std::size_t mostTerms, const Deadline &deadline, const RowSink &sink) {
  const bool whole = mChoices.problem().rules.model == Model::AM1;
  std::vector<const Event *> coveredFor(mNeighbours.size());
  // In AM1 the seeds of one label come in a run, and each may find its pair covered by an earlier one.
  std::vector<int> sharesRowWith(mNeighbours.size(), -1);
  std::size_t terms = 0;
  return sweep(deadline, [&](const Event &seed) {
    if (whole && sharesRowWith[seed.b] == seed.a)
      return true;
    const auto isNew = [&](const Neighbour &candidate) {
      return whole ? sharesRowWith[candidate.presence] != seed.a : coveredFor[candidate.presence] != &seed;
    };
    for (bool first = true; terms <= mostTerms; first = false) {
      begin(seed);
      if (!first && (mCumulative || std::none_of(mCandidates.begin(), mCandidates.end(), isNew)))
        return true;
      while (!mCandidates.empty()) {
        const auto fresh = std::find_if(mCandidates.begin(), mCandidates.end(), isNew);
        const Neighbour member = fresh != mCandidates.end() ? *fresh : mCandidates.back();
        markNeighbours(member.presence);
        admitMarked(member);
      }
      for (const Neighbour &member : mClique) {
        coveredFor[member.presence] = &seed;
        sharesRowWith[member.presence] = seed.a;
      }
      terms += mClique.size();
      if (mClique.size() > 1)
        sink(cliqueRow());
    }
    return false;
  });
}

float CliqueSweep::valueAt(int presence, Time instant) {
  CachedValue &cached = mCache[presence];
  if (cached.holdsIn.contains(instant))
    return cached.value;
  cached = {Span::always(), 0};
  const auto add = [&](int variable, Choices::Range range, float sign) {
    const int next = variable == Choices::kNone ? range.first : variable + 1;
    cached.holdsIn = cached.holdsIn.intersection({next > range.first ? mChoices.time(variable) : -kNever,
                                                  next <= range.last ? mChoices.time(next) : kNever});
    cached.value += variable == Choices::kNone ? 0 : sign * mValues[variable];
  };
  add(mChoices.startedBy(presence, instant), mChoices.starts(presence), 1);
  add(mChoices.endedBy(presence, instant), mChoices.ends(presence), -1);
  return cached.value;
}

/// Grows the clique to a maximal one, the most shown labels first. Gives up once it cannot be broken.
bool CliqueSweep::growHeaviest(Random &random) {
  float sum = 0;
  for (const Neighbour &member : mClique)
    sum += valueAt(member.presence, member.since);
  while (!mCandidates.empty()) {
    float reachable = sum;
    for (Neighbour &candidate : mCandidates) {
      const float value = valueAt(candidate.presence, candidate.since);
      reachable += value;
      candidate.score = (value + 0.001F) * float(1 + 0.5 * random.unit());
    }
    if (reachable < kBroken)
      return false;
    const auto pick = std::max_element(mCandidates.begin(), mCandidates.end(),
                                       [](auto &a, auto &b) { return a.score < b.score; });
    const Neighbour member = *pick;
    markNeighbours(member.presence);
    // In AM2 a new member can move the others' terms to later instants, where they count for less.
    float gain = valueAt(member.presence, member.since);
    for (const Neighbour &other : mClique) {
      if (const Time later = mMarks[other.presence].since; later > other.since)
        gain -= valueAt(other.presence, other.since) - valueAt(other.presence, later);
    }
    if (gain < -0.001F) {
      mCandidates.erase(pick);
    } else {
      sum += gain;
      admitMarked(member);
    }
  }
  return sum >= kBroken;
}

void CliqueSweep::separate(std::span<const float> values, Random &random, const Deadline &deadline,
                           const RowSink &sink) {
  mValues = values;
  mCache.assign(mNeighbours.size(), {});
  // Seeds close in time give nearly the same row, so a label rests after it got one.
  std::vector<Time> restsUntil(mNeighbours.size(), -kNever);
  sweep(deadline, [&](const Event &seed) {
    if ((restsUntil[seed.a] > mNow && restsUntil[seed.b] > mNow) ||
        std::min(valueAt(seed.a, seed.since), valueAt(seed.b, seed.since)) < 0.01F)
      return true;
    begin(seed);
    if (!growHeaviest(random))
      return true;
    for (const Neighbour &member : mClique) {
      if (!mCumulative || random.chance(0.3))
        restsUntil[member.presence] =
            mNow + 1 + Time(random.unit() * double(mChoices.hull(member.presence).length()) / 16);
    }
    sink(cliqueRow());
    return true;
  });
}

} // namespace tl
