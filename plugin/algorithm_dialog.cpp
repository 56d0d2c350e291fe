#include "plugin/algorithm_dialog.h"

#include "processing/provider.h"
#include "processing/qgis/messages.h"

#include <QRegularExpression>
#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgspythonrunner.h>

namespace tl {
namespace {

constexpr auto kDialogParameters = "temporalLabelingParameters";

/// Runs Python code in which %1 stands for the id of one of our algorithms, and %2 for the parameters.
void runWithParameters(const QString &code, const QString &algorithm, const QVariantMap &parameters,
                       QObject &mainWindow) {
  const QString id = QStringLiteral("'%1:%2'").arg(Provider::kId, algorithm);
  const QString values =
      QStringLiteral("qgis.utils.iface.mainWindow().property('%1')").arg(kDialogParameters);
  // Users' values reach Python as values, and never as code.
  mainWindow.setProperty(kDialogParameters, parameters);
  QgsPythonRunner::run("import processing, qgis.gui, qgis.utils; " + code.arg(id, values),
                       Text::tr("Switch on the Processing plugin in the Plugin Manager."));
  mainWindow.setProperty(kDialogParameters, {});
}

} // namespace

void openDialog(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow,
                DialogStart start) {
  const QString code =
      start == DialogStart::Waiting
          ? QStringLiteral("processing.execAlgorithmDialog(%1, %2)")
          : QStringLiteral(
                "(lambda dialog: (dialog.show(), dialog.runAlgorithm(), dialog.exec(), dialog.close()))"
                "(processing.createAlgorithmDialog(%1, %2))");
  runWithParameters(code, algorithm, parameters, mainWindow);
}

void changeOpenDialogs(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow) {
  runWithParameters("[dialog.setParameters(%2) for dialog in "
                    "qgis.utils.iface.mainWindow().findChildren(qgis.gui.QgsProcessingAlgorithmDialogBase) "
                    "if dialog.isVisible() and hasattr(dialog, 'setParameters') "
                    "and dialog.algorithm().id() == %1]",
                    algorithm, parameters, mainWindow);
}

QStringList frameShapeNames() {
  const QgsProcessingAlgorithm *tour =
      QgsApplication::processingRegistry()->algorithmById(Provider::kId + QStringLiteral(":labeltour"));
  return tour ? static_cast<const QgsProcessingParameterEnum *>(tour->parameterDefinition("FRAME"))->options()
              : QStringList();
}

QStringList frameRatios() {
  static const QRegularExpression kRatio(R"(\d+:\d+)");
  QStringList ratios = frameShapeNames();
  for (QString &name : ratios)
    name = kRatio.match(name).captured();
  return ratios;
}

QVariantMap parametersOfOpeningDialog(const QObject &mainWindow) {
  return mainWindow.property(kDialogParameters).toMap();
}

} // namespace tl
