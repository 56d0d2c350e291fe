#pragma once

#include <qgsmapcanvas.h>
#include <qgsreferencedgeometry.h>

#include <QPointer>
#include <QTimer>

namespace tl {

/// For as long as this object lives, a canvas draws stand-ins for the layers that meet the edge of a film's
/// map, cut as in the export, and empty ones for the layers that are muted. The layers themselves, the
/// project and its legend are not touched.
class CutCanvas : public QObject {
public:
  /// `ground` holds all views of the film. The layers with the ids in `muted` draw nothing.
  CutCanvas(QgsMapCanvas &canvas, QgsReferencedRectangle ground, QSet<QString> muted);
  ~CutCanvas() override;
  CutCanvas(const CutCanvas &) = delete;
  CutCanvas &operator=(const CutCanvas &) = delete;

private:
  /// These layers together take one layer's place. The list is empty if that layer is drawn itself.
  using StandIns = std::vector<std::unique_ptr<QgsMapLayer>>;

  void takeLayersOfCanvas();
  void watch(QgsMapLayer &layer);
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
};

} // namespace tl
