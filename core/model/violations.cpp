#include "core/model/violations.h"

#include "core/model/causes.h"
#include "core/model/load_profile.h"

namespace tl {
namespace {

using Kind = Violation::Kind;

/// Collects the violations of one schedule, one family of rules at a time.
class Validator {
public:
  Validator(const Instance &instance, const Showings &showings, const Rules &rules)
      : mInstance(instance), mShowings(showings), mRules(rules),
        mByVisit(showingsByVisit(instance, showings)) {}

  std::vector<Violation> run() && {
    checkVisits();
    checkOverlaps();
    checkObstacles();
    for (int label = 0; label < mInstance.labelCount(); ++label) {
      checkPausesOfLabel(label);
      checkPausesOfStreet(label);
    }
    checkDemands();
    checkLimit();
    return std::move(mFound);
  }

private:
  const Presence &presenceOf(int showing) const { return mInstance.presences()[mShowings[showing].presence]; }

  void checkVisits() {
    const std::vector<Causes> causes = causesOf(mInstance, mShowings, mRules);
    const auto isWhole = [&](int showing) { return mShowings[showing].span == presenceOf(showing).span; };
    for (int index = 0; index < mByVisit.size(); ++index) {
      const Instance::Visit &visit = mInstance.visits()[index];
      if (!visit.pinned) {
        for (const int showing : mByVisit[index])
          checkEnds(showing, causes[showing]);
      } else if (std::ranges::none_of(mByVisit[index], isWhole)) {
        mFound.push_back({.kind = Kind::PinNotShown, .label = visit.label, .span = visit.span});
      }
    }
  }

  void checkEnds(int showing, const Causes &causes) {
    const Presence &presence = presenceOf(showing);
    const Span shown = mShowings[showing].span;
    const auto report = [&](Kind kind) {
      mFound.push_back({.kind = kind, .label = presence.label, .span = shown});
    };
    if (!presence.span.contains(shown)) {
      report(Kind::OutsidePresence);
      return;
    }
    if (shown.length() < shortestShowingIn(mInstance, mShowings[showing].presence, mRules))
      report(Kind::TooShort);
    if (mRules.model != Model::AM3 && causes.start.kind != Cause::Kind::Presence)
      report(Kind::StartsLate);
    else if (causes.start.kind == Cause::Kind::None)
      report(Kind::StartWithoutCause);
    if (mRules.model == Model::AM1 && causes.end.kind != Cause::Kind::Presence)
      report(Kind::EndsEarly);
    else if (causes.end.kind == Cause::Kind::None)
      report(Kind::EndWithoutCause);
  }

  void checkOverlaps() {
    forEachEncounter(mInstance, mShowings, [&](int first, int second, Span overlap) {
      const Span shared = overlap.intersection(mShowings[first].span).intersection(mShowings[second].span);
      const bool areBothPinned = presenceOf(first).pinned && presenceOf(second).pinned;
      if (!shared.empty() && !areBothPinned)
        mFound.push_back({.kind = Kind::Overlap,
                          .label = presenceOf(first).label,
                          .other = presenceOf(second).label,
                          .span = shared});
    });
  }

  void checkObstacles() {
    for (int i = 0; i < int(mShowings.size()); ++i) {
      for (const Obstruction &obstruction : mInstance.obstructionsOf(mShowings[i].presence)) {
        const Span covered = obstruction.span.intersection(mShowings[i].span);
        if (!covered.empty() && !presenceOf(i).pinned)
          mFound.push_back({.kind = Kind::CoversObstacle,
                            .label = presenceOf(i).label,
                            .other = obstruction.obstacle,
                            .span = covered});
      }
    }
  }

