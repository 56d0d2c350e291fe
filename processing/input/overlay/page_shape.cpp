#include "processing/input/overlay/page_shape.h"

#include "processing/qgis/messages.h"

#include <qgslayout.h>

namespace tl {
namespace {

/// Returns the start and the length of an item on a page that grows by a factor. The room before and after
/// the item keeps its proportion. An item that nearly fills the page grows with it.
std::pair<double, double> stretched(double start, double length, double page, double factor) {
  if (length > 0.9 * page)
    return {start * factor, length * factor};
  return {start * (page * factor - length) / (page - length), length};
}

} // namespace

QString takeShapeOfView(QgsLayoutItemMap &mapItem, QgsLayoutItem &paper, const QList<QgsLayoutItem *> &items,
                        QSizeF view, const QString &name) {
  const QRectF map = sceneRectOf(mapItem);
  const QRectF page = sceneRectOf(paper);
  const QSizeF wanted = view.scaled(map.size(), Qt::KeepAspectRatioByExpanding);
  const double wider = wanted.width() / map.width();
  const double taller = wanted.height() / map.height();
  const auto grown = [&](const QRectF &box) {
    return QTransform::fromScale(wider, taller)
        .mapRect(box.translated(-page.topLeft()))
        .translated(page.topLeft());
  };
  // A difference of up to two pixels of the view is only rounding.
  const bool differs = (wider * taller - 1) * std::min(view.width(), view.height()) > 2;
  for (QgsLayoutItem *item : differs ? items : QList<QgsLayoutItem *>()) {
    const QRectF box = sceneRectOf(*item).translated(-page.topLeft());
    const auto [left, width] = stretched(box.left(), box.width(), page.width(), wider);
    const auto [top, height] = stretched(box.top(), box.height(), page.height(), taller);
    if (item == &paper || item == &mapItem)
      continue;
    if (QSizeF(width, height) != box.size() && item->itemRotation() == 0)
      item->attemptSetSceneRect(QRectF(left, top, width, height).translated(page.topLeft()));
    else
      item->attemptMoveBy(left - box.left(), top - box.top());
  }
  if (QgsLayoutItem *clip = mapItem.itemClippingSettings()->sourceItem(); clip && differs)
    clip->attemptSetSceneRect(grown(sceneRectOf(*clip)));
  paper.attemptResize(paper.layout()->convertFromLayoutUnits(grown(page).size(), paper.layout()->units()));
  mapItem.attemptSetSceneRect(grown(map));
  if (!differs)
    return {};
  return Text::tr("The map of the layout “%1” has another shape than the view of %2 × %3 pixels, so its page "
                  "is made %4% %5. To keep the page as it is, plan with VIEW_HEIGHT=%6.")
      .arg(name, QString::number(view.width()), QString::number(view.height()),
           QString::number(100 * (wider * taller - 1), 'f', 1),
           wider > taller ? Text::tr("wider") : Text::tr("taller"),
           QString::number(qRound(view.width() * map.height() / map.width())));
}

} // namespace tl
