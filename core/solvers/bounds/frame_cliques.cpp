#include "core/solvers/bounds/frame_cliques.h"

#include <utility>

namespace tl {
namespace {

/// A clique is worth a price once its lanes are shown this much in all.
constexpr float kBrokenInFrames = 1.06F;
/// That a label is a seed in a frame in which it is shown. More find rows sooner, and leave less time for
/// their prices.
constexpr double kSeedChance = 0.03;
/// A lane that is shown less joins a clique only once that is known to be broken.
constexpr float kLeastShown = 0.01F;

class CliqueFinder {
public:
  CliqueFinder(const Frames &frames, std::span<const FrameLine> lines, Random random)
      : mFrames(frames), mProblem(frames.problem()), mLines(lines), mRandom(random),
        mMarks(mProblem.entries.size()), mWanted(mProblem.visits.size()),
        mRestsUntil(mProblem.entries.size()) {}

  void searchFrame(int frame, const std::vector<int> &visits, std::vector<FrameClique> &found) {
    mFrame = frame;
    mNow = mFrames.spanOf({frame, frame + 1});
    for (const int visit : visits) {
      if (!mRandom.chance(kSeedChance))
        continue;
      auto rest = float(mRandom.unit());
      for (int entry = mProblem.visits[visit].first; entry < mProblem.visits[visit].last && rest >= 0;
           ++entry) {
        rest -= isPresent(entry) ? shownAt(entry) : 0;
        if (rest < 0 && mRestsUntil[entry] <= frame)
          grow(entry, found);
      }
    }
  }

private:
  struct Candidate {
    int entry = 0;
    int visit = 0;
    float shown = 0;
    Span span; ///< In which it excludes all members.
  };
  struct Mark {
    std::int64_t round = -1;
    Span span;
  };

  bool isPresent(int entry) const { return mProblem.entries[entry].span.overlaps(mNow); }

  float shownIn(int entry, Frames::Range range) const {
    const Frames::Visit &visit = mFrames.visit(mProblem.entries[entry].visit);
    const int lane = mFrames.laneOf(entry);
    const Frames::Range own = range.within(visit.frames);
    return mLines[visit.lineAt(own.last, lane)].shownSoFar[lane % Frames::kWidth] -
           mLines[visit.lineAt(own.first, lane)].shownSoFar[lane % Frames::kWidth];
  }
  float shownAt(int entry) const { return shownIn(entry, {mFrame, mFrame + 1}); }

  /// All the time around an overlap in which the two lanes are never both shown.
  Span exclusionOf(int first, int second, Span overlap) const {
    const Model model = mProblem.rules.model;
    for (const int entry : {first, second}) {
      const Span span = mProblem.entries[entry].span;
      const Span domain = mFrames.domainOf(entry);
      // A showing that is on at one time was on since its presence began, and in AM1 stays on.
      const Span both = span.intersection(mProblem.entries[first + second - entry].span);
      overlap = overlap.hull(
          {model == Model::AM1 ? both.start : overlap.start, model == Model::AM3 ? overlap.end : both.end});
      overlap = {overlap.start <= span.start ? std::min(overlap.start, domain.start) : overlap.start,
                 overlap.end >= span.end ? std::max(overlap.end, domain.end) : overlap.end};
    }
    return overlap;
  }

  /// Calls `found(entry, span)` for the wanted entries that exclude this one throughout `needed`, with a span
  /// that holds that. It holds all of `hoped` too, if they exclude each other for so long.
  void forEachExcluding(int entry, Span needed, Span hoped, const auto &isVisitWanted, const auto &isWanted,
                        const auto &found) const {
    const int visit = mProblem.entries[entry].visit;
    const Model model = mProblem.rules.model;
    for (const Problem::Link &link : mProblem.links[visit]) {
      if (link.span.start >= mNow.end && model != Model::AM1)
        break;
      if ((link.span.end <= mNow.start && model == Model::AM3) || !isVisitWanted(link.other))
        continue;
      mProblem.forEachBlocked(
          link.other, mProblem.links.items()[link.mirror], entry, [&](int other, Span span) {
            if (!isWanted(other) || (model == Model::AM3 ? !span.overlaps(mNow) : !isPresent(other)))
              return;
            if (const Span excluded = span.contains(hoped) ? span : exclusionOf(entry, other, span);
                excluded.contains(needed))
              found(other, excluded);
          });
    }
  }

  /// Leaves the candidates that exclude a member throughout `needed`.
  void keepExcluding(int member, Span needed, Span hoped, std::vector<Candidate> &candidates) {
    const int visit = mProblem.entries[member].visit;
    mRound += 2;
    for (const Candidate &candidate : candidates) {
      mWanted[candidate.visit] = mRound;
      mMarks[candidate.entry] = candidate.visit == visit && candidate.entry != member
                                    ? Mark{mRound + 1, Span::always()}
                                    : Mark{mRound, {}};
    }
    forEachExcluding(
        member, needed, hoped, [&](int other) { return mWanted[other] == mRound; },
        [&](int entry) { return mMarks[entry].round == mRound; },
        [&](int entry, Span span) {
          mMarks[entry] = {mRound + 1, span};
        });
    std::size_t kept = 0;
    for (Candidate candidate : candidates) {
      const Mark &mark = mMarks[candidate.entry];
      candidate.span = {std::max(candidate.span.start, mark.span.start),
                        std::min(candidate.span.end, mark.span.end)};
      candidates[kept] = candidate;
      kept += mark.round == mRound ? 0 : 1;
    }
    candidates.resize(kept);
  }

