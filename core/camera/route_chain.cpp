#include "core/camera/route_chain.h"

#include "core/geometry/geos.h"
#include "core/model/disjoint_sets.h"

#include <array>

namespace tl {
namespace {

/// Ends closer than this are one junction.
constexpr double kSnapMetres = 0.5;
constexpr double kMetresPerDegree = 111'320;

/// End 2i is the first point of part i, and end 2i + 1 its last. A walk lists the ends by which it enters
/// parts.
using Walk = std::vector<int>;

int otherEnd(int end) {
  return end % 2 == 0 ? end + 1 : end - 1;
}

Walk reversed(const Walk &walk) {
  Walk back(walk.rbegin(), walk.rend());
  std::transform(back.begin(), back.end(), back.begin(), otherEnd);
  return back;
}

/// Metres east and north, good for points close to each other.
Point offset(LonLat from, LonLat to) {
  return Point{std::remainder(to.lon - from.lon, 360) * std::cos(radians(from.lat)), to.lat - from.lat} *
         kMetresPerDegree;
}

class Chainer {
public:
  explicit Chainer(const std::vector<RoutePart> &parts) : mParts(parts) {}

  Walk order(bool keepOrder) const {
    std::vector<Walk> singles(mParts.size());
    for (int part = 0; part < int(mParts.size()); ++part)
      singles[part] = {2 * part};
    Walk listed = joined(singles);
    if (keepOrder)
      return bridging(listed) * 3 < bridging(asDrawn(singles)) ? listed : asDrawn(singles);
    if (bridging(listed) == 0)
      return isMostlyBackwards(listed, 0.99) ? reversed(listed) : listed;

    std::vector<Walk> pieces = connectedPieces();
    for (Walk &piece : pieces)
      piece = isMostlyBackwards(piece, 0.5) ? reversed(piece) : piece;
    // The pieces of a track are listed in order. Another order has to be much better to be believed.
    Walk best = asDrawn(pieces);
    for (const Walk &other : {joined(pieces), nearestFirst(pieces)}) {
      if (bridging(other) * 3 < bridging(best))
        best = isMostlyBackwards(other, 0.5) ? reversed(other) : other;
    }
    return best;
  }

  LonLat at(int end) const {
    return end % 2 == 0 ? mParts[end / 2].points.front() : mParts[end / 2].points.back();
  }

  double gap(int from, int to) const {
    const double metres = metresBetween(at(from), at(to));
    return metres > kSnapMetres ? metres : 0;
  }

private:
  double bridging(const Walk &walk) const {
    double metres = 0;
    for (std::size_t i = 1; i < walk.size(); ++i)
      metres += gap(otherEnd(walk[i - 1]), walk[i]);
    return metres;
  }

  bool isMostlyBackwards(const Walk &walk, double share) const {
    std::array<double, 2> metres{};
    for (const int end : walk) {
      const auto &points = mParts[end / 2].points;
      for (std::size_t i = 1; i < points.size(); ++i)
        metres[end % 2] += offset(points[i - 1], points[i]).length();
    }
    // In a near tie the first part decides.
    const double backwards = metres[1] / (metres[0] + metres[1]);
    return std::abs(backwards - share) < 0.005 ? std::count(walk.begin(), walk.end(), 1) > 0
                                               : backwards > share;
  }

  static Walk asDrawn(const std::vector<Walk> &pieces) {
    Walk walk;
    for (const Walk &piece : pieces)
      walk.insert(walk.end(), piece.begin(), piece.end());
    return walk;
  }

