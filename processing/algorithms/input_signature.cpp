#include "processing/algorithms/input_signature.h"

#include "processing/animation/likely_layers.h"
#include "processing/film/edits/edits_layer.h"
#include "processing/input/values/stable_hash.h"
#include "processing/output/writing/used_files.h"

#include <QDataStream>
#include <qgsapplication.h>
#include <qgsbookmarkmanager.h>
#include <qgslayertree.h>
#include <qgslayoutmanager.h>

namespace tl {
namespace {

/// QGIS cannot list all entries of a project, so these are named: the decorations, the project's colours, the
/// settings of QGIS's labeling, the units and the ellipsoid that expressions measure with, and a tour's
/// views.
constexpr std::array kScopesThatShapeAFilm{
    "Grid", "Image",   "TitleLabel",  "CopyrightLabel",        "NorthArrow", "ScaleBar", "Palette",
    "PAL",  "Measure", "Measurement", "temporal_labeling_tour"};

/// Whether a parameter has no say in the camera and the labels. What MAX_ACTIVE and CHANGE_COST do to the
/// labels under a preset is read from the request.
bool isOnlyForSolver(const QString &parameter) {
  return QStringList{"SOLVER",      "TIME_LIMIT", "TARGET_GAP", "SEED",       "KEEP",
                     "PREVIOUS",    "EDITS",      "MODEL",      "MIN_HIDDEN", "RETURN_AFTER",
                     "RETURN_COST", "MAX_ACTIVE", "CHANGE_COST"}
      .contains(parameter);
}

/// Whether a layer is a result of ours. Each plan adds and replaces such layers.
bool isResult(QgsMapLayer *layer) {
  return roleOf(layer) != LayerRole::Other || editsLayer::isOne(qobject_cast<QgsVectorLayer *>(layer));
}

class InputHasher {
public:
  explicit InputHasher(const Arguments &arguments)
      : mArguments(arguments), mContext(arguments.run().context()), mProject(*mContext.project()) {}

  std::optional<quint64> hashOf(const LabelRequest &labels) {
    for (const QgsProcessingParameterDefinition *parameter : mArguments.definitions()) {
      if (!parameter->isDestination() && !isOnlyForSolver(parameter->name()))
        addParameter(*parameter);
    }
    for (const LayerReference &input : mArguments.inputs()) {
      if (!isOnlyForSolver(input.parameter) && !addInput(input))
        return std::nullopt;
    }
    mHash.add(labels.fadeCost).add(labels.mostNamesForRepeats.value_or(-1));
    // An expression may read any layer of the project, and a layout may draw it.
    for (QgsMapLayer *layer : mProject.mapLayers()) {
      if (!isResult(layer))
        addLayer(*layer);
    }
    addProjectSettings();
    return mHash.value();
  }

private:
  /// Adds a value to the hash, as the bytes in which Qt would store it. The hash never leaves this process,
  /// so that form need not be stable.
  template <typename Value>
  void addValue(const Value &value) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    stream << value;
    for (const char byte : std::as_const(bytes))
      mHash.add(quint8(byte));
  }

  void addSelection(const QgsFeatureIds &selected) {
    QList<QgsFeatureId> ids = selected.values();
    std::sort(ids.begin(), ids.end());
    addValue(ids);
  }

  void addParameter(const QgsProcessingParameterDefinition &parameter) {
    const QString name = parameter.name();
    // A dialog fills in the defaults that a script leaves out. Where there is no default, empty has a
    // meaning.
    const auto isBlankItem = [](const QVariant &item) { return isBlank(item); };
    const bool isEmpty = parameter.defaultValue().isNull() &&
                         std::ranges::all_of(itemsOf(mArguments.values().value(name)), isBlankItem);
    mHash.addText(name).add(isEmpty);
    if (isEmpty)
      return;
    if (takesLayers(parameter)) {
      for (const QgsFeatureIds &selected :
           mArguments.layers(name, mArguments.flag("SELECTED_ONLY")).selections)
        addSelection(selected);
    } else if (parameter.type() == QgsProcessingParameterNumber::typeName()) {
      mHash.addNumber(mArguments.evaluated(mArguments.valueOrDefault(name)).toDouble());
    } else {
      mHash.addText(parameter.valueAsPythonString(mArguments.valueOrDefault(name), mContext));
    }
  }

