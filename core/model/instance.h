#pragma once

#include "core/model/grouped.h"
#include "core/model/span_set.h"
#include "core/run/control.h"

#include <memory>
#include <stdexcept>

namespace tl {

/// A span of time in which a label is in view at one of its places.
struct Presence {
  int label = 0;
  Span span;
  double weight = 1;   ///< What one second of showing the label here is worth.
  bool pinned = false; ///< Whether it is shown from start to end, whatever is in its way.
  int place = 0;       ///< The number of the place, of which 0 is the most preferred.
  SpanSet idle = {};   ///< The times at which showing it earns nothing, as while it hangs out of the view.
  /// Labels that have the same number here, from 0 on, belong to one street. The pause between two showings
  /// holds between them too, unless they are pinned.
  int street = -1;
  int characters = 0; ///< The length of the label's text, from which its reading time follows.
};

/// Two labels overlap during a span, each at one place. An Instance turns these into Conflicts between
/// visits.
struct LabelConflict {
  int labelA = 0;
  int labelB = 0;
  Span span;
  int placeA = 0;
  int placeB = 0;
};

/// A label overlaps an obstacle during a span, at one place.
struct LabelObstruction {
  int label = 0;
  int obstacle = 0;
  Span span;
  int place = 0;
};

/// Two visits are in conflict. If each has one presence, these overlap throughout the span. Otherwise the
/// conflict's Overlaps say which presences overlap, and when.
struct Conflict {
  int a = 0; ///< The index of the first visit.
  int b = 0; ///< The index of the second visit.
  Span span;
};

/// Within a conflict, a presence of the first visit overlaps one of the second. An instance can have millions
/// of these, so their numbers are relative and small.
struct Overlap {
  std::uint32_t from = 0; ///< The start, in milliseconds after the conflict's start.
  std::uint32_t to = 0;   ///< The end, counted in the same way.
  std::uint16_t a = 0;    ///< The position of the presence among those of the first visit.
  std::uint16_t b = 0;    ///< The position of the presence among those of the second visit.
};

/// An obstacle is in the way of a presence during a span.
struct Obstruction {
  int obstacle = 0;
  Span span;
};

/// A rule that one of these presences is shown throughout the span. Unlike a pin, a demand does not lift any
/// other rule.
struct Demand {
  std::vector<int> presences;
  Span span;
  /// Whether the demand is soft. A revision then meets as much of it as is worth the changes, and nothing
  /// else heeds it.
  bool isWish = false;
  int edit = 0; ///< The caller's number for the edit that made the demand.
};

/// A span of time in which a label is shown at one place.
struct Showing {
  int presence = 0; ///< The index of the presence in the instance, which names the label and the place.
  Span span;

  auto operator<=>(const Showing &) const = default;
};

/// What edits add to an instance.
struct Amendment {
  /// Each closure is the index of a presence, and an obstruction that closes it for a span. It also lifts a
  /// pin.
  std::vector<std::pair<int, Obstruction>> closures;
  std::vector<Demand> demands;
  /// A schedule that is known to meet all demands, where a search might not find one. It may be empty.
  std::vector<Showing> example = {};
};

/// A span in which a label is in view, but was left out of the instance by thinning.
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
  int index;      ///< The position of the faulty item in its list.
  int otherIndex; ///< The position of a second item that takes part in the fault, or -1.
};

/// A labeling problem, checked once and never changed. Labels are numbered from 0.
///
/// A *visit* is a label's time in view at any of its places: presences that overlap in time. Where every
/// label has one place, each presence is a visit of its own, with the same index.
class Instance {
public:
  /// A source of conflicts that makes them a batch at a time, on any thread. All conflicts of a pair of
  /// labels must be in one batch.
  struct Batches {
    std::size_t count = 0;
    std::function<std::vector<LabelConflict>(std::size_t)> make;
  };

  Instance() = default;
  /// Keeps the order of the presences. Merges conflicts and obstructions that meet, and cuts them to the
  /// presences. Throws InvalidInstance.
  Instance(std::vector<Presence> presences, std::vector<LabelConflict> conflicts,
           std::vector<LabelObstruction> obstructions = {});
  /// Does the same, but never holds all conflicts as LabelConflicts, which take far more memory. Also throws
  /// LimitExceeded and Cancelled.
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

