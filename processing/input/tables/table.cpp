#include "processing/input/tables/table.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/values/values.h"

#include <QRegularExpression>

namespace tl {
namespace {

constexpr int kMostTitleRows = 30;

} // namespace

QString Table::matchedName(QString name) {
  return name.remove(QChar::ByteOrderMark).simplified().toLower().replace(' ', '_').replace('-', '_');
}

Table::Table(TableSource &source, const QStringList &required, const QStringList &numeric, Control control,
             const Run *run)
    : mSource(source), mControl(std::move(control)), mCrs(source.crs()),
      mGeometryType(source.geometryType()) {
  load(run);
  findHeader({[&](const QStringList &) { return required; }}, {});
  std::vector<int> columns;
  for (const QString &name : numeric)
    columns.push_back(column(name));
  settleDecimalMark(columns);
  findAnchor();
}

Table::Table(TableSource &source, const std::vector<Needs> &needs, const QString &cure, const Run &run)
    : mSource(source), mGeometryType(compat::WkbType::NoGeometry) {
  load(&run);
  findHeader(needs, cure);
}

void Table::load(const Run *run) {
  if (!mSource.load() && run)
    run->warn(
        Text::tr(
            "“%1” is not UTF-8, so it was read as Windows-1252. If its texts look wrong, save it as UTF-8.")
            .arg(mSource.name()));
}

void Table::findAnchor() {
  if (mGeometryType != compat::WkbType::NoGeometry || column(field::kAnchor) < 0 ||
      column(field::kAnchorCrs) < 0)
    return;
  mAnchor = column(field::kAnchor);
  mAnchorCrs = column(field::kAnchorCrs);
  mGeometryType = compat::WkbType::Point;
  forEachRow([&](const Row &row) {
    if (mCrs.isValid() || row.geometry.isNull())
      return;
    mGeometryType = row.geometry.wkbType();
    mCrs = QgsCoordinateReferenceSystem(cell(row, mAnchorCrs).toString());
    if (!mCrs.isValid())
      fail(Text::tr("%1 has no known CRS in anchor_crs. Give a code like EPSG:3857.")
               .arg(rowText(row.number)));
  });
}

bool Table::tryHeader(const QStringList &names, const Needs &needs, QStringList &closest) {
  mHeader.clear();
  mNames.clear();
  for (const QString &name : names) {
    mHeader << QString(name).remove(QChar::ByteOrderMark).trimmed();
    mNames << matchedName(name);
  }
  const QStringList required = needs(mHeader);
  QStringList missing;
  for (const QString &name : required) {
    if (!mNames.contains(matchedName(name)))
      missing << name;
  }
  if (missing.size() < closest.size())
    closest = missing;
  if (!missing.isEmpty())
    return false;
  for (const QString &name : required) {
    if (mNames.count(matchedName(name)) > 1)
      fail(Text::tr("“%1” has two columns named %2. Remove or rename one.").arg(mSource.name(), name));
  }
  const QgsFields stored = mSource.fields();
  for (int i = 0; i < names.size(); ++i) {
    QgsField field = i < stored.count() ? stored.at(i) : compat::field({}, QMetaType::QString);
    const bool usable = !mNames[i].isEmpty() && mNames.indexOf(mNames[i]) == i;
    field.setName(usable ? names[i].trimmed() : QStringLiteral("unnamed_%1").arg(i + 1));
    mFields.append(field);
  }
  return true;
}

bool Table::hasHeader(const Needs &needs, QStringList &missing) {
  mRowsToSkip = 0;
  if (!mSource.isTextFile() && tryHeader(mSource.fields().names(), needs, missing))
    return true;
  // A spreadsheet's cells are already split, so one pass with any delimiter searches its first rows.
  QString delimiters;
  if (mSource.isTextFile())
    delimiters = ",;\t| ";
  else if (mSource.isSpreadsheet())
    delimiters = ",";
  for (const QChar delimiter : std::as_const(delimiters)) {
    bool found = false;
    mDelimiter = delimiter;
    mRowsToSkip = 0;
    mSource.forEachRow(delimiter, [&](const Row &row) {
      QStringList names;
      for (const QVariant &cell : row.cells)
        names << cell.toString();
      // Spaces separate only where nothing else does, or a title would pass for a header.
      found = (delimiter != ' ' || !names.join(QString()).contains(QRegularExpression("[,;\t|]"))) &&
              tryHeader(names, needs, missing);
      return ++mRowsToSkip < kMostTitleRows && !found;
    });
    if (found)
      return true;
  }
  return false;
}

void Table::findHeader(const std::vector<Needs> &choices, const QString &cure) {
  const QStringList required = choices.front()({});
  QStringList missing = required;
  for (const Needs &needs : choices) {
    // The error names only what the first choice lacks.
    QStringList ignored;
    if (hasHeader(needs, &needs == &choices.front() ? missing : ignored))
      return;
  }
  fail(Text::tr("“%1” has no column %2. It needs a header with %3. %4")
           .arg(mSource.name(), missing.join(", "), required.join(", "), cure)
           .trimmed());
}

void Table::settleDecimalMark(const std::vector<int> &columns) {
  std::vector<int> texts = columns;
  std::erase_if(texts, [&](int column) { return column < 0 || mFields.at(column).isNumeric(); });
  if (texts.empty())
    return;
  bool hasComma = false;
  QString firstProof;
  forEachRow([&](const Row &row) {
    for (const int index : texts) {
      const QString text = isText(cell(row, index)) ? cell(row, index).toString() : QString();
      hasComma = hasComma || text.contains(',');
      if (!text.contains(',') && (mDecimalMark == DecimalMark::Point || !text.contains('.')))
        continue;
      const DecimalMark mark = decimalMarkOf(text);
      if (mark == DecimalMark::Unknown || mark == mDecimalMark)
        continue;
      if (mDecimalMark != DecimalMark::Unknown)
        fail(Text::tr("%1 has the number “%2”, but an earlier one is written “%3”. Use one decimal mark "
                      "throughout.")
                 .arg(rowText(row.number), text, firstProof));
      mDecimalMark = mark;
      firstProof = text;
    }
  });
  if (mDecimalMark == DecimalMark::Unknown && !hasComma)
    mDecimalMark = DecimalMark::Point;
  // Spreadsheets use semicolons just where the comma is the decimal mark.
  if (mDecimalMark == DecimalMark::Unknown && mDelimiter == ';')
    mDecimalMark = DecimalMark::Comma;
}

void Table::forEachRow(const std::function<void(const Row &)> &visit) const {
  forEachRowWhile([&](const Row &row) {
    visit(row);
    return true;
  });
}

std::vector<Table::Row> Table::firstRows(int count) const {
  std::vector<Row> rows;
  forEachRowWhile([&](const Row &row) {
    rows.push_back(row);
    return int(rows.size()) < count;
  });
  return rows;
}

void Table::forEachRowWhile(const TableSource::Visit &visit) const {
  int skipped = 0;
  mSource.forEachRow(mDelimiter, [&](const Row &row) {
    mControl.throwIfCancelled();
    const auto lastUsed = std::find_if_not(row.cells.rbegin(), row.cells.rend(), isBlank);
    if (skipped < mRowsToSkip) {
      ++skipped;
    } else if (row.cells.rend() - lastUsed > mNames.size()) {
      fail(Text::tr("%1 has more cells than the header. Put quotes around values that contain “%2”.")
               .arg(rowText(row.number), QString(mDelimiter)));
    } else if (const QVariant anchor = cell(row, mAnchor); !isBlank(anchor)) {
      const Row located{
          .number = row.number, .cells = row.cells, .geometry = QgsGeometry::fromWkt(anchor.toString())};
      if (located.geometry.isNull())
        fail(Text::tr("%1 has an anchor that is no WKT geometry. Correct it, or delete the row.")
                 .arg(rowText(row.number)));
      return visit(located);
    } else if (lastUsed != row.cells.rend()) {
      return visit(row);
    }
    return true;
  });
}

QString Table::rowText(qint64 number) const {
  return (mSource.isSpreadsheet() ? Text::tr("Row %1 of “%2”")
                                  : Text::tr("The row with feature id %1 of “%2”"))
      .arg(QString::number(number), mSource.name());
}

double Table::number(const Row &row, int column) const {
  const QVariant value = cell(row, column);
  if (const std::optional<double> number = parseNumber(value, mDecimalMark))
    return *number;
  if (mDecimalMark == DecimalMark::Unknown && parseNumber(value, DecimalMark::Comma))
    fail(Text::tr("%1 has %2 “%3”, where the comma could mark decimals or thousands. Write it with a "
                  "decimal point.")
             .arg(rowText(row.number), mHeader[column], value.toString()));
  fail(Text::tr("%1 has %2 “%3”, which is no number. Correct it, or delete the row.")
           .arg(rowText(row.number), mHeader[column], value.isNull() ? QString() : value.toString()));
}

double Table::numberOr(const Row &row, int column, double fallback) const {
  return isBlank(cell(row, column)) ? fallback : number(row, column);
}

Time Table::time(const Row &row, int column, double secondsPerUnit) const {
  const double seconds = number(row, column) * secondsPerUnit;
  if (std::abs(seconds) > 1e11)
    fail(Text::tr("%1 has %2 “%3”, which is out of range. Give seconds from the start of the animation.")
             .arg(rowText(row.number), mHeader[column], cell(row, column).toString()));
  return fromSeconds(seconds);
}

} // namespace tl
