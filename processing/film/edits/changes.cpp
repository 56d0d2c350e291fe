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
    if (was == is)
      continue;
    Change &change = changes.emplace_back(Change{.label = label, .name = labels.labelName(label)});
    if (was.empty())
      change.kind = Change::Kind::Appears;
    else if (is.empty())
      change.kind = Change::Kind::Goes;
    else if (std::ranges::any_of(is, isAtNewPlace))
      change.kind = Change::Kind::Moves;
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
  if (changes.empty())
    return Text::tr("No label has changed.");
  if (changes.size() == 1)
    return Text::tr("One label has changed: %1.").arg(words.front());
  return Text::tr("%1 labels have changed: %2.").arg(QString::number(changes.size()), words.join(", "));
}

} // namespace tl
