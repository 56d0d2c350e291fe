#pragma once

#include "processing/animation/map_camera.h"
#include "processing/film/model/film_labels.h"

namespace tl {

/// Gives each presence of an instance the texts and looks that were measured for its scene. `stops` says, by
/// label, when a tour holds at it.
FilmLabels labelsOfScene(Instance instance, const MeasuredScene &measured, const MapCamera &camera,
                         const std::map<int, SpanSet> &stops, const QgsCoordinateTransformContext &transforms,
                         const Control &control);

} // namespace tl
