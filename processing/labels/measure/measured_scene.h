#pragma once

#include "core/scene/scene.h"
#include "core/scene/surroundings.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/labels/names/name.h"
#include "processing/labels/style/carried_rule.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

#include <deque>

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
  std::vector<Spot> spots;       ///< By the numbers of its places.
  std::optional<Point> pointsAt; ///< The end of its callout in map units, where that is not the anchor.
  QString layerName;
  QString layerKey;
  QString layerId;
  qint64 featureId = 0;
  QString trackId; ///< Empty for a label that is no moving point's.
  QString key;
  /// While its layer is read, a label that goes by its feature has this in place of a key.
  std::optional<FeatureHash> featureHash = {};
  bool hasSites = false; ///< Whether it is the name of a line or an area, which may stand at many anchors.
};

/// What is drawn in a footprint.
struct FootprintLook {
  int caption = 0;
  /// The footprint's lifetime reaches `kHalfHandover` farther where another look takes over.
  SpanSet during;
  int firstPlace = 0;       ///< The number of the place that has the caption's first spot.
  Lettering lettering = {}; ///< Of a label that turns.
};

struct MeasuredScene {
  Scene scene;
  std::deque<FootprintLook> looks; ///< A footprint's `look` is an index of these.
  std::deque<Caption> captions;
  std::vector<CarriedRule> rules;
  std::vector<MapSymbol> symbols;
};

/// Calls `visit(label, caption)`, once for each run of a label's footprints that share a caption.
void forEachCaption(const MeasuredScene &measured, const auto &visit) {
  std::pair last(-1, -1);
  for (int index = 0; index < int(measured.scene.footprints().size()); ++index) {
    const Footprint &footprint = measured.scene.footprints()[index];
    const std::pair own(measured.scene.labelOf(index), measured.looks[footprint.look].caption);
    if (std::exchange(last, own) != own)
      visit(own.first, measured.captions[own.second]);
  }
}

} // namespace tl
