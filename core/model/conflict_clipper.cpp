#include "core/model/conflict_clipper.h"

#include <tuple>

namespace tl {

Instance::ConflictTable Instance::ConflictClipper::clip(std::vector<LabelConflict> conflicts) && {
  checkAndOrder(conflicts);
  mergeSpansByKey(conflicts, [](const LabelConflict &conflict) {
    return std::tuple(conflict.labelA, conflict.labelB, conflict.placeA, conflict.placeB);
  });
  const std::vector<Presence> &presences = mInstance.mPresences;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    const LabelConflict &conflict = conflicts[i];
    for (const int a : presencesAt(conflict.labelA, conflict.placeA, conflict.span)) {
      const Span withinA = conflict.span.intersection(presences[a].span);
      for (const int b : presencesAt(conflict.labelB, conflict.placeB, withinA))
        add({.a = mInstance.mInVisit[a],
             .b = mInstance.mInVisit[b],
             .span = withinA.intersection(presences[b].span)});
    }
    const bool isLastOfPair = i + 1 == conflicts.size() || conflicts[i + 1].labelB != conflict.labelB ||
                              conflicts[i + 1].labelA != conflict.labelA;
    if (isLastOfPair)
      flushMeetings();
  }
  return std::move(mResult);
}

/// Checks the labels of each conflict, and puts the lower one first.
void Instance::ConflictClipper::checkAndOrder(std::vector<LabelConflict> &conflicts) const {
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    LabelConflict &conflict = conflicts[i];
    mInstance.checkLabel(conflict.labelA, i);
    mInstance.checkLabel(conflict.labelB, i);
    if (conflict.labelA == conflict.labelB)
      throw InvalidInstance(InvalidInstance::Fault::SelfConflict, int(i));
    if (conflict.labelA > conflict.labelB) {
      std::swap(conflict.labelA, conflict.labelB);
      std::swap(conflict.placeA, conflict.placeB);
    }
  }
}

/// Returns the label's presences at a place that overlap the span. Most labels have one presence at each
/// place, which is then found by its position and needs no search.
inline std::span<const int> Instance::ConflictClipper::presencesAt(int label, int place, Span span) const {
  const std::span<const int> all = mInstance.presencesOf(label);
  const auto isAtPlace = [&](int position) {
    return position >= 0 && position < std::ssize(all) && mInstance.mPresences[all[position]].place == place;
  };
  if (isAtPlace(place) && !isAtPlace(place - 1) && !isAtPlace(place + 1))
    return all.subspan(place, mInstance.mPresences[all[place]].span.overlaps(span) ? 1 : 0);
  return mInstance.presencesOf(label, span, place);
}

inline void Instance::ConflictClipper::add(const Meeting &meeting) {
  if (mInstance.presencesIn(meeting.a.visit).size() > 1 ||
      mInstance.presencesIn(meeting.b.visit).size() > 1) {
    mMeetings.push_back(meeting);
    return;
  }
  mResult.conflicts.push_back({.a = meeting.a.visit, .b = meeting.b.visit, .span = meeting.span});
  mResult.overlaps.push({});
}

/// Makes one conflict, with its overlaps, of the waiting meetings of each pair of visits.
void Instance::ConflictClipper::flushMeetings() {
  auto first = mMeetings.begin();
  while (first != mMeetings.end()) {
    const int visitA = first->a.visit;
    const int visitB = first->b.visit;
    const auto isOfPair = [&](const Meeting &meeting) {
      return meeting.a.visit == visitA && meeting.b.visit == visitB;
    };
    // There is mostly only one pair, and the test for that spares the partition's allocation.
    const auto last = std::all_of(first, mMeetings.end(), isOfPair)
                          ? mMeetings.end()
                          : std::stable_partition(first, mMeetings.end(), isOfPair);
    Span hull;
    for (const Meeting &meeting : std::span(first, last))
      hull = hull.hull(meeting.span);
    mOverlaps.clear();
    for (const Meeting &meeting : std::span(first, last))
      mOverlaps.push_back({.from = std::uint32_t(meeting.span.start - hull.start),
                           .to = std::uint32_t(meeting.span.end - hull.start),
                           .a = std::uint16_t(meeting.a.index),
                           .b = std::uint16_t(meeting.b.index)});
    mResult.conflicts.push_back({.a = visitA, .b = visitB, .span = hull});
    mResult.overlaps.push(mOverlaps);
    first = last;
  }
  mMeetings.clear();
}

} // namespace tl
