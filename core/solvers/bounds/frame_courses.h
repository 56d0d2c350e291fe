#pragma once

#include "core/solvers/bounds/frames.h"

namespace tl {

/// What the rows and a visit tell each other of a line. It fills one line of the processor's cache.
struct alignas(64) FrameLine {
  Lanes priceStep{};  ///< From the frame before.
  Lanes shownSoFar{}; ///< The fractional plan's sum over the earlier frames.
};

/// What a visit would do alone if each frame of a lane had a price, and showings needed no causes. Prices are
/// even within a frame, so some best course has its ends between frames or at edges, and a dynamic program
/// finds it.
class FrameCourses {
public:
  /// `limitPrices` has what every lane pays in each frame, or is empty.
  FrameCourses(const Frames &frames, std::span<FrameLine> lines, std::span<const float> limitPrices)
      : mFrames(frames), mLines(lines), mLimitPrices(limitPrices) {}

  /// Takes the visit's price steps, and leaves them 0.
  void takePrices(int visit);
  /// No course earns more at those prices.
  float bestProfit();
  /// Makes the visit's fractional plan a mix of the courses that come within about `softness` of the best.
  /// That is the gradient of a smoothed best profit, so it follows the prices without jumps.
  void respond(float softness);

private:
  /// Of a line. The chances are those of one choice against the rest, which later ones build on.
  struct Stage {
    Lanes price;
    Lanes start; ///< What a start before the frame adds, and then the chance of one.
    Lanes end;   ///< Likewise.
    Lanes fold;  ///< The chance that the block has the best ended course, among those up to it.
  };
  /// Between two frames.
  struct Border {
    Lanes shares;           ///< The chance of each lane to have the best.
    float best = 0;         ///< Of the courses that have ended.
    float returnChance = 0; ///< That a start here follows an earlier showing.
    float asked = 0;        ///< How much of the plan has ended by here, and then returns.
  };

  void findEdges();
  template <bool kIsSoft>
  float forward(float softness);
  void backward(float shownAtAll);

  const Frames &mFrames;
  std::span<FrameLine> mLines;
  std::span<const float> mLimitPrices;
  int mVisit = 0;
  std::vector<Stage> mStages;
  std::vector<Border> mBorders;
  std::vector<Lanes> mShown; ///< Of each block: the best that is shown, and then how much is.
  std::vector<Lanes> mEnded; ///< Likewise.
};

} // namespace tl
