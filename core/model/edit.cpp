#include "core/model/edit.h"

namespace tl {
namespace {

/// A place that holds this share of the longest one's time is as good. The demand is cut to what all such
/// places hold, so that the solver keeps its choice among them.
constexpr double kNearlyAsLong = 0.8;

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

SpanSet earningOf(const Presence &presence) {
  return complement(presence.idle, presence.span);
}

/// A place that hangs out of the view counts only if all do.
std::vector<int> thoseHolding(Span span, const std::vector<int> &presences, const Instance &instance) {
  std::vector<int> present;
  std::vector<int> seen;
  for (const int p : presences) {
    const Presence &presence = instance.presences()[p];
    if (presence.span.contains(span))
      (intersection(presence.idle, {span}).empty() ? seen : present).push_back(p);
  }
  return seen.empty() ? present : seen;
}

/// For each presence, the longest parts of `wanted` in which it could be shown.
std::vector<Span> piecesOf(Span wanted, const std::vector<int> &presences, bool avoidsObstacles,
                           const Instance &instance, const Rules &rules) {
  std::vector<Span> pieces;
  for (const int p : presences) {
    const Presence &presence = instance.presences()[p];
    std::vector<Span> covered;
    for (const Obstruction &obstruction :
         avoidsObstacles && !presence.pinned ? instance.obstructionsOf(p) : std::span<const Obstruction>())
      covered.push_back(obstruction.span);
    SpanSet rooms = complement(merged(covered), presence.span);
    std::erase_if(rooms, [&](Span room) { return room.length() < rules.minDuration && !presence.pinned; });
    std::ranges::copy(intersection(intersection(rooms, earningOf(presence)), {wanted}),
                      std::back_inserter(pieces));
  }
  return pieces;
}

Span longestOf(const std::vector<Span> &spans) {
  return spans.empty() ? Span() : *std::ranges::max_element(spans, {}, &Span::length);
}

/// One demand for each time that the name comes into view.
void demandWhileInView(Span span, const std::vector<int> &presences, bool avoidsObstacles,
                       const Instance &instance, const Rules &rules, EditEffect &effect) {
  std::vector<Span> inView;
  for (const int p : presences)
    std::ranges::copy(earningOf(instance.presences()[p]), std::back_inserter(inView));
  Time resumes = -kNever;
  for (const Span stay : intersection(merged(inView), {span})) {
    const bool isTooSoon = resumes > stay.start && !rules.hasReturns();
    const std::vector<Span> pieces = piecesOf(isTooSoon ? Span() : stay.intersection({resumes, kNever}),
                                              presences, avoidsObstacles, instance, rules);
    const Span longest = longestOf(pieces);
    Span shared = longest;
    for (const Span piece : pieces) {
      if (double(piece.intersection(longest).length()) >= kNearlyAsLong * double(longest.length()))
        shared = shared.intersection(piece);
    }
    effect.fallsShort = effect.fallsShort || shared.length() < stay.length();
    if (shared.empty())
      continue;
    const Demand &demand =
        effect.demands.emplace_back(Demand{thoseHolding(shared, presences, instance), shared});
    resumes = instance.presences()[demand.presences.front()].span.end + rules.pause();
  }
}

void addShow(const Edit &edit, const std::vector<int> &presences, const Instance &instance,
             const Rules &rules, EditEffect &effect) {
  if (std::vector<int> holders = thoseHolding(timeOf(edit), presences, instance); !holders.empty())
    effect.demands.push_back({std::move(holders), timeOf(edit)});
  else
    demandWhileInView(timeOf(edit), presences, !edit.span, instance, rules, effect);
}

/// Its closures lift a pin, but the label is still to be shown.
void keepPinsShown(const Edit &edit, const Instance &instance, const Rules &rules, EditEffect &effect) {
  std::vector<int> visits;
  for (const auto &[p, obstruction] : effect.closures) {
    if (instance.presences()[p].pinned && std::ranges::count(visits, instance.visitOf(p)) == 0)
      visits.push_back(instance.visitOf(p));
  }
  for (const int visit : visits) {
    std::vector<int> open;
    std::ranges::copy_if(instance.presencesIn(visit), std::back_inserter(open),
                         [&](int p) { return staysOpen(edit, p); });
    demandWhileInView(Span::always(), open, true, instance, rules, effect);
  }
}

} // namespace

EditEffect effectOf(const Edit &edit, const Instance &instance, const Rules &rules) {
  EditEffect effect;
  for (const std::vector<int> &name : edit.names) {
    const std::vector<int> presences = presencesDuring(name, timeOf(edit), instance);
    if (edit.action == Edit::Action::Show) {
      addShow(edit, presences, instance, rules, effect);
      continue;
    }
    std::vector<int> open;
    for (const int p : presences) {
      if (staysOpen(edit, p))
        open.push_back(p);
      else
        effect.closures.push_back(
            {p, {edit.number, timeOf(edit).intersection(instance.presences()[p].span)}});
    }
    const Span moment{edit.shownAt.value_or(0), edit.shownAt.value_or(0) + 1};
    if (std::vector<int> holders = thoseHolding(moment, open, instance); edit.shownAt && !holders.empty())
      effect.demands.push_back({std::move(holders), moment});
  }
  if (edit.action == Edit::Action::Place)
    keepPinsShown(edit, instance, rules, effect);
  for (Demand &demand : effect.demands)
    demand.edit = edit.number;
  return effect;
}

std::vector<Demand> wishesToMove(const Edit &edit, const Showings &showings, const Instance &instance,
                                 const Rules &rules) {
  EditEffect effect;
  for (const std::vector<int> &name : edit.names) {
    const std::vector<int> presences = presencesDuring(name, timeOf(edit), instance);
    std::vector<int> open;
    std::ranges::copy_if(presences, std::back_inserter(open), [&](int p) { return staysOpen(edit, p); });
    for (const auto &[p, span] : showings) {
      if (span.overlaps(timeOf(edit)) && !staysOpen(edit, p) && std::ranges::count(presences, p) > 0)
        demandWhileInView(span.intersection(timeOf(edit)), open, true, instance, rules, effect);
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
