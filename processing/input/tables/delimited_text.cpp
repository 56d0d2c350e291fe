#include "processing/input/tables/delimited_text.h"

#include <QTextCodec>

namespace tl {

QString decodeText(const QByteArray &bytes, bool &guessed) {
  guessed = false;
  QTextCodec *codec = QTextCodec::codecForUtfText(bytes, nullptr);
  // With no byte order mark, UTF-16 shows by the zero byte of each Latin letter.
  if (const int zero = int(bytes.left(20).indexOf('\0')); !codec && zero >= 0)
    codec = QTextCodec::codecForName(zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE");
  QTextCodec::ConverterState state;
  QString text =
      (codec ? codec : QTextCodec::codecForName("UTF-8"))->toUnicode(bytes.data(), int(bytes.size()), &state);
  if (!codec && state.invalidChars + state.remainingChars > 0) {
    guessed = true;
    text = QTextCodec::codecForName("Windows-1252")->toUnicode(bytes);
  }
  while (text.startsWith(QChar::ByteOrderMark))
    text.remove(0, 1);
  // Old Windows programs end a file with Ctrl-Z.
  if (text.endsWith(QChar(0x1a)))
    text.chop(1);
  return text.replace("\r\n", "\n").replace('\r', '\n');
}

bool isMarkedAsUtf16(const QByteArray &bytes) {
  return bytes.startsWith("\xff\xfe") || bytes.startsWith("\xfe\xff");
}

void DelimitedText::skipSpaces() {
  while (mAt < mText.size() && mText.at(mAt) == ' ')
    ++mAt;
}

QString DelimitedText::quotedCell() {
  QString cell;
  ++mAt; // This skips the opening quote.
  for (;;) {
    const int close = int(mText.indexOf('"', mAt));
    if (close < 0) {
      mOpenQuote = true;
      mAt = int(mText.size());
      return cell;
    }
    cell += mText.mid(mAt, close - mAt);
    mAt = close + 1;
    if (mAt == mText.size() || mText.at(mAt) != '"')
      return cell;
    // Two quotes in a row stand for one.
    cell += '"';
    ++mAt;
  }
}

bool DelimitedText::next(QStringList &cells) {
  cells.clear();
  if (mAt >= mText.size())
    return false;
  for (;;) {
    int from = mAt;
    skipSpaces();
    QString cell;
    if (mAt < mText.size() && mText.at(mAt) == '"') {
      cell = quotedCell();
      skipSpaces();
      from = mAt;
    }
    while (mAt < mText.size() && mText.at(mAt) != mDelimiter && mText.at(mAt) != '\n')
      ++mAt;
    cells << cell + mText.mid(from, mAt - from);
    if (mAt >= mText.size() || mText.at(mAt++) == '\n')
      return true;
  }
}

} // namespace tl
