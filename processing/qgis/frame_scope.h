#pragma once

#include <qgsexpressioncontextutils.h>

#include <memory>

namespace tl {

/// Returns the map's variables, for expressions that serve many frames. QGIS calls some of them static, such
/// as the frame's number and the zoom level, and a prepared expression would keep their first values. So none
/// is static here.
inline std::unique_ptr<QgsExpressionContextScope> frameScopeOf(const QgsMapSettings &map) {
  std::unique_ptr<QgsExpressionContextScope> scope(QgsExpressionContextUtils::mapSettingsScope(map));
  for (const QString &name : scope->variableNames())
    scope->setVariable(name, scope->variable(name), /*isStatic=*/false);
  return scope;
}

} // namespace tl
