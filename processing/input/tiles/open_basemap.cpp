#include "processing/input/tiles/open_basemap.h"

#include "processing/input/tables/point_table.h"
#include "processing/input/tiles/pmtiles.h"
#include "processing/input/tiles/published_style.h"
#include "processing/input/tiles/style_source.h"
#include "processing/input/tiles/tile_file.h"
#include "processing/qgis/gdal_files.h"

#include <qgsdatasourceuri.h>
#include <qgsmaplayerstore.h>
#include <qgsproject.h>

namespace tl {
namespace {

/// The layers of a style count from its topmost in this custom property.
constexpr auto kPlaceInStyle = "temporal_labeling/place_in_style";
/// A JSON file of more bytes is taken for data, and is not searched for a style.
constexpr qint64 kLargestStyle = 16 << 20;

QgsDataSourceUri partsOfSource(const QString &text) {
  QgsDataSourceUri parts;
  parts.setEncodedUri(text);
  return parts;
}

/// Returns QGIS's text for a source of vector tiles, or an empty one if this is no such source. A server's
/// address may not tell, and then `isSurelyTiles` decides.
QString tileSourceIn(const QString &text, bool isSurelyTiles) {
  static const QRegularExpression kVectorServer(R"(\.(pbf|mvt)\b|\bstyleUrl=|\bserviceType=arcgis)");
  static const QRegularExpression kSource("(^|&)(type=(xyz|mbtiles|vtpk)|serviceType=arcgis)(&|$)");
  const QFileInfo file(text);
  const QString suffix = file.isFile() ? file.suffix().toLower() : QString();
  if (suffix == "vtpk" || (suffix == "mbtiles" && TileFile(text).metadata("format") == "pbf"))
    return sourceOfTileFile(suffix, text);
  if (!isSurelyTiles && !text.contains(kVectorServer) && !text.contains("type=mbtiles"))
    return {};
  if (text.contains(kSource))
    return text;
  if (!text.startsWith("http") || !text.contains("{z}"))
    return {};
  QgsDataSourceUri source;
  source.setParam("type", "xyz");
  source.setParam("url", text);
  return QString::fromUtf8(source.encodedUri());
}

/// Loads the style that lies beside a file of tiles, and returns whether there is one.
bool loadStyleBeside(const QString &path, QgsVectorTileLayer &layer, const Run &run) {
  if (!QFileInfo(path).isFile())
    return false;
  const QString ofQgis = sideFileOf(path, "qml");
  const QString ofMapLibre = sideFileOf(path, "json");
  bool isLoaded = false;
  if (QFile::exists(ofQgis)) {
    if (const QString problem = layer.loadNamedStyle(ofQgis, isLoaded); !isLoaded)
      fail(Text::tr("The style “%1” cannot be read: %2. Save it again from QGIS.").arg(ofQgis, problem));
  } else if (QFile::exists(ofMapLibre)) {
    loadGlStyle(layer, addressOf(ofMapLibre), run);
    isLoaded = true;
  }
  return isLoaded;
}

/// A file's style lies beside it, and a server's source may name one.
void loadStyle(QgsVectorTileLayer &layer, const Run &run) {
  bool isLoaded = false;
  if (const QString named = partsOfSource(layer.source()).param("styleUrl"); !named.isEmpty())
    loadGlStyle(layer, addressOf(named), run);
  else if (!loadStyleBeside(layer.sourcePath(), layer, run))
    layer.loadDefaultStyle(isLoaded);
  layer.loadDefaultMetadata(isLoaded);
}

QgsMapLayer *openTiles(const QString &text, bool isSurelyTiles, const Run &run) {
  const QString source = tileSourceIn(text, isSurelyTiles);
  if (source.isEmpty())
    return nullptr;
  const QString path = QFileInfo(text).canonicalFilePath();
  QgsMapLayerStore *opened = run.context().temporaryLayerStore();
  const QgsProject *project = run.context().project();
  for (QgsMapLayer *layer :
       (project ? project->mapLayers().values() : QList<QgsMapLayer *>()) + opened->mapLayers().values()) {
    const auto *tiles = qobject_cast<QgsVectorTileLayer *>(layer);
    if (tiles && (tiles->source() == source || tiles->source() == text ||
                  (!path.isEmpty() && QFileInfo(tiles->sourcePath()).canonicalFilePath() == path)))
      return layer;
  }
  auto layer = std::make_unique<QgsVectorTileLayer>(source);
  if (!layer->isValid() && path.contains('%'))
    fail(Text::tr("This QGIS cannot open the tiles “%1”, as their path has a percent sign. Rename or move "
                  "the file.")
             .arg(path));
  if (!layer->isValid())
    return nullptr;
  const QFileInfo file(layer->sourcePath());
  layer->setName(file.isFile() ? file.completeBaseName()
                               : QUrl(layer->sourcePath().section('{', 0, 0)).host());
  loadStyle(*layer, run);
  return opened->addMapLayer(layer.release());
}

/// Returns the address of what may be a style, a TileJSON or a PMTiles archive, and else an empty one.
QUrl publishedAddressIn(QString text, bool isSurelyTiles) {
  // QGIS's text for a source may leave the tiles to its style.
  if (const QgsDataSourceUri parts = partsOfSource(text);
      parts.hasParam("styleUrl") && parts.param("url").isEmpty())
    return addressOf(parts.param("styleUrl"));
  QUrl address = addressOf(text.remove(QRegularExpression("^pmtiles://")));
  const QFileInfo file(address.isLocalFile() ? address.toLocalFile() : address.path());
  const QString suffix = file.suffix().toLower();
  if (suffix == "pmtiles")
    return address;
  const bool isJson = suffix == "json" || suffix == "tilejson";
  if (address.isLocalFile())
    return file.isFile() && isJson && file.size() <= kLargestStyle ? address : QUrl();
  // Many styles have an address with no suffix, or with the number of a version.
  const bool mayBeJson = isJson || suffix.isEmpty() || suffix.front().isDigit();
  return !text.contains("{z}") && (mayBeJson || isSurelyTiles) ? address : QUrl();
}

std::vector<std::unique_ptr<QgsMapLayer>> layersOfArchive(const QUrl &archive, const Run &run) {
  std::vector<std::unique_ptr<QgsMapLayer>> layers =
      layersOfPublished({.address = archive, .json = tileJsonOfPmTiles(archive)}, run);
  if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(layers.front().get()))
    loadStyleBeside(archive.toLocalFile(), *tiles, run);
  return layers;
}

/// Returns no layers if the file is something else that QGIS may open, such as GeoJSON.
std::vector<std::unique_ptr<QgsMapLayer>> layersAt(const QUrl &address, const QString &parameter,
                                                   bool isSurelyTiles, const Run &run) {
  if (address.path().endsWith(".pmtiles", Qt::CaseInsensitive))
    return layersOfArchive(address, run);
  const PublishedFile file = readPublishedJson(address);
  if (isGlStyle(file.json) || isTileJson(file.json))
    return layersOfPublished(file, run);
  // A file with one GeoJSON feature in each line is no valid JSON either, and may have a field “sources”.
  const bool isBrokenStyle =
      !file.failure.isEmpty() && file.bytes.contains("\"sources\"") && !file.bytes.contains("\"Feature\"");
  if (!isSurelyTiles && !isBrokenStyle && !file.bytes.isEmpty())
    return {};
  if (file.failure.isEmpty())
    fail(
        Text::tr("%1: “%2” is neither a MapLibre style nor a TileJSON, as it has no “layers” and no “tiles”.")
            .arg(parameter, shownAddress(address)));
  fail(Text::tr("%1: “%2” cannot be read: %3. %4")
           .arg(parameter, shownAddress(address), file.failure,
                isOnWeb(address) ? Text::tr("Check the address and its key.")
                                 : Text::tr("Correct the file.")));
}

/// Opens a style, a TileJSON or an archive once for a run. Returns no layers for any other text.
QList<QgsMapLayer *> openPublished(const QString &text, const QString &parameter, bool isSurelyTiles,
                                   const Run &run) {
  const QUrl address = publishedAddressIn(text, isSurelyTiles);
  const QgsProject *project = run.context().project();
  if (address.isEmpty() ||
      (project && (project->mapLayer(text) || !project->mapLayersByName(text).isEmpty())))
    return {};
  QgsMapLayerStore &store = *run.context().temporaryLayerStore();
  QMap<int, QgsMapLayer *> opened;
  for (QgsMapLayer *layer : store.mapLayers()) {
    if (layer->customProperty(kPublishedAt) == address.toString())
      opened[layer->customProperty(kPlaceInStyle).toInt()] = layer;
  }
  if (!opened.isEmpty())
    return opened.values();
  QList<QgsMapLayer *> layers;
  for (std::unique_ptr<QgsMapLayer> &layer : layersAt(address, parameter, isSurelyTiles, run)) {
    layer->setCustomProperty(kPublishedAt, address.toString());
    layer->setCustomProperty(kPlaceInStyle, int(layers.size()));
    layers << store.addMapLayer(layer.release());
  }
  return layers;
}

QList<QgsMapLayer *> openWithTiles(const LayerReference &reference, bool isSurelyTiles, const Run &run) {
  return openLayers(
      reference, run, isSurelyTiles ? LayerSubstitute() : pointsToDraw(reference, run),
      [&](const QVariant &item) {
        const QString text = item.userType() == QMetaType::QString ? item.toString() : QString();
        QList<QgsMapLayer *> layers = openPublished(text, reference.parameter, isSurelyTiles, run);
        if (QgsMapLayer *tiles = layers.isEmpty() ? openTiles(text, isSurelyTiles, run) : nullptr)
          layers << tiles;
        return layers;
      });
}

} // namespace

