#include "processing/film/stored_film.h"

namespace tl {
namespace {

/// A camera that was stored and read again may move the ends of a presence by so many milliseconds.
constexpr Time kRoundingOfCamera = 4;

/// Labels are numbered anew when another set of them is thinned out. So each label that has a row gets the id
/// of that row. Any other keeps its number, or gets a new one if a row uses that number for another label.
QVariantList idsAsStored(const FilmLabels &labels, const PreviousPlan &previous) {
  const std::map<QString, int> &stored = previous.labelsByEarlierId();
  int highest = int(labels.labelIds.size());
  for (const auto &[id, label] : stored)
    highest = std::max(highest, id.toInt());
  QVariantList ids = labels.labelIds;
  for (int label = 0; label < ids.size(); ++label) {
    if (const auto taken = stored.find(ids[label].toString());
        taken != stored.end() && taken->second != label)
      ids[label] = ++highest;
  }
  for (const auto &[id, label] : stored)
    ids[label] = id.toInt();
  return ids;
}

FilmLabels withIds(FilmLabels labels, const QVariantList &ids) {
  labels.labelIds = ids;
  for (int presence = 0; presence < labels.instance.size(); ++presence)
    labels.presences[presence].id = ids[labels.instance.presences()[presence].label];
  return labels;
}

} // namespace

std::optional<Film> filmOfStoredRows(const PreviousRows &stored, const UnscheduledFilm &built, EditRows edits,
                                     const AppliedEdits::Options &options,
                                     const QgsCoordinateTransformContext &transforms,
                                     const Control &control) {
  const PreviousPlan previous(stored, *built.index, transforms, control);
  // Some formats round positions, or store them in degrees, from which not every projection finds its way
  // back exactly.
  const auto pixelSizeOf = [](const Keyframe &keyframe) { return keyframe.view.pixelSize; };
  const double finestPixel = pixelSizeOf(std::ranges::min(built.camera->camera.keyframes(), {}, pixelSizeOf));
  if (!previous.isFoundWhole() || previous.farthestMove() > finestPixel)
    return std::nullopt;
  Showings showings = previous.showings();
  for (Showing &showing : showings) {
    const Span inView = showing.span.intersection(built.index->instance().presences()[showing.presence].span);
    if (showing.span.length() - inView.length() > kRoundingOfCamera)
      return std::nullopt;
    showing.span = inView;
  }
  std::shared_ptr<const LabelIndex> index = built.index;
  if (const QVariantList ids = idsAsStored(index->labels(), previous); ids != index->labels().labelIds)
    index = std::make_shared<const LabelIndex>(withIds(index->labels(), ids), transforms);
  AppliedEdits applied(index, std::move(edits), options, showings, control);
  return Film(built.camera, std::move(applied), std::move(showings));
}

} // namespace tl
