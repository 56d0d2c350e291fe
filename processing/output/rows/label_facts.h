#pragma once

#include "processing/labels/measure/measured_scene.h"

namespace tl {

/// What a label is known by. Any of it may be missing in a table from elsewhere.
struct LabelFacts {
  QString key;
  QString text;
  QString layer;
  QString feature;
  QString track;
  QString id = {};

  static LabelFacts of(const Caption &caption) {
    return {caption.key, caption.steps.front().text, caption.layerName, QString::number(caption.featureId),
            caption.trackId};
  }
  bool operator==(const LabelFacts &) const = default;
};

/// The same for texts that differ only in their line breaks, their letter case or how accents are encoded.
inline QString comparable(const QString &text) {
  return text.simplified().normalized(QString::NormalizationForm_C).toCaseFolded();
}

} // namespace tl
