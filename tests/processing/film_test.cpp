#include "core/run/random.h"
#include "tests/support/layouts.h"
#include "tests/support/pictures.h"

#include <qgsannotationlayer.h>
#include <qgsannotationmanager.h>
#include <qgsannotationpointtextitem.h>
#include <qgsfillsymbol.h>
#include <qgslayertree.h>
#include <qgslayoutexporter.h>
#include <qgslayoutitemshape.h>
#include <qgsmarkersymbol.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingregistry.h>
#include <qgsrasterlayer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayer.h>
#include <qgstextannotation.h>
#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>
#include <qgsvectortilewriter.h>

using namespace tl;
using namespace tl::test;

namespace {

constexpr QSize kView(640, 400);
const QgsRectangle kWhole(-700, -600, 700, 600);

QgsProject &project() {
  return *QgsProject::instance();
}

/// Labels in pure blue, with no symbols.
QgsVectorLayer *crowd(int count = 400) {
  Random random(2);
  std::vector<Row> rows;
  rows.reserve(count);
  for (int i = 0; i < count; ++i)
    rows.push_back(
        {QString("Point(%1 %2)").arg(random.between(-600, 600)).arg(random.between(-500, 500)), {"Elm"}});
  QgsVectorLayer *layer = addLayer("places", "Point?crs=EPSG:3857&field=name:string", rows);
  QgsPalLayerSettings settings = labelSettings("name", 14);
  QgsTextFormat format = settings.format();
  format.setColor(Qt::blue);
  settings.setFormat(format);
  setLabeling(layer, settings);
  layer->setRenderer(new QgsNullSymbolRenderer);
  return layer;
}

QgsVectorLayer *fields() {
  QgsVectorLayer *layer = addLayer(
      "fields", "Polygon?crs=EPSG:3857",
      {{"Polygon((-300 -200, 100 -150, 0 120, -300 -200))"}, {"Polygon((120 0, 400 30, 200 300, 120 0))"}});
  layer->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsFillSymbol>({{"color", "#70c070"}})));
  return layer;
}

/// Four seconds of a view that pans, turns and zooms, and labels planned for it.
struct Film {
  explicit Film(QgsVectorLayer *layer, const QVariantMap &options = {}) {
    const auto keyframe = [&](const QString &point, int time, int rotation, double size) {
      return Row{point, {time, rotation, size, kView.width(), kView.height(), 1e9, 600}};
    };
    cameraLayer =
        addLayer("camera",
                 "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                 "field=width_px:integer&field=height_px:integer&field=epoch_s:double&field=time_rate:double",
                 {keyframe("Point(-90 0)", 0, 0, 0.8), keyframe("Point(0 40)", 2, 70, 1.5),
                  keyframe("Point(80 0)", 4, 150, 1)});
    Call built("buildinstance", with({{"LAYERS", layer->id()}, {"CAMERA", cameraLayer->id()}}, options));
    warnings = built.warnings();
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"MIN_DURATION", 0.1},
                          {"SOLVER", 3}});
    activities = solved.layer("ACTIVITIES");
    project().removeMapLayers(QList<QgsMapLayer *>{built.layer("PRESENCES"), built.layer("CONFLICTS")});
  }

  QVariantMap parameters(const QVariantMap &more) const {
    return with({{"ACTIVITIES", activities->id()},
                 {"CAMERA", cameraLayer->id()},
                 {"FPS", 2},
                 {"FADE", 0},
                 {"FRAMES", scratchPath("film")}},
                more);
  }
  QList<QImage> frames(const QVariantMap &more = {}) {
    const Call call("exportanimation", parameters(more));
    warnings = call.warnings() + call.error();
    QList<QImage> images;
    for (int index = 0; index < call["FRAME_COUNT"].toInt(); ++index)
      images << QImage(scratchPath(QString("film/frame_%1.png").arg(index, 6, 10, QChar('0'))));
    return images;
  }

  QgsVectorLayer *cameraLayer;
  QgsVectorLayer *activities;
  QString warnings;
};

