#pragma once

#include "core/model/grouped.h"
#include "core/model/load_profile.h"
#include "core/model/rules.h"
#include "core/solvers/problem/plan.h"

#include <stdexcept>

namespace tl {

/// One connected component of an instance, as every solver sees it. Its *entries* are the presences that can
/// be shown, and each visit chooses its showings among its own entries.
///
/// Solvers know nothing of obstacles, or of pins with one place. Whatever is shown for certain has become
///  - *open spans*: the parts of an entry that it leaves open, whose ends are causes;
///  - a *fixed load*, which uses up part of k.
///
/// Besides k, the one limit that is never a cause for an end is the pause between *rivals*, which are visits
/// of one label or one street. All values are in weight × milliseconds.
struct Problem {
  enum class Form {
    /// The paper's model. Each visit has one entry, which earns all the time. There are no returns and no
    /// demands.
    Basic,
    /// A problem with places, idle times, returns or demands.
    Extended,
  };

  struct Entry {
    Span span;
    double weight = 0;
    Span allowed; ///< The part that the pauses around pins leave. Its ends are not causes.
    PresenceId presence;
    VisitId visit;
    int place = 0;     ///< The number of the place in the instance, of which 0 is the most preferred.
    int placeRank = 0; ///< How many other places of the visit come before this one.
  };
  struct Visit {
    Span span;
    double weight = 0;        ///< The largest weight of its presences.
    IdRange<EntryId> entries; ///< They are ordered by place, and then by time.
    bool pinned = false;      ///< Whether one of its entries must be shown whole.
    Time shortest = 1; ///< The least length of a showing, unless the visit is pinned. It is at least 1.
  };
  /// A conflict as one of its two visits sees it.
  struct Link {
    Span span;
    VisitId other;
    int mirror = 0; ///< The flat index of the other visit's link for the same conflict.
  };
  /// An entry of a link's own visit is blocked for a time, which counts from the start of the link.
  struct Blocked {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    EntryId entry;
  };

  /// A rule that one of these entries is shown throughout the span.
  struct Demand {
    Span span;
    std::vector<EntryId> entries;

    bool isMetBy(const EntryShowing &showing) const {
      return showing.span.contains(span) && std::ranges::count(entries, showing.entry) > 0;
    }
    bool isMetBy(const VisitPlan &showings) const {
      return std::ranges::any_of(showings, [&](const EntryShowing &showing) { return isMetBy(showing); });
    }
  };
  /// What a visit did in the plan that is being revised.
  struct Previous {
    VisitPlan showings;
    double revisionCost = 0; ///< What the visit's score loses if its showings are revised at all.
  };

  Form form = Form::Basic;
  /// Here `maxActive` is 0 where k cannot bind, `minDuration` is the least `shortest` of any visit, and
  /// `minHidden` is the whole pause.
  Rules rules;
  IdVector<VisitId, Visit> visits;  ///< They are in the order of their starts.
  IdVector<EntryId, Entry> entries; ///< They are in the order of their visits.
  Grouped<Link, VisitId> links;     ///< The links of a visit are in the order of their starts.
  /// Open spans that the model or the shortest showing rules out are not listed.
  Grouped<Span, EntryId> openSpans;
  Grouped<Span, EntryId> idle;
  Grouped<VisitId, VisitId> rivals; ///< Only the rivals that lie within the pause are listed.
  LoadProfile fixedLoad;
  /// For the flat index of a link, the group in `blocked` of the other visit's first entry. The groups of its
  /// other entries follow. It is -1 where both visits have one presence, and the list is empty if all have.
  std::vector<int> firstBlocked;
  Grouped<Blocked> blocked;

  /// No search gives up a demand that is met, so each search needs only a start that meets them all.
  std::vector<Demand> demands;
  /// A revision meets as much of these as is worth the changes. No other search reads them.
  std::vector<Demand> softDemands;
  /// The indices of the demands that each visit could meet. It has no groups if there are no demands.
  Grouped<int, VisitId> demandsOf;
  /// A valid plan that no search ends below. It is given wherever there are demands, and may else be empty.
  Plan warmStart;
  /// This is filled only while an earlier plan is revised.
  IdVector<VisitId, Previous> previous;

  int visitCount() const { return int(visits.size()); }
  int entryCount() const { return int(entries.size()); }
  std::size_t linkCount() const { return links.items().size(); }
  /// Returns the number of links and of overlaps between places, which is a measure of the problem's size.
  std::size_t overlapCount() const { return blocked.items().size() + linkCount(); }
  /// Returns how often `forEachBlocked` calls back, over all links of a visit and all entries of its
  /// neighbours.
  std::size_t overlapCountOf(VisitId visit) const;

  VisitId visitOf(EntryId entry) const { return entries[entry].visit; }
  IdRange<EntryId> entriesOf(VisitId visit) const { return visits[visit].entries; }
  const Link &mirrorOf(const Link &link) const { return links.items()[link.mirror]; }
  /// Returns the span from the first start of a visit to the last end.
  Span period() const;

