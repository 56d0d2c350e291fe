#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/tables/table.h"

/// A tour's holds and their cards are stored in the rows of its camera.
namespace tl {

/// This is what one row of a camera says of a hold. All of it is empty for a keyframe of a flight.
struct HoldCells {
  /// The stops are numbered from 1. A camera from before format 4, or one made by hand, has 0 throughout.
  double number = 0;
  QString name = {};
  QString key = {};
  QString caption = {};
  QString picture = {};

  bool isOfSameStopAs(const HoldCells &other) const {
    return number == other.number && name == other.name && key == other.key;
  }
  bool isOfFlight() const { return isOfSameStopAs({}); }
};

HoldCells holdCellsOf(const Table &table, const Table::Row &row);
/// Returns the holds of a camera that has these cells, one for each of its keyframes.
std::vector<StopHold> holdsIn(const std::vector<HoldCells> &cells, const Camera &camera);

/// These are the columns in which a camera numbers its stops and keeps their cards. It needs none unless it
/// marks stops.
class HoldColumns {
public:
  /// `longestText` is the most bytes that a cell holds, or 0 for no limit.
  HoldColumns(const MapCamera &camera, int longestText);

  QgsFields fields() const;
  QVector<QVariant> cellsAt(Time time) const;

private:
  std::vector<StopHold> mHolds;
  int mLongestText;
  int mCaptionColumns = 0;
  int mPictureColumns = 0;
};

} // namespace tl
