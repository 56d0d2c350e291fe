#include "core/events/conflicts.h"

#include "core/events/meetings.h"
#include "core/events/span_finder.h"
#include "core/run/limits.h"
#include "core/run/parallel.h"

#include <atomic>

namespace tl {
namespace {

/// The spatial index knows no time, so time is cut into slabs of a few sweeps' length, each with its own
/// index.
class Slabs {
public:
  Slabs(const std::vector<Sweep> &sweeps, Span period) : mStart(period.start) {
    double total = 0;
    for (const Sweep &sweep : sweeps)
      total += double(sweep.span.length());
    mLength = std::max(Time(3 * total / double(sweeps.size())), period.length() / 2000) + 1;
    mMembers = Grouped<int>::collect(slabOf(period.end) + 1, [&](auto emit) {
      for (int i = 0; i < int(sweeps.size()); ++i) {
        for (int slab = slabOf(sweeps[i].span.start); slab <= slabOf(sweeps[i].span.end - 1); ++slab)
          emit(slab, i);
      }
    });
  }

  int slabOf(Time instant) const { return int((instant - mStart) / mLength); }
  const Grouped<int> &members() const { return mMembers; }

private:
  Time mStart;
  Time mLength = 1;
  Grouped<int> mMembers;
};

} // namespace

std::vector<LabelConflict> findConflicts(const KeyframeTree &tree, const Scene &scene,
                                         const std::vector<Presence> &presences, const Control &control) {
  const std::vector<Footprint> &footprints = scene.footprints();
  const std::vector<Sweep> sweeps = sweepsOf(tree, footprints, presences, 0);
  if (sweeps.empty())
    return {};
  std::vector<Box> hulls;
  std::ranges::transform(footprints, std::back_inserter(hulls), &Footprint::hull);
  const Slabs slabs(sweeps, tree.camera().period());
  const Limit limit(Quantity::Conflicts);
  std::atomic<std::size_t> count = 0;
  std::vector<std::vector<LabelConflict>> found(sweeps.size());

  for (int slab = 0; slab < slabs.members().size(); ++slab) {
    const auto members = slabs.members()[slab];
    std::vector<Envelope> grounds;
    for (const int member : members)
      grounds.push_back(sweeps[member].ground);
    const SpatialIndex index(grounds);
    parallelFor(members.size(), control, [&](std::size_t i) {
      const Sweep &own = sweeps[members[i]];
      const Footprint &footprint = footprints[own.footprint];
      std::vector<LabelConflict> &conflicts = found[members[i]];
      const std::size_t before = conflicts.size();
      SpanSet spans;
      for (const int j : index.find(own.ground)) {
        const Sweep &other = sweeps[members[j]];
        const Span shared = own.span.intersection(other.span);
        // Each pair belongs to the slab in which it begins.
        if (scene.labelOf(other.footprint) <= scene.labelOf(own.footprint) || shared.empty() ||
            slabs.slabOf(shared.start) != slab)
          continue;
        spans.clear();
        if (footprint.turns() || footprints[other.footprint].turns()) {
          spans = whenRibbonMeets(tree, footprint, footprints[other.footprint], shared);
        } else {
          const InsideBox overlap = InsideBox::overlap(hulls[own.footprint], hulls[other.footprint]);
          SpanFinder(tree, overlap, spans)
              .search(footprint.anchor, &footprints[other.footprint].anchor, shared);
        }
        for (const Span span : spans)
          conflicts.push_back({own.footprint, other.footprint, span});
        if (spans.size() > 1000)
          limit.check(double(count + conflicts.size()));
      }
      limit.check(double(count += conflicts.size() - before));
      if (i % 256 == 0)
        control.report(double(slabs.members().first(slab) + i) / double(slabs.members().items().size()));
    });
  }

  // In the order that Instance wants, so that it need not sort them all.
  std::vector<std::size_t> firstOfLabel;
  std::vector<LabelConflict> conflicts;
  conflicts.reserve(count);
  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    if (i == 0 || sweeps[i].footprint != sweeps[i - 1].footprint)
      firstOfLabel.push_back(conflicts.size());
    conflicts.insert(conflicts.end(), found[i].begin(), found[i].end());
    found[i] = std::vector<LabelConflict>();
  }
  firstOfLabel.push_back(conflicts.size());
  parallelFor(firstOfLabel.size() - 1, control, [&](std::size_t i) {
    std::sort(conflicts.begin() + std::ptrdiff_t(firstOfLabel[i]),
              conflicts.begin() + std::ptrdiff_t(firstOfLabel[i + 1]), [](auto &a, auto &b) {
                return std::pair(a.labelB, a.span.start) < std::pair(b.labelB, b.span.start);
              });
  });
  return conflicts;
}

} // namespace tl
