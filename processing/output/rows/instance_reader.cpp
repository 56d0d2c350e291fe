#include "processing/output/rows/instance_reader.h"

#include "core/run/limits.h"
#include "processing/input/values/values.h"
#include "processing/output/rows/label_columns.h"
#include "processing/output/rows/packed_spans.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

using namespace field;

class LabelIds {
public:
  explicit LabelIds(QVariantList &ids) : mIds(ids) {
    for (int label = 0; label < ids.size(); ++label)
      mLabels.insert(idOf(ids[label]), label);
  }

  int find(const QVariant &id) const { return mLabels.value(idOf(id), -1); }
  int findOrAdd(const Table &table, const Table::Row &row) {
    const QVariant id = Table::cell(row, table.column(kLabelId));
    if (isBlank(id))
      fail(Text::tr("%1 has no label_id. Give it one, or delete the row.").arg(table.rowText(row.number)));
    if (find(id) < 0) {
      mLabels.insert(idOf(id), int(mIds.size()));
      mIds << (isText(id) ? idOf(id) : id);
    }
    return find(id);
  }

private:
  QVariantList &mIds;
  QHash<QString, int> mLabels;
};

Span spanOf(const Table &table, const Table::Row &row, int start, int end) {
  const Span span{table.time(row, start), table.time(row, end)};
  if (span.end < span.start)
    fail(Text::tr("%1 ends at %2 s, before it starts at %3 s. Swap or correct start_s and end_s.")
             .arg(table.rowText(row.number), secondsText(span.end), secondsText(span.start)));
  return span;
}

int placeOf(const Table &table, const Table::Row &row, int column) {
  const double place = table.numberOr(row, column, 0);
  if (place < 0 || place > 1e6 || place != std::floor(place))
    fail(Text::tr("%1 has the place %2. Number a label's places from 0.")
             .arg(table.rowText(row.number), QString::number(place)));
  return int(place);
}

SpanSet idleSpansOf(const Table &table, const Table::Row &row) {
  const QString text = Table::cell(row, table.column(kIdle)).toString();
  const std::optional<SpanSet> spans = spansIn(text);
  if (!spans)
    fail(Text::tr("%1 has idle “%2”. Give spans of seconds like “0..0.5 9..10”, or leave it empty.")
             .arg(table.rowText(row.number), text));
  return *spans;
}

/// A shop may well be called Total, so the sum has to fit too.
bool isTotalsRow(const QVariant &id, double weight, double weightSoFar) {
  return weightSoFar > 0 && std::abs(weight - weightSoFar) <= 1e-6 * weightSoFar &&
         QStringList{"total", "totals", "grand total", "sum"}.contains(id.toString().toLower().remove(':'));
}

