#include "core/run/random.h"
#include "processing/animation/clock.h"
#include "tests/support/read_route.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr auto kClock = "yyyy-MM-dd HH:mm:ss";

/// Between braces stands one of Qt's formats for the time, with a + before it for two hours east. {unix} and
/// {ms} count from 1970, {sheet} and {share} are a spreadsheet's day and time of day, and {n} numbers the
/// rows.
QString written(QString pattern, const QDateTime &time, int number) {
  pattern.replace("{unix}", QString::number(time.toSecsSinceEpoch()))
      .replace("{ms}", QString::number(time.toMSecsSinceEpoch()))
      .replace("{hours}", QString::number(double(time.toSecsSinceEpoch() - 946'684'800) / 3600, 'f', 8))
      .replace("{sheet}", QString::number(QDate(1899, 12, 30).daysTo(time.date())))
      .replace("{share}", QString::number(time.time().msecsSinceStartOfDay() / 864e5, 'f', 10))
      .replace("{n}", QString::number(number));
  for (QRegularExpressionMatch part;
       (part = QRegularExpression(R"(\{(\+?)(.*?)\})").match(pattern)).hasMatch();)
    pattern.replace(
        part.captured(),
        QLocale::c().toString(time.addSecs(part.captured(1).isEmpty() ? 0 : 7200), part.captured(2)));
  return pattern;
}

QString walkWith(const QString &header, const QStringList &times) {
  QString text = "lat,lon," + header + '\n';
  for (int i = 0; i < times.size(); ++i)
    text += QString("48,%1,%2\n").arg(11 + 0.001 * i).arg(times[i]);
  return newFile("csv", text);
}

QString kmlOf(const QString &content) {
  return newFile("kml",
                 "<kml xmlns='http://www.opengis.net/kml/2.2'><Document>" + content + "</Document></kml>");
}

} // namespace

