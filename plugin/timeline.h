#pragma once

#include "plugin/timeline_rows.h"

#include <QAbstractScrollArea>

namespace tl {

/// This widget shows a ruler in film time, and under it one row for each label, with its presences pale and
/// its showings solid.
class Timeline : public QAbstractScrollArea {
public:
  struct Listener {
    std::function<void(Time)> onSeek;
    /// This is called when a row is clicked. It gets the position on the screen if a menu is wanted.
    std::function<void(const TimelineRow &, std::optional<QPoint>)> onPick;
  };
  Timeline(Listener listener, QWidget *parent);

  /// Shows these rows, with the changed ones first.
  void load(std::vector<TimelineRow> rows, Span period);
  /// Lists only the labels whose text has this in it, in any case and with any accents.
  void search(const QString &text);
  /// Lists only the labels that are shown at the cursor's time, or all again.
  void listOnlyShown(bool isOn);
  /// Marks a row and scrolls to it.
  void select(const QString &id);
  void setTime(Time time);

protected:
  bool viewportEvent(QEvent *event) override;
  void paintEvent(QPaintEvent *event) override;
  void resizeEvent(QResizeEvent *event) override;
  void mousePressEvent(QMouseEvent *event) override;
  void mouseMoveEvent(QMouseEvent *event) override;

private:
  /// A line is a row that matches the search, with its position in the list.
  struct Line {
    const TimelineRow *row = nullptr;
    int top = 0;
    int height = 0;
  };

  int rulerHeight() const { return fontMetrics().height() + 6; }
  double xOf(Time time) const;
  Time timeAt(int x) const;
  QRect areaOf(const Line &line) const;
  const TimelineRow *rowAt(QPoint position) const;
  int wrappingOf(const QString &name) const;
  void layOut();
  void listLines();
  void paintRow(QPainter &painter, const Line &line, bool withName) const;
  void paintRuler(QPainter &painter) const;

  Listener mListener;
  std::vector<TimelineRow> mRows;
  std::vector<Line> mMatches;
  std::vector<Line> mLines; ///< These are the matches that are listed now.
  bool mListsOnlyShown = false;
  QString mSearch;
  QString mSelected;
  int mNamesWidth = 0;
  Span mPeriod;
  Time mTime = 0;
  bool mIsSeeking = false;
};

} // namespace tl