std::vector<Presence> readPresences(const Table &table, LabelIds &ids, FilmLabels &result,
                                    std::vector<qint64> &rowNumbers, const Run &run) {
  const LabelColumns columns(table);
  // These are what edits and showings need. All other cells only pass through.
  const LabelRowReader reader(columns.fields(),
                              {kLabelId, kKey,     kText,    kSourceLayer, kSourceFeature, kTrackId,
                               kStart,   kEnd,     kBoxLeft, kBoxBottom,   kBoxWidth,      kBoxHeight,
                               kOutline, kSite,    kAtStop,  kLooks,       kEpoch,         kRate,
                               kSkips,   kThinned, kFormat,  kCharacters,  kMustShow});
  const Limit limit(Quantity::Points);
  std::vector<Presence> presences;
  int skipped = 0;
  double weightSoFar = 0;
  std::vector<std::pair<int, int>> idsAndTextsInStyle;
  for (const KeptInStyle &kept : kKeptInStyle) {
    if (const int idColumn = table.column(kept.ids); idColumn >= 0)
      idsAndTextsInStyle.emplace_back(idColumn, table.column(kept.texts));
  }
  const int streetColumn = table.column(kStreet);
  std::map<QString, int> streets;
  table.forEachRow([&](const Table::Row &row) {
    const int label = ids.findOrAdd(table, row);
    for (const auto &[idColumn, textColumn] : idsAndTextsInStyle)
      checkLooksAreThere(Table::cell(row, idColumn), !isBlank(Table::cell(row, textColumn)));
    const Span span = spanOf(table, row, table.column(kStart), table.column(kEnd));
    const double weight = table.numberOr(row, table.column(kWeight), 0);
    const auto pinned = parseFlag(Table::cell(row, table.column(kPinned)));
    if (weight < 0 || weight > kLargestWeight)
      fail(Text::tr("%1 has the weight %2. Give a positive number up to 1e20.")
               .arg(table.rowText(row.number), QString::number(weight)));
    if (!pinned)
      fail(Text::tr("%1 has pinned “%2”. Give 1 or 0.")
               .arg(table.rowText(row.number), Table::cell(row, table.column(kPinned)).toString()));
    if (isTotalsRow(result.labelIds[label], weight, weightSoFar))
      fail(Text::tr("%1 is a row of totals, not a label. Delete it.").arg(table.rowText(row.number)));
    weightSoFar += weight;
    if (weight == 0 || span.empty()) {
      ++skipped;
      return;
    }
    presences.push_back(
        {label, span, weight, *pinned, placeOf(table, row, table.column(kPlace)), idleSpansOf(table, row)});
    // MapInfo stores an empty number as 0.
    if (const QString street = idOf(Table::cell(row, streetColumn)); !street.isEmpty() && street != "0")
      presences.back().street = streets.emplace(street, int(streets.size())).first->second;
    limit.check(double(presences.size()));
    rowNumbers.push_back(row.number);
    PlannedLabel &planned =
        result.presences.emplace_back(reader.read(columns.featureOf(row, result.labelIds[label], *pinned)));
    presences.back().characters = planned.mostCharacters();
    planned.span = span;
    planned.place = presences.back().place;
  });
  if (skipped > 0)
    run.warn(Text::tr("Skipped %1 rows of “%2” that have a zero or empty weight, or no length.")
                 .arg(QString::number(skipped), table.source().name()));
  std::get<StoredLayout>(result.origin).fields = columns.fields();
  return presences;
}

struct Overlaps {
  struct Row {
    LabelConflict conflict;
    QByteArray packed;
    qint64 number = 0;
  };
  std::vector<std::vector<Row>> byFirstLabel;
  std::vector<LabelObstruction> obstructions;
};

/// Labels from `labelCount` on have only presences that were skipped.
Overlaps readOverlaps(const Table &table, const LabelIds &ids, int labelCount, QStringList &obstacleNames) {
  const Limit limit(Quantity::Conflicts);
  const std::array columns{table.column(kLabelA), table.column(kLabelB),   table.column(kStart),
                           table.column(kEnd),    table.column(kObstacle), table.column(kPlaceA),
                           table.column(kPlaceB), table.column(kOverlaps)};
  Overlaps found;
  found.byFirstLabel.resize(labelCount);
  double count = 0;
  QHash<QString, int> obstacles;
  table.forEachRow([&](const Table::Row &row) {
    const auto labelIn = [&](int column) {
      const int label = ids.find(Table::cell(row, column));
      if (label < 0)
        fail(Text::tr("%1 names the label “%2”, which no presence has. Correct the id, or delete the row.")
                 .arg(table.rowText(row.number), idOf(Table::cell(row, column))));
      return label;
    };
    const int label = labelIn(columns[0]);
    const Span span = spanOf(table, row, columns[2], columns[3]);
    // MapInfo stores an empty number as 0.
    const bool namesOther =
        !isBlank(Table::cell(row, columns[1])) && (Table::cell(row, columns[1]) != 0 || ids.find(0) >= 0);
    if (const QString obstacle = idOf(Table::cell(row, columns[4])); !obstacle.isEmpty() && !namesOther) {
      if (!obstacles.contains(obstacle)) {
        obstacles.insert(obstacle, int(obstacleNames.size()));
        obstacleNames << obstacle;
      }
      if (label < labelCount)
        found.obstructions.push_back({label, obstacles[obstacle], span, placeOf(table, row, columns[5])});
    } else if (const int other = labelIn(columns[1]); other == label) {
      fail(Text::tr("%1 puts a label in conflict with itself. Correct label_b, or delete the row.")
               .arg(table.rowText(row.number)));
    } else if (std::max(label, other) < labelCount) {
      found.byFirstLabel[std::min(label, other)].push_back(
          {{label, other, span, placeOf(table, row, columns[5]), placeOf(table, row, columns[6])},
           Table::cell(row, columns[7]).toString().trimmed().toLatin1(),
           row.number});
    }
    limit.check(++count);
  });
  return found;
}

} // namespace

