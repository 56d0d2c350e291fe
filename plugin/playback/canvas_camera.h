#pragma once

#include "plugin/playback/animation.h"

#include <qgsmapcanvas.h>

namespace tl {

/// Makes the canvas show what a camera sees, for as long as this lives. The canvas is magnified so that the
/// planned view fits into it at the planned scale.
class CanvasCamera {
public:
  CanvasCamera(QgsMapCanvas &canvas, MapCamera camera, const PlannedLabels &showings);
  ~CanvasCamera();
  CanvasCamera(const CanvasCamera &) = delete;
  CanvasCamera &operator=(const CanvasCamera &) = delete;

  void moveTo(Time time);
  /// Tells the labels' style how large a planned pixel is on the canvas, which the user may have zoomed.
  void scaleLabels(Time time);

private:
  QPointer<QgsMapCanvas> mCanvas;
  MapCamera mCamera;
  /// The smallest font of any label, in pixels.
  double mFontPixels;
  double mUserMagnification;
  /// The names of the variables that the canvas has from the camera.
  QStringList mReadOuts;
};

} // namespace tl
