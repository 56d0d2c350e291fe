#pragma once

#include "core/model/grouped.h"
#include "core/model/span.h"

#include <stdexcept>

namespace tl {

struct Presence {
  int label = 0;
  Span span;
  double weight = 1;
  bool pinned = false; ///< Shown from start to end, whatever is in its way.
};

/// Two labels overlap. An Instance keeps these as Conflicts, between presences.
struct LabelConflict {
  int labelA = 0;
  int labelB = 0;
  Span span;
};

/// A label overlaps an obstacle.
struct LabelObstruction {
  int label = 0;
  int obstacle = 0;
  Span span;
};

struct Conflict {
  int a = 0; ///< Presence indices.
  int b = 0;
  Span span;
};

struct Obstruction {
  int obstacle = 0;
  Span span;
};

struct InvalidInstance : std::invalid_argument {
  enum class Fault { EmptyPresence, BadWeight, OverlappingPresences, UnknownLabel, SelfConflict };
  InvalidInstance(Fault found, int at, int otherAt = -1)
      : std::invalid_argument("invalid instance"), fault(found), index(at), otherIndex(otherAt) {}
  Fault fault;
  int index; ///< Into the list that has the fault.
  int otherIndex;
};

/// A labeling problem, checked once and never changed. Labels are numbered from 0.
class Instance {
public:
  Instance() = default;
  /// Keeps the order of the presences. Merges conflicts and obstructions that meet, and cuts them to the
  /// presences. Throws InvalidInstance.
  Instance(std::vector<Presence> presences, std::vector<LabelConflict> conflicts,
           std::vector<LabelObstruction> obstructions = {});

  int size() const { return int(mPresences.size()); }
  int labelCount() const { return mByLabel.size(); }
  const std::vector<Presence> &presences() const { return mPresences; }
  const std::vector<Conflict> &conflicts() const { return mConflicts; }
  std::span<const Obstruction> obstructionsOf(int presence) const { return mObstructions[presence]; }
  /// In time order.
  std::span<const int> presencesOf(int label) const { return mByLabel[label]; }
  /// Those of the label's presences that overlap `span`, in time order.
  std::span<const int> presencesOf(int label, Span span) const;
  /// From the first start to the last end.
  Span extent() const;

private:
  void indexPresences();
  void cutConflicts(std::vector<LabelConflict> conflicts);
  void cutObstructions(std::vector<LabelObstruction> obstructions);
  void checkLabel(int label, std::size_t index) const;

  std::vector<Presence> mPresences;
  std::vector<Conflict> mConflicts;
  Grouped<Obstruction> mObstructions;
  Grouped<int> mByLabel;
};

} // namespace tl
