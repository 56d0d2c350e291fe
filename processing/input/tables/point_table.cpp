#include "processing/input/tables/point_table.h"

#include "core/geometry/geos.h"
#include "processing/input/tables/name_column.h"
#include "processing/input/tables/position_columns.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/whole_features.h"
#include "processing/run/own_style.h"

#include <qgsmemoryproviderutils.h>

#include <QFileInfo>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbol.h>

namespace tl {
namespace {

struct TextTable {
  QString path; ///< It is empty for a value that is no text table.
  QString filter;
};

TextTable textTableIn(const QVariant &item) {
  const QString text = isText(item) ? item.toString() : QString();
  if (const QString path = TableSource::textFileIn(text); !path.isEmpty())
    return {path, {}};
  return {TableSource::textFileIn(text.section('|', 0, 0)), text.section("|subset=", 1)};
}

/// Marks the columns of numbers with decimal commas. They must be converted, since QGIS's expressions would
/// not take them for numbers.
std::vector<bool> columnsWithDecimalCommas(const Table &table, int unitRows) {
  const bool hasDecimalCommas = table.decimalMark() == DecimalMark::Comma;
  std::vector<bool> isNumber(table.fields().count(), hasDecimalCommas);
  std::vector<bool> hasComma(isNumber.size());
  if (!hasDecimalCommas)
    return hasComma;
  table.forEachRow([&](const Table::Row &row) {
    if (unitRows-- > 0)
      return;
    for (int column = 0; column < int(isNumber.size()); ++column) {
      const QVariant cell = Table::cell(row, column);
      isNumber[column] = isNumber[column] && (isBlank(cell) || parseNumber(cell, DecimalMark::Comma));
      hasComma[column] = hasComma[column] || cell.toString().contains(',');
    }
  });
  for (std::size_t column = 0; column < isNumber.size(); ++column)
    isNumber[column] = isNumber[column] && hasComma[column];
  return isNumber;
}

std::unique_ptr<QgsVectorLayer> pointsOf(TableSource &source, const QString &name, const QString &filterText,
                                         const PositionFields &given, const Run &run) {
  Table table(source, PositionColumns::needs(given),
              given.isEmpty() ? PositionFields::cure() : given.description() + '.', run);
  PositionColumns positions(table, given, run.expressionsFor());
  given.noteTable(run, positions.areGiven());
  const std::vector<bool> isConverted = columnsWithDecimalCommas(table, positions.unitRows());
  QgsFields fields;
  for (int column = 0; column < table.fields().count(); ++column) {
    const QgsField field = table.fields().at(column);
    fields.append(
        compat::field(field.name(), isConverted[column] ? QMetaType::Double : QMetaType::Type(field.type())));
  }
  QgsExpressionContext context;
  context.setFields(fields);
  FeatureExpression filter(filterText, Text::tr("The filter"), name, context);
  QgsFeatureList points;
  // Rows that fail the filter are added and then deleted, so that a row has the same id with any filter.
  QgsFeatureIds filteredOut;
  int beyondDegrees = 0;
  int unitRows = positions.unitRows();
  table.forEachRow([&](const Table::Row &row) {
    if (unitRows-- > 0)
      return;
    QgsFeature point(fields, points.size() + 1);
    for (int column = 0; column < fields.count(); ++column) {
      const QVariant cell = Table::cell(row, column);
      if (isBlank(cell))
        continue;
      if (isConverted[column])
        point.setAttribute(column, table.number(row, column));
      else
        point.setAttribute(column, isText(cell) ? cell.toString().trimmed() : cell);
    }
    if (filter.isSet())
      context.setFeature(point);
    if (filter.isSet() && !filter.value(context).toBool()) {
      filteredOut << point.id();
      point = QgsFeature();
    } else if (const std::optional<QgsPointXY> position = positions.of(row)) {
      // Receivers with no fix write the latitude 91, which is no sign of another CRS.
      if (std::abs(position->x()) > 360 || std::abs(position->y()) > 91)
        ++beyondDegrees;
      point.setGeometry(QgsGeometry::fromPointXY(*position));
    }
    points << point;
  });
  if (2 * beyondDegrees > points.size() - filteredOut.size())
    fail(Text::tr(
             "The columns %1 of “%2” are no degrees of longitude and latitude, or are swapped. %3 A table in "
             "another CRS can also be added as a “Delimited Text” layer.")
             .arg(positions.description(), source.name(), PositionFields::cure()));
  QStringList said{
      Text::tr("The positions of “%1” are read from %2.").arg(source.name(), positions.description())};
  if (positions.unitRows() > 0)
    said << Text::tr("The units under its header are no point.");
  if (!given.isEmpty() && !positions.areGiven())
    said << Text::tr("That is a guess, as it lacks the columns of X_FIELD and Y_FIELD.");
  // One table may serve as the stops and as a layer to label.
  if (const QString message = said.join(' '); !run.hasNoted(message)) {
    run.note(message);
    run.info(message);
  }
  for (const QString &doubt : positions.doubts())
    run.warn(Text::tr("In “%1”: %2 %3").arg(source.name(), doubt, PositionFields::cure()));
  std::unique_ptr<QgsVectorLayer> layer(
      QgsMemoryProviderUtils::createMemoryLayer(name, fields, compat::WkbType::Point, wgs84()));
  layer->dataProvider()->addFeatures(points);
  layer->dataProvider()->deleteFeatures(filteredOut);
  // QGIS chooses a colour at random, and two parts of one film must look alike.
  if (auto *dots = dynamic_cast<QgsSingleSymbolRenderer *>(layer->renderer()))
    dots->symbol()->setColor(QColor(0xd1, 0x49, 0x5b));
  const QString guessOfQgis = layer->displayExpression();
  if (bool loaded = false; QFile::exists(source.styleFile())) {
    layer->loadNamedStyle(source.styleFile(), loaded);
    layer->setCustomProperty(kHasOwnStyle, loaded);
  }
  if (layer->displayExpression() == guessOfQgis)
    layer->setDisplayExpression(displayNameOf(*layer, positions.usedColumns()));
  for (int column = 0; column < fields.count(); ++column) {
    if (const QString unit = positions.unitOf(column); !unit.isEmpty())
      layer->setFieldAlias(column, QStringLiteral("%1 (%2)").arg(fields.at(column).name(), unit));
  }
  return layer;
}

} // namespace

bool isTextTable(const QVariant &item) {
  return !textTableIn(item).path.isEmpty();
}

QgsVectorLayer *pointsOfTable(const LayerReference &reference, const QVariant &item, QgsMapLayer *layer,
                              const Run &run) {
  auto *table = qobject_cast<QgsVectorLayer *>(layer);
  TextTable file = textTableIn(item);
  const QString name = file.path.isEmpty() && table ? table->name() : QFileInfo(file.path).completeBaseName();
  if (table && (startsWithMixedShape(*table) || isFolder(*table)))
    return nullptr;
  // A text file that is no vector layer is still read, since GDAL takes some tables of numbers for rasters.
  const bool isTextFile = !file.path.isEmpty();
  const bool hasGeometry = table && table->isSpatial() && (!isTextFile || table->crs().isValid());
  if (hasGeometry || (!table && !isTextFile))
    return nullptr;
  const std::optional<QgsFeatureIds> selection = table ? reference.selectionOf(*table) : std::nullopt;
  if (file.path.isEmpty() && !table->subsetString().isEmpty())
    file = {TableSource::textFileOf(*table), table->subsetString()};
  // The rows come from the layer, and not the file, if it has a selection or a filter that only its provider
  // understands.
  if (table && (file.path.isEmpty() || selection ||
                (!file.filter.isEmpty() && !table->subsetString().isEmpty() &&
                 (QgsExpression(file.filter).hasParserError() ||
                  QgsExpression(file.filter).referencedColumns().contains("FID")))))
    file = {};
  const std::unique_ptr<QgsVectorLayer> selected(selection ? table->materialize(QgsFeatureRequest(*selection))
                                                           : nullptr);
  TableSource source = [&] {
    if (selected)
      return TableSource(*selected);
    return file.path.isEmpty() ? TableSource(*table) : TableSource(file.path);
  }();
  QStringList filters{file.filter, compat::filterOf(item.value<QgsProcessingFeatureSourceDefinition>())};
  filters.removeAll({});
  const QString filter = filters.size() > 1 ? '(' + filters.join("\n) AND (") + "\n)" : filters.value(0);
  std::unique_ptr<QgsVectorLayer> points = pointsOf(source, name, filter, {reference.positionFields}, run);
  points->setCustomProperty(kCopiedInPart,
                            selection || !filter.isEmpty() || (table && !table->subsetString().isEmpty()));
  points->setCustomProperty(kCopiedFrom, table ? table->source() : textTableIn(item).path);
  return qobject_cast<QgsVectorLayer *>(run.context().temporaryLayerStore()->addMapLayer(points.release()));
}

LayerSubstitute pointsToDraw(const LayerReference &reference, const Run &run) {
  return [&reference, &run](const QVariant &item, QgsMapLayer *layer) -> QgsMapLayer * {
    try {
      return pointsOfTable(reference, item, layer, run);
    } catch (const QgsProcessingException &error) {
      if (!layer)
        throw;
      run.warn(Text::tr("%1: the table “%2” is not drawn. %3")
                   .arg(reference.parameter, layer->name(), error.what()));
      return nullptr;
    }
  };
}

std::optional<QgsReferencedRectangle> extentOfTable(const LayerReference &reference, const Run &run) {
  const QVariant item = wholeLayerOf(reference.value);
  auto *layer = qobject_cast<QgsMapLayer *>(item.value<QObject *>());
  if (!layer && isText(item) && !isTextTable(item))
    layer = QgsProcessingUtils::mapLayerFromString(item.toString(), run.context(),
                                                   QFileInfo(item.toString().section('|', 0, 0)).isFile());
  if (const auto *first = qobject_cast<const QgsVectorLayer *>(layer);
      first && isFolder(*first) && wasOpenedFor(run, *first)) {
    Envelope all;
    for (QgsMapLayer *folder : withOtherFolders(reference.parameter, *layer, run)) {
      for (const QgsFeature &feature : wholeFeaturesOf(*qobject_cast<QgsVectorLayer *>(folder))) {
        const QgsGeometry shape = feature.geometry();
        for (auto vertex = shape.vertices_begin(); vertex != shape.vertices_end(); ++vertex)
          all.include({(*vertex).x(), (*vertex).y()});
      }
    }
    return QgsReferencedRectangle(QgsRectangle(all.low.x, all.low.y, all.high.x, all.high.y), wgs84());
  }
  const QgsVectorLayer *points = pointsOfTable(reference, item, layer, run);
  if (!points)
    return std::nullopt;
  Envelope plain;
  Envelope acrossDateLine;
  for (const QgsFeature &feature : wholeFeaturesOf(*points)) {
    const QgsPointXY at = feature.hasGeometry() ? feature.geometry().asPoint() : QgsPointXY(0, 0);
    // Receivers with no fix write 0, 0 or a latitude beyond the pole.
    if (std::abs(at.y()) > 90 || (at.x() == 0 && at.y() == 0))
      continue;
    plain.include({at.x(), at.y()});
    acrossDateLine.include({at.x() < 0 ? at.x() + 360 : at.x(), at.y()});
  }
  // The extent lies across the date line only if that makes it clearly narrower.
  const bool crossesDateLine =
      acrossDateLine.high.x - acrossDateLine.low.x < 0.75 * (plain.high.x - plain.low.x);
  const auto [low, high] = crossesDateLine ? acrossDateLine : plain;
  return QgsReferencedRectangle(low.isFinite() ? QgsRectangle(low.x, low.y, high.x, high.y) : QgsRectangle(),
                                wgs84());
}

std::vector<ChosenLayer> openFeatureLayers(const LayerReference &reference, MixedShapeUse use,
                                           const Run &run) {
  // The points of a table that is a layer are made from its selected rows alone.
  QSet<const QgsMapLayer *> madeFromSelection;
  const auto withPoints = [&](const QVariant &item, QgsMapLayer *layer) {
    QgsVectorLayer *points = pointsOfTable(reference, item, layer, run);
    if (points && qobject_cast<QgsVectorLayer *>(layer))
      madeFromSelection << points;
    return points;
  };
  std::vector<ChosenLayer> all;
  for (QgsMapLayer *layer : openLayers(reference, run, withPoints)) {
    const ChosenLayer chosen{.layer = layer,
                             .selection = madeFromSelection.contains(layer) ? std::nullopt
                                                                            : reference.selectionOf(*layer)};
    std::ranges::copy(withOtherKinds(chosen, use, run), std::back_inserter(all));
  }
  return all;
}

} // namespace tl
