#include "core/camera/route_camera.h"

#include "core/camera/readings.h"
#include "core/camera/travel.h"
#include "core/camera/traveller_line.h"
#include "core/camera/turn_limit.h"
#include "core/camera/zoom.h"
#include "core/geometry/geos.h"
#include "core/run/limits.h"

#include <optional>

namespace tl {
namespace {

/// A satellite receiver on the move is off to the side by up to this many metres.
constexpr double kNoiseMetres = 5;
/// The fixes of a receiver that stands still wander around within this many metres.
constexpr double kWanderMetres = 20;
/// A route without times counts as a noisy recording if more than this share of its legs are zigzags.
constexpr double kShareOfZigzagsInNoise = 0.02;
/// A route with no more points than this is never taken for noisy.
constexpr std::size_t kTooFewPointsForNoise = 20;

/// The route is simplified within this many pixels.
constexpr double kRouteTolerance = 0.5;
/// The camera passes at most this many pixels from a corner. More would round the corners more.
constexpr double kLargestCut = 6;
/// The keyframes follow an arc to within this many pixels.
constexpr double kArcFlatness = 0.08;
/// The trail passes at most this many pixels from a corner. Less would take keyframes for more gentle
/// corners.
constexpr double kTrailTolerance = 0.3;
/// An arc begins at most this many seconds of the film before its corner.
constexpr double kLongestTangent = 1.5;
/// The camera leaves out a zigzag that takes less than this many seconds of the film, within limits in
/// pixels.
constexpr double kShortestLegSeconds = 0.7;
constexpr double kShortestLegLeastPixels = 4;
constexpr double kShortestLegMostPixels = 24;

constexpr double kUsualCrossingSeconds = 60;
/// The zoom follows a change of speed by more than this factor. A recorded speed always wavers, so it needs
/// more.
constexpr double kLeastZoomFactorIfRecorded = 1.4;
constexpr double kLeastZoomFactorIfSet = 1.03;
/// The zoom of a recording follows speeds within this factor of the typical one.
constexpr double kRangeOfZoomedSpeeds = 8;

double crossingSecondsOf(const CameraOptions &options) {
  if (options.crossingTime > 0)
    return options.crossingTime;
  return options.duration > 0 ? std::min(kUsualCrossingSeconds, options.duration / 4) : kUsualCrossingSeconds;
}

TimeLapse timeLapseFor(double realSeconds, const CameraOptions &options) {
  const double rate = options.duration > 0 ? realSeconds / options.duration : 1;
  Limit(Quantity::DurationSeconds).check(realSeconds / rate);
  return {.rate = rate};
}

SpanSet spansWithoutTurn(const std::vector<Keyframe> &keyframes) {
  SpanSet spans;
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    if (keyframes[i].view.rotation == keyframes[i - 1].view.rotation)
      append(spans, {keyframes[i - 1].time, keyframes[i].time});
  }
  return spans;
}

/// Speeds in this class are in map units per real second.
class CameraBuilder {
public:
  CameraBuilder(const Route &route, const Projection &project, const CameraOptions &options,
                const Control &control)
      : mOptions(options), mControl(control), mIsRecorded(route.isRecorded), mTrace(route, project, control),
        mCrossingSeconds(crossingSecondsOf(options)),
        mTimeLapse(timeLapseFor(mTrace.seconds.back(), options)),
        mTypicalSpeed(mTrace.typicalSpeed(0, mTrace.seconds.back())) {
    const double zigzags = shareOfZigzags(mTrace.points, kWanderMetres * mTrace.unitsPerMetre);
    mIsNoisy =
        zigzags > (mIsRecorded ? 0 : kShareOfZigzagsInNoise) && mTrace.points.size() > kTooFewPointsForNoise;
    mSpeeds = mIsRecorded ? recordedSpeeds() : setSpeeds();
    mFinestPixelSize = pixelSizeFor(std::ranges::min(mSpeeds));
    for (const double scale : mTrace.scales) {
      if (scale > 0)
        mFinestPixelSize = std::min(mFinestPixelSize, scale * options.pixelSizePerScale);
    }
  }

