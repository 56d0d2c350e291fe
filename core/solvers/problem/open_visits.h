#pragma once

#include "core/model/instance.h"
#include "core/model/load_profile.h"
#include "core/model/rules.h"

namespace tl {

/// A pin with one place, which is shown for certain.
inline bool isFixed(const Instance &instance, int visit) {
  return instance.visits()[visit].pinned && instance.presencesIn(visit).size() == 1;
}

/// An instance with its fixed pins and its obstacles applied; see Problem. Throws TooManyPins.
struct OpenVisits {
  OpenVisits(const Instance &instance, const Rules &rules);

  /// Where a plan is an independent set, closes visits that no best plan needs.
  void closeBeaten(const Instance &instance, const Rules &rules, const Control &control);
  /// Pins stay open too.
  void closeAllBut(const std::vector<char> &visits, const Instance &instance);

  std::vector<Span> allowed; ///< Of each visit.
  Grouped<Span> rooms;       ///< Of each presence.
  std::vector<char> isOpen;  ///< Whether a visit has any room.
  Grouped<int> rivals;
  LoadProfile pinLoad;
};

} // namespace tl
