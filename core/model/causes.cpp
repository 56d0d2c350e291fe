#include "core/model/causes.h"

namespace tl {
namespace {

/// Marks the showings that start just when the pause after an earlier one of their street is over.
void explainByPauses(const Instance &instance, const Showings &showings, Time pause,
                     std::vector<Causes> &causes) {
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  for (int label = 0; label < instance.labelCount(); ++label) {
    Time pauseEnd = -kNever;
    for (const int i : showingsOfStreet(instance, label, showings, byVisit)) {
      if (showings[i].span.start == pauseEnd)
        causes[i].start = {.kind = Cause::Kind::Pause};
      pauseEnd = showings[i].span.end + pause;
    }
  }
}

} // namespace

void forEachEncounter(const Instance &instance, const Showings &showings,
                      const std::function<void(int, int, Span)> &found) {
  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  for (int index = 0; index < int(instance.conflicts().size()); ++index) {
    const Conflict &conflict = instance.conflicts()[index];
    for (const int first : byVisit[conflict.a]) {
      if (!showings[first].span.meets(conflict.span))
        continue;
      for (const int second : byVisit[conflict.b]) {
        if (!showings[second].span.meets(conflict.span))
          continue;
        instance.forEachOverlap(index, [&](int presenceA, int presenceB, Span span) {
          if (presenceA == showings[first].presence && presenceB == showings[second].presence)
            found(first, second, span);
        });
      }
    }
  }
}

std::vector<Causes> causesOf(const Instance &instance, const Showings &showings, const Rules &rules) {
  // Where an end has several causes, the one that is found last stands. Pauses therefore come first, since a
  // label that comes back is best explained by what has just left its place.
  std::vector<Causes> causes(showings.size());
  if (rules.hasReturns())
    explainByPauses(instance, showings, rules.pause(), causes);

  // Something would overlap the showing during `overlap`, and is itself there during `otherShown`.
  const auto explain = [&](int showing, Span overlap, Span otherShown, Cause cause) {
    const Span shown = showings[showing].span;
    if (overlap.end == shown.start && otherShown.contains(shown.start - 1))
      causes[showing].start = cause;
    if (overlap.start == shown.end && otherShown.contains(shown.end))
      causes[showing].end = cause;
  };
  forEachEncounter(instance, showings, [&](int first, int second, Span overlap) {
    explain(first, overlap, showings[second].span,
            {.kind = Cause::Kind::Witness, .index = showings[second].presence});
    explain(second, overlap, showings[first].span,
            {.kind = Cause::Kind::Witness, .index = showings[first].presence});
  });
  for (int i = 0; i < int(showings.size()); ++i) {
    for (const Obstruction &obstruction : instance.obstructionsOf(showings[i].presence))
      explain(i, obstruction.span, Span::always(),
              {.kind = Cause::Kind::Obstacle, .index = obstruction.obstacle});
    const Span presence = instance.presences()[showings[i].presence].span;
    explain(i, Span::always().before(presence), Span::always(), {.kind = Cause::Kind::Presence});
    explain(i, Span::always().after(presence), Span::always(), {.kind = Cause::Kind::Presence});
  }
  return causes;
}

} // namespace tl
