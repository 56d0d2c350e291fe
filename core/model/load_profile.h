#pragma once

#include "core/model/span_set.h"

namespace tl {

/// A step function that says how many spans cover each instant. That number is the *load*.
class LoadProfile {
public:
  struct Step {
    Time from = 0;
    int load = 0;
  };

  LoadProfile() = default;
  explicit LoadProfile(const std::vector<Span> &spans);

  /// Adds `amount`, which may be negative, to the load throughout the span.
  void add(Span span, int amount);
  int at(Time instant) const { return mSteps[stepAt(instant)].load; }
  /// Returns the first instant of `within` that has a load of `level` or more, or kNever if none has.
  Time firstReaching(int level, Span within) const;
  /// Returns the maximal spans with a load of `level` or more.
  SpanSet reaching(int level) const;
  /// Appends the maximal spans with a load below `level` that overlap `near`.
  void appendBelow(int level, Span near, std::vector<Span> &spans) const;
  /// Returns the steps in time order. The first one starts at -kNever.
  const std::vector<Step> &steps() const { return mSteps; }

private:
  std::size_t stepAt(Time instant) const;
  std::size_t splitAt(Time instant);
  Time endOf(std::size_t step) const { return step + 1 < mSteps.size() ? mSteps[step + 1].from : kNever; }

  std::vector<Step> mSteps{{-kNever, 0}};
};

} // namespace tl
