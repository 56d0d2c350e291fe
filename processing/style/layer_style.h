#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// Variables that the style of an activity layer obeys where they are set.
namespace variable {
constexpr auto kZoom = "temporal_labeling_zoom";   ///< Drawn pixels for one planned pixel.
constexpr auto kTime = "temporal_labeling_ms";     ///< The frame's animation time, in place of the map's.
constexpr auto kFade = "temporal_labeling_fade";   ///< Seconds.
constexpr auto kFirst = "temporal_labeling_first"; ///< The animation's first second; nothing fades there.
constexpr auto kLast = "temporal_labeling_last";
constexpr auto kDrawnElsewhere = "temporal_labeling_overlay"; ///< If set, the style draws no labels.
} // namespace variable

/// The opacity at which a fade begins, so that an active label is never invisible.
constexpr double kFaintest = 0.1;

/// Gives one of our layers the style and temporal settings of its role. False for any other layer.
///
/// The style is made of plain QGIS expressions, so it plays without the plugin. It decides from the numeric
/// fields at the frame's first instant: datetimes lose their zone and milliseconds in files, and QGIS's
/// filter would show both labels of a handover that falls inside a frame.
bool applyStyle(QgsMapLayer *layer);
/// The temporal settings alone.
void setTemporalRange(QgsVectorLayer &layer);
bool hasStyle(const QgsMapLayer &layer);
/// Whether the style still draws each label's own text in its planned place and time, in whatever format.
bool placesLabelsAsPlanned(const QgsVectorLayer &layer);

/// How far beyond the view, in planned pixels, an anchor can lie whose label is still seen. QGIS draws no
/// label whose anchor is outside the extent, so this much more must be rendered for labels to slide in.
QSize labelMargin(const QgsVectorLayer &activities);

} // namespace tl
