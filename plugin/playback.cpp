#include "plugin/playback.h"

#include "core/run/limits.h"
#include "plugin/user_view.h"
#include "plugin/view_frame.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/input/tiles/basemap.h"
#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/output/rows/stored_style.h"
#include "processing/qgis/project_map.h"
#include "processing/video/masks.h"

#include <qgsmaplayertemporalproperties.h>
#include <qgsproject.h>

#include <QTimer>

namespace tl {
namespace {

constexpr double kFps = 25;
constexpr double kRim = 8; ///< Pixels of the canvas beside the view.
/// For less, the view keeps its true size.
constexpr double kLeastEnlargement = 1.2;
/// A clock that skips needs a list of its frames. A longer animation gets longer frames.
constexpr Time kMostListedFrames = 500'000;

/// As far as the rows tell it.
Clock clockOf(const PlannedLabels &showings) {
  std::vector<Clock::Knot> epochs;
  Clock clock;
  for (const PlannedLabel &showing : showings) {
    clock = showing.clock;
    for (const Time time : {showing.span.start, showing.span.end})
      epochs.push_back({time, clock.epoch + clock.skippedAt(double(time))});
    for (const auto &[time, skipped] : clock.knots)
      epochs.push_back({time, clock.epoch + skipped});
  }
  return epochs.empty() ? clock : Clock::through(epochs, clock.rate);
}

/// Keeps the extent.
void magnify(QgsMapCanvas &canvas, double factor) {
  if (std::abs(factor - canvas.magnificationFactor()) < 1e-4)
    return;
  const QgsRectangle extent = canvas.mapSettings().extent();
  // The canvas ignores a change of less than 1%.
  canvas.setMagnificationFactor(factor + 1);
  canvas.setMagnificationFactor(factor);
  canvas.setExtent(extent, true);
}

QString unplannedBasemapIn(const QgsMapCanvas &canvas, const QgsVectorLayer &activities,
                           const PlannedLabels &showings) {
  for (QgsMapLayer *layer : canvas.layers()) {
    if (drawsTileLabels(*layer) &&
        !labeledLayersOf(activities, lookByLook(showings), QgsProject::instance()->mapLayers().values())
             .contains(layer))
      return unplannedBasemapText(layer->name());
  }
  return {};
}

Time listedFrameOf(Span period) {
  return kUsualFrame * (period.length() / kUsualFrame / kMostListedFrames + 1);
}

} // namespace

Playback::Playback(QgsMapCanvas &canvas, QObject *parent) : QObject(parent), mCanvas(canvas) {
  connect(&canvas, &QgsMapCanvas::temporalRangeChanged, this, [this] {
    moveCanvas();
    if (mListener)
      mListener();
  });
  connect(&canvas, &QgsMapCanvas::scaleChanged, this, [this] { scaleLabels(); });
  if (const QgsTemporalNavigationObject *navigation = navigationOf(canvas))
    connect(navigation, &QgsTemporalNavigationObject::stateChanged, this, [this] {
      chooseWhoDrawsLabels();
      if (mListener)
        mListener();
    });
  // The canvas saves its variables, and with that one a project would reopen with no labels.
  connect(QgsProject::instance(), &QgsProject::writeMapLayer, this,
          [this](QgsMapLayer *layer, QDomElement &saved) {
            if (isFollowing())
              pause();
            // Temporary labels will be gone, so the file gets the layers' own, also for a QGIS without the
            // plugin.
            if (isFollowing() && mActivities && mActivities->providerType() == "memory" &&
                userView::hidesLabelsOf(*layer))
              saved.setAttribute("labelsEnabled", 1);
          });
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] {
    styleTraveller();
    chooseWhoDrawsLabels();
  });
  canvas.installEventFilter(this);
}

bool Playback::eventFilter(QObject *, QEvent *event) {
  if (event->type() == QEvent::Resize && isFollowing())
    QTimer::singleShot(0, this, [this] { moveCanvas(); });
  return false;
}

