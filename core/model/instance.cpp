#include "core/model/instance.h"

#include "core/model/conflict_clipper.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"

#include <atomic>
#include <map>
#include <tuple>

namespace tl {
namespace {

using Fault = InvalidInstance::Fault;

} // namespace

Instance::Instance(std::vector<Presence> presences, std::vector<LabelConflict> conflicts,
                   std::vector<LabelObstruction> obstructions)
    : mPresences(std::move(presences)) {
  indexPresences();
  findVisits();
  indexVisits();
  findStreets();
  std::vector<ConflictTable> tables;
  tables.push_back(ConflictClipper(*this).clip(std::move(conflicts)));
  adoptConflicts(std::move(tables));
  clipObstructions(std::move(obstructions));
}

Instance::Instance(std::vector<Presence> presences, const Batches &conflicts,
                   std::vector<LabelObstruction> obstructions, const Control &control)
    : mPresences(std::move(presences)) {
  indexPresences();
  findVisits();
  indexVisits();
  findStreets();
  const Limit limit(Quantity::Overlaps);
  std::atomic<std::size_t> overlapCount = 0;
  std::vector<ConflictTable> tables(conflicts.count);
  parallelFor(tables.size(), control, [&](std::size_t batch) {
    tables[batch] = ConflictClipper(*this).clip(conflicts.make(batch));
    const std::size_t soFar = overlapCount += tables[batch].overlaps.items().size();
    limit.check(double(soFar));
  });
  adoptConflicts(std::move(tables));
  clipObstructions(std::move(obstructions));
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
  amended.mExample = amendment.example;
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

/// Checks the presences, and groups them by label.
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

/// Returns, for each presence, the presence with which its visit starts.
std::vector<int> Instance::earliestPresencesOfVisits() const {
  std::vector<int> earliestOf(mPresences.size());
  std::vector<int> inTimeOrder;
  for (int label = 0; label < labelCount(); ++label) {
    inTimeOrder.assign(mByLabel[label].begin(), mByLabel[label].end());
    std::ranges::sort(inTimeOrder, {}, [&](int p) { return std::pair(mPresences[p].span.start, p); });
    Span visitSpan;
    int earliest = -1;
    for (const int p : inTimeOrder) {
      if (!visitSpan.overlaps(mPresences[p].span)) {
        visitSpan = {};
        earliest = p;
      }
      visitSpan = visitSpan.hull(mPresences[p].span);
      earliestOf[p] = earliest;
    }
  }
  return earliestOf;
}

/// Numbers the visits in the order in which their presences are listed.
void Instance::findVisits() {
  const std::vector<int> earliestOf = earliestPresencesOfVisits();
  mInVisit.assign(mPresences.size(), {.visit = -1});
  for (int p = 0; p < size(); ++p) {
    const Presence &presence = mPresences[p];
    InVisit &ofEarliest = mInVisit[earliestOf[p]];
    if (ofEarliest.visit < 0) {
      ofEarliest.visit = int(mVisits.size());
      mVisits.push_back({.label = presence.label, .span = {}});
    }
    mInVisit[p].visit = ofEarliest.visit;
    Visit &visit = mVisits[ofEarliest.visit];
    visit.span = visit.span.hull(presence.span);
    visit.weight = std::max(visit.weight, presence.weight);
    visit.characters = std::max(visit.characters, presence.characters);
    visit.pinned = visit.pinned || presence.pinned;
  }
}

/// Groups the presences by visit and the visits by label. A pin on one presence spreads to its whole visit.
void Instance::indexVisits() {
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
    // The numbers of an Overlap must be able to hold any position and any time within the visit.
    if (own.size() > 1 && (own.size() > UINT16_MAX || mVisits[visit].span.length() > UINT32_MAX))
      throw InvalidInstance(Fault::LongVisit, own[0]);
    for (std::size_t index = 0; index < own.size(); ++index) {
      mInVisit[own[index]].index = int(index);
      mPresences[own[index]].pinned = mVisits[visit].pinned;
    }
  }
}

/// Groups the visits by street. A label with a pin counts as a street of its own.
void Instance::findStreets() {
  std::map<int, int> firstLabelOf;
  mFirstOfStreet.clear();
  for (int label = 0; label < labelCount(); ++label) {
    const int street = mByLabel[label].empty() ? -1 : mPresences[mByLabel[label].front()].street;
    const bool isAlone =
        street < 0 || std::ranges::any_of(visitsOf(label), [&](int v) { return mVisits[v].pinned; });
    if (!isAlone)
      firstLabelOf.emplace(street, label);
    mFirstOfStreet.push_back(isAlone ? label : firstLabelOf.at(street));
  }
  mVisitsByStreet = Grouped<int>::collect(labelCount(), [&](auto emit) {
    for (const int visit : mVisitsByLabel.items())
      emit(mFirstOfStreet[mVisits[visit].label], visit);
  });
  for (const auto &[street, label] : firstLabelOf)
    std::ranges::stable_sort(mVisitsByStreet[label], {}, [&](int visit) { return mVisits[visit].span; });
}

void Instance::checkLabel(int label, std::size_t index) const {
  if (label < 0 || label >= labelCount())
    throw InvalidInstance(Fault::UnknownLabel, int(index));
}

/// Joins the tables into one, and frees each as soon as it is copied.
void Instance::adoptConflicts(std::vector<ConflictTable> tables) {
  std::size_t conflicts = 0;
  std::size_t overlaps = 0;
  for (const ConflictTable &part : tables) {
    conflicts += part.conflicts.size();
    overlaps += part.overlaps.items().size();
  }
  mHasOverlaps = overlaps > 0;
  const auto whole = std::make_shared<ConflictTable>();
  whole->conflicts.reserve(conflicts);
  whole->overlaps.reserve(overlaps);
  for (ConflictTable &part : tables) {
    whole->conflicts.insert(whole->conflicts.end(), part.conflicts.begin(), part.conflicts.end());
    if (mHasOverlaps) {
      for (int i = 0; i < part.overlaps.size(); ++i)
        whole->overlaps.push(part.overlaps[i]);
    }
    part = {};
  }
  mConflicts = whole;
}

void Instance::clipObstructions(std::vector<LabelObstruction> obstructions) {
  for (std::size_t i = 0; i < obstructions.size(); ++i)
    checkLabel(obstructions[i].label, i);
  mergeSpansByKey(obstructions,
                  [](const LabelObstruction &o) { return std::tuple(o.label, o.place, o.obstacle); });
  mObstructions = Grouped<Obstruction>::collect(mPresences.size(), [&](auto emit) {
    for (const LabelObstruction &obstruction : obstructions) {
      for (const int p : presencesOf(obstruction.label, obstruction.span, obstruction.place))
        emit(p, Obstruction{.obstacle = obstruction.obstacle,
                            .span = obstruction.span.intersection(mPresences[p].span)});
    }
  });
}

} // namespace tl
