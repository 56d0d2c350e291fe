#pragma once

#include "core/camera/camera.h"
#include "core/model/instance.h"
#include "core/run/control.h"
#include "processing/qgis_versions.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsmapsettings.h>

#include <optional>

/// What passes between the steps, in the form that a layer is read into and written from.
namespace tl {

inline QDateTime utcOf(qint64 unixMilliseconds) {
  return QDateTime::fromMSecsSinceEpoch(unixMilliseconds, Qt::UTC);
}

inline QgsRectangle rectangleAround(Point centre, Point size) {
  return QgsRectangle::fromCenterAndSize({centre.x, centre.y}, size.x, size.y);
}

/// Ties animation time to the Temporal Controller's clock.
struct Clock {
  double epoch = 946'684'800; ///< Unix seconds at the start; 2000-01-01 by default.
  double rate = 1;            ///< Clock seconds in one animation second.

  QDateTime at(double milliseconds) const { return utcOf(std::llround(epoch * 1000 + rate * milliseconds)); }
  double millisecondsAt(double unixSeconds) const {
    return std::clamp((unixSeconds - epoch) * 1000 / rate, -1e15, 1e15);
  }
  Time timeAt(const QDateTime &clock) const {
    return std::llround((double(clock.toMSecsSinceEpoch()) - epoch * 1000) / rate);
  }
};

struct MapCamera {
  Camera camera;
  Clock clock;
  QgsCoordinateReferenceSystem crs;
  QString id; ///< Pairs the layers of one animation.

  /// The view at a time, with a margin of pixels on every side, at 96 dpi.
  QgsMapSettings settingsAt(Time time, QSize margin = {0, 0}) const;
};

/// A short text that is the same for equal cameras.
QString cameraId(const Camera &camera, const Clock &clock);

/// An instance with the rows that its presences came from or go to.
struct InstanceTable {
  Instance instance;
  QgsFields fields;
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  QgsCoordinateReferenceSystem crs;
  std::vector<QgsFeature> rows; ///< One a presence.
  QVariantList labelIds;        ///< Null for a label that is never in view.
  QStringList obstacleNames;

  /// The label's text where the rows have one, else its id.
  QString labelName(int label) const;
};

/// The names of the layers' fields. Users' scripts and files depend on them.
namespace field {
constexpr auto kTime = "time_s", kRotation = "rotation", kPixelSize = "pixel_size", kWidth = "width_px",
               kHeight = "height_px", kEpoch = "epoch_s", kRate = "time_rate", kX = "x", kY = "y",
               kCrs = "crs", kCameraId = "camera_id";
constexpr auto kLabelId = "label_id", kWeight = "weight", kStart = "start_s", kEnd = "end_s", kText = "text",
               kSourceLayer = "src_layer", kSourceFeature = "src_fid", kSourceKey = "src_key",
               kBoxLeft = "box_left", kBoxBottom = "box_bottom", kBoxWidth = "box_width",
               kBoxHeight = "box_height", kPinned = "pinned", kTrackId = "track_id";
constexpr auto kFont = "font", kFontStyle = "font_style", kFontSize = "font_px", kColor = "color",
               kOpacity = "opacity", kHalo = "halo_px", kHaloColor = "halo_color",
               kHaloOpacity = "halo_alpha", kSpacing = "spacing_px", kLineHeight = "line_step",
               kAlign = "align";
constexpr auto kLabelA = "label_a", kLabelB = "label_b", kObstacle = "obstacle";
constexpr auto kStartTime = "start_time", kEndTime = "end_time", kStartWhy = "start_why", kEndWhy = "end_why",
               kStartBy = "start_by", kEndBy = "end_by", kPresenceStart = "pres_start",
               kPresenceEnd = "pres_end";
} // namespace field

/// Of a presence's or an activity's row.
inline Span spanIn(const QgsFeature &row, const char *start = field::kStart, const char *end = field::kEnd) {
  return {fromSeconds(row.attribute(start).toDouble()), fromSeconds(row.attribute(end).toDouble())};
}
inline Box boxIn(const QgsFeature &row) {
  const auto number = [&](const char *name) { return row.attribute(name).toDouble(); };
  return {number(field::kBoxLeft), number(field::kBoxBottom), number(field::kBoxWidth),
          number(field::kBoxHeight)};
}

enum class LayerRole { Other, Camera, Presences, Activities };

/// What a layer is to us, judged by its fields.
LayerRole roleOf(const QgsMapLayer *layer);

/// Knows a source layer again after it is renamed.
QString sourceKeyOf(const QgsMapLayer &layer);
/// The layers whose features an activity layer labels.
QList<QgsVectorLayer *> sourceLayersOf(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &among);

} // namespace tl
