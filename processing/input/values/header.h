#pragma once

#include "processing/input/values/header_words.h"

namespace tl {

/// Splits a column's header into whole words. Every guess from a header goes through this class, so that none
/// rests on a part of a word.
class Header {
public:
  Header() = default;
  /// “GPSLatitude”, “gps_latitude” and “gpslatitude” have the same two words, and “Ship's” has one.
  explicit Header(const QString &text);

  /// Returns the header as it is written.
  const QString &text() const { return mText; }
  /// Returns the header's words in lower case.
  const QStringList &words() const { return mWords; }
  bool isEmpty() const { return mWords.isEmpty(); }

  /// Returns the index of the first word with that meaning, or -1.
  int indexOf(Word meaning) const;
  bool says(Word meaning) const { return indexOf(meaning) >= 0; }
  bool startsWith(Word meaning) const { return indexOf(meaning) == 0; }
  bool endsWith(Word meaning) const;
  /// Returns whether the whole header is one phrase with that meaning.
  bool isJust(Word meaning) const { return !isEmpty() && lengthAt(0, meaning) == mWords.size(); }
  /// Returns the header without the words that have one of these meanings.
  Header without(std::initializer_list<Word> meanings) const;

  /// Returns what stands before the first bracket.
  Header name() const;
  /// Returns what stands from the first bracket on, which is mostly a unit.
  Header remark() const;

private:
  /// Returns how many words from `first` on form a phrase with that meaning, or 0 if none do.
  int lengthAt(int first, Word meaning) const;

  QString mText;
  QStringList mWords;
};

} // namespace tl
