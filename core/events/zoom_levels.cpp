#include "core/events/zoom_levels.h"

namespace tl {
namespace {

/// This is the ratio of the pixel sizes of two neighbouring zoom levels. With a smaller one, thinning would
/// leave out more, and cut more presences into pieces.
constexpr double kZoomLevelFactor = 2;

} // namespace

std::vector<Time> zoomLevelChangesOf(const Camera &camera) {
  std::vector<Time> changes;
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  double sizeOfLevel = keyframes.front().view.pixelSize;
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    const double from = keyframes[i - 1].view.pixelSize;
    const double to = keyframes[i].view.pixelSize;
    while (to > sizeOfLevel * kZoomLevelFactor || to < sizeOfLevel / kZoomLevelFactor) {
      sizeOfLevel *= to > sizeOfLevel ? kZoomLevelFactor : 1 / kZoomLevelFactor;
      const double share = (sizeOfLevel - from) / (to - from);
      const auto time = Time(mix(double(keyframes[i - 1].time), double(keyframes[i].time), share));
      if (changes.empty() || time > changes.back())
        changes.push_back(time);
    }
  }
  return changes;
}

} // namespace tl
