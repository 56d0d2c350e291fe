#pragma once

#include "processing/labels/typesetting/typesetter.h"

#include <qgscallout.h>

#include <map>

namespace tl {

/// This class draws the leaders of floating names in one frame. A leader has another shape in each frame, so
/// no image can stand in for it, and the callout of its rule draws it directly. Under a tilted camera, that
/// also holds for the callout of a label that was placed by hand.
class FloatingLeaders {
public:
  /// This is the text of a floating name without its offset, in pixels from its anchor and with y down.
  struct Text {
    /// This rule draws the text, and must have a callout.
    int rule = 0;
    QPointF centre;
    QSizeF size;
    /// The text is turned clockwise by this many degrees.
    double angle = 0;
  };

  /// The layer and the painter must outlive this object. `frame` is the planned view, and `expressions` has
  /// the variables of its time.
  FloatingLeaders(const LabeledLayer &layer, const QgsMapSettings &frame,
                  const QgsExpressionContext &expressions, QPainter &painter);
  ~FloatingLeaders();
  FloatingLeaders(const FloatingLeaders &) = delete;
  FloatingLeaders &operator=(const FloatingLeaders &) = delete;

  /// Draws the leader of a row from the painter's origin to its text. The painter may be left turned.
  void draw(const QgsFeature &row, const Text &text, QPointF offset);

private:
  const LabeledLayer &mLayer;
  QgsRenderContext mContext;
  std::map<int, std::unique_ptr<QgsCallout>> mCalloutOfRule;
};

} // namespace tl
