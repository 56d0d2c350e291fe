#pragma once

#include <QStringList>

namespace tl {

/// Decodes a file in UTF-8, UTF-16 or UTF-32. Anything else is taken for Windows-1252, and then `guessed` is
/// set.
QString decodeText(const QByteArray &bytes, bool &guessed);
/// Returns whether a byte order mark says that this is UTF-16. Unlike `decodeText`, it takes no binary file
/// for that.
bool isMarkedAsUtf16(const QByteArray &bytes);

/// Splits CSV text into rows. OGR cannot be told to skip a title or to read UTF-16, so we do this ourselves.
class DelimitedText {
public:
  DelimitedText(QString text, QChar delimiter) : mText(std::move(text)), mDelimiter(delimiter) {}

  /// Reads the next row into `cells`. Returns false at the end of the text.
  bool next(QStringList &cells);
  /// Returns whether the last row ran to the end of the text inside quotes.
  bool hasOpenQuote() const { return mOpenQuote; }

private:
  QString quotedCell();
  void skipSpaces();

  QString mText;
  QChar mDelimiter;
  int mAt = 0;
  bool mOpenQuote = false;
};

} // namespace tl
