#pragma once

#include "core/camera/journey.h"
#include "core/run/control.h"
#include "core/scene/track.h"
#include "processing/animation/clock.h"
#include "processing/animation/layer_fields.h"
#include "processing/qgis/qgis_versions.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsmapsettings.h>
#include <qgsreferencedgeometry.h>

#include <optional>

namespace tl {

inline QgsRectangle rectangleAround(Point centre, Point size) {
  return QgsRectangle::fromCenterAndSize({centre.x, centre.y}, size.x, size.y);
}

/// The milliseconds of a frame in playback and in planning.
constexpr Time kUsualFrame = 40;
/// For so long before and after a label changes its look, it has the room of both, for a cross-fade.
constexpr Time kHalfHandover = 150;

struct MapCamera {
  Camera camera;
  Clock clock;
  QgsCoordinateReferenceSystem crs;
  QString id; ///< Pairs the layers of one animation.
  /// What its views take over from the project; may be null.
  std::shared_ptr<const QgsMapSettings> project = {};
  Journey journey = {}; ///< Empty for a camera that is its own traveller.
  /// The names of a tour's stops, each from its time on; empty between them.
  std::vector<std::pair<Time, QString>> stops = {};
  /// The holds at stops that are features, each with the key that the feature's label would have.
  std::vector<std::pair<Span, QString>> stopKeys = {};

  /// In the middle of the view, unless the journey says otherwise.
  Traveller travellerAt(Time time) const;
  /// Its way, with a fix at each keyframe.
  std::vector<Fix> wayOfTraveller() const;
  /// The variables of the route and the tour, such as `route_distance`. What is not known is null.
  QVariantMap readOutsAt(Time time) const;

  /// A rectangle that holds all its views, however they are turned.
  QgsReferencedRectangle ground() const;
  /// The pixels of a picture of the view. QGIS keeps the resolution as a float, and rounds by that.
  QSize sizeAt(double resolution) const {
    return QSize(camera.width(), camera.height()) * double(float(resolution));
  }
  /// The view at a time, with a margin of pixels on every side, at 96 dpi.
  QgsMapSettings settingsAt(Time time, QSize margin = {0, 0}) const;
  /// The same with the clock's range, for a frame that lasts `length` milliseconds.
  QgsMapSettings frameAt(Time time, double length, QSize margin = {0, 0}) const;
  /// The map's and the Temporal Controller's variables in that frame, and the read-outs.
  std::unique_ptr<QgsExpressionContextScope> variablesAt(Time time, double length) const;
};

inline QVariant nullUnlessFinite(double number) {
  return std::isfinite(number) ? number : QVariant();
}

QString shortHash(const QByteArray &bytes);
/// A short text that is the same for equal cameras.
QString cameraId(const Camera &camera, const Clock &clock);

/// A number that follows the view and the time of a keyframe, by about one for a pixel of change. Unlike a
/// hash, it bears the rounding of any file format.
double checksumOf(const Camera &camera, std::size_t keyframe);
/// The id of a camera that was edited has this after that of the original, and then a hash.
constexpr char kEditedMark = '~';

} // namespace tl
