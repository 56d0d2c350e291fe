#pragma once

#include "core/model/causes.h"
#include "processing/animation/map_camera.h"
#include "processing/film/edits/applied_edits.h"

namespace tl {

/// A planned film. It is never changed: an edit makes another film, which shares the camera and the labels.
class Film {
public:
  /// The camera is null for a film that was planned from tables of presences and conflicts.
  Film(std::shared_ptr<const MapCamera> camera, AppliedEdits edits, Showings showings);

  const std::shared_ptr<const MapCamera> &camera() const { return mCamera; }
  const LabelIndex &index() const { return *mEdits.index(); }
  const FilmLabels &labels() const { return index().labels(); }
  const AppliedEdits &edits() const { return mEdits; }
  const Rules &rules() const { return mEdits.options().rules; }
  /// Returns the instance with the edits that hold.
  const Instance &instance() const { return mEdits.instance(); }
  const Showings &showings() const { return mShowings; }
  /// Returns each of the showings with its looks, and with the reasons why it starts and ends.
  const PlannedLabels &shownLabels() const { return mShownLabels; }

private:
  PlannedLabel::Reason reasonOf(Cause cause) const;

  std::shared_ptr<const MapCamera> mCamera;
  AppliedEdits mEdits;
  Showings mShowings;
  PlannedLabels mShownLabels;
};

} // namespace tl
