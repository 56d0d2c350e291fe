#include "core/camera/route_camera.h"

#include "core/camera/path.h"
#include "core/camera/turn_limit.h"
#include "core/camera/way.h"
#include "core/camera/zoom.h"
#include "core/geometry/geos.h"
#include "core/run/limits.h"

#include <optional>
#include <utility>

namespace tl {
namespace {

// What a satellite receiver gets wrong: sideways on the move, and all around when it stands.
constexpr double kNoiseMetres = 5;
constexpr double kWanderMetres = 20;

// In pixels.
constexpr double kRouteTolerance = 0.5;
constexpr double kLargestCut = 6; ///< More rounds corners more, and leaves the route farther.
constexpr double kArcFlatness = 0.08;
/// How far the trail may pass from a corner of the way. Less takes a keyframe for more of the gentle ones.
constexpr double kWayTolerance = 0.3;

/// An arc begins at most this many seconds before its corner.
constexpr double kLongestTangent = 1.5;

/// A station of the path, and the real second at which the camera is there.
struct Progress {
  double seconds = 0;
  double station = 0;
};

class CameraBuilder {
public:
  CameraBuilder(const Route &route, const Projection &project, const CameraOptions &options,
                const Control &control)
      : mOptions(options), mControl(control), mIsRecorded(route.isRecorded), mTrace(route, project, control) {
    mCrossing = options.crossingTime > 0 ? options.crossingTime
                : options.duration > 0   ? std::min(60.0, options.duration / 4)
                                         : 60;
    setRate(mTrace.seconds.back());
    mTypicalSpeed = mTrace.typicalSpeed(0, mTrace.seconds.back());
    const double tangles = shareOfTangles(mTrace.points, kWanderMetres * mTrace.unitsPerMetre);
    mIsNoisy = tangles > (mIsRecorded ? 0 : 0.02) && mTrace.points.size() > 20;
    mSpeeds = wantedSpeeds();
    mPixel = pixelSizeFor(*std::min_element(mSpeeds.begin(), mSpeeds.end()));
    for (const double scale : mTrace.scales)
      mPixel = scale > 0 ? std::min(mPixel, scale * options.pixelSizePerScale) : mPixel;
  }

  RouteCamera build() {
    const Path path = makePath();
    const std::vector<double> seconds = mIsRecorded ? mTrace.seconds : travelTimes(path);
    setRate(seconds.back());
    mControl.throwIfCancelled();
    const std::vector<Progress> progress = progressOf(path, seconds);
    std::vector<Keyframe> keyframes = travel(path.vertices(), progress);
    const Camera way(travel(wayBeside(path, cornersOfRoute(0)), progress), mOptions.width, mOptions.height);
    SpanSet straights = withoutTurn(keyframes);
    std::optional<Camera> headings;
    if (mOptions.northUp && mOptions.direction.lookAhead > 0)
      headings.emplace(limitTurnRate(keyframes, mOptions.maxTurnRate), mOptions.width, mOptions.height);
    if (mOptions.northUp) {
      for (Keyframe &keyframe : keyframes)
        keyframe.view.rotation = 0;
    } else {
      keyframes = limitTurnRate(std::move(keyframes), mOptions.maxTurnRate);
      straights = intersection(straights, withoutTurn(keyframes));
    }
    std::vector<ZoomWish> wishes;
    for (std::size_t i = 0; i + 1 < seconds.size(); ++i)
      wishes.push_back({timeOf(seconds[i]), pixelSizeFor(mSpeeds[i])});
    Journey journey = readingsAt(seconds);
    keyframes = withKeyframesAt(applyZoom(keyframes, straights, wishes, mIsRecorded ? 1.4 : 1.03),
                                timesThatMatterIn(journey));
    keyframes = withKeyframesAt(keyframes, timesToFollow(way, keyframes, kWayTolerance * mPixel));
    const Journey readings = std::exchange(journey, {});
    for (const auto &[time, view] : keyframes)
      journey
          .emplace_back(Waypoint{time + fromSeconds(mOptions.direction.opening), travellerAt(readings, time)})
          .traveller.position = way.at(double(time)).centre;
    const Camera following(std::move(keyframes), mOptions.width, mOptions.height);
    return {Camera(directed(following, headings ? *headings : following, sectionsAt(seconds),
                            mOptions.direction, mControl),
                   mOptions.width, mOptions.height),
            mRate, std::move(journey)};
  }

private:
  /// All but the positions, at each point of the trace. Where a set speed changes, there is one just before
  /// too.
  Journey readingsAt(const std::vector<double> &seconds) const {
    // Real seconds to either side over which a recorded speed is taken, so that it can be read in the film.
    const double window = std::max(1.0, 0.2 * mRate);
    const auto metresAt = [&](double second) {
      const std::size_t next =
          std::upper_bound(mTrace.seconds.begin() + 1, mTrace.seconds.end() - 1, second) -
          mTrace.seconds.begin();
      const double length = mTrace.seconds[next] - mTrace.seconds[next - 1];
      return mix(mTrace.metres[next - 1], mTrace.metres[next],
                 length > 0 ? (second - mTrace.seconds[next - 1]) / length : 1);
    };
    const auto speedIn = [&](double from, double to) {
      from = std::max(from, 0.0);
      to = std::min(to, mTrace.seconds.back());
      return to > from ? (metresAt(to) - metresAt(from)) / (to - from) : 0;
    };
    Journey readings;
    const auto add = [&](double second, std::size_t leg, double share, double speed) {
      const Waypoint next{timeOf(second),
                          {{},
                           mix(mTrace.metres[leg], mTrace.metres[leg + 1], share),
                           speed,
                           mix(mTrace.altitudes[leg], mTrace.altitudes[leg + 1], share)}};
      if (!readings.empty() && next.time <= readings.back().time)
        readings.back().traveller = readings.size() > 1 ? next.traveller : readings.back().traveller;
      else
        readings.push_back(next);
    };
    for (std::size_t leg = 0; leg + 1 < seconds.size(); ++leg) {
      const double length = seconds[leg + 1] - seconds[leg];
      const auto speedAt = [&](double share) {
        const double now = mix(mTrace.seconds[leg], mTrace.seconds[leg + 1], share);
        return mIsRecorded ? speedIn(now - window, now + window)
                           : speedIn(mTrace.seconds[leg], mTrace.seconds[leg + 1]);
      };
      const double rim = (mIsRecorded ? window : mRate / 1000) / length;
      for (const double share : {0.0, mIsRecorded ? rim : 0, 1 - rim, leg + 2 == seconds.size() ? 1.0 : -1}) {
        if (length > 0 && (share == 0 || share == 1 || (share > 0 && rim < 0.5)))
          add(seconds[leg] + share * length, leg, share, speedAt(share));
      }
    }
    return readings;
  }

