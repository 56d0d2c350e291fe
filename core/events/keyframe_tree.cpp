#include "core/events/keyframe_tree.h"

#include "core/events/tilted_views.h"
#include "core/geometry/geos.h"

namespace tl {
namespace {

KeyframeTree::Node nodeAround(const std::vector<Keyframe> &keyframes, int first, int last) {
  Envelope centres;
  double minRotation = HUGE_VAL;
  double maxRotation = -HUGE_VAL;
  double minPixelSize = HUGE_VAL;
  double maxPixelSize = 0;
  for (int i = first; i <= last; ++i) {
    const View &view = keyframes[i].view;
    centres.include(view.centre);
    minRotation = std::min(minRotation, view.rotation);
    maxRotation = std::max(maxRotation, view.rotation);
    minPixelSize = std::min(minPixelSize, view.pixelSize);
    maxPixelSize = std::max(maxPixelSize, view.pixelSize);
  }
  // The angle is used to bound how far a point moves, and no turn moves it by more than twice its distance.
  const double turn = std::min(2.0, radians(maxRotation - minRotation) / 2);
  return {.span = {keyframes[first].time, keyframes[last].time},
          .centre = mix(centres.low, centres.high, 0.5),
          .radius = (centres.high - centres.low).length() / 2,
          .rotation = Rotation::ofDegrees(mix(minRotation, maxRotation, 0.5)),
          .turn = turn,
          .minPixelSize = minPixelSize,
          .maxPixelSize = maxPixelSize,
          .keyframe = first};
}

} // namespace

KeyframeTree::KeyframeTree(const Camera &camera) : mCamera(&camera) {
  for (const Keyframe &keyframe : camera.keyframes())
    mRotations.push_back(Rotation::ofDegrees(keyframe.view.rotation));
  mNodes.reserve(2 * mRotations.size());
  addSubtree(0, int(mRotations.size()) - 1);
  if (camera.tilts())
    mTiltedViews = std::make_shared<const TiltedViews>(camera);
}

const KeyframeTree &KeyframeTree::forUpright() const {
  return mTiltedViews ? mTiltedViews->stillTree() : *this;
}

int KeyframeTree::addSubtree(int firstKeyframe, int lastKeyframe) {
  const int index = int(mNodes.size());
  mNodes.push_back(nodeAround(mCamera->keyframes(), firstKeyframe, lastKeyframe));
  if (lastKeyframe - firstKeyframe > 1) {
    const int middle = (firstKeyframe + lastKeyframe) / 2;
    addSubtree(firstKeyframe, middle);
    const int secondChild = addSubtree(middle, lastKeyframe);
    mNodes[index].secondChild = secondChild;
  }
  return index;
}

double KeyframeTree::maxPixelSize(Span span, int index) const {
  const Node &here = mNodes[index];
  if (!here.span.overlaps(span))
    return 0;
  if (span.contains(here.span) || here.minPixelSize == here.maxPixelSize)
    return here.maxPixelSize;
  if (here.isLeaf()) {
    const Span part = span.intersection(here.span);
    return std::max(mCamera->at(double(part.start)).pixelSize, mCamera->at(double(part.end)).pixelSize);
  }
  return std::max(maxPixelSize(span, index + 1), maxPixelSize(span, here.secondChild));
}

} // namespace tl
