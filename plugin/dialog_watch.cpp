#include "plugin/dialog_watch.h"

#include "plugin/editing/plans.h"
#include "processing/animation/likely_layers.h"
#include "processing/provider.h"
#include "processing/run/twin_layers.h"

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

/// `parameters` are those that we opened the dialog with, if any.
void keepTwinsApartIn(const QWidget &dialog, const QVariantMap &parameters) {
  QStringList meant = parameters.isEmpty() ? likelyLabeledLayers().toStringList() : QStringList();
  for (const QVariant &value : parameters)
    meant << value.toStringList();
  for (auto *list : dialog.findChildren<QgsProcessingMultipleLayerPanelWidget *>()) {
    const QVariantList sources = list->value().toList();
    if (const QVariantList apart = withTwinsApart(sources, QgsProject::instance(), meant); apart != sources)
      list->setValue(apart);
  }
}

} // namespace

DialogWatch::DialogWatch(QObject &mainWindow, QObject *parent) : QObject(parent), mMainWindow(mainWindow) {
  mainWindow.installEventFilter(this);
}

bool DialogWatch::eventFilter(QObject *watched, QEvent *event) {
  // A dialog has its title and its values only when it is shown, so each new child is watched until then.
  if (watched == &mMainWindow && event->type() == QEvent::ChildAdded) {
    if (QObject *child = static_cast<QChildEvent *>(event)->child(); child->isWidgetType())
      child->installEventFilter(this);
  } else if (watched != &mMainWindow && event->type() == QEvent::Show) {
    watched->removeEventFilter(this);
    if (const auto *dialog = qobject_cast<QWidget *>(watched); isOurDialog(*dialog))
      keepTwinsApartIn(*dialog, plans::parametersOfOpeningDialog(mMainWindow));
  }
  return false;
}

} // namespace tl
