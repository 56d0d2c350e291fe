#include "processing/input/values/header.h"

#include <QRegularExpression>

#include <algorithm>

namespace tl {
namespace {

/// Returns whether a word is recognized inside a longer one. A single letter never is, or “lats” would have a
/// word for south.
bool mayBeJoined(const QString &word) {
  return word.size() > 2 ? isUsualWord(word)
                         : std::ranges::count(phrasesOf(Word::ShortJoined), QStringList{word}) > 0;
}

/// Returns the usual words that make up all of these letters, as “start” and “time” do in “starttime”. The
/// list is empty if there are no such words.
QStringList usualWordsIn(const QString &letters) {
  constexpr int kMostLetters = 40;
  if (isUsualWord(letters))
    return {letters};
  const int size = int(letters.size());
  if (size > kMostLetters)
    return {};
  // Entry i has the words that make up the letters from i to the end.
  std::vector<QStringList> wordsFrom(size + 1);
  for (int first = size - 2; first >= 0; --first) {
    for (int end = size; end >= first + 2 && wordsFrom[first].isEmpty(); --end) {
      const QString word = letters.mid(first, end - first);
      if ((end == size || !wordsFrom[end].isEmpty()) && mayBeJoined(word))
        wordsFrom[first] = QStringList{word} + wordsFrom[end];
    }
  }
  return wordsFrom.front();
}

QStringList wordsInLetters(const QString &letters) {
  static const QRegularExpression kBeforeCapital(R"((?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}))");
  if (QStringList usual = usualWordsIn(letters.toLower()); !usual.isEmpty())
    return usual;
  QStringList words;
  for (const QString &part : QString(letters).replace(kBeforeCapital, " ").toLower().split(' ')) {
    const QStringList usual = usualWordsIn(part);
    words << (usual.isEmpty() ? QStringList{part} : usual);
  }
  return words;
}

const QRegularExpression &bracketsOn() {
  static const QRegularExpression kFromBracket(R"([(\[].*)");
  return kFromBracket;
}

} // namespace

Header::Header(const QString &text) : mText(text) {
  static const QRegularExpression kPossessive(R"((?<=\p{L})['\x{2019}\x{b4}`][sS](?!\p{L}))");
  // The e of a power of ten starts a word or follows a whole one, unlike that of “latitude_5”.
  static const QRegularExpression kPowerOfTen(
      R"((?:(?<![\p{L}\d])(?:1?[eE]|10\^)[-_]?|(?<=\p{Ll})E-?|(?i:(?<=lat|lon|lng|tude)e))([5-7])(?!\d))");
  static const QRegularExpression kPiece(R"(\^(\d)|(\d+)|\p{L}+)");
  const QString marked = text.normalized(QString::NormalizationForm_C)
                             .remove(kPossessive)
                             .replace(kPowerOfTen, QStringLiteral(" ^\\1 "));
  for (auto pieces = kPiece.globalMatch(marked); pieces.hasNext();) {
    const QRegularExpressionMatch piece = pieces.next();
    if (piece.capturedLength(1) > 0)
      mWords << 'e' + piece.captured(1);
    else if (piece.capturedLength(2) > 0)
      mWords << piece.captured(2);
    else
      mWords << wordsInLetters(piece.captured());
  }
}

int Header::lengthAt(int first, Word meaning) const {
  for (const QStringList &phrase : phrasesOf(meaning)) {
    if (first + phrase.size() <= mWords.size() &&
        std::equal(phrase.begin(), phrase.end(), mWords.begin() + first))
      return int(phrase.size());
  }
  return 0;
}

int Header::indexOf(Word meaning) const {
  for (int first = 0; first < mWords.size(); ++first) {
    if (lengthAt(first, meaning) > 0)
      return first;
  }
  return -1;
}

bool Header::endsWith(Word meaning) const {
  for (int first = 0; first < mWords.size(); ++first) {
    if (first + lengthAt(first, meaning) == mWords.size())
      return true;
  }
  return false;
}

Header Header::without(std::initializer_list<Word> meanings) const {
  Header rest;
  for (int first = 0; first < mWords.size();) {
    int length = 0;
    for (const Word meaning : meanings)
      length = std::max(length, lengthAt(first, meaning));
    if (length == 0)
      rest.mWords << mWords[first];
    first += std::max(1, length);
  }
  rest.mText = rest.mWords.join(' ');
  return rest;
}

Header Header::name() const {
  return Header(QString(mText).remove(bracketsOn()));
}

Header Header::remark() const {
  return Header(bracketsOn().match(mText).captured());
}

} // namespace tl
