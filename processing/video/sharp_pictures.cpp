#include "processing/video/sharp_pictures.h"

#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>

#include <QPainter>

namespace tl {
namespace {

/// This draws a picture as much larger as the painter magnifies, with the painter shrunk to match.
class SharpPicture : public QgsRasterMarkerSymbolLayer {
public:
  explicit SharpPicture(const QgsRasterMarkerSymbolLayer &picture)
      : QgsRasterMarkerSymbolLayer(picture.path()), mPicture(picture.clone()) {
    setSize(picture.size());
    setSizeUnit(picture.sizeUnit());
    setDataDefinedProperties(picture.dataDefinedProperties());
  }

  SharpPicture *clone() const override { return std::make_unique<SharpPicture>(*mPicture).release(); }

  void renderPoint(QPointF point, QgsSymbolRenderContext &context) override {
    QPainter *painter = context.renderContext().painter();
    if (!painter)
      return;
    const double magnification = std::max(1.0, std::sqrt(std::abs(painter->worldTransform().determinant())));
    const std::unique_ptr<QgsRasterMarkerSymbolLayer> larger(mPicture->clone());
    larger->setSize(size() * magnification);
    larger->setSizeUnit(sizeUnit());
    const QgsScopedQPainterState unchanged(painter);
    painter->translate(point);
    painter->scale(1 / magnification, 1 / magnification);
    larger->startRender(context);
    larger->renderPoint({}, context);
    larger->stopRender(context);
  }

private:
  /// QGIS sets the size of a label's background on each copy, and this has all other settings.
  std::unique_ptr<QgsRasterMarkerSymbolLayer> mPicture;
};

} // namespace

void sharpenPictures(QgsPalLayerSettings &settings) {
  QgsTextFormat format = settings.format();
  const QgsMarkerSymbol *symbol = format.background().markerSymbol();
  if (!symbol || symbol->symbolLayerCount() != 1 || symbol->dataDefinedSize().isActive())
    return;
  const auto *picture = dynamic_cast<const QgsRasterMarkerSymbolLayer *>(symbol->symbolLayer(0));
  if (!picture || !picture->offset().isNull())
    return;
  std::unique_ptr<QgsMarkerSymbol> sharp(symbol->clone());
  sharp->changeSymbolLayer(0, std::make_unique<SharpPicture>(*picture).release());
  format.background().setMarkerSymbol(sharp.release());
  settings.setFormat(format);
}

} // namespace tl
