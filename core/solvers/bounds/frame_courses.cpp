#include "core/solvers/bounds/frame_courses.h"

#include <utility>

namespace tl {
namespace {

/// Shares that have all but vanished would be denormal numbers, and slow.
constexpr float kNegligible = 1e-7F;

/// The larger of two values, rounded off where they are within a softness of each other.
template <bool kIsSoft>
struct SoftLarger {
  explicit SoftLarger(float given)
      : softness(Lanes::all(given)), slope(Lanes::all(kIsSoft ? 0.5F / given : 0)),
        bend(slope * Lanes::all(0.5)) {}

  /// `chance` becomes the share of the second.
  Lanes operator()(const Lanes &first, const Lanes &second, Lanes &chance) const {
    if constexpr (!kIsSoft)
      return larger(first, second);
    const Lanes value = larger(first, second);
    const Lanes nearness = larger(smaller(first, second) + softness - value, Lanes());
    chance = smaller(larger((second - first) * slope + Lanes::all(0.5), Lanes()), Lanes::all(1));
    return value + nearness * (nearness * bend);
  }
  float operator()(float first, float second, float &chance) const {
    Lanes chances;
    const float value = (*this)(Lanes::all(first), Lanes::all(second), chances)[0];
    chance = chances[0];
    return value;
  }
  /// Of all lanes. `shares` become those of each.
  float operator()(const Lanes &values, Lanes &shares) const {
    std::array<Lanes, 3> chances;
    const Lanes four = (*this)(values.swapped<4>(), values, chances[0]);
    const Lanes two = (*this)(four.swapped<2>(), four, chances[1]);
    const Lanes one = (*this)(two.swapped<1>(), two, chances[2]);
    shares = chances[0] * chances[1] * chances[2];
    return one[0];
  }

