#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/film/label_sources.h"

/// The parameters that say what is labeled, how, and what labels keep clear of.
namespace tl {

/// Declares LAYERS and BASEMAP, which a dialog lists before the camera's parameters.
void declareLabeledLayers(const Parameters &parameters);
void declareLabelOptions(const Parameters &parameters);
LabelRequest readLabels(const Arguments &arguments);

/// Declares X_FIELD and Y_FIELD. The label options include them.
void declarePositionFields(const Parameters &parameters);
void declareLayout(const Parameters &parameters, const QString &help);
/// An algorithm that plans no labels lacks these parameters, and gets empty options.
ScreenOptions readScreen(const Arguments &arguments);

} // namespace tl
