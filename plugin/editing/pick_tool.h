#pragma once

#include "plugin/editing/subject.h"

#include <qgsmaptool.h>
#include <qgsrubberband.h>

#include <QPointer>

namespace tl {

/// This is our map tool, which picks a label. It also takes over the clicks of QGIS's Move Label tool on a
/// planned label, because QGIS would store a fixed position that knows nothing of the other labels.
class PickTool : public QgsMapTool {
public:
  struct Listener {
    /// This gives the moment that the canvas shows, or nothing while it does not follow a film that can be
    /// edited.
    std::function<std::optional<FilmMoment>()> moment;
    /// This tells whether a film is still being opened for editing.
    std::function<bool()> isOpening;
    /// This is called for a click, with its position in the planned view and its position on the screen.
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
    std::vector<SeenBox> outline;
    Point centre;
    Point grip;
  };

  Point pixelsAt(QPoint position, const FilmMoment &moment) const;
  void outline(const std::vector<SeenBox> &boxes, Point shift, const FilmMoment &moment);
  bool takeFromMoveTool(const QMouseEvent &event, const FilmMoment &moment);

  Listener mListener;
  /// The canvas owns the rubber band.
  QPointer<QgsRubberBand> mBand;
  std::optional<Lifted> mLifted;
  bool mOwnsRelease = false;
};

} // namespace tl
