#include "core/events/tilted_views.h"

#include "core/geometry/turned_box.h"

namespace tl {
namespace {

/// From one view to the next, the ground at the corners of the frame strays from a straight and even way by
/// at most this many pixels.
constexpr double kMostErrorOfStep = 0.02;
/// From one view to the next, the ground moves by at most this share of the frame's height. So the size and
/// the slant of a name on it change evenly too.
constexpr double kLongestStepOfGround = 1.0 / 30;
/// From one view to the next, a moving anchor goes at most this share of the frame's height over the ground.
constexpr double kLongestStepOfAnchor = 1.0 / 200;
/// The map turns by at most this many degrees from one view to the next, since a whole turn would look like
/// none.
constexpr double kLongestTurnOfStep = 10;

Camera stillCameraLike(const Camera &camera) {
  const Span period = camera.period();
  return {{{.time = period.start}, {.time = period.end}}, camera.width(), camera.height()};
}

} // namespace

TiltedViews::TiltedViews(const Camera &camera)
    : mCamera(camera), mStillCamera(stillCameraLike(camera)),
      mStillTree(KeyframeTree::ofScreen(mStillCamera)),
      mSteepest(rangeOf(camera, camera.period(), &View::tilt).second,
                camera.keyframes().front().view.eyeDistance),
      mViews{preparedAt(camera.period().start)} {
  const Limit limit(Quantity::Keyframes);
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    const Keyframe &from = keyframes[i - 1];
    const Keyframe &to = keyframes[i];
    const double turn = std::abs(to.view.rotation - from.view.rotation);
    const auto longestStep = Time(double(to.time - from.time) / std::max(1.0, turn / kLongestTurnOfStep));
    while (mViews.back().time < to.time)
      addViewsUpTo(std::min(to.time, mViews.back().time + std::max<Time>(1, longestStep)), limit);
  }
}

double TiltedViews::farthestReachOf(const Box &upright) const {
  const Box frame = mCamera.frame();
  const Point backCorner{frame.right(), frame.top()};
  const Box ground = mSteepest.groundUnder(Box().grown(upright.reach()).moved(backCorner));
  return ground.moved(mSteepest.toFlat(backCorner) * -1).reach();
}

void TiltedViews::addViewsUpTo(Time end, const Limit &limit) {
  const PreparedView last = preparedAt(end);
  const Time middle = (mViews.back().time + end) / 2;
  if (middle > mViews.back().time && !movesEvenly(mViews.back(), preparedAt(middle), last)) {
    addViewsUpTo(middle, limit);
    addViewsUpTo(end, limit);
    return;
  }
  mViews.push_back(last);
  limit.check(double(mViews.size()));
}

/// The ground moves fastest and bends most at the corners of the view, so only those are tried.
bool TiltedViews::movesEvenly(const PreparedView &from, const PreparedView &middle,
                              const PreparedView &to) const {
  const double share = double(middle.time - from.time) / double(to.time - from.time);
  const Box nearView = mCamera.frame().grown(kReachAboveFrame * mCamera.height());
  return std::ranges::all_of(TurnedBox::of(nearView).corners(), [&](Point corner) {
    const Point ground = middle.toMap(corner);
    const Point first = from.toScreen(ground);
    const Point last = to.toScreen(ground);
    return (last - first).length() <= kLongestStepOfGround * mCamera.height() &&
           (mix(first, last, share) - corner).length() <= kMostErrorOfStep;
  });
}

Time TiltedViews::endOfShortStep(const Track &anchor, const PreparedView &from, Time latest) const {
  const Time end = std::min(latest, anchor.nextFixAfter(from.time));
  const double pixels = (anchor.at(end) - anchor.at(from.time)).length() / from.pixelSize;
  const double steps = std::max(1.0, std::ceil(pixels / (kLongestStepOfAnchor * mCamera.height())));
  return from.time + std::max<Time>(1, Time(double(end - from.time) / steps));
}

} // namespace tl
