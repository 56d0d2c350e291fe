#pragma once

#include "core/model/schedule.h"

namespace tl {

/// Why a showing starts or ends where it does.
struct Cause {
  enum class Kind {
    None,     ///< Nothing that a viewer can see explains it, which breaks the rules.
    Presence, ///< The label comes into view or leaves it.
    Witness,  ///< Another label is shown on the far side, and would overlap this one there.
    Obstacle, ///< An obstacle is in the way on the far side.
    Pause,    ///< The pause after the label's last showing is over.
  };
  Kind kind = Kind::None;
  int index = -1; ///< The index of the witness's presence, or the number of the obstacle.
};

struct Causes {
  Cause start;
  Cause end;
};

/// Returns the causes of each showing, in the order of the showings.
std::vector<Causes> causesOf(const Instance &instance, const Showings &showings, const Rules &rules);

/// Calls `found(first, second, span)` with the indices of two showings whose places overlap during the span,
/// whether the labels are shown then or not. Pairs that do not even touch the span may be left out.
void forEachEncounter(const Instance &instance, const Showings &showings,
                      const std::function<void(int, int, Span)> &found);

} // namespace tl
