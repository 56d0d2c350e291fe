#pragma once

#include "processing/input/tiles/zoom_steps.h"

#include <qgsfeature.h>

namespace tl {

/// This is a feature of one tile that a label rule names.
struct Sighting {
  int rule = 0;
  TileId tile;
  /// This number is the same for all sightings of one feature of the tile, under whichever rule.
  qint64 origin = 0;
  QgsFeature feature;
  /// The rule names the feature at these steps of the zoom.
  ZoomSteps::Choice steps;
  bool wantsPoint = false; ///< A rule for points names an area at one point.
};

/// A *thing* is a place, a street or an area, however many tiles repeat it. This holds what one rule names of
/// it. The feature's id is the thing's, under every rule.
struct TileThing {
  int rule = 0;
  QgsFeature feature;
  ZoomSteps::Choice steps;
};

/// Tiles overlap, cut their features and repeat them at each level, with no identity. This finds the things
/// behind the sightings of one name, each with its finest geometry. They are numbered from `nextId` on.
std::vector<TileThing> thingsOf(const std::vector<Sighting> &sightings, const TileGrid &grid,
                                QgsFeatureId &nextId);

/// Returns a text that is the same for two ways to write a name, such as “Monte-Carlo” and “MONTE CARLO”.
QString plainNameOf(const QString &text);

} // namespace tl
