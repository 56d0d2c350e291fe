#include "plugin/editing/plans.h"

#include "processing/input/source/vector_source.h"
#include "processing/provider.h"
#include "processing/qgis/messages.h"
#include "processing/run/run.h"
#include "processing/run/twin_layers.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgspythonrunner.h>
#include <qgsxmlutils.h>

namespace tl::plans {
namespace {

constexpr auto kScope = "temporal_labeling_plans";
constexpr auto kLast = "last";
constexpr auto kDialogParameters = "temporalLabelingParameters";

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

/// In forms that a project can store and a dialog can show. What a script left out gets its default, as the
/// dialog would start from another value. `movePath` gets the path of each output file.
QVariantMap plain(const Plan &plan, const std::function<QString(const QString &)> &movePath) {
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  QVariantMap values;
  for (const auto *definition : algorithmNamed(plan.algorithm)->parameterDefinitions()) {
    QVariant value = plan.parameters.value(definition->name());
    // Its default would count as a choice, and win over the pace.
    const bool isPaced = definition->name() == "RETURN_AFTER" && !plan.parameters.value("PACE").isNull();
    if (value.isNull() && !isPaced)
      value = definition->defaultValue();
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
      value = value.value<QgsProcessingOutputLayerDefinition>().sink.staticValue();
    // The dialog would fill in the project's layers.
    if (value.isNull() && takesLayers(*definition) && definition->guiDefaultValueOverride().isValid())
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

} // namespace

bool isWholeJob(const QString &algorithm) {
  return QStringList{"labelroute", "labeltour", "labeltimeline"}.contains(algorithm);
}

Plan detached(const Plan &plan) {
  return {plan.algorithm,
          plain(plan, [](const QString &path) { return QFileInfo(path).absoluteFilePath(); })};
}

void remember(const Plan &plan, const QgsVectorLayer &activities) {
  QgsProject *project = QgsProject::instance();
  const auto stored = [&](const QString &path) { return project->writePath(path); };
  QDomDocument xml;
  xml.appendChild(QgsXmlUtils::writeVariant(
      QVariantMap{{"algorithm", plan.algorithm}, {"parameters", plain(plan, stored)}}, xml));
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
  return !QgsProject::instance()->readEntry(kScope, sourceIdOf(activities)).isEmpty();
}

Plan of(const QgsVectorLayer *activities) {
  const QgsProject *project = QgsProject::instance();
  const QString last = project->readEntry(kScope, kLast);
  QDomDocument xml;
  if (!xml.setContent(activities ? project->readEntry(kScope, sourceIdOf(*activities), last) : last))
    return {"labelroute", {}};
  const QVariantMap stored = QgsXmlUtils::readVariant(xml.documentElement()).toMap();
  // A project may come from anyone, and the name becomes part of a Python command.
  Plan plan{isWholeJob(stored["algorithm"].toString()) ? stored["algorithm"].toString() : "labelroute",
            stored["parameters"].toMap()};
  plan.parameters = plain(plan, [&](const QString &path) { return project->readPath(path); });
  // The user has removed the table of edits, and so wants none.
  if (const QString edits = plan.parameters.value("EDITS").toString();
      !project->mapLayer(edits) && !edits.contains(QRegularExpression(R"([/\\.:=])")))
    plan.parameters.remove("EDITS");
  return plan;
}

void openDialog(const Plan &plan, QObject &mainWindow) {
  // Users' values reach Python as values, and never as code.
  mainWindow.setProperty(kDialogParameters, plan.parameters);
  QgsPythonRunner::run(
      QStringLiteral("import processing, qgis.utils; processing.execAlgorithmDialog('%1:%2', "
                     "qgis.utils.iface.mainWindow().property('%3'))")
          .arg(Provider::kId, plan.algorithm, kDialogParameters),
      Text::tr("Switch on the Processing plugin in the Plugin Manager."));
  mainWindow.setProperty(kDialogParameters, {});
}

QVariantMap parametersOfOpeningDialog(const QObject &mainWindow) {
  return mainWindow.property(kDialogParameters).toMap();
}

} // namespace tl::plans
