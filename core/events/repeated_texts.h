#pragma once

#include "core/events/footprint_events.h"
#include "core/scene/scene.h"

#include <map>

namespace tl {

/// Keeps a crowded picture from saying the same thing twice, while other names wait for room. Where few names
/// are in view, nothing waits, and a text may be repeated.
class RepeatedTexts {
public:
  /// The picture is crowded while more than `mostNames` different names are in view. With no such number, it
  /// never is. The scene and the presences must outlive this object.
  RepeatedTexts(const Scene &scene, const std::vector<PlacePresence> &presences,
                std::optional<int> mostNames);

  /// Returns the conflicts of a footprint's places with those of later labels that read the same.
  std::vector<PlaceConflict> conflictsOf(FootprintId footprint) const;

private:
  const Scene &mScene;
  const std::vector<PlacePresence> &mPresences;
  SpanSet mCrowded;
  /// The key is a `Footprint::text`.
  std::map<int, std::vector<const PlacePresence *>> mPresencesOfText;
};

} // namespace tl
