#pragma once

#include "core/events/label.h"
#include "processing/style/look.h"

namespace tl {

/// What a label says, how it looks and where it came from.
struct Caption {
  QString text;
  Look look;
  QString layerName;
  QString layerKey;
  qint64 featureId = 0;
  QString trackId; ///< Empty for a label that stands still.
};

/// Two lists in step: what the geometry needs of each label, and what the layers need.
struct MapLabels {
  std::vector<Label> shapes;
  std::vector<Caption> captions;
};

} // namespace tl
