#pragma once

#include <qgsvectorlayer.h>

/// The parameters from which the project's animations were planned. They stay in the project, and not in the
/// layers that users share, as they name files and servers.
namespace tl::plans {

struct Plan {
  QString algorithm;
  QVariantMap parameters;
};

/// Whether the algorithm makes both labels and their camera.
bool isWholeJob(const QString &algorithm);
/// The same with no pointers, which a script may give for layers that it soon drops.
Plan detached(const Plan &plan);
void remember(const Plan &plan, const QgsVectorLayer &activities);
bool exists(const QgsVectorLayer &activities);
/// As a dialog takes it. For labels with no plan, or none at all, it is the project's last.
Plan of(const QgsVectorLayer *activities);

/// Opens an algorithm's dialog, and returns when it is closed.
void openDialog(const Plan &plan, QObject &mainWindow);
/// Those that `openDialog` was given, for as long as it runs.
QVariantMap parametersOfOpeningDialog(const QObject &mainWindow);

} // namespace tl::plans
