#include "processing/input/web/layer_server.h"

#include "processing/input/web/address_text.h"
#include "processing/input/web/web_traffic.h"
#include "processing/qgis/messages.h"

#include <qgsdatasourceuri.h>
#include <qgsvectortilelayer.h>
#if _QGIS_VERSION_INT >= 34000
#include <qgsvectortiledataprovider.h>
#endif

#include <QUrlQuery>

namespace tl {
namespace {

QgsDataSourceUri settingsOf(const QgsMapLayer &layer) {
  QgsDataSourceUri source;
  source.setEncodedUri(layer.source());
  return source;
}

QStringList addressesOf(const QgsMapLayer &layer) {
  if (const auto *tiles = qobject_cast<const QgsVectorTileLayer *>(&layer); tiles && tiles->isValid()) {
#if _QGIS_VERSION_INT >= 34000
    if (const auto *provider = qobject_cast<const QgsVectorTileDataProvider *>(tiles->dataProvider()))
      return provider->sourcePaths().values();
#endif
    return {tiles->sourcePath()};
  }
  if (layer.providerType() == "wms")
    return {settingsOf(layer).param("url")};
  static const QRegularExpression kAddress(R"((?:^|url=['"]?)(https?://[^\s'"&{?]+))");
  return {kAddress.match(QUrl::fromPercentEncoding(layer.source().toUtf8())).captured(1)};
}

/// Returns an address in one spelling. QGIS's versions differ in how often they encode that of a source.
QString comparable(const QUrl &address) {
  const QString text = address.toString(QUrl::RemoveUserInfo | QUrl::RemoveFragment);
  return QUrl::fromPercentEncoding(QByteArray::fromPercentEncoding(text.toUtf8()));
}

QString patternOfTiles(const QString &address) {
  static const QRegularExpression kPlaceholder(R"(\{[^{}]*\})");
  QStringList fixedParts;
  for (const QString &part : address.split(kPlaceholder))
    fixedParts << QRegularExpression::escape(part);
  // Authentication may add to the query.
  return fixedParts.size() < 2 ? QString() : '^' + fixedParts.join(R"([\w-]*)") + "($|[?&])";
}

} // namespace

std::vector<LayerServer> LayerServer::allOf(const QgsMapLayer &layer) {
  std::vector<LayerServer> servers;
  for (const QString &address : addressesOf(layer)) {
    if (address.startsWith("http://", Qt::CaseInsensitive) ||
        address.startsWith("https://", Qt::CaseInsensitive))
      servers.push_back(LayerServer(layer, address));
  }
  return servers;
}

LayerServer::LayerServer(const QgsMapLayer &layer, const QString &address)
    : mLayerName(layer.name()), mWritten(address),
      mAddress(comparable(QUrl(address)).section('{', 0, 0).section('?', 0, 0)),
      mTiles(patternOfTiles(comparable(QUrl(address)))),
      mServed(settingsOf(layer).params("layers").join(',')), mGivesImages(layer.providerType() == "wms"),
      mGivesVectorTiles(qobject_cast<const QgsVectorTileLayer *>(&layer) != nullptr),
      mIsTiledService(settingsOf(layer).hasParam("tileMatrixSet")) {}

QString LayerServer::addressText() const {
  return addressWithoutSecrets(mWritten);
}

bool LayerServer::isAskedBy(const QNetworkRequest &request) const {
  const QUrl url = addressAskedBy(request);
  if (isForSymbol(request))
    return false;
  if (mGivesImages && !mServed.isEmpty())
    return isAskedForMapBy(request);
  if (!mTiles.pattern().isEmpty())
    return isForTile(request) && mTiles.match(comparable(url)).hasMatch();
  return mAddress.matches(url, QUrl::RemoveUserInfo | QUrl::RemoveQuery | QUrl::StripTrailingSlash) ||
         mAddress.isParentOf(url.adjusted(QUrl::RemoveUserInfo));
}

/// A map server may name another address for its maps than its own, so they are known by the layer's name.
bool LayerServer::isAskedForMapBy(const QNetworkRequest &request) const {
  const QUrl url = addressAskedBy(request);
  const bool isSameHost = url.host() == mAddress.host() && url.port() == mAddress.port();
  if (initiatorOf(request).contains("Capabilities"))
    return isSameHost && url.path().startsWith(mAddress.path());
  if (!initiatorOf(request).contains("ImageDownloadHandler"))
    return false;
  const QUrlQuery query(url);
  for (const char *key : {"LAYERS", "LAYER"}) {
    if (query.hasQueryItem(key))
      return query.queryItemValue(key, QUrl::FullyDecoded) == mServed;
  }
  return url.path().contains('/' + mServed + '/') || (isSameHost && mIsTiledService);
}

QString LayerServer::policyWarning() const {
  if (!isHostOfOpenStreetMap(mAddress.host()))
    return {};
  return Text::tr(
             "The layer “%1” comes from OpenStreetMap's own server, %2. Its usage policy forbids fetching "
             "tiles in bulk, as a film does, and it may block you. Use another provider's tiles, or a file.")
      .arg(mLayerName, mAddress.host());
}

QUrl serverOf(const QgsMapLayer &layer) {
  const std::vector<LayerServer> servers = LayerServer::allOf(layer);
  return servers.empty() ? QUrl() : servers.front().address();
}

bool isHostOfOpenStreetMap(const QString &host) {
  static const QRegularExpression kOwnHost(R"((^|\.)(openstreetmap|osm)\.org\.?$)",
                                           QRegularExpression::CaseInsensitiveOption);
  return host.contains(kOwnHost);
}

} // namespace tl
