#pragma once

#include "plugin/editing/stored_requests.h"
#include "plugin/export_dialog.h"
#include "plugin/panel.h"

#include <qgisinterface.h>

#include <QTimer>

namespace tl {

/// The plugin's place in the QGIS window: its actions, its panel, and playing a result as soon as it loads.
class Desktop : public QObject {
public:
  explicit Desktop(QgisInterface &iface);

  /// Puts the user's view back and takes everything of ours out of the window.
  void close();

private:
  void addActions();
  QAction *addVersionMenu();
  void planAgain();
  void planVersion(std::optional<int> frame);
  void exportFilm();
  void takeNewPlan();
  void playNewLayers();
  void resumeSavedPlayback();
  void showDocks();

  QgisInterface &mInterface;
  QPointer<Playback> mPlayback;
  QPointer<Panel> mPanel;
  QList<QAction *> mActions;
  QList<QPointer<QgsMapLayer>> mNewLayers;
  /// A run whose layers are about to load.
  struct Arrival {
    StoredRequest request;
    QVariantMap results;
    std::shared_ptr<const Film> film;
    QList<QPointer<QgsMapLayer>> replaced;
    bool isVersion = false;
  };
  std::optional<Arrival> mArrival;
  int mOpenReplans = 0;  ///< So many dialogs of "Plan Again" are open.
  int mOpenVersions = 0; ///< So many dialogs for a new version are open.
  ExportDialog mExport;
  QTimer mSettle;
  bool mProjectWasRead = false;
};

} // namespace tl
