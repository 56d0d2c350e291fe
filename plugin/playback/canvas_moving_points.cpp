#include "plugin/playback/canvas_moving_points.h"

#include "processing/labels/style/moving_look.h"
#include "processing/output/rows/labeled_layers.h"

#include <qgsproject.h>

namespace tl {

CanvasMovingPoints::CanvasMovingPoints(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation)
    : mCanvas(&canvas), mFrame(&frame), mAnimation(animation) {
  if (!hasStoredTracks(*animation.activities))
    return;
  QgsProject *project = QgsProject::instance();
  mRestyling.setSingleShot(true);
  connect(&mRestyling, &QTimer::timeout, this, [this] { restyle(); });
  const auto watch = [this](const QgsMapLayer *layer) {
    if (layer)
      connect(layer, &QgsMapLayer::repaintRequested, this, [this] { mRestyling.start(); });
  };
  watch(project->mapLayer(animation.cameraLayerId));
  for (const auto &[layer, source] :
       timedLayersOf(*animation.activities, *animation.showings, project->mapLayers().values())) {
    if (!source.tracks.isEmpty())
      watch(layer);
  }
  restyle();
}

CanvasMovingPoints::~CanvasMovingPoints() {
  muteRules(false);
  if (mAnimation.activities)
    mAnimation.activities->triggerRepaint();
}

void CanvasMovingPoints::restyle() {
  if (!mFrame || !mAnimation.activities || !mAnimation.camera)
    return;
  const QgsProject *project = QgsProject::instance();
  const TravellerStyle style(project->mapLayer<QgsVectorLayer *>(mAnimation.cameraLayerId));
  const MovingLayers layers =
      movingLayersOf(*mAnimation.activities, *mAnimation.showings, project->mapLayers().values(),
                     mAnimation.camera->crs, style.tail);
  muteRules(!layers.empty());
  mFrame->setMovingPoints(layers);
}

void CanvasMovingPoints::muteRules(bool mutes) {
  if (!mCanvas)
    return;
  if (mutes)
    mCanvas->expressionContextScope().setVariable(variable::kMovedElsewhere, 1, /*isStatic=*/true);
  else
    mCanvas->expressionContextScope().removeVariable(variable::kMovedElsewhere);
}

} // namespace tl
