#pragma once

#include <QVariant>

/// What a dialog starts with, as ids of the open project's layers. Null if there are none.
namespace tl {

/// The visible vector layers that have labels, also if playback has switched those off.
QVariant likelyLabeledLayers();
/// A track, or else the line layer that looks most like one way.
QVariant likelyRoute();

/// The project's entries that are ours, and the one that lists the layers whose labels playback has hidden.
constexpr auto kProjectScope = "temporal_labeling";
constexpr auto kHiddenKey = "hidden_labels";

} // namespace tl
