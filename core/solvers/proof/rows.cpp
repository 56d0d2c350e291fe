#include "core/solvers/proof/rows.h"

namespace tl {

bool needsWitnessRows(const Problem &problem) {
  const Rules &rules = problem.rules;
  return rules.model == Model::AM3 ||
         (rules.model == Model::AM2 && (rules.maxActive > 0 || rules.minHidden > 0));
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
      for (const Problem::Link &link : problem.links[p]) {
        if ((isStart ? link.span.end : link.span.start) == at && choices.hull(link.other).contains(witnessed))
          row.terms.push_back(Term::active(link.other, witnessed, -1));
      }
      sink(row);
    }
  }
}

void forEachRivalRow(const Choices &choices, const RowSink &sink) {
  const Problem &problem = choices.problem();
  Row row;
  for (int p = 0; p < problem.size(); ++p) {
    if (problem.rivals[p].empty())
      continue;
    for (int start = choices.starts(p).first; start <= choices.starts(p).last; ++start) {
      const Time at = choices.time(start);
      // Each activity holds the label for the pause after it too, and one holds it at a time.
      const auto holds = [&](int q) { return Term{q, 1, at, at - problem.rules.minHidden}; };
      row.terms = {holds(p)};
      for (const int rival : problem.rivals[p]) {
        if (rival < p && choices.hull(rival).grown(problem.rules.minHidden).contains(at))
          row.terms.push_back(holds(rival));
      }
      if (row.terms.size() > 1)
        sink(row);
    }
  }
}

} // namespace tl
