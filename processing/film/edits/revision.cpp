#include "processing/film/edits/revision.h"

#include "core/solvers/solve.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

/// Only a revision of very many labels comes near it.
constexpr double kSecondsForRevision = 5;

QString signatureOf(const QgsFeature &row) {
  using namespace field;
  QStringList cells;
  for (const char *name : {kLabelId, kKey, kText, kPlace, kStartWhy, kStartBy, kEndWhy, kEndBy})
    cells << (row.attribute(name).isNull() ? QString() : row.attribute(name).toString());
  for (const char *name : {kStart, kEnd})
    cells << QString::number(fromSeconds(row.attribute(name).toDouble()));
  return cells.join('\n');
}

bool addMissingColumns(const QgsFields &wanted, QgsVectorLayer &layer) {
  QList<QgsField> missing;
  for (const QgsField &field : wanted) {
    if (layer.dataProvider()->fields().lookupField(field.name()) < 0)
      missing << field;
  }
  const bool areAdded = missing.isEmpty() || layer.dataProvider()->addAttributes(missing);
  layer.updateFields();
  return areAdded;
}

} // namespace

Revision::Revision(std::shared_ptr<const IndexedFilm> indexed, EditRows edits, const Showings &before,
                   const std::optional<Showings> &wanted, const Control &control)
    : source(std::move(indexed)), edited(index(), std::move(edits), EditedTable::Stops::Named, film().rules,
                                         wanted.value_or(before), control),
      showings(solve(edited.instance(),
                     {film().rules, Solver::Annealing, kSecondsForRevision, 1, 0, workerPath().toStdString(),
                      wanted.value_or(before), true},
                     control)
                   .showings),
      changes(changesBetween(before, showings, film().table)) {
  const Scheduled scheduled = edited.scheduled(showings);
  const LayerContent content = activityLayer(film().table, scheduled);
  content.fill([&](const QgsAttributes &cells, const QgsGeometry &geometry) {
    QgsFeature row(content.fields);
    row.setAttributes(cells);
    row.setGeometry(geometry);
    rows << row;
  });
  labels = readPlan(rows);
}

QString writeRevision(const Revision &revision, QgsVectorLayer &layer, bool isWhole) {
  const InstanceTable &table = revision.film().table;
  QString cannot = Text::tr("“%1” cannot be changed. Plan again into a GeoPackage that you may write to.")
                       .arg(layer.name());
  QgsVectorDataProvider &provider = *layer.dataProvider();
  if (layer.isEditable())
    return Text::tr("“%1” is being edited. Save or discard those edits first.").arg(layer.name());
  if (!layer.supportsEditing() || !layer.subsetString().isEmpty() ||
      !addMissingColumns(PlanRows::showingFields(table.fields), layer))
    return cannot;
  QMultiHash<QString, QgsFeatureId> old;
  for (const QgsFeature &row : featuresOf(&layer))
    old.insert(isWhole ? QString() : signatureOf(row), row.id());
  const MapProjection projection(table.crs, layer.crs(), layer.transformContext());
  QgsFeatureList added;
  for (const QgsFeature &row : revision.rows) {
    if (const auto same = old.find(signatureOf(row)); same != old.end()) {
      old.erase(same);
      continue;
    }
    QgsFeature stored(provider.fields());
    for (int column = 0; column < row.fields().count(); ++column)
      stored.setAttribute(provider.fields().lookupField(row.fields().at(column).name()),
                          row.attribute(column));
    stored.setGeometry(projection.toMap(row.geometry()));
    added << stored;
  }
  if (!added.isEmpty() && !provider.addFeatures(added))
    return cannot;
  if (!old.isEmpty() && !provider.deleteFeatures(QgsFeatureIds(old.begin(), old.end()))) {
    QgsFeatureIds ids;
    for (const QgsFeature &row : std::as_const(added))
      ids << row.id();
    provider.deleteFeatures(ids);
    return cannot;
  }
  if (isWhole)
    applyStyle(&layer, table.style);
  layer.updateExtents();
  return {};
}

} // namespace tl
