#include "core/model/validator.h"

#include "core/model/load_profile.h"

namespace tl {
namespace {

using Kind = Violation::Kind;

void checkActivity(const Presence &presence, Span activity, const Causes &causes, const Rules &rules,
                   std::vector<Violation> &found) {
  const auto report = [&](Kind kind) { found.push_back({kind, presence.label, -1, activity}); };
  if (!presence.span.contains(activity)) {
    report(Kind::OutsidePresence);
    return;
  }
  if (activity.length() < rules.minDuration)
    report(Kind::TooShort);
  if (rules.model != Model::AM3 && causes.start.kind != Cause::Kind::Presence)
    report(Kind::StartsLate);
  else if (causes.start.kind == Cause::Kind::None)
    report(Kind::StartWithoutCause);
  if (rules.model == Model::AM1 && causes.end.kind != Cause::Kind::Presence)
    report(Kind::EndsEarly);
  else if (causes.end.kind == Cause::Kind::None)
    report(Kind::EndWithoutCause);
}

void checkOverlaps(const Instance &instance, const Schedule &schedule, std::vector<Violation> &found) {
  const auto &presences = instance.presences();
  for (const Conflict &conflict : instance.conflicts()) {
    const Span shared = conflict.span.intersection(schedule[conflict.a]).intersection(schedule[conflict.b]);
    if (!shared.empty() && !(presences[conflict.a].pinned && presences[conflict.b].pinned))
      found.push_back({Kind::Overlap, presences[conflict.a].label, presences[conflict.b].label, shared});
  }
  for (int p = 0; p < instance.size(); ++p) {
    for (const Obstruction &obstruction : instance.obstructionsOf(p)) {
      if (!presences[p].pinned && obstruction.span.overlaps(schedule[p]))
        found.push_back({Kind::CoversObstacle, presences[p].label, obstruction.obstacle,
                         obstruction.span.intersection(schedule[p])});
    }
  }
}

void checkPauses(const Instance &instance, const Schedule &schedule, Time minHidden,
                 std::vector<Violation> &found) {
  for (int label = 0; label < instance.labelCount(); ++label) {
    int previous = -1;
    for (const int p : instance.presencesOf(label)) {
      if (schedule[p].empty())
        continue;
      if (previous >= 0 && schedule[previous].grown(minHidden).overlaps(schedule[p]) &&
          !(instance.presences()[previous].pinned && instance.presences()[p].pinned))
        found.push_back({Kind::HiddenTooBriefly, label, -1, {schedule[previous].end, schedule[p].start}});
      previous = p;
    }
  }
}

} // namespace

std::vector<Violation> validate(const Instance &instance, const Schedule &schedule, const Rules &rules) {
  std::vector<Violation> found;
  const std::vector<Causes> causes = findCauses(instance, schedule);
  for (int p = 0; p < instance.size(); ++p) {
    const Presence &presence = instance.presences()[p];
    if (presence.pinned && schedule[p] != presence.span)
      found.push_back({Kind::PinNotShown, presence.label, -1, presence.span});
    else if (!presence.pinned && !schedule[p].empty())
      checkActivity(presence, schedule[p], causes[p], rules, found);
  }
  checkOverlaps(instance, schedule, found);
  checkPauses(instance, schedule, rules.minHidden, found);
  if (rules.maxActive > 0) {
    for (const Span crowded : LoadProfile(schedule).reaching(rules.maxActive + 1))
      found.push_back({Kind::TooManyActive, -1, -1, crowded});
  }
  return found;
}

Validation validate(const Instance &instance, const std::vector<Activity> &activities, const Rules &rules) {
  Validation result{Schedule(instance.size()), {}};
  for (const Activity &activity : activities) {
    const bool known = activity.label >= 0 && activity.label < instance.labelCount();
    const auto homes = known ? instance.presencesOf(activity.label, activity.span) : std::span<const int>();
    if (known && activity.span.empty())
      result.violations.push_back({Kind::TooShort, activity.label, -1, activity.span});
    else if (homes.empty() || !instance.presences()[homes[0]].span.contains(activity.span))
      result.violations.push_back({Kind::OutsidePresence, activity.label, -1, activity.span});
    else if (!result.schedule[homes[0]].empty())
      result.violations.push_back({Kind::SecondActivity, activity.label, -1, activity.span});
    else
      result.schedule[homes[0]] = activity.span;
  }
  const std::vector<Violation> rest = validate(instance, result.schedule, rules);
  result.violations.insert(result.violations.end(), rest.begin(), rest.end());
  return result;
}

} // namespace tl
