#pragma once

#include "core/scene/scene.h"

#include <memory>

/// The first releases described a scene as a flat list of labels. These types keep such programs working.
/// The product builds a Scene directly, and uses none of them.
namespace tl {

/// The name of a line or an area has places at many anchors. In a list of labels, each of these *sites* is an
/// item of its own, and the sites of one name follow each other. Their anchors do not move.
struct Site {
  /// Says how an item of the list is related to the item before it.
  enum class Kinship {
    None,
    SameLabel, ///< Its places are further places of that label, which keeps the index of its first site.
    Namesake   ///< It begins another label with the same name.
  };
  using Slant = tl::Slant;
  static constexpr double kMostLean = Slant::kMostLean;
  static constexpr double kUpright = Slant::kUpright;

  Kinship kinship = Kinship::None;
  Length repeat{.pixels = HUGE_VAL}; ///< This becomes `SceneLabel::repeat`.
  // The other members become those of a Footprint with the same names. If there is a ribbon, the label's
  // `box` must contain it at every rotation of the map.
  std::vector<TurnedBox> ribbon = {};
  std::optional<Slant> slant = {};
  std::vector<std::array<Point, 2>> fence = {};
  double fenceSlack = 0;
  std::vector<std::int64_t> features = {};
};

/// A label as a level box at an anchor, which keeps its size in pixels.
struct Label {
  Track anchor;
  Box box;
  double weight = 1;
  bool pinned = false;
  /// The label exists during its lifetime, while a pixel's size in map units is between these two.
  SpanSet lifetime{Span::always()};
  double minPixelSize = 0;
  double maxPixelSize = HUGE_VAL;
  std::int64_t feature = -1; ///< An obstacle of the same feature is not in its way.
  /// If any boxes are given here, the label chooses among them in place of `box`, and prefers the earlier
  /// ones. Such a label earns only while its anchor and the centre of its box are in view.
  std::vector<Box> places = {};
  /// So many of the last places are offered only if the scene is not too crowded.
  std::size_t minorPlaces = 0;
  std::shared_ptr<const Site> site = {};

  bool turns() const { return site && !site->ribbon.empty(); }
  std::span<const Box> boxes() const { return places.empty() ? std::span(&box, 1) : std::span(places); }
  /// Returns the smallest box that contains all its boxes.
  Box hull() const {
    return std::accumulate(boxes().begin(), boxes().end(), boxes().front(), std::mem_fn(&Box::hull));
  }
};

/// Turns each item of the list into a footprint. A label of the scene has the index of its first item.
Scene sceneOf(const std::vector<Label> &labels);

} // namespace tl
