#include "core/solvers/paper/candidate_graph.h"

namespace tl {

CandidateGraph::CandidateGraph(const Problem &problem, const Control &control)
    : mProblem(problem), mChoices(problem, control), mDraft(problem), mIsSwappedOut(problem.entries.size()) {
  const std::size_t size = problem.entries.size();
  mCounts.fill({std::vector<double>(size + 1), std::vector<double>(size), {}, std::vector<char>(size)});
  for (int p = 0; p < problem.size(); ++p)
    markStale(p);
}

void CandidateGraph::markStale(int presence) {
  for (Counts &counts : mCounts) {
    if (!counts.isStale[presence])
      counts.stale.push_back(presence);
    counts.isStale[presence] = 1;
  }
}

/// A rival blocks too: for its activity and the pause around it.
void CandidateGraph::collectBlocks(int presence) {
  const auto blocks = mDraft.blocksOf(presence);
  mBlocks.assign(blocks.begin(), blocks.end());
  for (const int rival : mProblem.rivals[presence]) {
    if (const Span held = mDraft.activity(rival).grown(mProblem.rules.minHidden); !held.empty())
      mBlocks.push_back({held, rival});
  }
  if (mBlocks.size() > blocks.size())
    std::stable_sort(mBlocks.begin(), mBlocks.end(), [](auto &a, auto &b) { return a.span < b.span; });
}

template <typename Visit>
void CandidateGraph::forEachBand(Pool pool, int presence, Visit visit) {
  const bool shown = !mDraft.activity(presence).empty();
  if (shown && pool == Additions)
    return;
  collectBlocks(presence);
  const auto visitGaps = [&](int ignored, Time shortest) {
    mDraft.addWork(mBlocks.size() + 2);
    Span rest = mProblem.entries[presence].span;
    for (const Draft::Block &block : mBlocks) {
      if (block.other == ignored)
        continue;
      if (rest.before(block.span).length() >= shortest)
        visit(Band{rest.before(block.span), shortest});
      rest = rest.after(block.span);
    }
    if (rest.length() >= shortest)
      visit(Band{rest, shortest});
  };
  if (pool == Additions) {
    visitGaps(-1, 1);
  } else if (shown) {
    visitGaps(-1, mDraft.activity(presence).length() + 1);
  } else {
    // Swaps are drawn only when nothing can be added, so each candidate here does meet the ignored label.
    for (auto block = mBlocks.begin(); block != mBlocks.end(); ++block) {
      if (std::any_of(mBlocks.begin(), block, [&](auto &earlier) { return earlier.other == block->other; }))
        continue;
      const double equal =
          mProblem.worth(block->other, mDraft.activity(block->other)) / mProblem.entries[presence].weight;
      if (equal <= double(mProblem.entries[presence].span.length()))
        visitGaps(block->other,
                  Time(mIsSwappedOut[presence] ? std::floor(equal + 1e-6) + 1 : std::ceil(equal - 1e-6)));
    }
  }
}

/// Calls `visit(end, starts)` for each end of a candidate in the band.
template <typename Visit>
void CandidateGraph::forEachEnd(int presence, const Band &band, Visit visit) {
  const int lastEnd = mChoices.endedBy(presence, band.span.end);
  const int firstStart =
      std::max(mChoices.starts(presence).first, mChoices.startedBy(presence, band.span.start - 1) + 1);
  int end = std::max(mChoices.ends(presence).first,
                     mChoices.endedBy(presence, band.span.start + band.shortest - 1) + 1);
  mDraft.addWork(12 + std::max(0, lastEnd - end));
  for (int next = firstStart; end <= lastEnd; ++end) {
    const Choices::Range partners = mChoices.startsFor(end);
    while (next <= partners.last && mChoices.time(next) + band.shortest <= mChoices.time(end))
      ++next;
    if (const Choices::Range starts{std::max(firstStart, partners.first), next - 1}; !starts.empty())
      visit(end, starts);
  }
}

double CandidateGraph::countIn(int presence, const Band &band) {
  double count = 0;
  forEachEnd(presence, band, [&](int, Choices::Range starts) { count += starts.last - starts.first + 1; });
  return count;
}

double CandidateGraph::count(Pool pool) {
  Counts &counts = mCounts[pool];
  for (const int p : counts.stale) {
    counts.isStale[p] = 0;
    double own = 0;
    forEachBand(pool, p, [&](const Band &band) { own += countIn(p, band); });
    const double change = own - counts.own[p];
    counts.own[p] = own;
    counts.total += change;
    for (int node = p + 1; change != 0 && node <= mProblem.size(); node += node & -node)
      counts.tree[node] += change;
  }
  counts.stale.clear();
  return counts.total;
}

CandidateGraph::Candidate CandidateGraph::at(Pool pool, double rank) {
  const std::vector<double> &tree = mCounts[pool].tree;
  Candidate found;
  for (int step = int(std::bit_floor(tree.size())); step > 0; step /= 2) {
    if (found.presence + step < int(tree.size()) && tree[found.presence + step] <= rank)
      rank -= tree[found.presence += step];
  }
  forEachBand(pool, found.presence, [&](const Band &band) {
    forEachEnd(found.presence, band, [&](int end, Choices::Range starts) {
      if (rank >= 0 && rank <= starts.last - starts.first)
        found.span = {mChoices.time(starts.first + int(rank)), mChoices.time(end)};
      rank -= starts.last - starts.first + 1;
    });
  });
  return found;
}

CandidateGraph::Candidate CandidateGraph::drawAny(Random &random) {
  const int p = random.below(mProblem.size());
  const Choices::Range ends = mChoices.ends(p);
  mDraft.addWork(4);
  if (ends.empty())
    return {};
  const int end = ends.first + random.below(ends.last - ends.first + 1);
  const Choices::Range starts = mChoices.startsFor(end);
  return {p,
          {mChoices.time(starts.first + random.below(starts.last - starts.first + 1)), mChoices.time(end)}};
}

double CandidateGraph::degree(const Candidate &candidate) {
  std::vector<std::pair<int, Span>> met;
  for (const Problem::Link &link : mProblem.links[candidate.presence]) {
    if (link.span.overlaps(candidate.span))
      met.emplace_back(link.other, link.span.intersection(candidate.span));
  }
  std::sort(met.begin(), met.end());
  const auto countWithin = [&](int presence, Span span) {
    return span.empty() ? 0 : countIn(presence, {span, 1});
  };
  double degree = countWithin(candidate.presence, Span::always()) - 1;
  // A presence's neighbours are all its candidates but those between the spans in which the two meet.
  for (auto next = met.begin(); next != met.end();) {
    const int other = next->first;
    Span rest = mProblem.entries[other].span;
    degree += countWithin(other, rest);
    for (; next != met.end() && next->first == other; ++next) {
      degree -= countWithin(other, rest.before(next->second));
      rest = rest.after(next->second);
    }
    degree -= countWithin(other, rest);
  }
  return degree;
}

void CandidateGraph::assign(int presence, Span activity) {
  mDraft.assign(presence, {presence, activity});
  markStale(presence);
  // A change of weight matters to every label that this one blocks, even where the block stays.
  for (const Problem::Link &link : mProblem.links[presence])
    markStale(link.other);
  for (const int rival : mProblem.rivals[presence])
    markStale(rival);
}

void CandidateGraph::insert(const Candidate &candidate) {
  collectBlocks(candidate.presence);
  for (const Draft::Block &block : mBlocks) {
    if (block.span.overlaps(candidate.span) && !mDraft.activity(block.other).empty()) {
      assign(block.other, {});
      mIsSwappedOut[block.other] = 1;
      mSwappedOut.push_back(block.other);
    }
  }
  assign(candidate.presence, candidate.span);
}

void CandidateGraph::allowSwapsBack() {
  for (const int p : mSwappedOut) {
    mIsSwappedOut[p] = 0;
    markStale(p);
  }
  mSwappedOut.clear();
}

} // namespace tl
