#include "processing/input/source/vector_source.h"

#include "core/run/random.h"
#include "processing/qgis/whole_features.h"
#include "processing/run/file_parts.h"

#include <qgsvectorlayer.h>

namespace tl {

VectorSource::VectorSource(QgsVectorLayer &blank, Listing listing)
    : mName(listing.name), mKey(listing.key), mId(listing.id), mCrs(blank.crs()), mScaleRange(blank),
      mExpressions(listing.expressions),
      mLifetimes(std::make_unique<Lifetimes>(blank, mExpressions, TimeFields())),
      mListed(std::move(listing.features)), mCount(double(mListed.size())) {
  mExpressions.setFields(blank.fields());
}

VectorSource::VectorSource(const ChosenLayer &chosen, const QString &parameter, const Run &run,
                           const TimeFields &timeFields)
    : mName(chosen.layer->name()), mKey(sourceKeyOf(*chosen.layer)), mId(projectIdOf(*chosen.layer, run)),
      mTable(tableNameOf(*chosen.layer)), mCrs(chosen.layer->crs()), mScaleRange(*chosen.layer),
      mExpressions(expressionsFor(*chosen.layer, run)), mSelection(chosen.selection) {
  auto *vector = qobject_cast<QgsVectorLayer *>(chosen.layer);
  if (!vector || !vector->isSpatial())
    fail(Text::tr("%1: layer “%2” has no points, lines or polygons. Choose a vector layer with geometry.")
             .arg(parameter, mName));
  if (!mCrs.isValid())
    fail(Text::tr("%1: layer “%2” has no CRS. Assign one in the layer's properties.").arg(parameter, mName));
  mExpressions.setFields(vector->fields());
  mLifetimes = std::make_unique<Lifetimes>(*vector, mExpressions, timeFields);
  mFeatures = std::make_unique<QgsVectorLayerFeatureSource>(vector);
  mIsFileWithFeatures = vector->providerType() == "ogr" && vector->featureCount() > 0;
  mHashes = FeatureHashes(*vector);
  mOtherKinds = otherKindsIn(*vector);
  mSkipsMixedShapes = listsMixedShapes(*vector);
  mCount = double(std::max<qint64>(1, vector->featureCount()));
}

SpanSet VectorSource::whenListed(QgsFeatureId feature, const SpanSet &times) const {
  return mFeatures ? times : intersection(times, mListed.at(feature).second);
}

std::int64_t VectorSource::identityOf(QgsFeatureId feature) const {
  return std::int64_t(Random(mKey.mid(1).toULongLong(nullptr, 16)).branch(feature).next() / 2);
}

void VectorSource::settleTimes(TimeColumn::Of kind, const Run &run, const Control &control) {
  if (std::exchange(mAreTimesSettled, true) || !mLifetimes->isPerFeature())
    return;
  const QString decision = mLifetimes->settle(mExpressions, kind, [&](const std::function<void()> &visit) {
    if (mShapes)
      forEachShapedFeature(control, [&](const QgsFeature &, int) { visit(); });
    else
      forEachFeature(control, [&](const QgsFeature &) { visit(); });
  });
  if (!decision.isEmpty())
    run.info(decision);
  if (!mLifetimes->doubt().isEmpty())
    run.warn(mLifetimes->doubt());
}

bool VectorSource::isOfOwnKind(const QgsFeature &feature) const {
  return !mOtherKinds.contains(feature.geometry().type()) &&
         !(mSkipsMixedShapes && isMixedShape(feature.geometry()));
}

void VectorSource::readFeatures(const Control &control, const std::function<void(QgsFeature &)> &visit) {
  // All features are read, since a request for the selection would come in another order in every run.
  std::optional<WholeFeatures> features;
  if (mFeatures)
    features.emplace(mName, [&] { return mFeatures->getFeatures(mRequest); });
  auto listed = mListed.begin();
  const auto next = [&](QgsFeature &feature) {
    if (listed == mListed.end())
      return features && features->next(feature);
    feature = listed->second.first;
    ++listed;
    return true;
  };
  double done = 0;
  for (QgsFeature feature; next(feature);) {
    control.report(std::min(1.0, ++done / mCount));
    control.throwIfCancelled();
    visit(feature);
  }
  if (done == 0 && mIsFileWithFeatures)
    failToRead(mName, Text::tr("its file is gone or has changed"));
}

void VectorSource::forEachFeature(const Control &control,
                                  const std::function<void(const QgsFeature &)> &visit) {
  const bool countsHashes = std::exchange(mCountsHashes, false) && mFeatures;
  const auto take = [&](const QgsFeature &feature) {
    if (countsHashes)
      mHashes.count(mHashes.of(feature));
    if (!isSelected(feature.id()) || (!mShapes && !isOfOwnKind(feature)))
      return;
    mExpressions.setFeature(feature);
    visit(feature);
  };
  if (!mShapes) {
    readFeatures(control, take);
    return;
  }
  for (const Kept &kept : mKept) {
    control.throwIfCancelled();
    take(kept.feature);
  }
}

DistinctShapes &VectorSource::keepFeatures(const Control &control) {
  if (mShapes)
    return *mShapes;
  auto shapes = std::make_unique<DistinctShapes>();
  readFeatures(control, [&](QgsFeature &feature) {
    if (!isOfOwnKind(feature) || !(isSelected(feature.id()) || mLifetimes->lacksEnds())) {
      mHashes.count(mHashes.of(feature));
      return;
    }
    const int shape = feature.geometry().isEmpty() ? -1 : shapes->numberOf(feature.geometry());
    if (shape >= 0)
      feature.setGeometry((*shapes)[shape]);
    // A feature shares its data with its copies, so the reader gets a new one to fill.
    mKept.push_back({.feature = std::exchange(feature, QgsFeature()), .shape = shape});
  });
  mShapes = std::move(shapes);
  return *mShapes;
}

void VectorSource::forEachShapedFeature(const Control &control,
                                        const std::function<void(const QgsFeature &, int)> &visit) {
  for (const Kept &kept : mKept) {
    control.throwIfCancelled();
    if (kept.shape < 0)
      continue;
    mExpressions.setFeature(kept.feature);
    visit(kept.feature, kept.shape);
  }
}

} // namespace tl
