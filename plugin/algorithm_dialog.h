#pragma once

#include <QObject>
#include <QVariantMap>

namespace tl {

enum class DialogStart { Waiting, Running };

/// Opens the dialog of one of our algorithms with these values, and returns when it is closed.
void openDialog(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow,
                DialogStart start = DialogStart::Waiting);
/// Returns the choices of FRAME as the dialogs word them.
QStringList frameShapeNames();
/// Returns the ratio of each choice of FRAME, such as "9:16".
QStringList frameRatios();
/// Sets these parameters in the open dialogs of one of our algorithms, and leaves their others as they are.
void changeOpenDialogs(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow);
/// Returns the values that `openDialog` was given, for as long as it runs.
QVariantMap parametersOfOpeningDialog(const QObject &mainWindow);

} // namespace tl
