#include "plugin/editing/label_rows_change.h"

#include "processing/input/values/stable_hash.h"
#include "processing/output/rows/label_layers.h"

namespace tl {
namespace {

Time middleOf(Span span) {
  return span.start + span.length() / 2;
}

QString labelIdIn(const QgsFeature &row) {
  return idOf(row.attribute(field::kLabelId));
}

Span spanIn(const QgsFeature &row) {
  return {fromSeconds(row.attribute(field::kStart).toDouble()),
          fromSeconds(row.attribute(field::kEnd).toDouble())};
}

/// These lack the cells of joined and virtual fields.
QgsFeatureList storedRowsOf(const QgsVectorLayer &layer) {
  QgsFeatureList rows;
  QgsFeatureIterator stored =
      layer.dataProvider() ? layer.dataProvider()->getFeatures(QgsFeatureRequest()) : QgsFeatureIterator();
  for (QgsFeature row; stored.nextFeature(row);)
    rows << row;
  return rows;
}

QString signatureOf(const PlannedLabel &showing) {
  return QStringList{idOf(showing.id),
                     QString::number(showing.place),
                     QString::number(showing.span.start),
                     QString::number(showing.span.end),
                     showing.start.kind,
                     showing.start.by,
                     showing.end.kind,
                     showing.end.by}
      .join('\n');
}

PlannedLabels showingsOnlyIn(const Film &film, const Film &other) {
  QSet<QString> inOther;
  for (const PlannedLabel &showing : other.shownLabels())
    inOther << signatureOf(showing);
  PlannedLabels only;
  std::ranges::copy_if(film.shownLabels(), std::back_inserter(only),
                       [&](const PlannedLabel &showing) { return !inOther.contains(signatureOf(showing)); });
  return only;
}

/// Returns for each label a row with nothing but the cells of the columns that are not ours.
QHash<QString, QgsFeature> usersCellsByLabel(const QgsVectorLayer &layer, const QgsFields &ours,
                                             const QgsFeatureList &removedRows) {
  const QgsFields stored = layer.dataProvider()->fields();
  std::vector<int> usersColumns;
  for (int column = 0; column < stored.count(); ++column) {
    if (ours.lookupField(stored.at(column).name()) < 0 &&
        !layer.dataProvider()->pkAttributeIndexes().contains(column))
      usersColumns.push_back(column);
  }
  QHash<QString, QgsFeature> byLabel;
  for (const QgsFeature &row : usersColumns.empty() ? QgsFeatureList() : storedRowsOf(layer) + removedRows) {
    QgsFeature cells = byLabel.value(labelIdIn(row), QgsFeature(stored));
    for (const int column : usersColumns) {
      if (cells.attribute(column).isNull())
        cells.setAttribute(column, row.attribute(stored.at(column).name()));
    }
    byLabel[labelIdIn(row)] = cells;
  }
  return byLabel;
}

/// Returns, by label id, the texts in the layer that are none of those that the film has for the label.
QHash<QString, QString> correctedTextsIn(const QgsVectorLayer &layer, const Film &film) {
  QHash<QString, QSet<QString>> planned;
  for (const PlannedLabel &showing : film.shownLabels())
    planned[idOf(showing.id)] << showing.firstLook().text.simplified();
  QHash<QString, QString> corrected;
  for (const QgsFeature &row : storedRowsOf(layer)) {
    const QString text = row.attribute(field::kText).toString();
    if (!planned.value(labelIdIn(row)).contains(text.simplified()))
      corrected[labelIdIn(row)] = text;
  }
  return corrected;
}

/// The layers of earlier releases lack some columns that the style does not read, and are left without them.
void setCell(QgsFeature &row, const QString &name, QVariant cell, const QgsVectorLayer &layer) {
  using namespace field;
  const int column = row.fields().lookupField(name);
  if (column < 0) {
    if (!cell.isNull() &&
        !QStringList{kFormat, kSite, kKey, kAtStop, kThinned, kStreet, kIdle, kSourceId, kCharacters}
             .contains(name))
      fail(Text::tr("“%1” cannot be changed, as it lacks the column %2. Press “Plan Again”.")
               .arg(layer.name(), name));
    return;
  }
  // A format with no types may have taken an empty column for one of texts.
  const bool isOfOtherKind = row.fields().at(column).isNumeric() ? isText(cell) : !isText(cell);
  if (!cell.isNull() && isOfOtherKind)
    row.fields().at(column).convertCompatible(cell);
  row.setAttribute(column, cell);
}

/// The user may have added or removed a column since the row was taken.
QgsFeature withFields(const QgsFeature &row, const QgsFields &fields) {
  QgsFeature fitted(fields);
  for (int column = 0; column < fields.count(); ++column)
    fitted.setAttribute(column, row.attribute(fields.at(column).name()));
  fitted.setGeometry(row.geometry());
  return fitted;
}

} // namespace

LabelRowsChange changeBetween(const Film &before, const Film &after, const QgsVectorLayer &layer,
                              const QgsFeatureList &removedRows) {
  LabelRowsChange change;
  for (const PlannedLabel &showing : showingsOnlyIn(before, after))
    change.removed.push_back({.labelId = idOf(showing.id), .moment = middleOf(showing.span)});
  const PlannedLabels added = showingsOnlyIn(after, before);
  const LayerContent content = showingLayer(added, layoutOf(after.labels()), after.labels().crs);
  const MapProjection toLayer(content.crs, layer.crs(), layer.transformContext());
  const QHash<QString, QgsFeature> usersCells = usersCellsByLabel(layer, content.fields, removedRows);
  const QgsFields stored = layer.dataProvider()->fields();
  const QHash<QString, QString> correctedTexts = correctedTextsIn(layer, before);
  content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &geometry) {
    const QString id = idOf(cells[content.fields.lookupField(field::kLabelId)]);
    QgsFeature row = usersCells.value(id, QgsFeature(stored));
    for (int column = 0; column < cells.size(); ++column)
      setCell(row, content.fields.at(column).name(), cells[column], layer);
    if (correctedTexts.contains(id))
      row.setAttribute(field::kText, correctedTexts[id]);
    row.setGeometry(toLayer.toMap(geometry));
    change.added.push_back({.row = row});
  });
  return change;
}

