#pragma once

#include "core/events/instance_options.h"
#include "processing/film/edits/previous_plan.h"

namespace tl {

/// The tables that a plan has to respect. Either may be unset.
struct EditsRequest {
  LayerReference edits;
  /// The labels of an earlier plan of the film.
  LayerReference previous;
};

/// What those tables hold.
struct EditsAndPrevious {
  EditRows edits;
  std::optional<PreviousRows> previous;
  /// This says that the previous rows are those of this very film, which is being opened again.
  bool reopensPrevious = false;
  /// This is the labeling of the earlier plan. It may be null.
  std::shared_ptr<const QgsAbstractVectorLayerLabeling> previousLabeling = {};

  /// Returns the labels of a scene that must not be thinned out. Throws Cancelled.
  std::vector<KeptLabel> keptIn(const MeasuredScene &measured, const Control &control) const;
};

class EditsReader {
public:
  /// Call this on the thread that owns the layers.
  EditsReader(const EditsRequest &request, const Run &run);

  EditsAndPrevious read(const Run &run);

private:
  std::optional<TableSource> mEdits;
  bool mAreFromPanel = false;
  std::optional<TableSource> mPrevious;
  std::shared_ptr<const QgsAbstractVectorLayerLabeling> mPreviousLabeling;
};

} // namespace tl
