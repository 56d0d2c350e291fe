#include "core/solvers/problem/problem.h"

#include "core/model/disjoint_sets.h"
#include "core/run/cancellable_sort.h"
#include "core/solvers/problem/open_visits.h"

#include <utility>

namespace tl {
namespace {

/// Joins the visits that compete for k, and says for each visit whether it does.
std::vector<bool> joinCrowds(const Instance &instance, const OpenVisits &open, int maxActive,
                             DisjointSets &sets) {
  const auto &visits = instance.visits();
  std::vector<bool> limited(visits.size());
  if (maxActive == 0)
    return limited;
  std::vector<Span> spans;
  for (std::size_t visit = 0; visit < visits.size(); ++visit) {
    if (open.isOpen[visit] || visits[visit].pinned)
      spans.push_back(visits[visit].span);
  }
  const SpanSet crowded = LoadProfile(spans).reaching(maxActive + 1);
  std::vector<int> member(crowded.size(), -1);
  for (int visit = 0; visit < int(visits.size()); ++visit) {
    const Span span = visits[visit].span;
    auto crowd =
        std::partition_point(crowded.begin(), crowded.end(), [&](Span c) { return c.end <= span.start; });
    for (; open.isOpen[visit] && crowd != crowded.end() && crowd->overlaps(span); ++crowd) {
      int &first = member[crowd - crowded.begin()];
      first = first < 0 ? visit : first;
      sets.join(first, visit);
      limited[visit] = true;
    }
  }
  return limited;
}

/// Where the instance's visits and presences are in their problems; -1 for a presence that has no room.
struct LocalIndices {
  std::vector<int> visit;
  std::vector<int> entry;
};

/// Returns the conflict of each link, by flat index, negated less one where the link is that of its second
/// visit.
std::vector<int> addLinks(Problem &problem, const Instance &instance, std::span<int> conflicts,
                          const std::vector<int> &local, const Control &control) {
  cancellableSort(conflicts, control, [&](int a, int b) {
    return instance.conflicts()[a].span.start < instance.conflicts()[b].span.start;
  });
  problem.links = Grouped<Problem::Link>::collect(problem.visits.size(), [&](auto emit) {
    for (const int index : conflicts) {
      const Conflict &conflict = instance.conflicts()[index];
      emit(local[conflict.a], Problem::Link{conflict.span, local[conflict.b], 0});
      emit(local[conflict.b], Problem::Link{conflict.span, local[conflict.a], 0});
    }
  });
  std::vector<int> origins(problem.links.items().size());
  std::vector<int> filled(problem.visits.size());
  for (const int index : conflicts) {
    const int a = local[instance.conflicts()[index].a];
    const int b = local[instance.conflicts()[index].b];
    origins[problem.links[a][filled[a]].mirror = problem.links.first(b) + filled[b]] = -index - 1;
    origins[problem.links[b][filled[b]].mirror = problem.links.first(a) + filled[a]] = index;
    ++filled[a];
    ++filled[b];
  }
  return origins;
}

/// In the order of the links, so that all that a visit can meet lies together in memory.
void addBlocked(Problem &problem, const Instance &instance, const std::vector<int> &origins,
                const std::vector<int> &entryOf, const Control &control) {
  const auto conflictOf = [&](std::size_t link) {
    return origins[link] < 0 ? -origins[link] - 1 : origins[link];
  };
  std::size_t count = 0;
  for (std::size_t link = 0; link < origins.size(); ++link)
    count += instance.overlapsOf(conflictOf(link)).size();
  if (count == 0)
    return;
  problem.blocked.reserve(count);
  std::vector<std::vector<Problem::Blocked>> groups;
  for (std::size_t link = 0; link < origins.size(); ++link) {
    if (link % 4096 == 0)
      control.throwIfCancelled();
    const Problem::Link &own = problem.links.items()[link];
    const bool saysAll = instance.overlapsOf(conflictOf(link)).empty();
    problem.firstBlocked.push_back(saysAll ? -1 : problem.blocked.size());
    if (saysAll)
      continue;
    const Problem::Visit &other = problem.visits[own.other];
    groups.resize(std::max<std::size_t>(groups.size(), other.last - other.first));
    instance.forEachOverlap(conflictOf(link), [&](int a, int b, Span span) {
      const int blocked = entryOf[origins[link] < 0 ? b : a];
      const int blocking = entryOf[origins[link] < 0 ? a : b];
      if (blocked >= 0 && blocking >= 0)
        groups[blocking - other.first].push_back(
            {std::uint32_t(span.start - own.span.start), std::uint32_t(span.end - own.span.start), blocked});
    });
    for (int entry = 0; entry < other.last - other.first; ++entry) {
      problem.blocked.push(groups[entry]);
      groups[entry].clear();
    }
  }
}

LoadProfile loadWithin(const LoadProfile &load, Span period) {
  LoadProfile part;
  const auto &steps = load.steps();
  auto step =
      std::partition_point(steps.begin(), steps.end(), [&](auto s) { return s.from <= period.start; }) - 1;
  for (; step + 1 != steps.end() && step->from < period.end; ++step)
    part.add(period.intersection({step->from, (step + 1)->from}), step->load);
  return part;
}

void addVisit(Problem &problem, const Instance &instance, const OpenVisits &open, int visit,
              LocalIndices &local) {
  const int first = problem.size();
  for (const int p : instance.presencesIn(visit)) {
    const Presence &presence = instance.presences()[p];
    if (open.rooms[p].empty())
      continue;
    local.entry[p] = problem.size();
    problem.entries.push_back({presence.span, presence.weight,
                               open.allowed[visit].intersection(presence.span), p, problem.visitCount(),
                               presence.place});
    problem.rooms.push(open.rooms[p]);
    problem.idle.push(presence.idle);
  }
  const Instance::Visit &own = instance.visits()[visit];
  problem.visits.push_back({own.span, own.weight, first, problem.size(), own.pinned});
  std::vector<int> rivals;
  for (const int rival : open.rivals[visit])
    rivals.push_back(local.visit[rival]);
  problem.rivals.push(rivals);
  problem.isPlain =
      problem.isPlain && instance.presencesIn(visit).size() == 1 && problem.idle.items().empty();
}

/// Those that no fixed pin meets, each with only the presences that have room for it.
std::vector<Demand> openDemandsOf(const Instance &instance, const OpenVisits &open) {
  std::vector<Demand> found;
  for (Demand demand : instance.demands()) {
    if (std::ranges::any_of(demand.presences, [&](int p) { return isFixed(instance, instance.visitOf(p)); }))
      continue;
    std::erase_if(demand.presences, [&](int p) {
      return !open.isOpen[instance.visitOf(p)] ||
             std::ranges::none_of(open.rooms[p], [&](Span room) { return room.contains(demand.span); });
    });
    if (!demand.presences.empty())
      found.push_back(std::move(demand));
    else if (!demand.isWish)
      throw UnmetDemands();
  }
  return found;
}

void indexDemands(Problem &problem) {
  problem.isPlain = false;
  problem.demandsOf = Grouped<int>::collect(problem.visits.size(), [&](auto emit) {
    for (int index = 0; index < int(problem.demands.size()); ++index) {
      for (int last = -1; const int entry : problem.demands[index].entries) {
        if (std::exchange(last, problem.entries[entry].visit) != problem.entries[entry].visit)
          emit(last, index);
      }
    }
  });
}

} // namespace

bool Problem::isMet(const Demand &demand, const Plan &plan, int ignored) const {
  return std::ranges::any_of(demand.entries, [&](int entry) {
    return entries[entry].visit != ignored && demand.isMetBy(plan[entries[entry].visit]);
  });
}

bool Problem::meetsDemands(const Plan &plan) const {
  return std::ranges::all_of(demands, [&](const Demand &demand) { return isMet(demand, plan); });
}

double Problem::loyalty(int entry, Span shown) const {
  Time same = 0;
  for (const Showing &showing : habits[entries[entry].visit].course)
    same += showing.presence == entry ? showing.span.intersection(shown).length() : 0;
  return entries[entry].weight * double(same);
}

double Problem::mostWorth(int visit) const {
  double most = 0;
  std::vector<Span> earning;
  for (int entry = visits[visit].first; entry < visits[visit].last; ++entry) {
    for (const Span room : rooms[entry]) {
      most = std::max(most, worth(entry, room));
      for (const Span span :
           rules.hasReturns() ? complement({idle[entry].begin(), idle[entry].end()}, room) : SpanSet())
        earning.push_back(span);
    }
  }
  Time withReturns = -rules.returnCost;
  for (const Span span : merged(earning))
    withReturns += span.length();
  return visits[visit].pinned ? most : std::max(most, visits[visit].weight * double(withReturns));
}

namespace {

std::vector<Problem> problemsOf(const Instance &instance, const Rules &rules, const OpenVisits &open,
                                const Control &control, bool split) {
  const auto &visits = instance.visits();
  const auto isLive = [&](const Conflict &conflict) {
    return open.isOpen[conflict.a] && open.isOpen[conflict.b] &&
           !(visits[conflict.a].pinned && visits[conflict.b].pinned);
  };

  DisjointSets sets(visits.size());
  for (const Conflict &conflict : instance.conflicts()) {
    if (isLive(conflict))
      sets.join(conflict.a, conflict.b);
  }
  for (int visit = 0; visit < int(visits.size()); ++visit) {
    for (const int rival : open.isOpen[visit] ? open.rivals[visit] : std::span<const int>())
      sets.join(visit, rival);
    if (!split)
      sets.join(0, visit);
  }
  const std::vector<Demand> demands = openDemandsOf(instance, open);
  for (const Demand &demand : demands) {
    for (const int p : demand.presences)
      sets.join(instance.visitOf(p), instance.visitOf(demand.presences.front()));
  }
  const std::vector<bool> limited = joinCrowds(instance, open, rules.maxActive, sets);
  auto components = sets.sets([&](int visit) { return open.isOpen[visit] != 0; });
  std::stable_sort(components.begin(), components.end(),
                   [](auto &a, auto &b) { return a.size() > b.size(); });

  std::vector<int> componentOf(visits.size());
  LocalIndices local{std::vector<int>(visits.size()), std::vector<int>(instance.size(), -1)};
  for (std::size_t c = 0; c < components.size(); ++c) {
    auto &members = components[c];
    std::stable_sort(members.begin(), members.end(),
                     [&](int a, int b) { return visits[a].span < visits[b].span; });
    for (std::size_t i = 0; i < members.size(); ++i) {
      componentOf[members[i]] = int(c);
      local.visit[members[i]] = int(i);
    }
  }
  auto conflictsOf = Grouped<int>::collect(components.size(), [&](auto emit) {
    for (std::size_t i = 0; i < instance.conflicts().size(); ++i) {
      if (isLive(instance.conflicts()[i]))
        emit(componentOf[instance.conflicts()[i].a], int(i));
    }
  });

  std::vector<Problem> problems(components.size());
  for (std::size_t c = 0; c < components.size(); ++c) {
    Problem &problem = problems[c];
    problem.rules = {
        rules.model,     0, std::max<Time>(1, rules.minDuration), rules.pause(), rules.returnAfter,
        rules.returnCost};
    problem.isPlain = !rules.hasReturns();
    Span period;
    for (const int visit : components[c]) {
      addVisit(problem, instance, open, visit, local);
      period = period.hull(visits[visit].span);
      if (limited[visit])
        problem.rules.maxActive = rules.maxActive;
    }
    if (problem.rules.maxActive > 0)
      problem.fixedLoad = loadWithin(open.pinLoad, period);
    addBlocked(problem, instance, addLinks(problem, instance, conflictsOf[int(c)], local.visit, control),
               local.entry, control);
  }
  for (const Demand &demand : demands) {
    Problem &problem = problems[componentOf[instance.visitOf(demand.presences.front())]];
    Problem::Demand &own =
        (demand.isWish ? problem.wishes : problem.demands).emplace_back(Problem::Demand{demand.span, {}});
    for (const int p : demand.presences)
      own.entries.push_back(local.entry[p]);
    std::ranges::sort(own.entries);
  }
  for (Problem &problem : problems) {
    if (!problem.demands.empty())
      indexDemands(problem);
  }
  return problems;
}

} // namespace

std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control,
                                  bool split) {
  return problemsOf(instance, rules, OpenVisits(instance, rules), control, split);
}

