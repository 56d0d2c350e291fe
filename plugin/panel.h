#pragma once

#include "plugin/label_editor.h"

#include <qgsdockwidget.h>

#include <QCheckBox>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QTabWidget>
#include <QTimer>

namespace tl {

/// Notes in a camera or in presences that they were planned with these labels. Two versions of a film may
/// have equal cameras, and each must keep its own.
void markAsCompanion(QgsMapLayer &layer, const QgsVectorLayer &activities);

/// This is the dock in which the user chooses an animation, follows its camera, and edits its labels.
class Panel : public QgsDockWidget {
public:
  Panel(Playback &playback, QWidget *parent);

  /// Plays these labels with the camera that they were planned for.
  void choose(QgsVectorLayer *activities, bool follow);
  /// Goes on with the animation that the project was saved with. If that is gone, it puts the user's view
  /// back. Returns false if the project followed none.
  bool resume();
  /// Returns the chosen layer of labels, and its camera and presences as far as the project has them.
  QList<QPointer<QgsMapLayer>> chosenLayers() const;
  /// An action with a menu becomes a narrow arrow, which belongs to the button before it.
  void addButtons(const QList<QAction *> &actions);
  void addPage(QWidget *page, const QString &title);
  void showPage(QWidget *page) { mPages->setCurrentWidget(page); }
  void follow(bool isOn);
  EditSession &session() { return mEditor->session(); }

private:
  void listLayers();
  void loadChoice();
  void showState();
  static QgsVectorLayer *chosenIn(const QComboBox &box);

  Playback &mPlayback;
  QTabWidget *mPages;
  QComboBox *mActivities;
  QComboBox *mCameras;
  QCheckBox *mFollow;
  QHBoxLayout *mButtons;
  QLabel *mStatus;
  LabelEditor *mEditor;
  QString mProblem;
  QTimer mReload;
};

} // namespace tl
