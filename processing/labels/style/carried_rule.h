#pragma once

#include "processing/input/values/stored_value.h"
#include "processing/labels/style/split_expression.h"
#include "processing/labels/typesetting/placing.h"

#include <qgspallabeling.h>

#include <optional>

namespace tl {

class CarriedSymbols;

/// A carried rule is the label settings of a source layer's rule, made to draw from the rows of our layers.
/// The plan decides where and when a label is shown. All else is QGIS's own copy of the settings, with the
/// feature's values read from columns.
class CarriedRule {
public:
  /// An input is a value that each row must hold.
  struct Input {
    /// This is the name of the property or the field that the value is for.
    QString name;
    /// The expression is evaluated on the source layer. It is empty for the label's finished text.
    QString expression;
    /// This is true for a property's whole value, and false for a part of an expression.
    bool isWhole = false;
  };
  /// This says whether a label's offset comes from the settings or from its row, and in which unit the row
  /// has it.
  enum class Offsets { FromSettings, InPixels, InMapUnits };
  /// This says what the plan's rows need of the style.
  struct Needs {
    /// This is the expression for a row's anchor. It is empty if the anchor is the row's geometry.
    QString position;
    bool hasLabelsSetByHand = false;
    bool hasMovingLabelsSetByHand = false;
    bool hasCalloutEnds = false;
    bool hasTurnedLabels = false;
    bool hasFloatingLabels = false;
    /// Multiplying the map's scale by this gives the size of a pixel in map units.
    double pixelSizePerScale = 1;
    /// This says whether the layer of labels has this rule's reference scale.
    bool sharesReferenceScale = false;
  };

  /// `sharesReferenceScale` says whether all planned layers have the same reference scale.
  CarriedRule(QString title, const QgsPalLayerSettings &source, double referenceScale,
              bool sharesReferenceScale, Siting siting);

  const QString &title() const { return mTitle; }
  const std::vector<Input> &inputs() const { return mInputs; }
  Offsets offsets() const { return mOffsets; }
  double referenceScale() const { return mReferenceScale; }
  bool hasCallout() const;
  /// Returns a rule with the same look and inputs, whose labels take their offsets from the rows, in pixels.
  CarriedRule withOffsetsInPixels(QString title) const;
  /// Returns a rule with the same look and inputs, whose labels lie at the end of a leader.
  CarriedRule withLeader() const;

  /// Makes the rule's labels bring the symbols of their layer, whose inputs follow the rule's own.
  void carry(std::shared_ptr<const CarriedSymbols> symbols);
  /// Returns null unless the rule's labels bring symbols.
  const CarriedSymbols *symbols() const { return mSymbols.get(); }
  int ownInputCount() const;

  /// Returns the value of each own input for the context's feature. `text` is the label's text as QGIS gives
  /// it, and `lines` is that text wrapped and without markup.
  std::vector<StoredValue> evaluate(QgsExpressionContext &context, const QString &text, const QString &lines);
  /// Returns the settings that draw the rows. `input` gives the expression that reads each input from a row.
  QgsPalLayerSettings settings(const std::function<QString(int)> &input, const Needs &needs) const;

private:
  struct CarriedExpression {
    SplitExpression expression;
    int firstInput = 0;
  };

  CarriedExpression adopt(const QString &name, const QString &expression);
  void keepOnlyTheLook();
  void placeAsPlanned(QgsPalLayerSettings &settings, const Needs &needs) const;

  QString mTitle;
  QgsPalLayerSettings mSettings;
  double mReferenceScale;
  Siting mSiting;
  Offsets mOffsets = Offsets::FromSettings;
  bool mHasLeader = false;
  std::vector<Input> mInputs;
  std::shared_ptr<const CarriedSymbols> mSymbols;
  /// There is one evaluator for each own input, from the first call of `evaluate` on.
  std::vector<QgsExpression> mEvaluators;
  /// This is set if the text itself depends on the frame.
  std::optional<CarriedExpression> mText;
  std::vector<CarriedExpression> mProperties;
};

} // namespace tl
