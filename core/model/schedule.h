#pragma once

#include "core/model/instance.h"

namespace tl {

/// The activity of each presence, empty where the label is not shown.
using Schedule = std::vector<Span>;

/// In weight × seconds.
double totalWeight(const Instance &instance, const Schedule &schedule);

struct ScheduleSummary {
  int labelsShown = 0;
  int activities = 0;
  double meanOnScreen = 0;
  Time shortestActivity = 0;
};

/// The mean is taken over `period`.
ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period);

/// Why an activity starts or ends where it does.
struct Cause {
  enum class Kind { None, Presence, Witness, Obstacle };
  Kind kind = Kind::None;
  int index = -1; ///< The witness's presence, or the obstacle.
};

struct Causes {
  Cause start;
  Cause end;
};

/// One entry a presence.
std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule);

} // namespace tl
