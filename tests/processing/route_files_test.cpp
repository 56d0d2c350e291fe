#include "processing/animation/clock.h"
#include "processing/qgis/gdal_files.h"
#include "tests/support/read_route.h"

#include <QProcess>
#include <QScopeGuard>
#include <QStandardPaths>

using namespace tl;
using namespace tl::test;

namespace {

constexpr qint64 kNine = 1'907'658'000; ///< On 2030-06-14.
const QString kTenMinutes = "2030-06-14 09:00:00 to 2030-06-14 09:10:00";

/// Eleven points eastward from a longitude, over 0.01°, a minute apart. %1 is the longitude, and %2 the time.
QString pointsOf(const QString &pattern, double from = 11, qint64 start = kNine) {
  QString text;
  for (int i = 0; i <= 10; ++i)
    text += QString(pattern)
                .replace("%1", QString::number(from + 0.001 * i, 'f', 3))
                .replace("%2", utcOf(1000 * (start + qint64(60) * i)).toString(Qt::ISODate));
  return text;
}

QString segmentOf(double from, std::optional<qint64> start) {
  return "<trkseg>" +
         pointsOf(start ? "<trkpt lat='48' lon='%1'><ele>500</ele><time>%2</time><fix>3d</fix></trkpt>"
                        : "<trkpt lat='48' lon='%1'/>",
                  from, start.value_or(0)) +
         "</trkseg>";
}

QString gpxOf(const QString &content) {
  return newFile(
      "gpx",
      "<gpx version='1.1' creator='us' xmlns='http://www.topografix.com/GPX/1/1' xmlns:g='urn:garmin'>" +
          content + "</gpx>");
}

QString kmlOf(const QString &content) {
  return newFile(
      "kml",
      "<kml xmlns='http://www.opengis.net/kml/2.2' xmlns:gx='http://www.google.com/kml/ext/2.2'><Document>" +
          content + "</Document></kml>");
}

QString folderOf(const QString &name, const QString &content) {
  return "<Folder><name>" + name.toHtmlEscaped() + "</name>" + content + "</Folder>";
}

QString lineFrom(double from) {
  return "<Placemark><LineString><coordinates>" + pointsOf("%1,48,500 ", from) +
         "</coordinates></LineString></Placemark>";
}

const QString kSights = "<Placemark><Point><coordinates>12,49</coordinates></Point></Placemark>"
                        "<Placemark><Point><coordinates>13,47</coordinates></Point></Placemark>";

} // namespace

