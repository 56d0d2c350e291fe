#include "processing/input/values/header.h"
#include "processing/qgis/map_crs.h"
#include "tests/support/planned_film.h"
#include "tests/support/read_route.h"

using namespace tl;
using namespace tl::test;

namespace {

/// The first and the last position of a route to three decimals, or else all that was said.
QString endsOf(const ReadRoute &route) {
  if (!route.camera)
    return route.said;
  return QString::asprintf("%.3f %.3f to %.3f %.3f", route.start.lon, route.start.lat, route.end.lon,
                           route.end.lat);
}

ReadRoute routeIn(const QString &table, const QVariantMap &more = {}) {
  return ReadRoute(newFile("csv", table), with({{"RECORDED_TIMES", false}}, more));
}

Call timelineOf(const QVariant &layers, const QVariantMap &more) {
  return {"labeltimeline", with({{"LAYERS", layers}, {"LABEL", "name"}, {"SOLVER", 2}}, more)};
}

QString clockOf(Call &call) {
  if (!call.error().isEmpty())
    return call.error();
  const MapCamera camera = call.camera();
  const auto textAt = [&](Time time) { return camera.clock.at(double(time)).toString("yyyy-MM-dd HH:mm"); };
  return textAt(0) + " to " + textAt(camera.camera.period().end);
}

/// Each label with its place to one decimal.
QStringList placesOf(Call &call) {
  if (!call.error().isEmpty())
    return {call.error()};
  QStringList places;
  const QgsVectorLayer *labels = call.layer("ACTIVITIES");
  const MapProjection toDegrees(labels->crs(), wgs84(), {});
  for (const QgsFeature &row : featuresOf(labels)) {
    const QgsPoint vertex = row.geometry().vertexAt(0);
    const Point place = toDegrees.toMap(Point{vertex.x(), vertex.y()});
    places << row.attribute("text").toString() + QString::asprintf(" %.1f %.1f", place.x, place.y);
  }
  places.sort();
  return places;
}

/// One label that is in view for 70 seconds, with these edits.
Call solveWithEditsIn(const QString &file) {
  return {"solve",
          {{"PRESENCES", newFile("csv", "label_id,weight,start_s,end_s\nMill,1,0,70\n")},
           {"CONFLICTS", newFile("csv", "label_a,label_b,start_s,end_s\n")},
           {"RETURN_AFTER", 1},
           {"EDITS", file}}};
}
Call solveWithEdits(const QString &edits) {
  return solveWithEditsIn(newFile("csv", edits));
}

/// Plans a film, opens it as the panel does in a project that was read again, and returns the number of its
/// visits.
int presencesAfterReopening(const QString &algorithm, const QVariantMap &parameters) {
  const PlannedFilm planned(algorithm, parameters);
  const PanelSession panel(planned.labels, planned.camera);
  return panel.session.film() ? int(panel.session.film()->instance().visits().size()) : -1;
}

} // namespace

