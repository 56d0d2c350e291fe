#include "core/follow/followed_group.h"

#include "core/camera/quantiles.h"

namespace tl {
namespace {

/// Returns the spans widened to the samples around them, so that no span lies unseen between two samples.
SpanSet widenedToSamples(const SpanSet &spans, Time step) {
  SpanSet widened;
  for (const Span span : spans)
    append(widened, {span.start - step + 1, span.end + step});
  return widened;
}

Box boundsOfAll(const std::vector<Point> &positions) {
  Box bounds = Box().moved(positions.front());
  for (const Point position : positions)
    bounds = bounds.hull(Box().moved(position));
  return bounds;
}

Point medianPointOf(const std::vector<Point> &positions) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Point position : positions) {
    xs.push_back(position.x);
    ys.push_back(position.y);
  }
  return {medianOf(std::move(xs)), medianOf(std::move(ys))};
}

/// Returns the positions that fit into a box of a size together, taking those nearest to `middle` first.
std::vector<Point> thoseThatFit(std::vector<Point> positions, Point middle, Point size) {
  std::ranges::stable_sort(positions, {}, [&](Point position) { return (position - middle).length(); });
  std::vector<Point> kept;
  Box bounds = Box().moved(positions.front());
  for (const Point position : positions) {
    const Box wider = bounds.hull(Box().moved(position));
    if (wider.width > size.x || wider.height > size.y)
      continue;
    bounds = wider;
    kept.push_back(position);
  }
  return kept;
}

/// Fills in the bounds of the samples that have none, from those before and after them on the map.
std::vector<Box> withGapsBridged(const std::vector<std::optional<Box>> &known,
                                 const std::vector<double> &rotations) {
  const auto centreOnMap = [&](std::size_t sample) {
    return Rotation::ofDegrees(-rotations[sample]).apply(known[sample]->centre());
  };
  const auto sizeAt = [&](std::size_t sample) { return Point{known[sample]->width, known[sample]->height}; };
  std::vector<std::size_t> knownSamples;
  for (std::size_t sample = 0; sample < known.size(); ++sample) {
    if (known[sample])
      knownSamples.push_back(sample);
  }
  std::vector<Box> all(known.size());
  for (std::size_t sample = 0; sample < known.size(); ++sample) {
    const auto next = std::ranges::upper_bound(knownSamples, sample);
    const std::size_t before = next == knownSamples.begin() ? *next : next[-1];
    const std::size_t after = next == knownSamples.end() ? before : *next;
    const double share = before == after ? 0 : double(sample - before) / double(after - before);
    const Point centre = mix(centreOnMap(before), centreOnMap(after), share);
    all[sample] = Box::around(Rotation::ofDegrees(rotations[sample]).apply(centre),
                              mix(sizeAt(before), sizeAt(after), share));
  }
  return all;
}

} // namespace

FollowedGroup::FollowedGroup(std::vector<FollowedPoint> points, SampleTimes samples, const Control &control)
    : mPoints(std::move(points)), mSamples(samples), mVelocities(samples.count) {
  int samplesWithAny = 0;
  int samplesWithSeveral = 0;
  for (int sample = 0; sample < samples.count; ++sample) {
    control.throwIfCancelled();
    const Time time = samples.at(sample);
    int count = 0;
    Point sumOfSteps;
    double sumOfLengths = 0;
    for (const auto &[track, times] : mPoints) {
      // A point may leave the map at one edge and return at the other, so only whole steps count.
      if (!holdsAt(times, time) ||
          std::ranges::upper_bound(times, time, {}, &Span::end)->end < time + samples.step)
        continue;
      const Point step = track.at(time + samples.step) - track.at(time);
      sumOfSteps = sumOfSteps + step;
      sumOfLengths += step.length();
      ++count;
    }
    if (count == 0)
      continue;
    const double perSecond = 1 / (count * toSeconds(samples.step));
    mVelocities[sample] = sumOfSteps * perSecond;
    mMeanSpeed += sumOfLengths * perSecond;
    ++samplesWithAny;
    samplesWithSeveral += count > 1 ? 1 : 0;
  }
  mMeanSpeed /= std::max(1, samplesWithAny);
  mIsLone = 2 * samplesWithSeveral <= samplesWithAny;
  for (FollowedPoint &point : mPoints)
    point.times = widenedToSamples(point.times, samples.step);
}

std::vector<Box> FollowedGroup::boundsUnder(const std::vector<double> &rotations,
                                            std::optional<Point> largest, const Control &control) const {
  std::vector<std::optional<Box>> bounds(mSamples.count);
  // The choice of points starts from the middle of the last one, so that it does not flip between two packs.
  std::optional<Point> middleOnMap;
  for (int sample = 0; sample < mSamples.count; ++sample) {
    control.throwIfCancelled();
    const Time time = mSamples.at(sample);
    const Rotation turn = Rotation::ofDegrees(rotations[sample]);
    std::vector<Point> positions;
    for (const auto &[track, times] : mPoints) {
      if (holdsAt(times, time))
        positions.push_back(turn.apply(track.at(time)));
    }
    if (positions.empty())
      continue;
    if (largest) {
      const Point middle = middleOnMap ? turn.apply(*middleOnMap) : medianPointOf(positions);
      positions = thoseThatFit(std::move(positions), middle, *largest);
      middleOnMap = turn.inverse().apply(medianPointOf(positions));
    }
    bounds[sample] = boundsOfAll(positions);
  }
  return withGapsBridged(bounds, rotations);
}

} // namespace tl
