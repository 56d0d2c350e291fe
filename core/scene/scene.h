#pragma once

#include "core/scene/footprint.h"

namespace tl {

/// A length that may be given on the screen or on the map.
struct Length {
  double pixels = 0;
  double mapUnits = 0;

  double inPixels(double pixelSize) const { return pixels + mapUnits / pixelSize; }
};

/// A label at every zoom and time. Footprints that have a place with the same number take over from each
/// other, and the label stays at that place meanwhile. While two hold at once, it takes the room of both.
struct SceneLabel {
  std::vector<Footprint> footprints;
  /// To other labels of the same name, such as a street's. They conflict when their anchors are nearer.
  Length repeat{HUGE_VAL};
  bool pausesForNamesakes = false; ///< Then the name goes from one to the next only as a label returns.
};

/// All labels of an animation. Labels and footprints are each numbered in the order in which they came.
class Scene {
public:
  /// The labels of one name are *namesakes*.
  void addName(std::vector<SceneLabel> namesakes);
  void addLabel(SceneLabel label) {
    std::vector<SceneLabel> alone;
    alone.push_back(std::move(label));
    addName(std::move(alone));
  }

  /// A range of numbers, with `end` one past the last.
  struct Range {
    int first = 0;
    int end = 0;
    int size() const { return end - first; }
  };
  const std::vector<Footprint> &footprints() const { return mFootprints; }
  int labelOf(int footprint) const { return mLabelOf[footprint]; }
  /// The first footprint that shares a place with this one, and so stands for all that do.
  int firstSharing(int footprint) const { return mFirstSharing[footprint]; }
  Range footprintsOf(int label) const { return mLabels[label].own; }
  /// With those of its namesakes.
  Range footprintsOfName(int label) const { return mLabels[label].ofName; }
  /// As a Presence has it.
  int streetOf(int label) const { return mLabels[label].street; }
  Length repeatOf(int label) const { return mLabels[label].repeat; }
  /// The footprints that a place of a label has, each with the place's index in it.
  std::vector<std::pair<const Footprint *, int>> footprintsAt(int label, int place) const;

private:
  struct Record {
    Range own;
    Range ofName;
    Length repeat;
    int street = -1;
  };

  std::vector<Footprint> mFootprints;
  std::vector<int> mLabelOf;
  std::vector<int> mFirstSharing;
  std::vector<Record> mLabels;
};

/// Something on the map that no label may cover.
struct Obstacle {
  enum class Shape { Point, Line, Polygon };
  Shape shape = Shape::Point;
  /// The point, the line, or the closed rings with the outer one first.
  std::vector<std::vector<Point>> lines;
  SpanSet lifetime{Span::always()};
  std::int64_t feature = -1;
};

} // namespace tl
