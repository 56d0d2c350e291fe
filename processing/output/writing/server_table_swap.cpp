#include "processing/output/writing/server_table_swap.h"

#include "processing/animation/layer_fields.h"

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayerexporter.h>

#include <QRegularExpression>
#include <QUuid>

namespace tl {
namespace {

using Connection = QgsAbstractDatabaseProviderConnection;

/// Calls `work(connection, schema)`, and turns the provider's errors into ours.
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

/// Returns a name for a temporary table. It includes the time, by which a later run tells a leftover from the
/// table of a run that is still going.
QString unusedName(const char *role) {
  return QStringLiteral("temporal_labeling_%1_%2_%3")
      .arg(role, QString::number(QDateTime::currentSecsSinceEpoch()),
           QUuid::createUuid().toString(QUuid::Id128).left(6));
}

void dropLeftovers(const Connection &connection, const QString &schema) {
  static const QRegularExpression kOurs(R"(^temporal_labeling_(?:new|old)_(\d+)_[0-9a-f]{6}$)");
  constexpr qint64 kDay = 86'400;
  for (const Connection::TableProperty &table : connection.tables(schema)) {
    const QRegularExpressionMatch match = kOurs.match(table.tableName());
    try {
      if (match.hasMatch() && match.captured(1).toLongLong() < QDateTime::currentSecsSinceEpoch() - kDay)
        connection.dropVectorTable(schema, table.tableName());
    } catch (const QgsProviderConnectionException &) {
      continue; // The table is another user's, or a view needs it.
    }
  }
}

void exportRows(QgsVectorLayer &rows, const Destination &to, const QString &schema, const QString &table) {
  QgsDataSourceUri uri(to.path);
  QString geometryColumn;
  if (rows.isSpatial())
    geometryColumn = uri.geometryColumn().isEmpty() ? QString("geom") : uri.geometryColumn();
  uri.setDataSource(schema, table, geometryColumn, {}, uri.keyColumn());
  QString problem;
  if (QgsVectorLayerExporter::exportLayer(&rows, uri.uri(/*expandAuthConfig=*/false), to.provider, rows.crs(),
                                          /*onlySelected=*/false,
                                          &problem) != Qgis::VectorExportResult::Success)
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
    const QString trial = unusedName("new");
    exportRows(nothing, to, schema, trial);
    connection->dropVectorTable(schema, trial);
    dropLeftovers(*connection, schema);
  });
}

ServerTableSwap::~ServerTableSwap() {
  try {
    while (!mUndo.empty()) {
      mUndo.back()();
      mUndo.pop_back();
    }
  } catch (const QgsProviderConnectionException &error) {
    mRun.warn(Text::tr("“%1” could not be put back as it was: %2. If it is gone, rename “%3” within a day.")
                  .arg(mTo.table, error.what(), mRetired));
  }
}

void ServerTableSwap::append() {
  const auto layer = std::make_shared<QgsVectorLayer>(
      mTo.path, QString(), mTo.provider,
      QgsVectorLayer::LayerOptions(mRun.context().transformContext(), /*loadDefaultStyle=*/false));
  QgsFeatureList rows = featuresOf(mRows.get());
  if (!layer->isValid() || !layer->dataProvider()->addFeatures(rows))
    mTo.refuse(Text::tr("%1. Check the field mapping and your rights there.")
                   .arg(layer->dataProvider()->errors().join(' ').simplified()));
  QgsFeatureIds added;
  for (const QgsFeature &row : std::as_const(rows))
    added << row.id();
  mUndo.emplace_back([layer, added] { layer->dataProvider()->deleteFeatures(added); });
}

void ServerTableSwap::prepare() {
  if (mTo.append)
    return;
  onServer(mTo, [&](const auto &connection, const QString &schema) {
    const bool renames = connection->capabilities().testFlag(Connection::Capability::RenameVectorTable);
    mRetired = connection->tableExists(schema, mTo.table) ? unusedName("old") : QString();
    mFresh = renames || !mRetired.isEmpty() ? unusedName("new") : mTo.table;
    mUndo.emplace_back([=, this] {
      if (connection->tableExists(schema, mFresh))
        connection->dropVectorTable(schema, mFresh);
    });
    exportRows(*mRows, mTo, schema, mFresh);
    if (!mRetired.isEmpty() && mTo.provider == "postgres")
      mOlder.emplace(connection, schema, mTo.table).passRightsTo(mFresh, mRun);
  });
}

void ServerTableSwap::replace() {
  onServer(mTo, [&](const auto &connection, const QString &schema) {
    if (mOlder) {
      mOlder->swapWith(mFresh, mRetired);
      mUndo.emplace_back([this, older = *mOlder] { older.swapWith(mRetired, mFresh); });
      return;
    }
    for (const auto &names : {std::pair(mTo.table, mRetired), std::pair(mFresh, mTo.table)}) {
      if (names.second.isEmpty() || names.first == names.second)
        continue;
      connection->renameVectorTable(schema, names.first, names.second);
      mUndo.emplace_back([=] { connection->renameVectorTable(schema, names.second, names.first); });
    }
  });
}

void ServerTableSwap::dropRetired() const {
  onServer(mTo, [&](const auto &connection, const QString &schema) {
    try {
      if (!mOlder || mOlder->moveViews(mRetired, mRun))
        connection->dropVectorTable(schema, mRetired);
    } catch (const QgsProviderConnectionException &error) {
      mRun.warn(Text::tr("The older rows of “%1” stay in the table “%2”: %3")
                    .arg(mTo.table, mRetired, error.what()));
    }
  });
}

void ServerTableSwap::swapIn() {
  if (mTo.append)
    append();
  else
    replace();
}

void ServerTableSwap::storeStyle() const {
  QgsVectorLayer layer(
      mTo.path, {}, mTo.provider,
      QgsVectorLayer::LayerOptions(mRun.context().transformContext(), /*loadDefaultStyle=*/false));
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
  problem = compat::saveDefaultStyleToDatabase(layer, name);
  if (!problem.isEmpty())
    mRun.warn(Text::tr("The style could not be stored with “%1”: %2").arg(mTo.table, problem));
}

void ServerTableSwap::settle() {
  mUndo.clear();
  if (!mRetired.isEmpty())
    dropRetired();
  if (mStoresStyle)
    storeStyle();
}

} // namespace tl
