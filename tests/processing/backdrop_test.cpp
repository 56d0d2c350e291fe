#include "processing/input/tiles/basemap.h"
#include "processing/qgis/project_map.h"
#include "tests/support/film.h"
#include "tests/support/web_server.h"

#include <qgslayertree.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsrasterlayer.h>
#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>
#include <qgsvectortilewriter.h>

#include <QUrlQuery>

#if _QGIS_VERSION_INT >= 34400
#include <qgsgrouplayer.h>
#include <qgslabelingenginerule_impl.h>
#endif

using namespace tl;
using namespace tl::test;

namespace {

using Answer = WebServer::Answer;

const QByteArray kRedSquare =
    "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9' viewBox='0 0 9 9'>"
    "<rect width='9' height='9' fill='red'/></svg>";

void addTiles(const WebServer &server) {
  project().addMapLayer(new QgsRasterLayer(
      "type=xyz&zmin=15&zmax=15&url=" + server.address() + "/{z}/{x}/{y}.png", "Streets", "wms"));
}

Answer capabilitiesOf(const QString &address) {
  const QString text =
      "<WMT_MS_Capabilities version='1.1.1' xmlns:xlink='http://www.w3.org/1999/xlink'>"
      "<Capability><Request><GetMap><Format>image/png</Format><DCPType><HTTP><Get>"
      "<OnlineResource xlink:href='%1/wms?'/></Get></HTTP></DCPType></GetMap></Request>"
      "<Layer><Name>land</Name><SRS>EPSG:3857</SRS><LatLonBoundingBox minx='-1' miny='-1' maxx='1' maxy='1'/>"
      "<BoundingBox SRS='EPSG:3857' minx='-9999' miny='-9999' maxx='9999' maxy='9999'/></Layer>"
      "</Capability></WMT_MS_Capabilities>";
  return {200, text.arg(address).toUtf8(), "Content-Type: text/xml\r\n"};
}

/// One marker, in the middle of the first frame.
void addMarker(QgsMarkerSymbolLayer *marker) {
  marker->setSize(10);
  addLayer("marked", "Point?crs=EPSG:3857", {{"Point(-90 0)"}})
      ->setRenderer(new QgsSingleSymbolRenderer(new QgsMarkerSymbol({marker})));
}

int whitePixelsIn(const QList<QImage> &frames) {
  int count = frames.isEmpty() ? -1 : 0;
  for (const QImage &frame : frames)
    count += countOf(frame.copy(5, 5, 630, 390).scaled(63, 39),
                     [](const QColor &color, int, int) { return color == Qt::white; });
  return count;
}

} // namespace

