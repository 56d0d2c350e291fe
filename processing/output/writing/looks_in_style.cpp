#include "processing/output/writing/looks_in_style.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/values/stable_hash.h"

#include <qgsexpressioncontextutils.h>

namespace tl {
namespace {

constexpr auto kVariablePrefix = "temporal_labeling_looks_";

QString idOfLooks(const QString &text) {
  return QString::number(StableHash().addText(text).value(), 36);
}

} // namespace

LayerContent withLooksInStyle(const LayerContent &content) {
  const int column = content.fields.lookupField(field::kLooks);
  if (column < 0)
    return content;
  QVariantMap variables;
  content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &) {
    if (const QString text = cells[column].toString(); !text.isEmpty())
      variables.insert(kVariablePrefix + idOfLooks(text), text);
  });
  LayerContent narrow = content;
  narrow.fields.clear();
  for (int index = 0; index < content.fields.count(); ++index)
    narrow.fields.append(index == column ? compat::field(field::kLooksId, QMetaType::QString)
                                         : content.fields.at(index));
  narrow.fill = [fill = content.fill, column](const LayerContent::AddRow &add) {
    fill([&](QVector<QVariant> cells, const QgsGeometry &geometry) {
      cells[column] = cells[column].isNull() ? QVariant() : idOfLooks(cells[column].toString());
      add(std::move(cells), geometry);
    });
  };
  narrow.style = [style = content.style, variables](QgsVectorLayer &layer) {
    QgsExpressionContextUtils::setLayerVariables(&layer, variables);
    if (layer.fields().lookupField(field::kLooks) < 0)
      layer.addExpressionField(QStringLiteral("var('%1' || \"%2\")").arg(kVariablePrefix, field::kLooksId),
                               compat::field(field::kLooks, QMetaType::QString));
    if (style)
      style(layer);
  };
  return narrow;
}

} // namespace tl
