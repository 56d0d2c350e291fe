#pragma once

#include "core/geometry/geodesy.h"

#include <qgsfeature.h>

#include <vector>

class QgsVectorLayer;

namespace tl {

/// This is the way of one vehicle, as it was recorded.
struct RecordedTrack {
  struct Fix {
    double seconds = 0; ///< These are Unix seconds.
    LonLat place;       ///< It is not finite if the fix has no position.
    /// This is the fix's own point, or the line that it is a vertex of.
    QgsFeature row;
  };

  /// This is its name in the file or the layer, which may be empty, or the same as another's.
  QString ownName;
  /// The tracks of a file or a layer are numbered from 1.
  int number = 0;
  /// A track without usable times has no fixes.
  std::vector<Fix> fixes = {};
  /// If it has no fixes, this sentence says why.
  QString flaw = {};
  /// This tells it from the other tracks of its source, whatever else is in the film.
  QString key = {};
  /// Its label reads this, which no other track of the film does.
  QString name = {};
};

/// These are the tracks of one file or layer.
struct RecordedTracks {
  /// The tracks were read from this layer, which may be of a converted copy of the user's file.
  QgsVectorLayer *layer = nullptr;
  /// This is the source of the layer as it would be for the user's own file.
  QString source;
  /// This is the name of the recording's file, or of a table with lines.
  QString name;
  std::vector<RecordedTrack> tracks = {};
};

/// Gives each track its key and its name. A track whose own name is missing, or shared with another, is named
/// after its file, or gets its number.
void nameTracks(std::vector<RecordedTracks> &fleet);

} // namespace tl
