#pragma once

#include "core/model/span.h"

namespace tl {

/// The paper's three activity models, which say when a label may come and go.
enum class Model {
  AM1, ///< A showing is the whole presence.
  AM2, ///< A showing starts with its presence, and has a cause at its end.
  AM3, ///< A showing is any part of the presence, with a cause at both ends.
};

/// Returns the time that a viewer needs to find a text and to read it, rounded up to milliseconds.
inline Time readingTime(int characters, double charactersPerSecond) {
  constexpr Time kTimeToNotice = 600;
  // No film is this long, and a speed near 0 would else overflow the time.
  constexpr double kLongestReading = 1e15;
  return kTimeToNotice +
         Time(std::min(kLongestReading, std::ceil(1000.0 * characters / charactersPerSecond)));
}

/// Whether a showing that starts at this time makes a *change*, which is a start or an end inside its
/// presence.
constexpr bool isChangeToStartAt(Time start, Span presence) {
  return start > presence.start;
}
/// Whether a showing that ends at this time makes a change.
constexpr bool isChangeToEndAt(Time end, Span presence) {
  return end < presence.end;
}
/// Returns how many of a showing's two ends are changes. An empty span is no showing, and has none.
constexpr int changesOf(Span shown, Span presence) {
  if (shown.empty())
    return 0;
  return int(isChangeToStartAt(shown.start, presence)) + int(isChangeToEndAt(shown.end, presence));
}

/// What makes a schedule valid. The limits can forbid a showing, but none of them is a cause for its end.
struct Rules {
  Model model = Model::AM3;
  int maxActive = 0;       ///< The most labels that are shown at once, which is called k. 0 sets no limit.
  Time minDuration = 1000; ///< The least length of a showing.
  Time minHidden = 0;      ///< The least time between two showings of one label.
  /// If this is above 0, any two showings of a label are this far apart, and in AM3 a visit may hold several.
  Time returnAfter = 0;
  Time returnCost = 1000; ///< What each showing after a visit's first costs, in time at the label's weight.
  /// What a change costs, in time at the visit's weight. A change is a showing's start or end inside its
  /// presence.
  Time changeCost = 0;
  double readingSpeed = 0; ///< The characters that a viewer reads in a second. 0 sets no rule.

  bool operator==(const Rules &) const = default;

  /// Returns the least length of a showing of a text with so many characters, by both rules that set one.
  Time shortestShowing(int characters) const {
    return readingSpeed > 0 ? std::max(minDuration, readingTime(characters, readingSpeed)) : minDuration;
  }
  /// Whether a label may return within a visit. The end of its pause is then a cause for a start.
  bool hasReturns() const { return returnAfter > 0 && model == Model::AM3; }
  /// Returns the least time between two showings of a label, by both rules that set one.
  Time pause() const { return std::max(minHidden, returnAfter); }
};

} // namespace tl
