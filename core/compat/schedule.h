#pragma once

// The first release's form of a schedule, for programs that were written against it. Each function here
// converts to Showings and calls the function that the product uses.

#include "core/model/causes.h"
#include "core/model/violations.h"

namespace tl {

/// The span in which each presence is shown, which is empty where it is hidden. Unlike Showings, it cannot
/// hold a label that returns to a place.
using Schedule = std::vector<Span>;

Showings showingsOf(const Schedule &schedule);
/// Returns the first showing of each presence, and drops any later ones.
Schedule scheduleOf(const Instance &instance, const Showings &showings);

/// Returns `totalWorth` under the default rules.
double totalWeight(const Instance &instance, const Schedule &schedule);
/// Returns what `summaryOf` does.
ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period);
/// Returns what `causesOf` does, but with one item for each presence.
std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule);
/// Returns what `violationsOf` does.
std::vector<Violation> validate(const Instance &instance, const Schedule &schedule, const Rules &rules);

struct Validation {
  Schedule schedule; ///< The first activity that lies in each presence.
  std::vector<Violation> violations;
  Showings showings = {}; ///< All activities that lie in a presence.
};

/// Returns what `checkActivities` does, with the activities as a Schedule too.
Validation validate(const Instance &instance, const std::vector<Activity> &activities, const Rules &rules);

} // namespace tl
