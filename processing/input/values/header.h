#pragma once

#include "processing/input/values/header_words.h"

namespace tl {

/// A column's header as whole words. Every guess from a header goes through this class, so that none rests on
/// a part of a word.
class Header {
public:
  Header() = default;
  /// “GPSLatitude”, “gps_latitude” and “gpslatitude” have the same two words, and “Ship's” has one.
  explicit Header(const QString &text);

  /// As it is written.
  const QString &text() const { return mText; }
  /// In lower case.
  const QStringList &words() const { return mWords; }
  bool isEmpty() const { return mWords.isEmpty(); }

  /// The number of the first word with that meaning, or -1.
  int indexOf(Word meaning) const;
  bool says(Word meaning) const { return indexOf(meaning) >= 0; }
  bool startsWith(Word meaning) const { return indexOf(meaning) == 0; }
  bool endsWith(Word meaning) const;
  bool isJust(Word meaning) const { return !isEmpty() && lengthAt(0, meaning) == mWords.size(); }
  /// The words that have none of these meanings.
  Header without(std::initializer_list<Word> meanings) const;

  /// What stands before the first bracket.
  Header name() const;
  /// What stands from the first bracket on, which is mostly a unit.
  Header remark() const;

private:
  /// How many words from `first` on have that meaning; 0 if none do.
  int lengthAt(int first, Word meaning) const;

  QString mText;
  QStringList mWords;
};

} // namespace tl
