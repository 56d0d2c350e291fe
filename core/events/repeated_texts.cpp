#include "core/events/repeated_texts.h"

#include "core/model/load_profile.h"

namespace tl {

RepeatedTexts::RepeatedTexts(const Scene &scene, const std::vector<PlacePresence> &presences,
                             const InstanceOptions &options)
    : mScene(scene), mPresences(presences) {
  if (!options.mostNamesForRepeats)
    return;
  for (const KeptLabel &kept : options.kept)
    mKept[kept.label] = united(mKept[kept.label], merged({kept.span}));
  // A name is known by its text, and else by the first footprint of its namesakes.
  std::map<std::pair<int, int>, std::vector<Span>> spansOfName;
  for (const PlacePresence &presence : presences) {
    const int text = scene.footprint(presence.footprint).textId;
    const FootprintId first = scene.footprintsOfName(scene.labelOf(presence.footprint)).first;
    spansOfName[{text, text < 0 ? first.index() : 0}].push_back(presence.span);
    if (text >= 0)
      mPresencesOfText[text].push_back(&presence);
  }
  std::vector<Span> inView;
  for (auto &[name, spans] : spansOfName)
    std::ranges::copy(merged(std::move(spans)), std::back_inserter(inView));
  mCrowded = LoadProfile(inView).reaching(*options.mostNamesForRepeats + 1);
}

SpanSet RepeatedTexts::whenBothAreKept(FootprintId one, FootprintId other) const {
  const auto ofOne = mKept.find(mScene.labelOf(one).index());
  const auto ofOther = mKept.find(mScene.labelOf(other).index());
  return ofOne == mKept.end() || ofOther == mKept.end() ? SpanSet()
                                                        : intersection(ofOne->second, ofOther->second);
}

std::vector<PlaceConflict> RepeatedTexts::conflictsOf(FootprintId footprint) const {
  const Footprint &own = mScene.footprint(footprint);
  const auto sameText = mPresencesOfText.find(own.textId);
  if (sameText == mPresencesOfText.end())
    return {};
  std::vector<PlaceConflict> conflicts;
  for (const PlacePresence &presence : eventsOf(footprint, mPresences)) {
    const SpanSet crowded = intersection(mCrowded, {presence.span});
    for (const PlacePresence *other : sameText->second) {
      const bool isLater = mScene.labelOf(other->footprint) > mScene.labelOf(footprint);
      const bool areBothPinned = own.pinned && mScene.footprint(other->footprint).pinned;
      if (!isLater || areBothPinned || !presence.span.overlaps(other->span))
        continue;
      for (const Span span :
           without(intersection(crowded, {other->span}), whenBothAreKept(footprint, other->footprint))) {
        conflicts.push_back({.footprint = footprint,
                             .place = presence.place,
                             .otherFootprint = other->footprint,
                             .otherPlace = other->place,
                             .span = span});
      }
    }
  }
  return conflicts;
}

} // namespace tl
