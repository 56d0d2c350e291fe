#include "processing/input/values/time_column.h"
#include "processing/labels/style/layer_style.h"
#include "tests/support/pictures.h"

#include <qgsvectorlayertemporalproperties.h>

#include <QTextCodec>

using namespace tl;
using namespace tl::test;

namespace {

constexpr double kEight = 1'714'550'400; ///< On 2024-05-01, in UTC.

double on(int year, int month = 1, int day = 1) {
  return unixSecondsOf(QDate(year, month, day));
}

QString isoOf(double seconds) {
  return utcOf(qint64(seconds * 1000)).toString(Qt::ISODate);
}

struct TestFix {
  LonLat place;
  double seconds = 0;
};

/// Eastward, at a fix every 10 seconds and 60 metres.
std::vector<TestFix> ride(int count = 60) {
  std::vector<TestFix> fixes;
  fixes.reserve(count);
  for (int i = 0; i < count; ++i)
    fixes.push_back({{11 + 0.0008 * i, 48 + 0.001 * std::sin(i / 9.0)}, kEight + 10 * i});
  return fixes;
}

QString textOf(const std::vector<TestFix> &fixes, const QString &pattern) {
  QString text;
  for (const auto &[place, seconds] : fixes)
    text += QString(pattern)
                .replace("LON", QString::number(place.lon, 'f', 6))
                .replace("LAT", QString::number(place.lat, 'f', 6))
                .replace("TIME", isoOf(seconds))
                .replace("UNIX", QString::number(seconds, 'f', 0));
  return text;
}

QString gpxOf(const std::vector<std::vector<TestFix>> &tracks) {
  QString text =
      R"(<?xml version="1.0" encoding="UTF-8"?><gpx version="1.1" creator="us" xmlns="http://www.topografix.com/GPX/1/1">)";
  for (const std::vector<TestFix> &track : tracks)
    text += "<trk><trkseg>" + textOf(track, "<trkpt lon='LON' lat='LAT'><time>TIME</time></trkpt>\n") +
            "</trkseg></trk>";
  return text + "</gpx>";
}

QString newFile(const QString &suffix, const QByteArray &content) {
  static int count = 0;
  return writeFile(QString("file%1.%2").arg(++count).arg(suffix), content);
}

Call cameraFor(const QString &route, const QVariantMap &more = {}) {
  return {"buildcamera", with({{"ROUTE", route}, {"DURATION", 60}, {"RECORDED_TIMES", true}}, more)};
}

Call timelineOf(const QString &layer, const QVariantMap &more = {}) {
  return {"labeltimeline", with({{"LAYERS", layer}, {"LABEL", "name"}, {"SOLVER", 2}}, more)};
}

std::pair<double, double> clockOf(Call &call) {
  if (!call.error().isEmpty())
    qWarning("%s", qUtf8Printable(call.error()));
  const MapCamera camera = call.camera();
  return {camera.clock.secondsAt(0), std::round(camera.clock.secondsAt(double(camera.camera.period().end)))};
}

double widthOf(Call &call) {
  return std::ranges::max(call.camera().camera.keyframes(), {}, [](auto &key) { return key.view.pixelSize; })
             .view.pixelSize *
         1280;
}

QStringList showingsOf(Call &call) {
  QStringList showings;
  for (const QgsFeature &row : featuresOf(call.layer("ACTIVITIES")))
    showings << QString("%1 %2-%3")
                    .arg(row.attribute("text").toString())
                    .arg(qRound(toSeconds(spanIn(row).start)))
                    .arg(qRound(toSeconds(spanIn(row).end)));
  showings.sort();
  return showings;
}

void makeTemporal(QgsVectorLayer *layer, const QString &start, const QString &end) {
  auto *settings = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  settings->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields);
  settings->setStartField(start);
  settings->setEndField(end);
  settings->setIsActive(true);
}

} // namespace

