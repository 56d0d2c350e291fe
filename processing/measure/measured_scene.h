#pragma once

#include "core/events/label.h"
#include "processing/names/name.h"
#include "processing/style/carried_rule.h"
#include "processing/style/look.h"
#include "processing/typesetting/typesetter.h"

namespace tl {

/// What a label says, how it looks and where it came from.
struct Caption {
  /// Its text and its rule's inputs from a time on.
  struct Step {
    Time from = 0;
    QString text;
    std::vector<StoredValue> values;
  };

  int rule = 0; ///< Among those of all layers.
  std::vector<Step> steps;
  Look look;
  std::vector<Spot> spots;       ///< One for each place.
  std::optional<Point> pointsAt; ///< The end of its callout in map units, where that is not the anchor.
  QString layerName;
  QString layerKey;
  QString layerId;
  qint64 featureId = 0;
  QString trackId;          ///< Empty for a label that is no moving point's.
  Lettering lettering = {}; ///< Of a label that turns.
};

struct MeasuredScene {
  Scene scene;
  std::vector<Caption> captions; ///< A footprint's `look` is an index of these.
  std::vector<CarriedRule> rules;
  std::vector<Label> symbols;

  Footprint withLook(Footprint footprint, Caption caption) {
    footprint.look = int(captions.size());
    captions.push_back(std::move(caption));
    return footprint;
  }
};

} // namespace tl
