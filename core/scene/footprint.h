#pragma once

#include "core/geometry/geos.h"
#include "core/geometry/turned_box.h"
#include "core/scene/ids.h"
#include "core/scene/track.h"

#include <functional>
#include <memory>
#include <numeric>
#include <optional>

namespace tl {

/// The directions in which a name's letters run, in degrees counter-clockwise on a map that is not turned.
struct Slant {
  /// No letter is ever shown at more than this many degrees from upright.
  static constexpr double kMostLean = 109.5;
  /// A name appears only when it leans by less than this many degrees. It is a little over 90, so that a
  /// street that runs straight up can be read both ways.
  static constexpr double kUpright = 90.5;

  double least = 0;   ///< No letter is turned farther clockwise than this.
  double overall = 0; ///< The name as a whole runs in this direction.
  double most = 0;    ///< No letter is turned farther counter-clockwise than this.
};

/// One position that a label may take, such as above its point or to the right of it.
struct Place {
  /// The box is in pixels from the anchor. If the footprint has a ribbon, the box must contain that ribbon at
  /// every rotation of the map.
  Box box = {};
  /// The places of a label are numbered through all its footprints. Number 0 is the most preferred.
  int number = 0;
  /// A minor place is offered only if the scene is not too crowded. Minor places come last in their list.
  bool isMinor = false;
};

/// A leader is the line from an anchor to a place that lies further off.
struct Leader {
  /// These boxes hold a symbol at the anchor and then the line, from the anchor outward, in pixels. No other
  /// label or leader may overlap them, but an obstacle may.
  std::vector<Box> room = {};
  /// The place has this share of the footprint's weight.
  double worth = 1;
};

/// On the screen, an anchor under a tilted camera is a moving point under a still one. This is its way there.
struct ScreenTrack {
  /// The anchor is near the view at these times, and the track is known only for them.
  SpanSet times;
  /// The positions are in pixels from the middle of the view.
  Track track;
};

/// The room that a label takes at one anchor, for a range of zooms and a span of time. The places around that
/// anchor share a footprint, since one offset on the screen decides all their events.
struct Footprint {
  Track anchor = Track();
  std::vector<Place> places{Place()};
  double weight = 1;   ///< One second of showing the label is worth this much.
  bool pinned = false; ///< A pinned label is shown whenever it is in view.
  /// The footprint exists during its lifetime, while a pixel's size in map units is between these two.
  SpanSet lifetime{Span::always()};
  double minPixelSize = 0;
  double maxPixelSize = HUGE_VAL;
  /// If this is set, a place earns nothing while the anchor or the centre of its box is out of view.
  bool idlesAtEdge = false;
  /// A site is one of the many anchors that the name of a line or an area could have. It must not move.
  bool isSite = false;
  /// The ribbon is the shape of a name that turns with the map, as a row of rectangles in pixels from the
  /// anchor. A footprint with a ribbon has exactly one place.
  std::vector<TurnedBox> ribbon = {};
  /// If a slant is given, the ribbon is not shown while its letters would stand on their heads.
  std::optional<Slant> slant = {};
  /// The fence is a list of segments in map units, such as an area's outline. A place is closed while one of
  /// them reaches more than `fenceSlack` pixels into it.
  std::vector<std::array<Point, 2>> fence = {};
  double fenceSlack = 0;
  /// The label may cover the obstacles that come from these features.
  std::vector<std::int64_t> features = {};
  /// The caller may keep a number here for what is drawn in the footprint. `core` does not read it.
  int look = 0;
  int characters = 0; ///< The length of the longest text that is drawn in the footprint.
  /// Footprints with the same number here, from 0 on, read the same. `InstanceOptions::mostNamesForRepeats`
  /// says when two of them may be shown at once.
  int textId = -1;
  /// Either no place has a leader, or each has. The first belongs to the first place, and the others follow
  /// by the numbers of their places. A footprint with leaders must idle at the edge.
  std::vector<Leader> leaders = {};
  /// A floating name is anchored at its own centre. This is then the track of the point that it names.
  std::shared_ptr<const Track> namedPoint = {};
  /// The letters of a ribbon are this many pixels high, as seen from straight above.
  double letterHeight = 0;
  /// Callers leave this empty. `project` sets it if the camera tilts.
  std::shared_ptr<const ScreenTrack> onScreen = {};

  /// Returns the anchor of the level boxes, under the camera of `KeyframeTree::forUpright`.
  const Track &uprightAnchor() const { return onScreen ? onScreen->track : anchor; }

  /// Returns whether the label turns with the map. Otherwise it stays level on the screen.
  bool turns() const { return !ribbon.empty(); }
  SceneIdRange<PlaceIndex> placeIndices() const {
    return {.first = PlaceIndex(0), .limit = PlaceIndex(int(places.size()))};
  }
  const Place &place(PlaceIndex index) const { return places[index.index()]; }
  /// Returns the leader of a place. For a place without one, it takes no room and costs nothing.
  const Leader &leaderOf(PlaceIndex index) const {
    static const Leader kNone;
    return leaders.empty() ? kNone : leaders[place(index).number - places.front().number];
  }
  /// Calls `visit(box)` for the box of a place, and then for those of its leader.
  void forEachBoxOf(PlaceIndex index, const auto &visit) const {
    visit(place(index).box);
    std::ranges::for_each(leaderOf(index).room, visit);
  }
  void dropMinorPlaces() { std::erase_if(places, std::mem_fn(&Place::isMinor)); }
  /// Returns the smallest box that contains all places and their leaders.
  Box hull() const {
    Box all = places.front().box;
    for (const Place &one : places)
      all = all.hull(one.box);
    for (const Leader &leader : leaders) {
      for (const Box &box : leader.room)
        all = all.hull(box);
    }
    return all;
  }
};

/// A view of a list of footprints, in which only a FootprintId can look one up. The list must outlive it.
class FootprintList {
public:
  explicit FootprintList(std::span<const Footprint> footprints) : mFootprints(footprints) {}

  const Footprint &operator[](FootprintId id) const { return mFootprints[id.index()]; }
  std::size_t size() const { return mFootprints.size(); }
  SceneIdRange<FootprintId> ids() const {
    return {.first = FootprintId(0), .limit = FootprintId(int(mFootprints.size()))};
  }

private:
  std::span<const Footprint> mFootprints;
};

} // namespace tl