  RouteCamera build() {
    const RoundedRoute rounded = roundedRoute();
    const std::vector<double> seconds = mIsRecorded ? mTrace.seconds : secondsAtSetSpeeds(rounded);
    mTimeLapse = timeLapseFor(seconds.back(), mOptions);
    mControl.throwIfCancelled();
    const std::vector<RouteProgress> progress = progressAlong(rounded, seconds);
    std::vector<Keyframe> keyframes = travelAlong(rounded.vertices(), progress, mTimeLapse);
    const Camera onTraveller =
        cameraOf(travelAlong(travellerLineBeside(rounded, cornersOfRoute(0)), progress, mTimeLapse));

    // The zoom may change only where the route runs straight and the map does not turn.
    SpanSet straights = spansWithoutTurn(keyframes);
    std::optional<Camera> headings;
    if (mOptions.northUp) {
      // To look ahead, the camera has to know the heading although the map does not turn.
      if (mOptions.direction.lookAhead > 0)
        headings = cameraOf(limitTurnRate(keyframes, mOptions.maxTurnRate));
      for (Keyframe &keyframe : keyframes)
        keyframe.view.rotation = 0;
    } else {
      keyframes = limitTurnRate(std::move(keyframes), mOptions.maxTurnRate);
      straights = intersection(straights, spansWithoutTurn(keyframes));
    }
    keyframes = applyZoom(keyframes, straights, zoomTargetsAt(seconds),
                          mIsRecorded ? kLeastZoomFactorIfRecorded : kLeastZoomFactorIfSet);

    // The traveller is stored at the keyframes, so there must be one wherever it does something of note.
    const Journey readings = readingsAlong(mTrace, mIsRecorded, seconds, mTimeLapse);
    keyframes = withKeyframesAt(keyframes, timesThatMatterIn(readings));
    keyframes =
        withKeyframesAt(keyframes, timesToFollow(onTraveller, keyframes, kTrailTolerance * mFinestPixelSize));
    Journey journey = journeyAt(keyframes, readings, onTraveller);

    for (Keyframe &keyframe : keyframes)
      keyframe.view.tilt = mOptions.tilt;
    const Camera following = cameraOf(std::move(keyframes));
    std::vector<Keyframe> film = directed(following, headings ? *headings : following,
                                          zoomSectionsAt(seconds), mOptions.direction, mControl);
    return {.camera = cameraOf(std::move(film)), .timeRate = mTimeLapse.rate, .journey = std::move(journey)};
  }

private:
  Camera cameraOf(std::vector<Keyframe> keyframes) const {
    return {std::move(keyframes), mOptions.width, mOptions.height};
  }

  double pixelSizeFor(double speed) const {
    return mOptions.pixelSize > 0 ? mOptions.pixelSize
                                  : speed * mTimeLapse.rate * mCrossingSeconds / mOptions.height;
  }

  /// Returns the speed on the leg after each point. A leg of less than a centimetre keeps the one before.
  std::vector<double> setSpeeds() const {
    std::vector<double> speeds;
    double speed = mTypicalSpeed;
    for (std::size_t leg = 0; leg + 1 < mTrace.points.size(); ++leg) {
      if (mTrace.legLength(leg) > 0.01 * mTrace.unitsPerMetre)
        speed = mTrace.legLength(leg) / (mTrace.seconds[leg + 1] - mTrace.seconds[leg]);
      speeds.push_back(speed);
    }
    speeds.push_back(speed);
    return speeds;
  }

  /// Returns the typical speed around each point, within the time that it takes to cross the view.
  std::vector<double> recordedSpeeds() const {
    const double window = mCrossingSeconds * mTimeLapse.rate;
    std::vector<double> speeds;
    double speed = mTypicalSpeed;
    double nextMeasurement = 0;
    for (std::size_t leg = 0; leg + 1 < mTrace.points.size(); ++leg) {
      const double now = mTrace.seconds[leg];
      if (now >= nextMeasurement) {
        const double nearby = mTrace.typicalSpeed(now - window, now + window);
        // Through a stop, the zoom stays as it is.
        if (nearby > mTypicalSpeed / kRangeOfZoomedSpeeds)
          speed = std::min(nearby, kRangeOfZoomedSpeeds * mTypicalSpeed);
        nextMeasurement = now + window / 4;
      }
      speeds.push_back(speed);
    }
    speeds.push_back(speed);
    return speeds;
  }

  /// Converts a receiver's error into map units. A route that is not noisy has no such errors.
  double errorInMapUnits(double metres) const { return mIsNoisy ? metres * mTrace.unitsPerMetre : 0; }

  /// Returns the corners without the noise, and without the zigzags that are shorter than `shortLeg`.
  std::vector<Corner> cornersOfRoute(double shortLeg) const {
    double length = 0;
    for (std::size_t leg = 0; leg + 1 < mTrace.points.size(); ++leg)
      length += mTrace.legLength(leg);
    // Both limits stay small against the whole route, so that a short one keeps its shape.
    const double tolerance =
        std::min(length / 200, std::max(kRouteTolerance * mFinestPixelSize, errorInMapUnits(kNoiseMetres)));
    const double zigzagLength = std::min(length / 20, std::max(shortLeg, errorInMapUnits(kWanderMetres)));
    std::vector<Corner> corners = findCorners(mTrace.points, tolerance, zigzagLength);
    if (corners.size() < 2)
      throw InvalidRoute(InvalidRoute::Fault::NoLength);
    return corners;
  }

  RoundedRoute roundedRoute() const {
    const double tooShortToFollow =
        std::clamp(kShortestLegSeconds * mTypicalSpeed * mTimeLapse.rate,
                   kShortestLegLeastPixels * mFinestPixelSize, kShortestLegMostPixels * mFinestPixelSize);
    RoundedRoute::Rounding rounding{
        .largestCut = std::max(kLargestCut * mFinestPixelSize, errorInMapUnits(kNoiseMetres)),
        .flatness = kArcFlatness * mFinestPixelSize};
    for (const double speed : mSpeeds)
      rounding.longestTangent.push_back(
          std::max(kLongestTangent * speed * mTimeLapse.rate, errorInMapUnits(kWanderMetres)));
    return {mTrace.points, cornersOfRoute(tooShortToFollow), rounding};
  }

