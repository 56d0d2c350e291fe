#pragma once

#include "core/model/violations.h"
#include "processing/film/model/film_labels.h"
#include "processing/input/tables/table_source.h"

namespace tl {

/// Reads the labels of a film from its tables of presences and conflicts.
class InstanceReader {
public:
  /// Call this on the thread that owns the layers.
  InstanceReader(const LayerReference &presences, const LayerReference &conflicts, const Run &run);

  FilmLabels read(const Run &run, const Control &control);
  const QString &presencesName() const { return mPresences.name(); }

private:
  TableSource mPresences;
  TableSource mConflicts;
  LabelStyle mStyle;
};

/// Ids that no presence has are added to the table's, so that the validator can name them.
std::vector<Activity> readActivities(TableSource &source, FilmLabels &instance, const Run &run,
                                     const Control &control);

} // namespace tl
