#pragma once

#include "processing/run/layer_reference.h"
#include "processing/run/mixed_shapes.h"
#include "processing/run/run.h"

/// These functions turn references into open layers. Call them on the thread that owns the layers.
namespace tl {

/// This is an open layer, with the features of it that count.
struct ChosenLayer {
  QgsMapLayer *layer = nullptr;
  /// If this is not set, all features count.
  std::optional<QgsFeatureIds> selection = {};
};

/// A layer that we made in memory keeps the source that it was made from in this custom property.
constexpr auto kCopiedFrom = "temporal_labeling/copied_from";
/// This custom property is true if such a layer has only some of the rows of its source.
constexpr auto kCopiedInPart = "temporal_labeling/copied_in_part";

/// Each of these returns null if the value cannot be opened in that way.
QgsVectorLayer *vectorLayerOf(const QVariant &value, const Run &run);
std::unique_ptr<QgsProcessingFeatureSource> featureSourceOf(const QVariant &value, const Run &run);

/// Such a function gets an item of a reference and its layer, which may be null. It returns a layer to use
/// instead, or null.
using LayerSubstitute = std::function<QgsMapLayer *(const QVariant &, QgsMapLayer *)>;
/// Such a function may open an item before QGIS tries to. It returns no layers to leave the item to QGIS.
using LayerOpener = std::function<QList<QgsMapLayer *>(const QVariant &)>;
/// Opens each layer of a reference once. A file that the run itself opens gets the style that is stored with
/// it, and brings all its folders.
QList<QgsMapLayer *> openLayers(const LayerReference &reference, const Run &run,
                                const LayerSubstitute &substitute = {}, const LayerOpener &opener = {});

/// Returns a layer, and the other folders of its file if the run itself has opened that. A first folder
/// that only holds other folders is left out.
QList<QgsMapLayer *> withOtherFolders(const QString &parameter, QgsMapLayer &first, const Run &run);
/// Returns a layer, and one more for every other kind of geometry that it holds.
std::vector<ChosenLayer> withOtherKinds(const ChosenLayer &chosen, MixedShapeUse use, const Run &run);

/// Returns whether the layer is a file or a table that was opened for this run, and is in no project.
bool wasOpenedFor(const Run &run, const QgsMapLayer &layer);
/// Gives a file that the run has opened the style that is stored with it, which Processing leaves out.
void loadStyleOnce(QgsMapLayer &layer, const Run &run);
/// QGIS 3.22 names all layers that it opens from one file after the file. This names one after its table.
void nameAfterTable(QgsMapLayer &layer);

} // namespace tl
