#pragma once

#include "processing/film/edits/changes.h"
#include "processing/film/edits/label_index.h"

namespace tl {

/// The showings of an earlier plan, with their rows.
struct PreviousRows {
  PlannedLabels labels;
  QgsCoordinateReferenceSystem crs;

  static PreviousRows read(TableSource &source, const Control &control, const Run *run);
};

/// An earlier plan in the terms of an instance. Its labels are found by their keys, or else by their source
/// and text, and its places by their anchors and sides.
class PreviousPlan {
public:
  /// The index must outlive this. Throws Cancelled.
  PreviousPlan(const PreviousRows &rows, const LabelIndex &index,
               const QgsCoordinateTransformContext &transforms, const Control &control);

  /// Returns the earlier showings, which need not lie within the presences that they have now.
  const Showings &showings() const { return mShowings; }
  /// Whether each earlier showing was found on its side, and each label under one id.
  bool isFoundWhole() const { return mLost.empty() && !mIsRearranged; }
  /// Returns the farthest that the anchor of a showing has moved, in map units.
  double farthestMove() const { return mFarthestMove; }
  /// Returns the label that each of the earlier ids stands for now.
  const std::map<QString, int> &labelsByEarlierId() const { return mLabelsByEarlierId; }
  std::vector<Change> changesIn(const Showings &now) const;

private:
  const LabelIndex &mIndex;
  Showings mShowings;
  std::map<QString, int> mLabelsByEarlierId;
  bool mIsRearranged = false;
  double mFarthestMove = 0;
  std::map<int, Change::Kind> mAltered; ///< These labels differ even with the same showings.
  std::map<QString, QString> mLost;     ///< The names of labels that were not found, by their earlier ids.
};

} // namespace tl
