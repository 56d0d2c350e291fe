#include "processing/input/tiles/basemap.h"
#include "tests/support/basemap_plan.h"
#include "tests/support/drawn_names.h"
#include "tests/support/web_server.h"

#include <qgsnetworkaccessmanager.h>
#include <qgssqliteutils.h>

#include <QAbstractNetworkCache>
#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

/// Serves the town's tiles. `spoil` may change the answer to a path, which has been asked for so many times.
class TileServer {
public:
  using Spoil = std::function<void(WebServer::Answer &, const QString &path, int asked)>;

  explicit TileServer(const Spoil &spoil = {})
      : mFile(townFile()), mServer([this, spoil](const QString &path) {
          WebServer::Answer answer = tileAt(path);
          const int asked = [&] {
            const std::lock_guard lock(mMutex);
            return ++mAsked[path];
          }();
          if (spoil)
            spoil(answer, path, asked);
          return answer;
        }) {}

  QString address() const { return mServer.address(); }
  /// `more` follows the address in the layer's source.
  QgsVectorTileLayer *layer(int least = 11, const QString &more = {}) const {
    QgsVectorTileLayer *tiles = townTiles(
        QString("type=xyz&zmin=%1&zmax=16&url=%2/{z}/{x}/{y}.pbf").arg(least).arg(mServer.address()) + more);
    QgsLayerMetadata metadata;
    metadata.setRights({creditOf(*townTiles())});
    tiles->setMetadata(metadata);
    return tiles;
  }
  QMap<QString, int> takeRequests() {
    const std::lock_guard lock(mMutex);
    return std::exchange(mAsked, {});
  }

private:
  WebServer::Answer tileAt(const QString &path) const {
    const QStringList place = path.section('.', 0, 0).split('/', Qt::SkipEmptyParts);
    if (place.size() != 3)
      return {404};
    sqlite3_database_unique_ptr file;
    file.open(mFile);
    int status = 0;
    sqlite3_statement_unique_ptr query =
        file.prepare(QString("SELECT tile_data FROM tiles WHERE zoom_level = %1 AND tile_column = %2 AND "
                             "tile_row = (1 << %1) - 1 - %3")
                         .arg(place[0], place[1], place[2]),
                     status);
    query.step();
    const QByteArray tile = query.columnAsBlob(0);
    return tile.isEmpty() ? WebServer::Answer{404}
                          : WebServer::Answer{200, tile, "Content-Encoding: gzip\r\n"};
  }

  QString mFile;
  std::mutex mMutex;
  QMap<QString, int> mAsked;
  WebServer mServer;
};

/// The tile of the market square.
const QString kMiddleTile = "16/28945/23535";

Call exportOf(const Plan &plan, const QgsMapLayer &tiles) {
  return {"exportanimation",
          {{"ACTIVITIES", plan.labels->id()},
           {"CAMERA", plan.camera->id()},
           {"BACKGROUND", tiles.id()},
           {"FPS", 0.5},
           {"FRAMES", scratchPath("film")}}};
}

QImage firstFrame() {
  return QImage(scratchPath("film/frame_000000.png"));
}

} // namespace

