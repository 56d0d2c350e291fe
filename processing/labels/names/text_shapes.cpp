#include "processing/labels/names/text_shapes.h"

namespace tl {
namespace {

/// If the letters of one name differ in direction by more degrees than this, it could hardly ever be upright.
constexpr double kWidestBend = 120;

double directionOf(Point along) {
  return degrees(std::atan2(along.y, along.x));
}

Point unit(Point run) {
  return run.length() > 0 ? run * (1 / run.length()) : Point{1, 0};
}

/// Rounds a point to tenths of a pixel, which keeps a stored path short.
Point rounded(Point point) {
  return {std::round(point.x * 10) / 10, std::round(point.y * 10) / 10};
}

/// Returns a path that runs `side` pixels to the left of a line. Its ends go straight on for `spare` pixels,
/// so that the text still fits when a screen makes it a little longer.
std::vector<Point> pathBeside(std::span<const Point> line, double side, double spare) {
  std::vector<Point> beside;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Point along = unit(line[std::min(i + 1, line.size() - 1)] - line[i > 0 ? i - 1 : 0]);
    beside.push_back(line[i] + Point{-along.y, along.x} * side);
  }
  beside.front() = beside.front() + unit(beside.front() - beside[1]) * spare;
  beside.back() = beside.back() + unit(beside.back() - beside[beside.size() - 2]) * spare;
  std::vector<Point> path{rounded(beside.front())};
  for (std::size_t i = 1; i < beside.size(); ++i) {
    const bool bends = i + 1 == beside.size() ||
                       std::abs(cross(unit(beside[i + 1] - path.back()), beside[i] - path.back())) > 0.1;
    if (bends && rounded(beside[i]) != path.back())
      path.push_back(rounded(beside[i]));
  }
  return path;
}

void turn(NameShape &offer, const NameLook &name, Slant slant) {
  offer.footprint.places = {Place()};
  offer.footprint.idlesAtEdge = false;
  offer.lettering.angle = -slant.overall;
  if (!name.placing.mayBeUpsideDown)
    offer.footprint.slant = slant;
}

} // namespace

void layStraight(NameShape &offer, const NameLook &name, Point centre, Point along) {
  along = unit(along);
  TurnedBox ink = TurnedBox::of(name.ink).turned({along.x, -along.y});
  ink.centre = ink.centre + centre;
  offer.footprint.ribbon = {ink};
  offer.lettering.offset = centre;
  const double direction = directionOf(along);
  turn(offer, name, {.least = direction, .overall = direction, .most = direction});
}

bool layCurved(NameShape &offer, const NameLook &name, std::span<const Point> line, double side) {
  offer.lettering.path = pathBeside(line, side, 10 + 2 * std::abs(side) + name.size.x / 8);
  std::vector<TurnedBox> letters = offer.lettering.path.size() > 1
                                       ? name.placing.curved.lettersOn(offer.lettering.path)
                                       : std::vector<TurnedBox>();
  if (letters.empty())
    return false;
  const Point chord = letters.back().corners()[1] - letters.front().corners()[0];
  Slant slant{.least = HUGE_VAL, .overall = directionOf(chord), .most = -HUGE_VAL};
  const Point rim{std::max(-name.ink.left, name.ink.right()) * 2 - name.size.x,
                  name.ink.height - name.size.y};
  double bends = 0;
  double before = NAN;
  for (TurnedBox &letter : letters) {
    const double direction = slant.overall + std::remainder(directionOf(letter.along) - slant.overall, 360);
    slant.least = std::min(slant.least, direction);
    slant.most = std::max(slant.most, direction);
    bends += std::isnan(before) ? 0 : std::abs(direction - before);
    before = direction;
    letter.centre = letter.centre + letter.across() * name.ink.centre().y;
    letter.size = letter.size + rim;
  }
  offer.footprint.ribbon = std::move(letters);
  // The cost grows with the sum of the bends, up to a right angle.
  constexpr double kMostCostOfBends = 0.3;
  offer.cost += kMostCostOfBends * std::min(1.0, bends / 90);
  turn(offer, name, slant);
  return slant.most - slant.least < kWidestBend;
}

} // namespace tl
