#pragma once

#include <qgsmapcanvas.h>
#include <qgsreferencedgeometry.h>

#include <QPointer>
#include <QTimer>

namespace tl {

/// For as long as it lives, a canvas draws stand-ins for the layers that meet the edge of a film's map, cut
/// as in the export. The layers themselves, the project and its legend are not touched.
class CutCanvas : public QObject {
public:
  /// `ground` holds all views of the film.
  CutCanvas(QgsMapCanvas &canvas, QgsReferencedRectangle ground);
  ~CutCanvas() override;
  CutCanvas(const CutCanvas &) = delete;
  CutCanvas &operator=(const CutCanvas &) = delete;

private:
  /// Those that together take one layer's place; none if it is drawn itself.
  using StandIns = std::vector<std::unique_ptr<QgsMapLayer>>;

  void takeLayersOfCanvas();
  void watch(QgsMapLayer &layer);
  StandIns standInsFor(QgsMapLayer &layer) const;
  void showStandIns();
  void setLayersOfCanvas(const QList<QgsMapLayer *> &layers);

  QPointer<QgsMapCanvas> mCanvas;
  QgsReferencedRectangle mGround;
  QList<QPointer<QgsMapLayer>> mOriginals; ///< What the canvas would draw without us.
  std::map<QgsMapLayer *, StandIns> mStandIns;
  QSet<const QgsMapLayer *> mChanged; ///< Their stand-ins are out of date.
  QTimer mUpdate;
  bool mIsSettingLayers = false;
};

} // namespace tl
