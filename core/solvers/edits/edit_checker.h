#pragma once

#include "core/model/edit.h"
#include "core/solvers/cbc/worker_pool.h"

namespace tl {

/// Finds out whether some edits can hold together, by a search for a schedule that meets them all. It counts
/// the work of its searches, so that the same edits get the same verdicts on every machine.
class EditChecker {
public:
  /// All but the limit must outlive this.
  EditChecker(const Instance &instance, const std::vector<EditEffect> &effects, const Rules &rules,
              const std::string &workerPath, double timeLimit, const Control &control);

  /// Returns what these edits add to the instance, in the order of the edits, whatever that of the list.
  Amendment amendmentOf(std::vector<int> edits) const;
  /// Returns a schedule that meets them all, or nothing if none is found. Where they demand nothing, there is
  /// no search, and the schedule is empty.
  std::optional<Showings> exampleOf(const std::vector<int> &edits);
  /// Whether the searches have used up their share of the time limit.
  bool isSpent() const;

private:
  const Instance &mInstance;
  const std::vector<EditEffect> &mEffects;
  const Rules &mRules;
  const Control &mControl;
  WorkerPool mWorkers;
  double mTimeLimit;
  /// This is the work so far, as the seconds that it takes on a usual machine.
  double mUsualSeconds = 0;
  Stopwatch mWatch;
};

} // namespace tl
