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

void checkOverlaps(const Instance &instance, const Showings &showings, std::vector<Violation> &found) {
  const auto presenceOf = [&](int i) -> const Presence & {
    return instance.presences()[showings[i].presence];
  };
  forEachEncounter(instance, showings, [&](int first, int second, Span overlap) {
    const Span shared = overlap.intersection(showings[first].span).intersection(showings[second].span);
    if (!shared.empty() && !(presenceOf(first).pinned && presenceOf(second).pinned))
      found.push_back({Kind::Overlap, presenceOf(first).label, presenceOf(second).label, shared});
  });
  for (int i = 0; i < int(showings.size()); ++i) {
    for (const Obstruction &obstruction : instance.obstructionsOf(showings[i].presence)) {
      if (!presenceOf(i).pinned && obstruction.span.overlaps(showings[i].span))
        found.push_back({Kind::CoversObstacle, presenceOf(i).label, obstruction.obstacle,
                         obstruction.span.intersection(showings[i].span)});
    }
  }
}

void checkPauses(const Instance &instance, const Showings &showings, const Grouped<int> &byVisit,
                 const Rules &rules, std::vector<Violation> &found) {
  for (int label = 0; label < instance.labelCount(); ++label) {
    Span previous;
    int previousVisit = -1;
    for (const int visit : instance.visitsOf(label)) {
      const bool pinned = instance.visits()[visit].pinned;
      for (const int i : byVisit[visit]) {
        const Span span = showings[i].span;
        if (visit == previousVisit && (!rules.hasReturns() || pinned || previous.overlaps(span)))
          found.push_back({Kind::SecondActivity, label, -1, span});
        else if (previous.grown(rules.pause()).overlaps(span) &&
                 !(pinned && instance.visits()[previousVisit].pinned))
          found.push_back({Kind::HiddenTooBriefly, label, -1, {previous.end, span.start}});
        previous = span;
        previousVisit = visit;
      }
    }
    const std::vector<int> street =
        rules.pause() > 0 ? showingsOfStreet(instance, label, showings, byVisit) : std::vector<int>();
    const auto labelOf = [&](std::size_t i) {
      return instance.presences()[showings[street[i]].presence].label;
    };
    for (std::size_t i = 1; i < street.size(); ++i) {
      const Span hidden{showings[street[i - 1]].span.end, showings[street[i]].span.start};
      if (labelOf(i - 1) != labelOf(i) && hidden.length() < rules.pause())
        found.push_back({Kind::HiddenTooBriefly, labelOf(i), labelOf(i - 1), hidden});
    }
  }
}

} // namespace

std::vector<Violation> violationsOf(const Instance &instance, const Showings &showings, const Rules &rules) {
  std::vector<Violation> found;
  const std::vector<Causes> causes = causesOf(instance, showings, rules);
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  const auto isWhole = [&](int i) {
    return showings[i].span == instance.presences()[showings[i].presence].span;
  };
  for (int index = 0; index < byVisit.size(); ++index) {
    const Instance::Visit &visit = instance.visits()[index];
    if (visit.pinned && std::ranges::none_of(byVisit[index], isWhole))
      found.push_back({Kind::PinNotShown, visit.label, -1, visit.span});
    for (const int i : visit.pinned ? std::span<const int>() : byVisit[index])
      checkActivity(instance.presences()[showings[i].presence], showings[i].span, causes[i], rules, found);
  }
  checkOverlaps(instance, showings, found);
  checkPauses(instance, showings, byVisit, rules, found);
  for (const Demand &demand : instance.demands()) {
    const auto meetsIt = [&](const Showing &showing) {
      return showing.span.contains(demand.span) && std::ranges::count(demand.presences, showing.presence) > 0;
    };
    if (!demand.isWish && std::ranges::none_of(showings, meetsIt))
      found.push_back({Kind::DemandNotMet, instance.presences()[demand.presences.front()].label, demand.edit,
                       demand.span});
  }
  if (rules.maxActive > 0) {
    std::vector<Span> spans;
    for (const Showing &showing : showings)
      spans.push_back(showing.span);
    for (const Span crowded : LoadProfile(spans).reaching(rules.maxActive + 1))
      found.push_back({Kind::TooManyActive, -1, -1, crowded});
  }
  return found;
}

std::vector<Violation> validate(const Instance &instance, const Schedule &schedule, const Rules &rules) {
  return violationsOf(instance, showingsOf(schedule), rules);
}

Validation validate(const Instance &instance, const std::vector<Activity> &activities, const Rules &rules) {
  Validation result;
  std::vector<bool> isShown(instance.visits().size());
  for (const Activity &activity : activities) {
    const bool known = activity.label >= 0 && activity.label < instance.labelCount();
    const auto homes =
        known ? instance.presencesOf(activity.label, activity.span, activity.place) : std::span<const int>();
    if (known && activity.span.empty()) {
      result.violations.push_back({Kind::TooShort, activity.label, -1, activity.span});
    } else if (homes.empty() || !instance.presences()[homes[0]].span.contains(activity.span)) {
      result.violations.push_back({Kind::OutsidePresence, activity.label, -1, activity.span});
    } else if (isShown[instance.visitOf(homes[0])] && !rules.hasReturns()) {
      result.violations.push_back({Kind::SecondActivity, activity.label, -1, activity.span});
    } else {
      isShown[instance.visitOf(homes[0])] = true;
      result.showings.push_back({homes[0], activity.span});
    }
  }
  result.schedule = scheduleOf(instance, result.showings);
  const std::vector<Violation> rest = violationsOf(instance, result.showings, rules);
  result.violations.insert(result.violations.end(), rest.begin(), rest.end());
  return result;
}

} // namespace tl
