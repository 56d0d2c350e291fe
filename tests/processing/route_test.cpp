#include "tests/support/qgis_session.h"

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

const QString kLines = "LineString?crs=EPSG:32632&field=speed:string&field=seq:string";
const QString kPoints = "Point?crs=EPSG:32632&field=time:string";
const QString kKilometre = "LineString(500000 5000000, 500000 5001000)";

Call cameraFor(const QString &uri, const std::vector<Row> &rows, const QVariantMap &more = {}) {
  return {"buildcamera", with({{"ROUTE", addLayer("trip", uri, rows)->id()}}, more)};
}

std::vector<Row> timedPoints(const QVariantList &times) {
  std::vector<Row> rows;
  for (const QVariant &time : times)
    rows.push_back({QString("Point(500000 %1)").arg(5'000'000 + 100 * rows.size()), {time}});
  return rows;
}

double secondsOf(Call &&call) {
  return call.camera().camera.period().seconds();
}

} // namespace

class RouteTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void speedsAreReadAsPeopleWriteThem() {
    const std::vector<std::pair<QVariant, double>> speeds{
        {"50", 50}, {"30 mph", 48.28032}, {"50,5", 50.5},  {"walk", 5}, {"none", 36},
        {"", 36},   {QVariant(), 36},     {" 72 km/h", 72}};
    for (const auto &[value, speed] : speeds) {
      const double seconds =
          secondsOf(cameraFor(kLines, {{kKilometre, {value}}}, {{"SPEED_FIELD", "speed"}, {"SPEED", 36}}));
      QVERIFY2(std::abs(seconds - 3600 / speed / 0.9996) < 0.01, qPrintable(value.toString()));
    }
  }

  void speedIsInTrueMetresInWebMercatorToo() {
    QVERIFY(std::abs(secondsOf(cameraFor(kLines, {{kKilometre}}, {{"CRS", "EPSG:3857"}, {"SPEED", 36}})) -
                     100.04) < 0.02);
  }

  void timesAreReadInAnyFormAndZone() {
    const std::vector<QVariantList> forms{{"2020-01-01T00:00:00Z", "2020-01-01T05:30:10+05:30",
                                           "2020-01-01 00:00:10", "2019-12-31T16:00:30.5-0800"},
                                          {"1577836800", "1577836810", "1577836810", "1577836830.5"}};
    for (const QVariantList &times : forms) {
      const MapCamera camera = cameraFor(kPoints, timedPoints(times), {{"TIME_FIELD", "time"}}).camera();
      QCOMPARE(camera.clock.epoch, 1577836800.0);
      QCOMPARE(camera.camera.period().end, 30'500);
    }
    QByteArrayList features;
    for (const char *time : {"2020-01-01T02:00:00+02:00", "2020-01-01T00:00:20.250Z"})
      features << "{'type':'Feature','properties':{'t':'" + QByteArray(time) +
                      "'},'geometry':{'type':'Point','coordinates':[9,45.00" +
                      QByteArray::number(features.size()) + "]}}";
    const QString file = writeFile(
        "zones.geojson", QByteArray("{'type':'FeatureCollection','features':[" + features.join(',') + "]}")
                             .replace('\'', '"'));
    QCOMPARE(secondsOf(Call("buildcamera", {{"ROUTE", file}, {"TIME_FIELD", "t"}})), 20.25);
  }

  void badRoutesAreNamedWithTheCure() {
    TL_VERIFY_CONTAINS(cameraFor(kLines, {}).error(), "“trip” is empty");
    TL_VERIFY_CONTAINS(cameraFor(kLines, {{"LineString(5 5, 5 5)"}}).error(), "zero length");
    TL_VERIFY_CONTAINS(cameraFor(kLines, {{kKilometre}}, {{"ORDER_BY", "seq +"}}).error(), "ORDER_BY");
    TL_VERIFY_CONTAINS(cameraFor(kLines, {{kKilometre}}, {{"SPEED", -3}}).error(), "SPEED is");
    TL_VERIFY_CONTAINS(cameraFor(kLines, {{kKilometre}}, {{"CRS", "EPSG:4326"}}).error(), "projected");
    TL_VERIFY_CONTAINS(cameraFor(kPoints, timedPoints({"10", "30", "20"}), {{"TIME_FIELD", "time"}}).error(),
                       "Feature 3 of layer “trip” has the time “20”, so time runs backwards");
    TL_VERIFY_CONTAINS(cameraFor(kLines, {{kKilometre},
                                          {"LineString(500000 5001000, 500100 5001000)"},
                                          {"LineString(500000 5001000, 499900 5001000)"}})
                           .error(),
                       "forks at longitude 9.0000");
    QgsVectorLayer *lost = addLayer("lost", kLines, {{kKilometre}});
    lost->setCrs(QgsCoordinateReferenceSystem());
    TL_VERIFY_CONTAINS(Call("buildcamera", {{"ROUTE", lost->id()}}).error(), "“lost” has no CRS");
  }

  void curvesMultiLinesAndMeasuresAreFollowedAndGapsNamed() {
    Call call = cameraFor(
        "MultiCurveZM?crs=EPSG:32632",
        {{"MultiCurveZM(CircularStringZM(500000 5000000 1 1, 500100 5000100 1 1, 500200 5000000 1 1),"
          "LineStringZM(500200 4999800 1 1, 500200 4999950 1 1, 500200 4999950 1 1))"}},
        {{"SPEED", 36}});
    TL_VERIFY_CONTAINS(call.warnings(), "gap of 50.0 m from longitude 9.002");
    QVERIFY(std::abs(secondsOf(std::move(call)) - 51.4) < 0.2);
  }

  void aFlightFollowsTheGreatCircleAcrossTheAntimeridian() {
    QgsProject::instance()->setCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
    const MapCamera camera = cameraFor("LineString?crs=EPSG:4326", {{"LineString(140 35, -122 37)"}},
                                       {{"DURATION", 60}, {"SPEED", 900}})
                                 .camera();
    const Point middle = camera.camera.at(30'000).centre;
    const QgsPointXY place =
        QgsCoordinateTransform(camera.crs, QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject::instance())
            .transform(middle.x, middle.y);
    QVERIFY2(std::abs(place.y() - 47.9) < 0.3 && std::abs(place.x() + 171.8) < 0.5,
             qPrintable(place.toString()));
  }

  void noRecordedTrackSpinsTheMap() {
    if (sharedData("").isEmpty())
      QSKIP("../shared/data is missing");
    const QFileInfoList tracks = QDir(sharedData("tracks")).entryInfoList({"*.gpx"});
    QVERIFY(!tracks.isEmpty());
    for (const QFileInfo &track : tracks) {
      const QString lines =
          track.filePath() +
          (readFile(track.filePath()).contains("<trkpt") ? "|layername=tracks" : "|layername=routes");
      for (const QVariantMap &parameters : {QVariantMap{{"ROUTE", track.filePath()}, {"TIME_FIELD", "time"}},
                                            QVariantMap{{"ROUTE", lines}}}) {
        Call call("buildcamera", parameters);
        QVERIFY2(call.error().isEmpty(), qPrintable(call.error()));
        const Camera camera = call.camera().camera;
        double turned = 0;
        for (Time time = 0; time < camera.period().end; time += 1000) {
          const View before = camera.at(double(time));
          const View after = camera.at(double(time) + 1000);
          QVERIFY(std::abs(after.rotation - before.rotation) <= (after.centre == before.centre ? 0 : 45.001));
          QVERIFY(std::abs(camera.at(double(time) + 10'000).rotation - before.rotation) < 330);
          turned += std::abs(after.rotation - before.rotation);
        }
        qInfo("%s: %.0f s, turns %.0f degrees", qPrintable(track.fileName()), camera.period().seconds(),
              turned);
      }
    }
  }
};

TL_QGIS_TEST_MAIN(RouteTest)
#include "route_test.moc"