LabelRowsChange applyChange(const LabelRowsChange &change, QgsVectorLayer &layer) {
  QMultiHash<QString, Time> momentsByLabel;
  for (const auto &[labelId, moment] : change.removed)
    momentsByLabel.insert(labelId, moment);
  RowReplacement replacement{.removed = {}, .added = change.added};
  LabelRowsChange back;
  const QgsFeatureList rows = storedRowsOf(layer);
  for (int position = 0; position < rows.size(); ++position) {
    const QgsFeature &row = rows[position];
    const QList<Time> moments = momentsByLabel.values(labelIdIn(row));
    if (std::ranges::none_of(moments, [&](Time moment) { return spanIn(row).contains(moment); }))
      continue;
    replacement.removed << row.id();
    back.added.push_back({.row = row, .position = position});
  }
  for (RowReplacement::Added &added : replacement.added) {
    back.removed.push_back({.labelId = labelIdIn(added.row), .moment = middleOf(spanIn(added.row))});
    added.row = withFields(added.row, layer.dataProvider()->fields());
  }
  replaceRows(layer, replacement);
  return back;
}

QStringList usersColumnsOf(const QgsVectorLayer &layer) {
  QStringList names;
  // KML brings columns of its own.
  if (!layer.dataProvider() || layer.storageType().contains("KML"))
    return names;
  const QgsFields stored = layer.dataProvider()->fields();
  for (int column = 0; column < stored.count(); ++column) {
    const QString name = stored.at(column).name();
    if (!isOurColumn(name) && name != "gml_id" &&
        !layer.dataProvider()->pkAttributeIndexes().contains(column))
      names << name;
  }
  return names;
}

QString showingsSignatureOf(const QgsVectorLayer &layer) {
  // The sum is the same in whatever order the rows come.
  quint64 sum = 0;
  for (const QgsFeature &row : storedRowsOf(layer)) {
    const Span span = spanIn(row);
    sum += StableHash()
               .addText(labelIdIn(row))
               .add(span.start)
               .add(span.end)
               .add(row.attribute(field::kPlace).toInt())
               .value();
  }
  return QString::number(sum, 16);
}

} // namespace tl
