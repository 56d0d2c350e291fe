#pragma once

#include "processing/film/edits/notes.h"
#include "processing/labels/measure/layer_measurer.h"
#include "processing/labels/measure/scenery_reader.h"
#include "processing/output/rows/instance_table.h"
#include "processing/output/writing/outputs.h"

namespace tl {

/// The label options, and the step that turns layers and a camera into an instance.
class InstanceStep {
public:
  static void declareLayers(const Parameters &parameters);
  static void declare(const Parameters &parameters);
  static void declareResults(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit InstanceStep(const Run &run, const TimeFields &timeFields = {});

  const LayerMeasurers &layers() const { return mLayers; }
  /// Fails if the outputs could not hold these labels, and plans no looks that they could not hold.
  void fitTo(Outputs &outputs);
  /// For an output whose cells are too short for several.
  void keepOneLookFor(const QString &output) { mNarrowOutput = output; }
  /// Takes the progress bar up to `toPercent`, and adds the time spent, less that for reading, to
  /// `buildSeconds`.
  InstanceTable run(const MapCamera &camera, const Notes &notes, const Run &run, double toPercent,
                    double &buildSeconds);

private:
  bool followsTracks() const;
  void readBasemap(LabelHarvest &harvest, const Run &run, double fromPercent, double toPercent);

  LayerMeasurers mLayers;
  std::unique_ptr<TileSource> mBasemap; ///< May be null.
  double mBasemapWeight;
  LabelOptions mOptions;
  SceneryReader mScenery;
  double mMinVisible;
  bool mThins;
  bool mWithPlaces;
  QString mNarrowOutput; ///< One whose cells are too short for the looks of a label.
};

} // namespace tl
