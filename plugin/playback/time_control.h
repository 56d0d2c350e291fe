#pragma once

#include "plugin/playback/animation.h"

#include <qgsmapcanvas.h>

namespace tl {

/// Ties the Temporal Controller to the time of an animation.
class TimeControl {
public:
  /// Both must outlive this.
  TimeControl(QgsMapCanvas &canvas, const Animation &animation) : mCanvas(canvas), mAnimation(animation) {}

  /// Makes the controller's range, step and frame rate those of the animation.
  void setUpController();
  Time time() const;
  /// Goes to a time, and sets the controller up first if it plays something else.
  void seek(Time time);
  bool isRunning() const;
  void pause();

private:
  bool controllerPlaysAnimation() const;
  void goTo(Time time);

  QgsMapCanvas &mCanvas;
  const Animation &mAnimation;
};

} // namespace tl
