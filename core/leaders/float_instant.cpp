#include "core/leaders/float_instant.h"

#include <numeric>

namespace tl {
namespace {

/// Boxes count as rounded by the 4-norm, since square ones do not push each other aside as they pass. Grown
/// by this factor, the fourth root of 2, a rounded box holds the corners of the square one.
constexpr double kGrowthOfRoundedBox = 1.19;
/// Names keep this many pixels more than they must from other things, since the cost is soft and only some
/// moments are judged.
constexpr double kSpareRoom = 2;
/// Two leaders cost half the price of a crossing if an end has to move this many pixels to part them.
constexpr double kDepthOfHalfCrossing = 3;
/// Within about this many pixels of its rest, the pull on a name fades to nothing.
constexpr double kSoftnessOfRest = 4;
/// Two names that swap their rows through each other pay for an overlap of this many instants.
constexpr double kInstantsOfSwap = 4;
/// An offset may move this many pixels before the neighbours are found again.
constexpr double kMarginOfNeighbours = 12;

/// A cost, with its gradient by some position.
struct Term {
  double cost = 0;
  Point slope = {};
};

/// A floating name at one offset.
struct Floater {
  const FloatingName &name;
  Point anchor;
  Point offset;
  Point &slope;
  double extraRoom = 0;

  Point half() const { return name.size * 0.5; }
  Point centre() const { return anchor + offset; }
  Point leader() const { return endOfLeader(Box::around(offset, name.size)); }
  Box boxWithLeader() const { return Box::around(offset, name.size).hull(Box()).moved(anchor); }
  /// Takes a slope by the end of the leader. That end slides along the side of a box, and so follows the box
  /// only across that side.
  void pullOnLeader(Point byEnd) const {
    const Point end = leader();
    slope = slope + Point{end.x != 0 ? byEnd.x : 0, end.y != 0 ? byEnd.y : 0};
  }
};

/// Returns the cost of a position that lies inside a rounded box round the origin.
Term costInside(Point position, Point halfSize, double price) {
  const Point reach = halfSize * kGrowthOfRoundedBox;
  if (std::abs(position.x) >= reach.x || std::abs(position.y) >= reach.y)
    return {};
  const Point share{position.x / reach.x, position.y / reach.y};
  const Point cubed{share.x * share.x * share.x, share.y * share.y * share.y};
  const double norm = std::sqrt(std::sqrt(dot(cubed, share)));
  if (norm >= 1)
    return {};
  const double scale = std::min(reach.x, reach.y);
  const double depth = (1 - norm) * scale;
  const double steepness = norm > 0 ? -2 * price * depth * scale / (norm * norm * norm) : 0;
  return {.cost = price * depth * depth, .slope = Point{cubed.x / reach.x, cubed.y / reach.y} * steepness};
}

/// Returns how far the origin lies outside a box with this centre, which is negative inside it. The slope is
/// by the centre.
Term distanceFromBox(Point centre, Point halfSize) {
  const Point beyond{std::abs(centre.x) - halfSize.x, std::abs(centre.y) - halfSize.y};
  const Point side{centre.x < 0 ? -1.0 : 1.0, centre.y < 0 ? -1.0 : 1.0};
  if (beyond.x > 0 && beyond.y > 0) {
    const double length = beyond.length();
    return {.cost = length, .slope = {side.x * beyond.x / length, side.y * beyond.y / length}};
  }
  return beyond.x > beyond.y ? Term{.cost = beyond.x, .slope = {side.x, 0}}
                             : Term{.cost = beyond.y, .slope = {0, side.y}};
}

/// Returns the cost of a name's distance from its own point and from its rest.
double costOfLeader(const Floater &own, const FloatPrices &prices) {
  const auto [length, longer] = distanceFromBox(own.offset, own.half());
  const double surplus = length - distanceFromBox(own.name.rest, own.half()).cost;
  const double price = surplus > 0 ? prices.leaderLength : prices.coveredPoint;
  const double excess = std::max(0.0, length + kSpareRoom - own.name.longestLeader);
  const Point away = own.offset - own.name.rest;
  const double distance = std::sqrt(dot(away, away) + kSoftnessOfRest * kSoftnessOfRest);
  own.slope = own.slope + longer * (2 * price * surplus + 2 * prices.overlap * excess) +
              away * (prices.awayFromRest / distance);
  return price * surplus * surplus + prices.overlap * excess * excess +
         prices.awayFromRest * (distance - kSoftnessOfRest);
}

/// Returns the cost of a name beyond the frame. The frame gives way as far as the point is outside it, so
/// that a name leaves the view with its point.
double costOfEdge(const Floater &own, const Box &frame, double price) {
  const Box room = frame.grown(-kSpareRoom).hull(Box().moved(own.anchor));
  const Box box = Box::around(own.centre(), own.name.size);
  const Point low{std::min(0.0, box.left - room.left), std::min(0.0, box.bottom - room.bottom)};
  const Point high{std::max(0.0, box.right() - room.right()), std::max(0.0, box.top() - room.top())};
  own.slope = own.slope + (low + high) * (2 * price);
  return price * (dot(low, low) + dot(high, high));
}

/// Returns the cost of a name that overlaps a box which cannot give way. Such a box may be as large as a
/// title bar, so its corners are not rounded.
double costOfCovering(const Floater &own, const Box &taken, double price) {
  const auto [distance, farther] =
      distanceFromBox(own.centre() - taken.centre(), own.half() + Point{taken.width, taken.height} * 0.5);
  const double depth = std::max(0.0, 2 * kSpareRoom - distance);
  own.slope = own.slope - farther * (2 * price * depth);
  return price * depth * depth;
}

double costOfLyingOnWay(const Floater &own, Point way, double price) {
  // The tails of a pack reach about this many pixels to each side of one of them.
  constexpr double kHalfWidthOfWay = 8;
  const Point half = own.half();
  const double aside = cross(way, own.offset);
  const double needed = std::abs(way.y) * half.x + std::abs(way.x) * half.y + kHalfWidthOfWay * way.length();
  if (std::abs(aside) >= needed)
    return 0;
  // The cost is flat in the middle of the way, so that a name can cross it.
  const double share = 1 - aside * aside / (needed * needed);
  const double scaledPrice = price * half.y * half.y * dot(way, way);
  own.slope = own.slope + Point{-way.y, way.x} * (-4 * scaledPrice * share * aside / (needed * needed));
  return scaledPrice * share * share;
}

double costOfOverlap(const Floater &a, const Floater &b, double price) {
  const double spare = kSpareRoom + a.extraRoom + b.extraRoom;
  const Term term = costInside(a.centre() - b.centre(), a.half() + b.half() + Point{spare, spare}, price);
  a.slope = a.slope + term.slope;
  b.slope = b.slope - term.slope;
  return term.cost;
}

double costOfCoveredPoint(const Floater &own, const Floater &other, double price) {
  const double reach = other.name.reachOfSymbol;
  const Term term = costInside(own.centre() - other.anchor, own.half() + Point{reach, reach}, price);
  own.slope = own.slope + term.slope;
  return term.cost;
}

/// Returns the cost of the other's leader running through a name. It is judged at the point of the leader
/// that lies deepest in the ellipse of the name's shape.
double costOfStruckName(const Floater &own, const Floater &other, double price) {
  const Point half = own.half();
  const Point leader = other.leader();
  const Point toName = own.centre() - other.anchor;
  const Point squeezedLeader{leader.x / half.x, leader.y / half.y};
  const Point squeezedName{toName.x / half.x, toName.y / half.y};
  const double squaredLength = dot(squeezedLeader, squeezedLeader);
  if (squaredLength == 0)
    return 0;
  const double share = std::clamp(dot(squeezedName, squeezedLeader) / squaredLength, 0.0, 1.0);
  const Point miss = squeezedName - squeezedLeader * share;
  const double depth = 1 - dot(miss, miss) / (kGrowthOfRoundedBox * kGrowthOfRoundedBox);
  if (depth <= 0)
    return 0;
  const double scaledPrice = price * half.y * half.y;
  const Point slope = Point{miss.x / half.x, miss.y / half.y} *
                      (-4 * scaledPrice * depth / (kGrowthOfRoundedBox * kGrowthOfRoundedBox));
  own.slope = own.slope + slope;
  other.pullOnLeader(slope * -share);
  return scaledPrice * depth * depth;
}

/// Two leaders that cross can be parted by moving any one of their four ends across the other's line. Their
/// cost rises smoothly with the least of those four distances.
double costOfCrossing(const Floater &a, const Floater &b, double price) {
  const Point first = a.leader();
  const Point second = b.leader();
  const Point between = b.anchor - a.anchor;
  // Each area is that of a leader with one end of the other, and so the leader's length times a distance.
  const double startOfSecond = cross(first, between);
  const double endOfSecond = cross(first, between + second);
  const double startOfFirst = cross(between, second);
  const double endOfFirst = cross(between - first, second);
  if (startOfSecond * endOfSecond >= 0 || startOfFirst * endOfFirst >= 0)
    return 0;

  // The sum of the inverse squares of the distances is ruled by the least of them, and has no kinks.
  const auto inverseSquare = [](double area) { return 1 / (area * area); };
  const double offFirst = inverseSquare(startOfSecond) + inverseSquare(endOfSecond);
  const double offSecond = inverseSquare(startOfFirst) + inverseSquare(endOfFirst);
  const double firstSquared = dot(first, first);
  const double secondSquared = dot(second, second);
  const double shallowness = firstSquared * offFirst + secondSquared * offSecond;
  const auto change = [&](double area, double squaredLength) {
    return -2 * squaredLength * inverseSquare(area) / area;
  };
  const auto leftOf = [](Point direction) { return Point{-direction.y, direction.x}; };
  const Point byFirst = first * (2 * offFirst) - leftOf(between) * change(startOfSecond, firstSquared) -
                        leftOf(between + second) * change(endOfSecond, firstSquared) +
                        leftOf(second) * change(endOfFirst, secondSquared);
  const Point bySecond = second * (2 * offSecond) + leftOf(first) * change(endOfSecond, firstSquared) +
                         leftOf(between) * change(startOfFirst, secondSquared) +
                         leftOf(between - first) * change(endOfFirst, secondSquared);

  const double squaredHalf = kDepthOfHalfCrossing * kDepthOfHalfCrossing;
  const double share = 1 / (1 + squaredHalf * shallowness);
  const double steepness = -price * squaredHalf * share * share;
  if (!(byFirst * steepness).isFinite() || !(bySecond * steepness).isFinite())
    return 0;
  a.pullOnLeader(byFirst * steepness);
  b.pullOnLeader(bySecond * steepness);
  return price * share;
}

double costAlone(const Floater &own, Point way, const Box &frame, std::span<const Box> taken,
                 const FloatPrices &prices) {
  double total = costOfLeader(own, prices);
  total += costOfLyingOnWay(own, way, prices.onWay);
  total += costOfEdge(own, frame, prices.overlap);
  for (const Box &box : taken)
    total += costOfCovering(own, box, prices.overlap);
  return total;
}

double costOfPair(const Floater &a, const Floater &b, const FloatPrices &prices) {
  double total = costOfOverlap(a, b, prices.overlap);
  total += costOfCoveredPoint(a, b, prices.coveredPoint);
  total += costOfCoveredPoint(b, a, prices.coveredPoint);
  if (!a.boxWithLeader().overlaps(b.boxWithLeader()))
    return total;
  total += costOfCrossing(a, b, prices.crossing);
  total += costOfStruckName(a, b, prices.struckName);
  return total + costOfStruckName(b, a, prices.struckName);
}

/// A high price on overlaps alone would make two names swap their rows straight through each other, between
/// two instants. So a swap costs by how far they are from passing side by side, however quick it is. `before`
/// and `now` lead from the second name to the first, and the slopes are those of the first.
std::pair<double, FloatSlope> costOfSwap(Point before, Point now, Point reach, double price) {
  if ((before.y < 0) == (now.y < 0))
    return {};
  const double share = before.y / (before.y - now.y);
  const double aside = mix(before.x, now.x, share);
  const double depth = (1 - std::abs(aside) / reach.x) * reach.y;
  if (depth <= 0)
    return {};
  const double byAside = -2 * price * depth * std::copysign(reach.y / reach.x, aside);
  const double byHeight = byAside * (now.x - before.x) / (before.y - now.y);
  return {price * depth * depth,
          {.now = Point{byAside, byHeight} * share, .before = Point{byAside, byHeight} * (1 - share)}};
}

/// Returns the part of the screen in which a name can cost another anything, if its offset stays within
/// `margin` of this one.
Box boundsOf(const FloatInstant::Member &member, Point offset, double margin) {
  const Box rounded = Box::around(
      offset, (member.name->size + Point{2, 2} * (kSpareRoom + member.extraRoom)) * kGrowthOfRoundedBox);
  const Box symbol = Box().grown(member.name->reachOfSymbol * kGrowthOfRoundedBox);
  return rounded.grown(margin).hull(symbol).moved(member.anchor);
}

} // namespace

void FloatInstant::findNeighboursIfStale(std::span<const Point> offsets) {
  bool isStale = mOffsetsOfNeighbours.size() != mMembers.size();
  for (std::size_t i = 0; !isStale && i < mMembers.size(); ++i) {
    const Point moved = offsets[mMembers[i].slot] - mOffsetsOfNeighbours[i];
    isStale = std::max(std::abs(moved.x), std::abs(moved.y)) > kMarginOfNeighbours;
  }
  if (!isStale)
    return;
  mOffsetsOfNeighbours.clear();
  std::vector<Box> bounds;
  bounds.reserve(mMembers.size());
  for (const Member &member : mMembers) {
    mOffsetsOfNeighbours.push_back(offsets[member.slot]);
    bounds.push_back(boundsOf(member, offsets[member.slot], kMarginOfNeighbours));
  }
  std::vector<int> fromLeft(mMembers.size());
  std::iota(fromLeft.begin(), fromLeft.end(), 0);
  std::ranges::sort(fromLeft, {}, [&](int member) { return std::pair(bounds[member].left, member); });
  mNeighbours.clear();
  for (auto own = fromLeft.begin(); own != fromLeft.end(); ++own) {
    for (auto other = own + 1; other != fromLeft.end() && bounds[*other].left < bounds[*own].right();
         ++other) {
      if (bounds[*own].overlaps(bounds[*other]))
        mNeighbours.emplace_back(*own, *other);
    }
  }
}

double FloatInstant::cost(std::span<const Point> offsets, const FloatPrices &prices,
                          std::span<FloatSlope> slopes) {
  findNeighboursIfStale(offsets);
  const auto floaterOf = [&](const Member &member) {
    return Floater{.name = *member.name,
                   .anchor = member.anchor,
                   .offset = offsets[member.slot],
                   .slope = slopes[member.slot].now,
                   .extraRoom = member.extraRoom};
  };
  double total = 0;
  for (const Member &member : mMembers) {
    slopes[member.slot] = {};
    total += costAlone(floaterOf(member), member.way, mFrame, mTaken, prices);
  }
  for (const auto &[first, second] : mNeighbours) {
    const Member &a = mMembers[first];
    const Member &b = mMembers[second];
    total += costOfPair(floaterOf(a), floaterOf(b), prices);
    if (!a.anchorBefore || !b.anchorBefore)
      continue;
    const auto [ofSwap, slope] = costOfSwap(
        *a.anchorBefore + offsets[a.slot - 1] - *b.anchorBefore - offsets[b.slot - 1],
        a.anchor + offsets[a.slot] - b.anchor - offsets[b.slot],
        (a.name->size + b.name->size) * (kGrowthOfRoundedBox / 2), kInstantsOfSwap * prices.overlap);
    total += ofSwap;
    slopes[a.slot] = {.now = slopes[a.slot].now + slope.now, .before = slopes[a.slot].before + slope.before};
    slopes[b.slot] = {.now = slopes[b.slot].now - slope.now, .before = slopes[b.slot].before - slope.before};
  }
  return total;
}

std::vector<std::size_t> FloatInstant::slotsThatTouch(std::span<const Point> offsets) const {
  // The way between two instants is looked at in this many steps. Names count as touching within a pixel,
  // since their points need not move evenly meanwhile.
  constexpr int kSteps = 10;
  std::vector<std::size_t> touching;
  for (const auto &[first, second] : mNeighbours) {
    const Member &a = mMembers[first];
    const Member &b = mMembers[second];
    const Point now = a.anchor + offsets[a.slot] - b.anchor - offsets[b.slot];
    const Point before = a.anchorBefore && b.anchorBefore
                             ? *a.anchorBefore + offsets[a.slot - 1] - *b.anchorBefore - offsets[b.slot - 1]
                             : now;
    const Box both = Box::around({}, a.name->size + b.name->size).grown(1);
    bool touches = false;
    for (int step = 0; step <= kSteps && !touches; ++step)
      touches = both.contains(Box().moved(mix(before, now, double(step) / kSteps)));
    if (touches)
      touching.insert(touching.end(), {a.slot, b.slot});
  }
  return touching;
}

void FloatInstant::giveMoreRoom(std::size_t slot, double pixels) {
  const auto member = std::ranges::lower_bound(mMembers, slot, {}, &Member::slot);
  if (member == mMembers.end() || member->slot != slot)
    return;
  member->extraRoom += pixels;
  mOffsetsOfNeighbours.clear();
}

void FloatInstant::addCostsOfChoices(std::size_t slot, std::span<const Point> choices,
                                     std::span<const Point> offsets, const FloatPrices &prices,
                                     std::span<double> costs) const {
  const Member &member = *std::ranges::lower_bound(mMembers, slot, {}, &Member::slot);
  Box reach = boundsOf(member, choices.front(), 0);
  for (const Point choice : choices.subspan(1))
    reach = reach.hull(boundsOf(member, choice, 0));
  Point unusedSlope;
  const auto floaterOf = [&](const Member &one, Point offset) {
    return Floater{.name = *one.name, .anchor = one.anchor, .offset = offset, .slope = unusedSlope};
  };
  std::vector<std::pair<Box, const Member *>> others;
  for (const Member &other : mMembers) {
    // Most names are far away, and this test is quicker than that of their bounds.
    const Point apart = other.anchor - member.anchor;
    if (std::max(std::abs(apart.x), std::abs(apart.y)) > 2 * mFarthestReach)
      continue;
    if (const Box bounds = boundsOf(other, offsets[other.slot], 0);
        other.slot != slot && bounds.overlaps(reach))
      others.emplace_back(bounds, &other);
  }
  for (std::size_t choice = 0; choice < choices.size(); ++choice) {
    const Floater own = floaterOf(member, choices[choice]);
    const Box ownBounds = boundsOf(member, own.offset, 0);
    costs[choice] += costAlone(own, member.way, mFrame, mTaken, prices);
    for (const auto &[bounds, other] : others) {
      if (bounds.overlaps(ownBounds))
        costs[choice] += costOfPair(own, floaterOf(*other, offsets[other->slot]), prices);
    }
  }
}

} // namespace tl
