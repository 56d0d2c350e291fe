#include "processing/steps/film_step.h"

#include "core/run/parallel.h"
#include "processing/plan/stored_plan.h"
#include "processing/qgis/gdal_files.h"
#include "processing/qgis/whole_features.h"
#include "processing/tiles/basemap.h"
#include "processing/video/ffmpeg.h"
#include "processing/video/frame_stream.h"
#include "processing/video/video_formats.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>

#include <QBuffer>

namespace tl {
namespace {

constexpr int kLargestSide = 16384;
/// A GIF counts in hundredths of a second, and viewers take one of them for ten.
constexpr double kFastestGif = 50;

void checkSize(QSize size) {
  if (size.isEmpty() || std::max(size.width(), size.height()) > kLargestSide)
    fail(Text::tr("The frames would be %1 × %2 pixels. Change RESOLUTION so that each side has 1 to %3.")
             .arg(size.width())
             .arg(size.height())
             .arg(kLargestSide));
}

/// Lets symbols from the web arrive while the algorithm's thread waits for frames.
Control delivering(Control control) {
  control.isCancelled = [isCancelled = control.isCancelled] {
    SymbolDownloads::deliver();
    return isCancelled();
  };
  return control;
}

/// Qt's own way to a file does not notice if its last bytes find no room.
bool writePng(const QImage &frame, const QString &path) {
  QBuffer png;
  // Light compression: the files are a little larger, and far quicker to write.
  return frame.save(&png, "PNG", 80) && writeBytes(path, png.data());
}

/// What the film must say itself. Without CREDIT, the log offers it.
QString creditFor(const QList<QgsMapLayer *> &layers, const Run &run, bool hasLayout) {
  QStringList credits;
  for (const QgsMapLayer *layer : layers)
    credits << (qobject_cast<const QgsVectorTileLayer *>(layer) || layer->providerType() == "wms"
                    ? creditOf(*layer)
                    : QString());
  credits.removeAll({});
  credits.removeDuplicates();
  const QString credit = credits.join(" · ");
  const bool hasOwn = !hasLayout && hasCopyrightLabel(run.context().project());
  if (!credit.isEmpty() && (hasOwn || !run.flag("CREDIT")))
    run.info(
        hasOwn
            ? Text::tr("The basemap asks for the credit “%1”. Check that the copyright label has it.")
                  .arg(credit)
            : Text::tr("The basemap asks for the credit “%1”. CREDIT writes it into the film.").arg(credit));
  return run.flag("CREDIT") && !hasOwn ? credit : QString();
}

} // namespace

void FilmStep::declareLabels(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterVectorLayer>(
      Text::tr("The planned labels. They are drawn with this layer's style."), "ACTIVITIES",
      Text::tr("Labels"));
}

void FilmStep::declare(const Parameters &parameters) {
  parameters.layers("BACKGROUND", Text::tr("Background layers"), compat::kAnyLayer, true,
                    Text::tr("The first is on top. By default the project's visible layers."));
  FilmLayout::declare(parameters,
                      Text::tr("Its first map shows the film, and its other items follow each frame. "
                               "Without it, the project's decorations are drawn."));
  parameters.number("FPS", Text::tr("Frames a second"), 25, 0.001, 1000, Text::tr("25 or 30 is smooth."));
  parameters.number("FROM", Text::tr("From (seconds)"), {}, -1e11, 1e11,
                    Text::tr("By default the start of the animation."));
  parameters.number("TO", Text::tr("To (seconds)"), {}, -1e11, 1e11,
                    Text::tr("By default the end of the animation."));
  parameters.number("FADE", Text::tr("Fade (seconds)"), 0.3, 0, 1000,
                    Text::tr("Labels fade in and out within their own time, so fades never overlap."));
  parameters.flag("MARKER", Text::tr("Draw the position marker"),
                  Text::tr("At the traveller, with the symbol “Marker” of the camera's style."));
  parameters.added().flag(
      "TRAIL", Text::tr("Draw the way already travelled"),
      Text::tr("A line behind the traveller, with the symbol “Trail” of the camera's style."));
  parameters.added(true).flag(
      "CREDIT", Text::tr("Credit the basemap"),
      Text::tr(
          "Writes the attributions of the background's tile layers into the bottom right corner, unless the "
          "project's copyright label is drawn."));
  parameters.advanced().number(
      "RESOLUTION", Text::tr("Multiple of the planned resolution"), 1, 0.1, 16,
      Text::tr("2 makes a 2560 × 1440 video of a 1280 × 720 plan, with the same layout."));
  parameters.add<QgsProcessingParameterFileDestination>(
      Text::tr("Needs the program ffmpeg."), "VIDEO", Text::tr("Video"),
      Text::tr("MP4 video (*.mp4);;WebM video (*.webm);;Animated GIF (*.gif)"), QVariant(), true, true);
  parameters.add<QgsProcessingParameterFolderDestination>(
      Text::tr("One PNG image a frame. Frames of an earlier export in it are replaced."), "FRAMES",
      Text::tr("Folder for frames"), QVariant(), true, false);
  parameters.result("FRAME_COUNT", Text::tr("Number of frames"));
}

FilmStep::FilmStep(const Run &run, TravellerStyle traveller)
    : mFps(exactRateOf(run.number("FPS"))), mTraveller(std::move(traveller)), mLayout(FilmLayout::of(run)) {
  const std::optional<Destination> video = destinationOf(run, "VIDEO");
  if (!video && !run.isSet("FRAMES"))
    fail(Text::tr(
        "Neither VIDEO nor FRAMES is set. Give a file for the video, a folder for the frames, or both."));
  if (video) {
    checkVideoName(video->path);
    mFfmpeg = findFfmpeg();
    mEncoders = std::async(std::launch::async, listOfEncoders, mFfmpeg);
  }
  if (video && needsPalette(video->path) && mFps > kFastestGif) {
    run.warn(
        Text::tr("FPS is %1, but viewers play a GIF of more than %2 frames a second slowly, so it gets %2. "
                 "For more, write an MP4 or a WebM file.")
            .arg(mFps)
            .arg(kFastestGif));
    mFps = kFastestGif;
  }
  const std::shared_ptr<const QgsVectorLayer> activities = readLabelsLayer(run, "ACTIVITIES");
  const auto showings =
      std::make_shared<const PlannedLabels>(lookByLook(readPlan(wholeFeaturesOf(*activities))));
  mPlannedFor = activities->uniqueValues(activities->fields().lookupField(field::kCameraId));
  const QgsProject *project = run.context().project();
  mOptions = {run.number("RESOLUTION"),
              run.number("FADE"),
              run.flag("MARKER"),
              run.flag("TRAIL"),
              project && project->backgroundColor().isValid() ? project->backgroundColor() : Qt::white,
              labelMargin(*showings),
              run.context().transformContext(),
              {}};
  if (mLayout)
    mOptions.background = mLayout->mapLook().background;
  mOptions.expressions << QgsExpressionContextUtils::globalScope()
                       << QgsExpressionContextUtils::projectScope(project);
  const Backdrop backdrop(run, *activities, *showings, mLayout.get());
  for (const QgsMapLayer *layer : backdrop.layers()) {
    for (Use &use : usesOf("BACKGROUND", *layer, project))
      mBackgroundFiles.push_back(std::move(use));
  }
  mTileCaches = backdrop.tileCaches();
  QList<QgsMapLayer *> watched;
  std::ranges::copy_if(backdrop.layers(), std::back_inserter(watched),
                       [&](QgsMapLayer *layer) { return !mTileCaches.contains(layer); });
  mDownloads = std::make_unique<Downloads>(watched);
  const QString credit = creditFor(backdrop.layers(), run, mLayout != nullptr);
  const QgsLabelingEngineSettings labeling =
      project ? project->labelingEngineSettings() : QgsLabelingEngineSettings();
  for (int thread = 0; thread < std::min(threadCount({}), 16); ++thread)
    mRenderers.emplace_back(
        *activities, showings, BackdropCopy(backdrop, labeling),
        Decorations(project, mLayout != nullptr, &backdrop.layers(), mOptions.resolution).withCredit(credit),
        *mDownloads);
}

void FilmStep::run(const MapCamera &camera, const Run &run, Outputs &outputs) {
  QSize size = camera.sizeAt(mOptions.resolution);
  checkSize(size);
  if (mLayout)
    checkSize(size = mLayout->fit(camera, mOptions.resolution, run, run.step({}, 0, 0)));
  const TravellerSymbols traveller(camera, mTraveller);
  mOptions.traveller = &traveller;
  const Span whole = camera.camera.period();
  const Span period = whole.intersection({fromSeconds(run.numberOr("FROM", toSeconds(whole.start))),
                                          fromSeconds(run.numberOr("TO", toSeconds(whole.end)))});
  if (period.empty())
    fail(Text::tr("FROM and TO leave no frames. The animation runs from %1 to %2 s.")
             .arg(secondsText(whole.start), secondsText(whole.end)));
  const qint64 count = std::max<qint64>(1, qint64(std::ceil(period.seconds() * mFps - 1e-6)));
  const auto orderOf = [&](qint64 index, const Control &control) -> FrameOrder {
    const Time time = period.start + Time(double(index) * 1000 / mFps + 1e-6);
    const auto page = mLayout ? std::make_shared<Page>(mLayout->pageAt(time, 1000 / mFps, control)) : nullptr;
    return [&, time, page](FrameRenderer &renderer, const Control &stop) {
      return renderer.render(camera, mOptions, time, 1000 / mFps, page.get(), stop);
    };
  };

  const FileSwap *video = outputs.stage("VIDEO");
  const FileSwap *frames = outputs.stage("FRAMES");
  // ffmpeg reads a % in a name as a pattern.
  const QString encoded =
      video ? video->scratchFile("video." + QFileInfo(video->file()).suffix().toLower()) : QString();
  std::optional<Ffmpeg> encoder;
  if (video && needsPalette(encoded)) {
    const Control control = delivering(run.step(Text::tr("Choosing the colours"), 0, 2));
    const qint64 samples = std::min<qint64>(count, 16);
    Ffmpeg palette(mFfmpeg, size, mFps, paletteArguments(video->scratchFile("palette.png")), control);
    streamFrames(
        mRenderers, samples, control,
        [&](qint64 sample) { return orderOf(sample * count / samples, control); },
        [&](const QImage &frame) { palette.write(frame); });
    palette.finish();
  }
  const bool isOpaque = mLayout ? mLayout->isOpaque() : mOptions.background.alpha() == 255;
  const Control control = delivering(run.step(Text::tr("Rendering %1 frames").arg(count), 2, 100));
  if (video) {
    const Encoding encoding = encodingFor(mFfmpeg, encoded, video->scratchFile("palette.png"), size, mFps,
                                          mEncoders.get(), control);
    if (!encoding.remark.isEmpty())
      run.warn(encoding.remark);
    encoder.emplace(mFfmpeg, size, mFps, encoding.arguments, control);
  }
  streamFrames(
      mRenderers, count, control,
      [&](qint64 index) -> FrameOrder {
        return [&, index, make = orderOf(index, control)](FrameRenderer &renderer, const Control &stop) {
          QImage frame = make(renderer, stop);
          if (frames)
            frames->check(writePng(isOpaque ? frame.convertToFormat(QImage::Format_RGB888) : frame,
                                   frames->folder() + '/' + frameName(index)));
          return frame;
        };
      },
      [&](const QImage &frame) {
        if (encoder)
          encoder->write(frame);
      });
  if (encoder) {
    encoder->finish();
    encoder->checkWhole(encoded);
    video->check(QFile::rename(encoded, video->file()));
  }
  QMap<QString, QString> problems;
  for (const FrameRenderer &renderer : mRenderers)
    problems.insert(renderer.problems());
  for (const auto &[layer, cache] : mTileCaches) {
    if (!cache->warning().isEmpty())
      problems[cache->warning()] = cache->warning();
  }
  for (const QString &problem :
       problems.values() + mDownloads->servers.warnings() + mDownloads->symbols.warnings())
    run.warn(problem);
  outputs.set("FRAME_COUNT", count);
}

} // namespace tl
