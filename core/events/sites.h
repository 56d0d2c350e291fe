#pragma once

#include "core/events/keyframe_tree.h"
#include "core/events/label.h"
#include "core/model/instance.h"

namespace tl {

/// Events are found for each item of a list of labels. This knows which items are the sites of one label or
/// of one name, and gives their places the numbers that they have in an Instance.
class Sites {
public:
  /// The labels must outlive this.
  explicit Sites(const std::vector<Label> &labels);

  int labelOf(int item) const { return mLabelOf[item]; }
  /// The item after the last site of a label.
  int endOf(int label) const;
  /// From an item and its own place to the label and its place.
  void renumber(int &item, int &place) const {
    place += mFirstPlace[item];
    item = mLabelOf[item];
  }
  /// And back.
  std::pair<int, int> itemOf(int label, int place) const;

  /// With the later namesakes of an item, at all their places. `stays` are in the order of their items.
  std::vector<LabelConflict> repeatsOf(int item, const std::vector<Presence> &stays,
                                       const KeyframeTree &tree) const;
  /// A pin keeps one place for a whole visit, and a name's sites come and go. So the stays of a pinned name
  /// are cut to take turns, the longest first.
  void chainPins(std::vector<Presence> &stays, const KeyframeTree &tree) const;

private:
  SpanSet whenTooNear(int first, int second, Span window, const KeyframeTree &tree) const;

  const std::vector<Label> &mLabels;
  std::vector<int> mLabelOf;
  std::vector<int> mFirstPlace;
  std::vector<int> mEndOfName;
};

} // namespace tl
