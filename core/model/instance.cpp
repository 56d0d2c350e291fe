#include "core/model/instance.h"

#include "core/run/limits.h"
#include "core/run/parallel.h"

#include <atomic>
#include <map>
#include <tuple>

namespace tl {
namespace {

using Fault = InvalidInstance::Fault;

/// Leaves one item for each maximal span of each key.
template <typename Item, typename Key>
void mergeByKey(std::vector<Item> &items, Key key) {
  std::erase_if(items, [](const Item &item) { return item.span.empty(); });
  const auto earlier = [&](const Item &a, const Item &b) {
    return std::pair(key(a), a.span.start) < std::pair(key(b), b.span.start);
  };
  if (!std::is_sorted(items.begin(), items.end(), earlier))
    std::sort(items.begin(), items.end(), earlier);
  std::size_t kept = 0;
  for (const Item &item : items) {
    if (kept > 0 && key(items[kept - 1]) == key(item) && items[kept - 1].span.meets(item.span))
      items[kept - 1].span = items[kept - 1].span.hull(item.span);
    else
      items[kept++] = item;
  }
  items.resize(kept);
}

} // namespace

Instance::Instance(std::vector<Presence> presences, std::vector<LabelConflict> conflicts,
                   std::vector<LabelObstruction> obstructions)
    : mPresences(std::move(presences)) {
  indexPresences();
  findVisits();
  findStreets();
  std::vector<Cut> cuts;
  cuts.push_back(cut(std::move(conflicts)));
  adopt(std::move(cuts));
  cutObstructions(std::move(obstructions));
}

Instance::Instance(std::vector<Presence> presences, const Batches &conflicts,
                   std::vector<LabelObstruction> obstructions, const Control &control)
    : mPresences(std::move(presences)) {
  indexPresences();
  findVisits();
  findStreets();
  const Limit limit(Quantity::Overlaps);
  std::atomic<std::size_t> count = 0;
  std::vector<Cut> cuts(conflicts.count);
  parallelFor(cuts.size(), control, [&](std::size_t batch) {
    cuts[batch] = cut(conflicts.make(batch));
    limit.check(double(count += cuts[batch].overlaps.items().size()));
  });
  adopt(std::move(cuts));
  cutObstructions(std::move(obstructions));
}

Instance Instance::amendedBy(const Amendment &amendment) const {
  Instance amended = *this;
  amended.mObstructions = Grouped<Obstruction>::collect(mPresences.size(), [&](auto emit) {
    for (int p = 0; p < size(); ++p) {
      for (const Obstruction &obstruction : mObstructions[p])
        emit(p, obstruction);
    }
    for (const auto &[p, obstruction] : amendment.closures)
      emit(p, obstruction);
  });
  for (const auto &[closed, obstruction] : amendment.closures) {
    amended.mVisits[visitOf(closed)].pinned = false;
    for (const int p : presencesIn(visitOf(closed)))
      amended.mPresences[p].pinned = false;
  }
  amended.findStreets();
  std::ranges::copy(amendment.demands, std::back_inserter(amended.mDemands));
  return amended;
}

std::span<const int> Instance::presencesOf(int label, Span span, int place) const {
  const auto all = mByLabel[label];
  const auto first = std::partition_point(all.begin(), all.end(), [&](int p) {
    return std::pair(mPresences[p].place, mPresences[p].span.end) <= std::pair(place, span.start);
  });
  auto last = first;
  while (last != all.end() && mPresences[*last].place == place && mPresences[*last].span.overlaps(span))
    ++last;
  return {first, last};
}

Span Instance::extent() const {
  Span extent;
  for (const Presence &presence : mPresences)
    extent = extent.hull(presence.span);
  return extent;
}

void Instance::indexPresences() {
  int labels = 0;
  for (int p = 0; p < size(); ++p) {
    const Presence &presence = mPresences[p];
    if (presence.label < 0)
      throw InvalidInstance(Fault::UnknownLabel, p);
    if (presence.span.empty())
      throw InvalidInstance(Fault::EmptyPresence, p);
    if (!(presence.weight > 0) || !std::isfinite(presence.weight))
      throw InvalidInstance(Fault::BadWeight, p);
    if (presence.place < 0)
      throw InvalidInstance(Fault::BadPlace, p);
    mHasPlaces = mHasPlaces || presence.place > 0;
    mPresences[p].idle = intersection(merged(presence.idle), {presence.span});
    labels = std::max(labels, presence.label + 1);
  }
  mByLabel = Grouped<int>::collect(labels, [&](auto emit) {
    for (int p = 0; p < size(); ++p)
      emit(mPresences[p].label, p);
  });
  for (int label = 0; label < labels; ++label) {
    const auto own = mByLabel[label];
    std::stable_sort(own.begin(), own.end(), [&](int a, int b) {
      return std::pair(mPresences[a].place, mPresences[a].span) <
             std::pair(mPresences[b].place, mPresences[b].span);
    });
    for (std::size_t i = 1; i < own.size(); ++i) {
      if (mPresences[own[i - 1]].place == mPresences[own[i]].place &&
          mPresences[own[i - 1]].span.overlaps(mPresences[own[i]].span))
        throw InvalidInstance(Fault::OverlappingPresences, own[i - 1], own[i]);
    }
  }
}

void Instance::findVisits() {
  // Each presence first points to the earliest of its visit.
  std::vector<int> leader(mPresences.size());
  std::vector<int> inTime;
  for (int label = 0; label < labelCount(); ++label) {
    inTime.assign(mByLabel[label].begin(), mByLabel[label].end());
    std::ranges::sort(inTime, {}, [&](int p) { return std::pair(mPresences[p].span.start, p); });
    Span span;
    for (std::size_t i = 0; i < inTime.size(); ++i) {
      const Span own = mPresences[inTime[i]].span;
      leader[inTime[i]] = span.overlaps(own) ? leader[inTime[i - 1]] : inTime[i];
      span = span.overlaps(own) ? span.hull(own) : own;
    }
  }
  mInVisit.assign(mPresences.size(), {-1, 0});
  for (int p = 0; p < size(); ++p) {
    int &index = mInVisit[leader[p]].visit;
    if (index < 0) {
      index = int(mVisits.size());
      mVisits.push_back({mPresences[p].label, {}});
    }
    Visit &visit = mVisits[mInVisit[p].visit = index];
    visit = {visit.label, visit.span.hull(mPresences[p].span), std::max(visit.weight, mPresences[p].weight),
             visit.pinned || mPresences[p].pinned};
  }
  mByVisit = Grouped<int>::collect(mVisits.size(), [&](auto emit) {
    for (const int p : mByLabel.items())
      emit(visitOf(p), p);
  });
  mVisitsByLabel = Grouped<int>::collect(labelCount(), [&](auto emit) {
    for (int visit = 0; visit < mByVisit.size(); ++visit)
      emit(mVisits[visit].label, visit);
  });
  for (int label = 0; label < labelCount(); ++label)
    std::ranges::sort(mVisitsByLabel[label], {}, [&](int visit) { return mVisits[visit].span; });
  for (int visit = 0; visit < mByVisit.size(); ++visit) {
    const auto own = mByVisit[visit];
    if (own.size() > 1 && (own.size() > UINT16_MAX || mVisits[visit].span.length() > UINT32_MAX))
      throw InvalidInstance(Fault::LongVisit, own[0]);
    for (std::size_t index = 0; index < own.size(); ++index) {
      mInVisit[own[index]].index = int(index);
      mPresences[own[index]].pinned = mVisits[visit].pinned;
    }
  }
}

void Instance::findStreets() {
  std::map<int, int> firsts;
  mFirstOfStreet.clear();
  for (int label = 0; label < labelCount(); ++label) {
    const int street = mByLabel[label].empty() ? -1 : mPresences[mByLabel[label].front()].street;
    const bool isAlone =
        street < 0 || std::ranges::any_of(visitsOf(label), [&](int v) { return mVisits[v].pinned; });
    mFirstOfStreet.push_back(isAlone ? label : firsts.emplace(street, label).first->second);
  }
  mVisitsByStreet = Grouped<int>::collect(labelCount(), [&](auto emit) {
    for (const int visit : mVisitsByLabel.items())
      emit(mFirstOfStreet[mVisits[visit].label], visit);
  });
  for (const auto &[street, label] : firsts)
    std::ranges::stable_sort(mVisitsByStreet[label], {}, [&](int visit) { return mVisits[visit].span; });
}

void Instance::checkLabel(int label, std::size_t index) const {
  if (label < 0 || label >= labelCount())
    throw InvalidInstance(Fault::UnknownLabel, int(index));
}

Instance::Cut Instance::cut(std::vector<LabelConflict> conflicts) const {
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    LabelConflict &conflict = conflicts[i];
    checkLabel(conflict.labelA, i);
    checkLabel(conflict.labelB, i);
    if (conflict.labelA == conflict.labelB)
      throw InvalidInstance(Fault::SelfConflict, int(i));
    if (conflict.labelA > conflict.labelB)
      conflict = {conflict.labelB, conflict.labelA, conflict.span, conflict.placeB, conflict.placeA};
  }
  mergeByKey(conflicts,
             [](const LabelConflict &c) { return std::tuple(c.labelA, c.labelB, c.placeA, c.placeB); });

