#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// A label as the timeline shows it.
struct TimelineRow {
  struct Bar {
    Span span;
    int place = 0;
    QString whyStart;
    QString whyEnd;
  };

  QString id;
  QString text;
  std::vector<Span> presences;
  std::vector<Bar> showings;
  bool isChanged = false;

  /// Rich text about the showing that is nearest to this time.
  QString tooltipAt(Time time) const;
};

/// In the order in which they come into view. `presences` may be empty. With them, labels that are never
/// shown get a row too.
std::vector<TimelineRow> timelineRowsOf(PlannedLabels showings, const PlannedLabels &presences, Span period);

} // namespace tl
