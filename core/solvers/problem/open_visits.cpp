#include "core/solvers/problem/open_visits.h"

#include "core/graph/graph.h"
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
      fixed.push_back(all.back());
  }
  const LoadProfile load(all);
  if (const SpanSet crowded = load.reaching(maxActive + 1); !crowded.empty())
    throw TooManyPins(crowded.front(), load.at(crowded.front().start));
  return LoadProfile(fixed);
}

/// The other visits of its label or its street that lie within the pause. Two pins need no pause.
std::vector<int> visitsNear(const Instance &instance, int index, Time pause) {
  const Instance::Visit &visit = instance.visits()[index];
  const auto all = pause > 0 ? instance.visitsOfStreet(visit.label) : instance.visitsOf(visit.label);
  const Span near = visit.span.grown(pause);
  const auto isPast = [&](int other) { return instance.visits()[other].span.end <= near.start; };
  std::vector<int> found;
  // Only the visits of one label end in the order in which they start.
  for (auto other = all.size() == instance.visitsOf(visit.label).size()
                        ? std::ranges::partition_point(all, isPast)
                        : all.begin();
       other != all.end() && instance.visits()[*other].span.start < near.end; ++other) {
    if (*other != index && !isPast(*other) && !(visit.pinned && instance.visits()[*other].pinned))
      found.push_back(*other);
  }
  return found;
}

Grouped<Span> findRooms(const Instance &instance, const Rules &rules, const std::vector<Span> &allowed) {
  const auto &presences = instance.presences();
  const auto blocks = Grouped<Span>::collect(presences.size(), [&](auto emit) {
    for (int index = 0; index < int(instance.conflicts().size()); ++index) {
      const Conflict &conflict = instance.conflicts()[index];
      if (isFixed(instance, conflict.a))
        instance.forEachOverlap(index, [&](int, int b, Span span) { emit(b, span); });
      if (isFixed(instance, conflict.b))
        instance.forEachOverlap(index, [&](int a, int, Span span) { emit(a, span); });
    }
    for (int p = 0; p < instance.size(); ++p) {
      for (const Obstruction &obstruction : instance.obstructionsOf(p))
        emit(p, obstruction.span);
    }
  });
  Grouped<Span> rooms;
  for (int p = 0; p < instance.size(); ++p) {
    const Span span = presences[p].span;
    const int visit = instance.visitOf(p);
    // With returns, the end of the pause after a pin is a cause.
    const Span usable = rules.hasReturns() ? span.intersection({allowed[visit].start, kNever}) : span;
    SpanSet own = complement(merged({blocks[p].begin(), blocks[p].end()}), usable);
    std::erase_if(own, [&](Span room) {
      return room.length() < rules.minDuration || (rules.model != Model::AM3 && room.start != span.start) ||
             (rules.model == Model::AM1 && room != span);
    });
    rooms.push(!presences[p].pinned ? own : isFixed(instance, visit) ? SpanSet() : SpanSet{span});
  }
  return rooms;
}

Grouped<int> openOnes(const Grouped<int> &visits, const std::vector<char> &isOpen) {
  return Grouped<int>::collect(visits.size(), [&](auto emit) {
    for (int group = 0; group < visits.size(); ++group) {
      for (const int visit : visits[group]) {
        if (isOpen[visit])
          emit(group, visit);
      }
    }
  });
}

} // namespace

OpenVisits::OpenVisits(const Instance &instance, const Rules &rules)
    : pinLoad(loadOfFixedPins(instance, rules.maxActive)) {
  const auto &visits = instance.visits();
  for (int visit = 0; visit < int(visits.size()); ++visit) {
    Span own = visits[visit].span;
    for (const int other : visitsNear(instance, visit, rules.pause())) {
      const Span pause = visits[other].span.grown(rules.pause());
      if (isFixed(instance, other))
        own = visits[other].span < visits[visit].span ? own.after(pause) : own.before(pause);
    }
    allowed.push_back(own);
  }
  rooms = findRooms(instance, rules, allowed);
  for (int visit = 0; visit < int(visits.size()); ++visit)
    isOpen.push_back(
        char(std::ranges::any_of(instance.presencesIn(visit), [&](int p) { return !rooms[p].empty(); })));
  for (int visit = 0; visit < int(visits.size()); ++visit)
    rivals.push(visitsNear(instance, visit, rules.pause()));
  rivals = openOnes(rivals, isOpen);
}

void OpenVisits::closeAllBut(const std::vector<char> &visits, const Instance &instance) {
  for (std::size_t visit = 0; visit < visits.size(); ++visit)
    isOpen[visit] = char(isOpen[visit] && (visits[visit] || instance.visits()[visit].pinned));
  rivals = openOnes(rivals, isOpen);
}

void OpenVisits::closeBeaten(const Instance &instance, const Rules &rules, const Control &control) {
  const auto &presences = instance.presences();
  if (rules.model != Model::AM1 || rules.maxActive > 0 || instance.hasPlaces() ||
      !instance.demands().empty() ||
      !std::ranges::all_of(presences, [](const Presence &presence) { return presence.idle.empty(); }))
    return;
  std::vector<double> weights;
  for (int visit = 0; visit < instance.size(); ++visit) {
    isOpen[visit] = char(isOpen[visit] && allowed[visit].contains(presences[visit].span));
    weights.push_back(presences[visit].weight * double(presences[visit].span.length()));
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
  const VertexSet contends =
      Graph(weights, Grouped<int>::collect(weights.size(), forEachEdge)).contenders(control);
  for (int visit = 0; visit < instance.size(); ++visit)
    isOpen[visit] = char(isOpen[visit] && contends[visit]);
  rivals = openOnes(rivals, isOpen);
}

} // namespace tl
