#pragma once

#include "processing/run/run.h"

class QgsAbstractDatabaseProviderConnection;

namespace tl {

/// This class passes what a table in PostgreSQL has besides its rows on to the table that takes its name. Its
/// functions throw QgsProviderConnectionException.
class PostgresTable {
public:
  using Connection = std::shared_ptr<QgsAbstractDatabaseProviderConnection>;

  PostgresTable(Connection connection, QString schema, QString name);

  /// Gives another table of the schema this one's owner and grants.
  void passRightsTo(const QString &heir, const Run &run) const;
  /// In one step, this table gets the name `retired`, and `heir` gets this one's.
  void swapWith(const QString &heir, const QString &retired) const;
  /// After the swap, this makes the views that read the old table read the new one, and logs what became of
  /// each. It returns false if one still needs the old table.
  bool moveViews(const QString &retired, const Run &run) const;

private:
  struct View {
    QString name;
    /// This SQL statement creates the view again.
    QString replacement;
  };

  QString pathOf(const QString &table) const;
  /// Returns an SQL expression for a table's id.
  QString idOf(const QString &table) const;
  /// Runs the statements that a query gives as its rows.
  void runEach(const QString &query) const;

  Connection mConnection;
  QString mSchema;
  QString mName;
  std::vector<View> mViews;
};

} // namespace tl
