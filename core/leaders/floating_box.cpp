#include "core/leaders/floating_names.h"

#include "core/camera/ground_and_screen.h"

namespace tl {
namespace {

/// Adds the fixes that are needed between the last one and `next`, and then `next` itself. The path bends
/// there if the map turns, zooms or is tilted.
void addFixesUpTo(const Fix &next, const auto &fixAt, const Camera &camera, std::vector<Fix> &fixes) {
  const Fix last = fixes.back();
  if (next.time - last.time > 1) {
    const Fix middle = fixAt((last.time + next.time) / 2);
    const Point onChord =
        mix(last.position, next.position, double(middle.time - last.time) / double(next.time - last.time));
    const View view = camera.at(double(middle.time));
    const double pixels = (view.toScreen(middle.position) - view.toScreen(onChord)).length();
    // The error may be a little larger elsewhere than in the middle, so only half of it is allowed there.
    if (pixels > kErrorOfFloatingBox / 2) {
      addFixesUpTo(middle, fixAt, camera, fixes);
      addFixesUpTo(next, fixAt, camera, fixes);
      return;
    }
  }
  fixes.push_back(next);
}

/// Returns the times within a span at which the camera's turn or zoom changes its pace. A pan does not move a
/// name against its point, unless the view is tilted.
std::vector<Time> bendsOf(const Camera &camera, Span span) {
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  const auto differ = [](const Keyframe &a, const Keyframe &b) {
    return a.view.rotation != b.view.rotation || a.view.pixelSize != b.view.pixelSize || a.view.tilt > 0 ||
           b.view.tilt > 0;
  };
  std::vector<Time> bends;
  for (auto key = std::ranges::upper_bound(keyframes, span.start, {}, &Keyframe::time);
       key != keyframes.end() && key->time < span.end; ++key) {
    if ((key != keyframes.begin() && differ(*(key - 1), *key)) ||
        (key + 1 != keyframes.end() && differ(*key, *(key + 1))))
      bends.push_back(key->time);
  }
  return bends;
}

} // namespace

Track trackOfFloatingBox(const Track &anchor, const OffsetTrack &offsets, const Camera &camera, Span span) {
  std::vector<Time> times = bendsOf(camera, span);
  for (const Track *track : {&anchor, &offsets})
    std::ranges::transform(track->during(span), std::back_inserter(times), &Fix::time);
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());

  const auto fixAt = [&](Time time) {
    const View view = camera.at(double(time));
    const Point flat = groundHiddenBy(Box().moved(offsets.at(time)), anchor.at(time), view).centre();
    const Point alongMapAxes = Rotation::ofDegrees(-view.rotation).apply(flat);
    return Fix{.time = time, .position = anchor.at(time) + alongMapAxes * view.pixelSize};
  };
  std::vector<Fix> fixes{fixAt(times.front())};
  for (const Time time : std::span(times).subspan(1))
    addFixesUpTo(fixAt(time), fixAt, camera, fixes);
  return Track(std::move(fixes));
}

} // namespace tl
