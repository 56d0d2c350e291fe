#include "plugin/editing/stored_requests.h"

#include "processing/algorithms/parameters/solver_parameters.h"
#include "processing/input/source/vector_source.h"
#include "processing/provider.h"
#include "processing/qgis/messages.h"
#include "processing/run/twin_layers.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsxmlutils.h>

namespace tl::storedRequests {
namespace {

constexpr auto kScope = "temporal_labeling_plans";
constexpr auto kLast = "last";
/// An entry of format 3 has no version, no selections and no fingerprint.
constexpr int kVersion = 4;

const QgsProcessingAlgorithm *algorithmNamed(const QString &name) {
  return QgsApplication::processingRegistry()->algorithmById(Provider::kId + (':' + name));
}

/// A layer of the project becomes its id, which outlasts a new name and a moved folder.
QVariant withLayerIds(const QVariant &value, QgsProcessingContext &context) {
  if (value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList) {
    QVariantList items = withTwinsApart(value.toList(), QgsProject::instance());
    for (QVariant &item : items)
      item = withLayerIds(item, context);
    return items;
  }
  if (const auto *layer = qobject_cast<QgsMapLayer *>(value.value<QObject *>()))
    return QgsProject::instance()->mapLayer(layer->id()) ? layer->id() : layer->source();
  const QgsMapLayer *named = QgsProcessingUtils::mapLayerFromString(value.toString(), context, false);
  return named ? named->id() : value;
}

/// Returns the parameters in forms that a project can store and a dialog can show. What a script left out
/// gets its default, as the dialog would start from another value. `movePath` gets the path of each output
/// file.
QVariantMap plain(const StoredRequest &request, const std::function<QString(const QString &)> &movePath) {
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  QgsProcessingFeedback silent;
  const Run run(context, silent);
  const QgsProcessingAlgorithm &algorithm = *algorithmNamed(request.algorithm);
  QVariantMap given = request.parameters;
  try {
    given = withPaceAsSingleOptions(Arguments(algorithm, request.parameters, run));
  } catch (const QgsProcessingException &) {
    // A damaged value stays, so that the dialog or the next run can name it.
  }
  QVariantMap values;
  for (const auto *definition : algorithm.parameterDefinitions()) {
    QVariant value = given.value(definition->name());
    if (value.isNull())
      value = definition->defaultValue();
    // An option at its default is left empty, or it would win over a preset that the user chooses later.
    if (given.value("PRESET").isNull() && value == definition->metadata().value(kFallbackKey))
      value.clear();
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
      value = value.value<QgsProcessingOutputLayerDefinition>().sink.staticValue();
    // The dialog would fill in the project's layers, or a preset.
    if (value.isNull() && definition->guiDefaultValueOverride().isValid() &&
        (takesLayers(*definition) || definition->name() == "PRESET"))
      values[definition->name()] = QVariant();
    if (value.isNull())
      continue;
    if (definition->isDestination() &&
        (QFileInfo(value.toString()).isAbsolute() || value.toString().startsWith('.'))) {
      value = movePath(value.toString());
    } else if (takesLayers(*definition)) {
      value = withLayerIds(value, context);
      if (definition->type() == QgsProcessingParameterMultipleLayers::typeName() &&
          value.userType() != QMetaType::QVariantList)
        value = QVariantList{value};
    } else if (definition->type() == QgsProcessingParameterExtent::typeName() &&
               value.userType() != QMetaType::QString) {
      value = definition->valueAsPythonString(value, context).remove('\'');
    } else if (const auto *layout = value.value<QObject *>(); layout && definition->name() == "LAYOUT") {
      value = layout->property("name");
    }
    values[definition->name()] = value;
  }
  return values;
}

/// One text for each layer is far smaller in a project than an element for each feature.
QVariantMap textsOf(const Selections &selections) {
  QVariantMap texts;
  for (auto selection = selections.begin(); selection != selections.end(); ++selection) {
    QStringList ids;
    for (const QgsFeatureId id : selection.value())
      ids << QString::number(id);
    ids.sort();
    texts[selection.key()] = ids.join(' ');
  }
  return texts;
}

Selections selectionsIn(const QVariantMap &texts) {
  Selections selections;
  for (auto text = texts.begin(); text != texts.end(); ++text) {
    QgsFeatureIds &ids = selections[text.key()];
    for (const QString &id : text->toString().split(' ', Qt::SkipEmptyParts))
      ids << id.toLongLong();
  }
  return selections;
}

/// The result is empty if there is no such entry, or if a later release wrote it.
QVariantMap entryNamed(const QString &key) {
  QDomDocument xml;
  if (!xml.setContent(QgsProject::instance()->readEntry(kScope, key)))
    return {};
  const QVariantMap entry = QgsXmlUtils::readVariant(xml.documentElement()).toMap();
  return entry["version"].toInt() <= kVersion ? entry : QVariantMap();
}

} // namespace

bool isWholeJob(const QString &algorithm) {
  const auto *ours = dynamic_cast<const Algorithm *>(algorithmNamed(algorithm));
  return ours && ours->plansWholeFilm() && ours->name() == algorithm;
}

void remember(const StoredRequest &request, const QgsVectorLayer &activities) {
  QgsProject *project = QgsProject::instance();
  const auto stored = [&](const QString &path) { return project->writePath(path); };
  QDomDocument xml;
  const QVariantMap entry{{"version", kVersion},
                          {"algorithm", request.algorithm},
                          {"parameters", plain(request, stored)},
                          {"selections", textsOf(request.selections)},
                          {"fingerprint", request.fingerprint}};
  xml.appendChild(QgsXmlUtils::writeVariant(entry, xml));
  QStringList wanted{kLast};
  for (const QgsMapLayer *layer : project->mapLayers())
    wanted << sourceIdOf(*layer);
  for (const QString &key : project->entryList(kScope, "/")) {
    if (!wanted.contains(key))
      project->removeEntry(kScope, key);
  }
  for (const QString &key : {sourceIdOf(activities), QString(kLast)})
    project->writeEntry(kScope, key, xml.toString(-1));
}

bool exists(const QgsVectorLayer &activities) {
  return !entryNamed(sourceIdOf(activities)).isEmpty();
}

StoredRequest of(const QgsVectorLayer *activities) {
  const QgsProject *project = QgsProject::instance();
  const QVariantMap stored = entryNamed(activities && exists(*activities) ? sourceIdOf(*activities) : kLast);
  if (stored.isEmpty())
    return {.algorithm = "labelroute", .parameters = {}};
  // A project may come from anyone, and the name becomes part of a Python command.
  const QString algorithm = stored["algorithm"].toString();
  StoredRequest request{.algorithm = isWholeJob(algorithm) ? algorithm : "labelroute",
                        .parameters = stored["parameters"].toMap(),
                        .selections = selectionsIn(stored["selections"].toMap()),
                        .fingerprint = stored["fingerprint"].toString()};
  request.parameters = plain(request, [&](const QString &path) { return project->readPath(path); });
  // The user has removed the table of edits, and so wants none.
  if (const QString edits = request.parameters.value("EDITS").toString();
      !project->mapLayer(edits) && !edits.contains(QRegularExpression(R"([/\\.:=])")))
    request.parameters.remove("EDITS");
  return request;
}

} // namespace tl::storedRequests

tl::StoredRequest tl::storedRequestOf(const Algorithm::Finished &run) {
  StoredRequest request{.algorithm = run.name,
                        .parameters = run.parameters,
                        .selections = run.selections,
                        .fingerprint = run.film->labels().fingerprint};
  request.parameters =
      storedRequests::plain(request, [](const QString &path) { return QFileInfo(path).absoluteFilePath(); });
  return request;
}

tl::Request tl::StoredRequest::typed(const Run &run) const {
  Request request =
      static_cast<const Algorithm *>(storedRequests::algorithmNamed(algorithm))->requestOf(parameters, run);
  request.labels.useSelections(selections);
  return request;
}
