#include "plugin/editing/stored_requests.h"
#include "plugin/playback/canvas_stand_ins.h"
#include "processing/input/maplibre/gl_expression.h"
#include "processing/input/maplibre/sprite_sheet.h"
#include "processing/input/tiles/basemap.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/qgis/gdal_files.h"
#include "tests/support/basemap_plan.h"
#include "tests/support/drawn_names.h"
#include "tests/support/web_server.h"

#include <qgsjsonutils.h>
#include <qgsvectortileutils.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

/// The JSON of these tests is written with single quotes.
QByteArray asJson(QByteArray text) {
  return text.replace('\'', '"');
}

/// Serves the town's site, further files, and a green picture for any path under `/green/`.
class Site {
public:
  explicit Site(const QMap<QString, QByteArray> &further = {})
      : mFolder(townFile("site")), mServer([this, further](const QString &asked) -> WebServer::Answer {
          const QString path = asked.section('?', 0, 0);
          if (path.startsWith("/locked") && !asked.endsWith("?key=SECRET&user=me"))
            return {.status = 403};
          if (path == "/moved/far/away")
            return {.status = 302, .headers = "Location: /style.json\r\n"};
          if (path.startsWith("/green/"))
            return {.body = WebServer::png(Qt::green)};
          QFile file(mFolder + QString(path).remove("/locked"));
          const QByteArray body = file.open(QFile::ReadOnly) ? file.readAll() : asJson(further[path]);
          return {.status = body.isEmpty() ? 404 : 200, .body = body, .headers = {}};
        }) {}

  QString at(const QString &path) const { return mServer.address() + path; }

private:
  QString mFolder;
  WebServer mServer;
};

/// Writes a style with these layers for the town's tiles and sprites, and returns its path.
QString styleWith(const QByteArray &layers, const QByteArray &sprite = "'town/site/sprite'") {
  townFile();
  return writeFile(
      "made.json",
      asJson("{'version': 8, 'sprite': " + sprite + ", 'layers': [" + layers +
             "], 'sources': {'town': {'type': 'vector', 'url': 'mbtiles://town/town-tiles.mbtiles'},"
             "'heights': {'type': 'raster-dem'}}}"));
}

QByteArray placesWith(const QByteArray &layout, const QByteArray &more = "'paint': {}") {
  return "{'id': 'shops', 'type': 'symbol', 'source': 'town', 'source-layer': 'places', 'layout': {" +
         layout + "}, " + more + '}';
}

struct Frame {
  Frame(const Plan &plan, const QString &background, const QVariantMap &options = {}) {
    const Call call("exportanimation", with({{"ACTIVITIES", plan.labels->id()},
                                             {"CAMERA", plan.camera->id()},
                                             {"BACKGROUND", background},
                                             {"FROM", 1},
                                             {"TO", 1.001},
                                             {"FRAMES", scratchPath("frame")}},
                                            options));
    said = call.error() + call.warnings();
    log = call.log();
    image = QImage(scratchPath("frame/frame_000000.png"));
  }

  QString said;
  QString log;
  QImage image;
};

int pixelsOf(const QColor &color, const QImage &image) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x)
      count += image.pixel(x, y) == color.rgb() ? 1 : 0;
  }
  return count;
}

/// The icons of the town's restaurants and shops have these colours.
const QColor kFood("#c2571a");
const QColor kShop("#6a4fa3");

} // namespace

