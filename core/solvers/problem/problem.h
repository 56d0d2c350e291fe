#pragma once

#include "core/model/load_profile.h"
#include "core/run/control.h"
#include "core/solvers/problem/course.h"

namespace tl {

/// One connected component of an instance, as every solver sees it. Its *entries* are the presences that can
/// be shown, and each visit chooses a course among its own.
///
/// Solvers know nothing of obstacles, or of pins with one place. Whatever is shown for certain has become
///  - *rooms*: the stretches of an entry that it leaves free, whose ends are causes;
///  - a *fixed load*, which uses up part of k.
/// Besides k, the one limit that is never a cause for an end is the pause between *rivals*.
struct Problem {
  struct Entry {
    Span span;
    double weight = 0;
    Span allowed;   ///< A showing must lie in here; these ends are not causes.
    int origin = 0; ///< Index in the instance.
    int visit = 0;
    int place = 0;
  };
  struct Visit {
    Span span;
    double weight = 0;
    int first = 0; ///< Its entries, with `last` one past them.
    int last = 0;
    bool pinned = false; ///< One of its entries must be shown whole.
  };
  /// A conflict as one of its two visits sees it.
  struct Link {
    Span span;
    int other = 0;
    int mirror = 0; ///< Flat index of the other's link back.
  };
  /// An entry of the link's own visit is blocked, counting from the link's start.
  struct Blocked {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    int entry = 0;
  };

  /// One of these entries is shown throughout the span.
  struct Demand {
    Span span;
    std::vector<int> entries;

    bool isMetBy(const Showing &showing) const {
      return showing.span.contains(span) && std::ranges::count(entries, showing.presence) > 0;
    }
    bool isMetBy(const Course &course) const {
      return std::ranges::any_of(course, [&](const Showing &showing) { return isMetBy(showing); });
    }
  };
  /// What a visit did in an earlier plan. It stays so while that is valid, and else likes the same places.
  struct Habit {
    Course course;
    double changeCost = 0; ///< In appeal.
  };

  /// `maxActive` is 0 where k cannot bind, `minDuration` is at least 1, and `minHidden` is the whole pause.
  Rules rules;
  std::vector<Entry> entries; ///< In the order of their visits.
  Grouped<Link> links;        ///< Of each visit, in the order of their starts.
  Grouped<Span> rooms;        ///< Of each entry; only those that the model and the minimum duration can use.
  Grouped<int> rivals;        ///< Of each visit: those of the same label or street within the pause.
  LoadProfile fixedLoad;
  std::vector<Visit> visits; ///< In the order of their starts.
  Grouped<Span> idle;        ///< Of each entry.
  /// For a link's flat index: the group of what the other visit's first entry blocks, which those of its
  /// other entries follow. -1, or missing, where the link itself says all.
  std::vector<int> firstBlocked;
  Grouped<Blocked> blocked;
  /// The paper's model: visits are entries, which earn all the time, and links say all. No label returns.
  bool isPlain = true;
  /// No search gives up a demand that is met, so each needs only a start that meets them.
  std::vector<Demand> demands;
  std::vector<Demand> wishes;
  Grouped<int> demandsOf; ///< Of each visit, if there are any.
  /// A valid plan that no search ends below. It is given wherever there are demands, and may else be empty.
  Plan known;
  std::vector<Habit> habits; ///< Of each visit, while an earlier plan is revised.

  /// Of the entries.
  int size() const { return int(entries.size()); }
  int visitCount() const { return int(visits.size()); }

  /// Calls `visit(entry, span)` for what an entry of a link's other visit blocks of `own`.
  template <typename Visitor>
  void forEachBlocked(int own, const Link &link, int otherEntry, Visitor visit) const {
    const int first = firstBlocked.empty() ? -1 : firstBlocked[&link - links.items().data()];
    if (first < 0) {
      visit(visits[own].first, link.span);
      return;
    }
    for (const Blocked &item : blocked[first + otherEntry - visits[link.other].first])
      visit(item.entry, Span{link.span.start + item.from, link.span.start + item.to});
  }

  /// In weight × milliseconds, like every value inside the solvers.
  double worth(int entry, Span shown) const {
    Time earning = shown.length();
    for (const Span span : isPlain ? std::span<const Span>() : idle[entry])
      earning -= span.intersection(shown).length();
    return entries[entry].weight * double(earning);
  }
  /// Whether a rival can be shown before the visit.
  bool mayPrecede(int rival, int visit) const { return visits[rival].span.start < visits[visit].span.end; }
  double returnCost(int visit) const { return visits[visit].weight * double(rules.returnCost); }
  /// What a search sees of a showing: its worth, less a trifle that lets the preferred place win a tie.
  double appeal(int entry, Span shown) const {
    return worth(entry, shown) * (1 - kTrifle * entries[entry].place) +
           (habits.empty() ? 0 : loyalty(entry, shown));
  }
  double worth(const Course &course) const {
    return sumOver(course, [&](int entry, Span span) { return worth(entry, span); });
  }
  double appeal(int visit, const Course &course) const {
    return sumOver(course, [&](int entry, Span span) { return appeal(entry, span); }) -
           (habits.empty() || course == habits[visit].course ? 0 : habits[visit].changeCost);
  }
  double worth(const Plan &plan) const {
    long double total = 0;
    for (const Course &course : plan)
      total += worth(course);
    return double(total);
  }
  /// Unlike a difference of two worths, this sees a light label beside heavy ones that are unchanged.
  double gain(const Plan &from, const Plan &to) const {
    long double total = 0;
    for (int visit = 0; visit < visitCount(); ++visit)
      total += from[visit] == to[visit] ? 0 : worth(to[visit]) - worth(from[visit]);
    return double(total);
  }
  /// No course of the visit is worth more.
  double mostWorth(int visit) const;
  /// `ignored` is a visit that does not count.
  bool isMet(const Demand &demand, const Plan &plan, int ignored = -1) const;
  bool meetsDemands(const Plan &plan) const;

private:
  static constexpr double kTrifle = 1e-11;

  double loyalty(int entry, Span shown) const;
  template <typename Value>
  double sumOver(const Course &course, Value valueOf) const {
    double total =
        course.size() > 1 ? -returnCost(entries[course.begin()->presence].visit) * (course.size() - 1) : 0;
    for (const auto &[entry, span] : course)
      total += valueOf(entry, span);
    return total;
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

/// The components of the visits that have a choice, the largest first.
/// With `split` false they come as one problem. Throws TooManyPins and UnmetDemands.
std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control = {},
                                  bool split = true);
/// The same without visits that exact reductions rule out, so with the same optimum.
std::vector<Problem> makeReducedProblems(const Instance &instance, const Rules &rules,
                                         const Control &control);
/// Those of the marked visits and the pins alone.
std::vector<Problem> makeProblemsOf(const std::vector<char> &visits, const Instance &instance,
                                    const Rules &rules, const Control &control);

/// The showings that the problem has entries for, cut to these.
Plan planOf(const Problem &problem, const Instance &instance, const Showings &showings,
            const Grouped<int> &byVisit);
/// With the pins that have no choice, in the order of their presences and then of time.
Showings showingsIn(const std::vector<Problem> &problems, const std::vector<Plan> &plans,
                    const Instance &instance);

} // namespace tl
