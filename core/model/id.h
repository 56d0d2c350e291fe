#pragma once

#include <compare>
#include <vector>

namespace tl {

/// An index into one kind of list, which `Tag` names. It reads as an `int` and costs no more, but an `int` or
/// an index of another kind does not become one by accident.
template <typename Tag>
class Id {
public:
  constexpr Id() = default;
  constexpr explicit Id(int index) : mIndex(index) {}

  /// Returns an id that names nothing.
  static constexpr Id none() { return Id(-1); }
  constexpr bool isNone() const { return mIndex < 0; }

  constexpr operator int() const { return mIndex; } // NOLINT(google-explicit-constructor)
  constexpr Id &operator++() {
    ++mIndex;
    return *this;
  }
  constexpr Id next() const { return Id(mIndex + 1); }
  constexpr Id previous() const { return Id(mIndex - 1); }

  constexpr bool operator==(const Id &) const = default;
  constexpr auto operator<=>(const Id &) const = default;
  /// Ids of different kinds cannot be compared.
  template <typename OtherTag>
  bool operator==(const Id<OtherTag> &) const = delete;
  template <typename OtherTag>
  std::strong_ordering operator<=>(const Id<OtherTag> &) const = delete;

private:
  int mIndex = 0;
};

/// The ids from `first` up to, but without, `last`, for a range-based loop.
template <typename Key>
struct IdRange {
  struct Iterator {
    Key id;
    Key operator*() const { return id; }
    void operator++() { ++id; }
    bool operator==(const Iterator &) const = default;
  };

  Key first;
  Key last;

  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  int size() const { return last - first; }
  bool contains(Key id) const { return first <= id && id < last; }
  Key operator[](int offset) const { return Key(first + offset); }
};

/// A vector that only its own kind of id can index.
template <typename Key, typename Item>
class IdVector : public std::vector<Item> {
public:
  using std::vector<Item>::vector;

  Item &operator[](Key id) { return std::vector<Item>::operator[](int(id)); }
  const Item &operator[](Key id) const { return std::vector<Item>::operator[](int(id)); }
  IdRange<Key> ids() const { return {Key(0), Key(int(this->size()))}; }
};

} // namespace tl
