#include "processing/video/glide/warp.h"

#include "processing/video/glide/pixels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace tl {
namespace {

using pixels::Wide;

/// Returns the weight of all that lies before `position`, within a stretch that is `width` long. The weights
/// of the pixels in the stretch are differences of these, so they add up to the whole weight exactly.
unsigned weightBefore(double position, double start, double width) {
  return unsigned(std::lround(pixels::kWholeWeight * std::clamp((position - start) / width, 0.0, 1.0)));
}

/// This class stretches rows of the flat picture to the width that they have on the screen.
class RowStretcher {
public:
  RowStretcher(const QImage &flat, const QTransform &toScreen, int widthOfScreen)
      : mFlat(flat), mToScreen(toScreen), mToFlat(toScreen.inverted()), mStretched(widthOfScreen) {}

  /// The last row is kept, since two rows of the screen share it.
  const std::vector<Wide> &stretched(int row) {
    if (row != mRow)
      stretch(row);
    return mStretched;
  }

private:
  /// A pixel of the screen can start at this many positions within a flat pixel.
  static constexpr int kPhases = 64;
  /// A pixel of the screen takes from at most this many pixels of a row. The steepest tilt needs five.
  static constexpr int kMostTaps = 6;
  /// Positions are counted in fixed point, with this many units for one pixel.
  static constexpr std::int64_t kUnits = std::int64_t(1) << 32U;

  void stretch(int row) {
    mRow = row;
    const double onScreen = mToScreen.map(QPointF(0, row + 0.5)).y();
    const double left = mToFlat.map(QPointF(0, onScreen)).x();
    const auto count = double(mStretched.size());
    const double step = (mToFlat.map(QPointF(count, onScreen)).x() - left) / count;
    const auto *line = reinterpret_cast<const QRgb *>(mFlat.constScanLine(row));
    if (step <= 1)
      average<2>(line, left, step);
    else if (step <= 2)
      average<3>(line, left, step);
    else
      average<kMostTaps>(line, left, step);
  }

  template <int kTaps>
  void average(const QRgb *line, double left, double step) {
    const double width = std::min<double>(step, kTaps - 1);
    std::array<std::array<std::uint16_t, kTaps>, kPhases> weights{};
    for (int phase = 0; phase < kPhases; ++phase) {
      unsigned before = 0;
      for (int tap = 0; tap < kTaps; ++tap) {
        const unsigned upToNext = weightBefore(tap + 1, double(phase) / kPhases, width);
        weights[phase][tap] = std::uint16_t(upToNext - before);
        before = upToNext;
      }
    }
    const std::int64_t last = (mFlat.width() - kTaps) * kUnits;
    const auto unitsPerPixel = std::int64_t(step * kUnits);
    std::int64_t position = std::int64_t((left + (step - width) / 2) * kUnits) + kUnits / kPhases / 2;
    for (Wide &pixel : mStretched) {
      const auto start = std::uint64_t(std::clamp<std::int64_t>(position, 0, last));
      const QRgb *from = line + start / kUnits;
      const auto &own = weights[start % kUnits / (kUnits / kPhases)];
      Wide sum = 0;
      for (int tap = 0; tap < kTaps; ++tap)
        sum += pixels::widened(from[tap]) * own[tap];
      pixel = pixels::mean(sum);
      position += unitsPerPixel;
    }
  }

  const QImage &mFlat;
  QTransform mToScreen;
  QTransform mToFlat;
  int mRow = -1;
  std::vector<Wide> mStretched;
};

} // namespace

void warpInto(QImage &screen, WarpedRows rows, const QImage &flat, const QTransform &toScreen) {
  const QTransform toFlat = toScreen.inverted();
  // Each flat row is stretched by its own depth before rows are averaged. The other way round, upright edges
  // would blur towards the sides of the frame.
  RowStretcher stretcher(flat, toScreen, screen.width());
  std::vector<Wide> sums(screen.width());
  for (int y = rows.first; y < rows.first + rows.count; ++y) {
    const double top = toFlat.map(QPointF(0, y)).y();
    const double height = toFlat.map(QPointF(0, y + 1)).y() - top;
    std::ranges::fill(sums, 0);
    for (int row = int(std::floor(top)); row < top + height; ++row) {
      const unsigned weight = weightBefore(row + 1, top, height) - weightBefore(row, top, height);
      const std::vector<Wide> &stretched = stretcher.stretched(std::clamp(row, 0, flat.height() - 1));
      for (std::size_t x = 0; x < sums.size(); ++x)
        sums[x] += stretched[x] * weight;
    }
    auto *line = reinterpret_cast<QRgb *>(screen.scanLine(y));
    if (y < rows.first + rows.fading) {
      const unsigned share = weightBefore(y + 0.5, rows.first, rows.fading);
      for (std::size_t x = 0; x < sums.size(); ++x)
        sums[x] = pixels::mean(sums[x]) * share + pixels::widened(line[x]) * (pixels::kWholeWeight - share);
    }
    std::ranges::transform(sums, line, [](Wide sum) { return pixels::narrowed(pixels::mean(sum)); });
  }
}

} // namespace tl
