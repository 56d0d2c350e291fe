#pragma once

#include "processing/output/writing/outputs.h"
#include "processing/run/parameters.h"
#include "processing/video/shot_list.h"

#include <future>

namespace tl {

/// The export options, and the step that turns labels and a camera into frames and a video.
class FilmStep {
public:
  static void declareLabels(const Parameters &parameters);
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  FilmStep(const Run &run, const MapCamera &camera, TravellerStyle traveller);

  const std::vector<Use> &backgroundFiles() const { return mBackgroundFiles; }
  /// The ids of the cameras.
  const QSet<QVariant> &plannedFor() const { return mPlannedFor; }
  void run(const MapCamera &camera, const Run &run, Outputs &outputs);

private:
  bool hasAlpha(const Run &run, const MapCamera &camera);
  void warnOfProblems(const Run &run) const;

  double mFps;
  TravellerStyle mTraveller;
  QString mFfmpeg;
  std::future<QByteArray> mEncoders;
  QSet<QVariant> mPlannedFor;
  std::vector<Use> mBackgroundFiles;
  std::unique_ptr<FilmLayout> mLayout;
  FrameOptions mOptions;
  std::unique_ptr<Downloads> mDownloads;
  Backdrop::TileCaches mTileCaches;
  std::vector<FrameRenderer> mRenderers;
  std::unique_ptr<ShotList> mShots;
};

} // namespace tl
