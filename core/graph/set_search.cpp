#include "core/graph/set_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tl {
namespace {

/// A move starts with the least blocked of so many vertices.
constexpr int kDraws = 3;
/// The chance that a move which has lost weight so far goes on by another swap.
constexpr double kGoOnChance = 0.7;
constexpr double kBlur = 0.5; ///< More varies the moves, and makes each less greedy.

} // namespace

SetSearch::SetSearch(const Graph &graph, Random random)
    : mGraph(graph), mRandom(random), mIsIn(graph.size()), mBlockers(graph.size()), mChangedIn(graph.size()) {
  std::vector<std::pair<double, int>> order;
  order.reserve(graph.size());
  for (int vertex = 0; vertex < graph.size(); ++vertex)
    order.emplace_back(-graph.weightOf(vertex) * mRandom.between(1, 1.5) /
                           std::sqrt(1 + double(graph.neighboursOf(vertex).size())),
                       vertex);
  std::ranges::sort(order);
  for (const auto &[merit, vertex] : order) {
    if (mBlockers[vertex].count == 0)
      flip<true, false>(vertex);
  }
}

template <bool kEnters, bool kNotes>
void SetSearch::flip(int vertex) {
  const double weight = kEnters ? mGraph.weightOf(vertex) : -mGraph.weightOf(vertex);
  const std::span<const int> neighbours = mGraph.neighboursOf(vertex);
  mIsIn[vertex] = kEnters ? 1 : 0;
  mWork += std::ssize(neighbours) + 4;
  std::size_t noted = mHopefuls.size();
  if constexpr (kNotes && !kEnters)
    mHopefuls.resize(noted + neighbours.size());
  for (const int other : neighbours) {
    Blockers &blockers = mBlockers[other];
    blockers = {blockers.weight + weight, blockers.count + (kEnters ? 1 : -1), blockers.xored ^ vertex};
    if constexpr (kNotes && !kEnters) {
      mHopefuls[noted] = other;
      noted += int(blockers.count <= 1) | int(blockers.weight < mGraph.weightOf(other));
    }
  }
  if constexpr (kNotes) {
    mHopefuls.resize(noted);
    mGain += weight;
    mLog.push_back(vertex);
    mChangedIn[vertex] = mMove;
  }
}

void SetSearch::enter(int vertex) {
  flip<true, true>(vertex);
  for (auto other = mGraph.neighboursOf(vertex).begin(); mBlockers[vertex].count > 1; ++other) {
    if (mIsIn[*other])
      flip<false, true>(*other);
  }
  if (mBlockers[vertex].count == 1)
    flip<false, true>(mBlockers[vertex].xored);
  // Heavy blockers that have come and gone leave rounding errors.
  mBlockers[vertex].weight = 0;
}

/// The hopeful that gains the most, blurred. No vertex enters twice in a move, and none leaves that has
/// entered.
int SetSearch::nextOnPath() {
  int best = -1;
  double most = -HUGE_VAL;
  std::size_t kept = 0;
  mWork += std::ssize(mHopefuls);
  for (const int vertex : mHopefuls) {
    const Blockers &blockers = mBlockers[vertex];
    if (mChangedIn[vertex] == mMove || (blockers.count == 1 && mChangedIn[blockers.xored] == mMove) ||
        (blockers.count > 1 && gainOf(vertex) <= 0))
      continue;
    mHopefuls[kept++] = vertex;
    const double blocking = blockers.count == 0   ? 0
                            : blockers.count == 1 ? mGraph.weightOf(blockers.xored)
                                                  : blockers.weight;
    const double gain = mGraph.weightOf(vertex) - blocking;
    if (const double blurred = gain - kBlur * mRandom.unit() * (gain > 0 ? gain : blocking); blurred > most) {
      most = blurred;
      best = vertex;
    }
  }
  mHopefuls.resize(kept);
  return best;
}

void SetSearch::move(double heat) {
  int first = -1;
  for (int draw = 0; draw < kDraws; ++draw) {
    const int vertex = mRandom.below(mGraph.size());
    if (!mIsIn[vertex] && (first < 0 || mBlockers[vertex].weight * mGraph.weightOf(first) <
                                            mBlockers[first].weight * mGraph.weightOf(vertex)))
      first = vertex;
  }
  mWork += 2 * kDraws;
  if (first < 0)
    return;
  ++mMove;
  mGain = 0;
  mLog.clear();
  mHopefuls.clear();
  const double tolerated = heat * mGraph.weightOf(first) * -std::log(1 - mRandom.unit());
  for (int next = first; next >= 0; next = nextOnPath()) {
    // A free vertex always enters, so the set stays maximal.
    if (next != first && mBlockers[next].count > 0 && gainOf(next) <= 0 &&
        (mGain >= -tolerated || !mRandom.chance(kGoOnChance)))
      break;
    enter(next);
  }
  if (mGain >= -tolerated)
    return;
  for (auto vertex = mLog.rbegin(); vertex != mLog.rend(); ++vertex)
    mIsIn[*vertex] ? flip<false, false>(*vertex) : flip<true, false>(*vertex);
}

void SetSearch::moveFor(double work, double heat) {
  for (const std::int64_t end = mWork + std::int64_t(work) + 1; mWork < end;)
    move(heat);
}

void SetSearch::learnFrom(const VertexSet &other) {
  VertexSet isSeen(mGraph.size());
  std::vector<int> part;
  for (int first = 0; first < mGraph.size(); ++first) {
    if (mIsIn[first] == other[first] || isSeen[first])
      continue;
    part.assign(1, first);
    isSeen[first] = 1;
    double gain = 0;
    for (std::size_t i = 0; i < part.size(); ++i) {
      gain += other[part[i]] ? mGraph.weightOf(part[i]) : -mGraph.weightOf(part[i]);
      for (const int near : mGraph.neighboursOf(part[i])) {
        if (mIsIn[near] != other[near] && !isSeen[near]) {
          isSeen[near] = 1;
          part.push_back(near);
        }
      }
    }
    for (const int vertex : gain > 0 ? std::span<const int>(part) : std::span<const int>())
      mIsIn[vertex] ? flip<false, false>(vertex) : flip<true, false>(vertex);
  }
}

} // namespace tl
