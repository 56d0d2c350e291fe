#include "processing/writing/server_table_swap.h"

#include "processing/basics/layer_fields.h"

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayerexporter.h>

#include <QUuid>

namespace tl {
namespace {

using Connection = QgsAbstractDatabaseProviderConnection;

/// Turns the provider's errors into ours.
template <typename Work>
void onServer(const Destination &to, Work work) {
  try {
    const std::shared_ptr<QgsAbstractProviderConnection> made(
        QgsProviderRegistry::instance()->providerMetadata(to.provider)->createConnection(to.path, {}));
    const auto connection = std::dynamic_pointer_cast<Connection>(made);
    if (!connection)
      throw QgsProviderConnectionException(Text::tr("it is no database"));
    const QString schema = QgsDataSourceUri(to.path).schema();
    work(connection, schema.isEmpty() && to.provider == "postgres" ? "public" : schema);
  } catch (const QgsProviderConnectionException &error) {
    to.refuse(Text::tr("%1. Check the connection and your rights there, or use a GeoPackage.")
                  .arg(QgsDataSourceUri::removePassword(error.what()).simplified()));
  }
}

QString unusedName() {
  return "temporal_labeling_" + QUuid::createUuid().toString(QUuid::Id128).left(8);
}

void exportRows(QgsVectorLayer &rows, const Destination &to, const QString &schema, const QString &table) {
  QgsDataSourceUri uri(to.path);
  uri.setDataSource(schema, table,
                    !rows.isSpatial()                ? QString()
                    : uri.geometryColumn().isEmpty() ? QString("geom")
                                                     : uri.geometryColumn(),
                    {}, uri.keyColumn());
  QString problem;
  if (QgsVectorLayerExporter::exportLayer(&rows, uri.uri(false), to.provider, rows.crs(), false, &problem) !=
      Qgis::VectorExportResult::Success)
    throw QgsProviderConnectionException(problem);
}

} // namespace

void ServerTableSwap::checkWritable(const Destination &to) {
  if (to.append)
    return;
  onServer(to, [&](const auto &connection, const QString &schema) {
    const bool replaces = connection->tableExists(schema, to.table);
    if (replaces && !connection->capabilities().testFlag(Connection::Capability::RenameVectorTable))
      to.refuse(
          Text::tr("this database cannot swap one table for another. Delete the table, or choose another "
                   "name."));
    QgsVectorLayer nothing("None?field=trial:integer", {}, "memory");
    const QString trial = unusedName();
    exportRows(nothing, to, schema, trial);
    connection->dropVectorTable(schema, trial);
  });
}

ServerTableSwap::~ServerTableSwap() {
  try {
    for (; !mUndo.empty(); mUndo.pop_back())
      mUndo.back()();
  } catch (const QgsProviderConnectionException &error) {
    mRun.warn(
        Text::tr("%1 could not be put back as it was: %2. Its rows are in a table named temporal_labeling_….")
            .arg(mTo.table, error.what()));
  }
}

void ServerTableSwap::append() {
  const auto layer = std::make_shared<QgsVectorLayer>(
      mTo.path, QString(), mTo.provider,
      QgsVectorLayer::LayerOptions(mRun.context().transformContext(), false));
  QgsFeatureList rows = featuresOf(mRows.get());
  if (!layer->isValid() || !layer->dataProvider()->addFeatures(rows))
    mTo.refuse(Text::tr("%1. Check the field mapping and your rights there.")
                   .arg(layer->dataProvider()->errors().join(' ').simplified()));
  QgsFeatureIds added;
  for (const QgsFeature &row : std::as_const(rows))
    added << row.id();
  mUndo.emplace_back([layer, added] { layer->dataProvider()->deleteFeatures(added); });
}

void ServerTableSwap::replace() {
  onServer(mTo, [&](const auto &connection, const QString &schema) {
    const bool replaces = connection->tableExists(schema, mTo.table);
    const QString fresh = replaces ? unusedName() : mTo.table;
    mUndo.emplace_back([=] {
      if (connection->tableExists(schema, fresh))
        connection->dropVectorTable(schema, fresh);
    });
    exportRows(*mRows, mTo, schema, fresh);
    if (!replaces)
      return;
    const QString older = unusedName();
    for (const auto &names : {std::pair(mTo.table, older), std::pair(fresh, mTo.table)}) {
      connection->renameVectorTable(schema, names.first, names.second);
      mUndo.emplace_back([=] { connection->renameVectorTable(schema, names.second, names.first); });
    }
    mDropOlder = [=] { connection->dropVectorTable(schema, older); };
  });
}

void ServerTableSwap::swapIn() {
  if (mTo.append)
    append();
  else
    replace();
}

void ServerTableSwap::storeStyle() const {
  QgsVectorLayer layer(mTo.path, {}, mTo.provider,
                       QgsVectorLayer::LayerOptions(mRun.context().transformContext(), false));
  QDomDocument style;
  QString problem;
  mRows->exportNamedStyle(style, problem, QgsReadWriteContext(), kStoredStyleParts);
  layer.importNamedStyle(style, problem);
  // QGIS 3.22 would ask in a dialog before it replaces a style.
  const QString name = "Temporal Labeling " + mTo.table;
  QStringList ids;
  QStringList names;
  QStringList descriptions;
  layer.listStylesInDatabase(ids, names, descriptions, problem);
  if (names.contains(name))
    layer.deleteStyleFromDatabase(ids[names.indexOf(name)], problem);
  if (problem = compat::saveDefaultStyleToDatabase(layer, name); !problem.isEmpty())
    mRun.warn(Text::tr("The style could not be stored with “%1”: %2").arg(mTo.table, problem));
}

void ServerTableSwap::settle() {
  mUndo.clear();
  try {
    if (mDropOlder)
      mDropOlder();
  } catch (const QgsProviderConnectionException &error) {
    mRun.warn(Text::tr("The older rows of “%1” stay in a table named temporal_labeling_…: %2")
                  .arg(mTo.table, error.what()));
  }
  if (mStoresStyle)
    storeStyle();
}

} // namespace tl
