#include "plugin/editing/gestures.h"

#include "processing/film/edits/sides.h"

namespace tl::gestures {
namespace {

/// A label that is called for has faded in by then, and stays to be read.
constexpr Span kAroundNow{-500, 1500};

/// Returns the time for which the subject is in view at one place or another.
Span stayOf(const std::vector<int> &presences, const Instance &instance) {
  Span stay;
  for (const int p : presences)
    stay = stay.hull(instance.visits()[instance.visitOf(p)].span);
  return stay;
}

bool isThinnedOut(const Subject &subject, const FilmMoment &moment) {
  return std::ranges::any_of(moment.film().labels().leftOut, [&](const auto &left) {
    return left.facts.key == subject.facts.key && left.span.contains(moment.time());
  });
}

} // namespace

std::optional<EditRow> showNow(const Subject &subject, const FilmMoment &moment) {
  const std::vector<int> presences = moment.presencesOf(subject);
  if (presences.empty() && !isThinnedOut(subject, moment))
    return {};
  const Film &film = moment.film();
  const Span around = film.camera()->camera.period().intersection(
      {moment.time() + kAroundNow.start, moment.time() + kAroundNow.end});
  EditRow row = moment.rowAbout(subject, Edit::Action::Show);
  const bool canStay = hindranceOf(presences, around, film.labels().instance, {}, film.rules()).kind ==
                       Hindrance::Kind::NoCause;
  row.span = canStay ? around : Span{moment.time(), moment.time() + 1};
  return row;
}

std::optional<EditRow> hideNow(const Subject &subject, const FilmMoment &moment) {
  if (moment.showingOf(subject) < 0)
    return {};
  // Up to its other showings, so that it does not turn up just before or after instead.
  const std::vector<int> labels = moment.labelsOf(subject);
  Span span = stayOf(moment.presencesOf(subject), moment.instance());
  for (const auto &[p, shown] : moment.film().showings()) {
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
  if (placesAskedFor(row, moment.labelsOf(subject), moment.film().index()).empty())
    return {};
  return row;
}

std::optional<EditRow> moveTo(const Subject &subject, Point pixels, const FilmMoment &moment) {
  const LabelIndex &index = moment.film().index();
  const std::vector<int> presences = moment.presencesOf(subject);
  if (presences.empty())
    return {};
  const int nearest = *std::ranges::min_element(
      presences, {}, [&](int p) { return (moment.centreOf(index.presence(p)) - pixels).length(); });
  const LabelPosition stand = LabelPosition::of(index.presence(nearest), moment.time());
  const bool hasSites = std::ranges::any_of(
      presences, [&](int p) { return index.presence(p).anchor.at(moment.time()) != stand.anchor; });
  EditRow row = moment.rowAbout(subject, Edit::Action::Place);
  row.pointer = {moment.toDegrees(stand.anchor), stand.centre};
  row.shownAt = moment.time();
  // Once a site has left the view, the name may take another.
  row.span = hasSites ? index.instance().presences()[nearest].span : stayOf(presences, index.instance());
  return row;
}

} // namespace tl::gestures
