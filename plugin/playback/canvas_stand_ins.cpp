#include "plugin/playback/canvas_stand_ins.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/tiles/basemap.h"
#include "processing/qgis/edge/cut_layer.h"
#include "processing/qgis/stand_in_layer.h"
#include "processing/video/live_tile_layer.h"
#include "processing/video/timed/timed_layer.h"

#include <qgsexpressioncontextutils.h>
#include <qgsmemoryproviderutils.h>
#include <qgsproject.h>

#include <QScopedValueRollback>

namespace tl {
namespace {

/// Even a muted layer has a stand-in, so that it keeps its place when the canvas's own list is set again.
std::unique_ptr<QgsVectorLayer> emptyLayerLike(const QgsVectorLayer &layer) {
  return std::unique_ptr<QgsVectorLayer>(
      QgsMemoryProviderUtils::createMemoryLayer(layer.name(), {}, compat::WkbType::Point, layer.crs()));
}

} // namespace

CanvasStandIns::CanvasStandIns(QgsMapCanvas &canvas, const MapCamera &camera, QSet<QString> muted,
                               const std::map<QgsVectorLayer *, TimedSource> &timed)
    : mCanvas(&canvas), mGround(camera.ground()), mLayersDrawnEmpty(std::move(muted)) {
  for (const auto &entry : timed) {
    QgsVectorLayer *layer = entry.first;
    mTimed[layer] =
        std::make_unique<CanvasRows>(*layer, entry.second, camera, [this, layer] { noteChange(*layer); });
    connect(layer, &QgsMapLayer::willBeDeleted, this, [this, layer] {
      mOriginals.removeAll(layer);
      mTimed.extract(layer);
    });
  }
  // One change of a layer often sends several signals.
  mUpdate.setSingleShot(true);
  connect(&mUpdate, &QTimer::timeout, this, [this] { showStandIns(); });
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] {
    if (mCanvas && !mIsSettingLayers)
      takeLayersOfCanvas();
  });
  connect(&canvas, &QgsMapCanvas::destinationCrsChanged, this, [this] {
    for (const auto &[layer, standIns] : mStandIns)
      mChanged << layer;
    showStandIns();
  });
  takeLayersOfCanvas();
}

CanvasStandIns::~CanvasStandIns() {
  QList<QgsMapLayer *> originals(mOriginals.begin(), mOriginals.end());
  originals.removeAll(nullptr);
  if (mCanvas)
    setLayersOfCanvas(originals);
  // The events that are handled while a reading ends must not bring the stand-ins back.
  mCanvas = nullptr;
  while (!mTimed.empty())
    mTimed.extract(mTimed.begin());
}

void CanvasStandIns::takeLayersOfCanvas() {
  mOriginals.clear();
  for (QgsMapLayer *layer : mCanvas->mapSettings().layers()) {
    // Another plugin may set the canvas's own list again, with our stand-ins in it.
    const auto owner = std::ranges::find_if(mStandIns, [&](const auto &entry) {
      return std::ranges::count(entry.second, layer, &std::unique_ptr<QgsMapLayer>::get) > 0;
    });
    QgsMapLayer *original = owner == mStandIns.end() ? layer : owner->first;
    if (!mOriginals.contains(original))
      mOriginals << original;
  }
  showStandIns();
}

void CanvasStandIns::watch(QgsMapLayer &layer) {
  const auto changed = [this, &layer] { noteChange(layer); };
  connect(&layer, &QgsMapLayer::repaintRequested, this, changed);
  connect(&layer, &QgsMapLayer::crsChanged, this, changed);
  connect(&layer, &QgsMapLayer::editingStarted, this, changed);
  connect(&layer, &QgsMapLayer::editingStopped, this, changed);
  connect(&layer, &QgsMapLayer::willBeDeleted, this, [this, &layer] { mStandIns.erase(&layer); });
}

void CanvasStandIns::noteChange(const QgsMapLayer &layer) {
  mChanged << &layer;
  mUpdate.start();
}

