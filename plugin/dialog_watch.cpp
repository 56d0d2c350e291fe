#include "plugin/dialog_watch.h"

#include "plugin/algorithm_dialog.h"
#include "plugin/preset_hints.h"
#include "processing/animation/likely_layers.h"
#include "processing/provider.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/run/twin_layers.h"

#include <qgsapplication.h>
#include <qgsfieldcombobox.h>
#include <qgsprocessingregistry.h>
#include <qgsprocessingwidgetwrapperimpl.h>
#include <qgsproject.h>

#include <QChildEvent>
#include <QLineEdit>
#include <QScreen>

namespace tl {
namespace {

/// Returns the algorithm of ours whose dialog this is, or else null. QGIS does not install all headers of the
/// dialog's class, so it is known by its title.
const QgsProcessingAlgorithm *algorithmOf(const QWidget &dialog) {
  const QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById(Provider::kId);
  if (!provider)
    return nullptr;
  for (const QgsProcessingAlgorithm *algorithm : provider->algorithms()) {
    if (dialog.windowTitle().endsWith(algorithm->displayName()))
      return algorithm;
  }
  return nullptr;
}

/// Keeps layers with the same source apart in the dialog's lists. `parameters` are those that we opened the
/// dialog with, if any.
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

/// Chooses any text in a list of fields. The list gives only names of fields, so another text joins it as if
/// it were one.
void chooseText(QgsFieldComboBox &list, const QString &text) {
  if (QgsFields fields = list.fields(); !text.isEmpty() && fields.indexOf(text) < 0) {
    fields.append(compat::field(text, QMetaType::QString));
    list.setFields(fields);
  }
  list.setField(text);
}

/// Lets the user type an expression for a time field. These parameters stay fields, so that models and the
/// lists of fields go on working.
void letTimeFieldsTakeExpressions(const QWidget &dialog, const QVariantMap &parameters) {
  for (auto *list : dialog.findChildren<QgsFieldComboBox *>()) {
    for (const char *name : {"TIME_FIELD", "END_FIELD"}) {
      // Only its tooltip tells which parameter a list belongs to.
      if (!list->toolTip().contains(name))
        continue;
      list->setEditable(true);
      list->setInsertPolicy(QComboBox::NoInsert);
      QObject::connect(list->lineEdit(), &QLineEdit::editingFinished, list,
                       [list] { chooseText(*list, list->currentText().trimmed()); });
      if (parameters.contains(name))
        chooseText(*list, parameters[name].toString());
    }
  }
}

/// Makes a dialog high enough for its first screen, as far as the monitor allows. QGIS opens it with room for
/// five parameters.
void makeRoomForFirstScreen(QWidget &dialog) {
  constexpr int kLinesOfFirstScreen = 40;
  constexpr int kRoomForTitleBar = 40;
  const QRect screen = dialog.screen()->availableGeometry();
  const int height =
      std::min(kLinesOfFirstScreen * dialog.fontMetrics().lineSpacing(), screen.height() - kRoomForTitleBar);
  if (dialog.height() >= height)
    return;
  dialog.resize(dialog.width(), height);
  dialog.move(dialog.x(), std::min(dialog.y(), screen.bottom() - height - kRoomForTitleBar + 1));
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
    auto *dialog = qobject_cast<QWidget *>(watched);
    if (const QgsProcessingAlgorithm *algorithm = algorithmOf(*dialog)) {
      const QVariantMap parameters = parametersOfOpeningDialog(mMainWindow);
      keepTwinsApartIn(*dialog, parameters);
      letTimeFieldsTakeExpressions(*dialog, parameters);
      showPresetValuesIn(*dialog, *algorithm);
      makeRoomForFirstScreen(*dialog);
    }
  }
  return false;
}

} // namespace tl