/// How servers and files of vector tiles are read, and how they fail.
class TileSourcesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aServerIsAskedOnceForEachTileInView() {
    TileServer server;
    QgsVectorTileLayer *tiles = server.layer();
    const Plan plan({{"BASEMAP", tiles->id()}}, pan());
    QCOMPARE(plan.said, "");
    QCOMPARE(plan.names(), Plan({{"BASEMAP", townTiles()->id()}}, plan.camera).names());
    const QMap<QString, int> planned = server.takeRequests();
    QCOMPARE(planned.values().count(1), planned.size());
    const Call film("exportanimation", {{"ACTIVITIES", plan.labels->id()},
                                        {"CAMERA", plan.camera->id()},
                                        {"BACKGROUND", tiles->id()},
                                        {"FRAMES", scratchPath("film")}});
    QCOMPARE(film.error() + film.warnings(), "");
    QCOMPARE(server.takeRequests(), planned);
    // QGIS takes the box around a turned view.
    for (Time time = 0; time <= 4000; time += 250)
      drawnByQgis(cameraOf(plan.camera), time, {tiles});
    const QStringList ofQgis = server.takeRequests().keys();
    for (const QString &path : planned.keys())
      QVERIFY2(ofQgis.contains(path), qPrintable(path));
  }

  void aServersFaultsAreWaitedOutOrNamed_data() {
    QTest::addColumn<QString>("fault");
    QTest::addColumn<QString>("message");
    for (const char *harmless : {"404", "204", "429 once", "503 once", "cut once", "slow"})
      QTest::newRow(harmless) << harmless << "";
    QTest::newRow("400") << "400"
                         << "HTTP 400";
    QTest::newRow("503 for hours") << "503 for hours"
                                   << "wait 7200 seconds";
    QTest::newRow("a web page") << "page"
                                << "is damaged";
  }
  void aServersFaultsAreWaitedOutOrNamed() {
    QFETCH(QString, fault);
    QFETCH(QString, message);
    TileServer server([&](WebServer::Answer &answer, const QString &path, int asked) {
      if (!path.contains(kMiddleTile) || (fault.endsWith("once") && asked > 1))
        return;
      if (fault == "slow")
        QThread::msleep(700);
      else if (fault.startsWith("cut"))
        answer = {200, answer.body.left(300), answer.headers, int(answer.body.size()) - 300};
      else if (fault == "page")
        answer = {200, "<html>Please log in</html>", "Content-Type: text/html\r\n"};
      else
        answer = {fault.left(3).toInt(),
                  {},
                  fault.endsWith("hours") ? "Retry-After: 7200\r\n" : "Retry-After: 1\r\n"};
    });
    const Plan plan({{"BASEMAP", server.layer()->id()}}, still(1));
    if (!message.isEmpty()) {
      for (const QString &part : {message, kMiddleTile, QString("“Town”")})
        TL_VERIFY_CONTAINS(plan.said, part);
      QVERIFY(!plan.labels);
      return;
    }
    QCOMPARE(plan.said, "");
    const QSet<QString> whole = Plan({{"BASEMAP", townTiles()->id()}}, plan.camera).names();
    QVERIFY(plan.names().size() > 5);
    QCOMPARE(plan.names() == whole, fault != "404" && fault != "204");
    QCOMPARE(server.takeRequests()['/' + kMiddleTile + ".pbf"], fault.endsWith("once") ? 2 : 1);
  }

  void aTileThatFailsEndsTheExport() {
    std::atomic<bool> isBroken = false;
    const TileServer server([&](WebServer::Answer &answer, const QString &path, int) {
      answer.status = isBroken && path.contains(kMiddleTile) ? 400 : answer.status;
    });
    QgsVectorTileLayer *tiles = server.layer();
    const Plan plan({{"BASEMAP", tiles->id()}}, still(1));
    isBroken = true;
    const Call film("exportanimation", {{"ACTIVITIES", plan.labels->id()},
                                        {"CAMERA", plan.camera->id()},
                                        {"BACKGROUND", tiles->id()},
                                        {"FRAMES", scratchPath("broken")}});
    TL_VERIFY_CONTAINS(film.error(), kMiddleTile);
    QVERIFY(!QFile::exists(scratchPath("broken/frame_000000.png")));
  }

  void aRefusedTileIsAbsentIfTheServerGivesAnyOther_data() {
    QTest::addColumn<bool>("givesOnlyTheMiddle");
    QTest::newRow("one is refused") << false;
    QTest::newRow("the first ones are refused") << true;
  }
  void aRefusedTileIsAbsentIfTheServerGivesAnyOther() {
    QFETCH(bool, givesOnlyTheMiddle);
    std::atomic<int> status = 404;
    const TileServer server([&](WebServer::Answer &answer, const QString &path, int) {
      if (path.contains(kMiddleTile) != givesOnlyTheMiddle)
        answer = {status};
    });
    QgsVectorTileLayer *tiles = server.layer(16);
    const Plan lacking({{"BASEMAP", tiles->id()}}, still(2));
    QCOMPARE(exportOf(lacking, *tiles).error(), "");
    const QImage expected = firstFrame();
    status = 403;
    const Plan refused({{"BASEMAP", tiles->id()}}, lacking.camera);
    TL_VERIFY_CONTAINS(refused.said, "“Town” gives some tiles and refuses others");
    QCOMPARE(refused.names(), lacking.names());
    const Call film = exportOf(lacking, *tiles);
    QCOMPARE(film.error(), "");
    QCOMPARE(film.warnings().count("“Town” gives some tiles and refuses others"), 1);
    QCOMPARE(strayPixels(firstFrame(), expected), 0);
  }

  void aServerThatRefusesEveryTileEndsTheRunWithoutPrintingItsKey() {
    const TileServer server([](WebServer::Answer &answer, const QString &, int) { answer = {403}; });
    QgsVectorTileLayer *tiles = server.layer(11, "?key%3DSECRET");
    tiles->setName(tiles->sourcePath());
    const Plan refused({{"BASEMAP", tiles->id()}}, still(1));
    const Call film = exportOf(Plan({{"BASEMAP", townTiles()->id()}}, still(1)), *tiles);
    QVERIFY(!refused.labels);
    TL_VERIFY_CONTAINS(refused.said, "HTTP 403 Status, and it gives no tile");
    TL_VERIFY_CONTAINS(film.error(), "HTTP 403 Status, and it gives no tile");
    QCOMPARE((refused.said + film.allAsWorded()).count("SECRET"), 0);
  }

  void aRedirectIsFollowed() {
    const TileServer store;
    const TileServer front([&](WebServer::Answer &answer, const QString &path, int) {
      answer = {302, "Moved", "Location: " + (store.address() + path).toLatin1() + "\r\n"};
    });
    QgsVectorTileLayer *direct = store.layer();
    const Plan expected({{"BASEMAP", direct->id()}}, still(1));
    QCOMPARE(exportOf(expected, *direct).error(), "");
    const QImage frame = firstFrame();
    QgsVectorTileLayer *tiles = front.layer();
    const Plan plan({{"BASEMAP", tiles->id()}}, expected.camera);
    QCOMPARE(plan.said, "");
    QCOMPARE(plan.names(), expected.names());
    const Call film = exportOf(plan, *tiles);
    QCOMPARE(film.error() + film.warnings(), "");
    QCOMPARE(strayPixels(firstFrame(), frame), 0);
  }

  void aRelativeRedirectInTheCacheDoesNoHarm() {
    TileServer server;
    QNetworkCacheMetaData redirect;
    redirect.setUrl(QUrl(server.address() + '/' + kMiddleTile + ".pbf"));
    redirect.setExpirationDate(QDateTime::currentDateTimeUtc().addDays(1));
    redirect.setAttributes({{QNetworkRequest::HttpStatusCodeAttribute, 301}});
    redirect.setRawHeaders({{"Location", "/moved.pbf"}});
    QAbstractNetworkCache &cache = *QgsNetworkAccessManager::instance()->cache();
    cache.insert(cache.prepare(redirect));
    QVERIFY(cache.metaData(redirect.url()).isValid());
    QCOMPARE(Plan({{"BASEMAP", server.layer()->id()}}, still(1)).said, "");
    QCOMPARE(server.takeRequests().value(redirect.url().path()), 1);
  }

  void aRedirectThatLeadsToNoTileIsNamed_data() {
    QTest::addColumn<bool>("isCircle");
    QTest::newRow("a circle") << true;
    QTest::newRow("a web page") << false;
  }
  void aRedirectThatLeadsToNoTileIsNamed() {
    QFETCH(bool, isCircle);
    const TileServer server([&](WebServer::Answer &answer, const QString &path, int) {
      if (path.contains(kMiddleTile) || (isCircle && path.startsWith("/login")))
        answer = {302, {}, "Location: /login?token=SECRET\r\n"};
      else if (path.startsWith("/login"))
        answer = {200, "<html>Please log in</html>", "Content-Type: text/html\r\n"};
    });
    const Plan plan({{"BASEMAP", server.layer()->id()}}, still(1));
    TL_VERIFY_CONTAINS(plan.said, "to “" + server.address() + "/login?…”");
    QCOMPARE(plan.said.count("damaged"), 0);
  }

  void eachSourceOfALayerIsWatched() {
#if _QGIS_VERSION_INT >= 34000
    std::atomic<int> status = 404;
    const TileServer first;
    // The second source answers late, which is when QGIS drops the first one's part of the tile.
    const TileServer second([&](WebServer::Answer &answer, const QString &, int) {
      QThread::msleep(50);
      answer = {status};
    });
    QgsVectorTileLayer *tiles =
        first.layer(11, "&urlName=town&urlName_2=more&url_2=" + second.address() + "/{z}/{x}/{y}.pbf");
    const Plan plan({{ "BASEMAP", tiles->id() }}, still(1));
    TL_VERIFY_CONTAINS(plan.said,
                       second.address() + "/{z}/{x}/{y}.pbf” of the background layer “Town” has nothing");
    QCOMPARE(plan.names(), Plan({{ "BASEMAP", townTiles()->id() }}, plan.camera).names());
    for (const int failure : {400, 403}) {
      status = failure;
      TL_VERIFY_CONTAINS(Plan({{ "BASEMAP",
                                 tiles->id() }},
                              plan.camera)
                             .said,
                         QString(".pbf” of the background layer “Town” fails: HTTP %1").arg(failure));
    }
#else
    QSKIP("a layer of this QGIS has one source");
#endif
  }

  void aCancelDoesNotWaitForTheServer() {
    std::atomic<Call *> running = nullptr;
    std::atomic<bool> hasEnded = false;
    std::atomic<bool> hasAnswered = false;
    const TileServer server([&](WebServer::Answer &, const QString &, int) {
      if (Call *call = running.exchange(nullptr))
        call->cancel();
      for (int wait = 0; wait < 1000 && !hasEnded; ++wait)
        QThread::msleep(10);
      hasAnswered = true;
    });
    const Call call("buildinstance",
                    {{"BASEMAP", server.layer()->id()},
                     {"LAYERS", townLayer("districts")->id()},
                     {"CAMERA", still(1)->id()}},
                    [&](Call &own, const QString &) { running = &own; });
    const bool hasWaited = hasAnswered;
    hasEnded = true;
    TL_VERIFY_CONTAINS(call.error(), "cancelled");
    QVERIFY(!hasWaited);
  }

  void tooManyTilesAreRefusedBeforeAnyIsFetched() {
    TileServer server;
    QgsVectorTileLayer *tiles = server.layer(16);
    TL_VERIFY_CONTAINS(Plan({{"BASEMAP", tiles->id()}}, still(5000)).said, "more than 5,000 tiles");
    QVERIFY(server.takeRequests().isEmpty());
  }

  void aDamagedTileInAFileIsNamed_data() {
    QTest::addColumn<QString>("data");
    QTest::addColumn<bool>("isDamaged");
    QTest::newRow("cut") << "substr(tile_data, 1, 200)" << true;
    QTest::newRow("no tile") << "x'0102030405'" << true;
    QTest::newRow("no bytes") << "x''" << false;
    QTest::newRow("nothing, packed") << "x'1f8b080000000000000303000000000000000000'" << false;
  }
  void aDamagedTileInAFileIsNamed() {
    QFETCH(QString, data);
    QFETCH(bool, isDamaged);
    const QString stem =
        QString(Qgis::versionInt() < 33200 ? "damaged & 100% " : "damaged & ") + QTest::currentDataTag();
    const QString path = writeFile(stem + ".mbtiles", readFile(townFile()));
    writeFile(stem + ".json", readFile(townFile("town-tiles.json")));
    sqlite3_database_unique_ptr file;
    file.open(path);
    QString problem;
    file.exec("UPDATE tiles SET tile_data = " + data +
                  " WHERE tile_column = 28945 AND tile_row = 65535 - 23535",
              problem);
    QCOMPARE(problem, "");
    const Plan plan({{"BASEMAP", path}}, still(1));
    QVERIFY2(isDamaged ? plan.said.contains("Tile " + kMiddleTile) : plan.said.isEmpty(),
             qPrintable(plan.said));
  }
};

TL_QGIS_TEST_MAIN(TileSourcesTest)
#include "tile_sources_test.moc"
