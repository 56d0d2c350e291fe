#pragma once

#include "processing/input/source/timed_source.h"

namespace tl {

/// Knows the times of the film at which each row of a planned layer is drawn.
class RowSpans {
public:
  /// Reads the rows of `source`, which must outlive this object.
  RowSpans(VectorSource &source, const TimedSource &timed, Clock clock, const Run &run,
           const Control &control);

  /// Returns the span of the source's current row, or nothing for a row that is never drawn. An empty span
  /// says when a row comes that lasts less than a millisecond of film.
  std::optional<Span> ofCurrentRow();

private:
  VectorSource &mSource;
  Clock mClock;
  /// This is empty unless the rows are sorted into things.
  QHash<QgsFeatureId, Span> mSpansInThings;
  /// This is set if some rows are the fixes of moving points, which are drawn from their stored tracks.
  FeatureExpression mTrackId;
};

} // namespace tl
