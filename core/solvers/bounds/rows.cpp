#include "core/solvers/bounds/rows.h"

namespace tl {

bool needsWitnessRows(const Problem &problem) {
  const Rules &rules = problem.rules;
  return rules.model == Model::AM3 ||
         (rules.model == Model::AM2 && (rules.maxActive > 0 || rules.minHidden > 0 || !problem.isPlain));
}

void forEachWitnessRow(const Choices &choices, const std::function<bool(int)> &wanted, const RowSink &sink) {
  const Problem &problem = choices.problem();
  Row row{{}, 0};
  for (int p = 0; p < problem.size(); ++p) {
    for (int variable = choices.starts(p).first; variable <= choices.ends(p).last; ++variable) {
      const Time at = choices.time(variable);
      const bool isStart = variable <= choices.starts(p).last;
      if (!wanted(variable) || (isStart ? choices.isRoomStart(p, at) : choices.isRoomEnd(p, at)))
        continue;
      if (isStart)
        row.terms = {{p, 1, at, -kNever}, {p, -1, at - 1, -kNever}};
      else
        row.terms = {{p, -1, -kNever, at}, {p, 1, -kNever, at - 1}};
      const Time witnessed = isStart ? at - 1 : at;
      for (const Problem::Link &link : choices.linksOf(p)) {
        if ((isStart ? link.span.end : link.span.start) == at && choices.hull(link.other).contains(witnessed))
          row.terms.push_back(Term::active(link.other, witnessed, -1));
      }
      for (const int earlier :
           isStart &&problem.rules.hasReturns() ? choices.predecessorsOf(p) : std::vector<int>()) {
        const Time ended = at - problem.rules.minHidden;
        row.terms.insert(row.terms.end(), {{earlier, 1, -kNever, ended}, {earlier, -1, -kNever, ended - 1}});
      }
      sink(row);
    }
  }
}

void forEachRivalRow(const Choices &choices, const RowSink &sink) {
  const Problem &problem = choices.problem();
  Row row;
  for (int p = 0; p < problem.size(); ++p) {
    const int own = problem.entries[p].visit;
    if (problem.rivals[own].empty() && !problem.rules.hasReturns())
      continue;
    for (int start = choices.starts(p).first; start <= choices.starts(p).last; ++start) {
      const Time at = choices.time(start);
      // Each showing holds the label for the pause after it too, and one holds it at a time.
      const auto addHolders = [&](int visit) {
        for (int q = problem.visits[visit].first; q < problem.visits[visit].last; ++q) {
          if (choices.hull(q).grown(problem.rules.minHidden).contains(at))
            row.terms.push_back({q, 1, at, at - problem.rules.minHidden});
        }
      };
      row.terms.clear();
      addHolders(own);
      const std::size_t ownTerms = row.terms.size();
      for (const int rival : problem.rivals[own]) {
        // Two pins need no pause, so they cannot share a row.
        if (rival < own && problem.visits[rival].pinned) {
          addHolders(rival);
          sink(row);
          row.terms.resize(ownTerms);
        }
      }
      for (const int rival : problem.rivals[own]) {
        if (problem.mayPrecede(rival, own) && !problem.visits[rival].pinned)
          addHolders(rival);
      }
      if (row.terms.size() > 1 || problem.rules.hasReturns())
        sink(row);
    }
  }
}

} // namespace tl
