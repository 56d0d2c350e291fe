#include "core/run/parallel.h"
#include "processing/algorithms/algorithm.h"
#include "processing/reading/camera_reader.h"
#include "processing/style/layer_style.h"
#include "processing/video/ffmpeg.h"
#include "processing/video/frame_stream.h"
#include "processing/video/staging_folder.h"

#include <qgsexpressioncontextutils.h>
#include <qgslayertree.h>
#include <qgsproject.h>

namespace tl {
namespace {

constexpr int kLargestSide = 16384;

QString frameName(qint64 index) {
  return QStringLiteral("frame_%1.png").arg(index, 6, 10, QChar('0'));
}

QList<QgsMapLayer *> backgroundOf(const Run &run) {
  QList<QgsMapLayer *> layers = run.layers("BACKGROUND");
  if (const QgsProject *project = run.context().project(); layers.isEmpty() && project) {
    const QgsLayerTree *tree = project->layerTreeRoot();
    for (QgsMapLayer *layer : tree->layerOrder()) {
      if (const QgsLayerTreeLayer *node = tree->findLayer(layer);
          node && node->isVisible() && layer->isValid() && roleOf(layer) != LayerRole::Camera)
        layers << layer;
    }
  }
  // Labels of this or another animation would be drawn twice.
  layers.erase(std::remove_if(layers.begin(), layers.end(),
                              [](QgsMapLayer *layer) {
                                return !layer->isSpatial() || roleOf(layer) == LayerRole::Activities;
                              }),
               layers.end());
  return layers;
}

class ExportAnimation : public Job {
public:
  static void declare(const Parameters &parameters) {
    parameters.add<QgsProcessingParameterVectorLayer>(
        Text::tr("The planned labels. They are drawn with this layer's style."), "ACTIVITIES",
        Text::tr("Labels"));
    declareCameraInput(parameters);
    parameters.layers("BACKGROUND", Text::tr("Background layers"), compat::kAnyLayer, true,
                      Text::tr("The first is on top. By default the project's visible layers."));
    parameters.number("FPS", Text::tr("Frames a second"), 25, 0.001, 1000, Text::tr("25 or 30 is smooth."));
    parameters.number("FROM", Text::tr("From (seconds)"), {}, -1e11, 1e11,
                      Text::tr("By default the start of the animation."));
    parameters.number("TO", Text::tr("To (seconds)"), {}, -1e11, 1e11,
                      Text::tr("By default the end of the animation."));
    parameters.number("FADE", Text::tr("Fade (seconds)"), 0.3, 0, 1000,
                      Text::tr("Labels fade in and out within their own time, so fades never overlap."));
    parameters.flag("MARKER", Text::tr("Draw the position marker"),
                    Text::tr("An arrow in the middle of the view."));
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

  explicit ExportAnimation(const Run &run)
      : mCamera(run, "CAMERA"), mCrs(run.crs("CRS")), mFps(run.number("FPS")),
        mVideo(run.outputPath("VIDEO")), mFrames(run.outputPath("FRAMES")) {
    if (mVideo.isEmpty() && mFrames.isEmpty())
      fail(Text::tr(
          "Neither VIDEO nor FRAMES is set. Give a file for the video, a folder for the frames, or both."));
    if (!mVideo.isEmpty())
      Ffmpeg::checkCanWrite(mVideo);
    const auto *activities = qobject_cast<QgsVectorLayer *>(run.layers("ACTIVITIES").value(0));
    if (roleOf(activities) != LayerRole::Activities)
      fail(Text::tr("ACTIVITIES: “%1” lacks the positions, texts or boxes of labels. Choose the labels that "
                    "“Label a route” or “Schedule labels” made from map layers.")
               .arg(activities ? activities->name() : QString()));
    mPlannedFor = activities->uniqueValues(activities->fields().lookupField(field::kCameraId));
    const QgsProject *project = run.context().project();
    mOptions = {run.number("RESOLUTION"),
                run.number("FADE"),
                run.flag("MARKER"),
                project && project->backgroundColor().isValid() ? project->backgroundColor() : Qt::white,
                labelMargin(*activities),
                run.context().transformContext(),
                {}};
    mOptions.expressions << QgsExpressionContextUtils::globalScope()
                         << QgsExpressionContextUtils::projectScope(project);
    const QList<QgsMapLayer *> background = backgroundOf(run);
    for (int thread = 0; thread < std::min(threadCount({}), 16); ++thread)
      mRenderers.emplace_back(*activities, background);
  }

  void process(const Run &run, Outputs &outputs) override {
    const MapCamera camera =
        readCamera(mCamera, mCrs, mOptions.transforms, run.step(Text::tr("Reading the camera"), 0, 0));
    if (!mPlannedFor.isEmpty() && !mPlannedFor.contains(camera.id))
      run.warn(Text::tr("The labels were planned for another camera than “%1”, so they may overlap.")
                   .arg(mCamera.name()));
    const QSize size = QSize(camera.camera.width(), camera.camera.height()) * mOptions.resolution;
    if (size.isEmpty() || std::max(size.width(), size.height()) > kLargestSide)
      fail(Text::tr("The frames would be %1 × %2 pixels. Change RESOLUTION so that each side has 1 to %3.")
               .arg(size.width())
               .arg(size.height())
               .arg(kLargestSide));
    const Span whole = camera.camera.period();
    const Span period = whole.intersection({fromSeconds(run.numberOr("FROM", toSeconds(whole.start))),
                                            fromSeconds(run.numberOr("TO", toSeconds(whole.end)))});
    if (period.empty())
      fail(Text::tr("FROM and TO leave no frames. The animation runs from %1 to %2 s.")
               .arg(secondsText(whole.start), secondsText(whole.end)));
    const qint64 count = std::max<qint64>(1, qint64(std::ceil(period.seconds() * mFps - 1e-6)));
    const auto frameAt = [&](FrameRenderer &renderer, qint64 index, const Control &control) {
      return renderer.render(camera, mOptions, period.start + Time(double(index) * 1000 / mFps + 1e-6),
                             1000 / mFps, control);
    };

    std::optional<StagingFolder> video;
    std::optional<StagingFolder> frames;
    std::optional<Ffmpeg> encoder;
    const QString staged = "video." + QFileInfo(mVideo).suffix().toLower();
    if (!mVideo.isEmpty())
      video.emplace("VIDEO", QFileInfo(mVideo).path());
    if (!mFrames.isEmpty())
      frames.emplace("FRAMES", mFrames);
    if (video && Ffmpeg::needsPalette(mVideo)) {
      const Control control = run.step(Text::tr("Choosing the colours"), 0, 2);
      const qint64 samples = std::min<qint64>(count, 16);
      Ffmpeg palette(size, mFps, Ffmpeg::paletteArguments(video->path("palette.png")), control);
      streamFrames(
          mRenderers, samples, control,
          [&](auto &renderer, qint64 sample, auto &stop) {
            return frameAt(renderer, sample * count / samples, stop);
          },
          [&](const QImage &frame) { palette.write(frame); });
      palette.finish();
    }
    const Control control = run.step(Text::tr("Rendering %1 frames").arg(count), 2, 100);
    if (video)
      encoder.emplace(size, mFps, Ffmpeg::videoArguments(video->path(staged), video->path("palette.png")),
                      control);
    streamFrames(
        mRenderers, count, control,
        [&](FrameRenderer &renderer, qint64 index, const Control &stop) {
          QImage frame = frameAt(renderer, index, stop);
          // Light compression: the files are a little larger, and far quicker to write.
          if (frames)
            frames->check(
                (mOptions.background.alpha() == 255 ? frame.convertToFormat(QImage::Format_RGB888) : frame)
                    .save(frames->path(frameName(index)), "PNG", 80));
          return frame;
        },
        [&](const QImage &frame) {
          if (encoder)
            encoder->write(frame);
        });
    if (encoder)
      encoder->finish();
    run.checkCancelled();
    if (video) {
      video->publish(staged, QFileInfo(mVideo).fileName());
      outputs.set("VIDEO", mVideo);
    }
    if (frames) {
      publishFrames(*frames, count);
      outputs.set("FRAMES", mFrames);
    }
    outputs.set("FRAME_COUNT", count);
  }

private:
  static void publishFrames(const StagingFolder &frames, qint64 count) {
    for (qint64 index = 0; index < count; ++index)
      frames.publish(frameName(index), frameName(index));
    // The tail of a longer export would pass for part of this one.
    for (qint64 index = count; QFile::remove(frames.target().filePath(frameName(index))); ++index) {
    }
  }

  TableSource mCamera;
  QgsCoordinateReferenceSystem mCrs;
  double mFps;
  QString mVideo;
  QString mFrames;
  QSet<QVariant> mPlannedFor;
  FrameOptions mOptions;
  std::vector<FrameRenderer> mRenderers;
};

} // namespace

Recipe exportAnimationRecipe() {
  return recipeOf<ExportAnimation>(
      "exportanimation", Text::tr("Export animation"), false,
      Text::tr("Renders the animation as an MP4, WebM or GIF file, or as PNG frames.\n\n"
               "The map follows the camera, and background layers follow their own temporal settings. The "
               "labeled layers' own labels are left out."));
}

} // namespace tl
