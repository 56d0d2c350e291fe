#include "processing/qgis/edge/map_edge.h"
#include "tests/support/film.h"

#include <qgsmarkersymbol.h>
#include <qgsvectorlayertemporalproperties.h>
#include <qgsvectortilebasicrenderer.h>
#include <qgsvectortilelayer.h>
#include <qgsvectortilewriter.h>

using namespace tl;
using namespace tl::test;

namespace {

constexpr auto kPacific = "PROJ:+proj=merc +lon_0=-172 +datum=WGS84";
constexpr auto kGlobe = "PROJ:+proj=ortho +lon_0=150 +lat_0=35 +datum=WGS84";

QString boxAt(double west, double south, double east, double north) {
  return QgsGeometry::fromRect(QgsRectangle(west, south, east, north)).densifyByDistance(1).asWkt();
}

QgsVectorLayer *blackAreas(const std::vector<Row> &rows) {
  QgsVectorLayer *layer = addLayer("land", "MultiPolygon?crs=EPSG:4326&field=name:string", rows);
  layer->setRenderer(new QgsSingleSymbolRenderer(
      simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}})));
  return layer;
}

/// Squares of 20 degrees in a chequered pattern, which lies off the round meridians.
constexpr double kSquare = 20;
constexpr double kFirstSquare = -175;
constexpr double kLastLatitude = 80;

bool isLand(Point place) {
  const double east = std::fmod(place.x - kFirstSquare + 720, 360);
  const int squares = int(east / kSquare) + int((place.y + kLastLatitude) / kSquare);
  return std::abs(place.y) < kLastLatitude && squares % 2 == 0;
}

QgsVectorLayer *chequeredWorld() {
  std::vector<Row> rows;
  for (int column = -1; column < 18; ++column) {
    for (int row = 0; row < 8; ++row) {
      const Point corner{kFirstSquare + column * kSquare, row * kSquare - kLastLatitude};
      if (isLand(corner + Point{1, 1}))
        rows.push_back({boxAt(std::max(-180.0, corner.x), corner.y, std::min(180.0, corner.x + kSquare),
                              corner.y + kSquare)});
    }
  }
  return blackAreas(rows);
}

/// The same world as vector tiles.
QgsVectorTileLayer *chequeredTiles() {
  const QString source = "type=mbtiles&url=" + scratchPath("chequered.mbtiles");
  if (!QFile::exists(scratchPath("chequered.mbtiles"))) {
    QgsVectorTileWriter writer;
    writer.setDestinationUri(source);
    writer.setMaxZoom(2);
    writer.setLayers({QgsVectorTileWriter::Layer(chequeredWorld())});
    writer.writeTiles();
  }
  auto *tiles = new QgsVectorTileLayer(source, "tiles");
  QgsVectorTileBasicRendererStyle style("land", "land", compat::kPolygonGeometry);
  style.setSymbol(simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}}));
  auto *renderer = new QgsVectorTileBasicRenderer;
  renderer->setStyles({style});
  tiles->setRenderer(renderer);
  project().addMapLayer(tiles);
  return tiles;
}

/// A still view of one place.
Call viewOf(const QString &place, const QString &crs, double scale, const QVariantMap &more = {}) {
  QgsVectorLayer *stop = addLayer("stop", "Point?crs=EPSG:4326&field=name:string", {{place, {""}}});
  return {"labeltour", with({{"LAYERS", stop->id()},
                             {"STOPS", stop->id()},
                             {"STOP_SCALE", QString::number(scale, 'f', 0)},
                             {"CRS", crs},
                             {"VIEW_WIDTH", 480},
                             {"VIEW_HEIGHT", 300},
                             {"SOLVER", 2}},
                            more)};
}

QStringList namesIn(Call &plan) {
  QStringList names;
  for (const QVariant &text :
       plan.layer("ACTIVITIES")->uniqueValues(plan.layer("ACTIVITIES")->fields().lookupField("text")))
    names << text.toString();
  names.sort();
  return names;
}

