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
    return worth(entry, shown) * (1 - kTrifle * entries[entry].place);
  }
  double worth(const Course &course) const { return sumOver(course, 0); }
  double appeal(const Course &course) const { return sumOver(course, kTrifle); }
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

private:
  static constexpr double kTrifle = 1e-11;

  double sumOver(const Course &course, double trifle) const {
    double total =
        course.size() > 1 ? -returnCost(entries[course.begin()->presence].visit) * (course.size() - 1) : 0;
    for (const auto &[entry, span] : course)
      total += worth(entry, span) * (1 - trifle * entries[entry].place);
    return total;
  }
};

/// More pinned labels are present at once than k allows.
struct TooManyPins : std::invalid_argument {
  TooManyPins(Span when, int pins) : std::invalid_argument("more pins than k"), span(when), count(pins) {}
  Span span;
  int count;
};

/// The components of the visits that have a choice, the largest first.
/// With `split` false they come as one problem. Throws TooManyPins.
std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control = {},
                                  bool split = true);
/// The same without visits that exact reductions rule out, so with the same optimum.
std::vector<Problem> makeReducedProblems(const Instance &instance, const Rules &rules,
                                         const Control &control);

} // namespace tl
