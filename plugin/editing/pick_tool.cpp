#include "plugin/editing/pick_tool.h"

#include "plugin/editing/picking.h"

#include <qgsmapcanvas.h>
#include <qgsmapmouseevent.h>

namespace tl {
namespace {

/// A label that is let go more pixels than this from where it was lifted was dragged, and needs no second
/// click.
constexpr double kLeastDrag = 6;

} // namespace

PickTool::PickTool(QgsMapCanvas &canvas, Listener listener)
    : QgsMapTool(&canvas), mListener(std::move(listener)),
      mBand(std::make_unique<QgsRubberBand>(&canvas, compat::kPolygonGeometry).release()) {
  setCursor(Qt::PointingHandCursor);
  mBand->setStrokeColor(QColor(0xe0, 0x7b, 0x00));
  mBand->setFillColor(QColor(0xe0, 0x7b, 0x00, 30));
  mBand->setWidth(2);
  mBand->setZValue(60);
  canvas.viewport()->installEventFilter(this);
  connect(&canvas, &QgsMapCanvas::mapToolSet, this, [this] {
    if (mLifted) {
      mLifted.reset();
      mark({});
    }
  });
}

PickTool::~PickTool() {
  const std::unique_ptr<QgsRubberBand> band(mBand.data());
}

Point PickTool::pixelsAt(QPoint position, const FilmMoment &moment) const {
  const QgsPointXY onMap = canvas()->getCoordinateTransform()->toMapCoordinates(position);
  return moment.fromCanvas({onMap.x(), onMap.y()});
}

void PickTool::outline(const std::vector<SeenBox> &boxes, Point shift, const FilmMoment &moment) {
  QVector<QgsGeometry> parts;
  for (const SeenBox &box : boxes) {
    QgsPolylineXY ring;
    for (const Point corner : box) {
      const Point onCanvas = moment.toCanvas(corner + shift);
      ring << QgsPointXY(onCanvas.x, onCanvas.y);
    }
    parts << QgsGeometry::fromPolygonXY({ring});
  }
  mBand->setToGeometry(QgsGeometry::unaryUnion(parts), nullptr);
}

void PickTool::mark(const std::optional<Subject> &subject) {
  const std::optional<FilmMoment> moment = subject ? mListener.moment() : std::nullopt;
  if (!mBand || mLifted)
    return;
  mBand->reset(compat::kPolygonGeometry);
  if (!subject || !moment)
    return;
  const std::vector<int> presences = moment->presencesOf(*subject);
  const bool moves = !subject->facts.track.isEmpty() && !presences.empty();
  const int showing = moment->showingOf(*subject);
  if (showing >= 0) {
    outline(moment->outlineOf(moment->film().shownLabels()[showing]), {}, *moment);
    return;
  }
  const std::optional<Point> anchor =
      moves ? moment->film().index().presence(presences[0]).anchor.at(moment->time()) : subject->anchor;
  if (!anchor)
    return;
  constexpr double kRingRadiusInPixels = 9;
  constexpr int kSegmentsPerQuarter = 6;
  const Point onCanvas = moment->toCanvas(moment->view().toScreen(*anchor));
  const QgsGeometry centre = QgsGeometry::fromPointXY({onCanvas.x, onCanvas.y});
  mBand->setToGeometry(centre.buffer(kRingRadiusInPixels * canvas()->mapUnitsPerPixel(), kSegmentsPerQuarter),
                       nullptr);
}

void PickTool::canvasReleaseEvent(QgsMapMouseEvent *event) {
  if (const std::optional<FilmMoment> moment = mListener.moment())
    mListener.onClick(pixelsAt(event->pos(), *moment), canvas()->viewport()->mapToGlobal(event->pos()));
}

bool PickTool::eventFilter(QObject *, QEvent *event) {
  const auto *mouse = dynamic_cast<const QMouseEvent *>(event);
  if (!mouse || !canvas()->mapTool() || !canvas()->mapTool()->inherits("QgsMapToolMoveLabel"))
    return false;
  const std::optional<FilmMoment> moment = mListener.moment();
  return moment ? takeFromMoveTool(*mouse, *moment) : mListener.isOpening();
}

bool PickTool::takeFromMoveTool(const QMouseEvent &event, const FilmMoment &moment) {
  const Point at = pixelsAt(event.pos(), moment);
  const bool isPress =
      event.type() == QEvent::MouseButtonPress || event.type() == QEvent::MouseButtonDblClick;
  const bool isRelease = event.type() == QEvent::MouseButtonRelease;
  if (!mLifted) {
    const int showing = isPress && event.button() == Qt::LeftButton ? showingAt(at, moment) : -1;
    if (showing < 0)
      return isRelease && std::exchange(mOwnsRelease, false);
    const PlannedLabel &label = moment.film().shownLabels()[showing];
    mLifted = Lifted{.subject = subjectOfShowing(showing, moment),
                     .outline = moment.outlineOf(label),
                     .centre = moment.centreOf(label),
                     .grip = at};
  } else if (isPress || (isRelease && (at - mLifted->grip).length() > kLeastDrag)) {
    const Lifted lifted = *mLifted;
    mLifted.reset();
    mOwnsRelease = isPress;
    mark({});
    if (event.button() == Qt::LeftButton)
      mListener.onMove(lifted.subject, lifted.centre + at - lifted.grip);
    return true;
  }
  outline(mLifted->outline, at - mLifted->grip, moment);
  return true;
}

} // namespace tl
