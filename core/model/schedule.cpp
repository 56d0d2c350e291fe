#include "core/model/schedule.h"

namespace tl {

double totalWeight(const Instance &instance, const Schedule &schedule) {
  long double total = 0;
  for (int p = 0; p < instance.size(); ++p)
    total += static_cast<long double>(instance.presences()[p].weight) * schedule[p].length();
  return double(total / 1000);
}

ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period) {
  ScheduleSummary summary;
  std::vector<bool> shown(instance.labelCount());
  double seconds = 0;
  for (int p = 0; p < instance.size(); ++p) {
    if (schedule[p].empty())
      continue;
    shown[instance.presences()[p].label] = true;
    seconds += schedule[p].seconds();
    if (summary.activities++ == 0 || schedule[p].length() < summary.shortestActivity)
      summary.shortestActivity = schedule[p].length();
  }
  summary.labelsShown = int(std::count(shown.begin(), shown.end(), true));
  summary.meanOnScreen = period.empty() ? 0 : seconds / period.seconds();
  return summary;
}

std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule) {
  std::vector<Causes> causes(instance.size());
  const auto explain = [&](int p, Span overlap, Span otherShown, Cause cause) {
    const Span activity = schedule[p];
    if (activity.empty())
      return;
    if (overlap.end == activity.start && otherShown.contains(activity.start - 1))
      causes[p].start = cause;
    if (overlap.start == activity.end && otherShown.contains(activity.end))
      causes[p].end = cause;
  };
  for (const Conflict &conflict : instance.conflicts()) {
    explain(conflict.a, conflict.span, schedule[conflict.b], {Cause::Kind::Witness, conflict.b});
    explain(conflict.b, conflict.span, schedule[conflict.a], {Cause::Kind::Witness, conflict.a});
  }
  for (int p = 0; p < instance.size(); ++p) {
    for (const Obstruction &obstruction : instance.obstructionsOf(p))
      explain(p, obstruction.span, Span::always(), {Cause::Kind::Obstacle, obstruction.obstacle});
    const Span presence = instance.presences()[p].span;
    explain(p, Span::always().before(presence), Span::always(), {Cause::Kind::Presence});
    explain(p, Span::always().after(presence), Span::always(), {Cause::Kind::Presence});
  }
  return causes;
}

} // namespace tl
