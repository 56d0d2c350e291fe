#pragma once

#include "core/scene/footprint.h"

namespace tl {

/// A length that may be given on the screen, on the map, or as the sum of both.
struct Length {
  double pixels = 0;
  double mapUnits = 0;

  double inPixels(double pixelSize) const { return pixels + mapUnits / pixelSize; }
};

/// A label at every zoom and time. Footprints that have a place with the same number take over from each
/// other, and the label stays at that place meanwhile. While two exist at once, it takes the room of both.
struct SceneLabel {
  std::vector<Footprint> footprints;
  /// The label is in conflict with another of the same name while their anchors are nearer than this.
  Length repeat{.pixels = HUGE_VAL};
  /// If this is set, the pause between two showings of a label also holds between the labels of its name.
  bool pausesForNamesakes = false;
};

/// All labels of a film, as geometry. Labels and footprints are each numbered in the order in which they were
/// added, so the footprints of a label, and those of a name, follow each other.
class Scene {
public:
  /// Adds the labels of one name, such as those along a street. They are each other's *namesakes*.
  void addName(std::vector<SceneLabel> namesakes);
  /// Adds a label that has no namesakes.
  void addLabel(SceneLabel label);

  int labelCount() const { return int(mLabels.size()); }
  const std::vector<Footprint> &footprints() const { return mFootprints; }
  /// A change must leave the numbers of the places as they are.
  std::span<Footprint> footprintsToChange() { return mFootprints; }
  FootprintList footprintList() const { return FootprintList(mFootprints); }
  const Footprint &footprint(FootprintId id) const { return mFootprints[id.index()]; }
  LabelId labelOf(FootprintId footprint) const { return mLabelOf[footprint.index()]; }
  /// Footprints that have a place number in common take over from each other. This returns the first of such
  /// a group, which stands for all of it.
  FootprintId firstSharing(FootprintId footprint) const { return mFirstSharing[footprint.index()]; }
  SceneIdRange<FootprintId> footprintsOf(LabelId label) const { return mLabels[label.index()].footprints; }
  /// Returns the footprints of the label together with those of its namesakes.
  SceneIdRange<FootprintId> footprintsOfName(LabelId label) const {
    return mLabels[label.index()].footprintsOfName;
  }
  /// Returns the label's `Presence::street`: a number that namesakes share if they pause for each other, or
  /// else -1.
  int streetOf(LabelId label) const { return mLabels[label.index()].street; }
  Length repeatOf(LabelId label) const { return mLabels[label.index()].repeat; }

  // The members below take and return plain numbers, as an Instance has them.

  /// The numbers from `first` up to, but without, `end`.
  struct Range {
    int first = 0;
    int end = 0;
    int size() const { return end - first; }
  };
  int labelOf(int footprint) const { return labelOf(FootprintId(footprint)).index(); }
  int firstSharing(int footprint) const { return firstSharing(FootprintId(footprint)).index(); }
  Range footprintsOf(int label) const { return numbersOf(footprintsOf(LabelId(label))); }
  Range footprintsOfName(int label) const { return numbersOf(footprintsOfName(LabelId(label))); }
  int streetOf(int label) const { return streetOf(LabelId(label)); }
  Length repeatOf(int label) const { return repeatOf(LabelId(label)); }
  /// Returns those footprints of a label that have the place with this number, each with the index of the
  /// place in its list.
  std::vector<std::pair<const Footprint *, int>> footprintsAt(int label, int place) const;

private:
  struct LabelRecord {
    SceneIdRange<FootprintId> footprints;
    SceneIdRange<FootprintId> footprintsOfName;
    Length repeat;
    int street = -1;
  };

  static Range numbersOf(SceneIdRange<FootprintId> ids) {
    return {.first = ids.first.index(), .end = ids.limit.index()};
  }
  FootprintId nextFootprintId() const { return FootprintId(int(mFootprints.size())); }
  SceneIdRange<FootprintId> addFootprints(std::vector<Footprint> footprints, LabelId label);

  std::vector<Footprint> mFootprints;
  std::vector<LabelId> mLabelOf;
  std::vector<FootprintId> mFirstSharing;
  std::vector<LabelRecord> mLabels;
};

} // namespace tl
