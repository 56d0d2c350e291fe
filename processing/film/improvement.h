#pragma once

#include "processing/film/film.h"

namespace tl {

/// What a further search has found out about a film.
struct Improvement {
  /// The same film with a better schedule. It is null if none was found.
  std::shared_ptr<const Film> film;
  /// How much more that schedule is worth, as a share of the old one's total.
  double gain = 0;
  /// How far the best possible schedule may lie above the better of the two, as a share of the bound.
  double gap = 1;
  /// Whether the better of the two is proven to be the best.
  bool isOptimal = false;
};

struct ImprovementOptions {
  double seconds = 0;
  std::uint64_t seed = 0;
  /// Once this says yes, the search ends with what it has. It is called from any thread.
  std::function<bool()> isStopped;
};

/// Searches on from a film's schedule, under its rules and edits, and works on the bound. Throws Cancelled.
Improvement improve(const Film &film, const ImprovementOptions &options, const Control &control);

} // namespace tl
