#include "plugin/playback/user_view.h"

#include "processing/animation/map_camera.h"
#include "processing/input/tiles/basemap.h"

#include <qgsproject.h>
#include <qgsprojecttimesettings.h>
#include <qgstemporalutils.h>
#include <qgsvectorlayer.h>

#include <QJsonDocument>

namespace tl {
namespace {

constexpr auto kViewKey = "user_view";

QVariant storedTime(const QDateTime &time) {
  return time.isValid() ? QVariant(double(time.toMSecsSinceEpoch())) : QVariant();
}

QDateTime restoredTime(const QVariant &value) {
  return value.isNull() ? QDateTime() : utcOf(value.toLongLong());
}

/// Returns a CRS as XML, as a project stores it. That keeps its code, its datum and its epoch.
QString storedCrs(const QgsCoordinateReferenceSystem &crs) {
  QDomDocument document;
  QDomNode root = document.appendChild(document.createElement("crs"));
  crs.writeXml(root, document);
  return document.toString(-1);
}

QgsCoordinateReferenceSystem restoredCrs(const QVariantMap &view) {
  // The first release stored WKT.
  auto crs = QgsCoordinateReferenceSystem::fromWkt(view["crs"].toString());
  if (QDomDocument document; document.setContent(view["crs_xml"].toString()))
    crs.readXml(document.documentElement());
  return crs;
}

void showLabels(QgsMapLayer &layer, bool areShown) {
  if (auto *vector = qobject_cast<QgsVectorLayer *>(&layer))
    vector->setLabelsEnabled(areShown);
  else if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(&layer))
    muteLabels(*tiles, !areShown);
  layer.triggerRepaint();
}

} // namespace

QgsTemporalNavigationObject *navigationOf(const QgsMapCanvas &canvas) {
  // The canvas gives its controller out as const only.
  return qobject_cast<QgsTemporalNavigationObject *>(
      const_cast<QgsTemporalController *>(canvas.temporalController()));
}

void setTimeSettings(const QgsMapCanvas &canvas, const QgsDateTimeRange &range, const QgsInterval &step,
                     double fps, compat::NavigationMode mode) {
  QgsTemporalNavigationObject *navigation = navigationOf(canvas);
  if (!navigation)
    return;
  navigation->pause();
  navigation->setNavigationMode(mode);
  navigation->setTemporalExtents(range);
  navigation->setFrameDuration(step);
  navigation->setFramesPerSecond(fps);
  QgsProjectTimeSettings *saved = QgsProject::instance()->timeSettings();
  saved->setTimeStep(step.originalDuration());
  saved->setTimeStepUnit(step.originalUnit());
  saved->setFramesPerSecond(fps);
}

bool userView::isStored() {
  return !QgsProject::instance()->readEntry(kProjectScope, kViewKey).isEmpty();
}

void userView::store(const QgsMapCanvas &canvas) {
  const QgsRectangle extent = canvas.mapSettings().extent();
  QVariantMap view{
      {"crs_xml", storedCrs(QgsProject::instance()->crs())},
      {"extent", QVariantList{extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()}},
      {"rotation", canvas.rotation()},
      {"previews", canvas.previewJobsEnabled()}};
  if (const QgsTemporalNavigationObject *navigation = navigationOf(canvas)) {
    view.insert({{"mode", int(navigation->navigationMode())},
                 {"begin", storedTime(navigation->temporalExtents().begin())},
                 {"end", storedTime(navigation->temporalExtents().end())},
                 {"step", navigation->frameDuration().originalDuration()},
                 {"unit", int(navigation->frameDuration().originalUnit())},
                 {"fps", navigation->framesPerSecond()},
                 {"cumulative", navigation->temporalRangeCumulative()},
                 {"frame", navigation->currentFrameNumber()}});
  }
  QgsProject::instance()->writeEntry(
      kProjectScope, kViewKey,
      QString::fromUtf8(QJsonDocument::fromVariant(view).toJson(QJsonDocument::Compact)));
}

void userView::hideLabelsOf(QgsMapLayer &layer) {
  const auto *vector = qobject_cast<QgsVectorLayer *>(&layer);
  if (vector ? !vector->labelsEnabled() : !drawsTileLabels(layer))
    return;
  QgsProject::instance()->writeEntry(kProjectScope, kHiddenKey,
                                     QgsProject::instance()->readListEntry(kProjectScope, kHiddenKey)
                                         << layer.id());
  showLabels(layer, /*areShown=*/false);
}

bool userView::hidesLabelsOf(const QgsMapLayer &layer) {
  return QgsProject::instance()->readListEntry(kProjectScope, kHiddenKey).contains(layer.id());
}

void userView::restoreLabels() {
  for (const QString &id : QgsProject::instance()->readListEntry(kProjectScope, kHiddenKey)) {
    if (QgsMapLayer *layer = QgsProject::instance()->mapLayer(id))
      showLabels(*layer, /*areShown=*/true);
  }
  QgsProject::instance()->removeEntry(kProjectScope, kHiddenKey);
}

void userView::restore(QgsMapCanvas &canvas) {
  QgsProject *project = QgsProject::instance();
  const QVariantMap view =
      QJsonDocument::fromJson(project->readEntry(kProjectScope, kViewKey).toUtf8()).toVariant().toMap();
  restoreLabels();
  project->removeEntry(kProjectScope, "/");
  const QVariantList extent = view["extent"].toList();
  if (extent.size() != 4)
    return;
  if (QgsTemporalNavigationObject *navigation = navigationOf(canvas); navigation && view.contains("mode")) {
    if (navigation->frameDuration().originalUnit() == compat::kListedSteps)
      navigation->setAvailableTemporalRanges(QgsTemporalUtils::usedTemporalRangesForProject(project));
    setTimeSettings(canvas, {restoredTime(view["begin"]), restoredTime(view["end"])},
                    {view["step"].toDouble(), compat::TimeUnit(view["unit"].toInt())}, view["fps"].toDouble(),
                    compat::NavigationMode(view["mode"].toInt()));
    navigation->setTemporalRangeCumulative(view["cumulative"].toBool());
    navigation->setCurrentFrameNumber(view["frame"].toLongLong());
  }
  project->setCrs(restoredCrs(view));
  canvas.setPreviewJobsEnabled(view["previews"].toBool());
  canvas.setRotation(view["rotation"].toDouble());
  canvas.setExtent(
      QgsRectangle(extent[0].toDouble(), extent[1].toDouble(), extent[2].toDouble(), extent[3].toDouble()),
      /*magnified=*/true);
  canvas.refresh();
}

} // namespace tl
