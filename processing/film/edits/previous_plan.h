#pragma once

#include "processing/film/edits/label_index.h"

namespace tl {

/// The showings of an earlier plan, with their rows.
struct PreviousRows {
  PlannedLabels labels;
  QgsCoordinateReferenceSystem crs;

  static PreviousRows read(TableSource &source, const Control &control, const Run *run);
};

/// A label that is not as it was.
struct Change {
  enum class Kind { Appears, Goes, Moves, IsRetimed };

  int label = -1; ///< -1 for one that the instance no longer has.
  QString name;
  Kind kind = Kind::IsRetimed;
};

std::vector<Change> changesBetween(const Showings &before, const Showings &after, const InstanceTable &table);
/// A sentence that lists so many of them.
QString wordsFor(const std::vector<Change> &changes, std::size_t most);

/// An earlier plan in the terms of an instance. Its labels are found by their keys, or else by their source
/// and text, and its places by their anchors and sides.
class PreviousPlan {
public:
  /// The index must outlive this.
  PreviousPlan(const PreviousRows &rows, const LabelIndex &index,
               const QgsCoordinateTransformContext &transforms);

  /// They need not lie within their presences.
  const Showings &showings() const { return mShowings; }
  std::vector<Change> changesIn(const Showings &now) const;

private:
  const LabelIndex &mIndex;
  Showings mShowings;
  std::map<int, Change::Kind> mAltered; ///< Labels that differ even with the same showings.
  std::map<QString, QString> mLost;     ///< The names of labels that were not found, by their earlier ids.
};

} // namespace tl
