#include "processing/film/revision.h"

#include "core/model/violations.h"
#include "core/solvers/solve.h"
#include "processing/run/plugin_folder.h"

#include <set>

namespace tl {
namespace {

/// Only a revision of very many labels comes near this limit.
constexpr double kSecondsForRevision = 5;

Showings keptAsFarAsValid(const Showings &showings, const AppliedEdits &edits, const Control &control) {
  const SolveOptions options{.rules = edits.options().rules,
                             .solver = Solver::Annealing,
                             .timeLimit = kSecondsForRevision,
                             .targetGap = 0,
                             .workerPath = workerPath().toStdString(),
                             .previous = showings,
                             .keepsPrevious = true};
  return solve(edits.instance(), options, control).showings;
}

/// Separates what an edit does to a film from what any revision would have done to it.
class EffectsOfEdit {
public:
  /// `anyway` is the revision of `before` without the edit, and `after` the one with it.
  EffectsOfEdit(const AppliedEdits &edits, const Showings &before, const Showings &anyway,
                const Showings &after)
      : mInstance(edits.instance()), mRules(edits.options().rules), mBefore(byLabel(before)),
        mAfter(byLabel(after)) {
    // A time that the user has changed by hand may break a rule, and is not for an edit of another label to
    // mend.
    for (const Violation &violation : violationsOf(mInstance, before, mRules)) {
      if (violation.kind != Violation::Kind::CoversObstacle &&
          violation.kind != Violation::Kind::DemandNotMet)
        mTolerated.insert(identityOf(violation));
    }
    const std::vector<Showings> unedited = byLabel(anyway);
    // A label that is the same before and after needs no holding back.
    for (int label = 0; label < mInstance.labelCount(); ++label)
      mTakesAfter.push_back(mAfter[label] != unedited[label] || mAfter[label] == mBefore[label]);
  }

  /// Starts with the labels that the edit itself has changed, and lets further ones change until no rule is
  /// broken.
  Showings alone(const Control &control) {
    for (;;) {
      control.throwIfCancelled();
      Showings showings = mixed();
      std::vector<Violation> violations = violationsOf(mInstance, showings, mRules);
      std::erase_if(violations,
                    [&](const Violation &violation) { return mTolerated.contains(identityOf(violation)); });
      if (violations.empty() || std::ranges::count(mTakesAfter, false) == 0)
        return showings;
      std::vector<bool> isAtFault(mTakesAfter.size());
      for (const Violation &violation : violations) {
        if (violation.label >= 0)
          isAtFault[violation.label] = true;
        if (violation.kind == Violation::Kind::Overlap)
          isAtFault[violation.other] = true;
      }
      if (!letChange(isAtFault) && !letChange(neighboursOf(isAtFault)))
        mTakesAfter.assign(mTakesAfter.size(), true);
    }
  }

private:
  using ViolationId = std::tuple<Violation::Kind, int, int, Span>;
  static ViolationId identityOf(const Violation &violation) {
    return {violation.kind, violation.label, violation.other, violation.span};
  }

  std::vector<Showings> byLabel(const Showings &showings) const {
    std::vector<Showings> lists(mInstance.labelCount());
    for (const Showing &showing : showings)
      lists[mInstance.presences()[showing.presence].label].push_back(showing);
    return lists;
  }

  Showings mixed() const {
    Showings showings;
    for (int label = 0; label < mInstance.labelCount(); ++label)
      std::ranges::copy(mTakesAfter[label] ? mAfter[label] : mBefore[label], std::back_inserter(showings));
    std::ranges::sort(showings);
    return showings;
  }

  /// Returns whether any of these labels was still held back.
  bool letChange(const std::vector<bool> &labels) {
    bool isAnyNew = false;
    for (std::size_t label = 0; label < labels.size(); ++label) {
      if (labels[label] && !mTakesAfter[label])
        mTakesAfter[label] = isAnyNew = true;
    }
    return isAnyNew;
  }

  std::vector<bool> neighboursOf(const std::vector<bool> &labels) const {
    std::vector<bool> neighbours(labels.size());
    for (const Conflict &conflict : mInstance.conflicts()) {
      const int first = mInstance.visits()[conflict.a].label;
      const int second = mInstance.visits()[conflict.b].label;
      if (labels[first] || labels[second])
        neighbours[first] = neighbours[second] = true;
    }
    return neighbours;
  }

  const Instance &mInstance;
  const Rules &mRules;
  std::set<ViolationId> mTolerated;
  /// These two have the showings of each label.
  std::vector<Showings> mBefore;
  std::vector<Showings> mAfter;
  /// This says for each label whether it gets its showings from after the edit.
  std::vector<bool> mTakesAfter;
};

} // namespace

bool isSettled(const Film &film, const Control &control) {
  return keptAsFarAsValid(film.showings(), film.edits(), control) == film.showings();
}

Film revise(const Film &film, EditRows edits, bool isKnownToBeSettled, const Control &control) {
  AppliedEdits applied(film.edits().index(), std::move(edits), film.edits().options(), film.showings(),
                       control);
  Showings showings = keptAsFarAsValid(film.showings(), applied, control);
  if (!isKnownToBeSettled) {
    const Showings anyway = keptAsFarAsValid(film.showings(), film.edits(), control);
    showings = EffectsOfEdit(applied, film.showings(), anyway, showings).alone(control);
  }
  return {film.camera(), std::move(applied), std::move(showings)};
}

} // namespace tl
