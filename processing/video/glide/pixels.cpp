#include "processing/video/glide/pixels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

namespace tl::pixels {

void blendInto(QImage &image, const QImage &other, double share) {
  const auto weight = unsigned(std::lround(kWholeWeight * share));
  auto *own = reinterpret_cast<QRgb *>(image.bits());
  const auto *theirs = reinterpret_cast<const QRgb *>(other.constBits());
  const qsizetype count = image.sizeInBytes() / 4;
  for (qsizetype i = 0; i < count; ++i)
    own[i] = narrowed(mean(widened(own[i]) * (kWholeWeight - weight) + widened(theirs[i]) * weight));
}

QImage shrunk(const QImage &image, int side) {
  if (side == 1)
    return image;
  QImage result(image.size() / side, image.format());
  std::vector<Wide> sums(result.width());
  const auto bits = unsigned(std::countr_zero(unsigned(side)));
  for (int y = 0; y < result.height(); ++y) {
    std::ranges::fill(sums, 0);
    for (int row = y * side; row < (y + 1) * side; ++row) {
      const auto *line = reinterpret_cast<const QRgb *>(image.constScanLine(row));
      for (std::size_t x = 0; x < sums.size() << bits; ++x)
        sums[x >> bits] += widened(line[x]);
    }
    std::ranges::transform(sums, reinterpret_cast<QRgb *>(result.scanLine(y)),
                           [&](Wide sum) { return narrowed(mean(sum << (8 - 2 * bits))); });
  }
  return result;
}

QImage spread(const QImage &given, int side) {
  const int more = side - 1;
  const QImage padded = given.copy(given.rect().adjusted(-more, -more, more, more));
  QImage image(given.size() + QSize(more, more), given.format());
  const int bytes = 4 * image.width();
  // Multiplying by this 16-bit fraction is faster than a division, and just as exact for such small sums.
  const unsigned share = (65536U + unsigned(side * side) - 1) / unsigned(side * side);
  std::vector<std::uint16_t> columns(std::size_t(4) * padded.width());
  std::vector<std::uint16_t> squares(bytes);
  for (int y = 0; y < image.height(); ++y) {
    std::ranges::fill(columns, 0);
    std::ranges::fill(squares, side * side / 2);
    for (int row = y; row < y + side; ++row)
      std::transform(columns.begin(), columns.end(), padded.constScanLine(row), columns.begin(), std::plus());
    for (std::ptrdiff_t column = 0; column < side; ++column)
      std::transform(squares.begin(), squares.end(), columns.begin() + 4 * column, squares.begin(),
                     std::plus());
    std::ranges::transform(squares, image.scanLine(y),
                           [&](unsigned sum) { return uchar(sum * share >> 16U); });
  }
  return image;
}

} // namespace tl::pixels
