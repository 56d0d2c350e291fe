#pragma once

#include "processing/input/source/timed_source.h"

#include <future>

namespace tl {

/// Holds the rows of a planned layer that come and go in a film, and says which of them a frame draws. They
/// are kept in memory, since few sources can find the rows of one moment without reading all the others.
class FilmRows {
public:
  struct Row {
    QgsFeature feature;
    QgsRectangle bounds;
    Span span;
  };
  /// These are in the order in which the layer has them.
  using Drawn = std::vector<const Row *>;

  /// Call this on the thread that owns the layer. It reads nothing yet. `period` is the whole film.
  FilmRows(QgsVectorLayer &layer, TimedSource timed, const Clock &clock, Span period, const Run &run);

  /// Reads the rows, on any thread. Call this once. If it fails, there are no rows.
  void read(const Run &run, const Control &control);
  /// Waits until `read` has ended on another thread. Returns false if `feedback`, which may be null, is
  /// cancelled before that.
  bool waitUntilRead(const QgsFeedback *feedback) const;

  const QString &layerName() const { return mTimed.name; }
  /// Returns whether the layer has fixes of moving points, which are not among the rows.
  bool leavesOutFixes() const {
    return mTimed.rows == TimedSource::Rows::Fixes || mTimed.rows == TimedSource::Rows::OnlyFixes;
  }
  const QgsFields &fields() const { return mFields; }
  const Clock &clock() const { return mClock; }
  /// Returns the rows of a frame, which are those that hold at its first instant, as its labels are. A layer
  /// with temporal settings of its own also shows the events that fall between this frame and the next.
  Drawn drawnIn(Span frame) const;

private:
  Drawn eventsWithin(Span frame) const;

  TimedSource mTimed;
  QgsFields mFields;
  Clock mClock;
  Span mPeriod;
  /// This is null once the rows are read.
  std::unique_ptr<VectorSource> mSource;
  std::vector<Row> mRows;
  std::promise<void> mReading;
  std::shared_future<void> mIsRead = mReading.get_future();
};

} // namespace tl
