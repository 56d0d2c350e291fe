#include "plugin/editing/edit_session.h"

#include "plugin/editing/film_opening.h"
#include "processing/film/edits/edits_layer.h"
#include "processing/film/revision.h"
#include "processing/input/web/address_text.h"

#include <qgsproject.h>

namespace tl {
namespace {

constexpr std::size_t kMostChangesNamed = 6;

QString cannotBeEdited(const QString &why) {
  return Text::tr("These labels cannot be edited: %1").arg(why);
}

/// Says what is wrong with the newest edit and with the rows that cannot be understood, and what has changed.
QString outcomeOf(const Film &film, QStringList sentences, const std::vector<Change> &changes) {
  const EditRows &edits = film.edits().rows();
  if (const QString problem = edits.empty() ? QString() : film.edits().problemOf(edits.size() - 1);
      !problem.isEmpty())
    sentences << Text::tr("%1 %2.").arg(edits.back().title, problem);
  return (sentences << wordsFor(changes, kMostChangesNamed)).join(' ');
}

} // namespace

EditSession::EditSession(std::function<void(Event)> listener) : mListener(std::move(listener)) {
  // A run's layers, their rows and its film arrive one by one.
  mStart.setSingleShot(true);
  mStart.setInterval(200);
  connect(&mStart, &QTimer::timeout, this, [this] { startOpening(); });
  QgsProject *project = QgsProject::instance();
  watchLayers(project->mapLayers().values());
  connect(project, &QgsProject::layersAdded, this,
          [this](const QList<QgsMapLayer *> &layers) { watchLayers(layers); });
  connect(project, &QgsProject::cleared, this, [this] { mOffered.reset(); });
}

void EditSession::watchLayers(const QList<QgsMapLayer *> &layers) {
  for (QgsMapLayer *layer : layers) {
    auto *vector = qobject_cast<QgsVectorLayer *>(layer);
    if (!vector)
      continue;
    editsLayer::restore(vector);
    connect(vector, &QgsVectorLayer::afterCommitChanges, this, [this, vector] {
      if (editsLayer::isOne(vector))
        editsLayer::store(*vector);
      noteSaved(*vector);
    });
  }
}

/// The user has saved changes to a layer, which may be one that the film depends on.
void EditSession::noteSaved(const QgsVectorLayer &layer) {
  if (!hasRequest())
    return;
  const QVariantMap parameters = storedRequests::of(mLabels).parameters;
  if (&layer == mLabels)
    reopenIfRowsChanged();
  else if ((itemsOf(parameters["LAYERS"]) + itemsOf(parameters["OBSTACLES"])).contains(layer.id()))
    reopen();
  else if (hasUnseenEdits())
    enqueue([] {});
}

void EditSession::say(const QString &status, Event event) {
  mStatus = status;
  mListener(event);
}

void EditSession::offer(std::shared_ptr<const Film> film, const QgsVectorLayer &labels) {
  mOffered = std::move(film);
  mOfferedFor = labels.id();
  reopen();
}

void EditSession::open(QgsVectorLayer *labels, QgsVectorLayer *camera, const QString &cameraId) {
  // A layer that is gone has left a null pointer here too.
  if (labels && labels == mLabels && camera == mCamera && cameraId == mCameraId)
    return;
  mLabels = labels;
  mCamera = camera;
  mCameraId = cameraId;
  reopen();
}

bool EditSession::reopenIfRowsChanged() {
  if (film() && mLabels && showingsSignatureOf(*mLabels) == mRowsSeen)
    return false;
  reopen();
  return true;
}

void EditSession::reopen() {
  mBackground.cancel();
  mNow = {};
  mUndo.clear();
  mRedo.clear();
  mQueue.clear();
  mChanges.clear();
  mRemovedRows.clear();
  mStart.start();
  say({}, Event::Opened);
}

void EditSession::startOpening() {
  std::shared_ptr<const Film> planned = std::exchange(mOffered, nullptr);
  if (!mLabels || !mCamera)
    return say({});
  const bool wasTemporary = mLabels->providerType() == "memory" && mLabels->featureCount() == 0;
  if (!hasRequest() || mCameraId.isEmpty() || (wasTemporary && !planned))
    return say(
        Text::tr("To edit labels here, plan them in this project with one of the “Label a …” algorithms."));
  if (planned && (mOfferedFor != mLabels->id() || planned->camera()->id != mCameraId))
    planned.reset();
  say(Text::tr("Preparing the labels for edits…"));
  mRowsSeen = showingsSignatureOf(*mLabels);
  QgsVectorLayer *table = layerOfEdits();
  openFilm(planned, table ? std::optional(EditsTable(*table)) : std::nullopt, [this](State opened) {
    mNow = std::move(opened);
    const QString why = whyNotEditable();
    say(why.isEmpty() ? (faults() + film()->edits().warnings()).join(' ') : cannotBeEdited(why),
        Event::Opened);
  });
}

void EditSession::openFilm(std::shared_ptr<const Film> planned, const std::optional<EditsTable> &edits,
                           const std::function<void(State)> &then) {
  std::shared_ptr<FilmOpening> opening;
  try {
    opening = std::make_shared<FilmOpening>(storedRequests::of(mLabels), *mLabels, *mCamera,
                                            std::move(planned), edits);
  } catch (const QgsProcessingException &error) {
    return say(cannotBeEdited(addressWithoutSecrets(error.what())));
  }
  const auto finish = [this, opening, edits, then](const QString &problem) {
    if (const std::shared_ptr<const Film> &opened = opening->film(); opened && mLabels)
      then({.film = opened,
            .table = edits ? *edits : EditsTable(opened->edits().rows()),
            .isSettled = opening->isSettled()});
    else if (const QString why =
                 mLabels && !mLabels->isEditable() ? whyRowsCannotBeReplaced(*mLabels) : QString();
             !why.isEmpty())
      say(cannotBeEdited(why));
    else
      say(cannotBeEdited(problem));
    runQueue();
  };
  mBackground.start([opening](QgsProcessingFeedback &feedback) { opening->run(feedback); }, finish);
}

QString EditSession::whyNotEditable() const {
  if (!film() || !mLabels)
    return Text::tr("The labels are not ready.");
  if (const QgsVectorLayer *table = layerOfEdits(); table && table->isEditable())
    return whyRowsCannotBeReplaced(*table);
  if (const QStringList missing = mNow.table.missingColumns(); !missing.isEmpty())
    return Text::tr("The table of edits lacks the column %1. Add it again.").arg(missing.join(", "));
  return whyLabelsCannotChange();
}

QString EditSession::whyLabelsCannotChange() const {
  const auto hasSeveralLooks = [](const PlannedLabel &presence) { return presence.looks.size() > 1; };
  if (cutsLongTexts(*mLabels) && std::ranges::any_of(film()->labels().presences, hasSeveralLooks))
    return Text::
        tr("“%1” keeps the looks of its labels in its style, which an edit never changes. Plan again into a "
           "GeoPackage.")
            .arg(mLabels->name());
  return whyRowsCannotBeReplaced(*mLabels);
}

void EditSession::add(const EditRow &edit) {
  enqueue([this, edit] { reviseTo(mNow.table.with(edit), Origin::Clicked); });
}

void EditSession::remove(qint64 number) {
  enqueue([this, number] { reviseTo(mNow.table.without(number), Origin::Clicked); });
}

void EditSession::replace(std::shared_ptr<const Film> original, std::shared_ptr<const Film> better) {
  enqueue([this, original = std::move(original), better = std::move(better)] {
    if (mNow.film != original)
      return say(Text::tr("The plan has changed since you pressed Improve, and so was not replaced."));
    try {
      // The solver has filled all room, so no later revision finds any that is not an edit's doing.
      const State next{.film = better, .table = mNow.table, .isSettled = true};
      mUndo.push_back(
          goTo({.state = next, .rows = changeBetween(*original, *better, *mLabels, mRemovedRows)}));
    } catch (const QgsProcessingException &error) {
      return say(error.what());
    }
    mRedo.clear();
    mChanges = changesBetween(original->showings(), better->showings(), better->labels());
    say(wordsFor(mChanges, kMostChangesNamed), Event::Revised);
  });
}

void EditSession::undo() {
  enqueue([this] { takeStep(mUndo, mRedo); });
}

void EditSession::redo() {
  enqueue([this] { takeStep(mRedo, mUndo); });
}

bool EditSession::hasUnseenEdits() const {
  QgsVectorLayer *table = film() ? layerOfEdits() : nullptr;
  return table && !mNow.table.isAsIn(*table);
}

void EditSession::takeTypedEdits() {
  QgsVectorLayer *table = layerOfEdits();
  if (!table)
    return;
  // An earlier step would bring back a table without what was typed.
  mUndo.clear();
  mRedo.clear();
  mNow.table = EditsTable(*table);
  reviseTo(mNow.table, Origin::Typed);
}

void EditSession::enqueue(std::function<void()> action) {
  if (!film())
    return;
  mQueue.push_back(std::move(action));
  // A table's rows are saved while it is still in edit mode, which mostly ends right after.
  QTimer::singleShot(0, this, [this] { runQueue(); });
  say(Text::tr("Revising…"));
}

/// Rows that the user or a script has put into the table come before any step, which would else write over
/// them.
void EditSession::runQueue() {
  while ((!mQueue.empty() || hasUnseenEdits()) && !mBackground.isBusy() && !reopenIfRowsChanged()) {
    if (hasUnseenEdits()) {
      mCurrent = [] {};
      takeTypedEdits();
      continue;
    }
    mCurrent = std::move(mQueue.front());
    mQueue.pop_front();
    mCurrent();
  }
}

void EditSession::reviseTo(const EditsTable &table, Origin origin) {
  if (const QString why = origin == Origin::Clicked ? whyNotEditable() : whyLabelsCannotChange();
      !why.isEmpty())
    return say(cannotBeEdited(why));
  const auto needsThinnedLabel = [&](const EditRow &edit) { return film()->index().needsThinnedLabel(edit); };
  if (std::ranges::none_of(table.edits(), needsThinnedLabel))
    return reviseFrom(mNow, table, origin);
  say(Text::tr("That label was thinned out, so the film is built again…"));
  openFilm(nullptr, table, [this, table, origin](const State &rebuilt) {
    // That film has the new edits already, so all that a revision changes in it is taken for their effect.
    reviseFrom({.film = rebuilt.film, .table = mNow.table, .isSettled = true}, table, origin);
  });
}

void EditSession::reviseFrom(const State &from, const EditsTable &table, Origin origin) {
  say(Text::tr("Revising…"));
  const auto revised = std::make_shared<std::shared_ptr<const Film>>();
  const auto work = [revised, film = from.film, edits = table.edits(),
                     isSettled = from.isSettled](QgsProcessingFeedback &feedback) {
    const Control control{[&feedback] { return feedback.isCanceled(); }, {}};
    *revised = std::make_shared<const Film>(revise(*film, edits, isSettled, control));
  };
  mBackground.start(work, [this, revised, from, table, origin](const QString &problem) {
    if (!*revised || !mLabels) {
      say(problem);
    } else if (hasUnseenEdits()) {
      mQueue.push_front(mCurrent);
    } else if (!reopenIfRowsChanged()) {
      try {
        const State next{.film = *revised, .table = table, .isSettled = from.isSettled};
        const bool copiesUsersTable = !layerOfEdits() && !mNow.table.rows().isEmpty();
        Step back =
            goTo({.state = next, .rows = changeBetween(*from.film, **revised, *mLabels, mRemovedRows)});
        mRedo.clear();
        if (origin == Origin::Clicked)
          mUndo.push_back(std::move(back));
        mChanges = changesBetween(from.film->showings(), film()->showings(), film()->labels());
        QStringList remarks = faults();
        if (copiesUsersTable)
          remarks << Text::tr("Your table of edits was copied into “Label edits”, which counts from now on.");
        say(outcomeOf(*film(), remarks, mChanges), Event::Revised);
      } catch (const QgsProcessingException &error) {
        say(error.what());
      }
    }
    runQueue();
  });
}

void EditSession::takeStep(std::vector<Step> &from, std::vector<Step> &to) {
  if (from.empty())
    return say({});
  if (const QString why = whyNotEditable(); !why.isEmpty())
    return say(cannotBeEdited(why));
  try {
    to.push_back(goTo(from.back()));
  } catch (const QgsProcessingException &error) {
    return say(error.what());
  }
  from.pop_back();
  // Across a film that was built again, the showings of the two cannot be compared.
  const Film &left = *to.back().state.film;
  const bool areComparable = &left.index() == &film()->index();
  mChanges = areComparable ? changesBetween(left.showings(), film()->showings(), film()->labels())
                           : std::vector<Change>();
  say(areComparable ? outcomeOf(*film(), faults(), mChanges) : QString(), Event::Revised);
}

/// Writes both layers, or else fails and writes neither. Returns the step back.
EditSession::Step EditSession::goTo(const Step &step) {
  Step back{.state = mNow, .rows = applyChange(step.rows, *mLabels)};
  for (const RowReplacement::Added &removed : back.rows.added)
    mRemovedRows.prepend(removed.row);
  mRowsSeen = showingsSignatureOf(*mLabels);
  // A step that changes only the schedule must not give the project a table of edits.
  if (layerOfEdits() || step.state.table.rows() != mNow.table.rows())
    editsLayer::setRows(layerOfEditsToWrite(), step.state.table.rows());
  mNow = step.state;
  QgsProject::instance()->setDirty();
  return back;
}

QgsVectorLayer *EditSession::layerOfEdits() const {
  if (!hasRequest())
    return nullptr;
  const QString id = storedRequests::of(mLabels).parameters["EDITS"].toString();
  auto *table = QgsProject::instance()->mapLayer<QgsVectorLayer *>(id);
  return editsLayer::isOne(table) ? table : nullptr;
}

/// A table of the user's own is never changed: the project gets a copy of its rows.
QgsVectorLayer &EditSession::layerOfEditsToWrite() {
  if (QgsVectorLayer *table = layerOfEdits())
    return *table;
  auto *table =
      qobject_cast<QgsVectorLayer *>(QgsProject::instance()->addMapLayer(editsLayer::create().release()));
  StoredRequest request = storedRequests::of(mLabels);
  request.parameters["EDITS"] = table->id();
  storedRequests::remember(request, *mLabels);
  return *table;
}

} // namespace tl
