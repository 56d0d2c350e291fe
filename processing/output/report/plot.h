#pragma once

#include <QPointF>
#include <QRectF>
#include <QStringList>

#include <cmath>
#include <functional>

namespace tl {

/// This class builds an SVG plot with axes. It escapes all text that goes in.
class Plot {
public:
  struct Axis {
    double from = 0;
    double to = 1;
    QString title;
    bool isLogarithmic = false;
  };

  /// An axis with no title is not drawn.
  Plot(QSize size, int leftMargin, Axis x, Axis y);

  void line(const std::vector<QPointF> &points, const QString &color);
  void dot(QPointF point, const QString &color, const QString &tooltip);
  void bar(double fromX, double toX, double y, const QString &color, const QString &tooltip);
  void rowTitle(double y, const QString &text);
  QString svg() const { return mSvg + "</svg>"; }

private:
  QPointF place(QPointF point) const;
  void text(QPointF at, const QString &anchor, const QString &content);

  QRectF mArea;
  Axis mX;
  Axis mY;
  QString mSvg;
};

} // namespace tl
