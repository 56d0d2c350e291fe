#pragma once

#include "processing/input/source/distinct_shapes.h"
#include "processing/input/source/lifetimes.h"

namespace tl {

/// This is one row of a time-aware layer.
struct TimedRow {
  QgsFeature feature;
  /// This is the number of its shape among the layer's distinct shapes.
  int shape = 0;
  Lifetimes::Period period;
  /// This is its value of TRACK_ID, which may be empty.
  QString id;
  /// These are the indices of the rows of its thing that come before and after it, or -1.
  int previous = -1;
  int next = -1;
  /// This is true for the last row of an area on whose land another starts as it ends.
  bool hasSuccessor = false;

  bool endsBeforeItStarts() const { return std::isfinite(period.from) && period.to < period.from; }
};

/// These are the rows of a layer, while they are sorted into things.
struct TimedRows {
  /// The rows are in the order of their starts.
  std::vector<TimedRow> rows;
  DistinctShapes *shapes = nullptr;
  /// If this is true, the layer gives its rows no ends, so that a row may last until its thing's next one.
  bool lacksEnds = false;
  /// If this is true, the ends come from one duration for all rows, which says nothing of a single thing.
  bool hasOneDuration = false;
  /// Returns what a row's label says. This is slow, and so is asked only where the shapes do not decide.
  std::function<QString(const TimedRow &)> textOf = {};

  /// Returns whether a row has no end of its own, and so ends when the next row of its thing starts.
  bool lastsUntilNext(const TimedRow &row) const {
    return lacksEnds || (hasOneDuration && !row.id.isEmpty());
  }
};

} // namespace tl
