#pragma once

#include "core/geometry/geos.h"
#include "core/geometry/turned_box.h"
#include "core/model/span_set.h"

#include <functional>
#include <numeric>
#include <optional>

namespace tl {

struct Fix {
  Time time = 0;
  Point position;
};

/// Where an anchor is, in map units: linear between its fixes, and still before the first and after the last.
class Track {
public:
  explicit Track(Point position = {}) : mFixes{{0, position}} {}
  /// At least one fix, with rising times.
  explicit Track(std::vector<Fix> fixes) : mFixes(std::move(fixes)) {}

  bool moves() const { return mFixes.size() > 1; }
  const std::vector<Fix> &fixes() const { return mFixes; }
  Point at(Time time) const;
  /// The time of the first fix after `time`, or kNever.
  Time nextFixAfter(Time time) const;
  /// The positions at the ends of the span, and the fixes between them.
  std::vector<Fix> during(Span span) const;

private:
  std::vector<Fix>::const_iterator firstAfter(Time time) const;

  std::vector<Fix> mFixes;
};

/// A length that may be given on the screen or on the map.
struct Length {
  double pixels = 0;
  double mapUnits = 0;

  double inPixels(double pixelSize) const { return pixels + mapUnits / pixelSize; }
};

/// The name of a line or an area has places at many anchors. In a list of labels, each of these *sites* is an
/// item of its own, and the sites of one name follow each other. Their anchors do not move.
struct Site {
  /// To the item before.
  enum class Kinship {
    None,
    SameLabel, ///< Its places are further places of that label, which keeps the index of its first site.
    Namesake   ///< It begins another label with the same name.
  };
  /// The directions in which the letters run, in degrees counter-clockwise on a map that is not turned.
  struct Slant {
    double least = 0;
    double overall = 0;
    double most = 0;
  };
  /// No letter is ever shown at more than this many degrees from upright.
  static constexpr double kMostLean = 109.5;
  /// A name appears only when it leans less than this. A street that runs straight up can be read both ways.
  static constexpr double kUpright = 90.5;

  Kinship kinship = Kinship::None;
  Length repeat{HUGE_VAL}; ///< Namesakes conflict when their anchors are nearer than this.
  /// A shape that turns with the map, in pixels from the anchor. It is the site's one place, and the label's
  /// `box` must hold it at every turn.
  std::vector<TurnedBox> ribbon = {};
  std::optional<Slant> slant = {}; ///< Given if the name must stay readable.
  /// Segments on the map. A place is closed while one of them reaches more than `fenceSlack` pixels into it.
  std::vector<std::array<Point, 2>> fence = {};
  double fenceSlack = 0;
  std::vector<std::int64_t> features = {}; ///< Further ones that it lies on, as `Label::feature`.
};

/// A screen-aligned box of constant pixel size at an anchor.
struct Label {
  Track anchor;
  Box box;
  double weight = 1;
  bool pinned = false;
  SpanSet lifetime{Span::always()}; ///< When its feature exists.
  double minPixelSize = 0;          ///< Its scale range.
  double maxPixelSize = HUGE_VAL;
  std::int64_t feature = -1; ///< An obstacle of the same feature is not in its way.
  /// The boxes among which it may choose, the most preferred first. They replace `box`. Such a label earns
  /// only while its anchor and the centre of its box are in view.
  std::vector<Box> places = {};
  /// So many of the last places are used only where labels are few enough.
  std::size_t minorPlaces = 0;
  std::shared_ptr<const Site> site = {};

  bool turns() const { return site && !site->ribbon.empty(); }
  std::span<const Box> boxes() const { return places.empty() ? std::span(&box, 1) : std::span(places); }
  /// Holds all its boxes.
  Box hull() const {
    return std::accumulate(boxes().begin(), boxes().end(), boxes().front(), std::mem_fn(&Box::hull));
  }
};

/// Something on the map that no label may cover.
struct Obstacle {
  enum class Shape { Point, Line, Polygon };
  Shape shape = Shape::Point;
  /// The point, the line, or the closed rings with the outer one first.
  std::vector<std::vector<Point>> lines;
  SpanSet lifetime{Span::always()};
  std::int64_t feature = -1;
};

} // namespace tl
