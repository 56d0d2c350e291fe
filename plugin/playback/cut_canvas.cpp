#include "plugin/playback/cut_canvas.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/tiles/basemap.h"
#include "processing/qgis/edge/cut_layer.h"
#include "processing/video/live_tile_layer.h"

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

CutCanvas::CutCanvas(QgsMapCanvas &canvas, QgsReferencedRectangle ground, QSet<QString> muted)
    : mCanvas(&canvas), mGround(std::move(ground)), mLayersDrawnEmpty(std::move(muted)) {
  // One change of a layer often sends several signals.
  mUpdate.setSingleShot(true);
  connect(&mUpdate, &QTimer::timeout, this, [this] { showStandIns(); });
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] {
    if (!mIsSettingLayers)
      takeLayersOfCanvas();
  });
  connect(&canvas, &QgsMapCanvas::destinationCrsChanged, this, [this] { showStandIns(); });
  takeLayersOfCanvas();
}

CutCanvas::~CutCanvas() {
  QList<QgsMapLayer *> originals(mOriginals.begin(), mOriginals.end());
  originals.removeAll(nullptr);
  if (mCanvas)
    setLayersOfCanvas(originals);
}

void CutCanvas::takeLayersOfCanvas() {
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

void CutCanvas::watch(QgsMapLayer &layer) {
  const auto noteChange = [this, &layer] {
    mChanged << &layer;
    mUpdate.start();
  };
  connect(&layer, &QgsMapLayer::repaintRequested, this, noteChange);
  connect(&layer, &QgsMapLayer::crsChanged, this, noteChange);
  connect(&layer, &QgsMapLayer::editingStarted, this, noteChange);
  connect(&layer, &QgsMapLayer::editingStopped, this, noteChange);
  connect(&layer, &QgsMapLayer::willBeDeleted, this, [this, &layer] { mStandIns.erase(&layer); });
}

CutCanvas::StandIns CutCanvas::standInsFor(QgsMapLayer &layer) const {
  const QgsCoordinateTransformContext transforms = QgsProject::instance()->transformContext();
  StandIns standIns;
  // QGIS's editing tools work only on layers that the canvas itself has.
  if (auto *vector = qobject_cast<QgsVectorLayer *>(&layer); vector && !vector->isEditable())
    standIns.push_back(mLayersDrawnEmpty.contains(layer.id()) ? emptyLayerLike(*vector)
                                                              : cutLayerFor(*vector, mGround, transforms));
  if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(&layer);
      tiles && TileCache::canHold(*tiles) && tilesNeedCut(*tiles, mGround, transforms)) {
    try {
      auto cache = std::make_shared<TileCache>(
          *tiles, QgsExpressionContext(QgsExpressionContextUtils::globalProjectLayerScopes(tiles)));
      standIns.push_back(onlyLabelsOf(*tiles));
      standIns.push_back(std::make_unique<LiveTileLayer>(*tiles, std::move(cache),
                                                         [this] { return mCanvas->mapSettings(); }));
    } catch (const QgsProcessingException &) {
      // The layer's source is gone, and QGIS says so when it draws the layer itself.
      return {};
    }
  }
  std::erase(standIns, nullptr);
  return standIns;
}

void CutCanvas::showStandIns() {
  if (!mCanvas)
    return;
  // Outdated stand-ins are kept until the end, because the canvas must let go of them before they are
  // deleted.
  std::vector<StandIns> outdated;
  QList<QgsMapLayer *> drawn;
  const bool showsFilm = mCanvas->mapSettings().destinationCrs() == mGround.crs();
  for (QgsMapLayer *layer : std::as_const(mOriginals)) {
    if (!layer)
      continue;
    if (!mLayersDrawnEmpty.contains(layer->id()) && (!showsFilm || roleOf(layer) != LayerRole::Other)) {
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

void CutCanvas::setLayersOfCanvas(const QList<QgsMapLayer *> &layers) {
  if (layers == mCanvas->mapSettings().layers())
    return;
  const QScopedValueRollback isSetting(mIsSettingLayers, true);
  // The canvas keeps a picture for each layer id, and a stand-in may have its original's.
  mCanvas->clearCache();
  mCanvas->setLayers(layers);
}

} // namespace tl
