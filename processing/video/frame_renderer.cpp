#include "processing/video/frame_renderer.h"

#include "processing/animation/perspective.h"
#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/video/glide/standing_markers.h"
#include "processing/video/masks.h"
#include "processing/video/standing_masks.h"
#include "processing/video/tilted_ground.h"

#include <qgsexpressioncontextutils.h>
#include <qgslabelingenginesettings.h>
#include <qgsmaplayertemporalproperties.h>
#include <qgsmaprenderercustompainterjob.h>

#include <QEventLoop>
#include <QTimer>

namespace tl {

namespace {

QImage blankFrame(const QgsMapSettings &settings) {
  QImage image = blankImage(settings.outputSize() * settings.devicePixelRatio(), 96);
  image.setDevicePixelRatio(settings.devicePixelRatio());
  return image;
}

} // namespace

QImage FrameRenderer::renderMap(const QgsMapSettings &settings, const Control &control) {
  QImage image = blankFrame(settings);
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
  constexpr int kMillisecondsBetweenCancelChecks = 50;
  watch.start(kMillisecondsBetweenCancelChecks);
  job.start();
  if (job.isActive())
    loop.exec();
  control.throwIfCancelled();
  mErrors << job.errors();
  return image;
}

QImage FrameRenderer::renderView(const QgsMapSettings &view, const Control &control) {
  const auto render = [&](const QgsMapSettings &flat) { return renderMap(flat, control); };
  return Perspective::of(view).isFlat() ? render(view) : tiltedPictureOf(view, render);
}

FrameRenderer::FrameRenderer(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings,
                             BackdropCopy background, const MovingLayers &moving, Decorations decorations,
                             Downloads &downloads)
    : mActivities(activities.clone()), mBackground(std::move(background)), mMoving(moving),
      mDecorations(std::move(decorations)), mDownloads(&downloads) {
  if (!hasStyle(activities))
    applyStyle(mActivities.get());
  mSprites = std::make_unique<LabelSprites>(*mActivities, std::move(showings));
  // The style alone decides which rows are shown, and does so sooner than QGIS's temporal filter.
  mActivities->temporalProperties()->setIsActive(false);
  if (hasMasks(*mActivities)) {
    mMasks.reset(mActivities->clone());
    mMasks->setLabelsEnabled(true);
  }
  mActivities->setLabelsEnabled(false);
  // The sprites also draw the symbols that come with the labels.
  for (SymbolRule *group : symbolGroupsOf(mActivities->renderer()))
    group->setActive(false);
  letMarkersStand(*mActivities);
  for (const QString &problem : mDecorations.problems())
    mProblems[problem] = problem;
  if (mMasks)
    redirectMasks(*mMasks, mBackground.ids());
  releaseLayers();
}

void FrameRenderer::moveLayersTo(QThread *thread) const {
  mActivities->moveToThread(thread);
  if (mMasks)
    mMasks->moveToThread(thread);
  mBackground.moveTo(thread);
}

void FrameRenderer::noteCoveredLabels(const std::vector<Cover> &covers, const QgsMapSettings &view,
                                      const LabelSprites::Moment &moment) {
  const QList<QPolygonF> labels = covers.empty() ? QList<QPolygonF>() : mSprites->outlinesOn(view, moment);
  for (const Cover &cover : covers) {
    // A label may reach this many pixels under a cover without a warning.
    constexpr double kRim = 3;
    const QRectF core =
        (cover.area & QRectF(QPointF(), view.outputSize())).adjusted(kRim, kRim, -kRim, -kRim);
    const auto isUnder = [&](const QPolygonF &label) {
      return label.boundingRect().intersects(core) && label.intersects(core);
    };
    if (core.isValid() && !mProblems.contains(cover.name) &&
        std::any_of(labels.begin(), labels.end(), isUnder))
      mProblems[cover.name] =
          Text::tr("Labels pass under %1. Plan them again with the same decorations or LAYOUT, "
                   "and they keep clear of it.")
              .arg(cover.name);
  }
}

QImage FrameRenderer::render(const MapCamera &camera, const FrameOptions &options,
                             const FrameDescription &description, const Control &control) {
  while (true) {
    const qint64 serverMark = mDownloads->servers.waitForTurn(control);
    const qint64 symbolMark = mDownloads->symbols.mark();
    mSprites->setMark(symbolMark);
    mErrors.clear();
    mBackground.reopen();
    QImage frame = draw(camera, options, description, control);
    if (mDownloads->symbols.werePendingSince(symbolMark)) {
      mDownloads->symbols.waitForAll(control);
      mSprites->forgetImages();
    } else if (!mDownloads->servers.hasFailedSince(serverMark)) {
      mProblems.insert(mBackground.problemsWith(mErrors));
      return frame;
    }
    mGround = {};
  }
}

QSet<QString> FrameRenderer::timeVariables() const {
  return mSprites->timeVariables() + mDecorations.timeVariables() +
         (hasSymbols(*mActivities) || !mMoving.isEmpty() ? QSet<QString>{"frame_number"} : QSet<QString>());
}

QImage FrameRenderer::groundOf(const FrameDescription &description, QgsMapSettings view,
                               const FrameOptions &options, const std::vector<Cover> &covers,
                               const Control &control) {
  if (mGround.first == description.ground && !mGround.second.isNull())
    return mGround.second;
  // Masks come from invisible copies of our labels that QGIS places, and those already keep other labels off.
  if (mMasks)
    view.setExtentBuffer(std::max(options.margin.width(), options.margin.height()) * view.mapUnitsPerPixel());
  else if (mBackground.hasLabels())
    mSprites->keepOthersOff(
        view, {.time = description.time, .length = description.length, .fade = options.fade}, covers);
  mBackground.prepareFor(description, view, mDownloads->servers, control);
  mGround = {};
  QImage ground = renderView(view, control);
  if (description.repeatsGround)
    mGround = {description.ground, ground};
  return ground;
}

QImage FrameRenderer::draw(const MapCamera &camera, const FrameOptions &options,
                           const FrameDescription &description, const Control &control) {
  const Time time = description.time;
  const double length = description.length;
  const auto settingsFor = [&](const QList<QgsMapLayer *> &layers, QSize margin, const QColor &color) {
    QgsMapSettings settings = camera.frameAt(time, length, margin);
    settings.setLayers(layers);
    settings.setBackgroundColor(color);
    settings.setTransformContext(options.transforms);
    settings.setLabelingEngineSettings(mBackground.labeling());
    // The layout stays that of the plan; only the pixels get finer. Qt ignores a ratio below 1, so a smaller
    // frame is drawn at the planned size and shrunk.
    settings.setDevicePixelRatio(float(std::max(1.0, options.resolution)));
    settings.setFlag(Qgis::MapSettingsFlag::Antialiasing);
    // Letters are drawn as outlines, since a font's own images lie at whole pixels.
    settings.setTextRenderFormat(Qgis::TextRenderFormat::AlwaysOutlines);
    settings.setFlag(Qgis::MapSettingsFlag::ForceVectorOutput, options.resolution != 1);
    std::unique_ptr<QgsExpressionContextScope> variables = camera.variablesAt(time, length);
    variables->setVariable(variable::kTime, double(time), /*isStatic=*/true);
    Perspective::note(camera.camera.at(double(time)), *variables);
    QgsExpressionContext expressions = options.expressions;
    settings.setExpressionContext(expressions << variables.release()
                                              << QgsExpressionContextUtils::mapSettingsScope(settings));
    return settings;
  };
  QList<QgsMapLayer *> background;
  if (mMasks && !mMasksAreReady) {
    mMasksAreReady = true;
    keepOnlyMasks(*mMasks, options.fade, camera.camera.period());
    if (camera.camera.tilts())
      letMasksStand(*mMasks, QgsCoordinateTransform(mMasks->crs(), camera.crs, options.transforms));
  }
  if (mMasks)
    background << mMasks.get();
  background << mBackground.layers();
  const LabelSprites::Moment moment{.time = time, .length = length, .fade = options.fade};
  QgsMapSettings view = settingsFor(background, {0, 0}, options.background);
  std::vector<Cover> covers = mDecorations.layOut(view);
  if (description.page)
    covers.insert(covers.end(), description.page->covers.begin(), description.page->covers.end());
  noteCoveredLabels(covers, view, moment);
  const bool onlyLabels = options.content == Content::Labels;
  QImage frame = onlyLabels ? blankFrame(view) : groundOf(description, view, options, covers, control);

  QPainter painter(&frame);
  if (options.trail && !onlyLabels)
    options.traveller->paintTrail(painter, view, time);
  if (!onlyLabels)
    mMoving.paint(painter, view, time);
  if (options.marker && !onlyLabels)
    options.traveller->paintMarker(painter, view, time);
  if (hasSymbols(*mActivities) && !onlyLabels) {
    // A margin that is a multiple of 4 is a whole number of image pixels at any usual resolution.
    const QSize margin((options.margin.width() + 3) / 4 * 4, (options.margin.height() + 3) / 4 * 4);
    painter.drawImage(QPointF(-margin.width(), -margin.height()),
                      renderView(settingsFor({mActivities.get()}, margin, Qt::transparent), control));
  }
  if (options.content != Content::AllButLabels)
    mSprites->paint(painter, view, camera, moment);
  if (!onlyLabels) {
    mDecorations.paint(painter, view);
  } else if (!mDecorations.isEmpty()) {
    // What a decoration hides of a label must stay hidden when the labels are laid over it.
    QImage decorations = blankFrame(view);
    QPainter own(&decorations);
    mDecorations.paint(own, view);
    painter.setCompositionMode(QPainter::CompositionMode_SourceAtop);
    painter.drawImage(0, 0, decorations);
  }
  painter.end();
  frame.setDevicePixelRatio(1);
  if (options.resolution < 1)
    frame = frame.scaled(camera.sizeAt(options.resolution), Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
  return description.page ? description.page->around(std::move(frame), onlyLabels) : frame;
}

} // namespace tl
