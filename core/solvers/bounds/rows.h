#pragma once

// The constraints that the event relaxation and the ILP share. As usual in linear programming, each is called
// a row.

#include "core/solvers/problem/choices.h"

#include <functional>

namespace tl {

/// Stands for `sign` × ("has started by `started`" − "has ended by `ended`"). A summand names times and not
/// variables, so that its row stays true when the choices narrow.
struct Summand {
  EntryId entry;
  int sign = 1;
  Time started = -kNever;
  Time ended = -kNever;

  /// Returns a summand that is `sign` if the entry is shown at the instant, and else 0.
  static Summand shownAt(EntryId entry, Time instant, int sign = 1) {
    return {.entry = entry, .sign = sign, .started = instant, .ended = instant};
  }
};

/// Every valid plan keeps the sum at or below the limit.
struct Row {
  std::vector<Summand> summands;
  int limit = 1;
};

using RowSink = std::function<void(const Row &)>;

/// Calls `found(variable, sign)` for each variable of a row.
template <typename Found>
void forEachVariable(const Choices &choices, const Row &row, Found found) {
  for (const Summand &summand : row.summands) {
    const int start = choices.startedBy(summand.entry, summand.started);
    const int end = choices.endedBy(summand.entry, summand.ended);
    if (start != Choices::kNone)
      found(start, summand.sign);
    if (end != Choices::kNone)
      found(end, -summand.sign);
  }
}

/// Whether rows must ask for causes. They need not where any plan without overlaps becomes valid if its
/// showings are made as long as they can be, which never adds a change.
bool needsWitnessRows(const Problem &problem);

/// Gives the rows which say that a start or an end inside an open span needs a witness, or a pause that ends
/// there. It leaves out the variables that `isWanted` rejects.
void forEachWitnessRow(const Choices &choices, const std::function<bool(int)> &isWanted, const RowSink &sink);

/// Gives the rows which say that a label does not start while it or a rival is shown, or has only just ended.
void forEachRivalRow(const Choices &choices, const RowSink &sink);

} // namespace tl
