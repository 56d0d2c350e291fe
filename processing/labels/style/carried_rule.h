#pragma once

#include "processing/input/values/stored_value.h"
#include "processing/labels/style/split_expression.h"
#include "processing/labels/typesetting/placing.h"

#include <qgspallabeling.h>

#include <optional>

namespace tl {

/// The label settings of a source layer's rule, made to draw from the rows of our layers. The plan decides
/// where and when; all else is QGIS's own copy of the settings, with the feature's values read from columns.
class CarriedRule {
public:
  /// A value that each row must hold.
  struct Input {
    QString name;         ///< Of the property or the field that it is for.
    QString expression;   ///< For the source layer; empty for the label's finished text.
    bool isWhole = false; ///< A property's whole value, and not a part of an expression.
  };
  /// Where a row's offset comes from.
  enum class Offsets { FromSettings, InPixels, InMapUnits };
  /// What the plan's rows need of the style.
  struct Needs {
    QString position; ///< The expression for a row's anchor; empty if that is its geometry.
    bool hasLabelsSetByHand = false;
    bool hasMovingLabelsSetByHand = false;
    bool hasCalloutEnds = false;
    bool hasTurnedLabels = false;
    double pixelSizePerScale = 1; ///< Map units.
    /// Whether the layer of labels has this rule's reference scale.
    bool sharesReferenceScale = false;
  };

  /// `sharesReferenceScale` says whether all planned layers have the same.
  CarriedRule(QString title, const QgsPalLayerSettings &source, double referenceScale,
              bool sharesReferenceScale, Siting siting);

  const QString &title() const { return mTitle; }
  const std::vector<Input> &inputs() const { return mInputs; }
  Offsets offsets() const { return mOffsets; }
  double referenceScale() const { return mReferenceScale; }
  bool hasCallout() const;

  /// For the context's feature. `text` is the label's as QGIS gives it, and `lines` the same as it reads.
  std::vector<StoredValue> evaluate(QgsExpressionContext &context, const QString &text, const QString &lines);
  /// `input` gives the expression that reads each input from a row.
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
  std::vector<Input> mInputs;
  std::vector<QgsExpression> mEvaluators; ///< One an input, once they are needed.
  std::optional<CarriedExpression> mText; ///< Where the text itself depends on the frame.
  std::vector<CarriedExpression> mProperties;
};

} // namespace tl
