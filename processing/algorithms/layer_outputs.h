#pragma once

#include "processing/film/scheduling.h"
#include "processing/output/rows/label_layers.h"
#include "processing/output/writing/outputs.h"

/// The outputs that several algorithms share, each with the style of its role.
namespace tl {

/// Fails if PRESENCES, CONFLICTS or ACTIVITIES could not hold labels with these fields. Call this before the
/// work.
void expectLabelLayers(const QgsFields &fields, compat::WkbType geometryType, Outputs &outputs);
/// Does the same for labels that are still to be built from these sources.
void expectLabelLayers(const FilmSources &sources, Outputs &outputs);

/// Writes CAMERA. If the film has tails, its style gets a symbol for them.
void writeCamera(const MapCamera &camera, Outputs &outputs, bool hasTails = false);

/// Writes the layers of a film's labels, which share their columns and their style.
class LabelOutputs {
public:
  /// The labels and the outputs must outlive this. Cards keep the look that they have in the earlier
  /// labeling.
  LabelOutputs(const FilmLabels &labels, Outputs &outputs,
               const QgsAbstractVectorLayerLabeling *earlier = nullptr);

  /// Writes PRESENCES and CONFLICTS.
  void writeInstance();
  /// Writes ACTIVITIES, and the figures of the schedule.
  void writeSchedule(const ScheduledFilm &scheduled);

private:
  const FilmLabels &mLabels;
  Outputs &mOutputs;
  RowLayout mLayout;
  LabelStyle mStyle;
};

inline QVariant orEmpty(std::optional<double> value) {
  return value ? QVariant(*value) : QVariant();
}

} // namespace tl
