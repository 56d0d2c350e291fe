#pragma once

#include "core/events/instance_options.h"
#include "processing/film/edits/previous_plan.h"
#include "processing/run/parameters.h"

namespace tl {

/// What a plan has to respect: the edits, and an earlier plan.
struct Notes {
  EditRows edits;
  std::optional<PreviousRows> previous;

  /// The labels of a scene that building must not thin out.
  std::vector<KeptLabel> keptIn(const MeasuredScene &measured) const;
};

/// The EDITS and PREVIOUS parameters, as far as an algorithm has them.
class NotesReader {
public:
  static void declareEdits(const Parameters &parameters);
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  explicit NotesReader(const Run &run);

  Notes read(const Run &run);

private:
  std::optional<TableSource> mEdits;
  std::optional<TableSource> mPrevious;
};

/// By label of the scene: when a tour holds at its feature, or else at a stop of its name.
std::map<int, SpanSet> stopsIn(const MeasuredScene &measured, const MapCamera &camera);

} // namespace tl
