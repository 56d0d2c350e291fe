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

/// A frame lasts this many milliseconds in playback and in planning.
constexpr Time kUsualFrame = 40;
/// For this many milliseconds before and after a label changes its look, it has the room of both looks, for a
/// cross-fade.
constexpr Time kHalfHandover = 150;

/// This is a tour's stay at one stop. The traveller rests on the stop meanwhile.
struct StopHold {
  Span span;
  QString name = {};
  /// If the stop is a feature, this is the key that the feature's label would have.
  QString key = {};
  /// The stop's card shows this text and the picture at this path. Either may be empty.
  QString caption = {};
  QString picture = {};

  bool hasCard() const { return !span.empty() && !(caption.isEmpty() && picture.isEmpty()); }
};

/// Labels leave a square of this many pixels to the marker of a stop.
constexpr double kRoomOfStopMarker = 24;
/// The key of a card starts with this, where that of another label has its layer's table.
constexpr auto kTableOfCards = "cards";

/// This is a camera together with what ties it to a map: its CRS, its clock, and the traveller or the stops
/// that it follows.
struct MapCamera {
  Camera camera;
  Clock clock;
  QgsCoordinateReferenceSystem crs;
  QString id; ///< The layers of one animation are matched by this id.
              /// The camera's views take over these settings of the project. It may be null.
  std::shared_ptr<const QgsMapSettings> project = {};
  Journey journey = {}; ///< It is empty for a camera that follows neither a route nor stops.
  /// A tour has one hold for each stop, in their order.
  std::vector<StopHold> holds = {};
  /// This says whether the camera is a tour whose journey leads through the markers of its stops. One that
  /// was stored before format 4 knows only when it holds, and not where its stops lie.
  bool marksStops = false;

  /// Returns the hold that lasts at a time, its last instant included, or else null.
  const StopHold *holdAt(Time time) const;
  bool hasCards() const { return std::ranges::any_of(holds, &StopHold::hasCard); }

  /// Returns the traveller at a time. It is in the middle of the view, unless the journey says otherwise.
  Traveller travellerAt(Time time) const;
  /// Returns the traveller's way, with a fix at each keyframe.
  std::vector<Fix> wayOfTraveller() const;
  /// Returns the variables of the route and the tour, such as `route_distance`. What is not known is null.
  QVariantMap readOutsAt(Time time) const;

  /// Returns a rectangle that holds all views of the camera, however they are turned.
  QgsReferencedRectangle ground() const;
  /// Returns the size of a picture that has `resolution` pixels for each of the view. QGIS keeps the
  /// resolution as a float, and rounds by that.
  QSize sizeAt(double resolution) const {
    return QSize(camera.width(), camera.height()) * double(float(resolution));
  }
  /// Returns the view at a time, with a margin of pixels on every side, at 96 dpi.
  QgsMapSettings settingsAt(Time time, QSize margin = {0, 0}) const;
  /// Returns `settingsAt` with the clock's range, for a frame that lasts `length` milliseconds.
  QgsMapSettings frameAt(Time time, double length, QSize margin = {0, 0}) const;
  /// Returns the map's and the Temporal Controller's variables in a frame, together with `readOutsAt`.
  std::unique_ptr<QgsExpressionContextScope> variablesAt(Time time, double length) const;
};

inline QVariant nullUnlessFinite(double number) {
  return std::isfinite(number) ? number : QVariant();
}

QString shortHash(const QByteArray &bytes);
/// Returns a short text that is the same for equal cameras.
QString cameraId(const Camera &camera, const Clock &clock);

/// Returns a number that follows the view and the time of a keyframe, by about one for a pixel of change.
/// Unlike a hash, it bears the rounding of any file format.
double checksumOf(const Camera &camera, std::size_t keyframe);
/// The id of an edited camera is that of the original, this mark, and then a hash.
constexpr char kEditedMark = '~';

} // namespace tl