std::unique_ptr<QgsVectorLayer> CanvasStandIns::vectorStandInFor(QgsVectorLayer &layer) const {
  if (mLayersDrawnEmpty.contains(layer.id()))
    return emptyLayerLike(layer);
  const QgsCoordinateTransformContext transforms = QgsProject::instance()->transformContext();
  std::unique_ptr<QgsVectorLayer> standIn;
  if (std::shared_ptr<const FilmRows> rows = mTimed.contains(&layer) ? mTimed.at(&layer)->rows() : nullptr)
    standIn = timedLayerFor(layer, std::move(rows), transforms);
  if (showsFilmCrs())
    putInFront(cutLayerFor(standIn ? *standIn : layer, mGround, transforms), standIn);
  return standIn;
}

CanvasStandIns::StandIns CanvasStandIns::standInsFor(QgsMapLayer &layer) const {
  const QgsCoordinateTransformContext transforms = QgsProject::instance()->transformContext();
  StandIns standIns;
  // QGIS's editing tools work only on layers that the canvas itself has.
  if (auto *vector = qobject_cast<QgsVectorLayer *>(&layer); vector && !vector->isEditable())
    standIns.push_back(vectorStandInFor(*vector));
  auto *tiles = qobject_cast<QgsVectorTileLayer *>(&layer);
  std::unique_ptr<QgsVectorTileLayer> withoutIcons;
  if (tiles && mLayersDrawnEmpty.contains(layer.id())) {
    // A basemap loses only the icons that come with its planned labels, and those labels.
    withoutIcons.reset(tiles->clone());
    removeIconsOfLabels(*withoutIcons, *tiles);
    withoutIcons->setLabeling(nullptr);
  }
  if (tiles && showsFilmCrs() && TileCache::canHold(*tiles) && tilesNeedCut(*tiles, mGround, transforms)) {
    try {
      auto cache = std::make_shared<TileCache>(
          withoutIcons ? *withoutIcons : *tiles,
          QgsExpressionContext(QgsExpressionContextUtils::globalProjectLayerScopes(tiles)));
      standIns.push_back(onlyLabelsOf(*tiles));
      standIns.push_back(std::make_unique<LiveTileLayer>(*tiles, std::move(cache),
                                                         [this] { return mCanvas->mapSettings(); }));
    } catch (const QgsProcessingException &) {
      // The layer's source is gone, and QGIS says so when it draws the layer itself.
      return {};
    }
  } else {
    standIns.push_back(std::move(withoutIcons));
  }
  std::erase(standIns, nullptr);
  return standIns;
}

void CanvasStandIns::showStandIns() {
  if (!mCanvas)
    return;
  // Outdated stand-ins are kept until the end, because the canvas must let go of them before they are
  // deleted.
  std::vector<StandIns> outdated;
  QList<QgsMapLayer *> drawn;
  for (QgsMapLayer *layer : std::as_const(mOriginals)) {
    if (!layer)
      continue;
    if (!mLayersDrawnEmpty.contains(layer->id()) && roleOf(layer) != LayerRole::Other) {
      drawn << layer;
      continue;
    }
    const auto [entry, isNew] = mStandIns.try_emplace(layer);
    if (isNew)
      watch(*layer);
    if (mChanged.remove(layer) || isNew)
      outdated.push_back(std::exchange(entry->second, standInsFor(*layer)));
    for (const std::unique_ptr<QgsMapLayer> &standIn : entry->second)
      drawn << standIn.get();
    if (entry->second.empty())
      drawn << layer;
  }
  setLayersOfCanvas(drawn);
}

void CanvasStandIns::setLayersOfCanvas(const QList<QgsMapLayer *> &layers) {
  if (layers == mCanvas->mapSettings().layers())
    return;
  const QScopedValueRollback isSetting(mIsSettingLayers, true);
  // The canvas keeps a picture for each layer id, and a stand-in may have its original's.
  mCanvas->clearCache();
  mCanvas->setLayers(layers);
}

} // namespace tl
