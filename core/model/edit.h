#pragma once

#include "core/model/schedule.h"

#include <optional>

namespace tl {

/// A cartographer's note on some labels.
struct Edit {
  enum class Action { Show, Hide, Place };

  Action action = Action::Show;
  /// Each is the labels of one name, of which any one will do for a `Show`.
  std::vector<std::vector<int>> names;
  std::optional<Span> span = {};    ///< By default the whole film.
  std::vector<int> places = {};     ///< For `Place`: the presences that stay open, rising.
  int number = 0;                   ///< Its demands' `edit`, and the obstacle of its closures.
  std::optional<Time> shownAt = {}; ///< For `Place`: a moment at which the label must be seen there.
};

/// An edit in the instance's own terms.
struct EditEffect : Amendment {
  /// A `Show` that is longer than any one place lasts asks only for what one place can give.
  bool fallsShort = false;
};

/// A `Show` asks only for the time in which a name is in view, and has no demands if there is none.
EditEffect effectOf(const Edit &edit, const Instance &instance, const Rules &rules);

/// For a `Place`: the wishes that those of the showings which it closes go on at the places that it leaves.
std::vector<Demand> wishesToMove(const Edit &edit, const Showings &showings, const Instance &instance,
                                 const Rules &rules);

/// Whether two `Place` edits leave a label no place between them.
bool leaveNoPlace(const Edit &first, const Edit &second, const Instance &instance);

} // namespace tl
