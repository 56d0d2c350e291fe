#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/animation/map_camera.h"
#include "processing/labels/style/traveller_style.h"

namespace tl {

/// Has QGIS draw the traveller's marker and trail. It may be used on several threads at once.
class TravellerSymbols {
public:
  /// The camera must outlive this.
  TravellerSymbols(const MapCamera &camera, TravellerStyle style);
  TravellerSymbols(const TravellerSymbols &) = delete;
  TravellerSymbols &operator=(const TravellerSymbols &) = delete;
  ~TravellerSymbols() = default;

  /// The painter is in the pixels of `view`, the planned one at that time. A traveller who never moves gets
  /// no marker.
  void paintMarker(QPainter &painter, const QgsMapSettings &view, Time time) const;
  void paintTrail(QPainter &painter, const QgsMapSettings &view, Time time) const;

private:
  /// A part of the trail that lies near the view.
  struct Reach {
    QPolygonF pixels;
    double start = 0; ///< Pixels along the whole trail.
  };

  std::vector<Reach> reachesAt(Time time) const;
  QgsRenderContext contextFor(QPainter &painter, const QgsMapSettings &view, Time time) const;

  const MapCamera &mCamera;
  TravellerStyle mStyle;
  Camera mWay; ///< With the traveller as its centre.
  KeyframeTree mTree;
  std::vector<double> mLengths; ///< Map units up to each keyframe.
};

} // namespace tl
