#include "plugin/editing/subject.h"

#include "processing/film/edits/sides.h"

#include <qgsproject.h>

namespace tl {
namespace {

/// Whether a feature has two labels with different texts at one time. Scale rules that give one label several
/// texts in turn do not count.
bool hasTwoLabelsAtOnce(const std::vector<int> &labels, const LabelIndex &index) {
  const auto spanOf = [&](int label) {
    const auto visits = index.instance().visitsOf(label);
    return index.instance().visits()[visits.front()].span.hull(index.instance().visits()[visits.back()].span);
  };
  return std::ranges::any_of(labels, [&](int label) {
    return index.factsOf(label).front().text != index.factsOf(labels.front()).front().text &&
           spanOf(label).intersection(spanOf(labels.front())).length() > 2 * kHalfHandover;
  });
}

bool standsAtOneAnchor(const std::vector<int> &labels, const LabelIndex &index) {
  return std::ranges::all_of(labels, [&](int label) {
    const auto own = index.instance().presencesOf(label);
    const PlannedLabel &first = index.presence(own.front());
    return first.firstLook().outline.empty() && first.anchor.at(0) == index.presence(own.back()).anchor.at(0);
  });
}

std::vector<TurnedBox> boxesOfLook(const LabelLook &look) {
  return look.outline.empty() ? std::vector{TurnedBox::of(look.box)} : look.outline;
}

} // namespace

FilmMoment::FilmMoment(const Film &film, Time time)
    : mFilm(film), mTime(std::min(time, film.camera()->camera.period().end - 1)),
      mView(film.camera()->camera.at(double(mTime))) {}

Point FilmMoment::toDegrees(Point position) const {
  return MapProjection(mFilm.labels().crs, wgs84(), QgsProject::instance()->transformContext())
      .toMap(position);
}

EditRow FilmMoment::rowAbout(const Subject &subject, Edit::Action action, bool isForNow) const {
  const LabelIndex &index = mFilm.index();
  EditRow row{.action = action, .about = {.key = subject.facts.key}};
  row.note = subject.name();
  const std::vector<std::vector<int>> names =
      subject.facts.key.isEmpty() ? std::vector<std::vector<int>>() : index.namesIn(row).labels;
  if (names.empty())
    return row;
  const std::vector<int> &labels = names.front();
  // The key of a street or of a basemap's label is its text, which several things may share.
  const bool goesByText =
      !LabelKey(subject.facts.key).hasHashes() && subject.facts.key.endsWith(subject.name());
  if (!goesByText && hasTwoLabelsAtOnce(labels, index))
    row.about.text = subject.name();
  if (subject.anchor && goesByText && subject.facts.track.isEmpty() &&
      (isForNow || standsAtOneAnchor(labels, index)))
    row.pointer = {toDegrees(*subject.anchor)};
  return row;
}

std::vector<int> FilmMoment::labelsOf(const Subject &subject) const {
  const EditRow row = rowAbout(subject, Edit::Action::Show);
  const std::vector<std::vector<int>> names =
      subject.facts.key.isEmpty() ? std::vector<std::vector<int>>() : mFilm.index().namesIn(row).labels;
  return names.empty() ? std::vector<int>() : labelsPointedAt(row, names.front(), mFilm.index());
}

std::vector<int> FilmMoment::presencesOf(const Subject &subject) const {
  std::vector<int> found;
  for (const int label : labelsOf(subject))
    std::ranges::copy_if(instance().presencesOf(label), std::back_inserter(found),
                         [&](int p) { return instance().presences()[p].span.contains(mTime); });
  return found;
}

int FilmMoment::showingOf(const Subject &subject) const {
  const std::vector<int> presences = presencesOf(subject);
  const auto found = std::ranges::find_if(mFilm.showings(), [&](const Showing &showing) {
    return showing.span.contains(mTime) && std::ranges::count(presences, showing.presence) > 0;
  });
  return found == mFilm.showings().end() ? -1 : int(found - mFilm.showings().begin());
}

Point FilmMoment::seenAt(const PlannedLabel &label, Point fromAnchor) const {
  const Point anchor = label.anchor.at(mTime);
  if (label.lookAt(mTime).outline.empty())
    return mView.toScreen(anchor) + fromAnchor + label.offsetAt(mTime);
  // A name that turns with the map lies on the ground.
  const Point flat = mView.toFlat(anchor) + Rotation::ofDegrees(mView.rotation).apply(fromAnchor);
  return mView.perspective().toScreen(flat) + label.offsetAt(mTime);
}

std::vector<SeenBox> FilmMoment::outlineOf(const PlannedLabel &label) const {
  std::vector<SeenBox> outline;
  for (const TurnedBox &box : boxesOfLook(label.lookAt(mTime))) {
    for (Point &corner : outline.emplace_back(box.corners()))
      corner = seenAt(label, corner);
  }
  return outline;
}

Point FilmMoment::centreOf(const PlannedLabel &label) const {
  const std::vector<TurnedBox> boxes = boxesOfLook(label.lookAt(mTime));
  Point sum;
  double length = 0;
  for (const TurnedBox &box : boxes) {
    sum = sum + box.centre * box.size.x;
    length += box.size.x;
  }
  return seenAt(label, length > 0 ? sum * (1 / length) : boxes.front().centre);
}

} // namespace tl
