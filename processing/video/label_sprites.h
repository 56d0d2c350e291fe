#pragma once

#include "core/events/label.h"
#include "processing/basics/animation.h"

#include <qgsvectorlayer.h>

#include <QImage>
#include <QPainter>

#include <map>

namespace tl {

/// Draws an activity layer's labels from small images. QGIS takes about a millisecond for a label with a
/// halo, in every frame; here its text renderer draws each label once, with the layer's text format.
class LabelSprites {
public:
  /// Nothing if the user has changed where or when the style draws, which only QGIS's labeling can follow.
  /// On the thread that owns the layer.
  static std::optional<LabelSprites> of(const QgsVectorLayer &activities);

  struct Moment {
    Time time = 0;
    double fade = 0; ///< Seconds.
    Span period;     ///< Nothing fades at its ends.
    double zoom = 1; ///< Painter pixels for one planned pixel.
  };
  void paint(QPainter &painter, const QgsMapSettings &map, const Moment &moment);

private:
  struct Showing {
    Span span;
    Track anchor;
    Box box;
    QgsFeature feature;
  };

  LabelSprites() = default;
  QImage draw(const Showing &showing, double scale);

  std::vector<Showing> mShowings;
  QgsPalLayerSettings mSettings;
  QgsExpressionContext mExpressions;
  QgsCoordinateReferenceSystem mCrs;
  std::map<std::size_t, QImage> mSprites; ///< Of the labels in the last frame.
  double mScale = 0;
};

} // namespace tl