int countOf(const QImage &image, const std::function<bool(QColor, int, int)> &counts) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x)
      count += counts(image.pixelColor(x, y), x, y) ? 1 : 0;
  }
  return count;
}

bool isLabelInk(const QColor &color) {
  return color.blue() > color.red() + 100 && color.blue() > color.green() + 100;
}

/// The pixels of labels in one picture at which another has any ink.
int labelInkUnder(const QImage &labels, const QImage &items) {
  return countOf(labels, [&](const QColor &color, int x, int y) {
    return isLabelInk(color) && items.pixel(x, y) != 0xffffffff;
  });
}

void decorate(const QString &scope, const QVariantMap &entries, bool isOn = true) {
  project().writeEntry(scope, "/Enabled", isOn);
  for (auto entry = entries.begin(); entry != entries.end(); ++entry)
    project().writeEntry(scope, '/' + entry.key(), entry->toString());
}

QImage exportedByQgis(QgsPrintLayout &layout, QgsLayoutItemMap &map, const MapCamera &camera, Time time,
                      QSize size) {
  const QgsMapSettings view = camera.frameAt(time, 500);
  map.setIsTemporal(true);
  map.setTemporalRange(view.temporalRange());
  map.setMapRotation(view.rotation());
  map.setExtent(view.extent());
  QgsLayoutExporter(&layout).renderPageToImage(0, size);
  return QgsLayoutExporter(&layout).renderPageToImage(0, size);
}

} // namespace

