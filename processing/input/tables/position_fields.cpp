#include "processing/input/tables/position_fields.h"

#include "processing/input/tables/table.h"
#include "processing/input/values/given_field.h"

namespace tl {
namespace {

constexpr auto kReadAnyTable = "read a table of positions";
constexpr auto kUsedPositionFields = "used the position fields";

} // namespace

QString PositionFields::cure() {
  return Text::tr("X_FIELD and Y_FIELD can give the longitude and the latitude, as columns or expressions.");
}

QStringList PositionFields::columnsNeededIn(const QStringList &header) const {
  QStringList columns;
  for (const QString &text : texts) {
    if (text.isEmpty())
      continue;
    const bool isColumn = std::ranges::any_of(
        header, [&](const QString &name) { return Table::matchedName(name) == Table::matchedName(text); });
    columns << (isColumn || QgsExpression(text).hasParserError() ? QStringList{text} : fieldsUsedBy(text));
  }
  columns.removeDuplicates();
  return columns;
}

QString PositionFields::description() const {
  QStringList parts;
  for (std::size_t axis = 0; axis < texts.size(); ++axis) {
    if (texts[axis].isEmpty())
      continue;
    parts << Text::tr("%1 is “%2”").arg(kParameters[axis], texts[axis]);
    if (const QgsExpression expression(texts[axis]); expression.hasParserError())
      parts.last() += Text::tr(" (unless that is a column's name, it is no valid expression: %1)")
                          .arg(expression.parserErrorString().simplified());
  }
  return parts.join(Text::tr(" and "));
}

void PositionFields::noteTable(const Run &run, bool hasUsedThem) const {
  run.note(kReadAnyTable);
  if (hasUsedThem)
    run.note(kUsedPositionFields);
}

void PositionFields::checkUse(const Run &run) const {
  if (isEmpty() || run.hasNoted(kUsedPositionFields))
    return;
  if (run.hasNoted(kReadAnyTable))
    fail(Text::tr(
             "%1, but no table of this run has all the columns that they name. Correct them, or leave them "
             "empty for a guess.")
             .arg(description()));
  run.warn(
      Text::tr("X_FIELD and Y_FIELD are not used: they are for tables, and each layer of this run has its "
               "own geometry."));
}

} // namespace tl
