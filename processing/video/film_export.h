#pragma once

#include "processing/output/writing/outputs.h"
#include "processing/video/backdrop_servers.h"
#include "processing/video/frame_describer.h"

#include <future>

namespace tl {

/// This says what to draw, and into what kind of film.
struct ExportRequest {
  LayerReference labels;
  /// If this is not set, the project's visible layers are drawn.
  LayerReference background;
  /// This names the print layout that is the frame. If it is empty, the project's decorations are drawn.
  QString layout;
  double framesPerSecond = 0;
  /// The export starts and ends at these seconds of the film. Where one is not set, the film's own end
  /// counts.
  std::optional<double> from;
  std::optional<double> to;
  double fadeSeconds = 0;
  bool drawsMarker = false;
  bool drawsTrail = false;
  bool drawsCredit = false;
  Content content = Content::Everything;
  /// The first and the last picture are each held for this many seconds.
  double handleSeconds = 0;
  /// A video for editing keeps the colour of every pixel.
  bool isForEditing = false;
  /// The frames have this multiple of the planned size.
  double resolution = 1;
  /// If this is above 0, the frames have so many pixels on their shorter side, whatever `resolution` is.
  int shorterSide = 0;
  /// The film may fetch at most this many raster tiles for one layer.
  int mostTiles = 0;
  /// This is empty if only frames are written.
  QString videoPath;
};

/// This class turns labels and a camera into frames and a video.
class FilmExport {
public:
  /// Call this on the thread that owns the layers.
  FilmExport(ExportRequest request, const MapCamera &camera, TravellerStyle traveller, const Run &run);

  const std::vector<Use> &backgroundFiles() const { return mBackgroundFiles; }
  /// Returns the ids of the cameras that the labels were planned for.
  const QSet<QVariant> &plannedFor() const { return mPlannedFor; }
  void run(const MapCamera &camera, const Run &run, Outputs &outputs);

private:
  /// Returns the number of frames without the handles.
  qint64 movingFrameCount() const;
  bool hasAlpha(const Run &run, const MapCamera &camera);
  void readFilmRows(const Run &run);
  void warnOfProblems(const Run &run) const;

  ExportRequest mRequest;
  double mFps;
  /// This is the part of the animation that is exported.
  Span mPeriod;
  TravellerStyle mTraveller;
  QString mFfmpeg;
  std::future<QByteArray> mEncoders;
  QSet<QVariant> mPlannedFor;
  std::vector<Use> mBackgroundFiles;
  std::unique_ptr<FilmLayout> mLayout;
  FrameOptions mOptions;
  std::unique_ptr<BackdropServers> mServers;
  std::unique_ptr<Downloads> mDownloads;
  Backdrop::RowsOfLayers mFilmRows;
  std::vector<FrameRenderer> mRenderers;
  std::unique_ptr<FrameDescriber> mDescriber;
};

} // namespace tl
