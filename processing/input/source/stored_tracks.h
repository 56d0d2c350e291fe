#pragma once

#include "core/scene/track.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>

#include <QPainter>

#include <optional>

namespace tl {

/// This is one moving point, whether it has a label or not.
struct PointTrack {
  /// This is the row of the layer that holds from a time of the film on.
  struct Row {
    Time from = 0;
    QgsFeatureId feature = 0;
    /// There is one value for each of `StoredTracks::columns`.
    QgsAttributes values;
  };

  QString id;
  /// The path is in the map CRS, and has the positions that the point's label has.
  Track path;
  /// The point is on the map at these times. They reach back before the film, as its first tail does.
  SpanSet lifetime;
  /// The rows are in the order of time, and there is at least one.
  std::vector<Row> rows;

  const Row &rowAt(Time time) const;
  /// Returns the direction of travel in degrees clockwise from the map's north. A point that stands keeps the
  /// direction in which it came, or has that in which it will leave.
  double headingAt(Time time) const;
};

/// This says how a layer draws its points.
struct PointLook {
  /// This is the XML of the renderer.
  QString renderer;
  double opacity = 1;
  QPainter::CompositionMode blendMode = QPainter::CompositionMode_SourceOver;
  /// These are the denominators of the limits of the layer's scale range. A 0 means that there is no limit.
  double zoomedIn = 0;
  double zoomedOut = 0;
};

/// These are the moving points of one layer. The plan stores them, because the layer may be a file that no
/// project has, and because the rows of its labels say nothing of a point while its name is hidden.
struct StoredTracks {
  QgsCoordinateReferenceSystem layerCrs;
  QgsCoordinateReferenceSystem mapCrs;
  /// Positions are stored as whole multiples of this many map units.
  double precision = 1;
  /// A tail reaches back for this long. With 0 there is none.
  Time tail = 0;
  PointLook look;
  /// The tracks of a fleet were made from a recording, and are not the rows of its layer.
  bool isFleet = false;
  /// These are the names of the layer's columns whose values are stored with each fix. They are only those
  /// that the renderer reads.
  QStringList columns;
  std::vector<PointTrack> tracks;
};

/// Returns the tracks as one compressed word, which has no spaces.
QString packedTracks(const StoredTracks &stored);
/// Returns nothing for a text that is empty or damaged.
std::optional<StoredTracks> unpackedTracks(const QString &packed);

} // namespace tl
