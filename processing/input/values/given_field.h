#pragma once

#include <qgsexpression.h>
#include <qgsfeaturerequest.h>
#include <qgsfields.h>

/// These functions serve the parameters that take either a field's name or an expression.
namespace tl {

/// Returns the fields that an expression names. A text that is no expression names none.
inline QStringList fieldsUsedBy(const QString &text) {
  QSet<QString> used = QgsExpression(text).referencedColumns();
  used.remove(QgsFeatureRequest::ALL_ATTRIBUTES);
  QStringList names = used.values();
  names.sort();
  return names;
}

/// Returns the index of the field whose name the text is, bare or in double quotes. Any other text gives -1.
inline int fieldNamedBy(const QString &text, const QgsFields &fields) {
  if (const int bare = fields.lookupField(text); bare >= 0)
    return bare;
  return QgsExpression(text).isField() ? fields.lookupField(fieldsUsedBy(text).value(0)) : -1;
}

} // namespace tl
