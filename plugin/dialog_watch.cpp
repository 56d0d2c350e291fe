#include "plugin/dialog_watch.h"

#include "plugin/editing/plans.h"
#include "processing/animation/likely_layers.h"
#include "processing/provider.h"
#include "processing/run/twin_layers.h"
#include "processing/values/values.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsprocessingwidgetwrapperimpl.h>
#include <qgsproject.h>

#include <QChildEvent>

namespace tl {
namespace {

/// QGIS does not install all headers of the dialog's class, so it is known by its title.
bool isOurDialog(const QWidget &widget) {
  const QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById(Provider::kId);
  return provider &&
         std::ranges::any_of(provider->algorithms(), [&](const QgsProcessingAlgorithm *algorithm) {
           return widget.windowTitle().endsWith(algorithm->displayName());
         });
}

} // namespace

DialogWatch::DialogWatch(QObject &mainWindow, QObject *parent) : QObject(parent) {
  mainWindow.installEventFilter(this);
}

bool DialogWatch::eventFilter(QObject *mainWindow, QEvent *event) {
  // A dialog is polished when it has got its values, just before it is shown.
  const auto *dialog = event->type() == QEvent::ChildPolished
                           ? qobject_cast<QWidget *>(static_cast<QChildEvent *>(event)->child())
                           : nullptr;
  if (!dialog || !isOurDialog(*dialog))
    return false;
  QVariantList meant;
  for (const QVariant &value : plans::parametersOfOpeningDialog(*mainWindow))
    meant << itemsOf(value);
  if (meant.isEmpty())
    meant = likelyLabeledLayers().toList();
  for (auto *list : dialog->findChildren<QgsProcessingMultipleLayerPanelWidget *>()) {
    const QVariantList sources = list->value().toList();
    if (const QVariantList apart = withTwinsApart(sources, QgsProject::instance(), meant); apart != sources)
      list->setValue(apart);
  }
  return false;
}

} // namespace tl
