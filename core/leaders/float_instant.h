#pragma once

#include "core/leaders/far_places.h"
#include "core/leaders/floating_names.h"

namespace tl {

/// Says what each fault of a picture costs. Unless a member says otherwise, that is for each square of a
/// pixel by which something is too deep or too long.
struct FloatPrices {
  /// A name overlaps another, or something that it must keep clear of, or its leader is beyond its limit.
  double overlap = 0;
  double coveredPoint = 0;
  double leaderLength = 0;
  /// This is the cost of each pixel between a name and its rest.
  double awayFromRest = 0;
  /// This is the cost of two leaders that cross well away from their ends.
  double crossing = 0;
  /// A leader runs through another name.
  double struckName = 0;
  /// A name lies on the line along which its point travels.
  double onWay = 0;
  /// A name moves beside its point, from one instant to the next.
  double step = 0;
};

/// This is the gradient of one instant's cost by the offsets of one name.
struct FloatSlope {
  Point now;
  Point before; ///< This is by its offset at the instant before.
};

/// The floating names at one moment of the film. It tells what a choice of their offsets costs.
class FloatInstant {
public:
  struct Member {
    const FloatingName *name = nullptr;
    Point anchor; ///< It is in pixels from the middle of the view.
    /// The member's offset, and the slope of the cost by that offset, have this index in their lists.
    std::size_t slot = 0;
    /// This is set if the name floated at the instant before too. It then had the slot before this one.
    std::optional<Point> anchorBefore = {};
    /// The name keeps off the line through its point in this direction. Its length, from 0 to 1, says how
    /// much that counts.
    Point way = {};
    /// The name keeps this many pixels more from the others, because it has touched one at about this time.
    double extraRoom = 0;
  };

  /// The boxes are in pixels from the middle of the view.
  FloatInstant(Box frame, std::vector<Box> taken) : mFrame(frame), mTaken(std::move(taken)) {}
  /// The slots of the members must rise.
  void add(const Member &member) {
    mMembers.push_back(member);
    const Point size = member.name->size;
    mFarthestReach = std::max(mFarthestReach, member.name->longestLeader + 1.5 * std::max(size.x, size.y));
  }

  /// Returns the cost of the offsets, and sets the slopes of the members to its gradient.
  double cost(std::span<const Point> offsets, const FloatPrices &prices, std::span<FloatSlope> slopes);
  /// Adds to each of `costs` what the member with this slot would cost at that one of `choices`, while all
  /// others keep their offsets.
  void addCostsOfChoices(std::size_t slot, std::span<const Point> choices, std::span<const Point> offsets,
                         const FloatPrices &prices, std::span<double> costs) const;
  /// Returns the slots of the names that touch another since the instant before. `cost` must have been called
  /// with these offsets.
  std::vector<std::size_t> slotsThatTouch(std::span<const Point> offsets) const;
  void giveMoreRoom(std::size_t slot, double pixels);

private:
  void findNeighboursIfStale(std::span<const Point> offsets);

  Box mFrame;
  std::vector<Box> mTaken;
  std::vector<Member> mMembers;
  /// No name that keeps to its longest leader costs another anything this far from its point.
  double mFarthestReach = 0;
  /// This lists the pairs of members that are near enough to cost anything. The pairs are searched with a
  /// margin, so the list stays right until some name has moved farther than that. The method is known as a
  /// Verlet list.
  std::vector<std::pair<int, int>> mNeighbours;
  std::vector<Point> mOffsetsOfNeighbours;
};

} // namespace tl
