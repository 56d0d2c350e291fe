#include "plugin/desktop.h"

#include "processing/basics/messages.h"
#include "processing/basics/plugin_folder.h"
#include "processing/style/layer_style.h"

#include <qgsproject.h>
#include <qgspythonrunner.h>

#include <QAction>
#include <QMainWindow>

namespace tl {
namespace {

QString menuTitle() {
  return Text::tr("&Temporal Labeling");
}

} // namespace

Desktop::Desktop(QgisInterface &iface) : QObject(iface.mainWindow()), mInterface(iface) {
  mPlayback = std::make_unique<Playback>(*iface.mapCanvas(), this).release();
  mPanel = std::make_unique<Panel>(*mPlayback, iface.mainWindow()).release();
  iface.addDockWidget(Qt::RightDockWidgetArea, mPanel);
  mPanel->hide();
  addActions();

  // A result's layers arrive one by one, and the Temporal Controller resets itself on each. We come after
  // that.
  mSettle.setSingleShot(true);
  mSettle.setInterval(50);
  connect(&mSettle, &QTimer::timeout, this, [this] {
    if (std::exchange(mProjectWasRead, false))
      resumeSavedPlayback();
    else if (mInterface.mapCanvas()->isFrozen())
      mSettle.start(); // A project is still being read.
    else
      playNewLayers();
  });
  connect(QgsProject::instance(), &QgsProject::layersAdded, this, [this](const QList<QgsMapLayer *> &layers) {
    for (QgsMapLayer *layer : layers) {
      if (roleOf(layer) != LayerRole::Other)
        mNewLayers << layer;
    }
    if (!mNewLayers.isEmpty())
      mSettle.start();
  });
  connect(QgsProject::instance(), &QgsProject::readProject, this, [this] {
    mProjectWasRead = true;
    mSettle.start();
  });
  resumeSavedPlayback();
}

void Desktop::addActions() {
  QAction *labelRoute =
      std::make_unique<QAction>(QIcon(iconPath("temporal_labeling")), Text::tr("Label a Route…"), this)
          .release();
  labelRoute->setObjectName("temporalLabelingLabelRoute");
  connect(labelRoute, &QAction::triggered, this, [] {
    QgsPythonRunner::run("import processing; processing.execAlgorithmDialog('temporallabeling:labelroute')",
                         Text::tr("Switch on the Processing plugin in the Plugin Manager."));
  });
  QAction *showPanel =
      std::make_unique<QAction>(QIcon(iconPath("timeline")), Text::tr("Playback Panel"), this).release();
  showPanel->setObjectName("temporalLabelingShowPanel");
  showPanel->setCheckable(true);
  mPanel->setToggleVisibilityAction(showPanel);
  mActions = {labelRoute, showPanel};
  for (QAction *action : std::as_const(mActions)) {
    mInterface.addToolBarIcon(action);
    mInterface.addPluginToMenu(menuTitle(), action);
  }
}

void Desktop::playNewLayers() {
  QgsVectorLayer *newest = nullptr;
  for (QgsMapLayer *layer : std::exchange(mNewLayers, {})) {
    if (roleOf(layer) == LayerRole::Activities && !hasStyle(*layer))
      applyStyle(layer);
    if (roleOf(layer) == LayerRole::Activities)
      newest = qobject_cast<QgsVectorLayer *>(layer);
    // Labels that were waiting for their camera.
    if (roleOf(layer) == LayerRole::Camera && !newest && !mPlayback->hasCamera())
      newest = mPlayback->activities();
  }
  if (!newest)
    return;
  mPanel->choose(newest, true);
  showDocks();
}

void Desktop::resumeSavedPlayback() {
  mNewLayers.clear();
  if (mPanel->resume())
    showDocks();
}

void Desktop::showDocks() {
  mPanel->setUserVisible(true);
  if (auto *controller = mInterface.mainWindow()->findChild<QDockWidget *>("Temporal Controller"))
    controller->show();
}

void Desktop::close() {
  mPlayback->setFollowing(false);
  for (QAction *action : std::as_const(mActions)) {
    mInterface.removeToolBarIcon(action);
    mInterface.removePluginMenu(menuTitle(), action);
  }
  mInterface.removeDockWidget(mPanel);
  const std::unique_ptr<Panel> closing(mPanel.data());
}

} // namespace tl
