#include "processing/input/tiles/style_source.h"

#include "processing/input/maplibre/published_file.h"
#include "processing/input/tiles/pmtiles.h"
#include "processing/input/web/address_text.h"
#include "processing/qgis/messages.h"

#include <qgsdatasourceuri.h>
#include <qgsrasterlayer.h>
#include <qgsvectortilelayer.h>

#include <QFileInfo>

namespace tl {
namespace {

/// A source that does not say how far its tiles go has this last level, by MapLibre's specification.
constexpr int kUsualLastLevel = 22;

/// Returns the address of a source's first server, with the placeholders that QGIS knows.
QString tileTemplateOf(const QVariantMap &source, const QUrl &base) {
  QString tiles = source["tiles"].toList().value(0).toString();
  if (!tiles.contains("://") || tiles.startsWith("file:", Qt::CaseInsensitive))
    tiles = resolvedAgainst(base, tiles).toString().replace("%7B", "{").replace("%7D", "}");
  tiles.remove("{ratio}");
  return source["scheme"] == "tms" ? tiles.replace("{y}", "{-y}") : tiles;
}

std::unique_ptr<QgsMapLayer> xyzLayerOf(const QVariantMap &source, const QUrl &base) {
  QString tiles = tileTemplateOf(source, base);
  const bool isRaster = source["type"] == "raster";
  if (isRaster)
    tiles.replace("{quadkey}", "{q}");
  if (!tiles.contains("{x}") && !tiles.contains("{q}"))
    fail(Text::tr("QGIS cannot ask for the tiles “%1”. It needs an address with {z}, {x} and {y}.")
             .arg(addressWithoutSecrets(source["tiles"].toList().value(0).toString())));
  QgsDataSourceUri uri;
  uri.setParam("type", "xyz");
  uri.setParam("url", tiles);
  uri.setParam("zmin", QString::number(source.value("minzoom", 0).toInt()));
  uri.setParam("zmax", QString::number(source.value("maxzoom", kUsualLastLevel).toInt()));
  if (!isRaster)
    return std::make_unique<QgsVectorTileLayer>(QString::fromUtf8(uri.encodedUri()));
  if (source["tileSize"].toInt() == 512)
    uri.setParam("tilePixelRatio", "2");
  return std::make_unique<QgsRasterLayer>(QString::fromUtf8(uri.encodedUri()), QString(), "wms");
}

} // namespace

QString sourceOfTileFile(const QString &type, const QString &path) {
  QgsDataSourceUri source;
  source.setParam("type", type);
  source.setParam("url", QFileInfo(path).canonicalFilePath());
  return QString::fromUtf8(source.encodedUri());
}

QVariantMap completedSource(QVariantMap source, const QUrl &base) {
  const QString url = source.take("url").toString();
  if (url.isEmpty() || source.contains("tiles"))
    return source;
  if (url.startsWith("mapbox://"))
    fail(Text::tr("“%1” is an address that only Mapbox's own programs know. Give the https address of its "
                  "TileJSON.")
             .arg(addressWithoutSecrets(url)));
  const QUrl address = resolvedAgainst(base, QString(url).remove(QRegularExpression("^(pm|mb)tiles://")));
  QVariantMap described;
  if (url.startsWith("pmtiles://") || address.path().endsWith(".pmtiles")) {
    described = tileJsonOfPmTiles(address);
  } else if (address.isLocalFile() && (url.startsWith("mbtiles://") || url.endsWith(".mbtiles"))) {
    described["file"] = address;
  } else {
    const PublishedFile file = readPublishedJson(address);
    if (!file.failure.isEmpty())
      fail(Text::tr("The TileJSON “%1” cannot be read: %2. Check its address and its key.")
               .arg(shownAddress(address), file.failure));
    described = file.json;
    if (!described.value("tiles").toList().isEmpty())
      described["tiles"] = QStringList{tileTemplateOf(described, file.address)};
  }
  // What the style says of a source wins over what the source says of itself.
  described.insert(source);
  return described;
}

std::unique_ptr<QgsMapLayer> openStyleSource(const QVariantMap &source, const QUrl &base) {
  // No JSON has a value of this type, so only `completedSource` can have named a file.
  const QString file =
      source["file"].userType() == QMetaType::QUrl ? source["file"].toUrl().toLocalFile() : QString();
  std::unique_ptr<QgsMapLayer> layer;
  if (file.isEmpty() && source["tiles"].toList().isEmpty())
    fail(Text::tr("It names no tiles. Give it “tiles”, or the “url” of a TileJSON."));
  else if (file.isEmpty())
    layer = xyzLayerOf(source, base);
  else if (source["type"] == "raster")
    layer = std::make_unique<QgsRasterLayer>(file);
  else
    layer = std::make_unique<QgsVectorTileLayer>(sourceOfTileFile("mbtiles", file));
  if (!layer->isValid())
    fail(Text::tr("QGIS cannot open the tiles “%1”. Check their path or address.")
             .arg(file.isEmpty() ? addressWithoutSecrets(tileTemplateOf(source, base)) : file));
  if (const QString credit = source["attribution"].toString(); !credit.isEmpty()) {
    QgsLayerMetadata metadata = layer->metadata();
    metadata.setRights({credit});
    layer->setMetadata(metadata);
  }
  return layer;
}

} // namespace tl
