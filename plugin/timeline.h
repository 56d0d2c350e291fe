#pragma once

#include "processing/plan/planned_label.h"

#include <QAbstractScrollArea>

namespace tl {

/// One row a label, with its presences pale and its activities solid, and a cursor at the current time.
class Timeline : public QAbstractScrollArea {
public:
  Timeline(std::function<void(Time)> onClick, QWidget *parent);

  /// `presences` may be empty. With them, labels that are never shown get a row too.
  void load(PlannedLabels showings, const PlannedLabels &presences, Span period);
  void setTime(Time time);

protected:
  bool viewportEvent(QEvent *event) override;
  void paintEvent(QPaintEvent *event) override;
  void resizeEvent(QResizeEvent *event) override;
  void mousePressEvent(QMouseEvent *event) override;
  void mouseMoveEvent(QMouseEvent *event) override;

private:
  struct Bar {
    Span span;
    int place = 0;
    QString whyStart;
    QString whyEnd;
  };
  struct Row {
    QString text;
    std::vector<Span> presences;
    std::vector<Bar> showings;
  };

  int rowHeight() const { return fontMetrics().height(); }
  int namesWidth() const { return std::min(160, viewport()->width() * 2 / 5); }
  double xOf(Time time) const;
  Time timeAt(int x) const;
  QString tooltipAt(QPoint position) const;
  void updateScrollBar();

  std::function<void(Time)> mOnClick;
  std::vector<Row> mRows;
  Span mPeriod;
  Time mTime = 0;
};

} // namespace tl
