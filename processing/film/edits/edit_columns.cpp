#include "processing/film/edits/edit_columns.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/values/header_unit.h"

#include <QRegularExpression>

#include <numeric>

namespace tl {

EditColumns::EditColumns(const Table &table, const QStringList &names) : mTable(table), mNames(names) {
  for (const QString &name : names) {
    if (table.column(name) >= 0)
      mColumns[name] = table.column(name);
  }
  findTime(field::kStart, Word::EditStart);
  findPlainTime(field::kStart, Word::EditMoment);
  findTime(field::kEnd, Word::EditEnd);
  if (mColumns.contains(field::kStart) && !mColumns.contains(field::kEnd))
    findPlainTime(kDuration, Word::EditDuration);
  findSelector("note", Word::EditNote);
  findSelector(field::kSourceLayer, Word::EditLayer);
  // Beside a column of ours that names single labels, “Name” may be the editor's and “Track” one of the
  // video's.
  const QStringList ofSingleLabels{field::kKey, field::kText, field::kSourceFeature, field::kTrackId,
                                   field::kLabelId};
  if (std::ranges::any_of(ofSingleLabels, [&](const QString &name) { return mColumns.contains(name); }))
    return;
  findSelector(field::kText, Word::EditText);
  findSelector(field::kText, Word::EditName);
  findSelector(field::kSourceFeature, Word::EditFeature);
  if (!mColumns.contains(field::kText))
    findSelector(field::kTrackId, Word::EditTrack);
}

bool EditColumns::isUsed(int column) const {
  return std::find(mColumns.begin(), mColumns.end(), column) != mColumns.end();
}

bool EditColumns::holdsDigits(int column) const {
  bool found = false;
  mTable.forEachRow([&](const Table::Row &row) {
    const QString text = Table::cell(row, column).toString();
    found = found || std::ranges::any_of(text, [](QChar letter) { return letter.isDigit(); });
  });
  return found;
}

bool EditColumns::isEmpty(int column) const {
  bool hasValue = false;
  mTable.forEachRow(
      [&](const Table::Row &row) { hasValue = hasValue || !isBlank(Table::cell(row, column)); });
  return !hasValue;
}

void EditColumns::take(const QString &name, int column, const QString &unit) {
  mColumns[name] = column;
  mGuesses << (unit.isEmpty() ? Text::tr("“%1” as %2").arg(mTable.header()[column], name)
                              : Text::tr("“%1” as %2, in %3").arg(mTable.header()[column], name, unit));
}

/// Takes the column if its header has nothing but that word and a unit of time, and says whether it did.
bool EditColumns::takeAsTime(const QString &name, int column, Word word) {
  const Header unitWords = Header(mTable.header()[column]).without({word, Word::FilmTime});
  if (unitWords.isEmpty()) {
    take(name, column);
    return true;
  }
  const std::optional<HeaderUnit> unit = HeaderUnit::in(unitWords);
  const bool isJustUnit = unitWords.isJust(Word::Milliseconds) || unitWords.isJust(Word::Seconds) ||
                          unitWords.isJust(Word::Minutes);
  if (!unit || !isJustUnit)
    return false;
  take(name, column, unit->name);
  mSecondsPerUnit[name] = unit->seconds;
  return true;
}

bool EditColumns::holdsOnlyFilmTimes(int column) const {
  static const QRegularExpression kFilmTime(R"(^\s*(\d+:){0,2}\d+([.,]\d+)?\s*(s|secs?|seconds?)?\s*$)");
  bool areAllTimes = true;
  mTable.forEachRow([&](const Table::Row &row) {
    const QVariant cell = Table::cell(row, column);
    areAllTimes = areAllTimes && (isBlank(cell) || kFilmTime.match(cell.toString()).hasMatch());
  });
  return areAllTimes;
}

/// A column such as “Time” may also say when a note was written, so it counts only if its values fit.
void EditColumns::findPlainTime(const QString &name, Word word) {
  for (int column = 0; column < mTable.header().size() && !mColumns.contains(name); ++column) {
    if (!isUsed(column) && Header(mTable.header()[column]).startsWith(word) && holdsOnlyFilmTimes(column))
      takeAsTime(name, column, word);
  }
}

void EditColumns::findTime(const QString &name, Word word) {
  QString unreadable;
  // “From” may also say whose note it is, and “Stop” which stop of a tour. So such words are tried last.
  const auto hasLooseWord = [&](int column) {
    return !Header(mTable.header()[column]).without({Word::LooseBound}).says(word);
  };
  std::vector<int> columns(mTable.header().size());
  std::iota(columns.begin(), columns.end(), 0);
  std::ranges::stable_sort(columns, {}, hasLooseWord);
  for (const int column : columns) {
    const Header header(mTable.header()[column]);
    if (mColumns.contains(name) || isUsed(column) ||
        !(header.startsWith(word) || header.name().endsWith(word)))
      continue;
    const bool isLoose = hasLooseWord(column) && !header.says(Word::Frames);
    const bool lacksItsStart = word == Word::EditEnd && !mColumns.contains(field::kStart);
    if (!(holdsDigits(column) || isEmpty(column)) || (isLoose && lacksItsStart))
      continue;
    // “Assigned to” and “From version” are about something else, unlike “Start frame”.
    if (!takeAsTime(name, column, word) && !isEmpty(column) && !isLoose)
      unreadable = header.text();
  }
  if (!mColumns.contains(name) && !unreadable.isEmpty())
    fail(Text::tr(
             "“%1” has the column “%2”, which cannot be read as a time of the film. Without it, edits would "
             "hold at other times than is meant. Give seconds in a column %3, or remove the column.")
             .arg(mTable.source().name(), unreadable, name));
}

void EditColumns::findSelector(const QString &name, Word word) {
  for (int column = 0; column < mTable.header().size() && !mColumns.contains(name); ++column) {
    if (!isUsed(column) && Header(mTable.header()[column]).isJust(word))
      take(name, column);
  }
}

void EditColumns::report(const Run &run) const {
  if (!mGuesses.isEmpty())
    run.info(
        Text::tr("The columns of “%1” are read so: %2.").arg(mTable.source().name(), mGuesses.join("; ")));
  QStringList unused;
  for (int column = 0; column < mTable.header().size(); ++column) {
    const QString &name = mTable.header()[column];
    // A GeoPackage numbers its rows by itself.
    const bool isRowNumber = name == "fid" && !mTable.source().isSpreadsheet();
    if (isUsed(column) || isRowNumber || (name.isEmpty() && isEmpty(column)))
      continue;
    unused << (name.isEmpty() ? Text::tr("column %1, which has no name").arg(column + 1)
                              : Text::tr("“%1”").arg(name));
  }
  if (unused.isEmpty())
    return;
  const bool hasTimes = mColumns.contains(field::kStart) || mColumns.contains(field::kEnd);
  run.warn(Text::tr("EDITS: these columns of “%1” are not used, and so limit no edit: %2.")
               .arg(mTable.source().name(), unused.join(", ")) +
           (hasTimes ? QString() : ' ' + Text::tr("Every edit holds for the whole film.")) + ' ' +
           Text::tr("The columns that count are %1.").arg(mNames.join(", ")));
}

} // namespace tl