/// How a route's own times are found.
class RouteTimesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void eachWayToWriteATimeComesBack_data() {
    QTest::addColumn<QString>("header");
    QTest::addColumn<QString>("row");
    const auto add = [](const QString &header, const QString &row) {
      QTest::newRow(qPrintable(header + ' ' + row)) << header << row;
    };
    for (const char *header :
         {"ISO_TIME", "# Timestamp", "datetime(utc)", "time_utc", "column7", "Zeitpunkt"})
      add(header, "{yyyy-MM-dd HH:mm:ss}");
    add("t", "{unix}");
    add("event-id,seen", "160000000{n},{unix}");
    add("timestampMs", "{ms}");
    add("time (hours since 2000-01-01)", "{hours}");
    add("GPSDateTime", "{yyyy:MM:dd HH:mm:ss}Z");
    add("local_time,fix_utc", "{+yyyy-MM-dd HH:mm},{yyyy-MM-dd HH:mm}");
    add("uploaded,fixed", "2040-01-01 00:0{n}:01,{yyyy-MM-dd HH:mm}");
    add("time(millisecond),datetime(utc)", "{n}000,{yyyy-MM-dd HH:mm:ss}");
    add("Time (UTC+2)", "{+yyyy-MM-dd HH:mm}");
    add("Date,Time", "{yyyy/MM/dd},{HH:mm:ss}");
    add("Uhrzeit,Datum", "{H:mm},{dd.MM.yyyy}");
    add("a,b", "{yyyy-MM-dd},{h:mm AP}");
    add("Date (dd/mm/yyyy),Time", "{dd/MM/yyyy},{HH:mm}");
    add("date,time", "{yyyyMMdd},{HHmm}");
    add("date,utc", "{yyyy-MM-dd},{HHmmss}");
    add("Date,Time", "{sheet},{share}");
    add("Date,Time,Duration", "{yyyy-MM-dd} 00:00:00,{HH:mm},01:00:00");
    add("Lcl Date,Lcl Time,UTCOfst", "{+yyyy-MM-dd},{+HH:mm:ss},+02:00");
    add("YY,MM,DD,hh,mn", "{yyyy},{MM},{dd},{HH},{mm}");
    add("year,month,day,time", "{yyyy},{M},{d},{HH:mm}");
  }
  void eachWayToWriteATimeComesBack() {
    QFETCH(QString, header);
    QFETCH(QString, row);
    Random random(qHash(header + row) % 1000);
    for (int trial = 0; trial < 4; ++trial) {
      QList<QDateTime> times{utcOf(qint64(60'000) * (16'000'000 + random.below(15'000'000)))};
      QStringList rows;
      for (int i = 0; i < 6; ++i) {
        rows << written(row, times.last(), i);
        times << times.last().addSecs(qint64(60) * (1 + random.below(i == 3 ? 4000 : 300)));
      }
      const ReadRoute route(walkWith(header, rows));
      QVERIFY2(route.said.isEmpty() &&
                   route.times == times[0].toString(kClock) + " to " + times[5].toString(kClock),
               qPrintable(rows.join('\n') + route.said + route.log));
    }
  }

  void aHeaderGivesTheUnit() {
    for (const auto &[header, last, end] : {std::tuple("time(millisecond)", "60000", "00:01:00"),
                                            {"elapsed_ms", "60000", "00:01:00"},
                                            {"Time [min]", "90", "01:30:00"},
                                            {"t (h)", "2", "02:00:00"},
                                            {"TimeUS", "30000000", "00:00:30"},
                                            {"time", "45", "00:00:45"}}) {
      const QString file = walkWith(header, {"0", last});
      QCOMPARE(ReadRoute(file).times, QString("1970-01-01 00:00:00 to 1970-01-01 ") + end);
      QCOMPARE(ReadRoute(file, {{"TIME_FIELD", header}}).times, ReadRoute(file).times);
    }
    QVERIFY(ReadRoute(newFile("csv", "time,lat,lon\nms,deg,deg\n0,48,11\n9000,48,11.001\n"))
                .times.endsWith("00:00:09"));
  }

  void aChosenFieldIsCompletedByItsNeighbour() {
    const QString file = walkWith("name,Date,Time", {"A,2030-06-14,09:00", "A,2030-06-16,10:00"});
    const QString both = "2030-06-14 09:00:00 to 2030-06-16 10:00:00";
    for (const char *field : {"Time", "Date", R"("Date" || ' ' || "Time")"})
      QCOMPARE(ReadRoute(file, {{"TIME_FIELD", field}}).times, both);
    Call still("labeltimeline", {{"LAYERS", file}, {"TIME_FIELD", "Time"}, {"TRACK_ID", "name"}});
    QCOMPARE(still.camera().clock.at(0).toString(kClock) + " to " +
                 still.camera().clock.at(60'000).toString(kClock),
             both);
    TL_VERIFY_CONTAINS(ReadRoute(walkWith("Date,Time", {"14/06/30,09:00", "15/06/30,10:00"})).said,
                       "whole days between them are lost");
  }

  void pointsWithNoTimeGetOneByTheirDistance() {
    const ReadRoute route(walkWith(
        "time", {"", "2030-06-14 09:01", "", "", "2030-06-14 09:04", "", "", "2030-06-14 09:10", ""}));
    QCOMPARE(route.said, "");
    QCOMPARE(route.times, "2030-06-14 08:59:30 to 2030-06-14 09:11:30");
    QVERIFY(route.runs({11, 48}, {11.008, 48}));
  }

  void aLineIsTravelledWithinItsSpan() {
    const auto leg = [](const char *begin, const char *end, const char *line) {
      return QString("<Placemark><TimeSpan><begin>2030-06-14T%1</begin><end>2030-06-14T%2</end></"
                     "TimeSpan><LineString><coordinates>%3</coordinates></LineString></Placemark>")
          .arg(begin, end, line);
    };
    const ReadRoute day(
        kmlOf("<Placemark><name>Home</name><Point><coordinates>9,48</coordinates></Point></Placemark>" +
              leg("11:30:00+02:00", "09:40:00Z", "9.01,48 9.1,48 9.2,48") +
              leg("09:00:00Z", "09:30:00Z", "9,48 9.002,48 9.01,48")));
    QCOMPARE(day.said, "");
    QCOMPARE(day.times, "2030-06-14 09:00:00 to 2030-06-14 09:40:00");
    QVERIFY(day.camera && std::abs(day.camera->travellerAt(15'000).metres - 746) < 30);
    const ReadRoute listed(newFile(
        "geojson",
        R"({"type":"Feature","properties":{"coordTimes":["2030-06-14T09:00:00Z","2030-06-14T09:01:00Z","2030-06-14T09:07:00Z"]},)"
        R"("geometry":{"type":"LineString","coordinates":[[9,48],[9.001,48],[9.002,48]]}})"));
    QCOMPARE(listed.times, "2030-06-14 09:00:00 to 2030-06-14 09:07:00");
  }

  void timesThatNoJourneyHadGiveWayToSpeeds() {
    const auto planned = [](double degrees, int seconds) {
      QString text = "<gpx version='1.1' creator='us'><rte>";
      for (int i = 0; i < 6; ++i)
        text += QString("<rtept lat='55' lon='%1'><time>%2</time></rtept>")
                    .arg(10 + degrees * i)
                    .arg(utcOf(1'900'000'000'000 + qint64(1000) * seconds * i).toString(Qt::ISODate));
      return newFile("gpx", text + "</rte></gpx>");
    };
    for (const QString &file : {planned(0.06, 2), planned(0.005, 3), planned(0.001, 86'400),
                                planned(0.01, -600), walkWith("time (ms)", {"0", "10", "20", "30"})}) {
      const ReadRoute route(file);
      TL_VERIFY_CONTAINS(route.said, "cannot be travel times");
      QVERIFY(route.camera && route.times.isEmpty());
    }
    QCOMPARE(ReadRoute(planned(2, 600)).said, "");
    const ReadRoute insisted(planned(0.06, 2), {{"TIME_FIELD", "time"}});
    QVERIFY(insisted.said.contains("cannot be travel times") && !insisted.times.isEmpty());
    const ReadRoute orbit(newFile("csv", "time,lon,lat\n0,10,0\n60,13,2.5\n120,16,5\n180,19,7.5\n"));
    QVERIFY(orbit.said.isEmpty() && !orbit.times.isEmpty());
  }

  void askingForTimesAndGettingNoneAlwaysWarns() {
    const QString line = addLayer("line", "LineString?crs=EPSG:4326", {{"LineString(11 48, 11.1 48)"}})->id();
    for (const QString &route :
         {line, walkWith("name", {"a", "b"}), walkWith("time", {"", ""}), walkWith("time", {"soon", "late"}),
          walkWith("time", {"09:00", "09:00"}), walkWith("time", {"09:00", "", "", ""}),
          walkWith("mmsi", {"1230000001", "1230000002"}),
          walkWith("Date,Time", {"01/02/2030,09:00", "01/02/2030,10:00"})}) {
      TL_VERIFY_CONTAINS(ReadRoute(route).said, "Speeds are used in place of the route's own times");
      QCOMPARE(ReadRoute(route, {{"RECORDED_TIMES", false}}).said, "");
    }
  }
};

TL_QGIS_TEST_MAIN(RouteTimesTest)
#include "route_times_test.moc"
