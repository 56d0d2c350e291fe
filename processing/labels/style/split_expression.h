#pragma once

#include <QStringList>

#include <functional>

namespace tl {

/// An expression of a source layer, split so that it can be evaluated without that layer. What depends on the
/// feature becomes *inputs*, whose values rows can hold. What depends on the frame stays an expression.
class SplitExpression {
public:
  explicit SplitExpression(const QString &expression);

  /// Expressions for the source layer. One that cannot be split is its own only input.
  const QStringList &inputs() const { return mInputs; }
  /// Whether nothing is left but the only input.
  bool isAllInput() const { return mPieces.size() == 2 && mPieces.join(QString()).isEmpty(); }
  /// The expression with another in place of each input.
  QString with(const std::function<QString(int)> &input) const;

private:
  QStringList mInputs;
  QStringList mPieces; ///< Before, between and after the inputs.
};

} // namespace tl
