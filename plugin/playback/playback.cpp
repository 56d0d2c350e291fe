#include "plugin/playback/playback.h"

#include "plugin/playback/user_view.h"
#include "processing/input/tiles/basemap.h"
#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/moving_look.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/video/backdrop.h"

#include <QTimer>
#include <qgsmaplayertemporalproperties.h>
#include <qgsproject.h>

namespace tl {
namespace {

/// Returns a warning about labels on the canvas that were not planned, or nothing.
QString unplannedLabelsIn(const QgsMapCanvas &canvas, const Animation &animation) {
  const QList<QgsMapLayer *> planned = labeledLayersOf(*animation.activities, *animation.showings,
                                                       QgsProject::instance()->mapLayers().values());
  if (animation.isTilted())
    return labelsOnGroundText(canvas.layers(), planned);
  for (QgsMapLayer *layer : canvas.layers()) {
    if (drawsTileLabels(*layer) && !planned.contains(layer))
      return unplannedBasemapText(layer->name());
  }
  return {};
}

/// Returns the ids of the layers that would draw a symbol without its label: the sources of these labels,
/// and the labels of an earlier run.
QSet<QString> layersToMute(const QgsVectorLayer &activities, const PlannedLabels &showings) {
  const QList<QgsMapLayer *> layers = QgsProject::instance()->mapLayers().values();
  QSet<QString> ids;
  for (const QgsMapLayer *source : layersWithCarriedSymbols(activities, showings, layers))
    ids << source->id();
  for (QgsMapLayer *layer : layers) {
    if (layer != &activities && roleOf(layer) == LayerRole::Activities &&
        !symbolSourcesOf(*qobject_cast<QgsVectorLayer *>(layer)).empty())
      ids << layer->id();
  }
  return ids;
}

/// The canvas saves its variables with the project. With those that mute the style of the labels, a QGIS
/// without the plugin would draw no labels or no moving points.
void removeMutingVariables(QDomDocument &project) {
  const QDomNodeList scopes = project.elementsByTagName("expressionContextScope");
  for (int index = 0; index < scopes.size(); ++index) {
    QDomElement entry = scopes.at(index).firstChildElement();
    while (!entry.isNull()) {
      const QDomElement current = std::exchange(entry, entry.nextSiblingElement());
      if (const QString name = current.attribute("name");
          name == variable::kDrawnElsewhere || name == variable::kMovedElsewhere)
        scopes.at(index).removeChild(current);
    }
  }
}

} // namespace

Playback::Playback(QgsMapCanvas &canvas, QObject *parent)
    : QObject(parent), mCanvas(canvas), mTime(canvas, mAnimation) {
  connect(&canvas, &QgsMapCanvas::temporalRangeChanged, this, [this] {
    moveCanvas();
    if (mListener)
      mListener();
  });
  connect(&canvas, &QgsMapCanvas::scaleChanged, this, [this] {
    if (mCanvasCamera)
      mCanvasCamera->scaleLabels(time());
  });
  if (const QgsTemporalNavigationObject *navigation = navigationOf(canvas))
    connect(navigation, &QgsTemporalNavigationObject::stateChanged, this, [this] {
      chooseWhoDrawsLabels();
      if (mListener)
        mListener();
    });
  connect(QgsProject::instance(), &QgsProject::writeProject, this, removeMutingVariables);
  connect(QgsProject::instance(), &QgsProject::writeMapLayer, this,
          [this](QgsMapLayer *layer, QDomElement &saved) {
            if (isFollowing())
              mTime.pause();
            // Temporary labels will be gone, so the file gets the layers' own, also for a QGIS without the
            // plugin.
            if (isFollowing() && activities() && activities()->providerType() == "memory" &&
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
  if (mAnimation.activities)
    disconnect(mAnimation.activities, nullptr, this, nullptr);
  mAnimation = Animation::of(activities, camera);
  if (activities) {
    // QGIS 3.22 drops the temporal settings of a stored style when a script opens the layer.
    if (!activities->temporalProperties()->isActive())
      setTemporalRange(*activities);
    connect(activities, &QgsMapLayer::styleChanged, this, [this] { chooseWhoDrawsLabels(); });
    connect(activities, &QgsVectorLayer::editCommandEnded, this, [this] { showRevised(); });
  }
  if (hasCamera()) {
    disconnect(camera, nullptr, this, nullptr);
    connect(camera, &QgsMapLayer::repaintRequested, this, [this] { styleTraveller(); });
  }
  QString problem = activities && mAnimation.problem.isEmpty() ? unplannedLabelsIn(mCanvas, mAnimation)
                                                               : mAnimation.problem;
  if (isFollowing() && hasCamera())
    startFollowing();
  else if (isFollowing())
    setFollowing(false);
  return problem;
}

void Playback::showRevised() {
  mAnimation.readShowings();
  if (mGround)
    mGround->outdateLayers();
  chooseWhoDrawsLabels();
  if (activities())
    activities()->triggerRepaint();
}

void Playback::setFollowing(bool following) {
  if (following && hasCamera() && !isFollowing()) {
    if (!userView::isStored())
      userView::store(mCanvas);
    startFollowing();
  } else if (!following && (isFollowing() || userView::isStored())) {
    // A project may have been saved while it followed layers that are now gone.
    forget();
    userView::restore(mCanvas);
  }
}

void Playback::hideOtherLabels() {
  userView::restoreLabels();
  const QList<QgsMapLayer *> layers = QgsProject::instance()->mapLayers().values();
  for (QgsMapLayer *source : labeledLayersOf(*activities(), showings(), layers))
    userView::hideLabelsOf(*source);
  // The labels of an earlier run would lie on top of these.
  for (QgsMapLayer *layer : layers) {
    if (layer != activities() && roleOf(layer) == LayerRole::Activities)
      userView::hideLabelsOf(*layer);
  }
}

void Playback::startFollowing() {
  forget();
  if (!mAnimation.camera)
    return;
  const MapCamera &camera = *mAnimation.camera;
  QgsProject *project = QgsProject::instance();
  project->writeEntry(kProjectScope, "activities", activities()->id());
  project->writeEntry(kProjectScope, "camera", mAnimation.cameraLayerId);
  hideOtherLabels();
  project->setCrs(camera.crs);
  mCanvas.setPreviewJobsEnabled(false);
  mFrame = std::make_unique<ViewFrame>(mCanvas, camera).release();
  mCanvasCamera = std::make_unique<CanvasCamera>(mCanvas, camera, showings());
  mCanvasLabels = std::make_unique<CanvasLabels>(mCanvas, *mFrame, mAnimation);
  mMovingPoints = std::make_unique<CanvasMovingPoints>(mCanvas, *mFrame, mAnimation);
  if (mAnimation.isTilted())
    mGround = std::make_unique<CanvasGround>(mCanvas, *mFrame, mAnimation);
  else
    mStandIns = std::make_unique<CanvasStandIns>(
        mCanvas, camera, layersToMute(*activities(), showings()),
        timedLayersOf(*activities(), showings(), project->mapLayers().values()));
  styleTraveller();
  mTime.setUpController();
  moveCanvas();
  chooseWhoDrawsLabels();
  mCanvas.refresh();
}

void Playback::forget() {
  mGround.reset();
  mCanvasCamera.reset();
  mCanvasLabels.reset();
  mMovingPoints.reset();
  std::unique_ptr<ViewFrame>(mFrame.data()).reset();
  mStandIns.reset();
}

/// The trail comes with the Camera layer. A tour from before format 4 does not know where its stops lie.
void Playback::styleTraveller() {
  if (!isFollowing() || !mAnimation.camera)
    return;
  auto *layer = QgsProject::instance()->mapLayer<QgsVectorLayer *>(mAnimation.cameraLayerId);
  const bool hasTraveller = mAnimation.camera->holds.empty() || mAnimation.camera->marksStops;
  mFrame->setTraveller(hasTraveller ? std::optional(TravellerStyle(layer)) : std::nullopt,
                       mCanvas.layers().contains(layer));
}

void Playback::moveCanvas() {
  if (!isFollowing() || !mCanvasCamera || !mCanvasLabels)
    return;
  mCanvasCamera->moveTo(time());
  mFrame->setTime(time());
  mCanvasLabels->adaptMap(time());
  if (mGround)
    mGround->show(time());
}

void Playback::chooseWhoDrawsLabels() {
  if (mCanvasLabels)
    mCanvasLabels->chooseWhoDraws(mTime.isRunning(), time());
}

} // namespace tl
