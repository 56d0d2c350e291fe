#pragma once

// All that `core` promises to keep working, in these headers' paths. Any other header may change.

#include "core/camera/route_camera.h"   // buildCamera(route, projection, options), and Camera
#include "core/camera/tour.h"           // buildTour(stops, width, height)
#include "core/events/build_instance.h" // buildInstance(tree, scene), and the same for a list of Labels
#include "core/model/validator.h"       // Instance, Schedule, Rules and validate(instance, schedule, rules)
#include "core/run/control.h"           // Control, for progress and cancelling
#include "core/solvers/apply_edits.h"   // applyEdits(instance, edits, rules, workerPath), with Edit
#include "core/solvers/solve.h"         // solve(instance, options)
