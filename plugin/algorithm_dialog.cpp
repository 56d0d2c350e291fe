#include "plugin/algorithm_dialog.h"

#include "processing/provider.h"
#include "processing/qgis/messages.h"

#include <qgspythonrunner.h>

namespace tl {
namespace {

constexpr auto kDialogParameters = "temporalLabelingParameters";

} // namespace

void openDialog(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow) {
  // Users' values reach Python as values, and never as code.
  mainWindow.setProperty(kDialogParameters, parameters);
  QgsPythonRunner::run(
      QStringLiteral("import processing, qgis.utils; processing.execAlgorithmDialog('%1:%2', "
                     "qgis.utils.iface.mainWindow().property('%3'))")
          .arg(Provider::kId, algorithm, kDialogParameters),
      Text::tr("Switch on the Processing plugin in the Plugin Manager."));
  mainWindow.setProperty(kDialogParameters, {});
}

QVariantMap parametersOfOpeningDialog(const QObject &mainWindow) {
  return mainWindow.property(kDialogParameters).toMap();
}

} // namespace tl
