#include "processing/input/tiles/basemap.h"

#include "processing/input/tables/point_table.h"
#include "processing/input/tiles/tile_file.h"
#include "processing/qgis/messages.h"

#include <qgsdatasourceuri.h>
#include <qgslayertree.h>
#include <qgsmapboxglstyleconverter.h>
#include <qgsmaplayerstore.h>
#include <qgsproject.h>
#include <qgsvectortilebasicrenderer.h>

#include <QDir>
#include <QFileInfo>
#include <QTextDocumentFragment>
#include <QThread>

namespace tl {
namespace {

/// This labeling draws nothing, but is saved and cloned as the labeling that it stands in for.
class MutedLabeling : public QgsVectorTileBasicLabeling {
public:
  QgsVectorTileLabelProvider *provider(QgsVectorTileLayer *) const override { return nullptr; }
};

/// Returns QGIS's text for a source of vector tiles, or an empty one if this is no such source. A server's
/// address may not tell, and then `isSurelyTiles` decides.
QString tileSourceIn(const QString &text, bool isSurelyTiles) {
  static const QRegularExpression kVectorServer(R"(\.(pbf|mvt)\b|\bstyleUrl=|\bserviceType=arcgis)");
  static const QRegularExpression kSource("(^|&)(type=(xyz|mbtiles|vtpk)|serviceType=arcgis)(&|$)");
  const QFileInfo file(text);
  const QString suffix = file.isFile() ? file.suffix().toLower() : QString();
  QgsDataSourceUri source;
  if (suffix == "vtpk" || (suffix == "mbtiles" && TileFile(text).metadata("format") == "pbf")) {
    source.setParam("type", suffix);
    source.setParam("url", file.canonicalFilePath());
  } else if (!isSurelyTiles && !text.contains(kVectorServer) && !text.contains("type=mbtiles")) {
    return {};
  } else if (text.contains(kSource)) {
    return text;
  } else if (text.startsWith("http") && text.contains("{z}")) {
    source.setParam("type", "xyz");
    source.setParam("url", text);
  }
  return QString::fromUtf8(source.encodedUri());
}

void loadGlStyle(QgsVectorTileLayer &layer, const QString &path) {
  // Sizes are converted to millimetres, as QGIS's own “Load Style” does it.
  QgsMapBoxGlStyleConversionContext units;
  units.setTargetUnit(compat::kMillimetres);
  units.setPixelSizeConversionFactor(25.4 / 96);
  QFile file(path);
  QgsMapBoxGlStyleConverter converter;
  if (!file.open(QFile::ReadOnly) ||
      converter.convert(QString::fromUtf8(file.readAll()), &units) != QgsMapBoxGlStyleConverter::Success)
    fail(Text::tr("The style “%1” cannot be read. It must be a MapLibre or Mapbox GL style.").arg(path));
  layer.setRenderer(converter.renderer());
  layer.setLabeling(converter.labeling());
}

/// A file's style lies beside it, and a server's source may name one.
void loadStyle(QgsVectorTileLayer &layer) {
  const QFileInfo file(layer.sourcePath());
  const QString stem = file.dir().filePath(file.completeBaseName());
  bool isLoaded = false;
  if (file.isFile() && QFile::exists(stem + ".qml")) {
    if (const QString problem = layer.loadNamedStyle(stem + ".qml", isLoaded); !isLoaded)
      fail(Text::tr("The style “%1” cannot be read: %2. Save it again from QGIS.")
               .arg(stem + ".qml", problem));
  } else if (file.isFile() && QFile::exists(stem + ".json")) {
    loadGlStyle(layer, stem + ".json");
  } else {
    layer.loadDefaultStyle(isLoaded);
  }
  layer.loadDefaultMetadata(isLoaded);
}

QgsMapLayer *openTiles(const Run &run, const QVariant &item, bool isSurelyTiles) {
  const QString text = item.userType() == QMetaType::QString ? item.toString() : QString();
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
  loadStyle(*layer);
  return opened->addMapLayer(layer.release());
}

} // namespace

QgsVectorTileLayer *openBasemap(const LayerReference &reference, const Run &run) {
  const auto asTiles = [&](const QVariant &item) { return openTiles(run, item, /*isSurelyTiles=*/true); };
  QgsMapLayer *layer = openLayers(reference, run, {}, asTiles).value(0);
  auto *tiles = qobject_cast<QgsVectorTileLayer *>(layer);
  if (layer && !tiles)
    fail(Text::tr(
             "BASEMAP: “%1” is no vector-tile layer. The names in a raster basemap are part of its pictures, "
             "and cannot be planned. Choose vector tiles, or put a vector layer into LAYERS.")
             .arg(layer->name()));
  return tiles;
}

QList<QgsMapLayer *> openLayersAndTiles(const LayerReference &reference, const Run &run) {
  QList<QgsMapLayer *> all;
  const auto asTiles = [&](const QVariant &item) { return openTiles(run, item, /*isSurelyTiles=*/false); };
  for (QgsMapLayer *layer : openLayers(reference, run, pointsToDraw(reference, run), asTiles)) {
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

QVariant likelyBasemap() {
  const QgsProject *project = QgsProject::instance();
  if (project->thread() != QThread::currentThread())
    return {};
  for (const QgsLayerTreeLayer *node : project->layerTreeRoot()->findLayers()) {
    const auto *tiles = qobject_cast<QgsVectorTileLayer *>(node->layer());
    if (tiles && tiles->isValid() && node->isVisible() &&
        (drawsTileLabels(*tiles) || dynamic_cast<MutedLabeling *>(tiles->labeling())))
      return tiles->id();
  }
  return {};
}

QList<QgsVectorTileBasicLabelingStyle> labelRulesOf(const QgsVectorTileLayer &layer) {
  QList<QgsVectorTileBasicLabelingStyle> rules;
  const auto *labeling = dynamic_cast<const QgsVectorTileBasicLabeling *>(layer.labeling());
  for (const QgsVectorTileBasicLabelingStyle &rule : labeling ? labeling->styles() : rules) {
    if (rule.isEnabled() && rule.labelSettings().drawLabels)
      rules << rule;
  }
  return rules;
}

bool drawsTileLabels(const QgsMapLayer &layer) {
  const auto *tiles = qobject_cast<const QgsVectorTileLayer *>(&layer);
#if _QGIS_VERSION_INT >= 33400
  if (tiles && !tiles->labelsEnabled())
    return false;
#endif
  return tiles && !dynamic_cast<MutedLabeling *>(tiles->labeling()) && !labelRulesOf(*tiles).isEmpty();
}

void muteLabels(QgsVectorTileLayer &layer, bool isMuted) {
  const auto *own = dynamic_cast<const QgsVectorTileBasicLabeling *>(layer.labeling());
  if (!own)
    return;
  auto labeling =
      isMuted ? std::make_unique<MutedLabeling>() : std::make_unique<QgsVectorTileBasicLabeling>();
  labeling->setStyles(own->styles());
  layer.setLabeling(labeling.release());
}

std::unique_ptr<QgsVectorTileLayer> onlyLabelsOf(const QgsVectorTileLayer &layer) {
  if (!drawsTileLabels(layer))
    return nullptr;
  std::unique_ptr<QgsVectorTileLayer> labels(layer.clone());
  labels->setRenderer(std::make_unique<QgsVectorTileBasicRenderer>().release());
  labels->setLabeling(layer.labeling()->clone());
  return labels;
}

QString unplannedBasemapText(const QString &name) {
  return Text::
      tr("The labels of the basemap “%1” were not planned, so they flicker. Plan again with it as BASEMAP.")
          .arg(name);
}

QString creditOf(const QgsMapLayer &layer) {
#if _QGIS_VERSION_INT >= 33800
  QString credit = layer.serverProperties()->attribution();
#else
  QString credit = layer.attribution();
#endif
  if (credit.isEmpty())
    credit = layer.metadata().rights().join(' ');
  if (const auto *tiles = qobject_cast<const QgsVectorTileLayer *>(&layer);
      credit.isEmpty() && tiles && !TileFile::pathOf(*tiles).isEmpty())
    credit = TileFile(TileFile::pathOf(*tiles)).metadata("attribution");
  // Tile sets often write their credit as HTML, with links.
  static const QRegularExpression kMarkup(R"(</\w+>|&#?\w+;)");
  return (credit.contains(kMarkup) ? QTextDocumentFragment::fromHtml(credit).toPlainText() : credit)
      .simplified();
}

} // namespace tl
