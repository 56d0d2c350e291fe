#include "core/camera/route_chain.h"

#include "core/camera/connected_parts.h"

#include <array>

namespace tl {
namespace {

/// Parts are usually listed in order and drawn forwards. Another arrangement is believed only if its gaps are
/// this many times shorter.
constexpr double kGainToRearrange = 3;
/// Parts that follow each other as listed are turned round only if more than this share is drawn backwards.
constexpr double kNearlyAll = 0.99;

PartWalk reversed(const PartWalk &walk) {
  PartWalk back;
  for (auto entry = walk.rbegin(); entry != walk.rend(); ++entry)
    back.push_back(entry->opposite());
  return back;
}

PartWalk reversedIf(bool isTurned, const PartWalk &walk) {
  return isTurned ? reversed(walk) : walk;
}

PartWalk concatenated(const std::vector<PartWalk> &pieces) {
  PartWalk walk;
  for (const PartWalk &piece : pieces)
    walk.insert(walk.end(), piece.begin(), piece.end());
  return walk;
}

/// These two return the ends by which a piece is entered and left, if it is walked as it is or turned round.
PartEnd entryOf(const PartWalk &piece, bool isTurned) {
  return isTurned ? piece.back().opposite() : piece.front();
}
PartEnd exitOf(const PartWalk &piece, bool isTurned) {
  return entryOf(piece, !isTurned);
}

/// Chooses the order and the directions of a route's parts. A *piece* is a walk through some of them.
class PartArranger {
public:
  explicit PartArranger(const std::vector<RoutePart> &parts) : mParts(parts) {}

  PartWalk arrange(bool keepOrder) const {
    std::vector<PartWalk> singleParts(mParts.size());
    for (int part = 0; part < int(mParts.size()); ++part)
      singleParts[part] = {PartEnd{.part = part, .isLast = false}};
    const PartWalk inListedOrder = turnedForShortestGaps(singleParts);
    if (keepOrder) {
      const PartWalk asDrawn = concatenated(singleParts);
      return isMuchBetter(inListedOrder, asDrawn) ? inListedOrder : asDrawn;
    }
    if (metresOfGapsIn(inListedOrder) == 0)
      return turnedIfBackwardsFor(kNearlyAll, inListedOrder);

    std::vector<PartWalk> pieces = walksThroughConnectedParts(mParts);
    for (PartWalk &piece : pieces)
      piece = turnedIfBackwardsFor(0.5, piece);
    PartWalk best = concatenated(pieces);
    for (const PartWalk &other : {turnedForShortestGaps(pieces), joinedNearestFirst(pieces)}) {
      if (isMuchBetter(other, best))
        best = turnedIfBackwardsFor(0.5, other);
    }
    return best;
  }

private:
  double metresOfGapsIn(const PartWalk &walk) const {
    double metres = 0;
    for (std::size_t i = 1; i < walk.size(); ++i)
      metres += gapBetween(walk[i - 1].opposite(), walk[i], mParts);
    return metres;
  }

  bool isMuchBetter(const PartWalk &walk, const PartWalk &other) const {
    return metresOfGapsIn(walk) * kGainToRearrange < metresOfGapsIn(other);
  }

  /// Turns the walk round if more than a share of its length runs against the direction in which it is drawn.
  PartWalk turnedIfBackwardsFor(double share, const PartWalk &walk) const {
    double forwardMetres = 0;
    double backwardMetres = 0;
    for (const PartEnd entry : walk) {
      double &metres = entry.isLast ? backwardMetres : forwardMetres;
      const std::vector<LonLat> &points = mParts[entry.part].points;
      for (std::size_t i = 1; i < points.size(); ++i)
        metres += metresEastAndNorth(points[i - 1], points[i]).length();
    }
    const double backwardShare = backwardMetres / (forwardMetres + backwardMetres);
    // In a near tie, the direction of the first part in the list decides.
    if (std::abs(backwardShare - share) < 0.005)
      return reversedIf(std::ranges::count(walk, PartEnd{.part = 0, .isLast = true}) > 0, walk);
    return reversedIf(backwardShare > share, walk);
  }

