#include "processing/video/backdrop.h"

#include "processing/input/source/layer_origin.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/input/tiles/basemap.h"
#include "processing/input/web/layer_server.h"
#include "processing/labels/style/layer_style.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/qgis/edge/cut_layer.h"
#include "processing/qgis/newer_layers.h"
#include "processing/qgis/stand_in_layer.h"
#include "processing/video/cached_tile_layer.h"
#include "processing/video/glide/gliding_raster.h"
#include "processing/video/timed/timed_layer.h"

#include <qgsannotationlayer.h>
#include <qgslayertree.h>
#include <qgsmaplayerstyle.h>
#include <qgsmaplayertemporalproperties.h>
#include <qgsmemoryproviderutils.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectortilelabeling.h>
#include <qgsvectortilelayer.h>

#include <QRegularExpression>

namespace tl {
namespace {

QList<QgsMapLayer *> visibleLayersOf(const QgsProject &project) {
  QList<QgsMapLayer *> layers;
  const QgsLayerTree *tree = project.layerTreeRoot();
  const QList<QgsMapLayer *> checked = tree->checkedLayers();
  for (QgsMapLayer *layer : tree->layerOrder()) {
    if (checked.contains(layer))
      layers << layer;
  }
  // A layer whose file is gone has no geometry, and so no place in the order.
  for (QgsMapLayer *layer : checked) {
    if (layer && !layer->isValid() && !layers.contains(layer))
      layers << layer;
  }
  return layers;
}

/// Returns the names of the layers whose moving points get a dot from these labels.
QSet<QVariant> trackedLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels) {
  QSet<QVariant> names;
  for (const PlannedLabel &label : labels) {
    for (const LabelLook &look : label.looks) {
      if (!look.source.track.isEmpty() && hasSymbols(activities))
        names << look.source.layer;
    }
  }
  return names;
}

/// Copies a layer with unsaved edits into memory. A clone would read the file again, which has none of the
/// edits.
std::unique_ptr<QgsVectorLayer> snapshotOf(QgsVectorLayer &layer) {
  constexpr auto kOwnId = "temporal_labeling_id";
  constexpr auto kLook = QgsMapLayer::Symbology | QgsMapLayer::Labeling | QgsMapLayer::Diagrams |
                         QgsMapLayer::Rendering | QgsMapLayer::CustomProperties;
  QgsFields fields = layer.fields();
  fields.append(compat::field(kOwnId, QMetaType::LongLong));
  std::unique_ptr<QgsVectorLayer> snapshot(
      QgsMemoryProviderUtils::createMemoryLayer(layer.name(), fields, layer.wkbType(), layer.crs()));
  QgsFeatureList features = featuresOf(&layer);
  for (QgsFeature &feature : features)
    feature.setAttributes(feature.attributes() << feature.id());
  snapshot->dataProvider()->addFeatures(features, QgsFeatureSink::FastInsert);
  snapshot->updateExtents();
  QDomDocument style;
  QString problem;
  layer.exportNamedStyle(style, problem, QgsReadWriteContext(), kLook);
  style.setContent(style.toString(-1).replace(QRegularExpression(R"([$@]id\b)"), kOwnId));
  snapshot->importNamedStyle(style, problem, kLook);
  return snapshot;
}

} // namespace

QString missingLayerText(const QString &name) {
  return Text::tr("The background layer “%1” cannot be opened, so the film lacks it. Repair its data source, "
                  "or switch it off.")
      .arg(name);
}

QString labelsOnGroundText(const QList<QgsMapLayer *> &layers, const QList<QgsMapLayer *> &planned) {
  QStringList names;
  for (QgsMapLayer *layer : layers) {
    const auto *vector = qobject_cast<const QgsVectorLayer *>(layer);
    const bool hasLabels = vector ? vector->labelsEnabled() : drawsTileLabels(*layer);
    if (hasLabels && !planned.contains(layer) && roleOf(layer) == LayerRole::Other)
      names << Text::tr("“%1”").arg(layer->name());
  }
  if (names.isEmpty())
    return {};
  return Text::tr("The labels of %1 were not planned, so they lie on the ground of the tilted view, and may "
                  "flicker. Plan again with them among LAYERS or as BASEMAP, or switch those labels off.")
      .arg(names.join(", "));
}

bool mayOpenLater(const QgsMapLayer &layer) {
  return !qobject_cast<const QgsVectorLayer *>(&layer) && serverOf(layer).isValid();
}

