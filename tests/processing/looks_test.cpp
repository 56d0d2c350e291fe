#include "tests/support/mask_reference.h"
#include "tests/support/pictures.h"
#include "tests/support/random_style.h"

#include <qgsnullsymbolrenderer.h>
#include <qgssymbollayerreference.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

using Property = QgsPalLayerSettings::Property;

const QString kPlaces =
    "Point?crs=EPSG:3857&field=name:string&field=kind:string&field=n:integer&field=tint:string";

/// Nine places, far apart, in a view of 720 × 540 pixels.
QgsVectorLayer *ninePlaces() {
  const QStringList names{"Alder Quay", "Jetty", "Öljymäki", "it's \"x\" [% 1 %]", "Old Mill Lane", "A 13",
                          "=1+1",       "Fyr",   "gap"};
  std::vector<Row> rows;
  rows.reserve(9);
  for (int i = 0; i < 9; ++i)
    rows.push_back({QString("Point(%1 %2)").arg(i % 3 * 200 - 200).arg(i / 3 * 140 - 140),
                    {names[i], QString("abc").mid(i % 3, 1), i,
                     i % 4 == 0   ? QVariant()
                     : i % 2 == 0 ? "#007a33"
                                  : "#aa00aa"}});
  return addLayer("places", kPlaces, rows);
}

/// Ten seconds, in which the clock goes on by ten minutes.
QgsVectorLayer *cameraThrough(std::initializer_list<std::pair<double, double>> rotationsAndSizes) {
  std::vector<Row> keyframes;
  for (const auto &[rotation, size] : rotationsAndSizes)
    keyframes.push_back({"Point(0 0)",
                         {10.0 * double(keyframes.size()) / double(rotationsAndSizes.size() - 1), rotation,
                          size, 720, 540, 1e9, 60}});
  return addLayer("camera",
                  "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                  "field=width_px:integer"
                  "&field=height_px:integer&field=epoch_s:double&field=time_rate:double",
                  keyframes);
}

struct Plan {
  QgsVectorLayer *activities = nullptr;
  QgsVectorLayer *cameraLayer = nullptr;
  MapCamera camera;
  QString warnings;
};

/// In two steps, through stored layers.
Plan planOf(const QList<QgsVectorLayer *> &layers, QgsVectorLayer *camera, const QString &suffix = {},
            const QVariantMap &more = {}) {
  static int count = 0;
  const auto destination = [&] {
    return suffix.isEmpty() ? QString("memory:") : scratchPath(QString("plan%1.%2").arg(++count).arg(suffix));
  };
  QStringList ids;
  for (const QgsVectorLayer *layer : layers)
    ids << layer->id();
  Call built(
      "buildinstance",
      with({{"LAYERS", ids}, {"CAMERA", camera->id()}, {"PADDING", 0}, {"PRESENCES", destination()}}, more));
  Call solved("solve", {{"PRESENCES", suffix.isEmpty() ? built.layer("PRESENCES")->id() : built["PRESENCES"]},
                        {"CONFLICTS", built.layer("CONFLICTS")->id()},
                        {"MIN_DURATION", 0},
                        {"ACTIVITIES", destination()}});
  return {solved.layer("ACTIVITIES"), camera, cameraOf(camera), built.warnings() + solved.warnings()};
}

QgsPalLayerSettings changed(const QString &text,
                            const std::function<void(QgsPalLayerSettings &, QgsTextFormat &)> &change) {
  QgsPalLayerSettings settings = labelSettings(text, 14);
  QgsTextFormat format = settings.format();
  settings.isExpression = true;
  change(settings, format);
  settings.setFormat(format);
  return settings;
}

QgsVectorLayer *labeled(QgsVectorLayer *layer, const QgsPalLayerSettings &settings) {
  layer->setRenderer(new QgsNullSymbolRenderer);
  setLabeling(layer, settings);
  return layer;
}

