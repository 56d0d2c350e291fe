#include "processing/film/camera/saved_views.h"
#include "processing/input/source/lifetimes.h"
#include "processing/labels/style/play_expressions.h"
#include "tests/support/film.h"

#include <qgsexpressioncontextutils.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

/// Each stop is a name, a time and an end time. They lie side by side, all within one view.
QgsVectorLayer *storyStops(const QList<QVariantList> &stops) {
  std::vector<Row> rows;
  for (const QVariantList &values : stops)
    rows.push_back({.wkt = QString("Point(%1 0)").arg(100 * rows.size()),
                    .values = {values.value(0), values.value(1), values.value(2)}});
  return addLayer("stops", "Point?crs=EPSG:3857&field=name:string&field=comes:string&field=goes:string",
                  rows);
}

/// In this tour the holds begin at 0, 3, 6 and so on seconds, and last 2.
QVariantMap storyOptions(const QList<QVariantList> &stops, const QVariantMap &more = {}) {
  return with({{"STOPS", storyStops(stops)->id()},
               {"STOP_TIME", "comes"},
               {"STOP_END_TIME", "goes"},
               {"STOP_SCALE", "5000"},
               {"FLIGHT_TIME", "1"},
               {"CRS", "EPSG:3857"}},
              more);
}

Call storyTour(const QList<QVariantList> &stops, const QVariantMap &more = {}) {
  return {"buildtour", storyOptions(stops, more)};
}

QDateTime newYear(int year) {
  return {QDate(year, 1, 1), QTime(0, 0), kUtc};
}

int yearAt(const MapCamera &camera, Time time) {
  return camera.clock.at(double(time)).date().year();
}

/// Returns a layer with one event for each pair of years, named after the first and each at its own place.
QgsVectorLayer *eventsIn(const std::vector<std::pair<int, int>> &periods) {
  std::vector<Row> rows;
  rows.reserve(periods.size());
  for (const auto &[from, to] : periods)
    rows.push_back(
        {.wkt = QString("Point(100 %1)").arg(60 * rows.size()), .values = {QString::number(from), from, to}});
  return addLayer("events", "Point?crs=EPSG:3857&field=name:string&field=year:integer&field=until:integer",
                  rows);
}

QVariantMap labelOptionsFor(const QgsVectorLayer *events) {
  return {{"LAYERS", events->id()},
          {"LABEL", "name"},
          {"TIME_FIELD", "year"},
          {"END_FIELD", "until"},
          {"MIN_DURATION", 0}};
}

/// Returns the texts that the style of a layer of labels shows in a frame, knowing only the map's time.
QStringList shownByStyle(QgsVectorLayer &labels, const QgsMapSettings &frame) {
  QgsExpressionContext context;
  context << QgsExpressionContextUtils::mapSettingsScope(frame);
  context.setFields(labels.fields());
  QgsVectorLayerTemporalContext temporal;
  temporal.setLayer(&labels);
  const QString inRange = qobject_cast<QgsVectorLayerTemporalProperties *>(labels.temporalProperties())
                              ->createFilterString(temporal, frame.temporalRange());
  QgsExpression isShown('(' + inRange + ") AND " + expression::withSkips(expression::isShown()));
  QStringList texts;
  for (const QgsFeature &row : featuresOf(&labels)) {
    context.setFeature(row);
    if (isShown.evaluate(&context).toBool())
      texts << row.attribute(field::kText).toString();
  }
  return texts;
}

} // namespace

class StoryClockTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void theYearsWaitRunAndRunOnDuringAHold() {
    Call call = storyTour({{"A", "1850"}, {"B", "1900", "1920"}, {"C", "1950"}});
    QCOMPARE(call.warnings() + call.error(), "");
    TL_VERIFY_CONTAINS(call.log(), "is read as years");
    const MapCamera camera = call.camera();
    QCOMPARE(camera.clock.at(0), newYear(1850));
    QCOMPARE(newYear(1850).secsTo(camera.clock.at(2000)), 0);
    QCOMPARE(yearAt(camera, 2510), 1875);
    QCOMPARE(camera.clock.at(3000), newYear(1900));
    QCOMPARE(yearAt(camera, 4050), 1910);
    QCOMPARE(camera.clock.at(5000), newYear(1920));
    QCOMPARE(camera.clock.at(6000), newYear(1950));
    QCOMPARE(newYear(1950).secsTo(camera.clock.at(8000)), 0);
  }

  void timesAreReadAsPeopleWriteThem_data() {
    QTest::addColumn<QString>("option");
    QTest::addColumn<QDateTime>("expected");
    const QDateTime mayDay(QDate(2024, 5, 1), QTime(0, 0), kUtc);
    QTest::newRow("a small year") << "476" << newYear(476);
    QTest::newRow("a negative year") << "-44" << newYear(-44);
    QTest::newRow("an era") << "'44 BC'" << newYear(-44);
    QTest::newRow("an era without quotes") << "44 BC" << newYear(-44);
    QTest::newRow("a date without quotes") << "2024-05-01" << mayDay;
    QTest::newRow("a named month") << "'1 May 2024'" << mayDay;
    QTest::newRow("a date") << "make_date(2024, 5, 1)" << mayDay;
    QTest::newRow("a zone") << "'2024-05-01T02:00+02:00'" << mayDay;
  }
  void timesAreReadAsPeopleWriteThem() {
    QFETCH(QString, option);
    QFETCH(QDateTime, expected);
    Call call = storyTour({{"Alone"}}, {{"STOP_TIME", option}});
    QCOMPARE(call.error(), "");
    QCOMPARE(call.camera().clock.at(0), expected);
  }

  void aFieldOfAFileKeepsItsZone() {
    const QString file = writeFile("zoned.geojson", R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"when": "2024-01-01T05:00:00+05:00"},
       "geometry": {"type": "Point", "coordinates": [7, 43]}}]})");
    QCOMPARE(Call("buildtour", {{"STOPS", file}, {"STOP_TIME", "when"}}).camera().clock.at(0), newYear(2024));
  }

  void timesOfDayLieOnTheDayOfTheStartAndPassMidnight() {
    const MapCamera camera =
        storyTour({{"Eve"}, {"Dusk", "22:00"}, {"Dawn", "05:00"}}, {{"START_TIME", "2029-12-31T20:00:00Z"}})
            .camera();
    QCOMPARE(camera.clock.at(3000), newYear(2030).addSecs(-7200));
    QCOMPARE(camera.clock.at(6000), newYear(2030).addSecs(18'000));
  }

  void theClockRunsEvenlyThroughWhatHasNoTime() {
    const MapCamera camera = storyTour({{"A", "1800"}, {"B"}, {"C", {}, "1860"}}).camera();
    QCOMPARE(yearAt(camera, 3050), 1810);
    QCOMPARE(yearAt(camera, 6050), 1840);
    QCOMPARE(camera.clock.at(8000), newYear(1860));
  }

  void oneTimeAtAllStopsIsOneWaitWithANewMillisecondInEachFrame() {
    const MapCamera camera = storyTour({{"A", "2024"}, {"B", "2024"}}, {{"HOLD", "300.02"}}).camera();
    const Time end = camera.camera.period().end;
    QCOMPARE(newYear(2024).secsTo(camera.clock.at(double(end))), 15);
    for (Time time = kUsualFrame; time < end; time += kUsualFrame)
      QVERIFY(camera.clock.at(double(time)) > camera.clock.at(double(time - kUsualFrame)));
  }

  void noFrameOfAHoldReachesIntoTheYearsAfterIt_data() {
    QTest::addColumn<QString>("flight");
    QTest::newRow("a cut") << "0";
    QTest::newRow("a flight") << "1";
  }
  void noFrameOfAHoldReachesIntoTheYearsAfterIt() {
    QFETCH(QString, flight);
    const MapCamera camera = storyTour({{"A", "1850"}, {"B", "1950"}}, {{"FLIGHT_TIME", flight}}).camera();
    for (const Time time : {0, 1990, 2000}) {
      for (const double length : {1000.0 / 60, 40.0, 500.0}) {
        const QgsDateTimeRange range = camera.frameAt(time, length).temporalRange();
        QCOMPARE(range.end().date(), QDate(1850, 1, 1));
        QVERIFY(range.begin() < range.end());
      }
    }
  }

  void aYearLastsJustThroughItsWaitBetweenTwoCuts() {
    const Clock clock =
        storyTour({{"A", "9000 BC"}, {"B", "44 BC"}, {"C", "2000"}}, {{"FLIGHT_TIME", "0"}}).camera().clock;
    const auto spanOfYear = [&](int year) {
      return Lifetimes::spanOf({.from = double(newYear(year).toSecsSinceEpoch()),
                                .to = double(newYear(year + 1).toSecsSinceEpoch())},
                               clock);
    };
    QVERIFY(spanOfYear(-45).empty());
    QCOMPARE(spanOfYear(-44), (Span{2001, 4002}));
    QVERIFY(spanOfYear(-43).empty());
  }

  void aMovingPointStandsWhileTheClockWaits_data() { noFrameOfAHoldReachesIntoTheYearsAfterIt_data(); }
  void aMovingPointStandsWhileTheClockWaits() {
    QFETCH(QString, flight);
    const QgsVectorLayer *army = addLayer("army", "Point?crs=EPSG:3857&field=name:string&field=year:integer",
                                          {{"Point(0 0)", {"Army", 1800}},
                                           {"Point(50 0)", {"Army", 1805}},
                                           {"Point(100 0)", {"Army", 1810}},
                                           {"Point(200 0)", {"Army", 1820}}});
    Call call("labeltour",
              storyOptions({{"A", "1800"}, {"B", "1815"}, {"C", "1820"}}, {{"LAYERS", army->id()},
                                                                           {"LABEL", "name"},
                                                                           {"TIME_FIELD", "year"},
                                                                           {"TRACK_ID", "name"},
                                                                           {"FLIGHT_TIME", flight}}));
    QCOMPARE(call.error(), "");
    const Track track = readPlannedLabels(featuresOf(call.layer("ACTIVITIES"))).at(0).anchor;
    QCOMPARE(std::round(track.at(1900).x), 0);
    QCOMPARE(std::round(track.at(3000).x), 150);
    QCOMPARE(std::round(track.at(4000).x), 150);
  }

  void holdsOfNoLengthStillSetTheClock() {
    const MapCamera camera =
        storyTour({{"A", "1800"}, {"B", "1850", "1900"}, {"C", "1910"}}, {{"HOLD", "0"}}).camera();
    QCOMPARE(camera.clock.at(0), newYear(1800));
    QCOMPARE(camera.clock.at(1000), newYear(1850));
    QCOMPARE(camera.clock.at(1001), newYear(1900));
    QCOMPARE(camera.clock.at(double(camera.camera.period().end)), newYear(1910));
  }

  void aDurationMovesTheTimesWithTheirHolds() {
    QCOMPARE(storyTour({{"A", "1800"}, {"B", "1900"}}, {{"DURATION", 10}}).camera().clock.at(8000),
             newYear(1900));
    QCOMPARE(storyTour({{"Alone", "1800", "1900"}}, {{"DURATION", 10}}).camera().clock.at(10'000),
             newYear(1900));
  }

  void theEndsOfTheClockComeFromTheOptionsOrTheLayersOrWait() {
    const QList<QVariantList> stops{{"A"}, {"B", "1850"}, {"C"}};
    const MapCamera waiting = storyTour(stops).camera();
    QCOMPARE(waiting.clock.at(0), newYear(1850));
    QCOMPARE(yearAt(waiting, 8000), 1850);

    QVariantMap options = storyOptions(stops, labelOptionsFor(eventsIn({{1700, 1800}, {1800, 1990}})));
    const MapCamera byLayers = Call("labeltour", options).camera();
    QCOMPARE(byLayers.clock.at(0), newYear(1700));
    QCOMPARE(byLayers.clock.at(3000), newYear(1850));
    QCOMPARE(byLayers.clock.at(8000), newYear(1990));

    options.insert({{"START_TIME", newYear(1840)}, {"END_TIME", newYear(1860)}});
    const MapCamera byOptions = Call("labeltour", options).camera();
    QCOMPARE(byOptions.clock.at(0), newYear(1840));
    QCOMPARE(byOptions.clock.at(8000), newYear(1860));
  }

  void whatIsOverruledOrMissedGetsAWarning() {
    const QString overruled =
        storyTour({{"A", "1850"}}, {{"START_TIME", newYear(1800)}, {"END_TIME", newYear(1900)}}).warnings();
    TL_VERIFY_CONTAINS(overruled, "START_TIME is not used");
    TL_VERIFY_CONTAINS(overruled, "END_TIME is not used");
    TL_VERIFY_CONTAINS(
        Call("labeltour", storyOptions({{"A", "1580"}}, labelOptionsFor(eventsIn({{1850, 1860}}))))
            .warnings(),
        "the times of the layers lie between 1850-01-01");
    const auto warningsFor = [](const QList<QVariantList> &stops) {
      return Call("labeltour", storyOptions(stops, labelOptionsFor(eventsIn({{1850, 1860}})))).warnings();
    };
    TL_VERIFY_CONTAINS(warningsFor({{"A", "1855"}, {"B", "1955"}}),
                       "“1955”, but the times of the layers end at");
    TL_VERIFY_CONTAINS(warningsFor({{"A", "1755"}, {"B", "1855"}}),
                       "“1755”, but the times of the layers begin at");
    QCOMPARE(warningsFor({{"A", "1850"}, {"B", "1855"}}), "");
  }

  void aClockThatWouldRunBackwardsIsRefusedWithTheStopsName() {
    TL_VERIFY_CONTAINS(storyTour({{"Mill", "1850", "1900"}, {"Quay"}, {"Dock", "1880"}}).error(),
                       "Stop 3, “Dock” (feature 3 of layer “stops”), has the STOP_TIME “1880”, but the clock "
                       "is at “1900” by then, and cannot run backwards");
    TL_VERIFY_CONTAINS(storyTour({{"Mill", "1850", "1840"}}).error(),
                       "“Mill” (feature 1 of layer “stops”), has the STOP_END_TIME “1840”, but");
    TL_VERIFY_CONTAINS(
        storyTour({{"Quay"}, {"Mill", "1850"}}, {{"START_TIME", newYear(1900)}}).error(),
        "“Mill” (feature 2 of layer “stops”), has the STOP_TIME “1850”, but START_TIME is later");
    TL_VERIFY_CONTAINS(
        storyTour({{"Mill", "1850"}, {"Quay"}}, {{"END_TIME", newYear(1800)}}).error(),
        "“Mill” (feature 1 of layer “stops”), has the STOP_TIME “1850”, but END_TIME is earlier");
  }

  void aTimeThatNoClockHasIsRefusedWithTheStopsName() {
    TL_VERIFY_CONTAINS(
        storyTour({{"Mill", "long ago"}}).error(),
        "“Mill” (feature 1 of layer “stops”), has the STOP_TIME “long ago”, which cannot be read");
    TL_VERIFY_CONTAINS(storyTour({{"Cave", "40000 BC"}}).error(), "“40000 BC”, which the clock cannot hold");
  }

  void thePanelsTimesAreSavedAndAnOptionWinsOverThem() {
    const QgsCoordinateReferenceSystem mercator("EPSG:3857");
    const QgsReferencedRectangle extent(QgsRectangle(0, 0, 1280, 720), mercator);
    saveViews(project(), kTourGroup,
              {{.name = "Rome", .extent = extent, .time = "44 BC", .endTime = "14"},
               {.name = "Ravenna", .extent = extent, .flight = 1, .time = "476"}});
    QVERIFY(project().write(scratchPath("story.qgs")));
    QVERIFY(project().read());
    const MapCamera camera = Call("buildtour", {{"STOP_TIME", "if(name = 'Ravenna', 540, NULL)"}}).camera();
    QCOMPARE(camera.clock.at(0), newYear(-44));
    QCOMPARE(camera.clock.at(2000), newYear(14));
    QCOMPARE(camera.clock.at(3000), newYear(540));
  }

  void aStoredCameraKeepsEachWait_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "sqlite", "shp", "tab", "mif", "fgb", "geojson", "geojsonl", "gml",
                               "kml", "csv", "xlsx", "ods"})
      QTest::newRow(suffix) << suffix;
  }
  void aStoredCameraKeepsEachWait() {
    QFETCH(QString, suffix);
    const QString file = scratchPath("story-camera." + suffix);
    const Call built = storyTour({{"A", "9000 BC"}, {"B", "3000 BC"}, {"C", "3000 BC"}, {"D", "1850"}},
                                 {{"STOP_ROTATION", "$id * 100"}, {"HOLD", "2.007"}, {"CAMERA", file}});
    QCOMPARE(built.error(), "");
    Call measured("buildinstance", {{"LAYERS", crowd(1)->id()}, {"CAMERA", built["CAMERA"]}});
    QCOMPARE(measured.error(), "");
    const Clock clock = readPlannedLabels(featuresOf(measured.layer("PRESENCES"))).at(0).clock;
    // A flight has many keyframes, but each wait and each run is one skip with two knots.
    QCOMPARE(clock.knots.size(), 10U);
    for (const auto &[year, start] : {std::pair(-9000, 0), {-3000, 3007}, {1850, 9021}}) {
      QCOMPARE(clock.at(start), newYear(year));
      const double seconds = double(newYear(year).toSecsSinceEpoch());
      QCOMPARE(Lifetimes::spanOf({.from = seconds}, clock).start, start);
    }
  }

  void aWaitShowsTheRowsOfItsYearInEveryFrame_data() {
    QTest::addColumn<int>("first");
    QTest::addColumn<int>("year");
    QTest::addColumn<QString>("suffix");
    QTest::newRow("decades") << 1800 << 1850 << "gpkg";
    QTest::newRow("thousands of years") << -3000 << 1850 << "geojson";
    QTest::newRow("before year 1") << -9000 << -44 << "shp";
    QTest::newRow("the Stone Age") << -28'000 << -20'000 << "gpkg";
  }
  void aWaitShowsTheRowsOfItsYearInEveryFrame() {
    QFETCH(int, first);
    QFETCH(int, year);
    QFETCH(QString, suffix);
    const QgsVectorLayer *events = eventsIn({{first, year}, {year, year + 1}, {year + 1, 2000}});
    Call call("labeltour",
              storyOptions({{"A", first}, {"B", year}, {"C", 1999}},
                           with(labelOptionsFor(events),
                                {{"ACTIVITIES", scratchPath(QString("wait%1.").arg(first) + suffix)}})));
    QCOMPARE(call.error(), "");
    const MapCamera camera = call.camera();
    QgsVectorLayer *labels = call.layer("ACTIVITIES");
    for (Time time = 3000; time <= 5000; time += kUsualFrame) {
      const QgsMapSettings frame = camera.frameAt(time, kUsualFrame);
      QCOMPARE(frame.temporalRange().begin().date().year(), year);
      QCOMPARE(shownByStyle(*labels, frame), QStringList{QString::number(year)});
    }
    QCOMPARE(shownByStyle(*labels, camera.frameAt(2960, kUsualFrame)), QStringList{QString::number(first)});
    QCOMPARE(shownByStyle(*labels, camera.frameAt(5040, kUsualFrame)),
             QStringList{QString::number(year + 1)});
  }

  void theYearsRunBetweenTwoStopsWithTheSameView() {
    QgsVectorLayer *stops = addLayer("stops", "Point?crs=EPSG:3857&field=year:integer",
                                     {{"Point(0 0)", {1850}}, {"Point(0 0)", {1910}}});
    const MapCamera camera = Call("buildtour", {{"STOPS", stops->id()}, {"STOP_TIME", "year"}}).camera();
    QCOMPARE(camera.camera.period().length(), 7000);
    QCOMPARE(yearAt(camera, 3525), 1880);
  }
};

TL_QGIS_TEST_MAIN(StoryClockTest)
#include "story_clock_test.moc"