/// Which part of a file is the route.
class RouteFilesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aKmlFilesRouteIsFoundInAnyFolder() {
    for (const QString &content :
         {folderOf("Sights", kSights) + folderOf("Way", lineFrom(11)), kSights + lineFrom(11),
          folderOf("Empty", {}) + folderOf("Outer", folderOf("A & B | C", kSights + lineFrom(11)))}) {
      const ReadRoute route(kmlOf(content), {{"RECORDED_TIMES", false}});
      QVERIFY2(route.said.isEmpty() && route.runs({11, 48}, {11.01, 48}), qPrintable(route.said + route.log));
      QVERIFY(route.camera && route.camera->travellerAt(1000).altitude == 500);
    }
    const QString file = kmlOf(folderOf("Sights", kSights) + folderOf("Way", lineFrom(11)));
    const QString cure = ReadRoute(file).log.section("put “", 1).section("”", 0, 0);
    QVERIFY(ReadRoute(file + cure).runs({12, 49}, {13, 47}));
  }

  void foldersThatGoOnFromEachOtherAreOneRoute() {
    const ReadRoute route(kmlOf(
        folderOf("Day 2", lineFrom(11.01)) + folderOf("Day 1", kSights + lineFrom(11)) +
        folderOf(
            "Detour",
            "<Placemark><LineString><coordinates>12,48 12.001,48</coordinates></LineString></Placemark>")));
    QVERIFY2(route.runs({11, 48}, {11.02, 48}), qPrintable(route.said + route.log));
    TL_VERIFY_CONTAINS(route.said, "It also has “Detour”");
  }

  void aLoggersPointsGiveItsLineTheTimes() {
    const ReadRoute route(
        kmlOf(folderOf("Path", lineFrom(11)) +
              folderOf("Points",
                       pointsOf("<Placemark><TimeStamp><when>%2</when></TimeStamp><Point><coordinates>%1,48</"
                                "coordinates></Point></Placemark>"))));
    QCOMPARE(route.said, "");
    QCOMPARE(route.times, kTenMinutes);
  }

  void aFlightThatIsWrittenTwiceIsFlownOnce() {
    const QString track = "<Placemark><gx:Track>" + pointsOf("<when>%2</when>") +
                          pointsOf("<gx:coord>%1 48 900</gx:coord>") + "</gx:Track></Placemark>";
    const ReadRoute route(kmlOf(folderOf("Task", lineFrom(11.0105)) + folderOf("Tracks", track + track)));
    QCOMPARE(route.times, kTenMinutes);
    QVERIFY(route.kilometres < 0.8);
  }

  void aGpxFilesRouteIsWhatHasAWay() {
    const QString planned = "<rte><rtept lat='47' lon='11'/><rtept lat='47' lon='11.4'/></rte>";
    for (const char *stub :
         {"<trkpt lat='45' lon='13'/>", "<trkpt lat='45' lon='13'/><trkpt lat='45' lon='13.0001'/>"})
      QVERIFY(
          ReadRoute(gpxOf(planned + "<trk><trkseg>" + stub + "</trkseg></trk>")).runs({11, 47}, {11.4, 47}));
    const ReadRoute both(gpxOf("<rte><rtept lat='48' lon='11'/><rtept lat='48' lon='11.02'/></rte><trk>" +
                               segmentOf(11, kNine) + "</trk>"));
    QCOMPARE(both.times, kTenMinutes);
    TL_VERIFY_CONTAINS(both.log, "“|layername=route_points”");
  }

  void garminsShapingPointsAreFollowed() {
    const QString file =
        gpxOf("<rte><rtept lat='47' lon='11'><extensions><g:RoutePointExtension><g:rpt lat='47.02' "
              "lon='11'><g:Subclass>0</g:Subclass></g:rpt>"
              "<g:rpt lon='11.04' lat='47.02'/></g:RoutePointExtension></extensions></rtept><rtept lat='47' "
              "lon='11.04'/></rte>");
    auto *loaded = new QgsVectorLayer(file + "|layername=routes", "plan");
    QgsProject::instance()->addMapLayer(loaded);
    for (const QString &route : {file, loaded->source(), loaded->id()})
      QCOMPARE(ReadRoute(route).kilometres, 7.49);
  }

  void segmentsOutOfOrderAreJoined() {
    for (const bool isTimed : {false, true}) {
      const auto at = [&](int part) {
        return segmentOf(11 + 0.01 * part,
                         isTimed ? std::optional(kNine + qint64(600) * part) : std::nullopt);
      };
      const QString file = gpxOf("<trk>" + at(0) + at(2) + "</trk><trk>" + at(3) + at(1) + "</trk>");
      const ReadRoute route(file, {{"RECORDED_TIMES", isTimed}});
      QCOMPARE(route.said, "");
      QVERIFY(route.runs({11, 48}, {11.04, 48}) && route.kilometres < 3);
      QVERIFY(isTimed || ReadRoute(file, {{"ORDER_BY", "$id"}}).kilometres > 5);
    }
  }

  void severalTripsAreRefusedWithAFilterThatWorks() {
    QString outAndBack = "shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_id\n";
    for (const int number : {1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9})
      outAndBack += QString("48,%1,%3,O'Hare 1\n48,%2,%3,back\n")
                        .arg(10.999 + 0.001 * number)
                        .arg(11.011 - 0.001 * number)
                        .arg(number);
    const QString storms =
        "SID,time,lat,lon\n" + pointsOf("07,%2,48,%1\n") + pointsOf("7,%2,20,%1\n", 80, kNine + 900'000);
    QString counted = "colour,seq,lat,lon\n";
    for (int i = 0; i < 22; ++i)
      counted += QString("%1,%2,%3,%4\n")
                     .arg(i < 11 ? "red" : "blue")
                     .arg(i % 11)
                     .arg(i < 11 ? 48 : 49)
                     .arg(11 + 0.001 * (i % 11));
    for (const QString &table : {outAndBack, storms, counted}) {
      const QString file = newFile("txt", table);
      const ReadRoute refused(file);
      TL_VERIFY_CONTAINS(refused.said, "holds more than one trip");
      const ReadRoute one(file + "|subset=" + refused.said.section("such as ", 1).section(". After", 0, 0));
      QVERIFY2(one.runs({11, 48}, {11.01, 48}) && one.kilometres < 0.8,
               qPrintable(refused.said + one.said + one.log));
    }
    const ReadRoute unsure(newFile("csv", "part,lat,lon\n" + pointsOf("a,48,%1\n") + pointsOf("b,49,%1\n")));
    QVERIFY(unsure.camera && unsure.said.contains(R"(such as "part" = 'a')"));
    const ReadRoute renamed(newFile("csv", "trip_id,time,lat,lon\n" + pointsOf("1,%2,48,%1\n") +
                                               pointsOf("2,%2,48,%1\n", 11.01, kNine + 700)));
    QCOMPARE(renamed.said, "");
  }

  void aNightIsAStopWhereverTheNextDayStarts() {
    for (const double away : {0.0, 0.2, 2.0}) {
      const ReadRoute tour(gpxOf("<trk>" + segmentOf(11, kNine) + "</trk><trk>" +
                                 segmentOf(11.01 + away, kNine + 86'400) + "</trk>"));
      QVERIFY(tour.camera && tour.camera->clock.secondsAt(8000) < kNine + 600 &&
              tour.camera->clock.secondsAt(12'000) > kNine + 86'400);
    }
    // Out of range, it goes on at its speed.
    const ReadRoute ship(newFile("csv", "time,lat,lon\n" + pointsOf("%2,48,%1\n") +
                                            pointsOf("%2,48,%1\n", 12.44, kNine + 86'400)));
    QVERIFY(ship.camera && ship.camera->clock.knots.empty());
  }

  void aDevicesFileIsReadWithItsTimes_data() {
    QTest::addColumn<QString>("writer");
    QTest::addColumn<QString>("suffix");
    QTest::addColumn<QString>("format");
    QTest::newRow("FIT") << "garmin_fit"
                         << "FIT"
                         << "FIT";
    QTest::newRow("TCX") << "gtrnctr"
                         << "tcx"
                         << "TCX";
    QTest::newRow("IGC") << "igc"
                         << "igc"
                         << "IGC";
    QTest::newRow("NMEA") << "nmea,gpgga=0,gpgsa=0"
                          << "txt"
                          << "NMEA";
  }
  void aDevicesFileIsReadWithItsTimes() {
    QFETCH(QString, writer);
    QFETCH(QString, suffix);
    QFETCH(QString, format);
    if (QStandardPaths::findExecutable("gpsbabel").isEmpty())
      QSKIP("GPSBabel is not installed");
    const QString made = scratchPath("made." + suffix);
    QCOMPARE(
        QProcess::execute("gpsbabel", {"-i", "gpx", "-f", gpxOf("<trk>" + segmentOf(11, kNine) + "</trk>"),
                                       "-o", writer, "-F", made}),
        0);
    const QString file = writeFile("-an év's \"ride\"." + suffix, readFile(made));
    QVERIFY(writeBytes("/vsigzip/" + made + ".gz", readFile(made)));
    for (const QString &route : {file, made + ".gz"}) {
      const ReadRoute read(route);
      QVERIFY2(read.said.isEmpty() && read.runs({11, 48}, {11.01, 48}, 2) && read.kilometres < 0.8,
               qPrintable(read.said + read.log));
      QCOMPARE(read.times, kTenMinutes);
    }
    const QByteArray path = qgetenv("PATH");
    const auto restore = qScopeGuard([&] { qputenv("PATH", path); });
    qputenv("PATH", scratchPath("nothing").toUtf8());
    TL_VERIFY_CONTAINS(ReadRoute(file).said,
                       "is in the format " + format + ", which needs the program GPSBabel");
  }

  void nmeaIsKnownFromAnyTalker_data() {
    QTest::addColumn<QString>("before");
    QTest::addColumn<QString>("start");
    QTest::newRow("instruments") << ""
                                 << "$II";
    QTest::newRow("a chart display") << ""
                                     << "$EC";
    QTest::newRow("set by the user") << ""
                                     << "$U1";
    QTest::newRow("after much wind") << QString("$WIMWV,45.0,R,9.0,N,A*1B\r\n").repeated(200) << "$IN";
    QTest::newRow("with tag blocks") << ""
                                     << "\\s:bridge*00\\$II";
  }
  void nmeaIsKnownFromAnyTalker() {
    QFETCH(QString, before);
    QFETCH(QString, start);
    if (QStandardPaths::findExecutable("gpsbabel").isEmpty())
      QSKIP("GPSBabel is not installed");
    const ReadRoute read(newFile("log", before + start +
                                            "RMC,090000,A,4800.000,N,01100.000,E,2,90,140630,,\r\n" + start +
                                            "RMC,091000,A,4800.000,N,01100.600,E,2,90,140630,,\r\n"));
    QVERIFY2(read.runs({11, 48}, {11.01, 48}, 2), qPrintable(read.said));
    QCOMPARE(read.times, kTenMinutes);
  }

  void aSlowGpsBabelIsJudgedByItsResult() {
    const QString gpx = gpxOf("<trk>" + segmentOf(11, kNine) + "</trk>");
    const QString device = newFile("nmea", "$GPRMC,090000,A,4800.000,N,01100.000,E,0,0,140630,,*00\n");
    const QByteArray path = qgetenv("PATH");
    const auto restore = qScopeGuard([&] { qputenv("PATH", path); });
    QDir().mkpath(scratchPath("slow"));
    qputenv("PATH", scratchPath("slow").toUtf8() + ':' + path);
    const auto readWith = [&](const QString &command) {
      QFile::setPermissions(writeFile("slow/gpsbabel", "#!/bin/sh\nsleep 0.3\n" + command.toUtf8() + '\n'),
                            QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
      return ReadRoute(device);
    };
    const QString convert = "cp '" + gpx + "' \"$8\"";
    const ReadRoute read = readWith(convert);
    QVERIFY2(read.said.isEmpty() && read.runs({11, 48}, {11.01, 48}, 2), qPrintable(read.said));
    TL_VERIFY_CONTAINS(readWith(convert + "; exit 3").said, "it ended with status 3");
  }

  void aFormatThatCannotBeReadIsNamed() {
    TL_VERIFY_CONTAINS(
        ReadRoute(newFile("json", R"({"semanticSegments": [{"startTime": "2030-06-14T09:00:00Z"}]})")).said,
        "Google Timeline");
    TL_VERIFY_CONTAINS(
        ReadRoute(newFile("srt", "1\n00:00:00,000 --> 00:00:00,033\n[latitude: 48.0] [longitude: 11.0]\n"))
            .said,
        "drone subtitles");
    const QString feed = scratchPath("feed.zip");
    QVERIFY(writeBytes("/vsizip/" + feed + "/shapes.txt", "shape_id\n"));
    TL_VERIFY_CONTAINS(ReadRoute(feed).said, "GTFS feed");
    TL_VERIFY_CONTAINS(ReadRoute(newFile("tcx", "<TrainingCenterDatabase><Activ")).said,
                       QStandardPaths::findExecutable("gpsbabel").isEmpty() ? "needs the program GPSBabel"
                                                                            : "TCX file");
  }
};

TL_QGIS_TEST_MAIN(RouteFilesTest)
#include "route_files_test.moc"
