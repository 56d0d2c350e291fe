#include "plugin/algorithm_dialog.h"

#include "processing/provider.h"
#include "processing/qgis/messages.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgspythonrunner.h>

namespace tl {
namespace {

constexpr auto kDialogParameters = "temporalLabelingParameters";

} // namespace

void openDialog(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow,
                DialogStart start) {
  const QString call =
      start == DialogStart::Waiting
          ? QStringLiteral("processing.execAlgorithmDialog(%1)")
          : QStringLiteral(
                "(lambda dialog: (dialog.show(), dialog.runAlgorithm(), dialog.exec(), dialog.close()))"
                "(processing.createAlgorithmDialog(%1))");
  const QString arguments = QStringLiteral("'%1:%2', qgis.utils.iface.mainWindow().property('%3')")
                                .arg(Provider::kId, algorithm, kDialogParameters);
  // Users' values reach Python as values, and never as code.
  mainWindow.setProperty(kDialogParameters, parameters);
  QgsPythonRunner::run("import processing, qgis.utils; " + call.arg(arguments),
                       Text::tr("Switch on the Processing plugin in the Plugin Manager."));
  mainWindow.setProperty(kDialogParameters, {});
}

QStringList frameShapeNames() {
  const QgsProcessingAlgorithm *tour =
      QgsApplication::processingRegistry()->algorithmById(Provider::kId + QStringLiteral(":labeltour"));
  return tour ? static_cast<const QgsProcessingParameterEnum *>(tour->parameterDefinition("FRAME"))->options()
              : QStringList();
}

QVariantMap parametersOfOpeningDialog(const QObject &mainWindow) {
  return mainWindow.property(kDialogParameters).toMap();
}

} // namespace tl
