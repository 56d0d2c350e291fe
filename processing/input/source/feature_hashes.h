#pragma once

#include <qgsfeature.h>
#include <vector>

class QgsVectorLayer;

namespace tl {

/// A feature is known by these hashes, whatever its number and its place in the file.
struct FeatureHash {
  quint64 shape = 0;
  quint64 values = 0;
};

/// Hashes the features of one layer, and finds out which hashes several of them share.
class FeatureHashes {
public:
  FeatureHashes() = default;
  /// Call this on the thread that owns the layer.
  explicit FeatureHashes(const QgsVectorLayer &layer);

  FeatureHash of(const QgsFeature &feature) const;
  /// Notes one more feature of the layer.
  void count(FeatureHash hash);
  /// Returns the part of a LabelKey that follows the table. Call this after all features were counted.
  QString textOf(FeatureHash hash);

private:
  /// These are the fields that the source itself stores, without those that only number its rows.
  std::vector<int> mFields;
  std::vector<quint64> mShapes;
  std::vector<quint64> mValues;
  /// Whether the source has further features, any of which may share a hash.
  bool mIsFiltered = false;
  bool mAreSorted = true;
};

} // namespace tl
