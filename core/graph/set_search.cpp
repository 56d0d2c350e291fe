#include "core/graph/set_search.h"

#include <algorithm>
#include <cmath>

namespace tl {
namespace {

/// A move starts with the least blocked of so many random vertices.
constexpr int kDraws = 3;
/// The chance that a move which has lost weight so far goes on with another swap.
constexpr double kGoOnChance = 0.7;
/// The share by which gains are blurred when the next swap is chosen. More varies the moves, and makes each
/// less greedy.
constexpr double kGainNoise = 0.5;

} // namespace

SetSearch::SetSearch(const Graph &graph, Random random)
    : mGraph(graph), mRandom(random), mIsIn(graph.size()), mBlockers(graph.size()), mChangedIn(graph.size()) {
  // Heavy vertices with few neighbours come first.
  std::vector<std::pair<double, int>> order;
  order.reserve(graph.size());
  for (int vertex = 0; vertex < graph.size(); ++vertex) {
    const double merit = graph.weightOf(vertex) * mRandom.between(1, 1.5) /
                         std::sqrt(1 + double(graph.neighboursOf(vertex).size()));
    order.emplace_back(-merit, vertex);
  }
  std::ranges::sort(order);
  for (const auto &[negatedMerit, vertex] : order) {
    if (mBlockers[vertex].count == 0)
      flip<true>(vertex);
  }
}

/// Puts a vertex into the set or takes it out, and tells its neighbours.
template <bool kEnters>
void SetSearch::flip(int vertex) {
  const double weight = kEnters ? mGraph.weightOf(vertex) : -mGraph.weightOf(vertex);
  const std::span<const int> neighbours = mGraph.neighboursOf(vertex);
  mIsIn[vertex] = kEnters ? 1 : 0;
  mWork += std::ssize(neighbours) + 4;
  for (const int other : neighbours) {
    Blockers &blockers = mBlockers[other];
    blockers.weight += weight;
    blockers.count += kEnters ? 1 : -1;
    blockers.xored ^= vertex;
  }
}

void SetSearch::toggle(int vertex) {
  if (mIsIn[vertex])
    flip<false>(vertex);
  else
    flip<true>(vertex);
}

void SetSearch::logChange(int vertex, double gain) {
  mGain += gain;
  mLog.push_back(vertex);
  mChangedIn[vertex] = mMove;
}

/// Takes a vertex out as part of a move, and notes the neighbours that might now enter. It does the work of
/// `flip` in the same loop, as this is where the search spends most of its time.
void SetSearch::leave(int vertex) {
  const double weight = mGraph.weightOf(vertex);
  const std::span<const int> neighbours = mGraph.neighboursOf(vertex);
  mIsIn[vertex] = 0;
  mWork += std::ssize(neighbours) + 4;
  // Each neighbour is written and then kept or not, since the processor could not predict a branch here.
  std::size_t kept = mCandidates.size();
  mCandidates.resize(kept + neighbours.size());
  for (const int other : neighbours) {
    Blockers &blockers = mBlockers[other];
    blockers = {
        .weight = blockers.weight - weight, .count = blockers.count - 1, .xored = blockers.xored ^ vertex};
    mCandidates[kept] = other;
    kept += int(blockers.count <= 1) | int(blockers.weight < mGraph.weightOf(other));
  }
  mCandidates.resize(kept);
  logChange(vertex, -weight);
}

/// Puts a vertex in as part of a move, and takes its blockers out.
void SetSearch::enter(int vertex) {
  flip<true>(vertex);
  logChange(vertex, mGraph.weightOf(vertex));
  // The last blocker need not be searched for, as `xored` names it.
  for (auto other = mGraph.neighboursOf(vertex).begin(); mBlockers[vertex].count > 1; ++other) {
    if (mIsIn[*other])
      leave(*other);
  }
  if (mBlockers[vertex].count == 1)
    leave(mBlockers[vertex].xored);
  // Heavy blockers that have come and gone leave rounding errors behind.
  mBlockers[vertex].weight = 0;
}

/// Returns the candidate that gains about the most, or -1 if there is none. No vertex changes twice in a
/// move.
int SetSearch::nextOnPath() {
  int best = -1;
  double bestScore = -HUGE_VAL;
  std::size_t kept = 0;
  mWork += std::ssize(mCandidates);
  for (const int vertex : mCandidates) {
    const Blockers &blockers = mBlockers[vertex];
    const bool wouldUndo =
        mChangedIn[vertex] == mMove || (blockers.count == 1 && mChangedIn[blockers.xored] == mMove);
    if (wouldUndo || (blockers.count > 1 && gainOf(vertex) <= 0))
      continue;
    mCandidates[kept++] = vertex;
    // The sum of the weights has rounding errors, so it is read only where there are several blockers.
    double blocking = blockers.weight;
    if (blockers.count <= 1)
      blocking = blockers.count == 0 ? 0 : mGraph.weightOf(blockers.xored);
    const double gain = mGraph.weightOf(vertex) - blocking;
    const double score = gain - kGainNoise * mRandom.unit() * (gain > 0 ? gain : blocking);
    if (score > bestScore) {
      bestScore = score;
      best = vertex;
    }
  }
  mCandidates.resize(kept);
  return best;
}

/// Of a few random vertices outside the set, returns the one whose blockers are lightest for its own weight.
/// It returns -1 if all that it draws are in the set.
int SetSearch::drawFirstOfMove() {
  int first = -1;
  for (int draw = 0; draw < kDraws; ++draw) {
    const int vertex = mRandom.below(mGraph.size());
    if (mIsIn[vertex])
      continue;
    if (first < 0 ||
        mBlockers[vertex].weight * mGraph.weightOf(first) < mBlockers[first].weight * mGraph.weightOf(vertex))
      first = vertex;
  }
  mWork += 2 * kDraws;
  return first;
}

void SetSearch::move(double temperature) {
  const int first = drawFirstOfMove();
  if (first < 0)
    return;
  ++mMove;
  mGain = 0;
  mLog.clear();
  mCandidates.clear();
  const double toleratedLoss = temperature * mGraph.weightOf(first) * -std::log(1 - mRandom.unit());
  const auto isAccepted = [&] { return mGain >= -toleratedLoss; };
  for (int next = first; next >= 0; next = nextOnPath()) {
    // A vertex with no blockers always enters, so that the set stays maximal. A swap that gains nothing is
    // made only in the hope of saving a move that would else be undone.
    const bool gainsNothing = next != first && mBlockers[next].count > 0 && gainOf(next) <= 0;
    if (gainsNothing && (isAccepted() || !mRandom.chance(kGoOnChance)))
      break;
    enter(next);
  }
  if (isAccepted())
    return;
  for (auto vertex = mLog.rbegin(); vertex != mLog.rend(); ++vertex)
    toggle(*vertex);
}

void SetSearch::moveFor(double work, double temperature) {
  const std::int64_t end = mWork + std::int64_t(work) + 1;
  while (mWork < end)
    move(temperature);
}

void SetSearch::takeBetterParts(const VertexSet &other) {
  VertexSet isSeen(mGraph.size());
  std::vector<int> part;
  const auto addIfNewDifference = [&](int vertex) {
    if (mIsIn[vertex] != other[vertex] && !isSeen[vertex]) {
      isSeen[vertex] = 1;
      part.push_back(vertex);
    }
  };
  for (int first = 0; first < mGraph.size(); ++first) {
    part.clear();
    addIfNewDifference(first);
    double gain = 0;
    // The part grows while this loop goes through it.
    for (std::size_t i = 0; i < part.size(); ++i) {
      const int vertex = part[i];
      gain += other[vertex] ? mGraph.weightOf(vertex) : -mGraph.weightOf(vertex);
      for (const int neighbour : mGraph.neighboursOf(vertex))
        addIfNewDifference(neighbour);
    }
    if (gain <= 0)
      continue;
    for (const int vertex : part)
      toggle(vertex);
  }
}

} // namespace tl
