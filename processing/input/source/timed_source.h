#pragma once

#include "processing/input/source/things.h"

namespace tl {

/// This is a planned layer whose rows come and go. It is stored with the plan, so that playback and export
/// can work out the times of those rows again, and draw the layer by them.
struct TimedSource {
  /// The rows were sorted into things, or some are the fixes of moving points, or they were each taken by
  /// itself, or all are fixes.
  enum class Rows { Things, Fixes, Single, OnlyFixes };

  /// These three know the layer again, as the `src_…` columns of its labels do.
  QString name;
  QString key;
  QString id;
  ThingOptions things;
  Rows rows = Rows::Things;
  /// These are the layer's moving points as `packedTracks` gives them. The text is empty if it has none.
  QString tracks = {};

  /// Returns whether TIME_FIELD or END_FIELD gave the times, and not the layer's own temporal settings.
  bool usesTimeFields() const {
    return !things.timeFields.start.isEmpty() || !things.timeFields.end.isEmpty();
  }
  /// Returns whether a layer with these fields has all that TIME_FIELD and END_FIELD name.
  bool fits(const QgsFields &fields) const;
  /// Returns a sentence for a layer that no longer `fits`.
  QString lostFieldsText() const;
};

/// Keeps the list in a custom property of a layer of labels, which is stored with its style.
void storeTimedSources(const std::vector<TimedSource> &sources, QgsVectorLayer &labels);
std::vector<TimedSource> timedSourcesOf(const QgsVectorLayer &labels);
/// Returns whether any of those sources has tracks. This is quick enough for each frame.
bool hasStoredTracks(const QgsVectorLayer &labels);

} // namespace tl
