#pragma once

#include "processing/input/overlay/page.h"

#include <qgslayoutitemmap.h>

class QgsLayoutItemMapOverview;

namespace tl {

/// How a layout's units lie on the pixels of a frame.
struct Sheet {
  QTransform toPixels;
  QRect pixels;
  double dpi = 96;
};

/// An item of a layout, drawn alone into an image, and again only when a frame changes it. All items of the
/// layout must be hidden.
class LayoutPiece {
public:
  struct Moment {
    Time time = 0;
    View view;
    QgsDateTimeRange range;
    const QgsExpressionContextScope &variables;
  };

  /// `view` is the map item that stands for the camera. As a piece, it is only its grid and its frame.
  LayoutPiece(QgsLayoutItem &item, QgsLayoutItemMap &view);

  QgsLayoutItem &item() const { return *mItem; }
  /// Whether it asks for the frame's variables where only those of the layout can reach.
  bool needsLayoutVariables() const { return mNeedsLayoutVariables; }
  /// Whether only drawing tells if the zoom changes it.
  bool mayFollowZoom() const;
  void followZoom() { mFollowsZoom = true; }

  /// Brings the item to a frame, after the view's item.
  void follow(const Moment &moment);
  Page::Stamp stamp(const Sheet &sheet);
  void forgetImage() { mDrawnState.reset(); }

private:
  QString evaluate(const Moment &moment);
  QString viewState(const Moment &moment) const;
  void draw(const Sheet &sheet);
  void drawRim(QPainter &painter) const;
  /// Makes a painter of the image draw in the item's own units.
  void aim(QPainter &painter, const Sheet &sheet) const;

  QgsLayoutItem *mItem;
  QgsLayoutItemMap *mView;
  /// QGIS would turn the frame's variables into texts, so we evaluate what asks for them.
  QString mText;
  QMap<int, QgsProperty> mProperties;
  QgsExpressionContext mExpressions;
  QString mValues;
  /// Drawn over the image of their map, which then need not be drawn again.
  QList<QgsLayoutItemMapOverview *> mOverviews;
  bool mNeedsLayoutVariables = false;
  bool mChangesAlways = false;
  bool mFollowsZoom = false;
  bool mFollowsTime = false;

  QString mState;
  std::optional<QString> mDrawnState;
  Page::Stamp mStamp;
};

} // namespace tl
