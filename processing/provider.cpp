#include "processing/provider.h"

#include "processing/algorithms/algorithm.h"
#include "processing/input/tiles/pmtiles.h"
#include "processing/input/web/web_traffic.h"
#include "processing/run/plugin_folder.h"

#include <qgsproject.h>
#include <qgsrendercontext.h>

namespace tl {

QString Provider::name() const {
  return Text::tr("Temporal Labeling");
}

QIcon Provider::icon() const {
  return QIcon(svgIconPath());
}

QString Provider::svgIconPath() const {
  return iconPath("temporal_labeling");
}

QStringList Provider::supportedOutputVectorLayerExtensions() const {
  return FileFormat::writableSuffixes();
}

bool Provider::load() {
  // At exit QGIS 3.22 deletes the project, whose layers leave their open files to be closed later, and then
  // shuts GDAL down. Closing them after that aborts the process, so they are closed in between.
  connect(QgsProject::instance(), &QObject::destroyed, this,
          [] { QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete); });
  // QGIS keeps the ellipsoid of its first render context for good, but takes it apart when the thread that
  // made it ends. PROJ's next message then crashes QGIS 3.22. So the first one is made here, on the main
  // thread.
  const QgsRenderContext firstContext;
  WebTap::install();
  answerRequestsForPmTiles();
  return QgsProcessingProvider::load();
}

void Provider::loadAlgorithms() {
  for (const Recipe &recipe : {labelRouteRecipe(), labelTourRecipe(), labelTimelineRecipe(),
                               exportAnimationRecipe(), buildCameraRecipe(), buildTourRecipe(),
                               buildInstanceRecipe(), solveRecipe(), validateRecipe(), compareRecipe()})
    addAlgorithm(std::make_unique<Algorithm>(recipe).release());
}

} // namespace tl
