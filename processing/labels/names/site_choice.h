#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/names/name.h"

namespace tl {

/// This is a point of a line or an area at which its name could stand.
struct CandidateAnchor {
  Point position;
  SpanSet inView;
  /// These are the pixel sizes at some moments in which the point is in view, in rising order.
  std::vector<double> pixelSizes;
  /// This is added to the cost of each site at the point.
  double cost = 0;

  /// Returns the candidate at a position, or nothing if that never comes into view during the lifetime.
  static std::optional<CandidateAnchor> at(Point position, const SpanSet &lifetime, const KeyframeTree &tree);
  double usualPixelSize() const { return pixelSizes[pixelSizes.size() / 2]; }
};

/// Chooses the sites that together are in view the longest during `inView`, and stand least in each other's
/// way. The most useful comes first, and their places are numbered as those of one label.
std::vector<NameSite> bestSitesOf(std::vector<NameSite> offers, const SpanSet &inView,
                                  const KeyframeTree &tree);

/// This function gives the sites that the candidate anchor with some index offers.
using Offers = std::function<std::vector<NameSite>(std::size_t)>;

/// Chooses the sites of one name, as labels that are namesakes. Each label has the best sites of one
/// neighbourhood. If `repeat` is zero, the name is not repeated.
SitedName chooseSites(const std::vector<CandidateAnchor> &candidates, const Offers &offers, Length repeat,
                      const KeyframeTree &tree);

} // namespace tl
