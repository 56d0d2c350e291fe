#include "processing/input/overlay/cover.h"

namespace tl {

std::array<Time, 2> endsOfZoom(const Camera &camera) {
  const auto ends =
      std::ranges::minmax(camera.keyframes(), {}, [](const Keyframe &frame) { return frame.view.pixelSize; });
  return {ends.min.time, ends.max.time};
}

std::vector<Time> momentsToMeasure(const Camera &camera) {
  // With more moments, less of a changing item is missed, and measuring takes longer.
  constexpr Time kMostMoments = 2000;
  const Span period = camera.period();
  std::vector<Time> moments{period.end - 1};
  for (const Time time : endsOfZoom(camera))
    moments.push_back(time);
  const Time step = kUsualFrame * (period.length() / kUsualFrame / kMostMoments + 1);
  for (Time time = period.start; time < period.end; time += step)
    moments.push_back(time);
  return moments;
}

QList<QRect> inkOf(const QImage &image, int cell) {
  // A pixel up to this alpha counts as empty. A higher one would let labels into more of a soft shadow.
  constexpr int kFaint = 24;
  const auto hasInk = [&](const QRect &area) {
    for (int y = area.top(); y <= area.bottom(); ++y) {
      const auto *line = reinterpret_cast<const QRgb *>(image.constScanLine(y));
      if (std::any_of(line + area.left(), line + area.right() + 1,
                      [](QRgb pixel) { return qAlpha(pixel) > kFaint; }))
        return true;
    }
    return false;
  };
  QList<QRect> found;
  for (int top = 0; top < image.height(); top += cell) {
    QRect run;
    for (int left = 0; left < image.width() + cell; left += cell) {
      if (const QRect next = QRect(left, top, cell, cell) & image.rect(); !next.isEmpty() && hasInk(next)) {
        run |= next;
      } else if (!run.isEmpty()) {
        const auto above = std::find_if(found.begin(), found.end(), [&](const QRect &other) {
          return other.bottomLeft() + QPoint(0, 1) == run.topLeft() && other.width() == run.width();
        });
        if (above == found.end())
          found << run;
        else
          *above |= run;
        run = {};
      }
    }
  }
  return found;
}

QImage blankImage(QSize size, double dpi) {
  QImage image(size.expandedTo({1, 1}), QImage::Format_ARGB32_Premultiplied);
  if (image.isNull())
    throw std::bad_alloc();
  image.setDotsPerMeterX(qRound(dpi / 0.0254));
  image.setDotsPerMeterY(qRound(dpi / 0.0254));
  image.fill(Qt::transparent);
  return image;
}

} // namespace tl
