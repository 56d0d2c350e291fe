#pragma once

#include "core/model/schedule.h"

namespace tl {

/// One way in which a schedule breaks the rules.
struct Violation {
  enum class Kind {
    OutsidePresence,
    SecondActivity, ///< A visit has a second showing, but may not return.
    Overlap,
    StartsLate, ///< In AM1 or AM2, a showing starts after its presence does.
    EndsEarly,  ///< In AM1, a showing ends before its presence does.
    StartWithoutCause,
    EndWithoutCause,
    TooShort,      ///< A showing is shorter than the minimum duration, or than the time to read it.
    TooManyActive, ///< More than k labels are shown at once.
    CoversObstacle,
    PinNotShown,
    HiddenTooBriefly,
    DemandNotMet,
  };
  Kind kind = Kind::OutsidePresence;
  int label = -1; ///< The label at fault, or -1 for TooManyActive.
  int other = -1; ///< The second label of an Overlap, the obstacle of CoversObstacle, or a demand's edit.
  Span span;
};

/// The validator: returns everything that is wrong with a schedule. It shares no logic with the solvers,
/// whose results it checks.
std::vector<Violation> violationsOf(const Instance &instance, const Showings &showings, const Rules &rules);

/// A showing as a user's table gives it: by its label and place, which may fit no presence.
struct Activity {
  int label = 0;
  Span span;
  int place = 0;
};

struct CheckedActivities {
  Showings showings; ///< The activities that lie in a presence.
  std::vector<Violation> violations;
};

/// Finds the presence of each activity, and validates the schedule that they make.
CheckedActivities checkActivities(const Instance &instance, const std::vector<Activity> &activities,
                                  const Rules &rules);

} // namespace tl
