#include "core/run/random.h"
#include "processing/output/rows/label_rows.h"
#include "processing/video/shown_look.h"
#include "tests/support/dive.h"
#include "tests/support/drawn_names.h"

#include <qgsnullsymbolrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

using compat::LabelPlacement;

constexpr QSize kView(480, 360);
constexpr double kScalePerPixelSize = 96 / 0.0254;

QgsVectorLayer *layerOf(const std::vector<Row> &rows) {
  QgsVectorLayer *layer =
      addLayer("named", rows[0].wkt.section('(', 0, 0) + "?crs=EPSG:3857&field=name:string", rows);
  layer->setRenderer(new QgsNullSymbolRenderer);
  return layer;
}

QgsPalLayerSettings sized(double size, LabelPlacement placement = LabelPlacement::AroundPoint,
                          const QColor &color = Qt::black) {
  QgsPalLayerSettings settings = streetSettings(placement);
  QgsTextFormat format = settings.format();
  format.setSize(size);
  format.setColor(color);
  settings.setFormat(format);
  return settings;
}

std::vector<Row> towns(int count) {
  Random random(5);
  std::vector<Row> rows(count);
  for (int town = 0; town < count; ++town)
    rows[town] = {QString("Point(%1 %2)").arg(random.between(-170, 170)).arg(random.between(-130, 130)),
                  {QString("Town %1").arg(town)}};
  return rows;
}

struct Plan {
  Plan(const QList<QgsVectorLayer *> &layers, const std::vector<Pose> &shots, const QVariantMap &options = {})
      : cameraLayer(cameraThrough(shots, kView)), camera(cameraOf(cameraLayer)) {
    QStringList ids;
    for (const QgsVectorLayer *layer : layers)
      ids << layer->id();
    Call built(
        "buildinstance",
        with({{"LAYERS", ids}, {"CAMERA", cameraLayer->id()}, {"PLACES", 1}, {"PADDING", 0}}, options));
    QVariantMap tables{{"PRESENCES", built.layer("PRESENCES")->id()},
                       {"CONFLICTS", built.layer("CONFLICTS")->id()},
                       {"RETURN_AFTER", 2}};
    Call solved("solve", with(tables, {{"SOLVER", 2},
                                       {"TIME_LIMIT", 100},
                                       {"ACTIVITIES", options.value("ACTIVITIES", "memory:")}}));
    warnings = built.warnings() + built.error() + solved.warnings() + solved.error();
    if (!solved.error().isEmpty())
      return;
    activities = solved.layer("ACTIVITIES");
    showings = readPlannedLabels(featuresOf(activities));
    std::ranges::sort(showings, {}, &PlannedLabel::span);
    isValid = Call("validate", with(tables, {{"ACTIVITIES", activities->id()}}))["VALID"].toBool();
  }

  Picture played(Time time) const { return drawnByQgis(camera, time, {activities}); }
  QImage frame(Time time) const { return exported(activities, cameraLayer, time); }
  std::vector<DrawnName> names(Time time) const {
    return namesIn(played(time), camera.camera.at(double(time)));
  }
  QStringList texts(Time time) const { return played(time).texts; }
  /// With fades, every 40 ms.
  QList<QImage> film(Span span) const {
    const Call call("exportanimation", {{"ACTIVITIES", activities->id()},
                                        {"CAMERA", cameraLayer->id()},
                                        {"FROM", toSeconds(span.start)},
                                        {"TO", toSeconds(span.end)},
                                        {"FPS", 25},
                                        {"BACKGROUND", addLayer("none", "Point?crs=EPSG:3857", {})->id()},
                                        {"FRAMES", scratchPath("film")}});
    QList<QImage> frames;
    for (const QFileInfo &file : QDir(scratchPath("film")).entryInfoList({"*.png"}))
      frames << QImage(file.filePath());
    return frames;
  }

  QgsVectorLayer *cameraLayer;
  MapCamera camera;
  QgsVectorLayer *activities = nullptr;
  PlannedLabels showings;
  QString warnings;
  bool isValid = false;
};

/// Passes a pixel size of 2 at 5 s.
const std::vector<Pose> kApproach = dive({{}, 0, 4}, {{}, 0, 1}, 10);
constexpr double kRuleScale = 2 * kScalePerPixelSize;

QgsVectorLayer *withTwoRules(const std::vector<Row> &rows,
                             LabelPlacement placement = LabelPlacement::AroundPoint) {
  QgsVectorLayer *layer = layerOf(rows);
  QgsPalLayerSettings near = sized(16, placement, Qt::darkRed);
  near.fieldName = "upper(name)";
  near.isExpression = true;
  setRules(layer, {{sized(11, placement), kRuleScale, 0}, {near, 0, kRuleScale}});
  return layer;
}