  /// Checks each showing of a label against the one before it. Two pinned visits need no pause.
  void checkPausesOfLabel(int label) {
    Span previous;
    int previousVisit = -1;
    for (const int visit : mInstance.visitsOf(label)) {
      const bool isPinned = mInstance.visits()[visit].pinned;
      for (const int showing : mByVisit[visit]) {
        const Span span = mShowings[showing].span;
        const bool mayReturn = mRules.hasReturns() && !isPinned && !previous.overlaps(span);
        const bool isTooSoon = previous.grown(mRules.pause()).overlaps(span);
        if (visit == previousVisit && !mayReturn)
          mFound.push_back({.kind = Kind::SecondActivity, .label = label, .span = span});
        else if (isTooSoon && !(isPinned && mInstance.visits()[previousVisit].pinned))
          mFound.push_back(
              {.kind = Kind::HiddenTooBriefly, .label = label, .span = {previous.end, span.start}});
        previous = span;
        previousVisit = visit;
      }
    }
  }

  /// Checks the pauses between different labels of the street that begins with this label.
  void checkPausesOfStreet(int label) {
    if (mRules.pause() <= 0)
      return;
    const std::vector<int> street = showingsOfStreet(mInstance, label, mShowings, mByVisit);
    for (std::size_t i = 1; i < street.size(); ++i) {
      const int earlierLabel = presenceOf(street[i - 1]).label;
      const int laterLabel = presenceOf(street[i]).label;
      const Span hidden{mShowings[street[i - 1]].span.end, mShowings[street[i]].span.start};
      if (earlierLabel != laterLabel && hidden.length() < mRules.pause())
        mFound.push_back(
            {.kind = Kind::HiddenTooBriefly, .label = laterLabel, .other = earlierLabel, .span = hidden});
    }
  }

  void checkDemands() {
    for (const Demand &demand : mInstance.demands()) {
      const auto meetsIt = [&](const Showing &showing) {
        return showing.span.contains(demand.span) &&
               std::ranges::count(demand.presences, showing.presence) > 0;
      };
      if (!demand.isWish && std::ranges::none_of(mShowings, meetsIt))
        mFound.push_back({.kind = Kind::DemandNotMet,
                          .label = mInstance.presences()[demand.presences.front()].label,
                          .other = demand.edit,
                          .span = demand.span});
    }
  }

  void checkLimit() {
    if (mRules.maxActive <= 0)
      return;
    std::vector<Span> spans;
    spans.reserve(mShowings.size());
    for (const Showing &showing : mShowings)
      spans.push_back(showing.span);
    for (const Span crowded : LoadProfile(spans).reaching(mRules.maxActive + 1))
      mFound.push_back({.kind = Kind::TooManyActive, .span = crowded});
  }

  const Instance &mInstance;
  const Showings &mShowings;
  const Rules &mRules;
  Grouped<int> mByVisit;
  std::vector<Violation> mFound;
};

} // namespace

std::vector<Violation> violationsOf(const Instance &instance, const Showings &showings, const Rules &rules) {
  return Validator(instance, showings, rules).run();
}

CheckedActivities checkActivities(const Instance &instance, const std::vector<Activity> &activities,
                                  const Rules &rules) {
  CheckedActivities result;
  std::vector<bool> isVisitShown(instance.visits().size());
  for (const Activity &activity : activities) {
    const auto reject = [&](Kind kind) {
      result.violations.push_back({.kind = kind, .label = activity.label, .span = activity.span});
    };
    if (activity.label < 0 || activity.label >= instance.labelCount()) {
      reject(Kind::OutsidePresence);
      continue;
    }
    const std::span<const int> presences =
        instance.presencesOf(activity.label, activity.span, activity.place);
    if (activity.span.empty()) {
      reject(Kind::TooShort);
    } else if (presences.empty() || !instance.presences()[presences[0]].span.contains(activity.span)) {
      reject(Kind::OutsidePresence);
    } else if (isVisitShown[instance.visitOf(presences[0])] && !rules.hasReturns()) {
      reject(Kind::SecondActivity);
    } else {
      isVisitShown[instance.visitOf(presences[0])] = true;
      result.showings.push_back({.presence = presences[0], .span = activity.span});
    }
  }
  std::ranges::copy(violationsOf(instance, result.showings, rules), std::back_inserter(result.violations));
  return result;
}

} // namespace tl
