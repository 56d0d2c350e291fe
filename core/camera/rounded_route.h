#pragma once

#include "core/camera/corners.h"

namespace tl {

/// The line that the centre of the camera follows: the route, with a circular arc in place of each corner.
/// All lengths are in map units, and a *distance* is measured along this line from its start.
class RoundedRoute {
public:
  struct Vertex {
    double distance = 0;
    Point position;
    double heading = 0; ///< It is in degrees clockwise from north, and is not wrapped.
  };

  struct Rounding {
    /// For each point of the original line, this says how far before a corner there its arc may begin.
    std::vector<double> longestTangent = {};
    double largestCut = 0; ///< An arc may pass this far from its corner.
    double flatness = 0;   ///< The chords that stand for an arc may lie this far from it.
  };

  /// The corners must be those of the line, and there must be at least two.
  RoundedRoute(const std::vector<Point> &line, const std::vector<Corner> &corners, const Rounding &rounding);

  const std::vector<Vertex> &vertices() const { return mVertices; }
  double length() const { return mVertices.back().distance; }
  /// Returns the distances at which the arcs begin and end, in rising order.
  const std::vector<double> &endsOfArcs() const { return mEndsOfArcs; }
  /// Returns the distance at which the camera passes a point of the original line. It never falls from one
  /// point to the next.
  double distanceOfPoint(std::size_t index) const { return mDistanceOfPoint[index]; }

private:
  struct Arc {
    double tangent = 0; ///< The arc begins this far before its corner, and ends as far after it.
    double fromDistance = 0;
    double toDistance = 0;
  };

  void addVertex(Point position, double heading);
  Arc addArc(Point before, Point corner, Point after, double longestTangent, const Rounding &rounding);
  void findDistancesOfPoints(const std::vector<Point> &line, const std::vector<Corner> &corners,
                             const std::vector<Arc> &arcs);

  std::vector<Vertex> mVertices;
  std::vector<double> mDistanceOfPoint;
  std::vector<double> mEndsOfArcs;
};

/// Interpolates between vertices, whose distances must rise.
RoundedRoute::Vertex vertexAt(const std::vector<RoundedRoute::Vertex> &vertices, double distance);

} // namespace tl
