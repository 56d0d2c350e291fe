#pragma once

#include "plugin/edit_list.h"
#include "plugin/editing/pick_tool.h"
#include "plugin/improve_bar.h"
#include "plugin/playback/playback.h"
#include "plugin/timeline.h"

#include <QLabel>
#include <QMenu>

namespace tl {

/// The lower part of the panel: the timeline, and all that picks a label and edits it.
class LabelEditor : public QWidget {
public:
  /// `follow` makes the canvas follow the camera.
  LabelEditor(Playback &playback, std::function<void()> follow, QWidget *parent);

  EditSession &session() { return mSession; }
  EditList *list() const { return mList; }
  /// Call this after the playback has got another animation. The presences stand in until the instance is
  /// there.
  void load(QgsVectorLayer *camera, PlannedLabels presences);
  /// Call this after the time has changed.
  void showMoment();

private:
  using Gesture = std::function<std::optional<EditRow>(const Subject &, const FilmMoment &)>;

  QWidget *makeTools(std::function<void()> follow);
  QAction *addGesture(QMenu &menu, const QString &name, const QString &title, const Gesture &gesture);
  std::optional<FilmMoment> moment() const;
  QList<QgsVectorLayer *> labeledLayers() const;
  void apply(const Gesture &gesture);
  void select(const std::optional<Subject> &subject, std::optional<QPoint> menuAt);
  void pickRow(const TimelineRow &row, std::optional<QPoint> menuAt);
  void enableGestures();
  void hear(EditSession::Event event);
  void loadTimeline(bool marksChanges);

  Playback &mPlayback;
  QLabel *mState;
  QLabel *mOutcome;
  Timeline *mTimeline;
  QMenu *mMenu;
  QAction *mUndo = nullptr;
  QAction *mRedo = nullptr;
  QAction *mPick = nullptr;
  std::vector<std::pair<QAction *, Gesture>> mGestures;
  std::optional<Subject> mSubject;
  PlannedLabels mStoredPresences;
  QList<QPointer<QgsVectorLayer>> mLabeledLayers;
  PickTool mPickTool;
  EditSession mSession;
  EditList *mList;
  ImproveBar *mImproveBar;
};

} // namespace tl
