#include "tests/support/film.h"
#include "tests/support/layouts.h"

#include <qgsannotationlayer.h>
#include <qgsannotationmanager.h>
#include <qgsannotationpointtextitem.h>
#include <qgslayoutexporter.h>
#include <qgslayoutitemshape.h>
#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingregistry.h>
#include <qgssymbollayer.h>
#include <qgstextannotation.h>

using namespace tl;
using namespace tl::test;

namespace {

const QgsRectangle kWhole(-700, -600, 700, 600);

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

/// What lies over a film. The desktop test compares the decorations with those of the canvas.
class OverlayTest : public QObject {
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
    ShortFilm careless(places);
    const QList<QImage> carelessLabels = careless.frames();
    showAll(true);
    careless.frames();
    for (const char *name : {"title", "copyright label", "scale bar", "north arrow", "image"})
      TL_VERIFY_CONTAINS(careless.warnings, QString("Labels pass under the ") + name);

    ShortFilm film(places);
    film.frames({{"FPS", 7}});
    QCOMPARE(film.warnings, "");
    // A Labels layer with no rows and no list of planned layers mutes no layer, so QGIS labels “places”
    // itself.
    careless.activities->dataProvider()->truncate();
    careless.activities->removeCustomProperty("temporal_labeling/labels_of");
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

  void aNamedSizeGivesTheShorterSide_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::addColumn<QSize>("size");
    QTest::newRow("as planned") << QVariantMap{} << kView;
    QTest::newRow("720p") << QVariantMap{{"SIZE", 1}} << QSize(1152, 720);
    QTest::newRow("1080p") << QVariantMap{{"SIZE", 2}} << QSize(1728, 1080);
    QTest::newRow("4K") << QVariantMap{{"SIZE", 3}} << QSize(3456, 2160);
    QTest::newRow("over a multiple") << QVariantMap{{"SIZE", 1}, {"RESOLUTION", 3}} << QSize(1152, 720);
    QTest::newRow("of a layout's page") << QVariantMap{{"SIZE", 1}, {"LAYOUT", "frame"}} << QSize(1200, 720);
  }
  void aNamedSizeGivesTheShorterSide() {
    QFETCH(QVariantMap, options);
    QFETCH(QSize, size);
    addMapWithFiveItems(*addLayout("frame", {800, 480}), QRect({20, 50}, kView), project().crs(), kWhole, {});
    ShortFilm film(crowd(1));
    QCOMPARE(film.frames(with(options, {{"TO", 0.1}})).value(0).size(), size);
    QCOMPARE(film.warnings.contains("is not used"), options.contains("RESOLUTION"));
  }

  void aTitleHasTheFramesVariables() {
    const auto oneCore = exportOnOneCore();
    ShortFilm film(crowd(1));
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
    ShortFilm film(crowd(1));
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
    ShortFilm film(places, {{"LAYOUT", "frame"}});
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
    const auto oneCore = exportOnOneCore();
    ShortFilm film(crowd(1));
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
    ShortFilm film(crowd(), {{"LAYOUT", "square"}});
    TL_VERIFY_CONTAINS(film.warnings, "60.0% wider. To keep the page as it is, plan with VIEW_HEIGHT=640");
    const QImage frame = film.frames({{"LAYOUT", "square"}}).value(2);
    QCOMPARE(frame.size(), kView);
    QCOMPARE(countOf(frame, [](const QColor &color, int x,
                               int y) { return color == Qt::red && x >= 590 && y >= 350; }),
             2500);
    QVERIFY(countOf(frame, [](const QColor &color, int, int) { return isLabelInk(color); }) > 1000);
  }

  void aLayoutIsDrawnForARunInTheBackground() {
    const auto oneCore = exportOnOneCore();
    QgsVectorLayer *green = fields();
    addMapWithFiveItems(*addLayout("frame", kView), QRect({}, kView), project().crs(), kWhole, {green});
    ShortFilm film(crowd(20), {{"LAYOUT", "frame"}});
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
    ShortFilm film(crowd(1));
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

  void aMapWithNoExtentKeepsItsSizeOnThePage() {
    for (const QString file : {"no-extent.qgs", "no-extent.qgz"}) {
      addItem<QgsLayoutItemMap>(*addLayout("frame", {700, 500}), QRect({30, 20}, kView));
      QVERIFY(project().write(scratchPath(file)) && project().read(scratchPath(file)));
      ShortFilm film(crowd(1), {{"LAYOUT", "frame"}});
      QCOMPARE(film.frames({{"LAYOUT", "frame"}, {"TO", 0.1}}).value(0).size(), QSize(700, 500));
      QCOMPARE(film.warnings, "");
      project().clear();
    }
  }

  void theTrailIsTheWayAlreadyTravelled() {
    ShortFilm film(crowd(1));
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

TL_QGIS_TEST_MAIN(OverlayTest)
#include "overlay_test.moc"
