#pragma once

#include "processing/basics/animation.h"

#include <qgsvectorlayer.h>

namespace tl {

/// Gives one of our layers the style and temporal settings of its role. False for any other layer. Without a
/// label style, labels look as their plain fields say.
///
/// The style is made of plain QGIS expressions, so it plays without the plugin. It decides from the numeric
/// fields at the frame's first instant: datetimes lose their zone and milliseconds in files, and QGIS's
/// filter would show both labels of a handover that falls inside a frame.
bool applyStyle(QgsMapLayer *layer, const LabelStyle &labels = {});
/// The temporal settings alone.
void setTemporalRange(QgsVectorLayer &layer);
bool hasStyle(const QgsMapLayer &layer);
bool hasSymbols(const QgsVectorLayer &layer);

/// How far beyond the view, in planned pixels, an anchor can lie whose label is still seen. QGIS draws no
/// label whose anchor is outside the extent, so this much more must be rendered for labels to slide in.
QSize labelMargin(const QgsVectorLayer &activities);

} // namespace tl
