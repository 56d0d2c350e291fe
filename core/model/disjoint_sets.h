#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace tl {

/// A union-find structure over the numbers from 0 up to a size. The root of a set is its smallest member.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : mParent(size) { std::iota(mParent.begin(), mParent.end(), 0); }

  int root(int item) {
    while (mParent[item] != item) {
      // Path halving keeps the trees flat.
      mParent[item] = mParent[mParent[item]];
      item = mParent[item];
    }
    return item;
  }
  void join(int a, int b) {
    a = root(a);
    b = root(b);
    mParent[std::max(a, b)] = std::min(a, b);
  }
  /// Returns the sets of the items that `include` accepts, in the order of their first members.
  template <typename Include>
  std::vector<std::vector<int>> sets(Include include) {
    std::vector<std::vector<int>> result;
    std::vector<int> setOfRoot = mParent;
    std::fill(setOfRoot.begin(), setOfRoot.end(), -1);
    for (int item = 0; item < int(mParent.size()); ++item) {
      if (!include(item))
        continue;
      int &set = setOfRoot[root(item)];
      if (set < 0) {
        set = int(result.size());
        result.emplace_back();
      }
      result[set].push_back(item);
    }
    return result;
  }

private:
  std::vector<int> mParent;
};

} // namespace tl
