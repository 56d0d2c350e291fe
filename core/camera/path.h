#pragma once

#include "core/camera/corners.h"

namespace tl {

/// The line that the camera's centre follows: straight parts, and circular arcs in place of the corners.
/// A *station* is a distance along it.
class Path {
public:
  struct Vertex {
    double station = 0;
    Point position;
    double heading = 0; ///< Degrees clockwise from north, not wrapped.
  };

  struct Rounding {
    std::vector<double>
        longestTangent;    ///< For each original point: how far before a corner its arc may begin.
    double largestCut = 0; ///< How far an arc may pass from its corner.
    double flatness = 0;   ///< How far the vertices' chords may lie from an arc.
  };

  /// Needs two corners or more.
  Path(const std::vector<Point> &line, const std::vector<Corner> &corners, const Rounding &rounding);

  const std::vector<Vertex> &vertices() const { return mVertices; }
  /// The stations at which the arcs begin and end, rising.
  const std::vector<double> &endsOfArcs() const { return mEndsOfArcs; }
  /// For each point of the original line, its station. They never fall.
  const std::vector<double> &stations() const { return mStations; }

private:
  /// Where a corner's arc lies.
  struct Arc {
    double tangent = 0;
    double from = 0;
    double to = 0;
  };

  void addVertex(Point position, double heading);
  Arc addArc(Point before, Point corner, Point after, double longestTangent, const Rounding &rounding);
  void placePoints(const std::vector<Point> &line, const std::vector<Corner> &corners,
                   const std::vector<Arc> &arcs);

  std::vector<Vertex> mVertices;
  std::vector<double> mStations;
  std::vector<double> mEndsOfArcs;
};

/// The point at a station of a line whose vertices have rising stations.
Path::Vertex vertexAt(const std::vector<Path::Vertex> &vertices, double station);

} // namespace tl
