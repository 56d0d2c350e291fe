#pragma once

#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>

class QgsVectorLayer;

/// The symbols of the position marker and the trail, which a Camera layer's style holds.
namespace tl {

namespace variable {
constexpr auto kHeading = "route_heading"; ///< The traveller's, in degrees clockwise from the map's north.
}

struct TravellerStyle {
  /// A blue arrow and a blue line, each in a white rim.
  TravellerStyle();
  /// The layer's own, as far as it has them. It may be null.
  explicit TravellerStyle(const QgsVectorLayer *camera);

  /// As two rules, which draw nothing at the layer's own keyframes.
  void applyTo(QgsVectorLayer &camera) const;

  std::shared_ptr<const QgsMarkerSymbol> marker;
  std::shared_ptr<const QgsLineSymbol> trail;
};

} // namespace tl
