#pragma once

#include "core/leaders/far_places.h"

/// Judges labels on leaders by plain geometry, one picture at a time.
namespace tl::test {

/// Both members are in pixels on the screen.
struct LabelOnScreen {
  Point anchor;
  Box box;

  /// Returns the end of the leader, from the anchor.
  Point leader() const { return endOfLeader(box.moved(anchor * -1)); }
  /// Returns a point on the part of the leader that is drawn, which begins a little away from the anchor.
  Point onLeader(double share) const {
    const double length = leader().length();
    return anchor + leader() * mix(kGapOfLeader / length, 1.0, share);
  }
  bool hasLeader() const { return leader().length() > kGapOfLeader; }
};

inline bool leadersCross(const LabelOnScreen &a, const LabelOnScreen &b) {
  const auto parts = [](const LabelOnScreen &line, const LabelOnScreen &other) {
    return cross(line.leader(), other.onLeader(0) - line.anchor) *
               cross(line.leader(), other.onLeader(1) - line.anchor) <
           0;
  };
  return a.hasLeader() && b.hasLeader() && parts(a, b) && parts(b, a);
}

inline bool leaderStrikes(const LabelOnScreen &own, const Box &box) {
  constexpr int kSteps = 200;
  for (int step = 0; own.hasLeader() && step <= kSteps; ++step) {
    if (box.grown(-0.01).contains(Box().moved(own.onLeader(double(step) / kSteps))))
      return true;
  }
  return false;
}

/// These are numbers of pairs, added up over some pictures.
struct LeaderFaults {
  int overlaps = 0;
  int crossings = 0;
  int struckLabels = 0;
  /// A leader strikes a label only if it gets this many pixels into its box.
  double rimOfLabel = 0;

  void addPicture(const std::vector<LabelOnScreen> &labels) {
    for (std::size_t a = 0; a < labels.size(); ++a) {
      for (std::size_t b = a + 1; b < labels.size(); ++b) {
        overlaps += int(labels[a].box.grown(-0.01).overlaps(labels[b].box));
        crossings += int(leadersCross(labels[a], labels[b]));
        struckLabels += int(leaderStrikes(labels[a], labels[b].box.grown(-rimOfLabel)) ||
                            leaderStrikes(labels[b], labels[a].box.grown(-rimOfLabel)));
      }
    }
  }
};

} // namespace tl::test
