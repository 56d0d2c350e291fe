#pragma once

#include "core/camera/camera.h"

#include <qgsmapsettings.h>
#include <qgsrendercontext.h>

#include <QTransform>

namespace tl {

/// This is a camera's tilt in the pixels of a map that QGIS draws, with y down. QGIS puts each thing at a
/// *flat* pixel, and the viewer sees it at a pixel *on the screen*. With no tilt, the two are the same.
class Perspective {
public:
  /// This is no tilt.
  Perspective() = default;
  /// The map may show any part of the view's ground, at any zoom and turn.
  Perspective(const View &view, const QgsMapToPixel &map);

  /// Notes the camera's view among a map's variables, which are all that QGIS hands on to each layer and
  /// symbol. A view with no tilt is not noted.
  static void note(const View &view, QgsExpressionContextScope &variables);
  /// These return the perspective of the view that was noted, or no tilt.
  static Perspective of(const QgsMapSettings &map);
  static Perspective of(const QgsRenderContext &context);

  bool isFlat() const { return mIsFlat; }
  QPointF toScreen(QPointF flat) const;
  QPointF toFlat(QPointF screen) const;
  /// Returns the transform from flat pixels to the screen, with which a painter draws on the ground.
  const QTransform &transform() const { return mTransform; }
  /// Returns how many flat pixels one pixel of the screen covers at a point of the screen, across and down.
  QSizeF groundPerPixelAt(QPointF screen) const;
  /// Returns the smallest flat rectangle that holds all the ground under a rectangle of the screen.
  QRectF groundUnder(const QRectF &screen) const;
  /// Returns by how many degrees clockwise the tilt turns a direction at a flat pixel. The direction is in
  /// degrees clockwise from the top of the flat map.
  double turnOf(double direction, QPointF flat) const;

private:
  static Perspective of(const QgsExpressionContext &variables, const QgsMapToPixel &map);

  bool mIsFlat = true;
  Tilt mTilt;
  /// These convert between the pixels of the map and those of `mTilt`.
  QTransform mFromView;
  QTransform mToView;
  QTransform mTransform;
};

/// Returns the map that shows these pixels of another, which may lie beyond its edges.
QgsMapSettings partOfMap(const QgsMapSettings &map, const QRect &pixels);
/// Returns flat maps that together hold the ground that is seen in a view, and little else. With no tilt,
/// that is the view itself.
std::vector<QgsMapSettings> stripsOfGroundIn(const QgsMapSettings &view);

} // namespace tl
