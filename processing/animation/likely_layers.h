#pragma once

#include <QVariant>

/// These functions return what a dialog starts with, as ids of the open project's layers. The result is null
/// if no layer fits.
namespace tl {

/// Returns the visible vector layers that have labels, even if playback has switched the labels off.
QVariant likelyLabeledLayers();
/// Returns a layer of track points, or else the line layer that looks most like one way.
QVariant likelyRoute();

/// Our entries in a project have this scope. The one with this key lists the layers whose labels playback has
/// hidden.
constexpr auto kProjectScope = "temporal_labeling";
constexpr auto kHiddenKey = "hidden_labels";

} // namespace tl