/// Takes a pixel back to the globe; not finite where the map shows no part of it.
Point placeAt(Point pixel, const QgsMapSettings &view, const MapProjection &toDegrees,
              const MapProjection &toMap) {
  const QgsPointXY onMap = view.mapToPixel().toMapCoordinates(pixel.x, pixel.y);
  const Point place = toDegrees.toMap(Point{onMap.x(), onMap.y()});
  const bool comesBack =
      (toMap.toMap(place) - Point{onMap.x(), onMap.y()}).length() < view.mapUnitsPerPixel();
  return place.isFinite() && comesBack ? place : Point{NAN, NAN};
}

struct Comparison {
  int land = 0;
  int wrong = 0;
};

/// Judges the pixels that lie well inside a square, a sea or the void beyond the map.
Comparison compareWithChequeredWorld(const QImage &frame, const MapCamera &camera) {
  const QgsMapSettings view = camera.settingsAt(0);
  const MapProjection toDegrees(camera.crs, wgs84(), {});
  const MapProjection toMap(wgs84(), camera.crs, {});
  Comparison found;
  for (int y = 3; y < frame.height(); y += 7) {
    for (int x = 3; x < frame.width(); x += 7) {
      int landAround = 0;
      for (const Point step : {Point{0, 0}, {-2.5, -2.5}, {2.5, -2.5}, {-2.5, 2.5}, {2.5, 2.5}}) {
        const Point place = placeAt(Point{x + 0.5, y + 0.5} + step, view, toDegrees, toMap);
        landAround += place.isFinite() && isLand(place) ? 1 : 0;
      }
      const bool isDark = qGray(frame.pixel(x, y)) < 128;
      found.land += landAround == 5 ? 1 : 0;
      found.wrong += landAround == (isDark ? 0 : 5) ? 1 : 0;
    }
  }
  return found;
}

QgsGeometry onMap(const QString &wkt, const QString &from, const QString &map) {
  return MapEdge(QgsCoordinateReferenceSystem(from), QgsCoordinateReferenceSystem(map), {})
      .toMap(QgsGeometry::fromWkt(wkt));
}

} // namespace

class MapEdgeTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aFrameShowsTheWorldAsItIs_data() {
    QTest::addColumn<QString>("crs");
    QTest::addColumn<QString>("place");
    QTest::addColumn<double>("scale");
    QTest::newRow("over the Pacific") << kPacific << "Point(-172 30)" << 1e8;
    QTest::newRow("the whole Pacific map") << kPacific << "Point(-172 0)" << 3.5e8;
    QTest::newRow("a curved seam") << "PROJ:+proj=robin +lon_0=140 +datum=WGS84"
                                   << "Point(140 0)" << 3e8;
    QTest::newRow("a horizon") << kGlobe << "Point(150 35)" << 1.7e8;
    QTest::newRow("the north pole") << "EPSG:3995"
                                    << "Point(0 89)" << 1e8;
    QTest::newRow("a torn antipode") << "EPSG:3035"
                                     << "Point(10 52)" << 2e8;
    QTest::newRow("a swollen antipode") << "PROJ:+proj=stere +lat_0=68 +lon_0=15 +datum=WGS84"
                                        << "Point(15 68)" << 1.5e8;
    QTest::newRow("a cone") << "EPSG:3347"
                            << "Point(-92 80)" << 1e8;
    QTest::newRow("a national grid") << "EPSG:27700"
                                     << "Point(-2 50)" << 3e8;
  }
  void aFrameShowsTheWorldAsItIs() {
    QFETCH(QString, crs);
    QFETCH(QString, place);
    QFETCH(double, scale);
    Call plan = viewOf(place, crs, scale);
    QCOMPARE(plan.error(), "");
    QgsVectorLayer *inMercator = chequeredWorld()->materialize(
        QgsFeatureRequest().setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:3857"), {}));
    inMercator->setName("land in Web Mercator");
    inMercator->setRenderer(chequeredWorld()->renderer()->clone());
    for (QgsMapLayer *world :
         QList<QgsMapLayer *>{chequeredWorld(), project().addMapLayer(inMercator), chequeredTiles()}) {
      const Comparison found = compareWithChequeredWorld(
          exported(plan.layer("ACTIVITIES"), plan.layer("CAMERA"), 0, {world}), plan.camera());
      // Near a pole or a horizon, a square may be thinner than the samples are apart.
      QVERIFY2(
          found.land > 150 && found.wrong < found.land / 50,
          qPrintable(
              QString("%1: %2 wrong for %3 of land").arg(world->name()).arg(found.wrong).arg(found.land)));
    }
  }

  void aCutLayerKeepsItsStyleFieldsAndTimes() {
    QgsVectorLayer *land = blackAreas({{boxAt(-10, 20, 30, 40), {"on the seam"}},
                                       {boxAt(-175, 20, -165, 40), {"drawn"}},
                                       {boxAt(-160, 20, -150, 40), {"not yet"}}});
    land->addExpressionField("if(name = 'drawn', 'red', 'black')",
                             compat::field("paint", QMetaType::QString));
    QgsRenderContext unused;
    land->renderer()->symbols(unused).front()->symbolLayer(0)->setDataDefinedProperty(
        QgsSymbolLayer::Property(3), QgsProperty::fromField("paint"));
    auto *times = qobject_cast<QgsVectorLayerTemporalProperties *>(land->temporalProperties());
    times->setMode(decltype(times->mode())(4));
    times->setStartExpression("make_datetime(if(name = 'not yet', 2100, 1900), 1, 1, 0, 0, 0)");
    times->setEndExpression("make_datetime(2200, 1, 1, 0, 0, 0)");
    times->setIsActive(true);
    Call plan = viewOf("Point(-170 30)", kPacific, 1e8);
    const QImage frame = exported(plan.layer("ACTIVITIES"), plan.layer("CAMERA"), 0, {land});
    QCOMPARE(frame.pixelColor(240, 150), QColor(Qt::red));
    QCOMPARE(countOf(frame, [](const QColor &color, int, int) { return color == Qt::black; }), 0);
    QCOMPARE(land->providerType(), "memory");
    QCOMPARE(land->getFeature(1).geometry().constGet()->partCount(), 1);
  }

  void pointsBesideTheDateLineAreDrawnInAWideView() {
    QgsVectorLayer *points = addLayer("points", "Point?crs=EPSG:4326",
                                      {{"Point(179.9 0)"}, {"Point(-179.9 30)"}, {"Point(60 0)"}});
    points->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsMarkerSymbol>({{"color", "black"}})));
    Call plan = viewOf("Point(-172 0)", kPacific, 2.6e8);
    const QImage frame = exported(plan.layer("ACTIVITIES"), plan.layer("CAMERA"), 0, {points});
    const QgsMapSettings view = plan.camera().settingsAt(0);
    for (const QgsFeature &point : featuresOf(points)) {
      const QgsPointXY at =
          view.mapToPixel().transform(view.layerToMapCoordinates(points, point.geometry().asPoint()));
      QCOMPARE(frame.pixelColor(at.toQPointF().toPoint()), QColor(Qt::black));
    }
  }

  void onlyWhatIsInViewIsNamed_data() {
    QTest::addColumn<int>("places");
    QTest::newRow("one place") << 0;
    QTest::newRow("a choice of places") << 1;
  }
  void onlyWhatIsInViewIsNamed() {
    QFETCH(int, places);
    QgsVectorLayer *areas =
        blackAreas({{boxAt(-12, 20, 28, 45), {"Far shore"}}, {boxAt(-175, 25, -165, 35), {"Near isle"}}});
    QgsVectorLayer *lines = addLayer(
        "lines", "LineString?crs=EPSG:4326&field=name:string",
        {{"LineString(-5 40, 20 42)", {"Far road"}}, {"LineString(165 10, -150 12)", {"Near ferry"}}});
    Call plan = viewOf("Point(-172 30)", kPacific, 1e8,
                       {{"LAYERS", QStringList{areas->id(), lines->id()}}, {"PLACES", places}});
    QCOMPARE(namesIn(plan), (QStringList{"Near ferry", "Near isle"}));
  }

  void anObstacleOnTheSeamHidesNothingInTheOcean() {
    QgsVectorLayer *isle = blackAreas({{boxAt(-175, 25, -165, 35), {"Near isle"}}});
    Call plan = viewOf("Point(-172 30)", kPacific, 1e8,
                       {{"LAYERS", isle->id()}, {"OBSTACLES", blackAreas({{boxAt(-12, 0, 28, 60)}})->id()}});
    QCOMPARE(namesIn(plan), QStringList{"Near isle"});
  }

  void anAreaThatReachesBeyondTheHorizonIsNamedAtItsNearPart() {
    QgsVectorLayer *areas =
        blackAreas({{boxAt(-20, 10, 120, 50), {"Half in sight"}}, {boxAt(-40, -50, -20, -30), {"Behind"}}});
    Call plan = viewOf("Point(150 35)", kGlobe, 1.7e8, {{"LAYERS", areas->id()}});
    QCOMPARE(namesIn(plan), QStringList{"Half in sight"});
  }

  void aMovingPointIsAbsentBehindTheGlobe() {
    std::vector<Row> fixes;
    for (int hour = 0; hour <= 12; ++hour)
      fixes.push_back({QString("Point(%1 0)").arg(std::remainder(5 + 30 * hour, 360)),
                       {"Orbiter", 1'700'000'000 + 3600 * hour}});
    QgsVectorLayer *orbit =
        addLayer("orbit", "Point?crs=EPSG:4326&field=name:string&field=time:double", fixes);
    Call plan("labeltimeline", {{"LAYERS", orbit->id()},
                                {"TIME_FIELD", "time"},
                                {"TRACK_ID", "name"},
                                {"DURATION", 12},
                                {"EXTENT", "-80,80,-60,60 [EPSG:4326]"},
                                {"CRS", "PROJ:+proj=ortho +datum=WGS84"}});
    QCOMPARE(plan.error(), "");
    SpanSet shown;
    for (const QgsFeature &row : featuresOf(plan.layer("ACTIVITIES")))
      shown = united(shown, {spanIn(row)});
    QVERIFY(shown == (SpanSet{{0, 2000}, {9000, 12'000}}));
  }

  void aShapeAcrossTheDateLineKeepsItsSizeHoweverItIsWritten_data() {
    QTest::addColumn<QString>("wkt");
    QTest::addColumn<QString>("map");
    QTest::addColumn<int>("pieces");
    const QString jumping = "Polygon((170 0, 175 0, -170 0, -170 10, 175 10, 170 10, 170 0))";
    QTest::newRow("past 180") << boxAt(170, 0, 190, 10) << "EPSG:3857" << 2;
    QTest::newRow("with a jump") << jumping << "EPSG:3857" << 2;
    QTest::newRow("with a jump, where the map goes on") << jumping << kPacific << 1;
    QTest::newRow("as a box, where the map goes on")
        << "Polygon((170 0, -170 0, -170 10, 170 10, 170 0))" << kPacific << 1;
    QTest::newRow("crossing itself") << "Polygon((170 0, 190 0, 190 10, 170 10, 170.001 -0.001, 170 0))"
                                     << "EPSG:3857" << 2;
  }
  void aShapeAcrossTheDateLineKeepsItsSizeHoweverItIsWritten() {
    QFETCH(QString, wkt);
    QFETCH(QString, map);
    QFETCH(int, pieces);
    const QgsGeometry shape = onMap(wkt, "EPSG:4326", map);
    QCOMPARE(std::lround(100 * shape.area() / onMap(boxAt(100, 0, 120, 10), "EPSG:4326", map).area()), 100);
    QCOMPARE(std::min(2, shape.constGet()->partCount()), pieces);
  }

  void aLineGoesTheShortWayAndAWorldBoxStaysWhole() {
    const double degree = 111'319.49;
    QCOMPARE(std::lround(onMap("LineString(170 0, -170 0)", "EPSG:4326", "EPSG:3857").length() / degree), 20);
    QCOMPARE(std::lround(onMap("LineString(-180 0, 180 0)", "EPSG:4326", kPacific).length() / degree), 360);
    const QString world = "Polygon((-180 0, 180 0, 180 10, -180 10, -180 0))";
    QCOMPARE(std::lround(onMap(world, "EPSG:4326", kPacific).area() /
                         onMap(boxAt(100, 0, 101, 10), "EPSG:4326", kPacific).area()),
             360);
  }

  void anAreaRoundAPoleIsUnrolledWithItsHole() {
    const auto discOf = [](double metres) { return QgsGeometry::fromPointXY({0, 0}).buffer(metres, 90); };
    const QgsGeometry ring = discOf(2e6).difference(discOf(1e6));
    // Both CRSs keep areas.
    QCOMPARE(std::lround(100 * onMap(ring.asWkt(), "EPSG:6932", "EPSG:6933").area() / ring.area()), 100);
  }

  void aShapeFarFromTheEdgeIsLeftAsItIs() {
    MapEdge edge(wgs84(), QgsCoordinateReferenceSystem("EPSG:32632"), {});
    QVERIFY(!edge.cut(QgsGeometry::fromWkt("LineString(9 47, 9.1 47.1)")));
    QVERIFY(!edge.cut(QgsGeometry::fromWkt(boxAt(-5, 40, 25, 60))));
    QVERIFY(!edge.mayCut(QgsRectangle(-5, 40, 25, 60)));
  }

  void aStopIsFramedByItsMainPart_data() {
    QTest::addColumn<QString>("other");
    QTest::addColumn<bool>("isInView");
    QTest::newRow("a near island") << boxAt(11, 41, 12, 43) << true;
    QTest::newRow("a far province") << boxAt(-54, 2, -51, 6) << false;
    QTest::newRow("a far half") << boxAt(-60, 0, -52, 7) << true;
  }
  void aStopIsFramedByItsMainPart() {
    QFETCH(QString, other);
    QFETCH(bool, isInView);
    const QgsGeometry mainland = QgsGeometry::fromWkt(boxAt(0, 42, 10, 50));
    const QgsGeometry outlier = QgsGeometry::fromWkt(other);
    QgsVectorLayer *stop = blackAreas({{QgsGeometry::collectGeometry({outlier, mainland}).asWkt()}});
    Call tour("buildtour", {{"STOPS", stop->id()}});
    const QgsMapSettings view = tour.camera().settingsAt(0);
    QVERIFY(view.visibleExtent().contains(view.layerExtentToOutputExtent(stop, mainland.boundingBox())));
    QCOMPARE(view.visibleExtent().contains(view.layerExtentToOutputExtent(stop, outlier.boundingBox())),
             isInView);
    QCOMPARE(tour.log().contains("main part"), !isInView);
  }

  void aStopOnTheEdgeOfAChosenMapIsFramedByItsWiderSide() {
    Call tour("buildtour", {{"STOPS", blackAreas({{boxAt(160, 0, 185, 10)}})->id()}, {"CRS", "EPSG:3857"}});
    TL_VERIFY_CONTAINS(tour.warnings(), "across the edge of the map");
    QCOMPARE(std::lround(tour.camera().camera.at(0).centre.x / 1e6), 19);
  }

  void aTourWithAPoleGetsAMapThatHoldsIt() {
    QgsVectorLayer *stops =
        addLayer("stops", "Point?crs=EPSG:4326", {{"Point(0 40)"}, {"Point(0 90)"}, {"Point(140 30)"}});
    TL_VERIFY_CONTAINS(Call("buildtour", {{"STOPS", stops->id()}}).camera().crs.toProj(), "+proj=stere");
  }
};

TL_QGIS_TEST_MAIN(MapEdgeTest)
#include "map_edge_test.moc"
