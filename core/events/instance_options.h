#pragma once

#include "core/scene/focus.h"
#include "core/scene/surroundings.h"

namespace tl {

/// Protects a label from being left out of a crowded scene, because an edit or an earlier plan names it.
struct KeptLabel {
  static constexpr int kAllPlaces = -1;

  int label = 0;
  Span span;              ///< Thinning does not leave the label out during this span.
  int place = kAllPlaces; ///< The label keeps the place with this number, even if that is a minor one.
};

/// Keeps names from standing cut by the edge of the view, or too near to it.
struct EdgeRules {
  /// A label with a choice of places is not present at a place while that is cut by the edge for longer than
  /// this. So it may slide through the edge, but not stand there.
  std::optional<Time> longestCut = {};
  /// The edge counts as moved inward by this share of each side's length. A label earns nothing beyond it. If
  /// this is above 0, `longestCut` holds for labels with one fixed place too.
  double safeArea = 0;
  /// Where a label would fade in the picture at an end of its presence, and not slide through the edge, that
  /// costs as much as this many milliseconds of showing. It is taken off the weight, since a solver pays only
  /// for the changes inside a presence.
  Time fadeCost = 0;
};

struct InstanceOptions {
  /// A label is present only while more than this share of its box is in view.
  double minVisible = 0;
  Surroundings surroundings = {};
  /// Says what happens if the labels overlap too often to be planned. If this is set, those with the least
  /// chance to be shown are left out. Otherwise the scene is refused.
  bool thins = false;
  /// This can lower the limit on the number of conflicts, but not raise it.
  std::int64_t mostConflicts = INT64_MAX;
  std::vector<KeptLabel> kept = {};
  EdgeRules edge = {};
  /// While more different names than this are in view, labels that read the same are in conflict.
  std::optional<int> mostNamesForRepeats = {};
  Focus focus = {};
};

} // namespace tl
