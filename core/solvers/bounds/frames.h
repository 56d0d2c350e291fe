#pragma once

#include "core/solvers/problem/problem.h"

#include <optional>

namespace tl {

/// A problem seen at evenly spaced instants, its *frames*. Each entry has a *cell* for each frame of its
/// visit, and for one before and one after.
class Frames {
public:
  /// The frames `first` up to, but without, `last`.
  struct Range {
    int first = 0;
    int last = 0;
    Range within(Range other) const { return {std::max(first, other.first), std::min(last, other.last)}; }
  };

  /// Nothing if frames would have to be too close for a bound to be worth its time.
  static std::optional<Frames> of(const Problem &problem);

  const Problem &problem() const { return *mProblem; }
  int count() const { return mCount; }
  Time step() const { return mStep; }
  Time timeOf(int frame) const { return mOrigin + mStep * frame; }
  Range rangeOf(Span span) const { return {firstFrom(span.start), firstFrom(span.end)}; }
  /// The frames of a visit's cells.
  Range framesOf(int visit) const { return mVisits[visit].frames; }
  std::size_t cellCount() const { return mGains.size(); }
  /// A visit's cells are consecutive: frame by frame, and in each its entries.
  std::size_t cellOf(int entry, int frame) const {
    return std::size_t(mEntries[entry].base + std::ptrdiff_t(mEntries[entry].stride) * frame);
  }
  bool isOpen(std::size_t cell) const { return (mFlags[cell] & kOpen) != 0; }

  /// The most that a visit can earn if being shown in a cell has a cost, and showings need no causes. It is
  /// never less than the truth between the frames. `taken` gets the cells of a course that earns it.
  double bestProfit(int visit, std::span<const float> costs, std::vector<std::size_t> &taken) const;

private:
  static constexpr std::uint8_t kOpen = 1, kMayStart = 2, kMayEnd = 4;
  struct VisitCells {
    Range frames;
    std::size_t first = 0;
  };
  struct EntryCells {
    std::ptrdiff_t base = 0;
    int stride = 0;
  };

  Frames(const Problem &problem, Time step);
  int firstFrom(Time time) const { return int((time - mOrigin + mStep - 1) / mStep); }
  void fill(int entry);

  const Problem *mProblem;
  Time mStep;
  Time mOrigin = 0;
  int mCount = 0;
  std::vector<VisitCells> mVisits;
  std::vector<EntryCells> mEntries;
  std::vector<double> mGains; ///< From a cell's frame to the next.
  std::vector<std::uint8_t> mFlags;
};

} // namespace tl
