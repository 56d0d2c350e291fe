#include "processing/labels/style/traveller_style.h"
#include "processing/output/rows/label_rows.h"
#include "processing/output/writing/table_swap.h"
#include "tests/support/drawn_names.h"
#include "tests/support/film.h"

using namespace tl;
using namespace tl::test;

namespace {

/// Two kilometres to the north and a little east at 36 km/h, over a hill, with a stop every 200 m.
struct Ride {
  explicit Ride(const QVariantMap &more = {}) {
    std::vector<Row> rows;
    for (int stop = 1; stop < 10; ++stop)
      rows.push_back({QString("Point(%1 %2)").arg(500'000 + 20 * stop + stop % 3 * 4).arg(200 * stop),
                      {QString("Stop number %1").arg(stop)}});
    stops = addLayer("stops", "Point?crs=EPSG:32632&field=name:string", rows);
    stops->setRenderer(new QgsNullSymbolRenderer);
    setLabeling(stops, streetSettings(compat::LabelPlacement::AroundPoint));
    const QgsVectorLayer *route = addLayer("route", "LineStringZ?crs=EPSG:32632",
                                           {{"LineStringZ(500000 0 10, 500100 1000 60, 500200 2000 20)"}});
    Call call("labelroute", with({{"LAYERS", stops->id()},
                                  {"ROUTE", route->id()},
                                  {"SPEED", 36},
                                  {"DURATION", 20},
                                  {"SCALE", 96 / 0.0254},
                                  {"ORIENTATION", 1},
                                  {"VIEW_WIDTH", kView.width()},
                                  {"VIEW_HEIGHT", kView.height()},
                                  {"SOLVER", 2}},
                                 more));
    warnings = call.warnings() + call.error();
    activities = call.layer("ACTIVITIES");
    cameraLayer = call.layer("CAMERA");
  }

  MapCamera camera() const { return cameraOf(cameraLayer); }
  /// With no labels, unless they are asked for.
  QImage frame(Time time, const QVariantMap &more, bool withLabels = false) const {
    activities->setScaleBasedVisibility(!withLabels);
    activities->setMinimumScale(1);
    const Call call("exportanimation", with({{"ACTIVITIES", activities->id()},
                                             {"CAMERA", cameraLayer->id()},
                                             {"BACKGROUND", stops->id()},
                                             {"FROM", toSeconds(time)},
                                             {"TO", toSeconds(time + 1)},
                                             {"FADE", 0},
                                             {"FRAMES", scratchPath("ride")}},
                                            more));
    return call.error().isEmpty() ? QImage(scratchPath("ride/frame_000000.png")) : QImage();
  }
  QPointF travellerAt(Time time) const {
    const Point at = camera().travellerAt(time).position;
    return camera().settingsAt(time).mapToPixel().transform(at.x, at.y).toQPointF();
  }

  QgsVectorLayer *stops;
  QgsVectorLayer *activities;
  QgsVectorLayer *cameraLayer;
  QString warnings;
};

QPointF middleOfInk(const QImage &image) {
  QPointF sum;
  for (int pixel = 0; pixel < image.width() * image.height(); ++pixel) {
    const QPoint at(pixel % image.width(), pixel / image.width());
    sum += (at + QPointF(0.5, 0.5)) * (1 - qGray(image.pixel(at)) / 255.0);
  }
  return sum / darknessOf(image);
}

TravellerStyle redStyle() {
  TravellerStyle style;
  style.marker.reset(simpleSymbol<QgsMarkerSymbol>(
      {{"color", "red"}, {"size", 12}, {"size_unit", "Pixel"}, {"outline_style", "no"}}));
  style.trail.reset(simpleSymbol<QgsLineSymbol>({{"color", "red"},
                                                 {"width", 5},
                                                 {"line_width_unit", "Pixel"},
                                                 {"line_style", "dash"},
                                                 {"capstyle", "flat"}}));
  return style;
}

} // namespace

/// What a film shows of the traveller on a route.
class TravellerTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void theClockWaitsThroughTheOpeningAndTheLabelsStillPlay_data() {
    QTest::addColumn<double>("speed");
    QTest::newRow("a time-lapse") << 36.0;
    QTest::newRow("a day a second") << 0.004;
    QTest::newRow("slow motion") << 36'000.0;
  }
  void theClockWaitsThroughTheOpeningAndTheLabelsStillPlay() {
    QFETCH(double, speed);
    const Ride ride(
        {{"OPENING", 6}, {"CLOSING", 4}, {"SPEED", speed}, {"CAMERA", scratchPath("waiting.gpkg")}});
    QCOMPARE(ride.warnings, "");
    const MapCamera camera = ride.camera();
    QCOMPARE(camera.camera.period().end, 30'000);
    QCOMPARE(camera.clock.secondsAt(0), Clock().epoch);
    for (const Span wait : {Span{0, 6000}, Span{26'000, 30'000}}) {
      const double creep =
          camera.clock.secondsAt(double(wait.end)) - camera.clock.secondsAt(double(wait.start));
      QVERIFY(creep > 0 && creep < 1);
      QCOMPARE(camera.readOutsAt(wait.start + 100)["route_speed"], 0.0);
    }
    QCOMPARE(drawnByQgis(camera, 0, {ride.activities}).texts.size(), 9);
    const PlannedLabels labels = readPlannedLabels(featuresOf(ride.activities));
    for (Time time = 200; time < 30'000; time += 680) {
      const QStringList drawn = drawnByQgis(camera, time, {ride.activities}).texts;
      QStringList planned;
      for (const PlannedLabel &label : labels) {
        if (!label.span.contains(time))
          continue;
        planned << label.firstLook().text;
        // QGIS draws no label whose anchor is out of view.
        QVERIFY(drawn.contains(label.firstLook().text) ||
                std::abs(camera.camera.at(double(time)).toScreen(label.anchor.at(0)).y) > 195);
      }
      QVERIFY(std::ranges::all_of(drawn, [&](const QString &text) { return planned.contains(text); }));
    }
  }

  void readOutsReachDecorationsAndStyles() {
    const Ride ride({{"OPENING", 2}, {"LABEL", "if(@route_distance < 1000, 'Before', 'After')"}});
    const QVariantMap values = ride.camera().readOutsAt(7000);
    for (const auto &[name, expected] : {std::pair("route_distance", 502.7),
                                         {"route_length", 2010.8},
                                         {"route_speed", 36.0},
                                         {"route_altitude", 35.0}})
      QVERIFY2(std::abs(values[name].toDouble() - expected) < 0.1, name);
    QCOMPARE(ride.camera().readOutsAt(12'000)["route_altitude"], 60.0);
    QVERIFY(std::abs(darknessOf(ride.frame(11'000, {}, true)) / darknessOf(ride.frame(13'000, {}, true)) -
                     1.3) < 0.2);
    decorate("CopyrightLabel", {{"Label", "[% round(@route_distance) %] m"}});
    const QImage counted = ride.frame(7000, {});
    decorate("CopyrightLabel", {{"Label", "503 m"}});
    QVERIFY(inkIn(counted) > 20 && counted == ride.frame(7000, {}));
  }

  void theMarkerIsTheStylesSymbolAndGlides() {
    const Ride ride({{"STEADY", 2}, {"LOOK_AHEAD", 0.2}});
    QCOMPARE(ride.frame(5000, {{"MARKER", true}})
                 .pixelColor(ride.travellerAt(5000).toPoint() + QPoint(-7, 0))
                 .name(),
             "#1a6fd4");
    QVERIFY(ride.travellerAt(5000).y() > 270);
    // As the user picks a symbol for any layer.
    ride.cameraLayer->setRenderer(new QgsSingleSymbolRenderer(redStyle().marker->clone()));
    for (Time time = 600; time < 900; time += 40)
      QVERIFY(QLineF(middleOfInk(ride.frame(time, {{"MARKER", true}})), ride.travellerAt(time)).length() <
              0.1);
    QCOMPARE(ride.frame(5000, {{"MARKER", true}}).pixelColor(ride.travellerAt(5000).toPoint()).name(),
             "#ff0000");
    QCOMPARE(inkIn(drawnByQgis(ride.camera(), 0, {Ride().cameraLayer}).image), 0);
  }

  void theTrailRunsThroughASharpCorner_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::newRow("plain") << QVariantMap();
    QTest::newRow("directed") << QVariantMap{{"STEADY", 1}, {"LOOK_AHEAD", 0.1}, {"OPENING", 1}};
  }
  void theTrailRunsThroughASharpCorner() {
    QFETCH(QVariantMap, options);
    const QgsVectorLayer *route =
        addLayer("bent", "LineString?crs=EPSG:32632", {{"LineString(500000 0, 500000 1000, 500070 970)"}});
    const Ride ride(with(options, {{"ROUTE", route->id()}, {"CAMERA", scratchPath("bent.gpkg")}}));
    TravellerStyle style;
    style.trail.reset(simpleSymbol<QgsLineSymbol>(
        {{"color", "red"}, {"width", 3}, {"line_width_unit", "Pixel"}, {"joinstyle", "round"}}));
    style.applyTo(*ride.cameraLayer);
    const Time time = ride.camera().camera.period().end - 200;
    const QImage frame = ride.frame(time, {{"TRAIL", true}});
    const QPointF corner = ride.camera().settingsAt(time).mapToPixel().transform(500'000, 1000).toQPointF();
    const QColor colour = frame.pixelColor(int(corner.x()), int(corner.y()));
    QVERIFY2(colour.red() > 200, qPrintable(colour.name()));
    QVERIFY2(colour.green() < 60, qPrintable(colour.name()));
  }

  void theDashesOfATrailStayOnTheGround() {
    const Ride ride;
    redStyle().applyTo(*ride.cameraLayer);
    const auto dashesAt = [&](Time time) {
      const QImage frame = ride.frame(time, {{"TRAIL", true}});
      QString dashes;
      for (int north = 1440; north < 1500; ++north)
        dashes += frame.pixelColor(ride.camera()
                                       .settingsAt(time)
                                       .mapToPixel()
                                       .transform(500'000 + north / 10.0, north)
                                       .toQPointF()
                                       .toPoint())
                              .green() < 128
                      ? '-'
                      : ' ';
      return dashes;
    };
    const QString first = dashesAt(15'100);
    QVERIFY2(first.count('-') > 30 && first.count(' ') > 10, qPrintable(first));
    for (const Time time : {15'230, 15'770}) {
      const QString later = dashesAt(time);
      QVERIFY2(std::inner_product(first.begin(), first.end(), later.begin(), 0, std::plus(),
                                  std::not_equal_to()) <= 5,
               qPrintable(first + '|' + later));
    }
  }

  void savedSymbolsOutlastANewPlanAndReachAScript_data() {
    QTest::addColumn<QString>("file");
    QTest::newRow("gpkg") << scratchPath("kept.gpkg");
    QTest::newRow("shp") << scratchPath("kept.shp");
  }
  void savedSymbolsOutlastANewPlanAndReachAScript() {
    QFETCH(QString, file);
    {
      const Ride first({{"CAMERA", file}});
      redStyle().applyTo(*first.cameraLayer);
      QDomDocument style;
      QString problem;
      first.cameraLayer->exportNamedStyle(style, problem);
      project().clear();
      QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
      QVERIFY(file.endsWith("shp") ? writeBytes(file.chopped(3) + "qml", style.toByteArray())
                                   : storeStyleIn(*openWithGdal(file, GDAL_OF_VECTOR | GDAL_OF_UPDATE),
                                                  "kept", style.toString()));
    }
    const Ride again({{"CAMERA", file}});
    const QPoint at = again.travellerAt(5000).toPoint();
    project().removeMapLayer(again.cameraLayer);
    const Call call("exportanimation", {{"ACTIVITIES", again.activities->id()},
                                        {"CAMERA", file},
                                        {"MARKER", true},
                                        {"FROM", 5},
                                        {"TO", 5.01},
                                        {"FRAMES", scratchPath("kept")}});
    QCOMPARE(QImage(scratchPath("kept/frame_000000.png")).pixelColor(at).name(), "#ff0000");
  }

  void aPlaceIsNamedWhileTheTravellerPassesItAndOthersKeepClear() {
    for (const int places : {0, 1}) {
      const Ride ride({{"MARKER_SIZE", 24}, {"LOOK_AHEAD", 0.3}, {"PLACES", places}, {"RETURN_AFTER", 2}});
      const PlannedLabels labels = readPlannedLabels(featuresOf(ride.activities));
      QCOMPARE(labels.size(), 9U);
      for (const PlannedLabel &label : labels)
        QVERIFY(label.span.contains(Time(10 * label.anchor.at(0).y)));
    }
    // A label that only reaches across the way is not passed.
    const Ride ride({{"MARKER_SIZE", 2}, {"LOOK_AHEAD", 0.3}, {"CONFLICTS", "memory:"}});
    int hidden = 0;
    for (const PlannedLabel &label : readPlannedLabels(featuresOf(ride.activities))) {
      hidden += label.end.by == "position marker" ? 1 : 0;
      if (label.end.by == "position marker")
        QVERIFY(std::abs(label.anchor.at(0).y + label.box().bottom - 1 -
                         ride.camera().travellerAt(label.span.end).position.y) < 0.3);
    }
    QCOMPARE(hidden, 6);
  }

  void scalesComeFromAField() {
    const auto cameraWith = [](const QVariant &scale) {
      const QgsVectorLayer *route = addLayer("route", "LineString?crs=EPSG:32632&field=zoom:string",
                                             {{"LineString(500000 0, 500000 900)", {"1:2,000"}},
                                              {"LineString(500000 1800, 500000 900)", {scale}}});
      return Call("buildcamera",
                  {{"ROUTE", route->id()}, {"SCALE_FIELD", "zoom"}, {"SCALE", 5000}, {"DURATION", 20}});
    };
    const MapCamera camera = cameraWith({}).camera();
    QVERIFY(std::abs(camera.settingsAt(5000).scale() - 2000) < 0.1 &&
            std::abs(camera.settingsAt(15'000).scale() - 5000) < 0.1);
    TL_VERIFY_CONTAINS(cameraWith("near").error(), "Feature 2 of layer “route” has the scale “near”");
  }
};

TL_QGIS_TEST_MAIN(TravellerTest)
#include "traveller_test.moc"
