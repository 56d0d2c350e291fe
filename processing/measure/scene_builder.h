#pragma once

#include "core/run/control.h"
#include "processing/measure/measured_scene.h"

namespace tl {

class KeyframeTree;

/// What one rule makes of one feature.
struct RuleLabel {
  int caption = 0;
  /// One for each band of sizes, with lifetimes that follow each other.
  std::vector<Footprint> footprints;
  /// For the name of a line or an area, whose footprints have no anchor yet: a look for each of them.
  std::shared_ptr<Name> name = {};
};

/// Keeps the labels of all layers until they are read. Those that take over from each other become one label
/// of the scene, and merged lines share their places.
class SceneBuilder {
public:
  /// Without `joinsLooks`, each rule's label stays one of its own.
  explicit SceneBuilder(bool joinsLooks) : mJoinsLooks(joinsLooks) {}

  void add(RuleLabel label) { mLabels.push_back(std::move(label)); }
  std::size_t size() const { return mLabels.size(); }
  /// `measured` has the captions and the rules already.
  void moveInto(MeasuredScene &measured, const KeyframeTree &tree, const Control &control);

private:
  bool mJoinsLooks;
  std::deque<RuleLabel> mLabels;
};

} // namespace tl