QString Playback::setAnimation(QgsVectorLayer *activities, QgsVectorLayer *camera) {
  if (mActivities)
    disconnect(mActivities, nullptr, this, nullptr);
  mActivities = activities;
  mShowings = readPlan(featuresOf(activities));
  mCamera.reset();
  mPeriod = {};
  QString problem;
  if (activities) {
    // QGIS 3.22 drops the temporal settings of a stored style when a script opens the layer.
    if (!activities->temporalProperties()->isActive())
      setTemporalRange(*activities);
    mClock = clockOf(mShowings);
    mMargin = labelMargin(mShowings);
    mFontPixels = mShowings.empty() ? 1 : HUGE_VAL;
    for (const PlannedLabel &showing : mShowings) {
      mPeriod = {std::min(mPeriod.start, showing.span.start), std::max(mPeriod.end, showing.span.end)};
      mFontPixels = std::clamp<double>(showing.look.pixels, 1, mFontPixels);
    }
    connect(activities, &QgsMapLayer::styleChanged, this, [this] { chooseWhoDrawsLabels(); });
    connect(activities, &QgsVectorLayer::editCommandEnded, this, [this] { chooseWhoDrawsLabels(); });
  }
  try {
    if (activities && camera) {
      TableSource source(*camera);
      mCamera = readCamera(source, activities->crs(), QgsProject::instance()->transformContext());
      mCameraLayerId = camera->id();
      disconnect(camera, nullptr, this, nullptr);
      connect(camera, &QgsMapLayer::repaintRequested, this, [this] { styleTraveller(); });
      mPeriod = mCamera->camera.period();
      mClock = mCamera->clock;
      mCamera->project = mapSettingsOf(QgsProject::instance());
      problem = mismatchOf(*mCamera, camera->name(),
                           activities->uniqueValues(activities->fields().lookupField(field::kCameraId)));
    }
    if (activities)
      checkStyleColumns(*activities);
    if (activities && problem.isEmpty())
      problem = unplannedBasemapIn(mCanvas, *activities, mShowings);
  } catch (const QgsProcessingException &error) {
    problem = error.what();
  } catch (const LimitExceeded &) {
    problem =
        Text::tr("The camera “%1” is too long or has too many keyframes. Split it.").arg(camera->name());
  }
  if (isFollowing() && mCamera)
    startFollowing();
  else if (isFollowing())
    setFollowing(false);
  return problem;
}

void Playback::showRevised() {
  mShowings = readPlan(featuresOf(mActivities));
  mMargin = labelMargin(mShowings);
  chooseWhoDrawsLabels();
  if (mActivities)
    mActivities->triggerRepaint();
}

void Playback::setFollowing(bool following) {
  if (following && mCamera && !isFollowing()) {
    if (!userView::isStored())
      userView::store(mCanvas);
    startFollowing();
  } else if (!following && (isFollowing() || userView::isStored())) {
    // A project may have been saved while it followed layers that are now gone.
    forget();
    userView::restore(mCanvas);
  }
}

void Playback::startFollowing() {
  forget();
  if (!mCamera)
    return;
  QgsProject *project = QgsProject::instance();
  project->writeEntry(kProjectScope, "activities", mActivities->id());
  project->writeEntry(kProjectScope, "camera", mCameraLayerId);
  userView::restoreLabels();
  const QList<QgsMapLayer *> layers = project->mapLayers().values();
  for (QgsMapLayer *source : labeledLayersOf(*mActivities, lookByLook(mShowings), layers))
    userView::hideLabelsOf(*source);
  // The labels of an earlier run would lie on top of these.
  for (QgsMapLayer *layer : layers) {
    if (layer != mActivities && roleOf(layer) == LayerRole::Activities)
      userView::hideLabelsOf(*layer);
  }
  project->setCrs(mCamera->crs);
  mCanvas.setPreviewJobsEnabled(false);
  mUserMagnification = mCanvas.magnificationFactor();
  mFrame = std::make_unique<ViewFrame>(mCanvas, *mCamera).release();
  mCutCanvas = std::make_unique<CutCanvas>(mCanvas, mCamera->ground());
  styleTraveller();
  setUpController();
  moveCanvas();
  chooseWhoDrawsLabels();
  mCanvas.refresh();
}

/// The trail comes with the Camera layer. A tour has no traveller.
void Playback::styleTraveller() {
  auto *layer = QgsProject::instance()->mapLayer<QgsVectorLayer *>(mCameraLayerId);
  if (isFollowing() && mCamera)
    mFrame->setTraveller(mCamera->stops.empty() ? std::optional(TravellerStyle(layer)) : std::nullopt,
                         mCanvas.layers().contains(layer));
}

