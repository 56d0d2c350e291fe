#pragma once

#include "core/geometry/point.h"

#include <QFont>
#include <QMarginsF>
#include <QSize>

namespace tl {

/// This tells how a card is put together: its picture above its caption, on one plate. Lengths are
/// in pixels.
struct CardLayout {
  int fontSize = 0;
  /// This is the caption with its line breaks.
  QString lines;
  double pictureWidth = 0;
  /// The middle of the picture lies this far above that of the caption.
  double pictureRise = 0;
  /// The plate reaches this far beyond the caption.
  QMarginsF margins = {};
  Point size;
};

struct CardMeasures {
  QFont font;
  /// The plate reaches this far beyond the caption and the picture on each side.
  double margin = 0;
  double largestWidth = 0;
};

/// `picture` is empty for a card that has none.
CardLayout layOutCard(const QString &caption, QSize picture, const CardMeasures &measures);

} // namespace tl
