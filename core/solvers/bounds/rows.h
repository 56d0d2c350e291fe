#pragma once

#include "core/solvers/problem/choices.h"

#include <functional>

namespace tl {

/// `sign` × ("has started by `started`" − "has ended by `ended`"). Terms name times, not variables, so that a
/// row stays true when the choices narrow.
struct Term {
  int presence = 0;
  int sign = 1;
  Time started = -kNever;
  Time ended = -kNever;

  static Term active(int presence, Time instant, int sign = 1) { return {presence, sign, instant, instant}; }
};

/// Every valid schedule keeps the sum of the terms at or below the limit.
struct Row {
  std::vector<Term> terms;
  int limit = 1;
};

using RowSink = std::function<void(const Row &)>;

/// Calls `visit(variable, sign)` for each variable of a row.
template <typename Visit>
void forEachVariable(const Choices &choices, const Row &row, Visit visit) {
  for (const Term &term : row.terms) {
    if (const int start = choices.startedBy(term.presence, term.started); start != Choices::kNone)
      visit(start, term.sign);
    if (const int end = choices.endedBy(term.presence, term.ended); end != Choices::kNone)
      visit(end, -term.sign);
  }
}

/// Whether extending activities to whole gaps can fail to make a schedule valid, so that rows must ask for
/// causes.
bool needsWitnessRows(const Problem &problem);

/// A start or an end inside a room needs a witness, or a pause that ends there. Gives only the rows of
/// variables that `wanted` accepts.
void forEachWitnessRow(const Choices &choices, const std::function<bool(int)> &wanted, const RowSink &sink);

/// A label does not start while it is shown, in this visit or a rival, or has only just ended.
void forEachRivalRow(const Choices &choices, const RowSink &sink);

} // namespace tl
