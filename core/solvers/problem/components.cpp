#include "core/solvers/problem/components.h"

#include "core/solvers/problem/limit_groups.h"
#include "core/solvers/problem/links.h"
#include "core/solvers/problem/open_visits.h"

namespace tl {
namespace {

enum class Split { IntoComponents, NotAtAll };

LoadProfile loadWithin(const LoadProfile &load, Span period) {
  const std::vector<LoadProfile::Step> &steps = load.steps();
  const auto hasBegun = [&](LoadProfile::Step step) { return step.from <= period.start; };
  LoadProfile part;
  for (auto step = std::ranges::partition_point(steps, hasBegun) - 1;
       step + 1 != steps.end() && step->from < period.end; ++step)
    part.add(period.intersection({step->from, (step + 1)->from}), step->load);
  return part;
}

/// Returns the demands that no fixed pin meets, each with only the presences that are open for its whole
/// span.
std::vector<Demand> openDemandsOf(const Instance &instance, const OpenVisits &open) {
  std::vector<Demand> found;
  for (Demand demand : instance.demands()) {
    if (std::ranges::any_of(demand.presences,
                            [&](int presence) { return isFixed(instance, instance.visitOf(presence)); }))
      continue;
    const auto holdsDemand = [&](Span span) { return span.contains(demand.span); };
    std::erase_if(demand.presences, [&](int presence) {
      return !open.isOpen[instance.visitOf(presence)] ||
             std::ranges::none_of(open.openSpans[presence], holdsDemand);
    });
    if (!demand.presences.empty())
      found.push_back(std::move(demand));
    else if (!demand.isWish)
      throw UnmetDemands();
  }
  return found;
}

void indexDemands(Problem &problem) {
  problem.demandsOf = Grouped<int, VisitId>::collect(problem.visits.size(), [&](auto emit) {
    for (int index = 0; index < int(problem.demands.size()); ++index) {
      // The entries of one visit follow each other, and the visit is to list the demand once.
      VisitId last = VisitId::none();
      for (const EntryId entry : problem.demands[index].entries) {
        if (problem.visitOf(entry) != last)
          emit(problem.visitOf(entry), index);
        last = problem.visitOf(entry);
      }
    }
  });
}

/// Groups the open visits of an instance into components, and makes a problem of each. Every `int` that is
/// called a visit here is an index into the instance's visits.
class ProblemMaker {
public:
  ProblemMaker(const Instance &instance, const Rules &rules, const OpenVisits &open, Split split)
      : mInstance(instance), mVisits(instance.visits()), mRules(rules), mOpen(open),
        mDemands(openDemandsOf(instance, open)), mCompetesForLimit(mVisits.size()),
        mComponentOf(mVisits.size()) {
    findComponents(split);
    numberVisits();
  }

  std::vector<Problem> make(const Control &control) {
    auto conflictsOf = Grouped<int>::collect(mComponents.size(), [&](auto emit) {
      for (int index = 0; index < int(mInstance.conflicts().size()); ++index) {
        if (matters(mInstance.conflicts()[index]))
          emit(mComponentOf[mInstance.conflicts()[index].a], index);
      }
    });
    std::vector<Problem> problems(mComponents.size());
    for (int component = 0; component < int(mComponents.size()); ++component) {
      addRulesAndVisits(problems[component], mComponents[component]);
      addLinks(problems[component], mInstance, conflictsOf[component], mLocal, control);
    }
    for (const Demand &demand : mDemands)
      addDemand(problems[mComponentOf[mInstance.visitOf(demand.presences.front())]], demand);
    for (Problem &problem : problems) {
      if (!problem.demands.empty()) {
        problem.form = Problem::Form::Extended;
        indexDemands(problem);
      }
    }
    return problems;
  }

private:
  /// Two pins may overlap, so a conflict between them does not matter.
  bool matters(const Conflict &conflict) const {
    return mOpen.isOpen[conflict.a] && mOpen.isOpen[conflict.b] &&
           !(mVisits[conflict.a].pinned && mVisits[conflict.b].pinned);
  }

