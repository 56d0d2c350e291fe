#pragma once

#include "plugin/cut_canvas.h"
#include "processing/animation/map_camera.h"
#include "processing/output/rows/plan_rows.h"

#include <qgsmapcanvas.h>
#include <qgsvectorlayer.h>

#include <QPointer>

namespace tl {

class ViewFrame;

/// Plays one animation: sets the Temporal Controller up for it, and makes the canvas follow its camera.
class Playback : public QObject {
public:
  Playback(QgsMapCanvas &canvas, QObject *parent);

  /// Either may be null. Returns what is wrong with them, or nothing.
  QString setAnimation(QgsVectorLayer *activities, QgsVectorLayer *camera);
  /// The activities have other rows now, and all else is as it was.
  void showRevised();
  QgsMapCanvas &canvas() const { return mCanvas; }
  QString cameraId() const { return mCamera ? mCamera->id : QString(); }
  QgsVectorLayer *activities() const { return mActivities; }
  const PlannedLabels &showings() const { return mShowings; }
  bool hasCamera() const { return mCamera.has_value(); }
  Span period() const { return mPeriod; }

  /// Switching it off puts the user's view and settings back.
  void setFollowing(bool following);
  bool isFollowing() const { return !mFrame.isNull(); }
  /// Stops following with nothing put back, for a project that is being closed.
  void forget();

  /// Makes the Temporal Controller's range, step and frame rate those of the animation.
  void setUpController();
  Time time() const;
  void goTo(Time time);
  /// Sets the controller up first, if it plays something else.
  void seek(Time time);
  bool isRunning() const;
  void pause();

  /// Called when the time changes, and when the film starts or stops.
  void setListener(std::function<void()> listener) { mListener = std::move(listener); }

protected:
  bool eventFilter(QObject *watched, QEvent *event) override;

private:
  bool controllerPlaysAnimation() const;
  void startFollowing();
  void moveCanvas();
  void scaleLabels();
  void styleTraveller();
  void chooseWhoDrawsLabels();
  void adaptMapToSprites();
  void skipLabelRows(QgsMapSettings &map);
  void keepOtherLabelsOff(QgsMapSettings &map);

  QgsMapCanvas &mCanvas;
  QPointer<QgsVectorLayer> mActivities;
  PlannedLabels mShowings;
  QString mCameraLayerId;
  QStringList mReadOuts; ///< The variables that the canvas has from the camera.
  std::optional<MapCamera> mCamera;
  Clock mClock;
  Span mPeriod;
  QSize mMargin;
  double mFontPixels = 1;
  double mUserMagnification = 1;
  bool mSkipsRows = false;
  bool mBlocksLabels = false;
  QPointer<ViewFrame> mFrame;
  std::unique_ptr<CutCanvas> mCutCanvas; ///< Only while the canvas follows.
  std::function<void()> mListener;
};

} // namespace tl
