#include "processing/video/film_export.h"

#include "processing/film/camera/stop_card_reader.h"
#include "processing/input/tiles/basemap.h"
#include "processing/labels/style/moving_look.h"
#include "processing/output/rows/stored_plan.h"
#include "processing/qgis/whole_features.h"
#include "processing/run/time_left.h"
#include "processing/video/film_files.h"
#include "processing/video/frame_stream.h"
#include "processing/video/timed/timed_layer.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>

namespace tl {
namespace {

constexpr int kLargestSide = 16384;
constexpr int kMostRenderers = 16;
/// A GIF's palette is chosen from at most this many frames.
constexpr qint64 kMostPaletteSamples = 16;
/// A GIF counts time in hundredths of a second, and viewers take a delay of one hundredth for ten. So it
/// cannot have more frames a second than this.
constexpr double kFastestGif = 50;

void checkSize(QSize size) {
  if (size.isEmpty() || std::max(size.width(), size.height()) > kLargestSide)
    fail(Text::tr(
             "The frames would be %1 × %2 pixels. Change SIZE or RESOLUTION so that each side has 1 to %3.")
             .arg(size.width())
             .arg(size.height())
             .arg(kLargestSide));
}

/// Returns the size of a frame whose map has this multiple of the planned size. With a print layout, that is
/// the size of its page.
QSize frameSizeAt(double resolution, const ExportRequest &request, const MapCamera &camera, const Run &run) {
  const QSize ofMap = camera.sizeAt(resolution);
  // A layout can be fitted to a film only once, so a separate copy is made to measure its page.
  QgsProcessingFeedback silent(/*logFeedback=*/false);
  const Run quiet = run.reportingTo(silent);
  const std::unique_ptr<FilmLayout> layout = FilmLayout::named(request.layout, quiet);
  if (!layout)
    return ofMap;
  checkSize(ofMap);
  return layout->fit(camera, resolution, quiet, {});
}

/// Returns the multiple of the planned size at which the frames are drawn.
double resolutionFor(const ExportRequest &request, const MapCamera &camera, const Run &run) {
  if (request.shorterSide == 0)
    return request.resolution;
  const auto multipleOf = [&](QSize size) {
    return double(request.shorterSide) / std::max(1, std::min(size.width(), size.height()));
  };
  const double ofView = multipleOf(camera.sizeAt(1));
  // If the film has a print layout, SIZE is about its page.
  return request.layout.isEmpty() ? ofView : ofView * multipleOf(frameSizeAt(ofView, request, camera, run));
}

/// Returns how many frames are drawn at once. Each takes a renderer with its own copies of all layers, so
/// there are no more than the cores, the frames and the memory have a use for.
int rendererCountFor(QSize frameSize, qint64 frames, const MapCamera &camera, const Run &run) {
  // The flat pictures of a tilted view take about as much memory as a frame with sides so much longer.
  constexpr double kSidesOfTiltedFrame = 1.6;
  const int forMemory = mostThreadsFor(camera.camera.tilts() ? frameSize * kSidesOfTiltedFrame : frameSize);
  return int(std::min<qint64>(frames, std::min({run.cores(), kMostRenderers, forMemory})));
}

/// Returns a control that lets symbols from the web arrive while the algorithm's thread waits for frames.
Control delivering(Control control) {
  control.isCancelled = [isCancelled = control.isCancelled] {
    SymbolDownloads::deliver();
    return isCancelled();
  };
  return control;
}

/// Returns the part of the animation that FROM and TO ask for.
Span periodOf(const ExportRequest &request, Span whole, const Run &run) {
  const Span asked{fromSeconds(request.from.value_or(toSeconds(whole.start))),
                   fromSeconds(request.to.value_or(toSeconds(whole.end)))};
  const Span period = whole.intersection(asked);
  const QString extent =
      Text::tr("The animation runs from %1 to %2 s.").arg(secondsText(whole.start), secondsText(whole.end));
  if (period.empty())
    fail(Text::tr("FROM and TO leave no frames. %1").arg(extent));
  if (period != asked)
    run.warn(
        Text::tr("FROM and TO ask for %1 to %2 s, which is cut to the film. %3 To hold its first and last "
                 "picture, set HANDLES.")
            .arg(secondsText(asked.start), secondsText(asked.end), extent));
  return period;
}

/// Returns the credit for the basemaps that must be written into the film. Without CREDIT it is empty, and
/// the log offers it.
QString creditFor(const QList<QgsMapLayer *> &layers, const ExportRequest &request, const Run &run) {
  QStringList credits;
  for (const QgsMapLayer *layer : layers) {
    if (qobject_cast<const QgsVectorTileLayer *>(layer) || layer->providerType() == "wms")
      credits << creditOf(*layer);
  }
  credits.removeAll({});
  credits.removeDuplicates();
  const QString credit = credits.join(" · ");
  const bool hasOwn = request.layout.isEmpty() && hasCopyrightLabel(run.context().project());
  if (!credit.isEmpty() && hasOwn)
    run.info(
        Text::tr("The basemap asks for the credit “%1”. Check that the copyright label has it.").arg(credit));
  else if (!credit.isEmpty() && !request.drawsCredit)
    run.info(Text::tr("The basemap asks for the credit “%1”. CREDIT writes it into the film.").arg(credit));
  return request.drawsCredit && !hasOwn ? credit : QString();
}

} // namespace

FilmExport::FilmExport(ExportRequest request, const MapCamera &camera, TravellerStyle traveller,
                       const Run &run)
    : mRequest(std::move(request)), mFps(exactRateOf(mRequest.framesPerSecond)),
      mTraveller(std::move(traveller)), mLayout(FilmLayout::named(mRequest.layout, run)) {
  const bool hasVideo = !mRequest.videoPath.isEmpty();
  if (hasVideo) {
    checkVideoName(mRequest.videoPath);
    mFfmpeg = findFfmpeg();
    mEncoders = std::async(std::launch::async, listOfEncoders, mFfmpeg);
  }
  if (hasVideo && needsPalette(mRequest.videoPath) && mFps > kFastestGif) {
    run.warn(
        Text::tr("FPS is %1, but viewers play a GIF of more than %2 frames a second slowly, so it gets %2. "
                 "For more, write an MP4 or a WebM file.")
            .arg(mFps)
            .arg(kFastestGif));
    mFps = kFastestGif;
  }
  const std::shared_ptr<const QgsVectorLayer> activities = readLabelsLayer(mRequest.labels, run);
  const auto showings =
      std::make_shared<const PlannedLabels>(readPlannedLabels(wholeFeaturesOf(*activities)));
  if (showings->empty())
    run.warn(Text::tr("%1: “%2” has no rows, so the film has no planned labels. The plan shows no label at "
                      "any time, and the log of the run that made it says why.")
                 .arg(mRequest.labels.parameter, activities->name()));
  checkPicturesOfCards(camera);
  mPlannedFor = activities->uniqueValues(activities->fields().lookupField(field::kCameraId));
  const QgsProject *project = run.context().project();
  mOptions.resolution = resolutionFor(mRequest, camera, run);
  const QSize frameSize = frameSizeAt(mOptions.resolution, mRequest, camera, run);
  checkSize(frameSize);
  mPeriod = periodOf(mRequest, camera.camera.period(), run);
  mOptions.fade = mRequest.fadeSeconds;
  mOptions.marker = mRequest.drawsMarker;
  mOptions.trail = mRequest.drawsTrail;
  mOptions.background =
      project && project->backgroundColor().isValid() ? project->backgroundColor() : Qt::white;
  mOptions.margin = labelMargin(*showings);
  mOptions.transforms = run.context().transformContext();
  mOptions.content = mRequest.content;
  if (mLayout)
    mOptions.background = mLayout->mapLook().background;
  mOptions.expressions << QgsExpressionContextUtils::globalScope()
                       << QgsExpressionContextUtils::projectScope(project);
  const Backdrop backdrop(mRequest.background, run, camera, *activities, *showings, mLayout.get());
  for (const QgsMapLayer *layer : backdrop.layers()) {
    for (Use &use : usesOf("BACKGROUND", *layer, project))
      mBackgroundFiles.push_back(std::move(use));
  }
  const MovingLayers moving =
      movingLayersOf(*activities, *showings,
                     backdrop.layers() + (project ? project->mapLayers().values() : QList<QgsMapLayer *>()),
                     camera.crs, mTraveller.tail);
  // The presences may be among the background layers, and would draw each point a second time.
  if (!moving.empty())
    mOptions.expressions.lastScope()->setVariable(variable::kMovedElsewhere, 1, /*isStatic=*/true);
  mFilmRows = backdrop.filmRows();
  if (mLayout)
    mLayout->replaceLayersOfOtherMaps(
        [&](QgsVectorLayer &layer) {
          // Moving points glide only on the film's own map, so another keeps their fixes.
          const bool isTimed = mFilmRows.contains(&layer) && !mFilmRows[&layer]->leavesOutFixes();
          return isTimed ? timedLayerFor(layer, mFilmRows[&layer], mOptions.transforms) : nullptr;
        },
        run.step({}, 0, 0));
  mServers = std::make_unique<BackdropServers>(backdrop, camera, run);
  mDownloads = std::make_unique<Downloads>(mServers->watched());
  const QString credit = creditFor(backdrop.layers(), mRequest, run);
  const QgsLabelingEngineSettings labeling =
      project ? project->labelingEngineSettings() : QgsLabelingEngineSettings();
  const int rendererCount = rendererCountFor(frameSize, movingFrameCount(), camera, run);
  mRenderers.reserve(rendererCount);
  for (int index = 0; index < rendererCount; ++index)
    mRenderers.emplace_back(
        *activities, showings, BackdropCopy(backdrop, labeling), moving,
        Decorations(project, mLayout != nullptr, &backdrop.layers(), mOptions.resolution).withCredit(credit),
        *mDownloads);
  for (FrameRenderer &renderer : mRenderers)
    renderer.shareLabelsWith(mRenderers.front());
  mDescriber = std::make_unique<FrameDescriber>(backdrop, mRenderers.front(), mOptions, mTraveller);
}

qint64 FilmExport::movingFrameCount() const {
  return std::max<qint64>(1, qint64(std::ceil(mPeriod.seconds() * mFps - 1e-6)));
}

bool FilmExport::hasAlpha(const Run &run, const MapCamera &camera) {
  if (mOptions.content == Content::Labels)
    return true;
  if (!mLayout)
    return mOptions.background.alpha() < 255;
  QImage map = blankImage(camera.sizeAt(mOptions.resolution), 96);
  map.fill(mOptions.background);
  const QImage page =
      mLayout->pageAt(camera.camera.period().start, 1000 / mFps, run.step({}, 0, 0)).around(map);
  // The paper's own edge is smoothed, so it does not count as transparent.
  const QImage inside = page.copy(page.rect().adjusted(1, 1, -1, -1));
  constexpr int kNearlyOpaque = 250;
  return std::ranges::any_of(
      std::span(reinterpret_cast<const QRgb *>(inside.constBits()), inside.sizeInBytes() / 4),
      [](QRgb pixel) { return qAlpha(pixel) < kNearlyOpaque; });
}

void FilmExport::readFilmRows(const Run &run) {
  for (const auto &[layer, rows] : mFilmRows)
    rows->read(run, run.step(Text::tr("Reading the times of “%1”").arg(rows->layerName()), 0, 0));
}

void FilmExport::run(const MapCamera &camera, const Run &run, Outputs &outputs) {
  const qint64 moving = movingFrameCount();
  const auto timeOf = [&](qint64 frame) { return mPeriod.start + Time(double(frame) * 1000 / mFps + 1e-6); };
  if (mOptions.content != Content::Labels)
    mServers->checkBeforeFrames({.count = moving, .timeOf = timeOf, .resolution = mOptions.resolution},
                                mRequest.mostTiles, camera, run);
  readFilmRows(run);
  const QSize size = mLayout ? mLayout->fit(camera, mOptions.resolution, run, run.step({}, 0, 0))
                             : camera.sizeAt(mOptions.resolution);
  const TravellerSymbols traveller(camera, mTraveller);
  mOptions.traveller = &traveller;
  const qint64 handle = std::llround(mRequest.handleSeconds * mFps);
  const qint64 count = moving + 2 * handle;
  const bool isOpaque = !hasAlpha(run, camera);
  const VideoKind kind{.size = size,
                       .fps = mFps,
                       .frames = count,
                       .hasAlpha = !isOpaque,
                       .isForEditing = mRequest.isForEditing,
                       .threads = int(mRenderers.size())};
  const bool needsAlpha = mOptions.content == Content::Labels;
  FilmFiles files(run, outputs, mFfmpeg, mEncoders.valid() ? mEncoders.get() : QByteArray(), kind,
                  needsAlpha);

  enum class Purpose { Film, Palette };
  const auto orderOf = [&](qint64 index, Purpose purpose, const Control &control) -> FrameOrder {
    const Time time = timeOf(std::clamp<qint64>(index - handle, 0, moving - 1));
    const auto page = mLayout ? std::make_shared<Page>(mLayout->pageAt(time, 1000 / mFps, control)) : nullptr;
    if (page)
      page->isOpaque = isOpaque;
    const std::optional<FrameDescription> description = mDescriber->next(camera, time, 1000 / mFps, page);
    if (!description)
      return {};
    return [&, index, purpose, description = *description](FrameRenderer &renderer, const Control &stop) {
      QImage frame = renderer.render(camera, mOptions, description, stop);
      if (purpose == Purpose::Film)
        files.writeImage(index, frame);
      return files.forVideo(std::move(frame));
    };
  };
  if (files.needsPalette()) {
    const Control control = delivering(run.step(Text::tr("Choosing the colours"), 0, 2));
    const qint64 samples = std::min<qint64>(moving, kMostPaletteSamples);
    files.beginPalette(control);
    streamFrames(
        mRenderers, samples, control,
        [&](qint64 sample) { return orderOf(handle + sample * moving / samples, Purpose::Palette, control); },
        [&](qint64 sample, const QImage &frame, bool) { files.add(sample, frame, /*isNew=*/true); });
    files.finishPalette();
    mDescriber->restart();
  }
  const Control control = delivering(run.step(Text::tr("Rendering %1 frames").arg(count), 2, 100));
  TimeLeft timeLeft(run, Text::tr("Rendering frame %1 of %2; about %3 left"), count);
  files.begin(control);
  streamFrames(
      mRenderers, count, control, [&](qint64 index) { return orderOf(index, Purpose::Film, control); },
      [&](qint64 index, const QImage &frame, bool isNew) {
        files.add(index, frame, isNew);
        timeLeft.note(index + 1);
      });
  mServers->checkAfterFrames(mDownloads->servers, run);
  files.finish();
  warnOfProblems(run);
  outputs.set("FRAME_COUNT", count);
}

void FilmExport::warnOfProblems(const Run &run) const {
  QMap<QString, QString> problems;
  for (const FrameRenderer &renderer : mRenderers) {
    problems.insert(renderer.problems());
    if (mOptions.content != Content::Everything && renderer.labels().hasBlendModes())
      problems["CONTENT"] =
          Text::tr("Some labels have a blend mode, so they mix with the map. Laid over it in a "
                   "video editor, they look different. Set their blend modes to Normal, or "
                   "CONTENT to 0.");
  }
  for (const QString &problem : problems.values() + mDownloads->symbols.warnings())
    run.warn(problem);
}

} // namespace tl