/// In the export, and in a QGIS that has only the layer of labels.
void compareWithQgis(const Plan &plan, const QList<QgsMapLayer *> &sources, Time time,
                     bool boxesHoldAll = true) {
  const Picture expected = drawnByQgis(plan.camera, time, sources);
  const QImage ours = exported(plan.activities, plan.cameraLayer, time);
  QCOMPARE(differenceOf(expected.image, ours), "");
  const Picture alone = drawnByQgis(plan.camera, time, {plan.activities});
  QCOMPARE(differenceOf(expected.image, alone.image), "");
  const auto squeezed = [](QStringList texts) {
    texts.replaceInStrings(QRegularExpression("\\s"), {}).removeAll({});
    texts.sort();
    return texts;
  };
  QCOMPARE(squeezed(alone.texts), squeezed(expected.texts));
  if (boxesHoldAll)
    QCOMPARE(inkOutsideBoxes(expected.image, plan.activities, plan.camera, time), 0);
}

} // namespace

class LooksTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void anyStyleGivesTheTextsAndThePixelsOfQgis_data() {
    QTest::addColumn<int>("seed");
    for (int seed = 1; seed <= std::max(40, qEnvironmentVariableIntValue("TL_SEEDS")); ++seed)
      QTest::addRow("%d", seed) << seed;
  }
  void anyStyleGivesTheTextsAndThePixelsOfQgis() {
    QFETCH(int, seed);
    QgsVectorLayer *camera =
        seed % 3 == 0 ? cameraThrough({{-10, 1.3}, {15, 1}}) : cameraThrough({{0, 1}, {0, 1}});
    QgsVectorLayer *places = ninePlaces();
    RandomStyle style(seed, cameraOf(camera).settingsAt(0).scale(), seed % 3 == 0);
    style.apply(*places);
    const Plan plan = planOf({places}, camera, QStringList{"", "gpkg", "", "shp", "", "geojsonl"}[seed % 6]);
    if (featuresOf(plan.activities).isEmpty())
      QCOMPARE(drawnByQgis(plan.camera, 7130, {places}).texts.size(), 0);
    else
      compareWithQgis(plan, {places}, 7130, !style.hasLeaders());
  }

  void whatDependsOnTheFrameIsRightInEachAndStaysInItsBox_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("size");
    QTest::newRow("time") << "name || rpad('', minute(@map_start_time) % 4, 'm')"
                          << "14";
    QTest::newRow("scale") << "if(@map_scale < 4500, name || '!', name)"
                           << "60000 / @map_scale";
    QTest::newRow("date of the feature")
        << "with_variable('d', @map_start_time - make_datetime(2001, 9, 9 - n, 0, 0, 0), round(minute(@d)))"
        << "14";
    QTest::newRow("aggregate") << "count(name, filter:=n < minute(@map_start_time) - 45) * 111"
                               << "14";
    QTest::newRow("hidden for a while") << "name"
                                        << "if(minute(@map_start_time) % 3 = n % 3, 0, 14)";
  }
  void whatDependsOnTheFrameIsRightInEachAndStaysInItsBox() {
    QFETCH(QString, text);
    QFETCH(QString, size);
    QgsVectorLayer *places = labeled(
        ninePlaces(), changed(text, [&](auto &settings, auto &) { define(settings, Property::Size, size); }));
    const Plan plan = planOf({places}, cameraThrough({{0, 1}, {0, 1.4}, {0, 1}}), "gpkg");
    for (const Time time : {0, 1333, 1334, 4990, 9999})
      compareWithQgis(plan, {places}, time);
    for (const int key : plan.activities->labeling()->settings().dataDefinedProperties().propertyKeys())
      QVERIFY(plan.activities->labeling()
                  ->settings()
                  .dataDefinedProperties()
                  .property(key)
                  .asExpression()
                  .size() < 250);
  }

  void spritesFollowTheFrameThroughAFilm() {
    QgsVectorLayer *places =
        labeled(ninePlaces(), changed("name || minute(@map_start_time)", [](auto &settings, auto &format) {
                  define(settings, Property::LabelRotation, "if(n % 2, 20, NULL)");
                  format.setSizeUnit(compat::kMapUnits);
                }));
    const Plan plan = planOf({places}, cameraThrough({{0, 1}, {25, 1.2}}));
    const Call film("exportanimation", {{"ACTIVITIES", plan.activities->id()},
                                        {"CAMERA", plan.cameraLayer->id()},
                                        {"FPS", 1},
                                        {"FADE", 0},
                                        {"FRAMES", scratchPath("film")}});
    for (int frame = 0; frame < 10; ++frame)
      QCOMPARE(differenceOf(drawnByQgis(plan.camera, Time(1000) * frame, {places}).image,
                            QImage(scratchPath(QString("film/frame_00000%1.png").arg(frame)))),
               "");
  }

  void aMovingLabelSaysWhatItsCurrentFixSays() {
    std::vector<Row> fixes;
    fixes.reserve(41);
    for (int i = 0; i <= 40; ++i)
      fixes.push_back({QString("Point(%1 0)").arg(10 * i - 200),
                       {"Heron", i == 7 ? QVariant() : i * i, utcOf(qint64(1e12) + qint64(15'000) * i)}});
    QgsVectorLayer *boats = addLayer(
        "boats", "Point?crs=EPSG:3857&field=name:string&field=knots:integer&field=time:datetime", fixes);
    labeled(boats, changed("name || ', ' || knots || ' kn'", [](auto &settings, auto &) {
              define(settings, Property::Size, "10 + knots / 100");
            }));
    auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(boats->temporalProperties());
    temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    temporal->setStartField("time");
    temporal->setIsActive(true);
    const Plan plan = planOf({boats}, cameraThrough({{0, 1}, {0, 1}}), "gpkg", {{"TRACK_ID", "name"}});
    QCOMPARE(plan.activities->featureCount(), 1);
    plan.activities->setRenderer(new QgsNullSymbolRenderer);
    const Call film("exportanimation", {{"ACTIVITIES", plan.activities->id()},
                                        {"CAMERA", plan.cameraLayer->id()},
                                        {"FPS", 0.625},
                                        {"FADE", 0},
                                        {"FRAMES", scratchPath("film")}});
    for (int frame = 0; frame < 7; ++frame) {
      const Time time = Time(1600) * frame;
      const Picture alone = drawnByQgis(plan.camera, time, {plan.activities});
      QCOMPARE(alone.texts, {QString("Heron, %1 kn").arg(time / 250 * (time / 250))});
      QVERIFY(std::abs(alone.labels[0].labelRect.center().x() - (double(time) / 25 - 200)) < 0.5);
      QCOMPARE(inkOutsideBoxes(alone.image, plan.activities, plan.camera, time), 0);
      QCOMPARE(differenceOf(alone.image, QImage(scratchPath(QString("film/frame_00000%1.png").arg(frame)))),
               "");
    }
    // A fix with no text keeps that of the one before.
    QCOMPARE(drawnByQgis(plan.camera, 1800, {plan.activities}).texts, {"Heron, 36 kn"});
  }

  void layersKeepTheirOwnReferenceScales() {
    QgsVectorLayer *first = labeled(addLayer("first", kPlaces, {{"Point(-100 0)", {"Scaled"}}}),
                                    changed("name", [](auto &, auto &format) {
                                      format.background().setEnabled(true);
                                      format.background().setFillColor(Qt::green);
                                    }));
    first->renderer()->setReferenceScale(7000);
    QgsVectorLayer *second =
        labeled(addLayer("second", kPlaces, {{"Point(150 0)", {"Plain"}}}), labelSettings("name", 14));
    const Plan plan = planOf({first, second}, cameraThrough({{0, 1}, {0, 2}}), "gpkg");
    for (const Time time : {0, 9000})
      compareWithQgis(plan, {first, second}, time);
  }

  void aRestylingShowsWholeInTheExportOfALayerThatStandsAlone() {
    const Plan plan =
        planOf({labeled(ninePlaces(), labelSettings("name", 12))}, cameraThrough({{0, 1}, {0, 1}}), "gpkg");
    QgsProject::instance()->removeMapLayer(QgsProject::instance()->mapLayersByName("places").at(0));
    const QImage before = exported(plan.activities, plan.cameraLayer, 0);
    QgsPalLayerSettings settings = plan.activities->labeling()->settings();
    QgsTextFormat format = settings.format();
    format.setSize(17);
    format.background().setEnabled(true);
    format.background().setType(QgsTextBackgroundSettings::ShapeEllipse);
    format.background().setFillColor(Qt::cyan);
    format.background().setSize({3, 6});
    settings.setFormat(format);
    settings.yOffset = 30;
    settings.fieldName = "upper(text)";
    settings.isExpression = true;
    setLabeling(plan.activities, settings);
    const QImage after = exported(plan.activities, plan.cameraLayer, 0);
    QVERIFY(strayPixels(before, after) > 5000);
    QCOMPARE(differenceOf(drawnByQgis(plan.camera, 0, {plan.activities}).image, after), "");
  }

  void masksCutTheLayersBelowAndBlendModesMixWithThem() {
    QgsVectorLayer *road = addLayer("road", "LineString?crs=EPSG:3857", {{"LineString(-300 8, 300 8)"}});
    road->setRenderer(
        new QgsSingleSymbolRenderer(simpleSymbol<QgsLineSymbol>({{"color", "red"}, {"width", "2"}})));
    const QgsSymbolLayer *stroke =
        static_cast<QgsSingleSymbolRenderer *>(road->renderer())->symbol()->symbolLayer(0);
    for (const bool masks : {true, false}) {
      QgsVectorLayer *places = labeled(addLayer("places", kPlaces, {{"Point(0 0)", {"Crossing"}}}),
                                       changed("name", [&](auto &, auto &format) {
                                         format.buffer().setEnabled(false);
                                         format.mask().setEnabled(masks);
                                         format.mask().setSize(4);
                                         format.mask().setMaskedSymbolLayers({referenceTo(*road, *stroke)});
                                         format.background().setEnabled(!masks);
                                         format.background().setFillColor(Qt::cyan);
                                         format.background().setBlendMode(QPainter::CompositionMode_Multiply);
                                       }));
      const Plan plan = planOf({places}, cameraThrough({{0, 1}, {0, 1}}));
      const QImage expected = drawnByQgis(plan.camera, 0, {places, road}).image;
      QVERIFY(expected.pixelColor(360 - 31, 262) != Qt::red || expected.pixelColor(360, 262) != Qt::red);
      QCOMPARE(differenceOf(expected, exported(plan.activities, plan.cameraLayer, 0, {places, road})), "");
      QCOMPARE(differenceOf(expected, drawnByQgis(plan.camera, 0, {plan.activities, road}).image), "");
    }
  }

  void twinLayersKeepTheirLabelsAndThoseKeepOffOurs() {
    const QString file =
        saveAs(addLayer("peaks", kPlaces, {{"Point(0 0)", {"Peak", "2100 m"}}}), "peaks.gpkg", "GPKG");
    QgsProject::instance()->clear();
    const auto open = [&](const QgsPalLayerSettings &settings) {
      return labeled(qobject_cast<QgsVectorLayer *>(
                         QgsProject::instance()->addMapLayer(new QgsVectorLayer(file, "peaks"))),
                     settings);
    };
    QgsVectorLayer *names = open(labelSettings("name", 14));
    QgsVectorLayer *heights = open(changed("kind", [](auto &settings, auto &format) {
      settings.placement = compat::LabelPlacement::AroundPoint;
      settings.dist = 1;
      settings.setDataDefinedProperties({});
      format.setColor(Qt::red);
    }));
    const Plan plan = planOf({names}, cameraThrough({{30, 1}, {30, 1}}));
    const QImage frame = exported(plan.activities, plan.cameraLayer, 0, {names, heights});
    const Box box = boxIn(featuresOf(plan.activities).at(0));
    const QRect area = QRectF(360 + box.left, 270 - box.top(), box.width, box.height).toRect();
    QVERIFY(inkOutsideBoxes(frame, plan.activities, plan.camera, 0) > 50);
    QCOMPARE(differenceOf(exported(plan.activities, plan.cameraLayer, 0).copy(area), frame.copy(area)), "");
    const Picture alone = drawnByQgis(plan.camera, 0, {plan.activities, heights});
    QCOMPARE(alone.texts, QStringList({"2100 m", "Peak"}));
    QVERIFY(alone.labels[0].labelGeometry.intersection(alone.labels[1].labelGeometry).area() < 1);
  }

  void whatDoesNotCarryOverIsNamed() {
    QgsVectorLayer *places =
        labeled(ninePlaces(), changed("if(n < 2, to_int(name), name)", [](auto &settings, auto &) {
                  settings.thinningSettings().setLimitNumberLabelsEnabled(true);
                  settings.thinningSettings().setMaximumNumberLabels(3);
                }));
    QDomDocument pies;
    pies.setContent(
        QString("<qgis><SingleCategoryDiagramRenderer diagramType='Pie'><DiagramCategory enabled='1'/>"
                "</SingleCategoryDiagramRenderer><DiagramLayerSettings/></qgis>"));
    QString problem;
    QVERIFY(places->importNamedStyle(pies, problem, QgsMapLayer::Diagrams));
    QgsVectorLayer *blockers =
        labeled(addLayer("blockers", kPlaces, {{"Point(0 99)", {"Unseen"}}}),
                changed("name", [](auto &settings, auto &) { settings.drawLabels = false; }));
    QgsVectorLayer *broken =
        labeled(addLayer("broken", kPlaces, {{"Point(0 -99)", {"Unseen"}}}), labelSettings("title", 12));
    const Plan plan = planOf({places, blockers, broken}, cameraThrough({{0, 1}, {0, 1}}));
    QCOMPARE(plan.activities->featureCount(), 7);
    TL_VERIFY_CONTAINS(plan.warnings, QRegularExpression("“places”.*diagrams.*Limit number"));
    TL_VERIFY_CONTAINS(plan.warnings, QRegularExpression("“blockers”.*OBSTACLES"));
    TL_VERIFY_CONTAINS(plan.warnings, QRegularExpression("“broken”.*no field “title”"));
    TL_VERIFY_CONTAINS(plan.warnings,
                       "2 for which a label expression fails. Feature 1 of layer “places” is the first");
  }

  void presencesThatLostTheirStyleKeepThePlainLookAndSaySo() {
    QgsVectorLayer *places =
        labeled(ninePlaces(),
                changed("name", [](auto &settings, auto &) { define(settings, Property::Color, "tint"); }));
    QgsVectorLayer *camera = cameraThrough({{0, 1}, {0, 1}});
    Call built("buildinstance", {{"LAYERS", places->id()}, {"CAMERA", camera->id()}});
    Call solved("solve", {{"PRESENCES", saveAs(built.layer("PRESENCES"), "bare.gpkg", "GPKG")},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()}});
    TL_VERIFY_CONTAINS(solved.warnings(), "lost the style");
    compareWithQgis({solved.layer("ACTIVITIES"), camera, cameraOf(camera), {}}, {places}, 0);
  }
};

TL_QGIS_TEST_MAIN(LooksTest)
#include "looks_test.moc"