  std::vector<ZoomSection> sectionsAt(const std::vector<double> &seconds) const {
    std::vector<ZoomSection> sections;
    for (std::size_t i = 0; i + 1 < seconds.size(); ++i) {
      const ZoomSection next{timeOf(seconds[i]), mTrace.scales[i] * mOptions.pixelSizePerScale};
      if (timeOf(seconds[i + 1]) > next.from &&
          (sections.empty() || sections.back().pixelSize != next.pixelSize))
        sections.push_back(next);
    }
    return sections.size() == 1 && sections.front().pixelSize == 0 ? std::vector<ZoomSection>() : sections;
  }

  void setRate(double realSeconds) {
    mRate = mOptions.duration > 0 ? realSeconds / mOptions.duration : 1;
    Limit(Quantity::DurationSeconds).check(realSeconds / mRate);
  }
  Time timeOf(double realSeconds) const { return fromSeconds(realSeconds / mRate); }
  double pixelSizeFor(double speed) const {
    return mOptions.pixelSize > 0 ? mOptions.pixelSize : speed * mRate * mCrossing / mOptions.height;
  }

  /// For each point, the speed that the zoom should suit from there on.
  std::vector<double> wantedSpeeds() const {
    std::vector<double> speeds;
    const double window = mCrossing * mRate;
    double speed = mTypicalSpeed;
    double renewAt = 0;
    for (std::size_t i = 0; i + 1 < mTrace.points.size(); ++i) {
      const double now = mTrace.seconds[i];
      if (!mIsRecorded && mTrace.legLength(i) > 0.01 * mTrace.unitsPerMetre) {
        speed = mTrace.legLength(i) / (mTrace.seconds[i + 1] - now);
      } else if (mIsRecorded && now >= renewAt) {
        // The zoom stays as it is through a stop.
        if (const double nearby = mTrace.typicalSpeed(now - window, now + window); nearby > mTypicalSpeed / 8)
          speed = std::min(nearby, 8 * mTypicalSpeed);
        renewAt = now + window / 4;
      }
      speeds.push_back(speed);
    }
    speeds.push_back(speed);
    return speeds;
  }

  /// Map units in a metre of a receiver's errors; 0 for a route that has none.
  double noisyMetre() const { return mIsNoisy ? mTrace.unitsPerMetre : 0; }

  /// Without its noise, and without zigzags whose legs are shorter than `shortLeg`.
  std::vector<Corner> cornersOfRoute(double shortLeg) const {
    double length = 0;
    for (std::size_t leg = 0; leg + 1 < mTrace.points.size(); ++leg)
      length += mTrace.legLength(leg);
    const double metre = noisyMetre();
    const double tolerance = std::min(length / 200, std::max(kRouteTolerance * mPixel, kNoiseMetres * metre));
    std::vector<Corner> corners = findCorners(
        mTrace.points, tolerance, std::min(length / 20, std::max(shortLeg, kWanderMetres * metre)));
    if (corners.size() < 2)
      throw InvalidRoute(InvalidRoute::Fault::NoLength);
    return corners;
  }

