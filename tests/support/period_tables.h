#pragma once

#include "tests/support/qgis_session.h"

/// Tables with a row for each thing and period, and a still film of them.
namespace tl::test {

inline QString rectangle(double left, double bottom, double width, double height) {
  return QgsGeometry::fromRect(QgsRectangle(left, bottom, left + width, bottom + height)).asWkt();
}

inline QString newYear(int year) {
  return QStringLiteral("%1-01-01").arg(year);
}

/// The values of a row are its name, its start, its end and a number.
inline QgsVectorLayer *addPeriods(const QString &type, const std::vector<Row> &rows,
                                  const QString &text = R"("name")") {
  QgsVectorLayer *layer = addLayer(
      "regions",
      type + "?crs=EPSG:3857&field=name:string&field=begin:string&field=until:string&field=cases:integer",
      rows);
  QgsPalLayerSettings settings = labelSettings(text, 14);
  settings.isExpression = true;
  settings.setDataDefinedProperties({});
  settings.placement = compat::LabelPlacement::AroundPoint;
  settings.dist = type == "Point" ? 2 : 0;
  if (type != "Point")
    settings.placement =
        type == "LineString" ? compat::LabelPlacement::Line : compat::LabelPlacement::Horizontal;
  setLabeling(layer, settings);
  return layer;
}

/// Returns a row that holds for one year.
inline Row rowOfYear(const QString &wkt, const QString &name, int year, int cases = 0) {
  return {wkt, {name, newYear(year), newYear(year + 1), cases}};
}

/// These are the parameters of `labeltimeline` for the years 2000 to 2019. A year takes about half a second,
/// and a map unit is one pixel.
inline QVariantMap twentyYearsOf(const QgsVectorLayer *layer) {
  return {{"LAYERS", layer->id()},
          {"TIME_FIELD", "begin"},
          {"END_FIELD", "until"},
          {"EXTENT", "0,640,0,400 [EPSG:3857]"},
          {"CRS", "EPSG:3857"},
          {"VIEW_WIDTH", 640},
          {"VIEW_HEIGHT", 400},
          {"DURATION", 10},
          {"START_TIME", newYear(2000)},
          {"END_TIME", newYear(2020)},
          {"PLACES", 1}};
}

/// Returns the middle of a year in the film of `twentyYearsOf`.
inline Time middleOfYear(int year) {
  return Time(year - 2000) * 500 + 250;
}

inline PlannedLabels labelsPlannedBy(Call &call) {
  if (!call.error().isEmpty())
    qFatal("%s", qUtf8Printable(call.error()));
  return readPlannedLabels(featuresOf(call.layer("ACTIVITIES")));
}

inline PlannedLabels timelineOf(const QVariantMap &parameters) {
  Call call("labeltimeline", parameters);
  return labelsPlannedBy(call);
}

inline QSet<QString> keysOf(const PlannedLabels &labels) {
  QSet<QString> keys;
  for (const PlannedLabel &label : labels)
    keys << label.firstLook().key;
  return keys;
}

inline PlannedLabels shownAt(PlannedLabels labels, Time time) {
  std::erase_if(labels, [&](const PlannedLabel &label) { return !label.span.contains(time); });
  return labels;
}

inline Time labelTimeOf(const PlannedLabels &labels) {
  Time sum = 0;
  for (const PlannedLabel &label : labels)
    sum += label.span.length();
  return sum;
}

} // namespace tl::test
