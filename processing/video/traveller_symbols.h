#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/animation/map_camera.h"
#include "processing/labels/style/traveller_style.h"

namespace tl {

/// This class has QGIS draw the traveller's marker and trail. It may be used on several threads at once.
class TravellerSymbols {
public:
  /// The camera must outlive this object.
  TravellerSymbols(const MapCamera &camera, TravellerStyle style);
  TravellerSymbols(const TravellerSymbols &) = delete;
  TravellerSymbols &operator=(const TravellerSymbols &) = delete;
  ~TravellerSymbols() = default;

  /// The painter must be in the pixels of `view`, which is the planned view at that time. A traveller who
  /// never moves gets no marker. In a tour, the markers are those of the stops that it has reached or is
  /// flying to.
  void paintMarker(QPainter &painter, const QgsMapSettings &view, Time time) const;
  /// Paints the way that has been travelled. During a tour's flights, it also paints an arrow at the head of
  /// that way.
  void paintTrail(QPainter &painter, const QgsMapSettings &view, Time time) const;

private:
  /// A reach is a part of the trail that lies near the view, in the pixels of the flat map.
  struct Reach {
    QPolygonF pixels;
    /// The part starts this many pixels along the whole trail.
    double start = 0;
  };

  /// Returns whether a span is the cut between two holds of a tour, in which no way is travelled.
  bool isCut(Span span) const;
  void paintLine(QPainter &painter, const QgsMapSettings &view, Time time) const;
  void paintStops(QPainter &painter, const QgsMapSettings &view, Time time) const;
  void paintArrowOfFlight(QPainter &painter, const QgsMapSettings &view, Time time) const;
  void paintAt(Point position, const QgsMarkerSymbol &symbol, double opacity, QPainter &painter,
               const QgsMapSettings &view, Time time) const;
  std::vector<Reach> reachesAt(Time time) const;
  QgsRenderContext contextFor(QPainter &painter, const QgsMapSettings &view, Time time) const;

  const MapCamera &mCamera;
  TravellerStyle mStyle;
  /// This camera has the traveller as its centre.
  Camera mWay;
  KeyframeTree mTree;
  /// This is the length of the way up to each keyframe, in map units.
  std::vector<double> mLengths;
};

} // namespace tl
