#include "core/follow/follow_camera.h"

#include "core/camera/framing.h"
#include "core/camera/ground_trapezoid.h"
#include "core/camera/quantiles.h"
#include "core/camera/smooth_move.h"
#include "core/camera/turn_limit.h"
#include "core/follow/followed_group.h"
#include "core/follow/series.h"

namespace tl {
namespace {

/// The film is sampled once in a frame of this many milliseconds, unless that would take too many samples.
constexpr Time kFollowFrame = 40;
constexpr Time kMostFollowSamples = 100'000;

/// The points never come nearer to an edge than this share of the side's length.
constexpr double kLeastEdgeShare = 0.05;
/// These shares of the view's width and height are left beside the outermost points, for their names.
constexpr Point kShareForNames{0.07, 0.04};

/// The picture's step may change by this many pixels from one frame to the next. The keyframes add up to four
/// times their tolerance to that, and the sum is under 2.
constexpr double kLargestJolt = 1.6;
constexpr double kFollowTolerance = 0.08;
/// The zoom by itself may cause this much of the largest jolt.
constexpr double kJoltOfZoom = 1.1;
/// The zoom changes by at most this factor in a second, as it does on a route.
constexpr double kFastestFollowZoom = 1.6;
constexpr double kFollowDegreesPerSecond = 30;

/// The ground takes at least this many seconds to pass the longer side of the view.
constexpr double kShortestCrossing = 1;
/// The closest view is 1:100, and points that never move get about a metre in a pixel.
constexpr double kFinestMetresPerPixel = 0.0254 / 96 * 100;

/// The path is made stiffer at most this many times, each time by a factor of up to 2.
constexpr int kMostCalmingRounds = 80;
/// A stiffer path could not be computed with the digits that there are.
constexpr double kMostStiffness = 1e11;

SampleTimes samplesOver(Time duration) {
  const Time step = kFollowFrame * (1 + duration / (kFollowFrame * kMostFollowSamples));
  return {.step = step, .count = int((duration + step - 1) / step) + 1};
}

/// Returns for each sample the rotation that puts the group's heading up. The map does not turn while the
/// group stands, or while its points go all ways.
std::vector<double> headingUpRotations(const FollowedGroup &group, SampleTimes samples, int radius) {
  constexpr double kLeastShareOfMeanSpeed = 0.2;
  const auto hasHeading = [&](Point velocity) {
    return velocity.length() > kLeastShareOfMeanSpeed * group.meanSpeed();
  };
  const auto rotationFor = [](Point velocity) { return -degrees(std::atan2(velocity.x, velocity.y)); };
  const auto first = std::ranges::find_if(group.velocities(), hasHeading);
  View view{.rotation = first == group.velocities().end() ? 0 : rotationFor(*first)};
  std::vector<Keyframe> wanted;
  wanted.reserve(samples.count);
  for (const Point velocity : group.velocities()) {
    if (hasHeading(velocity))
      view.rotation += std::remainder(rotationFor(velocity) - view.rotation, 360);
    view.centre = view.centre + velocity * toSeconds(samples.step);
    wanted.push_back({.time = samples.at(int(wanted.size())), .view = view});
  }
  const Camera limited(limitTurnRate(std::move(wanted), kFollowDegreesPerSecond), 1, 1);
  std::vector<double> rotations(samples.count);
  for (int sample = 0; sample < samples.count; ++sample)
    rotations[sample] = limited.at(double(samples.at(sample))).rotation;
  return movingAverageOf(std::move(rotations), radius);
}

/// Returns a box of the median width and the median height.
Box typicalOf(const std::vector<Box> &bounds) {
  std::vector<double> widths;
  std::vector<double> heights;
  for (const Box &box : bounds) {
    widths.push_back(box.width);
    heights.push_back(box.height);
  }
  return {.width = medianOf(std::move(widths)), .height = medianOf(std::move(heights))};
}

/// Plans the view at each sample. The *stage* is the part of the screen that the points stay in, and the
/// *aim* is the point of the map in its middle.
class FollowPlanner {
public:
  FollowPlanner(const std::vector<FollowedPoint> &points, const FollowOptions &options,
                const Control &control)
      : mOptions(options), mFrame(Box::around({}, {double(options.width), double(options.height)})),
        mTilt(options.tilt, kEyeDistanceInFrames * options.height), mSamples(samplesOver(options.duration)),
        // A map that turns jolts its corners too, so then the zoom is given twice the time.
        mRadius(mSamples.stepsIn(std::max(options.steady, options.northUp ? 1.0 : 2.0))) {
    const FollowedGroup group(points, mSamples, control);
    mRotations =
        options.northUp ? std::vector<double>(mSamples.count) : headingUpRotations(group, mSamples, mRadius);
    mFinest = finestPixelSizeFor(group);
    mBounds = group.boundsUnder(mRotations, std::nullopt, control);
    chooseStage();
    if (hasFixedZoom())
      mBounds = group.boundsUnder(mRotations, sizeAroundAim() * options.pixelSize, control);
  }

