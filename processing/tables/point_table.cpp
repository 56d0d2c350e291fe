#include "processing/tables/point_table.h"

#include "processing/qgis/map_crs.h"
#include "processing/tables/table.h"

#include <qgsmemoryproviderutils.h>

#include <QFileInfo>
#include <QRegularExpression>

namespace tl {
namespace {

/// A column that is just the word is believed before one that has it as a part, such as stop_lon.
QString columnFor(const QStringList &names, const QString &words, const QString &axis,
                  const QString &fallback) {
  const QString part = "(^|[^a-z]|decimal|gps)(%1)($|[^a-z]|deg|dd)";
  for (const QString &pattern :
       {"^(" + words + ")$", part.arg(words), "^(point_)?" + axis + "(_?coord\\w*)?$"}) {
    if (const QStringList found = names.filter(QRegularExpression(pattern)); !found.isEmpty())
      return found.front();
  }
  return fallback;
}

QStringList coordinatesIn(const QStringList &names) {
  const QString x = columnFor(names, "longitude|long|lon|lng", "x", "longitude");
  const QString y = columnFor(names, "latitude|lat", "y", "latitude");
  // With the wrong delimiter, the whole header is one name.
  return x == y ? coordinatesIn({}) : QStringList{x, y};
}

bool isMissing(const QVariant &cell) {
  return isBlank(cell) || QStringList{"na", "n/a", "#n/a", "nan", "null", "none", "-"}.contains(
                              cell.toString().trimmed().toLower());
}

/// QGIS's expressions would not take these for numbers.
std::vector<bool> columnsWithDecimalCommas(const Table &table) {
  std::vector<bool> isNumber(table.fields().count(), table.hasDecimalCommas());
  std::vector<bool> hasComma(isNumber.size());
  static const QRegularExpression kNumber(R"(^\s*[-+]?\d+(,\d+)?\s*$)");
  table.forEachRow([&](const Table::Row &row) {
    for (int column = 0; table.hasDecimalCommas() && column < int(isNumber.size()); ++column) {
      const QVariant cell = Table::cell(row, column);
      isNumber[column] = isNumber[column] && (isBlank(cell) || cell.toString().contains(kNumber));
      hasComma[column] = hasComma[column] || cell.toString().contains(',');
    }
  });
  for (std::size_t column = 0; column < isNumber.size(); ++column)
    isNumber[column] = isNumber[column] && hasComma[column];
  return isNumber;
}

std::unique_ptr<QgsVectorLayer> pointsOf(TableSource &source, const QString &name, const Run &run) {
  const Table table(source, coordinatesIn, run);
  const int x = table.column(coordinatesIn(table.names())[0]);
  const int y = table.column(coordinatesIn(table.names())[1]);
  const std::vector<bool> isConverted = columnsWithDecimalCommas(table);
  QgsFields fields;
  for (int column = 0; column < table.fields().count(); ++column) {
    const QgsField field = table.fields().at(column);
    fields.append(
        compat::field(field.name(), isConverted[column] ? QMetaType::Double : QMetaType::Type(field.type())));
  }
  QgsFeatureList points;
  int beyondDegrees = 0;
  table.forEachRow([&](const Table::Row &row) {
    QgsFeature point(fields);
    for (int column = 0; column < fields.count(); ++column) {
      if (const QVariant cell = Table::cell(row, column); !isBlank(cell))
        point.setAttribute(column, isConverted[column] ? table.number(row, column)
                                   : isText(cell)      ? cell.toString().trimmed()
                                                       : cell);
    }
    if (!isMissing(Table::cell(row, x)) && !isMissing(Table::cell(row, y))) {
      const QgsPointXY position(table.number(row, x), table.number(row, y));
      beyondDegrees += std::abs(position.x()) > 360 || std::abs(position.y()) > 91 ? 1 : 0;
      point.setGeometry(QgsGeometry::fromPointXY(position));
    }
    points << point;
  });
  if (2 * beyondDegrees > points.size())
    fail(Text::tr("The columns %1 and %2 of “%3” are no degrees of longitude and latitude. If they are "
                  "swapped, rename "
                  "them; else add the table as a “Delimited Text” layer with its CRS.")
             .arg(fields.at(x).name(), fields.at(y).name(), source.name()));
  std::unique_ptr<QgsVectorLayer> layer(
      QgsMemoryProviderUtils::createMemoryLayer(name, fields, compat::WkbType::Point, wgs84()));
  layer->dataProvider()->addFeatures(points);
  if (bool loaded = false; QFile::exists(source.styleFile()))
    layer->loadNamedStyle(source.styleFile(), loaded);
  return layer;
}

} // namespace

QgsVectorLayer *pointsOfTable(const Run &run, const QString &parameter, const QVariant &item,
                              QgsMapLayer *layer) {
  auto *table = qobject_cast<QgsVectorLayer *>(layer);
  const QString file = TableSource::textFileIn(item);
  if (layer ? !table || (table->isSpatial() && (file.isEmpty() || table->crs().isValid())) : file.isEmpty())
    return nullptr;
  const bool usesSelection = table && (run.wantsSelectionOf(parameter, *table) ||
                                       (parameter == "LAYERS" && run.flag("SELECTED_ONLY")));
  const std::unique_ptr<QgsVectorLayer> selected(
      usesSelection ? table->materialize(QgsFeatureRequest(table->selectedFeatureIds())) : nullptr);
  TableSource source = selected         ? TableSource(*selected)
                       : file.isEmpty() ? TableSource(*table)
                                        : TableSource(file);
  std::unique_ptr<QgsVectorLayer> points =
      pointsOf(source, file.isEmpty() ? table->name() : QFileInfo(file).completeBaseName(), run);
  if (usesSelection)
    points->selectAll();
  return qobject_cast<QgsVectorLayer *>(run.context().temporaryLayerStore()->addMapLayer(points.release()));
}

QList<QgsMapLayer *> layersAndTables(const Run &run, const QString &parameter) {
  return run.layers(parameter, [&](const QVariant &item, QgsMapLayer *layer) {
    return pointsOfTable(run, parameter, item, layer);
  });
}

} // namespace tl
