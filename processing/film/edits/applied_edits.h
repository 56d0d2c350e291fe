#pragma once

#include "core/solvers/apply_edits.h"
#include "processing/film/edits/label_index.h"

namespace tl {

/// A film's instance with the rows of edits that hold. The holds of a tour, and then the times
/// of MUST_SHOW, count as rows before the first.
class AppliedEdits {
public:
  struct Options {
    Rules rules;
    /// Whether the stops of a tour must be named during its holds.
    bool namesStops = false;
    /// The seconds that judging contradictory rows may take.
    double timeLimit = HUGE_VAL;
  };
  /// `kept` is as in `applyEdits`. Throws TooManyPins and Cancelled.
  AppliedEdits(std::shared_ptr<const LabelIndex> index, EditRows rows, const Options &options,
               const Showings &kept, const Control &control);

  const std::shared_ptr<const LabelIndex> &index() const { return mIndex; }
  const Options &options() const { return mOptions; }
  const Instance &instance() const { return mInstance; }
  const EditRows &rows() const { return mRows; }
  /// Returns what the user must know of a row, to follow its title. It is empty for a row that simply holds.
  const QString &problemOf(std::size_t row) const { return mProblems[row]; }
  /// Returns whole sentences, for all rows and stops that have a problem.
  const QStringList &warnings() const { return mWarnings; }
  /// An edit closes presences as an obstacle does. Returns null for an obstacle that is no edit's.
  const EditRow *rowOfObstacle(int obstacle) const;
  /// Returns the name of an obstacle that is no row's.
  QString nameOfObstacle(int obstacle) const;

  /// Returns the rest of a sentence about the label, such as "“Mill” is in its way".
  QString wordsFor(const Hindrance &hindrance) const;

private:
  /// Returns a `Show` for each name and each span in one of its labels' lists of times.
  std::vector<Edit> editsToShow(SpanSet PlannedLabel::*times, int number) const;
  std::vector<Edit> mustShowEdits() const;
  /// Returns the obstacle as which one label of MUST_SHOW makes way for the next. It comes after those of the
  /// rows.
  int obstacleOfMakingWay() const;
  /// Fills in the problems of the rows, and warns of the stops and of MUST_SHOW.
  void noteVerdicts(const std::vector<Verdict> &verdicts, const std::vector<Edit> &edits);
  /// Each of these returns a whole sentence about an edit that does not simply hold, or nothing if it needs
  /// none.
  QString warningOfStop(const Edit &edit, const Verdict &verdict, const std::vector<Edit> &edits) const;
  QString warningOfMustShow(const Edit &edit, const Verdict &verdict, const std::vector<Edit> &edits) const;
  QString wordsFor(const Verdict &verdict, const std::vector<Edit> &edits) const;

  std::shared_ptr<const LabelIndex> mIndex;
  EditRows mRows;
  Options mOptions;
  Instance mInstance;
  std::vector<QString> mProblems;
  QStringList mWarnings;
};

} // namespace tl
