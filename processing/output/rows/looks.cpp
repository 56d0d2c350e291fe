#include "processing/output/rows/looks.h"

#include "processing/animation/map_camera.h"

namespace tl {
namespace {

const QString kFrom = "from";

} // namespace

QgsAttributes rowOfLooks(const std::vector<LookRow> &looks, const QgsFields &fields, QSet<QString> *varying) {
  QgsAttributes cells = looks.front().cells;
  if (looks.size() == 1)
    return cells;
  std::vector<QVariantMap> items(looks.size());
  for (int column = 0; column < cells.size(); ++column) {
    if (std::ranges::all_of(
            looks, [&](const LookRow &look) { return qgsVariantEqual(look.cells[column], cells[column]); }))
      continue;
    const QString name = fields.at(column).name();
    for (std::size_t i = 0; i < looks.size(); ++i)
      items[i][name] = looks[i].cells[column].isNull() ? QVariant() : looks[i].cells[column];
    if (varying)
      *varying << name;
  }
  const PlanRows rows(
      fields, {field::kBoxLeft, field::kBoxBottom, field::kBoxWidth, field::kBoxHeight, field::kLooks});
  PlannedLabel all;
  for (std::size_t i = 0; i < looks.size(); ++i) {
    QgsFeature row;
    row.setAttributes(looks[i].cells);
    const Box box = rows.read(row).box;
    all.box = i == 0 ? box : all.box.hull(box);
    items[i][kFrom] = toSeconds(looks[i].from);
    all.looks << items[i];
  }
  rows.write(all, cells);
  return cells;
}

std::vector<LookRow> lookRowsOf(const QgsFeature &row, const QVariantList &looks, Span span) {
  const QgsFields fields = row.fields();
  std::vector<LookRow> found;
  for (const QVariant &item : looks) {
    const QVariantMap cells = item.toMap();
    const Time from = std::max(span.start, fromSeconds(cells[kFrom].toDouble()));
    if (from == span.start)
      found.clear();
    if (from >= span.end && !found.empty())
      break;
    QgsAttributes &own = found.emplace_back(LookRow{from, row.attributes()}).cells;
    own[fields.lookupField(field::kLooks)] = QVariant();
    for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
      if (const int column = fields.indexOf(cell.key()); column >= 0)
        fields.at(column).convertCompatible(own[column] = cell->isNull() ? QVariant() : *cell);
    }
  }
  return found;
}

PlannedLabels lookByLook(PlannedLabels labels) {
  PlannedLabels single;
  std::optional<PlanRows> reader;
  for (PlannedLabel &label : labels) {
    if (label.looks.isEmpty()) {
      single.push_back(std::move(label));
      continue;
    }
    if (!reader)
      reader.emplace(label.row.fields());
    const std::vector<LookRow> looks = lookRowsOf(label.row, label.looks, label.span);
    for (std::size_t i = 0; i < looks.size(); ++i) {
      label.row.setAttributes(looks[i].cells);
      PlannedLabel &look = single.emplace_back(reader->read(label.row));
      if (i == 0)
        continue;
      // Two shapes of one text lie so close that a cross-fade would blur it.
      PlannedLabel &before = single[single.size() - 2];
      const Time reach = before.rule != look.rule ? kHalfHandover : 0;
      before.lookSpan.end = look.lookSpan.start = looks[i].from;
      before.lookReach.end = looks[i].from + reach;
      look.lookReach.start = looks[i].from - reach;
    }
  }
  return single;
}

} // namespace tl
