#include "processing/film/camera/stored_holds.h"

namespace tl {
namespace {

QString nameOfPart(const char *column, int index) {
  return index == 0 ? column : QStringLiteral("%1_%2").arg(column).arg(index + 1);
}

/// Returns the cells that hold a text. Formats trim a cell, and read some texts as numbers, dates or
/// formulas. So a text stands between bars unless it is one piece that starts like a word or a path.
QStringList partsOfText(const QString &text, int longestText) {
  if (text.isEmpty())
    return {};
  const bool fits = longestText == 0 || text.toUtf8().size() + 2 <= longestText;
  if (fits)
    return {text.front().isLetter() || text.front() == '/' ? text : '|' + text + '|'};
  // A unit of a QString takes up to three bytes, and the bars take two.
  const int partLength = (longestText - 2) / 3;
  QStringList parts;
  for (QString rest = text; !rest.isEmpty();) {
    const bool wouldSplitLetter = rest.size() > partLength && rest.at(partLength).isLowSurrogate();
    const int length = wouldSplitLetter ? partLength - 1 : partLength;
    parts << '|' + rest.left(length) + '|';
    rest.remove(0, length);
  }
  return parts;
}

QString joinedTextOf(const char *column, const Table &table, const Table::Row &row) {
  QString text;
  for (int index = 0; table.column(nameOfPart(column, index)) >= 0; ++index) {
    const QVariant cell = Table::cell(row, table.column(nameOfPart(column, index)));
    const QString part = cell.isNull() ? QString() : cell.toString();
    const bool isBarred = part.size() > 1 && part.startsWith('|') && part.endsWith('|');
    text += isBarred ? part.mid(1, part.size() - 2) : part;
  }
  return text.trimmed();
}

} // namespace

HoldCells holdCellsOf(const Table &table, const Table::Row &row) {
  const double number = table.numberOr(row, table.column(field::kStopNumber), 0);
  if (number == 0)
    return {};
  return {.number = number,
          .caption = joinedTextOf(field::kCaption, table, row),
          .picture = joinedTextOf(field::kPicture, table, row)};
}

void addToHolds(Time time, const HoldCells &cells, const HoldCells &previous, std::vector<StopHold> &holds) {
  if (cells.number == 0)
    return;
  if (cells.number == previous.number)
    holds.back().span.end = time;
  else
    holds.push_back({.span = {time, time}, .caption = cells.caption, .picture = cells.picture});
}

HoldColumns::HoldColumns(std::vector<StopHold> holds, int longestText)
    : mHolds(std::move(holds)), mLongestText(longestText) {
  for (const StopHold &hold : mHolds) {
    mCaptionColumns = std::max(mCaptionColumns, int(partsOfText(hold.caption, longestText).size()));
    mPictureColumns = std::max(mPictureColumns, int(partsOfText(hold.picture, longestText).size()));
  }
}

QgsFields HoldColumns::fields() const {
  QgsFields fields;
  if (!mHolds.empty())
    fields.append(compat::field(field::kStopNumber, QMetaType::Int));
  for (int index = 0; index < mCaptionColumns; ++index)
    fields.append(compat::field(nameOfPart(field::kCaption, index), QMetaType::QString));
  for (int index = 0; index < mPictureColumns; ++index)
    fields.append(compat::field(nameOfPart(field::kPicture, index), QMetaType::QString));
  return fields;
}

QVector<QVariant> HoldColumns::cellsAt(Time time) const {
  QVector<QVariant> cells(mHolds.empty() ? 0 : 1 + mCaptionColumns + mPictureColumns);
  const auto hold = std::ranges::lower_bound(mHolds, time, {}, [](auto &each) { return each.span.end; });
  if (hold == mHolds.end() || time < hold->span.start)
    return cells;
  cells[0] = int(hold - mHolds.begin()) + 1;
  if (time == hold->span.start) {
    std::ranges::copy(partsOfText(hold->caption, mLongestText), cells.begin() + 1);
    std::ranges::copy(partsOfText(hold->picture, mLongestText), cells.begin() + 1 + mCaptionColumns);
  }
  return cells;
}

} // namespace tl
