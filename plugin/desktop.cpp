#include "plugin/desktop.h"

#include "core/solvers/solve.h"
#include "plugin/algorithm_dialog.h"
#include "plugin/child_widget.h"
#include "plugin/dialog_watch.h"
#include "plugin/film_versions.h"
#include "plugin/tour_editor.h"
#include "processing/algorithms/algorithm.h"
#include "processing/labels/style/card_look.h"
#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/traveller_style.h"
#include "processing/qgis/messages.h"
#include "processing/run/plugin_folder.h"

#include <qgsapplication.h>
#include <qgsmessagebar.h>
#include <qgsproject.h>

#include <QAction>
#include <QMainWindow>

namespace tl {
namespace {

QString menuTitle() {
  return Text::tr("&Temporal Labeling");
}

/// Gives new labels the look of the earlier cards, and their camera, which may be null, the earlier symbols.
void takeLookOf(const QList<QPointer<QgsMapLayer>> &earlier, QgsVectorLayer &labels, QgsVectorLayer *camera) {
  for (QgsMapLayer *layer : earlier) {
    const auto *old = qobject_cast<QgsVectorLayer *>(layer);
    if (camera && roleOf(old) == LayerRole::Camera) {
      TravellerStyle style(old);
      if (!style.tail)
        style.tail = TravellerStyle(camera).tail;
      style.applyTo(*camera);
    }
    if (roleOf(old) != LayerRole::Activities)
      continue;
    if (auto labeling = withLookOfCards(labels.labeling(), old->labeling())) {
      labels.setLabeling(labeling.release());
      labels.triggerRepaint();
    }
  }
}

} // namespace

Desktop::Desktop(QgisInterface &iface)
    : QObject(iface.mainWindow()), mInterface(iface), mExport(*iface.mainWindow()) {
  mPlayback = std::make_unique<Playback>(*iface.mapCanvas(), this).release();
  mPanel = std::make_unique<Panel>(*mPlayback, iface.mainWindow()).release();
  iface.addDockWidget(Qt::RightDockWidgetArea, mPanel);
  mPanel->hide();
  addActions();
  child<DialogWatch>(*iface.mainWindow(), this);

  // A result's layers arrive one by one, and the Temporal Controller resets itself on each. We come after
  // that.
  mSettle.setSingleShot(true);
  mSettle.setInterval(50);
  connect(&mSettle, &QTimer::timeout, this, [this] {
    if (std::exchange(mProjectWasRead, false)) {
      resumeSavedPlayback();
      // A script may have planned a film right after it opened the project.
      if (mArrival)
        mSettle.start();
    } else if (mInterface.mapCanvas()->isFrozen()) {
      mSettle.start(); // A project is still being read.
    } else {
      playNewLayers();
    }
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
  connect(QgsProject::instance(), &QgsProject::cleared, this, [this] { mArrival.reset(); });
  Algorithm::listener() = [self = QPointer<Desktop>(this)](const Algorithm::Finished &run) {
    if (self)
      self->mExport.hear(run);
    if (!self || !storedRequests::isWholeJob(run.name))
      return;
    self->mArrival = {
        .request = storedRequestOf(run), .results = run.results, .film = run.film, .replaced = {}};
    // A run does not tell which dialog it came from. With both kinds open, no layer is removed.
    self->mArrival->isVersion = self->mOpenVersions > 0;
    if (self->mOpenReplans > 0 && self->mOpenVersions == 0)
      self->mArrival->replaced = self->mPanel->chosenLayers();
    self->mSettle.start();
  };
  resumeSavedPlayback();
}

void Desktop::addActions() {
  const auto add = [&](const char *name, const QIcon &icon, const QString &title) {
    QAction *action = std::make_unique<QAction>(icon, title, this).release();
    action->setObjectName(name);
    mInterface.addPluginToMenu(menuTitle(), action);
    mActions << action;
    return action;
  };
  QAction *labelRoute =
      add("temporalLabelingLabelRoute", QIcon(iconPath("temporal_labeling")), Text::tr("Label a Route…"));
  QAction *labelTour =
      add("temporalLabelingLabelTour", QgsApplication::getThemeIcon("/mActionShowBookmarks.svg"),
          Text::tr("Label a Tour…"));
  QAction *labelTimeline =
      add("temporalLabelingLabelTimeline", QgsApplication::getThemeIcon("/propertyicons/temporal.svg"),
          Text::tr("Label a Timeline…"));
  QAction *again = add("temporalLabelingPlanAgain", QgsApplication::getThemeIcon("/mActionRefresh.svg"),
                       Text::tr("Plan Again…"));
  QAction *versions = addVersionMenu();
  QAction *film = add("temporalLabelingExport", QgsApplication::getThemeIcon("/mActionSaveMapAsImage.svg"),
                      Text::tr("Export…"));
  QAction *showPanel = add("temporalLabelingShowPanel", QIcon(iconPath("timeline")), Text::tr("Panel"));
  connect(labelRoute, &QAction::triggered, this,
          [this] { openDialog("labelroute", {}, *mInterface.mainWindow()); });
  connect(labelTour, &QAction::triggered, this, [this] {
    const bool hasViews = !savedViewsOf(*QgsProject::instance(), kTourGroup).empty();
    openDialog("labeltour", hasViews ? TourFrame::ofProject().parameters() : QVariantMap(),
               *mInterface.mainWindow());
  });
  connect(labelTimeline, &QAction::triggered, this,
          [this] { openDialog("labeltimeline", {}, *mInterface.mainWindow()); });
  auto *tour = child<TourEditor>(
      *mInterface.mapCanvas(),
      [this] {
        if (mPlayback->isFollowing())
          mPanel->follow(false);
      },
      [labelTour] { labelTour->trigger(); }, mPanel);
  mPanel->addPage(tour, Text::tr("Tour"));
  // Without a film, the other pages are empty.
  connect(showPanel, &QAction::triggered, this, [this, tour] {
    if (!mPlayback->activities())
      mPanel->showPage(tour);
  });
  connect(again, &QAction::triggered, this, [this] { planAgain(); });
  connect(film, &QAction::triggered, this, [this] { exportFilm(); });
  again->setToolTip(Text::tr(
      "Opens the last plan's parameters. The new labels keep what they can of these, and replace them."));
  film->setToolTip(Text::tr("Writes this animation as a video or as frames."));
  mPanel->addButtons({again, versions, film});
  showPanel->setCheckable(true);
  mPanel->setToggleVisibilityAction(showPanel);
  mInterface.addToolBarIcon(labelRoute);
  mInterface.addToolBarIcon(showPanel);
}

QAction *Desktop::addVersionMenu() {
  auto *menu = child<QMenu>(Text::tr("Plan a New Version"), mPanel);
  menu->setObjectName("temporalLabelingVersions");
  menu->addSection(Text::tr("A new version beside this one"));
  const QStringList shapes = frameShapeNames();
  for (int frame = 0; frame < shapes.size(); ++frame)
    menu->addAction(shapes[frame], this, [this, frame] { planVersion(frame); });
  menu->addAction(Text::tr("With Other Parameters…"), this, [this] { planVersion({}); });
  connect(menu, &QMenu::aboutToShow, this, [this, menu] {
    for (QAction *entry : menu->actions())
      entry->setEnabled(mPlayback->activities() && storedRequests::exists(*mPlayback->activities()));
  });
  QAction *action = menu->menuAction();
  action->setToolTip(Text::tr("Plans a new version beside this one, such as 9:16, with the same edits."));
  mInterface.addPluginToMenu(menuTitle(), action);
  mActions << action;
  return action;
}

/// A new shape is all that the user has asked for, so its dialog runs at once.
void Desktop::planVersion(std::optional<int> frame) {
  const QPointer<Desktop> self(this);
  ++mOpenVersions;
  const StoredRequest original = storedRequests::of(mPlayback->activities());
  openDialog(original.algorithm, filmVersions::parametersFor(original, mPlayback->period().length(), frame),
             *mInterface.mainWindow(), frame ? DialogStart::Running : DialogStart::Waiting);
  if (self)
    --mOpenVersions;
}

void Desktop::planAgain() {
  const QPointer<Desktop> self(this);
  ++mOpenReplans;
  StoredRequest request = storedRequests::of(mPlayback->activities());
  if (const QgsVectorLayer *labels = mPlayback->activities();
      labels && labels->featureCount() != 0 &&
      usesPlacesAndReturns(Solver(request.parameters.value("SOLVER").toInt())))
    request.parameters.insert({{"PREVIOUS", labels->id()}, {"KEEP", true}});
  if (const QStringList own =
          mPlayback->activities() ? usersColumnsOf(*mPlayback->activities()) : QStringList();
      !own.isEmpty())
    mInterface.messageBar()->pushWarning(
        Text::tr("Plan Again"),
        Text::tr(
            "The new labels will not have your columns %1. To keep those, save a copy of the layer first.")
            .arg(own.join(", ").toHtmlEscaped()));
  openDialog(request.algorithm, request.parameters, *mInterface.mainWindow());
  if (self)
    --mOpenReplans;
}

void Desktop::exportFilm() {
  const StoredRequest request = storedRequests::of(mPlayback->activities());
  const QVariantMap &planned = request.parameters;
  QVariantMap parameters{
      {"MARKER", request.algorithm == "labeltour" || planned["MARKER_SIZE"].toDouble() > 0}};
  if (planned.contains("LAYOUT"))
    parameters["LAYOUT"] = planned["LAYOUT"];
  for (const QgsMapLayer *layer : mPanel->chosenLayers()) {
    if (roleOf(layer) != LayerRole::Presences)
      parameters[roleOf(layer) == LayerRole::Camera ? "CAMERA" : "ACTIVITIES"] = layer->id();
  }
  mExport.open(parameters, mPlayback->viewSize());
}

/// A result in the files of an earlier one adds no layers, but changes those that are there.
void Desktop::takeNewPlan() {
  if (!mArrival)
    return;
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  const auto layerOf = [&](const QVariant &result) {
    return QgsProcessingUtils::mapLayerFromString(result.toString(), context, false);
  };
  auto *activities = qobject_cast<QgsVectorLayer *>(layerOf(mArrival->results["ACTIVITIES"]));
  if (!activities)
    return;
  Arrival arrival = *mArrival;
  mArrival.reset();
  QList<QgsMapLayer *> arrived;
  for (const char *name : {"ACTIVITIES", "CAMERA", "PRESENCES"}) {
    QgsMapLayer *layer = layerOf(arrival.results[name]);
    if (!layer)
      continue;
    arrived << layer;
    arrival.replaced.removeAll(layer);
    if (layer != activities)
      markAsCompanion(*layer, *activities);
  }
  auto *camera = qobject_cast<QgsVectorLayer *>(layerOf(arrival.results["CAMERA"]));
  if (arrival.isVersion && !storedRequests::exists(*activities)) {
    filmVersions::setApart(arrival.request, arrived);
    filmVersions::dropLentLength(arrival.request, storedRequests::of(mPlayback->activities()),
                                 mPlayback->period().length());
    takeLookOf(mPanel->chosenLayers(), *activities, camera);
  }
  takeLookOf(arrival.replaced, *activities, camera);
  mNewLayers << activities;
  for (QgsMapLayer *old : std::as_const(arrival.replaced)) {
    // A temporary layer has no file to be named after, and its name tells the versions apart.
    for (QgsMapLayer *layer : std::as_const(arrived)) {
      if (old && roleOf(layer) == roleOf(old) && layer->isTemporary() && old->isTemporary())
        layer->setName(old->name());
    }
    if (old && !old->isEditable())
      QgsProject::instance()->removeMapLayer(old);
  }
  arrival.request.parameters.remove("PREVIOUS");
  storedRequests::remember(arrival.request, *activities);
  mPanel->session().offer(arrival.film, *activities);
}

void Desktop::playNewLayers() {
  takeNewPlan();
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
  auto *controller = mInterface.mainWindow()->findChild<QDockWidget *>("Temporal Controller");
  auto *window = qobject_cast<QMainWindow *>(mInterface.mainWindow());
  if (!controller || !window || controller->isVisible())
    return;
  controller->show();
  // It opens with room to spare, which the film can use.
  window->resizeDocks({controller}, {controller->minimumSizeHint().height()}, Qt::Vertical);
}

void Desktop::close() {
  Algorithm::listener() = {};
  mPlayback->setFollowing(false);
  for (QAction *action : std::as_const(mActions)) {
    mInterface.removeToolBarIcon(action);
    mInterface.removePluginMenu(menuTitle(), action);
  }
  mInterface.removeDockWidget(mPanel);
  const std::unique_ptr<Panel> closing(mPanel.data());
}

} // namespace tl
