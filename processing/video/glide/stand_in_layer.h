#pragma once

#include <qgspluginlayer.h>

namespace tl {

/// This layer takes another one's place in one thread's frames, and draws it in its own way.
class StandInLayer : public QgsPluginLayer {
public:
  explicit StandInLayer(const QgsMapLayer &original)
      : QgsPluginLayer(QStringLiteral("temporal_labeling_stand_in"), original.name()) {
    setBlendMode(original.blendMode());
    setScaleBasedVisibility(original.hasScaleBasedVisibility());
    setMinimumScale(original.minimumScale());
    setMaximumScale(original.maximumScale());
    setValid(true);
  }

  /// Returns whether the layer must be drawn into an image of its own.
  bool isSeeThrough() const { return opacity() < 1 || blendMode() != QPainter::CompositionMode_SourceOver; }

  bool readSymbology(const QDomNode &, QString &, QgsReadWriteContext &, StyleCategories) override {
    return true;
  }
  bool writeSymbology(QDomNode &, QDomDocument &, QString &, const QgsReadWriteContext &,
                      StyleCategories) const override {
    return true;
  }
  void setTransformContext(const QgsCoordinateTransformContext &) override {}
};

} // namespace tl
