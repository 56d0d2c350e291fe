#include "processing/video/glide/mesh.h"

#include "processing/video/glide/pixels.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

namespace tl {
namespace {

using namespace pixels;

/// What a pixel of the frame takes from the pixels along one axis of a plate, wherever it lies among them.
class Kernel {
public:
  static constexpr int kPhases = 256;
  using Weights = std::array<std::uint16_t, 4>;

  /// `width` is that of the frame's pixel, in the plate's.
  void fit(double width, bool isSmooth) {
    width = std::clamp(width, 1.0 / 64, 2.0);
    if (std::abs(width / mWidth - 1) < 0.005)
      return;
    mWidth = width;
    // The more a smooth plate is magnified, the wider are the ramps between its pixels.
    mRamp = std::clamp(isSmooth ? 1.5 * (1 - width) : 0, 1e-4, 1.0);
    const auto weightUpTo = [&](double distance) {
      const auto rise = [&](double from) { return std::pow(std::max(0.0, distance - from), 2) / 2; };
      const double share = (rise(0) - rise(mWidth) - rise(mRamp) + rise(reach())) / (mWidth * mRamp);
      return int(std::lround(kWholeWeight * share));
    };
    for (int phase = 0; phase < kPhases; ++phase) {
      const int one = weightUpTo(1 - double(phase) / kPhases);
      const int two = weightUpTo(2 - double(phase) / kPhases);
      mWeights[phase] = {std::uint16_t(one), std::uint16_t(two - one), std::uint16_t(kWholeWeight - two)};
    }
  }
  double reach() const { return mWidth + mRamp; }
  const Weights &weightsAt(std::size_t phase) const { return mWeights[phase]; }

private:
  double mWidth = 1e9;
  double mRamp = 0;
  std::array<Weights, kPhases> mWeights{};
};

/// A kernel that slides along a plate, in 65,536ths of a pixel.
class Slider {
public:
  Slider(const Kernel &kernel, int length, double start, double step)
      : mKernel(kernel), mLast(std::int64_t(length - Plate::kRim) * 65536),
        mAt(std::int64_t(65536 * (start + step / 2 - kernel.reach() / 2)) + 65536 / Kernel::kPhases / 2),
        mStep(std::int64_t(65536 * step)) {}

  /// The first pixel that it covers, and the weights from there on.
  std::pair<std::int64_t, const Kernel::Weights &> next() {
    const auto at = std::uint64_t(std::clamp<std::int64_t>(std::exchange(mAt, mAt + mStep), 0, mLast));
    return {std::int64_t(at / 65536), mKernel.weightsAt(at % 65536 / (65536 / Kernel::kPhases))};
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
    if (QVector<double> z(x.size()); context.coordinateTransform().isValid())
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
  constexpr double kMostBend = 2; // Pixels. Between two knots, the error is an eighth of it.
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

void Mesh::sample(const Plate &plate, bool isSmooth, int row, QImage &band) const {
  const auto onPlate = [&](int column, int down) {
    const Point from = knot(column, row + down) - plate.origin;
    return Point{from.x / plate.pixel.x - plate.area.left() + Plate::kRim,
                 -from.y / plate.pixel.y - plate.area.top() + Plate::kRim};
  };
  Kernel across;
  Kernel down;
  band.fill(Qt::transparent);
  for (int column = 0; column + 1 < mColumns; ++column) {
    const std::array corners{onPlate(column, 0), onPlate(column + 1, 0), onPlate(column, 1),
                             onPlate(column + 1, 1)};
    const auto areAll = [&](const auto &test) { return std::ranges::all_of(corners, test); };
    if (areAll([](Point at) { return at.x < 0; }) || areAll([](Point at) { return at.y < 0; }) ||
        areAll([&](Point at) { return at.x > plate.image.width(); }) ||
        areAll([&](Point at) { return at.y > plate.image.height(); }))
      continue;
    const Point pixel = pixelAt(column, row);
    across.fit(pixel.x / plate.pixel.x, isSmooth);
    down.fit(pixel.y / plate.pixel.y, isSmooth);
    for (int y = 0; y < kStep; ++y) {
      const Point left = mix(corners[0], corners[2], (y + 0.5) / kStep);
      const Point step = (mix(corners[1], corners[3], (y + 0.5) / kStep) - left) * (1.0 / kStep);
      (std::max(across.reach(), down.reach()) > 1.001
           ? sampleLine<3>
           : sampleLine<2>)(plate.image, {across, plate.image.width(), left.x, step.x},
                            {down, plate.image.height(), left.y, step.y},
                            reinterpret_cast<QRgb *>(band.scanLine(y)) + std::ptrdiff_t(column) * kStep);
    }
  }
}

} // namespace tl
