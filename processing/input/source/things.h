#pragma once

#include "processing/input/source/last_rows.h"
#include "processing/input/source/vector_source.h"

namespace tl {

/// These options decide which rows of a layer are one thing, and when each row is in the film.
struct ThingOptions {
  /// These are empty for a layer whose own temporal settings give the times.
  TimeFields timeFields = {};
  /// The rows for which this expression has one value are one thing. It may be empty.
  QString trackId = {};
  /// This expression gives the text of a row's label, or an array with a text for each label rule.
  QString name = {};
  /// A thing is there for at least this long. With 0, it keeps its own times.
  Time eventTime = 0;
  /// If this is over 0, a thing that `eventTime` keeps is also kept until its text is read at so many
  /// characters a second.
  double readingSpeed = 0;
  /// If this is set, `eventTime` keeps no area on whose land another starts as it ends.
  bool sparesSuccessors = false;
};

/// A thing is what the viewer takes for one: a region through all its years, or a single event.
struct Thing {
  /// The rows follow each other in time, and there is at least one.
  std::vector<const TimedRow *> rows;
  /// This is its value of TRACK_ID. It is empty if there is none, or if another thing has the same.
  QString id;
  /// The text of its first row has this many characters.
  int characters = 0;

  /// Returns whether a row starts a time in which the thing is there, and does not just take over.
  bool comesWith(std::size_t row) const {
    return row == 0 || rows[row - 1]->period.to < rows[row]->period.from;
  }
};

/// Sorts the rows of a time-aware layer into things, and knows when each row is in the film.
class Things {
public:
  /// Reads the source, whose times are settled here if they are not yet. It must outlive this object.
  Things(VectorSource &source, const ThingOptions &options, const Run &run, const Control &control);

  /// Returns the things in the order in which the layer lists their first rows. A row without geometry
  /// belongs to none.
  const std::vector<Thing> &all() const { return mThings; }
  const DistinctShapes &shapes() const { return *mTable.shapes; }
  /// This is set if the layer has no ends, but a row for each period.
  const std::optional<Periods> &periods() const { return mPeriods; }
  int rowCount() const { return int(mTable.rows.size()); }

  /// Returns the least time for which a thing is there, once it has come.
  Time leastTimeOf(const Thing &thing) const;
  /// Returns the times of the film at which a thing has each of its rows. They are in order, do not overlap,
  /// and may be empty.
  std::vector<Span> spansOf(const Thing &thing, const Clock &clock) const;
  /// Returns the same for all rows of the layer, by their ids.
  QHash<QgsFeatureId, Span> spansOfRows(const Clock &clock) const;

private:
  void collectThings(const std::vector<int> &positionsInLayer);

  ThingOptions mOptions;
  TimedRows mTable;
  std::vector<Thing> mThings;
  std::optional<Periods> mPeriods;
};

} // namespace tl