  /// The pieces in their order, each turned so that the gaps are shortest in all.
  Walk joined(std::vector<Walk> pieces) const {
    const auto entry = [&](std::size_t i, int turned) {
      return turned ? otherEnd(pieces[i].back()) : pieces[i].front();
    };
    std::vector<std::array<double, 2>> rest(pieces.size(), {0, 0});
    const auto cost = [&](std::size_t i, int turned, int nextTurned) {
      return gap(entry(i, 1 - turned), entry(i + 1, nextTurned)) + rest[i + 1][nextTurned];
    };
    for (std::size_t i = pieces.size() - 1; i-- > 0;) {
      for (const int turned : {0, 1})
        rest[i][turned] = std::min(cost(i, turned, 0), cost(i, turned, 1));
    }
    std::vector<int> turned{rest[0][1] < rest[0][0] ? 1 : 0};
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i)
      turned.push_back(cost(i, turned[i], 1) < cost(i, turned[i], 0) ? 1 : 0);
    for (std::size_t i = 0; i < pieces.size(); ++i)
      pieces[i] = turned[i] ? reversed(pieces[i]) : pieces[i];
    return asDrawn(pieces);
  }

  /// Grows a walk from the first piece, at whichever end has a piece nearest to it.
  Walk nearestFirst(std::vector<Walk> pieces) const {
    constexpr std::size_t kMostPieces = 1000; // This is quadratic, and so many gaps are no route.
    if (pieces.size() > kMostPieces)
      return asDrawn(pieces);
    Walk walk = pieces.front();
    pieces.erase(pieces.begin());
    while (!pieces.empty()) {
      std::tuple<double, int, std::size_t, int> nearest{HUGE_VAL, 0, 0, 0};
      for (std::size_t i = 0; i < pieces.size(); ++i) {
        for (const int atFront : {0, 1}) {
          for (const int turned : {0, 1}) {
            const LonLat from = at(atFront ? walk.front() : otherEnd(walk.back()));
            const LonLat to = at(turned ? otherEnd(pieces[i].back()) : pieces[i].front());
            nearest = std::min(nearest, {offset(from, to).length(), atFront, i, turned});
          }
        }
      }
      const auto [metres, atFront, i, turned] = nearest;
      walk = asDrawn({atFront ? reversed(walk) : walk, turned ? reversed(pieces[i]) : pieces[i]});
      pieces.erase(pieces.begin() + std::ptrdiff_t(i));
    }
    return walk;
  }

  static Envelope around(LonLat point) {
    const Point margin =
        Point{1 / std::max(0.01, std::cos(radians(point.lat))), 1} * (kSnapMetres / kMetresPerDegree);
    return {Point{point.lon, point.lat} - margin, Point{point.lon, point.lat} + margin};
  }

  /// For each end, the first end at its junction.
  std::vector<int> junctions() const {
    std::vector<Envelope> envelopes(2 * mParts.size());
    for (int end = 0; end < int(envelopes.size()); ++end) {
      // A line that is cut at the antimeridian ends at 180 and goes on at -180.
      envelopes[end] = around({at(end).lon > 179.99999 ? -180 : at(end).lon, at(end).lat});
    }
    const SpatialIndex index(envelopes);
    DisjointSets sets(envelopes.size());
    for (int end = 0; end < int(envelopes.size()); ++end) {
      for (const int other : index.find(envelopes[end])) {
        if (other < end && sets.root(other) != sets.root(end) && gap(end, other) == 0)
          sets.join(end, other);
      }
    }
    std::vector<int> junction(envelopes.size());
    for (int end = 0; end < int(envelopes.size()); ++end)
      junction[end] = sets.root(end);
    return junction;
  }

  /// A loose end in the middle of another piece is a side road, not a gap.
  void refuseSideRoads(const std::vector<int> &looseEnds, DisjointSets &pieces) const {
    std::vector<Envelope> envelopes;
    envelopes.reserve(looseEnds.size());
    for (const int end : looseEnds)
      envelopes.push_back(around(at(end)));
    const SpatialIndex index(envelopes);
    for (int part = 0; part < int(mParts.size()); ++part) {
      const auto &points = mParts[part].points;
      for (std::size_t i = 1; i < points.size(); ++i) {
        Envelope leg;
        leg.include({points[i - 1].lon, points[i - 1].lat});
        leg.include({points[i].lon, points[i].lat});
        for (const int found : index.find(leg)) {
          const int end = looseEnds[found];
          const Point a = offset(at(end), points[i - 1]);
          const Point along = offset(at(end), points[i]) - a;
          const double share = std::clamp(-dot(a, along) / std::max(1e-12, dot(along, along)), 0.0, 1.0);
          if (pieces.root(end / 2) != pieces.root(part) && (a + along * share).length() < kSnapMetres / 50)
            throw InvalidRoute(InvalidRoute::Fault::Forks, at(end));
        }
      }
    }
  }

