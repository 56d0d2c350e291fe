#include "processing/film/edits/row_meaning.h"

#include "processing/film/edits/sides.h"

namespace tl {
namespace {

/// The `Place` rows about each name, by the first label of that name.
using PlaceRowsByLabel = std::map<int, std::vector<const EditRow *>>;

bool isOneMoment(const EditRow &row) {
  return row.span && row.span->length() == 1;
}

/// Returns the presences of these names that overlap the span.
std::vector<int> presencesOfNames(const std::vector<std::vector<int>> &names, Span span,
                                  const Instance &instance) {
  std::vector<int> found;
  for (const std::vector<int> &labels : names) {
    for (const int label : labels) {
      for (const int presence : instance.presencesOf(label)) {
        if (instance.presences()[presence].span.overlaps(span))
          found.push_back(presence);
      }
    }
  }
  return found;
}

/// A label never moves while it is shown, so a side for one moment must hold for longer. It holds for the
/// label's whole visit, but leaves the times of other rows about its place to them, and meets another moment
/// halfway.
EditRow withMomentWidened(EditRow row, const LabelIndex::Names &names, const PlaceRowsByLabel &placeRows,
                          const Instance &instance) {
  if (row.action != Edit::Action::Place || !row.span || !isOneMoment(row))
    return row;
  const Span moment = *row.span;
  Span widened = moment;
  for (const int presence : presencesOfNames(names.labels, moment, instance))
    widened = widened.hull(instance.visits()[instance.visitOf(presence)].span);
  for (const std::vector<int> &labels : names.labels) {
    for (const EditRow *other : placeRows.at(labels.front())) {
      const Span taken = other->span.value_or(Span::always());
      if (taken.overlaps(moment))
        continue;
      const Time halfway = (taken.start + moment.start + 1) / 2;
      if (taken.start > moment.start)
        widened.end = std::min(widened.end, isOneMoment(*other) ? halfway : taken.start);
      else
        widened.start = std::max(widened.start, isOneMoment(*other) ? halfway : taken.end);
    }
  }
  row.span = widened;
  row.shownAt = row.shownAt.value_or(moment.start);
  return row;
}

/// Returns the rest of a sentence for an edit that holds but does less than it says, and else nothing.
QString shortfallOf(const Edit &edit, const Instance &instance, const Rules &rules) {
  const std::vector<int> presences =
      presencesOfNames(edit.names, edit.span.value_or(Span::always()), instance);
  const auto allAre = [&](const auto &holds) { return std::ranges::all_of(presences, holds); };
  const auto isPinned = [&](int presence) { return instance.presences()[presence].pinned; };
  const auto isOpen = [&](int presence) { return std::ranges::binary_search(edit.places, presence); };
  const auto isTooBrief = [&](int presence) {
    const Time shortest = rules.shortestShowing(instance.visits()[instance.visitOf(presence)].characters);
    return !isPinned(presence) && instance.presences()[presence].span.length() < shortest;
  };
  if (edit.action == Edit::Action::Show)
    return allAre(isPinned) ? Text::tr("changes nothing, as the label is pinned") : QString();
  if (edit.shownAt) {
    const Time moment = *edit.shownAt;
    const bool isThere = std::ranges::any_of(
        edit.places, [&](int presence) { return instance.presences()[presence].span.contains(moment); });
    return isThere ? QString()
                   : Text::tr("keeps the label's place, but cannot show it at %1 s: it is not in view at "
                              "that place then")
                         .arg(secondsText(moment));
  }
  if (allAre(isTooBrief))
    return Text::tr("changes nothing, as the label is never in view for long enough to be shown then");
  return allAre(isOpen) ? Text::tr("changes nothing, as the label has no other place") : QString();
}

/// A feature with the old place and another text may have been renamed, or may be a new one. Only the user
/// knows which.
QString doubtAboutKey(const EditRow &row, int label, const LabelIndex &index) {
  const LabelKey asked(comparable(row.about.key));
  const auto isAsAsked = [&](const LabelFacts &own) {
    return LabelKey(comparable(own.key)).plain() == asked.plain() ||
           comparable(own.text) == comparable(row.note);
  };
  if (!asked.hasHashes() || !row.noteIsText || row.note.isEmpty() ||
      std::ranges::any_of(index.factsOf(label), isAsAsked))
    return {};
  return Text::tr("now holds for “%1”, which is taken for the same feature under a new name. If it is "
                  "another, remove the edit")
      .arg(index.labels().labelName(label));
}

RowMeaning meaningOf(const EditRow &row, const LabelIndex::Names &names, const LabelIndex &index,
                     const Rules &rules) {
  const auto refused = [](const QString &problem) {
    return RowMeaning{.edit = std::nullopt, .problem = problem};
  };
  if (names.isUnsure)
    return refused(
        Text::tr("is not applied, as the data has changed and its key no longer names one label for sure. "
                 "Make the edit again"));
  if (names.labels.empty())
    return refused(Text::tr("matches no label that comes into view. Check its spelling, and that its layer "
                            "is labeled at the film's scale"));
  if (const Time end = index.instance().extent().end; row.span && row.span->start >= end)
    return refused(Text::tr("cannot hold: the label is not in view then. The row starts at %1 s, and the "
                            "last label leaves at %2 s")
                       .arg(toSeconds(row.span->start))
                       .arg(toSeconds(end)));
  if (presencesOfNames(names.labels, row.span.value_or(Span::always()), index.instance()).empty())
    return refused(Text::tr("cannot hold: the label is not in view then"));
  Edit edit{.action = row.action, .names = {}, .span = row.span, .shownAt = row.shownAt};
  for (const std::vector<int> &name : names.labels) {
    std::vector<int> labels = labelsPointedAt(row, name, index);
    if (row.action == Edit::Action::Place) {
      const std::vector<int> places = placesAskedFor(row, labels, index);
      if (places.empty())
        continue;
      edit.places.insert(edit.places.end(), places.begin(), places.end());
    }
    edit.names.push_back(std::move(labels));
  }
  if (edit.names.empty())
    return refused(Text::tr(
        "cannot hold: the label has no such place. Plan with PLACES=1, and check the layer's placement"));
  std::ranges::sort(edit.places);
  const QString shortfall = shortfallOf(edit, index.instance(), rules);
  return {.edit = edit,
          .problem = shortfall.isEmpty() ? doubtAboutKey(row, edit.names.front().front(), index) : shortfall};
}

} // namespace

std::vector<RowMeaning> meaningsOf(const EditRows &rows, const LabelIndex &index, const Rules &rules,
                                   const Control &control) {
  std::vector<LabelIndex::Names> names;
  PlaceRowsByLabel placeRows;
  for (const EditRow &row : rows) {
    control.throwIfCancelled();
    names.push_back(index.namesIn(row));
    if (row.action != Edit::Action::Place)
      continue;
    for (const std::vector<int> &labels : names.back().labels)
      placeRows[labels.front()].push_back(&row);
  }
  std::vector<RowMeaning> meanings;
  for (std::size_t number = 0; number < rows.size(); ++number) {
    control.throwIfCancelled();
    const EditRow row = withMomentWidened(rows[number], names[number], placeRows, index.instance());
    RowMeaning &meaning = meanings.emplace_back(meaningOf(row, names[number], index, rules));
    // An edit closes presences as an obstacle does, so its number follows those of the obstacles.
    if (meaning.edit)
      meaning.edit->number = int(index.labels().obstacleNames.size() + number);
  }
  return meanings;
}

} // namespace tl
