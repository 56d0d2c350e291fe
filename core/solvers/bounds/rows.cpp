#include "core/solvers/bounds/rows.h"

namespace tl {
namespace {

/// Sets the summands to: "starts just now", less the witnesses, less the showings whose pause ends just now.
void setWitnessRowOfStart(const Choices &choices, EntryId entry, Time at, std::vector<Summand> &summands) {
  summands = {{.entry = entry, .sign = 1, .started = at}, {.entry = entry, .sign = -1, .started = at - 1}};
  choices.forEachOverlap(entry, [&](EntryId other, Span overlap) {
    if (overlap.end == at && choices.hull(other).contains(at - 1))
      summands.push_back(Summand::shownAt(other, at - 1, -1));
  });
  const Time ended = at - choices.problem().pause();
  for (const EntryId earlier : choices.predecessorsOf(entry)) {
    summands.push_back({.entry = earlier, .sign = 1, .ended = ended});
    summands.push_back({.entry = earlier, .sign = -1, .ended = ended - 1});
  }
}

/// Sets the summands to: "ends just now", less the witnesses.
void setWitnessRowOfEnd(const Choices &choices, EntryId entry, Time at, std::vector<Summand> &summands) {
  summands = {{.entry = entry, .sign = -1, .ended = at}, {.entry = entry, .sign = 1, .ended = at - 1}};
  choices.forEachOverlap(entry, [&](EntryId other, Span overlap) {
    if (overlap.start == at && choices.hull(other).contains(at))
      summands.push_back(Summand::shownAt(other, at, -1));
  });
}

/// Adds a summand for each entry of a visit, which is 1 if it is shown at the instant or is still in its
/// pause.
void addShownOrPausing(const Choices &choices, VisitId visit, Time at, Row &row) {
  const Time pause = choices.problem().pause();
  for (const EntryId entry : choices.problem().entriesOf(visit)) {
    if (choices.hull(entry).grown(pause).contains(at))
      row.summands.push_back({.entry = entry, .sign = 1, .started = at, .ended = at - pause});
  }
}

/// Gives the rows for one instant at which a visit may start. `row` is scratch space.
void giveRivalRowsAt(const Choices &choices, VisitId visit, Time at, Row &row, const RowSink &sink) {
  const Problem &problem = choices.problem();
  row.summands.clear();
  addShownOrPausing(choices, visit, at, row);
  const std::size_t ownSummands = row.summands.size();
  // Two pins need no pause between them, so each gets a row of its own.
  for (const VisitId rival : problem.rivals[visit]) {
    if (rival < visit && problem.visits[rival].pinned) {
      addShownOrPausing(choices, rival, at, row);
      sink(row);
      row.summands.resize(ownSummands);
    }
  }
  for (const VisitId rival : problem.rivals[visit]) {
    if (problem.mayPrecede(rival, visit) && !problem.visits[rival].pinned)
      addShownOrPausing(choices, rival, at, row);
  }
  if (row.summands.size() > 1 || problem.rules.hasReturns())
    sink(row);
}

} // namespace

bool needsWitnessRows(const Problem &problem) {
  if (problem.rules.model == Model::AM2)
    return problem.hasLimit() || problem.pause() > 0 || problem.form == Problem::Form::Extended;
  return problem.rules.model == Model::AM3;
}

void forEachWitnessRow(const Choices &choices, const std::function<bool(int)> &isWanted,
                       const RowSink &sink) {
  Row row{.summands = {}, .limit = 0};
  for (const EntryId entry : choices.problem().entries.ids()) {
    for (int start = choices.starts(entry).first; start <= choices.starts(entry).last; ++start) {
      if (isWanted(start) && !choices.opensAt(entry, choices.time(start))) {
        setWitnessRowOfStart(choices, entry, choices.time(start), row.summands);
        sink(row);
      }
    }
    for (int end = choices.ends(entry).first; end <= choices.ends(entry).last; ++end) {
      if (isWanted(end) && !choices.closesAt(entry, choices.time(end))) {
        setWitnessRowOfEnd(choices, entry, choices.time(end), row.summands);
        sink(row);
      }
    }
  }
}

void forEachRivalRow(const Choices &choices, const RowSink &sink) {
  const Problem &problem = choices.problem();
  Row row;
  for (const EntryId entry : problem.entries.ids()) {
    const VisitId visit = problem.visitOf(entry);
    if (problem.rivals[visit].empty() && !problem.rules.hasReturns())
      continue;
    for (int start = choices.starts(entry).first; start <= choices.starts(entry).last; ++start)
      giveRivalRowsAt(choices, visit, choices.time(start), row, sink);
  }
}

} // namespace tl