  void findComponents(Split split) {
    DisjointSets sets(mVisits.size());
    for (const Conflict &conflict : mInstance.conflicts()) {
      if (matters(conflict))
        sets.join(conflict.a, conflict.b);
    }
    for (int visit = 0; visit < int(mVisits.size()); ++visit) {
      if (split == Split::NotAtAll)
        sets.join(0, visit);
      if (!mOpen.isOpen[visit])
        continue;
      for (const int rival : mOpen.rivals[visit])
        sets.join(visit, rival);
    }
    for (const Demand &demand : mDemands) {
      for (const int presence : demand.presences)
        sets.join(mInstance.visitOf(presence), mInstance.visitOf(demand.presences.front()));
    }
    if (mRules.maxActive > 0)
      joinThoseCompetingForLimit(sets);
    mComponents = sets.sets([&](int visit) { return mOpen.isOpen[visit] != 0; });
    std::ranges::stable_sort(mComponents, std::greater(),
                             [](const std::vector<int> &members) { return members.size(); });
  }

  void joinThoseCompetingForLimit(DisjointSets &sets) {
    std::vector<Span> spans;
    for (std::size_t visit = 0; visit < mVisits.size(); ++visit) {
      if (mOpen.isOpen[visit] || mVisits[visit].pinned)
        spans.push_back(mVisits[visit].span);
    }
    LimitGroups groups(LoadProfile(spans).reaching(mRules.maxActive + 1), sets);
    for (int visit = 0; visit < int(mVisits.size()); ++visit) {
      if (mOpen.isOpen[visit])
        mCompetesForLimit[visit] = groups.add(visit, mVisits[visit].span);
    }
  }

  void numberVisits() {
    mLocal.ofVisit.resize(mVisits.size());
    mLocal.ofPresence.assign(mInstance.size(), EntryId::none());
    for (int component = 0; component < int(mComponents.size()); ++component) {
      std::vector<int> &members = mComponents[component];
      std::ranges::stable_sort(members, {}, [&](int visit) { return mVisits[visit].span; });
      for (int rank = 0; rank < int(members.size()); ++rank) {
        mComponentOf[members[rank]] = component;
        mLocal.ofVisit[members[rank]] = VisitId(rank);
      }
    }
  }

  void addRulesAndVisits(Problem &problem, const std::vector<int> &members) {
    const bool hasLimit =
        std::ranges::any_of(members, [&](int visit) -> bool { return mCompetesForLimit[visit]; });
    problem.rules = {.model = mRules.model,
                     .maxActive = hasLimit ? mRules.maxActive : 0,
                     .minHidden = mRules.pause(),
                     .returnAfter = mRules.returnAfter,
                     .returnCost = mRules.returnCost,
                     .changeCost = mRules.changeCost,
                     .readingSpeed = mRules.readingSpeed};
    for (const int visit : members)
      addVisit(problem, visit);
    problem.rules.minDuration = std::ranges::min(problem.visits, {}, &Problem::Visit::shortest).shortest;
    if (hasLimit)
      problem.fixedLoad = loadWithin(mOpen.pinLoad, problem.period());
    const bool hasPlaces =
        std::ranges::any_of(members, [&](int visit) { return mInstance.presencesIn(visit).size() > 1; });
    if (hasPlaces || mRules.hasReturns() || !problem.idle.items().empty())
      problem.form = Problem::Form::Extended;
  }

