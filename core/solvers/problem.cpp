#include "core/solvers/problem.h"

#include "core/model/disjoint_sets.h"
#include "core/run/cancellable_sort.h"

namespace tl {
namespace {

/// The instance with its pins and obstacles applied.
struct OpenPresences {
  Grouped<Span> rooms;
  std::vector<Span> allowed;
  Grouped<int> rivals;
  LoadProfile pinLoad;

  bool isOpen(int presence) const { return !rooms[presence].empty(); }
};

LoadProfile loadOfPins(const Instance &instance, int maxActive) {
  if (maxActive == 0)
    return {};
  std::vector<Span> pins;
  for (const Presence &presence : instance.presences()) {
    if (presence.pinned)
      pins.push_back(presence.span);
  }
  LoadProfile load(pins);
  if (const SpanSet crowded = load.reaching(maxActive + 1); !crowded.empty())
    throw TooManyPins(crowded.front(), load.at(crowded.front().start));
  return load;
}

Grouped<Span> findRooms(const Instance &instance, const Rules &rules) {
  const auto &presences = instance.presences();
  const auto blocks = Grouped<Span>::collect(presences.size(), [&](auto emit) {
    for (const Conflict &conflict : instance.conflicts()) {
      if (presences[conflict.a].pinned)
        emit(conflict.b, conflict.span);
      if (presences[conflict.b].pinned)
        emit(conflict.a, conflict.span);
    }
    for (int p = 0; p < instance.size(); ++p) {
      for (const Obstruction &obstruction : instance.obstructionsOf(p))
        emit(p, obstruction.span);
    }
  });
  Grouped<Span> rooms;
  for (int p = 0; p < instance.size(); ++p) {
    const Span span = presences[p].span;
    SpanSet own = complement(merged({blocks[p].begin(), blocks[p].end()}), span);
    std::erase_if(own, [&](Span room) {
      return presences[p].pinned || room.length() < rules.minDuration ||
             (rules.model != Model::AM3 && room.start != span.start) ||
             (rules.model == Model::AM1 && room != span);
    });
    rooms.push(own);
  }
  return rooms;
}

OpenPresences applyFixed(const Instance &instance, const Rules &rules) {
  OpenPresences open{findRooms(instance, rules), {}, {}, loadOfPins(instance, rules.maxActive)};
  for (int p = 0; p < instance.size(); ++p) {
    const Presence &presence = instance.presences()[p];
    Span allowed = presence.span;
    std::vector<int> rivals;
    for (const int other : instance.presencesOf(presence.label, presence.span.grown(rules.minHidden))) {
      const Presence &rival = instance.presences()[other];
      const Span pause = rival.span.grown(rules.minHidden);
      if (rival.pinned)
        allowed = rival.span < presence.span ? allowed.after(pause) : allowed.before(pause);
      else if (other != p && open.isOpen(other))
        rivals.push_back(other);
    }
    open.allowed.push_back(allowed);
    open.rivals.push(rivals);
  }
  return open;
}

/// Joins the presences that compete for k, and says for each presence whether it does.
std::vector<bool> joinCrowds(const Instance &instance, const OpenPresences &open, int maxActive,
                             DisjointSets &sets) {
  std::vector<bool> limited(instance.size());
  if (maxActive == 0)
    return limited;
  std::vector<Span> spans;
  for (int p = 0; p < instance.size(); ++p) {
    if (open.isOpen(p) || instance.presences()[p].pinned)
      spans.push_back(instance.presences()[p].span);
  }
  const SpanSet crowded = LoadProfile(spans).reaching(maxActive + 1);
  std::vector<int> member(crowded.size(), -1);
  for (int p = 0; p < instance.size(); ++p) {
    const Span span = instance.presences()[p].span;
    auto crowd =
        std::partition_point(crowded.begin(), crowded.end(), [&](Span c) { return c.end <= span.start; });
    for (; open.isOpen(p) && crowd != crowded.end() && crowd->overlaps(span); ++crowd) {
      int &first = member[crowd - crowded.begin()];
      first = first < 0 ? p : first;
      sets.join(first, p);
      limited[p] = true;
    }
  }
  return limited;
}

void addLinks(Problem &problem, const Instance &instance, std::span<int> conflicts,
              const std::vector<int> &local, const Control &control) {
  cancellableSort(conflicts, control, [&](int a, int b) {
    return instance.conflicts()[a].span.start < instance.conflicts()[b].span.start;
  });
  problem.links = Grouped<Problem::Link>::collect(problem.entries.size(), [&](auto emit) {
    for (const int index : conflicts) {
      const Conflict &conflict = instance.conflicts()[index];
      emit(local[conflict.a], Problem::Link{conflict.span, local[conflict.b], 0});
      emit(local[conflict.b], Problem::Link{conflict.span, local[conflict.a], 0});
    }
  });
  std::vector<int> filled(problem.entries.size());
  for (const int index : conflicts) {
    const int a = local[instance.conflicts()[index].a];
    const int b = local[instance.conflicts()[index].b];
    problem.links[a][filled[a]].mirror = problem.links.first(b) + filled[b];
    problem.links[b][filled[b]].mirror = problem.links.first(a) + filled[a];
    ++filled[a];
    ++filled[b];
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

} // namespace

std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control,
                                  bool split) {
  const auto &presences = instance.presences();
  const OpenPresences open = applyFixed(instance, rules);
  const auto isLive = [&](const Conflict &conflict) {
    return open.isOpen(conflict.a) && open.isOpen(conflict.b);
  };

  DisjointSets sets(presences.size());
  for (const Conflict &conflict : instance.conflicts()) {
    if (isLive(conflict))
      sets.join(conflict.a, conflict.b);
  }
  for (int p = 0; p < instance.size(); ++p) {
    for (const int rival : open.isOpen(p) ? open.rivals[p] : std::span<const int>())
      sets.join(p, rival);
    if (!split)
      sets.join(0, p);
  }
  const std::vector<bool> limited = joinCrowds(instance, open, rules.maxActive, sets);
  auto components = sets.sets([&](int p) { return open.isOpen(p); });
  std::stable_sort(components.begin(), components.end(),
                   [](auto &a, auto &b) { return a.size() > b.size(); });

  std::vector<int> componentOf(presences.size());
  std::vector<int> local(presences.size());
  for (std::size_t c = 0; c < components.size(); ++c) {
    auto &members = components[c];
    std::stable_sort(members.begin(), members.end(),
                     [&](int a, int b) { return presences[a].span < presences[b].span; });
    for (std::size_t i = 0; i < members.size(); ++i) {
      componentOf[members[i]] = int(c);
      local[members[i]] = int(i);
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
    problem.rules = {rules.model, 0, std::max<Time>(1, rules.minDuration), rules.minHidden};
    Span period;
    for (const int p : components[c]) {
      problem.entries.push_back({presences[p].span, presences[p].weight, open.allowed[p], p});
      problem.rooms.push(open.rooms[p]);
      std::vector<int> rivals;
      for (const int rival : open.rivals[p])
        rivals.push_back(local[rival]);
      problem.rivals.push(rivals);
      period = period.hull(presences[p].span);
      if (limited[p])
        problem.rules.maxActive = rules.maxActive;
    }
    if (problem.rules.maxActive > 0)
      problem.fixedLoad = loadWithin(open.pinLoad, period);
    addLinks(problem, instance, conflictsOf[int(c)], local, control);
  }
  return problems;
}

} // namespace tl
