#pragma once

#include "processing/labels/label_reader.h"
#include "processing/labels/scenery_reader.h"
#include "processing/writing/outputs.h"

namespace tl {

/// The label options, and the step that turns layers and a camera into an instance.
class InstanceStep {
public:
  static void declareLayers(const Parameters &parameters);
  static void declare(const Parameters &parameters);
  static void declareResults(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit InstanceStep(const Run &run, const TimeFields &timeFields = {});

  const std::vector<std::unique_ptr<LabelReader>> &layers() const { return mLayers; }
  /// Fails if the outputs could not hold these labels.
  void checkOutputs(Outputs &outputs) const;
  /// Takes the progress bar up to `toPercent`, and adds the time spent, less that for reading, to
  /// `buildSeconds`.
  InstanceTable run(const MapCamera &camera, const Run &run, double toPercent, double &buildSeconds);

private:
  bool followsTracks() const;

  std::vector<std::unique_ptr<LabelReader>> mLayers;
  SceneryReader mScenery;
  double mMinVisible;
  bool mThins;
};

} // namespace tl
