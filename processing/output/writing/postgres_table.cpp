#include "processing/output/writing/postgres_table.h"

#include <qgsabstractdatabaseproviderconnection.h>

namespace tl {
namespace {

QString sqlName(QString name) {
  return '"' + name.replace('"', "\"\"") + '"';
}

QString sqlText(QString text) {
  return "E'" + text.replace('\\', "\\\\").replace('\'', "''") + '\'';
}

/// These pieces of SQL name who gets the grant in a row `a` of aclexplode().
const QString kGrantee = "CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END";
const QString kToGrantee =
    "' TO ' || " + kGrantee + " || CASE WHEN a.is_grantable THEN ' WITH GRANT OPTION' ELSE '' END";

} // namespace

PostgresTable::PostgresTable(Connection connection, QString schema, QString name)
    : mConnection(std::move(connection)), mSchema(std::move(schema)), mName(std::move(name)) {
  // A view follows its table to any name, so its text must be taken before the swap.
  const QString views = QStringLiteral(R"(
    SELECT DISTINCT v.oid::regclass::text, 'CREATE OR REPLACE VIEW ' || v.oid::regclass::text ||
      coalesce(' WITH (' || array_to_string(v.reloptions, ',') || ')', '') || ' AS ' || pg_get_viewdef(v.oid)
    FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid JOIN pg_class v ON v.oid = r.ev_class
    WHERE d.classid = 'pg_rewrite'::regclass AND d.refobjid = %1 AND v.relkind IN ('v', 'm'))");
  for (const QVariantList &row : mConnection->executeSql(views.arg(idOf(mName))))
    mViews.push_back({row.value(0).toString(), row.value(1).toString()});
}

QString PostgresTable::pathOf(const QString &table) const {
  return sqlName(mSchema) + '.' + sqlName(table);
}

QString PostgresTable::idOf(const QString &table) const {
  return sqlText(pathOf(table)) + "::regclass";
}

void PostgresTable::runEach(const QString &query) const {
  QStringList statements;
  for (const QVariantList &row : mConnection->executeSql(query))
    statements << row.value(0).toString();
  if (!statements.isEmpty())
    mConnection->executeSql(statements.join(';'));
}

void PostgresTable::passRightsTo(const QString &heir, const Run &run) const {
  const QString own = idOf(mName);
  const QString heirs = idOf(heir);
  try {
    runEach(QStringLiteral("SELECT 'ALTER TABLE ' || %2::text || ' OWNER TO ' || relowner::regrole::text "
                           "FROM pg_class WHERE oid = %1 AND pg_get_userbyid(relowner) <> current_user")
                .arg(own, heirs));
  } catch (const QgsProviderConnectionException &error) {
    run.warn(
        Text::tr("“%1” cannot keep its owner, and is now yours: %2").arg(mName, error.what().simplified()));
  }
  // The schema's defaults may give more than the old table did.
  runEach(QStringLiteral("SELECT 'REVOKE ALL ON ' || %1::text || ' FROM ' || %2 "
                         "FROM pg_class, aclexplode(relacl) a WHERE oid = %1 AND a.grantee <> relowner")
              .arg(heirs, kGrantee));
  runEach(QStringLiteral(R"(
    SELECT 'GRANT ' || a.privilege_type || ' ON ' || %2::text || %3
    FROM pg_class, aclexplode(relacl) a WHERE oid = %1
    UNION SELECT 'GRANT ' || a.privilege_type || ' (' || quote_ident(o.attname) || ') ON ' || %2::text || %3
    FROM pg_attribute o JOIN pg_attribute n ON n.attname = o.attname, aclexplode(o.attacl) a
    WHERE o.attrelid = %1 AND n.attrelid = %2
    UNION SELECT 'GRANT ' || a.privilege_type || ' ON SEQUENCE ' || n.oid::regclass::text || %3
    FROM pg_depend od JOIN pg_class o ON o.oid = od.objid, pg_depend nd JOIN pg_class n ON n.oid = nd.objid,
      aclexplode(o.relacl) a
    WHERE od.refobjid = %1 AND nd.refobjid = %2 AND o.relkind = 'S' AND n.relkind = 'S')")
              .arg(own, heirs, kToGrantee));
  if (mConnection->executeSql("SELECT 1 FROM pg_class WHERE relrowsecurity AND oid = " + own).isEmpty())
    return;
  // With the grants alone, everyone would see all rows.
  mConnection->executeSql("ALTER TABLE " + pathOf(heir) + " ENABLE ROW LEVEL SECURITY");
  run.warn(Text::tr("“%1” has row security, but loses its policies, so only its owner sees the new rows. "
                    "Create the policies again.")
               .arg(mName));
}

void PostgresTable::swapWith(const QString &heir, const QString &retired) const {
  mConnection->executeSql(QStringLiteral("ALTER TABLE %1 RENAME TO %2; ALTER TABLE %3 RENAME TO %4")
                              .arg(pathOf(mName), sqlName(retired), pathOf(heir), sqlName(mName)));
}

bool PostgresTable::moveViews(const QString &retired, const Run &run) const {
  bool areAllMoved = true;
  for (const View &view : mViews) {
    try {
      mConnection->executeSql(view.replacement);
      run.info(Text::tr("The view %1 now shows the new rows of “%2”.").arg(view.name, mName));
    } catch (const QgsProviderConnectionException &) {
      areAllMoved = false;
      run.warn(Text::tr("The view %1 still shows the older rows of “%2”, which stay in the table “%3”. It is "
                        "materialized, is another user's, or needs a column that has changed. Create it "
                        "again, and delete that table.")
                   .arg(view.name, mName, retired));
    }
  }
  return areAllMoved;
}

} // namespace tl
