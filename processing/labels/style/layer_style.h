#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/source/timed_source.h"
#include "processing/labels/style/carried_symbols.h"

#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace tl {

/// This says how the rows of presences and activities are drawn.
struct LabelStyle {
  std::shared_ptr<const QgsAbstractVectorLayerLabeling> labeling;
  double referenceScale = -1;
  /// Where symbols come and go with their labels, this draws them in place of the layers that are listed.
  std::shared_ptr<const QgsFeatureRenderer> renderer = {};
  std::vector<SymbolSource> symbolSources = {};
  /// Playback and export draw these layers by the times of the plan.
  std::vector<TimedSource> timedSources = {};
  /// The plan has settled the labels of these layers, even if it shows none, so QGIS must not draw them.
  std::vector<SymbolSource> plannedSources = {};
};

/// Gives one of our layers the style and temporal settings of its role. Returns false for any other layer.
/// Without a label style, labels look as their plain fields say.
///
/// The style is made of plain QGIS expressions, so it plays without the plugin. It decides from the numeric
/// fields at the frame's first instant: datetimes lose their zone and milliseconds in files, and QGIS's
/// filter would show both labels of a handover that falls inside a frame.
bool applyStyle(QgsMapLayer *layer, const LabelStyle &labels = {});
/// Gives a layer only the temporal settings, and leaves its style alone.
void setTemporalRange(QgsVectorLayer &layer);
bool hasStyle(const QgsMapLayer &layer);
/// Returns a copy of the layer's label style. A style from an earlier version of the plugin gets the marks by
/// which we know our expressions.
LabelStyle labelStyleOf(const QgsVectorLayer &layer);
/// Returns the same style, changed to take these columns from a row's current look.
LabelStyle readingLooks(const LabelStyle &style, const QSet<QString> &columns);
/// Returns the layers whose symbols a layer of labels draws in their stead.
std::vector<SymbolSource> symbolSourcesOf(const QgsVectorLayer &layer);
/// Returns the layers that were labeled. The list is empty for a plan from before format 4.
std::vector<SymbolSource> plannedSourcesOf(const QgsVectorLayer &layer);
/// Returns whether a layer of labels has symbols that the plugin does not draw in its stead, such as the
/// plain dots of an earlier release.
bool hasSymbols(const QgsVectorLayer &layer);

} // namespace tl
