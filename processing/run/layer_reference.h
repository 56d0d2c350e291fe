#pragma once

#include "processing/input/values/values.h"

#include <array>
#include <qgsmaplayer.h>
#include <qgsprocessingparameters.h>

namespace tl {

/// Holds the ids of the selected features of some layers, by the layers' ids.
using Selections = QMap<QString, QgsFeatureIds>;

/// Refers to one layer or several as the user named them, before anything is opened.
struct LayerReference {
  /// Messages refer to the layers by this name.
  QString parameter;
  /// This is an id, a path, a layer or a source definition, as Processing gives it, or a list of those.
  QVariant value;
  /// If a layer turns out to be a table, these columns or expressions give the longitude and the latitude.
  std::array<QString, 2> positionFields = {};
  /// If this is set, a layer counts only with its selected features, even if it has none.
  bool selectedOnly = false;
  /// This is what was selected when the request was made, in each layer that counts only with its selection.
  Selections selections = {};

  bool isSet() const { return !itemsOf(value).isEmpty(); }
  /// Returns nothing if all features of the layer count.
  std::optional<QgsFeatureIds> selectionOf(const QgsMapLayer &layer) const {
    if (!selectedOnly && !selections.contains(layer.id()))
      return std::nullopt;
    return selections.value(layer.id());
  }
};

/// Returns the layer of a value that may also say which of its features to use.
inline QVariant wholeLayerOf(const QVariant &value) {
  const bool isPart = value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>();
  return isPart ? value.value<QgsProcessingFeatureSourceDefinition>().source.staticValue() : value;
}

} // namespace tl