  void addVisit(Problem &problem, int visit) {
    const EntryId first(problem.entryCount());
    int placeRank = 0;
    for (const int index : mInstance.presencesIn(visit)) {
      if (mOpen.openSpans[index].empty())
        continue;
      const Presence &presence = mInstance.presences()[index];
      const EntryId entry(problem.entryCount());
      if (entry != first && problem.entries.back().place != presence.place)
        ++placeRank;
      mLocal.ofPresence[PresenceId(index)] = entry;
      problem.entries.push_back({.span = presence.span,
                                 .weight = presence.weight,
                                 .allowed = mOpen.allowed[visit].intersection(presence.span),
                                 .presence = PresenceId(index),
                                 .visit = mLocal.ofVisit[visit],
                                 .place = presence.place,
                                 .placeRank = placeRank});
      problem.openSpans.push(mOpen.openSpans[index]);
      problem.idle.push(presence.idle);
    }
    problem.visits.push_back(
        {.span = mVisits[visit].span,
         .weight = mVisits[visit].weight,
         .entries = {.first = first, .last = EntryId(problem.entryCount())},
         .pinned = mVisits[visit].pinned,
         .shortest = std::max<Time>(1, mRules.shortestShowing(mVisits[visit].characters))});
    std::vector<VisitId> rivals;
    for (const int rival : mOpen.rivals[visit])
      rivals.push_back(mLocal.ofVisit[rival]);
    problem.rivals.push(rivals);
  }

  void addDemand(Problem &problem, const Demand &demand) const {
    Problem::Demand own{.span = demand.span, .entries = {}};
    for (const int presence : demand.presences)
      own.entries.push_back(mLocal.ofPresence[PresenceId(presence)]);
    std::ranges::sort(own.entries);
    if (demand.isWish)
      problem.softDemands.push_back(std::move(own));
    else
      problem.demands.push_back(std::move(own));
  }

  const Instance &mInstance;
  const std::vector<Instance::Visit> &mVisits;
  const Rules &mRules;
  const OpenVisits &mOpen;
  std::vector<Demand> mDemands;
  std::vector<bool> mCompetesForLimit;
  std::vector<std::vector<int>> mComponents;
  std::vector<int> mComponentOf;
  LocalIds mLocal;
};

} // namespace

std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control) {
  const OpenVisits open(instance, rules);
  return ProblemMaker(instance, rules, open, Split::IntoComponents).make(control);
}

std::vector<Problem> makeUnsplitProblem(const Instance &instance, const Rules &rules,
                                        const Control &control) {
  const OpenVisits open(instance, rules);
  return ProblemMaker(instance, rules, open, Split::NotAtAll).make(control);
}

std::vector<Problem> makeReducedProblems(const Instance &instance, const Rules &rules,
                                         const Control &control) {
  OpenVisits open(instance, rules);
  open.closeDominated(instance, rules, control);
  return ProblemMaker(instance, rules, open, Split::IntoComponents).make(control);
}

std::vector<Problem> makeProblemsOf(const std::vector<char> &visits, const Instance &instance,
                                    const Rules &rules, const Control &control) {
  OpenVisits open(instance, rules);
  open.closeAllBut(visits, instance);
  return ProblemMaker(instance, rules, open, Split::IntoComponents).make(control);
}

Plan planOf(const Problem &problem, const Instance &instance, const Showings &showings,
            const Grouped<int> &byVisit) {
  Plan plan(problem.visits.size());
  for (const EntryId entry : problem.entries.ids()) {
    const Problem::Entry &own = problem.entries[entry];
    for (const int index : byVisit[instance.visitOf(own.presence)]) {
      const Showing &showing = showings[index];
      if (PresenceId(showing.presence) == own.presence && showing.span.overlaps(own.span))
        plan[own.visit].add({.entry = entry, .span = showing.span.intersection(own.span)});
    }
  }
  return plan;
}

Showings showingsIn(const std::vector<Problem> &problems, const std::vector<Plan> &plans,
                    const Instance &instance) {
  Showings showings;
  for (int presence = 0; presence < instance.size(); ++presence) {
    if (isFixed(instance, instance.visitOf(presence)))
      showings.push_back({.presence = presence, .span = instance.presences()[presence].span});
  }
  for (std::size_t i = 0; i < problems.size(); ++i) {
    for (const VisitPlan &ofVisit : plans[i]) {
      for (const auto &[entry, span] : ofVisit)
        showings.push_back({.presence = problems[i].entries[entry].presence, .span = span});
    }
  }
  std::ranges::sort(showings);
  return showings;
}

} // namespace tl