  SampleTimes samples() const { return mSamples; }

  std::vector<View> views(const Control &control) const {
    std::vector<PathSample> wishes = firstWishes();
    std::vector<double> finest(mSamples.count, mFinest);
    for (int round = 1;; ++round) {
      control.throwIfCancelled();
      std::vector<View> views = viewsAlong(smoothPathAlong(wishes), finest);
      std::vector<double> jolts(mSamples.count);
      for (int sample = 1; sample + 1 < mSamples.count; ++sample)
        jolts[sample] = joltAt(views, sample) > kLargestJolt ? 1 : 0;
      if (std::ranges::max(jolts) == 0 || round == kMostCalmingRounds)
        return views;
      // A wider view helps where the jolt comes from zooming or turning during a fast pan.
      constexpr double kWideningPerRound = 1.02;
      const std::vector<double> nearJolt = movingAverageOf(movingMaximumOf(jolts, mRadius), mRadius);
      for (int sample = 0; sample < mSamples.count; ++sample) {
        PathSample &wish = wishes[sample];
        wish.pull = std::max(wish.pull / (1 + nearJolt[sample]), wish.stiffness / kMostStiffness);
        if (jolts[sample] > 0)
          finest[sample] = kWideningPerRound * views[sample].pixelSize;
      }
    }
  }

private:
  bool hasFixedZoom() const { return mOptions.pixelSize > 0; }

  /// Returns the pixel size at which the ground passes as fast as it may, at a speed in map units a second.
  double pixelSizeAtSpeed(double speed) const {
    return speed * kShortestCrossing / std::max(mFrame.width, mFrame.height);
  }

  double finestPixelSizeFor(const FollowedGroup &group) const {
    if (hasFixedZoom())
      return mOptions.pixelSize;
    if (group.meanSpeed() == 0)
      return mOptions.metre;
    // A single point has no size to fit, so it takes as long to cross the view as a route's traveller does.
    const double crossingSeconds = std::min(60.0, toSeconds(mOptions.duration) / 4);
    return std::max({kFinestMetresPerPixel * mOptions.metre, pixelSizeAtSpeed(group.meanSpeed()),
                     group.isLone() ? group.meanSpeed() * crossingSeconds / mFrame.height : 0});
  }

  /// One stage serves the whole film, since the picture would slide whenever another was chosen.
  void chooseStage() {
    const Point size{mFrame.width, mFrame.height};
    const Framing framing{.frame =
                              Box::around({}, size * (1 - 2 * std::max(kLeastEdgeShare, mOptions.safeArea))),
                          .covers = mOptions.covers};
    const Point forNames{size.x * kShareForNames.x, size.y * kShareForNames.y};
    const Box clear = framing.clearPartFor(typicalOf(mBounds), forNames, mFinest);
    // The names get at most half of a small clear part.
    mStage = Box::around(clear.centre(), {std::max(clear.width - 2 * forNames.x, clear.width / 2),
                                          std::max(clear.height - 2 * forNames.y, clear.height / 2)});
  }

  /// Returns where the aim lies in the flat view.
  Point flatAim() const { return mTilt.toFlat(mStage.centre()); }

  /// Returns the size of a box of the flat view that fits on the stage with the aim in its middle.
  Point sizeAroundAim() const {
    if (mOptions.tilt == 0)
      return {mStage.width, mStage.height};
    const GroundTrapezoid ground = GroundTrapezoid::under(mStage, mTilt);
    const Point size{ground.right.xAt(ground.nearY) - ground.left.xAt(ground.nearY),
                     2 * (flatAim().y - ground.nearY)};
    return size * (1 / ground.pixelSizeToHold(Box::around({}, size), flatAim()));
  }

