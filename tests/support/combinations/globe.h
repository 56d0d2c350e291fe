#pragma once

#include "core/geometry/point.h"
#include "tests/support/combinations/dice.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>
#include <qgsgeometry.h>

#include <optional>

/// Places on the globe. Nothing here uses the product's own projecting or cutting, which it is to judge.
namespace tl::test::combinations {

constexpr double kMetresInRadian = 6'371'000;
constexpr auto kDegrees = "EPSG:4326";

/// A round part of the globe, with a plane of its own in which 1 is the radius.
struct Patch {
  QgsPointXY centre;
  double radius = 0; ///< Metres.

  /// The longitude may lie beyond 180°.
  QgsPointXY at(Point local) const {
    const double arc = local.length() * radius / kMetresInRadian;
    const double bearing = std::atan2(local.x, local.y);
    const double from = radians(centre.y());
    const double to =
        std::asin(std::sin(from) * std::cos(arc) + std::cos(from) * std::sin(arc) * std::cos(bearing));
    const double east = std::atan2(std::sin(bearing) * std::sin(arc) * std::cos(from),
                                   std::cos(arc) - std::sin(from) * std::sin(to));
    return {centre.x() + degrees(east), degrees(to)};
  }
};

inline QgsPointXY wrapped(const QgsPointXY &place) {
  return {std::remainder(place.x(), 360), place.y()};
}

/// Between degrees and a CRS, point by point.
class Projection {
public:
  explicit Projection(const QgsCoordinateReferenceSystem &crs)
      : mForward(QgsCoordinateReferenceSystem(kDegrees), crs, QgsCoordinateTransformContext()),
        mBack(crs, QgsCoordinateReferenceSystem(kDegrees), QgsCoordinateTransformContext()) {}

  /// Nothing for a place that the CRS cannot hold, such as one behind its horizon.
  std::optional<QgsPointXY> toMap(const QgsPointXY &place) const {
    const std::optional<QgsPointXY> position = tried(mForward, wrapped(place));
    const std::optional<QgsPointXY> again = position ? tried(mBack, *position) : std::nullopt;
    // The inverse of Robinson's projection is no more exact than this.
    constexpr double kSameDegrees = 0.2;
    const bool returns =
        again && std::abs(again->y() - place.y()) < kSameDegrees &&
        std::abs(std::remainder(again->x() - place.x(), 360)) * std::cos(radians(place.y())) < kSameDegrees;
    return returns ? position : std::nullopt;
  }

  /// Nothing for a position beside the map: one whose place is drawn over `tolerance` map units away.
  std::optional<QgsPointXY> toGlobe(const QgsPointXY &position, double tolerance) const {
    const std::optional<QgsPointXY> place = tried(mBack, position);
    const std::optional<QgsPointXY> again = place ? tried(mForward, *place) : std::nullopt;
    return again && again->distance(position) <= tolerance ? place : std::nullopt;
  }

private:
  static std::optional<QgsPointXY> tried(const QgsCoordinateTransform &transform, const QgsPointXY &point) {
    try {
      const QgsPointXY result = transform.transform(point);
      return std::isfinite(result.x()) && std::isfinite(result.y()) ? std::optional(result) : std::nullopt;
    } catch (const QgsCsException &) {
      return std::nullopt;
    }
  }

  QgsCoordinateTransform mForward;
  QgsCoordinateTransform mBack;
};

/// In parts that lie within ±180°, as in a usual file of countries.
inline QgsGeometry cutAtDateLine(const QgsGeometry &shape) {
  QVector<QgsGeometry> parts;
  for (const double shift : {-360, 0, 360}) {
    QgsGeometry moved = shape;
    moved.translate(shift, 0);
    for (const QgsGeometry &part :
         moved.intersection(QgsGeometry::fromRect(QgsRectangle(-180, -90, 180, 90))).asGeometryCollection()) {
      if (part.type() == shape.type() && !part.isEmpty())
        parts << part;
    }
  }
  return QgsGeometry::collectGeometry(parts);
}

struct Region {
  QString name;
  Patch patch;
  QString homeCrs; ///< One that holds the whole region in one piece.
  bool hasTiles = false;

  bool isPolar() const { return std::abs(patch.centre.y()) > 80; }
  /// The scale at which half of the radius fills a view.
  double usualScale() const { return std::round(5 * patch.radius); }
};

inline Region drawRegion(Dice dice) {
  // This is where `town_tiles.h` has its town.
  const Region town{.name = "town", .patch = {{-21, 45.153}, 800}, .homeCrs = "EPSG:32627", .hasTiles = true};
  return dice.oneOf<Region>({town,
                             town,
                             town,
                             {.name = "Europe", .patch = {{15, 50}, 1500e3}, .homeCrs = "EPSG:3035"},
                             {.name = "Brazil", .patch = {{-50, -12}, 2500e3}, .homeCrs = "EPSG:3857"},
                             {.name = "Taveuni", .patch = {{179.99, -16.8}, 5e3}, .homeCrs = "EPSG:3832"},
                             {.name = "Bering Sea", .patch = {{-179, 60}, 700e3}, .homeCrs = "EPSG:3832"},
                             {.name = "Pacific", .patch = {{-175, 25}, 4000e3}, .homeCrs = "EPSG:3832"},
                             {.name = "Arctic", .patch = {{30, 88}, 900e3}, .homeCrs = "EPSG:3995"},
                             {.name = "Antarctic", .patch = {{-100, -84}, 1500e3}, .homeCrs = "EPSG:3031"}});
}

inline QString utmZoneOf(const QgsPointXY &place) {
  return QString("EPSG:%1").arg((place.y() < 0 ? 32701 : 32601) + int((place.x() + 180) / 6));
}

inline QString polarCrsOf(const QgsPointXY &place) {
  return place.y() < 0 ? "EPSG:3031" : "EPSG:3995";
}

inline QString drawSourceCrs(Dice &dice, const Region &region) {
  return dice.oneOf<QString>({kDegrees, kDegrees, kDegrees, region.homeCrs,
                              region.isPolar() ? utmZoneOf(region.patch.centre) : "EPSG:3857"});
}

/// EPSG:3832 is Mercator and EPSG:8859 is Equal Earth, both around the Pacific. ESRI:54030 is Robinson.
inline QString drawMapCrs(Dice &dice, const Region &region) {
  const QgsPointXY centre = region.patch.centre;
  // Seen from one side, a large region has the horizon in view.
  const QString globe = QString("PROJ:+proj=ortho +lat_0=%1 +lon_0=%2 +R=6371000 +units=m")
                            .arg(centre.y())
                            .arg(centre.x() + dice.oneOf({0, 45}));
  return dice.oneOf<QString>({"EPSG:3857", utmZoneOf(centre), polarCrsOf(centre), "EPSG:3832", "EPSG:3832",
                              "EPSG:8857", "EPSG:8859", "ESRI:54030", globe, globe});
}

} // namespace tl::test::combinations
