#include "plugin/timeline.h"

#include "processing/basics/animation.h"
#include "processing/basics/messages.h"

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

void Timeline::load(const QgsVectorLayer *activities, const QgsVectorLayer *presences, Span period) {
  using namespace field;
  const QgsFeatureList shown = featuresOf(activities);
  QMap<QString, Row> rows;
  for (const QgsFeature &feature : presences ? featuresOf(presences) : shown) {
    Row &row = rows[feature.attribute(kLabelId).toString()];
    row.text = feature.attribute(kText).toString().simplified();
    row.presences.push_back(presences ? spanIn(feature) : spanIn(feature, kPresenceStart, kPresenceEnd));
  }
  for (Row &row : rows)
    row.presences = merged(row.presences);
  QgsFeatureList inTime = shown;
  std::stable_sort(inTime.begin(), inTime.end(), [](auto &a, auto &b) { return spanIn(a) < spanIn(b); });
  QHash<QString, int> lastPlace;
  for (const QgsFeature &feature : std::as_const(inTime)) {
    const Span span = spanIn(feature);
    const auto reason = [&](const char *why, const char *by, const QString &caused, const QString &uncaused) {
      const QString who = feature.attribute(by).toString();
      const QString kind = feature.attribute(why).toString();
      return kind == "presence" ? uncaused
             : kind == "pause"  ? Text::tr("its pause is over")
                                : caused.arg(kind == "witness" && rows.contains(who) ? rows[who].text : who);
    };
    const QString id = feature.attribute(kLabelId).toString();
    Row &row = rows[id];
    const bool turns = !feature.attribute(kOutline).toString().isEmpty();
    QString whyStart = reason(kStartWhy, kStartBy, Text::tr("is clear of “%1”"),
                              span.start == period.start ? Text::tr("the animation starts")
                              : turns ? Text::tr("comes into view, turns upright or fits its line")
                                      : Text::tr("comes into view"));
    const int place = feature.attribute(kPlace).toInt();
    if (!row.showings.empty() && std::ranges::any_of(row.presences, [&](Span stay) {
          return stay.contains(row.showings.back().span.hull(span));
        }))
      whyStart =
          (place == lastPlace[id] ? Text::tr("comes back, as %1")
                                  : Text::tr("comes back at another place, as %1"))
              .arg(feature.attribute(kStartWhy) == "pause" ? whyStart : Text::tr("it %1").arg(whyStart));
    lastPlace[id] = place;
    row.showings.push_back(
        {span, whyStart,
         reason(kEndWhy, kEndBy, Text::tr("makes way for “%1”"),
                span.end == period.end ? Text::tr("the animation ends")
                : turns                ? Text::tr("leaves the view, leans too far or no longer fits its line")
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
    for (const Showing &showing : row.showings)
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
  const auto distance = [&](const Showing &showing) {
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
