#pragma once

#include <qgsfeatureiterator.h>

#include <functional>

class QgsVectorLayer;

namespace tl {

/// Reads features, and fails with the layer's name if their source does. QGIS's own iterator just ends when a
/// connection is lost or a file is cut.
class WholeFeatures {
public:
  /// `layer` is the name for messages. `open` is called at once, so that its errors are heard too.
  WholeFeatures(QString layer, const std::function<QgsFeatureIterator()> &open);

  bool next(QgsFeature &feature);

private:
  class Listening;

  QString mLayer;
  QgsFeatureIterator mFeatures;
  QString mComplaint; ///< This is what the source has complained of since the last feature.
  bool mIsDamaged = false;
};

QgsFeatureList wholeFeaturesOf(const QgsVectorLayer &layer);

[[noreturn]] void failToRead(const QString &layer, const QString &reason);

} // namespace tl
