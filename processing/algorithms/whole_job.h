#pragma once

#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/parameters/camera_parameters.h"

namespace tl {

/// All that differs between the algorithms that plan a whole film: the camera, the labels and their schedule.
struct WholeJob {
  QString name;
  QString title;
  QString help;
  /// These parameters of the camera are on the dialog's first screen, after the layers and the preset.
  QStringList firstScreen;
  void (*declareCamera)(const Parameters &) = nullptr;
  /// Puts the camera into a request, whose other parts are read already.
  void (*readCamera)(const Arguments &, Request &) = nullptr;
  /// An algorithm that no earlier release had takes the values that the dialogs start from as its defaults.
  bool hasBetterDefaults = false;
};

Recipe recipeOf(const WholeJob &job);

} // namespace tl
