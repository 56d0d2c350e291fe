#pragma once

#include "core/geometry/point.h"

#include <QFont>
#include <QSize>

namespace tl {

/// This tells how a card is put together: its caption on a plate, and its picture on top of that. Lengths are
/// in pixels.
struct CardLayout {
  int fontSize = 0;
  /// This is the caption with its line breaks.
  QString lines;
  double pictureWidth = 0;
  /// The middle of the picture lies this far above that of the caption.
  double pictureRise = 0;
  Point size;
};

struct CardMeasures {
  QFont font;
  /// The plate reaches this far beyond the caption on each side.
  double margin = 0;
  double largestWidth = 0;
};

/// `picture` is empty for a card that has none.
CardLayout layOutCard(const QString &caption, QSize picture, const CardMeasures &measures);

} // namespace tl
