#pragma once

#include "core/model/violations.h"
#include "processing/input/tables/table_source.h"
#include "processing/output/rows/instance_table.h"
#include "processing/run/parameters.h"

namespace tl {

/// The PRESENCES and CONFLICTS parameters.
class InstanceReader {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit InstanceReader(const Run &run);

  InstanceTable read(const Run &run, const Control &control);
  const QString &presencesName() const { return mPresences.name(); }

private:
  TableSource mPresences;
  TableSource mConflicts;
  LabelStyle mStyle;
};

/// Ids that no presence has are added to the table's, so that the validator can name them.
std::vector<Activity> readActivities(TableSource &source, InstanceTable &instance, const Run &run,
                                     const Control &control);

} // namespace tl
