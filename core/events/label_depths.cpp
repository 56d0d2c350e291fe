#include "core/events/label_depths.h"

#include "core/events/zoom_levels.h"
#include "core/model/grouped.h"
#include "core/run/parallel.h"
#include "core/run/prefetch.h"

#include <map>

namespace tl {
namespace {

/// A span of the mean length is looked at this many times. More would miss fewer of a label's chances, and
/// take longer.
constexpr double kInstantsPerSpan = 8;
/// A film is looked at no more than this many times, which bounds the time that a long one takes.
constexpr double kMostInstants = 2000;
/// A label of the mean height is this many grid cells high. More would pack labels truer, and take longer.
constexpr double kCellsPerLabelHeight = 5;

/// Returns the box of a footprint's first place, or that of its ribbon when it is turned level.
Box levelBoxOf(const Footprint &footprint) {
  if (!footprint.turns())
    return footprint.places.front().box;
  return boundsOf(footprint.ribbon, Rotation::levelling(footprint.ribbon.front().along));
}

/// Labels of a higher priority are laid first. Pins come before all others.
struct LayingPriority {
  bool isPinned = false;
  double weightPerArea = 0;

  auto operator<=>(const LayingPriority &) const = default;
};

/// One label on one zoom level, with a record of the layers that it was laid on.
struct LabelOnLevel {
  std::vector<int> spanIndices;
  Span extent; ///< It reaches from the start of the first span to the end of the last.
  LayingPriority priority;
  int topmostLayer = LayerStack::kLayers;
  double sumOfChances = 0; ///< Each instant adds 1 on the top layer, and half as much for each layer below.
  int instants = 0;

  void record(int layer) {
    topmostLayer = std::min(topmostLayer, layer);
    sumOfChances += std::exp2(-layer);
    ++instants;
  }

  int depth() const {
    if (priority.isPinned || topmostLayer == 0)
      return 0;
    if (topmostLayer == LayerStack::kLayers)
      return kHopelessDepth;
    // Among labels with the same topmost layer, those are deeper that mostly lie far below it. This share is
    // 1 for a label that always reaches its topmost layer.
    const double steadiness = sumOfChances / instants * std::exp2(topmostLayer);
    const int withinLayer = std::min(kDepthPerLayer - 1, int((1 - steadiness) * kDepthPerLayer));
    return topmostLayer * kDepthPerLayer + withinLayer;
  }
};

/// The instants at which the film is looked at. Each lies in the middle of one of some equal steps of time.
class SampledInstants {
public:
  /// The instants from `first` up to, but without, `end`.
  struct Range {
    int first = 0;
    int end = 0;

    bool contains(int instant) const { return first <= instant && instant < end; }
  };

  SampledInstants(Span period, double meanSpanLength)
      : mStart(period.start),
        mCount(
            int(std::clamp(kInstantsPerSpan * double(period.length()) / meanSpanLength, 1.0, kMostInstants))),
        mStep(double(period.length()) / mCount) {}

  int count() const { return mCount; }
  Time timeOf(int instant) const { return mStart + Time((instant + 0.5) * mStep); }
  /// A span that lies between two instants gets the later one, so that no label goes unseen.
  Range within(Span span) const {
    const int first = std::min(mCount - 1, firstInstantFrom(span.start));
    return {.first = first, .end = std::max(first + 1, firstInstantFrom(span.end))};
  }

private:
  int firstInstantFrom(Time time) const { return int(std::lround(double(time - mStart) / mStep)); }

