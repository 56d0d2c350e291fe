#include "processing/tables/table.h"

#include "processing/animation/layer_fields.h"
#include "processing/values/values.h"

#include <QRegularExpression>

namespace tl {
namespace {

constexpr int kMostTitleRows = 30;

QString canonical(QString name) {
  return name.remove(QChar::ByteOrderMark).simplified().toLower().replace(' ', '_').replace('-', '_');
}

QString compact(const QVariant &value) {
  // Spaces and apostrophes group thousands in some locales.
  static const QRegularExpression grouping(R"((?<=\d)[ '\x{2019}\x{a0}\x{202f}\x{2009}](?=\d{3}(?!\d)))");
  return value.toString().trimmed().remove(grouping).replace(QChar(0x2212), '-');
}

/// The decimal mark that a number must have been written with; null if it allows either.
QChar provenMark(const QString &text) {
  static const QRegularExpression either(R"(^[+-]?[1-9]\d{0,2}[.,]\d{3}$)");
  static const QRegularExpression number(R"(^[+-]?[\d.,]+([eE][+-]?\d+)?$)");
  const int last = int(std::max(text.lastIndexOf('.'), text.lastIndexOf(',')));
  if (last < 0 || either.match(text).hasMatch() || !number.match(text).hasMatch())
    return {};
  const QChar mark = text.at(last);
  return text.count(mark) == 1 ? mark : QChar(mark == '.' ? ',' : '.');
}

} // namespace

Table::Table(TableSource &source, const QStringList &required, const QStringList &numeric, Control control,
             const Run *run)
    : mSource(source), mControl(std::move(control)), mCrs(source.crs()),
      mGeometryType(source.geometryType()) {
  load(run);
  findHeader({[&](const QStringList &) { return required; }});
  settleDecimalMark(numeric);
  findAnchor();
}

Table::Table(TableSource &source, const std::vector<Needs> &needs, const Run &run)
    : mSource(source), mGeometryType(compat::WkbType::NoGeometry) {
  load(&run);
  const Needs met = findHeader(needs);
  // One column alone holds several numbers.
  settleDecimalMark(met(mNames).size() > 1 ? met(mNames) : QStringList());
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
  mNames.clear();
  for (const QString &name : names)
    mNames << canonical(name);
  const QStringList required = needs(mNames);
  QStringList missing;
  for (const QString &name : required) {
    if (!mNames.contains(name))
      missing << name;
  }
  if (missing.size() < closest.size())
    closest = missing;
  if (!missing.isEmpty())
    return false;
  for (const QString &name : required) {
    if (mNames.count(name) > 1)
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
  for (const QChar delimiter : QString(mSource.isTextFile()      ? ",;\t| "
                                       : mSource.isSpreadsheet() ? ","
                                                                 : "")) {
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

Table::Needs Table::findHeader(const std::vector<Needs> &choices) {
  const QStringList required = choices.front()({});
  QStringList missing = required;
  for (const Needs &needs : choices) {
    if (QStringList ignored; hasHeader(needs, &needs == &choices.front() ? missing : ignored))
      return needs;
  }
  fail(Text::tr("“%1” has no column %2. It needs a header with %3.")
           .arg(mSource.name(), missing.join(", "), required.join(", ")));
}

void Table::settleDecimalMark(const QStringList &numeric) {
  std::vector<int> columns;
  for (const QString &name : numeric) {
    if (column(name) >= 0 && !mFields.at(column(name)).isNumeric())
      columns.push_back(column(name));
  }
  if (columns.empty())
    return;
  bool hasComma = false;
  QString firstProof;
  forEachRow([&](const Row &row) {
    for (const int index : columns) {
      const QString text = isText(cell(row, index)) ? cell(row, index).toString() : QString();
      hasComma = hasComma || text.contains(',');
      if (!text.contains(',') && (mDecimalMark == '.' || !text.contains('.')))
        continue;
      const QChar mark = provenMark(compact(text));
      if (mDecimalMark.isNull() && !mark.isNull()) {
        mDecimalMark = mark;
        firstProof = text;
      } else if (!mark.isNull() && mark != mDecimalMark) {
        fail(Text::tr("%1 has the number “%2”, but an earlier one is written “%3”. Use one decimal mark "
                      "throughout.")
                 .arg(rowText(row.number), text, firstProof));
      }
    }
  });
  if (mDecimalMark.isNull() && !hasComma)
    mDecimalMark = '.';
  // Spreadsheets use semicolons just where the comma is the decimal mark.
  if (mDecimalMark.isNull() && mDelimiter == ';')
    mDecimalMark = ',';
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
      const Row located{row.number, row.cells, QgsGeometry::fromWkt(anchor.toString())};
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
  bool readable = !isBlank(value);
  double number = 0;
  if (readable && (!isText(value) || mDecimalMark == '.'))
    number = value.toDouble(&readable);
  if (isText(value) && (!readable || mDecimalMark != '.')) {
    static const QRegularExpression withPoint(R"(^[+-]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?([eE][+-]?\d+)?$)");
    QString text = compact(value);
    if (mDecimalMark.isNull() && text.contains(','))
      fail(Text::tr("%1 has %2 “%3”, where the comma could mark decimals or thousands. Write it with a "
                    "decimal point.")
               .arg(rowText(row.number), mNames[column], value.toString()));
    if (mDecimalMark == ',')
      text.replace('.', '#').replace(',', '.').replace('#', ',');
    readable = withPoint.match(text).hasMatch();
    if (readable)
      number = text.remove(',').toDouble(&readable);
  }
  if (!readable || !std::isfinite(number))
    fail(Text::tr("%1 has %2 “%3”, which is no number. Correct it, or delete the row.")
             .arg(rowText(row.number), mNames[column], value.isNull() ? QString() : value.toString()));
  return number;
}

double Table::numberOr(const Row &row, int column, double fallback) const {
  return isBlank(cell(row, column)) ? fallback : number(row, column);
}

Time Table::time(const Row &row, int column) const {
  const double seconds = number(row, column);
  if (std::abs(seconds) > 1e11)
    fail(Text::tr("%1 has %2 “%3”, which is out of range. Give seconds from the start of the animation.")
             .arg(rowText(row.number), mNames[column], cell(row, column).toString()));
  return fromSeconds(seconds);
}

} // namespace tl
