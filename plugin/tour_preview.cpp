#include "plugin/tour_preview.h"

#include "core/camera/framing.h"
#include "plugin/frame_guide.h"
#include "processing/animation/frame_range.h"
#include "processing/film/camera/story_clock.h"

#include <qgsmapcanvas.h>

namespace tl {

std::optional<View> viewOnCanvas(const SavedView &view, QSize shape, const QgsMapCanvas &canvas) {
  const QSizeF frame = frameOnCanvas(shape, canvas);
  const QgsMapSettings &map = canvas.mapSettings();
  try {
    const QgsRectangle extent =
        QgsCoordinateTransform(view.extent.crs(), map.destinationCrs(), QgsProject::instance())
            .transformBoundingBox(view.extent);
    const double pixelSize = view.keepsScale
                                 ? pixelSizeKeepingScale({extent.width(), extent.height()}, frame)
                                 : std::max(extent.width() / frame.width(), extent.height() / frame.height());
    if (!extent.isFinite() || !std::isfinite(pixelSize) || pixelSize <= 0)
      return std::nullopt;
    const Point centre{extent.center().x(), extent.center().y()};
    if (view.isComposed || view.tilt == 0)
      return View{.centre = centre, .rotation = view.rotation, .pixelSize = pixelSize, .tilt = view.tilt};
    // Any other bookmark is shown whole, as the film does.
    const Framing framing{.frame = Box::around({}, {frame.width(), frame.height()}), .tilt = view.tilt};
    return framing.viewOf(
        Box::around(Rotation::ofDegrees(view.rotation).apply(centre), {extent.width(), extent.height()}),
        view.rotation, {}, 0);
  } catch (const QgsCsException &) {
    return std::nullopt;
  }
}

void showOnCanvas(const View &view, QgsMapCanvas &canvas) {
  const QSizeF size = canvas.mapSettings().outputSize();
  canvas.setRotation(std::remainder(view.rotation, 360));
  canvas.setExtent(rectangleAround(view.centre, Point{size.width(), size.height()} * view.pixelSize),
                   /*magnified=*/true);
  canvas.refresh();
}

Story storyOfViews(const std::vector<SavedView> &views) {
  std::vector<WrittenStopTimes> stops;
  stops.reserve(views.size());
  for (const SavedView &view : views)
    stops.push_back({.title = Text::tr("“%1”").arg(view.name), .start = view.time, .end = view.endTime});
  return readStory(stops, {.start = Text::tr("time"), .end = Text::tr("end time")});
}

TourPreview::TourPreview(QgsMapCanvas &canvas, std::function<void()> onStop,
                         std::function<void(double)> onTilt)
    : mCanvas(canvas), mOnStop(std::move(onStop)), mOnTilt(std::move(onTilt)) {
  mFrames.setInterval(kUsualFrame);
  QObject::connect(&mFrames, &QTimer::timeout, &mFrames, [this] { showFrame(); });
}

void TourPreview::plan(const std::vector<SavedView> &views, const TourDraft &draft) {
  std::vector<SavedView> shown;
  std::vector<TourStop> stops;
  for (std::size_t i = 0; i < draft.holds.size(); ++i) {
    const std::optional<View> view = viewOnCanvas(views[i], draft.viewSize, mCanvas);
    if (!view)
      continue;
    shown.push_back(views[i]);
    stops.push_back({.view = *view, .hold = draft.holds[i].length(), .flight = draft.flightTo(i)});
  }
  if (stops.empty())
    return;
  const Story story = storyOfViews(shown);
  const QSize size = frameOnCanvas(draft.viewSize, mCanvas).toSize();
  Tour tour = buildTour(stops, size.width(), size.height());
  // Times of day get their date from the layers that are labeled, and those are not chosen yet.
  if (story.hasTimes && !story.hasTimesOfDay)
    mClock = clockOfStory(story, tour.holds, {}, {}).clock;
  mCamera = std::move(tour.camera);
}

void TourPreview::start(const std::vector<SavedView> &views, const TourDraft &draft) {
  mRangeBefore = mCanvas.temporalRange();
  try {
    plan(views, draft);
  } catch (const QgsProcessingException &) {
    // The panel shows what is wrong with the times already.
    mCamera.reset();
  } catch (const std::exception &) {
    // The tour is too long, which planning it would tell the user.
    mCamera.reset();
  }
  if (!mCamera) {
    stop();
    return;
  }
  mSinceStart.start();
  mFrames.start();
}

void TourPreview::stop() {
  mFrames.stop();
  if (mClock) {
    mCanvas.setTemporalRange(mRangeBefore);
    mCanvas.refresh();
  }
  mCamera.reset();
  mClock.reset();
  mOnStop();
}

void TourPreview::showFrame() {
  // A slow map skips frames, and keeps the pace.
  if (!mCamera || mCanvas.isDrawing())
    return;
  const Time end = mCamera->period().end;
  const Time time = std::min<Time>(mSinceStart.elapsed(), end);
  if (mClock)
    mCanvas.setTemporalRange(rangeOfFrame(*mClock, time, 0));
  const View view = mCamera->at(double(time));
  showOnCanvas(view, mCanvas);
  mOnTilt(view.tilt);
  if (time == end)
    stop();
}

} // namespace tl
