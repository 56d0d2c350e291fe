#pragma once

#include <QVariant>
#include <bit>

namespace tl {

/// Computes a hash that is the same on every machine and in every version, unlike Qt's own. This is FNV-1a on
/// whole words, with a shift that lets the high bits reach the low ones.
class StableHash {
public:
  StableHash &add(quint64 word) {
    mState = (mState ^ word) * kFnvPrime;
    mState ^= mState >> 29;
    return *this;
  }
  /// Adding 0.0 turns a negative zero into a positive one, so both have one hash.
  StableHash &addNumber(double number) { return add(std::bit_cast<quint64>(number + 0.0)); }
  StableHash &addText(const QString &text) {
    for (const QChar letter : text)
      add(letter.unicode());
    return add(quint64(text.size()));
  }
  /// Two more rounds spread the last word over all bits.
  quint64 value() const { return StableHash(*this).add(0).add(0).mState; }

private:
  static constexpr quint64 kFnvPrime = 0x100000001b3;
  static constexpr quint64 kFnvOffsetBasis = 0xcbf29ce484222325;

  quint64 mState = kFnvOffsetBasis;
};

} // namespace tl
