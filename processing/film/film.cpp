#include "processing/film/film.h"

namespace tl {

Film::Film(std::shared_ptr<const MapCamera> camera, AppliedEdits edits, Showings showings)
    : mCamera(std::move(camera)), mEdits(std::move(edits)), mShowings(std::move(showings)) {
  const std::vector<Causes> causes = causesOf(instance(), mShowings, rules());
  mShownLabels.reserve(mShowings.size());
  for (std::size_t number = 0; number < mShowings.size(); ++number) {
    const Showing &showing = mShowings[number];
    PlannedLabel &label =
        mShownLabels.emplace_back(index().presence(showing.presence).shownDuring(showing.span));
    label.start = reasonOf(causes[number].start);
    label.end = reasonOf(causes[number].end);
  }
}

PlannedLabel::Reason Film::reasonOf(Cause cause) const {
  if (cause.kind == Cause::Kind::Witness)
    return {.kind = "witness", .by = index().presence(cause.index).id.toString()};
  if (cause.kind != Cause::Kind::Obstacle)
    return {.kind = cause.kind == Cause::Kind::Pause ? "pause" : "presence", .by = {}};
  if (const EditRow *row = mEdits.rowOfObstacle(cause.index))
    return {.kind = "edit", .by = QString::number(row->number)};
  return {.kind = "obstacle", .by = mEdits.nameOfObstacle(cause.index)};
}

} // namespace tl
