#pragma once

#include "tests/support/qgis_session.h"

#include <qgsproject.h>
#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>
#include <qgsvectortilerenderer.h>

#include <QProcess>

/// The example town as a vector-tile basemap.
namespace tl::test {

/// `town-tiles.mbtiles`, its style `town-tiles.json`, and their source `town.gpkg`.
inline QString townFile(const QString &name = "town-tiles.mbtiles") {
  static const int status =
      QProcess::execute(TL_PYTHON, {"-B", TL_SOURCE "/resources/example/make_tiles.py", scratchPath("town")});
  if (status != 0)
    qFatal("The town's tiles cannot be made.");
  return scratchPath("town/" + name);
}

inline QgsVectorLayer *townLayer(const QString &name) {
  auto *layer = new QgsVectorLayer(townFile("town.gpkg|layername=" + name), name);
  QgsProject::instance()->addMapLayer(layer, false);
  return layer;
}

/// In the project, with the town's style. By default from the file.
inline QgsVectorTileLayer *townTiles(const QString &source = {}) {
  // A run opens a file with its style only if the project does not have that file.
  writeFile("styled.json", readFile(townFile("town-tiles.json")));
  Call call("labeltimeline", {{"BASEMAP", writeFile("styled.mbtiles", readFile(townFile()))}});
  QgsVectorTileLayer *styled = call.context().temporaryLayerStore()->layers<QgsVectorTileLayer *>().at(0);
  auto *layer = new QgsVectorTileLayer(source.isEmpty() ? "type=mbtiles&url=" + townFile() : source, "Town");
  layer->setRenderer(styled->renderer()->clone());
  layer->setLabeling(styled->labeling()->clone());
  QgsProject::instance()->addMapLayer(layer);
  return layer;
}

/// Leaves those for which `change` returns true.
inline void editRules(QgsVectorTileLayer *layer,
                      const std::function<bool(QgsVectorTileBasicLabelingStyle &)> &change) {
  auto *labeling = dynamic_cast<QgsVectorTileBasicLabeling *>(layer->labeling());
  QList<QgsVectorTileBasicLabelingStyle> kept;
  for (QgsVectorTileBasicLabelingStyle &style : labeling->styles()) {
    if (change(style))
      kept << style;
  }
  labeling->setStyles(kept);
}

/// The market square in EPSG:3857.
constexpr Point kMarket{-2'337'709, 5'645'716};

} // namespace tl::test
