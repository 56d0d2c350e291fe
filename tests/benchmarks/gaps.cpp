#include "core/solvers/bounds/slot_relaxation.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/solve.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/support/planned_film.h"

namespace tl::benchmark {
namespace {

constexpr Rules kWithReturns{Model::AM3, 0, 1000, 0, 2000};

/// The labels nearest to one, or all, within a span. In a still, they overlap throughout as they do in its
/// middle.
Instance cutOutOf(const LabelIndex &index, int centre, int labels, Span span, bool isStill) {
  const Instance &whole = index.instance();
  const Time middle = span.start + span.length() / 2;
  std::vector<std::pair<double, int>> nearest;
  for (int visit = 0; visit < int(whole.visits().size()); ++visit) {
    if (labels >= whole.size() ? whole.visits()[visit].span.overlaps(span)
                               : whole.visits()[visit].span.contains(middle))
      nearest.emplace_back(
          (index.presence(whole.presencesIn(visit)[0]).anchor.at(0) - index.presence(centre).anchor.at(0))
              .length(),
          visit);
  }
  std::ranges::sort(nearest);
  nearest.resize(std::min<std::size_t>(nearest.size(), labels));
  const auto cut = [&](Span own) {
    return isStill ? (own.contains(middle) ? span : Span()) : own.intersection(span);
  };
  std::map<int, int> numbers;
  std::vector<Presence> presences;
  for (const auto &[distance, visit] : nearest) {
    const int number = numbers.emplace(visit, int(numbers.size())).first->second;
    for (const int p : whole.presencesIn(visit)) {
      const Presence &own = whole.presences()[p];
      if (!cut(own.span).empty())
        presences.push_back(
            {number, cut(own.span), own.weight, false, own.place, isStill ? SpanSet() : own.idle});
    }
  }
  std::vector<LabelConflict> conflicts;
  for (int conflict = 0; conflict < int(whole.conflicts().size()); ++conflict) {
    const auto &[first, second, hull] = whole.conflicts()[conflict];
    if (numbers.contains(first) && numbers.contains(second))
      whole.forEachOverlap(conflict, [&](int a, int b, Span overlap) {
        conflicts.push_back({numbers[whole.visitOf(a)], numbers[whole.visitOf(b)], cut(overlap),
                             whole.presences()[a].place, whole.presences()[b].place});
      });
  }
  return {presences, conflicts};
}

/// After each of these numbers of iterations.
std::vector<double> boundsOf(const Instance &instance, const std::vector<int> &moves) {
  const Control control;
  std::vector<double> bounds(moves.size());
  for (const Problem &problem : makeProblems(instance, kWithReturns, control)) {
    SlotRelaxation relaxation(problem, Random(1));
    for (std::size_t i = 0; i < moves.size(); ++i) {
      relaxation.tighten(moves[i] - relaxation.iterations(), 0, Deadline(control, 1e9));
      bounds[i] += relaxation.bound() / 1000;
    }
  }
  return bounds;
}

void compareOnCutOuts(const LabelIndex &index, int labels, Time length, bool isStill, int count) {
  Random random(1);
  double optima = 0;
  double found = 0;
  double converged = 0;
  int proven = 0;
  for (int tried = 0; tried < count; ++tried) {
    const int centre = random.below(index.instance().size());
    const Span own = index.instance().presences()[centre].span;
    const Time start = own.start + (own.length() - length) / 2;
    const Instance instance = cutOutOf(index, centre, labels, {start, start + length}, isStill);
    const Rules rules = isStill ? Rules{Model::AM1} : kWithReturns;
    const Solution exact = solve(instance, {rules, Solver::Exact, 4, 1, 0, TL_WORKER});
    if (!exact.optimal)
      continue;
    ++proven;
    optima += exact.totalWeight;
    found += solve(instance, {kWithReturns, Solver::Annealing, 10, 2, 0, {}}).totalWeight;
    converged += boundsOf(instance, {2000}).back();
  }
  print(QString("%1 labels %2 | %3 of %4 | %5% | %6%")
            .arg(QString::number(labels), isStill ? "in a still" : QString("for %1 s").arg(toSeconds(length)),
                 QString::number(proven), QString::number(count), fixed(100 * found / optima),
                 fixed(100 * converged / optima)));
}

/// All labels for a part of the film. Two searches that agree and a bound that has settled leave only the
/// relaxation's own gap between them.
void compareOnWindow(const LabelIndex &index, Time length) {
  const Instance &whole = index.instance();
  const Span own = whole.presences()[whole.size() / 2].span;
  const Time start = own.start + (own.length() - length) / 2;
  const Instance instance = cutOutOf(index, whole.size() / 2, whole.size(), {start, start + length}, false);
  const auto found = [&](std::uint64_t seed) {
    return solve(instance, {kWithReturns, Solver::Automatic, 8, seed, 0, TL_WORKER}).totalWeight;
  };
  const auto [worse, better] = std::minmax({found(1), found(2)});
  const std::vector<double> bounds = boundsOf(instance, {1100, 2200});
  print(QString("%1 s | %2% | %3% | %4%")
            .arg(QString::number(toSeconds(length)), fixed(100 * worse / better),
                 fixed(100 * bounds[0] / better), fixed(100 * bounds[1] / better)));
}

} // namespace

void gaps() {
  for (const char *subset : {"|subset=basic=1", ""}) {
    QgsVectorLayer *points = open("helsinki.gpkg|layername=pois" + QString(subset));
    QgsPalLayerSettings settings = test::labelSettings("name", 13);
    settings.placement = compat::LabelPlacement::AroundPoint;
    settings.setDataDefinedProperties({});
    test::setLabeling(points, settings);
    const test::PlannedFilm film("labelroute",
                                 test::with(routeParameters("helsinki", 12),
                                            {{"LAYERS", points->id()}, {"PLACES", 1}, {"RETURN_AFTER", 2}}));
    const LabelIndex &index = film.first->index();
    const double value = totalWorth(index.instance(), film.first->showings(), kWithReturns);
    const Solution longer = solve(
        index.instance(), {kWithReturns, Solver::Automatic, 40, 2, 0, TL_WORKER, film.first->showings()});
    QStringList bounds;
    for (const double bound : boundsOf(index.instance(), {140, 280, 560, 1120}))
      bounds << fixed(100 * bound / value, 1) + '%';
    print(QString("Helsinki 12%1, as shares of the default's value: 40 s more find %2%; the bound after 140, "
                  "280, 560 and 1,120 iterations is %3")
              .arg(subset, fixed(100 * longer.totalWeight / value), bounds.join(", ")));
    print("cut-out | proven | the search, and the converged bound, as shares of the optimum");
    compareOnCutOuts(index, 25, 4000, true, 6);
    compareOnCutOuts(index, 60, 4000, true, 6);
    compareOnCutOuts(index, 6, 5000, false, 6);
    print("all labels for | the worse of two searches, and the bound after 1,100 and 2,200 iterations, as "
          "shares "
          "of the better");
    for (const Time length : {2000, 6000, 16000})
      compareOnWindow(index, length);
  }
}

} // namespace tl::benchmark
