#include "processing/film/edits/making_way.h"

#include <map>
#include <set>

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

/// Returns the labels and the times to close where shows end and begin while they take all the room that the
/// limit leaves.
std::set<std::pair<int, Span>> closuresAtFullHandovers(const std::vector<Edit> &shows, int maxActive) {
  std::map<Time, std::vector<int>> starting;
  std::map<Time, std::vector<int>> ending;
  std::map<Time, int> changesOfCount;
  for (const Edit &show : shows) {
    const Span span = show.span.value_or(Span::always());
    ++changesOfCount[span.start];
    --changesOfCount[span.end];
    if (show.names.front().size() > 1)
      continue;
    starting[span.start].push_back(show.names.front().front());
    ending[span.end].push_back(show.names.front().front());
  }
  std::set<std::pair<int, Span>> closed;
  for (int countBefore = 0; const auto &[time, change] : changesOfCount) {
    if (!ending[time].empty() && !starting[time].empty() &&
        countBefore + std::ssize(starting[time]) > maxActive) {
      for (const int label : ending[time])
        closed.emplace(label, Span{time, time + 1});
      for (const int label : starting[time])
        closed.emplace(label, Span{time - 1, time});
    }
    countBefore += change;
  }
  return closed;
}

} // namespace

std::vector<Edit> editsToMakeWay(const std::vector<Edit> &shows, const Instance &instance, const Rules &rules,
                                 int number) {
  std::map<int, std::set<Time>> startsByLabel;
  std::map<int, std::set<Time>> endsByLabel;
  for (const Edit &show : shows) {
    // A name that has several labels, such as a street's, may be shown by any of them.
    if (!show.span || show.names.front().size() > 1)
      continue;
    startsByLabel[show.names.front().front()].insert(show.span->start);
    endsByLabel[show.names.front().front()].insert(show.span->end);
  }
  std::set<std::pair<int, Span>> closed;
  const auto closeAtHandovers = [&](int conflict, const Instance::Visit &own, const Instance::Visit &other) {
    if (own.pinned || other.pinned || !endsByLabel.contains(own.label) ||
        !startsByLabel.contains(other.label))
      return;
    for (const Time end : endsByLabel[own.label]) {
      if (!startsByLabel[other.label].contains(end) || !overlapAtAllPlaces(conflict, end, instance))
        continue;
      closed.emplace(own.label, Span{end, end + 1});
      closed.emplace(other.label, Span{end - 1, end});
    }
  };
  for (int conflict = 0; !endsByLabel.empty() && conflict < std::ssize(instance.conflicts()); ++conflict) {
    const Instance::Visit &a = instance.visits()[instance.conflicts()[conflict].a];
    const Instance::Visit &b = instance.visits()[instance.conflicts()[conflict].b];
    closeAtHandovers(conflict, a, b);
    closeAtHandovers(conflict, b, a);
  }
  if (rules.maxActive > 0)
    closed.merge(closuresAtFullHandovers(shows, rules.maxActive));
  std::vector<Edit> hides;
  hides.reserve(closed.size());
  for (const auto &[label, span] : closed)
    hides.push_back({.action = Edit::Action::Hide, .names = {{label}}, .span = span, .number = number});
  return hides;
}

} // namespace tl
