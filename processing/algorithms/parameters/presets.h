#pragma once

#include "processing/algorithms/parameters/parameters.h"

#include <qgsprocessingalgorithm.h>

namespace tl {

/// A kind of film. It is one row of values for ordinary options, and of the few habits that have no option.
struct Preset {
  QString name;
  /// These few words follow the name in the dialog's list.
  QString purpose;
  /// These are the values of the options that the user leaves empty, by the parameters' names.
  QVariantMap values;
  /// Whether larger areas come first, no name is spent twice, and labels prefer the places at which their
  /// symbol is not in doubt and at which they need not fade.
  bool favoursReadability = false;
  /// No text is smaller than this many pixels, unless the user gives TEXT_SCALE.
  double smallestText = 0;
  /// Whether no label touches the marker, not even that of a place which the traveller passes.
  bool keepsMarkerFree = false;
};

/// Returns the presets in the order of the choices of PRESET.
const std::vector<Preset> &presets();
/// Returns those of a preset's values for which an algorithm has a use.
QVariantMap valuesOf(const Preset &preset, const QgsProcessingAlgorithm &algorithm);
/// Returns an option's value as the dialog words it.
QString valueText(const QgsProcessingParameterDefinition &option, const QVariant &value);

/// Declares PRESET.
void declarePreset(const Parameters &parameters);

} // namespace tl
