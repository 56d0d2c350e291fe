#include "processing/video/frame_renderer.h"

#include "processing/style/layer_style.h"
#include "processing/video/position_marker.h"

#include <qgsexpressioncontextutils.h>
#include <qgslabelingenginesettings.h>
#include <qgsmaplayertemporalproperties.h>
#include <qgsmaprenderercustompainterjob.h>
#include <qgsrenderer.h>

#include <QEventLoop>
#include <QTimer>

namespace tl {
namespace {

QImage renderMap(QgsMapSettings settings, const FrameOptions &options,
                 std::unique_ptr<QgsExpressionContextScope> variables, const Control &control) {
  settings.setTransformContext(options.transforms);
  // The layout stays that of the plan; only the pixels get finer.
  settings.setDevicePixelRatio(float(options.resolution));
  settings.setFlag(Qgis::MapSettingsFlag::Antialiasing);
  settings.setFlag(Qgis::MapSettingsFlag::ForceVectorOutput, options.resolution != 1);
  QgsExpressionContext expressions = options.expressions;
  settings.setExpressionContext(expressions << QgsExpressionContextUtils::mapSettingsScope(settings)
                                            << variables.release());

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

FrameRenderer::FrameRenderer(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &background)
    : mActivities(activities.clone()) {
  if (!hasStyle(activities))
    applyStyle(mActivities.get());
  // Playback switches off the labels of all animations but one.
  mActivities->setLabelsEnabled(true);
  mSprites = LabelSprites::of(*mActivities);
  mActivities->setLabelsEnabled(!mSprites);
  // The style decides alone, and sooner than the filter.
  mActivities->temporalProperties()->setIsActive(false);
  const QList<QgsVectorLayer *> sources = sourceLayersOf(activities, background);
  for (QgsMapLayer *layer : background) {
    mBackground.push_back(copyOf(*layer));
    if (sources.contains(qobject_cast<QgsVectorLayer *>(layer)))
      qobject_cast<QgsVectorLayer *>(mBackground.back().get())->setLabelsEnabled(false);
  }
  releaseLayers();
}

void FrameRenderer::moveLayersTo(QThread *thread) const {
  mActivities->moveToThread(thread);
  for (const auto &layer : mBackground)
    layer->moveToThread(thread);
}

QImage FrameRenderer::render(const MapCamera &camera, const FrameOptions &options, Time time, double length,
                             const Control &control) {
  const auto settingsFor = [&](const QList<QgsMapLayer *> &layers, QSize margin, const QColor &color) {
    QgsMapSettings settings = camera.settingsAt(time, margin);
    settings.setLayers(layers);
    settings.setBackgroundColor(color);
    settings.setIsTemporal(true);
    settings.setTemporalRange(
        {camera.clock.at(double(time)), camera.clock.at(double(time) + length), true, false});
    return settings;
  };
  const auto variables = [&] {
    auto scope = std::make_unique<QgsExpressionContextScope>();
    const Span period = camera.camera.period();
    for (const auto &[name, value] :
         {std::pair(variable::kTime, double(time)), std::pair(variable::kZoom, 1.0),
          std::pair(variable::kFade, options.fade), std::pair(variable::kFirst, toSeconds(period.start)),
          std::pair(variable::kLast, toSeconds(period.end))})
      scope->setVariable(name, value, true);
    return scope;
  };
  QList<QgsMapLayer *> background;
  for (const auto &layer : mBackground)
    background << layer.get();
  QImage frame =
      renderMap(settingsFor(background, {0, 0}, options.background), options, variables(), control);

  // The margin is a whole number of image pixels at any usual resolution.
  const QSize margin((options.margin.width() + 3) / 4 * 4, (options.margin.height() + 3) / 4 * 4);
  QgsMapSettings settings = settingsFor({mActivities.get()}, margin, Qt::transparent);
  QgsLabelingEngineSettings engine;
  engine.setFlag(compat::kPartialLabels);
  settings.setLabelingEngineSettings(engine);
  const bool drawsNothing =
      mSprites && (!mActivities->renderer() || mActivities->renderer()->type() == "nullSymbol");
  const QImage labels = drawsNothing ? QImage() : renderMap(settings, options, variables(), control);

  QPainter painter(&frame);
  if (options.marker)
    drawPositionMarker(painter, QPointF(camera.camera.width(), camera.camera.height()) / 2, camera.camera,
                       time, settings.rotation(), 1);
  painter.drawImage(QPointF(-margin.width(), -margin.height()), labels);
  if (mSprites) {
    QgsMapSettings view = camera.settingsAt(time);
    view.setTransformContext(options.transforms);
    mSprites->paint(painter, view, {time, options.fade, camera.camera.period()});
  }
  painter.end();
  frame.setDevicePixelRatio(1);
  return frame;
}

} // namespace tl