  /// Returns the pixel size at which a sample's bounds just fit on the stage, seen with an aim.
  double pixelSizeToSee(int sample, Point aim) const {
    const Box around = mBounds[sample].moved(Rotation::ofDegrees(mRotations[sample]).apply(aim) * -1);
    if (mOptions.tilt > 0)
      return GroundTrapezoid::under(mStage, mTilt).pixelSizeToHold(around, flatAim());
    return 2 * std::max(std::max(-around.left, around.right()) / mStage.width,
                        std::max(-around.bottom, around.top()) / mStage.height);
  }

  /// Returns pixel sizes that change smoothly, and are nowhere less than the needed ones.
  std::vector<double> smoothZoomOver(std::vector<double> needed) const {
    if (hasFixedZoom()) {
      std::ranges::fill(needed, mOptions.pixelSize);
      return needed;
    }
    // The eye sees a zoom by its factor, so it is smoothed as a logarithm.
    for (double &pixelSize : needed)
      pixelSize = std::log(pixelSize);
    // Under a tilt, a zoom moves the near corners faster, as if they were farther from the aim.
    const double pixelsToCorner =
        mFrame.moved(mStage.centre() * -1).reach() / mTilt.depthOnScreen({0, mFrame.bottom});
    const double slope = std::min(std::log(kFastestFollowZoom) * toSeconds(mSamples.step),
                                  kJoltOfZoom * squaredFramesPerStep() / pixelsToCorner * mRadius / 2);
    std::vector<double> zoom = smoothCeilingOf(std::move(needed), slope, mRadius);
    for (double &pixelSize : zoom)
      pixelSize = std::exp(pixelSize);
    return zoom;
  }

  /// Returns what each sample asks of the aim's path. The middle of the bounds pulls hardest where they fill
  /// the stage. So when a point joins or leaves, the camera pans while it has room, and need not zoom out for
  /// that.
  std::vector<PathSample> firstWishes() const {
    // The path follows the middle within about this share of the seconds to be steady over, if it has no
    // room.
    constexpr double kLagPerSteadySecond = 0.3;
    constexpr double kLeastSteadySeconds = 0.25;
    // The camera follows more loosely the smaller the points are on the screen. The pull toward their middle
    // is divided by (1 + kEaseOfRoom × room)², where `room` is the share of the stage that they leave free.
    constexpr double kEaseOfRoom = 5;
    std::vector<PathSample> wishes(mSamples.count);
    std::vector<double> fitting(mSamples.count);
    std::vector<double> needed(mSamples.count);
    for (int sample = 0; sample < mSamples.count; ++sample) {
      wishes[sample].target = Rotation::ofDegrees(-mRotations[sample]).apply(mBounds[sample].centre());
      fitting[sample] = pixelSizeToSee(sample, wishes[sample].target);
      needed[sample] = std::max(mFinest, fitting[sample]);
    }
    const std::vector<double> zoom = smoothZoomOver(std::move(needed));
    const double lagInSteps =
        kLagPerSteadySecond * std::max(mOptions.steady, kLeastSteadySeconds) / toSeconds(mSamples.step);
    for (int sample = 0; sample < mSamples.count; ++sample) {
      // Both weights count in pixels.
      const double perSquaredUnit = std::pow(mFinest / zoom[sample], 2);
      const double room = std::max(0.0, 1 - fitting[sample] / zoom[sample]);
      wishes[sample].pull = perSquaredUnit / std::pow(1 + kEaseOfRoom * room, 2);
      wishes[sample].stiffness = perSquaredUnit * std::pow(lagInSteps, 4);
    }
    return wishes;
  }

  /// Returns the views with these aims, whose pixel sizes are at least `finest` unless the zoom is fixed.
  std::vector<View> viewsAlong(const std::vector<Point> &aims, std::vector<double> finest) const {
    for (int sample = 0; sample < mSamples.count; ++sample) {
      const double speed = (aims[sample] - aims[std::max(0, sample - 1)]).length() / toSeconds(mSamples.step);
      finest[sample] =
          std::max({finest[sample], pixelSizeToSee(sample, aims[sample]), pixelSizeAtSpeed(speed)});
    }
    const std::vector<double> zoom = smoothZoomOver(std::move(finest));
    std::vector<View> views(mSamples.count);
    for (int sample = 0; sample < mSamples.count; ++sample) {
      const Point toAim = Rotation::ofDegrees(-mRotations[sample]).apply(flatAim()) * zoom[sample];
      views[sample] = {.centre = aims[sample] - toAim,
                       .rotation = mRotations[sample],
                       .pixelSize = zoom[sample],
                       .tilt = mOptions.tilt,
                       .eyeDistance = kEyeDistanceInFrames * mFrame.height};
    }
    return views;
  }

