#include "core/solvers/bounds/frame_cliques.h"

namespace tl {
namespace {

/// A clique is worth a price once its entries are shown this much in all.
constexpr float kBrokenInFrames = 1.05F;
/// Cliques are grown from entries that are shown at least this much.
constexpr float kLeastSeed = 0.15F;
/// A clique has one price for all its frames, which fits the less the more they are.
constexpr int kMostFrames = 12;

class CliqueFinder {
public:
  CliqueFinder(const Frames &frames, std::span<const float> shown, Random random)
      : mFrames(frames), mProblem(frames.problem()), mShown(shown), mRandom(random),
        mMarks(mProblem.entries.size()), mRestsUntil(mProblem.entries.size()),
        mKnown(mProblem.entries.size()) {}

  void searchFrame(int frame, const std::vector<int> &visits, std::vector<FrameClique> &found) {
    mFrame = frame;
    mNeighbours.clear();
    for (const int visit : visits) {
      for (int entry = mProblem.visits[visit].first; entry < mProblem.visits[visit].last; ++entry) {
        if (mRestsUntil[entry] <= frame && valueOf(entry) >= kLeastSeed)
          grow(entry, found);
      }
    }
  }

private:
  struct Neighbour {
    int entry = 0;
    Frames::Range frames; ///< In which it is one.
    float value = 0;
  };
  struct Mark {
    std::int64_t round = -1;
    Frames::Range frames;
  };
  struct Known {
    int frame = -1;
    std::size_t first = 0;
    std::size_t count = 0;
  };

  float valueOf(int entry) const { return mShown[mFrames.cellOf(entry, mFrame)]; }

  /// Valid until the next call.
  std::span<const Neighbour> neighboursOf(int entry) {
    Known &known = mKnown[entry];
    if (known.frame != mFrame) {
      const std::size_t first = mNeighbours.size();
      const Time now = mFrames.timeOf(mFrame);
      const int visit = mProblem.entries[entry].visit;
      const auto add = [&](int other, Frames::Range frames) {
        if (mFrames.isOpen(mFrames.cellOf(other, mFrame)))
          mNeighbours.push_back({other, frames, valueOf(other)});
      };
      for (int sibling = mProblem.visits[visit].first; sibling < mProblem.visits[visit].last; ++sibling) {
        if (sibling != entry)
          add(sibling, mFrames.framesOf(visit));
      }
      for (const Problem::Link &link : mProblem.links[visit]) {
        if (link.span.start > now)
          break;
        if (link.span.end > now)
          mProblem.forEachBlocked(link.other, mProblem.links.items()[link.mirror], entry,
                                  [&](int other, Span span) {
                                    if (span.contains(now))
                                      add(other, mFrames.rangeOf(span));
                                  });
      }
      known = {mFrame, first, mNeighbours.size() - first};
    }
    return {mNeighbours.data() + known.first, known.count};
  }

  /// To a maximal clique, the most shown entries first. Gives up once it cannot be broken.
  void grow(int seed, std::vector<FrameClique> &found) {
    FrameClique clique{{seed}, {mFrame - kMostFrames / 2, mFrame + kMostFrames}};
    const auto first = neighboursOf(seed);
    mCandidates.assign(first.begin(), first.end());
    // The seed's other places add up to 1 with it anyway, so another label must come first.
    const int own = mProblem.entries[seed].visit;
    float sum = valueOf(seed);
    mRestsUntil[seed] = mFrame + 1 + mRandom.below(4);
    while (!mCandidates.empty()) {
      float reachable = sum;
      const Neighbour *pick = nullptr;
      float best = -1;
      for (const Neighbour &candidate : mCandidates) {
        reachable += candidate.value;
        const Frames::Range shared = candidate.frames.within(clique.frames);
        const float score =
            (candidate.value + 0.002F) * float(2 + mRandom.unit()) * float(shared.last - shared.first + 2);
        if (score > best && (clique.entries.size() > 1 || mProblem.entries[candidate.entry].visit != own)) {
          best = score;
          pick = &candidate;
        }
      }
      if (reachable < kBrokenInFrames || !pick)
        return;
      const Neighbour member = *pick;
      sum += member.value;
      clique.entries.push_back(member.entry);
      clique.frames = clique.frames.within(member.frames);
      ++mRound;
      for (const Neighbour &neighbour : neighboursOf(member.entry))
        mMarks[neighbour.entry] = {mRound, neighbour.frames};
      std::erase_if(mCandidates,
                    [&](const Neighbour &candidate) { return mMarks[candidate.entry].round != mRound; });
      for (Neighbour &candidate : mCandidates)
        candidate.frames = candidate.frames.within(mMarks[candidate.entry].frames);
    }
    if (sum < kBrokenInFrames)
      return;
    for (const int entry : clique.entries)
      mRestsUntil[entry] = std::max(mRestsUntil[entry], clique.frames.last);
    std::ranges::sort(clique.entries);
    found.push_back(std::move(clique));
  }

  const Frames &mFrames;
  const Problem &mProblem;
  std::span<const float> mShown;
  Random mRandom;
  int mFrame = 0;
  std::vector<Mark> mMarks;
  std::int64_t mRound = 0;
  std::vector<int> mRestsUntil; ///< Seeds close in time would give nearly the same clique.
  std::vector<Known> mKnown;
  std::vector<Neighbour> mNeighbours; ///< Of the entries that were asked for in this frame.
  std::vector<Neighbour> mCandidates;
};

} // namespace

std::vector<FrameClique> brokenCliques(const Frames &frames, Frames::Range range,
                                       std::span<const float> shown, Random random,
                                       const Deadline &deadline) {
  CliqueFinder finder(frames, shown, random);
  std::vector<FrameClique> found;
  std::vector<int> present;
  int next = 0;
  for (int frame = range.first; frame < range.last && !deadline.passed(); ++frame) {
    for (; next < frames.problem().visitCount() && frames.framesOf(next).first <= frame; ++next)
      present.push_back(next);
    std::erase_if(present, [&](int visit) { return frames.framesOf(visit).last <= frame; });
    finder.searchFrame(frame, present, found);
  }
  return found;
}

} // namespace tl
