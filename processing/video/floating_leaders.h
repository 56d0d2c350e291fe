#pragma once

#include "processing/labels/typesetting/typesetter.h"

#include <qgscallout.h>

#include <map>

namespace tl {

/// This class draws the leaders of floating names in one frame. A leader has another shape in each frame, so
/// no image can stand in for it, and the callout of its rule draws it directly.
class FloatingLeaders {
public:
  /// The layer and the painter must outlive this object. `frame` is the planned view, and `expressions` has
  /// the variables of its time.
  FloatingLeaders(const LabeledLayer &layer, const QgsMapSettings &frame,
                  const QgsExpressionContext &expressions, QPainter &painter);
  ~FloatingLeaders();
  FloatingLeaders(const FloatingLeaders &) = delete;
  FloatingLeaders &operator=(const FloatingLeaders &) = delete;

  /// Draws the leader of a row from the painter's origin to the rectangle of its text. The rule must have a
  /// callout.
  void draw(int rule, const QgsFeature &row, const QRectF &text);

private:
  const LabeledLayer &mLayer;
  QgsRenderContext mContext;
  std::map<int, std::unique_ptr<QgsCallout>> mCalloutOfRule;
};

} // namespace tl
