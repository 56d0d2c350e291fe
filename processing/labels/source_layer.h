#pragma once

#include "core/run/control.h"
#include "processing/basics/run.h"
#include "processing/labels/lifetimes.h"

#include <qgsvectorlayerfeatureiterator.h>

namespace tl {

/// A snapshot of a layer to label or to avoid, which a background thread may read.
class SourceLayer {
public:
  /// Denominators; 0 is no limit.
  struct ScaleRange {
    double zoomedIn = 0;
    double zoomedOut = 0;

    ScaleRange within(ScaleRange other) const {
      return {std::max(zoomedIn, other.zoomedIn), zoomedOut > 0 && other.zoomedOut > 0
                                                      ? std::min(zoomedOut, other.zoomedOut)
                                                      : std::max(zoomedOut, other.zoomedOut)};
    }
    bool operator==(const ScaleRange &) const = default;
  };

  /// On the thread that owns the layer.
  SourceLayer(QgsMapLayer &layer, const QString &parameter, bool selectedOnly, const Run &run);

  const QString &name() const { return mName; }
  const QString &key() const { return mKey; }
  const QgsCoordinateReferenceSystem &crs() const { return mCrs; }
  ScaleRange scaleRange() const { return mScaleRange; }
  QgsExpressionContext &expressions() { return mExpressions; }
  Lifetimes &lifetimes() { return *mLifetimes; }
  /// The same for a feature whether its layer is read for labels or for obstacles.
  std::int64_t identityOf(QgsFeatureId feature) const;

  /// Each feature is the current one of `expressions` during its visit.
  void forEachFeature(const Control &control, const std::function<void(const QgsFeature &)> &visit);

private:
  QString mName;
  QString mKey;
  QgsCoordinateReferenceSystem mCrs;
  ScaleRange mScaleRange;
  QgsExpressionContext mExpressions;
  std::unique_ptr<Lifetimes> mLifetimes;
  std::unique_ptr<QgsVectorLayerFeatureSource> mFeatures;
  std::optional<QgsFeatureIds> mSelection;
  double mCount = 1;
};

} // namespace tl
