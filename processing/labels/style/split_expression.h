#pragma once

#include <QStringList>

#include <functional>

namespace tl {

/// This is an expression of a source layer, split so that it can be evaluated without that layer. What
/// depends on the feature becomes *inputs*, whose values rows can hold. What depends on the frame stays an
/// expression.
class SplitExpression {
public:
  explicit SplitExpression(const QString &expression);

  /// Returns the inputs as expressions for the source layer. An expression that cannot be split is its own
  /// only input.
  const QStringList &inputs() const { return mInputs; }
  /// Returns whether the whole expression is one input.
  bool isAllInput() const { return mPieces.size() == 2 && mPieces.join(QString()).isEmpty(); }
  /// Returns the expression with `input(i)` in place of the input with the index i.
  QString with(const std::function<QString(int)> &input) const;

private:
  QStringList mInputs;
  /// These are the pieces of text before, between and after the inputs.
  QStringList mPieces;
};

} // namespace tl