/// Recordings and dates as they come.
class TimesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aColumnIsReadAsAWhole_data() {
    QTest::addColumn<QStringList>("values");
    QTest::addColumn<double>("first");
    const std::vector<std::pair<QStringList, double>> rows{
        {{"1650", "1800"}, on(1650)},
        {{"410", "1066"}, on(410)},
        {{"-500", "100"}, on(-500)},
        {{"44 BC", "AD 14"}, on(-44)},
        {{"0043-01-01", "1066"}, on(43)},
        {{"20231229", "99991231"}, on(2023, 12, 29)},
        {{"20240501080000", "20240501090000"}, kEight},
        {{"20240501T100000+02"}, kEight},
        {{"1714550400", "253402300799"}, kEight},
        {{"1714550400000", "0"}, kEight},
        {{"1714550400000000"}, kEight},
        {{"45413.3333333333", "45413.375"}, kEight},
        {{"45413.5", "46000.5"}, 45'413.5},
        {{"08:00", "9:30:10.5"}, on(2000) + 8 * 3600},
        {{"2024-05-01T13:30:00+05:30", "2024-05-01 09:00Z"}, kEight},
        {{"2024/05/01 08:00:00+00"}, kEight},
        {{"1/5/2024 8:00 AM", "13/5/2024"}, kEight},
        {{"05/01/2024 08:00", "05/13/2024"}, kEight},
        {{"01.05.2024, 08:00"}, kEight},
        {{"Wed, 01 May 2024 08:00:00 GMT"}, kEight},
        {{"May 1, 2024"}, on(2024, 5)},
        {{"2024-05"}, on(2024, 5)},
        {{"01/02/2024", "03/04/2024"}, NAN},
        {{"13/02/2024", "02/13/2024"}, NAN},
        {{"1714550400", "1714550400000"}, NAN},
        {{"1650", "1714550400"}, NAN},
        {{"202311", "202402"}, NAN},
        {{"08:00", "2024-05-01"}, NAN}};
    for (const auto &[values, first] : rows)
      QTest::newRow(qPrintable(values.join(' '))) << values << first;
  }
  void aColumnIsReadAsAWhole() {
    QFETCH(QStringList, values);
    QFETCH(double, first);
    TimeColumn column("t", "t", TimeColumn::Of::Events);
    for (const QString &value : values)
      column.see(value);
    if (std::isnan(first)) {
      QVERIFY_EXCEPTION_THROWN(column.decide(), QgsProcessingException);
      return;
    }
    column.decide();
    QCOMPARE(column.read(values[0]).value_or(TimeColumn::Instant{NAN}).seconds, first);
    QVERIFY(column.read(values.last()));
  }

  void strayFixesAreLeftOutAndCounted() {
    Call clean = cameraFor(newFile("gpx", gpxOf({ride()}).toUtf8()));
    QCOMPARE(clean.warnings(), "");
    std::vector<TestFix> fixes = ride();
    fixes[10].place = {0, 0};
    fixes[25].place.lat += 0.02;
    fixes[40].seconds = 12;
    const QString file = newFile("gpx", gpxOf({fixes}).toUtf8());
    Call flawed = cameraFor(file);
    TL_VERIFY_CONTAINS(flawed.warnings(), "Left out 3 stray fixes");
    TL_VERIFY_CONTAINS(flawed.warnings(), "Feature 10 of");
    QCOMPARE(clockOf(flawed), clockOf(clean));
    QVERIFY(std::abs(widthOf(flawed) / widthOf(clean) - 1) < 0.05);
    for (const QString &route : {file, file + "|layername=tracks"}) {
      Call bySpeed = cameraFor(route, {{"RECORDED_TIMES", false}});
      TL_VERIFY_CONTAINS(bySpeed.warnings(), "set RECORDED_TIMES");
      QVERIFY(std::abs(widthOf(bySpeed) / widthOf(clean) - 1) < 0.1);
    }
  }

