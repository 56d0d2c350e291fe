#pragma once

#include "plugin/playback/animation.h"
#include "plugin/playback/view_frame.h"

namespace tl {

/// Decides who draws the planned labels on the canvas, for as long as this lives. QGIS's labeling cannot keep
/// the frame rate, so sprites stand in for it while the animation runs.
class CanvasLabels {
public:
  /// The animation must outlive this.
  CanvasLabels(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation);
  ~CanvasLabels();
  CanvasLabels(const CanvasLabels &) = delete;
  CanvasLabels &operator=(const CanvasLabels &) = delete;

  /// Call this when the film starts or stops, and when its rows, its style or the canvas's layers change.
  void chooseWhoDraws(bool isRunning, Time time);
  /// Call this for each frame, after the canvas has moved.
  void adaptMap(Time time);

private:
  QgsMapSettings &map() const;
  void forgetAdaptations();
  void skipLabelRows();
  void keepOtherLabelsOff(Time time, double pixelSize);

  QPointer<QgsMapCanvas> mCanvas;
  QPointer<ViewFrame> mFrame;
  const Animation &mAnimation;
  QSize mMargin{0, 0};
  bool mSkipsRows = false;
  bool mBlocksLabels = false;
};

} // namespace tl
