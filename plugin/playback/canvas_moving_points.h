#pragma once

#include "plugin/playback/animation.h"
#include "plugin/playback/view_frame.h"

#include <QPointer>
#include <QTimer>

namespace tl {

/// For as long as this object lives, the canvas's frame draws the moving points of a film, so that they keep
/// step with their names. They follow the styles of their layers and of the camera.
class CanvasMovingPoints : public QObject {
public:
  /// The animation must have labels and a camera, and must outlive this object.
  CanvasMovingPoints(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation);
  ~CanvasMovingPoints() override;
  CanvasMovingPoints(const CanvasMovingPoints &) = delete;
  CanvasMovingPoints &operator=(const CanvasMovingPoints &) = delete;

private:
  void restyle();
  /// Sets whether the rules are muted by which the layers of labels and presences draw moving points.
  void muteRules(bool mutes);

  QPointer<QgsMapCanvas> mCanvas;
  QPointer<ViewFrame> mFrame;
  const Animation &mAnimation;
  /// One change of a layer often sends several signals, which this timer joins.
  QTimer mRestyling;
};

} // namespace tl
