#include "core/solvers/problem/links.h"

#include "core/run/cancellable_sort.h"

namespace tl {
namespace {

/// The conflict that a link was made from. There is one of these for each link, so it is packed into one
/// word.
struct LinkOrigin {
  std::uint32_t conflict : 31;
  std::uint32_t isSecond : 1; ///< Whether the link belongs to the conflict's second visit.
};

/// Sets the `mirror` of each link, and returns the origin of each by flat index.
std::vector<LinkOrigin> pairLinks(Problem &problem, const Instance &instance, std::span<const int> conflicts,
                                  const LocalIds &local) {
  std::vector<LinkOrigin> origins(problem.linkCount());
  IdVector<VisitId, int> paired(problem.visits.size());
  for (const int conflict : conflicts) {
    const VisitId a = local.ofVisit[instance.conflicts()[conflict].a];
    const VisitId b = local.ofVisit[instance.conflicts()[conflict].b];
    const int linkOfA = problem.links.first(a) + paired[a];
    const int linkOfB = problem.links.first(b) + paired[b];
    problem.links[a][paired[a]++].mirror = linkOfB;
    problem.links[b][paired[b]++].mirror = linkOfA;
    origins[linkOfA] = {.conflict = std::uint32_t(conflict), .isSecond = 0};
    origins[linkOfB] = {.conflict = std::uint32_t(conflict), .isSecond = 1};
  }
  return origins;
}

/// Stores the overlaps in the order of the links, so that all that one visit can meet lies together in
/// memory.
void addOverlapsOfPlaces(Problem &problem, const Instance &instance, const std::vector<LinkOrigin> &origins,
                         const LocalIds &local, const Control &control) {
  std::size_t count = 0;
  for (const LinkOrigin origin : origins)
    count += instance.overlapsOf(origin.conflict).size();
  if (count == 0)
    return;
  problem.blocked.reserve(count);
  std::vector<std::vector<Problem::Blocked>> byBlockingEntry;
  for (std::size_t index = 0; index < origins.size(); ++index) {
    if (index % 4096 == 0)
      control.throwIfCancelled();
    const LinkOrigin origin = origins[index];
    if (instance.overlapsOf(origin.conflict).empty()) {
      problem.firstBlocked.push_back(-1);
      continue;
    }
    problem.firstBlocked.push_back(problem.blocked.size());
    const Problem::Link &link = problem.links.items()[index];
    const IdRange<EntryId> otherEntries = problem.entriesOf(link.other);
    byBlockingEntry.resize(std::max<std::size_t>(byBlockingEntry.size(), otherEntries.size()));
    instance.forEachOverlap(origin.conflict, [&](int a, int b, Span span) {
      const EntryId blocked = local.ofPresence[PresenceId(origin.isSecond ? b : a)];
      const EntryId blocking = local.ofPresence[PresenceId(origin.isSecond ? a : b)];
      if (blocked.isNone() || blocking.isNone())
        return;
      byBlockingEntry[blocking - otherEntries.first].push_back(
          {.from = std::uint32_t(span.start - link.span.start),
           .to = std::uint32_t(span.end - link.span.start),
           .entry = blocked});
    });
    for (int offset = 0; offset < otherEntries.size(); ++offset) {
      problem.blocked.push(byBlockingEntry[offset]);
      byBlockingEntry[offset].clear();
    }
  }
}

} // namespace

void addLinks(Problem &problem, const Instance &instance, std::span<int> conflicts, const LocalIds &local,
              const Control &control) {
  cancellableSort(conflicts, control, [&](int a, int b) {
    return instance.conflicts()[a].span.start < instance.conflicts()[b].span.start;
  });
  problem.links = Grouped<Problem::Link, VisitId>::collect(problem.visits.size(), [&](auto emit) {
    for (const int index : conflicts) {
      const Conflict &conflict = instance.conflicts()[index];
      const VisitId a = local.ofVisit[conflict.a];
      const VisitId b = local.ofVisit[conflict.b];
      emit(a, Problem::Link{.span = conflict.span, .other = b});
      emit(b, Problem::Link{.span = conflict.span, .other = a});
    }
  });
  addOverlapsOfPlaces(problem, instance, pairLinks(problem, instance, conflicts, local), local, control);
}

} // namespace tl
