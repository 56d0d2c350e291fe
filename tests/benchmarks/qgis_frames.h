#pragma once

#include "tests/benchmarks/benchmark.h"

#include <qgslabelingresults.h>
#include <qgsmaprenderersequentialjob.h>
#include <qgsnullsymbolrenderer.h>

/// QGIS's own labeling, as the baseline.
namespace tl::benchmark {

constexpr Time kFrame = 40;

struct QgisFrame {
  QImage image;
  QList<QgsLabelPosition> labels;
};

inline QgisFrame renderWithQgis(const MapCamera &camera, const QList<QgsMapLayer *> &layers, Time time) {
  QgsMapSettings settings = camera.settingsAt(time);
  settings.setLayers(layers);
  settings.setIsTemporal(true);
  settings.setTemporalRange(
      {camera.clock.at(double(time)), camera.clock.at(double(time + kFrame)), true, false});
  QgsMapRendererSequentialJob job(settings);
  job.start();
  job.waitForFinished();
  const std::unique_ptr<QgsLabelingResults> results(job.takeLabelingResults());
  return {job.renderedImage(), results->allLabels()};
}

/// Gives the layers the same font and fixed position for QGIS and for us.
inline QList<QgsMapLayer *> labeled(const QVariantMap &parameters, bool withSymbols) {
  QList<QgsMapLayer *> layers;
  for (const QString &id : parameters["LAYERS"].toStringList()) {
    auto *layer = QgsProject::instance()->mapLayer<QgsVectorLayer *>(id);
    QgsPalLayerSettings settings = test::labelSettings("name", 13);
    settings.obstacleSettings().setIsObstacle(false);
    test::setLabeling(layer, settings);
    if (!withSymbols)
      layer->setRenderer(new QgsNullSymbolRenderer);
    layers << layer;
  }
  return layers;
}

} // namespace tl::benchmark
