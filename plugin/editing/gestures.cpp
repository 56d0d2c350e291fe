#include "plugin/editing/gestures.h"

#include "processing/film/edits/sides.h"

namespace tl::gestures {
namespace {

/// A label that is called for has faded in by then, and stays to be read.
constexpr Span kAroundNow{-500, 1500};

/// The time for which the subject is in view at one place or another.
Span stayOf(const std::vector<int> &presences, const Instance &instance) {
  Span stay;
  for (const int p : presences)
    stay = stay.hull(instance.visits()[instance.visitOf(p)].span);
  return stay;
}

bool isThinnedOut(const Subject &subject, const FilmMoment &moment) {
  return std::ranges::any_of(moment.revision().film().table.leftOut, [&](const auto &left) {
    return left.facts.key == subject.facts.key && left.span.contains(moment.time());
  });
}

} // namespace

std::optional<EditRow> showNow(const Subject &subject, const FilmMoment &moment) {
  const std::vector<int> presences = moment.presencesOf(subject);
  if (presences.empty() && !isThinnedOut(subject, moment))
    return {};
  const BuiltFilm &film = moment.revision().film();
  const Span around = film.camera.camera.period().intersection(
      {moment.time() + kAroundNow.start, moment.time() + kAroundNow.end});
  EditRow row = moment.rowAbout(subject, Edit::Action::Show);
  const bool canStay =
      hindranceOf(presences, around, film.table.instance, {}, film.rules).kind == Hindrance::Kind::NoCause;
  row.span = canStay ? around : Span{moment.time(), moment.time() + 1};
  return row;
}

std::optional<EditRow> hideNow(const Subject &subject, const FilmMoment &moment) {
  if (moment.showingOf(subject) < 0)
    return {};
  // Up to its other showings, so that it does not turn up just before or after instead.
  const std::vector<int> labels = moment.labelsOf(subject);
  Span span = stayOf(moment.presencesOf(subject), moment.instance());
  for (const auto &[p, shown] : moment.revision().showings) {
    if (!shown.contains(moment.time()) &&
        std::ranges::count(labels, moment.instance().presences()[p].label) > 0)
      span = shown.start < moment.time() ? span.after(shown) : span.before(shown);
  }
  EditRow row = moment.rowAbout(subject, Edit::Action::Hide);
  row.span = span;
  return row;
}

std::optional<EditRow> hideAlways(const Subject &subject, const FilmMoment &moment) {
  return moment.labelsOf(subject).empty()
             ? std::nullopt
             : std::optional(moment.rowAbout(subject, Edit::Action::Hide, false));
}

std::optional<EditRow> putAside(const Subject &subject, Point side, const FilmMoment &moment) {
  EditRow row = moment.rowAbout(subject, Edit::Action::Place);
  row.side = side;
  row.shownAt = moment.time();
  row.span = stayOf(moment.presencesOf(subject), moment.instance());
  if (placesAskedFor(row, moment.labelsOf(subject), moment.revision().index()).empty())
    return {};
  return row;
}

std::optional<EditRow> moveTo(const Subject &subject, Point pixels, const FilmMoment &moment) {
  const LabelIndex &index = moment.revision().index();
  const std::vector<int> presences = moment.presencesOf(subject);
  if (presences.empty())
    return {};
  const int nearest = *std::ranges::min_element(
      presences, {}, [&](int p) { return (moment.centreOf(index.rowOf(p)) - pixels).length(); });
  const Stand stand = Stand::of(index.rowOf(nearest), moment.time());
  const bool hasSites = std::ranges::any_of(
      presences, [&](int p) { return index.rowOf(p).anchor.at(moment.time()) != stand.anchor; });
  EditRow row = moment.rowAbout(subject, Edit::Action::Place);
  row.pointer = {moment.toDegrees(stand.anchor), stand.centre};
  row.shownAt = moment.time();
  // Once a site has left the view, the name may take another.
  row.span = hasSites ? index.instance().presences()[nearest].span : stayOf(presences, index.instance());
  return row;
}

EditRows added(EditRows edits, const EditRow &row) {
  std::erase_if(edits, [&](const EditRow &old) {
    const bool isPlace = row.action == Edit::Action::Place;
    return old.about == row.about && (old.action == Edit::Action::Place) == isPlace &&
           (isPlace ? old.span == row.span
                    : (old.pointer == row.pointer || !row.pointer) &&
                          row.span.value_or(Span::always()).contains(old.span.value_or(Span::always())));
  });
  edits.push_back(row);
  return edits;
}

} // namespace tl::gestures
