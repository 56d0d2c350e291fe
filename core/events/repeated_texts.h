#pragma once

#include "core/events/footprint_events.h"
#include "core/events/instance_options.h"
#include "core/scene/scene.h"

#include <map>

namespace tl {

/// Keeps a crowded picture from saying the same thing twice, while other names wait for room. Where few names
/// are in view, nothing waits, and a text may be repeated.
class RepeatedTexts {
public:
  /// `InstanceOptions::mostNamesForRepeats` says when the picture is crowded. Labels that the user asks for
  /// are never kept apart. The scene and the presences must outlive this object.
  RepeatedTexts(const Scene &scene, const std::vector<PlacePresence> &presences,
                const InstanceOptions &options);

  /// Returns the conflicts of a footprint's places with those of later labels that read the same.
  std::vector<PlaceConflict> conflictsOf(FootprintId footprint) const;

private:
  SpanSet whenBothAreKept(FootprintId one, FootprintId other) const;

  const Scene &mScene;
  const std::vector<PlacePresence> &mPresences;
  SpanSet mCrowded;
  /// These are the times at which an edit or an earlier plan names a label, by its number.
  std::map<int, SpanSet> mKept;
  /// The key is a `Footprint::textId`.
  std::map<int, std::vector<const PlacePresence *>> mPresencesOfText;
};

} // namespace tl
