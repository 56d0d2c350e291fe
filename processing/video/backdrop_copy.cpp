#include "processing/video/backdrop_copy.h"

#include "processing/qgis/newer_layers.h"
#include "processing/video/cached_tile_layer.h"
#include "processing/video/glide/gliding_markers.h"
#include "processing/video/glide/gliding_raster.h"
#include "processing/video/glide/standing_markers.h"
#include "processing/video/masks.h"

#include <qgsmaplayerstyle.h>

namespace tl {
namespace {

/// Returns the XML of a layer's style. A layer that did not open with its project has only kept the project's
/// text about it.
QString styleTextOf(QgsMapLayer &layer) {
  if (!layer.isValid())
    return layer.originalXmlProperties();
  QgsMapLayerStyle style;
  style.readFromLayer(&layer);
  return style.xmlData();
}

} // namespace

BackdropCopy::BackdropCopy(const Backdrop &backdrop, const QgsLabelingEngineSettings &labeling)
    : mLabeling(labeling) {
  mTop = copiesOf(backdrop.topLayers(), backdrop);
  const StandIn shown = [&](QgsMapLayer *layer) {
    return backdrop.layers().contains(layer) ? copyOf(layer, backdrop) : nullptr;
  };
  for (QgsMapLayer *layer : backdrop.layers()) {
    QgsMapLayer *copy = shown(layer);
    if (!copy)
      continue;
    mHasLabels = mHasLabels || QgsPalLabeling::staticWillUseLayer(copy);
    relinkAnnotations(*layer, *copy, shown);
    if (auto *vector = qobject_cast<QgsVectorLayer *>(copy))
      redirectMasks(*vector, mIds);
    letMarkersGlide(*copy);
    if (backdrop.isTilted())
      letMarkersStand(*copy);
    mOpacities[layer] = copy->opacity();
  }
  // A rule may keep labels off a layer that is not shown.
  redirectLabelingRules(mLabeling,
                        [&](QgsMapLayer *layer) { return layer ? copyOf(layer, backdrop) : nullptr; });
}

QList<QgsMapLayer *> BackdropCopy::copiesOf(const QList<QgsMapLayer *> &layers, const Backdrop &backdrop) {
  QList<QgsMapLayer *> copies;
  for (QgsMapLayer *layer : layers) {
    if (std::unique_ptr<QgsMapLayer> labels = backdrop.labelsOf(*layer)) {
      copies << mTileLabels.emplace_back(std::move(labels)).get();
      mHasLabels = true;
    }
    copies << copyOf(layer, backdrop);
  }
  copies.removeAll(nullptr);
  return copies;
}

QgsMapLayer *BackdropCopy::copyOf(QgsMapLayer *layer, const Backdrop &backdrop) {
  if (mCopies.contains(layer))
    return mCopies[layer].get();
  const QList<QgsMapLayer *> *members = backdrop.membersOf(*layer);
  std::unique_ptr<QgsMapLayer> made =
      members ? groupLike(*layer, copiesOf(*members, backdrop)) : backdrop.copyOf(*layer);
  QgsMapLayer *copy = made.get();
  mCopies[layer] = std::move(made);
  if (!copy)
    mLost << layer->name();
  else
    mIds[layer->id()] = copy->id();
  // The copy of a layer that did not open may open itself, but it has the original's empty extent.
  if (copy && !(copy->isValid() && layer->isValid()))
    mClosed[copy] = styleTextOf(*layer);
  return copy;
}

void BackdropCopy::moveTo(QThread *thread) const {
  for (const auto &[original, copy] : mCopies) {
    if (copy)
      copy->moveToThread(thread);
  }
  for (const std::unique_ptr<QgsMapLayer> &labels : mTileLabels)
    labels->moveToThread(thread);
}

void BackdropCopy::reopen() {
  for (QgsMapLayer *layer : mClosed.keys()) {
    layer->setDataSource(layer->source(), layer->name(), layer->providerType(),
                         QgsDataProvider::ProviderOptions());
    if (QDomDocument style; layer->isValid() && style.setContent(mClosed.take(layer))) {
      QString problem;
      QgsReadWriteContext context;
      layer->readSymbology(style.documentElement(), problem, context);
    }
  }
}

void BackdropCopy::prepareFor(const FrameDescription &description, const QgsMapSettings &view,
                              ServerWatch &servers, const Control &control) {
  for (const auto &[original, share] : description.fades) {
    if (QgsMapLayer *copy = mCopies[original].get()) {
      // A layer that hands over to another stays a little beyond its scale range.
      copy->setScaleBasedVisibility(share == 0);
      copy->setOpacity(mOpacities[original] * share);
    }
  }
  for (const auto &[original, copy] : mCopies) {
    if (auto *tiles = dynamic_cast<CachedTileLayer *>(copy.get()))
      tiles->prepareFor(view, description.zooms, control);
    if (auto *raster = dynamic_cast<GlidingRaster *>(copy.get()))
      raster->prepareFor(view, description.zooms, [&servers] { return servers.failures(); });
  }
}

QMap<QString, QString> BackdropCopy::problemsWith(const QgsMapRendererJob::Errors &errors) const {
  QMap<QString, QString> problems;
  for (const QString &name : mLost)
    problems[name] = missingLayerText(name);
  for (const auto &[original, copy] : mCopies) {
    if (copy && !copy->isValid())
      problems[copy->name()] = missingLayerText(copy->name());
    for (const QgsMapRendererJob::Error &error : errors) {
      if (copy && copy->id() == error.layerID && !ServerWatch::isAboutRefusedTile(error.message))
        problems[copy->name()] =
            Text::tr("The background layer “%1” failed to draw, so some frames lack it: %2")
                .arg(copy->name(), error.message.simplified());
    }
  }
  return problems;
}

} // namespace tl
