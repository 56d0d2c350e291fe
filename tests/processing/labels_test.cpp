#include "processing/labels/style/properties.h"
#include "tests/support/qgis_session.h"

#include <qgsmarkersymbol.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

const QString kPlaces =
    "Point?crs=EPSG:3857&field=name:string&field=value:string&field=begins:datetime&field=ends:datetime";

/// A still view of 1000 × 500 pixels, one metre each, for the 100 seconds from 1970.
Call labelStill(const QList<QgsVectorLayer *> &layers, const QVariantMap &more = {}) {
  QStringList ids;
  for (const QgsVectorLayer *layer : layers)
    ids << layer->id();
  return {"labeltimeline", with({{"LAYERS", ids},
                                 {"EXTENT", "-500,500,-250,250 [EPSG:3857]"},
                                 {"VIEW_WIDTH", 1000},
                                 {"VIEW_HEIGHT", 500},
                                 {"START_TIME", "1970-01-01T00:00:00Z"},
                                 {"END_TIME", "1970-01-01T00:01:40Z"},
                                 {"DURATION", 100},
                                 {"PRESENCES", "memory:"}},
                                more)};
}

/// Such as "A 0-10, B 10-100", sorted.
QString listOf(Call &call, const QString &output = "ACTIVITIES") {
  QStringList showings;
  for (const QgsFeature &row : featuresOf(call.layer(output)))
    showings << QString("%1 %2-%3")
                    .arg(row.attribute("text").toString())
                    .arg(row.attribute("start_s").toDouble())
                    .arg(row.attribute("end_s").toDouble());
  showings.sort();
  return showings.join(", ");
}
QString listOf(Call &&call, const QString &output = "ACTIVITIES") {
  return listOf(call, output);
}

QgsVectorLayerTemporalProperties *
makeTemporal(QgsVectorLayer *layer,
             Qgis::VectorTemporalMode mode = Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields) {
  auto *settings = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  settings->setMode(mode);
  settings->setStartField("begins");
  settings->setEndField("ends");
  settings->setDurationField("value");
  settings->setDurationUnits(compat::kMilliseconds);
  settings->setIsActive(true);
  return settings;
}

QDateTime second(int count) {
  return utcOf(qint64(1000) * count);
}

} // namespace

class LabelsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aBoxIsTheTextWithItsHaloAndPaddingInItsQuadrant() {
    QgsVectorLayer *layer = addLayer("places", kPlaces, {{"Point(0 0)", {"Harbour", "30"}}});
    QgsPalLayerSettings settings = labelSettings("name", 10);
    settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::Size),
                                                 QgsProperty::fromField("value"));
    settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::OffsetQuad),
                                                 QgsProperty::fromValue(8));
    std::tie(settings.xOffset, settings.yOffset, settings.offsetUnits, settings.priority) =
        std::tuple(5, 7, compat::kPixels, 10);
    setLabeling(layer, settings);
    const QgsFeature row = featuresOf(labelStill({layer}).layer("PRESENCES")).at(0);
    QFont font("Open Sans");
    font.setPixelSize(30);
    const Box box = boxIn(row);
    QCOMPARE(box.width, QFontMetricsF(font).horizontalAdvance("Harbour") + 6);
    QCOMPARE(box.height, QFontMetricsF(font).height() + 6);
    QCOMPARE(box.left, 2.0);
    QCOMPARE(box.top(), -4.0);
    QCOMPARE(row.attribute("weight").toDouble(), 32.0);
  }

  void eachLayerHasItsOwnCountOfSkippedFeatures() {
    const QString uri = "Point?crs=EPSG:4326&field=name:string";
    QgsVectorLayer *farms = addLayer("farms", uri, {{"Point(0 0)", {"A"}}, {"", {"B"}}});
    QgsVectorLayer *mills = addLayer("mills", uri, {{"Point(0 0)", {" "}}, {"Point(0 0)", {" "}}});
    QCOMPARE(labelStill({farms, mills}, {}).warnings(),
             "Skipped 1 features of “" + farms->name() + "”: 1 with no geometry.\nSkipped 2 features of “" +
                 mills->name() + "”: 2 with no text.\n");
  }

  void unusableFeaturesAreCountedInOneWarningAndBadOnesNamed() {
    QgsVectorLayer *layer = addLayer("places", "Point?crs=EPSG:4326&field=name:string&field=value:string",
                                     {{"Point(0 0)", {"A", "1"}},
                                      {"", {"B", "1"}},
                                      {"Point(0 0)", {" ", "1"}},
                                      {"Point(0 0)", {"D", "0"}},
                                      {"Point(0 0)", {"E", QVariant()}},
                                      {"Point(0 95)", {"F", "1"}}});
    QCOMPARE(labelStill({layer}, {{"WEIGHT", "value"}}).warnings(),
             "Skipped 5 features of “" + layer->name() +
                 "”: 1 with no geometry, 1 with no text, 2 with a zero, negative or empty weight, 1 that the "
                 "map CRS cannot hold.\n");
    const Call negative = labelStill({layer}, {{"WEIGHT", "0 - value"}});
    QCOMPARE(negative.error(), "");
    TL_VERIFY_CONTAINS(negative.warnings(), "with a zero, negative or empty weight");
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"WEIGHT", "name"}}).error(), "has the WEIGHT “A”");
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"LABEL", "name ||"}}).error(),
                       "LABEL “name ||” is no valid expression for layer “places”");
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"LABEL", "title"}}).error(),
                       "the field “title”, which layer “places” does not have");
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"TRACK_ID", "name"}}).error(), "time-aware");
    layer->setCrs(QgsCoordinateReferenceSystem());
    TL_VERIFY_CONTAINS(labelStill({layer}).error(), "“places” has no CRS");
  }

  void selectionsFiltersMultipointsAndTwinLayersAreRespected() {
    const std::vector<Row> rows{{"MultiPoint((0 0),(0 100))", {"A"}}, {"MultiPoint((200 0))", {"B"}}};
    QgsVectorLayer *first = addLayer("twin", "Multi" + kPlaces, rows);
    QgsVectorLayer *other = addLayer("twin", "Multi" + kPlaces, rows);
    other->setSubsetString("name = 'B'");
    Call both = labelStill({first, other});
    QCOMPARE(listOf(both, "PRESENCES"), "A 0-100, A 0-100, B 0-100, B 0-100");
    QCOMPARE(listOf(both), "A 0-100, A 0-100, B 0-100");
    first->selectByIds({2});
    QCOMPARE(listOf(labelStill({first, other}, {{"SELECTED_ONLY", true}})), "B 0-100");
    const QVariantList selection{
        QVariant::fromValue(QgsProcessingFeatureSourceDefinition(first->id(), true))};
    QCOMPARE(listOf(labelStill({}, {{"LAYERS", selection}})), "B 0-100");
  }

  void rulesChooseTheTextAndTheScaleRange() {
    QgsVectorLayer *layer = addLayer(
        "places", kPlaces,
        {{"Point(0 0)", {"A", "big"}}, {"Point(200 0)", {"B", "small"}}, {"Point(-200 0)", {"C", "tiny"}}});
    using Rule = QgsRuleBasedLabeling::Rule;
    auto *root = new Rule(nullptr);
    root->appendChild(new Rule(new QgsPalLayerSettings(labelSettings("name", 20)), 0, 0, "value = 'big'"));
    root->appendChild(
        new Rule(new QgsPalLayerSettings(labelSettings("name", 20)), 0, 1000, "value = 'tiny'"));
    root->appendChild(new Rule(new QgsPalLayerSettings(labelSettings("value", 10)), 0, 0, "ELSE", {}, true));
    layer->setLabeling(new QgsRuleBasedLabeling(root));
    // A rule that is out of its scale range leaves its features to ELSE.
    QCOMPARE(listOf(labelStill({layer})), "A 0-100, small 0-100, tiny 0-100");
  }

  void aFeaturesLabelsMakeRoomForEachOtherAndClearItsSymbol() {
    QgsVectorLayer *layer = addLayer("peaks", kPlaces, {{"Point(0 0)", {"Peak", "2100"}}});
    layer->setRenderer(
        new QgsSingleSymbolRenderer(simpleSymbol<QgsMarkerSymbol>({{"size", "30"}, {"size_unit", "Pixel"}})));
    auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
    for (const char *field : {"name", "value", "name"}) {
      auto *settings = new QgsPalLayerSettings(labelSettings(field, 12));
      settings->placement = compat::LabelPlacement::OrderedPositionsAroundPoint;
      settings->offsetType = compat::kFromSymbolBounds;
      root->appendChild(new QgsRuleBasedLabeling::Rule(settings));
    }
    layer->setLabeling(new QgsRuleBasedLabeling(root));
    Call call = labelStill({layer}, {{"PADDING", 0}});
    QCOMPARE(listOf(call), "2100 0-100, Peak 0-100, Peak 0-100");
    for (const QgsFeature &row : featuresOf(call.layer("ACTIVITIES")))
      QVERIFY(!boxIn(row).overlaps(Box().grown(13)));
  }

  void alwaysShowPinsAndPriorityWeighs() {
    QgsVectorLayer *layer =
        addLayer("places", kPlaces, {{"Point(0 0)", {"Capital", "0"}}, {"Point(5 0)", {"Village", "10"}}});
    QgsPalLayerSettings settings = labelSettings("name", 12);
    define(settings, QgsPalLayerSettings::Property::Priority, "value");
    setLabeling(layer, settings);
    QCOMPARE(labelStill({layer})["TOTAL_WEIGHT"].toDouble(), 3200.0);
    define(settings, QgsPalLayerSettings::Property::AlwaysShow, "name = 'Capital'");
    setLabeling(layer, settings);
    QCOMPARE(labelStill({layer})["TOTAL_WEIGHT"].toDouble(), 3.125);
  }

  void aPinThatDependsOnTheTimeGetsAWarning() {
    QgsVectorLayer *layer = addLayer(
        "boats", kPlaces, {{"Point(0 0)", {"A", "0", second(10)}}, {"Point(90 0)", {"A", "1", second(30)}}});
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"PINNED", "second(@map_start_time) < 9"}}).warnings(),
                       "PINNED asks for the time");
    QCOMPARE(labelStill({layer}, {{"PINNED", "value = 1"}}).warnings(), "");
    QgsPalLayerSettings settings = labelSettings("name", 12);
    define(settings, QgsPalLayerSettings::Property::AlwaysShow, "@frame_number < 9");
    setLabeling(layer, settings);
    TL_VERIFY_CONTAINS(labelStill({layer}).warnings(), "“Always show” that changes with the time");
    makeTemporal(layer, Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    TL_VERIFY_CONTAINS(labelStill({layer}, {{"PINNED", "value = 1"}, {"TRACK_ID", "name"}}).warnings(),
                       "Feature 2 of layer “boats” has another value of PINNED");
  }

  void whatIsNotDrawnIsNoObstacle() {
    QgsVectorLayer *places = addLayer("places", kPlaces, {{"Point(0 0)", {"A"}}});
    QgsVectorLayer *walls = addLayer("walls", "Polygon?crs=EPSG:3857&field=kind:integer",
                                     {{"Polygon((-99 -99, 99 -99, 0 199, -99 -99))", {1}}});
    // The scale goes from 1:3780 to 1:7559.
    const QString camera =
        writeFile("out.csv", "time_s,x,y,rotation,pixel_size,width_px,height_px,crs\n"
                             "0,0,0,0,1,500,500,EPSG:3857\n10,0,0,0,2,500,500,EPSG:3857\n");
    const auto blocked = [&] {
      Call call("buildinstance", {{"LAYERS", places->id()}, {"CAMERA", camera}, {"OBSTACLES", walls->id()}});
      const QgsFeature row = featuresOf(call.layer("CONFLICTS")).value(0);
      return QString("%1-%2")
          .arg(row.attribute("start_s").toDouble(), 0, 'f', 2)
          .arg(row.attribute("end_s").toDouble(), 0, 'f', 2);
    };
    const auto drawWhere = [&](const QString &filter, int zoomedInLimit = 0) {
      auto *root = new QgsRuleBasedRenderer::Rule(nullptr);
      root->appendChild(new QgsRuleBasedRenderer::Rule(QgsSymbol::defaultSymbol(compat::kPolygonGeometry),
                                                       zoomedInLimit, 0, filter));
      walls->setRenderer(new QgsRuleBasedRenderer(root));
    };
    QCOMPARE(blocked(), "0.00-10.00");
    drawWhere("kind = 2");
    QCOMPARE(blocked(), "0.00-0.00");
    drawWhere("kind = 1", 5669);
    QCOMPARE(blocked(), "5.00-10.00");
    walls->setScaleBasedVisibility(true);
    walls->setMinimumScale(6803);
    walls->setMaximumScale(0);
    QCOMPARE(blocked(), "5.00-8.00");
  }

  void everyTemporalModeGivesItsPresence() {
    using Mode = Qgis::VectorTemporalMode;
    QgsVectorLayer *layer =
        addLayer("events", kPlaces, {{"Point(0 0)", {"A", "5000", second(10), second(30)}}});
    const auto presence = [&] { return listOf(labelStill({layer}), "PRESENCES"); };
    auto *settings = makeTemporal(layer);
    QCOMPARE(presence(), "A 10-30");
    settings->setLimitMode(Qgis::VectorTemporalLimitMode::IncludeBeginIncludeEnd);
    QCOMPARE(presence(), "A 10-30.001");
    settings->setLimitMode(Qgis::VectorTemporalLimitMode::IncludeBeginExcludeEnd);
    settings->setMode(Mode::FeatureDateTimeStartAndDurationFromFields);
    QCOMPARE(presence(), "A 10-15");
    settings->setMode(Mode::FeatureDateTimeInstantFromField);
    TL_VERIFY_CONTAINS(labelStill({layer}).warnings(), "1 that last no time");
    settings->setFixedDuration(2500);
    QCOMPARE(presence(), "A 10-12.5");
    settings->setAccumulateFeatures(true);
    QCOMPARE(presence(), "A 10-100");
    settings->setMode(Mode::FeatureDateTimeStartAndEndFromExpressions);
    settings->setStartExpression("ends");
    settings->setEndExpression("ends + make_interval(minutes:=1)");
    QCOMPARE(presence(), "A 30-90");
    settings->setMode(Mode::FixedTemporalRange);
    settings->setFixedTemporalRange({second(-5), second(7)});
    QCOMPARE(presence(), "A 0-7");
  }

  void tenCenturiesBecomeAMinute() {
    const auto year = [](int number) { return QDate(number, 1, 1).startOfDay(Qt::UTC); };
    QgsVectorLayer *layer = addLayer("towns", kPlaces,
                                     {{"Point(0 0)", {"A", "", year(900), year(1300)}},
                                      {"Point(9000 9000)", {"B", "", year(1300), year(1700)}}});
    makeTemporal(layer);
    Call call("labeltimeline", {{"LAYERS", layer->id()}});
    QCOMPARE(call.camera().clock.at(0), year(900));
    QCOMPARE(listOf(call), "A 0-30, B 30-60");
  }

  void fixesBecomeOneMovingLabelThatIsAbsentInAPause() {
    QgsVectorLayer *ships = addLayer("ships", kPlaces,
                                     {{"Point(100 0)", {"A", "7", second(20)}},
                                      {"Point(-100 0)", {"A", "7", second(0)}},
                                      {"Point(100 0)", {"A", "7", second(70)}},
                                      {"Point(100 99)", {"A", "7", second(80)}}});
    makeTemporal(ships, Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    QCOMPARE(listOf(labelStill({ships}, {{"TRACK_ID", "value"}})), "A 0-80");
    Call call = labelStill({ships}, {{"TRACK_ID", "value"}, {"MAX_PAUSE", 30}});
    QCOMPARE(listOf(call), "A 0-20, A 70-80");
    QCOMPARE(featuresOf(call.layer("ACTIVITIES")).at(0).geometry().asWkt().remove(' '),
             "LineStringZ(-10000,100020)");
    QCOMPARE(listOf(labelStill({ships}, {{"TRACK_ID", "value"}, {"MAX_PAUSE", 30}, {"MIN_HIDDEN", 60}})),
             "A 0-20");
  }

  void pinsAreShownAndOthersMakeWay() {
    QgsVectorLayer *layer = addLayer("events", kPlaces,
                                     {{"Point(0 0)", {"A", "9", second(0), second(100)}},
                                      {"Point(1 0)", {"B", "1", second(60), second(70)}},
                                      {"Point(2 0)", {"C", "1", second(65), second(80)}}});
    makeTemporal(layer);
    const QVariantMap pins{{"WEIGHT", "value"}, {"PINNED", "value = 1"}};
    Call call = labelStill({layer}, pins);
    QCOMPARE(listOf(call), "A 0-60, B 60-70, C 65-80");
    TL_VERIFY_CONTAINS(call.warnings(), "“B” and “C” overlap from 65.000 s");
    TL_VERIFY_CONTAINS(labelStill({layer}, with(pins, {{"MAX_ACTIVE", 1}})).error(),
                       "2 pinned labels are present at once from 65.000 s to 70.000 s");
  }

  void obstaclesAndScreenAreasAreCausesThatSurviveTheTables() {
    QgsVectorLayer *layer = addLayer(
        "places", kPlaces, {{"Point(0 0)", {"A"}}, {"Point(-450 200)", {"B"}}, {"Point(200 0)", {"C"}}});
    QgsVectorLayer *cloud = addLayer(
        "cloud", "Polygon" + kPlaces.mid(5),
        {{"Polygon((150 -50, 250 -50, 250 50, 150 50, 150 -50))", {"", "", second(70), second(90)}}});
    makeTemporal(cloud);
    Call call = labelStill({layer}, {{"OBSTACLES", QStringList{cloud->id(), layer->id()}},
                                     {"KEEP_CLEAR", "0,0,100,100"},
                                     {"MARKER_SIZE", 24},
                                     {"CONFLICTS", "memory:"}});
    QCOMPARE(listOf(call), "C 0-70");
    QCOMPARE(featuresOf(call.layer("ACTIVITIES")).at(0).attribute("end_by"), "cloud #1");
    const QVariantMap tables{{"PRESENCES", call.layer("PRESENCES")->id()},
                             {"CONFLICTS", call.layer("CONFLICTS")->id()}};
    QCOMPARE(listOf(Call("solve", tables)), "C 0-70");
    QCOMPARE(Call("validate", with(tables, {{"ACTIVITIES", call.layer("ACTIVITIES")->id()}}))["VALID"], true);
  }

  void linesAndPolygonsGetOneAnchor() {
    QgsVectorLayer *line =
        addLayer("line", "LineString" + kPlaces.mid(5), {{"LineString(0 0, 100 0, 100 200)", {"A"}}});
    QgsVectorLayer *area = addLayer(
        "area", "Polygon" + kPlaces.mid(5),
        {{"Polygon((-400 0, -300 0, -300 45, -100 45, -100 55, -300 55, -300 100, -400 100, -400 0))",
          {"B"}}});
    const QgsFeatureList rows = featuresOf(labelStill({line, area}).layer("PRESENCES"));
    QCOMPARE(rows.at(0).geometry().asPoint(), QgsPointXY(100, 50));
    QVERIFY(rows.at(1).geometry().asPoint().distance(-350, 50) < 1.5);
  }
};

TL_QGIS_TEST_MAIN(LabelsTest)
#include "labels_test.moc"
