#include "processing/film/edits/changes.h"

#include "processing/qgis/messages.h"

#include <set>

namespace tl {

std::vector<Change> changesBetween(const Showings &before, const Showings &after, const FilmLabels &labels) {
  std::map<int, std::array<std::set<Showing>, 2>> byLabel;
  for (const int side : {0, 1}) {
    for (const Showing &showing : side == 0 ? before : after)
      byLabel[labels.instance.presences()[showing.presence].label][side].insert(showing);
  }
  std::vector<Change> changes;
  for (const auto &[label, showings] : byLabel) {
    const auto &[was, is] = showings;
    const auto isAtNewPlace = [&old = was](const Showing &own) {
      return std::ranges::count(old, own.presence, &Showing::presence) == 0;
    };
    if (was != is)
      changes.push_back({label, labels.labelName(label),
                         was.empty()                             ? Change::Kind::Appears
                         : is.empty()                            ? Change::Kind::Goes
                         : std::ranges::any_of(is, isAtNewPlace) ? Change::Kind::Moves
                                                                 : Change::Kind::IsRetimed});
  }
  return changes;
}

QString wordsFor(const std::vector<Change> &changes, std::size_t most) {
  const QStringList kinds{Text::tr("“%1” appears"), Text::tr("“%1” goes"), Text::tr("“%1” moves"),
                          Text::tr("“%1” has other times")};
  QStringList words;
  for (const Change &change : std::span(changes).first(std::min(changes.size(), most)))
    words << kinds[int(change.kind)].arg(change.name);
  if (changes.size() > most)
    words << Text::tr("and %1 more").arg(changes.size() - most);
  return changes.empty() ? Text::tr("No label has changed.")
         : changes.size() == 1
             ? Text::tr("One label has changed: %1.").arg(words.front())
             : Text::tr("%1 labels have changed: %2.").arg(QString::number(changes.size()), words.join(", "));
}

} // namespace tl