  bool hasLimit() const { return rules.maxActive > 0; }
  Time pause() const { return rules.minHidden; }
  /// Returns the activity model that holds for a visit. A pin is shown whole, as in AM1.
  Model modelOf(VisitId visit) const { return visits[visit].pinned ? Model::AM1 : rules.model; }
  bool mayReturn(VisitId visit) const { return rules.hasReturns() && !visits[visit].pinned; }
  /// Whether a rival can be shown before the visit.
  bool mayPrecede(VisitId rival, VisitId visit) const {
    return visits[rival].span.start < visits[visit].span.end;
  }

  /// Calls `found(entry, span)` for each time that `otherEntry`, which belongs to the link's other visit, is
  /// in the way of an entry of `own`.
  template <typename Found>
  void forEachBlocked(VisitId own, const Link &link, EntryId otherEntry, Found found) const {
    const int first = firstBlocked.empty() ? -1 : firstBlocked[&link - links.items().data()];
    if (first < 0) {
      found(visits[own].entries.first, link.span);
      return;
    }
    for (const Blocked &item : blocked[first + otherEntry - visits[link.other].entries.first])
      found(item.entry, Span{link.span.start + item.from, link.span.start + item.to});
  }

  /// Returns weight × time, without the idle time. Unlike the worth, this adds up over the parts of a span.
  double earnings(EntryId entry, Span shown) const {
    Time earning = shown.length();
    if (!idle.items().empty()) {
      for (const Span span : idle[entry])
        earning -= span.intersection(shown).length();
    }
    return entries[entry].weight * double(earning);
  }
  double changeCost(VisitId visit) const { return visits[visit].weight * double(rules.changeCost); }
  /// Returns what a showing pays for starting at this time.
  double costOfStart(EntryId entry, Time start) const {
    return isChangeToStartAt(start, entries[entry].span) ? changeCost(visitOf(entry)) : 0;
  }
  /// Returns what a showing pays for ending at this time.
  double costOfEnd(EntryId entry, Time end) const {
    return isChangeToEndAt(end, entries[entry].span) ? changeCost(visitOf(entry)) : 0;
  }

  /// The *worth* is the objective: the earnings, less the cost of the changes and of the returns. It can be
  /// negative.
  double worth(EntryId entry, Span shown) const {
    return earnings(entry, shown) - (rules.changeCost > 0 ? costOfChanges(entry, shown) : 0);
  }
  double worth(const VisitPlan &showings) const {
    double total = -costOfReturns(showings);
    for (const auto &[entry, span] : showings)
      total += worth(entry, span);
    return total;
  }
  double worth(const Plan &plan) const;
  /// Returns how much more `to` is worth than `from`. Unlike the difference of two totals, this does not lose
  /// a light label in the rounding of heavy ones that are unchanged.
  double gain(const Plan &from, const Plan &to) const;
  /// Returns an upper bound on what the visit's showings can be worth.
  double mostWorth(VisitId visit) const;
  double returnCost(VisitId visit) const { return visits[visit].weight * double(rules.returnCost); }

  /// The *score* is what the searches maximise. It is the worth, less a trifle that lets the preferred place
  /// win a tie. In a revision, it also rewards what stays as it was, unless that is shown at a loss.
  double score(EntryId entry, Span shown) const {
    const double own = worth(entry, shown);
    if (own < 0)
      return own * (1 + kPlaceTieBreak * entries[entry].place);
    const double bonus = previous.empty() ? 0 : bonusForStaying(entry, shown);
    return own * (1 - kPlaceTieBreak * entries[entry].place) + bonus;
  }
  double score(VisitId visit, const VisitPlan &showings) const {
    double total = -costOfReturns(showings);
    for (const auto &[entry, span] : showings)
      total += score(entry, span);
    const bool isChanged = !previous.empty() && showings != previous[visit].showings;
    return isChanged ? total - previous[visit].revisionCost : total;
  }

  /// Whether the plan meets the demand, without the help of the `ignored` visit if one is given.
  bool isMet(const Demand &demand, const Plan &plan, VisitId ignored = VisitId::none()) const;
  bool meetsDemands(const Plan &plan) const;

private:
  /// The share of its worth that a showing's score loses for each place that is preferred to its own.
  static constexpr double kPlaceTieBreak = 1e-11;

  double bonusForStaying(EntryId entry, Span shown) const;
  double costOfChanges(EntryId entry, Span shown) const;
  double costOfReturns(const VisitPlan &showings) const {
    return showings.size() > 1 ? returnCost(visitOf(showings[0].entry)) * (showings.size() - 1) : 0;
  }
};

/// More pinned labels are present at once than k allows.
struct TooManyPins : std::invalid_argument {
  TooManyPins(Span when, int pins) : std::invalid_argument("more pins than k"), span(when), count(pins) {}
  Span span;
  int count;
};

/// No valid schedule was found that meets the instance's demands.
struct UnmetDemands : std::invalid_argument {
  UnmetDemands() : std::invalid_argument("the demands cannot be met") {}
};

} // namespace tl
