#include "processing/output/rows/instance_layers.h"

#include "processing/output/rows/looks.h"
#include "processing/output/rows/packed_spans.h"

namespace tl {
namespace {

using namespace field;
using AddRow = LayerContent::AddRow;

PlannedLabel::Reason reasonOf(const InstanceTable &table, const QStringList &edits, Cause cause) {
  if (cause.kind == Cause::Kind::Witness)
    return {"witness", table.labelIds[table.instance.presences()[cause.index].label].toString()};
  if (cause.kind == Cause::Kind::Obstacle && cause.index >= table.obstacleNames.size())
    return {"edit", edits.value(cause.index - int(table.obstacleNames.size()))};
  if (cause.kind == Cause::Kind::Obstacle)
    return {"obstacle", table.obstacleNames[cause.index]};
  return {cause.kind == Cause::Kind::Pause ? "pause" : "presence", {}};
}

/// Rounded outward to seconds, since several formats drop milliseconds. They hold only the years 1 to 9999.
std::pair<QVariant, QVariant> clockTimesOf(const Clock &clock, Span activity) {
  const auto cellOf = [](double seconds) {
    return seconds >= -62'135'500'000 && seconds < 253'402'200'000 ? utcOf(1000 * qint64(seconds))
                                                                   : QVariant();
  };
  return {cellOf(std::floor(clock.secondsAt(double(activity.start)))),
          cellOf(std::ceil(clock.secondsAt(double(activity.end))))};
}

} // namespace

LayerShape shapeOf(const QgsFields &fields, compat::WkbType geometryType) {
  return {geometryType, roleOf(fields, geometryType != compat::WkbType::NoGeometry) != LayerRole::Other};
}

LayerContent presenceLayer(const InstanceTable &table) {
  return {table.fields,
          [&table](const AddRow &add) {
            for (const QgsFeature &row : table.rows)
              add(row.attributes(), row.geometry());
          },
          shapeOf(table.fields, table.geometryType), table.crs};
}

LayerContent conflictLayer(const InstanceTable &table, int longestText) {
  // A spreadsheet's cell holds 32,767 letters.
  const int longest = longestText > 0 ? longestText : 30'000;
  const Instance &instance = table.instance;
  QgsFields fields = fieldsOf({{kLabelA, QMetaType::Int},
                               {kLabelB, QMetaType::Int},
                               {kStart, QMetaType::Double},
                               {kEnd, QMetaType::Double},
                               {kObstacle, QMetaType::QString},
                               {kPlaceA, QMetaType::Int},
                               {kPlaceB, QMetaType::Int}});
  if (instance.hasPlaces())
    fields.append(compat::field(kOverlaps, QMetaType::QString));
  const auto fill = [&table, &instance, longest](const AddRow &add) {
    const auto addRow = [&](const Presence &first, const Presence *second, Span span,
                            const QVariant &obstacle, const QString &packed) {
      QVector<QVariant> cells{table.labelIds[first.label],
                              second ? table.labelIds[second->label] : QVariant(),
                              toSeconds(span.start),
                              toSeconds(span.end),
                              obstacle,
                              packed.isEmpty() ? first.place : QVariant(),
                              packed.isEmpty() && second ? second->place : QVariant()};
      if (instance.hasPlaces())
        cells << (packed.isEmpty() ? QVariant() : packed);
      add(std::move(cells), {});
    };
    const auto &presences = instance.presences();
    for (int index = 0; index < int(instance.conflicts().size()); ++index) {
      const Conflict &conflict = instance.conflicts()[index];
      if (instance.overlapsOf(index).size() <= 1) {
        instance.forEachOverlap(
            index, [&](int a, int b, Span span) { addRow(presences[a], &presences[b], span, {}, {}); });
        continue;
      }
      for (const QString &packed : packedOverlaps(instance, index, longest))
        addRow(presences[instance.presencesIn(conflict.a)[0]],
               &presences[instance.presencesIn(conflict.b)[0]], conflict.span, {}, packed);
    }
    for (int p = 0; p < instance.size(); ++p) {
      for (const auto &[obstacle, span] : instance.obstructionsOf(p))
        addRow(presences[p], nullptr, span, table.obstacleNames[obstacle], {});
    }
  };
  return {fields, fill};
}

LayerContent activityLayer(const InstanceTable &table, const Scheduled &scheduled) {
  const QgsFields fields = PlanRows::showingFields(table.fields);
  const auto fill = [&table, &scheduled, fields](const AddRow &add) {
    const auto &[showings, causes, edits] = scheduled;
    // All other cells pass through, also those of a table from elsewhere.
    const PlanRows writer(fields, PlanRows::showingFields({}).names() << kStart << kEnd);
    const PlanRows clocks(table.fields, {kEpoch, kRate, kSkips, kLooks});
    for (std::size_t i = 0; i < showings.size(); ++i) {
      const auto [p, span] = showings[i];
      const Presence &presence = table.instance.presences()[p];
      PlannedLabel label = clocks.read(table.rows[p]);
      std::tie(label.span, label.presence, label.place) = std::tuple(span, presence.span, presence.place);
      label.start = reasonOf(table, edits, causes[i].start);
      label.end = reasonOf(table, edits, causes[i].end);
      label.clockTimes = clockTimesOf(label.clock, span);
      QgsAttributes cells = label.looks.isEmpty()
                                ? label.row.attributes()
                                : rowOfLooks(lookRowsOf(label.row, label.looks, span), table.fields);
      cells.resize(fields.count());
      writer.write(label, cells);
      add(cells, label.row.geometry());
    }
  };
  return {fields, fill, shapeOf(table.fields, table.geometryType), table.crs};
}

} // namespace tl
