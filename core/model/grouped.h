#pragma once

#include "core/run/prefetch.h"

#include <cstddef>
#include <span>
#include <vector>

namespace tl {

/// A list of lists in one allocation, as the rows of a sparse matrix are stored. A `Key` names a group. Each
/// item also has a *flat index*, which runs through all groups.
template <typename Item, typename Key = int>
class Grouped {
public:
  /// Builds the groups from items in any order. `produce(emit)` must call `emit(group, item)` for each item.
  /// It is called twice: once to count the items, and once to store them.
  template <typename Produce>
  static Grouped collect(std::size_t groups, Produce produce) {
    Grouped result;
    result.mFirst = std::vector<int>(groups + 1);
    produce([&](Key group, const Item &) { ++result.mFirst[group + 1]; });
    for (std::size_t group = 0; group < groups; ++group)
      result.mFirst[group + 1] += result.mFirst[group];
    result.mItems.resize(result.mFirst.back());
    std::vector<int> next = result.mFirst;
    produce([&](Key group, const Item &item) { result.mItems[next[group]++] = item; });
    return result;
  }

  void reserve(std::size_t items, std::size_t groups = 0) {
    mItems.reserve(items);
    mFirst.reserve(groups + 1);
  }
  /// Adds an item to the group that the next `closeGroup` puts at the end.
  void addToOpenGroup(const Item &item) { mItems.push_back(item); }
  void closeGroup() { mFirst.push_back(int(mItems.size())); }
  /// Adds a group at the end.
  void push(std::span<const Item> group) {
    mItems.insert(mItems.end(), group.begin(), group.end());
    closeGroup();
  }

  /// Returns the number of groups.
  int size() const { return int(mFirst.size()) - 1; }
  /// Returns the flat index of a group's first item.
  int first(Key group) const { return mFirst[group]; }
  /// Returns the flat index that follows a group's last item.
  int pastLast(Key group) const { return mFirst[group + 1]; }
  /// Announces that a group will soon be looked up.
  void expect(Key group) const { prefetch(&mFirst[group]); }
  /// Returns the items of all groups, by flat index.
  const std::vector<Item> &items() const { return mItems; }
  std::span<const Item> operator[](Key group) const { return {mItems.data() + first(group), count(group)}; }
  std::span<Item> operator[](Key group) { return {mItems.data() + first(group), count(group)}; }

private:
  std::size_t count(Key group) const { return pastLast(group) - first(group); }

  std::vector<int> mFirst{0};
  std::vector<Item> mItems;
};

} // namespace tl
