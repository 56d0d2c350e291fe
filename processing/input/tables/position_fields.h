#pragma once

#include "processing/run/run.h"

#include <array>

namespace tl {

/// Holds X_FIELD and Y_FIELD. They count for each table of a run that has the columns which they name, and
/// the positions of the other tables are guessed.
struct PositionFields {
  static constexpr std::array kParameters{"X_FIELD", "Y_FIELD"};

  /// Returns the sentence that ends each message about the columns of a position.
  static QString cure();

  bool isEmpty() const { return texts[0].isEmpty() && texts[1].isEmpty(); }
  /// Returns the columns that the two fields need in a table with this header.
  QStringList columnsNeededIn(const QStringList &header) const;
  /// Returns a phrase for a message that says what the two fields are, and what is wrong with them as
  /// expressions.
  QString description() const;

  /// Tells the run that a table was read, and whether the two fields were used for it.
  void noteTable(const Run &run, bool hasUsedThem) const;
  /// Call this when all tables are read. It fails if no table used the fields, since a name with a typing
  /// error must not leave the positions to a guess.
  void checkUse(const Run &run) const;

  std::array<QString, 2> texts; ///< Each is a column's name, an expression, or empty.
};

} // namespace tl