QList<QgsMapLayer *> Backdrop::adopt(const QList<QgsMapLayer *> &wanted, bool isChosen, const Run &run) {
  QList<QgsMapLayer *> drawn;
  for (QgsMapLayer *layer : wanted) {
    // Labels of this or another animation would be drawn twice.
    const LayerRole role = roleOf(layer);
    if (!layer->isValid() && !mayOpenLater(*layer))
      run.warn(missingLayerText(layer->name()));
    else if (layer->isSpatial() && role != LayerRole::Activities && (isChosen || role != LayerRole::Camera))
      drawn << layer;
  }
  for (QgsMapLayer *layer : std::as_const(drawn)) {
    mLayers << layer;
    if (const auto members = tl::membersOf(*layer))
      mMembers[layer] = adopt(*members, /*isChosen=*/false, run);
  }
  return drawn;
}

Backdrop::Backdrop(const LayerReference &background, const Run &run, const MapCamera &camera,
                   const QgsVectorLayer &activities, const PlannedLabels &labels, const FilmLayout *layout)
    : mGround(camera.ground()), mIsTilted(camera.camera.tilts()),
      mTransforms(run.context().transformContext()) {
  QgsProject *project = run.context().project();
  QList<QgsMapLayer *> wanted = openLayersAndTiles(background, run);
  const bool isChosen = !wanted.isEmpty();
  if (layout)
    mStyles = layout->mapLook().styles;
  if (!isChosen && project)
    wanted = (layout ? layout->mapLook().layers : std::nullopt).value_or(visibleLayersOf(*project));
  QgsAnnotationLayer *notes = project ? project->mainAnnotationLayer() : nullptr;
  if (notes && !notes->isEmpty() && !wanted.contains(notes))
    wanted.prepend(notes);
  mTop = adopt(wanted, isChosen, run);
  for (QgsMapLayer *layer : std::as_const(mLayers)) {
    if (auto *vector = qobject_cast<QgsVectorLayer *>(layer); vector && vector->isModified())
      mEdited[layer] = snapshotOf(*vector);
  }
  const QList<QgsMapLayer *> known =
      mLayers + (project ? project->mapLayers().values() : QList<QgsMapLayer *>());
  mPlanned = labeledLayersOf(activities, labels, known);
  if (const QString warning = labelsOnGroundText(mLayers, mPlanned); mIsTilted && !warning.isEmpty())
    run.warn(warning);
  mWithoutSymbols = layersWithCarriedSymbols(activities, labels, known);
  for (const auto &[layer, source] : timedLayersOf(activities, labels, known)) {
    const bool isOnMap =
        mLayers.contains(layer) && (!mWithoutSymbols.contains(layer) || layer->diagramsEnabled());
    if (isOnMap || (layout && layout->mapLook().layersOfOtherMaps.contains(layer)))
      drawByTimesOfPlan(*layer, source, camera, run);
  }
  const QSet<QVariant> tracked = trackedLayersOf(activities, labels);
  for (QgsMapLayer *layer : std::as_const(mLayers)) {
    cacheTiles(*layer, run);
    cacheRaster(*layer);
  }
  for (QgsMapLayer *layer : std::as_const(mPlanned)) {
    if (tracked.contains(layer->name()) && mLayers.contains(layer) && !mWithoutSymbols.contains(layer) &&
        !mFilmRows.contains(layer))
      run.warn(
          Text::tr("Layer “%1” draws its fixes beside the dots that move with its labels. For one symbol "
                   "each, plan the labels again, or leave it out of BACKGROUND.")
              .arg(layer->name()));
  }
}

void Backdrop::drawByTimesOfPlan(QgsVectorLayer &layer, const TimedSource &source, const MapCamera &camera,
                                 const Run &run) {
  if (!source.fits(layer.fields())) {
    run.warn(Text::tr("Layer “%1” is not drawn by the times of its labels. %2")
                 .arg(layer.name(), source.lostFieldsText()));
    return;
  }
  QgsVectorLayer &withEdits = mEdited.contains(&layer) ? *mEdited[&layer] : layer;
  mFilmRows[&layer] =
      std::make_shared<FilmRows>(withEdits, source, camera.clock, camera.camera.period(), run);
}

void Backdrop::cacheTiles(QgsMapLayer &layer, const Run &run) {
  if (!qobject_cast<QgsVectorTileLayer *>(&layer) || !layer.isValid())
    return;
  const std::unique_ptr<QgsMapLayer> styled = styledCopyOf(layer);
  auto *tiles = qobject_cast<QgsVectorTileLayer *>(styled.get());
  if (tiles && drawsTileLabels(*tiles) && !mPlanned.contains(&layer) && !mIsTilted)
    run.warn(unplannedBasemapText(layer.name()));
  if (tiles && TileCache::canHold(*tiles))
    mTileCaches[&layer] = std::make_shared<TileCache>(*tiles, expressionsFor(layer, run));
}

