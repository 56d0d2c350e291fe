#pragma once

#include "core/run/control.h"
#include "processing/input/source/distinct_shapes.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/source/lifetimes.h"
#include "processing/run/open_layers.h"

#include <qgsvectorlayerfeatureiterator.h>

namespace tl {

/// This is a snapshot of a layer to label or to avoid, which a background thread may read.
class VectorSource {
public:
  /// A listing has features that no layer holds, each with the times of the film at which it is there.
  struct Listing {
    QString name;
    QString key;
    QString id;
    QgsExpressionContext expressions;
    std::map<QgsFeatureId, std::pair<QgsFeature, SpanSet>> features = {};
  };

  /// Makes a source of listed features. `blank` is an empty layer that has their fields and their CRS.
  VectorSource(QgsVectorLayer &blank, Listing listing);
  /// Call this on the thread that owns the layer.
  VectorSource(const ChosenLayer &chosen, const QString &parameter, const Run &run,
               const TimeFields &timeFields = {});

  const QString &name() const { return mName; }
  const QString &key() const { return mKey; }
  /// Returns an id that tells a layer of the project from others with the same data. It is empty for any
  /// other layer.
  const QString &id() const { return mId; }
  /// Returns the first part of its labels' keys.
  const QString &table() const { return mTable; }
  void setTable(const QString &table) { mTable = table; }
  /// Once `countsHashes` was called, these know all features that the last `forEachFeature` has passed.
  FeatureHashes &hashes() { return mHashes; }
  /// Makes the next `forEachFeature` count the hash of each feature, selected or not.
  void countsHashes() { mCountsHashes = true; }
  /// Makes each feature come with the symbol that its data holds for it, if any.
  void readsEmbeddedSymbols() { mRequest.setFlags(compat::kEmbeddedSymbols); }
  bool hasSelection() const { return mSelection.has_value(); }
  /// Without a selection, all features count as selected.
  bool isSelected(QgsFeatureId feature) const { return !mSelection || mSelection->contains(feature); }
  double featureCount() const { return mCount; }
  const QgsCoordinateReferenceSystem &crs() const { return mCrs; }
  /// Returns the times of the film that lie in the layer's scale range.
  SpanSet whenShown(const MapCamera &camera, const KeyframeTree &tree) const {
    return mScaleRange.whenShown(camera, tree);
  }
  /// Returns those of the times at which the listing has the feature. A source without a listing returns them
  /// all.
  SpanSet whenListed(QgsFeatureId feature, const SpanSet &times) const;
  QgsExpressionContext &expressions() { return mExpressions; }
  Lifetimes &lifetimes() { return *mLifetimes; }
  /// Returns a number that is the same for a feature whether its layer is read for labels or for obstacles.
  std::int64_t identityOf(QgsFeatureId feature) const;

  /// Decides at the first call how the layer's times are written.
  void settleTimes(TimeColumn::Of kind, const Run &run, const Control &control);
  /// Each feature is the current one of `expressions` during its visit.
  void forEachFeature(const Control &control, const std::function<void(const QgsFeature &)> &visit);

  /// Reads the features into memory at the first call, so that later visits are quick. Rows with the same
  /// shape share it there. Unselected rows are kept only if the layer lacks ends, since they may end a
  /// selected one. The hashes of the rows that are not kept are counted.
  DistinctShapes &keepFeatures(const Control &control);
  /// Visits the kept features that have a geometry, selected or not, each with the number of its shape.
  void forEachShapedFeature(const Control &control,
                            const std::function<void(const QgsFeature &, int)> &visit);
  int keptWithoutGeometry() const { return int(std::ranges::count(mKept, -1, &Kept::shape)); }

private:
  struct Kept {
    QgsFeature feature;
    int shape = -1; ///< This is -1 for a feature without geometry.
  };

  void readFeatures(const Control &control, const std::function<void(QgsFeature &)> &visit);
  bool isOfOwnKind(const QgsFeature &feature) const;

  QString mName;
  QString mKey;
  QString mId;
  QString mTable = "basemap";
  QgsCoordinateReferenceSystem mCrs;
  ScaleRange mScaleRange;
  QgsExpressionContext mExpressions;
  std::unique_ptr<Lifetimes> mLifetimes;
  bool mAreTimesSettled = false;
  std::unique_ptr<QgsVectorLayerFeatureSource> mFeatures; ///< It is null for a listing.
  QgsFeatureRequest mRequest;
  decltype(Listing::features) mListed;
  std::vector<Kept> mKept;
  std::unique_ptr<DistinctShapes> mShapes; ///< It is null until the features are kept.
  std::optional<QgsFeatureIds> mSelection;
  double mCount = 1;
  FeatureHashes mHashes;
  bool mCountsHashes = false;
  bool mIsFileWithFeatures = false;
  /// Features with these kinds of geometry are skipped, since `layersOfOtherKinds` gives them.
  QList<compat::GeometryType> mOtherKinds;
  /// If this is set, mixed shapes are skipped, since `layersOfMixedShapes` gives them.
  bool mSkipsMixedShapes = false;
};

} // namespace tl
