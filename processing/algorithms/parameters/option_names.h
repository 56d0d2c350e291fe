#pragma once

#include "processing/algorithms/parameters/arguments.h"

namespace tl {

/// Returns a parameter's title in the dialog, without the remark in brackets that gives its unit.
QString shortTitleOf(const QgsProcessingParameterDefinition &definition);

/// Messages name an option by its id, which only those who write scripts know. This puts the dialog's title
/// in front of each, as in: “Shortest showing” (MIN_DURATION). Text between quotation marks is the user's,
/// and stays as it is.
QString withTitlesOfOptions(const QString &message, const QgsProcessingAlgorithm &algorithm);

/// Returns a sentence that lists what the preset of a call sets, or nothing if it has no preset.
QString presetSentenceOf(const Arguments &arguments);

} // namespace tl
