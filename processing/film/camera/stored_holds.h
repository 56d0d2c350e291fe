#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/tables/table.h"

/// A tour's holds and their cards are stored in the rows of its camera.
namespace tl {

/// This is what one row of a camera says of a hold.
struct HoldCells {
  /// The stops are numbered from 1. A keyframe of a flight has 0.
  double number = 0;
  QString caption = {};
  QString picture = {};
};

HoldCells holdCellsOf(const Table &table, const Table::Row &row);
/// Lengthens the last hold to a keyframe's time if `previous` is of the same stop, and else begins one.
void addToHolds(Time time, const HoldCells &cells, const HoldCells &previous, std::vector<StopHold> &holds);

/// These are the columns that a camera needs for its holds. It needs none if it is no tour.
class HoldColumns {
public:
  /// `longestText` is the most bytes that a cell holds, or 0 for no limit.
  HoldColumns(std::vector<StopHold> holds, int longestText);

  QgsFields fields() const;
  QVector<QVariant> cellsAt(Time time) const;

private:
  std::vector<StopHold> mHolds;
  int mLongestText;
  int mCaptionColumns = 0;
  int mPictureColumns = 0;
};

} // namespace tl
