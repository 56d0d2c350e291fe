#pragma once

#include <QPainterPath>
#include <qgsmapcanvasitem.h>

namespace tl {

/// Returns the canvas's pixels that stand for a frame of this shape: the largest such rectangle in its
/// middle.
QSizeF frameOnCanvas(QSize shape, const QgsMapCanvas &canvas);

/// This canvas item shows what a stop would take in. It dims what lies outside the frame, and marks the safe
/// area and the middle. The canvas stays flat, so a tilted frame is shown as the ground that it takes in.
class FrameGuide : public QObject, public QgsMapCanvasItem {
public:
  explicit FrameGuide(QgsMapCanvas &canvas);

  /// `safeArea` is the share of each side's length that the margin takes along each edge.
  void setFrame(QSize shape, double safeArea);
  /// The tilt is in degrees from straight down.
  void setTilt(double tilt);

  QRectF boundingRect() const override { return {QPointF(), mCanvasSize}; }
  void updatePosition() override;

protected:
  using QgsMapCanvasItem::paint;
  void paint(QPainter *painter) override;

private:
  /// Returns the ground under the frame without a margin, which is this share of each side's length.
  QPainterPath groundWithin(double margin) const;

  QSize mShape;
  double mSafeArea = 0;
  double mTilt = 0;
  QSizeF mCanvasSize;
};

} // namespace tl
