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

Grouped<int> showingsByVisit(const Instance &instance, const Showings &showings) {
  auto groups = Grouped<int>::collect(instance.visits().size(), [&](auto emit) {
    for (int i = 0; i < int(showings.size()); ++i)
      emit(instance.visitOf(showings[i].presence), i);
  });
  for (int visit = 0; visit < groups.size(); ++visit)
    std::ranges::sort(groups[visit], {}, [&](int i) { return std::pair(showings[i].span, i); });
  return groups;
}

std::vector<int> showingsOfStreet(const Instance &instance, int label, const Showings &showings,
                                  const Grouped<int> &byVisit) {
  if (!instance.isFirstOfStreet(label))
    return {};
  std::vector<int> found;
  for (const int visit : instance.visitsOfStreet(label))
    std::ranges::copy(byVisit[visit], std::back_inserter(found));
  std::ranges::stable_sort(found, {}, [&](int i) { return showings[i].span; });
  return found;
}

double totalWorth(const Instance &instance, const Showings &showings, const Rules &rules) {
  long double total = 0;
  std::vector<bool> isVisitShown(instance.visits().size());
  for (const Showing &showing : showings) {
    const int visit = instance.visitOf(showing.presence);
    const Presence &presence = instance.presences()[showing.presence];
    const long double visitWeight = instance.visits()[visit].weight;
    total += static_cast<long double>(presence.weight) * earningTimeOf(instance, showing);
    total -= visitWeight * rules.changeCost * changesOf(showing.span, presence.span);
    if (isVisitShown[visit])
      total -= visitWeight * rules.returnCost;
    isVisitShown[visit] = true;
  }
  return double(total / kMillisecondsPerSecond);
}

ScheduleSummary summaryOf(const Instance &instance, const Showings &showings, Span period) {
  ScheduleSummary summary{.activities = int(showings.size())};
  std::vector<bool> isLabelShown(instance.labelCount());
  std::vector<bool> isVisitShown(instance.visits().size());
  double seconds = 0;
  Time shortest = kNever;
  for (const Showing &showing : showings) {
    const int visit = instance.visitOf(showing.presence);
    if (isVisitShown[visit])
      ++summary.returns;
    isVisitShown[visit] = true;
    isLabelShown[instance.presences()[showing.presence].label] = true;
    summary.changes += changesOf(showing.span, instance.presences()[showing.presence].span);
    seconds += toSeconds(earningTimeOf(instance, showing));
    shortest = std::min(shortest, showing.span.length());
  }
  summary.labelsShown = int(std::count(isLabelShown.begin(), isLabelShown.end(), true));
  summary.meanOnScreen = period.empty() ? 0 : seconds / period.seconds();
  summary.shortestActivity = showings.empty() ? 0 : shortest;
  return summary;
}

} // namespace tl
