#pragma once

#include "processing/run/run.h"

class QgsAbstractDatabaseProviderConnection;

namespace tl {

/// What a table in PostgreSQL has besides its rows, and must pass on to the one that takes its name. Its
/// calls throw QgsProviderConnectionException.
class PostgresTable {
public:
  using Connection = std::shared_ptr<QgsAbstractDatabaseProviderConnection>;

  PostgresTable(Connection connection, QString schema, QString name);

  /// Gives another table of the schema this one's owner and grants.
  void passRightsTo(const QString &heir, const Run &run) const;
  /// In one step, this table gets the name `retired`, and `heir` gets this one's.
  void swapWith(const QString &heir, const QString &retired) const;
  /// After the swap, makes the views that read the old table read the new one, and says what became of each.
  /// False if one still needs the old table.
  bool moveViews(const QString &retired, const Run &run) const;

private:
  struct View {
    QString name;
    QString replacement; ///< SQL.
  };

  QString pathOf(const QString &table) const;
  /// An SQL expression for a table's id.
  QString idOf(const QString &table) const;
  /// Runs the statements that a query gives as its rows.
  void runEach(const QString &query) const;

  Connection mConnection;
  QString mSchema;
  QString mName;
  std::vector<View> mViews;
};

} // namespace tl
