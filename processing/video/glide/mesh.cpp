#include "processing/video/glide/mesh.h"

#include "processing/video/glide/pixels.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

namespace tl {
namespace {

using namespace pixels;

/// A kernel says how much a pixel of the frame takes from each pixel along one axis of a patch, for each
/// position that it can have between them.
class Kernel {
public:
  static constexpr int kSubpixels = 256;
  using Weights = std::array<std::uint16_t, 4>;

  /// Fits the weights to a pixel of the frame that is `width` pixels of the patch wide.
  void fit(double width, bool isSmooth) {
    width = std::clamp(width, 1.0 / 64, 2.0);
    if (std::abs(width / mWidth - 1) < 0.005)
      return;
    mWidth = width;
    // The more a smooth patch is magnified, the wider are the ramps between its pixels.
    mRamp = std::clamp(isSmooth ? 1.5 * (1 - width) : 0, 1e-4, 1.0);
    const auto weightUpTo = [&](double distance) {
      const auto rise = [&](double from) { return std::pow(std::max(0.0, distance - from), 2) / 2; };
      const double share = (rise(0) - rise(mWidth) - rise(mRamp) + rise(reach())) / (mWidth * mRamp);
      return int(std::lround(kWholeWeight * share));
    };
    for (int subpixel = 0; subpixel < kSubpixels; ++subpixel) {
      const int one = weightUpTo(1 - double(subpixel) / kSubpixels);
      const int two = weightUpTo(2 - double(subpixel) / kSubpixels);
      mWeights[subpixel] = {std::uint16_t(one), std::uint16_t(two - one), std::uint16_t(kWholeWeight - two)};
    }
  }
  double reach() const { return mWidth + mRamp; }
  const Weights &weightsAt(std::size_t subpixel) const { return mWeights[subpixel]; }

private:
  double mWidth = 1e9;
  double mRamp = 0;
  std::array<Weights, kSubpixels> mWeights{};
};

/// A slider counts positions in fixed point, with this many units for one pixel.
constexpr int kUnitsPerPixel = 65536;

/// A slider moves a kernel along a patch, one pixel of the frame at a time.
class Slider {
public:
  Slider(const Kernel &kernel, int length, double start, double step)
      : mKernel(kernel), mLast(std::int64_t(length - RasterPatch::kRim) * kUnitsPerPixel),
        mAt(std::int64_t(kUnitsPerPixel * (start + step / 2 - kernel.reach() / 2)) +
            kUnitsPerPixel / Kernel::kSubpixels / 2),
        mStep(std::int64_t(kUnitsPerPixel * step)) {}

