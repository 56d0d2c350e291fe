#pragma once

#include "core/model/schedule.h"

#include <optional>

namespace tl {

/// A cartographer's instruction to show, hide or place some labels.
struct Edit {
  enum class Action { Show, Hide, Place };

  Action action = Action::Show;
  /// The names that the edit is about, each as the list of its labels. A `Show` is content with any one label
  /// of each name.
  std::vector<std::vector<int>> names;
  std::optional<Span> span = {}; ///< When the edit holds. Without a span, it holds for the whole film.
  std::vector<int> places =
      {};         ///< For `Place`: the indices of the presences that stay open, in rising order.
  int number = 0; ///< The caller's number, which its demands and its closures carry.
  std::optional<Time> shownAt = {}; ///< For `Place`: a moment at which the label must be seen there.
};

/// The demands and closures that one edit becomes.
struct EditEffect : Amendment {
  /// Whether the edit asks for more time than any one place lasts, so that its demands cover only a part.
  bool fallsShort = false;
};

/// Turns an edit into demands and closures. A `Show` asks only for the time in which a name is in view, and
/// so has no demands if the name never is.
EditEffect effectOf(const Edit &edit, const Instance &instance, const Rules &rules);

/// For a `Place` edit, returns soft demands which ask that the showings whose places it closes go on at the
/// places that it leaves open.
std::vector<Demand> softDemandsToMove(const Edit &edit, const Showings &showings, const Instance &instance,
                                      const Rules &rules);

/// The name under which `softDemandsToMove` was released.
inline std::vector<Demand> wishesToMove(const Edit &edit, const Showings &showings, const Instance &instance,
                                        const Rules &rules) {
  return softDemandsToMove(edit, showings, instance, rules);
}

/// Whether both are `Place` edits, and together close every place of a label.
bool leaveNoPlace(const Edit &first, const Edit &second, const Instance &instance);

} // namespace tl
