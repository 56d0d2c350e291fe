#pragma once

#include "core/run/control.h"
#include "processing/labels/measure/measured_scene.h"

namespace tl {

class KeyframeTree;

/// What one rule makes of one feature.
struct RuleLabel {
  int caption = 0;
  /// One for each band of sizes, with lifetimes that follow each other.
  std::vector<Footprint> footprints;
  /// For the name of a line or an area, whose footprints have no anchor yet: a look for each of them.
  std::shared_ptr<Name> name = {};
  bool isOfBasemap = false;
};

/// Keeps the labels of all layers until they are read. Those that take over from each other become one label
/// of the scene, and merged lines share their places.
class SceneBuilder {
public:
  /// Unless they are joined, each rule's label stays one of its own, and so does each shape of a street's
  /// name.
  enum class Looks { Apart, Joined };
  explicit SceneBuilder(Looks looks) : mLooks(looks) {}

  void add(RuleLabel label) { mLabels.push_back(std::move(label)); }
  std::size_t size() const { return mLabels.size(); }
  /// Puts the basemap's labels below the user's own: lighter, with `factor` on top of that, and silent where
  /// those say the same.
  void subordinateBasemap(double factor, const MeasuredScene &measured, const KeyframeTree &tree);
  /// `measured` has the captions and the rules already.
  void moveInto(MeasuredScene &measured, const KeyframeTree &tree, const Control &control);

private:
  Looks mLooks;
  std::deque<RuleLabel> mLabels;
};

} // namespace tl
