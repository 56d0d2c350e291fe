#pragma once

#include "plugin/playback/canvas_camera.h"
#include "plugin/playback/canvas_ground.h"
#include "plugin/playback/canvas_labels.h"
#include "plugin/playback/canvas_moving_points.h"
#include "plugin/playback/canvas_stand_ins.h"
#include "plugin/playback/time_control.h"

namespace tl {

/// Plays one animation. It hears what happens in the window, and tells the parts that each do one job:
/// Animation reads the layers, TimeControl drives the Temporal Controller, CanvasCamera moves the canvas,
/// CanvasLabels has the labels drawn, CanvasGround draws a tilted map, and `userView` keeps what the user had
/// before.
class Playback : public QObject {
public:
  Playback(QgsMapCanvas &canvas, QObject *parent);

  /// Either layer may be null. Returns what is wrong with them, or nothing.
  QString setAnimation(QgsVectorLayer *activities, QgsVectorLayer *camera);
  /// Call this when the labels have other rows, and all else is as it was.
  void showRevised();
  QgsMapCanvas &canvas() const { return mCanvas; }
  QString cameraId() const { return mAnimation.camera ? mAnimation.camera->id : QString(); }
  QgsVectorLayer *activities() const { return mAnimation.activities; }
  const PlannedLabels &showings() const { return *mAnimation.showings; }
  /// Returns the planned size of the frame, which is empty without a camera.
  QSize viewSize() const { return mAnimation.camera ? mAnimation.camera->sizeAt(1) : QSize(); }
  bool hasCamera() const { return mAnimation.camera.has_value(); }
  Span period() const { return mAnimation.period; }
  TimeControl &timeControl() { return mTime; }
  Time time() const { return mTime.time(); }

  /// Switching this off puts the user's view and settings back.
  void setFollowing(bool following);
  bool isFollowing() const { return !mFrame.isNull(); }
  /// Stops following with nothing put back, for a project that is being closed.
  void forget();

  /// The listener is called when the time changes, and when the film starts or stops.
  void setListener(std::function<void()> listener) { mListener = std::move(listener); }

protected:
  bool eventFilter(QObject *watched, QEvent *event) override;

private:
  void startFollowing();
  void hideOtherLabels();
  void moveCanvas();
  void styleTraveller();
  void chooseWhoDrawsLabels();

  QgsMapCanvas &mCanvas;
  Animation mAnimation;
  TimeControl mTime;
  std::function<void()> mListener;
  // The members below are there only while the canvas follows the camera.
  QPointer<ViewFrame> mFrame;
  std::unique_ptr<CanvasCamera> mCanvasCamera;
  std::unique_ptr<CanvasLabels> mCanvasLabels;
  std::unique_ptr<CanvasMovingPoints> mMovingPoints;
  /// A camera that tilts has a ground, and any other has stand-ins.
  std::unique_ptr<CanvasGround> mGround;
  std::unique_ptr<CanvasStandIns> mStandIns;
};

} // namespace tl
