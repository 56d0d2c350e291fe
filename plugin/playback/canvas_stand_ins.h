#pragma once

#include "plugin/playback/canvas_rows.h"

#include <qgsmapcanvas.h>
#include <qgsreferencedgeometry.h>

#include <QPointer>
#include <QTimer>

namespace tl {

/// For as long as this object lives, a canvas draws stand-ins for some layers, as the export does: with the
/// rows that the plan has at the moment, cut at the edge of the film's map, or empty for a layer that is
/// muted. The layers themselves, the project and its legend are not touched.
class CanvasStandIns : public QObject {
public:
  /// The layers with the ids in `muted` draw nothing, and those in `timed` are drawn by the times of the
  /// plan.
  CanvasStandIns(QgsMapCanvas &canvas, const MapCamera &camera, QSet<QString> muted,
                 const std::map<QgsVectorLayer *, TimedSource> &timed);
  ~CanvasStandIns() override;
  CanvasStandIns(const CanvasStandIns &) = delete;
  CanvasStandIns &operator=(const CanvasStandIns &) = delete;

private:
  /// These layers together take one layer's place. The list is empty if that layer is drawn itself.
  using StandIns = std::vector<std::unique_ptr<QgsMapLayer>>;

  void takeLayersOfCanvas();
  void watch(QgsMapLayer &layer);
  void noteChange(const QgsMapLayer &layer);
  bool showsFilmCrs() const { return mCanvas->mapSettings().destinationCrs() == mGround.crs(); }
  std::unique_ptr<QgsVectorLayer> vectorStandInFor(QgsVectorLayer &layer) const;
  StandIns standInsFor(QgsMapLayer &layer) const;
  void showStandIns();
  void setLayersOfCanvas(const QList<QgsMapLayer *> &layers);

  QPointer<QgsMapCanvas> mCanvas;
  QgsReferencedRectangle mGround;
  QSet<QString> mLayersDrawnEmpty;
  /// The canvas would draw these layers without us.
  QList<QPointer<QgsMapLayer>> mOriginals;
  std::map<QgsMapLayer *, StandIns> mStandIns;
  /// The stand-ins of these layers are out of date.
  QSet<const QgsMapLayer *> mChanged;
  QTimer mUpdate;
  bool mIsSettingLayers = false;
  /// Events are handled while one of these is destroyed, so it is first taken out of the map.
  std::map<const QgsMapLayer *, std::unique_ptr<CanvasRows>> mTimed;
};

} // namespace tl
