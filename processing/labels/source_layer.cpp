#include "processing/labels/source_layer.h"

#include "core/run/random.h"

#include "processing/basics/source_layers.h"
#include <qgsexpressioncontextutils.h>
#include <qgsvectorlayer.h>

namespace tl {

SourceLayer::SourceLayer(QgsMapLayer &layer, const QString &parameter, bool selectedOnly, const Run &run)
    : mName(layer.name()), mKey(sourceKeyOf(layer)), mCrs(layer.crs()),
      mExpressions(run.context().expressionContext()) {
  auto *vector = qobject_cast<QgsVectorLayer *>(&layer);
  if (!vector || !vector->isSpatial())
    fail(Text::tr("%1: layer “%2” has no points, lines or polygons. Choose a vector layer with geometry.")
             .arg(parameter, mName));
  if (!mCrs.isValid())
    fail(Text::tr("%1: layer “%2” has no CRS. Assign one in the layer's properties.").arg(parameter, mName));
  if (run.context().project() && run.context().project()->mapLayer(layer.id()))
    mId = sourceIdOf(layer);
  if (layer.hasScaleBasedVisibility())
    mScaleRange = {layer.maximumScale(), layer.minimumScale()};
  mExpressions << QgsExpressionContextUtils::globalScope()
               << QgsExpressionContextUtils::projectScope(run.context().project())
               << QgsExpressionContextUtils::layerScope(vector);
  mExpressions.setFields(vector->fields());
  mLifetimes = std::make_unique<Lifetimes>(*vector, mExpressions);
  mFeatures = std::make_unique<QgsVectorLayerFeatureSource>(vector);
  if (selectedOnly || run.wantsSelectionOf(parameter, layer))
    mSelection = vector->selectedFeatureIds();
  mCount = double(std::max<qint64>(1, vector->featureCount()));
}

std::int64_t SourceLayer::identityOf(QgsFeatureId feature) const {
  return std::int64_t(Random(mKey.mid(1).toULongLong(nullptr, 16)).branch(feature).next() / 2);
}

void SourceLayer::forEachFeature(const Control &control,
                                 const std::function<void(const QgsFeature &)> &visit) {
  // A request for the selection would come in another order in every run.
  QgsFeatureIterator features = mFeatures->getFeatures(QgsFeatureRequest());
  double done = 0;
  for (QgsFeature feature; features.nextFeature(feature);) {
    control.report(std::min(1.0, ++done / mCount));
    control.throwIfCancelled();
    if (mSelection && !mSelection->contains(feature.id()))
      continue;
    mExpressions.setFeature(feature);
    visit(feature);
  }
}

} // namespace tl
