#include "core/model/instance.h"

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
  cutConflicts(std::move(conflicts));
  cutObstructions(std::move(obstructions));
}

std::span<const int> Instance::presencesOf(int label, Span span) const {
  const auto all = mByLabel[label];
  const auto first = std::partition_point(all.begin(), all.end(),
                                          [&](int p) { return mPresences[p].span.end <= span.start; });
  const auto last =
      std::partition_point(first, all.end(), [&](int p) { return mPresences[p].span.overlaps(span); });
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
    labels = std::max(labels, presence.label + 1);
  }
  mByLabel = Grouped<int>::collect(labels, [&](auto emit) {
    for (int p = 0; p < size(); ++p)
      emit(mPresences[p].label, p);
  });
  for (int label = 0; label < labels; ++label) {
    const auto own = mByLabel[label];
    std::stable_sort(own.begin(), own.end(),
                     [&](int a, int b) { return mPresences[a].span < mPresences[b].span; });
    for (std::size_t i = 1; i < own.size(); ++i) {
      if (mPresences[own[i - 1]].span.overlaps(mPresences[own[i]].span))
        throw InvalidInstance(Fault::OverlappingPresences, own[i - 1], own[i]);
    }
  }
}

void Instance::checkLabel(int label, std::size_t index) const {
  if (label < 0 || label >= labelCount())
    throw InvalidInstance(Fault::UnknownLabel, int(index));
}

void Instance::cutConflicts(std::vector<LabelConflict> conflicts) {
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    LabelConflict &conflict = conflicts[i];
    checkLabel(conflict.labelA, i);
    checkLabel(conflict.labelB, i);
    if (conflict.labelA == conflict.labelB)
      throw InvalidInstance(Fault::SelfConflict, int(i));
    if (conflict.labelA > conflict.labelB)
      std::swap(conflict.labelA, conflict.labelB);
  }
  mergeByKey(conflicts, [](const LabelConflict &c) { return std::pair(c.labelA, c.labelB); });
  mConflicts.reserve(conflicts.size());
  for (const LabelConflict &conflict : conflicts) {
    for (const int a : presencesOf(conflict.labelA, conflict.span)) {
      const Span inA = conflict.span.intersection(mPresences[a].span);
      for (const int b : presencesOf(conflict.labelB, inA))
        mConflicts.push_back({a, b, inA.intersection(mPresences[b].span)});
    }
  }
}

void Instance::cutObstructions(std::vector<LabelObstruction> obstructions) {
  for (std::size_t i = 0; i < obstructions.size(); ++i)
    checkLabel(obstructions[i].label, i);
  mergeByKey(obstructions, [](const LabelObstruction &o) { return std::pair(o.label, o.obstacle); });
  mObstructions = Grouped<Obstruction>::collect(mPresences.size(), [&](auto emit) {
    for (const LabelObstruction &obstruction : obstructions) {
      for (const int p : presencesOf(obstruction.label, obstruction.span))
        emit(p, Obstruction{obstruction.obstacle, obstruction.span.intersection(mPresences[p].span)});
    }
  });
}

} // namespace tl