  struct Meeting {
    InVisit a;
    InVisit b;
    Span span;
  };
  Cut result;
  std::vector<Meeting> meetings; // Of one pair of labels, where a visit has several presences.
  std::vector<Overlap> overlaps;
  const auto gatherPieces = [&] {
    for (auto first = meetings.begin(); first != meetings.end();) {
      const auto isOfPair = [a = first->a.visit, b = first->b.visit](const Meeting &meeting) {
        return meeting.a.visit == a && meeting.b.visit == b;
      };
      const auto last = std::all_of(first, meetings.end(), isOfPair)
                            ? meetings.end()
                            : std::stable_partition(first, meetings.end(), isOfPair);
      Span hull;
      for (const Meeting &meeting : std::span(first, last))
        hull = hull.hull(meeting.span);
      overlaps.clear();
      for (const auto &[a, b, span] : std::span(first, last))
        overlaps.push_back({std::uint32_t(span.start - hull.start), std::uint32_t(span.end - hull.start),
                            std::uint16_t(a.index), std::uint16_t(b.index)});
      result.conflicts.push_back({first->a.visit, first->b.visit, hull});
      result.overlaps.push(overlaps);
      first = last;
    }
    meetings.clear();
  };
  // Most labels have one presence at each place, which needs no search.
  const auto near = [&](int label, Span span, int place) {
    const auto all = mByLabel[label];
    const auto isAt = [&](int i) {
      return i >= 0 && i < std::ssize(all) && mPresences[all[i]].place == place;
    };
    return isAt(place) && !isAt(place - 1) && !isAt(place + 1)
               ? all.subspan(place, mPresences[all[place]].span.overlaps(span) ? 1 : 0)
               : presencesOf(label, span, place);
  };
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    const LabelConflict &conflict = conflicts[i];
    for (const int a : near(conflict.labelA, conflict.span, conflict.placeA)) {
      const Span inA = conflict.span.intersection(mPresences[a].span);
      for (const int b : near(conflict.labelB, inA, conflict.placeB)) {
        const Meeting meeting{mInVisit[a], mInVisit[b], inA.intersection(mPresences[b].span)};
        if (mByVisit[meeting.a.visit].size() > 1 || mByVisit[meeting.b.visit].size() > 1) {
          meetings.push_back(meeting);
        } else {
          result.conflicts.push_back({meeting.a.visit, meeting.b.visit, meeting.span});
          result.overlaps.push({});
        }
      }
    }
    if (i + 1 == conflicts.size() || conflicts[i + 1].labelB != conflict.labelB ||
        conflicts[i + 1].labelA != conflict.labelA)
      gatherPieces();
  }
  return result;
}

