#include "plugin/playback/canvas_labels.h"

#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/video/masks.h"

#include <qgsproject.h>

namespace tl {

CanvasLabels::CanvasLabels(QgsMapCanvas &canvas, ViewFrame &frame, const Animation &animation)
    : mCanvas(&canvas), mFrame(&frame), mAnimation(animation), mMargin(labelMargin(*animation.showings)) {}

CanvasLabels::~CanvasLabels() {
  if (!mCanvas)
    return;
  forgetAdaptations();
  if (mCanvas->expressionContextScope().removeVariable(variable::kDrawnElsewhere) && mAnimation.activities)
    mAnimation.activities->triggerRepaint();
}

/// The canvas has no setter for what we change, and reads its settings anew for each rendering.
QgsMapSettings &CanvasLabels::map() const {
  return const_cast<QgsMapSettings &>(mCanvas->mapSettings());
}

void CanvasLabels::chooseWhoDraws(bool isRunning, Time time) {
  QgsVectorLayer *activities = mAnimation.activities;
  if (!activities || !mFrame)
    return;
  mMargin = labelMargin(*mAnimation.showings);
  // QGIS cannot draw the labels of a tilted view, even when it is paused.
  const bool isTilted = mAnimation.isTilted();
  std::unique_ptr<LabelSprites> sprites;
  if (mCanvas->layers().contains(activities) && activities->labelsEnabled() &&
      (isTilted || !hasMasks(*activities)))
    sprites = std::make_unique<LabelSprites>(*activities, mAnimation.showings);
  mCanvas->expressionContextScope().removeVariable(variable::kDrawnElsewhere);
  if (sprites && isRunning)
    mCanvas->expressionContextScope().setVariable(variable::kDrawnElsewhere, 1, true);
  mFrame->setSprites(std::move(sprites), isRunning || isTilted);
  adaptMap(time);
  activities->triggerRepaint();
}

void CanvasLabels::forgetAdaptations() {
  map().setExtentBuffer(0);
  if (std::exchange(mSkipsRows, false))
    map().setClippingRegions({});
  if (std::exchange(mBlocksLabels, false)) {
    map().setLabelBlockingRegions({});
    map().setLabelBoundaryGeometry({});
    map().setLabelingEngineSettings(QgsProject::instance()->labelingEngineSettings());
  }
}

void CanvasLabels::adaptMap(Time time) {
  forgetAdaptations();
  if (!mFrame || !mAnimation.camera || mAnimation.isTilted())
    return;
  const double pixelSize = mAnimation.camera->camera.at(double(time)).pixelSize;
  if (mFrame->sprites()) {
    skipLabelRows();
    keepOtherLabelsOff(time, pixelSize);
  } else {
    // QGIS draws no label whose anchor is outside the extent. With this, they slide in at the canvas's edge.
    map().setExtentBuffer(std::max(mMargin.width(), mMargin.height()) * pixelSize);
  }
}

/// QGIS would read and filter each row in view, only to draw nothing. That takes most of a frame's time, so
/// the layer is clipped to one pixel.
void CanvasLabels::skipLabelRows() {
  mSkipsRows = mAnimation.activities && !hasSymbols(*mAnimation.activities);
  if (!mSkipsRows)
    return;
  const double side = map().mapUnitsPerPixel();
  QgsMapClippingRegion pixel(
      QgsGeometry::fromRect(QgsRectangle::fromCenterAndSize(mCanvas->center(), side, side)));
  pixel.setRestrictToLayers(true);
  pixel.setRestrictedLayers({mAnimation.activities.data()});
  map().setClippingRegions({pixel});
}

/// QGIS does not know where the sprites are, and would put the labels of other layers over them.
void CanvasLabels::keepOtherLabelsOff(Time time, double pixelSize) {
  const QList<QgsMapLayer *> layers = mCanvas->layers();
  mBlocksLabels = std::any_of(layers.begin(), layers.end(), [&](QgsMapLayer *layer) {
    return layer != mAnimation.activities && QgsPalLabeling::staticWillUseLayer(layer);
  });
  if (mBlocksLabels)
    mFrame->sprites()->keepOthersOff(map(), {.time = time, .zoom = pixelSize / mCanvas->mapUnitsPerPixel()});
}

} // namespace tl
