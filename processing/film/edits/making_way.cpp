#include "processing/film/edits/making_way.h"

#include <map>
#include <set>
#include <utility>

namespace tl {
namespace {

/// Returns whether the two visits of a conflict overlap at a time, whichever places they take.
bool overlapAtAllPlaces(int conflict, Time time, const Instance &instance) {
  const auto placesAt = [&](int visit) {
    return std::ranges::count_if(instance.presencesIn(visit), [&](int presence) {
      return instance.presences()[presence].span.contains(time);
    });
  };
  std::ptrdiff_t overlaps = 0;
  instance.forEachOverlap(conflict, [&](int, int, Span span) { overlaps += span.contains(time) ? 1 : 0; });
  const Conflict &between = instance.conflicts()[conflict];
  return overlaps > 0 && overlaps == placesAt(between.a) * placesAt(between.b);
}

/// These are the times at which the `Show` edits about single labels start and end, by label.
struct ShowEnds {
  std::map<int, std::set<Time>> starts;
  std::map<int, std::set<Time>> ends;
};

ShowEnds showEndsOf(const std::vector<Edit> &shows) {
  ShowEnds found;
  for (const Edit &show : shows) {
    // A name that has several labels, such as a street's, may be shown by any of them.
    if (!show.span || show.names.front().size() > 1)
      continue;
    found.starts[show.names.front().front()].insert(show.span->start);
    found.ends[show.names.front().front()].insert(show.span->end);
  }
  return found;
}

/// This collects the labels that are hidden for a millisecond, each with that span.
struct HandoverClosures {
  std::set<std::pair<int, Span>> spans;

  void handOver(int leavingLabel, int comingLabel, Time time) {
    spans.emplace(leavingLabel, Span{time, time + 1});
    spans.emplace(comingLabel, Span{time - 1, time});
  }
};

/// Adds the handovers between two labels that overlap at all their places.
void addHandoversInConflicts(const ShowEnds &shows, const Instance &instance, HandoverClosures &closures) {
  const auto add = [&](int conflict, const Instance::Visit &own, const Instance::Visit &other) {
    if (own.pinned || other.pinned || !shows.ends.contains(own.label) || !shows.starts.contains(other.label))
      return;
    for (const Time end : shows.ends.at(own.label)) {
      if (shows.starts.at(other.label).contains(end) && overlapAtAllPlaces(conflict, end, instance))
        closures.handOver(own.label, other.label, end);
    }
  };
  for (int conflict = 0; !shows.ends.empty() && conflict < std::ssize(instance.conflicts()); ++conflict) {
    const Instance::Visit &a = instance.visits()[instance.conflicts()[conflict].a];
    const Instance::Visit &b = instance.visits()[instance.conflicts()[conflict].b];
    add(conflict, a, b);
    add(conflict, b, a);
  }
}

std::map<Time, std::vector<int>> labelsByTime(const std::map<int, std::set<Time>> &timesByLabel) {
  std::map<Time, std::vector<int>> labels;
  for (const auto &[label, times] : timesByLabel) {
    for (const Time time : times)
      labels[time].push_back(label);
  }
  return labels;
}

/// Adds the handovers at which the limit on labels has no room for those that leave and those that come.
void addHandoversAtLimit(const std::vector<Edit> &edits, const ShowEnds &shows, int maxActive,
                         HandoverClosures &closures) {
  std::map<Time, int> changesOfCount;
  for (const Edit &show : edits) {
    const Span span = show.span.value_or(Span::always());
    ++changesOfCount[span.start];
    --changesOfCount[span.end];
  }
  std::map<Time, std::vector<int>> coming = labelsByTime(shows.starts);
  std::map<Time, std::vector<int>> leaving = labelsByTime(shows.ends);
  int count = 0;
  for (const auto &[time, change] : changesOfCount) {
    if (std::exchange(count, count + change) + std::ssize(coming[time]) <= maxActive)
      continue;
    for (const int leavingLabel : leaving[time]) {
      for (const int comingLabel : coming[time])
        closures.handOver(leavingLabel, comingLabel, time);
    }
  }
}

} // namespace

std::vector<Edit> editsToMakeWay(const std::vector<Edit> &shows, const Instance &instance, const Rules &rules,
                                 int number) {
  const ShowEnds ends = showEndsOf(shows);
  HandoverClosures closures;
  addHandoversInConflicts(ends, instance, closures);
  if (rules.maxActive > 0)
    addHandoversAtLimit(shows, ends, rules.maxActive, closures);
  std::vector<Edit> hides;
  hides.reserve(closures.spans.size());
  for (const auto &[label, span] : closures.spans)
    hides.push_back({.action = Edit::Action::Hide, .names = {{label}}, .span = span, .number = number});
  return hides;
}

} // namespace tl
