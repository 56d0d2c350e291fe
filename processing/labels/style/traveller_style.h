#pragma once

#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>

class QgsVectorLayer;

/// This file has the symbols of the position marker, the trail and the tails, which a Camera layer's style
/// holds.
namespace tl {

namespace variable {
/// This variable is the traveller's heading, in degrees clockwise from the map's north.
constexpr auto kHeading = "route_heading";
} // namespace variable

struct TravellerStyle {
  /// The default style is a blue arrow, a blue line and a red dot, each in a white rim.
  TravellerStyle();
  /// Takes the symbols of a Camera layer, and the defaults for those that it lacks. `camera` may be null.
  explicit TravellerStyle(const QgsVectorLayer *camera);

  /// Stores the symbols in the layer's style as rules, which draw nothing at the layer's own keyframes.
  void applyTo(QgsVectorLayer &camera) const;

  std::shared_ptr<const QgsMarkerSymbol> marker;
  std::shared_ptr<const QgsLineSymbol> trail;
  /// This marks the stops of a tour.
  std::shared_ptr<const QgsMarkerSymbol> stop;
  /// This draws the tails of moving points. It is null in the style of a camera whose films never had any.
  std::shared_ptr<const QgsLineSymbol> tail;
};

/// Returns the default symbol of a tail, which is a line in the colour of its point.
std::shared_ptr<const QgsLineSymbol> plainTail();

} // namespace tl