  /// Keeps the order of the pieces, and turns each so that the sum of the gaps is least. This is a dynamic
  /// program from the last piece to the first.
  PartWalk turnedForShortestGaps(std::vector<PartWalk> pieces) const {
    // For each piece as it is and turned, this holds the least sum of the gaps after it.
    std::vector<std::array<double, 2>> gapsAfter(pieces.size(), {0, 0});
    const auto gapsIf = [&](std::size_t i, bool isTurned, bool isNextTurned) {
      return gapBetween(exitOf(pieces[i], isTurned), entryOf(pieces[i + 1], isNextTurned), mParts) +
             gapsAfter[i + 1][isNextTurned];
    };
    for (int i = int(pieces.size()) - 2; i >= 0; --i) {
      for (const bool isTurned : {false, true})
        gapsAfter[i][isTurned] = std::min(gapsIf(i, isTurned, false), gapsIf(i, isTurned, true));
    }
    std::vector<bool> isTurned(pieces.size());
    isTurned[0] = gapsAfter[0][1] < gapsAfter[0][0];
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i)
      isTurned[i + 1] = gapsIf(i, isTurned[i], true) < gapsIf(i, isTurned[i], false);
    for (std::size_t i = 0; i < pieces.size(); ++i)
      pieces[i] = reversedIf(isTurned[i], pieces[i]);
    return concatenated(pieces);
  }

  /// One way to lengthen a walk by a piece.
  struct Extension {
    double metresOfGap = HUGE_VAL;
    bool turnsWalk = false;
    std::size_t piece = 0;
    bool turnsPiece = false;

    auto operator<=>(const Extension &) const = default;
  };

  Extension nearestExtensionOf(const PartWalk &walk, const std::vector<PartWalk> &pieces) const {
    Extension nearest;
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      for (const bool turnsWalk : {false, true}) {
        for (const bool turnsPiece : {false, true}) {
          const LonLat from = positionOf(exitOf(walk, turnsWalk), mParts);
          const LonLat to = positionOf(entryOf(pieces[piece], turnsPiece), mParts);
          nearest = std::min(nearest, {.metresOfGap = metresEastAndNorth(from, to).length(),
                                       .turnsWalk = turnsWalk,
                                       .piece = piece,
                                       .turnsPiece = turnsPiece});
        }
      }
    }
    return nearest;
  }

  /// Grows a walk from the first piece, at whichever of its ends has another piece nearest to it.
  PartWalk joinedNearestFirst(std::vector<PartWalk> pieces) const {
    // The method is quadratic, and something with more gaps than this is no route anyway.
    constexpr std::size_t kMostPieces = 1000;
    if (pieces.size() > kMostPieces)
      return concatenated(pieces);
    PartWalk walk = pieces.front();
    pieces.erase(pieces.begin());
    while (!pieces.empty()) {
      const Extension next = nearestExtensionOf(walk, pieces);
      walk =
          concatenated({reversedIf(next.turnsWalk, walk), reversedIf(next.turnsPiece, pieces[next.piece])});
      pieces.erase(pieces.begin() + std::ptrdiff_t(next.piece));
    }
    return walk;
  }

  const std::vector<RoutePart> &mParts;
};

void appendPointsOf(const RoutePart &part, bool backwards, Route &route) {
  for (std::size_t step = 0; step < part.points.size(); ++step) {
    const std::size_t i = backwards ? part.points.size() - 1 - step : step;
    route.points.push_back({.position = part.points[i],
                            .speed = part.speed,
                            .altitude = part.altitudes.empty() ? NAN : part.altitudes[i],
                            .scale = part.scale});
  }
}

} // namespace

ChainedRoute chainParts(const std::vector<RoutePart> &parts, bool keepOrder) {
  if (parts.empty())
    throw InvalidRoute(InvalidRoute::Fault::NoLength);
  const PartWalk walk = PartArranger(parts).arrange(keepOrder);
  ChainedRoute chained;
  for (std::size_t i = 0; i < walk.size(); ++i) {
    const PartEnd entry = walk[i];
    if (i > 0) {
      const PartEnd lastExit = walk[i - 1].opposite();
      const double metres = gapBetween(lastExit, entry, parts);
      if (metres > 0)
        chained.gaps.push_back(
            {.from = positionOf(lastExit, parts), .to = positionOf(entry, parts), .metres = metres});
      else
        chained.route.points
            .pop_back(); // The next part begins with the same point, and has the speed from there.
    }
    appendPointsOf(parts[entry.part], entry.isLast, chained.route);
  }
  return chained;
}

} // namespace tl
