#include "processing/algorithms/parameters/arguments.h"

#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"
#include "processing/run/twin_layers.h"

#include <qgsvectorlayer.h>

namespace tl {

bool takesLayers(const QgsProcessingParameterDefinition &definition) {
  return QStringList{"source", "vector", "layer", "multilayer"}.contains(definition.type());
}

bool Arguments::isSet(const QString &name) const {
  return definition(name) && !itemsOf(mValues.value(name)).isEmpty();
}

QVariant Arguments::valueOrDefault(const QString &name) const {
  return isSet(name) ? mValues.value(name) : valuesFromPreset().value(name, fallbackOf(*definition(name)));
}

const Preset *Arguments::preset() const {
  return isSet("PRESET") ? &presets().at(choice("PRESET")) : nullptr;
}

QVariantMap Arguments::valuesFromPreset() const {
  QVariantMap values = preset() ? valuesOf(*preset(), mAlgorithm) : QVariantMap();
  for (const QString &name : values.keys()) {
    if (isSet(name))
      values.remove(name);
  }
  return values;
}

QVariant Arguments::evaluated(const QVariant &value) const {
  return value.userType() == qMetaTypeId<QgsProperty>()
             ? value.value<QgsProperty>().value(mRun.context().expressionContext())
             : value;
}

double Arguments::number(const QString &name) const {
  const auto *range = dynamic_cast<const QgsProcessingParameterNumber *>(definition(name));
  const QVariant given = valueOrDefault(name);
  bool readable = true;
  if (isText(given))
    given.toDouble(&readable);
  const double value = QgsProcessingParameters::parameterAsDouble(range, given, mRun.context());
  if (!readable || !(value >= range->minimum() && value <= range->maximum()))
    fail(Text::tr("%1 is “%2”. Give a number from %3 to %4.")
             .arg(name, readable ? QString::number(value) : given.toString(),
                  QString::number(range->minimum()), QString::number(range->maximum())));
  return value;
}

int Arguments::choice(const QString &name) const {
  const auto *list = dynamic_cast<const QgsProcessingParameterEnum *>(definition(name));
  const QVariant given = evaluated(valueOrDefault(name));
  if (isBlank(given))
    return fallbackOf(*list).toInt();
  bool isNumber = false;
  const double index = given.toDouble(&isNumber);
  if (!isNumber || !(index >= 0 && index < double(list->options().size())))
    fail(Text::tr("%1 is “%2”. Give a number from 0 to %3.")
             .arg(name, given.toString(), QString::number(list->options().size() - 1)));
  return int(index);
}

bool Arguments::flag(const QString &name) const {
  return QgsProcessingParameters::parameterAsBoolean(definition(name), mValues, mRun.context());
}

QString Arguments::text(const QString &name) const {
  // Not parameterAsExpression, which puts the default in place of a broken expression without a word.
  return isSet(name)
             ? QgsProcessingParameters::parameterAsString(definition(name), mValues, mRun.context()).trimmed()
             : QString();
}

std::optional<double> Arguments::unixSeconds(const QString &name) const {
  if (!isSet(name))
    return std::nullopt;
  const QVariant value = evaluated(mValues.value(name));
  const std::optional<double> seconds = parseTime(value, name);
  if (!seconds && !isBlank(value))
    fail(Text::tr("%1 is “%2”, which is no date and time. Write it like 2024-05-01T08:30:00Z.")
             .arg(name, value.toString()));
  return seconds;
}

QgsCoordinateReferenceSystem Arguments::crs(const QString &name) const {
  if (!isSet(name))
    return {};
  auto crs = QgsProcessingParameters::parameterAsCrs(definition(name), mValues, mRun.context());
  if (const QVariant given = mValues.value(name); !crs.isValid() && isText(given) && given != "ProjectCrs")
    fail(Text::tr("%1 is “%2”, which is no known CRS. Give a code like EPSG:3857, or leave it empty.")
             .arg(name, given.toString()));
  return crs;
}

std::array<QString, 2> Arguments::positionFields() const {
  return {text("X_FIELD"), text("Y_FIELD")};
}

Selections Arguments::selectionsIn(const QVariant &value, bool selectedOnly) const {
  Selections selections;
  for (const QVariant &item : itemsOf(value)) {
    if (!selectedOnly && !item.value<QgsProcessingFeatureSourceDefinition>().selectedFeaturesOnly)
      continue;
    const QVariant whole = evaluated(wholeLayerOf(item));
    QObject *named = whole.value<QObject *>();
    if (!named)
      named = QgsProcessingUtils::mapLayerFromString(whole.toString(), mRun.context(), false);
    if (const auto *vector = qobject_cast<const QgsVectorLayer *>(named))
      selections[vector->id()] = vector->selectedFeatureIds();
  }
  return selections;
}

LayerReference Arguments::layer(const QString &name) const {
  const QVariant value = definition(name) ? mValues.value(name) : QVariant();
  return {.parameter = name,
          .value = value,
          .positionFields = positionFields(),
          .selections = selectionsIn(value, false)};
}

LayerReference Arguments::layers(const QString &name, bool selectedOnly) const {
  const QVariantList items = withTwinsApart(itemsOf(mValues.value(name)), mRun.context().project());
  return {.parameter = name,
          .value = items,
          .positionFields = positionFields(),
          .selectedOnly = selectedOnly,
          .selections = selectionsIn(items, selectedOnly)};
}

std::vector<LayerReference> Arguments::inputs() const {
  std::vector<LayerReference> references;
  for (const QgsProcessingParameterDefinition *parameter : definitions()) {
    if (!takesLayers(*parameter) && parameter->type() != QgsProcessingParameterExtent::typeName())
      continue;
    for (const QVariant &item : itemsOf(mValues.value(parameter->name())))
      references.push_back({.parameter = parameter->name(), .value = evaluated(wholeLayerOf(item))});
  }
  return references;
}

} // namespace tl
