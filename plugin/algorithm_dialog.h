#pragma once

#include <QObject>
#include <QVariantMap>

namespace tl {

/// Opens the dialog of one of our algorithms with these values, and returns when it is closed.
void openDialog(const QString &algorithm, const QVariantMap &parameters, QObject &mainWindow);
/// Returns the values that `openDialog` was given, for as long as it runs.
QVariantMap parametersOfOpeningDialog(const QObject &mainWindow);

} // namespace tl
