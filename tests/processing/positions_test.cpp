#include "core/run/random.h"
#include "processing/qgis/map_crs.h"
#include "tests/support/read_route.h"

using namespace tl;
using namespace tl::test;

namespace {

/// Fills a pattern for one value: {v} signed and {a} unsigned degrees, {d} whole degrees and {D} with zeros,
/// {m} whole and {M} decimal minutes, {s} seconds, {h} the letter, {w} the word, and {-} the sign.
QString written(QString pattern, double value, bool isLongitude) {
  const double size = std::round(std::abs(value) * 360'000) / 360'000 + 1e-12;
  const double minutes = 60 * std::fmod(size, 1);
  const QString word = isLongitude ? (value < 0 ? "West" : "East") : (value < 0 ? "South" : "North");
  const std::initializer_list<std::pair<const char *, QString>> parts{
      {"{v}", QString::number(value, 'f', 7)},
      {"{a}", QString::number(size, 'f', 7)},
      {"{d}", QString::number(int(size))},
      {"{D}", QString::number(int(size)).rightJustified(isLongitude ? 3 : 2, '0')},
      {"{m}", QString::number(int(minutes)).rightJustified(2, '0')},
      {"{M}", QString::number(minutes, 'f', 5).rightJustified(8, '0')},
      {"{s}", QString::number(60 * std::fmod(minutes, 1), 'f', 2).rightJustified(5, '0')},
      {"{h}", word.left(1)},
      {"{w}", word},
      {"{-}", value < 0 ? "-" : ""},
      {"{+}", value < 0 ? "-" : "+"},
      {"{360}", QString::number(value + (isLongitude && value < 0 ? 360 : 0), 'f', 7)},
      {"{e7}", QString::number(value * 1e7, 'f', 0)},
      {"{semi}", QString::number(value / 180 * std::exp2(31), 'f', 0)}};
  for (const auto &[mark, text] : parts)
    pattern.replace(mark, text);
  return pattern;
}

/// In `row`, X and Y stand for the values.
QString tableOf(const QString &header, const QString &row, const QString &value, LonLat start) {
  QString text = header + '\n';
  for (int i = 0; i < 4; ++i)
    text += QString(row)
                .replace('X', "\1")
                .replace('Y', written(value, start.lat + 0.004 * i, false))
                .replace('\1', written(value, start.lon + 0.01 * i, true)) +
            '\n';
  return header.contains(';') ? text.replace('.', ',') : text;
}

QgsPointXY middleOf(const MapCamera &camera) {
  const Point at = MapProjection(camera.crs, wgs84(), {}).toMap(camera.camera.at(0).centre);
  return {at.x, at.y};
}

} // namespace

/// Coordinates as tables have them.
class PositionsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void eachWayToWriteAPositionComesBack_data() {
    QTest::addColumn<QString>("header");
    QTest::addColumn<QString>("row");
    QTest::addColumn<QString>("value");
    const auto add = [](const QString &header, const QString &row, const QString &value) {
      QTest::newRow(qPrintable(header + ' ' + row + ' ' + value)) << header << row << value;
    };
    for (const char *value :
         {"{a}{h}", "{h}{a}", "{a}° {h}", "{a} {w}", "{v}°", "{v}{h}", "{d}°{m}'{s}\"{h}", "{h} {D}° {M}′",
          "{-}{d}º{m}’{s}”", "{d} {m} {s} {h}", "{-}{d}:{m}:{s}", "{d}d{m}m{s}s{h}", "{d} deg {m}' {s}'' {h}",
          "{D}-{m}-{s}{h}", "{D}{M}{h}", "{D}{m}{s}{h}", "{360}", "{d}Â°{M}'{h}"})
      add("lat\tlon", "Y\tX", value);
    add("Breitengrad;Längengrad", "Y;X", "{a} {h}");
    add("lat;lon", "Y;X", "{d}°{M}' {h}");
    add("lat  lon", "Y   X", "{v}");
    add("LATITUDE,N/S,LONGITUDE,E/W", "Y,X", "{a},{h}");
    add("lon_dir,lon,lat_dir,lat", "X,Y", "{w},{a}");
    add("lat,,lon,", "Y,X", "{D}{M},{h}");
    add("GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef", "Y,X", "{a},{w}");
    add("lat_deg,lat_min,lat_sec,lat_hem,lon_deg,lon_min,lon_sec,lon_hem", "Y,X", "{d},{m},{s},{h}");
    add("Lat (deg),Lat (min),Lon (deg),Lon (min)", "Y,X", "{-}{d},{M}");
    add("latitudeE7,longitudeE7", "Y,X", "{e7}");
    add("position_lat,position_long\nsemicircles,semicircles", "Y,X", "{semi}");
    add("n,lat,lon\n,degrees_north,degrees_east", "1,Y,X", "{360}");
    add("lat;lon;ele\n[°];[°];[m]\nSmp;Smp;Avg", "Y;X;1.5", "{v}");
    add("wind,lat,lon", "S,Y,X", "{v}");
    add("name,LatLng", "a,\"Y, X\"", "{v}");
    add("\"lon,lat\",n", "\"[X,Y]\",1", "{v}");
    add("location,coordinates", "Here,Y X", "{h}{d} {M}");
    add("Position,n", "YX,1", "{a}{h}");
    add("n;lat/lon", "1;Y / X", "{v}");
    add("lat_lon,n", "YX/,1", "{+}{a}");
    add("WKT,n", "POINT (X Y),1", "{v}");
    add("Callsign,Position", "AB1,\"Y,X\"", "{v}");
  }
  void eachWayToWriteAPositionComesBack() {
    QFETCH(QString, header);
    QFETCH(QString, row);
    QFETCH(QString, value);
    Random random(qHash(header + value) % 1000);
    for (int quarter = 0; quarter < 5; ++quarter) {
      // The last crosses both the equator and Greenwich.
      const LonLat start = quarter == 4 ? LonLat{-0.0153, -0.0061}
                                        : LonLat{random.between(0, 179) * (quarter % 2 == 0 ? 1 : -1),
                                                 random.between(0, 80) * (quarter < 2 ? 1 : -1)};
      const QString table = tableOf(header, row, value, start);
      const ReadRoute route(newFile("csv", table), {{"RECORDED_TIMES", false}});
      QVERIFY2(route.said.isEmpty() && route.runs(start, {start.lon + 0.03, start.lat + 0.012}),
               qPrintable(table + route.said + route.log));
    }
  }

