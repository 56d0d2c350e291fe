#include "plugin/timeline_rows.h"

#include "processing/qgis/messages.h"

namespace tl {

bool TimelineRow::isShownAt(Time time) const {
  return std::ranges::any_of(showings, [&](const Bar &showing) { return showing.span.contains(time); });
}

QString TimelineRow::tooltipAt(Time time) const {
  const auto distance = [&](const Bar &showing) {
    return std::max(showing.span.start - time, time - showing.span.end);
  };
  const auto nearest = std::min_element(showings.begin(), showings.end(),
                                        [&](auto &a, auto &b) { return distance(a) < distance(b); });
  const QString words =
      nearest == showings.end()
          ? Text::tr("Never shown: other labels are worth more, or it is in view too briefly.")
          : Text::tr("Starts at %1 s: %2\nEnds at %3 s: %4")
                .arg(secondsText(nearest->span.start), nearest->whyStart, secondsText(nearest->span.end),
                     nearest->whyEnd);
  return "<p style='white-space:pre'><b>" + text.toHtmlEscaped() + "</b>\n" + words.toHtmlEscaped() + "</p>";
}

std::vector<TimelineRow> timelineRowsOf(PlannedLabels showings, const PlannedLabels &presences, Span period) {
  QMap<QString, TimelineRow> rows;
  for (const PlannedLabel &label : presences.empty() ? showings : presences) {
    TimelineRow &row = rows[label.id.toString()];
    row.id = label.id.toString();
    row.text = label.firstLook().text.simplified();
    row.presences.push_back(presences.empty() ? label.presence : label.span);
  }
  for (TimelineRow &row : rows)
    row.presences = merged(row.presences);
  // This puts a reason into words. `caused` is a pattern for when another label or an obstacle is the cause,
  // and `uncaused` is for when the label's own presence is.
  const auto wordsFor = [&](const PlannedLabel::Reason &reason, const QString &caused,
                            const QString &uncaused) -> QString {
    if (reason.kind == "presence")
      return uncaused;
    if (reason.kind == "pause")
      return Text::tr("its pause is over");
    if (reason.kind == "edit")
      return Text::tr("an edit says so");
    const bool isByLabel = reason.kind == "witness" && rows.contains(reason.by);
    return caused.arg(isByLabel ? rows[reason.by].text : reason.by);
  };
  std::ranges::stable_sort(showings, {}, &PlannedLabel::span);
  for (const PlannedLabel &label : showings) {
    const Span span = label.span;
    TimelineRow &row = rows[label.id.toString()];
    const bool turns = !label.firstLook().outline.empty();
    QString comes =
        turns ? Text::tr("comes into view, turns upright or fits its line") : Text::tr("comes into view");
    if (span.start == period.start)
      comes = Text::tr("the animation starts");
    QString leaves = turns ? Text::tr("leaves the view, leans too far or no longer fits its line")
                           : Text::tr("leaves the view");
    if (span.end == period.end)
      leaves = Text::tr("the animation ends");

    QString whyStart = wordsFor(label.start, Text::tr("is clear of “%1”"), comes);
    const bool isReturn = !row.showings.empty() && std::ranges::any_of(row.presences, [&](Span visit) {
      return visit.contains(row.showings.back().span.hull(span));
    });
    if (isReturn) {
      const bool hasSubject = label.start.kind == "pause" || label.start.kind == "edit";
      const QString pattern = label.place == row.showings.back().place
                                  ? Text::tr("comes back, as %1")
                                  : Text::tr("comes back at another place, as %1");
      whyStart = pattern.arg(hasSubject ? whyStart : Text::tr("it %1").arg(whyStart));
    }
    row.showings.push_back({.span = span,
                            .place = label.place,
                            .whyStart = whyStart,
                            .whyEnd = wordsFor(label.end, Text::tr("makes way for “%1”"), leaves)});
  }
  std::vector<TimelineRow> inOrder(rows.begin(), rows.end());
  std::ranges::stable_sort(inOrder, {}, &TimelineRow::presences);
  return inOrder;
}

} // namespace tl
