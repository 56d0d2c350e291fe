#pragma once

#include "processing/film/model/planned_label.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/measured_scene.h"

namespace tl {

/// What a label is known by. Any of it may be missing in a table from elsewhere.
struct LabelFacts {
  QString key = {};
  QString text = {};
  QString layer = {};
  QString feature = {};
  QString track = {};
  QString id = {};

  static LabelFacts of(const LabelContent &content) {
    return {.key = content.key,
            .text = content.steps.front().text,
            .layer = content.layerName,
            .feature = QString::number(content.featureId),
            .track = content.trackId};
  }
  static LabelFacts of(const PlannedLabel &label, const LabelLook &look) {
    return {.key = look.key,
            .text = look.text,
            .layer = look.source.layer,
            .feature = look.source.feature ? QString::number(*look.source.feature) : QString(),
            .track = look.source.track,
            .id = idOf(label.id)};
  }
  bool operator==(const LabelFacts &) const = default;
};

/// Returns the same for texts that differ only in their line breaks, their letter case or how accents are
/// encoded.
inline QString comparable(const QString &text) {
  return text.simplified().normalized(QString::NormalizationForm_C).toCaseFolded();
}

} // namespace tl
