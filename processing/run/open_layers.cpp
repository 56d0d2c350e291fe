#include "processing/run/open_layers.h"

#include "processing/run/own_style.h"

#include <qgsproviderregistry.h>

#include <QRegularExpression>

namespace tl {
namespace {

/// A folder may be given by its name, and also come with its whole file.
bool isSameFolder(const QgsMapLayer &known, const QgsMapLayer &folder) {
  const auto *vector = qobject_cast<const QgsVectorLayer *>(&folder);
  const auto pathOf = [](const QgsMapLayer &layer) { return layer.source().section('|', 0, 0); };
  if (!vector || !isFolder(*vector) || folder.project())
    return false;
  const bool isFiltered = known.source().contains("|subset=") || !vector->subsetString().isEmpty();
  return known.source() == folder.source() ||
         (!isFiltered && pathOf(known) == pathOf(folder) && known.name() == folder.name() &&
          known.source().contains('|') != folder.source().contains('|'));
}

/// QGIS names a layer after what follows the last slash of its address, where a query may hold a key.
void nameWithoutQuery(QgsMapLayer &layer) {
  static const QRegularExpression kAddressWithQuery(R"(https?://[^\s?]*(?=\?))");
  const QString source = QUrl::fromPercentEncoding(layer.source().toUtf8());
  const QString address = kAddressWithQuery.match(source).captured();
  if (address.isEmpty())
    return;
  const QUrl url(address.section('{', 0, 0));
  const QString file = address.contains('{') ? QString() : QFileInfo(url.fileName()).baseName();
  layer.setName(file.isEmpty() ? url.host() : file);
}

QList<QgsMapLayer *> layersIn(const QVariant &item, const Run &run) {
  const QgsProcessingParameterMultipleLayers anyLayers("LAYERS");
  QList<QgsMapLayer *> found =
      QgsProcessingParameters::parameterAsLayerList(&anyLayers, wholeLayerOf(item), run.context());
  if (found.isEmpty() || !found.front()->isValid())
    return {};
  for (QgsMapLayer *layer : std::as_const(found))
    loadStyleOnce(*layer, run);
  return found;
}

} // namespace

void nameAfterTable(QgsMapLayer &layer) {
  nameWithoutQuery(layer);
  const QString table = QgsProviderRegistry::instance()
                            ->decodeUri(layer.providerType(), layer.source())
                            .value("layerName")
                            .toString();
  if (!table.isEmpty())
    layer.setName(table);
}

void loadStyleOnce(QgsMapLayer &layer, const Run &run) {
  constexpr auto kStyleLoaded = "temporal_labeling/style_loaded";
  if (!wasOpenedFor(run, layer) || layer.customProperty(kStyleLoaded).toBool())
    return;
  bool isLoaded = false;
  layer.loadDefaultStyle(isLoaded);
  layer.setCustomProperty(kStyleLoaded, true);
  layer.setCustomProperty(kHasOwnStyle, isLoaded);
  nameAfterTable(layer);
}

bool wasOpenedFor(const Run &run, const QgsMapLayer &layer) {
  return run.context().temporaryLayerStore()->mapLayer(layer.id()) && layer.providerType() != "memory";
}

QgsVectorLayer *vectorLayerOf(const QVariant &value, const Run &run) {
  const QgsProcessingParameterVectorLayer anyLayer("LAYER");
  return QgsProcessingParameters::parameterAsVectorLayer(&anyLayer, wholeLayerOf(value), run.context());
}

std::unique_ptr<QgsProcessingFeatureSource> featureSourceOf(const QVariant &value, const Run &run) {
  const QgsProcessingParameterFeatureSource anySource("SOURCE");
  return std::unique_ptr<QgsProcessingFeatureSource>(
      QgsProcessingParameters::parameterAsSource(&anySource, value, run.context()));
}

QList<QgsMapLayer *> openLayers(const LayerReference &reference, const Run &run,
                                const LayerSubstitute &substitute, const LayerOpener &opener) {
  QList<QgsMapLayer *> layers;
  QVariantList seen;
  for (const QVariant &item : itemsOf(reference.value)) {
    if (isText(item) && seen.contains(item))
      continue;
    seen << item;
    QList<QgsMapLayer *> found = opener ? opener(item) : QList<QgsMapLayer *>();
    if (found.isEmpty())
      found = layersIn(item, run);
    if (QgsMapLayer *other = substitute && found.size() < 2 ? substitute(item, found.value(0)) : nullptr)
      found = {other};
    if (found.isEmpty())
      fail(Text::tr("%1: “%2” cannot be opened as a layer. Check the path and the layer name.")
               .arg(reference.parameter, item.toString()));
    for (QgsMapLayer *layer : std::as_const(found)) {
      if (layers.contains(layer))
        continue;
      for (QgsMapLayer *folder : withOtherFolders(reference.parameter, *layer, run)) {
        if (!std::ranges::any_of(layers, [&](QgsMapLayer *known) { return isSameFolder(*known, *folder); }))
          layers << folder;
      }
    }
  }
  return layers;
}

QList<QgsMapLayer *> withOtherFolders(const QString &parameter, QgsMapLayer &first, const Run &run) {
  QList<QgsMapLayer *> all{&first};
  const auto *vector = qobject_cast<QgsVectorLayer *>(&first);
  const QStringList others =
      vector && wasOpenedFor(run, first) ? otherLayersInFileOf(*vector) : QStringList();
  if (others.isEmpty())
    return all;
  const QString file = QFileInfo(first.source().section('|', 0, 0)).completeBaseName();
  constexpr int kMostNames = 8;
  const QString names = others.mid(0, kMostNames).join("”, “") + (others.size() > kMostNames ? "”, “…" : "");
  // A name with a bar cannot stand in a source, so it would make a bad example.
  const QString example = others.filter(QRegularExpression("^[^|]*$")).value(0, others.front());
  if (!isFolder(*vector)) {
    run.warn(Text::tr("%1: only the first layer of “%2” is used. It also has “%3”. For another, put "
                      "“|layername=%4” after the path.")
                 .arg(parameter, file, names, example));
    return all;
  }
  run.info(
      Text::tr(
          "%1: all folders of “%2” are used, also “%3”. For one alone, put “|layername=%4” after the path.")
          .arg(parameter, file, names, example));
  if (vector->featureCount() == 0)
    all.clear();
  for (std::unique_ptr<QgsVectorLayer> &folder : otherFoldersOf(*vector)) {
    if (!folder->isValid())
      fail(Text::tr("%1: the folder “%2” of “%3” cannot be opened. Save the file again.")
               .arg(parameter, folder->name(), file));
    all << run.context().temporaryLayerStore()->addMapLayer(folder.release());
  }
  first.setName(folderNameOf(*vector));
  return all;
}

std::vector<ChosenLayer> withOtherKinds(const ChosenLayer &chosen, MixedShapeUse use, const Run &run) {
  auto *vector = qobject_cast<QgsVectorLayer *>(chosen.layer);
  if (!vector)
    return {chosen};
  std::vector<ChosenLayer> all;
  if (!startsWithMixedShape(*vector) || !listsMixedShapes(*vector))
    all.push_back(chosen);
  QgsMapLayerStore &store = *run.context().temporaryLayerStore();
  for (std::unique_ptr<QgsVectorLayer> &other : layersOfOtherKinds(*vector))
    all.push_back({.layer = store.addMapLayer(other.release()), .selection = chosen.selection});
  for (std::unique_ptr<QgsVectorLayer> &mixed : layersOfMixedShapes(*vector, chosen.selection, use))
    all.push_back({.layer = store.addMapLayer(mixed.release())});
  return all;
}

} // namespace tl
