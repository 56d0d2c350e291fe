#include "core/events/repeated_texts.h"

#include "core/model/load_profile.h"

namespace tl {

RepeatedTexts::RepeatedTexts(const Scene &scene, const std::vector<PlacePresence> &presences,
                             std::optional<int> mostNames)
    : mScene(scene), mPresences(presences) {
  if (!mostNames)
    return;
  // A name is known by its text, and else by the first footprint of its namesakes.
  std::map<std::pair<int, int>, std::vector<Span>> spansOfName;
  for (const PlacePresence &presence : presences) {
    const int text = scene.footprint(presence.footprint).text;
    const FootprintId first = scene.footprintsOfName(scene.labelOf(presence.footprint)).first;
    spansOfName[{text, text < 0 ? first.index() : 0}].push_back(presence.span);
    if (text >= 0)
      mPresencesOfText[text].push_back(&presence);
  }
  std::vector<Span> inView;
  for (auto &[name, spans] : spansOfName)
    std::ranges::copy(merged(std::move(spans)), std::back_inserter(inView));
  mCrowded = LoadProfile(inView).reaching(*mostNames + 1);
}

std::vector<PlaceConflict> RepeatedTexts::conflictsOf(FootprintId footprint) const {
  const Footprint &own = mScene.footprint(footprint);
  const auto sameText = mPresencesOfText.find(own.text);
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
      for (const Span span : intersection(crowded, {other->span})) {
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
