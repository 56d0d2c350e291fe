#pragma once

#include "core/compat/schedule.h" // Programs have always found it through this header.
#include "core/model/edit.h"
#include "core/model/hindrance.h"

#include <string>

namespace tl {

/// What became of an edit.
struct Verdict {
  enum class Kind {
    Holds,
    HoldsInPart,
    Overruled,
    CannotHold,
    /// The time for judging ran out, and the edit is left out, as it found no room beside those that hold.
    NotJudged
  };

  Kind kind = Kind::Holds;
  SpanSet held = {}; ///< For `HoldsInPart`.
  /// If the edit is `Overruled`, this is the index of the later edit that it cannot hold together with.
  int winner = -1;
  /// This says what is in the edit's way. It is set for `CannotHold`, and for a `HoldsInPart` that obstacles
  /// cause.
  Hindrance hindrance = {};
};

struct EditedInstance {
  Instance instance;
  std::vector<Verdict> verdicts; ///< One an edit.
};

/// The instance with all edits that can hold together. Where they cannot, the later win. Labels of the `kept`
/// showings that lose their place to an edit are wished to go on at the new one. The verdicts are the same in
/// every run. Throws TooManyPins and Cancelled.
EditedInstance applyEdits(const Instance &instance, const std::vector<Edit> &edits, const Rules &rules,
                          const std::string &workerPath, const Showings &kept = {},
                          const Control &control = {});

/// Does the same, but sizes its searches to a part of so many seconds, however many edits contradict each
/// other.
EditedInstance applyEditsWithin(double timeLimit, const Instance &instance, const std::vector<Edit> &edits,
                                const Rules &rules, const std::string &workerPath, const Showings &kept = {},
                                const Control &control = {});

} // namespace tl