void Playback::forget() {
  for (const QString &name : std::exchange(mReadOuts, {}))
    mCanvas.expressionContextScope().removeVariable(name);
  if (isFollowing())
    magnify(mCanvas, mUserMagnification);
  std::unique_ptr<ViewFrame>(mFrame.data()).reset();
  mCutCanvas.reset();
  adaptMapToSprites();
  mCanvas.expressionContextScope().removeVariable(variable::kZoom);
  mCanvas.expressionContextScope().removeVariable(variable::kMagnified);
  if (mCanvas.expressionContextScope().removeVariable(variable::kDrawnElsewhere) && mActivities)
    mActivities->triggerRepaint();
}

bool Playback::controllerPlaysAnimation() const {
  const QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  return navigation && navigation->navigationMode() == compat::NavigationMode::Animated &&
         navigation->temporalExtents().begin() == mClock.at(double(mPeriod.start));
}

void Playback::setUpController() {
  QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  if (mPeriod.empty() || !navigation)
    return;
  const Time now = controllerPlaysAnimation() ? time() : mPeriod.start;
  // The controller keeps whole milliseconds, and its dialog holds steps of a limited size only.
  const double milliseconds = std::max(1.0, std::round(mClock.rate * 1000 / kFps));
  QgsInterval step(milliseconds, compat::kMilliseconds);
  for (const compat::TimeUnit unit : compat::kLongerTimeUnits) {
    if (step.originalDuration() > 10'000)
      step = {std::round(100 * milliseconds / 1000 / QgsInterval(1, unit).seconds()) / 100, unit};
  }
  double fps = kFps;
  if (!mClock.knots.empty()) {
    const Time frame = listedFrameOf(mPeriod);
    QList<QgsDateTimeRange> frames;
    for (Time time = mPeriod.start; time < mPeriod.end; time += frame)
      frames << QgsDateTimeRange(mClock.at(double(time)), mClock.at(double(time + frame)), true, false);
    navigation->setAvailableTemporalRanges(frames);
    step = {1, compat::kListedSteps};
    fps = 1000 / double(frame);
  }
  navigation->setTemporalRangeCumulative(false);
  setTimeSettings(mCanvas, {mClock.at(double(mPeriod.start)), mClock.at(double(mPeriod.end)).addMSecs(-1)},
                  step, fps, compat::NavigationMode::Animated);
  goTo(now);
}

Time Playback::time() const {
  const QDateTime begin = mCanvas.temporalRange().begin();
  return begin.isValid()
             ? std::clamp(mClock.timeAt(begin), mPeriod.start, std::max(mPeriod.start, mPeriod.end))
             : mPeriod.start;
}

void Playback::goTo(Time time) {
  QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  if (navigation && navigation->frameDuration().originalUnit() == compat::kListedSteps)
    navigation->setCurrentFrameNumber((time - mPeriod.start + kUsualFrame / 2) / listedFrameOf(mPeriod));
  else if (navigation && navigation->frameDuration().seconds() > 0)
    navigation->setCurrentFrameNumber(
        std::llround(double(navigation->temporalExtents().begin().msecsTo(mClock.at(double(time)))) / 1000 /
                     navigation->frameDuration().seconds()));
}

void Playback::seek(Time time) {
  if (!controllerPlaysAnimation())
    setUpController();
  goTo(time);
}

bool Playback::isRunning() const {
  return navigationOf(mCanvas) && navigationOf(mCanvas)->animationState() != compat::AnimationState::Idle;
}

void Playback::pause() {
  if (isRunning())
    navigationOf(mCanvas)->pause();
}

void Playback::moveCanvas() {
  if (!isFollowing() || !mCamera)
    return;
  const Camera &camera = mCamera->camera;
  const View view = camera.at(double(time()));
  const QSizeF canvas = mCanvas.mapSettings().outputSize();
  const double fitting =
      std::min((canvas.width() - kRim) / camera.width(), (canvas.height() - kRim) / camera.height());
  // QGIS rounds font sizes to whole pixels, and a label that it rounds up would touch its neighbours.
  const double zoom = fitting >= 1 && fitting < kLeastEnlargement
                          ? 1
                          : std::min(fitting, (std::floor(fitting * mFontPixels) + 0.49) / mFontPixels);
  if (!(zoom > 0))
    return;
  // At so many dots an inch, the canvas has the planned scale.
  magnify(mCanvas, std::clamp(96 * zoom * mCanvas.magnificationFactor() / mCanvas.mapSettings().outputDpi(),
                              0.1, 15.0));
  mCanvas.setRotation(std::remainder(view.rotation, 360));
  mCanvas.setExtent(
      rectangleAround(view.centre, Point{canvas.width(), canvas.height()} * (view.pixelSize / zoom)), true);
  mFrame->setTime(time());
  const QVariantMap readOuts = mCamera->readOutsAt(time());
  mReadOuts = readOuts.keys();
  for (auto readOut = readOuts.begin(); readOut != readOuts.end(); ++readOut)
    mCanvas.expressionContextScope().setVariable(readOut.key(), readOut.value(), true);
  scaleLabels();
  adaptMapToSprites();
}

/// QGIS's labeling cannot keep the frame rate, so sprites stand in for it while the animation runs.
void Playback::chooseWhoDrawsLabels() {
  if (!isFollowing() || !mActivities)
    return;
  const bool runs = isRunning();
  auto sprites =
      mCanvas.layers().contains(mActivities) && mActivities->labelsEnabled() && !hasMasks(*mActivities)
          ? std::make_unique<LabelSprites>(
                *mActivities, std::make_shared<PlannedLabels>(lookByLook(readPlan(featuresOf(mActivities)))))
          : nullptr;
  mCanvas.expressionContextScope().removeVariable(variable::kDrawnElsewhere);
  if (sprites && runs)
    mCanvas.expressionContextScope().setVariable(variable::kDrawnElsewhere, 1, true);
  mFrame->setSprites(std::move(sprites), runs);
  adaptMapToSprites();
  mActivities->triggerRepaint();
}

void Playback::adaptMapToSprites() {
  // The canvas has no setter for these, and reads them anew for each rendering.
  auto &map = const_cast<QgsMapSettings &>(mCanvas.mapSettings());
  // QGIS draws no label whose anchor is outside the extent. With this, they slide in at the canvas's edge.
  map.setExtentBuffer(isFollowing() && mCamera && !mFrame->sprites()
                          ? std::max(mMargin.width(), mMargin.height()) *
                                mCamera->camera.at(double(time())).pixelSize
                          : 0);
  skipLabelRows(map);
  keepOtherLabelsOff(map);
}

/// QGIS would read and filter each row in view, only to draw nothing. That takes most of a frame's time, so
/// the layer is clipped to one pixel.
void Playback::skipLabelRows(QgsMapSettings &map) {
  if (std::exchange(mSkipsRows, false))
    map.setClippingRegions({});
  mSkipsRows = isFollowing() && mFrame->sprites() && mActivities && !hasSymbols(*mActivities);
  if (!mSkipsRows)
    return;
  QgsMapClippingRegion pixel(QgsGeometry::fromRect(
      QgsRectangle::fromCenterAndSize(mCanvas.center(), map.mapUnitsPerPixel(), map.mapUnitsPerPixel())));
  pixel.setRestrictToLayers(true);
  pixel.setRestrictedLayers({mActivities.data()});
  map.setClippingRegions({pixel});
}

/// QGIS does not know where the sprites are.
void Playback::keepOtherLabelsOff(QgsMapSettings &map) {
  if (std::exchange(mBlocksLabels, false)) {
    map.setLabelBlockingRegions({});
    map.setLabelBoundaryGeometry({});
    map.setLabelingEngineSettings(QgsProject::instance()->labelingEngineSettings());
  }
  const QList<QgsMapLayer *> layers = mCanvas.layers();
  mBlocksLabels = isFollowing() && mCamera && mFrame->sprites() &&
                  std::any_of(layers.begin(), layers.end(), [&](QgsMapLayer *layer) {
                    return layer != mActivities && QgsPalLabeling::staticWillUseLayer(layer);
                  });
  if (mBlocksLabels && mCamera)
    mFrame->sprites()->keepOthersOff(
        map,
        {time(), kUsualFrame, 0, mCamera->camera.at(double(time())).pixelSize / mCanvas.mapUnitsPerPixel()});
}

void Playback::scaleLabels() {
  if (!isFollowing() || !mCamera)
    return;
  QgsExpressionContextScope &variables = mCanvas.expressionContextScope();
  variables.setVariable(variable::kZoom,
                        mCamera->camera.at(double(time())).pixelSize / mCanvas.mapUnitsPerPixel(), true);
  variables.setVariable(variable::kMagnified, mCanvas.mapSettings().outputDpi() / 96, true);
}

} // namespace tl
