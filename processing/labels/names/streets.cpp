#include "processing/labels/names/streets.h"

#include "core/model/disjoint_sets.h"

#include <map>

namespace tl {
namespace {

struct Line {
  int name = 0;
  std::vector<Point> points;
};

/// This class joins pieces of lines at their ends. Piece i starts at the end with the number 2i, and stops at
/// the end 2i + 1.
class Network {
public:
  explicit Network(std::vector<Line> pieces)
      : mPieces(std::move(pieces)), mPartners(2 * mPieces.size(), -1), mIsTaken(mPieces.size()) {}

  const std::vector<Line> &pieces() const { return mPieces; }
  Point pointAt(int end) const { return inward(end, 0); }

  void joinStraightest(std::vector<int> ends) {
    // More lines than this meet only in broken data, and trying all pairs of them would take long.
    constexpr std::size_t kMostEnds = 64;
    ends.resize(std::min(ends.size(), kMostEnds));
    std::vector<std::tuple<double, int, int>> pairs;
    for (const int a : ends) {
      for (const int b : ends) {
        if (a / 2 < b / 2)
          pairs.emplace_back(dot(directionAt(a), directionAt(b)), a, b);
      }
    }
    std::ranges::sort(pairs);
    for (const auto &[bend, a, b] : pairs) {
      if (mPartners[a] < 0 && mPartners[b] < 0) {
        mPartners[a] = b;
        mPartners[b] = a;
      }
    }
  }

  /// Returns the whole line through a piece, in that piece's direction, or nothing if that line was taken
  /// before.
  std::optional<NamedLine> takeLineThrough(int piece) {
    if (mIsTaken[piece])
      return std::nullopt;
    int first = 2 * piece;
    while (mPartners[first] >= 0 && mPartners[first] / 2 != piece)
      first = otherEnd(mPartners[first]);
    NamedLine line;
    for (int end = first; end >= 0 && !mIsTaken[end / 2]; end = mPartners[otherEnd(end)]) {
      mIsTaken[end / 2] = true;
      std::vector<Point> points = mPieces[end / 2].points;
      if (end % 2 == 1)
        std::ranges::reverse(points);
      line.extend(points, mPieces[end / 2].name);
    }
    return line;
  }

private:
  static int otherEnd(int end) { return end + 1 - 2 * (end % 2); }
  Point inward(int end, std::size_t steps) const {
    const std::vector<Point> &points = mPieces[end / 2].points;
    return points[end % 2 == 0 ? steps : points.size() - 1 - steps];
  }
  Point directionAt(int end) const {
    const Point run = inward(end, 1) - inward(end, 0);
    return run * (1 / run.length());
  }

  std::vector<Line> mPieces;
  std::vector<int> mPartners;
  std::vector<bool> mIsTaken;
};

} // namespace

void NamedLine::extend(std::span<const Point> points, int name) {
  if (mPoints.empty())
    mPoints.push_back(points.front());
  for (const Point point : points.subspan(1)) {
    mDistances.push_back(mDistances.back() + (point - mPoints.back()).length());
    mPoints.push_back(point);
    mNames.push_back(name);
  }
}

std::size_t NamedLine::segmentAt(double distance) const {
  return std::upper_bound(mDistances.begin() + 1, mDistances.end() - 1, distance) - mDistances.begin() - 1;
}

Point NamedLine::at(double distance) const {
  const std::size_t i = segmentAt(distance);
  const double length = mDistances[i + 1] - mDistances[i];
  return mix(mPoints[i], mPoints[i + 1], length > 0 ? (distance - mDistances[i]) / length : 0);
}

std::vector<int> NamedLine::namesIn(double from, double to) const {
  std::vector<int> names;
  std::unique_copy(mNames.begin() + std::ptrdiff_t(segmentAt(from)),
                   mNames.begin() + std::ptrdiff_t(segmentAt(to)) + 1, std::back_inserter(names));
  return names;
}

std::vector<std::vector<Point>> linesOf(const QgsGeometry &shape) {
  std::vector<std::vector<Point>> lines;
  for (const QgsGeometry &part : shape.asGeometryCollection()) {
    for (const QgsPolylineXY &line :
         part.type() == compat::kPolygonGeometry ? part.asPolygon() : QgsPolygonXY{part.asPolyline()}) {
      std::vector<Point> points;
      for (const QgsPointXY &vertex : line) {
        const Point point{vertex.x(), vertex.y()};
        if (point.isFinite() && (points.empty() || (points.back() - point).length() > 0))
          points.push_back(point);
      }
      if (points.size() > 1)
        lines.push_back(std::move(points));
    }
  }
  return lines;
}

std::vector<Street> streetsOf(const std::vector<Name> &names) {
  std::vector<Line> pieces;
  for (int name = 0; name < int(names.size()); ++name) {
    if (liesInside(names[name].placing().siting))
      continue;
    for (std::vector<Point> &points : linesOf(names[name].shape))
      pieces.push_back({name, std::move(points)});
  }
  const int count = int(pieces.size());
  Network network(std::move(pieces));
  DisjointSets sets(count);
  std::map<std::tuple<QString, double, double>, std::vector<int>> junctions;
  std::map<QString, int> firstPieces;
  for (int piece = 0; piece < count; ++piece) {
    const int index = network.pieces()[piece].name;
    const Name &name = names[index];
    // The pieces of a line that changes are its courses at different times, which must not be strung
    // together.
    const bool changes = !name.changingShapes.empty();
    if (piece > 0 && network.pieces()[piece - 1].name == index &&
        (changes || !name.placing().labelsEveryPart))
      sets.join(piece - 1, piece);
    if (name.isOneWithNamesakes && name.shape.type() == compat::kLineGeometry)
      sets.join(firstPieces.try_emplace(name.street, piece).first->second, piece);
    for (const int end : {2 * piece, 2 * piece + 1}) {
      if (!changes && name.placing().mergesLines && name.shape.type() == compat::kLineGeometry)
        junctions[{name.street, network.pointAt(end).x, network.pointAt(end).y}].push_back(end);
    }
  }
  for (const auto &[where, ends] : junctions) {
    network.joinStraightest(ends);
    for (const int end : ends)
      sets.join(ends.front() / 2, end / 2);
  }
  std::vector<Street> streets(count);
  for (int piece = 0; piece < count; ++piece) {
    if (std::optional<NamedLine> line = network.takeLineThrough(piece))
      streets[sets.root(piece)].push_back(std::move(*line));
  }
  std::erase_if(streets, [](const Street &street) { return street.empty(); });
  return streets;
}

} // namespace tl
