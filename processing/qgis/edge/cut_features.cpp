#include "processing/qgis/edge/cut_features.h"

#include "processing/qgis/qgis_versions.h"

#include <qgsvectorlayerfeatureiterator.h>

namespace tl {
namespace {

/// Cuts each feature that the layer's own iterator gives. It has no request of its own, as that iterator does
/// all the filtering and ordering.
class CutIterator : public QgsAbstractFeatureIterator {
public:
  CutIterator(std::shared_ptr<QgsVectorLayerFeatureSource> source, const QgsFeatureRequest &request,
              std::shared_ptr<FeatureCutter> cutter)
      : QgsAbstractFeatureIterator(QgsFeatureRequest()), mSource(std::move(source)),
        mWhole(mSource->getFeatures(request)), mCutter(std::move(cutter)) {}

  bool rewind() override { return mWhole.rewind(); }
  bool close() override {
    mClosed = true;
    return mWhole.close();
  }
  bool isValid() const override { return mWhole.isValid(); }
  void setInterruptionChecker(QgsFeedback *feedback) override { mWhole.setInterruptionChecker(feedback); }

protected:
  bool fetchFeature(QgsFeature &feature) override {
    if (!mWhole.nextFeature(feature))
      return false;
    mCutter->cut(feature);
    return true;
  }

private:
  std::shared_ptr<QgsVectorLayerFeatureSource> mSource;
  QgsFeatureIterator mWhole;
  std::shared_ptr<FeatureCutter> mCutter;
};

class CutSource : public QgsAbstractFeatureSource {
public:
  CutSource(const QgsVectorLayer *layer, std::shared_ptr<FeatureCutter> cutter)
      : mSource(layer ? std::make_shared<QgsVectorLayerFeatureSource>(layer) : nullptr),
        mCutter(std::move(cutter)) {}

  QgsFeatureIterator getFeatures(const QgsFeatureRequest &request) override {
    if (!mSource)
      return {};
    QgsFeatureRequest own = request;
    // The pieces serve at every zoom, so they are cut from the true shapes.
    own.setSimplifyMethod({});
    return std::make_unique<CutIterator>(mSource, own, mCutter).release();
  }

private:
  std::shared_ptr<QgsVectorLayerFeatureSource> mSource;
  std::shared_ptr<FeatureCutter> mCutter;
};

} // namespace

void FeatureCutter::cut(QgsFeature &feature) {
  const QgsGeometry shape = feature.geometry();
  if (shape.isEmpty() || shape.type() == compat::kPointGeometry)
    return;
  const std::lock_guard lock(mMutex);
  auto known = mKnown.find(feature.id());
  if (known == mKnown.end() || known->bounds != shape.boundingBox())
    known = mKnown.insert(feature.id(), {.bounds = shape.boundingBox(), .pieces = mEdge.cut(shape)});
  // A geometry remembers its bounds at first use, so each reader gets a copy of its own.
  if (const std::optional<QgsGeometry> &pieces = known->pieces)
    feature.setGeometry(pieces->isNull() ? QgsGeometry() : QgsGeometry(pieces->constGet()->clone()));
}

std::unique_ptr<QgsAbstractFeatureSource> cutFeaturesOf(const QgsVectorLayer *layer,
                                                        std::shared_ptr<FeatureCutter> cutter) {
  return std::make_unique<CutSource>(layer, std::move(cutter));
}

} // namespace tl