  void aRoutesOwnTimesAreFound() {
    const std::vector<TestFix> fixes = ride(20);
    const QString kml = "<kml xmlns='http://www.opengis.net/kml/2.2' "
                        "xmlns:gx='http://www.google.com/kml/ext/"
                        "2.2'><Document><Placemark><gx:Track><when>2024-05-01T07:00:00Z</when>" +
                        textOf(fixes, "<when>TIME</when>") + "<gx:coord/>" +
                        textOf(fixes, "<gx:coord>LON LAT 0</gx:coord>") +
                        "</gx:Track></Placemark></Document></kml>";
    const QString measured = addLayer("m", "LineStringM?crs=EPSG:4326",
                                      {{"LineStringM(" + textOf(fixes, "LON LAT UNIX,").chopped(1) + ')'}})
                                 ->id();
    const QString gpx = gpxOf({fixes});
    for (const QString &route :
         {newFile("kml", kml.toUtf8()), measured, newFile("gpx", gpx.toUtf8()) + "|layername=tracks",
          newFile("gpx",
                  QTextCodec::codecForName("UTF-16")->fromUnicode(QString(gpx).replace("UTF-8", "UTF-16"))),
          newFile("csv", ("Time,Latitude,LONGITUDE\n" + textOf(fixes, "TIME,LAT,LON\n")).toUtf8()),
          newFile("csv", ("time,lat,lon\n" + textOf(fixes, "TIME,LAT,LON\n") + "Total,960,220\n").toUtf8()),
          newFile("csv", ("My ride\n\nlng;lat (deg);timestamp\n" +
                          textOf(fixes, "LON;LAT;UNIX000\n").replace('.', ','))
                             .toUtf8())}) {
      Call call = cameraFor(route);
      QCOMPARE(clockOf(call), std::pair(kEight, kEight + 190));
    }
    Call distances =
        cameraFor(addLayer("m", "LineStringM?crs=EPSG:4326", {{"LineStringM(11 48 0, 11.1 48 7400)"}})->id());
    QCOMPARE(clockOf(distances).first, on(2000));
    for (const char *times : {"01/02/2024,11,48\n03/04/2024,11.1,48\n", "23:50,11,48\nlate,11.1,48\n"})
      TL_VERIFY_CONTAINS(cameraFor(newFile("csv", QByteArray("time,x,y\n") + times)).warnings(),
                         "Speeds are used");
    Call overnight = cameraFor(newFile("csv", "time,x,y\n23:50,11,48\n00:10,11.1,48\n"));
    QCOMPARE(clockOf(overnight), std::pair(on(2000) + 85'800, on(2000) + 87'000));
  }

  void aFileThatCannotBeReadHasItsCauseNamed() {
    TL_VERIFY_CONTAINS(cameraFor(newFile("gpx", "")).error(), "is empty");
    TL_VERIFY_CONTAINS(cameraFor(newFile("gpx", gpxOf({}).toUtf8())).error(), "no track, route or waypoints");
    const Call cut = cameraFor(newFile("gpx", gpxOf({ride()}).left(2000).toUtf8()));
    TL_VERIFY_CONTAINS(cut.error() + cut.warnings(), "cut off or damaged");
    TL_VERIFY_CONTAINS(cameraFor(newFile("csv", "a,b\n1,2\n")).error(), "no column longitude, latitude");
    TL_VERIFY_CONTAINS(cameraFor(newFile("csv", "x,y\n500000,5000000\n")).error(), "no degrees");
  }

