#include "tests/support/film.h"
#include "tests/support/read_route.h"

#include <qgslayertree.h>
#include <qgsvectorfilewriter.h>
#include <qgsziputils.h>

using namespace tl;
using namespace tl::test;

namespace {

QString kmlOf(const QString &content) {
  return newFile("kml",
                 "<kml xmlns='http://www.opengis.net/kml/2.2'><Document>" + content + "</Document></kml>");
}

QString folderOf(const QString &name, const QString &content) {
  return "<Folder><name>" + name + "</name>" + content + "</Folder>";
}

QString pointOf(const QString &name, double longitude, const QString &more = {}) {
  return QString("<Placemark><name>%1</name>%3<Point><coordinates>%2,50</coordinates></Point></Placemark>")
      .arg(name, QString::number(longitude), more);
}

QString lineOf(const QString &name, const QString &coordinates) {
  return "<Placemark><name>" + name + "</name><LineString><coordinates>" + coordinates +
         "</coordinates></LineString></Placemark>";
}

/// A square of a tenth of a degree, with a pin in it.
QString parkOf(const QString &name, double west) {
  return QString("<Placemark><name>%1</name><MultiGeometry><Point><coordinates>%2,50</coordinates></"
                 "Point><Polygon>"
                 "<outerBoundaryIs><LinearRing><coordinates>%3,49.95 %4,49.95 %4,50.05 %3,50.05 %3,49.95"
                 "</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark>")
      .arg(name, QString::number(west + 0.05), QString::number(west), QString::number(west + 0.1));
}

/// Exports the first frame of a plan.
Call exportOver(const QString &background, Call &plan) {
  return {"exportanimation",
          {{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
           {"CAMERA", plan.layer("CAMERA")->id()},
           {"BACKGROUND", background},
           {"TO", 0.001},
           {"FRAMES", scratchPath("over")}}};
}

/// Sorted, and each once.
QStringList valuesOf(const QgsVectorLayer *layer, const char *field) {
  QStringList values;
  for (const QVariant &value : layer->uniqueValues(layer->fields().lookupField(field)))
    values << value.toString();
  values.removeAll({});
  values.sort();
  return values;
}

QStringList stopsOf(const MapCamera &camera) {
  QStringList names;
  for (const StopHold &hold : camera.holds)
    names << hold.name;
  names.removeAll({});
  return names;
}

const QString kThreeFolders =
    folderOf("Beds", pointOf("Inn", 4.0)) + folderOf("Empty", "") +
    folderOf("Day | 1",
             pointOf("Weir", 4.1, "<ExtendedData><Data name='stay'><value>5</value></Data></ExtendedData>") +
                 folderOf("Evening", pointOf("Barn", 4.2)));

} // namespace

class WholeInputTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aFileBringsAllItsFolders_data() {
    QTest::addColumn<QString>("file");
    QTest::newRow("KML") << kmlOf(kThreeFolders);
    QTest::newRow("within one outer folder") << kmlOf(folderOf("My trip", kThreeFolders));
    QgsZipUtils::zip(scratchPath("trip.kmz"), {writeFile("doc.kml", readFile(kmlOf(kThreeFolders)))});
    QTest::newRow("KMZ") << scratchPath("trip.kmz");
  }
  void aFileBringsAllItsFolders() {
    QFETCH(QString, file);
    Call tour("labeltour", {{"LAYERS", file}, {"STOPS", file}, {"HOLD", "stay"}, {"FLIGHT_TIME", 1}});
    QCOMPARE(tour.error() + tour.warnings(), "");
    QCOMPARE(stopsOf(tour.camera()), (QStringList{"Inn", "Weir", "Barn"}));
    QCOMPARE(tour.camera().camera.period().end, 11'000);
    QCOMPARE(valuesOf(tour.layer("ACTIVITIES"), "text"), (QStringList{"Barn", "Inn", "Weir"}));
    QCOMPARE(valuesOf(tour.layer("ACTIVITIES"), "key").size(), 3);
    TL_VERIFY_CONTAINS(tour.log(), "“Day | 1”, “Evening”");
  }

  void eachFolderHasItsOwnNameAndCountsForTheExtent() {
    const QString file = kmlOf(kThreeFolders);
    Call plan("labeltimeline", {{"LAYERS", QStringList{file, file + "|layername=Beds"}}, {"PLACES", 1}});
    QCOMPARE(valuesOf(plan.layer("ACTIVITIES"), "src_layer"), (QStringList{"Beds", "Day | 1", "Evening"}));
    QCOMPARE(plan.layer("ACTIVITIES")->featureCount(), 3);

    // The first folder and the last lie 0.2 degrees apart, which at this latitude are 14.3 km.
    Call framed("labeltimeline", {{"LAYERS", file + "|layername=Beds"}, {"EXTENT", file}});
    QCOMPARE(std::round(framed.camera().settingsAt(0).visibleExtent().width() / 100), 143);
  }

  void aFolderThatIsNamedComesAlone() {
    const QString folder = kmlOf(kThreeFolders) + "|layername=Evening";
    QCOMPARE(stopsOf(Call("buildtour", {{"STOPS", folder}}).camera()), QStringList{"Barn"});
  }

  void theOtherTablesOfADatabaseAreNamed() {
    const QString file = scratchPath("tables.gpkg");
    for (const QString table : {"inns", "weirs"}) {
      QgsVectorFileWriter::SaveVectorOptions options;
      options.layerName = table;
      if (QFile::exists(file))
        options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
      QgsVectorFileWriter::writeAsVectorFormatV3(addLayer(table, "Point?crs=EPSG:4326", {{"Point(4 50)"}}),
                                                 file, {}, options);
    }
    TL_VERIFY_CONTAINS(Call("buildtour", {{"STOPS", file}}).warnings(), "It also has “weirs”");
    QCOMPARE(Call("buildtour", {{"STOPS", file + "|layername=inns"}}).warnings(), "");
  }

  void aLayerThatStartsWithALineNamesEachFeatureOnce_data() {
    QTest::addColumn<QString>("file");
    QTest::addColumn<bool>("isInProject");
    const QString kml = kmlOf(folderOf("Way", lineOf("Lane", "4,50.02 4.2,50.02") + pointOf("Inn", 4.1)));
    const QString json = newFile("geojson", R"({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": "Lane"},
         "geometry": {"type": "LineString", "coordinates": [[4, 50.02], [4.2, 50.02]]}},
        {"type": "Feature", "properties": {"name": "Inn"},
         "geometry": {"type": "Point", "coordinates": [4.1, 50]}}]})");
    QTest::newRow("KML") << kml << false;
    QTest::newRow("a folder") << kml + "|layername=Way" << false;
    QTest::newRow("GeoJSON") << json << false;
    QTest::newRow("GeoJSON in the project") << json << true;
  }
  void aLayerThatStartsWithALineNamesEachFeatureOnce() {
    QFETCH(QString, file);
    QFETCH(bool, isInProject);
    const QString layer = isInProject ? project().addMapLayer(new QgsVectorLayer(file, "way"))->id() : file;
    for (const int places : {0, 1}) {
      Call plan("labeltimeline", {{"LAYERS", layer}, {"PLACES", places}});
      QCOMPARE(valuesOf(plan.layer("ACTIVITIES"), "text"), (QStringList{"Inn", "Lane"}));
      QCOMPARE(plan.layer("ACTIVITIES")->featureCount(), 2);
    }
  }

  void aPlacemarkWithAPinAndAnOutlineIsFramedNamedAndDrawn_data() {
    QTest::addColumn<QString>("file");
    QTest::newRow("first") << kmlOf(parkOf("Park", 4) + pointOf("Inn", 4.5));
    QTest::newRow("after a point") << kmlOf(pointOf("Inn", 4.5) + parkOf("Park", 4));
    QTest::newRow("in a folder of its own")
        << kmlOf(folderOf("Beds", pointOf("Inn", 4.5)) + folderOf("Parks", parkOf("Park", 4)));
  }
  void aPlacemarkWithAPinAndAnOutlineIsFramedNamedAndDrawn() {
    QFETCH(QString, file);
    Call tour("labeltour",
              {{"LAYERS", file}, {"STOPS", file}, {"ORDER_BY", "name = 'Inn'"}, {"FLIGHT_TIME", 0}});
    QCOMPARE(tour.error() + tour.warnings(), "");
    QCOMPARE(stopsOf(tour.camera()), (QStringList{"Park", "Inn"}));
    QCOMPARE(valuesOf(tour.layer("ACTIVITIES"), "text"), (QStringList{"Inn", "Park"}));
    QCOMPARE(tour.layer("ACTIVITIES")->featureCount(), 2);
    QCOMPARE(exportOver(file, tour).error(), "");
    const QImage frame(scratchPath("over/frame_000000.png"));
    QVERIFY(frame.pixelColor(frame.width() / 2, frame.height() / 4) != frame.pixelColor(1, 1));
  }

  void aTableWithoutPositionsAsTheBackgroundIsNotPassedOverInSilence() {
    const QString table = newFile("csv", "name,lon,lat\nInn,4,50\nWeir,4.1,50\n");
    Call plan("labeltimeline", {{"LAYERS", table}});
    TL_VERIFY_CONTAINS(exportOver(newFile("csv", "name,kind\nInn,pub\nWeir,dam\n"), plan).warnings(),
                       "is not drawn");
  }

  void aSourceThatIsGivenTwiceMeansBothItsLayers() {
    const QString file = kmlOf(pointOf("Inn", 4) + pointOf("Weir", 4.1));
    for (const QString name : {"hidden", "upper", "lower"}) {
      QgsMapLayer *twin = project().addMapLayer(new QgsVectorLayer(file, name));
      project().layerTreeRoot()->findLayer(twin)->setItemVisibilityChecked(name != "hidden");
    }
    Call plan("labeltimeline", {{"LAYERS", QStringList{file, file}}, {"PRESENCES", "memory:"}});
    QCOMPARE(valuesOf(plan.layer("PRESENCES"), "src_layer"), (QStringList{"lower", "upper"}));
  }

  void aRoundTripRunsItsDaysAsListed_data() {
    QTest::addColumn<QStringList>("days");
    const QString out = "4,50 4.1,50";
    const QString back = "4.1,50 4.05,49.97 4,50";
    QTest::newRow("with a loop") << QStringList{out, "4.1,50 4.2,50.1 4.3,50 4.1,50", back};
    QTest::newRow("with the longest day last")
        << QStringList{out, "4.1,50 4.1,50.1", "4.1,50.1 3.8,50.2 4,50"};
    QTest::newRow("out and back") << QStringList{out, back};
  }
  void aRoundTripRunsItsDaysAsListed() {
    QFETCH(QStringList, days);
    QString folders;
    for (int day = 0; day < days.size(); ++day)
      folders += folderOf(QString("Day %1").arg(day + 1), lineOf("Leg", days[day]));
    const ReadRoute route(kmlOf(folders), {{"RECORDED_TIMES", false}});
    QCOMPARE(route.said, "");
    QVERIFY2(route.runs({4, 50}, {4, 50}), qPrintable(route.log));
    TL_VERIFY_CONTAINS(route.log, "“Day 1”, “Day 2”");
  }
};

TL_QGIS_TEST_MAIN(WholeInputTest)
#include "whole_input_test.moc"
