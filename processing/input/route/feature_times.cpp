#include "processing/input/route/feature_times.h"

#include "processing/animation/clock.h"
#include "processing/input/values/column_survey.h"
#include "processing/input/values/given_field.h"
#include "processing/input/values/values.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {

FeatureTimes::FeatureTimes(const QString &given, const QgsFeatureSource &source, const QgsVectorLayer *layer,
                           const QString &name, const QgsExpressionContext &context) {
  const QgsFields fields = source.fields();
  const int field = fieldNamedBy(given, fields);
  if (field < 0 && !given.isEmpty()) {
    const QgsExpression expression(given);
    if (expression.hasParserError() || !missingFieldOf(expression, fields).isEmpty())
      fail(Text::tr("TIME_FIELD is “%1”, but the route “%2” has no such field. Use one of %3, or an "
                    "expression of them.")
               .arg(given, name, fields.names().join(", ")));
    mExpression = {given, "TIME_FIELD", name, context};
    mHeader = "TIME_FIELD";
    return;
  }
  const QgsFeatureList sample = TimeCells::sampleOf(source);
  if (QgsWkbTypes::geometryType(source.wkbType()) == compat::kLineGeometry) {
    findInLines(fields, sample, layer);
    return;
  }
  mCells = field < 0 ? TimeCells::foundIn(fields, sample)
                     : TimeCells::around(field, fields, sample, /*joinsDate=*/true);
  mHeader = mCells.header();
  if (const int plain = mCells.plainColumn(); plain >= 0)
    mColumns.push_back({plain, {layer, fields.at(plain).name()}});
}

void FeatureTimes::findInLines(const QgsFields &fields, const QgsFeatureList &sample,
                               const QgsVectorLayer *layer) {
  std::array<int, 2> ends{-1, -1};
  for (int field = 0; field < fields.count() && !sample.isEmpty(); ++field) {
    const ColumnSurvey column(fields.at(field), field, sample);
    // Converters from GPX to GeoJSON write a list with one time for each vertex.
    if (column.header.endsWith(Word::ListOfTimes) && isList(sample.front().attribute(field))) {
      mColumns = {{field}};
      mHeader = column.header.text();
      return;
    }
    // Whole days do not count, since they are more likely those on which a road was open.
    const bool isTime = column.holds == ColumnSurvey::Holds::Instants || column.isUnixTime();
    const auto isNamed = [&](Word word) {
      return column.header.startsWith(word) || column.header.endsWith(word);
    };
    if (!isTime || !(isNamed(Word::Start) || isNamed(Word::End)))
      continue;
    int &end = isNamed(Word::Start) ? ends[0] : ends[1];
    if (end < 0)
      end = field;
  }
  if (ends[0] < 0 || ends[1] < 0)
    return;
  for (const int field : ends)
    mColumns.push_back({field, {layer, fields.at(field).name()}});
  mHeader = fields.at(ends[0]).name() + ", " + fields.at(ends[1]).name();
}

void FeatureTimes::load() {
  for (Column &column : mColumns)
    column.stored = column.file.read();
}

QVariant FeatureTimes::Column::of(const QgsFeature &feature) const {
  const auto seconds = stored.constFind(feature.id());
  return seconds == stored.constEnd() ? feature.attribute(field) : utcOf(std::llround(1000 * *seconds));
}

QVariant FeatureTimes::of(const QgsFeature &feature, const QgsExpressionContext &context) {
  if (mColumns.size() == 2)
    return QVariantList{mColumns[0].of(feature), mColumns[1].of(feature)};
  if (!mColumns.empty())
    return mColumns[0].of(feature);
  return mExpression.isSet() ? mExpression.value(context) : mCells.of(feature);
}

} // namespace tl
