#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// This is a label as the timeline shows it.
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

  bool isShownAt(Time time) const;
  /// Returns rich text about the showing that is nearest to this time.
  QString tooltipAt(Time time) const;
};

/// Returns a row for each label, in the order in which they come into view. `presences` may be empty. If they
/// are given, labels that are never shown get a row too.
std::vector<TimelineRow> timelineRowsOf(PlannedLabels showings, const PlannedLabels &presences, Span period);

} // namespace tl