  Lanes softness;
  Lanes slope;
  Lanes bend;
};

} // namespace

TL_VECTORIZED void FrameCourses::takePrices(int visit) {
  mVisit = visit;
  const Frames::Visit &own = mFrames.visit(visit);
  const int count = (own.frames.size() + 1) * own.blocks;
  mStages.resize(std::max<std::size_t>(mStages.size(), count));
  for (int block = 0; block < own.blocks; ++block) {
    Lanes sum;
    for (int line = block, frame = own.frames.first; line < count; line += own.blocks, ++frame) {
      Lanes &step = mLines[own.firstLine + line].priceStep;
      sum = sum + step;
      step = Lanes();
      mStages[line].price = sum + Lanes::all(mLimitPrices.empty() ? 0 : mLimitPrices[frame]);
    }
  }
}

void FrameCourses::findEdges() {
  const Frames::Visit &own = mFrames.visit(mVisit);
  const Lanes start = Lanes::all(own.model == Model::AM3 ? 0 : Frames::kClosed);
  const Lanes end = Lanes::all(own.model == Model::AM1 ? Frames::kClosed : 0);
  for (Stage &stage : std::span(mStages).first(own.lineAt(own.frames.last + 1) - own.firstLine)) {
    stage.start = start;
    stage.end = end;
  }
  for (const Frames::Edge &edge : mFrames.edgesOf(mVisit)) {
    const int line = own.lineAt(edge.frame, edge.lane) - own.firstLine;
    const int lane = edge.lane % Lanes::kWidth;
    Lanes &bonus = edge.isStart ? mStages[line + own.blocks].start : mStages[line].end;
    bonus.set(lane, std::max(bonus[lane], 0.0F) +
                        edge.share * std::max(0.0F, edge.weight - mStages[line].price[lane]));
  }
}

template <bool kIsSoft>
float FrameCourses::forward(float softness) {
  findEdges();
  const Problem &problem = mFrames.problem();
  const Frames::Visit own = mFrames.visit(mVisit);
  const SoftLarger<kIsSoft> choose(softness);
  const int count = own.frames.size() + 1;
  const int pause = problem.rules.hasReturns() && own.model == Model::AM3 ? mFrames.pause() : count;
  const auto returnCost = float(problem.returnCost(mVisit) / mFrames.unit());
  const Lanes nothing = Lanes::all(Frames::kClosed);
  mShown.assign(own.blocks, nothing);
  mEnded.assign(own.blocks, nothing);
  mBorders.resize(std::max<std::size_t>(mBorders.size(), count));
  const Lanes *gain = &mFrames.gains()[own.firstLine];
  Stage *stage = mStages.data();
  for (int at = 0; at < count; ++at) {
    Border &border = mBorders[at];
    border.returnChance = border.asked = 0;
    const Lanes before =
        Lanes::all(at < pause ? 0 : choose(0, mBorders[at - pause].best - returnCost, border.returnChance));
    Lanes best;
    for (int block = 0; block < own.blocks; ++block, ++stage, ++gain) {
      const Lanes shown = choose(mShown[block], before + stage->start, stage->start);
      const Lanes ended = choose(mEnded[block], shown + stage->end, stage->end);
      mEnded[block] = ended;
      mShown[block] = larger(nothing, shown + (*gain - stage->price));
      best = block == 0 ? ended : choose(best, ended, stage->fold);
    }
    if (at + pause < count || at + 1 == count)
      border.best = choose(best, border.shares);
  }
  return mBorders[count - 1].best;
}

/// Shares the plan out along the chances, from the end to the start.
void FrameCourses::backward(float shownAtAll) {
  const Frames::Visit own = mFrames.visit(mVisit);
  const int count = own.frames.size() + 1;
  const int pause = mFrames.pause();
  mShown.assign(own.blocks, {});
  mEnded.assign(own.blocks, {});
  mBorders[count - 1].asked = shownAtAll;
  FrameLine *lines = &mLines[own.firstLine];
  for (int at = count - 1, line = count * own.blocks - 1; at >= 0; --at) {
    const Border &border = mBorders[at];
    Lanes asked = Lanes::all(border.asked) * border.shares;
    Lanes starts;
    for (int block = own.blocks - 1; block >= 0; --block, --line) {
      Stage &stage = mStages[line];
      lines[line].shownSoFar = mShown[block];
      const Lanes ofBlock = block == 0 ? asked : asked * stage.fold;
      asked = asked - ofBlock;
      const Lanes ended = mEnded[block] + ofBlock;
      stage.end = stage.end * ended;
      const Lanes shown = mShown[block] + stage.end;
      stage.start = stage.start * shown;
      starts = starts + stage.start;
      mEnded[block] = larger(Lanes(), ended - stage.end - Lanes::all(kNegligible));
      mShown[block] = larger(Lanes(), shown - stage.start - Lanes::all(kNegligible));
    }
    if (border.returnChance > 0)
      mBorders[at - pause].asked += border.returnChance * sumOf(starts);
  }
}

TL_VECTORIZED float FrameCourses::bestProfit() {
  return std::max(0.0F, forward<false>(0));
}

TL_VECTORIZED void FrameCourses::respond(float softness) {
  float shownAtAll = 0;
  const SoftLarger<true> choose(softness);
  choose(0, forward<true>(softness), shownAtAll);
  backward(shownAtAll);
  const Frames::Visit own = mFrames.visit(mVisit);
  FrameLine *lines = &mLines[own.firstLine];
  for (const Frames::Edge &edge : mFrames.edgesOf(mVisit)) {
    const int line = own.lineAt(edge.frame, edge.lane) - own.firstLine;
    const int lane = edge.lane % Lanes::kWidth;
    const float used = edge.isStart ? mStages[line + own.blocks].start[lane] : mStages[line].end[lane];
    if (used > 0 && edge.weight > mStages[line].price[lane])
      lines[line].shownSoFar.set(lane, lines[line].shownSoFar[lane] + edge.share * used);
  }
  const int count = (own.frames.size() + 1) * own.blocks;
  for (int block = 0; block < own.blocks; ++block) {
    Lanes sum;
    for (int line = block; line < count; line += own.blocks) {
      const Lanes next = sum + lines[line].shownSoFar;
      lines[line].shownSoFar = sum;
      sum = next;
    }
  }
}

} // namespace tl
