#include "processing/film/model/value_columns.h"

#include "processing/animation/layer_fields.h"
#include "processing/labels/style/play_expressions.h"

#include <QRegularExpression>

namespace tl {
namespace {

using Kind = StoredValue::Kind;

/// The name of a Shapefile's column has at most so many letters.
constexpr int kLongestName = 10;

} // namespace

/// Rules share the column of a property, and that of equal parts of expressions.
int ValueColumns::columnFor(const CarriedRule::Input &input, const std::vector<int> &taken) {
  QString key = input.isWhole ? "property " + input.name : input.expression;
  while (input.isWhole && mByKey.contains(key) && std::ranges::count(taken, mByKey[key]) > 0)
    key += '+';
  if (mByKey.contains(key))
    return mByKey[key];
  const QString stem = input.expression.isEmpty()
                           ? input.name
                           : "v_" + input.name.toLower().remove(QRegularExpression("[^a-z0-9]"));
  QString name = stem.left(kLongestName);
  for (int number = 2; std::ranges::count(mColumns, name, &Column::name) > 0; ++number)
    name = stem.left(kLongestName - int(QString::number(number).size())) + QString::number(number);
  mColumns.push_back({name});
  return mByKey[key] = int(mColumns.size()) - 1;
}

bool ValueColumns::isOneOfThem(const QString &name) {
  return name.startsWith("v_") || name.startsWith(field::kText) || name.startsWith("markup");
}

ValueColumns::ValueColumns(const std::vector<CarriedRule> &rules,
                           const std::vector<const LabelContent *> &contents)
    : mColumnsOfRule(rules.size()) {
  for (const LabelContent *content : contents) {
    std::vector<int> &columns = mColumnsOfRule[content->rule];
    while (columns.size() < rules[content->rule].inputs().size())
      columns.push_back(columnFor(rules[content->rule].inputs()[columns.size()], columns));
    for (const LabelContent::Step &step : content->steps) {
      for (std::size_t input = 0; input < columns.size(); ++input) {
        Column &column = mColumns[columns[input]];
        column.kind = StoredValue::common(column.kind, step.values[input].kind());
        column.hasNull = column.hasNull || step.values[input].kind() == Kind::Null;
        column.changes = column.changes || step.values[input] != content->steps.front().values[input];
        // Some formats trim a cell, or take an empty one for null. Inside a list, a text stays as it is.
        const StoredValue &value = step.values[input];
        column.isList = column.isList || column.changes ||
                        (!rules[content->rule].inputs()[input].isWhole && value.kind() == Kind::Text &&
                         (value.text().isEmpty() || value.text() != value.text().trimmed()));
      }
    }
  }
  for (Column &column : mColumns) {
    if (column.name == field::kText && !column.changes)
      continue;
    column.field = mFields.count();
    // MapInfo would store an empty number as 0.
    const bool isNumber =
        (column.kind == Kind::Integer || column.kind == Kind::Number) && !column.isList && !column.hasNull;
    mFields.append(compat::field(column.name == field::kText ? "texts" : column.name,
                                 !isNumber                      ? QMetaType::QString
                                 : column.kind == Kind::Integer ? QMetaType::LongLong
                                                                : QMetaType::Double));
  }
  if (std::ranges::any_of(mColumns, &Column::changes))
    mFields.append(compat::field(field::kChanges, QMetaType::QString));
}

QgsAttributes ValueColumns::valuesOf(const LabelContent &content, Span presence) const {
  QgsAttributes cells(mFields.count());
  const std::span steps(stepAt(content, presence.start), stepAt(content, presence.end - 1) + 1);
  const std::vector<int> &columns = mColumnsOfRule[content.rule];
  for (std::size_t input = 0; input < columns.size(); ++input) {
    const Column &column = mColumns[columns[input]];
    if (column.field < 0)
      continue;
    const StoredValue &first = steps.front().values[input];
    QVariantList values;
    for (std::size_t i = 0; column.isList && i < (column.changes ? steps.size() : 1); ++i)
      values << steps[i].values[input].cell();
    cells[column.field] = column.isList ? StoredValue(values).cell()
                          : mFields[column.field].isNumeric() || first.kind() == Kind::Null ? first.cell()
                                                                                            : first.text();
  }
  return cells;
}

QString ValueColumns::expressionFor(int rule, int input) const {
  const Column &column = mColumns[mColumnsOfRule[rule][input]];
  QString cell =
      QgsExpression::quotedColumnRef(column.field < 0 ? column.name : mFields[column.field].name());
  if (column.isList)
    cell = QStringLiteral("from_json(%1)[%2]").arg(cell, column.changes ? expression::step() : "0");
  else if (column.hasNull && (column.kind == Kind::Integer || column.kind == Kind::Number))
    cell = QStringLiteral("to_real(nullif(%1, ''))").arg(cell);
  // A Shapefile cuts a long list.
  if (column.changes && column.name == field::kText)
    cell = QStringLiteral("coalesce(%1, \"text\")").arg(cell);
  return StoredValue::restored(column.kind, cell);
}

} // namespace tl
