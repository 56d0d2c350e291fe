#pragma once

#include "core/model/instance.h"
#include "core/model/rules.h"

namespace tl {

/// A label is shown at one place for a span.
struct Showing {
  int presence = 0;
  Span span;

  auto operator<=>(const Showing &) const = default;
};
using Showings = std::vector<Showing>;

/// The activity of each presence, empty where the label is not shown. It has no room for returns to a place.
using Schedule = std::vector<Span>;

Showings showingsOf(const Schedule &schedule);
/// The first showing of each presence.
Schedule scheduleOf(const Instance &instance, const Showings &showings);
/// The indices of each visit's showings, in time order.
Grouped<int> showingsByVisit(const Instance &instance, const Showings &showings);

/// In weight × seconds, without the idle time, and less the cost of the returns.
double totalWorth(const Instance &instance, const Showings &showings, const Rules &rules);
double totalWeight(const Instance &instance, const Schedule &schedule);

/// Those of the showings of a label and its street, in time order. Empty for all but a street's first label.
std::vector<int> showingsOfStreet(const Instance &instance, int label, const Showings &showings,
                                  const Grouped<int> &byVisit);

struct ScheduleSummary {
  int labelsShown = 0;
  int activities = 0;
  double meanOnScreen = 0;
  Time shortestActivity = 0;
  int returns = 0;
};

/// The mean is taken over `period`.
ScheduleSummary summaryOf(const Instance &instance, const Showings &showings, Span period);
ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period);

/// Why a showing starts or ends where it does.
struct Cause {
  enum class Kind { None, Presence, Witness, Obstacle, Pause };
  Kind kind = Kind::None;
  int index = -1; ///< The witness's presence, or the obstacle.
};

struct Causes {
  Cause start;
  Cause end;
};

/// One entry a showing.
std::vector<Causes> causesOf(const Instance &instance, const Showings &showings, const Rules &rules);
/// One entry a presence.
std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule);

/// Calls `visit(first, second, span)` with the indices of two showings whose places overlap during the span,
/// whether they are shown then or not. Pairs that cannot even touch the span may be left out.
void forEachEncounter(const Instance &instance, const Showings &showings,
                      const std::function<void(int, int, Span)> &visit);

} // namespace tl
