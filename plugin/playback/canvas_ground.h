#pragma once

#include "plugin/playback/animation.h"
#include "plugin/playback/view_frame.h"

#include <QThread>
#include <QTimer>

namespace tl {

/// QGIS's canvas cannot tilt. So for as long as this object lives the canvas is frozen, and its frame shows
/// the layers as the export draws them. They are drawn on another thread, one picture at a time, and frames
/// that fall due meanwhile are skipped.
class CanvasGround : public QObject {
public:
  /// The animation must have labels and a camera, and must outlive this object.
  CanvasGround(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation);
  ~CanvasGround() override;
  CanvasGround(const CanvasGround &) = delete;
  CanvasGround &operator=(const CanvasGround &) = delete;

  /// Call this for each frame, after the canvas has moved.
  void show(Time time);
  /// Call this when the labels have other rows or another style, since other labels keep off them.
  void outdateLayers();

private:
  struct Drawing;
  /// This says which picture is wanted.
  struct Order {
    Time time = 0;
    /// The picture has this many pixels for a planned one.
    double resolution = 1;

    bool operator==(const Order &) const = default;
  };

  void watchLayers();
  double wantedResolution() const;
  void drawNext();
  void finish(Order order, const QImage &picture, const QString &problem);

  QPointer<QgsMapCanvas> mCanvas;
  QPointer<ViewFrame> mFrame;
  const Animation &mAnimation;
  Time mTime = 0;
  /// This holds the copies of the layers. While `mIsDrawing`, only the other thread may use it.
  std::unique_ptr<Drawing> mDrawing;
  bool mIsDrawing = false;
  bool mAreLayersOutdated = true;
  std::atomic<bool> mIsCancelled = false;
  std::optional<Order> mLastOrder;
  /// One change often sends several signals, which this timer joins.
  QTimer mNext;
  /// One thread draws all pictures, since QGIS sets up its projections anew for each thread.
  QThread mThread;
  /// This object lives on that thread, and takes its work.
  QObject mWorker;
};

} // namespace tl
