#include "core/model/schedule.h"

namespace tl {
namespace {

Time earningTimeOf(const Instance &instance, const Showing &showing) {
  Time time = showing.span.length();
  for (const Span idle : instance.presences()[showing.presence].idle)
    time -= idle.intersection(showing.span).length();
  return time;
}

} // namespace

Showings showingsOf(const Schedule &schedule) {
  Showings showings;
  for (int p = 0; p < int(schedule.size()); ++p) {
    if (!schedule[p].empty())
      showings.push_back({p, schedule[p]});
  }
  return showings;
}

Schedule scheduleOf(const Instance &instance, const Showings &showings) {
  Schedule schedule(instance.size());
  for (const auto &[presence, span] : showings)
    schedule[presence] = schedule[presence].empty() ? span : std::min(span, schedule[presence]);
  return schedule;
}

Grouped<int> showingsByVisit(const Instance &instance, const Showings &showings) {
  auto groups = Grouped<int>::collect(instance.visits().size(), [&](auto emit) {
    for (int i = 0; i < int(showings.size()); ++i)
      emit(instance.visitOf(showings[i].presence), i);
  });
  for (int visit = 0; visit < groups.size(); ++visit)
    std::ranges::sort(groups[visit], {}, [&](int i) { return std::pair(showings[i].span, i); });
  return groups;
}

double totalWorth(const Instance &instance, const Showings &showings, const Rules &rules) {
  long double total = 0;
  std::vector<bool> wasShown(instance.visits().size());
  for (const Showing &showing : showings) {
    const int visit = instance.visitOf(showing.presence);
    total += static_cast<long double>(instance.presences()[showing.presence].weight) *
             earningTimeOf(instance, showing);
    if (wasShown[visit])
      total -= static_cast<long double>(instance.visits()[visit].weight) * rules.returnCost;
    wasShown[visit] = true;
  }
  return double(total / 1000);
}

double totalWeight(const Instance &instance, const Schedule &schedule) {
  return totalWorth(instance, showingsOf(schedule), {});
}

std::vector<int> showingsOfStreet(const Instance &instance, int label, const Showings &showings,
                                  const Grouped<int> &byVisit) {
  std::vector<int> found;
  for (const int visit :
       instance.isFirstOfStreet(label) ? instance.visitsOfStreet(label) : std::span<const int>())
    std::ranges::copy(byVisit[visit], std::back_inserter(found));
  std::ranges::stable_sort(found, {}, [&](int i) { return showings[i].span; });
  return found;
}

ScheduleSummary summaryOf(const Instance &instance, const Showings &showings, Span period) {
  ScheduleSummary summary;
  std::vector<bool> shown(instance.labelCount());
  std::vector<bool> wasShown(instance.visits().size());
  double seconds = 0;
  for (const Showing &showing : showings) {
    shown[instance.presences()[showing.presence].label] = true;
    summary.returns += wasShown[instance.visitOf(showing.presence)] ? 1 : 0;
    wasShown[instance.visitOf(showing.presence)] = true;
    seconds += toSeconds(earningTimeOf(instance, showing));
    if (summary.activities++ == 0 || showing.span.length() < summary.shortestActivity)
      summary.shortestActivity = showing.span.length();
  }
  summary.labelsShown = int(std::count(shown.begin(), shown.end(), true));
  summary.meanOnScreen = period.empty() ? 0 : seconds / period.seconds();
  return summary;
}

ScheduleSummary summarize(const Instance &instance, const Schedule &schedule, Span period) {
  return summaryOf(instance, showingsOf(schedule), period);
}

void forEachEncounter(const Instance &instance, const Showings &showings,
                      const std::function<void(int, int, Span)> &visit) {
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  for (int index = 0; index < int(instance.conflicts().size()); ++index) {
    const Conflict &conflict = instance.conflicts()[index];
    for (const int first : byVisit[conflict.a]) {
      for (const int second :
           showings[first].span.meets(conflict.span) ? byVisit[conflict.b] : std::span<const int>()) {
        if (!showings[second].span.meets(conflict.span))
          continue;
        instance.forEachOverlap(index, [&](int a, int b, Span span) {
          if (a == showings[first].presence && b == showings[second].presence)
            visit(first, second, span);
        });
      }
    }
  }
}

std::vector<Causes> causesOf(const Instance &instance, const Showings &showings, const Rules &rules) {
  std::vector<Causes> causes(showings.size());
  // Of several causes the last one stands, and a label that comes back is best explained by what has gone.
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  for (int label = 0; rules.hasReturns() && label < instance.labelCount(); ++label) {
    Time resumes = -kNever;
    for (const int i : showingsOfStreet(instance, label, showings, byVisit)) {
      if (showings[i].span.start == resumes)
        causes[i].start = {Cause::Kind::Pause};
      resumes = showings[i].span.end + rules.pause();
    }
  }
  const auto explain = [&](int i, Span overlap, Span otherShown, Cause cause) {
    const Span shown = showings[i].span;
    if (overlap.end == shown.start && otherShown.contains(shown.start - 1))
      causes[i].start = cause;
    if (overlap.start == shown.end && otherShown.contains(shown.end))
      causes[i].end = cause;
  };
  forEachEncounter(instance, showings, [&](int first, int second, Span overlap) {
    explain(first, overlap, showings[second].span, {Cause::Kind::Witness, showings[second].presence});
    explain(second, overlap, showings[first].span, {Cause::Kind::Witness, showings[first].presence});
  });
  for (int i = 0; i < int(showings.size()); ++i) {
    for (const Obstruction &obstruction : instance.obstructionsOf(showings[i].presence))
      explain(i, obstruction.span, Span::always(), {Cause::Kind::Obstacle, obstruction.obstacle});
    const Span presence = instance.presences()[showings[i].presence].span;
    explain(i, Span::always().before(presence), Span::always(), {Cause::Kind::Presence});
    explain(i, Span::always().after(presence), Span::always(), {Cause::Kind::Presence});
  }
  return causes;
}

std::vector<Causes> findCauses(const Instance &instance, const Schedule &schedule) {
  const Showings showings = showingsOf(schedule);
  const std::vector<Causes> found = causesOf(instance, showings, {});
  std::vector<Causes> causes(instance.size());
  for (std::size_t i = 0; i < showings.size(); ++i)
    causes[showings[i].presence] = found[i];
  return causes;
}

} // namespace tl
