#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/names/name.h"

namespace tl {

/// A point of a line or an area at which its name could stand.
struct Station {
  Point position;
  SpanSet inView;
  std::vector<double> pixelSizes; ///< Of some moments in view, rising.
  double cost = 0;                ///< As a site's.

  /// Nothing if the point never comes into view in the lifetime.
  static std::optional<Station> at(Point position, const SpanSet &lifetime, const KeyframeTree &tree);
  double usualPixelSize() const { return pixelSizes[pixelSizes.size() / 2]; }
};

/// Those that together are in view the longest in these spans, and stand least in each other's way; the most
/// useful first. They are ready to be one label's.
std::vector<NameSite> bestSitesOf(std::vector<NameSite> offers, const SpanSet &inView,
                                  const KeyframeTree &tree);

/// Gives the sites that a station offers, by its index.
using Offers = std::function<std::vector<NameSite>(std::size_t)>;

/// The sites of one name, as labels that are namesakes. Each label has the best of a neighbourhood.
/// `repeat` may be no length, for no repeats.
SitedName chooseSites(const std::vector<Station> &stations, const Offers &offers, Length repeat,
                      const KeyframeTree &tree);

} // namespace tl
