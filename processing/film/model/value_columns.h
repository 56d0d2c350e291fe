#pragma once

#include "processing/labels/measure/measured_scene.h"

#include <qgsfeature.h>

namespace tl {

/// The columns that hold the inputs of the carried rules. Where a value changes while its label is in view,
/// its column holds a JSON list, with one item more than the row's `changes`.
class ValueColumns {
public:
  /// Makes the columns that these labels need.
  ValueColumns(const std::vector<CarriedRule> &rules, const std::vector<const LabelContent *> &contents);

  /// Whether a column has a name that one of these could have.
  static bool isOneOfThem(const QString &name);

  const QgsFields &fields() const { return mFields; }
  /// Returns the values of a label during a presence, one for each of the fields.
  QgsAttributes valuesOf(const LabelContent &content, Span presence) const;
  /// Returns the expression that reads a rule's input from a row.
  QString expressionFor(int rule, int input) const;

private:
  struct Column {
    QString name;
    StoredValue::Kind kind = StoredValue::Kind::Null;
    bool changes = false;
    bool hasNull = false;
    bool isList = false;
    int field = -1; ///< This is -1 for a text that never changes, which is in `text`.
  };

  int columnFor(const CarriedRule::Input &input, const std::vector<int> &taken);

  std::vector<Column> mColumns;
  QHash<QString, int> mByKey;
  std::vector<std::vector<int>> mColumnsOfRule;
  QgsFields mFields;
};

} // namespace tl
