#include "processing/input/tiles/basemap.h"

#include "processing/input/tiles/tile_file.h"
#include "processing/qgis/messages.h"

#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectortilebasicrenderer.h>

#include <QTextDocumentFragment>
#include <QThread>

namespace tl {
namespace {

/// This labeling draws nothing, but is saved and cloned as the labeling that it stands in for.
class MutedLabeling : public QgsVectorTileBasicLabeling {
public:
  QgsVectorTileLabelProvider *provider(QgsVectorTileLayer *) const override { return nullptr; }
};

/// Returns whether a rule of the renderer draws the icon of a label rule's points. QGIS makes both from one
/// layer of a MapLibre style, and gives them its name.
bool isIconOf(const QgsVectorTileBasicRendererStyle &icon, const QgsVectorTileBasicLabelingStyle &label) {
  const bool isOfSameLayer = icon.styleName() == label.styleName() && icon.layerName() == label.layerName() &&
                             icon.filterExpression() == label.filterExpression();
  if (!isOfSameLayer || !icon.isEnabled() || !icon.symbol() ||
      icon.geometryType() != compat::kPointGeometry || label.geometryType() != compat::kPointGeometry ||
      label.labelSettings().geometryGeneratorEnabled)
    return false;
  return std::ranges::all_of(icon.symbol()->symbolLayers(), [](const QgsSymbolLayer *part) {
    return QStringList{"RasterMarker", "SvgMarker", "SimpleMarker", "FontMarker"}.contains(part->layerType());
  });
}

QList<QgsVectorTileBasicRendererStyle> symbolRulesOf(const QgsVectorTileLayer &layer) {
  const auto *renderer = dynamic_cast<const QgsVectorTileBasicRenderer *>(layer.renderer());
  return renderer ? renderer->styles() : QList<QgsVectorTileBasicRendererStyle>();
}

} // namespace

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

std::unique_ptr<QgsSymbol> iconOf(const QgsVectorTileBasicLabelingStyle &rule,
                                  const QgsVectorTileLayer &layer) {
  for (const QgsVectorTileBasicRendererStyle &icon : symbolRulesOf(layer)) {
    if (isIconOf(icon, rule))
      return std::unique_ptr<QgsSymbol>(icon.symbol()->clone());
  }
  return nullptr;
}

void removeIconsOfLabels(QgsVectorTileLayer &copy, const QgsVectorTileLayer &original) {
  const QList<QgsVectorTileBasicLabelingStyle> labels = labelRulesOf(original);
  QList<QgsVectorTileBasicRendererStyle> kept;
  for (const QgsVectorTileBasicRendererStyle &rule : symbolRulesOf(copy)) {
    if (std::ranges::none_of(labels, [&](const auto &label) { return isIconOf(rule, label); }))
      kept << rule;
  }
  if (auto *renderer = dynamic_cast<QgsVectorTileBasicRenderer *>(copy.renderer()))
    renderer->setStyles(kept);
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