void Backdrop::cacheRaster(QgsMapLayer &layer) {
  if (!qobject_cast<QgsRasterLayer *>(&layer) || !layer.isValid())
    return;
  const std::unique_ptr<QgsMapLayer> styled = styledCopyOf(layer);
  if (!styled)
    return;
  if (auto patches = RasterPatchCache::of(*qobject_cast<QgsRasterLayer *>(styled.get())))
    mPatches[&layer] = std::move(patches);
}

QSet<QString> Backdrop::timeVariables() const {
  QSet<QString> names;
  for (QgsMapLayer *layer : mLayers) {
    if (mWithoutSymbols.contains(layer) && !qobject_cast<QgsVectorTileLayer *>(layer))
      continue;
    QDomDocument document;
    QDomElement root = document.appendChild(document.createElement("maplayer")).toElement();
    layer->writeLayerXml(root, document, QgsReadWriteContext());
    // A layer whose labels are planned does not draw them.
    if (mPlanned.contains(layer))
      root.removeChild(root.firstChildElement("labeling"));
    names += timeVariablesIn(document.toString(-1) + mStyles.value(layer->id()));
    if (!mFilmRows.contains(layer) && layer->temporalProperties() && layer->temporalProperties()->isActive())
      names += {"map_start_time", "map_end_time"};
  }
  return names;
}

std::unique_ptr<QgsMapLayer> Backdrop::copyOf(QgsMapLayer &layer) const {
  if (mTileCaches.contains(&layer))
    return std::make_unique<CachedTileLayer>(layer, mTileCaches.at(&layer));
  std::unique_ptr<QgsMapLayer> copy = styledCopyOf(layer);
  if (copy && copy->isValid() && mPatches.contains(&layer))
    return std::make_unique<GlidingRaster>(std::move(copy), mPatches.at(&layer));
  if (!qobject_cast<QgsVectorLayer *>(copy.get()))
    return copy;
  std::unique_ptr<QgsVectorLayer> drawn(qobject_cast<QgsVectorLayer *>(copy.release()));
  if (mFilmRows.contains(&layer))
    putInFront(timedLayerFor(*drawn, mFilmRows.at(&layer), mTransforms), drawn);
  putInFront(cutLayerFor(*drawn, mGround, mTransforms), drawn);
  return drawn;
}

std::unique_ptr<QgsMapLayer> Backdrop::labelsOf(QgsMapLayer &layer) const {
  const std::unique_ptr<QgsMapLayer> styled =
      mTileCaches.contains(&layer) && !mPlanned.contains(&layer) ? styledCopyOf(layer) : nullptr;
  return styled ? onlyLabelsOf(*qobject_cast<QgsVectorTileLayer *>(styled.get())) : nullptr;
}

/// Clones a layer with its whole look.
/// In QGIS 3.22 a clone lacks the temporal settings, a scratch layer's filter, and the labels of tiles.
std::unique_ptr<QgsMapLayer> Backdrop::styledCopyOf(QgsMapLayer &layer) const {
  const auto edited = mEdited.find(&layer);
  std::unique_ptr<QgsMapLayer> copy(edited == mEdited.end() ? layer.clone() : edited->second->clone());
  if (!copy || (!copy->isValid() && !mayOpenLater(layer)))
    return nullptr;
  if (mStyles.contains(layer.id()))
    QgsMapLayerStyle(mStyles[layer.id()]).writeToLayer(copy.get());
  if (layer.temporalProperties() && copy->temporalProperties()) {
    QDomDocument document;
    QDomElement settings = document.createElement("layer");
    layer.temporalProperties()->writeXml(settings, document, QgsReadWriteContext());
    copy->temporalProperties()->readXml(settings, QgsReadWriteContext());
  }
  if (auto *vector = qobject_cast<QgsVectorLayer *>(copy.get())) {
    auto *original = qobject_cast<QgsVectorLayer *>(&layer);
    if (edited == mEdited.end() && vector->subsetString() != original->subsetString())
      vector->setSubsetString(original->subsetString());
    if (mPlanned.contains(original))
      vector->setLabelsEnabled(false);
    if (mWithoutSymbols.contains(original))
      vector->setRenderer(std::make_unique<QgsNullSymbolRenderer>().release());
  }
  if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(copy.get()); tiles && !tiles->labeling()) {
    if (const QgsVectorTileLabeling *labeling = qobject_cast<QgsVectorTileLayer *>(&layer)->labeling())
      tiles->setLabeling(labeling->clone());
  }
  if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(copy.get()); tiles && mWithoutSymbols.contains(&layer))
    removeIconsOfLabels(*tiles, *tiles);
  return copy;
}

} // namespace tl
