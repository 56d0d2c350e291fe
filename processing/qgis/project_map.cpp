#include "processing/qgis/project_map.h"

#include "processing/qgis/qgis_versions.h"

#include <qgslayout.h>
#include <qgslayoutitemmap.h>
#include <qgsproject.h>

#include <QThread>

namespace tl {
namespace {

/// Returns the settings of a layout's map, since that is the map that QGIS sets up from a project with no
/// window. Taking its settings carries over those that a later QGIS adds. Those that are meant for paper are
/// set back to a screen's.
QgsMapSettings ofLayoutMap(QgsProject &project) {
  const QgsProjectDirtyBlocker unchanged(&project);
  QgsLayout layout(&project);
  const QgsLayoutItemMap map(&layout);
  QgsMapSettings settings =
      map.mapSettings(QgsRectangle(0, 0, 1, 1), {1, 1}, /*dpi=*/96, /*includeLayerSettings=*/false);
  const QgsMapSettings plain;
  settings.setFlags(plain.flags());
  settings.setDpiTarget(plain.dpiTarget());
  settings.setSimplifyMethod(plain.simplifyMethod());
  settings.setTextRenderFormat(plain.textRenderFormat());
  settings.setExpressionContext({});
  settings.setLayers({});
  return settings;
}

} // namespace

std::shared_ptr<const QgsMapSettings> mapSettingsOf(QgsProject *project) {
  // A model may prepare its steps on another thread, where there can be no layout.
  const bool isAtHome = project && project->thread() == QThread::currentThread();
  auto settings = std::make_shared<QgsMapSettings>(isAtHome ? ofLayoutMap(*project) : QgsMapSettings());
  compat::drawAsCanvas(*settings, project);
  if (project) {
    settings->setPathResolver(project->pathResolver());
    settings->setEllipsoid(project->ellipsoid());
    settings->setTransformContext(project->transformContext());
    settings->setLabelingEngineSettings(project->labelingEngineSettings());
  }
  return settings;
}

} // namespace tl
