#pragma once

#include "processing/animation/layer_fields.h"
#include "processing/film/model/planned_label.h"

namespace tl {

/// Returns the fields that all presences have, and those of the others that are named.
QgsFields presenceFields(const QStringList &optional = {});
/// Returns the fields of presences, with what a showing has besides.
QgsFields showingFields(const QgsFields &ofPresences);

/// Whether a layer of labels has this column from us, and not from the user or from its format.
bool isOurColumn(const QString &name);

/// The one writer of planned labels as rows.
class LabelRowWriter {
public:
  /// `styleFields` are those among the fields that take a look's `styleValues`.
  LabelRowWriter(const QgsFields &fields, const QgsFields &styleFields);

  /// If `varying` is given, it gets the names of the columns in which the label's looks differ.
  QgsAttributes cellsOf(const PlannedLabel &label, QSet<QString> *varying = nullptr) const;

private:
  QgsAttributes cellsOf(const PlannedLabel &label, const LabelLook &look) const;

  QgsFields mFields;
  /// Each of these lists has a position among the fields for each of our columns, or -1.
  std::vector<int> mAllColumns;
  std::vector<int> mShowingColumns;
  std::vector<int> mStyleColumns;
};

/// The one reader of rows as planned labels.
class LabelRowReader {
public:
  /// If any columns are named, it reads only those.
  explicit LabelRowReader(const QgsFields &fields, const QStringList &only = {});

  /// Fails for a row of a later format than this version knows.
  PlannedLabel read(const QgsFeature &row) const;

private:
  std::vector<int> mColumns;
  /// This is -1 unless the rows are in a format that keeps their looks in the style.
  int mLooksIdColumn;
  int mOffsetsIdColumn;
};

/// Fails for a row whose looks should be in the layer's style, but are not.
void checkLooksAreThere(const QVariant &looksId, bool hasLooks);

PlannedLabels readPlannedLabels(const QgsFeatureList &rows, const QStringList &only = {});

/// Returns a line whose Z is the film's seconds if `trackSpan` is given, and else a point. Z survives every
/// format.
QgsGeometry geometryOf(const Track &anchor, std::optional<Span> trackSpan);

} // namespace tl
