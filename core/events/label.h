#pragma once

#include "core/scene/scene.h"

/// A plain way to write a scene, as a list with one footprint in each item.
namespace tl {

/// The name of a line or an area has places at many anchors. In a list of labels, each of these *sites* is an
/// item of its own, and the sites of one name follow each other. Their anchors do not move.
struct Site {
  /// To the item before.
  enum class Kinship {
    None,
    SameLabel, ///< Its places are further places of that label, which keeps the index of its first site.
    Namesake   ///< It begins another label with the same name.
  };
  using Slant = tl::Slant;
  static constexpr double kMostLean = Slant::kMostLean;
  static constexpr double kUpright = Slant::kUpright;

  Kinship kinship = Kinship::None;
  Length repeat{HUGE_VAL};
  // As in Footprint. With a ribbon, the label's `box` must hold that at every turn.
  std::vector<TurnedBox> ribbon = {};
  std::optional<Slant> slant = {};
  std::vector<std::array<Point, 2>> fence = {};
  double fenceSlack = 0;
  std::vector<std::int64_t> features = {};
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

/// Each label keeps the index of its first item.
Scene sceneOf(const std::vector<Label> &labels);

} // namespace tl
