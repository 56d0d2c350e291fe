#include "processing/writing/layer_rows.h"

#include "processing/basics/map_crs.h"
#include "processing/basics/packed_spans.h"

namespace tl {
namespace {

using namespace field;
using AddRow = LayerContent::AddRow;

/// Why an activity starts or ends, and because of whom.
std::pair<QVariant, QVariant> reasonOf(const InstanceTable &table, Cause cause) {
  if (cause.kind == Cause::Kind::Witness)
    return {"witness", table.labelIds[table.instance.presences()[cause.index].label].toString()};
  if (cause.kind == Cause::Kind::Obstacle)
    return {"obstacle", table.obstacleNames[cause.index]};
  return {cause.kind == Cause::Kind::Pause ? "pause" : "presence", QVariant()};
}

/// Rounded outward to seconds, since several formats drop milliseconds. They hold only the years 1 to 9999.
std::pair<QVariant, QVariant> clockTimesOf(const QgsFeature &row, Span activity) {
  const Clock clock = Clock::of(row);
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

LayerContent cameraLayer(const MapCamera &camera, int longestText) {
  constexpr auto kNumber = QMetaType::Double;
  QgsFields fields = fieldsOf({{kTime, kNumber},
                               {kRotation, kNumber},
                               {kPixelSize, kNumber},
                               {kWidth, QMetaType::Int},
                               {kHeight, QMetaType::Int},
                               {kEpoch, kNumber},
                               {kRate, kNumber},
                               {kX, kNumber},
                               {kY, kNumber},
                               {kCrs, QMetaType::QString},
                               {kCameraId, QMetaType::QString},
                               {kChecksum, kNumber}});
  const QString crs = crsText(camera.crs);
  // A letter takes up to three bytes.
  const int partLength =
      longestText > 0 && crs.toUtf8().size() > longestText ? longestText / 3 - 2 : int(crs.size());
  QVector<QVariant> moreParts;
  for (int from = partLength; from < crs.size(); from += partLength) {
    // Some formats trim a cell, so each part stands between bars.
    moreParts << '|' + crs.mid(from, partLength) + '|';
    fields.append(compat::field(crsPart(int(moreParts.size())), QMetaType::QString));
  }
  const QString first = moreParts.isEmpty() ? crs : '|' + crs.left(partLength) + '|';
  return {fields,
          [&camera, first, moreParts](const AddRow &add) {
            for (std::size_t i = 0; const auto &[time, view] : camera.camera.keyframes())
              add(QVector<QVariant>{toSeconds(time), view.rotation + 0.0, view.pixelSize,
                                    camera.camera.width(), camera.camera.height(),
                                    camera.clock.epoch + camera.clock.skippedAt(double(time)),
                                    camera.clock.rate, view.centre.x, view.centre.y, first, camera.id,
                                    std::round(1000 * checksumOf(camera.camera, i++)) / 1000} +
                      moreParts,
                  QgsGeometry::fromPointXY({view.centre.x, view.centre.y}));
          },
          {compat::WkbType::Point},
          camera.crs};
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

LayerContent activityLayer(const InstanceTable &table, const Showings &showings, const Rules &rules) {
  QgsFields fields = table.fields;
  for (const QgsField &added : fieldsOf({{kStartTime, QMetaType::QDateTime},
                                         {kEndTime, QMetaType::QDateTime},
                                         {kStartWhy, QMetaType::QString},
                                         {kStartBy, QMetaType::QString},
                                         {kEndWhy, QMetaType::QString},
                                         {kEndBy, QMetaType::QString},
                                         {kPresenceStart, QMetaType::Double},
                                         {kPresenceEnd, QMetaType::Double},
                                         {kPlace, QMetaType::Int}})) {
    // Activities may be solved again as presences, and then have these already.
    if (fields.lookupField(added.name()) < 0)
      fields.append(added);
  }
  const auto fill = [&table, &showings, fields,
                     causes = causesOf(table.instance, showings, rules)](const AddRow &add) {
    for (std::size_t i = 0; i < showings.size(); ++i) {
      const auto [p, span] = showings[i];
      QgsAttributes attributes = table.rows[p].attributes();
      attributes.resize(fields.count());
      const auto set = [&](const char *first, const char *second,
                           const std::pair<QVariant, QVariant> &values) {
        attributes[fields.lookupField(first)] = values.first;
        attributes[fields.lookupField(second)] = values.second;
      };
      const Span presence = table.instance.presences()[p].span;
      set(kStart, kEnd, {toSeconds(span.start), toSeconds(span.end)});
      set(kPresenceStart, kPresenceEnd, {toSeconds(presence.start), toSeconds(presence.end)});
      attributes[fields.lookupField(kPlace)] = table.instance.presences()[p].place;
      set(kStartTime, kEndTime, clockTimesOf(table.rows[p], span));
      set(kStartWhy, kStartBy, reasonOf(table, causes[i].start));
      set(kEndWhy, kEndBy, reasonOf(table, causes[i].end));
      add(attributes, table.rows[p].geometry());
    }
  };
  return {fields, fill, shapeOf(table.fields, table.geometryType), table.crs};
}

} // namespace tl
