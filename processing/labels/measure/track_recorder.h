#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/source/stored_tracks.h"
#include "processing/labels/measure/version.h"
#include "processing/run/run.h"

namespace tl {

/// This class collects the moving points of a layer while it is measured, so that the plan can store them.
class TrackRecorder {
public:
  /// Returns null for a layer with “No Symbols” in a film without tails, whose labels bring plain dots. Call
  /// this on the thread that owns the layer.
  static std::unique_ptr<TrackRecorder> of(const QgsVectorLayer &layer, Time tail, const Run &run);

  /// Forgets all tracks, and begins those under a camera whose smallest pixel has this size.
  void start(const MapCamera &camera, double minPixelSize);
  /// Keeps as much of a track as the film needs. There is a version for each of the layer's fixes.
  void add(const QString &id, const Track &path, const SpanSet &lifetime, std::span<const Version> versions);
  bool hasTracks() const { return !mStored.tracks.empty(); }
  QString packed() const { return packedTracks(mStored); }

private:
  StoredTracks mStored;
  /// These are the indices of the stored columns among the layer's fields.
  std::vector<int> mFields;
  /// The tracks are kept for these times.
  Span mNeeded;
};

} // namespace tl
