#pragma once

#include "plugin/editing/edits_table.h"
#include "plugin/editing/label_rows_change.h"
#include "plugin/editing/stored_requests.h"
#include "processing/film/edits/changes.h"
#include "processing/run/background.h"

#include <QTimer>
#include <deque>

namespace tl {

/// Edits the film that plays. The stored Labels layer is the truth: the session starts from its rows, changes
/// only those that an edit changes, and can put the very same rows back.
class EditSession : public QObject {
public:
  enum class Event {
    StatusChanged,
    /// There is another film, or none, and the Labels layer is as it was.
    Opened,
    /// The Labels layer has new rows.
    Revised,
  };
  explicit EditSession(std::function<void(Event)> listener);

  /// Takes the film of a run that has just made these labels, which spares building it again.
  void offer(std::shared_ptr<const Film> film, const QgsVectorLayer &labels);
  /// Either layer may be null. This does nothing if all is as it was.
  void open(QgsVectorLayer *labels, QgsVectorLayer *camera, const QString &cameraId);
  /// Starts anew if someone else has changed the showings in the Labels layer. Returns whether it did.
  bool reopenIfRowsChanged();

  /// This is null until the film is opened, and if it cannot be.
  const Film *film() const { return mNow.film.get(); }
  const std::shared_ptr<const Film> &sharedFilm() const { return mNow.film; }
  bool isOpening() const { return !film() && hasRequest() && isBusy(); }
  /// Whether the film is being opened, or a step is still to be done.
  bool isBusy() const { return mStart.isActive() || mBackground.isBusy() || !mQueue.empty(); }
  const QString &status() const { return mStatus; }
  /// Returns the labels that the last step has changed.
  const std::vector<Change> &changes() const { return mChanges; }
  /// Returns a sentence about each row of the table of edits that cannot be understood.
  const QStringList &faults() const { return mNow.table.faults(); }
  /// Returns a sentence that says why no edit can be made just now, or nothing if one can.
  QString whyNotEditable() const;

  /// Each of these steps waits for those before it.
  void add(const EditRow &edit);
  void remove(qint64 number);
  /// Takes a better schedule of the film `original`, as a step that Undo takes back. It does nothing if the
  /// session has another film by then.
  void replace(std::shared_ptr<const Film> original, std::shared_ptr<const Film> better);
  void undo();
  void redo();
  bool canUndo() const { return film() && (!mUndo.empty() || isBusy()); }
  bool canRedo() const { return film() && !mRedo.empty(); }

private:
  /// The film and its edits, as the two layers hold them.
  struct State {
    std::shared_ptr<const Film> film;
    EditsTable table;
    /// This is as `isSettled` in `film/revision.h` finds it.
    bool isSettled = false;
  };
  /// Another state, with the change of the Labels layer that leads there.
  struct Step {
    State state;
    LabelRowsChange rows;
  };

  /// Rows that the user has typed are in their layer already, and are not taken back by Undo.
  enum class Origin { Clicked, Typed };

  bool hasRequest() const { return mLabels && mCamera && storedRequests::exists(*mLabels); }
  void noteSaved(const QgsVectorLayer &layer);
  void watchLayers(const QList<QgsMapLayer *> &layers);
  void reopen();
  void startOpening();
  void openFilm(std::shared_ptr<const Film> planned, const std::optional<EditsTable> &edits,
                const std::function<void(State)> &then);

  void enqueue(std::function<void()> action);
  void runQueue();
  void reviseTo(const EditsTable &table, Origin origin);
  void reviseFrom(const State &from, const EditsTable &table, Origin origin);
  void takeStep(std::vector<Step> &from, std::vector<Step> &to);
  Step goTo(const Step &step);

  QgsVectorLayer *layerOfEdits() const;
  QgsVectorLayer &layerOfEditsToWrite();
  bool hasUnseenEdits() const;
  void takeTypedEdits();
  QString whyLabelsCannotChange() const;
  void say(const QString &status, Event event = Event::StatusChanged);

  std::function<void(Event)> mListener;
  QPointer<QgsVectorLayer> mLabels;
  QPointer<QgsVectorLayer> mCamera;
  QString mCameraId;
  std::shared_ptr<const Film> mOffered;
  /// The id of the layer that the film was offered for.
  QString mOfferedFor;

  State mNow;
  /// The signature of the Labels layer's showings when the session last read or wrote them.
  QString mRowsSeen;
  std::vector<Step> mUndo;
  std::vector<Step> mRedo;
  std::deque<std::function<void()>> mQueue;
  /// This is the step that is being worked on.
  std::function<void()> mCurrent;
  /// These rows were taken out of the Labels layer. A label that comes back gets the user's own cells from
  /// them.
  QgsFeatureList mRemovedRows;
  std::vector<Change> mChanges;
  QString mStatus;
  QTimer mStart;
  /// This is the last member, so that its work ends before the others go.
  Background mBackground;
};

} // namespace tl
