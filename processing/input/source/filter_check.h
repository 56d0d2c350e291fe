#pragma once

#include "processing/input/source/lifetimes.h"

namespace tl {

/// Asks QGIS's own temporal filter whether it shows features just when they exist for us.
class FilterCheck {
public:
  /// On the thread that owns the layer.
  explicit FilterCheck(QgsVectorLayer &layer);
  ~FilterCheck();
  FilterCheck(const FilterCheck &) = delete;
  FilterCheck &operator=(const FilterCheck &) = delete;

  /// For the context's feature. It asks for the first features, for ever fewer later ones, and for a few
  /// that last a day.
  bool disagrees(const QgsExpressionContext &context, Lifetimes::Period period);

private:
  bool shows(const QgsExpressionContext &context, double seconds);

  QgsFields mFields;
  QDomDocument mSettings;
  std::unique_ptr<QgsVectorLayer> mStandIn; ///< Made on the thread that asks.
  int mSeen = 0;
  int mNext = 0;
  int mWholeDays = 0;
};

} // namespace tl
