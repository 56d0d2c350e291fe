#include "plugin/playback/time_control.h"

#include "plugin/playback/user_view.h"
#include "processing/animation/frame_range.h"

namespace tl {
namespace {

constexpr double kFps = 25;
/// A clock that skips needs a list of its frames. A longer animation gets longer frames.
constexpr Time kMostListedFrames = 500'000;

Time listedFrameOf(Span period) {
  return kUsualFrame * (period.length() / kUsualFrame / kMostListedFrames + 1);
}

/// Equal steps cannot follow a clock that skips. Nor can they start before the year 1, since the controller's
/// panel moves an earlier range to that year.
bool needsListedFrames(const Animation &animation) {
  return !animation.clock.knots.empty() ||
         animation.clock.at(double(animation.period.start)).date().year() < 1;
}

} // namespace

bool TimeControl::controllerPlaysAnimation() const {
  const QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  return navigation && navigation->navigationMode() == compat::NavigationMode::Animated &&
         navigation->dateTimeRangeForFrameNumber(0).begin() ==
             mAnimation.clock.at(double(mAnimation.period.start));
}

void TimeControl::setUpController() {
  QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  if (mAnimation.period.empty() || !navigation)
    return;
  const Time now = controllerPlaysAnimation() ? time() : mAnimation.period.start;
  // The controller keeps whole milliseconds, and its dialog holds steps of a limited size only.
  const double milliseconds = std::max(1.0, std::round(mAnimation.clock.rate * 1000 / kFps));
  QgsInterval step(milliseconds, compat::kMilliseconds);
  for (const compat::TimeUnit unit : compat::kLongerTimeUnits) {
    if (step.originalDuration() > 10'000)
      step = {std::round(100 * milliseconds / 1000 / QgsInterval(1, unit).seconds()) / 100, unit};
  }
  double fps = kFps;
  if (needsListedFrames(mAnimation)) {
    const Time frame = listedFrameOf(mAnimation.period);
    QList<QgsDateTimeRange> frames;
    for (Time time = mAnimation.period.start; time < mAnimation.period.end; time += frame)
      frames << rangeOfFrame(mAnimation.clock, time, double(frame));
    navigation->setAvailableTemporalRanges(frames);
    step = {1, compat::kListedSteps};
    fps = 1000 / double(frame);
  }
  navigation->setTemporalRangeCumulative(false);
  setTimeSettings(mCanvas,
                  {mAnimation.clock.at(double(mAnimation.period.start)),
                   mAnimation.clock.at(double(mAnimation.period.end)).addMSecs(-1)},
                  step, fps, compat::NavigationMode::Animated);
  goTo(now);
  // The controller tells nobody of a new list of frames, if its range and its frame's number stay the same.
  if (step.originalUnit() == compat::kListedSteps)
    mCanvas.setTemporalRange(navigation->dateTimeRangeForFrameNumber(navigation->currentFrameNumber()));
}

Time TimeControl::time() const {
  const QDateTime begin = mCanvas.temporalRange().begin();
  // While the clock waits, one of its milliseconds lasts a whole frame, so the frame's number is more exact.
  if (const QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
      navigation && navigation->frameDuration().originalUnit() == compat::kListedSteps) {
    const Time listed =
        mAnimation.period.start + navigation->currentFrameNumber() * listedFrameOf(mAnimation.period);
    if (mAnimation.clock.at(double(listed)) == begin)
      return listed;
  }
  return begin.isValid() ? std::clamp(mAnimation.clock.timeAt(begin), mAnimation.period.start,
                                      std::max(mAnimation.period.start, mAnimation.period.end))
                         : mAnimation.period.start;
}

void TimeControl::goTo(Time time) {
  QgsTemporalNavigationObject *navigation = navigationOf(mCanvas);
  if (navigation && navigation->frameDuration().originalUnit() == compat::kListedSteps)
    navigation->setCurrentFrameNumber((time - mAnimation.period.start + kUsualFrame / 2) /
                                      listedFrameOf(mAnimation.period));
  else if (navigation && navigation->frameDuration().seconds() > 0)
    navigation->setCurrentFrameNumber(std::llround(
        double(navigation->temporalExtents().begin().msecsTo(mAnimation.clock.at(double(time)))) / 1000 /
        navigation->frameDuration().seconds()));
}

void TimeControl::seek(Time time) {
  if (!controllerPlaysAnimation())
    setUpController();
  goTo(time);
}

bool TimeControl::isRunning() const {
  return navigationOf(mCanvas) && navigationOf(mCanvas)->animationState() != compat::AnimationState::Idle;
}

void TimeControl::pause() {
  if (isRunning())
    navigationOf(mCanvas)->pause();
}

} // namespace tl
