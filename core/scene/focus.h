#pragma once

#include "core/scene/followed_point.h"
#include "core/scene/way.h"

#include <map>

namespace tl {

/// Says what a film is about, which is called its *subject*: a route, the stops of a tour, or the moving
/// points that the camera follows.
struct Focus {
  /// A stop is the subject while the tour holds there.
  struct Stop {
    Span hold;
    Point position;
  };

  /// A label at the subject weighs this many times as much as one at the edge of the view.
  double factor = 1;
  /// The focus raises no weight above this.
  double largestWeight = HUGE_VAL;
  std::vector<Stop> stops = {};
  /// Labels keep off this way where they can. It is the subject itself if there are no stops. In a tour, it
  /// counts only as far as it has been travelled. It may be null.
  std::shared_ptr<const Way> way = {};
  /// These labels name the streets that a route runs along. Each comes with the times at which it does.
  std::map<int, SpanSet> streetsOfRoute = {};
  /// These obstacles are the route itself, on which the names of its own streets may lie. The numbers rise.
  std::vector<int> obstaclesOnRoute = {};
  /// Each of these is the subject while it is followed. A film that has them has neither stops nor a way.
  std::vector<FollowedPoint> followedPoints = {};
};

} // namespace tl