  /// Returns an instance with further closures and demands, and with the same presences and visits. It shares
  /// this one's conflicts, and so is quick to make.
  Instance amendedBy(const Amendment &amendment) const;
  const std::vector<Demand> &demands() const { return mDemands; }
  /// Returns the example of the last amendment.
  const std::vector<Showing> &example() const { return mExample; }

  /// Returns the number of presences.
  int size() const { return int(mPresences.size()); }
  int labelCount() const { return mByLabel.size(); }
  const std::vector<Presence> &presences() const { return mPresences; }
  std::span<const Obstruction> obstructionsOf(int presence) const { return mObstructions[presence]; }
  /// Returns the indices of a label's presences, by place and then in time order.
  std::span<const int> presencesOf(int label) const { return mByLabel[label]; }
  /// Returns those of the label's presences at a place that overlap `span`, in time order.
  std::span<const int> presencesOf(int label, Span span, int place = 0) const;
  /// Returns the span from the first start of a presence to the last end.
  Span extent() const;
  bool hasPlaces() const { return mHasPlaces; }

  struct Visit {
    int label = 0;
    Span span;
    double weight = 0; ///< The largest weight of its presences.
    bool pinned = false;
    int characters = 0; ///< The longest text of its presences, which counts for each of its showings.
  };
  const std::vector<Visit> &visits() const { return mVisits; }
  int visitOf(int presence) const { return mInVisit[presence].visit; }
  /// Returns the indices of a visit's presences, by place and then in time order.
  std::span<const int> presencesIn(int visit) const { return mByVisit[visit]; }
  /// Returns the indices of a label's visits, in time order.
  std::span<const int> visitsOf(int label) const { return mVisitsByLabel[label]; }

  /// Returns the visits of the label and of the other labels of its street, in the order of their starts.
  std::span<const int> visitsOfStreet(int label) const { return mVisitsByStreet[mFirstOfStreet[label]]; }
  /// Whether no label with a lower number belongs to the same street.
  bool isFirstOfStreet(int label) const { return mFirstOfStreet[label] == label; }

  const std::vector<Conflict> &conflicts() const { return mConflicts->conflicts; }
  /// Returns the overlaps of a conflict. There are none if both visits have one presence.
  std::span<const Overlap> overlapsOf(int conflict) const {
    return mHasOverlaps ? mConflicts->overlaps[conflict] : std::span<const Overlap>();
  }
  /// Calls `found(presenceA, presenceB, span)` for each overlap in a conflict.
  template <typename Found>
  void forEachOverlap(int conflict, Found found) const {
    const auto &[a, b, span] = conflicts()[conflict];
    if (overlapsOf(conflict).empty())
      found(mByVisit[a][0], mByVisit[b][0], span);
    for (const Overlap &overlap : overlapsOf(conflict))
      found(mByVisit[a][overlap.a], mByVisit[b][overlap.b],
            Span{span.start + overlap.from, span.start + overlap.to});
  }

private:
  class ConflictClipper;

  /// Where a presence lies among the visits.
  struct InVisit {
    int visit = 0;
    int index = 0; ///< Its position among the visit's presences.
  };
  struct ConflictTable {
    std::vector<Conflict> conflicts;
    Grouped<Overlap> overlaps;
  };

  void indexPresences();
  std::vector<int> earliestPresencesOfVisits() const;
  void findVisits();
  void indexVisits();
  void findStreets();
  void adoptConflicts(std::vector<ConflictTable> tables);
  void clipObstructions(std::vector<LabelObstruction> obstructions);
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
  std::shared_ptr<const ConflictTable> mConflicts = std::make_shared<ConflictTable>();
  bool mHasOverlaps = false;
  Grouped<Obstruction> mObstructions;
  std::vector<Demand> mDemands;
  std::vector<Showing> mExample;
  int mThinned = 0;
  std::vector<Omission> mOmissions;
};

} // namespace tl
