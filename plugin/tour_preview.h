#pragma once

#include "core/camera/camera.h"
#include "plugin/tour_draft.h"
#include "processing/animation/clock.h"
#include "processing/film/camera/saved_views.h"
#include "processing/film/camera/story.h"

#include <qgsrange.h>

#include <QElapsedTimer>
#include <QTimer>

class QgsMapCanvas;

namespace tl {

/// Returns a saved view as it fits into the canvas's frame of this shape, or nothing if the canvas's CRS
/// cannot hold it.
std::optional<View> viewOnCanvas(const SavedView &view, QSize shape, const QgsMapCanvas &canvas);
void showOnCanvas(const View &view, QgsMapCanvas &canvas);

/// Reads the times that were typed into the panel. Fails as `readStory` does, in the panel's words.
Story storyOfViews(const std::vector<SavedView> &views);

/// Flies through a tour's views on the canvas, without planned labels. If the views have times, the canvas
/// follows their clock, and gets its own time back at the end.
class TourPreview {
public:
  /// `onStop` is called whenever a preview ends, or cannot start. A canvas cannot tilt, so `onTilt` is told
  /// the tilt of each frame.
  TourPreview(QgsMapCanvas &canvas, std::function<void()> onStop, std::function<void(double)> onTilt);

  /// The flights and the holds take as long as in the draft, which must be that of these views.
  void start(const std::vector<SavedView> &views, const TourDraft &draft);
  void stop();

private:
  void plan(const std::vector<SavedView> &views, const TourDraft &draft);
  void showFrame();

  QgsMapCanvas &mCanvas;
  std::function<void()> mOnStop;
  std::function<void(double)> mOnTilt;
  std::optional<Camera> mCamera;
  std::optional<Clock> mClock; ///< It has a value only while a tour with times is shown.
  QgsDateTimeRange mRangeBefore;
  QTimer mFrames;
  QElapsedTimer mSinceStart;
};

} // namespace tl
