#pragma once

#include <QImage>

/// These functions do arithmetic on premultiplied pixels.
namespace tl::pixels {

/// This holds a pixel's four channels with 16 bits for each, so that one multiplication weighs all of them.
using Wide = std::uint64_t;
constexpr Wide kLowBytes = 0x00ff00ff00ff00ffU;
constexpr Wide kOnes = 0x0001000100010001U;
constexpr unsigned kWholeWeight = 256;

inline Wide widened(QRgb pixel) {
  return (pixel | Wide(pixel) << 24U) & kLowBytes;
}
inline QRgb narrowed(Wide pixel) {
  return QRgb(pixel | pixel >> 24U);
}
/// Returns the mean for a weighted sum of pixels, whose weights add up to `kWholeWeight`.
inline Wide mean(Wide sum) {
  return (sum + kWholeWeight / 2 * kOnes) >> 8U & kLowBytes;
}

/// Moves each pixel of an image a share of the way to another's.
void blendInto(QImage &image, const QImage &other, double share);
/// Returns an image in which each pixel is the mean of a square of pixels. `side` is a power of two up to 16.
QImage shrunk(const QImage &image, int side);
/// Spreads each pixel over a square of `side` pixels, by which the image grows. If it is drawn that many
/// times smaller, it then keeps its ink wherever between the pixels it lies.
QImage spread(const QImage &image, int side);

} // namespace tl::pixels
