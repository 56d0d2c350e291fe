#pragma once

#include "core/model/instance.h"
#include "processing/labels/style/layer_style.h"
#include "processing/output/rows/label_facts.h"

namespace tl {

/// An instance with the rows that its presences came from or go to.
struct InstanceTable {
  Instance instance;
  QgsFields fields;
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  QgsCoordinateReferenceSystem crs;
  std::vector<QgsFeature> rows; ///< One a presence.
  QVariantList labelIds;        ///< Null for a label that is never in view.
  QStringList obstacleNames;
  LabelStyle style;
  /// What was thinned out, if the instance was built and not read.
  struct LeftOut {
    LabelFacts facts;
    Span span;
    Point anchor; ///< In the middle of the span.
  };
  std::vector<LeftOut> leftOut;

  /// The label's text where the rows have one, else its id.
  QString labelName(int label) const {
    const auto presences =
        label < instance.labelCount() ? instance.presencesOf(label) : std::span<const int>();
    const QString text =
        presences.empty() ? QString() : rows[presences[0]].attribute(field::kText).toString();
    return text.isEmpty() ? labelIds[label].toString() : text.simplified();
  }
};

} // namespace tl
