#include "processing/video/scale_fades.h"

#include "processing/video/label_sprites.h"

namespace tl {
namespace {

/// Returns the first share of the way from 0 to 1 at which `isSo` holds. It is found in coarse steps, and
/// then by bisection.
std::optional<double> firstShareWhere(const auto &isSo) {
  constexpr double kStep = 1.0 / 16;
  constexpr int kHalvings = 6;
  for (int step = 1; step * kStep <= 1; ++step) {
    if (double share = step * kStep; isSo(share)) {
      for (int halving = 1; halving <= kHalvings; ++halving) {
        const double earlier = share - kStep / std::exp2(halving);
        if (isSo(earlier))
          share = earlier;
      }
      return share;
    }
  }
  return std::nullopt;
}

} // namespace

ScaleFades::ScaleFades(const QList<QgsMapLayer *> &layers, double seconds) : mLength(1000 * seconds) {
  for (const QgsMapLayer *layer : layers) {
    if (layer->hasScaleBasedVisibility() && seconds > 0)
      mRanges.push_back({.layer = layer,
                         .finest = layer->maximumScale(),
                         .coarsest = layer->minimumScale() > 0 ? layer->minimumScale() : HUGE_VAL});
  }
  for (Range &finer : mRanges) {
    for (Range &coarser : mRanges) {
      constexpr double kMostRelativeGap = 0.01;
      if (&finer != &coarser && std::abs(coarser.finest / finer.coarsest - 1) < kMostRelativeGap) {
        finer.handsOverCoarser = true;
        coarser.handsOverFiner = true;
      }
    }
  }
}

std::map<const QgsMapLayer *, double> ScaleFades::at(Time time, const MapCamera &camera) const {
  std::map<const QgsMapLayer *, double> shares;
  const double scale = mRanges.empty() ? 0 : camera.settingsAt(time).scale();
  const Span period = camera.camera.period();
  const auto scaleAfter = [&](double fades) {
    const double then = std::clamp(double(time) + fades * mLength, double(period.start), double(period.end));
    return scale * (camera.camera.at(then).pixelSize / camera.camera.at(double(time)).pixelSize);
  };
  for (const Range &range : mRanges) {
    const bool isIn = range.holds(scale);
    const auto since = firstShareWhere([&](double fades) { return range.holds(scaleAfter(-fades)) != isIn; });
    const auto until = firstShareWhere([&](double fades) { return !range.holds(scaleAfter(fades)); });
    // Like a label, a layer fades within its own time. But if both did at a handover, the ground would show.
    if (isIn) {
      const bool fadesOut = until && !range.handsOverAt(scaleAfter(*until));
      shares[range.layer] = std::max(kFaintest, std::min(since.value_or(1), fadesOut ? *until : 1));
    } else if (range.handsOverAt(scale)) {
      // The layer stays whole while the next fades in, and goes in the last third of that fade.
      shares[range.layer] = std::min(1.0, 3 * (1 - since.value_or(1)));
    } else {
      shares[range.layer] = 0;
    }
  }
  return shares;
}

} // namespace tl
