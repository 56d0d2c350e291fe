#pragma once

#include "processing/input/overlay/page.h"

#include <qgslayoutitemmap.h>

class QgsLayoutItemMapOverview;

namespace tl {

/// Says how a layout's units lie on the pixels of a frame.
struct Sheet {
  QTransform toPixels;
  QRect pixels;
  double dpi = 96;
};

/// Draws one item of a layout alone into an image, and again only when a frame changes it. All items of the
/// layout must be hidden.
class LayoutPiece {
public:
  struct Moment {
    Time time = 0;
    View view;
    QgsDateTimeRange range;
    const QgsExpressionContextScope &variables;
  };

  /// `view` is the map item that stands for the camera. If `item` is that very map, only its grid and its
  /// frame are drawn.
  LayoutPiece(QgsLayoutItem &item, QgsLayoutItemMap &view);

  QgsLayoutItem &item() const { return *mItem; }
  /// Returns whether the item asks for the frame's variables in a place that only the layout's variables can
  /// reach.
  bool needsLayoutVariables() const { return mNeedsLayoutVariables; }
  /// Returns whether the zoom may change the item in a way that only drawing it shows.
  bool mayFollowZoom() const;
  void followZoom() { mFollowsZoom = true; }

  /// Brings the item to a frame. Call this after the view's map item has been set to that frame.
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
  /// These are the text and the properties that ask for the frame's variables. We evaluate them ourselves,
  /// since QGIS would turn those variables into texts.
  QString mText;
  QMap<int, QgsProperty> mProperties;
  QgsExpressionContext mExpressions;
  QString mValues;
  /// These overviews are drawn over the image of their map, which then need not be drawn again.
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
