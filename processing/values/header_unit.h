#pragma once

#include <QString>

#include <optional>

namespace tl {

/// What a column's header says that its numbers count, as in “time (ms)” or “hours since 2024-05-01”.
struct HeaderUnit {
  double seconds = 1;
  QString name;
  std::optional<double> origin = {}; ///< Unix seconds.

  static std::optional<HeaderUnit> in(const QString &header);
};

/// In lower case, with a space between any two words: “timestampMs” gives “timestamp ms”.
QString wordsOf(const QString &header);

} // namespace tl
