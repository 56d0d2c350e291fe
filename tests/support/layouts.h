#pragma once

#include "processing/input/overlay/layout_label.h"
#include "tests/support/qgis_session.h"

#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmap.h>
#include <qgslayoutitemmapoverview.h>
#include <qgslayoutitempage.h>
#include <qgslayoutitempicture.h>
#include <qgslayoutitemscalebar.h>
#include <qgslayoutmanager.h>
#include <qgslayoutpagecollection.h>
#include <qgsprintlayout.h>

/// Print layouts, measured in pixels at 96 dpi.
namespace tl::test {

constexpr double kPixelInMillimetres = 25.4 / 96;

template <typename Item>
Item *addItem(QgsLayout &layout, const QRectF &pixels) {
  Item *item = Item::create(&layout);
  layout.addLayoutItem(item);
  item->attemptSetSceneRect({pixels.topLeft() * kPixelInMillimetres, pixels.size() * kPixelInMillimetres});
  return item;
}

inline QgsPrintLayout *addLayout(const QString &name, QSizeF page) {
  auto *layout = new QgsPrintLayout(QgsProject::instance());
  layout->initializeDefaults();
  layout->setName(name);
  layout->pageCollection()->page(0)->setPageSize(
      QgsLayoutSize(page.width() * kPixelInMillimetres, page.height() * kPixelInMillimetres));
  QgsProject::instance()->layoutManager()->addLayout(layout);
  return layout;
}

/// A map with a clock, a legend, a scale bar, a north arrow and an overview over it.
inline QgsLayoutItemMap *addMapWithFiveItems(QgsLayout &layout, const QRectF &box,
                                             const QgsCoordinateReferenceSystem &crs,
                                             const QgsRectangle &whole,
                                             const QList<QgsMapLayer *> &inOverview) {
  auto *map = addItem<QgsLayoutItemMap>(layout, box);
  map->setId("film");
  map->setCrs(crs);
  map->zoomToExtent(whole);
  auto *clock = addItem<QgsLayoutItemLabel>(layout, {box.center().x() - 60, box.top() + 6, 120, 24});
  clock->setText("[% format_date(map_get(item_variables('film'), 'map_start_time'), 'HH:mm:ss') %]");
  clock->setBackgroundEnabled(true);
  auto *legend = addItem<QgsLayoutItemLegend>(layout, {box.left() + 6, box.top() + 6, 60, 60});
  legend->setLinkedMap(map);
  auto *bar = addItem<QgsLayoutItemScaleBar>(layout, {box.left() + 6, box.bottom() - 56, 100, 50});
  bar->setLinkedMap(map);
  bar->applyDefaultSettings();
  bar->setUnitLabel("m");
  bar->setNumberOfSegments(2);
  bar->setSegmentSizeMode(decltype(bar->segmentSizeMode())(1));
  bar->setMinimumBarWidth(20);
  bar->setMaximumBarWidth(45);
  auto *arrow = addItem<QgsLayoutItemPicture>(layout, {box.right() - 56, box.top() + 6, 50, 50});
  arrow->setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg");
  arrow->setLinkedMap(map);
  auto *overview = addItem<QgsLayoutItemMap>(layout, {box.right() - 126, box.bottom() - 106, 120, 100});
  overview->setCrs(crs);
  overview->zoomToExtent(whole);
  overview->setKeepLayerSet(true);
  overview->setLayers(inOverview);
  overview->setFrameEnabled(true);
  overview->overview()->setLinkedMap(map);
  return map;
}

} // namespace tl::test
