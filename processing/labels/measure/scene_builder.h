#pragma once

#include "core/run/control.h"
#include "processing/labels/measure/leader_places.h"

namespace tl {

class KeyframeTree;

/// A name along its street leaves less doubt, so a sign has only this share of its weight.
constexpr double kWorthOfSign = 0.6;

/// This is the label that one rule makes of one feature.
struct RuleLabel {
  /// This is an index into `MeasuredScene::contents`.
  int content = 0;
  /// There is one footprint for each band of sizes, and their lifetimes follow each other.
  std::vector<Footprint> footprints;
  /// This is set for the name of a line or an area, whose footprints have no anchor yet. It has a look for
  /// each footprint.
  std::shared_ptr<Name> name = {};
  bool isOfBasemap = false;
  /// Where symbols come with the labels, this has an item for each footprint.
  std::vector<RoomParts> parts = {};
  /// The rows of a thing may fall under different rules, whose labels always take over from each other.
  bool isOfSeveralRows = false;
  /// A street sign names a street of the route as a level text beside it. It takes turns with the street's
  /// other labels.
  bool isStreetSign = false;

  /// Returns a copy that exists only within a span. The label must be no name.
  RuleLabel during(Span span) const;
};

/// This class keeps the labels until all layers are read. Then labels that take over from each other become
/// one label of the scene, and merged lines share their places.
class SceneBuilder {
public:
  /// This says whether looks that take over from each other become one label. If they stay apart, each rule
  /// of a feature and each shape of a street's name makes a label. The rows of a thing are always joined.
  enum class Looks { Apart, Joined };
  explicit SceneBuilder(Looks looks) : mLooks(looks) {}

  void add(RuleLabel label) { mLabels.push_back(std::move(label)); }
  std::size_t size() const { return mLabels.size(); }
  /// Makes the basemap's labels lighter than the user's own, multiplies their weights by `factor`, and
  /// removes them where the user's labels say the same.
  void subordinateBasemap(double factor, const MeasuredScene &measured, const KeyframeTree &tree);
  /// Gives the labels that bear the same name the same `Footprint::textId`.
  void numberTexts(const MeasuredScene &measured);
  /// Moves all labels into `measured`, which must already hold their contents and rules.
  void moveInto(MeasuredScene &measured, const KeyframeTree &tree, const FloatingOptions &floating,
                const Control &control);

private:
  Looks mLooks;
  std::deque<RuleLabel> mLabels;
};

} // namespace tl
