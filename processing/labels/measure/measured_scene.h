#pragma once

#include "core/leaders/floating_names.h"
#include "core/scene/scene.h"
#include "core/scene/surroundings.h"
#include "processing/input/source/feature_hashes.h"
#include "processing/labels/names/name.h"
#include "processing/labels/style/carried_rule.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

#include <deque>

namespace tl {

/// Returns how many characters a viewer has to read.
inline int characterCountOf(const QString &text) {
  return int(std::count_if(text.begin(), text.end(), [](QChar unit) { return !unit.isLowSurrogate(); }));
}

/// A label is stored with one feature and one text, but an edit may name any row of its thing.
struct RowFacts {
  /// This is the thing's value of TRACK_ID, or empty.
  QString id;
  /// This is the hash of its first shape, by which a tour knows that it stops there.
  quint64 shape = 0;
  /// These are the ids of the rows in the film, each with its text.
  std::vector<std::pair<qint64, QString>> rows = {};
};

/// This tells how a label is drawn at the end of a leader. Lengths are in pixels from the anchor.
struct LeaderLook {
  /// This is an index into `MeasuredScene::rules`.
  int rule = 0;
  double longestLeader = 0;
  /// This is the padded box of the text while that is centred on the anchor.
  Box centredText;
  /// This is the padded box of the text at its most preferred place.
  Box nearText;
  /// This is set if a symbol comes and goes with the label.
  std::optional<Box> symbol = {};
  /// The symbol of a moving point reaches this far to each side.
  double reachOfSymbol = 0;
  /// An area is too small for its name while a pixel is larger than this.
  double minPixelSize = 0;
  /// The name of a moving point floats, and a still label gets places further off.
  bool floats = false;
  /// This says whether the moving point draws a tail.
  bool hasTail = false;
  /// A floating name's weight is multiplied by this.
  double weightFactor = 1;
};

/// This tells what a label says, how it looks and which feature it came from.
struct LabelContent {
  /// A step holds the label's text and the inputs of its rule from some time on.
  struct Step {
    Time from = 0;
    QString text;
    std::vector<StoredValue> values;
  };

  /// This is an index into `MeasuredScene::rules`, which holds the rules of all layers.
  int rule = 0;
  std::vector<Step> steps;
  Look look;
  /// The spots are indexed by the numbers of the label's places.
  std::vector<Spot> spots;
  /// The label's callout ends here, in map units, if it does not end at the anchor.
  std::optional<Point> pointsAt;
  QString layerName;
  QString layerKey;
  QString layerId;
  qint64 featureId = 0;
  /// The id is empty unless the label belongs to a moving point.
  QString trackId;
  QString key;
  /// While its layer is read, a label that is known by its feature has this hash in place of a key.
  std::optional<FeatureHash> featureHash = {};
  /// This is true for the name of a line or an area, which may stand at many anchors.
  bool hasSites = false;
  /// This is set for a thing that has several rows or an id.
  std::shared_ptr<const RowFacts> rows = {};
  /// This says whether the feature is there for less time than a showing needs.
  bool isTooBrief = false;
  /// MUST_SHOW is true for the feature at these times.
  SpanSet mustShow = {};
  /// If the film is about a route, that runs along the feature's line at these times.
  SpanSet followed = {};
  /// This is set if the label may also lie at the end of a leader.
  std::shared_ptr<const LeaderLook> leader = {};
};

/// Returns the step of a label's content that holds at a time.
inline std::vector<LabelContent::Step>::const_iterator stepAt(const LabelContent &content, Time time) {
  const auto next = std::ranges::upper_bound(content.steps, time, {}, &LabelContent::Step::from);
  return next == content.steps.begin() ? next : next - 1;
}

/// Where symbols come with the labels, a footprint's places hold more than a text. This tells what lies in
/// them. It is empty for any other footprint.
struct RoomParts {
  /// These are the padded boxes of the text alone, in the order of the places.
  std::vector<Box> texts = {};
  /// This is not set for a label that has no symbol at its anchor.
  std::optional<Box> symbol = {};
};

/// This tells what is drawn in a footprint.
struct FootprintLook {
  /// This is an index into `MeasuredScene::contents`.
  int content = 0;
  /// The look is drawn at these times. The footprint's lifetime reaches `kHalfHandover` farther where another
  /// look takes over.
  SpanSet during;
  /// The place with this number has the content's first spot.
  int firstPlace = 0;
  /// Only a label that turns with the map has a lettering.
  Lettering lettering = {};
  RoomParts parts = {};
  /// A floating name lies this far from the `namedPoint` of its footprint.
  std::shared_ptr<const OffsetTrack> offsets = {};
};

/// This is the scene that `core` plans, together with all that is needed to draw its labels.
struct MeasuredScene {
  Scene scene;
  /// A footprint's `look` is an index into this list.
  std::deque<FootprintLook> looks;
  std::deque<LabelContent> contents;
  std::vector<CarriedRule> rules;
  std::vector<MapSymbol> symbols;
};

/// Returns the times at which the film's route runs along each street, by the key of its labels. A street is
/// many features, and its name may lie on one that the route does not touch.
inline QHash<QString, SpanSet> streetsOfRouteIn(const MeasuredScene &measured) {
  QHash<QString, SpanSet> all;
  for (const LabelContent &content : measured.contents) {
    if (!content.followed.empty())
      all[content.key] = united(all[content.key], content.followed);
  }
  // The route only cuts the corner of a street that it follows for less than this many milliseconds.
  constexpr Time kLeastTimeOnStreet = 1500;
  for (const QString &key : all.keys()) {
    if (lengthOf(all[key]) < kLeastTimeOnStreet)
      all.remove(key);
  }
  return all;
}

/// Calls `visit(label, content)` once for each run of a label's footprints that share their content.
void forEachContent(const MeasuredScene &measured, const auto &visit) {
  std::pair last(-1, -1);
  for (int index = 0; index < int(measured.scene.footprints().size()); ++index) {
    const Footprint &footprint = measured.scene.footprints()[index];
    const std::pair own(measured.scene.labelOf(index), measured.looks[footprint.look].content);
    if (own != last)
      visit(own.first, measured.contents[own.second]);
    last = own;
  }
}

} // namespace tl