/// What a film has beside its labels. The desktop test compares the decorations with those of the canvas.
class FilmTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857")); }
  void cleanup() { project().clear(); }

  void labelsKeepClearOfDecorationsInEveryFrame() {
    QImage logo(30, 20, QImage::Format_RGB32);
    logo.fill(Qt::red);
    QVERIFY(logo.save(scratchPath("logo.png")));
    const QMap<QString, QVariantMap> decorations{
        {"TitleLabel",
         {{"Label", "[% rpad('', 5 * @frame_number / @frame_rate, 'W') %]"}, {"BackgroundColor", "0,0,0,0"}}},
        {"CopyrightLabel", {{"Label", "© The makers\nof this map"}, {"MarginH", 3}}},
        {"ScaleBar", {{"Placement", 0}, {"Style", 3}, {"PreferredSize", 100}}},
        {"NorthArrow", {{"Placement", 2}, {"MarginH", 10}, {"MarginV", 10}}},
        {"Image", {{"Placement", 1}, {"ImagePath", scratchPath("logo.png")}}}};
    const auto showAll = [&](bool isOn) {
      for (const QString &scope : decorations.keys())
        decorate(scope, decorations[scope], isOn);
    };
    QgsVectorLayer *places = crowd();
    Film careless(places);
    const QList<QImage> carelessLabels = careless.frames();
    showAll(true);
    careless.frames();
    for (const char *name : {"title", "copyright label", "scale bar", "north arrow", "image"})
      TL_VERIFY_CONTAINS(careless.warnings, QString("Labels pass under the ") + name);

    Film film(places);
    film.frames({{"FPS", 7}});
    QCOMPARE(film.warnings, "");
    careless.activities->dataProvider()->truncate();
    const QList<QImage> placedByQgis = careless.frames();
    places->setLabelsEnabled(false);
    const QList<QImage> items = careless.frames();
    showAll(false);
    const QList<QImage> labels = film.frames();
    QCOMPARE(items.size(), 8);
    int before = 0;
    for (int index = 0; index < 8; ++index) {
      QCOMPARE(labelInkUnder(labels[index], items[index]), 0);
      QVERIFY(countOf(placedByQgis[index], [](const QColor &color, int, int) { return isLabelInk(color); }) >
              500);
      QCOMPARE(labelInkUnder(placedByQgis[index], items[index]), 0);
      before += labelInkUnder(carelessLabels[index], items[index]);
    }
    QVERIFY(before > 200);
    QCOMPARE(items[3].pixelColor(5, 5), QColor(Qt::red));
  }

  void aLabelEntersTheViewAsItComesOutFromUnderATitle() {
    decorate("TitleLabel", {{"Label", "A band"}, {"MarginV", 5}});
    const QString lane = addLayer("lane", "LineString?crs=EPSG:3857", {{"LineString(0 0, 0 1000)"}})->id();
    const QString place =
        addLayer("place", "Point?crs=EPSG:3857&field=name:string", {{"Point(50 500)", {"Elm"}}})->id();
    // In AM1 a label is shown for a whole presence or not at all.
    Call call("labelroute", {{"LAYERS", place},
                             {"ROUTE", lane},
                             {"MODEL", 0},
                             {"DURATION", 10},
                             {"SCALE", 96 / 0.0254},
                             {"VIEW_HEIGHT", 400}});
    const QgsFeatureList rows = featuresOf(call.layer("ACTIVITIES"));
    QCOMPARE(rows.size(), 1);
    const double top =
        call.camera().camera.at(double(spanIn(rows[0]).start)).toScreen({50, 500}).y + boxIn(rows[0]).top();
    QVERIFY2(200 - top > 45 && 200 - top < 65, qPrintable(QString::number(top)));
  }

  void aTitleHasTheFramesVariables() {
    Film film(crowd(1));
    decorate(
        "TitleLabel",
        {{"Label",
          "[% @frame_number %] of [% @frame_rate %] a second, [% format_date(@map_start_time, 'HH:mm') %] "
          "in [% minute(@animation_end_time - @animation_start_time) %] minutes"}});
    const QImage evaluated = film.frames().value(3);
    decorate("TitleLabel", {{"Label", "3 of 2 a second, 02:01 in 40 minutes"}});
    QCOMPARE(evaluated, film.frames().value(3));
    decorate("TitleLabel", {}, false);
    QVERIFY(evaluated != film.frames().value(3));
  }

  void annotationsMoveWithTheMap() {
    Film film(crowd(1));
    auto *balloon = new QgsTextAnnotation;
    balloon->setMapPosition({0, 40});
    balloon->setMapPositionCrs(project().crs());
    balloon->setFrameSizeMm({20, 10});
    balloon->setFrameOffsetFromReferencePointMm({5, 5});
    balloon->setFillSymbol(simpleSymbol<QgsFillSymbol>({{"color", "red"}}));
    project().annotationManager()->addAnnotation(balloon);
    QCOMPARE(film.frames().value(4).pixelColor(320 + 50, 200 + 35), QColor(Qt::red));
    project().annotationManager()->clear();
    QgsAnnotationLayer *notes = project().mainAnnotationLayer();
    notes->setCrs(project().crs());
    notes->addItem(new QgsAnnotationPointTextItem("A note", {0, 0}));
    QCOMPARE(differenceOf(drawnByQgis(cameraOf(film.cameraLayer), 500, {notes, film.activities}).image,
                          film.frames().value(1)),
             "");
  }

  void aFrameEqualsQgissExportOfTheLayout_data() {
    QTest::addColumn<QSize>("page");
    QTest::addColumn<QPoint>("corner");
    QTest::addColumn<int>("resolution");
    QTest::newRow("full page") << kView << QPoint() << 1;
    QTest::newRow("margins") << QSize(760, 470) << QPoint(20, 50) << 1;
    QTest::newRow("finer") << QSize(760, 470) << QPoint(20, 50) << 2;
  }
  void aFrameEqualsQgissExportOfTheLayout() {
    QFETCH(QSize, page);
    QFETCH(QPoint, corner);
    QFETCH(int, resolution);
    QgsVectorLayer *green = fields();
    QgsVectorLayer *places = crowd();
    QgsPrintLayout *layout = addLayout("frame", page);
    addItem<QgsLayoutItemShape>(*layout, {5, 5, 300, 100})
        ->setSymbol(std::unique_ptr<QgsFillSymbol>(simpleSymbol<QgsFillSymbol>({{"color", "orange"}})).get());
    QgsLayoutItemMap *map =
        addMapWithFiveItems(*layout, QRect(corner, kView), project().crs(), kWhole, {green});
    map->setFrameEnabled(corner != QPoint());
    Film film(places, {{"LAYOUT", "frame"}});
    const MapCamera camera = cameraOf(film.cameraLayer);
    const QList<QImage> labels = film.frames({{"BACKGROUND", places->id()}});
    project().setDirty(false);
    film.frames({{"LAYOUT", "frame"}, {"FPS", 7}});
    QCOMPARE(film.warnings, "");
    QVERIFY(!project().isDirty());

    // QGIS would draw no label whose anchor is out of view, and would list our layers in the legend.
    film.activities->dataProvider()->truncate();
    places->setLabelsEnabled(false);
    const QList<QImage> ours = film.frames({{"LAYOUT", "frame"}, {"RESOLUTION", resolution}});
    QCOMPARE(ours.size(), 8);
    project().removeMapLayers(QList<QgsMapLayer *>{film.activities, film.cameraLayer});
    for (const int index : {0, 3, 4, 7})
      QCOMPARE(differenceOf(exportedByQgis(*layout, *map, camera, Time(500) * index, page * resolution),
                            ours[index]),
               "");
    map->setKeepLayerSet(true);
    map->setLayers({places});
    map->setFrameEnabled(false);
    for (const int index : {0, 3, 4, 7}) {
      const QImage items =
          exportedByQgis(*layout, *map, camera, Time(500) * index, page).copy(QRect(corner, kView));
      QCOMPARE(labelInkUnder(labels[index], items.convertToFormat(QImage::Format_RGB32)), 0);
      QVERIFY(countOf(labels[index], [](const QColor &color, int, int) { return isLabelInk(color); }) > 1000);
    }
  }

  void layoutItemsGetTheFramesVariablesAndTextStaysText() {
    QgsPrintLayout *layout = addLayout("frame", kView);
    addItem<QgsLayoutItemMap>(*layout, QRect({}, kView));
    auto *label = addItem<QgsLayoutItemLabel>(*layout, {10, 10, 400, 30});
    label->setText("[% @frame_number + @frame_rate %] [% format_date(@map_start_time, 'HH:mm') %] [% '[' || "
                   "'% 1 + 1 %' || ']' %]");
    auto *bar = addItem<QgsLayoutItemShape>(*layout, {0, 390, 10, 10});
    std::unique_ptr<QgsFillSymbol> look(
        simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}}));
    look->symbolLayer(0)->setDataDefinedProperty(
        QgsSymbolLayer::Property(3), QgsProperty::fromExpression("if(@frame_number = 3, 'red', 'lime')"));
    bar->setSymbol(look.get());
    bar->dataDefinedProperties().setProperty(int(QgsLayoutObject::DataDefinedProperty::ItemWidth),
                                             QgsProperty::fromExpression("10 + 10 * @frame_number"));
    Film film(crowd(1));
    const QList<QImage> frames = film.frames({{"LAYOUT", "frame"}});
    QCOMPARE(film.warnings, "");
    QCOMPARE(frames.value(3).pixelColor(145, 395), QColor(Qt::red));
    QCOMPARE(frames.value(2).pixelColor(105, 395), QColor(Qt::green));
    QCOMPARE(frames.value(2).pixelColor(145, 395), QColor(Qt::white));
    label->setText("5 02:01 [% '[' %]% 1 + 1 %]");
    QCOMPARE(frames.value(3), film.frames({{"LAYOUT", "frame"}}).value(3));
  }

  void aPageOfAnotherShapeGrowsAndABorderLeavesRoom() {
    QgsPrintLayout *layout = addLayout("square", {800, 800});
    addItem<QgsLayoutItemMap>(*layout, {0, 0, 800, 800});
    const auto addShape = [&](const QRectF &box, const QVariantMap &look) {
      addItem<QgsLayoutItemShape>(*layout, box)
          ->setSymbol(std::unique_ptr<QgsFillSymbol>(simpleSymbol<QgsFillSymbol>(look)).get());
    };
    addShape({10, 10, 780, 780}, {{"style", "no"}, {"outline_width", "2"}});
    addShape({700, 700, 100, 100}, {{"color", "red"}, {"outline_style", "no"}});
    Film film(crowd(), {{"LAYOUT", "square"}});
    TL_VERIFY_CONTAINS(film.warnings, "60.0% wider. To keep the page as it is, plan with VIEW_HEIGHT=640");
    const QImage frame = film.frames({{"LAYOUT", "square"}}).value(2);
    QCOMPARE(frame.size(), kView);
    QCOMPARE(countOf(frame, [](const QColor &color, int x,
                               int y) { return color == Qt::red && x >= 590 && y >= 350; }),
             2500);
    QVERIFY(countOf(frame, [](const QColor &color, int, int) { return isLabelInk(color); }) > 1000);
  }

  void aLayoutIsDrawnForARunInTheBackground() {
    QgsVectorLayer *green = fields();
    addMapWithFiveItems(*addLayout("frame", kView), QRect({}, kView), project().crs(), kWhole, {green});
    Film film(crowd(20), {{"LAYOUT", "frame"}});
    const QImage expected = film.frames({{"LAYOUT", "frame"}}).value(5);
    QgsProcessingContext context;
    context.setProject(&project());
    QgsProcessingFeedback feedback;
    auto *task = new QgsProcessingAlgRunnerTask(
        QgsApplication::processingRegistry()->algorithmById("temporallabeling:exportanimation"),
        film.parameters({{"LAYOUT", "frame"}, {"FRAMES", scratchPath("background")}}), context, &feedback);
    std::optional<bool> succeeded;
    connect(task, &QgsProcessingAlgRunnerTask::executed, this, [&](bool isDone) { succeeded = isDone; });
    QgsApplication::taskManager()->addTask(task);
    QTRY_VERIFY_WITH_TIMEOUT(succeeded.has_value(), 60'000);
    QCOMPARE(QImage(scratchPath("background/frame_000005.png")), expected);
  }

  void whatCannotBeAFrameIsNamed() {
    Film film(crowd(1));
    addLayout("bare", kView);
    film.frames({{"LAYOUT", "other"}});
    TL_VERIFY_CONTAINS(film.warnings, "no such print layout. Use one of “bare”");
    film.frames({{"LAYOUT", "bare"}});
    TL_VERIFY_CONTAINS(film.warnings, "“bare” has no map");
    decorate("Image", {{"ImagePath", scratchPath("gone.svg")}});
    QCOMPARE(film.frames({{"FPS", 60}, {"TO", 0.1}, {"VIDEO", scratchPath("fast.gif")}}).size(), 5);
    TL_VERIFY_CONTAINS(film.warnings, "GIF of more than 50");
    TL_VERIFY_CONTAINS(film.warnings, "gone.svg” cannot be read");
  }

  void theBackgroundIsThatOfTheCanvas() {
    Film film(crowd(1));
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
    QCOMPARE(film.warnings, "");
    QVERIFY(edited->isModified());
    edited->rollBack();
  }

  void aBackgroundLayerThatFailsIsNamed() {
    Film film(crowd(1));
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

  void theTrailIsTheWayAlreadyTravelled() {
    Film film(crowd(1));
    const MapCamera camera = cameraOf(film.cameraLayer);
    const auto colorAt = [&](const QImage &frame, Time now, Time then) {
      const Point at = camera.camera.at(double(now)).toScreen(camera.camera.at(double(then)).centre);
      return frame.pixelColor(int(320 + at.x), int(200 - at.y)).name();
    };
    const QImage frame = film.frames({{"TRAIL", true}}).value(6);
    for (const Time then : {200, 1500, 2000, 2800})
      QCOMPARE(colorAt(frame, 3000, then), "#1a6fd4");
    QCOMPARE(colorAt(frame, 3000, 3500), "#ffffff");
    QCOMPARE(colorAt(film.frames().value(6), 3000, 1500), "#ffffff");
  }
};

TL_QGIS_TEST_MAIN(FilmTest)
#include "film_test.moc"
