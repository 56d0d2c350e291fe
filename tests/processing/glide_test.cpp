#include "tests/support/steadiness.h"

#include <qgsannotationmanager.h>
#include <qgshillshaderenderer.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgstextannotation.h>

using namespace tl;
using namespace tl::test;

namespace {

QgsVectorLayer *farName() {
  QgsVectorLayer *layer =
      addLayer("named", "Point?crs=EPSG:3857&field=name:string", {{"Point(-60 -60)", {"."}}});
  setLabeling(layer, labelSettings("name", 10));
  layer->setRenderer(new QgsNullSymbolRenderer);
  return layer;
}

QgsVectorLayer *plain(const QString &colour, double finest, double coarsest) {
  QgsVectorLayer *layer = addLayer(colour, "Polygon?crs=EPSG:3857",
                                   {{"Polygon((-900 -900, 900 -900, 900 900, -900 900, -900 -900))"}});
  layer->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsFillSymbol>({{"color", colour}})));
  layer->setScaleBasedVisibility(true);
  layer->setMaximumScale(finest);
  layer->setMinimumScale(coarsest);
  return layer;
}

/// Hills of many sizes.
QImage relief(int width, int height) {
  QImage image(width, height, QImage::Format_RGB32);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x)
      image.setPixel(x, y,
                     qRgb(int(128 + 100 * std::sin(x / 9.0) * std::cos(y / 13.0)), x * 255 / width,
                          (x / 20 + y / 20) % 2 * 200));
  }
  return image;
}

} // namespace

class GlideTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void everyElementGlidesAndKeepsItsInk_data() {
    QTest::addColumn<int>("move");
    for (int move = 0; move < int(slowMoves().size()); ++move)
      QTest::newRow(qPrintable(slowMoves()[move].first)) << move;
  }
  void everyElementGlidesAndKeepsItsInk() {
    QFETCH(int, move);
    const std::vector<Element> all = elements();
    ShortFilm film(qobject_cast<QgsVectorLayer *>(all.back().layer),
                   cameraThrough(slowMoves()[move].second, {420, 260}));
    const QList<QImage> frames = film.frames({{"FPS", 25}});
    QCOMPARE(film.warnings, "");
    QStringList faults;
    for (const Element &element : all) {
      const auto [wobble, pulse, ink] = steadinessOf(element, frames, cameraOf(film.cameraLayer));
      if (!(wobble <= 0.3 && pulse <= 0.03 && ink > 10))
        faults << QString("%1: %2 px, %3 of %4").arg(element.name).arg(wobble).arg(pulse).arg(ink);
    }
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ")));
    QList<QgsMapLayer *> layers;
    for (const Element &element : all) {
      // QGIS may skip the lines of these, which are thinner than a pixel.
      if (element.name != "fine raster" && element.name != "raster in degrees")
        layers << element.layer;
    }
    QCOMPARE(differenceOf(drawnByQgis(cameraOf(film.cameraLayer), 400, layers).image,
                          exported(film.activities, film.cameraLayer, 400, layers)),
             "");
  }

  void aNoteOnTheMapGlides() {
    auto *note = new QgsTextAnnotation;
    QTextDocument text("Hill");
    note->setDocument(&text);
    note->setMapPosition({0, 0});
    note->setMapPositionCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
    note->setFrameSizeMm({9, 7});
    note->setFrameOffsetFromReferencePointMm({-4, -4});
    project().annotationManager()->addAnnotation(note);
    ShortFilm film(farName(), cameraThrough(slowMoves()[0].second, {200, 200}));
    const auto [wobble, pulse, ink] =
        steadinessOf({"note", {}, false, nullptr}, film.frames({{"FPS", 25}}), cameraOf(film.cameraLayer));
    QVERIFY2(wobble < 0.1 && pulse < 0.03 && ink > 30,
             qPrintable(QString("%1 %2 %3").arg(wobble).arg(pulse).arg(ink)));
  }

  void markersOnALineKeepTheirDirection() {
    QgsVectorLayer *line =
        addLayer("line", "LineString?crs=EPSG:3857", {{"LineString(-150 -80, 0 90, 160 -20)"}});
    auto *markers = new QgsMarkerLineSymbolLayer(true, 9);
    markers->setSubSymbol(simpleSymbol<QgsMarkerSymbol>({{"name", "arrow"}, {"size", "6"}}));
    line->setRenderer(new QgsSingleSymbolRenderer(new QgsLineSymbol({markers})));
    ShortFilm film(farName());
    QCOMPARE(differenceOf(drawnByQgis(cameraOf(film.cameraLayer), 1000, {line, film.activities}).image,
                          film.frames()[2]),
             "");
  }

  void aRasterLooksAsInQgis_data() {
    QTest::addColumn<QString>("look");
    for (const char *look : {"plain", "translucent", "multiplied", "shaded", "in degrees", "twice as fine"})
      QTest::newRow(look) << look;
  }
  void aRasterLooksAsInQgis() {
    QFETCH(QString, look);
    const double unit = look == "in degrees" ? 180 / kHalfWorld : 1;
    QgsRasterLayer *raster =
        addRaster(writeRaster(look + ".tif", relief(1100, 700), rectangleAround({}, Point{560, 340} * unit),
                              unit == 1 ? "EPSG:3857" : "EPSG:4326"));
    if (look == "shaded") {
      auto *shade = new QgsHillshadeRenderer(raster->dataProvider(), 1, 315, 45);
      shade->setZFactor(0.02);
      raster->setRenderer(shade);
    }
    raster->setOpacity(look == "translucent" ? 0.5 : 1);
    raster->setBlendMode(look == "multiplied" ? QPainter::CompositionMode_Multiply
                                              : QPainter::CompositionMode_SourceOver);
    QgsVectorLayer *under = fields();
    ShortFilm film(farName());
    const QList<QImage> frames = film.frames({{"BACKGROUND", QStringList{raster->id(), under->id()}},
                                              {"CONTENT", 2},
                                              {"RESOLUTION", look == "twice as fine" ? 2 : 1}});
    for (const int index : {0, 1, 4, 7}) {
      const QImage ofQgis = drawnByQgis(cameraOf(film.cameraLayer), Time(500) * index, {raster, under}).image;
      // QGIS itself puts a turned raster up to two pixels off, which shows at its corners.
      QVERIFY(strayPixels(ofQgis,
                          frames[index].scaled(kView, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)) < 20);
    }
  }

  void aRasterOfTheWholeWorldIsDrawnWhereItsProjectionEnds() {
    QgsRasterLayer *world =
        addRaster(writeRaster("world.tif", relief(360, 170), QgsRectangle(-180, -85, 180, 85), "EPSG:4326"));
    ShortFilm film(farName(), cameraThrough({{0, {{}, 0, 90'000}}, {2, {{}, 0, 20'000}}}, kView));
    const QList<QImage> frames = film.frames({{"CONTENT", 2}});
    for (const int index : {0, 3})
      QCOMPARE(differenceOf(drawnByQgis(cameraOf(film.cameraLayer), Time(500) * index, {world}).image,
                            frames[index]),
               "");
  }

  void tilesBlendFromOneLevelToTheNextButNotInAHold() {
    addRasterTiles("levels", [](QPainter &painter, int level) {
      painter.fillRect(0, -100, 100, 100, level == 17 ? Qt::red : Qt::blue);
    });
    ShortFilm film(
        farName(),
        cameraThrough({{0, {{}, 0, 0.91}}, {1, {{}, 0, 0.91}}, {3, {{}, 0, 0.88}}, {4, {{}, 0, 0.88}}},
                      {200, 200}));
    std::vector<int> blues;
    for (const QImage &frame : film.frames({{"FPS", 25}}))
      blues.push_back(qBlue(frame.pixel(150, 50)));
    QCOMPARE(blues[25], 0);
    QCOMPARE(blues[75], 255);
    for (std::size_t index = 1; index < blues.size(); ++index)
      QVERIFY2(blues[index] >= blues[index - 1] && blues[index] < blues[index - 1] + 40,
               qPrintable(QString::number(index)));
  }

  void aLayerFadesWithinItsScaleRange() {
    // The scale is 3,780 at a pixel size of 1, which comes at 1 s and at 3 s.
    plain("black", 0, 3779.53);
    ShortFilm film(farName(),
                   cameraThrough({{0, {{}, 0, 1.5}}, {2, {{}, 0, 0.5}}, {4, {{}, 0, 1.5}}}, {200, 200}));
    const QList<QImage> frames = film.frames({{"FPS", 10}, {"FADE", 0.5}});
    for (const auto &[index, opacity] :
         {std::pair(9, 0.0), {11, 0.2}, {14, 0.8}, {16, 1.0}, {24, 1.0}, {28, 0.4}, {31, 0.0}})
      QVERIFY2(std::abs(1 - qGray(frames[index].pixel(100, 50)) / 255.0 - opacity) < 0.02,
               qPrintable(QString::number(index)));
    QCOMPARE(qGray(film.frames({{"FPS", 10}})[11].pixel(100, 50)), 0);
  }

  void theGroundDoesNotShowWhileOneLayerHandsOverToAnother() {
    plain("red", 0, 3779.53);
    plain("blue", 3779.53, 0);
    ShortFilm film(farName(),
                   cameraThrough({{0, {{}, 0, 1.5}}, {2, {{}, 0, 0.5}}, {4, {{}, 0, 1.5}}}, {200, 200}));
    const QList<QImage> frames = film.frames({{"FPS", 25}, {"FADE", 0.5}});
    QCOMPARE(frames[0].pixelColor(100, 50), QColor(Qt::blue));
    QCOMPARE(frames[50].pixelColor(100, 50), QColor(Qt::red));
    for (int index = 1; index < frames.size(); ++index) {
      QVERIFY(qGreen(frames[index].pixel(100, 50)) < 25);
      QVERIFY(std::abs(qRed(frames[index].pixel(100, 50)) - qRed(frames[index - 1].pixel(100, 50))) < 70);
    }
  }
};

TL_QGIS_TEST_MAIN(GlideTest)
#include "glide_test.moc"
