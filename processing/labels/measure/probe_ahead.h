#pragma once

#include "processing/labels/measure/label_probe.h"

#include <QThreadPool>
#include <atomic>
#include <future>

namespace tl {

/// A second probe of a layer, which measures features on a thread of its own. Most of the time for a large
/// layer goes into QGIS's labeling, so this measures the next features while the last ones join the scene.
/// The results are the same as those of the layer's own probe.
class ProbeAhead {
public:
  /// Some features that are being measured.
  class Batch {
  public:
    explicit Batch(QgsFeatureList features) : mFeatures(std::move(features)), mMeasured(mFeatures.size()) {}

    /// Returns an item for each feature. Rather than wait, it measures those that are still to do with `own`.
    std::vector<std::shared_ptr<const Measurements>> finishWith(LabelProbe &own);

  private:
    friend class ProbeAhead;
    /// Measures features until none is left that the other thread has not taken.
    void measureWith(LabelProbe &probe);

    QgsFeatureList mFeatures;
    std::vector<std::shared_ptr<const Measurements>> mMeasured;
    std::atomic<int> mNext = 0;
    std::future<void> mEndOfOtherThread;
  };

  /// Returns null unless the layer has many points, each of which needs one measurement that another thread
  /// can make. `own` is the layer's own probe. Call this on the thread that owns the layer.
  static std::unique_ptr<ProbeAhead> ifWorthwhile(const QgsVectorLayer &layer, VectorSource &source,
                                                  const LabelProbe &own, const Run &run);

  ProbeAhead(const QgsVectorLayer &layer, VectorSource &source, const LabelProbe::Options &options);

  /// Begins the measurements under a camera, which must live until `finish` has returned.
  void start(const MapCamera &camera, const QgsCoordinateTransformContext &transforms);
  /// Starts on these features, and returns at once.
  std::shared_ptr<Batch> measure(QgsFeatureList features);
  /// Waits for all that was asked for.
  void finish();
  /// Read these only while nothing is being measured.
  const QStringList &warnings() const { return mProbe.warnings(); }

private:
  LabelProbe mProbe;
  /// It has one thread, since Qt keeps its fonts for each. It is the last member, so that its work ends
  /// first.
  QThreadPool mThread;
};

} // namespace tl
