#include "processing/output/writing/looks_in_style.h"

#include "processing/animation/layer_fields.h"

#include <qgsexpressioncontextutils.h>

namespace tl {
namespace {

constexpr auto kVariablePrefix = "temporal_labeling_looks_";

} // namespace

LayerContent withLooksInStyle(const LayerContent &content) {
  const int column = content.fields.lookupField(field::kLooks);
  if (column < 0)
    return content;
  QHash<QString, int> numbers;
  QVariantMap variables;
  content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &) {
    const QString text = cells[column].toString();
    if (text.isEmpty() || numbers.contains(text))
      return;
    numbers.insert(text, int(numbers.size()) + 1);
    variables.insert(kVariablePrefix + QString::number(numbers.size()), text);
  });
  LayerContent narrow = content;
  narrow.fields.clear();
  for (int index = 0; index < content.fields.count(); ++index)
    narrow.fields.append(index == column ? compat::field(field::kLooksNumber, QMetaType::Int)
                                         : content.fields.at(index));
  narrow.fill = [fill = content.fill, column, numbers](const LayerContent::AddRow &add) {
    fill([&](QVector<QVariant> cells, const QgsGeometry &geometry) {
      cells[column] = numbers.value(cells[column].toString());
      add(std::move(cells), geometry);
    });
  };
  narrow.style = [style = content.style, variables](QgsVectorLayer &layer) {
    QgsExpressionContextUtils::setLayerVariables(&layer, variables);
    if (layer.fields().lookupField(field::kLooks) < 0)
      layer.addExpressionField(
          QStringLiteral("var('%1' || \"%2\")").arg(kVariablePrefix, field::kLooksNumber),
          compat::field(field::kLooks, QMetaType::QString));
    if (style)
      style(layer);
  };
  return narrow;
}

} // namespace tl