  /// Steps on to the next pixel of the frame. Returns the first pixel of the patch that this covers, and the
  /// weights from there on.
  std::pair<std::int64_t, const Kernel::Weights &> next() {
    const auto at = std::uint64_t(std::clamp<std::int64_t>(mAt, 0, mLast));
    mAt += mStep;
    return {std::int64_t(at / kUnitsPerPixel),
            mKernel.weightsAt(at % kUnitsPerPixel / (kUnitsPerPixel / Kernel::kSubpixels))};
  }

private:
  const Kernel &mKernel;
  std::int64_t mLast;
  std::int64_t mAt;
  std::int64_t mStep;
};

template <int kTaps>
void sampleLine(const QImage &image, Slider across, Slider down, QRgb *line) {
  const auto *all = reinterpret_cast<const QRgb *>(image.constBits());
  const std::int64_t stride = image.bytesPerLine() / 4;
  for (int i = 0; i < Mesh::kStep; ++i) {
    const auto [left, ofColumns] = across.next();
    const auto [top, ofRows] = down.next();
    const QRgb *from = all + top * stride + left;
    Wide sum = 0;
    for (int row = 0; row < kTaps; ++row, from += stride) {
      Wide ofRow = widened(from[0]) * ofColumns[0] + widened(from[1]) * ofColumns[1];
      if constexpr (kTaps == 3)
        ofRow += widened(from[2]) * ofColumns[2];
      sum += mean(ofRow) * ofRows[row];
    }
    line[i] = narrowed(mean(sum));
  }
}

} // namespace

std::optional<Mesh> Mesh::of(const QgsRenderContext &context) {
  const double ratio = context.devicePixelRatio();
  Mesh mesh;
  mesh.mSize = context.outputSize() * ratio;
  mesh.mColumns = (mesh.mSize.width() + kStep - 1) / kStep + 1;
  const QTransform toMap = context.mapToPixel().transform().inverted();
  QVector<double> x;
  QVector<double> y;
  for (int top = 0; top < mesh.mSize.height() + kStep; top += kStep) {
    for (int column = 0; column < mesh.mColumns; ++column) {
      const QPointF onMap = toMap.map(QPointF(column * kStep, top) / ratio);
      x << onMap.x();
      y << onMap.y();
    }
  }
  try {
    QVector<double> z(x.size());
    if (context.coordinateTransform().isValid())
      context.coordinateTransform().transformInPlace(x, y, z, Qgis::TransformDirection::Reverse);
  } catch (const QgsCsException &) {
    return std::nullopt;
  }
  for (int i = 0; i < x.size(); ++i)
    mesh.mKnots.push_back({x[i], y[i]});
  if (!std::ranges::all_of(mesh.mKnots, &Point::isFinite) || !mesh.isNearlyLinear())
    return std::nullopt;
  const auto [left, right] = std::ranges::minmax(x);
  const auto [bottom, top] = std::ranges::minmax(y);
  mesh.mBounds = QgsRectangle(left, bottom, right, top);
  return mesh;
}

Point Mesh::pixelAt(int column, int row) const {
  const Point across = knot(column + 1, row) - knot(column, row);
  const Point down = knot(column, row + 1) - knot(column, row);
  return {std::hypot(across.x, down.x) / kStep, std::hypot(across.y, down.y) / kStep};
}

bool Mesh::isNearlyLinear() const {
  // The mesh may bend by this many pixels at a knot. Between two knots, the error is an eighth of that.
  constexpr double kMostBend = 2;
  for (int row = 1; (row + 1) * mColumns < int(mKnots.size()); ++row) {
    for (int column = 1; column + 1 < mColumns; ++column) {
      const Point pixel = pixelAt(column, row);
      for (const Point bend : {knot(column - 1, row) + knot(column + 1, row) - knot(column, row) * 2,
                               knot(column, row - 1) + knot(column, row + 1) - knot(column, row) * 2}) {
        if (!(std::abs(bend.x) < kMostBend * pixel.x && std::abs(bend.y) < kMostBend * pixel.y))
          return false;
      }
    }
  }
  return true;
}

void Mesh::sample(const RasterPatch &patch, bool isSmooth, int row, QImage &band) const {
  const auto onPatch = [&](int column, int down) {
    const Point from = knot(column, row + down) - patch.origin;
    return Point{from.x / patch.pixel.x - patch.area.left() + RasterPatch::kRim,
                 -from.y / patch.pixel.y - patch.area.top() + RasterPatch::kRim};
  };
  Kernel across;
  Kernel down;
  band.fill(Qt::transparent);
  for (int column = 0; column + 1 < mColumns; ++column) {
    const std::array corners{onPatch(column, 0), onPatch(column + 1, 0), onPatch(column, 1),
                             onPatch(column + 1, 1)};
    const auto areAll = [&](const auto &test) { return std::ranges::all_of(corners, test); };
    if (areAll([](Point at) { return at.x < 0; }) || areAll([](Point at) { return at.y < 0; }) ||
        areAll([&](Point at) { return at.x > patch.image.width(); }) ||
        areAll([&](Point at) { return at.y > patch.image.height(); }))
      continue;
    const Point pixel = pixelAt(column, row);
    across.fit(pixel.x / patch.pixel.x, isSmooth);
    down.fit(pixel.y / patch.pixel.y, isSmooth);
    for (int y = 0; y < kStep; ++y) {
      const Point left = mix(corners[0], corners[2], (y + 0.5) / kStep);
      const Point step = (mix(corners[1], corners[3], (y + 0.5) / kStep) - left) * (1.0 / kStep);
      QRgb *line = reinterpret_cast<QRgb *>(band.scanLine(y)) + std::ptrdiff_t(column) * kStep;
      const Slider alongRow(across, patch.image.width(), left.x, step.x);
      const Slider alongColumn(down, patch.image.height(), left.y, step.y);
      // A kernel that is wider than one pixel can cover three.
      if (std::max(across.reach(), down.reach()) > 1.001)
        sampleLine<3>(patch.image, alongRow, alongColumn, line);
      else
        sampleLine<2>(patch.image, alongRow, alongColumn, line);
    }
  }
}

} // namespace tl
