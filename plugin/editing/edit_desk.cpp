#include "plugin/editing/edit_desk.h"

#include "processing/algorithms/algorithm.h"
#include "processing/film/edits/edits_layer.h"

#include <qgsproject.h>

namespace tl {
namespace {

Control controlOf(QgsProcessingFeedback &feedback) {
  return {[&feedback] { return feedback.isCanceled(); }, {}};
}

/// The panel's list counts them from 1.
EditRows numbered(EditRows rows) {
  for (qint64 number = 0; EditRow & row : rows) {
    row.number = ++number;
    row.title = Text::tr("Edit %1").arg(number);
  }
  return rows;
}

/// A run of the algorithm that builds a film again, with all that must live as long.
struct Rebuilding {
  explicit Rebuilding(QVariantMap given)
      : algorithm(Algorithm(rebuildRecipe()).create()), parameters(std::move(given)) {
    context.setProject(QgsProject::instance());
    algorithm->prepare(parameters, context, &silent);
  }

  std::unique_ptr<QgsProcessingAlgorithm> algorithm;
  QVariantMap parameters;
  QgsProcessingContext context;
  QgsProcessingFeedback silent{false};
};

} // namespace

EditDesk::EditDesk(std::function<void(Event)> listener) : mListener(std::move(listener)) {
  // A run's layers, their rows and its film arrive one by one.
  mStart.setSingleShot(true);
  mStart.setInterval(200);
  connect(&mStart, &QTimer::timeout, this, [this] { prepare(); });
  const auto adopt = [this](const QList<QgsMapLayer *> &layers) {
    for (QgsMapLayer *layer : layers) {
      auto *table = qobject_cast<QgsVectorLayer *>(layer);
      if (!editsLayer::isOne(table))
        continue;
      editsLayer::restore(table);
      connect(table, &QgsVectorLayer::afterCommitChanges, this, [this, table] {
        editsLayer::store(*table);
        if (table == editsTable())
          takeEditsFromTable();
      });
    }
  };
  adopt(QgsProject::instance()->mapLayers().values());
  connect(QgsProject::instance(), &QgsProject::layersAdded, this, adopt);
  connect(QgsProject::instance(), &QgsProject::cleared, this, [this] { mFilm.reset(); });
}

void EditDesk::say(const QString &status, Event event) {
  mStatus = status;
  mListener(event);
}

void EditDesk::offer(std::shared_ptr<const BuiltFilm> film, const QgsVectorLayer &labels) {
  mFilm = std::move(film);
  mFilmsLabels = labels.id();
  mIsFilmNew = true;
  reopen();
}

void EditDesk::open(QgsVectorLayer *labels, QgsVectorLayer *camera, const QString &cameraId) {
  // A layer that is gone has left a null pointer here too.
  if (labels && labels == mLabels && camera == mCamera && cameraId == mCameraId)
    return;
  std::tie(mLabels, mCamera, mCameraId) = std::tie(labels, camera, cameraId);
  reopen();
}

void EditDesk::reopen() {
  mBackground.cancel();
  mRevision.reset();
  mSteps = {{}};
  mStep = 0;
  mStart.start();
  say({}, Event::Prepared);
}

void EditDesk::prepare() {
  if (!hasPlan() || mCameraId.isEmpty() || mLabels->featureCount() == 0) {
    mFilm.reset();
    return say(
        mLabels && mCamera
            ? Text::tr(
                  "To edit labels here, plan them in this project with one of the “Label a …” algorithms.")
            : QString());
  }
  const auto begin = [this] {
    mSteps = {{numbered(mFilm->edits)}};
    match([this] {
      mSteps[0].showings = mRevision->showings;
      say(mIsLayerBehind ? Text::tr("The data, the styles or the edits have changed since this plan. The "
                                    "first edit brings the labels up to date.")
                         : mRevision->edited.warnings().join(' '),
          Event::Prepared);
    });
  };
  say(Text::tr("Preparing the labels for edits…"));
  if (std::exchange(mIsFilmNew, false) && mFilmsLabels == mLabels->id() && mFilm &&
      mFilm->camera.id == mCameraId)
    begin();
  else
    build(begin);
}

void EditDesk::build(const std::function<void()> &then) {
  QVariantMap parameters = plans::of(mLabels).parameters;
  parameters.insert({{"CAMERA", mCamera->id()}, {"PREVIOUS", mLabels->id()}, {"CRS", QVariant()}});
  const auto run = std::make_shared<Rebuilding>(parameters);
  mBackground.start(
      [run](QgsProcessingFeedback &feedback) {
        run->algorithm->runPrepared(run->parameters, run->context, &feedback);
      },
      [this, run, then](const QString &problem) {
        mFilm = static_cast<const Algorithm &>(*run->algorithm).film();
        run->algorithm->postProcess(run->context, &run->silent);
        if (!mFilm || !mLabels)
          return say(Text::tr("These labels cannot be edited: %1").arg(problem));
        then();
      });
}

/// Finds the layer's rows in the film, with the edits that it was built with.
void EditDesk::match(const std::function<void()> &then) {
  struct Matched {
    std::shared_ptr<const Revision> revision;
    bool differs = false;
  };
  const auto result = std::make_shared<Matched>();
  mBackground.start(
      [result, film = mFilm, source = std::make_shared<TableSource>(*mLabels),
       transforms = QgsProject::instance()->transformContext()](QgsProcessingFeedback &feedback) {
        const auto indexed = std::make_shared<const IndexedFilm>(film, transforms);
        const PreviousPlan previous(PreviousRows::read(*source, controlOf(feedback), nullptr), indexed->index,
                                    transforms);
        result->revision = std::make_shared<const Revision>(
            indexed, numbered(film->edits), previous.showings(), std::nullopt, controlOf(feedback));
        result->differs = !previous.changesIn(result->revision->showings).empty();
      },
      [this, result, then](const QString &problem) {
        mRevision = result->revision;
        mIsLayerBehind = result->differs;
        if (mRevision)
          then();
        else
          say(Text::tr("These labels cannot be edited: %1").arg(problem), Event::Prepared);
      });
}

void EditDesk::setEdits(EditRows edits) {
  if (!mRevision)
    return;
  mSteps.resize(mStep + 1);
  mSteps.push_back({numbered(std::move(edits))});
  goTo(mStep + 1);
}

void EditDesk::goTo(std::size_t step) {
  if (!mRevision || !hasPlan() || step >= mSteps.size())
    return;
  mStep = step;
  storeEdits();
  if (!needsThinnedLabels())
    return revise();
  say(Text::tr("That label was thinned out, so the film is built again…"));
  build([this] {
    match([this] {
      for (Step &each : mSteps)
        each.showings.reset();
      mIsLayerBehind = true;
      revise();
    });
  });
}

bool EditDesk::needsThinnedLabels() const {
  const BuiltFilm &film = mRevision->film();
  return std::ranges::any_of(edits(), [&](const EditRow &row) {
    return row.action != Edit::Action::Hide && row.isAboutOneName() &&
           std::ranges::any_of(film.table.leftOut, [&](const auto &left) {
             return left.span.overlaps(row.span.value_or(Span::always())) && row.matches(left.facts);
           });
  });
}

void EditDesk::revise() {
  say(Text::tr("Revising…"));
  const auto result = std::make_shared<std::shared_ptr<const Revision>>();
  mBackground.start(
      [result, last = mRevision, step = mSteps[mStep]](QgsProcessingFeedback &feedback) {
        *result = std::make_shared<const Revision>(last->source, step.edits, last->showings, step.showings,
                                                   controlOf(feedback));
      },
      [this, result](QString problem) {
        if (*result && mLabels)
          problem = writeRevision(**result, *mLabels, mIsLayerBehind);
        if (!*result || !mLabels || !problem.isEmpty())
          return say(problem);
        mIsLayerBehind = false;
        mRevision = *result;
        mSteps[mStep].showings = mRevision->showings;
        const QString newest = edits().empty() ? QString() : mRevision->edited.problemOf(edits().size() - 1);
        say((newest.isEmpty() ? QString() : Text::tr("%1 %2.").arg(edits().back().title, newest) + ' ') +
                wordsFor(mRevision->changes, 6),
            Event::Revised);
      });
}

QgsVectorLayer *EditDesk::editsTable() const {
  auto *table = hasPlan() ? QgsProject::instance()->mapLayer<QgsVectorLayer *>(
                                plans::of(mLabels).parameters["EDITS"].toString())
                          : nullptr;
  return editsLayer::isOne(table) ? table : nullptr;
}

/// A table of the user's own is never changed: the project gets a copy of its rows.
void EditDesk::storeEdits() {
  QgsVectorLayer *table = editsTable();
  if (!table) {
    table =
        qobject_cast<QgsVectorLayer *>(QgsProject::instance()->addMapLayer(editsLayer::create().release()));
    plans::Plan plan = plans::of(mLabels);
    plan.parameters["EDITS"] = table->id();
    plans::remember(plan, *mLabels);
  }
  editsLayer::setRows(*table, edits());
  QgsProject::instance()->setDirty();
}

void EditDesk::takeEditsFromTable() {
  try {
    TableSource source(*editsTable());
    setEdits(readEdits(source, {}, nullptr));
  } catch (const QgsProcessingException &error) {
    say(error.what());
  }
}

} // namespace tl
