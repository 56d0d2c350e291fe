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

/// Returns the fields with a column of ids in the place of each that is kept in the style.
QgsFields withIdColumns(const QgsFields &fields) {
  QgsFields narrow;
  for (QgsField column : fields) {
    for (const auto &[texts, ids] : field::kKeptInStyle)
      column = column.name() == texts ? compat::field(ids, QMetaType::QString) : column;
    narrow.append(column);
  }
  return narrow;
}

} // namespace

LayerContent withLooksInStyle(const LayerContent &content) {
  std::vector<int> columns;
  for (const field::KeptInStyle &kept : field::kKeptInStyle) {
    if (const int column = content.fields.indexOf(kept.texts); column >= 0)
      columns.push_back(column);
  }
  if (columns.empty())
    return content;
  QVariantMap variables;
  content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &) {
    for (const int column : columns) {
      if (const QString text = cells[column].toString(); !text.isEmpty())
        variables.insert(kVariablePrefix + idOfLooks(text), text);
    }
  });
  LayerContent narrow = content;
  narrow.fields = withIdColumns(content.fields);
  narrow.fill = [fill = content.fill, columns](const LayerContent::AddRow &add) {
    fill([&](QVector<QVariant> cells, const QgsGeometry &geometry) {
      for (const int column : columns)
        cells[column] = cells[column].isNull() ? QVariant() : idOfLooks(cells[column].toString());
      add(std::move(cells), geometry);
    });
  };
  narrow.style = [style = content.style, variables](QgsVectorLayer &layer) {
    QgsExpressionContextUtils::setLayerVariables(&layer, variables);
    for (const auto &[texts, ids] : field::kKeptInStyle) {
      if (layer.fields().lookupField(ids) >= 0 && layer.fields().lookupField(texts) < 0)
        layer.addExpressionField(QStringLiteral("var('%1' || \"%2\")").arg(kVariablePrefix, ids),
                                 compat::field(texts, QMetaType::QString));
    }
    if (style)
      style(layer);
  };
  return narrow;
}

} // namespace tl
