#pragma once

#include "processing/input/fleet/recorded_tracks.h"
#include "processing/input/route/route_features.h"
#include "processing/input/route/timed_lines.h"
#include "processing/run/open_layers.h"

#include <map>

namespace tl {

/// Returns whether a path is that of a device's file which only GPSBabel reads, such as FIT, packed or not.
bool isDeviceFile(const QString &path);
/// Returns whether a path is that of a GPX file, packed or not.
bool isGpxFile(const QString &path);

/// Reads the tracks of recordings. Use it on the thread that owns the layers.
class TrackReader {
public:
  /// Messages start with the `parameter`. Lines with one value of `trackId` are one track, and it may be
  /// empty.
  TrackReader(QString parameter, QString trackId, const Run &run);

  /// Returns whether a layer has the points or the lines of a recording's tracks, or other lines with a time
  /// in each vertex. Only a few features are read for this.
  bool isRecording(const QgsVectorLayer &layer);
  /// Reads a layer that `isRecording`.
  RecordedTracks tracksOf(const ChosenLayer &chosen);

  struct File {
    RecordedTracks tracks;
    bool hasWaypoints = false;
  };
  /// Reads a GPX file or a device's file.
  File fileAt(const QString &path);

private:
  struct LineInFile {
    TimedLine line;
    /// This names the feature that was made from the line. It is empty until one is found.
    QString owner = {};
  };

  std::vector<LineInFile> &linesInFileOf(const QgsVectorLayer &layer);
  /// Returns a time for each vertex of a feature, from the lines of its file that run through just those.
  /// These lines then belong to the `owner`, which names the feature.
  static QVariantList timesAlong(const RouteFeature &piece, const QString &owner,
                                 std::vector<LineInFile> &lines);
  std::vector<RecordedTrack> tracksOfLines(const ChosenLayer &chosen);

  QString mParameter;
  QString mTrackId;
  const Run &mRun;
  /// QGIS drops the times of a file's lines, so those are read from the file, once for all its layers.
  std::map<QString, std::vector<LineInFile>> mLinesByPath;
};

} // namespace tl