  void aHeaderOrARangeSettlesWhatTheValuesLeaveOpen() {
    QVERIFY(ReadRoute(newFile("csv", "Lat (S),Lon (W)\n34.9,56.2\n34.8,56.1\n"))
                .runs({-56.2, -34.9}, {-56.1, -34.8}));
    QVERIFY(ReadRoute(newFile("csv", "lat,lon\ndeg_N,degrees_west\n34.9,56.2\n34.8,56.1\n"))
                .runs({-56.2, 34.9}, {-56.1, 34.8}));
    QVERIFY(ReadRoute(newFile("csv", "n,pos\n1,40 -89.9\n2,40 -90.1\n3,40 -90.2\n"))
                .runs({-89.9, 40}, {-90.2, 40}));
    QVERIFY(ReadRoute(newFile("csv", "n,pos\n1,139 35\n2,139.1 35\n")).runs({139, 35}, {139.1, 35}));
    QVERIFY(ReadRoute(newFile("csv", "lat,lat_min,lat_max,lon\n48,47,49,11\n49,48,50,11\n"))
                .runs({11, 48}, {11, 49}));
  }

  void whatCouldBeReadTwoWaysIsRefused_data() {
    QTest::addColumn<QString>("table");
    QTest::addColumn<QString>("cause");
    const auto add = [](const QString &table, const QString &cause) {
      QTest::newRow(qPrintable(table)) << table << cause;
    };
    add("n,position\n1,48.1 11.5\n2,48.2 11.6\n", "may have the latitude or the longitude first");
    add("lat,lon\n-34.9N,56.2W\n-34.8N,56.1W\n", "minus goes against its hemisphere");
    add("lat,lon\n56.2W,34.9S\n56.1W,34.8S\n", "letter of the other axis");
    add("lat,N/S,lon,E/W\n34.9,S,56.2,O\n34.8,S,56.1,O\n", "“O”, which is no hemisphere");
    add("lat,lon\n140N,500W\n144N,511W\n", "no degrees");
    add("lat,lon\n4807.038,1131.000\n4807.5,1131.5\n", "no degrees");
    add("lat,lon\n48°71'N,11°05'E\n48°07'N,11°06'E\n", "Row 2");
    add("lat,lon\n34D54M10S,11D05M10S\n34D55M10S,11D05M10S\n", "Row 2");
    add("lat,lon\n48,11\ndeg,deg\n48.1,11\n", "Row 3");
    add("Lat,Lon (W)\n34.9,-56.2\n34.8,-56.1\n", "Keep one of the two");
  }
  void whatCouldBeReadTwoWaysIsRefused() {
    QFETCH(QString, table);
    QFETCH(QString, cause);
    const ReadRoute route(newFile("csv", table));
    TL_VERIFY_CONTAINS(route.said, cause);
    QVERIFY(!route.camera);
  }