void Instance::adopt(std::vector<Cut> cuts) {
  std::size_t conflicts = 0;
  std::size_t overlaps = 0;
  for (const Cut &part : cuts) {
    conflicts += part.conflicts.size();
    overlaps += part.overlaps.items().size();
  }
  mHasOverlaps = overlaps > 0;
  const auto whole = std::make_shared<Cut>();
  whole->conflicts.reserve(conflicts);
  whole->overlaps.reserve(overlaps);
  for (Cut &part : cuts) {
    whole->conflicts.insert(whole->conflicts.end(), part.conflicts.begin(), part.conflicts.end());
    for (int i = 0; mHasOverlaps && i < part.overlaps.size(); ++i)
      whole->overlaps.push(part.overlaps[i]);
    part = {};
  }
  mCut = whole;
}

void Instance::cutObstructions(std::vector<LabelObstruction> obstructions) {
  for (std::size_t i = 0; i < obstructions.size(); ++i)
    checkLabel(obstructions[i].label, i);
  mergeByKey(obstructions,
             [](const LabelObstruction &o) { return std::tuple(o.label, o.place, o.obstacle); });
  mObstructions = Grouped<Obstruction>::collect(mPresences.size(), [&](auto emit) {
    for (const LabelObstruction &obstruction : obstructions) {
      for (const int p : presencesOf(obstruction.label, obstruction.span, obstruction.place))
        emit(p, Obstruction{obstruction.obstacle, obstruction.span.intersection(mPresences[p].span)});
    }
  });
}

} // namespace tl