  /// Hierholzer's method. It prefers parts as they are drawn, and then the earlier ones.
  static Walk trailFrom(int start, const std::vector<int> &junction, std::vector<std::vector<int>> &endsAt,
                        std::vector<char> &used) {
    Walk trail;
    Walk open;
    for (int here = start;;) {
      std::erase_if(endsAt[here], [&](int end) { return used[end / 2]; });
      if (!endsAt[here].empty()) {
        open.push_back(*std::min_element(endsAt[here].begin(), endsAt[here].end(), [](int a, int b) {
          return std::pair(a % 2, a) < std::pair(b % 2, b);
        }));
        used[open.back() / 2] = 1;
        here = junction[otherEnd(open.back())];
      } else if (!open.empty()) {
        trail.push_back(open.back());
        open.pop_back();
        here = junction[trail.back()];
      } else {
        return {trail.rbegin(), trail.rend()};
      }
    }
  }

  /// One walk for each set of parts that hang together.
  std::vector<Walk> connectedPieces() const {
    const std::vector<int> junction = junctions();
    std::vector<std::vector<int>> endsAt(junction.size());
    DisjointSets sets(mParts.size());
    for (int end = 0; end < int(junction.size()); ++end) {
      endsAt[junction[end]].push_back(end);
      sets.join(end / 2, junction[end] / 2);
    }
    std::vector<int> looseEnds;
    for (const auto &ends : endsAt) {
      if (ends.size() == 1)
        looseEnds.push_back(ends.front());
    }
    refuseSideRoads(looseEnds, sets);

    std::vector<Walk> pieces;
    std::vector<char> used(mParts.size());
    for (const std::vector<int> &members : sets.sets([](int) { return true; })) {
      // A path has two odd junctions, and a round trip has none.
      std::vector<int> odd;
      int busiest = 2 * members.front();
      for (const int part : members) {
        for (const int end : {2 * part, 2 * part + 1}) {
          if (endsAt[end].size() % 2 == 1)
            odd.push_back(end);
          busiest = endsAt[end].size() > endsAt[busiest].size() ? end : busiest;
        }
      }
      if (odd.size() > 2)
        throw InvalidRoute(InvalidRoute::Fault::Forks, at(busiest));
      const auto leaving = [&](int at) {
        return std::count_if(endsAt[at].begin(), endsAt[at].end(), [](int e) { return e % 2 == 0; }) * 2 -
               int(endsAt[at].size());
      };
      const int start = odd.empty()                          ? junction[2 * members.front()]
                        : leaving(odd[0]) >= leaving(odd[1]) ? odd[0]
                                                             : odd[1];
      pieces.push_back(trailFrom(start, junction, endsAt, used));
    }
    return pieces;
  }

  const std::vector<RoutePart> &mParts;
};

} // namespace

ChainedRoute chainParts(const std::vector<RoutePart> &parts, bool keepOrder) {
  if (parts.empty())
    throw InvalidRoute(InvalidRoute::Fault::NoLength);
  const Chainer chainer(parts);
  ChainedRoute chained;
  int lastExit = -1;
  for (const int entry : chainer.order(keepOrder)) {
    const double metres = lastExit < 0 ? 0 : chainer.gap(lastExit, entry);
    if (metres > 0)
      chained.gaps.push_back({chainer.at(lastExit), chainer.at(entry), metres});
    else if (lastExit >= 0)
      chained.route.points.pop_back();
    const RoutePart &part = parts[entry / 2];
    for (std::size_t i = 0; i < part.points.size(); ++i) {
      const std::size_t index = entry % 2 == 0 ? i : part.points.size() - 1 - i;
      chained.route.points.push_back({part.points[index], part.speed, 0,
                                      part.altitudes.empty() ? NAN : part.altitudes[index], part.scale});
    }
    lastExit = otherEnd(entry);
  }
  return chained;
}

} // namespace tl
