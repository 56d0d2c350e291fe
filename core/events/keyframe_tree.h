#pragma once

#include "core/camera/camera.h"

namespace tl {

/// A binary tree over the stretches between keyframes. Each node bounds what the camera does in its range, so
/// that one test can settle a whole range.
class KeyframeTree {
public:
  struct Node {
    Span span;
    Point centre;
    double radius = 0; ///< The camera's centre stays this close to `centre`.
    Rotation rotation;
    double turn = 0; ///< And its rotation this many radians from `rotation`.
    double minPixelSize = 0;
    double maxPixelSize = 0;
    int keyframe = 0;    ///< The first of its range.
    int secondChild = 0; ///< The first child is the next node. 0 in a leaf.
  };

  /// The camera must outlive the tree.
  explicit KeyframeTree(const Camera &camera);

  const Camera &camera() const { return *mCamera; }
  /// Node 0 is the root.
  const Node &node(int index) const { return mNodes[index]; }
  Rotation rotationAt(int keyframe) const { return mRotations[keyframe]; }
  double maxPixelSize(Span span, int index = 0) const;

private:
  int addNode(int first, int last);

  const Camera *mCamera;
  std::vector<Node> mNodes;
  std::vector<Rotation> mRotations;
};

} // namespace tl
