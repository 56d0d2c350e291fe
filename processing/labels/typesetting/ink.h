#pragma once

#include "processing/labels/typesetting/typesetter.h"

#include <QImage>

namespace tl {

/// A part of a label as an image, cut to its ink.
struct Sprite {
  QImage image;
  QRectF area; ///< Planned pixels from the anchor, y down.
};

/// A label's text format with its data-defined values filled in.
QgsTextFormat evaluatedFormat(const TypesetLabel &label);
/// How far the halo reaches beyond the letters.
double haloOf(const QgsTextFormat &format, const QgsRenderContext &context);

/// Whether a background or a shadow keeps its direction on the screen while its text turns.
bool hasUprightBackground(const QgsTextFormat &format);
bool hasUprightShadow(const QgsTextFormat &format);
/// Widens the ink of a level text, from its centre, so that it holds those in any direction.
Box inkAtAnyTurn(Box ink, const QgsTextFormat &format, const QgsRenderContext &context);

/// `scale` is the image's pixels for one planned pixel. `toward` is a point that the ink is known to reach.
Sprite spriteOf(const TypesetLabel &label, Spot spot, TypesetLabel::Part part, double scale,
                Point toward = {});

/// Finds all the ink of labels but that of their leader lines.
class InkMeter {
public:
  /// `padding` will be added to each box, and may hold the tip of an upright letter. A snug box is higher
  /// than its lines only where the halo is.
  InkMeter(double padding, bool isSnug) : mPadding(padding), mIsSnug(isSnug) {}

  /// From the centre of the label's layout. `lines` are those of its text, and `look` is equal for labels
  /// whose settings and data-defined values are.
  Box measure(const TypesetLabel &label, const QgsTextFormat &format, const QStringList &lines,
              const QString &look);

private:
  Box lettersOf(const TypesetLabel &label, QSizeF size, const QStringList &lines);
  Box withHalo(const Box &letters, double halo, const QFont &font, const QStringList &lines);

  struct Metrics {
    QFontMetricsF own;
    QFontMetricsF enlarged; ///< Bearings are rounded to whole pixels.
  };

  double mPadding;
  bool mIsSnug;
  QHash<QFont, std::shared_ptr<Metrics>> mMetrics;
  QHash<QString, std::pair<Box, double>> mDrawn; ///< With the width of the text that was drawn.
};

} // namespace tl
