#include "processing/input/overlay/layout_piece.h"

#include "processing/input/overlay/layout_copy.h"
#include "processing/input/overlay/layout_label.h"

#include <qgslayertree.h>
#include <qgslayout.h>
#include <qgslayoutexporter.h>
#include <qgslayoutframe.h>
#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmapgrid.h>
#include <qgslayoutitemmapoverview.h>
#include <qgslayoutitempicture.h>
#include <qgslayoutitemscalebar.h>
#include <qgslayoutmultiframe.h>
#include <qgsmaplayertemporalproperties.h>

#include <QRegularExpression>

namespace tl {
namespace {

bool asksFrame(const QString &text) {
  static const QRegularExpression kFrameVariable(
      R"([@'](map_|route_|stop_(name|fade)|frame_|animation_|total_frame_|zoom_level))"
      R"(|item_variables|map_credits)");
  return text.contains(kFrameVariable);
}

QString xmlOf(const QgsLayoutItem &item) {
  QDomDocument document;
  QDomElement root = document.appendChild(document.createElement("item")).toElement();
  item.writeXml(root, document, QgsReadWriteContext());
  if (const auto *frame = qobject_cast<const QgsLayoutFrame *>(&item); frame && frame->multiFrame())
    frame->multiFrame()->writeXml(root, document, QgsReadWriteContext());
  return document.toString(-1);
}

bool isOurs(const QgsMapLayer *layer) {
  return roleOf(layer) != LayerRole::Other;
}

/// Removes our own layers from a legend, since they did not exist when the labels were planned around it.
void dropOurLayers(QgsLayoutItemLegend &legend) {
  if (!compat::stopFollowingProject(legend))
    return;
  for (QgsLayerTreeLayer *node : legend.model()->rootGroup()->findLayers()) {
    if (isOurs(node->layer()))
      QgsLayerTree::toGroup(node->parent())->removeChildNode(node);
  }
}

/// Removes our own layers from a map, and returns whether those that stay depend on the time.
bool dropOurLayers(QgsLayoutItemMap &map) {
  QList<QgsMapLayer *> layers = map.layersToRender();
  const auto kept = std::remove_if(layers.begin(), layers.end(), isOurs);
  if (kept != layers.end() && kept != layers.begin()) {
    layers.erase(kept, layers.end());
    lockLayers(map, layers);
  }
  return std::any_of(layers.begin(), layers.end(), [](QgsMapLayer *layer) {
    return layer->temporalProperties() && layer->temporalProperties()->isActive();
  });
}

/// Returns a text that is the same for values that differ by less than about this share.
QString rounded(double value, double share) {
  return QString::number(std::round(std::log(value) / share)) + ' ';
}

} // namespace

LayoutPiece::LayoutPiece(QgsLayoutItem &item, QgsLayoutItemMap &view) : mItem(&item), mView(&view) {
  if (mItem == mView) {
    mChangesAlways = view.grids()->hasEnabledItems();
    return;
  }
  if (auto *label = qobject_cast<QgsLayoutItemLabel *>(mItem); label && asksFrame(label->text())) {
    mText = label->text();
    label->setText({});
  }
  for (const int key : item.dataDefinedProperties().propertyKeys()) {
    if (const QgsProperty property = item.dataDefinedProperties().property(key);
        property.isActive() && asksFrame(property.asExpression())) {
      mProperties[key] = property;
      item.dataDefinedProperties().setProperty(key, QgsProperty());
    }
  }
  mExpressions = item.createExpressionContext() << std::make_unique<QgsExpressionContextScope>().release();
  mChangesAlways = mNeedsLayoutVariables = asksFrame(xmlOf(item));
  if (auto *legend = qobject_cast<QgsLayoutItemLegend *>(mItem)) {
    dropOurLayers(*legend);
    mChangesAlways = mChangesAlways || legend->legendFilterByMapEnabled();
  }
  if (auto *map = qobject_cast<QgsLayoutItemMap *>(mItem)) {
    // A map with a time range of its own keeps it.
    mFollowsTime = dropOurLayers(*map) && !map->isTemporal();
    mChangesAlways = mChangesAlways || mFollowsTime;
    for (QgsLayoutItemMapOverview *overview : map->overviews()->asList()) {
      if (overview->enabled() && overview->linkedMap() == mView) {
        overview->setEnabled(false);
        mOverviews << overview;
      }
    }
  }
}

bool LayoutPiece::mayFollowZoom() const {
  return !mChangesAlways && qobject_cast<QgsLayoutItemLegend *>(mItem);
}

QString LayoutPiece::evaluate(const Moment &moment) {
  if (mText.isEmpty() && mProperties.isEmpty())
    return {};
  *mExpressions.lastScope() = moment.variables;
  mExpressions.clearCachedValues();
  const QString text = QgsExpression::replaceExpressionText(mText, &mExpressions);
  QString values = text;
  for (auto property = mProperties.begin(); property != mProperties.end(); ++property) {
    // A prepared expression would keep the first frame's variables.
    const QVariant value = QgsExpression(property->asExpression()).evaluate(&mExpressions);
    mItem->dataDefinedProperties().setProperty(
        property.key(), value.isNull() ? QgsProperty() : QgsProperty::fromValue(value));
    values += '\n' + value.toString();
  }
  if (values != std::exchange(mValues, values) && !mProperties.isEmpty())
    mItem->refresh();
  if (auto *label = qobject_cast<QgsLayoutItemLabel *>(mItem); label && !mText.isEmpty()) {
    // The result is plain text, so QGIS must not take a “[%” in it for an expression.
    if (const QString plain = QString(text).replace("[%", "[% '[' %]%"); plain != label->text())
      label->setText(plain);
  }
  return values;
}

/// Returns a text that changes whenever the view has changed enough for the item to be drawn again.
QString LayoutPiece::viewState(const Moment &moment) const {
  QString state = mChangesAlways ? QString::number(moment.time) + ' ' : QString();
  if (mFollowsZoom)
    state += rounded(moment.view.pixelSize, 0.01);
  if (const auto *bar = qobject_cast<QgsLayoutItemScaleBar *>(mItem); bar && bar->linkedMap() == mView)
    state += rounded(moment.view.pixelSize, bar->style() == "Numeric" ? 1e-7 : 2e-4) +
             rounded(bar->rect().width(), 1e-3) + QString::number(bar->unitsPerSegment());
  if (const auto *arrow = qobject_cast<QgsLayoutItemPicture *>(mItem); arrow && arrow->linkedMap() == mView)
    state += QString::number(moment.view.rotation, 'f', 1) +
             (arrow->northMode() == QgsLayoutItemPicture::TrueNorth ? mView->extent().toString() : QString());
  if (const auto *map = qobject_cast<QgsLayoutItemMap *>(mItem); map && map != mView)
    state += map->extent().toString();
  return state;
}

void LayoutPiece::follow(const Moment &moment) {
  if (auto *map = qobject_cast<QgsLayoutItemMap *>(mItem); map && mFollowsTime) {
    map->setIsTemporal(true);
    map->setTemporalRange(moment.range);
  }
  mState = evaluate(moment);
  mState += '\n' + viewState(moment);
}

void LayoutPiece::aim(QPainter &painter, const Sheet &sheet) const {
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(-mStamp.at);
  painter.setTransform(mItem->sceneTransform() * sheet.toPixels, /*combine=*/true);
}

void LayoutPiece::drawRim(QPainter &painter) const {
  mView->grids()->drawItems(&painter);
  QPainterPath outline;
  if (mView->itemClippingSettings()->isActive())
    outline = mView->itemClippingSettings()->clipPathInMapItemCoordinates().constGet()->asQPainterPath();
  else
    outline.addRect(mView->rect());
  if (mView->frameEnabled())
    painter.strokePath(outline, mView->pen());
}

void LayoutPiece::draw(const Sheet &sheet) {
  const QRect area =
      sheet.toPixels.mapRect(mItem->sceneBoundingRect()).toAlignedRect().adjusted(-2, -2, 2, 2) &
      sheet.pixels;
  mStamp = {.image = blankImage(area.size(), sheet.dpi), .at = area.topLeft(), .mode = mItem->blendMode()};
  if (area.isEmpty())
    return;
  QPainter painter(&mStamp.image);
  if (mItem == mView) {
    aim(painter, sheet);
    return drawRim(painter);
  }
  // Only the exporter can draw an item as in an export.
  mItem->setVisible(true);
  QgsLayoutExporter(mItem->layout()).renderRegion(&painter, sheet.toPixels.inverted().mapRect(QRectF(area)));
  mItem->setVisible(false);
}

Page::Stamp LayoutPiece::stamp(const Sheet &sheet) {
  if (mDrawnState != mState) {
    if (auto *frame = qobject_cast<QgsLayoutFrame *>(mItem); frame && frame->multiFrame() && mChangesAlways)
      frame->multiFrame()->refresh();
    else if (mNeedsLayoutVariables)
      mItem->refresh();
    const QRectF before = mItem->sceneBoundingRect();
    draw(sheet);
    // A legend finds its size only as it is drawn.
    if (mItem->sceneBoundingRect() != before)
      draw(sheet);
    mDrawnState = mState;
  }
  Page::Stamp stamp = mStamp;
  for (QgsLayoutItemMapOverview *overview : std::as_const(mOverviews)) {
    QPainter painter(&stamp.image);
    aim(painter, sheet);
    overview->setEnabled(true);
    overview->draw(&painter);
    overview->setEnabled(false);
  }
  return stamp;
}

} // namespace tl
