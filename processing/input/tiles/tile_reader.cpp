#include "processing/input/tiles/tile_reader.h"

#include "processing/input/tiles/tile_file.h"
#include "processing/qgis/messages.h"

#include <qgsfeedback.h>
#include <qgsmaplayerrenderer.h>
#include <qgsnetworkaccessmanager.h>
#include <qgsrendercontext.h>
#include <qgsvectortilebasicrenderer.h>
#include <qgsvectortilelayer.h>
#if _QGIS_VERSION_INT >= 33200
#include <qgsvectortileloader.h>
#endif

#include <QAbstractNetworkCache>
#include <QPainter>
#include <QScopeGuard>
#include <QThread>
#include <QTimer>

namespace tl {
namespace {

/// This many tiles are asked of a server at once.
constexpr std::size_t kTilesAtOnce = 4;
constexpr int kTriesOfGarbledTile = 3;

/// Draws nothing, and keeps what it is given to draw.
class TileCatcher : public QgsVectorTileBasicRenderer {
public:
  TileCatcher(TileFields fields, std::map<TileId, Tile> &caught)
      : mFields(std::move(fields)), mCaught(&caught) {}

  QgsVectorTileBasicRenderer *clone() const override {
    return std::make_unique<TileCatcher>(mFields, *mCaught).release();
  }
  TileFields usedAttributes(const QgsRenderContext &) override { return mFields; }
  QSet<QString> requiredLayers(QgsRenderContext &, int) const override {
    return {mFields.keyBegin(), mFields.keyEnd()};
  }
  void renderTile(const QgsVectorTileRendererData &tile, QgsRenderContext &) override {
    const TileId id{.level = tile.id().zoomLevel(), .row = tile.id().row(), .column = tile.id().column()};
    mCaught->insert_or_assign(
        id, Tile{.id = id, .features = tile.features(), .fields = tile.fields(), .isAbsent = false});
  }

private:
  TileFields mFields;
  std::map<TileId, Tile> *mCaught;
};

} // namespace

TileReader::TileReader(QgsVectorTileLayer &layer, TileFields fields)
    : mName(layer.name()), mGrid(layer), mFields(std::move(fields)), mLayer(layer.clone()),
      mFile(TileFile::pathOf(layer)), mServer(serverOf(layer)), mWatch({&layer}) {
  if (!mLayer->isValid())
    fail(Text::tr("The basemap “%1” cannot be opened. Repair its data source.").arg(mName));
  mLayer->setTileBorderRenderingEnabled(false);
  mLayer->moveToThread(nullptr);
  if (mServer.isValid())
    mTap.emplace(static_cast<WebListener &>(*this));
}

TileReader::~TileReader() = default;

void TileReader::answered(const QNetworkReply &reply, double) {
  const QNetworkRequest request = reply.request();
  const auto attribute = [&](int code) { return request.attribute(QNetworkRequest::Attribute(code)); };
  if (!attribute(QgsNetworkRequestParameters::AttributeInitiatorClass).toString().contains("VectorTile") ||
      !(mWatch.watches(request) || request.url().scheme() == "paused"))
    return;
  const int status = reply.attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
  const bool isAbsent = status == 404 || status == 410;
  const std::lock_guard lock(mMutex);
  // QGIS notes a tile's place in its request.
  const TileId id{.level = attribute(QNetworkRequest::User + 3).toInt(),
                  .row = attribute(QNetworkRequest::User + 2).toInt(),
                  .column = attribute(QNetworkRequest::User + 1).toInt()};
  Reply &known = mReplies[id];
  known.address = request.url();
  known.hasFailed = known.hasFailed || (!isAbsent && reply.error() != QNetworkReply::NoError);
  known.hasContent = known.hasContent || (!isAbsent && (reply.bytesAvailable() > 0 || status >= 300));
}

TileReader::Reply TileReader::replyFor(TileId id) {
  const std::lock_guard lock(mMutex);
  const auto reply = mReplies.extract(id);
  return reply ? reply.mapped() : Reply();
}

bool TileReader::isInFile(TileId id) const {
  if (!mFile.isEmpty())
    return !TileFile(mFile).surelyLacks(id);
#if _QGIS_VERSION_INT >= 33800
  if (!mServer.isValid()) {
    const auto sources = mLayer->getRawTile(QgsTileXYZ(id.column, id.row, id.level)).data;
    return std::any_of(sources.begin(), sources.end(),
                       [](const auto &bytes) { return bytes != QByteArray(); });
  }
#endif
  return false;
}

/// Has QGIS draw a tiny map of neighbouring tiles, with a renderer that only catches their features.
void TileReader::decode(std::span<const TileId> row, const Control &control, Decoded &decoded) {
  QgsRectangle extent = mGrid.extentOf(row.front());
  extent.combineExtentWith(mGrid.extentOf(row.back()));
  QgsMapSettings view;
  view.setDestinationCrs(mGrid.crs());
  view.setOutputSize({16, 16});
  view.setOutputDpi(96);
  view.setExtent(extent);
  QImage blank(view.outputSize(), QImage::Format_ARGB32_Premultiplied);
  constexpr int kDotsPerMetreAt96Dpi = 3780;
  blank.setDotsPerMeterX(kDotsPerMetreAt96Dpi);
  blank.setDotsPerMeterY(kDotsPerMetreAt96Dpi);
  QPainter painter(&blank);
  QgsRenderContext context = QgsRenderContext::fromMapSettings(view);
  context.setPainter(&painter);
  context.setExtent(extent.buffered(-extent.height() / 4));
  // Some sources round a zoom to a level, and some round it down. A zoom just above the level suits both.
  context.setRendererScale(mGrid.scaleOfZoom(row.front().level + 0.2));

  mLayer->setRenderer(std::make_unique<TileCatcher>(mFields, decoded).release());
  const std::unique_ptr<QgsMapLayerRenderer> renderer(mLayer->createMapRenderer(context));
  QTimer watch;
  QObject::connect(&watch, &QTimer::timeout, &watch, [&] {
    if (control.isCancelled && control.isCancelled())
      renderer->feedback()->cancel();
  });
  watch.start(50);
  renderer->render();
  control.throwIfCancelled();
}

void TileReader::waitForServer(TileId id, int failures, const Control &control) {
  try {
    mWatch.waitForTurn(control);
    // The watch gives up first, unless the requests end in a way that it takes for harmless.
    if (failures > 20)
      fail(Text::tr("Its requests were broken off. Try again later."));
  } catch (const QgsProcessingException &error) {
    fail(Text::tr("Tile %1 cannot be read. %2").arg(id.name(), error.what()));
  }
}

/// Returns a tile that `decode` was asked for. If its request failed or its reply was garbled, it is asked
/// for again.
Tile TileReader::settle(TileId id, const Control &control, Decoded &decoded) {
  const auto failAsDamaged = [&](const QString &cure) {
    fail(Text::tr("Tile %1 of the basemap “%2” is damaged, or is no vector tile that QGIS can read. %3")
             .arg(id.name(), mName, cure));
  };
  const auto askAgain = [&] {
    decoded.erase(id);
    decode({&id, 1}, control, decoded);
  };
  int failures = 0;
  int garbled = 0;
  for (;;) {
    const Reply reply = replyFor(id);
    if (reply.hasFailed) {
      waitForServer(id, ++failures, control);
      askAgain();
      continue;
    }
    // Some sources have a coarser tile stand in where finer ones would add nothing.
    for (TileId own = id; own.level >= 0; own = own.parent()) {
      if (const auto found = decoded.find(own); found != decoded.end())
        return {
            .id = id, .features = found->second.features, .fields = found->second.fields, .isAbsent = false};
    }
    if (isInFile(id))
      failAsDamaged(Text::tr("Get a new copy of its file."));
    if (!reply.hasContent)
      return {.id = id, .isAbsent = true};
    // Qt takes a packed reply that breaks off for whole, and may have stored it.
    if (QAbstractNetworkCache *cache = QgsNetworkAccessManager::instance()->cache())
      cache->remove(reply.address);
    if (++garbled == kTriesOfGarbledTile)
      failAsDamaged(Text::tr("Check the layer's address, or try again later."));
    const QDeadlineTimer pause(1000);
    while (!pause.hasExpired()) {
      control.throwIfCancelled();
      QThread::msleep(20);
    }
    askAgain();
  }
}

void TileReader::read(const std::set<TileId> &tiles, const Control &control,
                      const std::function<void(Tile)> &visit) {
  if (tiles.size() > TileGrid::kMostTiles)
    fail(Text::tr("The camera sees more than %1 tiles of the basemap “%2”, which is the limit. Zoom out with "
                  "SCALE, or split the film.")
             .arg(QLocale(QLocale::English).toString(qint64(TileGrid::kMostTiles)), mName));
  mLayer->moveToThread(QThread::currentThread());
  const auto release = qScopeGuard([&] { mLayer->moveToThread(nullptr); });
  double done = 0;
  for (auto next = tiles.begin(); next != tiles.end();) {
    std::vector<TileId> row{*next++};
    while (next != tiles.end() && row.size() < kTilesAtOnce &&
           *next == TileId{.level = row.back().level, .row = row.back().row, .column = row.back().column + 1})
      row.push_back(*next++);
    {
      // The canvas may have asked for tiles meanwhile.
      const std::lock_guard lock(mMutex);
      mReplies.clear();
    }
    Decoded decoded;
    decode(row, control, decoded);
    for (const TileId id : row) {
      Tile tile = settle(id, control, decoded);
      ++mAsked;
      mFound += tile.isAbsent ? 0 : 1;
      visit(std::move(tile));
      control.report(++done / double(tiles.size()));
    }
  }
}

QString TileReader::warning() const {
  return mAsked == 0 || mFound > 0 ? QString()
                                   : Text::tr("The basemap “%1” has no tiles where the camera looks. Check "
                                              "its extent, its address and its "
                                              "zoom levels.")
                                         .arg(mName);
}

} // namespace tl
