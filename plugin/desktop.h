#pragma once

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
  void playNewLayers();
  void resumeSavedPlayback();
  void showDocks();

  QgisInterface &mInterface;
  QPointer<Playback> mPlayback;
  QPointer<Panel> mPanel;
  QList<QAction *> mActions;
  QList<QPointer<QgsMapLayer>> mNewLayers;
  QTimer mSettle;
  bool mProjectWasRead = false;
};

} // namespace tl
