#include "core/events/keyframe_tree.h"

#include "core/geometry/geos.h"

namespace tl {

KeyframeTree::KeyframeTree(const Camera &camera) : mCamera(&camera) {
  for (const Keyframe &keyframe : camera.keyframes())
    mRotations.push_back(Rotation::ofDegrees(keyframe.view.rotation));
  mNodes.reserve(2 * mRotations.size());
  addNode(0, int(mRotations.size()) - 1);
}

int KeyframeTree::addNode(int first, int last) {
  const auto &keyframes = mCamera->keyframes();
  Envelope centres;
  Envelope turnAndZoom;
  for (int i = first; i <= last; ++i) {
    centres.include(keyframes[i].view.centre);
    turnAndZoom.include({keyframes[i].view.rotation, keyframes[i].view.pixelSize});
  }
  const int index = int(mNodes.size());
  // No turn moves a point by more than twice its distance.
  mNodes.push_back({{keyframes[first].time, keyframes[last].time},
                    mix(centres.low, centres.high, 0.5),
                    (centres.high - centres.low).length() / 2,
                    Rotation::ofDegrees(mix(turnAndZoom.low.x, turnAndZoom.high.x, 0.5)),
                    std::min(2.0, radians(turnAndZoom.high.x - turnAndZoom.low.x) / 2),
                    turnAndZoom.low.y,
                    turnAndZoom.high.y,
                    first});
  if (last - first > 1) {
    const int middle = (first + last) / 2;
    addNode(first, middle);
    const int second = addNode(middle, last);
    mNodes[index].secondChild = second;
  }
  return index;
}

double KeyframeTree::maxPixelSize(Span span, int index) const {
  const Node &here = mNodes[index];
  if (!here.span.overlaps(span))
    return 0;
  if (span.contains(here.span) || here.minPixelSize == here.maxPixelSize)
    return here.maxPixelSize;
  if (here.secondChild == 0) {
    const Span part = span.intersection(here.span);
    return std::max(mCamera->at(double(part.start)).pixelSize, mCamera->at(double(part.end)).pixelSize);
  }
  return std::max(maxPixelSize(span, index + 1), maxPixelSize(span, here.secondChild));
}

} // namespace tl
