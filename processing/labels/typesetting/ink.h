#pragma once

#include "processing/labels/typesetting/typesetter.h"

#include <QImage>

namespace tl {

/// A sprite is a part of a label as an image, cut to its ink.
struct Sprite {
  QImage image;
  /// The image covers this area, in planned pixels from the anchor and with y down.
  QRectF area;
};

/// Returns a label's text format with its data-defined values filled in.
QgsTextFormat evaluatedFormat(const TypesetLabel &label);
/// Returns how many pixels the halo reaches beyond the letters.
double haloOf(const QgsTextFormat &format, const QgsRenderContext &context);

/// These return whether a background or a shadow keeps its direction on the screen while its text turns.
bool hasUprightBackground(const QgsTextFormat &format);
bool hasUprightShadow(const QgsTextFormat &format);
/// Widens the ink of a level text, which is measured from its centre, so that it holds an upright background
/// or shadow at any turn of the text.
Box inkAtAnyTurn(Box ink, const QgsTextFormat &format, const QgsRenderContext &context);

/// Returns what `draw` paints in and around a box, with `scale` pixels of the image for one planned pixel. An
/// image that would be too large is cut around `centre`.
Sprite spriteAround(const Box &core, Point centre, double margin, double scale,
                    const std::function<void(QPainter &)> &draw);
/// Draws a part of a label as a sprite, with `scale` pixels of the image for one planned pixel. `toward` is a
/// point that the ink is known to reach.
Sprite spriteOf(const TypesetLabel &label, Spot spot, TypesetLabel::Part part, double scale,
                Point toward = {});

/// This class measures the box around all that a label draws, except for its leader line.
class InkMeter {
public:
  /// The caller will add `padding` to each box, so that may hold the tip of an upright letter. A snug box is
  /// higher than its lines of text only where the halo needs it.
  InkMeter(double padding, bool isSnug) : mPadding(padding), mIsSnug(isSnug) {}

  /// Returns the box, measured from the centre of the label's layout. `lines` are the lines of its text.
  /// `look` is a cache key, which is equal for labels with the same settings and data-defined values.
  Box measure(const TypesetLabel &label, const QgsTextFormat &format, const QStringList &lines,
              const QString &look);

private:
  Box lettersOf(const TypesetLabel &label, QSizeF size, const QStringList &lines);
  Box withHalo(const Box &letters, double halo, const QFont &font, const QStringList &lines);

  struct Metrics {
    struct Bearings {
      double left = 0;
      double right = 0;
    };
    /// Returns those of the enlarged font. Qt would load so large a letter anew each time.
    Bearings bearingsOf(QChar letter);

    QFontMetricsF own;
    /// These are the metrics of the font at a large size, because Qt rounds bearings to whole pixels.
    QFontMetricsF enlarged;
    QHash<QChar, Bearings> bearings = {};
  };

  double mPadding;
  bool mIsSnug;
  QHash<QFont, std::shared_ptr<Metrics>> mMetrics;
  /// This caches the ink of labels that had to be drawn, each with the width of its text.
  QHash<QString, std::pair<Box, double>> mDrawn;
};

} // namespace tl
