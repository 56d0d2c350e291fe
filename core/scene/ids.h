#pragma once

#include <compare>

namespace tl {

/// The position of an item in one of a scene's lists. Each list has a type of its own, so the number of a
/// footprint cannot be passed where that of a label is meant.
template <typename Tag>
class SceneId {
public:
  constexpr SceneId() = default;
  constexpr explicit SceneId(int index) : mIndex(index) {}

  constexpr int index() const { return mIndex; }
  constexpr auto operator<=>(const SceneId &) const = default;

private:
  int mIndex = 0;
};

using LabelId = SceneId<struct SceneLabelTag>;
using FootprintId = SceneId<struct FootprintTag>;
/// The position of a place in its footprint's list. This differs from `Place::number`, which counts the
/// places of all footprints of a label.
using PlaceIndex = SceneId<struct PlaceIndexTag>;

/// The ids from a first one up to, but without, a limit. A `for` loop can run over them.
template <typename Id>
struct SceneIdRange {
  Id first;
  Id limit;

  struct Iterator {
    Id id;

    constexpr Id operator*() const { return id; }
    constexpr void operator++() { id = Id(id.index() + 1); }
    constexpr bool operator==(const Iterator &) const = default;
  };
  constexpr Iterator begin() const { return {first}; }
  constexpr Iterator end() const { return {limit}; }
};

} // namespace tl