  void aTableMeansTheSameWhereverItIsGiven() {
    const QString text = "Our "
                         "boats\nname;lat;NS;lon;EW\n;deg;;deg;\nElsewhere;10;N;oops;E\nTern;34,9;S;56,2;"
                         "W\nTern;34,8;S;56,1;W\n";
    QStringList tables;
    for (const char *suffix : {"csv", "txt"})
      tables << newFile(suffix, text) + "|subset=name='Tern'"
             << newFile(suffix, QString(text).remove("Elsewhere;10;N;oops;E\n"));
    auto *layer = new QgsVectorLayer(newFile("csv", text.section('\n', 1)) + "|subset=name='Tern'", "boats");
    QgsProject::instance()->addMapLayer(layer);
    const QString other =
        addLayer("other", "Point?crs=EPSG:4326&field=name:string", {{"Point(-56.15 -34.85)", {"Buoy"}}})
            ->id();
    for (const QString &table : tables << layer->id()) {
      QVERIFY2(ReadRoute(table).runs({-56.2, -34.9}, {-56.1, -34.8}),
               qPrintable(table + ReadRoute(table).said));
      Call tour("buildtour", {{"STOPS", table}});
      QVERIFY(middleOf(tour.camera()).distance(-56.2, -34.9) < 1e-4);
      for (const QVariantMap &given :
           {QVariantMap{{"LAYERS", table}}, QVariantMap{{"LAYERS", other}, {"EXTENT", table}}}) {
        Call still("labeltimeline", with(given, {{"LABEL", "name"}, {"SOLVER", 3}}));
        QCOMPARE(still.error(), "");
        QVERIFY(middleOf(still.camera()).distance(-56.15, -34.85) < 1e-3);
      }
    }
    TL_VERIFY_CONTAINS(ReadRoute(newFile("txt", text) + "|subset=boat='Tern'").said, "uses the field “boat”");
  }

  void longitudesUpTo360AreNotCutAtGreenwich() {
    const QString layer = addLayer("ship", "Point?crs=EPSG:4326&field=name:string",
                                   {{"Point(358 50)", {"A"}}, {"Point(2 51)", {"B"}}})
                              ->id();
    for (const QString &ship : {newFile("csv", "name,lon,lat\nA,358,50\nB,2,51\n"), layer}) {
      Call still("labeltimeline", {{"LAYERS", ship}, {"LABEL", "name"}, {"SOLVER", 3}});
      QVERIFY(middleOf(still.camera()).distance(0, 50.5) < 0.1);
      QCOMPARE(still.layer("ACTIVITIES")->featureCount(), 2);
    }
  }
};

TL_QGIS_TEST_MAIN(PositionsTest)
#include "positions_test.moc"
