#pragma once

#include "processing/film/model/planned_label.h"
#include "processing/input/overlay/film_layout.h"
#include "processing/run/layer_reference.h"
#include "processing/run/run.h"
#include "processing/video/glide/raster_plates.h"
#include "processing/video/tile_cache.h"

#include <qgsvectorlayer.h>

namespace tl {

/// The layers under a film's labels, and copies of them that look as they do on the canvas.
class Backdrop {
public:
  using TileCaches = std::map<const QgsMapLayer *, std::shared_ptr<TileCache>>;

  /// On the thread that owns the layers. `ground` holds all views of the film. `layout` may be null.
  Backdrop(const LayerReference &background, const Run &run, QgsReferencedRectangle ground,
           const QgsVectorLayer &activities, const PlannedLabels &labels, const FilmLayout *layout);

  /// All, also those in groups.
  const QList<QgsMapLayer *> &layers() const { return mLayers; }
  /// Those of the map itself, with the first on top.
  const QList<QgsMapLayer *> &topLayers() const { return mTop; }
  /// For a group that is rendered as one layer; null for any other.
  const QList<QgsMapLayer *> *membersOf(const QgsMapLayer &layer) const {
    return mMembers.contains(&layer) ? &mMembers.at(&layer) : nullptr;
  }
  /// Those of the vector-tile layers that we draw ourselves. They watch their servers themselves.
  const TileCaches &tileCaches() const { return mTileCaches; }
  /// Those of a frame on which the picture of any layer depends, beside the view.
  QSet<QString> timeVariables() const;
  /// Null for a layer that can no longer be opened, unless it `mayOpenLater`. One that was planned loses its
  /// own labels.
  std::unique_ptr<QgsMapLayer> copyOf(QgsMapLayer &layer) const;
  /// For cached vector tiles whose labels were not planned, a layer that has QGIS place those. Else null.
  std::unique_ptr<QgsMapLayer> labelsOf(QgsMapLayer &layer) const;

private:
  std::unique_ptr<QgsMapLayer> styledCopyOf(QgsMapLayer &layer) const;
  QList<QgsMapLayer *> adopt(const QList<QgsMapLayer *> &wanted, bool isChosen, const Run &run);
  void cacheTiles(QgsMapLayer &layer, const Run &run);
  void cacheRaster(QgsMapLayer &layer);

  QgsReferencedRectangle mGround;
  QgsCoordinateTransformContext mTransforms;
  QList<QgsMapLayer *> mLayers;
  QList<QgsMapLayer *> mTop;
  std::map<const QgsMapLayer *, QList<QgsMapLayer *>> mMembers;
  QList<QgsMapLayer *> mPlanned;
  TileCaches mTileCaches;
  std::map<const QgsMapLayer *, std::shared_ptr<RasterPlates>> mPlates;
  QMap<QString, QString> mStyles;
  std::map<const QgsMapLayer *, std::unique_ptr<QgsVectorLayer>> mEdited;
};

/// A basemap whose server is busy cannot even be opened.
bool mayOpenLater(const QgsMapLayer &layer);
QString missingLayerText(const QString &name);

} // namespace tl