double depthIn(const QgsGeometry &area, Point at) {
  const QgsGeometry point = QgsGeometry::fromPointXY({at.x, at.y});
  return area.convertToType(compat::kLineGeometry, true).distance(point) * (area.contains(point) ? 1 : -1);
}

} // namespace

/// Labels in films that zoom far.
class ZoomsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aLabelKeepsItsPlaceFromOneRuleToTheNext_data() {
    QTest::addColumn<bool>("hasTwoLayers");
    QTest::addColumn<QString>("output");
    QTest::newRow("two rules") << false << "memory:";
    QTest::newRow("two layers") << true << "memory:";
    for (const char *suffix : {"gpkg", "geojson", "kml", "fgb"})
      QTest::newRow(suffix) << false << scratchPath(QString("looks.") + suffix);
  }
  void aLabelKeepsItsPlaceFromOneRuleToTheNext() {
    QFETCH(bool, hasTwoLayers);
    QFETCH(QString, output);
    QList<QgsVectorLayer *> layers{withTwoRules(towns(12))};
    if (hasTwoLayers) {
      layers = {layerOf(towns(12)), layerOf(towns(12))};
      for (const int near : {0, 1}) {
        setLabeling(layers[near],
                    near == 1 ? sized(16, LabelPlacement::AroundPoint, Qt::darkRed) : sized(11));
        layers[near]->setScaleBasedVisibility(true);
        (layers[near]->*(near == 1 ? &QgsMapLayer::setMinimumScale : &QgsMapLayer::setMaximumScale))(
            kRuleScale);
      }
    }
    const Plan plan(layers, kApproach, {{"ACTIVITIES", output}});
    QCOMPARE(plan.warnings, "");
    QVERIFY(plan.isValid);
    int lasting = 0;
    for (const PlannedLabel &showing : plan.showings) {
      const std::vector<LabelLook> &looks = showing.looks;
      if (!showing.span.contains(Span{4800, 5200}))
        continue;
      ++lasting;
      QCOMPARE(looks.size(), 2U);
      QCOMPARE(showing.firstLook().font.pixels, 11.0);
      QCOMPARE(looks[1].font.pixels, 16.0);
      QCOMPARE(looks[0].spot.quadrant, looks[1].spot.quadrant);
      QVERIFY(std::abs(looks[1].from - 5000) <= 2);
      QVERIFY(showing.box().grown(0.01).contains(looks[1].box) &&
              looks[0].box.width < 0.8 * looks[1].box.width);
    }
    QVERIFY2(lasting >= 9, qPrintable(QString::number(lasting)));
    for (const Time time : {1000, 4960, 5040, 9000}) {
      QCOMPARE(differenceOf(plan.played(time).image, plan.frame(time)), "");
      QCOMPARE(plan.texts(time).front().startsWith("TOWN"), time > 5000 && !hasTwoLayers);
      QCOMPARE(inkOutsideBoxes(plan.frame(time), plan.activities, plan.camera, time), 0);
    }
  }

  void aFilmCrossFadesWithoutADipOrAnOverlap() {
    const Plan plan({withTwoRules(towns(40))}, kApproach);
    const std::vector<ShownLook> looks = shownLooksOf(plan.showings);
    for (Time time = 4600; time < 5400; time += 20) {
      std::vector<std::pair<QVariant, Box>> seen;
      for (const ShownLook &shown : looks) {
        const PlannedLabel &look = *shown.showing;
        if (!look.span.intersection(shown.mayBeSeen).contains(time))
          continue;
        const Box box =
            shown.look->box.moved(plan.camera.camera.at(double(time)).toScreen(look.anchor.at(time)));
        QVERIFY(std::ranges::none_of(seen, [&](auto &other) {
          return other.first != look.id && other.second.overlaps(box.grown(-0.05));
        }));
        seen.emplace_back(look.id, box);
      }
    }
    const Plan lone({withTwoRules(towns(1))}, kApproach);
    std::vector<double> inks;
    std::ranges::transform(lone.film({4720, 5280}), std::back_inserter(inks), darknessOf);
    QVERIFY(inks.back() > 1.5 * inks.front() && std::ranges::min(inks) > 0.9 * inks.front());
    // It takes several frames, in none of which more than a third of the change happens.
    for (std::size_t i = 1; i < inks.size(); ++i)
      QVERIFY(std::abs(inks[i] - inks[i - 1]) < 0.35 * (inks.back() - inks.front()));
  }

  void withOnePlaceEachRuleIsALabel() {
    const Plan plan({withTwoRules(towns(1))}, kApproach, {{"PLACES", 0}});
    QCOMPARE(plan.showings.size(), 2U);
    QVERIFY(plan.showings[0].id != plan.showings[1].id && plan.activities->fields().lookupField("looks") < 0);
  }

  void aFormatWithShortCellsChangesNeitherThePlanNorItsFrames_data() {
    QTest::addColumn<QString>("output");
    QTest::addColumn<QString>("file");
    for (const QString suffix : {"shp", "tab", "mif"}) {
      QTest::newRow(qPrintable("presences in " + suffix))
          << "PRESENCES" << scratchPath("presences." + suffix);
      QTest::newRow(qPrintable("labels in " + suffix)) << "ACTIVITIES" << scratchPath("labels." + suffix);
    }
  }
  void aFormatWithShortCellsChangesNeitherThePlanNorItsFrames() {
    QFETCH(QString, output);
    QFETCH(QString, file);
    QgsVectorLayer *layer = withTwoRules(towns(3));
    const Plan usual({layer}, kApproach);
    const Plan narrow({layer}, kApproach, {{output, file}});
    QCOMPARE(narrow.warnings, "");
    QCOMPARE(narrow.showings.size(), usual.showings.size());
    QCOMPARE(narrow.showings.front().looks.size(), 2U);
    for (const Time time : {1000, 9000}) {
      QCOMPARE(narrow.texts(time), usual.texts(time));
      QCOMPARE(differenceOf(narrow.played(time).image, narrow.frame(time)), "");
    }
  }

  void labelsThatHaveLostTheirLooksAreRefused() {
    const Plan plan({withTwoRules(towns(3))}, kApproach, {{"ACTIVITIES", scratchPath("bare.shp")}});
    QVERIFY(QFile::remove(scratchPath("bare.qml")));
    QgsProject::instance()->removeMapLayer(plan.activities);
    const Call call(
        "exportanimation",
        {{"ACTIVITIES", scratchPath("bare.shp")},
         {"CAMERA", Call("buildcamera", {{"ROUTE", layerOf({{"LineString(0 0, 90 0)", {"Way"}}})->id()}})
                        .layer("CAMERA")
                        ->id()},
         {"FRAMES", scratchPath("bare")}});
    TL_VERIFY_CONTAINS(call.error(), "keep their looks in their style, which is lost");
  }

  void aSizeThatFollowsTheZoomTakesTheRoomThatItHasThen_data() {
    QTest::addColumn<bool>("isInMapUnits");
    QTest::newRow("map units") << true;
    QTest::newRow("@map_scale") << false;
  }
  void aSizeThatFollowsTheZoomTakesTheRoomThatItHasThen() {
    QFETCH(bool, isInMapUnits);
    // From 8 to 32 pixels, always a line apart. The largest would overlap for most of the film.
    QgsVectorLayer *layer =
        layerOf({{"Point(0 -60)", {"South"}}, {"Point(0 0)", {"Middle"}}, {"Point(0 60)", {"North"}}});
    QgsPalLayerSettings settings = sized(32, LabelPlacement::OverPoint);
    QgsTextFormat format = settings.format();
    format.setSizeUnit(isInMapUnits ? compat::kMapUnits : format.sizeUnit());
    settings.setFormat(format);
    if (!isInMapUnits)
      settings.dataDefinedProperties().setProperty(
          int(QgsPalLayerSettings::Property::Size),
          QgsProperty::fromExpression(QString("32 * %1 / @map_scale").arg(kScalePerPixelSize)));
    setLabeling(layer, settings);
    const Plan plan({layer}, kApproach);
    QCOMPARE(plan.showings.size(), 3U);
    for (const PlannedLabel &showing : plan.showings)
      QCOMPARE(showing.span, plan.camera.camera.period());
    for (const Time time : {0, 3333, 9960}) {
      QCOMPARE(differenceOf(drawnByQgis(plan.camera, time, {layer}).image, plan.frame(time)), "");
      QCOMPARE(differenceOf(plan.played(time).image, plan.frame(time)), "");
      QCOMPARE(inkOutsideBoxes(plan.frame(time), plan.activities, plan.camera, time), 0);
    }
  }

  void aStreetsNameKeepsItsAnchorAndFollowsItsLineThroughADive() {
    QStringList bend;
    for (int step = -60; step <= 60; ++step)
      bend << QString("%1 %2").arg(1000 * std::sin(step / 50.0)).arg(1000 * std::cos(step / 50.0) - 1000);
    QgsVectorLayer *street =
        withTwoRules({{"LineString(" + bend.join(',') + ')', {"Great Crescent"}}}, LabelPlacement::Curved);
    const Plan plan({street}, dive({{}, 0, 12}, {{}, 0, 0.1}, 20));
    QCOMPARE(plan.showings.size(), 1U);
    QCOMPARE(plan.showings[0].span, plan.camera.camera.period());
    for (Time time = 0; time < 20'000; time += 1900) {
      const QImage frame = plan.frame(time);
      QCOMPARE(differenceOf(plan.played(time).image, frame), "");
      QVERIFY(inkIn(frame) > 100);
      QCOMPARE(inkOffLines(frame, street, plan.camera, time, 12), 0);
    }
  }

  void aNameNeverJumpsAlongItsStreetWithoutThePause() {
    QgsVectorLayer *road = layerOf({{"LineString(-9000 60, 9000 60)", {"Shore Road"}}});
    setLabeling(road, streetSettings());
    for (const double pixelSize : {1.0, 0.1}) {
      const Plan plan({road}, {{0, {{1000, 0}}}, {60, {{4000, 0}, 0, pixelSize}}});
      QVERIFY(plan.isValid && plan.showings.size() > 3);
      for (std::size_t i = 1; i < plan.showings.size(); ++i)
        QVERIFY(plan.showings[i].span.start >= plan.showings[i - 1].span.end + 2000);
    }
  }

  void anAreaIsNamedWellInsideAsTheViewNarrowsToACorner_data() {
    QTest::addColumn<int>("placement");
    QTest::newRow("horizontal") << int(LabelPlacement::Horizontal);
    QTest::newRow("free") << int(LabelPlacement::Free);
    QTest::newRow("centroid of the visible part") << int(LabelPlacement::OverPoint);
  }
  void anAreaIsNamedWellInsideAsTheViewNarrowsToACorner() {
    QFETCH(int, placement);
    // The camera is bound for the strait between the mainland and an island.
    const QString mainland = "((0 0, -3000 200, -3400 -2400, -1200 -1500, -200 -2600, 0 0))";
    QgsVectorLayer *land =
        layerOf({{"MultiPolygon(" + mainland + ", ((20 10, 60 10, 60 40, 20 40, 20 10)))", {"Mainland"}}});
    setLabeling(land, sized(13, LabelPlacement(placement)));
    const Plan plan({land}, dive({{-1500, -1000}, 0, 12}, {{}, 0, 0.3}, 24));
    QVERIFY(plan.isValid && plan.showings.size() <= 8);
    int named = 0;
    for (Time time = 0; time < 24'000; time += 500) {
      const View view = plan.camera.camera.at(double(time));
      const QgsGeometry visible =
          QgsGeometry::fromWkt("Polygon" + mainland).clipped(plan.camera.settingsAt(time).visibleExtent());
      double best = 0;
      visible.poleOfInaccessibility(view.pixelSize, &best);
      for (const DrawnName &name : plan.names(time)) {
        ++named;
        QVERIFY2(depthIn(visible, view.centre + name.centre() * view.pixelSize) > 0.4 * best,
                 qPrintable(QString::number(time)));
      }
    }
    QVERIFY2(named >= 46 && named <= 48, qPrintable(QString::number(named)));
  }

  void aLakeIsNamedInItsMiddleAndASmallCountryKeepsItsName() {
    QgsVectorLayer *areas =
        layerOf({{"Polygon((-200 40, -150 45, 200 48, 200 100, -150 102, -200 106, -200 40))", {"Long Lake"}},
                 {"Polygon((0 -60, 6 -60, 5 -48, 1 -50, 0 -60))", {"The Least Principality"}}});
    setLabeling(areas, sized(13, LabelPlacement::Horizontal));
    const Plan plan({areas}, dive({{}, 0, 1.5}, {{}, 0, 1}, 5));
    QCOMPARE(plan.showings.size(), 2U);
    for (const DrawnName &name : plan.names(4999))
      QVERIFY(std::abs(name.centre().x) < 25);
    QCOMPARE(plan.texts(0).size(), 2);
  }

  void aCameraThatIsTooFastGetsAWarningWithTheTimes() {
    std::vector<Row> rows;
    for (int x = 0; x <= 10'000; x += 100)
      rows.push_back({QString("Point(%1 0)").arg(x), {"Post"}});
    QgsVectorLayer *posts = layerOf(rows);
    const auto warningsOf = [&](double dash) {
      return Plan({posts}, {{0, {}}, {4, {{200, 0}}}, {4 + dash, {{9800, 0}}}, {8 + dash, {{10'000, 0}}}})
          .warnings;
    };
    TL_VERIFY_CONTAINS(warningsOf(3), "too fast for labels from 4.2 to 6.9 s");
    QCOMPARE(warningsOf(30), "");
  }
};

TL_QGIS_TEST_MAIN(ZoomsTest)
#include "zooms_test.moc"
