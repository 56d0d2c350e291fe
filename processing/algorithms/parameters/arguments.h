#pragma once

#include "processing/algorithms/parameters/presets.h"
#include "processing/run/layer_reference.h"
#include "processing/run/run.h"

#include <qgsprocessingalgorithm.h>

namespace tl {

/// The values that one call of an algorithm was given, by the names of its parameters. A value that was left
/// out is the preset's, or else the default of its declaration, so each default stands in one place.
class Arguments {
public:
  /// All three must outlive this.
  Arguments(const QgsProcessingAlgorithm &algorithm, const QVariantMap &values, const Run &run)
      : mAlgorithm(algorithm), mValues(values), mRun(run) {}

  const Run &run() const { return mRun; }
  QgsProcessingParameterDefinitions definitions() const { return mAlgorithm.parameterDefinitions(); }
  /// Returns null if the algorithm has no such parameter.
  const QgsProcessingParameterDefinition *definition(const QString &name) const {
    return mAlgorithm.parameterDefinition(name);
  }
  const QVariantMap &values() const { return mValues; }

  /// Returns null if the call chooses no preset.
  const Preset *preset() const;
  /// Returns the preset's values for those options that the user has left empty.
  QVariantMap valuesFromPreset() const;

  /// Whether the user gave a value that is not blank.
  bool isSet(const QString &name) const;
  QVariant valueOrDefault(const QString &name) const;
  /// Returns the value itself, or what it gives if it is data-defined.
  QVariant evaluated(const QVariant &value) const;
  /// Fails outside the parameter's range, which QGIS does not check for every caller.
  double number(const QString &name) const;
  std::optional<double> optionalNumber(const QString &name) const {
    return isSet(name) ? std::optional(number(name)) : std::nullopt;
  }
  int integer(const QString &name) const { return int(number(name)); }
  int choice(const QString &name) const;
  bool flag(const QString &name) const;
  /// Returns a field's name or an expression, which is empty if it is not set.
  QString text(const QString &name) const;
  /// Returns a date and time as Unix seconds. With no zone it is UTC, like the Temporal Controller's.
  std::optional<double> unixSeconds(const QString &name) const;
  /// The result is invalid if the parameter is not set.
  QgsCoordinateReferenceSystem crs(const QString &name) const;

  /// Returns the texts of X_FIELD and Y_FIELD, which are empty if the algorithm has none.
  std::array<QString, 2> positionFields() const;
  /// The reference is not set if the algorithm has no such parameter. It notes what is selected now.
  LayerReference layer(const QString &name) const;
  /// Does the same for a list of layers. With `selectedOnly`, each counts only with its selection.
  LayerReference layers(const QString &name, bool selectedOnly = false) const;
  /// Returns a reference for each parameter that may name a file which the run reads.
  std::vector<LayerReference> inputs() const;

private:
  Selections selectionsIn(const QVariant &value, bool selectedOnly) const;

  const QgsProcessingAlgorithm &mAlgorithm;
  const QVariantMap &mValues;
  const Run &mRun;
};

bool takesLayers(const QgsProcessingParameterDefinition &definition);

} // namespace tl
