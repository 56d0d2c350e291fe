#include "processing/output/rows/look_cells.h"

#include "processing/animation/layer_fields.h"

namespace tl {
namespace {

const QString kFrom = "from";

} // namespace

QVariantList differencesOf(const std::vector<LookCells> &looks, const QgsFields &fields,
                           QSet<QString> *varying) {
  std::vector<QVariantMap> items(looks.size());
  for (int column = 0; column < fields.count(); ++column) {
    const auto isAsInFirst = [&](const LookCells &look) {
      return qgsVariantEqual(look.cells[column], looks.front().cells[column]);
    };
    if (std::ranges::all_of(looks, isAsInFirst))
      continue;
    const QString name = fields.at(column).name();
    for (std::size_t i = 0; i < looks.size(); ++i)
      items[i][name] = looks[i].cells[column].isNull() ? QVariant() : looks[i].cells[column];
    if (varying)
      *varying << name;
  }
  QVariantList list;
  for (std::size_t i = 0; i < looks.size(); ++i) {
    items[i][kFrom] = toSeconds(looks[i].from);
    list << items[i];
  }
  return list;
}

std::vector<LookCells> lookCellsOf(const QgsFeature &row, const QVariantList &looks, Span span) {
  const QgsFields fields = row.fields();
  std::vector<LookCells> found;
  for (const QVariant &item : looks) {
    const QVariantMap cells = item.toMap();
    const Time from = std::max(span.start, fromSeconds(cells[kFrom].toDouble()));
    if (from == span.start)
      found.clear();
    if (from >= span.end && !found.empty())
      break;
    QgsAttributes &own = found.emplace_back(LookCells{from, row.attributes()}).cells;
    own[fields.lookupField(field::kLooks)] = QVariant();
    for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
      if (const int column = fields.indexOf(cell.key()); column >= 0)
        fields.at(column).convertCompatible(own[column] = cell->isNull() ? QVariant() : *cell);
    }
  }
  return found;
}

} // namespace tl
