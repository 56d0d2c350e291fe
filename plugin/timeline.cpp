#include "plugin/timeline.h"

#include "processing/input/source/tile_things.h"

#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace tl {
namespace {

/// Names are indented by this many pixels, which leaves room for the mark of a change.
constexpr int kNameIndent = 9;

/// Formats a time like "1:08", and adds tenths of a second if the ruler's steps need them.
QString clockFaceOf(Time time, Time step) {
  const Time whole = std::abs(time);
  return (time < 0 ? "-" : "") +
         QStringLiteral("%1:%2").arg(whole / 60'000).arg(whole / 1000 % 60, 2, 10, QChar('0')) +
         (step < 1000 ? QStringLiteral(".%1").arg(whole / 100 % 10) : QString());
}

/// Returns the shortest round step for the ruler that is at least this many milliseconds long.
Time roundStepAbove(double least) {
  for (const Time step :
       {100, 200, 500, 1000, 2000, 5000, 10'000, 15'000, 30'000, 60'000, 120'000, 300'000}) {
    if (double(step) >= least)
      return step;
  }
  constexpr Time kTenMinutes = 600'000;
  return kTenMinutes * Time(std::ceil(least / kTenMinutes));
}

} // namespace

Timeline::Timeline(Listener listener, QWidget *parent)
    : QAbstractScrollArea(parent), mListener(std::move(listener)) {
  setObjectName("temporalLabelingTimeline");
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
}

void Timeline::load(std::vector<TimelineRow> rows, Span period) {
  mRows = std::move(rows);
  mPeriod = period;
  const bool hasChanges = std::stable_partition(mRows.begin(), mRows.end(),
                                                std::mem_fn(&TimelineRow::isChanged)) != mRows.begin();
  layOut();
  if (hasChanges)
    verticalScrollBar()->setValue(0);
}

void Timeline::search(const QString &text) {
  mSearch = plainNameOf(text);
  layOut();
}

void Timeline::listOnlyShown(bool isOn) {
  mListsOnlyShown = isOn;
  listLines();
}

void Timeline::select(const QString &id) {
  mSelected = id;
  for (const Line &line : mLines) {
    const int room = viewport()->height() - rulerHeight() - line.height;
    if (line.row->id == id)
      verticalScrollBar()->setValue(
          std::clamp(verticalScrollBar()->value(), line.top - std::max(0, room), line.top));
  }
  viewport()->update();
}

/// Names get as much of the width as they need, up to half of it. Longer ones wrap.
void Timeline::layOut() {
  const QFontMetrics metrics = fontMetrics();
  mMatches.clear();
  std::vector<int> widths;
  mNamesWidth = 0;
  for (const TimelineRow &row : mRows) {
    if (!mSearch.isEmpty() && !plainNameOf(row.text).contains(mSearch))
      continue;
    mMatches.push_back({&row});
    widths.push_back(metrics.horizontalAdvance(row.text) + 2 * kNameIndent);
    mNamesWidth = std::max(mNamesWidth, widths.back());
  }
  mNamesWidth = std::min(mNamesWidth, viewport()->width() / 2);
  for (std::size_t i = 0; i < mMatches.size(); ++i) {
    mMatches[i].height = widths[i] <= mNamesWidth
                             ? metrics.height()
                             : metrics
                                   .boundingRect({0, 0, mNamesWidth - kNameIndent - 2, 0},
                                                 wrappingOf(mMatches[i].row->text), mMatches[i].row->text)
                                   .height();
  }
  listLines();
}

/// This leaves the width of the names alone, so that the ruler stands still while labels come and go.
void Timeline::listLines() {
  mLines.clear();
  int top = 0;
  for (const Line &match : mMatches) {
    if (mListsOnlyShown && !match.row->isShownAt(mTime))
      continue;
    mLines.push_back({.row = match.row, .top = top, .height = match.height});
    top += match.height;
  }
  const int visible = viewport()->height() - rulerHeight();
  verticalScrollBar()->setSingleStep(fontMetrics().height());
  verticalScrollBar()->setPageStep(visible);
  verticalScrollBar()->setRange(0, std::max(0, top - visible));
  viewport()->update();
}

/// Returns the flags that wrap a name between its words, or anywhere if one word is too long by itself.
int Timeline::wrappingOf(const QString &name) const {
  const bool hasLongWord = std::ranges::any_of(name.split(' '), [&](const QString &word) {
    return fontMetrics().horizontalAdvance(word) > mNamesWidth - kNameIndent - 2;
  });
  return int(Qt::AlignVCenter) | int(hasLongWord ? Qt::TextWrapAnywhere : Qt::TextWordWrap);
}

void Timeline::setTime(Time time) {
  // While the list stays the same, only the strip between the two cursors changes.
  const auto [left, right] = std::minmax({xOf(mTime), xOf(time)});
  const auto comesOrGoes = [&](const Line &match) {
    return match.row->isShownAt(time) != match.row->isShownAt(mTime);
  };
  const bool listChanges = mListsOnlyShown && std::ranges::any_of(mMatches, comesOrGoes);
  mTime = time;
  if (listChanges)
    listLines();
  viewport()->update(int(left) - 2, 0, int(right - left) + 5, viewport()->height());
}

double Timeline::xOf(Time time) const {
  return mNamesWidth + double(viewport()->width() - mNamesWidth - 2) * double(time - mPeriod.start) /
                           double(std::max<Time>(1, mPeriod.length()));
}

Time Timeline::timeAt(int x) const {
  const double share = double(x - mNamesWidth) / std::max(1, viewport()->width() - mNamesWidth - 2);
  return mPeriod.start + Time(std::clamp(share, 0.0, 1.0) * double(mPeriod.length()));
}

QRect Timeline::areaOf(const Line &line) const {
  return {0, rulerHeight() + line.top - verticalScrollBar()->value(), viewport()->width(), line.height};
}

const TimelineRow *Timeline::rowAt(QPoint position) const {
  const auto line =
      std::ranges::find_if(mLines, [&](const Line &own) { return areaOf(own).contains(position); });
  return line == mLines.end() || position.y() < rulerHeight() ? nullptr : line->row;
}

void Timeline::resizeEvent(QResizeEvent *) {
  layOut();
}

void Timeline::paintRow(QPainter &painter, const Line &line, bool withName) const {
  const TimelineRow &row = *line.row;
  const QRect area = areaOf(line);
  const QColor solid = row.isChanged ? QColor(0xe0, 0x7b, 0x00) : palette().highlight().color();
  QColor pale = solid;
  pale.setAlpha(55);
  if (row.id == mSelected)
    painter.fillRect(area, palette().midlight());
  if (row.isChanged)
    painter.fillRect(QRect(1, area.top() + 2, 4, area.height() - 4), solid);
  if (withName)
    painter.drawText(QRect(kNameIndent, area.top(), mNamesWidth - kNameIndent - 2, area.height()),
                     wrappingOf(row.text), row.text);
  const int height = fontMetrics().height() - 6;
  const auto bar = [&](Span span, const QColor &color) {
    painter.fillRect(QRectF(xOf(span.start), area.center().y() - height / 2.0,
                            std::max(1.0, xOf(span.end) - xOf(span.start)), height),
                     color);
  };
  for (const Span presence : row.presences)
    bar(presence, pale);
  for (const TimelineRow::Bar &showing : row.showings)
    bar(showing.span, solid);
}

void Timeline::paintRuler(QPainter &painter) const {
  painter.fillRect(0, 0, viewport()->width(), rulerHeight(), palette().window());
  const double perPixel = double(mPeriod.length()) / std::max(1, viewport()->width() - mNamesWidth);
  const Time step = roundStepAbove(
      perPixel * (fontMetrics().horizontalAdvance(clockFaceOf(mPeriod.end, Time(50 * perPixel))) + 12));
  for (Time time = mPeriod.start / step * step; time < mPeriod.end; time += step) {
    const QString face = clockFaceOf(time, step);
    painter.drawLine(QLineF(xOf(time), 3, xOf(time), rulerHeight() - 1));
    if (xOf(time) + fontMetrics().horizontalAdvance(face) + 3 <= viewport()->width())
      painter.drawText(QPointF(xOf(time) + 3, fontMetrics().ascent() + 2), face);
  }
}

void Timeline::paintEvent(QPaintEvent *event) {
  if (mRows.empty())
    return;
  QPainter painter(viewport());
  for (const Line &line : mLines) {
    if (areaOf(line).intersects(event->rect()))
      paintRow(painter, line, event->rect().left() < mNamesWidth);
  }
  paintRuler(painter);
  painter.fillRect(QRectF(xOf(mTime) - 1, 0, 2, viewport()->height()), QColor(0xd1, 0x49, 0x5b));
}

void Timeline::mousePressEvent(QMouseEvent *event) {
  mIsSeeking = event->button() == Qt::LeftButton && event->pos().x() >= mNamesWidth && !mRows.empty();
  mouseMoveEvent(event);
  if (const TimelineRow *row = rowAt(event->pos()))
    mListener.onPick(*row, event->button() == Qt::RightButton
                               ? std::optional(viewport()->mapToGlobal(event->pos()))
                               : std::nullopt);
}

void Timeline::mouseMoveEvent(QMouseEvent *event) {
  if (mIsSeeking && event->buttons().testFlag(Qt::LeftButton))
    mListener.onSeek(timeAt(event->pos().x()));
}

bool Timeline::viewportEvent(QEvent *event) {
  if (const auto *help = dynamic_cast<QHelpEvent *>(event); help && event->type() == QEvent::ToolTip) {
    const TimelineRow *row = rowAt(help->pos());
    QToolTip::showText(help->globalPos(), row ? row->tooltipAt(timeAt(help->pos().x())) : QString(),
                       viewport());
    return true;
  }
  return QAbstractScrollArea::viewportEvent(event);
}

} // namespace tl
