#pragma once

#include "core/model/instance.h"
#include "core/model/rules.h"

namespace tl {

/// A schedule: all showings of a film.
using Showings = std::vector<Showing>;

/// Returns, for each visit, the indices of its showings in time order.
Grouped<int> showingsByVisit(const Instance &instance, const Showings &showings);

/// Returns the indices of the showings of a label and of the other labels of its street, in time order. Only
/// a street's first label gets any, so that a loop over all labels meets each showing once. `byVisit` is the
/// result of `showingsByVisit`.
std::vector<int> showingsOfStreet(const Instance &instance, int label, const Showings &showings,
                                  const Grouped<int> &byVisit);

/// Returns the least length of a showing in this presence, unless it is pinned.
inline Time shortestShowingIn(const Instance &instance, int presence, const Rules &rules) {
  return rules.shortestShowing(instance.visits()[instance.visitOf(presence)].characters);
}

/// Returns the objective that the solvers maximise, in weight × seconds. Idle time earns nothing, and each
/// return and each change has its cost.
double totalWorth(const Instance &instance, const Showings &showings, const Rules &rules);

/// The figures of a schedule that are reported to the user.
struct ScheduleSummary {
  int labelsShown = 0;
  int activities = 0;        ///< The number of showings, which the paper calls activities.
  double meanOnScreen = 0;   ///< The mean number of labels that are shown and not idle.
  Time shortestActivity = 0; ///< The length of the shortest showing.
  int returns = 0;
  int changes = 0; ///< The number of starts and ends of showings that lie inside their presences.
};

/// Returns the figures of a schedule. The mean number of labels on screen is taken over `period`.
ScheduleSummary summaryOf(const Instance &instance, const Showings &showings, Span period);

} // namespace tl
