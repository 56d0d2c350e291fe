#include "processing/writing/layer_writers.h"

#include "processing/options/map_crs.h"

namespace tl {
namespace {

using namespace field;

/// Why an activity starts or ends, and because of whom.
std::pair<QVariant, QVariant> reasonOf(const InstanceTable &table, Cause cause) {
  if (cause.kind == Cause::Kind::Witness)
    return {"witness", table.labelIds[table.instance.presences()[cause.index].label].toString()};
  if (cause.kind == Cause::Kind::Obstacle)
    return {"obstacle", table.obstacleNames[cause.index]};
  return {"presence", QVariant()};
}

/// Rounded outward to seconds, since several formats drop milliseconds.
std::pair<QVariant, QVariant> clockTimesOf(const QgsFeature &row, Span activity) {
  const auto numberOr = [&](const char *name, double fallback) {
    return row.attribute(name).isNull() ? fallback : row.attribute(name).toDouble();
  };
  const Clock clock{numberOr(kEpoch, Clock().epoch), numberOr(kRate, 1)};
  const auto at = [&](Time time) {
    return std::clamp(clock.epoch + clock.rate * toSeconds(time), -6e10, 2.5e11);
  };
  return {utcOf(1000 * qint64(std::floor(at(activity.start)))),
          utcOf(1000 * qint64(std::ceil(at(activity.end))))};
}

} // namespace

QgsFields fieldsOf(std::initializer_list<std::pair<const char *, QMetaType::Type>> list) {
  QgsFields fields;
  for (const auto &[name, type] : list)
    fields.append(compat::field(name, type));
  return fields;
}

void declareCameraOutput(const Parameters &parameters) {
  parameters.sink("CAMERA", Text::tr("Camera"), compat::kPoints, Parameters::Made::ByDefault,
                  Text::tr("The keyframes that playback and export follow."));
}

void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made) {
  parameters.sink("PRESENCES", Text::tr("Presences"), compat::kAnyGeometry, made,
                  Text::tr("When each label is in view."));
  parameters.sink("CONFLICTS", Text::tr("Conflicts"), compat::kAnyTable, made,
                  Text::tr("When a label overlaps another, or an obstacle."));
}

void writeCamera(const MapCamera &camera, Outputs &outputs) {
  constexpr auto kNumber = QMetaType::Double;
  const QgsFields fields = fieldsOf({{kTime, kNumber},
                                     {kRotation, kNumber},
                                     {kPixelSize, kNumber},
                                     {kWidth, QMetaType::Int},
                                     {kHeight, QMetaType::Int},
                                     {kEpoch, kNumber},
                                     {kRate, kNumber},
                                     {kX, kNumber},
                                     {kY, kNumber},
                                     {kCrs, QMetaType::QString},
                                     {kCameraId, QMetaType::QString}});
  const QString crs = crsText(camera.crs);
  outputs.writeLayer("CAMERA", {fields, compat::WkbType::Point, camera.crs}, [&](const Outputs::AddRow &add) {
    for (const auto &[time, view] : camera.camera.keyframes())
      add({toSeconds(time), view.rotation + 0.0, view.pixelSize, camera.camera.width(),
           camera.camera.height(), camera.clock.epoch, camera.clock.rate, view.centre.x, view.centre.y, crs,
           camera.id},
          QgsGeometry::fromPointXY({view.centre.x, view.centre.y}));
  });
}

void writeInstance(const InstanceTable &table, Outputs &outputs) {
  outputs.writeLayer("PRESENCES", {table.fields, table.geometryType, table.crs},
                     [&](const Outputs::AddRow &add) {
                       for (const QgsFeature &row : table.rows)
                         add(row.attributes(), row.geometry());
                     });
  const QgsFields fields = fieldsOf({{kLabelA, QMetaType::Int},
                                     {kLabelB, QMetaType::Int},
                                     {kStart, QMetaType::Double},
                                     {kEnd, QMetaType::Double},
                                     {kObstacle, QMetaType::QString}});
  const auto idOfPresence = [&](int presence) {
    return table.labelIds[table.instance.presences()[presence].label];
  };
  outputs.writeLayer("CONFLICTS", {fields}, [&](const Outputs::AddRow &add) {
    for (const auto &[a, b, span] : table.instance.conflicts())
      add({idOfPresence(a), idOfPresence(b), toSeconds(span.start), toSeconds(span.end), QVariant()}, {});
    for (int p = 0; p < table.instance.size(); ++p) {
      for (const auto &[obstacle, span] : table.instance.obstructionsOf(p))
        add({idOfPresence(p), QVariant(), toSeconds(span.start), toSeconds(span.end),
             table.obstacleNames[obstacle]},
            {});
    }
  });
}

void writeActivities(const InstanceTable &table, const Schedule &schedule, Outputs &outputs) {
  QgsFields fields = table.fields;
  for (const QgsField &added : fieldsOf({{kStartTime, QMetaType::QDateTime},
                                         {kEndTime, QMetaType::QDateTime},
                                         {kStartWhy, QMetaType::QString},
                                         {kStartBy, QMetaType::QString},
                                         {kEndWhy, QMetaType::QString},
                                         {kEndBy, QMetaType::QString},
                                         {kPresenceStart, QMetaType::Double},
                                         {kPresenceEnd, QMetaType::Double}})) {
    // Activities may be solved again as presences, and then have these already.
    if (fields.lookupField(added.name()) < 0)
      fields.append(added);
  }
  const std::vector<Causes> causes = findCauses(table.instance, schedule);
  outputs.writeLayer("ACTIVITIES", {fields, table.geometryType, table.crs}, [&](const Outputs::AddRow &add) {
    for (int p = 0; p < table.instance.size(); ++p) {
      if (schedule[p].empty())
        continue;
      QgsAttributes attributes = table.rows[p].attributes();
      attributes.resize(fields.count());
      const auto set = [&](const char *first, const char *second,
                           const std::pair<QVariant, QVariant> &values) {
        attributes[fields.lookupField(first)] = values.first;
        attributes[fields.lookupField(second)] = values.second;
      };
      const Span presence = table.instance.presences()[p].span;
      set(kStart, kEnd, {toSeconds(schedule[p].start), toSeconds(schedule[p].end)});
      set(kPresenceStart, kPresenceEnd, {toSeconds(presence.start), toSeconds(presence.end)});
      set(kStartTime, kEndTime, clockTimesOf(table.rows[p], schedule[p]));
      set(kStartWhy, kStartBy, reasonOf(table, causes[p].start));
      set(kEndWhy, kEndBy, reasonOf(table, causes[p].end));
      add(attributes, table.rows[p].geometry());
    }
  });
}

} // namespace tl
