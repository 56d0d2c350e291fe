#include "processing/plan/looks.h"
#include "processing/plan/plan_rows.h"
#include "processing/source/tile_things.h"
#include "processing/tiles/basemap.h"
#include "tests/support/dive.h"
#include "tests/support/drawn_names.h"
#include "tests/support/town_tiles.h"
#include "tests/support/web_server.h"

#include <qgsblureffect.h>
#include <qgsmaplayerstyle.h>
#include <qgssqliteutils.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

constexpr QSize kSize(800, 500);

struct Plan {
  Plan(const QVariantMap &inputs, QgsVectorLayer *cameraLayer) : camera(cameraLayer) {
    Call built("buildinstance", with({{"CAMERA", camera->id()}}, inputs));
    said = built.error() + built.warnings();
    if (!built.error().isEmpty())
      return;
    presences = readPlan(featuresOf(built.layer("PRESENCES")));
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"SOLVER", 2},
                          {"TIME_LIMIT", 1},
                          {"RETURN_AFTER", 2}});
    labels = solved.layer("ACTIVITIES");
    showings = lookByLook(readPlan(featuresOf(labels)));
  }
  QSet<QString> names() const {
    QSet<QString> all;
    for (const PlannedLabel &presence : presences)
      all << presence.text.simplified();
    return all;
  }

  QgsVectorLayer *camera;
  QString said;
  PlannedLabels presences;
  PlannedLabels showings;
  QgsVectorLayer *labels = nullptr;
};

QgsVectorLayer *still(double pixelSize, double rotation = 0, Point centre = kMarket) {
  return cameraThrough({{0, {centre, rotation, pixelSize}}, {2, {centre, rotation, pixelSize}}}, kSize);
}
QgsVectorLayer *diveIntoTown() {
  return cameraThrough(dive({kMarket, 0, 25}, {kMarket, 0, 0.7}, 10), kSize);
}
QgsVectorLayer *pan() {
  return cameraThrough({{0, {kMarket - Point{500, 0}, 0, 1}}, {4, {kMarket + Point{500, 0}, 30, 1}}}, kSize);
}

void keepRule(QgsVectorTileLayer *layer, const QString &name) {
  editRules(layer, [&](auto &style) { return style.styleName().contains(name); });
}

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

  QgsVectorTileLayer *layer(int least = 11) const {
    QgsVectorTileLayer *tiles = townTiles(
        QString("type=xyz&zmin=%1&zmax=16&url=%2/{z}/{x}/{y}.pbf").arg(least).arg(mServer.address()));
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

} // namespace

class BasemapTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aFrameIsThatOfQgisWhereNamesHaveRoom_data() {
    QTest::addColumn<double>("pixelSize");
    QTest::addColumn<double>("rotation");
    QTest::newRow("far") << 7.0 << 0.0;
    QTest::newRow("turned") << 2.6 << 25.0;
    QTest::newRow("beyond the last level") << 0.5 << 0.0;
  }
  void aFrameIsThatOfQgisWhereNamesHaveRoom() {
    QFETCH(double, pixelSize);
    QFETCH(double, rotation);
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    const Plan plan({{"BASEMAP", tiles->id()}}, still(pixelSize, rotation, kMarket + Point{100, 100}));
    QCOMPARE(plan.said, "");
    const Picture qgis = drawnByQgis(cameraOf(plan.camera), 1000, {tiles});
    QVERIFY(qgis.texts.contains("OLD TOWN"));
    // A name that never gets half into the view is not planned.
    const QRect inner = qgis.image.rect().adjusted(40, 40, -40, -40);
    QCOMPARE(
        differenceOf(qgis.image.copy(inner), exported(plan.labels, plan.camera, 1000, {tiles}).copy(inner)),
        "");
  }

  void sizesFollowTheZoomWithoutTheTiles() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    const Plan plan({{"BASEMAP", tiles->id()}}, diveIntoTown());
    const MapCamera camera = cameraOf(plan.camera);
    const auto widthAt = [&](Time time, QgsMapLayer *layer) {
      const auto names = namesIn(drawnByQgis(camera, time, {layer}), camera.camera.at(double(time)));
      const auto name = std::ranges::find(names, QString("OLD TOWN"), &DrawnName::text);
      return name == names.end() ? NAN : name->letters.front().size.x;
    };
    std::map<Time, double> widths;
    for (const Time time : {3500, 5000, 7000, 9500})
      widths[time] = widthAt(time, tiles);
    QVERIFY(widths[9500] > 1.2 * widths[3500]);
    QgsProject::instance()->removeMapLayer(tiles);
    for (const auto &[time, width] : widths) {
      QVERIFY2(std::abs(widthAt(time, plan.labels) / width - 1) < 0.07, qPrintable(QString::number(time)));
      QCOMPARE(inkOutsideBoxes(drawnByQgis(camera, time, {plan.labels}).image, plan.labels, camera, time), 0);
    }
  }

  void aBoxHoldsItsHaloAndItsBlur() {
    QgsVectorTileLayer *tiles = townTiles();
    editRules(tiles, [index = 0](auto &style) mutable {
      QgsPalLayerSettings settings = style.labelSettings();
      QgsTextFormat format = settings.format();
      format.buffer().setColor(Qt::black);
      auto *blur = new QgsBlurEffect;
      blur->setBlurLevel(0.5);
      blur->setEnabled(++index % 2 == 0);
      format.buffer().setPaintEffect(blur);
      settings.setFormat(format);
      style.setLabelSettings(settings);
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}, {"PADDING", 0}}, pan());
    const MapCamera camera = cameraOf(plan.camera);
    for (const Time time : {500, 2000, 3500}) {
      const QImage labels = drawnByQgis(camera, time, {plan.labels}).image;
      QVERIFY(inkIn(labels) > 5000);
      QCOMPARE(inkOutsideBoxes(labels, plan.labels, camera, time), 0);
    }
  }

  void aThingIsOneLabelThroughAllTilesAndLevels() {
    const Plan plan({{"BASEMAP", townTiles()->id()}}, diveIntoTown());
    QMap<QString, QSet<qint64>> things;
    for (const PlannedLabel &presence : plan.presences)
      things[presence.text.simplified()] << presence.source.feature;
    QMap<QString, int> real;
    for (const QgsFeature &place : featuresOf(townLayer("places")))
      ++real[place.attribute("name").toString()];
    int places = 0;
    for (auto name = real.begin(); name != real.end(); ++name) {
      QVERIFY2(things.value(name.key()).size() <= name.value(), qPrintable(name.key()));
      places += things.contains(name.key()) ? 1 : 0;
    }
    QVERIFY(places > 50);
    QCOMPARE(things["Linden Green"].size(), 1);
    const auto isOldTown = [](const PlannedLabel &label) { return label.text.simplified() == "OLD TOWN"; };
    QCOMPARE(std::ranges::count_if(plan.presences, isOldTown), 1);
    QCOMPARE(std::ranges::find_if(plan.presences, isOldTown)->span, (Span{0, 10'000}));

    const MapCamera camera = cameraOf(plan.camera);
    int streets = 0;
    for (Time time = 2000; time < 10'000; time += 700) {
      QSet<QString> seen;
      for (const DrawnName &name :
           namesIn(drawnByQgis(camera, time, {plan.labels}), camera.camera.at(double(time)))) {
        if (!name.text.endsWith("Street") && !name.text.endsWith("Lane"))
          continue;
        QVERIFY2(!seen.contains(name.text), qPrintable(name.text));
        seen << name.text;
        ++streets;
      }
    }
    QVERIFY(streets > 30);
  }

  void aStreetIsJoinedAcrossTileEdges() {
    const TileGrid grid(*townTiles());
    const TileId left{16, 23535, 28945};
    const TileId right{16, 23535, 28946};
    const QgsRectangle box = grid.extentOf(left);
    // Each tile has the line with an overhang, and rounds it in its own way.
    const auto seenIn = [&](TileId tile, double from, double to, double lift) {
      QgsFeature feature;
      feature.setGeometry(QgsGeometry::fromPolylineXY({{box.xMaximum() + from, box.center().y() + lift},
                                                       {box.xMaximum() + to, box.center().y() + lift}}));
      return Sighting{0, tile, 1, feature, tile.level == 16 ? 2U : 1U};
    };
    QgsFeatureId next = 0;
    const std::vector<TileThing> pieces =
        thingsOf({seenIn(left, -60, 20, 0), seenIn(right, -20, 60, 0.3), seenIn(left.parent(), -60, 10, 1),
                  seenIn(right.parent(), -10, 60, 1)},
                 grid, next);
    QCOMPARE(pieces.size(), 2U);
    QCOMPARE(pieces[0].feature.geometry().vertexAt(0), pieces[1].feature.geometry().vertexAt(1));
    for (const TileThing &piece : pieces) {
      QVERIFY(std::abs(piece.feature.geometry().length() - 60) < 0.01);
      QCOMPARE(piece.steps.to_ulong(), 3UL);
    }
  }

  void aRuleForAreasNamesEachOnceAndInside() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "parks");
    editRules(tiles, [](auto &style) {
      QgsPalLayerSettings settings = labelSettings("name", 13);
      settings.placement = compat::LabelPlacement::Horizontal;
      style.setLabelSettings(settings);
      style.setGeometryType(compat::kPolygonGeometry);
      style.setFilterExpression("kind = 'water'");
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}}, still(1.3, 0, kMarket - Point{0, 200}));
    QVERIFY(drawnByQgis(cameraOf(plan.camera), 1000, {tiles}).texts.size() > 1);
    QCOMPARE(drawnByQgis(cameraOf(plan.camera), 1000, {plan.labels}).texts, QStringList{"River Alder"});
  }

  void aFilterByZoomHoldsAtEachZoom() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    editRules(tiles, [](auto &style) {
      style.setFilterExpression("@vector_tile_zoom >= 13.25 AND @zoom_level < 15 AND name != '@zoom_level'");
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}}, diveIntoTown());
    const Span span = std::ranges::find_if(plan.presences, [](auto &label) {
                        return label.text.simplified() == "OLD TOWN";
                      })->span;
    for (const Time time : {span.start - 20, span.start + 20, span.end - 20, span.end + 20})
      QCOMPARE(drawnByQgis(cameraOf(plan.camera), time, {tiles}).texts.contains("OLD TOWN"),
               span.contains(time));
  }

  void theUsersOwnLayersRankFirstAndAreNotRepeated() {
    QgsVectorLayer *own = addLayer(
        "own", "Point?crs=EPSG:3857&field=name:string",
        {{QString("Point(%1 %2)").arg(kMarket.x + 200, 0, 'f').arg(kMarket.y, 0, 'f'), {"Old-Town"}},
         {QString("Point(%1 %2)").arg(kMarket.x + 800, 0, 'f').arg(kMarket.y, 0, 'f'), {"Weavers' End"}}});
    const QVariantMap inputs{{"BASEMAP", townTiles()->id()}, {"LAYERS", own->id()}, {"WEIGHT", "0.01"}};
    const Plan plan(inputs, still(2.6));
    QVERIFY(plan.names().contains("Old-Town") && !plan.names().contains("OLD TOWN"));
    QVERIFY2(plan.names().contains("WEAVERS' END"), "that one is another place");
    const auto weightOf = [](const Plan &of, const QString &part) {
      return std::ranges::find_if(of.presences, [&](auto &label) { return label.text.contains(part); })
          ->weight;
    };
    QVERIFY(weightOf(plan, "Old-Town") > weightOf(plan, "WEAVERS"));
    QVERIFY(weightOf(plan, "WEAVERS") > weightOf(plan, "Linden"));
    QVERIFY(weightOf(plan, "Linden") > weightOf(plan, "Bakery"));
    QCOMPARE(weightOf(Plan(with(inputs, {{"BASEMAP_WEIGHT", 100}}), plan.camera), "WEAVERS"),
             100 * weightOf(plan, "WEAVERS"));
  }

  void aRouteAndAFileAreEnoughForAFilm() {
    Call plan(
        "labelroute",
        {{"BASEMAP", townFile()}, {"ROUTE", townLayer("route")->id()}, {"DURATION", 8}, {"TIME_LIMIT", 1}});
    QCOMPARE(plan.error() + plan.warnings(), "");
    const auto frame = [&](bool hasCredit) {
      const Call film("exportanimation", {{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                                          {"CAMERA", plan.layer("CAMERA")->id()},
                                          {"BACKGROUND", townFile()},
                                          {"CREDIT", hasCredit},
                                          {"FPS", 1},
                                          {"FRAMES", scratchPath("film")}});
      return (film.error() + film.warnings()).isEmpty() ? QImage(scratchPath("film/frame_000004.png"))
                                                        : QImage();
    };
    const QImage plain = frame(false);
    const QImage credited = frame(true);
    const QRect corner(plain.width() - 300, plain.height() - 20, 300, 20);
    QVERIFY(strayPixels(plain.copy(corner), credited.copy(corner)) > 300);
    const QRect rest(0, 0, plain.width(), corner.top());
    QCOMPARE(strayPixels(credited.copy(rest), plain.copy(rest)), 0);
    QCOMPARE(creditOf(*townTiles()), "Made-up data © the Temporal Labeling project");
  }

  void theExportLeavesTheLayerAloneAndWarnsOfOneThatWasNotPlanned() {
    QgsVectorTileLayer *tiles = townTiles();
    const auto styleText = [&] {
      QgsMapLayerStyle style;
      style.readFromLayer(tiles);
      return style.xmlData().size();
    };
    const auto before = styleText();
    const auto warningsOf = [&](const Plan &plan) {
      return Call("exportanimation", {{"ACTIVITIES", plan.labels->id()},
                                      {"CAMERA", plan.camera->id()},
                                      {"BACKGROUND", tiles->id()},
                                      {"FPS", 1},
                                      {"FRAMES", scratchPath("film")}})
          .warnings();
    };
    QCOMPARE(warningsOf(Plan({{"BASEMAP", tiles->id()}}, still(2))), "");
    TL_VERIFY_CONTAINS(warningsOf(Plan({{"LAYERS", townLayer("places")->id()}}, still(2))),
                       "“Town” were not planned");
    QVERIFY(drawsTileLabels(*tiles));
    muteLabels(*tiles, true);
    QCOMPARE(styleText(), before);
    QVERIFY(drawnByQgis(cameraOf(still(2)), 0, {tiles}).texts.isEmpty());
  }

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
    QTest::newRow("403") << "403"
                         << "HTTP 403";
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
      answer.status = isBroken && path.contains(kMiddleTile) ? 403 : answer.status;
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

  void whatCannotBePlannedSaysWhy() {
    const auto saidOf = [](const QVariant &basemap, Point at = kMarket) {
      return Plan({{"BASEMAP", basemap}}, still(1, 0, at)).said;
    };
    TL_VERIFY_CONTAINS(saidOf(townLayer("places")->id()), "is no vector-tile layer");
    TL_VERIFY_CONTAINS(saidOf(scratchPath("gone.mbtiles")), "cannot be opened");
    TL_VERIFY_CONTAINS(saidOf(writeFile("bare.mbtiles", readFile(townFile()))), "has no label rules");
    writeFile("bare.json", "{");
    TL_VERIFY_CONTAINS(saidOf(scratchPath("bare.mbtiles")), "bare.json");
    TL_VERIFY_CONTAINS(saidOf(townFile(), {0, 0}), "has no tiles where the camera looks");
    TL_VERIFY_CONTAINS(saidOf({}), "or a BASEMAP");
    TL_VERIFY_CONTAINS(Call("labeltimeline", {{"BASEMAP", townFile()}}).error(), "Give an extent");
  }
};

TL_QGIS_TEST_MAIN(BasemapTest)
#include "basemap_test.moc"
