#pragma once

#include "processing/qgis/qgis_versions.h"

#include <qgsfeature.h>

#include <array>

/// This describes the fields of our layers, for readers and writers alike.
namespace tl {

/// These are the names of the layers' fields. Users' scripts and files depend on them.
namespace field {
constexpr auto kTime = "time_s", kRotation = "rotation", kPixelSize = "pixel_size", kWidth = "width_px",
               kHeight = "height_px", kEpoch = "epoch_s", kRate = "time_rate", kX = "x", kY = "y",
               kCrs = "crs", kCameraId = "camera_id", kChecksum = "checksum", kTilt = "tilt";
constexpr auto kMarkerX = "marker_x", kMarkerY = "marker_y", kDistance = "distance_m", kSpeed = "speed_kmh",
               kAltitude = "altitude_m", kStop = "stop", kStopKey = "stop_key", kStopNumber = "stop_no",
               kCaption = "caption", kPicture = "picture";
/// Formats that have only cells keep the geometry as WKT, and its CRS, in these two.
constexpr auto kAnchor = "anchor", kAnchorCrs = "anchor_crs";
constexpr auto kLabelId = "label_id", kWeight = "weight", kStart = "start_s", kEnd = "end_s", kText = "text",
               kSourceLayer = "src_layer", kSourceFeature = "src_fid", kSourceKey = "src_key",
               kSourceId = "src_id", kBoxLeft = "box_left", kBoxBottom = "box_bottom",
               kBoxWidth = "box_width", kBoxHeight = "box_height", kPinned = "pinned", kTrackId = "track_id";
constexpr auto kFont = "font", kFontStyle = "font_style", kFontSize = "font_px", kColor = "color",
               kOpacity = "opacity", kHalo = "halo_px", kHaloColor = "halo_color",
               kHaloOpacity = "halo_alpha", kSpacing = "spacing_px", kLineHeight = "line_step",
               kAlign = "align";
constexpr auto kRule = "rule", kQuadrant = "quadrant", kOffsetX = "offset_x", kOffsetY = "offset_y",
               kPointsAt = "points_at", kChanges = "changes", kLooks = "looks", kLooksId = "looks_id",
               kSymbol = "v_symbol", kSymbolBox = "symbol_box", kOffsets = "offsets",
               kOffsetsId = "offsets_id";
constexpr auto kAngle = "angle", kOutline = "outline", kPath = "path", kInDegrees = "in_degrees",
               kSite = "site";
constexpr auto kPlace = "place", kIdle = "idle", kThinned = "thinned", kSkips = "skips",
               kStreet = "street_id", kKey = "key", kAtStop = "at_stop", kFormat = "tl_format",
               kCharacters = "characters", kMustShow = "must_show";
constexpr auto kLabelA = "label_a", kLabelB = "label_b", kObstacle = "obstacle", kPlaceA = "place_a",
               kPlaceB = "place_b", kOverlaps = "overlaps";
constexpr auto kStartTime = "start_time", kEndTime = "end_time", kStartWhy = "start_why", kEndWhy = "end_why",
               kStartBy = "start_by", kEndBy = "end_by", kPresenceStart = "pres_start",
               kPresenceEnd = "pres_end";
/// A format with short cells keeps the texts of these columns in its style, and has their ids in another.
struct KeptInStyle {
  const char *texts;
  const char *ids;
};
constexpr std::array kKeptInStyle{KeptInStyle{.texts = kLooks, .ids = kLooksId},
                                  KeptInStyle{.texts = kOffsets, .ids = kOffsetsId}};
inline bool holdsIdsOfStyle(const QString &column) {
  return std::ranges::any_of(kKeptInStyle, [&](const KeptInStyle &kept) {
    return column.compare(QLatin1String(kept.ids), Qt::CaseInsensitive) == 0;
  });
}
/// Returns the name of a column for a CRS that is too long for one cell: crs, crs_2, crs_3 and so on.
inline QString crsPart(int index) {
  return index == 0 ? kCrs : QStringLiteral("%1_%2").arg(kCrs).arg(index + 1);
}
} // namespace field

/// Layers are written in this version of the format. Those before 4 have no column that says their version.
constexpr int kFormatVersion = 4;

/// This custom property marks a style as ours. It is 1 where the expressions have no marks, 2 where they
/// have, and 3 where a camera's symbols are the traveller's.
constexpr auto kStyleMark = "temporal_labeling/style";
/// This custom property lists the layers whose symbols a layer of labels draws in their stead.
constexpr auto kSymbolSourcesMark = "temporal_labeling/symbols_of";
constexpr QgsMapLayer::StyleCategories kStoredStyleParts = QgsMapLayer::Symbology | QgsMapLayer::Labeling |
                                                           QgsMapLayer::Rendering | QgsMapLayer::Temporal |
                                                           QgsMapLayer::CustomProperties;
/// Larger weights could pass for infinite in a total.
constexpr double kLargestWeight = 1e20;

QgsFields fieldsOf(std::initializer_list<std::pair<const char *, QMetaType::Type>> list);
/// Returns all features of a layer, and none if the layer is null.
QgsFeatureList featuresOf(const QgsVectorLayer *layer);

enum class LayerRole { Other, Camera, Presences, Activities };

/// Returns what a layer is to us, judged by its fields.
LayerRole roleOf(const QgsMapLayer *layer);
LayerRole roleOf(const QgsFields &fields, bool hasGeometry);
/// Returns the fields that a layer lacks to be drawn as labels.
QStringList missingLabelFields(const QgsFields &fields);

} // namespace tl
