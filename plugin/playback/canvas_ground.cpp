#include "plugin/playback/canvas_ground.h"

#include "processing/input/source/timed_source.h"
#include "processing/labels/style/moving_look.h"
#include "processing/video/backdrop_servers.h"
#include "processing/video/frame_renderer.h"

#include <qgsexpressioncontextutils.h>
#include <qgsmessagelog.h>
#include <qgsproject.h>

#include <QScopeGuard>
#include <QSemaphore>

namespace tl {
namespace {

/// However far the user zooms into a paused map, its picture has at most this many pixels on a side.
constexpr double kLongestSideOfGround = 4096;

} // namespace

/// This holds all that it takes to draw the project's visible layers as they were when it was made.
struct CanvasGround::Drawing {
  /// The constructor must run on the thread that owns the layers.
  Drawing(const Animation &animation, MapCamera ofFilm, const QColor &background)
      : camera(std::move(ofFilm)) {
    QgsProject *project = QgsProject::instance();
    context.setProject(project);
    const Run run(context, silent);
    const Backdrop backdrop({}, run, camera, *animation.activities, *animation.showings,
                            /*layout=*/nullptr);
    unreadRows = backdrop.filmRows();
    options.content = Content::AllButLabels;
    options.background = background;
    options.margin = labelMargin(*animation.showings);
    options.transforms = project->transformContext();
    options.expressions << QgsExpressionContextUtils::globalScope()
                        << QgsExpressionContextUtils::projectScope(project);
    if (hasStoredTracks(*animation.activities))
      options.expressions.lastScope()->setVariable(variable::kMovedElsewhere, 1, /*isStatic=*/true);
    downloads = std::make_unique<Downloads>(BackdropServers(backdrop, camera, run).watched());
    renderer = std::make_unique<FrameRenderer>(
        *animation.activities, animation.showings, BackdropCopy(backdrop, project->labelingEngineSettings()),
        MovingLayers(), Decorations(nullptr, /*hasLayout=*/false), *downloads);
  }

  QImage draw(Order order, const Control &control) {
    while (!unreadRows.empty())
      unreadRows.extract(unreadRows.begin()).mapped()->read(Run(context, silent), control);
    renderer->takeLayers();
    const auto release = qScopeGuard([this] { renderer->releaseLayers(); });
    options.resolution = order.resolution;
    return renderer->render(camera, options, {.time = order.time}, control);
  }

  /// This is taken from the moment that a picture is ordered until its drawing has ended.
  QSemaphore idle{1};
  MapCamera camera;
  QgsProcessingContext context;
  QgsProcessingFeedback silent{/*logFeedback=*/false};
  Backdrop::RowsOfLayers unreadRows;
  FrameOptions options;
  std::unique_ptr<Downloads> downloads;
  std::unique_ptr<FrameRenderer> renderer;
};

CanvasGround::CanvasGround(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation)
    : mCanvas(&canvas), mFrame(&frame), mAnimation(animation) {
  mWorker.moveToThread(&mThread);
  mThread.start();
  mNext.setSingleShot(true);
  connect(&mNext, &QTimer::timeout, this, [this] { drawNext(); });
  connect(&canvas, &QgsMapCanvas::scaleChanged, this, [this] { mNext.start(); });
  connect(&canvas, &QgsMapCanvas::canvasColorChanged, this, [this] { outdateLayers(); });
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] {
    watchLayers();
    outdateLayers();
  });
  connect(animation.activities, &QgsMapLayer::styleChanged, this, [this] { outdateLayers(); });
  watchLayers();
  canvas.stopRendering();
}

CanvasGround::~CanvasGround() {
  const QPointer<QgsMapCanvas> canvas = std::exchange(mCanvas, nullptr);
  mIsCancelled = true;
  // The drawing may be waiting for this thread, so events are handled if it does not end at once.
  constexpr int kMillisecondsBetweenEvents = 200;
  while (mDrawing && !mDrawing->idle.tryAcquire(1, kMillisecondsBetweenEvents))
    QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents);
  // Quitting any sooner would also end the loop in which the drawing waits for QGIS.
  mThread.quit();
  mThread.wait();
  if (canvas) {
    canvas->freeze(false);
    canvas->refresh();
  }
}

void CanvasGround::watchLayers() {
  for (const QgsMapLayer *layer : QgsProject::instance()->mapLayers()) {
    // The labels are repainted whenever the film starts or stops, and the frame draws the camera's trail.
    if (layer != mAnimation.activities && layer->id() != mAnimation.cameraLayerId)
      connect(layer, &QgsMapLayer::repaintRequested, this, &CanvasGround::outdateLayers,
              Qt::UniqueConnection);
  }
}

void CanvasGround::show(Time time) {
  mTime = time;
  mNext.start();
  // QGIS thaws its canvas after some of its own work, so it is frozen again for each frame.
  if (mCanvas)
    mCanvas->freeze(true);
}

void CanvasGround::outdateLayers() {
  mAreLayersOutdated = true;
  mNext.start();
}

double CanvasGround::wantedResolution() const {
  const Camera &camera = mAnimation.camera->camera;
  const double zoom = camera.at(double(mTime)).pixelSize / mCanvas->mapUnitsPerPixel();
  const double longerSide = std::max(camera.width(), camera.height());
  // A whole number of pixels keeps rounding errors in the canvas's scale from asking for a new picture.
  constexpr double kShortestSide = 64;
  return std::clamp(std::round(longerSide * zoom * mCanvas->devicePixelRatioF()), kShortestSide,
                    kLongestSideOfGround) /
         longerSide;
}

void CanvasGround::drawNext() {
  if (mIsDrawing || !mCanvas || !mAnimation.activities || !mAnimation.camera)
    return;
  const Order order{.time = mTime, .resolution = wantedResolution()};
  if (order == mLastOrder && !mAreLayersOutdated)
    return;
  mLastOrder = order;
  try {
    if (std::exchange(mAreLayersOutdated, false) || !mDrawing)
      mDrawing = std::make_unique<Drawing>(mAnimation, *mAnimation.camera, mCanvas->canvasColor());
  } catch (const QgsException &error) {
    return finish(order, {}, error.what());
  }
  mIsDrawing = true;
  mDrawing->idle.acquire();
  QMetaObject::invokeMethod(&mWorker, [this, order] {
    QImage picture;
    QString problem;
    try {
      const QSemaphoreReleaser whenEnded(mDrawing->idle);
      picture =
          mDrawing->draw(order, {.isCancelled = [this] { return mIsCancelled.load(); }, .onProgress = {}});
    } catch (const Cancelled &) {
      return;
    } catch (const QgsException &error) {
      problem = error.what();
    } catch (const std::exception &error) {
      problem = Text::tr("Temporal Labeling has a fault: %1.").arg(error.what());
    }
    QMetaObject::invokeMethod(this, [this, order, picture, problem] { finish(order, picture, problem); });
  });
}

void CanvasGround::finish(Order order, const QImage &picture, const QString &problem) {
  mIsDrawing = false;
  if (!mCanvas || !mFrame)
    return;
  if (!problem.isEmpty()) {
    // The next frame starts afresh, as a server may be back by then.
    mDrawing.reset();
    QgsMessageLog::logMessage(Text::tr("The tilted map cannot be drawn. %1").arg(problem),
                              Text::tr("Temporal Labeling"), Qgis::MessageLevel::Warning);
  }
  mFrame->setTiltedGround(picture, order.time);
  drawNext();
  // Whoever waits for the canvas's picture hears of this one too.
  Q_EMIT mCanvas->mapCanvasRefreshed();
}

} // namespace tl
