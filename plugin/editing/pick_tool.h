#pragma once

#include "plugin/editing/subject.h"

#include <qgsmaptool.h>
#include <qgsrubberband.h>

#include <QPointer>

namespace tl {

/// The mouse on the canvas: our own tool, which picks a label, and QGIS's Move Label tool, whose clicks on a
/// planned label come here instead. QGIS would store a fixed position, which knows nothing of the other
/// labels.
class PickTool : public QgsMapTool {
public:
  struct Listener {
    /// Nothing while the canvas does not follow a film that can be edited.
    std::function<std::optional<FilmMoment>()> moment;
    /// Whether it will, once the instance is there.
    std::function<bool()> isOpening;
    /// With the position in the planned view, and that on the screen.
    std::function<void(Point, QPoint)> onClick;
    std::function<void(const Subject &, Point)> onMove;
  };
  PickTool(QgsMapCanvas &canvas, Listener listener);
  PickTool(const PickTool &) = delete;
  PickTool &operator=(const PickTool &) = delete;
  ~PickTool() override;

  /// Outlines the subject's label, or rings its feature.
  void mark(const std::optional<Subject> &subject);

protected:
  void canvasReleaseEvent(QgsMapMouseEvent *event) override;
  bool eventFilter(QObject *watched, QEvent *event) override;

private:
  struct Lifted {
    Subject subject;
    std::vector<TurnedBox> outline;
    Point centre;
    Point grip;
  };

  Point pixelsAt(QPoint position, const FilmMoment &moment) const;
  void outline(const std::vector<TurnedBox> &boxes, Point shift, const FilmMoment &moment);
  bool takeFromMoveTool(const QMouseEvent &event, const FilmMoment &moment);

  Listener mListener;
  QPointer<QgsRubberBand> mBand; ///< The canvas owns it.
  std::optional<Lifted> mLifted;
  bool mOwnsRelease = false;
};

} // namespace tl
