#pragma once

#include "processing/run/background.h"
#include "processing/video/timed/film_rows.h"

namespace tl {

/// Keeps the timed rows of one layer up to date for the canvas. They are read in the background, and only
/// when the layer's data has changed, so that a new colour shows at once.
class CanvasRows : public QObject {
public:
  /// `onChange` is called when `rows` would return something else. The layer must outlive this object.
  CanvasRows(QgsVectorLayer &layer, TimedSource timed, const MapCamera &camera,
             std::function<void()> onChange);

  /// Returns the rows, whose reading may not have ended. The result is null if their times cannot be read,
  /// and QGIS's message log then says why.
  std::shared_ptr<const FilmRows> rows();

private:
  void startReading();
  void giveUp(const QString &reason);

  QgsVectorLayer &mLayer;
  TimedSource mTimed;
  Clock mClock;
  Span mPeriod;
  std::function<void()> mOnChange;
  /// The rows were read from the layer in this state. It is empty if they must be read again.
  QString mState;
  std::shared_ptr<FilmRows> mRows;
  QgsProcessingContext mContext;
  /// This comes last, since its work uses the members above until it is destroyed.
  Background mBackground;
};

} // namespace tl
