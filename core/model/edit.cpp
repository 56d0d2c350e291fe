#include "core/model/edit.h"

#include "core/model/earning_times.h"

namespace tl {
namespace {

/// A place counts as no worse than the one that lasts longest if it lasts for this share of that one's time.
/// A demand is cut to the time that all such places have, so that the solver keeps its choice among them.
constexpr double kNearlyAsLong = 0.8;

/// Whether a demand is cut to the times at which no obstacle is in the way.
enum class Obstacles { Avoided, Ignored };

Span timeOf(const Edit &edit) {
  return edit.span.value_or(Span::always());
}

std::vector<int> presencesDuring(const std::vector<int> &labels, Span span, const Instance &instance) {
  std::vector<int> found;
  for (const int label : labels)
    std::ranges::copy_if(instance.presencesOf(label), std::back_inserter(found),
                         [&](int p) { return instance.presences()[p].span.overlaps(span); });
  return found;
}

bool staysOpen(const Edit &edit, int presence) {
  return std::ranges::binary_search(edit.places, presence);
}

std::vector<int> thoseStayingOpen(const Edit &edit, const std::vector<int> &presences) {
  std::vector<int> open;
  std::ranges::copy_if(presences, std::back_inserter(open), [&](int p) { return staysOpen(edit, p); });
  return open;
}

/// Returns the presences that last throughout the span. Those that are idle in it count only if all are.
std::vector<int> thoseHolding(Span span, const std::vector<int> &presences, const Instance &instance) {
  std::vector<int> idle;
  std::vector<int> earning;
  for (const int p : presences) {
    const Presence &presence = instance.presences()[p];
    if (!presence.span.contains(span))
      continue;
    if (intersection(presence.idle, {span}).empty())
      earning.push_back(p);
    else
      idle.push_back(p);
  }
  return earning.empty() ? idle : earning;
}

/// Returns, for all presences together, the maximal parts of `wanted` in which one of them could be shown.
std::vector<Span> piecesOf(Span wanted, const std::vector<int> &presences, Obstacles obstacles,
                           const Instance &instance, const Rules &rules) {
  std::vector<Span> pieces;
  for (const int p : presences) {
    const Presence &presence = instance.presences()[p];
    std::vector<Span> obstructed;
    if (obstacles == Obstacles::Avoided && !presence.pinned) {
      for (const Obstruction &obstruction : instance.obstructionsOf(p))
        obstructed.push_back(obstruction.span);
    }
    SpanSet clear = complement(merged(obstructed), presence.span);
    const Time shortest = shortestShowingIn(instance, p, rules);
    if (!presence.pinned)
      std::erase_if(clear, [&](Span span) { return span.length() < shortest; });
    std::ranges::copy(intersection(intersection(clear, earningOf(presence)), {wanted}),
                      std::back_inserter(pieces));
  }
  return pieces;
}

Span longestOf(const std::vector<Span> &spans) {
  return spans.empty() ? Span() : *std::ranges::max_element(spans, {}, &Span::length);
}

/// Returns the time that the longest piece shares with all that are nearly as long.
Span sharedByLongest(const std::vector<Span> &pieces) {
  const Span longest = longestOf(pieces);
  Span shared = longest;
  for (const Span piece : pieces) {
    if (double(piece.intersection(longest).length()) >= kNearlyAsLong * double(longest.length()))
      shared = shared.intersection(piece);
  }
  return shared;
}

/// Adds one demand for each time that a name, given by its presences, comes into view within the span.
void demandWhileInView(Span span, const std::vector<int> &presences, Obstacles obstacles,
                       const Instance &instance, const Rules &rules, EditEffect &effect) {
  std::vector<Span> earning;
  for (const int p : presences)
    std::ranges::copy(earningOf(instance.presences()[p]), std::back_inserter(earning));
  Time pauseEnd = -kNever;
  for (const Span inView : intersection(merged(earning), {span})) {
    // Only with returns may a showing start late, when the pause after the last one is over.
    const bool isTooSoon = pauseEnd > inView.start && !rules.hasReturns();
    const Span wanted = isTooSoon ? Span() : inView.intersection({pauseEnd, kNever});
    const Span demanded = sharedByLongest(piecesOf(wanted, presences, obstacles, instance, rules));
    if (demanded.length() < inView.length())
      effect.fallsShort = true;
    if (demanded.empty())
      continue;
    effect.demands.push_back({.presences = thoseHolding(demanded, presences, instance), .span = demanded});
    pauseEnd = instance.presences()[effect.demands.back().presences.front()].span.end + rules.pause();
  }
}

/// Adds the demands of a `Show` for one name. Only an edit without a span gives way to obstacles.
void addShow(const Edit &edit, const std::vector<int> &presences, const Instance &instance,
             const Rules &rules, EditEffect &effect) {
  std::vector<int> holders = thoseHolding(timeOf(edit), presences, instance);
  if (!holders.empty())
    effect.demands.push_back({.presences = std::move(holders), .span = timeOf(edit)});
  else
    demandWhileInView(timeOf(edit), presences, edit.span ? Obstacles::Ignored : Obstacles::Avoided, instance,
                      rules, effect);
}

/// Adds the closures of a `Hide` or a `Place` for one name, and the demand for its moment if it has one.
void addClosures(const Edit &edit, const std::vector<int> &presences, const Instance &instance,
                 EditEffect &effect) {
  for (const int p : presences) {
    if (!staysOpen(edit, p))
      effect.closures.emplace_back(
          p, Obstruction{.obstacle = edit.number,
                         .span = timeOf(edit).intersection(instance.presences()[p].span)});
  }
  if (!edit.shownAt)
    return;
  const Span moment{*edit.shownAt, *edit.shownAt + 1};
  std::vector<int> holders = thoseHolding(moment, thoseStayingOpen(edit, presences), instance);
  if (!holders.empty())
    effect.demands.push_back({.presences = std::move(holders), .span = moment});
}

/// The closures of a `Place` lift a pin, so demands take over and keep the label shown.
void keepPinsShown(const Edit &edit, const Instance &instance, const Rules &rules, EditEffect &effect) {
  std::vector<int> visits;
  for (const auto &[p, obstruction] : effect.closures) {
    if (instance.presences()[p].pinned && std::ranges::count(visits, instance.visitOf(p)) == 0)
      visits.push_back(instance.visitOf(p));
  }
  for (const int visit : visits) {
    const std::span<const int> all = instance.presencesIn(visit);
    demandWhileInView(Span::always(), thoseStayingOpen(edit, {all.begin(), all.end()}), Obstacles::Avoided,
                      instance, rules, effect);
  }
}

} // namespace

EditEffect effectOf(const Edit &edit, const Instance &instance, const Rules &rules) {
  EditEffect effect;
  for (const std::vector<int> &name : edit.names) {
    const std::vector<int> presences = presencesDuring(name, timeOf(edit), instance);
    if (edit.action == Edit::Action::Show)
      addShow(edit, presences, instance, rules, effect);
    else
      addClosures(edit, presences, instance, effect);
  }
  if (edit.action == Edit::Action::Place)
    keepPinsShown(edit, instance, rules, effect);
  for (Demand &demand : effect.demands)
    demand.edit = edit.number;
  return effect;
}

std::vector<Demand> softDemandsToMove(const Edit &edit, const Showings &showings, const Instance &instance,
                                      const Rules &rules) {
  EditEffect effect;
  for (const std::vector<int> &name : edit.names) {
    const std::vector<int> presences = presencesDuring(name, timeOf(edit), instance);
    const std::vector<int> open = thoseStayingOpen(edit, presences);
    for (const auto &[p, span] : showings) {
      if (span.overlaps(timeOf(edit)) && !staysOpen(edit, p) && std::ranges::count(presences, p) > 0)
        demandWhileInView(span.intersection(timeOf(edit)), open, Obstacles::Avoided, instance, rules, effect);
    }
  }
  for (Demand &demand : effect.demands)
    demand.isWish = true;
  return effect.demands;
}

bool leaveNoPlace(const Edit &first, const Edit &second, const Instance &instance) {
  if (first.action != Edit::Action::Place || second.action != Edit::Action::Place)
    return false;
  return std::ranges::any_of(first.names, [&](const std::vector<int> &name) {
    const auto sharesLabel = [&](const std::vector<int> &other) {
      return std::ranges::find_first_of(name, other) != name.end();
    };
    const std::vector<int> presences =
        presencesDuring(name, timeOf(first).intersection(timeOf(second)), instance);
    return !presences.empty() && std::ranges::any_of(second.names, sharesLabel) &&
           std::ranges::none_of(presences,
                                [&](int p) { return staysOpen(first, p) && staysOpen(second, p); });
  });
}

} // namespace tl
