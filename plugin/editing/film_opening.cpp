#include "plugin/editing/film_opening.h"

#include "processing/film/revision.h"
#include "processing/film/scheduling.h"
#include "processing/film/stored_film.h"

#include <qgsproject.h>

namespace tl {

FilmOpening::FilmOpening(const StoredRequest &stored, QgsVectorLayer &labels, const QgsVectorLayer &camera,
                         std::shared_ptr<const Film> planned, std::optional<EditsTable> edits)
    : mFingerprint(stored.fingerprint), mLabels(labels), mPlanned(std::move(planned)) {
  mContext.setProject(QgsProject::instance());
  if (edits)
    mEdits = edits->edits();
  if (mPlanned) {
    mOptions = mPlanned->edits().options();
    return;
  }
  QgsProcessingFeedback silent(false);
  const Run run(mContext, silent);
  const Request request = stored.typed(run);
  mOptions = editOptionsOf(request.solver);
  if (!mEdits)
    mEditsReader.emplace(EditsRequest{.edits = request.edits.edits, .previous = {}}, run);
  // The stored camera stands for the route, the stops or the extent, which need not be there any more.
  mSources.emplace(
      StoredCameraRequest{.table = {.parameter = "CAMERA", .value = camera.id()}, .crs = labels.crs()},
      request.labels, run);
}

void FilmOpening::run(QgsProcessingFeedback &feedback) {
  const Run run(mContext, feedback);
  const Control control = run.step({}, 0, 0);
  EditsAndPrevious earlier;
  if (mEdits)
    earlier.edits = *mEdits;
  else if (mEditsReader)
    earlier.edits = mEditsReader->read(run).edits;
  else
    earlier.edits = mPlanned->edits().rows();
  // The panel's list counts the rows of a user's own table from 1, as the copy will that the first click
  // makes.
  for (std::size_t index = 0; !mEdits && index < earlier.edits.size(); ++index) {
    earlier.edits[index].number = qint64(index) + 1;
    earlier.edits[index].title = Text::tr("Edit %1").arg(index + 1);
  }
  earlier.reopensPrevious = true;
  const PreviousRows &stored = earlier.previous.emplace(PreviousRows::read(mLabels, control, nullptr));
  const UnscheduledFilm built =
      mSources ? mSources->build(earlier, run, 100)
               : UnscheduledFilm{.camera = mPlanned->camera(), .index = mPlanned->edits().index()};
  std::optional<Film> film;
  if (mFingerprint.isEmpty() || mFingerprint == built.index->labels().fingerprint)
    film = filmOfStoredRows(stored, built, earlier.edits, mOptions, mContext.transformContext(), control);
  if (!film)
    fail(Text::tr(
        "the data, the styles or the rows have changed since they were planned. Press “Plan Again”, which "
        "keeps what it can."));
  mIsSettled = tl::isSettled(*film, control);
  mFilm = std::make_shared<const Film>(std::move(*film));
}

} // namespace tl