/// How MapLibre styles, TileJSON and PMTiles are opened, and what becomes of a style's layers.
class PublishedStylesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aStyleGivesNamesIconsAndCredit_data() {
    QTest::addColumn<QString>("path");
    QTest::newRow("a file") << "";
    QTest::newRow("an address") << "/style.json";
    QTest::newRow("a redirect") << "/moved/far/away";
  }
  void aStyleGivesNamesIconsAndCredit() {
    QFETCH(QString, path);
    const Site site;
    const QString style = path.isEmpty() ? townFile("site/style.json") : site.at(path);
    const Plan plan({{"BASEMAP", style}}, still(1));
    QCOMPARE(plan.said, "");
    QVERIFY(plan.names().contains("OLD TOWN"));
    const Frame frame(plan, style);
    QCOMPARE(frame.said, "");
    QVERIFY(pixelsOf(kFood, frame.image) > 300);
    TL_VERIFY_CONTAINS(frame.log, "Made-up data © the Temporal Labeling project");
  }

  void aTileJsonIsDrawnPlainWithItsNames() {
    const Site site;
    // The camera is beyond the last level, which only the TileJSON tells.
    const Plan plan({{"BASEMAP", site.at("/tiles.json")}}, still(0.4));
    QCOMPARE(plan.said, "");
    QVERIFY(plan.names().size() > 5);
    QCOMPARE(Frame(plan, site.at("/tiles.json")).said, "");
  }

  void allSourcesAreDrawnInOrderAndPlanned() {
    const Site site({{"/two", R"({'version': 8, 'sources': {
        'photo': {'type': 'raster', 'tiles': ['green/{z}/{x}/{y}.png'], 'tileSize': 256, 'attribution': 'By air'},
        'a': {'type': 'vector', 'url': '/tiles.json'},
        'b': {'type': 'vector', 'tiles': ['locked/tiles/{z}/{x}/{y}.pbf?key=SECRET&user=me'], 'maxzoom': 14}},
      'layers': [{'id': 'ground', 'type': 'background', 'paint': {'background-color': 'blue'}},
        {'id': 'districts', 'type': 'symbol', 'source': 'a', 'source-layer': 'districts', 'layout': {'text-field': '{name}'}},
        {'id': 'photo', 'type': 'raster', 'source': 'photo', 'minzoom': 13,
         'paint': {'raster-opacity': ['interpolate', ['linear'], ['zoom'], 12, 0, 15, 0, 15.5, 1]}},
        {'id': 'roads', 'type': 'line', 'source': 'a', 'source-layer': 'roads', 'paint': {'line-color': 'red', 'line-width': 6}},
        {'id': 'streets', 'type': 'symbol', 'source': 'b', 'source-layer': 'roads', 'minzoom': 15,
         'layout': {'text-field': 'The {kind} road', 'symbol-placement': 'line'}}]})"}});
    const Plan near({{"BASEMAP", site.at("/two")}}, still(1));
    QCOMPARE(near.said, "");
    QVERIFY(near.names().contains("Old Town"));
    QVERIFY(near.names().contains("The main road"));
    const Frame frame(near, site.at("/two"));
    QCOMPARE(frame.said, "");
    QVERIFY(pixelsOf(Qt::green, frame.image) > 200'000);
    QVERIFY(pixelsOf(Qt::red, frame.image) > 5000);
    TL_VERIFY_CONTAINS(frame.log, "By air");

    const Plan far({{"BASEMAP", site.at("/two")}}, still(12));
    QVERIFY(!far.names().contains("The main road"));
    QCOMPARE(Frame(far, site.at("/two")).image.pixelColor(2, 2), QColor(Qt::blue));
    // Here the photo is within its zooms, but clear.
    QCOMPARE(
        pixelsOf(Qt::green, Frame(Plan({{"BASEMAP", site.at("/two")}}, still(4)), site.at("/two")).image), 0);
  }

  void aProjectsLayerOfTheSameTilesCountsAsPlanned() {
    const Site site;
    const Plan plan({{"BASEMAP", site.at("/style.json")}}, still(1));
    QgsMapLayer *same = townTiles("zmax=16&type=xyz&url=" + site.at("/tiles/{z}/{x}/{y}.pbf"));
    QgsMapLayer *other = townTiles();
    QCOMPARE(labeledLayersOf(*plan.labels, plan.showings, {same, other}), QList{same});
  }

  void aStoredRequestFindsItsStyleAgain() {
    const Site site;
    const QVariantMap drive{{"BASEMAP", site.at("/style.json")},
                            {"ROUTE", townLayer("route")->id()},
                            {"DURATION", 4},
                            {"SCALE", 9000},
                            {"SOLVER", 2}};
    Call first("labelroute", drive);
    QgsVectorLayer *labels = first.layer("ACTIVITIES");
    storedRequests::remember({.algorithm = "labelroute", .parameters = drive}, *labels);
    Call again("labelroute", with(storedRequests::of(labels).parameters, {{"PREVIOUS", labels->id()}}));
    QCOMPARE(again.error() + again.warnings(), "");
    QVERIFY(labels->featureCount() > 3);
    QCOMPARE(again.layer("ACTIVITIES")->featureCount(), labels->featureCount());
    QCOMPARE(again["CHANGED"], 0);
  }

  void whatCannotBeOpenedSaysWhyAndKeepsItsKey_data() {
    QTest::addColumn<QString>("path");
    QTest::addColumn<QString>("message");
    QTest::newRow("refused") << "/locked/style.json"
                             << "HTTP 403";
    QTest::newRow("a web page") << "/page"
                                << "no valid JSON";
    QTest::newRow("other JSON") << "/other"
                                << "neither a MapLibre style nor a TileJSON";
    QTest::newRow("no TileJSON") << "/orphan"
                                 << "HTTP 404";
    QTest::newRow("pictures") << "/pictures"
                              << "raster basemap";
    QTest::newRow("a file on the disk") << "/nosy"
                                        << "cannot be opened";
  }
  void whatCannotBeOpenedSaysWhyAndKeepsItsKey() {
    QFETCH(QString, path);
    QFETCH(QString, message);
    const auto styleOf = [](const QString &url) {
      return "{'sources': {'town': {'type': 'vector', 'url': '" + url.toUtf8() + "'}}, 'layers': [" +
             placesWith("'text-field': '{name}'") + "]}";
    };
    const Site site({{"/page", "<html>"},
                     {"/other", "{'a': 1}"},
                     {"/orphan", styleOf("gone.json?key=SECRET")},
                     {"/nosy", styleOf(QUrl::fromLocalFile(townFile()).toString())},
                     {"/pictures", "{'tiles': ['green/{z}/{x}/{y}.png']}"}});
    const QString said = Plan({{"BASEMAP", site.at(path + "?key=SECRET")}}, still(1)).said;
    TL_VERIFY_CONTAINS(said, message);
    QVERIFY2(!said.contains("SECRET"), qPrintable(said));
  }

  void pmTilesAreReadOrTheMessageSaysHowToConvertThem() {
    const QString path = scratchPath("archive.pmtiles");
    if (!GDALGetDriverByName("PMTiles")) {
      writeFile("archive.pmtiles", "PMTiles\3");
      TL_VERIFY_CONTAINS(Plan({{"BASEMAP", path}}, still(1)).said, "Convert the archive to MBTiles");
      return;
    }
    QCOMPARE(QProcess::execute(
                 TL_PYTHON, {"-c", "import sys; from osgeo import gdal; gdal.VectorTranslate(*sys.argv[1:])",
                             path, townFile()}),
             0);
    writeFile("archive.json", readFile(townFile("town-tiles.json")));
    const Plan plan({{"BASEMAP", path}}, still(1));
    QCOMPARE(plan.said, "");
    QCOMPARE(plan.names(), Plan({{"BASEMAP", townFile()}}, plan.camera).names());
    QVERIFY(QFile::resize(path, QFileInfo(path).size() - 100));
    TL_VERIFY_CONTAINS(Plan({{"BASEMAP", path}}, plan.camera).said, "cut short");
  }

  void theLogNamesEachLayerThatIsLost() {
    const QString said =
        Plan({{"BASEMAP", styleWith(placesWith("'text-field': '{name}', 'icon-image': 'food'") + R"(,
      {'id': 'relief', 'type': 'hillshade', 'source': 'heights'},
      {'id': 'heat', 'type': 'heatmap', 'source': 'town', 'source-layer': 'places'},
      {'id': 'inner', 'type': 'line', 'source': 'town', 'source-layer': 'roads', 'filter': ['within', {}], 'paint': {'line-width': 1}},
      {'id': 'hidden', 'type': 'heatmap', 'source': 'town', 'layout': {'visibility': 'none'}})",
                                    "'gone'")}},
             still(1))
            .said;
    for (const char *part : {"“relief”", "“heat”", "“inner”", "“shops”", "gone.json"})
      TL_VERIFY_CONTAINS(said, part);
    QVERIFY(!said.contains("hidden"));
  }

  void aTextThatQgisCannotConvertTakesItsName_data() {
    QTest::addColumn<QByteArray>("text");
    QTest::newRow("translated") << QByteArray(
        "['format', ['coalesce', ['get', 'name_de'], ['get', 'name']], {}]");
    QTest::newRow("unknown") << QByteArray("['number-format', ['get', 'weight'], ['get', 'name']]");
  }
  void aTextThatQgisCannotConvertTakesItsName() {
    QFETCH(QByteArray, text);
    const Plan plan(
        {{"BASEMAP", styleWith(placesWith(
                         "'text-transform': 'uppercase', 'text-field': " + text,
                         "'filter': ['match', ['geometry-type'], ['Point', 'MultiPoint'], true, false]"))}},
        still(1));
    TL_VERIFY_CONTAINS(plan.said, "“shops”: QGIS cannot convert the text");
    TL_VERIFY_CONTAINS(QStringList(plan.names().values()).join(" "), "BOOKS");
  }

  void oddExpressionsNeitherCrashNorRunAsCode_data() {
    QTest::addColumn<QByteArray>("layout");
    QTest::addColumn<QByteArray>("more");
    const QByteArray name = "'text-field': '{name}'";
    QTest::newRow("not of a constant") << name << QByteArray("'filter': ['!', false]");
    QTest::newRow("not of nothing") << name << QByteArray("'filter': ['!']");
    QTest::newRow("the zoom") << name
                              << QByteArray("'filter': ['all', ['has', 'name'], ['>=', ['zoom'], 10]]");
    QTest::newRow("in a colour") << name
                                 << QByteArray(
                                        "'paint': {'text-color': ['case', ['!', true], 'red', 'blue']}");
    QTest::newRow("loose braces") << QByteArray("'text-field': '{ref {name} {a {b}'")
                                  << QByteArray("'paint': {}");
    QTest::newRow("code") << QByteArray("'text-field': ['get', ['literal', 'to_string(6*7)']]")
                          << QByteArray("'paint': {}");
  }
  void oddExpressionsNeitherCrashNorRunAsCode() {
    QFETCH(QByteArray, layout);
    QFETCH(QByteArray, more);
    const Plan plan({{"BASEMAP", styleWith(placesWith(layout, more))}}, still(1));
    QVERIFY2(!plan.names().isEmpty(), qPrintable(plan.said));
    QVERIFY(!plan.names().contains("42"));
  }

  void anIconFallsBackOnTheFirstSpriteThatExists() {
    const QString style =
        styleWith(placesWith("'text-field': '{name}', 'text-size': 1, 'icon-image': ['coalesce', ['image', "
                             "'none'], ['image', 'shop'], ['image', 'food']]"));
    const QImage image = Frame(Plan({{"BASEMAP", style}}, still(1)), style).image;
    QVERIFY(pixelsOf(kShop, image) > 300);
    QCOMPARE(pixelsOf(kFood, image), 0);
  }

  void aProjectsRuleThatLostItsTextTakesTheName() {
    QgsVectorTileLayer *tiles = townTiles();
    editRules(tiles, [](auto &rule) {
      QgsPalLayerSettings settings = rule.labelSettings();
      settings.fieldName = "upper()";
      settings.isExpression = true;
      rule.setLabelSettings(settings);
      return rule.styleName() == "districts";
    });
    const Plan plan({{"BASEMAP", tiles->id()}}, still(1));
    TL_VERIFY_CONTAINS(plan.said, "“districts”");
    QVERIFY(plan.names().contains("Old Town"));
  }

  void expressionsGiveWhatMapLibreGives_data() {
    QTest::addColumn<QString>("expression");
    QTest::addColumn<QString>("value");
    const std::vector<std::pair<const char *, const char *>> rows{
        {"['case', ['has', 'none'], 'a', ['!', ['<', ['get', 'none'], 1]], 'b', 'c']", "b"},
        {"['match', ['get', 'name'], ['Elm', 'Ash'], ['get', 'rank'], 'other']", "3"},
        {"['match', ['get', 'none'], 'Elm', 1, 'other']", "other"},
        {"['step', ['get', 'rank'], 'low', 2, 'middle', 4, 'high']", "middle"},
        {"['concat', ['upcase', ['get', 'name']], ['get', 'none'], ['+', ['get', 'rank'], 1, 2]]", "ELM6"},
        {"['in', ['get', 'name'], ['literal', ['Oak', 'Elm']]]", "1"},
        {"['in', 'lm', ['get', 'name']]", "1"},
        {"['all', ['!in', 'none', 'a'], ['==', 'name', 'Elm'], ['none', ['!has', 'rank']]]", "1"},
        {"['let', 'n', ['get', 'name'], ['typeof', ['var', 'n']]]", "string"},
        {"['format', ['image', 'shop'], {}, ['get', 'name'], {}]", "Elm"},
        {"'{name} %1 {rank}'", "Elm %1 3"},
        {"{'property': 'rank', 'stops': [[1, 'a'], [3, '{name}'], [5, 'c']]}", "Elm"}};
    for (const auto &[expression, value] : rows)
      QTest::newRow(expression) << expression << value;
  }
  void expressionsGiveWhatMapLibreGives() {
    QFETCH(QString, expression);
    QFETCH(QString, value);
    QgsFeature feature(QgsVectorTileUtils::makeQgisFields({"name", "none", "rank"}));
    feature.setAttributes(QgsAttributes() << "Elm" << QVariant() << 3);
    QgsExpressionContext context;
    context.setFeature(feature);
    const QVariant parsed = QgsJsonUtils::parseJson(QString(asJson(expression.toUtf8())));
    QgsExpression ours(translated(withoutTokensAndStops(parsed)).value_or("'unknown'"));
    QCOMPARE(ours.evaluate(&context).toString().replace("true", "1"), value);
  }

  void aHaloWithoutAColourIsClear_data() {
    QTest::addColumn<QByteArray>("color");
    QTest::newRow("none") << QByteArray();
    QTest::newRow("clear") << QByteArray(", 'text-halo-color': 'rgba(0,0,0,0)'");
  }
  void aHaloWithoutAColourIsClear() {
    QFETCH(QByteArray, color);
    const QString style =
        styleWith(placesWith("'text-field': '{name}', 'text-size': 24",
                             "'paint': {'text-color': 'red', 'text-halo-width': 2" + color + '}'));
    const QImage image = Frame(Plan({{"BASEMAP", style}}, still(1)), style).image;
    QVERIFY(pixelsOf(Qt::red, image) > 100);
    QCOMPARE(pixelsOf(Qt::black, image), 0);
  }

  void aFeatureWithoutASpriteGetsNoIcon() {
    const QString style = styleWith(
        placesWith(
            "'text-field': '{name}', 'text-size': 1, 'icon-size': ['step', ['zoom'], 1, 5, 2], 'icon-image': "
            "['concat', 'own:', ['match', ['get', 'kind'], 'food', 'missing', ['get', 'kind']]]"),
        "[{'id': 'default', 'url': 'town/site/sprite'}, {'id': 'own', 'url': 'town/site/sprite'}]");
    const QImage image = Frame(Plan({{"BASEMAP", style}}, still(1)), style).image;
    QVERIFY(pixelsOf(kShop, image) > 2000);
    QCOMPARE(pixelsOf(kFood, image), 0);
  }

  void aRoadsShieldIsChosenByItsFeature() {
    const QString style =
        styleWith(R"({'id': 'shields', 'type': 'symbol', 'source': 'town', 'source-layer': 'roads',
      'filter': ['==', 'kind', 'main'], 'layout': {'text-field': 'A', 'text-size': 8, 'icon-size': 2,
        'icon-image': ['case', ['has', 'name'], 'shop', 'food'], 'text-rotation-alignment': 'viewport',
        'symbol-placement': ['step', ['zoom'], 'point', 11, 'line']}})");
    const QImage image = Frame(Plan({{"BASEMAP", style}}, still(1)), style).image;
    QVERIFY(pixelsOf(kShop, image) > 400);
    QCOMPARE(pixelsOf(kFood, image), 0);
  }

  void aDistanceFieldIsDrawnInTheIconsColour() {
    QImage field(20, 20, QImage::Format_ARGB32);
    field.fill(QColor(0, 0, 0, 100));
    for (int index = 0; index < 100; ++index)
      field.setPixelColor(5 + index % 10, 5 + index / 10, QColor(0, 0, 0, 230));
    field.save(scratchPath("field.png"));
    writeFile("field.json", asJson("{'box': {'x': 0, 'y': 0, 'width': 20, 'height': 20, 'sdf': true}}"));
    const QImage icon =
        SpriteSheet("field", QUrl::fromLocalFile(scratchPath("style.json"))).pictureOf("box", Qt::red);
    QCOMPARE(icon.pixelColor(10, 10), QColor(Qt::red));
    QCOMPARE(icon.pixelColor(2, 2).alpha(), 0);
  }

  void anIconComesAndGoesWithItsName() {
    const QString style =
        styleWith(placesWith("'text-field': '{name}', 'text-anchor': 'top', 'text-offset': [0, 1], "
                             "'icon-image': ['step', ['zoom'], 'shop', 5, 'food']"));
    const Plan plan({{"BASEMAP", style}, {"SYMBOLS", 1}}, still(2));
    QCOMPARE(plan.said, "");
    const int ofLabels = pixelsOf(kFood, exported(plan.labels, plan.camera, 1000));
    QVERIFY(ofLabels > 50 * int(plan.showings.size()));
    QCOMPARE(pixelsOf(kFood, Frame(plan, style, {{"FADE", 0}}).image), ofLabels);
    const Plan plain({{"BASEMAP", style}}, plan.camera);
    QCOMPARE(pixelsOf(kFood, exported(plain.labels, plan.camera, 1000)), 0);
    QVERIFY(pixelsOf(kFood, Frame(plain, style).image) > 2 * ofLabels);
  }

  void theCanvasLeavesOutIconsThatComeWithTheirNames() {
    Call opening("labeltimeline", {{"BASEMAP", townFile("site/style.json")}});
    QgsMapLayerStore &store = *opening.context().temporaryLayerStore();
    QgsMapLayer *tiles =
        QgsProject::instance()->addMapLayer(store.takeMapLayer(store.layers<QgsVectorTileLayer *>().at(0)));
    const Plan plan({{"BASEMAP", tiles->id()}, {"SYMBOLS", 1}}, still(1));
    QCOMPARE(layersWithCarriedSymbols(*plan.labels, plan.showings, {tiles}), QList{tiles});
    const MapCamera camera = cameraOf(plan.camera);
    QgsMapCanvas canvas;
    canvas.freeze();
    canvas.setLayers({tiles});
    const CanvasStandIns standIns(canvas, camera, {tiles->id()}, {});
    const QImage drawn = drawnByQgis(camera, 0, canvas.layers()).image;
    QCOMPARE(pixelsOf(kFood, drawn), 0);
    QVERIFY(pixelsOf("#f1eee7", drawn) > 10'000);
    QVERIFY(pixelsOf(kFood, drawnByQgis(camera, 0, {tiles}).image) > 300);
  }
};

TL_QGIS_TEST_MAIN(PublishedStylesTest)
#include "published_styles_test.moc"
