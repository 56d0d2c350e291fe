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
  HoldCells cells{.number = table.numberOr(row, table.column(field::kStopNumber), 0),
                  .name = Table::cell(row, table.column(field::kStop)).toString(),
                  .key = Table::cell(row, table.column(field::kStopKey)).toString()};
  if (cells.number != 0) {
    cells.caption = joinedTextOf(field::kCaption, table, row);
    cells.picture = joinedTextOf(field::kPicture, table, row);
  }
  return cells;
}

std::vector<StopHold> holdsIn(const std::vector<HoldCells> &cells, const Camera &camera) {
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  std::vector<StopHold> holds;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const HoldCells &own = cells[i];
    if (own.isOfFlight())
      continue;
    const bool goesOn = i > 0 && own.isOfSameStopAs(cells[i - 1]);
    if (!goesOn)
      holds.push_back({.span = {keyframes[i].time, keyframes[i].time},
                       .name = own.name,
                       .key = own.key,
                       .caption = own.caption,
                       .picture = own.picture});
    // A name without a number lasts up to the next keyframe, unless a flight follows a hold there.
    const bool isLast = i + 1 == cells.size();
    const bool lastsOn =
        own.number == 0 && !own.name.isEmpty() && !isLast && !(goesOn && cells[i + 1].isOfFlight());
    holds.back().span.end = lastsOn ? keyframes[i + 1].time - 1 : keyframes[i].time;
  }
  return holds;
}

HoldColumns::HoldColumns(const MapCamera &camera, int longestText)
    : mHolds(camera.marksStops ? camera.holds : std::vector<StopHold>()), mLongestText(longestText) {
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
