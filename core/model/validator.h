#pragma once

#include "core/model/rules.h"
#include "core/model/schedule.h"

namespace tl {

/// An activity as a table gives it, which may fit no presence.
struct Activity {
  int label = 0;
  Span span;
  int place = 0;
};

struct Violation {
  enum class Kind {
    OutsidePresence,
    SecondActivity,
    Overlap,
    StartsLate, ///< AM1 and AM2.
    EndsEarly,  ///< AM1.
    StartWithoutCause,
    EndWithoutCause,
    TooShort,
    TooManyActive,
    CoversObstacle,
    PinNotShown,
    HiddenTooBriefly,
    DemandNotMet,
  };
  Kind kind = Kind::OutsidePresence;
  int label = -1; ///< -1 for TooManyActive.
  int other = -1; ///< The second label of an Overlap, the obstacle of CoversObstacle, or a demand's edit.
  Span span;
};

/// Everything that is wrong with a schedule. It shares no logic with the solvers, whose results it checks.
std::vector<Violation> violationsOf(const Instance &instance, const Showings &showings, const Rules &rules);
std::vector<Violation> validate(const Instance &instance, const Schedule &schedule, const Rules &rules);

struct Validation {
  Schedule schedule; ///< The activities that found a presence.
  std::vector<Violation> violations;
  Showings showings = {}; ///< The same, with returns.
};

Validation validate(const Instance &instance, const std::vector<Activity> &activities, const Rules &rules);

} // namespace tl
