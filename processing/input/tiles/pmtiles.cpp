#include "processing/input/tiles/pmtiles.h"

#include "processing/input/maplibre/published_file.h"
#include "processing/qgis/gdal_files.h"
#include "processing/qgis/messages.h"

#include <qgsnetworkaccessmanager.h>

#include <QJsonDocument>

namespace tl {
namespace {

/// A tile's address has this scheme. Its path is GDAL's name of the archive in hexadecimal digits, and the
/// tile.
constexpr auto kPmTilesScheme = "temporal-labeling-pmtiles";

QVariantMap jsonInArchive(const QString &archive, const QString &name) {
  return QJsonDocument::fromJson(readBytes("/vsipmtiles/" + archive + '/' + name)).toVariant().toMap();
}

/// Returns no bytes for a tile that the archive lacks.
QByteArray tileInArchive(const QString &archive, const QString &tile) {
  const QString path = "/vsipmtiles/" + archive + '/' + tile;
  const QByteArray stored = readBytes(path);
  const QByteArray unpacked = stored.startsWith("\x1f\x8b") ? readBytes("/vsigzip/" + path) : QByteArray();
  // A tile that cannot be unpacked is passed on as it is, and is then reported as damaged.
  return unpacked.isEmpty() ? stored : unpacked;
}

} // namespace

void answerRequestsForPmTiles() {
  static bool isInstalled = false;
  if (std::exchange(isInstalled, true))
    return;
  QgsNetworkAccessManager::setRequestPreprocessor([](QNetworkRequest *request) {
    if (request->url().scheme() != kPmTilesScheme)
      return;
    const QString path = request->url().path();
    const QString archive = QString::fromUtf8(QByteArray::fromHex(path.section('/', 1, 1).toLatin1()));
    const QByteArray tile = tileInArchive(archive, path.section('/', 2));
    request->setUrl(QUrl("data:application/octet-stream;base64," + QString::fromLatin1(tile.toBase64())));
  });
}

QVariantMap tileJsonOfPmTiles(const QUrl &archive) {
  const auto failBecause = [&](const QString &reason) {
    fail(Text::tr("The PMTiles archive “%1” cannot be read. %2").arg(shownAddress(archive), reason));
  };
  if (archive.isLocalFile() ? !QFile::exists(archive.toLocalFile()) : !isOnWeb(archive))
    failBecause(Text::tr("There is no such file. Check the path."));
  if (!GDALGetDriverByName("PMTiles"))
    failBecause(
        Text::tr("That format needs a QGIS with GDAL 3.8 or later, and this one has GDAL %1. Convert "
                 "the archive to MBTiles, as with “tile-join -o map.mbtiles map.pmtiles” of Tippecanoe. Or "
                 "run “pmtiles serve”, and give the address of its TileJSON.")
            .arg(GDALVersionInfo("RELEASE_NAME")));
  const QString path =
      archive.isLocalFile() ? archive.toLocalFile() : "/vsicurl/" + archive.toString(QUrl::FullyEncoded);
  const QVariantMap header = jsonInArchive(path, "pmtiles_header.json");
  if (header.isEmpty())
    failBecause(archive.isLocalFile()
                    ? Text::tr("It is damaged, or is not of version 3. Get a new copy.")
                    : Text::tr("Check its address, and that its server answers requests for ranges."));
  if (header["tile_type_str"] != "MVT")
    failBecause(
        Text::tr("It holds no vector tiles. Run “pmtiles serve”, and give the address of its TileJSON."));
  if (header["tile_compression_str"] != "gzip" && header["tile_compression_str"] != "none")
    failBecause(Text::tr("Its tiles are packed with %1, and only gzip is read. Make it again with gzip.")
                    .arg(header["tile_compression_str"].toString()));
  const qint64 end = header["tile_data_offset"].toLongLong() + header["tile_data_bytes"].toLongLong();
  if (archive.isLocalFile() && QFileInfo(path).size() < end)
    failBecause(Text::tr("It is cut short. Get a new copy."));
  QVariantMap tileJson = jsonInArchive(path, "metadata.json");
  // An archive that was made from MBTiles may still have that format's scheme in its metadata.
  tileJson.insert(
      {{"scheme", "xyz"},
       {"minzoom", header["min_zoom"]},
       {"maxzoom", header["max_zoom"]},
       {"tiles", QStringList{QStringLiteral("%1://archive/%2/{z}/{x}/{y}.mvt")
                                 .arg(kPmTilesScheme, QString::fromLatin1(path.toUtf8().toHex()))}}});
  return tileJson;
}

} // namespace tl
