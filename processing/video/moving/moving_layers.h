#pragma once

#include "processing/film/model/planned_label.h"
#include "processing/input/source/stored_tracks.h"

#include <qgsexpressioncontext.h>
#include <qgslinesymbol.h>
#include <qgsvectorlayer.h>

namespace tl {

/// These are the moving points of one layer, with all that it takes to draw them on any thread.
struct MovingLayer {
  /// The paths are in the CRS of the film's camera.
  StoredTracks stored;
  std::shared_ptr<const QgsLineSymbol> tail;
  /// These are the variables of the source layer. There are none if it is not at hand.
  QgsExpressionContextScope variables = {};
};
using MovingLayers = std::vector<std::shared_ptr<const MovingLayer>>;

/// Returns the moving points that a layer of labels stores, the topmost layer first. A source that is `among`
/// these layers gives its present look, and any other has the look that it had in the plan. With a null
/// `tail`, tails have the default symbol. Call this on the thread that owns the layers.
MovingLayers movingLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                            const QList<QgsMapLayer *> &among, const QgsCoordinateReferenceSystem &mapCrs,
                            std::shared_ptr<const QgsLineSymbol> tail);

} // namespace tl