  /// Returns the real time at each point. An arc is shorter than its corner, and the set speed holds on it
  /// too, so these times are a little earlier than the trace's.
  std::vector<double> secondsAtSetSpeeds(const RoundedRoute &rounded) const {
    std::vector<double> seconds{0};
    for (std::size_t i = 0; i + 1 < mSpeeds.size(); ++i)
      seconds.push_back(seconds.back() +
                        (rounded.distanceOfPoint(i + 1) - rounded.distanceOfPoint(i)) / mSpeeds[i]);
    return seconds;
  }

  /// Simplifies the graph of distance over time, which leaves the few moments at which the speed really
  /// changes.
  std::vector<RouteProgress> progressAlong(const RoundedRoute &rounded,
                                           const std::vector<double> &seconds) const {
    const bool hasNoisyTimes = mIsNoisy && mIsRecorded;
    const double tolerance =
        hasNoisyTimes ? errorInMapUnits(kNoiseMetres) / 2 : kArcFlatness * mFinestPixelSize;
    std::vector<Point> graph;
    for (std::size_t i = 0; i < seconds.size(); ++i)
      graph.push_back({seconds[i] * mTypicalSpeed, rounded.distanceOfPoint(i)});
    // Noise makes a receiver creep on during a stop, by a short distance and at a small share of its usual
    // speed.
    const auto onlyCreeps = [&](const RouteProgress &from, const RouteProgress &to) {
      const double moved = to.distance - from.distance;
      return moved < 6 * tolerance && moved < 0.05 * mTypicalSpeed * (to.seconds - from.seconds);
    };
    std::vector<RouteProgress> progress;
    for (const int i : simplifiedIndices(graph, tolerance)) {
      RouteProgress next{.seconds = seconds[i], .distance = rounded.distanceOfPoint(i)};
      const bool isAtEitherEnd = progress.empty() || i + 1 == int(seconds.size());
      if (hasNoisyTimes && !isAtEitherEnd && onlyCreeps(progress.back(), next))
        next.distance = progress.back().distance;
      progress.push_back(next);
    }
    return progress;
  }

  std::vector<ZoomTarget> zoomTargetsAt(const std::vector<double> &seconds) const {
    std::vector<ZoomTarget> targets;
    for (std::size_t i = 0; i + 1 < seconds.size(); ++i)
      targets.push_back({.from = mTimeLapse.filmTimeOf(seconds[i]), .pixelSize = pixelSizeFor(mSpeeds[i])});
    return targets;
  }

  /// Returns a section for each change of the scale that the route asks for, or none if it never asks for
  /// one.
  std::vector<ZoomSection> zoomSectionsAt(const std::vector<double> &seconds) const {
    std::vector<ZoomSection> sections;
    for (std::size_t i = 0; i + 1 < seconds.size(); ++i) {
      const ZoomSection next{.from = mTimeLapse.filmTimeOf(seconds[i]),
                             .pixelSize = mTrace.scales[i] * mOptions.pixelSizePerScale};
      const bool takesTime = mTimeLapse.filmTimeOf(seconds[i + 1]) > next.from;
      if (takesTime && (sections.empty() || sections.back().pixelSize != next.pixelSize))
        sections.push_back(next);
    }
    if (sections.size() == 1 && sections.front().pixelSize == 0)
      sections.clear();
    return sections;
  }

  /// Returns a waypoint for each keyframe, at the time that it has in the film after the opening.
  Journey journeyAt(const std::vector<Keyframe> &keyframes, const Journey &readings,
                    const Camera &onTraveller) const {
    const Time opening = fromSeconds(mOptions.direction.opening);
    Journey journey;
    for (const Keyframe &keyframe : keyframes) {
      Traveller traveller = travellerAt(readings, keyframe.time);
      traveller.position = onTraveller.at(double(keyframe.time)).centre;
      journey.push_back({.time = keyframe.time + opening, .traveller = traveller});
    }
    return journey;
  }

  const CameraOptions &mOptions;
  const Control &mControl;
  bool mIsRecorded;
  Trace mTrace;
  double mCrossingSeconds;
  TimeLapse mTimeLapse; ///< It is first estimated from the trace, and is final once the corners are rounded.
  double mTypicalSpeed;
  bool mIsNoisy = false;
  std::vector<double> mSpeeds; ///< From each point on, the zoom should suit this speed.
  double mFinestPixelSize = 0; ///< The camera will never be closer than this, so it sets the tolerances.
};

} // namespace

RouteCamera buildCamera(const Route &route, const Projection &project, const CameraOptions &options,
                        const Control &control) {
  return CameraBuilder(route, project, options, control).build();
}

} // namespace tl