/// What is guessed from a table's headers, and the parameters that take the place of a guess.
class GuessesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aHeaderFallsIntoWholeWords_data() {
    QTest::addColumn<QString>("words");
    for (const auto &[header, words] : {std::pair("Ship's Latitude", "ship latitude"),
                                        {"GPSLatitudeRef", "gps latitude ref"},
                                        {"decimallongitude", "decimal longitude"},
                                        {"latitude_5", "latitude 5"},
                                        {"latitude7", "latitude 7"},
                                        {"latitudeE7", "latitude e7"},
                                        {"LATITUDEE7", "latitude e7"},
                                        {"lat [1e-7 deg]", "lat e7 deg"},
                                        {"latin_name", "latin name"},
                                        {"latest", "latest"},
                                        {"section", "section"},
                                        {"yyyyMMdd", "yyyy mm dd"},
                                        {"timestampMs", "time stamp ms"}})
      QTest::newRow(header) << words;
  }
  void aHeaderFallsIntoWholeWords() {
    QFETCH(QString, words);
    QCOMPARE(Header(QTest::currentDataTag()).words().join(' '), words);
  }

  void aNumberIsReadOneWayOrNotAtAll() {
    constexpr double kNone = -1;
    for (const auto &[text, unknown, point, comma] : {std::tuple("1.5", 1.5, 1.5, kNone),
                                                      {"1,5", 1.5, kNone, 1.5},
                                                      {"1.234", 1.234, 1.234, 1234.0},
                                                      {"1,234", kNone, 1234.0, 1.234},
                                                      {"0,234", 0.234, kNone, 0.234},
                                                      {"1 234,5", 1234.5, kNone, 1234.5},
                                                      {"1,234.5", 1234.5, 1234.5, kNone},
                                                      {"−2e3", -2000.0, -2000.0, -2000.0},
                                                      {"1.5.2024", kNone, kNone, kNone},
                                                      {"inf", kNone, kNone, kNone},
                                                      {"-", kNone, kNone, kNone}}) {
      QCOMPARE(parseNumber(QString(text)).value_or(kNone), unknown);
      QCOMPARE(parseNumber(QString(text), DecimalMark::Point).value_or(kNone), point);
      QCOMPARE(parseNumber(QString(text), DecimalMark::Comma).value_or(kNone), comma);
    }
    QCOMPARE(parseScale(QString("1:25.000")).value_or(0), 25'000);
    QCOMPARE(parseScale(QString("1:25,000")).value_or(0), 25'000);
  }

  void aWordThatOnlyLooksLikeAHintMovesNothing_data() {
    QTest::addColumn<QString>("row");
    for (const char *header :
         {"Ship's Latitude,Ship's Longitude", "s_lat,s_lon", "lat_s,lon_s", "w_lat,w_lon", "s_lat,lon",
          "U.S. Latitude,U.S. Longitude", "South Pier Lat,South Pier Lon", "Lat West,Lon West",
          "latitude_5,longitude_5", "latitude6,longitude6", "site_7_lat,site_7_lon", "lat (N/S),lon (E/W)"})
      QTest::newRow(header) << "%1,%2";
    QTest::newRow("route_long_name,latin,stop_lat,stop_lon") << "Ring,Parus,%1,%2";
    QTest::newRow("start_lat,end_lon,start_lon") << "%1,3,%2";
    QTest::newRow("south_lat,west_lon,north_lat,east_lon") << "%1,%2,60,20";
    QTest::newRow("lat,lon,min") << "%1,%2,30";
  }
  void aWordThatOnlyLooksLikeAHintMovesNothing() {
    QFETCH(QString, row);
    const ReadRoute route =
        routeIn(QString(QTest::currentDataTag()) + '\n' + row.arg("48", "11") + '\n' + row.arg("49", "12"));
    QCOMPARE(endsOf(route), "11.000 48.000 to 12.000 49.000");
    QCOMPARE(route.said, "");
  }

  void aHintIsFollowedAndLogged() {
    for (const char *header :
         {"Lat (S),Lon (W)", "lat_s,lon_w", "South Latitude,West Longitude", "S Lat,W Lon"}) {
      const ReadRoute route = routeIn(QString(header) + "\n34.9,56.2\n34.8,56.1\n");
      QCOMPARE(endsOf(route), "-56.200 -34.900 to -56.100 -34.800");
      TL_VERIFY_CONTAINS(route.log, "as south");
    }
    QCOMPARE(endsOf(routeIn("lat,lon,home_lon,home_lon_ew,lon_sign\n34.9,56.2,8,E,W\n34.8,56.1,8,E,W\n")),
             "-56.200 34.900 to -56.100 34.800");
    const ReadRoute turned = routeIn("lat_rad,lon_rad\n0.5,1\n0.501,1\n");
    QCOMPARE(endsOf(turned), "57.296 28.648 to 57.296 28.705");
    TL_VERIFY_CONTAINS(turned.log, "lat_rad in radians");
  }

  void aHintThatTheValuesDoNotBearOutIsNamed() {
    for (const char *table :
         {"latE7,lonE7\n48.1,11.5\n48.2,11.6\n", "lat_rad,lon_rad\n48.1,11.5\n48.2,11.6\n",
          "lat,lon,name,exit,lane\n48.1,11.5,A,S,W\n48.2,11.6,B,S,W\n"}) {
      const ReadRoute route = routeIn(table);
      QCOMPARE(endsOf(route), "11.500 48.100 to 11.600 48.200");
      TL_VERIFY_CONTAINS(route.said, "X_FIELD and Y_FIELD");
    }
  }

  void aSecondPairOfPositionsIsNamed() {
    const ReadRoute trips = routeIn("origin_lat,origin_lon,dest_lat,dest_lon\n48,11,1,2\n49,12,3,4\n");
    QCOMPARE(endsOf(trips), "11.000 48.000 to 12.000 49.000");
    TL_VERIFY_CONTAINS(trips.said, "“dest_lon” and “dest_lat” hold positions too");
    const ReadRoute drone = routeIn("home_lat,home_lon,lat_dd,lon_dd\n1,2,48,11\n1,2,49,12\n");
    QCOMPARE(endsOf(drone), "11.000 48.000 to 12.000 49.000");
    QCOMPARE(drone.said, "");
  }

  void theNameOfAZoneIsNotPassedOverInSilence() {
    const QString rows = "\nGale,20,-50,2005-08-10 06:00\nGale,21,-51,2005-08-12 18:00\n";
    Call named = timelineOf(newFile("csv", "name,lat,lon,Time (EST)" + rows),
                            {{"TIME_FIELD", "Time (EST)"}, {"TRACK_ID", "name"}});
    QCOMPARE(clockOf(named), "2005-08-10 06:00 to 2005-08-12 18:00");
    TL_VERIFY_CONTAINS(named.warnings(), "“Time (EST)” are taken as they are written");
    Call offset = timelineOf(newFile("csv", "name,lat,lon,Time (UTC-5)" + rows),
                             {{"TIME_FIELD", "Time (UTC-5)"}, {"TRACK_ID", "name"}});
    QCOMPARE(clockOf(offset), "2005-08-10 11:00 to 2005-08-12 23:00");
  }

  void anAltitudeInFeetBecomesMetres() {
    const ReadRoute route = routeIn("lat,lon,Altitude (ft)\n48,11,1000\n48.01,11,1000\n");
    QVERIFY(route.camera);
    QCOMPARE(qRound(route.camera->variablesAt(0, kUsualFrame)->variable("route_altitude").toDouble()), 305);
  }

  void givenColumnsAndExpressionsTakeThePlaceOfAGuess_data() {
    QTest::addColumn<QString>("table");
    QTest::addColumn<QString>("x");
    QTest::addColumn<QString>("y");
    const auto add = [](const char *name, const QString &table, const QString &x, const QString &y) {
      QTest::newRow(name) << table << x << y;
    };
    add("unusual names", "hoch,rechts\n48.1,11.5\n48.2,11.6\n", "rechts", "HOCH");
    add("beside usual ones", "lat,lon,b,a\n1,2,48.1,11.5\n3,4,48.2,11.6\n", "a", "b");
    add("swapped", "lon,lat\n48.1,11.5\n48.2,11.6\n", "lat", "lon");
    add("spaces and quotes", "Ship's way,\"Up \"\"N\"\"\"\n11.5,48.1\n11.6,48.2\n", "Ship's way", "Up \"N\"");
    add("quoted", "a b,c-d\n11.5,48.1\n11.6,48.2\n", "\"a b\"", "c-d");
    add("title, units and commas", "Our walk\na;b\ndeg;deg\n5,75;48,1\n5,8;48,2\n", "a * 2", "b + 0");
    add("tenths", "a,b\n-115,481\nNA,NA\n,481\n-116,482\n", "-a / 10", "b / 10");
    add("one of the two", "lat,o\n48.1,11.5\n48.2,11.6\n", "o", "");
    add("a pair", "n,p\n1,\"48.1,11.5\"\n2,\"48.2,11.6\"\n", "string_to_array(p)[1]",
        "string_to_array(p)[0]");
    add("a sum", "a,b,more\n10.5,48.1,1\n10.6,48.2,1\n", "a + more", "b");
    add("letters in the cells", "a,b\n11°30'E,48.1N\n11°36'E,48.2N\n", "a", "b");
  }
  void givenColumnsAndExpressionsTakeThePlaceOfAGuess() {
    QFETCH(QString, table);
    QFETCH(QString, x);
    QFETCH(QString, y);
    QCOMPARE(endsOf(routeIn(table, {{"X_FIELD", x}, {"Y_FIELD", y}})), "11.500 48.100 to 11.600 48.200");
  }

  void aPairOfWholeDegreesIsNoDecimalNumber() {
    const QVariantMap given{{"X_FIELD", "string_to_array(p)[1]"}, {"Y_FIELD", "string_to_array(p)[0]"}};
    QCOMPARE(endsOf(routeIn("n,p\n1,\"48,11\"\n2,\"49,12\"\n", given)), "11.000 48.000 to 12.000 49.000");
  }

  void aGivenColumnIsReadAsItStands() {
    const ReadRoute route =
        routeIn("lat_s,lon_w\n48.1,11.5\n48.2,11.6\n", {{"X_FIELD", "lon_w"}, {"Y_FIELD", "lat_s"}});
    QCOMPARE(endsOf(route), "11.500 48.100 to 11.600 48.200");
    TL_VERIFY_CONTAINS(route.said, "“lon_w” is read as it stands");
  }

  void errorsAboutPositionsNameTheCure() {
    for (const char *table : {"a,b\n1,2\n", "x,y\n500000,5000000\n", "n,position\n1,48.1 11.5\n2,48.2 11.6\n",
                              "lat,lon\n48,11\nhere,there\n", "n,location\n1,Home\n"}) {
      const ReadRoute route = routeIn(table);
      QVERIFY(!route.camera);
      TL_VERIFY_CONTAINS(route.said, "X_FIELD and Y_FIELD");
    }
    const QVariantMap mistyped{{"X_FIELD", "aa"}, {"Y_FIELD", "b"}};
    TL_VERIFY_CONTAINS(endsOf(routeIn("a,b\n1,2\n3,4\n", mistyped)), "has no column aa");
    TL_VERIFY_CONTAINS(endsOf(routeIn("a,b,lat,lon\n1,2,3,4\n3,4,5,6\n", mistyped)),
                       "no table of this run has");
    TL_VERIFY_CONTAINS(endsOf(routeIn("a,b\n1,2\n3,4\n", {{"X_FIELD", "a +"}, {"Y_FIELD", "b"}})),
                       "no valid expression");
    const QString line = addLayer("line", "LineString?crs=EPSG:4326", {{"LineString(11 48, 11.1 48)"}})->id();
    TL_VERIFY_CONTAINS(ReadRoute(line, mistyped).said, "X_FIELD and Y_FIELD are not used");
  }

  void givenColumnsCountForEachTableThatHasThem() {
    const QString odd = newFile("csv", "name,o,n\nAsh,11.1,48.1\nBeech,11.5,48.4\n");
    const QString usual = newFile("csv", "name,lon,lat\nCedar,11.3,48.2\n");
    const QString sheet = addLayer("sheet", "None?field=name:string&field=o:double&field=n:double",
                                   {{"", {"Damson", 11.2, 48.3}}})
                              ->id();
    const QVariantMap given{{"X_FIELD", "o"}, {"Y_FIELD", "n"}, {"LABEL", "name"}, {"SOLVER", 2}};
    const QVariantMap film = with(given, {{"LAYERS", QStringList{odd, usual, sheet}}, {"MIN_VISIBLE", 0}});
    Call still("labeltimeline", film);
    QCOMPARE(placesOf(still),
             QStringList({"Ash 11.1 48.1", "Beech 11.5 48.4", "Cedar 11.3 48.2", "Damson 11.2 48.3"}));
    QCOMPARE(presencesAfterReopening("labeltimeline", film), 4);
    Call framed("labeltimeline", with(given, {{"LAYERS", usual}, {"EXTENT", odd}}));
    QCOMPARE(placesOf(framed), QStringList({"Cedar 11.3 48.2"}));
    const QString wall = newFile("csv", "o,n\n11.3001,48.2001\n");
    Call blocked("labeltimeline",
                 with(given, {{"LAYERS", usual}, {"OBSTACLES", wall}, {"OBSTACLE_MARGIN", 50}}));
    QCOMPARE(blocked.error(), "");
    QCOMPARE(blocked.layer("ACTIVITIES")->featureCount(), 0);
    Call tour("buildtour", with(given, {{"STOPS", odd}}));
    QCOMPARE(tour.error(), "");
    QCOMPARE(Call("labeltour", with(given, {{"STOPS", odd}, {"LAYERS", usual}})).error(), "");
    Call events("buildinstance", with(given, {{"LAYERS", odd}, {"CAMERA", still.layer("CAMERA")->id()}}));
    QCOMPARE(events.layer("PRESENCES")->featureCount(), 2);
  }

  void aRoutesFieldsDoNotTroubleThePanel() {
    const QVariantMap film{{"ROUTE", newFile("csv", "o,n,clock\n11,48,0\n11.001,48,20\n")},
                           {"LAYERS", newFile("csv", "name,lon,lat\nAsh,11.0005,48\n")},
                           {"LABEL", "name"},
                           {"X_FIELD", "o"},
                           {"Y_FIELD", "n"},
                           {"TIME_FIELD", "clock"},
                           {"SOLVER", 2}};
    Call drive("labelroute", film);
    QCOMPARE(drive.error(), "");
    QCOMPARE(presencesAfterReopening("labelroute", film), 1);
  }

  void aTimeIsReadAsItsColumnsMeanIt_data() {
    QTest::addColumn<QString>("table");
    QTest::addColumn<QString>("field");
    QTest::addColumn<QString>("clock");
    const auto add = [](const QString &header, const QString &first, const QString &last,
                        const QString &field, const QString &clock = "2005-08-10 06:00 to 2005-08-12 18:00") {
      QTest::newRow(qPrintable(header + ' ' + first + ' ' + field))
          << QString("name,lat,lon,%1\nGale,20,-50,%2\nGale,21,-51,%3\n").arg(header, first, last) << field
          << clock;
    };
    for (const char *field : {"year", "month", "day", "hour", "make_datetime(year, month, day, hour, 0, 0)"})
      add("year,month,day,hour", "2005,8,10,6", "2005,8,12,18", field);
    add("Year,Month,Day,Time", "2005,Aug,10,0600", "2005,Aug,12,1800", "Year");
    add("year,month,day,hour", "2005,8,10,600", "2005,8,12,1800", "year");
    add("obs_year,obs_month,obs_day,obs_hour", "2005,8,10,6", "2005,8,12,18", "obs_year");
    add("date,hour", "2005-08-10,6", "2005-08-12,18", "date");
    add("seen at", "2005-08-10 06:00", "2005-08-12 18:00", "seen at");
    add("seen at", "2005-08-10 06:00", "2005-08-12 18:00", "\"seen at\"");
    add("time_ms", "1123653600000", "1123869600000", "time_ms / 1000");
    add("year,month", "2005,8", "2006,2", "year", "2005-08-01 00:00 to 2006-02-01 00:00");
    const QString years = "2005-01-01 00:00 to 2010-01-01 00:00";
    add("season,year,month,day", "2005,2005,8,10", "2010,2010,8,12", "season", years);
    add("time,date", "2005,2005-08-10", "2010,2010-08-12", "time", years);
    for (const char *header :
         {"secession", "min_year", "us_founding", "second_visit", "ms_date", "King's accession"})
      add(header, "2005", "2010", header, years);
  }
  void aTimeIsReadAsItsColumnsMeanIt() {
    QFETCH(QString, table);
    QFETCH(QString, field);
    QFETCH(QString, clock);
    Call call = timelineOf(newFile("csv", table), {{"TIME_FIELD", field}, {"TRACK_ID", "name"}});
    QCOMPARE(clockOf(call), clock);
  }

  void aStartAndAnEndInPartsKeepApartAndMayLackSome() {
    const QString wars =
        newFile("csv", "name,lat,lon,start_year,start_month,start_day,end_year,end_month,end_day\n"
                       "Ash,48,11,1905,3,4,1906,,\nBeech,49,12,1907,5,,1910,11,12\n");
    Call call = timelineOf(wars, {{"TIME_FIELD", "start_year"}, {"END_FIELD", "end_year"}});
    QCOMPARE(clockOf(call), "1905-03-04 00:00 to 1910-11-12 00:00");
    TL_VERIFY_CONTAINS(call.log(), "Times are read from “end_year, end_month, end_day”");
  }

  void oneOddRowDoesNotPartADate() {
    const QString table =
        newFile("csv", "name,lat,lon,year,month,day\nAsh,48,11,1905,3,4\nBeech,49,12,1907,5,6\n"
                       "Cedar,48,12,1908,99,99\n");
    TL_VERIFY_CONTAINS(timelineOf(table, {{"TIME_FIELD", "year"}}).error(),
                       "“1908-99-99”, which cannot be read");
  }

  void aTimeExpressionCountsForEachLayerThatHasItsFields() {
    const QStringList layers{newFile("csv", "name,lat,lon,born\nAsh,48,11,1700\n"),
                             newFile("csv", "name,lat,lon\nBeech,49,12\n")};
    const QVariantMap times{{"TIME_FIELD", "born + 10"}, {"END_FIELD", "1800"}};
    Call call = timelineOf(layers, times);
    QCOMPARE(clockOf(call), "1710-01-01 00:00 to 1800-01-01 00:00");
    QCOMPARE(presencesAfterReopening("labeltimeline", with(times, {{"LAYERS", layers}, {"LABEL", "name"}})),
             2);
    TL_VERIFY_CONTAINS(timelineOf(layers, {{"TIME_FIELD", "died + 1"}}).error(), "fields that it uses: died");
    TL_VERIFY_CONTAINS(timelineOf(layers, {{"END_FIELD", "born +"}}).error(), "no valid expression");
  }

  void theTimesOfAnEditAreFoundUnderTheirUsualNames_data() {
    QTest::addColumn<QString>("times");
    for (const char *header : {"Start (s),End (s)", "start,end", "From,To", "In,Out", "Start [sec],End [sec]",
                               "StartSeconds,EndSeconds", "Start time,End time"})
      QTest::newRow(header) << "30,36";
    QTest::newRow("Start (mm:ss),End (mm:ss)") << "0:30,0:36";
    QTest::newRow("Timecode,Out") << "00:00:30,00:00:36";
    QTest::newRow("Time (s),Duration (s)") << "30,6";
    QTest::newRow("Start,Length,Notes") << "0:30,6 s,Too early";
    QTest::newRow("Begin,Until") << "30 s,36s";
    QTest::newRow("start_ms,end_ms") << "30000,36000";
    QTest::newRow("Start (min),End (min)") << "0.5,0.6";
  }
  void theTimesOfAnEditAreFoundUnderTheirUsualNames() {
    QFETCH(QString, times);
    const QString header = QTest::currentDataTag();
    Call call = solveWithEdits("Action,Label," + header + "\nhide,Mill," + times + '\n');
    QCOMPARE(call.error() + call.warnings(), "");
    QList<Time> ends;
    for (const QgsFeature &row : featuresOf(call.layer("ACTIVITIES")))
      ends << spanIn(row).start << spanIn(row).end;
    QCOMPARE(ends, QList<Time>({0, 30'000, 36'000, 70'000}));
    TL_VERIFY_CONTAINS(call.log(), "“" + header.section(',', 0, 0) + "” as start_s");
  }

  void aTimeInASpreadsheetsCellIsReadUnlessItMayBeMinutesAndSeconds_data() {
    QTest::addColumn<QVariant>("start");
    QTest::addColumn<QString>("advice");
    QTest::newRow("0:00:30") << QVariant(QTime(0, 0, 30)) << "";
    QTest::newRow("0:00:30 among numbers") << QVariant("00:00:30") << "";
    QTest::newRow("0:00:30 among numbers, in ODS") << QVariant("PT00H00M30S") << "";
    QTest::newRow("0:30") << QVariant(QTime(0, 30)) << "may mean 30 or 1800 seconds";
    QTest::newRow("1:08 among numbers") << QVariant("01:08:00") << "may mean 68 or 4080 seconds";
    QTest::newRow("00:30 as mm:ss") << QVariant(30.0 / 86'400) << "share of a day";
    QTest::newRow("25:30") << QVariant(QDateTime({1900, 1, 1}, {1, 30})) << "such as 68 for 1:08";
  }
  void aTimeInASpreadsheetsCellIsReadUnlessItMayBeMinutesAndSeconds() {
    QFETCH(QVariant, start);
    QFETCH(QString, advice);
    const QString type = QMap<int, QString>{
        {QMetaType::QTime, "time"},
        {QMetaType::QDateTime, "datetime"},
        {QMetaType::Double,
         "double"}}.value(start.userType(), "string");
    QgsVectorLayer *notes = addLayer(
        "notes", "None?field=action:string&field=text:string&field=end_s:double&field=start_s:" + type,
        {{"", {"hide", "Mill", 36, start}}});
    Call call = solveWithEditsIn(saveAs(notes, QString("notes%1.xlsx").arg(qHash(notes->id())), "XLSX"));
    if (!advice.isEmpty()) {
      TL_VERIFY_CONTAINS(call.error(), advice);
      TL_VERIFY_CONTAINS(call.error(), "Type the seconds as a plain number");
      return;
    }
    QCOMPARE(call.error(), "");
    QCOMPARE(spanIn(featuresOf(call.layer("ACTIVITIES")).value(0)).end, 30'000);
  }

  void aTableIsLabeledWithItsColumnOfNames_data() {
    QTest::addColumn<QString>("first");
    QTest::addColumn<QString>("second");
    QTest::addColumn<QString>("labels");
    const auto row = [](const char *header, const char *first, const char *second, const char *labels) {
      QTest::newRow(header) << first << second << labels;
    };
    row("lon,lat,town", "14,49,Ash", "15,50,Elm", "Ash Elm");
    row(",lon,lat,town", "0,14,49,Ash", "1,15,50,Elm", "Ash Elm");
    row("id,day,size,lon,lat,town", "K12,2030-06-14,7,14,49,Ash", "K13,2030-06-15,9,15,50,Elm", "Ash Elm");
    row("kind,lon,lat,town", "port,14,49,Ash", "port,15,50,Elm", "Ash Elm");
    row("county,lon,lat,title", "Kent,14,49,Ash", "Fife,15,50,Elm", "Ash Elm");
    row("lat,ns,lon,ew,ort", "49,N,14,E,Ash", "50,N,15,E,Elm", "Ash Elm");
    row("team,lon,lat,name", "Red,14,49,7", "Blue,15,50,12", "12 7");
    row("nr,lon,lat,depth", "4,14,49,12.5", "9,15,50,8", "12.5 8");
  }
  void aTableIsLabeledWithItsColumnOfNames() {
    QFETCH(QString, first);
    QFETCH(QString, second);
    QFETCH(QString, labels);
    const QString table = newFile("csv", QStringList{QTest::currentDataTag(), first, second}.join('\n'));
    Call call("labeltimeline", {{"LAYERS", table}, {"DURATION", 3}, {"SOLVER", 3}});
    QStringList texts;
    for (const QString &place : placesOf(call))
      texts << place.section(' ', 0, -3);
    QCOMPARE(texts.join(' '), labels);
  }

  void aTableWithoutNamesAsksForALabel() {
    const QString table = newFile("csv", "row,lon,lat\n1,14,49\n2,15,50\n");
    TL_VERIFY_CONTAINS(Call("labeltimeline", {{"LAYERS", table}, {"DURATION", 3}}).error(),
                       "has no column of names");
    QCOMPARE(timelineOf(table, {{"LABEL", "row"}, {"DURATION", 3}}).error(), "");
  }

  void aTableIsDrawnAsABackgroundByTheTimesOfItsPlan() {
    const QString table = newFile("csv", "name,across,up,date\nAsh,14,49,2030-06-14\nElm,15,50,2030-06-24\n");
    const QVariantMap columns{{"X_FIELD", "across"}, {"Y_FIELD", "up"}};
    Call plan = timelineOf(table, with(columns, {{"TIME_FIELD", "date"}, {"DURATION", 4}}));
    const auto exportWith = [&](const QVariantMap &more) {
      return Call("exportanimation", with({{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                                           {"CAMERA", plan.layer("CAMERA")->id()},
                                           {"BACKGROUND", table},
                                           {"CONTENT", 2},
                                           {"FPS", 5},
                                           {"FRAMES", scratchPath("dots")}},
                                          more));
    };
    // The first point lies in the left half of the view, and the second in the right.
    const auto hasDot = [](int half) {
      const QImage whole(scratchPath("dots/frame_000000.png"));
      const QImage part = whole.copy(half * whole.width() / 2, 0, whole.width() / 2, whole.height());
      QImage blank = part;
      blank.fill(Qt::white);
      return part != blank;
    };
    const Call drawn = exportWith(with(columns, {{"TO", 0.2}}));
    QCOMPARE(drawn.error() + drawn.warnings(), "");
    QVERIFY(hasDot(0));
    QVERIFY(!hasDot(1));
    QCOMPARE(exportWith(with(columns, {{"FROM", 3.8}})).error(), "");
    QVERIFY(hasDot(1));
    const Call guessed = exportWith({{"TO", 0.2}});
    QCOMPARE(guessed.error(), "");
    TL_VERIFY_CONTAINS(guessed.warnings(), "is not drawn");
    TL_VERIFY_CONTAINS(guessed.warnings(), "X_FIELD and Y_FIELD can give");
  }

  void aLooseNameDoesNotTakeThePlaceOfABetterOne() {
    for (const char *table : {"action,text,Track,start_s,end_s\nhide,Mill,V1,30,36\n",
                              "action,Name,Label,start_s,end_s\nhide,Maria,Mill,30,36\n",
                              "action,text,From,Start,End\nhide,Mill,Editor 2,30,36\n"}) {
      Call call = solveWithEdits(table);
      QCOMPARE(call.error(), "");
      QCOMPARE(call.layer("ACTIVITIES")->featureCount(), 2);
    }
    TL_VERIFY_CONTAINS(solveWithEdits("action,text,From frame,To frame\nhide,Mill,100,200\n").error(),
                       "“From frame”, which cannot be read");
  }

  void everyColumnOfEditsThatIsNotUsedIsNamed() {
    const Call call = solveWithEdits("action,text,When,From,text,,\nhide,Mill,early,Ada,Hall,x,\n");
    QCOMPARE(call.error(), "");
    TL_VERIFY_CONTAINS(call.warnings(), ": “When”, “From”, “text”, column 6, which has no name.");
    TL_VERIFY_CONTAINS(call.warnings(), "Every edit holds for the whole film");
    TL_VERIFY_CONTAINS(solveWithEdits("action,text,Time\nhide,Mill,2024-05-01 10:00\n").warnings(),
                       "so limit no edit: “Time”.");
    TL_VERIFY_CONTAINS(solveWithEdits("action,text,Start frame\nhide,Mill,100\n").error(),
                       "“Start frame”, which cannot be read as a time of the film");
  }
};

TL_QGIS_TEST_MAIN(GuessesTest)
#include "guesses_test.moc"
