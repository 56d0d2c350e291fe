#pragma once

#include "processing/labels/measure/digits.h"
#include "processing/labels/measure/measured_scene.h"
#include "processing/labels/measure/measurement.h"
#include "processing/labels/measure/version.h"

#include <qgsrenderer.h>

namespace tl {

/// QGIS takes far longer to set a label than to read a row. So of a thing's many rows, only a few
/// *representatives* are measured. A row can represent another if their labels differ in nothing but their
/// colours, their digits and their font sizes, and if its own is at least as large in each of these.
class Representatives {
public:
  /// This says how much of the layer's symbols matters to its labels.
  enum class Symbols { WhetherDrawn, Size, All };

  /// `texts` has the expression for the text of each rule. The renderer may be null. The layer must outlive
  /// this object.
  Representatives(const LabeledLayer &layer, const QStringList &texts,
                  const std::vector<CarriedRule> &carried, const QgsFeatureRenderer *renderer,
                  Symbols symbols);
  ~Representatives();
  Representatives(const Representatives &) = delete;
  Representatives &operator=(const Representatives &) = delete;

  /// Turns to another thing, and returns the versions that are to be measured in place of its rows. Rows with
  /// different variants never represent each other. The rows must outlive the calls to `addSteps`.
  std::vector<Version> chooseFor(std::span<const Version> rows);
  /// Appends what the rows in a span say, given what was measured for their representative.
  void addSteps(Span span, const Measurement &measured, std::vector<LabelContent::Step> &steps);

private:
  /// This is a label text in which rows may have other digits than their representative.
  struct NumberedText {
    QgsExpression expression;
    Markup markup = Markup::None;
    DigitWidths widths;
  };
  /// This tells how the labels of one rule are retold for another row.
  struct Retelling {
    /// This is an index into `mTexts`, or -1 if a row always has the text of its representative.
    int text = -1;
    /// These inputs of the carried rule are evaluated for each row. Each comes with its index.
    std::vector<std::pair<int, QgsExpression>> inputs = {};
  };
  /// This holds all of one row that decides which rows can represent it.
  struct Traits {
    /// This text holds all that two rows must have in common for one to be measured in place of the other.
    QString kind;
    /// These are the widths of the row's numbers and its font sizes. A representative is at least as large in
    /// each.
    std::vector<double> sizes;
  };

  void adoptRule(int rule, const QString &text, const CarriedRule &carried);
  void adoptRenderer(const QgsFeatureRenderer &renderer, Symbols symbols);
  void requireSame(const QString &expression);
  QgsExpression prepared(const QString &expression);
  Traits traitsOf(const Version &row);

  const LabeledLayer &mLayer;
  QgsRenderContext mContext;
  /// This is set for a renderer that puts values into classes, so that rows of one class can share a
  /// representative.
  std::unique_ptr<QgsFeatureRenderer> mClassifier;
  bool mNeedsSameSymbol = false;
  /// A representative has the same values of these as its rows.
  std::vector<QgsExpression> mSame;
  std::vector<QgsExpression> mFontSizes;
  std::vector<NumberedText> mTexts;
  std::vector<Retelling> mRetellings;

  std::span<const Version> mRows;
  /// These are the digits of each of `mTexts` in the first row, then in the second, and so on.
  std::vector<QString> mDigits;
};

} // namespace tl
