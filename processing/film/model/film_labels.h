#pragma once

#include "core/model/instance.h"
#include "processing/film/model/label_facts.h"
#include "processing/film/model/value_columns.h"
#include "processing/labels/style/layer_style.h"

#include <set>
#include <variant>

namespace tl {

/// The label rules of the source layers, with all that it takes to make a style of them.
struct CarriedStyle {
  std::vector<CarriedRule> rules;
  /// What the labels need of each rule that they use, by the rule's index.
  std::map<int, CarriedRule::Needs> needs;
  ValueColumns columns;
  std::vector<TimedSource> timedSources = {};
  std::vector<SymbolSource> plannedSources = {};
};

/// How the table was laid out that presences were read from. Their showings are written in the same way.
struct StoredLayout {
  QgsFields fields;
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  LabelStyle style;
};

/// The labels of a film: the instance that the solvers see, and what each of its presences says and looks
/// like.
struct FilmLabels {
  /// A span for which a label was thinned out.
  struct LeftOut {
    LabelFacts facts;
    Span span;
    /// Where the label is in the middle of the span.
    Point anchor;
  };

  Instance instance;
  /// There is one for each presence of the instance.
  PlannedLabels presences;
  /// The id of each label, which is null for one that is never in view.
  QVariantList labelIds;
  QStringList obstacleNames;
  QgsCoordinateReferenceSystem crs;
  /// Labels were either read from a table, or built from layers.
  std::variant<StoredLayout, CarriedStyle> origin;
  // Only labels that were built have the members below.
  std::vector<LeftOut> leftOut;
  /// These are the rows of the labels whose things have several, or have an id.
  std::multimap<int, std::shared_ptr<const RowFacts>> rowsOfLabels;
  /// These labels are of features that are there for less time than a showing needs.
  std::set<int> briefLabels;
  /// This differs between two builds if the features in view, their texts or their fonts do.
  QString fingerprint;

  /// Returns the label's text if it has one, and else its id.
  QString labelName(int label) const {
    const auto own = label < instance.labelCount() ? instance.presencesOf(label) : std::span<const int>();
    const QString text = own.empty() ? QString() : presences[own.front()].firstLook().text;
    return text.isEmpty() ? labelIds[label].toString() : text.simplified();
  }
};

} // namespace tl
