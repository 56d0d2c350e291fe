#include "processing/input/web/address_text.h"
#include "processing/input/web/layer_server.h"
#include "tests/support/dive.h"
#include "tests/support/film.h"
#include "tests/support/web_server.h"

#include <qgsnetworkaccessmanager.h>
#include <qgsrasterlayer.h>

using namespace tl;
using namespace tl::test;

namespace {

using Answer = WebServer::Answer;

QString sourceOfTiles(const WebServer &server, const QString &levels = "zmin=15&zmax=15") {
  return "type=xyz&" + levels + "&url=" + server.address() + "/{z}/{x}/{y}.png?key%3DSECRET";
}

QgsMapLayer *addTiles(const QString &source) {
  return project().addMapLayer(new QgsRasterLayer(source, "Streets", "wms"));
}

Answer greenTile() {
  return {200, WebServer::png(Qt::green)};
}

/// Counts how often each path is asked for, on any thread.
class RequestLog {
public:
  void note(const QString &path) {
    const std::lock_guard lock(mMutex);
    ++mCounts[path];
  }
  QMap<QString, int> counts() {
    const std::lock_guard lock(mMutex);
    return mCounts;
  }

private:
  std::mutex mMutex;
  QMap<QString, int> mCounts;
};

} // namespace

/// What an export asks of the servers of raster tiles, and what it makes of their answers.
class ServersTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857")); }
  void cleanup() { project().clear(); }

  void aRefusedTileIsAbsentEvenIfTheOthersComeLater() {
    RequestLog log;
    const WebServer server([&](const QString &path) {
      log.note(path);
      return path.contains("/16384/") ? greenTile() : Answer{403};
    });
    ShortFilm film(crowd(0), cameraThrough({{0, {{-600, 0}, 0, 1}}, {2, {{1800, 0}, 0, 1}}}, {200, 200}));
    addTiles(sourceOfTiles(server));
    // The second export takes the tiles that exist from QGIS's cache, and so gets nothing but refusals.
    for (int round = 1; round <= 2; ++round) {
      const QList<QImage> frames = film.frames({{"FPS", 1}});
      QCOMPARE(film.warnings.count('\n'), 1);
      TL_VERIFY_CONTAINS(film.warnings, "“Streets” gives some tiles and refuses others");
      QCOMPARE(frames.value(0).pixelColor(100, 50), QColor(Qt::white));
      QCOMPARE(frames.value(1).pixelColor(100, 50), QColor(Qt::green));
      QCOMPARE(std::ranges::max(log.counts().values()), round);
    }
  }

  void aRedirectIsFollowedOrNamed() {
    std::atomic<bool> isCircle = true;
    const WebServer server([&](const QString &path) {
      return path.startsWith("/store") && !isCircle
                 ? greenTile()
                 : Answer{302, {}, "Location: /store.png?signature=SECRET\r\n"};
    });
    ShortFilm film(crowd(0));
    addTiles(sourceOfTiles(server));
    QCOMPARE(film.frames({{"TO", 0.1}}).size(), 0);
    TL_VERIFY_CONTAINS(film.warnings, "its redirect cannot be followed");
    TL_VERIFY_CONTAINS(film.warnings, server.address() + "/store.png?…");
    isCircle = false;
    QCOMPARE(film.frames({{"TO", 0.1}}).value(0).pixelColor(10, 10), QColor(Qt::green));
    QCOMPARE(film.warnings, "");
  }

  void theRequestsOfOthersToTheSameHostDoNotCount() {
    std::atomic<int> refused = 0;
    const WebServer server([&](const QString &path) {
      const bool isOurs = path.startsWith("/15/1638") && path.endsWith("SECRET");
      refused += isOurs ? 0 : 1;
      return isOurs ? greenTile() : Answer{path.contains("private") ? 403 : 400};
    });
    ShortFilm film(crowd(1));
    const QgsMapLayer *tiles = addTiles(sourceOfTiles(server));
    QgsRasterLayer onCanvas(tiles->source(), "The same, elsewhere", "wms");
    QgsRasterLayer withOtherKey(tiles->source().replace("SECRET", "OTHER"), "Another key", "wms");
    const auto draw = [](QgsRasterLayer &layer, const QgsRectangle &extent) {
      return std::unique_ptr<QgsRasterBlock>(layer.dataProvider()->block(1, extent, 10, 10));
    };
    bool hasAsked = false;
    const Call call("exportanimation", film.parameters({{"TO", 1}}), [&](Call &, const QString &step) {
      if (!step.startsWith("Rendering") || std::exchange(hasAsked, true))
        return;
      QNetworkRequest request(QUrl(server.address() + "/private.json"));
      QgsNetworkAccessManager::blockingGet(request);
      draw(onCanvas, QgsRectangle(90'000, 90'000, 90'050, 90'050));
      draw(withOtherKey, QgsRectangle(10, 10, 60, 60));
    });
    QVERIFY(refused >= 3);
    QCOMPARE(call.error() + call.warnings(), "");
  }

  void tilesAreCountedAndRefusedBeforeTheFirstRequest_data() {
    QTest::addColumn<double>("resolution");
    QTest::newRow("as planned") << 1.0;
    QTest::newRow("twice as fine") << 2.0;
  }
  void tilesAreCountedAndRefusedBeforeTheFirstRequest() {
    QFETCH(double, resolution);
    RequestLog log;
    const WebServer server([&](const QString &path) {
      log.note(path);
      return greenTile();
    });
    ShortFilm film(crowd(0), cameraThrough(dive({{900, 500}, 0, 9}, {{}, 40, 1}, 2), {400, 300}));
    addTiles(sourceOfTiles(server, "zmin=0&zmax=19"));
    const QVariantMap options{{"FPS", 5}, {"RESOLUTION", resolution}};
    QCOMPARE(film.frames(with(options, {{"MAX_TILES", 10}})).size(), 0);
    TL_VERIFY_CONTAINS(film.warnings, "tiles from the server of “Streets”. The limit is 10.");
    TL_VERIFY_CONTAINS(film.warnings, "raise MAX_TILES");
    QCOMPARE(log.counts().size(), 0);
    const int counted = QRegularExpression(R"(about (\d+) tiles)").match(film.warnings).captured(1).toInt();
    QCOMPARE(film.frames(with(options, {{"MAX_TILES", 10}, {"CONTENT", 1}})).size(), 10);
    QCOMPARE(film.frames(with(options, {{"MAX_TILES", counted}})).size(), 10);
    const qsizetype asked = log.counts().size();
    QVERIFY2(std::abs(asked - counted) <= counted / 10,
             qPrintable(QString("%1 of %2").arg(asked).arg(counted)));
  }

  void onlyOpenStreetMapsOwnHostsAreKnownAsSuch() {
    for (const char *host : {"tile.openstreetmap.org", "b.tile.openstreetmap.org", "vector.openstreetmap.org",
                             "tile.osm.org", "Tile.OpenStreetMap.org"})
      QVERIFY2(isHostOfOpenStreetMap(host), host);
    for (const char *host : {"tile.openstreetmap.org.example", "notosm.org", "tiles.example", "127.0.0.1"})
      QVERIFY2(!isHostOfOpenStreetMap(host), host);
  }

  void aLayerFromOpenStreetMapGetsAWarning() {
    // This layer has no provider, so it is never opened and makes no request.
    const QgsVectorLayer layer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "Streets", QString());
    QVERIFY(!layer.isValid());
    TL_VERIFY_CONTAINS(LayerServer::allOf(layer).at(0).policyWarning(),
                       "“Streets” comes from OpenStreetMap's own server");
  }

  void anAddressIsPrintedWithoutItsSecrets_data() {
    QTest::addColumn<QString>("printed");
    QTest::newRow("https://ann:SECRET@tiles.example/{z}.pbf?k=SECRET") << "https://…@tiles.example/{z}.pbf?…";
    QTest::newRow("password=SECRET&type=xyz&url=https%3A%2F%2Ftiles.example%2Fa%3Fk%3DSECRET")
        << "password=…&type=xyz&url=https://tiles.example/a?…";
    QTest::newRow("http-header:X-Key=SECRET&type=xyz") << "http-header:X-Key=…&type=xyz";
    QTest::newRow("Error transferring http://tiles.example/a?k=SECRET - server replied: No")
        << "Error transferring http://tiles.example/a?… - server replied: No";
    QTest::newRow("“https://tiles.example/0123456789abcdef0123/style.json”.")
        << "“https://tiles.example/…/style.json”.";
    QTest::newRow("dbname='town' password='a SECRET' key='id'") << "dbname='town' password=… key='id'";
    QTest::newRow("/maps/0123456789abcdef0123/why?.csv") << "/maps/0123456789abcdef0123/why?.csv";
  }
  void anAddressIsPrintedWithoutItsSecrets() {
    QFETCH(QString, printed);
    QCOMPARE(addressWithoutSecrets(QTest::currentDataTag()), printed);
  }

  void aLayerThatIsOpenedFromAnAddressIsNotNamedAfterItsKey() {
    const WebServer server([](const QString &) { return Answer{403}; });
    ShortFilm film(crowd(0));
    const Call call(
        "exportanimation",
        film.parameters({{"TO", 0.1}, {"BACKGROUND", "wms://" + sourceOfTiles(server) + "/SECRET"}}));
    TL_VERIFY_CONTAINS(call.error(), "“127.0.0.1” fails: HTTP 403");
    QCOMPARE(call.allAsWorded().count("SECRET"), 0);
  }
};

TL_QGIS_TEST_MAIN(ServersTest)
#include "servers_test.moc"
