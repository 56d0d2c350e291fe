#pragma once

#include <qgsexpression.h>
#include <qgsfeaturerequest.h>
#include <qgsfields.h>

/// Parameters that take a field's name or an expression.
namespace tl {

/// The fields that an expression names. Nothing for a text that is no expression.
inline QStringList fieldsUsedBy(const QString &text) {
  QSet<QString> used = QgsExpression(text).referencedColumns();
  used.remove(QgsFeatureRequest::ALL_ATTRIBUTES);
  QStringList names = used.values();
  names.sort();
  return names;
}

/// The field whose name the text is, bare or in double quotes; -1 for any other text.
inline int fieldNamedBy(const QString &text, const QgsFields &fields) {
  if (const int bare = fields.lookupField(text); bare >= 0)
    return bare;
  return QgsExpression(text).isField() ? fields.lookupField(fieldsUsedBy(text).value(0)) : -1;
}

} // namespace tl
