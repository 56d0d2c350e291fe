#include "core/compat/schedule.h"

namespace tl {

Showings showingsOf(const Schedule &schedule) {
  Showings showings;
  for (int presence = 0; presence < int(schedule.size()); ++presence) {
    if (!schedule[presence].empty())
      showings.push_back({.presence = presence, .span = schedule[presence]});
  }
  return showings;
}

Schedule scheduleOf(const Instance &instance, const Showings &showings) {
  Schedule schedule(instance.size());
  for (const auto &[presence, span] : showings) {
    if (schedule[presence].empty() || span < schedule[presence])
      schedule[presence] = span;
  }
  return schedule;
}

double totalWeight(const Instance &instance, const Schedule &schedule) {
  return totalWorth(instance, showingsOf(schedule), Rules());
}

ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period) {
  return summaryOf(instance, showingsOf(schedule), period);
}

std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule) {
  const Showings showings = showingsOf(schedule);
  const std::vector<Causes> ofShowings = causesOf(instance, showings, Rules());
  std::vector<Causes> ofPresences(instance.size());
  for (std::size_t i = 0; i < showings.size(); ++i)
    ofPresences[showings[i].presence] = ofShowings[i];
  return ofPresences;
}

std::vector<Violation> validate(const Instance &instance, const Schedule &schedule, const Rules &rules) {
  return violationsOf(instance, showingsOf(schedule), rules);
}

Validation validate(const Instance &instance, const std::vector<Activity> &activities, const Rules &rules) {
  CheckedActivities checked = checkActivities(instance, activities, rules);
  return {.schedule = scheduleOf(instance, checked.showings),
          .violations = std::move(checked.violations),
          .showings = std::move(checked.showings)};
}

} // namespace tl
