#include "processing/algorithms/parameters/export_parameters.h"

#include "processing/algorithms/parameters/camera_parameters.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/output_parameters.h"

namespace tl {
namespace {

/// These are the pixels of a frame's shorter side for each choice of SIZE. With 0, RESOLUTION decides.
constexpr std::array kShorterSides{0, 720, 1080, 2160};
/// The dialog starts at this choice of SIZE, which is 1080p.
constexpr int kSizeOfDialog = 2;
/// So many tiles cover some seventy frames of 4K side by side.
constexpr int kUsualMostTiles = 10'000;

} // namespace

void declareExport(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterVectorLayer>(
      Text::tr("The planned labels. They are drawn with this layer's style."), "ACTIVITIES",
      Text::tr("Labels"));
  declareStoredCamera(parameters);
  parameters.layers("BACKGROUND", Text::tr("Background layers"), compat::kAnyLayer, true,
                    Text::tr("The first is on top. One may be the file or address of a MapLibre style. By "
                             "default the project's visible layers."));
  declareLayout(parameters, Text::tr("Its first map shows the film, and its other items follow each frame. "
                                     "Without it, the project's decorations are drawn."));
  parameters.added()
      .onlyInDialogs(kSizeOfDialog)
      .choice(
          "SIZE", Text::tr("Size"),
          {Text::tr("As planned, or a multiple of that"), Text::tr("720p"), Text::tr("1080p"),
           Text::tr("4K")},
          0,
          Text::tr("720, 1080 or 2160 pixels on the shorter side. The film keeps its shape and its layout."));
  parameters.number("FPS", Text::tr("Frames a second"), 25, 0.001, 1000, Text::tr("25 or 30 is smooth."));
  parameters.number("FROM", Text::tr("From (seconds)"), {}, -1e11, 1e11,
                    Text::tr("By default the start of the animation."));
  parameters.number("TO", Text::tr("To (seconds)"), {}, -1e11, 1e11,
                    Text::tr("By default the end of the animation."));
  parameters.number("FADE", Text::tr("Fade (seconds)"), 0.3, 0, 1000,
                    Text::tr("Labels fade in and out within their own time, so fades never overlap."));
  parameters.flag("MARKER", Text::tr("Draw the position marker"),
                  Text::tr("At the traveller, with the symbol “Marker” of the camera's style. A tour marks "
                           "its stops with the symbol “Stop”."));
  parameters.added().flag(
      "TRAIL", Text::tr("Draw the way already travelled"),
      Text::tr("A line behind the traveller, with the symbol “Trail” of the camera's style."));
  parameters.added(true).flag(
      "CREDIT", Text::tr("Credit the basemap"),
      Text::tr(
          "Writes the attributions of the background's tile layers into the bottom right corner, unless the "
          "project's copyright label is drawn."));
  parameters.added().choice(
      "CONTENT", Text::tr("Content"),
      {Text::tr("Everything"), Text::tr("Only the planned labels, on a transparent ground"),
       Text::tr("All but the planned labels")},
      0, Text::tr("In a video editor, the second laid over the third equals the first."));
  parameters.added().number("HANDLES", Text::tr("Hold the first and the last picture (seconds)"), 0, 0, 3600,
                            Text::tr("Room for an editor's cuts and dissolves, at each end."));
  parameters.added().choice("QUALITY", Text::tr("Video quality"),
                            {Text::tr("For watching"), Text::tr("For further editing")}, 0,
                            Text::tr("The second keeps the colour of every pixel, in a far larger file. Most "
                                     "editors take it best as .mov."));
  parameters.advanced().number("RESOLUTION", Text::tr("Multiple of the planned resolution"), 1, 0.1, 16,
                               Text::tr("2 makes a 2560 × 1440 video of a 1280 × 720 plan, with the same "
                                        "layout. It counts only with the first choice of size."));
  parameters.advanced().added().integer(
      "MAX_TILES", Text::tr("Most raster tiles from a server"), kUsualMostTiles, 1,
      RasterTileCount::kMostCounted,
      Text::tr("A film that needs more for one layer is refused before the first request. Raise this only if "
               "the server's terms allow it."));
  declarePositionFields(parameters);
  parameters.add<QgsProcessingParameterFileDestination>(
      Text::tr("Needs the program ffmpeg."), "VIDEO", Text::tr("Video"),
      Text::tr("MP4 video (*.mp4);;ProRes video (*.mov);;WebM video (*.webm);;Animated GIF (*.gif)"),
      QVariant(), true, true);
  parameters.add<QgsProcessingParameterFolderDestination>(
      Text::tr("One PNG image a frame. Frames of an earlier export in it are replaced."), "FRAMES",
      Text::tr("Folder for frames"), QVariant(), true, false);
  parameters.result("FRAME_COUNT", Text::tr("Number of frames"));
}

ExportRequest readExport(const Arguments &arguments) {
  const std::optional<Destination> video = readDestination("VIDEO", arguments);
  if (!video && !arguments.isSet("FRAMES"))
    fail(Text::tr(
        "Neither VIDEO nor FRAMES is set. Give a file for the video, a folder for the frames, or both."));
  const int shorterSide = kShorterSides.at(arguments.choice("SIZE"));
  if (shorterSide > 0 && arguments.number("RESOLUTION") != 1)
    arguments.run().warn(Text::tr("RESOLUTION is not used, since SIZE names a size."));
  return {.labels = arguments.layer("ACTIVITIES"),
          .background = arguments.layers("BACKGROUND"),
          .layout = arguments.text("LAYOUT"),
          .framesPerSecond = arguments.number("FPS"),
          .from = arguments.optionalNumber("FROM"),
          .to = arguments.optionalNumber("TO"),
          .fadeSeconds = arguments.number("FADE"),
          .drawsMarker = arguments.flag("MARKER"),
          .drawsTrail = arguments.flag("TRAIL"),
          .drawsCredit = arguments.flag("CREDIT"),
          .content = Content(arguments.choice("CONTENT")),
          .handleSeconds = arguments.number("HANDLES"),
          .isForEditing = arguments.choice("QUALITY") == 1,
          .resolution = arguments.number("RESOLUTION"),
          .shorterSide = shorterSide,
          .mostTiles = int(arguments.number("MAX_TILES")),
          .videoPath = video ? video->path : QString()};
}

} // namespace tl