  void severalTripsInOneLayerAreNamed() {
    QString turns = "bus,time,lon,lat\n";
    for (const TestFix &fix : ride())
      turns += textOf({fix}, "A,TIME,LON,LAT\n") +
               textOf({{{fix.place.lon, 48.1}, fix.seconds + 1}}, "B,TIME,LON,LAT\n");
    const QString inOrder =
        "bus,time,lon,lat\n" + textOf(ride(), "A,TIME,LON,LAT\n") + textOf(ride(), "B,TIME,LON,48.1\n");
    for (const QString &table : {turns, inOrder})
      TL_VERIFY_CONTAINS(cameraFor(newFile("csv", table.toUtf8())).error(), R"(such as "bus" = 'A')");

    Call twoWays =
        cameraFor(addLayer("ways", "LineString?crs=EPSG:4326",
                           {{"LineString(11 48, 11.1 48)"}, {"LineString(11 48, 11.05 48.02, 11.1 48)"}})
                      ->id());
    TL_VERIFY_CONTAINS(twoWays.warnings(), "2 lines between the same ends");
    const Camera camera = twoWays.camera().camera;
    QVERIFY((camera.at(0).centre - camera.at(60'000).centre).length() > 7000);

    const std::vector<TestFix> fixes = ride();
    const QString tracks = newFile(
        "gpx", gpxOf({{fixes.begin(), fixes.begin() + 20}, {fixes.begin() + 40, fixes.end()}}).toUtf8());
    TL_VERIFY_CONTAINS(cameraFor(tracks).warnings(), "has a gap of 12");
  }

  void theClockRunsFastThroughANightAndAllKeepsInStep() {
    std::vector<TestFix> fixes = ride();
    for (TestFix &fix : std::span(fixes).subspan(30))
      fix.seconds += 36'000;
    QgsVectorLayer *events =
        addLayer("events", "Point?crs=EPSG:4326&field=name:string&field=a:datetime&field=b:datetime",
                 {{"Point(11.0236 48.001)",
                   {"Bonfire", utcOf(qint64(kEight + 9300) * 1000), utcOf(qint64(kEight + 27'300) * 1000)}},
                  {"Point(11.0236 47.999)", {"Inn"}},
                  {"Point(11.046 48)", {"Goal"}}});
    makeTemporal(events, "a", "b");
    setLabeling(events, labelSettings("name", 13));
    const QVariantMap plan{{"ROUTE", newFile("gpx", gpxOf({fixes}).toUtf8())},
                           {"TIME_FIELD", "time"},
                           {"DURATION", 60},
                           {"LAYERS", events->id()},
                           {"LONGEST_STOP", 4},
                           {"CAMERA", scratchPath("night.shp")}};
    Call call("labelroute", plan);
    QCOMPARE(clockOf(call), std::pair(kEight, kEight + 36'590));
    QVERIFY(widthOf(call) < 3000 && showingsOf(call).contains("Bonfire 29-31"));
    const MapCamera camera = call.camera();
    for (const QgsFeature &key : featuresOf(call.layer("CAMERA")))
      QVERIFY(std::abs(key.attribute("epoch_s").toDouble() +
                       key.attribute("time_rate").toDouble() * key.attribute("time_s").toDouble() -
                       camera.clock.secondsAt(key.attribute("time_s").toDouble() * 1000)) < 0.01);
    QgsVectorLayer *labels = call.layer("ACTIVITIES");
    for (int style = 0; style < 2; ++style, applyStyle(labels)) {
      for (const Time time : {27'000, 28'500, 30'000, 31'500, 33'000, 59'000})
        QCOMPARE(drawnByQgis(camera, time, {labels}).texts, drawnByQgis(camera, time, {events}).texts);
    }
    QCOMPARE(drawnByQgis(camera, 30'000, {labels}).texts, QStringList({"Bonfire", "Inn"}));
    for (const QgsFeature &row : featuresOf(labels))
      QVERIFY(std::abs(double(row.attribute("end_time").toDateTime().toSecsSinceEpoch()) -
                       camera.clock.secondsAt(double(spanIn(row).end))) < 2);
    Call unhurried("labelroute", with(plan, {{"LONGEST_STOP", 0}, {"CAMERA", "memory:"}}));
    QVERIFY(unhurried.camera().clock.knots.empty());
  }

  void aBareTableGivesATimeline() {
    const auto tableOf = [](const char *first, const char *second) {
      return newFile("csv", "name,lon,lat,from,to\nAsh,11,48," + QByteArray(first) + "\nBeech,11.1,48.1," +
                                second + '\n');
    };
    const QVariantMap fields{{"TIME_FIELD", "from"}, {"END_FIELD", "to"}};
    Call years = timelineOf(tableOf("1700,1800", "1750,9999"), fields);
    QCOMPARE(years.warnings(), "");
    QCOMPARE(clockOf(years), std::pair(on(1700), on(1800)));
    QCOMPARE(showingsOf(years), QStringList({"Ash 0-60", "Beech 30-60"}));
    Call days = timelineOf(tableOf("2024-05-01,2024-05-02", "2024-05-03,2024-05-03"), fields);
    QCOMPARE(showingsOf(days), QStringList({"Ash 0-20", "Beech 40-60"}));
    Call instants = timelineOf(tableOf("1714550400000,", "1714554000000,"), {{"TIME_FIELD", "FROM"}});
    QCOMPARE(showingsOf(instants), QStringList({"Ash 0-60", "Beech 57-60"}));
    Call ancient = timelineOf(tableOf("-500,-100", "43,410"), fields);
    QCOMPARE(clockOf(ancient), std::pair(on(-500), on(410)));
    for (const QgsFeature &row : featuresOf(ancient.layer("ACTIVITIES")))
      QVERIFY(row.attribute("text") == "Ash" ? row.attribute("start_time").isNull()
                                             : row.attribute("start_time").toDate().year() == 43);
    TL_VERIFY_CONTAINS(timelineOf(tableOf("1,2", "3,4"), {{"TIME_FIELD", "when"}}).error(),
                       "no layer of LAYERS has such a field");
    TL_VERIFY_CONTAINS(timelineOf(tableOf("1/2/2024,", "3/4/2024,"), fields).error(),
                       "could be read two ways");
  }

  void zonesInALayerAreTrueInstants() {
    const QByteArray feature =
        R"({"type":"Feature","properties":{"name":"N","t":"T"},"geometry":{"type":"Point","coordinates":[11,4Y]}})";
    const QString file = newFile(
        "geojson",
        R"({"type":"FeatureCollection","features":[)" +
            QByteArray(feature).replace("\"T\"", "\"2024-05-01T17:00:00+09:00\"").replace('Y', '8') + ',' +
            QByteArray(feature).replace("\"T\"", "\"2024-05-01T02:00:00-07:00\"").replace('Y', "8.1") + "]}");
    Call call = timelineOf(file, {{"TIME_FIELD", "t"}, {"TRACK_ID", "name"}});
    QCOMPARE(clockOf(call), std::pair(kEight, kEight + 3600));
  }

  void movingPointsLoseTheirStraysAndCrossTheDateLine() {
    std::vector<TestFix> fixes;
    fixes.reserve(21);
    for (int hour = 0; hour <= 20; ++hour)
      fixes.push_back({{std::remainder(179 + 0.1 * hour + 0.05, 360), -17}, kEight + 3600 * hour});
    fixes[4].place = {181, 91};
    fixes[15].place = {0, 0};
    const QString boat = newFile("csv", ("name,t,lon,lat\n" + textOf(fixes, "Tern,TIME,LON,LAT\n")).toUtf8());
    const QVariantMap track{{"TIME_FIELD", "t"}, {"TRACK_ID", "name"}};
    for (const char *projectCrs : {"EPSG:4326", "EPSG:3857"}) {
      QgsProject::instance()->setCrs(QgsCoordinateReferenceSystem(projectCrs));
      Call call = timelineOf(boat, track);
      TL_VERIFY_CONTAINS(call.warnings(), "Left out 2 stray fixes");
      QVERIFY(widthOf(call) < 300'000);
      QCOMPARE(showingsOf(call), QStringList({"Tern 0-60"}));
    }
    // On a map of the world it leaves at one edge and returns at the other.
    Call world =
        timelineOf(boat, with(track, {{"CRS", "EPSG:4326"}, {"EXTENT", "-180,180,-90,90 [EPSG:4326]"}}));
    QCOMPARE(world.layer("ACTIVITIES")->featureCount(), 2);
    for (const QgsFeature &row : featuresOf(world.layer("ACTIVITIES")))
      QVERIFY(row.geometry().boundingBox().width() < 2);
  }
};

TL_QGIS_TEST_MAIN(TimesTest)
#include "times_test.moc"
