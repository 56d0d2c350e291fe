#pragma once

#include "core/model/instance.h"

namespace tl {

/// Turns conflicts between labels into the compact conflicts between visits that an Instance keeps. It merges
/// those that meet, and clips them to the presences. It reads only the instance's presences and visits.
class Instance::ConflictClipper {
public:
  explicit ConflictClipper(const Instance &instance) : mInstance(instance) {}

  /// All conflicts of one pair of labels must come in one call. Throws InvalidInstance.
  ConflictTable clip(std::vector<LabelConflict> conflicts) &&;

private:
  /// Two presences overlap during the span.
  struct Meeting {
    InVisit a;
    InVisit b;
    Span span;
  };

  void checkAndOrder(std::vector<LabelConflict> &conflicts) const;
  std::span<const int> presencesAt(int label, int place, Span span) const;
  void add(const Meeting &meeting);
  void flushMeetings();

  const Instance &mInstance;
  ConflictTable mResult;
  /// The meetings of the current pair of labels in which a visit has several presences. They wait here until
  /// they can be gathered into one conflict for each pair of visits.
  std::vector<Meeting> mMeetings;
  std::vector<Overlap> mOverlaps;
};

/// Sorts items that have a `span` by a key, and merges those of one key whose spans meet. Empty spans go.
template <typename Item, typename KeyOf>
void mergeSpansByKey(std::vector<Item> &items, KeyOf keyOf) {
  std::erase_if(items, [](const Item &item) { return item.span.empty(); });
  const auto isEarlier = [&](const Item &a, const Item &b) {
    return std::pair(keyOf(a), a.span.start) < std::pair(keyOf(b), b.span.start);
  };
  if (!std::is_sorted(items.begin(), items.end(), isEarlier))
    std::sort(items.begin(), items.end(), isEarlier);
  std::size_t kept = 0;
  for (const Item &item : items) {
    if (kept > 0 && keyOf(items[kept - 1]) == keyOf(item) && items[kept - 1].span.meets(item.span))
      items[kept - 1].span = items[kept - 1].span.hull(item.span);
    else
      items[kept++] = item;
  }
  items.resize(kept);
}

} // namespace tl
