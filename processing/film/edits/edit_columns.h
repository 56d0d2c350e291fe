#pragma once

#include "processing/input/tables/table.h"
#include "processing/input/values/header.h"

namespace tl {

/// Finds out which column of a table of edits stands for each of ours.
class EditColumns {
public:
  /// The name under which to ask for a column that gives the lengths of edits in place of their ends.
  static constexpr auto kDuration = "duration_s";

  /// Each of `names` is looked for as it is, and then in its usual other forms, such as “Start (s)”. Fails if
  /// a column says when edits start or end and cannot be read, as they would then last longer than was meant.
  EditColumns(const Table &table, const QStringList &names);

  /// Returns the table's column for one of ours, or -1 if it has none.
  int operator[](const QString &name) const { return mColumns.value(name, -1); }
  /// Returns the seconds in one unit of a column of times, as its header gives the unit.
  double secondsPerUnit(const QString &name) const { return mSecondsPerUnit.value(name, 1); }

  /// Logs the columns that were found under other names, and warns of those that are not used.
  void report(const Run &run) const;

private:
  bool isUsed(int column) const;
  bool holdsDigits(int column) const;
  bool isEmpty(int column) const;
  void findTime(const QString &name, Word word);
  void findPlainTime(const QString &name, Word word);
  bool holdsOnlyFilmTimes(int column) const;
  bool takeAsTime(const QString &name, int column, Word word);
  void findSelector(const QString &name, Word word);
  void take(const QString &name, int column, const QString &unit = {});

  const Table &mTable;
  QStringList mNames;
  QHash<QString, int> mColumns;
  QHash<QString, double> mSecondsPerUnit;
  QStringList mGuesses;
};

} // namespace tl
