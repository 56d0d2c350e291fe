#pragma once

#include "processing/input/source/stored_tracks.h"

#include <qgsmarkersymbol.h>
#include <qgsrenderer.h>

/// These functions let a layer's renderer draw its moving points between their fixes.
namespace tl {

namespace variable {
/// This is a moving point's direction, in degrees clockwise from the top of the screen.
constexpr auto kTrackHeading = "track_heading";
/// While a tail is drawn, this variable holds the colour of the moving point that the tail belongs to.
constexpr auto kTrackColor = "track_color";
/// If this is set, the plugin draws the moving points, and so the style of the labels does not.
constexpr auto kMovedElsewhere = "temporal_labeling_moving";
} // namespace variable

/// Call this on the thread that owns the layer, which must have a renderer.
PointLook lookOfPoints(const QgsVectorLayer &layer);
/// Returns the XML of a renderer for a layer that has no symbols of its own. It gives the tracks dots in
/// colours that are easy to tell apart.
QString plainRendererOfTracks();
/// Returns the columns among these fields that a renderer reads.
QStringList columnsReadBy(const QgsFeatureRenderer &renderer, const QgsFields &fields);
/// Returns those of the fields that have one of the names, or all if QGIS's name for all is among them.
QStringList columnsNamed(const QSet<QString> &names, const QgsFields &fields);

/// Returns the fields of the features that `pointOfTrack` makes.
QgsFields fieldsOfMovingPoints(const StoredTracks &stored);
/// Returns a feature with the values that a track has at a time, but with no geometry. The map is turned by
/// `rotation` degrees.
QgsFeature pointOfTrack(const StoredTracks &stored, std::size_t track, Time time, double rotation,
                        const QgsFields &fields);
/// Returns a renderer for such features, or null if this QGIS lacks its kind.
std::unique_ptr<QgsFeatureRenderer> rendererOfMovingPoints(const PointLook &look);

/// Returns whether an expression asks for `@track_heading`, and for no column.
bool asksForHeadingAlone(const QString &expression);
/// Replaces `@track_heading` in the XML of a style with an expression, and returns whether it was there.
bool replaceHeading(const QDomDocument &style, const QString &heading);

/// Returns the colour by which a viewer knows a symbol. It must have been started with the context, whose
/// feature it draws.
QColor tellingColorOf(const QgsSymbol &symbol, const QgsExpressionContext &context);

/// This is a marker that needs no column of its layer, with the ids of the tracks that start with it.
struct FirstMarker {
  std::unique_ptr<QgsMarkerSymbol> marker;
  QColor color;
  QStringList tracks;
};
/// Returns the markers that the tracks have as they come into the film, for a QGIS without the plugin.
std::vector<FirstMarker> firstMarkersOf(const StoredTracks &stored);

} // namespace tl