  /// Adds a layer or a file that a parameter names. Returns false if a change to its data could not be seen.
  bool addInput(const LayerReference &input) {
    QgsMapLayer *layer = qobject_cast<QgsMapLayer *>(input.value.value<QObject *>());
    if (!layer)
      layer = QgsProcessingUtils::mapLayerFromString(input.value.toString(), mContext,
                                                     /*allowLoadingNewLayers=*/false);
    mHash.addText(input.parameter).addText(layer ? layer->id() : input.value.toString());
    // The other layers are added with the project.
    if (layer && (!mProject.mapLayer(layer->id()) || isResult(layer)))
      addLayer(*layer);
    const std::vector<Use> uses =
        layer ? usesOf({}, *layer, &mProject) : usesOf({}, "ogr", input.value.toString());
    addFiles(uses);
    // QGIS itself keeps tiles for as long as it runs, and an extent may be plain numbers.
    const bool isTable = layer ? qobject_cast<const QgsVectorLayer *>(layer) != nullptr
                               : takesLayers(*mArguments.definition(input.parameter));
    if (!isTable || input.parameter == "BASEMAP")
      return true;
    const auto isLocal = [](const Use &use) { return QFileInfo(use.file).isAbsolute(); };
    const auto exists = [](const Use &use) { return QFileInfo::exists(use.file); };
    const bool isInMemory = layer && layer->providerType() == "memory";
    return std::ranges::all_of(uses, isLocal) && (isInMemory || std::ranges::any_of(uses, exists));
  }

  void addFiles(const std::vector<Use> &uses) {
    for (const Use &use : uses) {
      // SQLite keeps what was saved last in a log beside the file, which is empty if nothing was.
      for (const QFileInfo &file : {QFileInfo(use.file), QFileInfo(use.file + "-wal")}) {
        if (file.size() > 0)
          mHash.add(file.size()).add(file.lastModified().toMSecsSinceEpoch());
      }
    }
  }

  void addLayer(const QgsMapLayer &layer) {
    QDomDocument document;
    QDomElement element = document.appendChild(document.createElement("maplayer")).toElement();
    layer.writeLayerXml(element, document, QgsReadWriteContext());
    element.removeAttribute("labelsEnabled");
    // QGIS works these out only when it first needs them.
    for (const char *name : {"extent", "wgs84extent"})
      element.removeChild(element.firstChildElement(name));
    mHash.addText(document.toString(-1));
    const auto *vector = qobject_cast<const QgsVectorLayer *>(&layer);
    if (!vector)
      return;
    addFiles(usesOf({}, layer, &mProject));
    if (vector->providerType() != "memory" && !vector->isModified())
      return;
    QgsFeatureIterator features = vector->getFeatures();
    for (QgsFeature feature; features.nextFeature(feature);)
      addValue(feature);
  }

  void addProjectSettings() {
    for (const QgsLayerTreeLayer *node : mProject.layerTreeRoot()->findLayers()) {
      if (!isResult(node->layer()))
        mHash.addText(node->layerId()).add(node->isVisible());
    }
    QDomDocument document;
    QDomElement root = document.appendChild(document.createElement("project")).toElement();
    root.appendChild(mProject.layoutManager()->writeXml(document));
    root.appendChild(mProject.bookmarkManager()->writeXml(document));
    root.appendChild(QgsApplication::bookmarkManager()->writeXml(document));
    mProject.transformContext().writeXml(root, QgsReadWriteContext());
    mProject.metadata().writeMetadataXml(root, document);
    mHash.addText(document.toString(-1));
    addValue(QgsApplication::customVariables());
    addValue(mProject.customVariables());
    for (const char *scope : kScopesThatShapeAFilm)
      addEntries(scope, {});
  }

  void addEntries(const QString &scope, const QString &folder) {
    QStringList entries = mProject.entryList(scope, folder);
    QStringList folders = mProject.subkeyList(scope, folder);
    entries.sort();
    folders.sort();
    for (const QString &entry : std::as_const(entries)) {
      // An entry is a list or a single value, and each of these calls reads only its own kind.
      const QString key = folder + '/' + entry;
      mHash.addText(key)
          .addText(mProject.readEntry(scope, key))
          .addText(mProject.readListEntry(scope, key).join('\n'));
    }
    for (const QString &inner : std::as_const(folders))
      addEntries(scope, folder + '/' + inner);
  }

  const Arguments &mArguments;
  QgsProcessingContext &mContext;
  QgsProject &mProject;
  StableHash mHash;
};

} // namespace

std::optional<quint64> inputSignatureOf(const Arguments &arguments, const Request &request) {
  return InputHasher(arguments).hashOf(request.labels);
}

} // namespace tl
