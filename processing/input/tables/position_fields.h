#pragma once

#include "processing/run/run.h"

#include <array>

namespace tl {

/// X_FIELD and Y_FIELD. They count for each table of a run that has the columns which they name, and the
/// positions of the other tables are guessed.
struct PositionFields {
  static constexpr std::array kParameters{"X_FIELD", "Y_FIELD"};

  /// The end of each message about the columns of a position.
  static QString cure();

  bool isEmpty() const { return texts[0].isEmpty() && texts[1].isEmpty(); }
  /// The columns that they need, in a table with this header.
  QStringList columnsNeededIn(const QStringList &header) const;
  /// For a message: what they are, and what is wrong with them as expressions.
  QString description() const;

  /// Tells the run that a table was read, with them or without.
  void noteTable(const Run &run, bool hasUsedThem) const;
  /// When all tables are read. A name with a typing error must not leave the positions to a guess.
  void checkUse(const Run &run) const;

  std::array<QString, 2> texts; ///< Each is a column's name, an expression, or empty.
};

} // namespace tl
