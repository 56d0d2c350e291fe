#include "plugin/panel.h"

#include "plugin/child_widget.h"
#include "plugin/playback/user_view.h"
#include "processing/output/rows/label_rows.h"
#include "processing/qgis/messages.h"

#include <qgsproject.h>

#include <QAction>
#include <QFormLayout>
#include <QPushButton>
#include <QTabWidget>
#include <QToolButton>

namespace tl {
namespace {

constexpr auto kCompanionOfKey = "temporal_labeling/labels";

QVariant firstValue(const QgsVectorLayer &layer, const char *name) {
  QgsFeature feature;
  layer.getFeatures(QgsFeatureRequest().setLimit(1)).nextFeature(feature);
  return feature.attribute(name);
}

/// Returns the layer of a role that belongs to the same animation as the labels, or null. A camera from
/// elsewhere has no id, and is known by its clock.
QgsVectorLayer *companionOf(const QgsVectorLayer *activities, LayerRole role) {
  if (!activities)
    return nullptr;
  QgsVectorLayer *found = nullptr;
  QgsVectorLayer *sameAnimation = nullptr;
  for (QgsVectorLayer *layer : QgsProject::instance()->layers<QgsVectorLayer *>()) {
    if (roleOf(layer) != role)
      continue;
    const auto shares = [&](const char *name) {
      return firstValue(*layer, name) == firstValue(*activities, name);
    };
    const auto animationOf = [](const QgsVectorLayer &part) {
      return firstValue(part, field::kCameraId).toString().section(kEditedMark, 0, 0);
    };
    if (firstValue(*layer, field::kCameraId).isNull()) {
      if (role == LayerRole::Camera && (firstValue(*layer, field::kEpoch).isNull() || shares(field::kEpoch)))
        found = layer;
      continue;
    }
    const bool belongs = role == LayerRole::Camera ? animationOf(*layer) == animationOf(*activities)
                                                   : shares(field::kCameraId) && shares(field::kSourceKey);
    if (belongs && layer->customProperty(kCompanionOfKey) == activities->id())
      return layer;
    if (belongs && (!sameAnimation || sameAnimation->customProperty(kCompanionOfKey).isValid()))
      sameAnimation = layer;
  }
  return sameAnimation ? sameAnimation : found;
}

} // namespace

void markAsCompanion(QgsMapLayer &layer, const QgsVectorLayer &activities) {
  layer.setCustomProperty(kCompanionOfKey, activities.id());
}

Panel::Panel(Playback &playback, QWidget *parent)
    : QgsDockWidget(Text::tr("Temporal Labeling"), parent), mPlayback(playback),
      mPages(child<QTabWidget>(this)), mActivities(child<QComboBox>(this)), mCameras(child<QComboBox>(this)),
      mFollow(child<QCheckBox>(Text::tr("Follow camera"), this)), mButtons(child<QHBoxLayout>()),
      mStatus(child<QLabel>(this)), mEditor(child<LabelEditor>(
                                        playback, [this] { follow(/*isOn=*/true); }, this)) {
  setObjectName("temporalLabelingPanel");
  mFollow->setObjectName("temporalLabelingFollow");
  mFollow->setToolTip(
      Text::tr("The canvas moves with the animation. Switching this off brings your own view back."));
  mStatus->setTextFormat(Qt::PlainText);
  mStatus->setWordWrap(true);
  setWidget(mPages);
  mPages->addTab(child<QWidget>(this), Text::tr("Playback"));
  auto *column = child<QVBoxLayout>(mPages->widget(0));
  auto *form = child<QFormLayout>();
  form->addRow(Text::tr("Labels"), mActivities);
  form->addRow(Text::tr("Camera"), mCameras);
  form->addRow(mFollow);
  column->addLayout(form);
  column->addLayout(mButtons);
  column->addWidget(mStatus);
  column->addWidget(mEditor, 1);
  addPage(mEditor->list(), Text::tr("Edits"));

  connect(mActivities, qOverload<int>(&QComboBox::activated), this,
          [this] { choose(chosenIn(*mActivities), mPlayback.isFollowing()); });
  connect(mCameras, qOverload<int>(&QComboBox::activated), this, [this] { loadChoice(); });
  connect(mFollow, &QCheckBox::clicked, this, [this](bool isOn) { follow(isOn); });
  mReload.setSingleShot(true);
  // A run that writes new rows sends several signals, which are gathered into one reload.
  constexpr int kReloadDelayInMilliseconds = 50;
  mReload.setInterval(kReloadDelayInMilliseconds);
  connect(&mReload, &QTimer::timeout, this, [this] {
    session().reopenIfRowsChanged();
    loadChoice();
  });
  QgsProject *project = QgsProject::instance();
  connect(project, &QgsProject::layersAdded, this, [this] { listLayers(); });
  connect(project, &QgsProject::layersRemoved, this, [this](const QStringList &ids) {
    const bool lostChoice = ids.contains(mActivities->currentData().toString()) ||
                            ids.contains(mCameras->currentData().toString());
    listLayers();
    // A project that is being closed has lost its entries by now, and has no view to put back.
    if (lostChoice && !userView::isStored())
      mPlayback.forget();
    if (lostChoice)
      loadChoice();
  });
  mPlayback.setListener([self = QPointer<Panel>(this)] {
    if (self) {
      self->mEditor->showMoment();
      self->showState();
    }
  });
  listLayers();
  showState();
}

QgsVectorLayer *Panel::chosenIn(const QComboBox &box) {
  return QgsProject::instance()->mapLayer<QgsVectorLayer *>(box.currentData().toString());
}

QList<QPointer<QgsMapLayer>> Panel::chosenLayers() const {
  QgsVectorLayer *activities = chosenIn(*mActivities);
  QList<QPointer<QgsMapLayer>> layers{activities, chosenIn(*mCameras),
                                      companionOf(activities, LayerRole::Presences)};
  layers.removeAll(nullptr);
  return layers;
}

void Panel::addButtons(const QList<QAction *> &actions) {
  for (QAction *action : actions) {
    if (QMenu *menu = action->menu()) {
      auto *arrow = child<QToolButton>(this);
      arrow->setToolTip(action->toolTip());
      arrow->setAccessibleName(action->text());
      arrow->setArrowType(Qt::DownArrow);
      arrow->setStyleSheet("QToolButton::menu-indicator { image: none; }");
      arrow->setMenu(menu);
      arrow->setPopupMode(QToolButton::InstantPopup);
      mButtons->addWidget(arrow);
      continue;
    }
    auto *button = child<QPushButton>(action->icon(), action->text(), this);
    button->setToolTip(action->toolTip());
    connect(button, &QPushButton::clicked, action, &QAction::trigger);
    mButtons->addWidget(button);
  }
}

void Panel::addPage(QWidget *page, const QString &title) {
  mPages->addTab(page, title);
}

void Panel::follow(bool isOn) {
  // The camera may have been edited since it was read.
  if (isOn)
    loadChoice();
  mPlayback.setFollowing(isOn);
  mEditor->showMoment();
  showState();
}

void Panel::listLayers() {
  for (const auto &[box, role] :
       {std::pair(mActivities, LayerRole::Activities), std::pair(mCameras, LayerRole::Camera)}) {
    const QVariant chosen = box->currentData();
    box->clear();
    for (QgsMapLayer *layer : QgsProject::instance()->mapLayers()) {
      if (roleOf(layer) == role)
        box->addItem(layer->name(), layer->id());
    }
    box->setCurrentIndex(box->findData(chosen));
  }
}

void Panel::choose(QgsVectorLayer *activities, bool follow) {
  listLayers();
  if (follow)
    mPages->setCurrentIndex(0);
  const QgsVectorLayer *camera = companionOf(activities, LayerRole::Camera);
  mActivities->setCurrentIndex(activities ? mActivities->findData(activities->id()) : -1);
  mCameras->setCurrentIndex(camera ? mCameras->findData(camera->id()) : -1);
  loadChoice();
  mPlayback.setFollowing(follow);
  if (follow && !mPlayback.isFollowing())
    mPlayback.timeControl().setUpController();
  showState();
}

bool Panel::resume() {
  mPlayback.forget();
  listLayers();
  const QgsProject *project = QgsProject::instance();
  mActivities->setCurrentIndex(mActivities->findData(project->readEntry(kProjectScope, "activities")));
  mCameras->setCurrentIndex(mCameras->findData(project->readEntry(kProjectScope, "camera")));
  const bool wasFollowing = userView::isStored();
  const bool wasDirty = project->isDirty();
  loadChoice();
  const bool canFollow = mPlayback.hasCamera() && mPlayback.activities()->featureCount() != 0;
  mPlayback.setFollowing(canFollow);
  if (canFollow)
    mPages->setCurrentIndex(0);
  if (!canFollow) {
    // Temporary layers come back empty, so another animation that is whole is the better offer.
    QgsVectorLayer *whole = nullptr;
    for (QgsVectorLayer *layer : project->layers<QgsVectorLayer *>()) {
      if (!whole && roleOf(layer) == LayerRole::Activities && layer->featureCount() != 0)
        whole = layer;
    }
    choose(whole, /*follow=*/false);
  }
  if (wasFollowing && !canFollow)
    mProblem =
        Text::tr("The labels or the camera that this project followed were temporary, or are gone. Your own "
                 "view and labels are back. Plan again, into files, to keep an animation.");
  QgsProject::instance()->setDirty(wasDirty);
  showState();
  return canFollow || wasFollowing;
}

void Panel::loadChoice() {
  mReload.stop();
  for (const QgsMapLayer *layer : QgsProject::instance()->mapLayers())
    disconnect(layer, &QgsMapLayer::dataChanged, &mReload, nullptr);
  // A run may write new rows into the files of the chosen layers.
  for (const QgsMapLayer *layer : chosenLayers())
    connect(layer, &QgsMapLayer::dataChanged, &mReload, qOverload<>(&QTimer::start));
  QgsVectorLayer *activities = chosenIn(*mActivities);
  mProblem = mPlayback.setAnimation(activities, chosenIn(*mCameras));
  mEditor->load(chosenIn(*mCameras),
                readPlannedLabels(featuresOf(companionOf(activities, LayerRole::Presences)),
                                  {field::kLabelId, field::kText, field::kStart, field::kEnd}));
  showState();
}

void Panel::showState() {
  mFollow->setEnabled(mPlayback.hasCamera());
  mFollow->setChecked(mPlayback.isFollowing());
  QString status;
  if (!mProblem.isEmpty())
    status = mProblem;
  else if (!mPlayback.activities())
    status = Text::tr("Label a route, a tour or a timeline, or add its labels and camera to the project.");
  else if (!mPlayback.hasCamera())
    status = Text::tr("Add the camera of these labels to the project to follow it.");
  else
    status = Text::tr("%1 of %2 s")
                 .arg(std::floor(toSeconds(mPlayback.time())))
                 .arg(std::round(mPlayback.period().seconds()));
  mStatus->setText(status);
}

} // namespace tl
