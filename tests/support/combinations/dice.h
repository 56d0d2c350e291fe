#pragma once

#include "core/run/random.h"

#include <QString>

#include <initializer_list>

/// Whole films drawn from a seed, and what must be true of each. `combinations_test` runs them.
namespace tl::test::combinations {

class Dice : public Random {
public:
  using Random::Random;

  /// Dice of their own for a part of the film, so that adding a part leaves the rest of each seed as it was.
  Dice named(const QString &part) const {
    Random own = *this;
    for (const QChar letter : part)
      own = own.branch(letter.unicode());
    return Dice(own.next());
  }

  template <typename List>
  auto oneOf(const List &values) {
    return values[below(values.size())];
  }
  template <typename Value>
  Value oneOf(std::initializer_list<Value> values) {
    return values.begin()[below(values.size())];
  }
};

} // namespace tl::test::combinations
