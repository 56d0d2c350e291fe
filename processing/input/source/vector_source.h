#pragma once

#include "core/run/control.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/input/source/filter_check.h"
#include "processing/input/source/layer_origin.h"
#include "processing/run/open_layers.h"

#include <qgsvectorlayerfeatureiterator.h>

namespace tl {

/// A snapshot of a layer to label or to avoid, which a background thread may read.
class VectorSource {
public:
  /// Features that no layer holds, each with the times of the film at which it is there.
  struct Listing {
    QString name;
    QString key;
    QString id;
    QgsExpressionContext expressions;
    std::map<QgsFeatureId, std::pair<QgsFeature, SpanSet>> features = {};
  };

  /// `blank` has their fields and their CRS.
  VectorSource(QgsVectorLayer &blank, Listing listing);
  /// On the thread that owns the layer.
  VectorSource(const ChosenLayer &chosen, const QString &parameter, const Run &run,
               const TimeFields &timeFields = {});

  const QString &name() const { return mName; }
  const QString &key() const { return mKey; }
  /// Tells a layer of the project from its twins; empty for any other layer.
  const QString &id() const { return mId; }
  /// Returns the first part of its labels' keys.
  const QString &table() const { return mTable; }
  void setTable(const QString &table) { mTable = table; }
  /// Once `countsHashes` was called, these know all features that the last `forEachFeature` has passed.
  FeatureHashes &hashes() { return mHashes; }
  /// Makes the next `forEachFeature` count the hash of each feature, selected or not.
  void countsHashes() { mCountsHashes = true; }
  double featureCount() const { return mCount; }
  const QgsCoordinateReferenceSystem &crs() const { return mCrs; }
  /// The times of the film in the layer's scale range.
  SpanSet whenShown(const MapCamera &camera, const KeyframeTree &tree) const {
    return mScaleRange.whenShown(camera, tree);
  }
  /// Those of these times at which its listing, if any, has the feature.
  SpanSet whenListed(QgsFeatureId feature, const SpanSet &times) const;
  QgsExpressionContext &expressions() { return mExpressions; }
  Lifetimes &lifetimes() { return *mLifetimes; }
  /// The same for a feature whether its layer is read for labels or for obstacles.
  std::int64_t identityOf(QgsFeatureId feature) const;

  /// Decides how its times are written, at the first call. Warns if QGIS would draw events at other times.
  void settleTimes(TimeColumn::Of kind, const Run &run, const Control &control);
  /// Each feature is the current one of `expressions` during its visit.
  void forEachFeature(const Control &control, const std::function<void(const QgsFeature &)> &visit);

private:
  QString mName;
  QString mKey;
  QString mId;
  QString mTable = "basemap";
  QgsCoordinateReferenceSystem mCrs;
  ScaleRange mScaleRange;
  QgsExpressionContext mExpressions;
  std::unique_ptr<Lifetimes> mLifetimes;
  std::unique_ptr<FilterCheck> mFilter; ///< Null for a layer that QGIS does not draw.
  bool mAreTimesSettled = false;
  std::unique_ptr<QgsVectorLayerFeatureSource> mFeatures; ///< Null for a listing.
  decltype(Listing::features) mListed;
  std::optional<QgsFeatureIds> mSelection;
  double mCount = 1;
  FeatureHashes mHashes;
  bool mCountsHashes = false;
  bool mIsFileWithFeatures = false;
  /// The kinds of geometry that it leaves to `layersOfOtherKinds`.
  QList<compat::GeometryType> mOtherKinds;
  /// Whether it leaves its mixed shapes to `layersOfMixedShapes`.
  bool mSkipsMixedShapes = false;
};

} // namespace tl
