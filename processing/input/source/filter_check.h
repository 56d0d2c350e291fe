#pragma once

#include "processing/input/source/lifetimes.h"

namespace tl {

/// Asks QGIS's own temporal filter whether it shows features just when they exist for us.
class FilterCheck {
public:
  /// Call this on the thread that owns the layer.
  explicit FilterCheck(QgsVectorLayer &layer);
  ~FilterCheck();
  FilterCheck(const FilterCheck &) = delete;
  FilterCheck &operator=(const FilterCheck &) = delete;

  /// Returns whether QGIS shows the context's feature at other times than `period`. To save time, it checks
  /// only the first features, ever fewer of the later ones, and a few that last a day.
  bool disagrees(const QgsExpressionContext &context, Lifetimes::Period period);

private:
  bool shows(const QgsExpressionContext &context, double seconds);

  QgsFields mFields;
  QDomDocument mSettings;
  /// This empty layer has the original's temporal settings. It is made on the thread that asks.
  std::unique_ptr<QgsVectorLayer> mStandIn;
  int mSeen = 0;      ///< This many features were offered.
  int mNext = 0;      ///< The feature with this number is the next to be checked.
  int mWholeDays = 0; ///< This many of the offered features last exactly a day.
};

} // namespace tl