  /// First by the lanes that are shown most, and if that is broken, to a maximal clique.
  void grow(int seed, std::vector<FrameClique> &found) {
    const int own = mProblem.entries[seed].visit;
    mShown.clear();
    mOthers.clear();
    mRound += 2;
    Span span = mFrames.spanOf({mFrame, mFrame + 1 + mRandom.below(kMostFramesOfClique)});
    const auto offer = [&](int entry, Span excluded) {
      const float shown = shownAt(entry);
      if (std::exchange(mMarks[entry].round, mRound) != mRound)
        (shown < kLeastShown ? mOthers : mShown)
            .push_back({entry, mProblem.entries[entry].visit, shown, excluded});
    };
    const auto any = [](int) { return true; };
    forEachExcluding(seed, mNow, span, any, any, offer);
    for (int sibling = mProblem.visits[own].first; sibling < mProblem.visits[own].last; ++sibling) {
      if (sibling != seed && isPresent(sibling))
        offer(sibling, Span::always());
    }
    mMembers.assign(1, seed);
    for (float sum = shownAt(seed); !mShown.empty();) {
      float reachable = sum;
      const Candidate *pick = nullptr;
      float best = -1;
      for (const Candidate &candidate : mShown) {
        reachable += candidate.shown;
        const float score = candidate.shown * float(2 + mRandom.unit()) *
                            (float(candidate.span.intersection(span).length()) + 2 * float(mFrames.step()));
        // The seed's other places add up to 1 with it anyway, so another label must come first.
        if (score > best && (mMembers.size() > 1 || candidate.visit != own))
          std::tie(best, pick) = std::pair(score, &candidate);
      }
      if (reachable < kBrokenInFrames || !pick)
        return;
      sum += pick->shown;
      span = span.intersection(pick->span);
      keepExcluding(mMembers.emplace_back(pick->entry), mNow, span, mShown);
    }
    Frames::Range range = mFrames.inside(span);
    const auto meanIn = [&](Frames::Range part) {
      float sum = 0;
      for (const int entry : mMembers)
        sum += shownIn(entry, part);
      return sum / float(part.size());
    };
    while (range.size() > 0 && meanIn(range) < kBrokenInFrames)
      range.last = range.first + range.size() / 2;
    if (range.size() > 0)
      found.push_back(lifted(range));
  }

  FrameClique lifted(Frames::Range range) {
    const Span span = mFrames.spanOf(range);
    std::erase_if(mOthers, [&](const Candidate &candidate) { return !candidate.span.contains(span); });
    for (std::size_t member = 1; member < mMembers.size(); ++member)
      keepExcluding(mMembers[member], span, span, mOthers);
    while (!mOthers.empty())
      keepExcluding(mMembers.emplace_back(mOthers[mRandom.below(mOthers.size())].entry), span, span, mOthers);
    std::ranges::sort(mMembers);
    FrameClique clique{{}, range};
    for (const int entry : mMembers) {
      mRestsUntil[entry] = std::max(mRestsUntil[entry], range.last);
      const int visit = mProblem.entries[entry].visit;
      const auto block = std::uint16_t(mFrames.laneOf(entry) / Frames::kWidth);
      if (clique.members.empty() || clique.members.back().visit != visit ||
          clique.members.back().block != block)
        clique.members.push_back({visit, block});
      clique.members.back().lanes |= std::uint8_t(1U << unsigned(mFrames.laneOf(entry) % Frames::kWidth));
    }
    return clique;
  }

  const Frames &mFrames;
  const Problem &mProblem;
  std::span<const FrameLine> mLines;
  Random mRandom;
  int mFrame = 0;
  Span mNow;
  std::vector<Mark> mMarks;
  std::vector<std::int64_t> mWanted; ///< The last round in which each visit had a candidate.
  std::int64_t mRound = 0;
  std::vector<int> mRestsUntil; ///< Seeds close in time would give nearly the same clique.
  std::vector<int> mMembers;
  std::vector<Candidate> mShown;
  std::vector<Candidate> mOthers;
};

} // namespace

std::vector<FrameClique> brokenCliques(const Frames &frames, Frames::Range range,
                                       std::span<const FrameLine> lines, Random random,
                                       const Deadline &deadline) {
  CliqueFinder finder(frames, lines, random);
  std::vector<FrameClique> found;
  std::vector<int> present;
  int next = 0;
  for (int frame = range.first; frame < range.last && !deadline.passed(); ++frame) {
    for (; next < frames.problem().visitCount() && frames.visit(next).frames.first <= frame; ++next)
      present.push_back(next);
    std::erase_if(present, [&](int visit) { return frames.visit(visit).frames.last <= frame; });
    finder.searchFrame(frame, present, found);
  }
  return found;
}

} // namespace tl
