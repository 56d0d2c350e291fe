#include "processing/video/moving/tail_pieces.h"

#include <QLineF>

namespace tl {
namespace {

/// A fix that is fewer pixels than this from the one before is passed over, so that a dense recording takes
/// no longer to stroke than a sparse one.
constexpr double kLeastStepOfTail = 3;
constexpr int kMostPiecesOfTail = 24;

/// Returns the lines that a point travels within a span. There is one for each time that it is on the map.
std::vector<QPolygonF> linesDuring(const PointTrack &track, Span span, const QTransform &mapToPixels) {
  std::vector<QPolygonF> lines;
  for (auto life = std::ranges::upper_bound(track.lifetime, span.start, {}, &Span::end);
       life != track.lifetime.end() && life->overlaps(span); ++life) {
    const std::vector<Fix> fixes = track.path.during(life->intersection(span));
    QPolygonF line;
    for (const Fix &fix : fixes) {
      const QPointF pixel = mapToPixels.map(QPointF(fix.position.x, fix.position.y));
      const double step = line.isEmpty() ? HUGE_VAL : (pixel - line.last()).manhattanLength();
      if (step >= kLeastStepOfTail || (step > 0 && &fix == &fixes.back()))
        line << pixel;
    }
    if (line.size() > 1)
      lines.push_back(std::move(line));
  }
  return lines;
}

} // namespace

std::vector<TailPiece> tailPiecesOf(const PointTrack &track, Time time, Time length,
                                    const QTransform &mapToPixels, const QRectF &near) {
  const Span whole{.start = time - length, .end = time};
  double pixelsInView = 0;
  for (const QPolygonF &line : linesDuring(track, whole, mapToPixels)) {
    // A rectangle with no width or no height intersects nothing.
    if (!line.boundingRect().adjusted(-1, -1, 1, 1).intersects(near))
      continue;
    for (int index = 1; index < line.size(); ++index)
      pixelsInView += QLineF(line[index - 1], line[index]).length();
  }
  // A longer tail has both more pieces and longer ones, so that its steps stay faint and its cost low.
  const int count = int(std::min<double>(std::ceil(std::sqrt(pixelsInView)), kMostPiecesOfTail));
  std::vector<TailPiece> pieces;
  for (int index = 0; index < count; ++index) {
    const Span span{.start = whole.start + length * index / count,
                    .end = whole.start + length * (index + 1) / count};
    for (QPolygonF &line : linesDuring(track, span, mapToPixels))
      pieces.push_back({.pixels = std::move(line), .opacity = (index + 0.5) / count});
  }
  return pieces;
}

} // namespace tl
