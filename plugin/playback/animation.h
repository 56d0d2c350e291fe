#pragma once

#include "processing/animation/map_camera.h"
#include "processing/film/model/planned_label.h"

#include <QPointer>
#include <qgsvectorlayer.h>

namespace tl {

/// An animation as its two layers hold it.
struct Animation {
  QPointer<QgsVectorLayer> activities;
  std::shared_ptr<const PlannedLabels> showings = std::make_shared<PlannedLabels>();
  QString cameraLayerId;
  /// Labels can be played without a camera, on the user's own view.
  std::optional<MapCamera> camera;
  Clock clock;
  Span period;
  /// A sentence that says what is wrong with the layers, or nothing.
  QString problem;

  /// Either layer may be null.
  static Animation of(QgsVectorLayer *activities, QgsVectorLayer *camera);
  /// Returns whether there is a camera that tilts at any time.
  bool isTilted() const { return camera && camera->camera.tilts(); }
  /// Reads the rows of the labels again.
  void readShowings();
};

} // namespace tl
