#pragma once

#include "core/scene/focus.h"
#include "processing/animation/map_camera.h"
#include "processing/labels/measure/measured_scene.h"
#include "processing/run/run.h"

/// These functions find the subject of a film in its camera.
namespace tl {

struct FocusOptions {
  /// A label at the subject weighs this many times as much as one at the edge.
  double factor = 1;
  /// This says whether the user gave the factor, and so should hear if it can do nothing.
  bool isGiven = false;
  /// This says whether labels keep off the way between a tour's stops even with a factor of 1.
  bool avoidsWayOfTour = false;
};

/// Returns the stops at which a tour holds for some time.
std::vector<Focus::Stop> heldStopsOf(const MapCamera &camera);

/// Returns the stops or the route of a camera, or the moving points that it follows. The result has none of
/// them if the options ask for nothing.
Focus focusOf(const MapCamera &camera, const FocusOptions &options, std::vector<FollowedPoint> followed,
              const Run &run);

/// Returns by how many map units a route may stray from a line and still run along it.
double toleranceOfRoute(const MapCamera &camera);

/// Adds the labels of the streets that the route runs along, and those of the obstacles that are the route.
void addStreetsOfRoute(const MeasuredScene &measured, const Surroundings &surroundings, double tolerance,
                       Focus &focus);

} // namespace tl
