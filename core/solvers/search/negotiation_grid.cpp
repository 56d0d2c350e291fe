#include "core/solvers/search/negotiation_grid.h"
#include "core/run/parallel.h"

namespace tl {
namespace {

/// The slots in a conflict of mean length. More are truer to the exact times, and slower.
constexpr double kSlotsPerConflict = 50;
/// The most slots in a visit of mean length. This decides where conflicts are brief.
constexpr double kMostSlotsPerMeanVisit = 120;
/// These bound the memory that one long visit takes, and the numbers of the slots.
constexpr Time kMostSlotsPerVisit = 4000;
constexpr Time kMostSlots = 1'000'000'000;

/// Returns a length that is short enough for the usual conflict, and long enough for the usual and the
/// longest visit.
Time slotLengthFor(const Problem &problem, double fineness) {
  double lengthOfVisits = 0;
  Time longestVisit = 0;
  for (const Problem::Visit &visit : problem.visits) {
    lengthOfVisits += double(visit.span.length());
    longestVisit = std::max(longestVisit, visit.span.length());
  }
  double lengthOfLinks = 0;
  for (const Problem::Link &link : problem.links.items())
    lengthOfLinks += double(link.span.length());
  const double wanted = std::max(lengthOfLinks / double(problem.linkCount() + 1) / kSlotsPerConflict,
                                 lengthOfVisits / problem.visitCount() / kMostSlotsPerMeanVisit) /
                        fineness;
  const Time least = std::max(longestVisit / kMostSlotsPerVisit, problem.period().length() / kMostSlots) + 1;
  // A pause that is a whole number of slots is not rounded up.
  const Time pause = problem.pause();
  const Time slotsPerPause = std::llround(double(pause) / std::max(1.0, wanted));
  return std::max(least, slotsPerPause > 0 ? (pause + slotsPerPause - 1) / slotsPerPause : Time(wanted));
}

} // namespace

NegotiationGrid::NegotiationGrid(const Problem &problem, double fineness, const Control &control)
    : mProblem(problem), mOrigin(problem.visits.front().span.start),
      mSlotLength(slotLengthFor(problem, fineness)) {
  for (const Problem::Visit &visit : problem.visits) {
    const int first = int((visit.span.start - mOrigin) / mSlotLength);
    mVisits.push_back({.first = first, .count = int(slotsUpTo(visit.span.end - mOrigin)) - first});
  }
  for (const Problem::Entry &entry : problem.entries)
    mPlaceCount = std::clamp(entry.placeRank + 1, mPlaceCount, kMostPlaces);
  parallelFor(problem.visits.size(), control, [&](std::size_t visit) {
    addOpenings(VisitId(int(visit)));
    addBlocked(VisitId(int(visit)));
  });
}

NegotiationGrid::PlaceSlots NegotiationGrid::slotsOf(VisitId visit, int placeRank, Span span) const {
  const Time origin = mOrigin + mSlotLength * firstSlotOf(visit);
  return {.from = std::uint32_t((span.start - origin) / mSlotLength),
          .to = std::uint32_t(slotsUpTo(span.end - origin)),
          .placeRank = std::uint32_t(placeRank)};
}

void NegotiationGrid::addOpenings(VisitId visit) {
  const double visitWeight = mProblem.visits[visit].weight;
  std::vector<Opening> &openings = mVisits[visit].openings;
  for (const EntryId entry : mProblem.entriesOf(visit)) {
    if (mProblem.entries[entry].placeRank >= mPlaceCount)
      break;
    const float gain = visitWeight > 0 ? float(mProblem.entries[entry].weight / visitWeight) : 0;
    const Span presence = mProblem.entries[entry].span;
    const int placeRank = mProblem.entries[entry].placeRank;
    for (const Span open : mProblem.openSpans[entry]) {
      PlaceSlots placeSlots = slotsOf(visit, placeRank, open);
      // No showing can go on from one open span into the next, so a closed slot must lie between the two.
      for (const Opening &earlier : openings) {
        if (earlier.placeSlots.placeRank == placeSlots.placeRank)
          placeSlots.from = std::max<std::uint32_t>(placeSlots.from, earlier.placeSlots.to + 1);
      }
      if (placeSlots.from >= placeSlots.to)
        continue;
      openings.push_back({.placeSlots = placeSlots,
                          .isIdle = false,
                          .gain = gain,
                          .startsWithChange = isChangeToStartAt(open.start, presence),
                          .endsWithChange = isChangeToEndAt(open.end, presence)});
      for (const Span idle : mProblem.idle[entry]) {
        if (idle.overlaps(open))
          openings.push_back({.placeSlots = slotsOf(visit, placeRank, idle.intersection(open)),
                              .isIdle = true,
                              .gain = gain});
      }
    }
  }
}

void NegotiationGrid::addBlocked(VisitId visit) {
  Grouped<PlaceSlots> &blocked = mVisits[visit].blocked;
  blocked.reserve(mProblem.overlapCountOf(visit) + kPadding, mProblem.links[visit].size() * mPlaceCount + 1);
  const auto add = [&](EntryId own, Span span) {
    if (const int placeRank = mProblem.entries[own].placeRank; placeRank < mPlaceCount)
      blocked.addToOpenGroup(slotsOf(visit, placeRank, span));
  };
  for (const Problem::Link &link : mProblem.links[visit]) {
    const IdRange<EntryId> others = mProblem.entriesOf(link.other);
    EntryId other = others.first;
    for (int placeRank = 0; placeRank < mPlaceCount; ++placeRank) {
      for (; other < others.last && mProblem.entries[other].placeRank == placeRank; ++other)
        mProblem.forEachBlocked(visit, link, other, add);
      blocked.closeGroup();
    }
  }
  blocked.push(std::array<PlaceSlots, kPadding>());
}

} // namespace tl
