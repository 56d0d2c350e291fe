#pragma once

#include <qgssymbollayer.h>

namespace tl {

/// This is the base of a marker that takes another one's place in a symbol, and has a copy of it draw in its
/// own way. It cannot be stored.
class MarkerWrapper : public QgsMarkerSymbolLayer {
public:
  explicit MarkerWrapper(const QgsMarkerSymbolLayer &marker)
      : mMarker(dynamic_cast<QgsMarkerSymbolLayer *>(marker.clone())) {
    mSize = marker.size();
    mSizeUnit = marker.sizeUnit();
    mSizeMapUnitScale = marker.sizeMapUnitScale();
    mAngle = marker.angle();
    mColor = marker.color();
    setDataDefinedProperties(marker.dataDefinedProperties());
  }

  QVariantMap properties() const override { return {}; }
  QColor strokeColor() const override { return mMarker->strokeColor(); }
  bool usesMapUnits() const override { return mMarker->usesMapUnits(); }
  QSet<QString> usedAttributes(const QgsRenderContext &context) const override {
    return mMarker->usedAttributes(context);
  }
  void prepareExpressions(const QgsSymbolRenderContext &context) override {
    QgsMarkerSymbolLayer::prepareExpressions(context);
    mMarker->prepareExpressions(context);
  }
  QRectF bounds(QPointF point, QgsSymbolRenderContext &context) override {
    return mMarker->bounds(point, context);
  }
  void stopRender(QgsSymbolRenderContext &context) override { mMarker->stopRender(context); }

protected:
  QgsMarkerSymbolLayer &wrapped() const { return *mMarker; }
  /// Draws the wrapped marker with the angles that QGIS has given this one.
  void drawWrapped(QPointF point, QgsSymbolRenderContext &context) {
    mMarker->setAngle(mAngle);
    mMarker->setLineAngle(mLineAngle);
    mMarker->renderPoint(point, context);
  }

private:
  std::unique_ptr<QgsMarkerSymbolLayer> mMarker;
};

} // namespace tl
