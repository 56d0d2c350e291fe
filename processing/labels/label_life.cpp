#include "processing/labels/label_life.h"

namespace tl {
namespace {

using Offsets = CarriedRule::Offsets;

} // namespace

std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value) {
  std::pair range = std::minmax({camera.at(double(span.start)).*value, camera.at(double(span.end)).*value});
  for (auto key = std::ranges::upper_bound(camera.keyframes(), span.start, {}, &Keyframe::time);
       key != camera.keyframes().end() && key->time < span.end; ++key)
    range = {std::min(range.first, key->view.*value), std::max(range.second, key->view.*value)};
  return range;
}

std::vector<LabelLife> LabelLife::allIn(const std::vector<Stretch> &history, const LabelSource &source,
                                        const Camera &camera) {
  std::vector<LabelLife> lives;
  for (const auto &[span, readings] : history) {
    for (const Reading &reading : readings->labels) {
      auto life =
          std::ranges::find(lives, reading.rule, [](const LabelLife &known) { return known.first().rule; });
      if (life == lives.end())
        life = lives.insert(
            life, {camera, source.carriedRules()[reading.rule].offsets(), source.dependence().followsZoom()});
      life->mReadings.emplace_back(span, &reading);
    }
  }
  return lives;
}

SpanSet LabelLife::lifetime() const {
  SpanSet spans;
  for (const auto &[span, reading] : mReadings)
    append(spans, span);
  return spans;
}

Spot LabelLife::storedSpot(int place) const {
  std::optional<Spot> largest;
  for (const auto &[span, reading] : mReadings) {
    Spot spot = place < 0 || place >= int(reading->spots.size()) ? reading->spot : reading->spots[place];
    spot.offset = spot.offset * (mOffsets == Offsets::InMapUnits ? reading->pixelSize : 1);
    if (!largest || (spot.quadrant == largest->quadrant && spot.offset.length() > largest->offset.length()))
      largest = spot;
  }
  return largest.value_or(Spot());
}

Spot LabelLife::raised(Spot stored, double pixels) const {
  double unit = mOffsets == Offsets::InMapUnits ? 0 : 1;
  for (const auto &[span, reading] : mReadings)
    unit = std::max(unit, mOffsets == Offsets::InMapUnits ? reading->pixelSize * LabelSource::kZoomStep : 1);
  stored.offset.y += pixels * unit;
  return stored;
}

Box LabelLife::boxOf(Span span, const Reading &reading, Spot spot) const {
  const Point arm = reading.setByHand ? reading.toCentre
                                      : Rotation::ofDegrees(reading.angle).apply(spot.toCentre(reading.size));
  const auto [least, most] =
      reading.turnsWithMap ? rangeOf(*mCamera, span, &View::rotation) : std::pair(0.0, 0.0);
  if (least == 0 && most == 0)
    return reading.ink.moved(spot.offset + arm);
  // The text turns as one with its halo. Of a background or a shadow, only the reach is sure.
  const Box upright = Box::around({}, {reading.size.width(), reading.size.height()});
  const Box bare = upright.turnedAbout({}, reading.angle);
  const double rim = std::max(reading.ink.width - bare.width, reading.ink.height - bare.height) / 2;
  constexpr double kDegrees = 2;
  std::optional<Box> swept;
  const int steps = int(std::ceil(std::min(most - least, 360.0) / kDegrees));
  for (int step = 0; step <= steps; ++step) {
    const double turn = std::min(most, least + step * kDegrees);
    const Box turned = (reading.isPlain ? upright.turnedAbout({}, reading.angle + turn).grown(rim)
                                        : Box().grown(reading.ink.reach()))
                           .moved(spot.offset + Rotation::ofDegrees(turn).apply(arm));
    swept = swept.value_or(turned).hull(turned);
  }
  return swept.value_or(Box());
}

Box LabelLife::boxAt(Spot stored) const {
  std::optional<Box> all;
  for (const auto &[span, reading] : mReadings) {
    Spot spot = mOffsets == Offsets::FromSettings || reading->setByHand ? reading->spot : stored;
    spot.offset = spot.offset * (mOffsets == Offsets::InMapUnits ? 1 / reading->pixelSize : 1);
    Box box = boxOf(span, *reading, spot);
    // It was measured at the next step of the zoom, and may lie that much nearer to its anchor.
    if (mFollowsZoom && mCamera->at(double(span.start)).pixelSize > reading->pixelSize * (1 + 1e-9))
      box = box.hull(box.moved(spot.offset * (1 / LabelSource::kZoomStep - 1)));
    all = all.value_or(box).hull(box);
  }
  return all.value_or(Box());
}

} // namespace tl
