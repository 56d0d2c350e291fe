#pragma once

#include "processing/qgis/messages.h"

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>
#include <qgsfeaturerequest.h>

namespace tl {

/// Returns a field that the expression uses and `fields` lacks, or an empty text if there is none. An
/// expression with attribute() or try() may lack fields, and one with aggregate() names those of other
/// layers, so none of these is checked.
inline QString missingFieldOf(const QgsExpression &expression, const QgsFields &fields) {
  const bool mayLackFields = expression.referencedFunctions().intersects({"attribute", "aggregate", "try"});
  for (const QString &column : mayLackFields ? QSet<QString>() : expression.referencedColumns()) {
    if (column != QgsFeatureRequest::ALL_ATTRIBUTES && fields.lookupField(column) < 0)
      return column;
  }
  return {};
}

/// This is an expression over one layer's features, whose errors name the parameter, the layer and the
/// feature.
class FeatureExpression {
public:
  FeatureExpression() = default;
  /// `role` names the parameter in messages. A bare field name needs no quotes, and an empty text makes an
  /// expression that is not set.
  FeatureExpression(const QString &text, QString role, QString layer, const QgsExpressionContext &context)
      : mRole(std::move(role)), mLayer(std::move(layer)), mIsSet(!text.trimmed().isEmpty()) {
    if (!mIsSet)
      return;
    const QgsFields fields = context.fields();
    mExpression = QgsExpression(fields.lookupField(text) >= 0 ? QgsExpression::quotedColumnRef(text) : text);
    if (mExpression.hasParserError())
      fail(Text::tr("%1 “%2” is no valid expression for layer “%3”: %4. Correct it.")
               .arg(mRole, text, mLayer, mExpression.parserErrorString().simplified()));
    if (const QString missing = missingFieldOf(mExpression, fields); !missing.isEmpty())
      fail(Text::tr("%1 uses the field “%2”, which layer “%3” does not have. Use one of %4, or "
                    "attribute('%2') for a field that only some layers have.")
               .arg(mRole, missing, mLayer, fields.names().join(", ")));
    mExpression.prepare(&context);
  }

  bool isSet() const { return mIsSet; }

  /// Returns the value for the context's current feature. It is null if the expression is not set.
  QVariant value(const QgsExpressionContext &context) {
    if (!mIsSet)
      return {};
    QVariant result = mExpression.evaluate(&context);
    if (mExpression.hasEvalError())
      fail(Text::tr("%1: %2 “%3” fails: %4. Correct the expression or the feature.")
               .arg(featureText(mLayer, context.feature().id()), mRole, mExpression.expression(),
                    mExpression.evalErrorString()));
    return result;
  }

private:
  QgsExpression mExpression;
  QString mRole;
  QString mLayer;
  bool mIsSet = false;
};

} // namespace tl
