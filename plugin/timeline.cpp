#include "plugin/timeline.h"

#include "processing/qgis/messages.h"

#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace tl {
Timeline::Timeline(std::function<void(Time)> onClick, QWidget *parent)
    : QAbstractScrollArea(parent), mOnClick(std::move(onClick)) {
  setObjectName("temporalLabelingTimeline");
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void Timeline::load(PlannedLabels showings, const PlannedLabels &presences, Span period) {
  QMap<QString, Row> rows;
  for (const PlannedLabel &label : presences.empty() ? showings : presences) {
    Row &row = rows[label.id.toString()];
    row.text = label.text.simplified();
    row.presences.push_back(presences.empty() ? label.presence : label.span);
  }
  for (Row &row : rows)
    row.presences = merged(row.presences);
  const auto wordsFor = [&](const PlannedLabel::Reason &reason, const QString &caused,
                            const QString &uncaused) {
    return reason.kind == "presence" ? uncaused
           : reason.kind == "pause"
               ? Text::tr("its pause is over")
               : caused.arg(reason.kind == "witness" && rows.contains(reason.by) ? rows[reason.by].text
                                                                                 : reason.by);
  };
  std::ranges::stable_sort(showings, {}, &PlannedLabel::span);
  for (const PlannedLabel &label : showings) {
    const Span span = label.span;
    Row &row = rows[label.id.toString()];
    const bool turns = !label.outline.empty();
    QString whyStart = wordsFor(label.start, Text::tr("is clear of “%1”"),
                                span.start == period.start ? Text::tr("the animation starts")
                                : turns ? Text::tr("comes into view, turns upright or fits its line")
                                        : Text::tr("comes into view"));
    if (!row.showings.empty() && std::ranges::any_of(row.presences, [&](Span visit) {
          return visit.contains(row.showings.back().span.hull(span));
        }))
      whyStart = (label.place == row.showings.back().place ? Text::tr("comes back, as %1")
                                                           : Text::tr("comes back at another place, as %1"))
                     .arg(label.start.kind == "pause" ? whyStart : Text::tr("it %1").arg(whyStart));
    row.showings.push_back(
        {span, label.place, whyStart,
         wordsFor(label.end, Text::tr("makes way for “%1”"),
                  span.end == period.end ? Text::tr("the animation ends")
                  : turns ? Text::tr("leaves the view, leans too far or no longer fits its line")
                          : Text::tr("leaves the view"))});
  }
  mRows.assign(rows.begin(), rows.end());
  std::stable_sort(mRows.begin(), mRows.end(),
                   [](const Row &a, const Row &b) { return a.presences < b.presences; });
  mPeriod = period;
  updateScrollBar();
  viewport()->update();
}

void Timeline::setTime(Time time) {
  // Only the strip between the two cursors changes.
  const auto [left, right] = std::minmax({xOf(mTime), xOf(time)});
  mTime = time;
  viewport()->update(int(left) - 2, 0, int(right - left) + 5, viewport()->height());
}

double Timeline::xOf(Time time) const {
  return namesWidth() + double(viewport()->width() - namesWidth() - 2) * double(time - mPeriod.start) /
                            double(std::max<Time>(1, mPeriod.length()));
}

Time Timeline::timeAt(int x) const {
  const double share = double(x - namesWidth()) / std::max(1, viewport()->width() - namesWidth() - 2);
  return mPeriod.start + Time(std::clamp(share, 0.0, 1.0) * double(mPeriod.length()));
}

void Timeline::updateScrollBar() {
  const int visible = viewport()->height() / rowHeight();
  verticalScrollBar()->setPageStep(visible);
  verticalScrollBar()->setRange(0, std::max(0, int(mRows.size()) - visible));
}

void Timeline::resizeEvent(QResizeEvent *) {
  updateScrollBar();
}

void Timeline::paintEvent(QPaintEvent *event) {
  QPainter painter(viewport());
  const QColor solid = palette().highlight().color();
  QColor pale = solid;
  pale.setAlpha(55);
  int top = 0;
  for (std::size_t index = verticalScrollBar()->value(); index < mRows.size() && top < viewport()->height();
       ++index, top += rowHeight()) {
    const Row &row = mRows[index];
    if (event->rect().left() < namesWidth())
      painter.drawText(QRect(3, top, namesWidth() - 6, rowHeight()), Qt::AlignVCenter,
                       fontMetrics().elidedText(row.text, Qt::ElideRight, namesWidth() - 6));
    const auto bar = [&](Span span, const QColor &color) {
      painter.fillRect(
          QRectF(xOf(span.start), top + 3, std::max(1.0, xOf(span.end) - xOf(span.start)), rowHeight() - 6),
          color);
    };
    for (const Span presence : row.presences)
      bar(presence, pale);
    for (const Bar &showing : row.showings)
      bar(showing.span, solid);
  }
  if (!mRows.empty())
    painter.fillRect(QRectF(xOf(mTime) - 1, 0, 2, viewport()->height()), QColor(0xd1, 0x49, 0x5b));
}

void Timeline::mousePressEvent(QMouseEvent *event) {
  mouseMoveEvent(event);
}

void Timeline::mouseMoveEvent(QMouseEvent *event) {
  if (event->buttons().testFlag(Qt::LeftButton) && event->pos().x() >= namesWidth() && !mRows.empty())
    mOnClick(timeAt(event->pos().x()));
}

QString Timeline::tooltipAt(QPoint position) const {
  const std::size_t index = verticalScrollBar()->value() + position.y() / rowHeight();
  if (index >= mRows.size())
    return {};
  const Row &row = mRows[index];
  const Time time = timeAt(position.x());
  const auto distance = [&](const Bar &showing) {
    return std::max(showing.span.start - time, time - showing.span.end);
  };
  const auto nearest = std::min_element(row.showings.begin(), row.showings.end(),
                                        [&](auto &a, auto &b) { return distance(a) < distance(b); });
  const QString words =
      nearest == row.showings.end()
          ? Text::tr("Never shown: other labels are worth more, or it is in view too briefly.")
          : Text::tr("Starts at %1 s: %2\nEnds at %3 s: %4")
                .arg(secondsText(nearest->span.start), nearest->whyStart, secondsText(nearest->span.end),
                     nearest->whyEnd);
  return "<p style='white-space:pre'><b>" + row.text.toHtmlEscaped() + "</b>\n" + words.toHtmlEscaped() +
         "</p>";
}

bool Timeline::viewportEvent(QEvent *event) {
  if (const auto *help = dynamic_cast<QHelpEvent *>(event); help && event->type() == QEvent::ToolTip) {
    QToolTip::showText(help->globalPos(), tooltipAt(help->pos()), viewport());
    return true;
  }
  return QAbstractScrollArea::viewportEvent(event);
}

} // namespace tl