  Time mStart;
  int mCount;
  double mStep;
};

std::vector<SpanWithDepth> cutAtZoomLevels(const std::vector<FootprintSpan> &inView, const Camera &camera) {
  const std::vector<Time> changes = zoomLevelChangesOf(camera);
  std::vector<SpanWithDepth> parts;
  for (const FootprintSpan &whole : inView) {
    // A level ends at the change with its own index.
    auto level = int(std::ranges::upper_bound(changes, whole.span.start) - changes.begin());
    Time start = whole.span.start;
    while (start < whole.span.end) {
      const Time endOfLevel = level < std::ssize(changes) ? changes[level] : kNever;
      const Time end = std::min(whole.span.end, endOfLevel);
      parts.push_back({.footprint = whole.footprint, .span = {start, end}, .zoomLevel = level});
      start = end;
      ++level;
    }
  }
  return parts;
}

/// A label is the better, the more weight it brings for the area that it takes from others. That area is
/// larger than its box, by half the size of a mean label.
LayingPriority layingPriorityOf(const Footprint &footprint, ScreenPoint meanSize) {
  const Box box = levelBoxOf(footprint);
  return {.isPinned = footprint.pinned,
          .weightPerArea = footprint.weight / (box.width + meanSize.x / 2) / (box.height + meanSize.y / 2)};
}

/// Groups the spans by label and zoom level. The result has the highest priority first.
std::vector<LabelOnLevel> labelsOnLevels(const std::vector<SpanWithDepth> &spans, const Scene &scene,
                                         ScreenPoint meanSize) {
  std::vector<LabelOnLevel> all;
  LabelId currentLabel;
  std::map<int, std::size_t> indexOfLevel; // It holds the levels of the current label.
  for (int index = 0; index < int(spans.size()); ++index) {
    const SpanWithDepth &span = spans[index];
    if (scene.labelOf(span.footprint) != currentLabel) {
      currentLabel = scene.labelOf(span.footprint);
      indexOfLevel.clear();
    }
    if (!indexOfLevel.contains(span.zoomLevel)) {
      indexOfLevel[span.zoomLevel] = all.size();
      all.emplace_back();
    }
    LabelOnLevel &label = all[indexOfLevel[span.zoomLevel]];
    label.spanIndices.push_back(index);
    label.extent = label.extent.hull(span.span);
    label.priority = std::max(label.priority, layingPriorityOf(scene.footprint(span.footprint), meanSize));
  }
  std::ranges::stable_sort(all, std::greater(), &LabelOnLevel::priority);
  return all;
}

/// All that it takes to lay a label in one of its spans. Each instant goes through up to millions of these in
/// the order of their priority, and would else wait for each footprint's scattered parts to come from memory.
struct SpanToLay {
  SampledInstants::Range instants;
  std::span<const Place> places;
  MapPoint stillAnchor;
  /// This is null for a level label that stands still, since the members above say all about that.
  const Footprint *movingOrTurning = nullptr;
};

/// Returns a group for each label, in the same order.
Grouped<SpanToLay> spansToLayOf(const std::vector<LabelOnLevel> &labels,
                                const std::vector<SpanWithDepth> &spans, const Scene &scene,
                                const SampledInstants &instants) {
  Grouped<SpanToLay> all;
  all.reserve(spans.size(), labels.size());
  for (const LabelOnLevel &label : labels) {
    for (const int index : label.spanIndices) {
      const Footprint &footprint = scene.footprint(spans[index].footprint);
      all.addToOpenGroup(
          {.instants = instants.within(spans[index].span),
           .places = footprint.places,
           .stillAnchor = footprint.anchor.mapPointAt(0),
           .movingOrTurning = footprint.anchor.moves() || footprint.turns() ? &footprint : nullptr});
    }
    all.closeGroup();
  }
  return all;
}

/// Adds the boxes that a footprint's main places have on the screen. `rotation` is that of the view.
void addMainBoxes(const SpanToLay &span, Time time, const View &view, Rotation rotation,
                  const Tilt &perspective, std::vector<Box> &boxes) {
  const Footprint *footprint = span.movingOrTurning;
  const MapPoint fromCentre =
      (footprint ? footprint->anchor.mapPointAt(time) : span.stillAnchor) - view.mapCentre();
  const ScreenPoint flat = inPixels(fromCentre.turned(rotation), view.pixelSize);
  const ScreenPoint anchor(perspective.toScreen(flat.plain()));
  const bool turns = footprint && footprint->turns();
  for (const Place &place : span.places) {
    if (!place.isMinor)
      boxes.push_back(movedBy(turns ? boundsOf(footprint->ribbon, rotation) : place.box, anchor));
  }
}

} // namespace

std::vector<SpanWithDepth> depthsOf(const KeyframeTree &tree, const Scene &scene,
                                    const std::vector<FootprintSpan> &inView, const Control &control) {
  std::vector<SpanWithDepth> spans = cutAtZoomLevels(inView, tree.camera());
  if (spans.empty())
    return spans;
  double meanLength = 0;
  ScreenPoint meanSize;
  Span period;
  for (const SpanWithDepth &span : spans) {
    const Box box = levelBoxOf(scene.footprint(span.footprint));
    meanLength += double(span.span.length()) / double(spans.size());
    meanSize = meanSize + ScreenPoint(box.width, box.height) * (1 / double(spans.size()));
    period = period.hull(span.span);
  }
  std::vector<LabelOnLevel> labels = labelsOnLevels(spans, scene, meanSize);
  const SampledInstants instants(period, meanLength);
  const auto labelsAtInstant = Grouped<int>::collect(instants.count(), [&](auto emit) {
    for (int index = 0; index < int(labels.size()); ++index) {
      const SampledInstants::Range range = instants.within(labels[index].extent);
      for (int instant = range.first; instant < range.end; ++instant)
        emit(instant, index);
    }
  });

  const Grouped<SpanToLay> toLay = spansToLayOf(labels, spans, scene, instants);

  // The instants are laid in parallel, so each writes only its own items, and the labels are told later.
  constexpr std::int8_t kNotInView = -1;
  std::vector<std::int8_t> layerOfItem(labelsAtInstant.items().size(), kNotInView);
  parallelFor(instants.count(), control, [&](std::size_t task) {
    const int instant = int(task);
    const Time time = instants.timeOf(instant);
    const View view = tree.camera().at(double(time));
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    LayerStack stack(tree.camera().frame(), meanSize.y / kCellsPerLabelHeight);
    std::vector<Box> boxes;
    const Tilt perspective = view.perspective();
    const int pastLast = labelsAtInstant.pastLast(instant);
    for (int item = labelsAtInstant.first(instant); item < pastLast; ++item) {
      // The later labels are announced in two steps, since the one tells where the places of the other lie.
      const auto labelAhead = [&](int items) {
        return labelsAtInstant.items()[std::min(item + items, pastLast - 1)];
      };
      prefetch(toLay[labelAhead(16)].data());
      for (const Place &place : toLay[labelAhead(6)].front().places)
        prefetch(&place);
      boxes.clear();
      for (const SpanToLay &span : toLay[labelAhead(0)]) {
        if (span.instants.contains(instant))
          addMainBoxes(span, time, view, rotation, perspective, boxes);
      }
      if (!boxes.empty())
        layerOfItem[item] = std::int8_t(stack.lay(boxes));
    }
  });
  for (std::size_t item = 0; item < layerOfItem.size(); ++item) {
    if (layerOfItem[item] != kNotInView)
      labels[labelsAtInstant.items()[item]].record(layerOfItem[item]);
  }
  for (const LabelOnLevel &label : labels) {
    for (const int index : label.spanIndices)
      spans[index].depth = label.depth();
  }
  return spans;
}

bool sinkLighterHalf(std::vector<SpanWithDepth> &spans, const Scene &scene) {
  std::map<int, std::vector<SpanWithDepth *>> onTopByLevel;
  for (SpanWithDepth &span : spans) {
    if (span.depth == 0 && !scene.footprint(span.footprint).pinned)
      onTopByLevel[span.zoomLevel].push_back(&span);
  }
  const auto weightOf = [&](const SpanWithDepth *span) { return scene.footprint(span->footprint).weight; };
  for (auto &[level, onTop] : onTopByLevel) {
    std::ranges::stable_sort(onTop, std::greater(), weightOf);
    for (std::size_t i = onTop.size() / 2; i < onTop.size(); ++i)
      onTop[i]->depth = kHopelessDepth;
  }
  return !onTopByLevel.empty();
}

} // namespace tl
