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

/// QGIS notes a tile's place in its request.
TileId tileAskedBy(const QNetworkRequest &request) {
  const auto number = [&](int code) { return request.attribute(QNetworkRequest::Attribute(code)).toInt(); };
  return {.level = number(QNetworkRequest::User + 3),
          .row = number(QNetworkRequest::User + 2),
          .column = number(QNetworkRequest::User + 1)};
}

} // namespace

TileReader::TileReader(QgsVectorTileLayer &layer, TileFields fields)
    : mName(layer.name()), mGrid(layer), mFields(std::move(fields)), mLayer(layer.clone()),
      mFile(TileFile::pathOf(layer)), mServers(LayerServer::allOf(layer)),
      mWatch({{.layer = &layer, .mayBeOurs = [this](const auto &request) { return isWanted(request); }}}) {
  if (!mLayer->isValid())
    fail(Text::tr("The basemap “%1” cannot be opened. Repair its data source.").arg(mName));
  mLayer->setTileBorderRenderingEnabled(false);
  mLayer->moveToThread(nullptr);
  if (!mServers.empty())
    mTap.emplace(static_cast<WebListener &>(*this));
}

TileReader::~TileReader() = default;

void TileReader::want(std::vector<TileId> tiles) {
  const std::lock_guard lock(mMutex);
  mWanted = std::move(tiles);
  mReplies.clear();
}

bool TileReader::isWanted(const QNetworkRequest &request) {
  const std::lock_guard lock(mMutex);
  return isForTile(request) && std::ranges::count(mWanted, tileAskedBy(request)) > 0;
}

void TileReader::answered(const QNetworkReply &reply, double) {
  if (!mWatch.watches(reply.request()))
    return;
  const std::lock_guard lock(mMutex);
  Reply &known = mReplies[tileAskedBy(reply.request())];
  if (ServerWatch::tellsOfAbsence(reply)) {
    known.lacksSource = true;
  } else if (reply.error() != QNetworkReply::NoError || statusOf(reply) / 100 == 3) {
    known.hasFailed = true;
  } else if (reply.bytesAvailable() > 0) {
    known.addresses << reply.request().url() << reply.url();
    if (!redirectOf(reply).isEmpty())
      known.redirect = redirectOf(reply);
  }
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
  if (mServers.empty()) {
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

void TileReader::failAsDamaged(TileId id, const Reply &reply) const {
  if (!reply.redirect.isEmpty())
    fail(Text::tr("Tile %1 of the basemap “%2” is redirected to “%3”, which gives no vector tile. Check the "
                  "layer's address and key.")
             .arg(id.name(), mName, reply.redirect));
  fail(Text::tr("Tile %1 of the basemap “%2” is damaged, or is no vector tile that QGIS can read. %3")
           .arg(id.name(), mName,
                mServers.empty() ? Text::tr("Get a new copy of its file.")
                                 : Text::tr("Check the layer's address, or try again later.")));
}

/// Returns a tile that `decode` was asked for. If its request failed or its reply was garbled, it is asked
/// for again.
Tile TileReader::settle(TileId id, const Control &control, Decoded &decoded) {
  const auto askAgain = [&] {
    decoded.erase(id);
    decode({&id, 1}, control, decoded);
  };
  int failures = 0;
  int garbled = 0;
  bool hasLackedSource = false;
  for (;;) {
    const Reply reply = replyFor(id);
    if (reply.hasFailed) {
      waitForServer(id, ++failures, control);
      askAgain();
      continue;
    }
    // QGIS may empty a tile if one of its sources lacks it. From now on, the watch answers for that source.
    if (reply.lacksSource && !reply.addresses.isEmpty() && !std::exchange(hasLackedSource, true)) {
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
      failAsDamaged(id, reply);
    if (reply.addresses.isEmpty())
      return {.id = id, .isAbsent = true};
    // Qt takes a packed reply that breaks off for whole, and may have stored it.
    if (QAbstractNetworkCache *cache = QgsNetworkAccessManager::instance()->cache()) {
      for (const QUrl &address : reply.addresses)
        cache->remove(address);
    }
    if (++garbled == kTriesOfGarbledTile)
      failAsDamaged(id, reply);
    const QDeadlineTimer pause(1000);
    while (!pause.hasExpired()) {
      control.throwIfCancelled();
      QThread::msleep(20);
    }
    askAgain();
  }
}

void TileReader::readSome(const std::set<TileId> &tiles, const Control &control,
                          const std::function<void(Tile)> &visit) {
  if (tiles.size() > TileGrid::kMostTiles)
    fail(Text::tr("The camera sees more than %1 tiles of the basemap “%2”, which is the limit. Zoom out with "
                  "SCALE, or split the film.")
             .arg(QLocale(QLocale::English).toString(qint64(TileGrid::kMostTiles)), mName));
  mLayer->moveToThread(QThread::currentThread());
  const auto release = qScopeGuard([&] {
    mLayer->moveToThread(nullptr);
    want({});
  });
  double done = 0;
  for (auto next = tiles.begin(); next != tiles.end();) {
    std::vector<TileId> row{*next++};
    while (next != tiles.end() && row.size() < kTilesAtOnce &&
           *next == TileId{.level = row.back().level, .row = row.back().row, .column = row.back().column + 1})
      row.push_back(*next++);
    want(row);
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

void TileReader::read(const std::set<TileId> &tiles, const Control &control,
                      const std::function<void(Tile)> &visit) {
  readSome(tiles, control, visit);
  checkRefusals();
}

QStringList TileReader::warningsOfAbsence() const {
  if (mAsked == 0 || mFound > 0)
    return mWatch.warnings();
  return {
      Text::tr("The basemap “%1” has no tiles where the camera looks. Check its extent, its address and its "
               "zoom levels.")
          .arg(mName)};
}

QString TileReader::warning() const {
  QStringList all = warningsOfAbsence();
  for (const LayerServer &server : mServers)
    all << server.policyWarning();
  all.removeAll({});
  all.removeDuplicates();
  return all.join(' ');
}

} // namespace tl