std::vector<Problem> makeReducedProblems(const Instance &instance, const Rules &rules,
                                         const Control &control) {
  OpenVisits open(instance, rules);
  open.closeBeaten(instance, rules, control);
  return problemsOf(instance, rules, open, control, true);
}

std::vector<Problem> makeProblemsOf(const std::vector<char> &visits, const Instance &instance,
                                    const Rules &rules, const Control &control) {
  OpenVisits open(instance, rules);
  open.closeAllBut(visits, instance);
  return problemsOf(instance, rules, open, control, true);
}

Plan planOf(const Problem &problem, const Instance &instance, const Showings &showings,
            const Grouped<int> &byVisit) {
  Plan plan(problem.visits.size());
  for (int entry = 0; entry < problem.size(); ++entry) {
    const Problem::Entry &own = problem.entries[entry];
    for (const int i : byVisit[instance.visitOf(own.origin)]) {
      if (showings[i].presence == own.origin && showings[i].span.overlaps(own.span))
        plan[own.visit].add({entry, showings[i].span.intersection(own.span)});
    }
  }
  return plan;
}

Showings showingsIn(const std::vector<Problem> &problems, const std::vector<Plan> &plans,
                    const Instance &instance) {
  Showings showings;
  for (int p = 0; p < instance.size(); ++p) {
    if (isFixed(instance, instance.visitOf(p)))
      showings.push_back({p, instance.presences()[p].span});
  }
  for (std::size_t i = 0; i < problems.size(); ++i) {
    for (const Course &course : plans[i]) {
      for (const auto &[entry, span] : course)
        showings.push_back({problems[i].entries[entry].origin, span});
    }
  }
  std::ranges::sort(showings);
  return showings;
}

} // namespace tl
