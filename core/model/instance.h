#pragma once

#include "core/model/grouped.h"
#include "core/model/span_set.h"
#include "core/run/control.h"

#include <memory>
#include <stdexcept>

namespace tl {

/// A label is in view at one of its places.
struct Presence {
  int label = 0;
  Span span;
  double weight = 1;
  bool pinned = false; ///< Shown from start to end, whatever is in its way.
  int place = 0;       ///< 0 is the most preferred.
  SpanSet idle = {};   ///< When showing it earns nothing, as while it hangs out of the view.
  /// Labels with the same number from 0 on are one street's. The pause holds between them too, but for pins.
  int street = -1;
};

/// Two labels overlap. An Instance keeps these as Conflicts, between visits.
struct LabelConflict {
  int labelA = 0;
  int labelB = 0;
  Span span;
  int placeA = 0;
  int placeB = 0;
};

/// A label overlaps an obstacle.
struct LabelObstruction {
  int label = 0;
  int obstacle = 0;
  Span span;
  int place = 0;
};

/// Two visits overlap: throughout the span if each has one presence, and else as the conflict's Overlaps say.
struct Conflict {
  int a = 0; ///< Visit indices.
  int b = 0;
  Span span;
};

/// A presence of each visit of a conflict. There are millions, so they count from the conflict's start and
/// from the visits' first presences.
struct Overlap {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::uint16_t a = 0;
  std::uint16_t b = 0;
};

struct Obstruction {
  int obstacle = 0;
  Span span;
};

/// One of these presences is shown throughout the span. Unlike a pin, it keeps every other rule.
struct Demand {
  std::vector<int> presences;
  Span span;
  bool isWish = false; ///< A revision grants as much of it as is worth the changes. Nothing else heeds it.
  int edit = 0;        ///< The caller's number for it.
};

/// What edits add to an instance.
struct Amendment {
  std::vector<std::pair<int, Obstruction>> closures; ///< Of presences. They lift a pin.
  std::vector<Demand> demands;
};

/// A label was left out for a time in which it is in view.
struct Omission {
  int label = 0;
  Span span;
};

struct InvalidInstance : std::invalid_argument {
  enum class Fault {
    EmptyPresence,
    BadWeight,
    OverlappingPresences,
    UnknownLabel,
    SelfConflict,
    BadPlace,
    LongVisit
  };
  InvalidInstance(Fault found, int at, int otherAt = -1)
      : std::invalid_argument("invalid instance"), fault(found), index(at), otherIndex(otherAt) {}
  Fault fault;
  int index; ///< Into the list that has the fault.
  int otherIndex;
};

/// A labeling problem, checked once and never changed. Labels are numbered from 0.
///
/// A *visit* is a label's time in view at any of its places: presences that overlap in time. Where every
/// label has one place, each presence is a visit of its own, with the same index.
class Instance {
public:
  /// Conflicts that are made a batch at a time, on any thread. All of a pair of labels are in one batch.
  struct Batches {
    std::size_t count = 0;
    std::function<std::vector<LabelConflict>(std::size_t)> make;
  };

  Instance() = default;
  /// Keeps the order of the presences. Merges conflicts and obstructions that meet, and cuts them to the
  /// presences. Throws InvalidInstance.
  Instance(std::vector<Presence> presences, std::vector<LabelConflict> conflicts,
           std::vector<LabelObstruction> obstructions = {});
  /// The same, without ever holding all conflicts in their long form. Also throws LimitExceeded and
  /// Cancelled.
  Instance(std::vector<Presence> presences, const Batches &conflicts,
           std::vector<LabelObstruction> obstructions, const Control &control);

  /// Notes that so many labels were left out. No schedule of the others is then called optimal.
  Instance thinnedBy(int labels, std::vector<Omission> omissions = {}) && {
    mThinned = labels;
    mOmissions = std::move(omissions);
    return std::move(*this);
  }
  int thinned() const { return mThinned; }
  const std::vector<Omission> &omissions() const { return mOmissions; }

  /// With the same presences and visits. It shares the conflicts, and so is quick to make.
  Instance amendedBy(const Amendment &amendment) const;
  const std::vector<Demand> &demands() const { return mDemands; }

  int size() const { return int(mPresences.size()); }
  int labelCount() const { return mByLabel.size(); }
  const std::vector<Presence> &presences() const { return mPresences; }
  std::span<const Obstruction> obstructionsOf(int presence) const { return mObstructions[presence]; }
  /// By place, and then in time order.
  std::span<const int> presencesOf(int label) const { return mByLabel[label]; }
  /// Those of the label's presences at a place that overlap `span`, in time order.
  std::span<const int> presencesOf(int label, Span span, int place = 0) const;
  /// From the first start to the last end.
  Span extent() const;
  bool hasPlaces() const { return mHasPlaces; }

  struct Visit {
    int label = 0;
    Span span;
    double weight = 0; ///< The largest of its presences'.
    bool pinned = false;
  };
  const std::vector<Visit> &visits() const { return mVisits; }
  int visitOf(int presence) const { return mInVisit[presence].visit; }
  /// By place, and then in time order.
  std::span<const int> presencesIn(int visit) const { return mByVisit[visit]; }
  /// In time order.
  std::span<const int> visitsOf(int label) const { return mVisitsByLabel[label]; }

  /// The label's own and those of its street, in the order of their starts.
  std::span<const int> visitsOfStreet(int label) const { return mVisitsByStreet[mFirstOfStreet[label]]; }
  /// Whether no earlier label is of its street.
  bool isFirstOfStreet(int label) const { return mFirstOfStreet[label] == label; }

  const std::vector<Conflict> &conflicts() const { return mCut->conflicts; }
  /// Empty where both visits have one presence.
  std::span<const Overlap> overlapsOf(int conflict) const {
    return mHasOverlaps ? mCut->overlaps[conflict] : std::span<const Overlap>();
  }
  /// Calls `visit(presenceA, presenceB, span)` for each overlap in a conflict.
  template <typename Visitor>
  void forEachOverlap(int conflict, Visitor visit) const {
    const auto &[a, b, span] = conflicts()[conflict];
    if (overlapsOf(conflict).empty())
      visit(mByVisit[a][0], mByVisit[b][0], span);
    for (const Overlap &overlap : overlapsOf(conflict))
      visit(mByVisit[a][overlap.a], mByVisit[b][overlap.b],
            Span{span.start + overlap.from, span.start + overlap.to});
  }

private:
  struct InVisit {
    int visit = 0;
    int index = 0; ///< Among the visit's presences.
  };
  struct Cut {
    std::vector<Conflict> conflicts;
    Grouped<Overlap> overlaps;
  };

  void indexPresences();
  void findVisits();
  void findStreets();
  Cut cut(std::vector<LabelConflict> conflicts) const;
  void adopt(std::vector<Cut> cuts);
  void cutObstructions(std::vector<LabelObstruction> obstructions);
  void checkLabel(int label, std::size_t index) const;

  std::vector<Presence> mPresences;
  Grouped<int> mByLabel;
  bool mHasPlaces = false;
  std::vector<Visit> mVisits;
  std::vector<InVisit> mInVisit;
  Grouped<int> mByVisit;
  Grouped<int> mVisitsByLabel;
  std::vector<int> mFirstOfStreet;
  Grouped<int> mVisitsByStreet;
  std::shared_ptr<const Cut> mCut = std::make_shared<Cut>();
  bool mHasOverlaps = false;
  Grouped<Obstruction> mObstructions;
  std::vector<Demand> mDemands;
  int mThinned = 0;
  std::vector<Omission> mOmissions;
};

} // namespace tl
