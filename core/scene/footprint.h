#pragma once

#include "core/geometry/geos.h"
#include "core/geometry/turned_box.h"
#include "core/scene/track.h"

#include <functional>
#include <numeric>
#include <optional>

namespace tl {

/// The directions in which a name's letters run, in degrees counter-clockwise on a map that is not turned.
struct Slant {
  /// No letter is ever shown at more than this many degrees from upright.
  static constexpr double kMostLean = 109.5;
  /// A name appears only when it leans less than this. A street that runs straight up can be read both ways.
  static constexpr double kUpright = 90.5;

  double least = 0;
  double overall = 0;
  double most = 0;
};

/// One way to put a label, as one of its footprints has it.
struct Place {
  Box box;              ///< Level, in pixels from the anchor. For a ribbon, it holds that at every turn.
  int number = 0;       ///< In its label, 0 being the most preferred.
  bool isMinor = false; ///< Used only where labels are few enough. Such places come last.
};

/// The room that a label takes at one anchor, for a band of zooms and a span of time. The places around that
/// anchor share a footprint, since one offset on the screen decides all their events.
struct Footprint {
  Track anchor;
  std::vector<Place> places{Place()};
  double weight = 1;
  bool pinned = false;
  SpanSet lifetime{Span::always()};
  double minPixelSize = 0;
  double maxPixelSize = HUGE_VAL;
  /// Whether a level place earns only while the anchor and its own centre are in view.
  bool idlesAtEdge = false;
  bool isSite =
      false; ///< One of the anchors that the name of a line or an area could have. They stand still.
  /// A shape that turns with the map, in pixels from the anchor. Such a footprint has one place.
  std::vector<TurnedBox> ribbon = {};
  std::optional<Slant> slant = {}; ///< Given if the ribbon must stay readable.
  /// Segments on the map. A place is closed while one of them reaches more than `fenceSlack` pixels into it.
  std::vector<std::array<Point, 2>> fence = {};
  double fenceSlack = 0;
  std::vector<std::int64_t> features = {}; ///< Obstacles of these are not in its way.
  int look = 0;                            ///< The caller's number for what is drawn in it.

  bool turns() const { return !ribbon.empty(); }
  void dropMinorPlaces() { std::erase_if(places, std::mem_fn(&Place::isMinor)); }
  /// Holds all its places.
  Box hull() const {
    return std::accumulate(places.begin(), places.end(), places.front().box,
                           [](const Box &all, const Place &place) { return all.hull(place.box); });
  }
};

} // namespace tl
