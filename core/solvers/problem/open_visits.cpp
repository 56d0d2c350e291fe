#include "core/solvers/problem/open_visits.h"

#include "core/graph/graph.h"
#include "core/model/schedule.h"
#include "core/solvers/problem/problem.h"

namespace tl {
namespace {

LoadProfile loadOfFixedPins(const Instance &instance, int maxActive) {
  if (maxActive == 0)
    return {};
  std::vector<Span> all;
  std::vector<Span> fixed;
  for (int visit = 0; visit < int(instance.visits().size()); ++visit) {
    if (instance.visits()[visit].pinned)
      all.push_back(instance.visits()[visit].span);
    if (isFixed(instance, visit))
      fixed.push_back(instance.visits()[visit].span);
  }
  const LoadProfile load(all);
  const SpanSet overfull = load.reaching(maxActive + 1);
  if (!overfull.empty())
    throw TooManyPins(overfull.front(), load.at(overfull.front().start));
  return LoadProfile(fixed);
}

/// Returns the other visits of the same label or street that lie within the pause. Two pins need no pause.
std::vector<int> rivalsOf(const Instance &instance, int index, Time pause) {
  const Instance::Visit &visit = instance.visits()[index];
  const std::span<const int> ofLabel = instance.visitsOf(visit.label);
  const std::span<const int> all = pause > 0 ? instance.visitsOfStreet(visit.label) : ofLabel;
  const Span near = visit.span.grown(pause);
  const auto isPast = [&](int other) { return instance.visits()[other].span.end <= near.start; };
  // Only the visits of one label end in the order in which they start, and so allow a binary search.
  const auto first = all.size() == ofLabel.size() ? std::ranges::partition_point(all, isPast) : all.begin();
  std::vector<int> found;
  for (const int other : std::span(first, all.end())) {
    if (instance.visits()[other].span.start >= near.end)
      break;
    const bool areBothPinned = visit.pinned && instance.visits()[other].pinned;
    if (other != index && !isPast(other) && !areBothPinned)
      found.push_back(other);
  }
  return found;
}

/// Returns the part of a visit that keeps the pause to all its rivals that are fixed pins.
Span allowedPartOf(const Instance &instance, int visit, Time pause) {
  const Span whole = instance.visits()[visit].span;
  Span allowed = whole;
  for (const int rival : rivalsOf(instance, visit, pause)) {
    if (!isFixed(instance, rival))
      continue;
    const Span pinned = instance.visits()[rival].span;
    allowed = pinned < whole ? allowed.after(pinned.grown(pause)) : allowed.before(pinned.grown(pause));
  }
  return allowed;
}

/// Returns, for each presence, the times at which a fixed pin or an obstacle is in its way.
Grouped<Span> closedSpansOf(const Instance &instance) {
  return Grouped<Span>::collect(instance.size(), [&](auto emit) {
    for (int index = 0; index < int(instance.conflicts().size()); ++index) {
      const Conflict &conflict = instance.conflicts()[index];
      if (isFixed(instance, conflict.a))
        instance.forEachOverlap(index, [&](int, int b, Span span) { emit(b, span); });
      if (isFixed(instance, conflict.b))
        instance.forEachOverlap(index, [&](int a, int, Span span) { emit(a, span); });
    }
    for (int presence = 0; presence < instance.size(); ++presence) {
      for (const Obstruction &obstruction : instance.obstructionsOf(presence))
        emit(presence, obstruction.span);
    }
  });
}

/// Whether the rules let a presence be shown for just this part.
bool isUsable(Span part, Span presence, Time shortest, const Rules &rules) {
  if (part.length() < shortest)
    return false;
  if (rules.model == Model::AM1)
    return part == presence;
  return rules.model == Model::AM3 || part.start == presence.start;
}

Grouped<Span> findOpenSpans(const Instance &instance, const Rules &rules, const std::vector<Span> &allowed) {
  const Grouped<Span> closed = closedSpansOf(instance);
  Grouped<Span> openSpans;
  for (int index = 0; index < instance.size(); ++index) {
    const Presence &presence = instance.presences()[index];
    const int visit = instance.visitOf(index);
    if (presence.pinned) {
      openSpans.push(isFixed(instance, visit) ? SpanSet() : SpanSet{presence.span});
      continue;
    }
    // With returns, the end of the pause after a pin is a cause, and so can start an open span.
    const Span within =
        rules.hasReturns() ? presence.span.intersection({allowed[visit].start, kNever}) : presence.span;
    SpanSet own = complement(merged({closed[index].begin(), closed[index].end()}), within);
    const Time shortest = shortestShowingIn(instance, index, rules);
    std::erase_if(own, [&](Span part) { return !isUsable(part, presence.span, shortest, rules); });
    openSpans.push(own);
  }
  return openSpans;
}

Grouped<int> withoutClosed(const Grouped<int> &visits, const std::vector<char> &isOpen) {
  return Grouped<int>::collect(visits.size(), [&](auto emit) {
    for (int group = 0; group < visits.size(); ++group) {
      for (const int visit : visits[group]) {
        if (isOpen[visit])
          emit(group, visit);
      }
    }
  });
}

/// Whether the valid plans are just the independent sets of the conflict graph.
bool arePlansIndependentSets(const Instance &instance, const Rules &rules) {
  return rules.model == Model::AM1 && rules.maxActive <= 0 && !instance.hasPlaces() &&
         instance.demands().empty() &&
         std::ranges::all_of(instance.presences(),
                             [](const Presence &presence) { return presence.idle.empty(); });
}

} // namespace

OpenVisits::OpenVisits(const Instance &instance, const Rules &rules)
    : pinLoad(loadOfFixedPins(instance, rules.maxActive)) {
  const int visitCount = int(instance.visits().size());
  for (int visit = 0; visit < visitCount; ++visit)
    allowed.push_back(allowedPartOf(instance, visit, rules.pause()));
  openSpans = findOpenSpans(instance, rules, allowed);
  const auto hasOpenSpan = [&](int presence) { return !openSpans[presence].empty(); };
  for (int visit = 0; visit < visitCount; ++visit) {
    isOpen.push_back(char(std::ranges::any_of(instance.presencesIn(visit), hasOpenSpan)));
    rivals.push(rivalsOf(instance, visit, rules.pause()));
  }
  rivals = withoutClosed(rivals, isOpen);
}

void OpenVisits::closeAllBut(const std::vector<char> &visits, const Instance &instance) {
  for (std::size_t visit = 0; visit < visits.size(); ++visit) {
    if (!visits[visit] && !instance.visits()[visit].pinned)
      isOpen[visit] = 0;
  }
  rivals = withoutClosed(rivals, isOpen);
}

void OpenVisits::closeDominated(const Instance &instance, const Rules &rules, const Control &control) {
  if (!arePlansIndependentSets(instance, rules))
    return;
  // Without places, each presence is a visit with the same index. In AM1 no showing pays for a change.
  std::vector<double> weights;
  for (int visit = 0; visit < instance.size(); ++visit) {
    const Presence &presence = instance.presences()[visit];
    if (!allowed[visit].contains(presence.span))
      isOpen[visit] = 0;
    weights.push_back(presence.weight * double(presence.span.length()));
  }
  const auto forEachEdge = [&](auto emit) {
    for (const Conflict &conflict : instance.conflicts()) {
      if (isOpen[conflict.a] && isOpen[conflict.b]) {
        emit(conflict.a, conflict.b);
        emit(conflict.b, conflict.a);
      }
    }
    for (int visit = 0; visit < instance.size(); ++visit) {
      for (const int rival : rivals[visit]) {
        if (isOpen[visit] && isOpen[rival])
          emit(visit, rival);
      }
    }
  };
  const VertexSet isKept = Graph(weights, Grouped<int>::collect(weights.size(), forEachEdge)).kernel(control);
  for (int visit = 0; visit < instance.size(); ++visit) {
    if (!isKept[visit])
      isOpen[visit] = 0;
  }
  rivals = withoutClosed(rivals, isOpen);
}

} // namespace tl
