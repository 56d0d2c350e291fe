#pragma once

#include "processing/film/cards/card_layout.h"

#include <qgsfeature.h>
#include <qgspallabeling.h>

namespace tl {

/// This is the label rule that draws a film's cards, and the fields from which it reads.
class CardStyle {
public:
  /// The captions are this many pixels high, unless one has to be smaller to fit.
  explicit CardStyle(int fontSize);

  int fontSize() const { return mFontSize; }
  QFont fontAt(int pixels) const;
  /// Returns how far the plate reaches beyond the caption.
  double margin() const;

  static QgsFields fields();
  /// Returns the values of a card's fields. The rule gets the properties that this card needs.
  QgsAttributes admit(const CardLayout &layout, const QString &picture);
  const QgsPalLayerSettings &settings() const { return mSettings; }

private:
  int mFontSize;
  QgsPalLayerSettings mSettings;
};

} // namespace tl
