#include "core/events/sites.h"

#include "core/events/span_finder.h"

#include <utility>

namespace tl {
namespace {

/// A pin does not appear for less, unless that is all of its stay.
constexpr Time kShortestTurn = 1000;

Site::Kinship kinshipOf(const Label &label) {
  return label.site ? label.site->kinship : Site::Kinship::None;
}

} // namespace

Sites::Sites(const std::vector<Label> &labels)
    : mLabels(labels), mLabelOf(labels.size()), mFirstPlace(labels.size()), mEndOfName(labels.size()) {
  const int count = int(labels.size());
  for (int item = 0; item < count; ++item) {
    const bool continues = item > 0 && kinshipOf(labels[item]) == Site::Kinship::SameLabel;
    mLabelOf[item] = continues ? mLabelOf[item - 1] : item;
    mFirstPlace[item] = continues ? mFirstPlace[item - 1] + int(labels[item - 1].boxes().size()) : 0;
  }
  for (int next = count; next > 0; --next)
    mEndOfName[next - 1] =
        next < count && kinshipOf(labels[next]) != Site::Kinship::None ? mEndOfName[next] : next;
}

int Sites::endOf(int label) const {
  int end = label;
  while (end < int(mLabelOf.size()) && mLabelOf[end] == label)
    ++end;
  return end;
}

std::pair<int, int> Sites::itemOf(int label, int place) const {
  int item = endOf(label) - 1;
  while (mFirstPlace[item] > place)
    --item;
  return {item, place - mFirstPlace[item]};
}

SpanSet Sites::whenTooNear(int first, int second, Span window, const KeyframeTree &tree) const {
  const Length repeat = mLabels[second].site->repeat;
  const Track &anchor = mLabels[first].anchor;
  const double apart = (anchor.at(0) - mLabels[second].anchor.at(0)).length() - repeat.mapUnits;
  if (window.empty() || (apart >= 0 && repeat.pixels == 0))
    return {};
  if (apart < 0 || std::isinf(repeat.pixels))
    return {window};
  return spansWhere(tree, InsideScaleRange{apart / repeat.pixels, 1e100}, anchor, &anchor, {&window, 1});
}

std::vector<LabelConflict> Sites::repeatsOf(int item, const std::vector<Presence> &stays,
                                            const KeyframeTree &tree) const {
  std::vector<LabelConflict> found;
  const auto firstOf = [&](int index) {
    return std::ranges::lower_bound(stays, index, {}, &Presence::label);
  };
  const std::span<const Presence> later(firstOf(endOf(labelOf(item))), firstOf(mEndOfName[item]));
  for (const Presence &own : std::span<const Presence>(firstOf(item), firstOf(item + 1))) {
    for (const Presence &other : later) {
      for (const Span span : whenTooNear(item, other.label, own.span.intersection(other.span), tree)) {
        const int places = int(mLabels[other.label].boxes().size());
        for (int pair = 0; pair < places * int(mLabels[item].boxes().size()); ++pair)
          found.push_back({item, other.label, span, pair / places, pair % places});
      }
    }
  }
  return found;
}

void Sites::chainPins(std::vector<Presence> &stays, const KeyframeTree &tree) const {
  std::vector<Presence> kept;
  for (auto first = stays.begin(); first != stays.end();) {
    const auto last = std::find_if(
        first, stays.end(), [&](const Presence &stay) { return stay.label >= mEndOfName[first->label]; });
    if (!mLabels[first->label].site || std::none_of(first, last, std::mem_fn(&Presence::pinned))) {
      kept.insert(kept.end(), first, last);
      first = last;
      continue;
    }
    const auto before = std::ssize(kept);
    for (std::vector<Presence> open(first, last); !open.empty();) {
      const auto longest =
          std::ranges::max_element(open, {}, [](const Presence &stay) { return stay.span.length(); });
      const Presence &chosen = kept.emplace_back(*longest);
      open.erase(longest);
      for (const Presence &stay : std::exchange(open, {})) {
        const Span shared = stay.span.intersection(chosen.span);
        const auto [a, b] = std::minmax(stay.label, chosen.label);
        const SpanSet taken = labelOf(a) == labelOf(b) ? merged({shared}) : whenTooNear(a, b, shared, tree);
        for (const Span rest : complement(taken, stay.span)) {
          if (rest == stay.span || rest.length() >= kShortestTurn)
            open.push_back({stay.label, rest, stay.weight, stay.pinned});
        }
      }
    }
    std::sort(kept.begin() + before, kept.end(), [](const Presence &a, const Presence &b) {
      return std::pair(a.label, a.span) < std::pair(b.label, b.span);
    });
    first = last;
  }
  stays = std::move(kept);
}

} // namespace tl
