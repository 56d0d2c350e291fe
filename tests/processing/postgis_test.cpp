#include "tests/support/qgis_session.h"

#include <QDir>
#include <QProcess>
#include <QTcpServer>
#include <QTest>

#include <unistd.h>

using namespace tl;
using namespace tl::test;

/// With a PostgreSQL server of its own, on loopback.
class PostgisTest : public QObject {
  Q_OBJECT

  QTemporaryDir mFolder;
  QString mPrograms;
  QString mPort;

  /// What it printed, with "failed" in front if it did.
  QString run(const QString &program, const QStringList &arguments) const {
    // The server refuses to run as root.
    QStringList words = geteuid() == 0
                            ? QStringList{"setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"}
                            : QStringList();
    words << mPrograms + program << arguments;
    QProcess process;
    process.setWorkingDirectory(mFolder.path());
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(words.front(), words.mid(1));
    const bool isDone = process.waitForFinished(120'000) && process.exitCode() == 0;
    return (isDone ? "" : "failed: ") + QString(process.readAll()).trimmed();
  }
  QString sql(const QString &statements) const {
    return run("psql", {"-XAtq", "-h", "127.0.0.1", "-p", mPort, "-U", "postgres", "-c", statements});
  }
  QString table(const QString &name, const QString &key = "key='fid' ") const {
    return QString(R"(postgres://dbname='postgres' host=127.0.0.1 port=%1 user='postgres' sslmode=disable %2)"
                   R"(checkPrimaryKeyUnicity='0' table="public"."%3" (geom))")
        .arg(mPort, key, name);
  }
  static QVariantMap plan(const QString &layer, const QString &output) {
    return {{"LAYERS", layer},
            {"LABEL", "name"},
            {"DURATION", 2},
            {"SOLVER", 3},
            {"ACTIVITIES", output},
            {"EXTENT", "0,640,0,360 [EPSG:3857]"},
            {"START_TIME", "2000-01-01T00:00:00"},
            {"END_TIME", "2001-01-01T00:00:00"}};
  }
  static QString oneName(const QString &text) {
    return addLayer("one", "Point?crs=EPSG:3857&field=name:string", {{"Point(99 99)", {text}}})->id();
  }

private slots:
  void initTestCase() {
    const QDir versions("/usr/lib/postgresql");
    if (versions.isEmpty())
      QSKIP("PostgreSQL is not installed");
    mPrograms = versions.filePath(versions.entryList().back() + "/bin/");
    QFile::setPermissions(mFolder.path(), QFile::Permissions(0x7777));
    if (QTcpServer unused; unused.listen(QHostAddress::LocalHost))
      mPort = QString::number(unused.serverPort());
    QVERIFY(!run("initdb", {"-N", "-D", "data", "-A", "trust", "-U", "postgres", "-E", "UTF8"})
                 .startsWith("failed"));
    QVERIFY(
        !run("pg_ctl", {"-D", "data", "-l", "log", "-w", "-o",
                        "-F -p " + mPort + " -c listen_addresses=127.0.0.1 -k " + mFolder.path(), "start"})
             .startsWith("failed"));
    QCOMPARE(sql("CREATE EXTENSION postgis; CREATE ROLE reader; CREATE ROLE clerk"), "");
  }
  void cleanupTestCase() {
    if (!mPrograms.isEmpty())
      run("pg_ctl", {"-D", "data", "-m", "immediate", "stop"});
  }

  void aReadThatFailsPartWayFailsTheRun() {
    QCOMPARE(sql(R"(
      CREATE TABLE whole AS SELECT i fid, 'P' || i AS name, ST_SetSRID(ST_Point(i * 300, 99), 3857)::geometry(point, 3857) geom
        FROM generate_series(1, 6000) i;
      CREATE VIEW faulty AS SELECT fid, name || left((1 / (fid - 5000))::text, 0) AS name, geom FROM whole;
      CREATE VIEW lost AS SELECT fid, name || CASE fid WHEN 5000 THEN pg_terminate_backend(pg_backend_pid())::text ELSE '' END AS name, geom FROM whole)"),
             "");
    const QString output = scratchPath("labels.geojson");
    QCOMPARE(Call("labeltimeline", plan(table("whole"), output)).error(), "");
    const QByteArray earlier = readFile(output);
    for (const QString name : {"faulty", "lost"}) {
      auto *layer = new QgsVectorLayer(table(name).mid(11), "the " + name, "postgres");
      QgsProject::instance()->addMapLayer(layer);
      TL_VERIFY_CONTAINS(Call("labeltimeline", plan(layer->id(), output)).error(),
                         "“the " + name + "” cannot be read to its end");
    }
    QCOMPARE(readFile(output), earlier);
  }

  void aReplacedTableKeepsItsGrantsAndItsViews() {
    const QString name = "Bob's labels";
    QCOMPARE(Call("labeltimeline", plan(oneName("Elm"), table(name, {}))).error(), "");
    QCOMPARE(sql(R"(GRANT SELECT ON "Bob's labels" TO reader WITH GRANT OPTION;
                    GRANT UPDATE (text) ON "Bob's labels" TO clerk;
                    CREATE VIEW texts AS SELECT text FROM "Bob's labels";
                    ALTER DEFAULT PRIVILEGES GRANT DELETE ON TABLES TO clerk;
                    CREATE TABLE temporal_labeling_new_1000_abcdef (id integer))"),
             "");
    const Call again("labeltimeline", plan(oneName("Ash"), table(name, {})));
    QCOMPARE(again.error() + again.warnings(), "");
    QCOMPARE(
        sql(R"(SELECT has_table_privilege('reader', t, 'SELECT WITH GRANT OPTION'), has_column_privilege('clerk', t, 'text', 'UPDATE'),
                      has_table_privilege('clerk', t, 'DELETE'), (SELECT text FROM texts) FROM quote_ident('Bob''s labels') t)"),
        "t|t|f|Ash");
    QCOMPARE(sql("SELECT tablename FROM pg_tables WHERE tablename LIKE 'temporal%'"), "");

    QCOMPARE(sql(R"(CREATE MATERIALIZED VIEW frozen AS SELECT text FROM "Bob's labels";
                    ALTER TABLE "Bob's labels" ENABLE ROW LEVEL SECURITY)"),
             "");
    const Call third("labeltimeline", plan(oneName("Oak"), table(name, {})));
    TL_VERIFY_CONTAINS(third.warnings(), "The view frozen still shows the older rows of “" + name);
    TL_VERIFY_CONTAINS(third.warnings(), "has row security");
    QCOMPARE(sql(R"(SELECT text FROM texts; SET ROLE reader; SELECT count(*) FROM "Bob's labels")"),
             "Oak\n0");
  }
};

TL_QGIS_TEST_MAIN(PostgisTest)
#include "postgis_test.moc"
