#include "core/solvers/edits/contradictions.h"

#include "core/solvers/edits/visit_conflicts.h"

#include <map>
#include <set>

namespace tl {
namespace {

class ContradictionFinder {
public:
  ContradictionFinder(const std::vector<Edit> &edits, const std::vector<EditEffect> &effects,
                      const Instance &instance)
      : mEdits(edits), mEffects(effects), mInstance(instance) {
    for (int edit = 0; edit < std::ssize(edits); ++edit) {
      for (const auto &[presence, closure] : effects[edit].closures)
        mClosures[presence].push_back({.edit = edit, .span = closure.span});
      for (const Demand &demand : effects[edit].demands) {
        for (const int presence : demand.presences)
          mDemands[presence].push_back({.edit = edit, .demand = &demand});
      }
      if (edits[edit].action != Edit::Action::Place)
        continue;
      for (const std::vector<int> &name : edits[edit].names) {
        for (const int label : name)
          mPlaceEdits[label].push_back(edit);
      }
    }
    if (!mDemands.empty())
      mConflicts = conflictsByVisit(instance);
  }

  /// Each contradiction is found from at least one of its two edits.
  std::set<int> foundFrom(int edit) {
    std::set<int> found;
    if (mEdits[edit].action == Edit::Action::Place)
      addThoseLeavingNoPlace(edit, found);
    for (const Demand &demand : mEffects[edit].demands) {
      addThoseClosing(demand, found);
      addThoseTakingTheRoomOf(demand, found);
    }
    found.erase(edit);
    return found;
  }

private:
  struct ClosureOfEdit {
    int edit = 0;
    Span span;
  };
  struct DemandOfEdit {
    int edit = 0;
    const Demand *demand = nullptr;

    auto operator<=>(const DemandOfEdit &) const = default;
  };

  void addThoseLeavingNoPlace(int edit, std::set<int> &found) {
    std::set<int> aboutSameLabel;
    for (const std::vector<int> &name : mEdits[edit].names) {
      for (const int label : name)
        aboutSameLabel.insert(mPlaceEdits[label].begin(), mPlaceEdits[label].end());
    }
    for (const int other : aboutSameLabel) {
      if (other < edit && leaveNoPlace(mEdits[other], mEdits[edit], mInstance))
        found.insert(other);
    }
  }

  void addThoseClosing(const Demand &demand, std::set<int> &found) {
    std::map<int, std::set<int>> closedByEdit;
    for (const int presence : demand.presences) {
      for (const ClosureOfEdit &closure : mClosures[presence]) {
        if (closure.span.overlaps(demand.span))
          closedByEdit[closure.edit].insert(presence);
      }
    }
    for (const auto &[other, closed] : closedByEdit) {
      if (closed.size() == demand.presences.size())
        found.insert(other);
    }
  }

  /// Another demand takes the room if each of its presences overlaps each of this one's while both hold.
  void addThoseTakingTheRoomOf(const Demand &demand, std::set<int> &found) {
    std::set<int> visits;
    for (const int presence : demand.presences) {
      // Two pins may overlap.
      if (mInstance.presences()[presence].pinned)
        return;
      visits.insert(mInstance.visitOf(presence));
    }
    std::map<DemandOfEdit, std::vector<std::pair<int, int>>> overlapping;
    const auto note = [&](int own, int other, Span span) {
      const auto demands = mDemands.find(other);
      if (demands == mDemands.end() || std::ranges::count(demand.presences, own) == 0)
        return;
      for (const DemandOfEdit &rival : demands->second) {
        if (span.overlaps(demand.span.intersection(rival.demand->span)))
          overlapping[rival].emplace_back(own, other);
      }
    };
    for (const int visit : visits) {
      for (const int conflict : mConflicts[visit]) {
        const bool isFirst = mInstance.conflicts()[conflict].a == visit;
        mInstance.forEachOverlap(
            conflict, [&](int a, int b, Span span) { isFirst ? note(a, b, span) : note(b, a, span); });
      }
    }
    for (auto &[rival, pairs] : overlapping) {
      std::ranges::sort(pairs);
      const auto different = std::size_t(std::unique(pairs.begin(), pairs.end()) - pairs.begin());
      const bool isPin = mInstance.presences()[rival.demand->presences.front()].pinned;
      if (!isPin && different == demand.presences.size() * rival.demand->presences.size())
        found.insert(rival.edit);
    }
  }

  const std::vector<Edit> &mEdits;
  const std::vector<EditEffect> &mEffects;
  const Instance &mInstance;
  /// These two are by presence.
  std::map<int, std::vector<ClosureOfEdit>> mClosures;
  std::map<int, std::vector<DemandOfEdit>> mDemands;
  /// This is by label.
  std::map<int, std::vector<int>> mPlaceEdits;
  Grouped<int> mConflicts;
};

} // namespace

std::vector<std::vector<int>> plainContradictionsAmong(const std::vector<Edit> &edits,
                                                       const std::vector<EditEffect> &effects,
                                                       const Instance &instance, const Control &control) {
  ContradictionFinder finder(edits, effects, instance);
  std::vector<std::vector<int>> contradictions(edits.size());
  for (int edit = 0; edit < std::ssize(edits); ++edit) {
    control.throwIfCancelled();
    for (const int other : finder.foundFrom(edit)) {
      contradictions[edit].push_back(other);
      contradictions[other].push_back(edit);
    }
  }
  for (std::vector<int> &others : contradictions) {
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
  }
  return contradictions;
}

} // namespace tl
