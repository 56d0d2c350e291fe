#include "processing/video/frame_renderer.h"

#include "processing/style/layer_style.h"
#include "processing/video/position_marker.h"

#include <qgsexpressioncontextutils.h>
#include <qgslabelingenginesettings.h>
#include <qgsmaplayertemporalproperties.h>
#include <qgsmaprenderercustompainterjob.h>
#include <qgsrenderer.h>

#include "processing/style/play_expressions.h"
#include "processing/video/masks.h"
#include <QEventLoop>
#include <QTimer>

namespace tl {
namespace {

QImage renderMap(QgsMapSettings settings, const FrameOptions &options,
                 std::unique_ptr<QgsExpressionContextScope> variables, const Control &control) {
  // The layout stays that of the plan; only the pixels get finer.
  settings.setDevicePixelRatio(float(options.resolution));
  settings.setFlag(Qgis::MapSettingsFlag::Antialiasing);
  settings.setFlag(Qgis::MapSettingsFlag::ForceVectorOutput, options.resolution != 1);
  QgsExpressionContext expressions = options.expressions;
  settings.setExpressionContext(expressions << variables.release()
                                            << QgsExpressionContextUtils::mapSettingsScope(settings));

  QImage image(settings.outputSize() * options.resolution, QImage::Format_ARGB32_Premultiplied);
  if (image.isNull())
    throw std::bad_alloc();
  image.setDevicePixelRatio(options.resolution);
  image.setDotsPerMeterX(3780);
  image.setDotsPerMeterY(3780);
  image.fill(settings.backgroundColor());
  QPainter painter(&image);
  QgsMapRendererCustomPainterJob job(settings, &painter);
  // The job runs beside this thread, so that a cancel need not wait for a slow layer.
  QEventLoop loop;
  QTimer watch;
  QObject::connect(&job, &QgsMapRendererJob::finished, &loop, &QEventLoop::quit);
  QObject::connect(&watch, &QTimer::timeout, &loop, [&] {
    if (control.isCancelled && control.isCancelled())
      job.cancelWithoutBlocking();
  });
  watch.start(50);
  job.start();
  if (job.isActive())
    loop.exec();
  control.throwIfCancelled();
  return image;
}

/// In QGIS 3.22 a clone has no temporal settings.
std::unique_ptr<QgsMapLayer> copyOf(QgsMapLayer &layer) {
  std::unique_ptr<QgsMapLayer> copy(layer.clone());
  if (layer.temporalProperties() && copy->temporalProperties()) {
    QDomDocument document;
    QDomElement settings = document.createElement("layer");
    layer.temporalProperties()->writeXml(settings, document, QgsReadWriteContext());
    copy->temporalProperties()->readXml(settings, QgsReadWriteContext());
  }
  return copy;
}

} // namespace

FrameRenderer::FrameRenderer(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &background,
                             const QList<QgsVectorLayer *> &planned)
    : mActivities(activities.clone()) {
  if (!hasStyle(activities))
    applyStyle(mActivities.get());
  mSprites = std::make_unique<LabelSprites>(*mActivities);
  // The style decides alone, and sooner than the filter.
  mActivities->temporalProperties()->setIsActive(false);
  if (hasMasks(*mActivities)) {
    mMasks.reset(mActivities->clone());
    mMasks->setLabelsEnabled(true);
  }
  mActivities->setLabelsEnabled(false);
  QHash<QString, QString> ids;
  for (QgsMapLayer *layer : background) {
    mBackground.push_back(copyOf(*layer));
    ids[layer->id()] = mBackground.back()->id();
    auto *vector = qobject_cast<QgsVectorLayer *>(mBackground.back().get());
    if (planned.contains(qobject_cast<QgsVectorLayer *>(layer)))
      vector->setLabelsEnabled(false);
    mHasOtherLabels = mHasOtherLabels || QgsPalLabeling::staticWillUseLayer(mBackground.back().get());
  }
  for (const auto &layer : mBackground) {
    if (auto *vector = qobject_cast<QgsVectorLayer *>(layer.get()))
      redirectMasks(*vector, ids);
  }
  if (mMasks)
    redirectMasks(*mMasks, ids);
  releaseLayers();
}

void FrameRenderer::moveLayersTo(QThread *thread) const {
  mActivities->moveToThread(thread);
  if (mMasks)
    mMasks->moveToThread(thread);
  for (const auto &layer : mBackground)
    layer->moveToThread(thread);
}

QImage FrameRenderer::render(const MapCamera &camera, const FrameOptions &options, Time time, double length,
                             const Control &control) {
  const auto settingsFor = [&](const QList<QgsMapLayer *> &layers, QSize margin, const QColor &color) {
    QgsMapSettings settings = camera.frameAt(time, length, margin);
    settings.setLayers(layers);
    settings.setBackgroundColor(color);
    settings.setTransformContext(options.transforms);
    settings.setLabelingEngineSettings(options.labeling);
    return settings;
  };
  const auto variables = [&] {
    std::unique_ptr<QgsExpressionContextScope> scope = camera.variablesAt(time, length);
    scope->setVariable(variable::kTime, double(time), true);
    return scope;
  };
  QList<QgsMapLayer *> background;
  if (mMasks && !std::exchange(mMasksAreReady, true))
    keepOnlyMasks(*mMasks, options.fade, camera.camera.period());
  if (mMasks)
    background << mMasks.get();
  for (const auto &layer : mBackground)
    background << layer.get();
  const LabelSprites::Moment moment{time, length, options.fade};
  QgsMapSettings view = settingsFor(background, {0, 0}, options.background);
  // Masks come from labels that QGIS places, and those hold the room of ours themselves.
  if (mMasks)
    view.setExtentBuffer(std::max(options.margin.width(), options.margin.height()) * view.mapUnitsPerPixel());
  else if (mHasOtherLabels)
    mSprites->keepOthersOff(view, moment);
  QImage frame = renderMap(view, options, variables(), control);

  // The margin is a whole number of image pixels at any usual resolution.
  const QSize margin((options.margin.width() + 3) / 4 * 4, (options.margin.height() + 3) / 4 * 4);
  const bool hasSymbols = mActivities->renderer() && mActivities->renderer()->type() != "nullSymbol";
  const QImage symbols = hasSymbols ? renderMap(settingsFor({mActivities.get()}, margin, Qt::transparent),
                                                options, variables(), control)
                                    : QImage();

  QPainter painter(&frame);
  if (options.marker)
    drawPositionMarker(painter, QPointF(camera.camera.width(), camera.camera.height()) / 2, camera.camera,
                       time, view.rotation(), 1);
  painter.drawImage(QPointF(-margin.width(), -margin.height()), symbols);
  mSprites->paint(painter, view, camera, moment);
  painter.end();
  frame.setDevicePixelRatio(1);
  return frame;
}

} // namespace tl