InstanceReader::InstanceReader(const LayerReference &presences, const LayerReference &conflicts,
                               const Run &run)
    : mPresences(presences, run), mConflicts(conflicts, run),
      mStyle(readLabelStyle(mPresences.layer(), mPresences.styleFile())) {}

FilmLabels InstanceReader::read(const Run &run, const Control &control) {
  FilmLabels result;
  StoredLayout &layout = result.origin.emplace<StoredLayout>();
  LabelIds ids(result.labelIds);
  std::vector<qint64> rowNumbers;
  // A table with no rows may have lost its columns, and nothing else can be said of it.
  if (mPresences.isVoid() && mPresences.fields().lookupField(kLabelId) < 0) {
    layout.fields = presenceFields();
    return result;
  }
  const Table presenceTable(mPresences, {kLabelId, kWeight, kStart, kEnd}, LabelColumns::numeric(), control,
                            &run);
  layout.style = mStyle;
  result.crs = presenceTable.crs();
  layout.geometryType = presenceTable.geometryType();
  const std::vector<Presence> presences = readPresences(presenceTable, ids, result, rowNumbers, run);
  int labelCount = 0;
  for (const Presence &presence : presences)
    labelCount = std::max(labelCount, presence.label + 1);

  Overlaps overlaps;
  std::optional<Table> conflictTable;
  if (!mConflicts.isVoid())
    overlaps = readOverlaps(conflictTable.emplace(mConflicts, QStringList{kLabelA, kLabelB, kStart, kEnd},
                                                  QStringList{kStart, kEnd}, control, &run),
                            ids, labelCount, result.obstacleNames);
  const auto conflictsOf = [&](std::size_t label) {
    std::vector<LabelConflict> conflicts;
    for (const auto &[conflict, packed, number] : std::exchange(overlaps.byFirstLabel[label], {})) {
      if (packed.isEmpty())
        conflicts.push_back(conflict);
      else if (!unpackOverlaps(packed, conflict, conflicts) && conflictTable)
        fail(Text::tr("%1 has a damaged or cut text in “overlaps”. Find the label events again, and keep the "
                      "table in the "
                      "format in which it was written.")
                 .arg(conflictTable->rowText(number)));
    }
    return conflicts;
  };
  try {
    result.instance =
        Instance(presences, {overlaps.byFirstLabel.size(), conflictsOf}, std::move(overlaps.obstructions),
                 control)
            .thinnedBy(result.presences.empty() ? 0 : std::max(0, result.presences.front().thinned));
  } catch (const InvalidInstance &error) {
    if (error.fault != InvalidInstance::Fault::OverlappingPresences)
      throw;
    fail(Text::tr("%1 overlaps row %2 in time, and both are presences of the label “%3”. Merge them, or give "
                  "one another label_id or place.")
             .arg(presenceTable.rowText(rowNumbers[error.otherIndex]),
                  QString::number(rowNumbers[error.index]),
                  result.labelIds[presences[error.index].label].toString()));
  }
  return result;
}

std::vector<Activity> readActivities(TableSource &source, FilmLabels &instance, const Run &run,
                                     const Control &control) {
  if (source.isVoid())
    return {};
  const Table table(source, {kLabelId, kStart, kEnd}, {kStart, kEnd}, control, &run);
  LabelIds ids(instance.labelIds);
  std::vector<Activity> activities;
  table.forEachRow([&](const Table::Row &row) {
    activities.push_back({ids.findOrAdd(table, row),
                          {table.time(row, table.column(kStart)), table.time(row, table.column(kEnd))},
                          placeOf(table, row, table.column(kPlace))});
  });
  return activities;
}

} // namespace tl