  double squaredFramesPerStep() const { return std::pow(double(mSamples.step) / kFollowFrame, 2); }

  /// Returns by how many pixels the step of the ground changes from one frame to the next. That is most in
  /// one of the corners.
  double joltAt(const std::vector<View> &views, int sample) const {
    const View &now = views[sample];
    double most = 0;
    for (const double x : {mFrame.left, mFrame.right()}) {
      for (const double y : {mFrame.bottom, mFrame.top()}) {
        const Point corner{x, y};
        const Point ground = now.toMap(corner);
        const Point change =
            views[sample - 1].toScreen(ground) + views[sample + 1].toScreen(ground) - corner * 2;
        most = std::max(most, change.length());
      }
    }
    return most / squaredFramesPerStep();
  }

  const FollowOptions &mOptions;
  Box mFrame;
  Tilt mTilt;
  SampleTimes mSamples;
  /// Zooms and turns are evened out over this many samples to either side.
  int mRadius;
  std::vector<double> mRotations;
  /// The pixel size is never less than this.
  double mFinest = 0;
  /// These are the bounds of the followed points at each sample, on the turned map.
  std::vector<Box> mBounds;
  Box mStage;
};

/// Returns a view on the quadratic B-spline of the samples' views, which bends no more than they do.
/// `position` counts in samples.
View viewAmong(const std::vector<View> &views, double position) {
  const auto between = [](const View &from, const View &to, double share) {
    return viewBetween({.time = 0, .view = from}, {.time = 1, .view = to}, share);
  };
  const auto last = std::ssize(views) - 1;
  const auto nearest = std::clamp<std::ptrdiff_t>(std::llround(position), 0, last);
  const double offset = position - double(nearest);
  // Within half a step of an end, the spline goes on straight.
  if (nearest == 0)
    return between(views[0], views[1], offset);
  if (nearest == last)
    return between(views[last], views[last - 1], -offset);
  return between(between(views[nearest], views[nearest - 1], (0.5 - offset) / 2),
                 between(views[nearest], views[nearest + 1], (0.5 + offset) / 2), 0.5 + offset);
}

} // namespace

Camera followingCamera(const std::vector<FollowedPoint> &points, const FollowOptions &options,
                       const Control &control) {
  const FollowPlanner planner(points, options, control);
  const std::vector<View> views = planner.views(control);
  const auto viewAt = [&](double time) { return viewAmong(views, time / double(planner.samples().step)); };
  const Box frame = Box::around({}, {double(options.width), double(options.height)});
  std::vector<Keyframe> keyframes{{.time = 0, .view = viewAt(0)}};
  // A move is judged by a few moments only, so a long one could pass over a short swerve.
  const Time longestMove = planner.samples().at(planner.samples().stepsIn(1));
  while (keyframes.back().time < options.duration) {
    control.throwIfCancelled();
    appendMove(keyframes, std::min(options.duration, keyframes.back().time + longestMove), viewAt, frame,
               kFollowTolerance);
  }
  return {std::move(keyframes), options.width, options.height};
}

SpanSet whenAnyIsLost(const std::vector<FollowedPoint> &points, const Camera &camera,
                      const Control &control) {
  const Span period = camera.period();
  const Time step = samplesOver(period.length()).step;
  SpanSet lost;
  for (Time time = period.start; time < period.end; time += step) {
    control.throwIfCancelled();
    const View view = camera.at(double(time));
    const auto isLost = [&](const FollowedPoint &point) {
      return holdsAt(point.times, time) &&
             !camera.frame().contains(Box().moved(view.toScreen(point.track.at(time))));
    };
    if (std::ranges::any_of(points, isLost))
      append(lost, {time, std::min(time + step, period.end)});
  }
  return lost;
}

} // namespace tl
