#pragma once

#include "core/camera/camera.h"

#include <memory>

namespace tl {

class TiltedViews;

/// A binary tree whose leaves are the stretches from one keyframe to the next. Each node bounds what the
/// camera does in its range of keyframes, so that one test can settle the whole range.
class KeyframeTree {
public:
  struct Node {
    Span span;
    /// The centre of the view stays within `radius` of `centre`. Both are in map units.
    Point centre;
    double radius = 0;
    /// The rotation of the view stays within `turn` radians of `rotation`.
    Rotation rotation;
    double turn = 0;
    double minPixelSize = 0;
    double maxPixelSize = 0;
    int keyframe = 0;    ///< The node's range begins at the keyframe with this index.
    int secondChild = 0; ///< It is 0 in a leaf. The first child is always the next node.

    bool isLeaf() const { return secondChild == 0; }
  };
  static constexpr int kRoot = 0;

  /// The camera must outlive the tree.
  explicit KeyframeTree(const Camera &camera);
  /// Returns the tree of a camera that stands still over the origin, with one map unit to a pixel.
  static KeyframeTree ofScreen(const Camera &still) {
    KeyframeTree tree(still);
    tree.mIsOfScreen = true;
    return tree;
  }
  bool isOfScreen() const { return mIsOfScreen; }

  const Camera &camera() const { return *mCamera; }
  /// This is null if the camera never tilts. The nodes know only the flat view.
  const TiltedViews *tiltedViews() const { return mTiltedViews.get(); }
  /// Returns the tree under which level boxes are tested, at their `Footprint::uprightAnchor`. If the camera
  /// tilts, it is that of a still camera whose map is the screen. Otherwise it is this one.
  const KeyframeTree &forUpright() const;
  const Node &node(int index) const { return mNodes[index]; }
  const Node &root() const { return mNodes[kRoot]; }
  Rotation rotationAt(int keyframe) const { return mRotations[keyframe]; }
  /// Returns the largest pixel size during the span, as far as that lies in the node with this index.
  double maxPixelSize(Span span, int index = kRoot) const;

private:
  /// Adds the subtree for a range of keyframes, and returns the index of its root.
  int addSubtree(int firstKeyframe, int lastKeyframe);

  const Camera *mCamera;
  std::vector<Node> mNodes;
  std::vector<Rotation> mRotations;
  std::shared_ptr<const TiltedViews> mTiltedViews;
  bool mIsOfScreen = false;
};

/// Returns how fast the map turns between two keyframes, in radians per millisecond and without a sign.
inline double turnRateBetween(const Keyframe &from, const Keyframe &to) {
  return radians(std::abs(to.view.rotation - from.view.rotation)) / double(to.time - from.time);
}

} // namespace tl
