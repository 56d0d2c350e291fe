#pragma once

#include "processing/basics/parameters.h"
#include "processing/video/frame_renderer.h"
#include "processing/writing/outputs.h"

namespace tl {

/// The export options, and the step that turns labels and a camera into frames and a video.
class FilmStep {
public:
  static void declareLabels(const Parameters &parameters);
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit FilmStep(const Run &run);

  const std::vector<Use> &backgroundFiles() const { return mBackgroundFiles; }
  bool isPlannedFor(const MapCamera &camera) const {
    return mPlannedFor.isEmpty() || mPlannedFor.contains(camera.id);
  }
  void run(const MapCamera &camera, const Run &run, Outputs &outputs);

private:
  double mFps;
  QString mFfmpeg;
  QSet<QVariant> mPlannedFor;
  std::vector<Use> mBackgroundFiles;
  std::unique_ptr<FilmLayout> mLayout;
  FrameOptions mOptions;
  std::vector<FrameRenderer> mRenderers;
};

} // namespace tl