/// What lies under the labels of a film.
class BackdropTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857")); }
  void cleanup() { project().clear(); }

  void theBackgroundIsThatOfTheCanvas() {
    ShortFilm film(crowd(1));
    const auto dots = [](int y) {
      QgsVectorLayer *layer = addLayer("dots", "Point?crs=EPSG:3857&field=n:integer",
                                       {{QString("Point(0 %1)").arg(y), {1}},
                                        {QString("Point(50 %1)").arg(y), {2}},
                                        {QString("Point(99 %1)").arg(y), {3}}});
      return layer;
    };
    QgsVectorLayer *scratch = dots(0);
    scratch->setSubsetString("n = 1");
    QgsVectorLayer *original = dots(60);
    const QString file = saveAs(original, "edited.gpkg", "GPKG");
    project().removeMapLayer(original);
    auto *edited = new QgsVectorLayer(file, "edited");
    project().addMapLayer(edited);
    auto *dot = simpleSymbol<QgsMarkerSymbol>({{"color", "red"}});
    dot->setDataDefinedSize(QgsProperty::fromExpression(R"(2 * $id + "n")"));
    edited->setRenderer(new QgsSingleSymbolRenderer(dot));
    edited->startEditing();
    QgsGeometry moved = QgsGeometry::fromWkt("Point(-120 -70)");
    QVERIFY(edited->deleteFeature(1) && edited->changeGeometry(2, moved) &&
            edited->changeAttributeValue(3, 1, 7));

    QgsVectorLayer *street =
        addLayer("street", "LineString?crs=EPSG:3857&field=name:string",
                 {{"LineString(-300 -120, -200 -110, -100 -120, -10 -110)", {"Tile Street"}}});
    const QString uri = "type=mbtiles&url=" + scratchPath("own.mbtiles");
    QgsVectorTileWriter writer;
    writer.setDestinationUri(uri);
    writer.setMinZoom(14);
    writer.setMaxZoom(14);
    writer.setExtent(street->extent());
    writer.setLayers({QgsVectorTileWriter::Layer(street)});
    QVERIFY(writer.writeTiles());
    project().removeMapLayer(street);
    auto *tiles = new QgsVectorTileLayer(uri, "tiles");
    project().addMapLayer(tiles);
    QgsVectorTileBasicLabelingStyle style;
    style.setLayerName("street");
    style.setGeometryType(compat::kLineGeometry);
    QgsPalLayerSettings names = labelSettings("name", 14);
    names.placement = compat::LabelPlacement::Curved;
    style.setLabelSettings(names);
    auto *labeling = new QgsVectorTileBasicLabeling;
    labeling->setStyles({style});
    tiles->setLabeling(labeling);

    const auto bare = std::make_unique<QgsVectorTileLayer>(uri, "bare");
    const Picture canvas =
        drawnByQgis(cameraOf(film.cameraLayer), 0, {film.activities, tiles, edited, scratch});
    QVERIFY(strayPixels(canvas.image, drawnByQgis(cameraOf(film.cameraLayer), 0,
                                                  {film.activities, bare.get(), edited, scratch})
                                          .image) > 50);
    QCOMPARE(differenceOf(canvas.image, film.frames().value(0)), "");
    QCOMPARE(film.warnings.trimmed(), unplannedBasemapText("tiles"));
    QVERIFY(edited->isModified());
    edited->rollBack();
  }

  void aBackgroundLayerThatFailsIsNamed() {
    ShortFilm film(crowd(1));
    project().addMapLayer(new QgsVectorLayer(scratchPath("nowhere.gpkg"), "never there"));
    const QString file = saveAs(fields(), "deleted.geojson", "GeoJSON");
    project().addMapLayer(new QgsVectorLayer(file, "deleted since"));
    QVERIFY(QFile::remove(file));
    const QString mosaic =
        writeFile("mosaic.vrt", R"(<VRTDataset rasterXSize="9" rasterYSize="9"><SRS>EPSG:3857</SRS>
      <GeoTransform>-99, 20, 0, 99, 0, -20</GeoTransform><VRTRasterBand dataType="Byte" band="1"><SimpleSource>
      <SourceFilename relativeToVRT="1">no-part.tif</SourceFilename><SourceProperties RasterXSize="9" RasterYSize="9" DataType="Byte"/>
      </SimpleSource></VRTRasterBand></VRTDataset>)");
    QVERIFY(project().addMapLayer(new QgsRasterLayer(mosaic, "mosaic"))->isValid());
    QCOMPARE(film.frames({{"TO", 1}}).size(), 2);
    for (const char *problem :
         {"“never there” cannot be opened", "“deleted since” cannot be opened", "“mosaic” failed to draw"})
      TL_VERIFY_CONTAINS(film.warnings, problem);
  }

  void aBusyServerGetsThePauseThatItAsksFor() {
    QElapsedTimer sinceFirst;
    QSet<QString> refused;
    std::atomic<int> askedTooSoon = 0;
    const WebServer server([&](const QString &path) -> Answer {
      if (!sinceFirst.isValid())
        sinceFirst.start();
      if (sinceFirst.elapsed() > 1900)
        return {200, WebServer::png(Qt::green)};
      askedTooSoon += refused.contains(path) && sinceFirst.elapsed() > 900 ? 1 : 0;
      refused << path;
      return {429, {}, "Retry-After: 2\r\n"};
    });
    ShortFilm film(crowd(0));
    addTiles(server);
    QCOMPARE(whitePixelsIn(film.frames({{"TO", 1}})), 0);
    QCOMPARE(film.warnings, "");
    QCOMPARE(askedTooSoon.load(), 0);
  }

  void aServerThatFailsEndsTheRunAndIsNamed_data() {
    QTest::addColumn<int>("status");
    QTest::addColumn<QString>("headers");
    QTest::addColumn<QString>("reason");
    QTest::newRow("down") << 503 << ""
                          << "HTTP 503 Status, in 5 tries";
    QTest::newRow("quota") << 429 << "Retry-After: Fri, 01 Jan 2100 00:00:00 GMT\r\n"
                           << "HTTP 429 Status, and it asks to wait";
    QTest::newRow("no key") << 403 << ""
                            << "HTTP 403";
    QTest::newRow("error page") << 200 << "Content-Type: text/html\r\n"
                                << "it answers with a text";
  }
  void aServerThatFailsEndsTheRunAndIsNamed() {
    QFETCH(int, status);
    QFETCH(QString, headers);
    QFETCH(QString, reason);
    const WebServer server([&](const QString &) { return Answer{status, "no", headers.toLatin1()}; });
    ShortFilm film(crowd(1));
    const QImage earlier = film.frames({{"TO", 0.1}}).value(0);
    addTiles(server);
    QVERIFY(film.frames().isEmpty());
    TL_VERIFY_CONTAINS(film.warnings, "background layer “Streets” fails: " + reason);
    QCOMPARE(QImage(scratchPath("film/frame_000000.png")), earlier);
  }

  void absentTilesStayEmptyWithAWarning() {
    const WebServer server([](const QString &path) {
      return path.contains("/16383/") ? Answer{404} : Answer{200, WebServer::png(Qt::green)};
    });
    ShortFilm film(crowd(0));
    addTiles(server);
    const QImage frame = film.frames({{"TO", 0.1}}).value(0);
    QCOMPARE(frame.pixelColor(10, 10), QColor(Qt::white));
    QCOMPARE(frame.pixelColor(630, 10), QColor(Qt::green));
    TL_VERIFY_CONTAINS(film.warnings, "“Streets” lacks some tiles");
  }

  void aMapServerThatWasBusyAsTheProjectOpenedIsAskedAgain() {
    std::atomic<bool> isBusy = true;
    std::atomic<int> maps = 0;
    const WebServer server([&](const QString &path) -> Answer {
      const QUrlQuery query(path.section('?', 1));
      if (isBusy || (query.hasQueryItem("WIDTH") && maps++ == 0))
        return {503};
      if (!query.hasQueryItem("WIDTH"))
        return capabilitiesOf(server.address());
      return {200, WebServer::png(Qt::green, {query.queryItemValue("WIDTH").toInt(),
                                              query.queryItemValue("HEIGHT").toInt()})};
    });
    ShortFilm film(crowd(0));
    QVERIFY(!project()
                 .addMapLayer(new QgsRasterLayer(
                     "crs=EPSG:3857&format=image/png&layers=land&styles&url=" + server.address() + "/wms",
                     "Land", "wms"))
                 ->isValid());
    isBusy = false;
    const QList<QImage> frames = film.frames({{"TO", 0.1}});
    QCOMPARE(film.warnings, "");
    QCOMPARE(whitePixelsIn(frames), 0);
  }

  void aSymbolFromTheWebIsInTheFirstFrame() {
    const WebServer server([](const QString &path) -> Answer {
      QThread::msleep(300);
      return path == "/a.svg"   ? Answer{200, kRedSquare, "Content-Type: image/svg+xml\r\n"}
             : path == "/a.png" ? Answer{200, WebServer::png(Qt::blue)}
                                : Answer{404};
    });
    ShortFilm film(crowd(0));
    addMarker(new QgsSvgMarkerSymbolLayer(server.address() + "/a.svg"));
    QCOMPARE(film.frames({{"TO", 1}}).value(0).pixelColor(320, 200), QColor(Qt::red));
    project().removeMapLayer(project().mapLayersByName("marked").front());
    addMarker(new QgsRasterMarkerSymbolLayer(server.address() + "/a.png"));
    QCOMPARE(film.frames({{"TO", 1}}).value(0).pixelColor(320, 200), QColor(Qt::blue));
    QCOMPARE(film.warnings, "");
    auto *gone = new QgsSvgMarkerSymbolLayer("none.svg");
    gone->setDataDefinedProperty(QgsSymbolLayer::Property(2),
                                 QgsProperty::fromValue(server.address() + "/gone.svg"));
    addMarker(gone);
    QCOMPARE(film.frames({{"TO", 1}}).size(), 2);
    TL_VERIFY_CONTAINS(film.warnings, "gone.svg” cannot be fetched (HTTP 404");
  }

  void aDataDefinedIconIsFoundBesideTheProject() {
    writeFile("beside.svg", kRedSquare);
    project().setFileName(scratchPath("icons.qgz"));
    ShortFilm film(crowd(0));
    auto *icon = new QgsSvgMarkerSymbolLayer("none.svg");
    icon->setDataDefinedProperty(QgsSymbolLayer::Property(2), QgsProperty::fromExpression("'./beside.svg'"));
    addMarker(icon);
    QCOMPARE(film.frames({{"TO", 0.1}}).value(0).pixelColor(320, 200), QColor(Qt::red));
  }

  void aGroupThatRendersAsOneIsDrawn() {
#if _QGIS_VERSION_INT >= 34400
    ShortFilm film(crowd(0));
    QgsVectorLayer *green = fields();
    QgsLayerTreeGroup *node = project().layerTreeRoot()->addGroup("group");
    node->addLayer(green);
    project().layerTreeRoot()->removeLayer(green);
    QgsGroupLayer *group =
        node->convertToGroupLayer(QgsGroupLayer::LayerOptions(project().transformContext()));
    project().addMapLayer(group, false);
    group->setOpacity(0.5);
    const QImage canvas = drawnByQgis(cameraOf(film.cameraLayer), 0, {group}).image;
    QVERIFY(qRed(canvas.pixel(320, 250)) > 170 && qRed(canvas.pixel(320, 250)) < 200);
    QCOMPARE(differenceOf(canvas, film.frames({{ "TO", 0.1 }}).value(0)), "");
    node->setItemVisibilityChecked(false);
    QCOMPARE(film.frames({{ "TO", 0.1 }}).value(0).pixelColor(320, 250), QColor(Qt::white));
#else
    QSKIP("this QGIS has no such groups");
#endif
  }

  void theProjectsRulesAndScaleMethodAndTheFramesNumberCarryOver() {
#if _QGIS_VERSION_INT >= 34400
    ShortFilm film(crowd(0));
    QgsVectorLayer *green = fields();
    QgsVectorLayer *unplanned = crowd();
    const auto inkOnFields = [&] {
      unplanned->setLabelsEnabled(false);
      const QImage bare = film.frames({{ "TO", 0.1 }}).value(0);
      unplanned->setLabelsEnabled(true);
      return labelInkUnder(film.frames({{ "TO", 0.1 }}).value(0), bare);
    };
    QVERIFY(inkOnFields() > 100);
    auto *rule = new QgsLabelingEngineRuleAvoidLabelOverlapWithFeature;
    rule->setName("Off the fields");
    rule->setLabeledLayer(unplanned);
    rule->setTargetLayer(green);
    QgsLabelingEngineSettings engine = project().labelingEngineSettings();
    engine.addRule(rule);
    project().setLabelingEngineSettings(engine);
    QCOMPARE(inkOnFields(), 0);
    TL_VERIFY_CONTAINS(ShortFilm(unplanned).warnings, "labeling rule “Off the fields”");

    project().setScaleMethod(Qgis::ScaleCalculationMethod::AtEquator);
    MapCamera camera = cameraOf(film.cameraLayer);
    camera.project = mapSettingsOf(&project());
    const QgsMapSettings frame = camera.frameAt(2000, 40);
    QCOMPARE(frame.scaleMethod(), Qgis::ScaleCalculationMethod::AtEquator);
    QCOMPARE(frame.frameRate(), 25.0);
    QCOMPARE(frame.currentFrame(), 50);
#else
    QSKIP("this QGIS has none of these");
#endif
  }
};

TL_QGIS_TEST_MAIN(BackdropTest)
#include "backdrop_test.moc"
