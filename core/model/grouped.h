#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tl {

/// A list of lists in one allocation. Items also have a flat index, which runs through all groups.
template <typename Item>
class Grouped {
public:
  /// `visit(emit)` must call `emit(group, item)` for each item. It is called twice: to count and to fill.
  template <typename Visit>
  static Grouped collect(std::size_t groups, Visit visit) {
    Grouped result;
    result.mFirst = std::vector<int>(groups + 1);
    visit([&](int group, const Item &) { ++result.mFirst[group + 1]; });
    for (std::size_t group = 0; group < groups; ++group)
      result.mFirst[group + 1] += result.mFirst[group];
    result.mItems.resize(result.mFirst.back());
    std::vector<int> next = result.mFirst;
    visit([&](int group, const Item &item) { result.mItems[next[group]++] = item; });
    return result;
  }

  void reserve(std::size_t items) { mItems.reserve(items); }
  void push(std::span<const Item> group) {
    mItems.insert(mItems.end(), group.begin(), group.end());
    mFirst.push_back(int(mItems.size()));
  }

  int size() const { return int(mFirst.size()) - 1; }
  /// The flat index of a group's first item.
  int first(int group) const { return mFirst[group]; }
  const std::vector<Item> &items() const { return mItems; }
  std::span<const Item> operator[](int group) const { return {mItems.data() + first(group), count(group)}; }
  std::span<Item> operator[](int group) { return {mItems.data() + first(group), count(group)}; }

private:
  std::size_t count(int group) const { return mFirst[group + 1] - mFirst[group]; }

  std::vector<int> mFirst{0};
  std::vector<Item> mItems;
};

} // namespace tl