QList<QgsMapLayer *> openBasemap(const LayerReference &reference, const Run &run) {
  QList<QgsMapLayer *> layers = openWithTiles(reference, /*isSurelyTiles=*/true, run);
  const auto hasVectorTiles = [](QgsMapLayer *layer) {
    return qobject_cast<QgsVectorTileLayer *>(layer) != nullptr;
  };
  if (!layers.isEmpty() && std::ranges::none_of(layers, hasVectorTiles))
    fail(Text::tr(
             "BASEMAP: “%1” is no vector-tile layer. The names in a raster basemap are part of its pictures, "
             "and cannot be planned. Choose vector tiles, or put a vector layer into LAYERS.")
             .arg(layers.front()->name()));
  return layers;
}

QList<QgsMapLayer *> openLayersAndTiles(const LayerReference &reference, const Run &run) {
  QList<QgsMapLayer *> all;
  for (QgsMapLayer *layer : openWithTiles(reference, /*isSurelyTiles=*/false, run)) {
    // A layer of the project is drawn as on the canvas, which shows its own kind of geometry alone.
    if (!wasOpenedFor(run, *layer)) {
      all << layer;
      continue;
    }
    for (const ChosenLayer &kind : withOtherKinds({.layer = layer}, MixedShapeUse::Whole, run))
      all << kind.layer;
  }
  return all;
}

} // namespace tl
