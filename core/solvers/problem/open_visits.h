#pragma once

#include "core/model/instance.h"
#include "core/model/load_profile.h"
#include "core/model/rules.h"

namespace tl {

/// Whether a visit is a pin with one presence, which is shown for certain.
inline bool isFixed(const Instance &instance, int visit) {
  return instance.visits()[visit].pinned && instance.presencesIn(visit).size() == 1;
}

/// What is left to decide in an instance, once its fixed pins and its obstacles are applied. It uses the
/// instance's numbers for visits and presences. Problem explains the members.
struct OpenVisits {
  /// Throws TooManyPins.
  OpenVisits(const Instance &instance, const Rules &rules);

  /// Closes the visits that no best plan needs. This is possible only where a plan is an independent set, and
  /// does nothing elsewhere.
  void closeDominated(const Instance &instance, const Rules &rules, const Control &control);
  /// Closes all visits but the marked ones and the pins.
  void closeAllBut(const std::vector<char> &visits, const Instance &instance);

  std::vector<Span> allowed; ///< The pauses around fixed pins leave this part of each visit.
  Grouped<Span> openSpans;   ///< Each presence could be shown in these parts.
  std::vector<char> isOpen;  ///< This says whether each visit has anything to decide.
  Grouped<int> rivals;       ///< For each visit, its open rivals.
  LoadProfile pinLoad; ///< How many fixed pins are shown at each time. It is 0 throughout if there is no k.
};

} // namespace tl
