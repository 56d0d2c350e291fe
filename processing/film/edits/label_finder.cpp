#include "processing/film/edits/label_finder.h"

#include "processing/animation/map_camera.h"

#include <numeric>

namespace tl {
namespace {

LabelFacts comparableFacts(LabelFacts facts) {
  facts.key = comparable(facts.key);
  facts.text = comparable(facts.text);
  facts.layer = comparable(facts.layer);
  return facts;
}

} // namespace

void LabelFinder::add(int item, const LabelFacts &facts) {
  LabelFacts own = comparableFacts(facts);
  // A table from elsewhere has only its ids to go by.
  own.key = own.key.isEmpty() ? comparable(facts.id) : own.key;
  own.text = own.text.isEmpty() ? comparable(facts.id) : own.text;
  const Entry &entry = mEntries.emplace_back(Entry{.item = item, .facts = own, .key = LabelKey(own.key)});
  const auto note = [&](Handle handle, const QString &text) {
    if (!text.isEmpty())
      mByHandle[handle][text].push_back(int(mEntries.size()) - 1);
  };
  mQualifiers << entry.key.qualifier();
  note(PlainKey, entry.key.plain());
  for (const QString &part : entry.key.uniqueParts())
    note(PartOfKey, part);
  note(LegacyKey, entry.key.legacy(own.feature));
  note(LabelText, own.text);
  note(Feature, own.feature);
  note(TrackId, own.track);
  note(LabelId, own.id);
}

std::optional<LabelFinder::Entries> LabelFinder::ifOneThing(Entries entries, const LabelKey &asked) const {
  // A qualifier that no source has any more was a folder that is renamed now. The hashes then decide alone.
  if (!asked.hasHashes() || mQualifiers.contains(asked.qualifier()))
    std::erase_if(entries, [&](int entry) { return mEntries[entry].key.hasOtherSourceThan(asked); });
  const auto isLikeFirst = [&](int entry) {
    return mEntries[entry].facts.key == mEntries[entries.front()].facts.key;
  };
  return std::ranges::all_of(entries, isLikeFirst) ? std::optional(entries) : std::nullopt;
}

/// A feature's number changes when earlier rows are deleted, so it is checked against the text in the row's
/// note.
std::optional<LabelFinder::Entries> LabelFinder::entriesOfLegacyKey(const LabelKey &key,
                                                                    const EditRow &row) const {
  const Entries numbered = with(LegacyKey, key.plain());
  const QString text = comparable(row.note);
  Entries named = with(LabelText, text);
  const QString table = key.plain().section(':', 0, -2);
  std::erase_if(named, [&](int entry) { return mEntries[entry].key.tableOfHashes() != table; });
  // Mostly the feature with that number still has that text.
  Entries both;
  for (const int entry : numbered) {
    if (std::ranges::any_of(
            named, [&](int other) { return mEntries[other].facts.key == mEntries[entry].facts.key; }))
      both.push_back(entry);
  }
  if (!both.empty())
    return ifOneThing(both, key);
  // The panel wrote the label's text, so the label that has it now is meant, whatever its number.
  if (!named.empty() && row.noteIsText)
    return ifOneThing(named, key);
  // A note that is no label's text may be a mere remark, which leaves the number to decide.
  const bool hasOtherText = !named.empty() || (row.noteIsText && !text.isEmpty());
  return hasOtherText && !numbered.empty() ? std::nullopt : ifOneThing(numbered, key);
}

std::optional<LabelFinder::Entries> LabelFinder::entriesOfKey(const EditRow &row) const {
  const LabelKey key(comparable(row.about.key));
  Entries exact = with(PlainKey, key.plain());
  // A text or a track id may well recur in another source, which only the qualifier can rule out.
  if (!key.hasHashes() && !key.qualifier().isEmpty())
    std::erase_if(exact, [&](int entry) { return mEntries[entry].key.qualifier().isEmpty(); });
  if (std::optional<Entries> found = ifOneThing(exact, key); !found || !found->empty())
    return found;
  if (!key.hasHashes()) {
    const bool endsWithNumber = parseNumber(key.plain().section(':', -1)).has_value();
    return endsWithNumber ? entriesOfLegacyKey(key, row) : Entries();
  }
  Entries alike;
  for (const QString &part : key.uniqueParts())
    std::ranges::copy(with(PartOfKey, part), std::back_inserter(alike));
  return ifOneThing(alike, key);
}

/// Looks the row up by the cell that is likely to match the fewest labels.
std::optional<LabelFinder::Entries> LabelFinder::candidatesFor(const EditRow &row,
                                                               const LabelFacts &asked) const {
  if (!asked.key.isEmpty())
    return entriesOfKey(row);
  for (const auto &[handle, text] : {std::pair(LabelId, asked.id), std::pair(Feature, asked.feature),
                                     std::pair(TrackId, asked.track), std::pair(LabelText, asked.text)}) {
    if (!text.isEmpty())
      return with(handle, text);
  }
  Entries all(mEntries.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

LabelFinder::Found LabelFinder::find(const EditRow &row) const {
  const LabelFacts asked = comparableFacts(row.about);
  const std::optional<Entries> candidates = candidatesFor(row, asked);
  if (!candidates)
    return {.items = {}, .isUnsure = true};
  const auto fits = [](const QString &wanted, const QString &own) {
    return wanted.isEmpty() || wanted == own;
  };
  Found found;
  std::vector<int> cards;
  for (const int candidate : *candidates) {
    const auto &[item, own, key] = mEntries[candidate];
    // A layer may be named as the project has it, or as its keys do.
    const bool isOfLayer =
        fits(asked.layer, own.layer) || key.plain().startsWith(LabelKey::of(asked.layer, {}));
    const bool isCard = key.plain().startsWith(LabelKey::of(kTableOfCards, {}));
    if (isOfLayer && fits(asked.text, own.text) && fits(asked.feature, own.feature) &&
        fits(asked.track, own.track) && fits(asked.id, own.id))
      (isCard ? cards : found.items).push_back(item);
  }
  // A caption may read as a label does. A row that names no more than that text or a number means the label.
  if (found.items.empty() || asked == LabelFacts())
    std::ranges::copy(cards, std::back_inserter(found.items));
  std::ranges::sort(found.items);
  found.items.erase(std::unique(found.items.begin(), found.items.end()), found.items.end());
  return found;
}

} // namespace tl
