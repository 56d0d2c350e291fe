#pragma once

#include "core/solvers/apply_edits.h"
#include "processing/film/edits/label_index.h"
#include "processing/output/rows/instance_layers.h"

namespace tl {

/// A table's instance with the rows of EDITS that hold. A tour's stops count as rows before the first.
class EditedTable {
public:
  enum class Stops { Named, Ignored };
  /// The index must outlive this. `kept` is as in `applyEdits`. Throws TooManyPins and Cancelled.
  EditedTable(const LabelIndex &index, EditRows rows, Stops stops, const Rules &rules, const Showings &kept,
              const Control &control);

  const Instance &instance() const { return mInstance; }
  const EditRows &rows() const { return mRows; }
  /// Why a row does not hold, to follow its title; empty if it does.
  const QString &problemOf(std::size_t row) const { return mProblems[row]; }
  /// Whole sentences, for all rows and stops that do not hold.
  const QStringList &warnings() const { return mWarnings; }
  /// Null for one of the table's own obstacles.
  const EditRow *rowOfObstacle(int obstacle) const;

  /// As the rest of a sentence about the label, such as "“Mill” is in its way".
  QString wordsFor(const Hindrance &hindrance) const;
  Scheduled scheduled(Showings showings) const;

private:
  std::optional<Edit> editOf(std::size_t row);
  std::vector<Edit> stopEdits() const;
  QString wordsFor(const Verdict &verdict, const std::vector<Edit> &edits) const;

  const LabelIndex *mIndex;
  EditRows mRows;
  Rules mRules;
  Instance mInstance;
  std::vector<QString> mProblems;
  QStringList mWarnings;
};

} // namespace tl
