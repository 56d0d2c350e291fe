#pragma once

#include "plugin/editing/background.h"
#include "plugin/editing/plans.h"
#include "processing/film/edits/revision.h"

#include <QTimer>

namespace tl {

/// Keeps the instance of the film that plays, revises its labels for each edit, and can undo that.
class EditDesk : public QObject {
public:
  enum class Event {
    StatusChanged,
    Prepared, ///< There is another revision, or none, and the Labels layer is as it was.
    Revised,  ///< The Labels layer has new rows.
  };
  explicit EditDesk(std::function<void(Event)> listener);

  /// From a run that has just made these labels. It spares building them again.
  void offer(std::shared_ptr<const BuiltFilm> film, const QgsVectorLayer &labels);
  /// Either layer may be null. It does nothing if all is as it was.
  void open(QgsVectorLayer *labels, QgsVectorLayer *camera, const QString &cameraId);
  /// The rows of the labels were replaced.
  void reopen();

  /// Whether the labels have a plan from which they can be revised.
  bool hasPlan() const { return mLabels && mCamera && plans::exists(*mLabels); }
  /// Null until the instance is there.
  const Revision *revision() const { return mRevision.get(); }
  bool isPreparing() const { return !mRevision && hasPlan() && (mStart.isActive() || mBackground.isBusy()); }
  const QString &status() const { return mStatus; }

  /// With those that are still being worked on.
  const EditRows &edits() const { return mSteps[mStep].edits; }
  void setEdits(EditRows edits);
  bool canUndo() const { return mRevision && mStep > 0; }
  bool canRedo() const { return mRevision && mStep + 1 < mSteps.size(); }
  void undo() { goTo(mStep - 1); }
  void redo() { goTo(mStep + 1); }

private:
  struct Step {
    EditRows edits;
    std::optional<Showings> showings = {}; ///< Once they are known, and while the instance is the same.
  };

  void prepare();
  void build(const std::function<void()> &then);
  void match(const std::function<void()> &then);
  void goTo(std::size_t step);
  void revise();
  bool needsThinnedLabels() const;
  QgsVectorLayer *editsTable() const;
  void storeEdits();
  void takeEditsFromTable();
  void say(const QString &status, Event event = Event::StatusChanged);

  std::function<void(Event)> mListener;
  QPointer<QgsVectorLayer> mLabels;
  QPointer<QgsVectorLayer> mCamera;
  QString mCameraId;
  QString mFilmsLabels; ///< The id of the layer that the film was offered for.
  bool mIsFilmNew = false;
  std::shared_ptr<const BuiltFilm> mFilm;
  std::shared_ptr<const Revision> mRevision;
  bool mIsLayerBehind = false; ///< The data or the styles have changed since its rows were planned.
  std::vector<Step> mSteps{{}};
  std::size_t mStep = 0;
  QString mStatus;
  QTimer mStart;
  Background mBackground; ///< Last, so that it ends first.
};

} // namespace tl
