#pragma once

#include "processing/video/moving/moving_layers.h"

#include <qgsmapsettings.h>
#include <qgsrenderer.h>

namespace tl {

/// This class has the renderers of their layers draw the moving points of a frame, over their tails. One
/// thread at a time may use it.
class MovingSymbols {
public:
  explicit MovingSymbols(const MovingLayers &layers = {});

  bool isEmpty() const { return mLayers.empty(); }
  /// The painter must be in the pixels of `view`, which is the planned view at that time. If a
  /// `Perspective` is noted in it, the points stand upright and their tails lie on the ground.
  void paint(QPainter &painter, const QgsMapSettings &view, Time time);

private:
  struct Layer {
    std::shared_ptr<const MovingLayer> source;
    QgsFields fields;
    std::unique_ptr<QgsFeatureRenderer> renderer;
    std::unique_ptr<QgsLineSymbol> tail;
  };

  /// Points and tails that lie outside `visible`, in the painter's pixels, may be left out.
  static void paintLayer(Layer &layer, QPainter &painter, const QgsMapSettings &view, Time time,
                         const QRectF &visible);
  static void paintTails(Layer &layer, QgsRenderContext &context, Time time, const QRectF &near);
  static QgsFeatureList pointsOf(const Layer &layer, const QgsRenderContext &context, Time time,
                                 const QRectF &near);

  /// The lowest layer comes first.
  std::vector<Layer> mLayers;
};

} // namespace tl
