#pragma once

#include "core/model/load_profile.h"
#include "core/model/rules.h"
#include "core/model/schedule.h"
#include "core/run/control.h"

namespace tl {

/// One connected component of an instance, as every solver sees it.
///
/// Solvers know nothing of pins and obstacles. Whatever is shown for certain has become
///  - *rooms*: the stretches of a presence that it leaves free, whose ends are causes;
///  - a *fixed load*, which uses up part of k.
/// Besides k, the one limit that is never a cause is the pause between *rivals*.
struct Problem {
  struct Entry {
    Span span;
    double weight = 0;
    Span allowed;   ///< The activity must lie in here; these ends are not causes.
    int origin = 0; ///< Index in the instance.
  };
  /// A conflict as one of its two presences sees it.
  struct Link {
    Span span;
    int other = 0;
    int mirror = 0; ///< Flat index of the other's link back.
  };

  Rules rules;                ///< `maxActive` is 0 where k cannot bind, and `minDuration` is at least 1.
  std::vector<Entry> entries; ///< In the order of their starts.
  Grouped<Link> links;        ///< In the order of their starts.
  Grouped<Span> rooms;        ///< Only those that the model and the minimum duration can use.
  Grouped<int> rivals;        ///< Presences of the same label within `minHidden`.
  LoadProfile fixedLoad;

  int size() const { return int(entries.size()); }
  /// In weight × milliseconds, like every value inside the solvers.
  double worth(int presence, Span activity) const {
    return entries[presence].weight * double(activity.length());
  }
  double worth(const Schedule &schedule) const {
    long double total = 0;
    for (int p = 0; p < size(); ++p)
      total += worth(p, schedule[p]);
    return double(total);
  }
  /// Unlike a difference of two worths, this sees a light label beside heavy ones that are unchanged.
  double gain(const Schedule &from, const Schedule &to) const {
    long double total = 0;
    for (int p = 0; p < size(); ++p)
      total += entries[p].weight * double(to[p].length() - from[p].length());
    return double(total);
  }
};

/// More pinned labels are present at once than k allows.
struct TooManyPins : std::invalid_argument {
  TooManyPins(Span when, int pins) : std::invalid_argument("more pins than k"), span(when), count(pins) {}
  Span span;
  int count;
};

/// The components of the presences that are neither pinned nor impossible to show, the largest first.
/// With `split` false they come as one problem. Throws TooManyPins.
std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control = {},
                                  bool split = true);

} // namespace tl
