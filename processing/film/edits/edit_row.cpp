#include "processing/film/edits/edit_row.h"

#include "processing/animation/map_camera.h"
#include "processing/film/edits/edit_columns.h"

#include <QRegularExpression>

namespace tl {
namespace {

constexpr auto kAction = "action", kSide = "side", kNote = "note", kAtLon = "at_lon", kAtLat = "at_lat",
               kAtX = "at_dx", kAtY = "at_dy", kAtTime = "at_s";

QStringList actionNames() {
  return {"show", "hide", "place"};
}

std::optional<Point> sideIn(const QString &text) {
  static const QRegularExpression kBetweenWords(R"([\s,/_+&-]+)");
  static const QMap<QString, Point> kWords{{"left", {-1, 0}}, {"right", {1, 0}},  {"above", {0, 1}},
                                           {"top", {0, 1}},   {"below", {0, -1}}, {"bottom", {0, -1}}};
  Point side;
  for (const QString &word : text.toLower().split(kBetweenWords, Qt::SkipEmptyParts)) {
    if (!kWords.contains(word) || dot(side, kWords[word]) != 0)
      return std::nullopt;
    side = side + kWords[word];
  }
  return side == Point() ? std::nullopt : std::optional(side);
}

/// Returns the time in a cell that a spreadsheet has taken for a time of day, and nothing for any other cell.
/// GDAL gives a time of day as a text if its column also has numbers or texts.
std::optional<Time> timeOfDayIn(const Table &table, const QVariant &cell) {
  static const QRegularExpression kWritten(
      R"(^(?|(\d\d):(\d\d):(\d\d(?:\.\d+)?)|PT(\d{1,4})H(\d\d)M([\d.]{2,9})S)$)");
  if (cell.userType() == QMetaType::QTime)
    return cell.toTime().msecsSinceStartOfDay();
  const bool isWorkbook = table.source().isSpreadsheet() && !table.source().isTextFile();
  const QRegularExpressionMatch parts =
      kWritten.match(isWorkbook && isText(cell) ? cell.toString() : QString());
  if (!parts.hasMatch())
    return std::nullopt;
  return fromSeconds(3600 * parts.captured(1).toInt() + 60 * parts.captured(2).toInt() +
                     parts.captured(3).toDouble());
}

/// A spreadsheet takes a typed 1:08 for hours and minutes, and 25:30 for a time on the next day. Fails for a
/// cell that may have come about in that way, and says what to type.
void refuseHoursAndMinutes(const Table &table, const Table::Row &row, int column) {
  static const QRegularExpression kDate(R"(^\d{4}[-/]\d\d[-/]\d\d)");
  constexpr Time kMinute = 60'000;
  const QVariant cell = Table::cell(row, column);
  if (const std::optional<Time> time = timeOfDayIn(table, cell); time && *time > 0 && *time % kMinute == 0)
    fail(Text::tr(
             "%1 has %2 as a time of day, which may mean %3 or %4 seconds, since a spreadsheet takes 1:08 "
             "for hours and minutes. Type the seconds as a plain number, in a cell that is formatted as one.")
             .arg(table.rowText(row.number), table.header()[column], QString::number(*time / kMinute),
                  QString::number(*time / 1000)));
  // GDAL gives a cell that is formatted as mm:ss as a share of a day. No edit is meant for less than a frame.
  constexpr double kSecondsOfFrame = 0.04;
  const bool isWorkbook = table.source().isSpreadsheet() && !table.source().isTextFile();
  if (const double number = cell.toDouble(); isWorkbook && number > 0 && number < kSecondsOfFrame)
    fail(Text::tr(
             "%1 has %2 as a share of a day, as a cell that is formatted as mm:ss gives it. Type the seconds "
             "as a plain number, in a cell that is formatted as one.")
             .arg(table.rowText(row.number), table.header()[column]));
  if (cell.toString().contains(kDate))
    fail(Text::tr(
             "%1 has %2 as the date “%3”, and not as a time of the film. Type the seconds as a plain number, "
             "such as 68 for 1:08, in a cell that is formatted as one.")
             .arg(table.rowText(row.number), table.header()[column], cell.toString()));
}

/// Notes from an editor say "1:08", "00:01:08" or "68 s" for 68 seconds.
std::optional<Time> filmTimeIn(const Table &table, const EditColumns &columns, const Table::Row &row,
                               const char *name) {
  static const QRegularExpression kMinutes(R"(^\s*(?:(\d{1,3}):)?(\d{1,6}):([0-5]\d([.,]\d+)?)\s*$)");
  const QVariant cell = Table::cell(row, columns[name]);
  if (isBlank(cell))
    return std::nullopt;
  refuseHoursAndMinutes(table, row, columns[name]);
  if (const std::optional<Time> time = timeOfDayIn(table, cell))
    return time;
  const QRegularExpressionMatch parts = kMinutes.match(isText(cell) ? cell.toString() : QString());
  if (parts.hasMatch())
    return fromSeconds(3600 * parts.captured(1).toInt() + 60 * parts.captured(2).toInt() +
                       parseDecimal(parts.captured(3)).value_or(0));
  static const QRegularExpression kWithUnit(R"(^\s*([\d.,]+)\s*(s|secs?|seconds?)\s*$)");
  if (const std::optional<double> seconds = parseNumber(kWithUnit.match(cell.toString()).captured(1));
      seconds && *seconds < 1e11)
    return fromSeconds(*seconds);
  return table.time(row, columns[name], columns.secondsPerUnit(name));
}

std::optional<Span> editSpanOf(const Table &table, const EditColumns &columns, const Table::Row &row) {
  const std::optional<Time> start = filmTimeIn(table, columns, row, field::kStart);
  const std::optional<Time> duration = filmTimeIn(table, columns, row, EditColumns::kDuration);
  const std::optional<Time> end =
      start && duration ? std::optional(*start + *duration) : filmTimeIn(table, columns, row, field::kEnd);
  if (start && end && *end < *start)
    fail(Text::tr("%1 ends at %2 s, before it starts at %3 s. Swap or correct start_s and end_s.")
             .arg(table.rowText(row.number), secondsText(*end), secondsText(*start)));
  if (!start)
    return end ? std::optional(Span{-kNever, *end}) : std::nullopt;
  return Span{*start, std::max(*start + 1, end.value_or(0))};
}

EditRow editRowOf(const Table &table, const EditColumns &columns, const Table::Row &row) {
  const auto text = [&](const char *name) {
    const QVariant cell = Table::cell(row, columns[name]);
    return isBlank(cell) ? QString() : isText(cell) ? cell.toString().trimmed() : idOf(cell);
  };
  const auto id = [&](const char *name) {
    return text(name).isEmpty() ? QString() : idOf(Table::cell(row, columns[name]));
  };
  const auto pointIn = [&](const char *x, const char *y) {
    return text(x).isEmpty()
               ? std::nullopt
               : std::optional(Point{table.number(row, columns[x]), table.numberOr(row, columns[y], 0)});
  };
  const int action = int(actionNames().indexOf(text(kAction).toLower()));
  if (action < 0)
    fail(Text::tr("%1 has the action “%2”. Give show, hide or place.")
             .arg(table.rowText(row.number), text(kAction)));
  EditRow edit{.action = Edit::Action(action),
               .about = {.key = text(field::kKey),
                         .text = text(field::kText),
                         .layer = text(field::kSourceLayer),
                         .feature = id(field::kSourceFeature),
                         .track = id(field::kTrackId),
                         .id = id(field::kLabelId)},
               .span = editSpanOf(table, columns, row),
               .note = text(kNote),
               .number = row.number,
               .title = table.rowText(row.number)};
  if (const std::optional<Point> lonLat = pointIn(kAtLon, kAtLat))
    edit.pointer = {*lonLat, pointIn(kAtX, kAtY)};
  if (edit.action != Edit::Action::Place)
    return edit;
  edit.shownAt = filmTimeIn(table, columns, row, kAtTime);
  edit.side = sideIn(text(kSide));
  if (text(kSide).isEmpty() && !text(field::kPlace).isEmpty())
    edit.place = int(std::clamp(table.number(row, columns[field::kPlace]), -1.0, 1e9));
  if (!edit.side && !edit.place && !(text(kSide).isEmpty() && edit.pointer && edit.pointer->centre))
    fail(Text::tr(
             "%1 has the side “%2”. Give left, right, above or below, or two of them, as in “above left”.")
             .arg(edit.title, text(kSide)));
  return edit;
}

} // namespace

const std::array<std::pair<const char *, Point>, 8> &sideNames() {
  static const std::array<std::pair<const char *, Point>, 8> kNames{
      {{QT_TRANSLATE_NOOP("tl::Text", "left"), {-1, 0}},
       {QT_TRANSLATE_NOOP("tl::Text", "right"), {1, 0}},
       {QT_TRANSLATE_NOOP("tl::Text", "above"), {0, 1}},
       {QT_TRANSLATE_NOOP("tl::Text", "below"), {0, -1}},
       {QT_TRANSLATE_NOOP("tl::Text", "above left"), {-1, 1}},
       {QT_TRANSLATE_NOOP("tl::Text", "above right"), {1, 1}},
       {QT_TRANSLATE_NOOP("tl::Text", "below left"), {-1, -1}},
       {QT_TRANSLATE_NOOP("tl::Text", "below right"), {1, -1}}}};
  return kNames;
}

QString EditRow::subject() const {
  QStringList words{about.text, about.key, about.layer, about.feature, about.track, about.id};
  words.removeAll({});
  return !note.isEmpty() && about.text.isEmpty() && !about.key.isEmpty() ? note : words.join(", ");
}

EditRows readEdits(TableSource &source, const Control &control, const Run *run, QStringList *faults) {
  if (source.isVoid())
    return {};
  Table table(source, {kAction}, {}, control, run);
  const EditColumns columns(table, editFields().names());
  table.settleDecimalMark({columns[field::kStart], columns[field::kEnd], columns[kAtLon], columns[kAtLat],
                           columns[kAtX], columns[kAtY], columns[kAtTime], columns[EditColumns::kDuration]});
  if (run)
    columns.report(*run);
  const QStringList selectors{field::kKey,           field::kText,    field::kSourceLayer,
                              field::kSourceFeature, field::kTrackId, field::kLabelId};
  if (std::ranges::none_of(selectors, [&](const QString &name) { return columns[name] >= 0; }))
    fail(Text::tr("“%1” has no column that says which labels are meant. Add one of %2.")
             .arg(source.name(), selectors.join(", ")));
  EditRows rows;
  table.forEachRow([&](const Table::Row &row) {
    try {
      const EditRow edit = editRowOf(table, columns, row);
      // In the panel's table this is a row that is half typed, which must not empty the film.
      if (faults && edit.about == LabelFacts() && !edit.span)
        fail(Text::tr("%1 names no label and no time. Fill in one of them.").arg(edit.title));
      rows.push_back(edit);
    } catch (const QgsProcessingException &error) {
      if (!faults)
        throw;
      *faults << error.what();
    }
  });
  return rows;
}

QgsFields editFields() {
  constexpr auto kWords = QMetaType::QString, kNumber = QMetaType::Double;
  return fieldsOf({{kAction, kWords},
                   {field::kKey, kWords},
                   {field::kText, kWords},
                   {field::kSourceLayer, kWords},
                   {field::kSourceFeature, kWords},
                   {field::kTrackId, kWords},
                   {field::kStart, kNumber},
                   {field::kEnd, kNumber},
                   {kSide, kWords},
                   {kNote, kWords},
                   {field::kLabelId, kWords},
                   {field::kPlace, QMetaType::Int},
                   {kAtLon, kNumber},
                   {kAtLat, kNumber},
                   {kAtX, kNumber},
                   {kAtY, kNumber},
                   {kAtTime, kNumber}});
}

QgsAttributes cellsOf(const EditRow &row) {
  const auto words = [](const QString &text) { return text.isEmpty() ? QVariant() : text; };
  const Span span = row.span.value_or(Span::always());
  const auto *side =
      std::ranges::find_if(sideNames(), [&](const auto &name) { return name.second == row.side; });
  const Point none{NAN, NAN};
  const Point lonLat = row.pointer ? row.pointer->lonLat : none;
  const Point centre = row.pointer ? row.pointer->centre.value_or(none) : none;
  return QVector<QVariant>{actionNames()[int(row.action)],
                           words(row.about.key),
                           words(row.about.text),
                           words(row.about.layer),
                           words(row.about.feature),
                           words(row.about.track),
                           span.start > -kNever ? toSeconds(span.start) : QVariant(),
                           span.end < kNever && span.length() > 1 ? toSeconds(span.end) : QVariant(),
                           side == sideNames().end() ? QVariant() : QString(side->first),
                           words(row.note),
                           words(row.about.id),
                           row.place ? *row.place : QVariant(),
                           nullUnlessFinite(lonLat.x),
                           nullUnlessFinite(lonLat.y),
                           nullUnlessFinite(centre.x),
                           nullUnlessFinite(centre.y),
                           row.shownAt ? toSeconds(*row.shownAt) : QVariant()};
}

} // namespace tl
