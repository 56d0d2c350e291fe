#pragma once

#include "processing/film/edits/label_index.h"

namespace tl {

/// Finds the presence in which a showing of an earlier plan goes on. Of its text, its source and its anchor,
/// two must be as they were, so that a feature may be renamed, renumbered or moved.
class ShowingMatcher {
public:
  /// The index must outlive this. `earlierCrs` is that of the earlier plan's anchors.
  ShowingMatcher(const LabelIndex &index, const QgsCoordinateReferenceSystem &earlierCrs,
                 const QgsCoordinateTransformContext &transforms);

  struct Match {
    /// This is -1 if the showing has no presence to go on in.
    int presence = -1;
    /// Its anchor has moved by so many map units.
    double distance = 0;
    bool hasOtherSide = false;
    bool hasOtherText = false;
  };
  Match find(const PlannedLabel &earlier) const;

private:
  /// What an earlier showing is compared by.
  struct Sought {
    const PlannedLabel &label;
    LabelFacts facts;
    LabelKey key;
    Time middle = 0;
    LabelPosition position;
  };
  /// The best match so far. The lowest rank is the best.
  struct Best {
    Match match;
    int agreement = 0;
    std::tuple<int, double, bool, double, Time> rank;
  };
  using Cell = QPair<qint64, qint64>;

  void add(int label);
  Cell cellOf(Point anchor) const;
  std::vector<int> labelsNear(Point anchor) const;
  std::vector<int> labelsFromSourceOf(const Sought &sought) const;
  bool isFromSourceOf(int label, const Sought &sought) const;
  void compare(const std::vector<int> &labels, const Sought &sought, Best &best) const;

  const LabelIndex &mIndex;
  MapProjection mProjection;
  /// Anchors that are no farther apart than this, in map units, are the same.
  double mTolerance;
  /// The keys of each label's facts.
  std::vector<std::vector<LabelKey>> mKeys;
  QHash<Cell, std::vector<int>> mByCell;
  QHash<QString, std::vector<int>> mBySource;
  QHash<QString, std::vector<int>> mByText;
  /// These are the labels that have no one anchor to be found by, as they move or were read without one.
  QHash<QString, std::vector<int>> mUnanchoredByText;
};

} // namespace tl
