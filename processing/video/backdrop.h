#pragma once

#include "processing/film/model/planned_label.h"
#include "processing/input/overlay/film_layout.h"
#include "processing/run/layer_reference.h"
#include "processing/run/run.h"
#include "processing/video/glide/raster_patch_cache.h"
#include "processing/video/tile_cache.h"
#include "processing/video/timed/film_rows.h"

#include <qgsvectorlayer.h>

namespace tl {

/// The backdrop is the layers under a film's labels. It makes copies of them that look as they do on the
/// canvas.
class Backdrop {
public:
  using TileCaches = std::map<const QgsMapLayer *, std::shared_ptr<TileCache>>;
  using PatchCaches = std::map<const QgsMapLayer *, std::shared_ptr<RasterPatchCache>>;
  using RowsOfLayers = std::map<const QgsMapLayer *, std::shared_ptr<FilmRows>>;

  /// The constructor must run on the thread that owns the layers. `layout` may be null.
  Backdrop(const LayerReference &background, const Run &run, const MapCamera &camera,
           const QgsVectorLayer &activities, const PlannedLabels &labels, const FilmLayout *layout);

  /// Returns all layers, including those in groups.
  const QList<QgsMapLayer *> &layers() const { return mLayers; }
  /// Returns the layers of the map itself, the topmost first.
  const QList<QgsMapLayer *> &topLayers() const { return mTop; }
  /// Returns the members of a group that is rendered as one layer, or null for any other layer.
  const QList<QgsMapLayer *> *membersOf(const QgsMapLayer &layer) const {
    return mMembers.contains(&layer) ? &mMembers.at(&layer) : nullptr;
  }
  /// Returns the caches of the vector-tile layers that we draw ourselves. Each cache watches its own server.
  const TileCaches &tileCaches() const { return mTileCaches; }
  const PatchCaches &patchCaches() const { return mPatches; }
  /// Returns the rows of the layers that are drawn by the times of the plan, here or in a layout's other
  /// maps. They must be read before a frame is drawn.
  const RowsOfLayers &filmRows() const { return mFilmRows; }
  /// Returns whether the camera tilts at any time.
  bool isTilted() const { return mIsTilted; }
  /// Returns the variables of a frame, other than the view, on which the picture of any layer depends.
  QSet<QString> timeVariables() const;
  /// Returns a copy to draw from, or null for a layer that can no longer be opened, unless it `mayOpenLater`.
  /// The copy of a layer whose labels were planned has no labels of its own, nor the symbols that come with
  /// them.
  std::unique_ptr<QgsMapLayer> copyOf(QgsMapLayer &layer) const;
  /// For cached vector tiles whose labels were not planned, this returns a layer that has QGIS place those
  /// labels. For any other layer it returns null.
  std::unique_ptr<QgsMapLayer> labelsOf(QgsMapLayer &layer) const;

private:
  std::unique_ptr<QgsMapLayer> styledCopyOf(QgsMapLayer &layer) const;
  QList<QgsMapLayer *> adopt(const QList<QgsMapLayer *> &wanted, bool isChosen, const Run &run);
  void drawByTimesOfPlan(QgsVectorLayer &layer, const TimedSource &source, const MapCamera &camera,
                         const Run &run);
  void cacheTiles(QgsMapLayer &layer, const Run &run);
  void cacheRaster(QgsMapLayer &layer);

  QgsReferencedRectangle mGround;
  bool mIsTilted;
  QgsCoordinateTransformContext mTransforms;
  QList<QgsMapLayer *> mLayers;
  QList<QgsMapLayer *> mTop;
  std::map<const QgsMapLayer *, QList<QgsMapLayer *>> mMembers;
  QList<QgsMapLayer *> mPlanned;
  /// The symbols of these layers come and go with their labels.
  QList<QgsMapLayer *> mWithoutSymbols;
  RowsOfLayers mFilmRows;
  TileCaches mTileCaches;
  PatchCaches mPatches;
  QMap<QString, QString> mStyles;
  std::map<const QgsMapLayer *, std::unique_ptr<QgsVectorLayer>> mEdited;
};

/// Returns whether a layer that is not valid may open later, as a basemap does whose server was busy.
bool mayOpenLater(const QgsMapLayer &layer);
QString missingLayerText(const QString &name);
/// Returns the warning about those of the layers that draw labels which were not planned, and which so lie on
/// the ground of a tilted view. It is empty if there are none.
QString labelsOnGroundText(const QList<QgsMapLayer *> &layers, const QList<QgsMapLayer *> &planned);

} // namespace tl
