#pragma once

#include <QVariant>
#include <bit>

namespace tl {

/// A hash that is the same on every machine and in every version, unlike Qt's own. This is FNV-1a on whole
/// words, with a shift that lets the high bits reach the low ones.
class StableHash {
public:
  StableHash &add(quint64 word) {
    mState = (mState ^ word) * 0x100000001b3;
    mState ^= mState >> 29;
    return *this;
  }
  StableHash &addNumber(double number) { return add(std::bit_cast<quint64>(number + 0.0)); }
  StableHash &addText(const QString &text) {
    for (const QChar letter : text)
      add(letter.unicode());
    return add(quint64(text.size()));
  }
  quint64 value() const { return StableHash(*this).add(0).add(0).mState; }

private:
  quint64 mState = 0xcbf29ce484222325;
};

} // namespace tl