  Path makePath() const {
    const double metre = noisyMetre();
    const double tooQuickToFollow = std::clamp(0.7 * mTypicalSpeed * mRate, 4 * mPixel, 24 * mPixel);
    Path::Rounding rounding{{}, std::max(kLargestCut * mPixel, kNoiseMetres * metre), kArcFlatness * mPixel};
    for (const double speed : mSpeeds)
      rounding.longestTangent.push_back(std::max(kLongestTangent * speed * mRate, kWanderMetres * metre));
    return {mTrace.points, cornersOfRoute(tooQuickToFollow), rounding};
  }

  /// Arcs are shorter than their corners, and the speed holds on them too.
  std::vector<double> travelTimes(const Path &path) const {
    std::vector<double> seconds{0};
    for (std::size_t i = 0; i + 1 < mSpeeds.size(); ++i)
      seconds.push_back(seconds.back() + (path.stations()[i + 1] - path.stations()[i]) / mSpeeds[i]);
    return seconds;
  }

  /// The few moments at which the speed really changes.
  std::vector<Progress> progressOf(const Path &path, const std::vector<double> &seconds) const {
    const double tolerance =
        mIsNoisy && mIsRecorded ? kNoiseMetres * mTrace.unitsPerMetre / 2 : kArcFlatness * mPixel;
    std::vector<Point> graph;
    for (std::size_t i = 0; i < seconds.size(); ++i)
      graph.push_back({seconds[i] * mTypicalSpeed, path.stations()[i]});
    std::vector<Progress> progress;
    for (const int i : simplifiedIndices(graph, tolerance)) {
      Progress next{seconds[i], path.stations()[i]};
      // The creep that noise leaves in a stop becomes a standstill.
      if (!progress.empty() && mIsNoisy && mIsRecorded && i + 1 < int(seconds.size())) {
        const double moved = next.station - progress.back().station;
        if (moved < 6 * tolerance && moved < 0.05 * mTypicalSpeed * (next.seconds - progress.back().seconds))
          next.station = progress.back().station;
      }
      progress.push_back(next);
    }
    return progress;
  }

  /// Keyframes along the path or the way, with the heading up, and no zoom yet.
  std::vector<Keyframe> travel(const std::vector<Path::Vertex> &vertices,
                               const std::vector<Progress> &progress) const {
    std::vector<Keyframe> keyframes;
    const Time end = std::max<Time>(1, timeOf(progress.back().seconds));
    const auto add = [&](double seconds, const Path::Vertex &vertex) {
      Keyframe keyframe{std::min(timeOf(seconds), end - 1), {vertex.position, -vertex.heading}};
      // Of vertices within a millisecond the first and the last stay, so that a sharp turn stays sharp.
      if (!keyframes.empty() && keyframe.time == keyframes.back().time && keyframe.time + 1 < end)
        ++keyframe.time;
      if (keyframes.empty() || keyframe.time > keyframes.back().time)
        keyframes.push_back(keyframe);
      else if (keyframes.size() > 1)
        keyframes.back().view = keyframe.view;
    };
    auto vertex = vertices.begin();
    for (std::size_t i = 0; i + 1 < progress.size(); ++i) {
      const Progress &from = progress[i];
      const Progress &to = progress[i + 1];
      add(from.seconds, vertexAt(vertices, from.station));
      for (; vertex != vertices.end() && vertex->station < to.station; ++vertex) {
        if (vertex->station > from.station)
          add(mix(from.seconds, to.seconds, (vertex->station - from.station) / (to.station - from.station)),
              *vertex);
      }
    }
    keyframes.push_back({end, {vertices.back().position, -vertices.back().heading}});
    return keyframes;
  }

  static SpanSet withoutTurn(const std::vector<Keyframe> &keyframes) {
    SpanSet spans;
    for (std::size_t i = 1; i < keyframes.size(); ++i) {
      if (keyframes[i].view.rotation == keyframes[i - 1].view.rotation)
        append(spans, {keyframes[i - 1].time, keyframes[i].time});
    }
    return spans;
  }

  const CameraOptions &mOptions;
  const Control &mControl;
  bool mIsRecorded;
  Trace mTrace;
  double mCrossing = 0;
  double mRate = 1;
  double mTypicalSpeed = 0;
  bool mIsNoisy = false;
  std::vector<double> mSpeeds;
  double mPixel = 0; ///< The smallest pixel size that the camera will have.
};

} // namespace

RouteCamera buildCamera(const Route &route, const Projection &project, const CameraOptions &options,
                        const Control &control) {
  return CameraBuilder(route, project, options, control).build();
}

} // namespace tl
