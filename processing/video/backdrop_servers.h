#pragma once

#include "processing/input/web/server_watch.h"
#include "processing/video/backdrop.h"
#include "processing/video/raster_tile_count.h"

namespace tl {

/// This class deals with the servers of a backdrop before the first frame and after the last: it says what
/// the film will ask of them, and what they have lacked.
class BackdropServers {
public:
  /// The constructor must run on the thread that owns the layers.
  BackdropServers(const Backdrop &backdrop, const MapCamera &camera, const Run &run);

  /// Returns the layers that QGIS fetches for a frame. A cache of vector tiles has a watch of its own.
  const std::vector<ServerWatch::Watched> &watched() const { return mWatched; }
  /// Warns of servers that forbid films, and fails if the frames need more than `mostTiles`
  /// raster tiles of one layer. It makes no request.
  void checkBeforeFrames(const FramesToDraw &frames, int mostTiles, const MapCamera &camera,
                         const Run &run) const;
  /// Warns of the tiles that were absent, and fails if a server has refused all. `watch` is that of the
  /// `watched` layers.
  void checkAfterFrames(ServerWatch &watch, const Run &run) const;

private:
  Backdrop::TileCaches mTileCaches;
  Backdrop::PatchCaches mPatches;
  std::vector<ServerWatch::Watched> mWatched;
  std::vector<RasterTileCount> mCounts;
  QStringList mPolicyWarnings;
};

} // namespace tl
