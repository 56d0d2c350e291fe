#pragma once

#include "processing/film/edits/edit_row.h"
#include "processing/input/source/label_key.h"

namespace tl {

/// Finds the labels that a row of edits is about, in a time that does not grow with the number of other
/// labels.
class LabelFinder {
public:
  /// `item` is the caller's number for the label. One item may be added with several facts.
  void add(int item, const LabelFacts &facts);

  struct Found {
    /// The items in rising order.
    std::vector<int> items;
    /// Whether there are none because the row's key could mean several things, or another than it once did.
    bool isUnsure = false;
  };
  Found find(const EditRow &row) const;

private:
  /// The facts of a label, in the form in which they are compared.
  struct Entry {
    int item = 0;
    LabelFacts facts;
    LabelKey key;
  };
  /// Each kind of text by which entries are looked up.
  enum Handle { PlainKey, PartOfKey, LegacyKey, LabelText, Feature, TrackId, LabelId, HandleCount };
  /// These are positions among the entries.
  using Entries = std::vector<int>;

  Entries with(Handle handle, const QString &text) const { return mByHandle[handle].value(text); }
  /// Each of these returns nothing if it cannot be sure.
  std::optional<Entries> entriesOfKey(const EditRow &row) const;
  std::optional<Entries> entriesOfLegacyKey(const LabelKey &key, const EditRow &row) const;
  std::optional<Entries> ifOneThing(Entries entries, const LabelKey &asked) const;
  std::optional<Entries> candidatesFor(const EditRow &row, const LabelFacts &asked) const;

  std::vector<Entry> mEntries;
  QSet<QString> mQualifiers;
  std::array<QHash<QString, Entries>, HandleCount> mByHandle;
};

} // namespace tl
