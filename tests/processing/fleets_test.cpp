#include "processing/input/fleet/fleet_layer.h"
#include "processing/input/fleet/open_fleets.h"
#include "processing/output/rows/labeled_layers.h"
#include "processing/qgis/map_crs.h"
#include "tests/support/film.h"
#include "tests/support/number_checks.h"
#include "tests/support/period_tables.h"
#include "tests/support/planned_film.h"
#include "tests/support/race_files.h"

#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>

#include <QProcess>
#include <QStandardPaths>

using namespace tl;
using namespace tl::test;

namespace {

/// A boat sails 1000 m to the east in 100 s, with a fix every 10 s.
struct Boat {
  QString name;
  double north = 0;
  double start = 0;
  bool hasTimes = true;

  /// Joins a text for each fix, in which %1 is the longitude, %2 the latitude, %3 the time and %4 its Unix
  /// seconds.
  QString fixesAs(const QString &pattern, const QString &separator = {}) const {
    QStringList texts;
    for (int fix = 0; fix <= 10; ++fix) {
      const QgsPointXY place = racePlaceOf({100.0 * fix, north});
      const double seconds = start + 10 * fix;
      texts << QString(pattern)
                   .replace("%1", QString::number(place.x(), 'f', 8))
                   .replace("%2", QString::number(place.y(), 'f', 8))
                   .replace("%3", raceTimeText(seconds))
                   .replace("%4", QString::number(kRaceStart + qint64(seconds)));
    }
    return texts.join(separator);
  }
};

using Boats = std::vector<Boat>;

Boats annAndBea() {
  return {{.name = "Ann"}, {.name = "Bea", .north = 200, .start = 100}};
}

QString writeGpx(const QString &fileName, const Boats &boats, const QString &waypoints = {}) {
  QString text = "<?xml version='1.0'?><gpx version='1.1' creator='test'>" + waypoints;
  for (const Boat &boat : boats)
    text += "<trk>" + (boat.name.isEmpty() ? QString() : "<name>" + boat.name + "</name>") + "<trkseg>" +
            boat.fixesAs(boat.hasTimes ? "<trkpt lon='%1' lat='%2'><time>%3</time></trkpt>"
                                       : "<trkpt lon='%1' lat='%2'/>") +
            "</trkseg></trk>";
  QDir().mkpath(QFileInfo(scratchPath(fileName)).path());
  return writeFile(fileName, (text + "</gpx>").toUtf8());
}

QString writeKml(const QString &fileName, const Boats &boats) {
  QString text = "<?xml version='1.0'?><kml xmlns='http://www.opengis.net/kml/2.2' "
                 "xmlns:gx='http://www.google.com/kml/ext/2.2'><Document>";
  for (const Boat &boat : boats)
    text += "<Folder><name>Of " + boat.name + "</name><Placemark><name>" + boat.name + "</name><gx:Track>" +
            boat.fixesAs("<when>%3</when>") + boat.fixesAs("<gx:coord>%1 %2 0</gx:coord>") +
            "</gx:Track></Placemark></Folder>";
  return writeFile(fileName, (text + "</Document></kml>").toUtf8());
}

QString writeGeoJson(const QString &fileName, const Boats &boats) {
  QStringList features;
  for (const Boat &boat : boats)
    features << R"({"type":"Feature","properties":{"name":")" + boat.name + R"(","coordTimes":[)" +
                    boat.fixesAs("\"%3\"", ",") + R"(]},"geometry":{"type":"LineString","coordinates":[)" +
                    boat.fixesAs("[%1,%2]", ",") + "]}}";
  return writeFile(fileName,
                   (R"({"type":"FeatureCollection","features":[)" + features.join(',') + "]}").toUtf8());
}

QgsVectorLayer *measuredLines(const Boats &boats, const QString &measure = "%4") {
  std::vector<Row> rows;
  rows.reserve(boats.size());
  for (const Boat &boat : boats)
    rows.push_back({"LineStringM(" + boat.fixesAs("%1 %2 " + measure, ",") + ")", {boat.name}});
  return addLayer("boats", "LineStringM?crs=EPSG:4326&field=name:string", rows);
}

QgsVectorLayer *loaded(const QString &source, const QString &provider = "ogr") {
  auto *layer = new QgsVectorLayer(source, "loaded", provider);
  project().addMapLayer(layer);
  return layer;
}

QVariantMap filmOf(const QStringList &layers, const QVariantMap &more = {}) {
  return with({{"LAYERS", layers}, {"DURATION", 20}, {"CRS", "EPSG:3857"}, {"SOLVER", 2}}, more);
}

/// Describes each showing by its text, and a moving one also by its seconds and the metres that it goes east.
QStringList summaryOf(const PlannedLabels &labels) {
  QStringList lines;
  for (const PlannedLabel &label : labels) {
    const double metres = label.anchor.at(label.span.end).x - label.anchor.at(label.span.start).x;
    lines << label.firstLook().text + (metres == 0 ? QString()
                                                   : QString(" %1-%2 s %3 m")
                                                         .arg(toSeconds(label.span.start))
                                                         .arg(toSeconds(label.span.end))
                                                         .arg(std::lround(metres)));
  }
  lines.sort();
  return lines;
}

QStringList annThenBea() {
  return {"Ann 0-10 s 1000 m", "Bea 10-20 s 1000 m"};
}

QStringList movingNamesOf(const QStringList &layers) {
  QStringList names;
  for (const PlannedLabel &label : timelineOf(filmOf(layers))) {
    if (label.anchor.moves())
      names << label.firstLook().text;
  }
  names.sort();
  return names;
}

struct Dot {
  QString colour;
  double size = 0;
};

/// Returns the symbols that the layers of fixes give to the tracks, by their names.
QMap<QString, Dot> dotsOf(const QStringList &layers) {
  QgsProcessingContext context;
  context.setProject(&project());
  QgsProcessingFeedback silent;
  const Run run(context, silent);
  QMap<QString, Dot> dots;
  for (const ChosenLayer &chosen :
       openLayersAndFleets({.parameter = "LAYERS", .value = layers},
                           {.isTimeline = true, .trackId = {}, .timeFields = {}}, run)) {
    auto *fixes = qobject_cast<QgsVectorLayer *>(chosen.layer);
    QgsRenderContext rendering;
    fixes->renderer()->startRender(rendering, fixes->fields());
    for (const QgsFeature &fix : featuresOf(fixes)) {
      const auto *symbol =
          dynamic_cast<QgsMarkerSymbol *>(fixes->renderer()->originalSymbolForFeature(fix, rendering));
      dots[fix.attribute(kTrackNameField).toString()] = {.colour = symbol->color().name(),
                                                         .size = symbol->size()};
    }
    fixes->renderer()->stopRender(rendering);
  }
  return dots;
}

} // namespace

class FleetsTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().clear(); }

  void recordingsAreNamedMovingPointsWithNoOptions_data() {
    QTest::addColumn<QString>("kind");
    for (const char *kind : {"two files", "one file", "tracks", "track_points", "QGIS's GPX provider", "KML",
                             "GeoJSON", "M", "M in milliseconds"})
      QTest::newRow(kind) << kind;
  }
  void recordingsAreNamedMovingPointsWithNoOptions() {
    QFETCH(QString, kind);
    const Boats boats = annAndBea();
    const QString both = writeGpx("both.gpx", boats);
    const std::map<QString, std::function<QStringList()>> layersByKind{
        {"two files",
         [&] {
           return QStringList{writeGpx("a.gpx", {boats[0]}), writeGpx("b.gpx", {boats[1]})};
         }},
        {"one file", [&] { return QStringList{both}; }},
        {"tracks", [&] { return QStringList{loaded(both + "|layername=tracks")->id()}; }},
        {"track_points", [&] { return QStringList{loaded(both + "|layername=track_points")->id()}; }},
        {"QGIS's GPX provider", [&] { return QStringList{loaded(both + "?type=track", "gpx")->id()}; }},
        {"KML", [&] { return QStringList{writeKml("both.kml", boats)}; }},
        {"GeoJSON", [&] { return QStringList{writeGeoJson("both.geojson", boats)}; }},
        {"M", [&] { return QStringList{measuredLines(boats)->id()}; }},
        {"M in milliseconds", [&] { return QStringList{measuredLines(boats, "%4000")->id()}; }}};
    Call call("labeltimeline", filmOf(layersByKind.at(kind)()));
    QCOMPARE(call.error(), "");
    QCOMPARE(call.warnings(), "");
    QCOMPARE(summaryOf(labelsPlannedBy(call)), annThenBea());
    QCOMPARE(call.camera().clock.epoch, double(kRaceStart));
  }

  void aFitFileJoinsTheFleetUnderItsOwnName() {
    if (QStandardPaths::findExecutable("gpsbabel").isEmpty())
      QSKIP("GPSBabel is not installed");
    const QString fit = scratchPath("Bea.fit");
    QCOMPARE(QProcess::execute("gpsbabel", {"-i", "gpx", "-f",
                                            writeGpx("b.gpx", {{.name = {}, .north = 200, .start = 100}}),
                                            "-o", "garmin_fit", "-F", fit}),
             0);
    QCOMPARE(summaryOf(timelineOf(filmOf({writeGpx("a.gpx", {{.name = "Ann"}}), fit}))), annThenBea());
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOf({writeFile("cut.fit", readFile(fit).left(30))})).error(),
                       "LAYERS: GPSBabel cannot read the FIT file");
  }

  void tracksWithEqualOrMissingNamesStayApart() {
    const auto boat = [](const QString &name, int lane) { return Boat{.name = name, .north = 100.0 * lane}; };
    QCOMPARE(movingNamesOf({writeGpx("kim.gpx", {boat("Morning Ride", 0)}),
                            writeGpx("lou.gpx", {boat("Morning Ride", 1)}),
                            writeGpx("max.gpx", {boat("2030-03-17 17:46:40", 2)})}),
             (QStringList{"kim", "lou", "max"}));
    const QString club =
        writeGpx("club.gpx", {boat("Laser", 0), boat("Laser", 1), boat({}, 2), boat({}, 3), boat("Finn", 4)});
    for (const QString &source : {club, club + "|layername=tracks", club + "|layername=track_points"})
      QCOMPARE(movingNamesOf({source}), (QStringList{"Finn", "Laser 1", "Laser 2", "club 3", "club 4"}));
    const PlannedLabels namesakes =
        timelineOf(filmOf({writeGpx("x/ride.gpx", {boat({}, 0)}), writeGpx("y/ride.gpx", {boat({}, 1)})}));
    QCOMPARE(summaryOf(namesakes), (QStringList{"ride (2) 0-20 s 1000 m", "ride 0-20 s 1000 m"}));
    QCOMPARE(int(keysOf(namesakes).size()), 2);
  }

  void twoTracksOnOneWayKeepTheirOwnTimes() {
    const Boats boats{{.name = "Ann"}, {.name = "Bea", .start = 100}};
    QCOMPARE(summaryOf(timelineOf(filmOf({writeKml("same.kml", boats)}))), annThenBea());
    QCOMPARE(summaryOf(timelineOf(filmOf({writeGpx("same.gpx", boats) + "|layername=tracks"}))),
             annThenBea());
  }

  void aPlainCopyOfATrackIsNoSecondVehicle() {
    const Boat ann{.name = "Ann"};
    const QString copy = "<Placemark><name>Path</name><LineString><coordinates>" +
                         ann.fixesAs("%1,%2,0", " ") + "</coordinates></LineString></Placemark></Folder>";
    const QByteArray kml = readFile(writeKml("a.kml", {ann})).replace("</Folder>", copy.toUtf8());
    QCOMPARE(movingNamesOf({writeFile("twice.kml", kml)}), QStringList{"Ann"});
  }

  void trackIdJoinsTheLinesOfOneVehicle() {
    QgsVectorLayer *legs = addLayer("legs", "LineStringM?crs=EPSG:3857&field=ship:integer",
                                    {{"LineStringM(500 0 1900000050, 1000 0 1900000100)", {7}},
                                     {"LineStringM(0 0 1900000000, 400 0 1900000040)", {7}}});
    QCOMPARE(summaryOf(timelineOf(filmOf({legs->id()}, {{"TRACK_ID", "ship"}}))),
             QStringList{"7 0-20 s 1000 m"});
  }

  void aFilterOrASelectionChoosesTracks() {
    const QString both = writeGpx("both.gpx", annAndBea());
    QCOMPARE(movingNamesOf({both + "|layername=track_points|subset=track_fid=1"}), QStringList{"Bea"});
    QgsVectorLayer *tracks = loaded(both + "|layername=tracks");
    tracks->selectByIds({1});
    QCOMPARE(summaryOf(timelineOf(filmOf({tracks->id()}, {{"SELECTED_ONLY", true}}))),
             QStringList{"Bea 0-20 s 1000 m"});
  }

  void strayFixesAreLeftOut() {
    QByteArray gpx = readFile(writeGpx("a.gpx", {{.name = "Ann"}}));
    const QByteArray middle = "lon='" + QByteArray::number(racePlaceOf({500, 0}).x(), 'f', 8) + "'";
    Call call("labeltimeline", filmOf({writeFile("stray.gpx", gpx.replace(middle, "lon='11'"))}));
    TL_VERIFY_CONTAINS(call.warnings(), "Left out 1 stray fixes");
    VERIFY_THAT(call.camera().camera.at(0).pixelSize, <, 1);
  }

  void whatCannotMoveGetsAClearMessage() {
    const Boat drawn{.name = "Plan", .north = 400, .hasTimes = false};
    Call some("labeltimeline", filmOf({writeGpx("mixed.gpx", {annAndBea()[0], drawn, annAndBea()[1]})}));
    TL_VERIFY_CONTAINS(some.warnings(),
                       "LAYERS: the track “Plan” of “mixed” is no moving point. It has no times");
    QCOMPARE(summaryOf(labelsPlannedBy(some)), annThenBea());
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOf({writeGpx("plan.gpx", {drawn})})).error(),
                       "“Plan” of “plan” is no moving point. It has no times");
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOf({writeGpx("void.gpx", {})})).error(),
                       "“void.gpx” has no track");
    const QString cut = writeFile("cut.gpx", readFile(scratchPath("mixed.gpx")).left(500));
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOf({cut})).error(),
                       "LAYERS: the file “" + cut + "” is cut off");
  }

  void theWaypointsOfAFileAreStillLabeled() {
    const QString file =
        writeGpx("marks.gpx", annAndBea(), "<wpt lon='10.004' lat='0.004'><name>Buoy</name></wpt>");
    QCOMPARE(summaryOf(timelineOf(filmOf({file}))), annThenBea() << "Buoy");
  }

  void waypointsThatHaveTheFilmsTimesKeepTheTracksStill() {
    const QString file =
        writeGpx("timed.gpx", annAndBea(),
                 "<wpt lon='10.004' lat='0.004'><time>" + raceTimeText(0) + "</time><name>Buoy</name></wpt>");
    QCOMPARE(summaryOf(timelineOf(filmOf({file}, {{"TIME_FIELD", "time"}}))), QStringList{"Buoy"});
  }

  void linesStayStillWhereNoTimesAreAskedOfThem() {
    const QString lines = measuredLines(annAndBea())->id();
    const QStringList still{"Ann", "Bea"};
    const QVariantMap tour =
        filmOf({lines}, {{"STOPS", addLayer("stop", "Point?crs=EPSG:4326", {{"Point(10.0045 0.001)"}})->id()},
                         {"PLACES", 0},
                         {"STOP_SCALE", 5000},
                         {"DURATION", 0}});
    Call toured("labeltour", tour);
    QCOMPARE(summaryOf(labelsPlannedBy(toured)), still);
    QCOMPARE(summaryOf(timelineOf(filmOf({measuredLines(annAndBea(), "250")->id()}))), still);
    // The lines may be the course on which the events happen.
    const QString events =
        writeFile("events.csv", "name,time,lon,lat\nGun," + raceTimeText(0).toUtf8() + ",10.002,0.004\n");
    Call beside("labeltimeline", filmOf({lines, events}, {{"TIME_FIELD", "time"}}));
    QCOMPARE(summaryOf(labelsPlannedBy(beside)), QStringList(still) << "Gun");
    TL_VERIFY_CONTAINS(beside.log(), "The tracks of “boats” do not move");
    const QStringList followed =
        summaryOf(timelineOf(filmOf({lines, events}, {{"TIME_FIELD", "time"}, {"FOLLOW", "true"}})));
    QCOMPARE(followed.mid(0, 2), annThenBea());
  }

  void trackIdMakesRecordingsMoveUnderAnyCamera() {
    const QStringList file{writeGpx("both.gpx", annAndBea())};
    Call timeline("labeltimeline", filmOf(file, {{"FOLLOW", "true"}}));
    Call built("buildinstance",
               {{"LAYERS", file}, {"CAMERA", timeline.layer("CAMERA")->id()}, {"TRACK_ID", "name"}});
    QCOMPARE(summaryOf(readPlannedLabels(featuresOf(built.layer("PRESENCES")))), annThenBea());
  }

  void eachTrackHasAColourOfItsOwn() {
    Boats boats(12);
    for (int index = 0; Boat & boat : boats)
      boat.name = QString("Boat %1").arg(++index);
    QSet<QString> colours;
    for (const Dot &dot : dotsOf({writeGpx("many.gpx", boats), writeGpx("a.gpx", {{.name = "Ann"}}),
                                  measuredLines({{.name = "Bea"}, {.name = "Cy"}})->id()}))
      colours << dot.colour;
    QCOMPARE(int(colours.size()), 15);
  }

  void aLoadedLayerGivesItsLookAndStaysAsItIs() {
    QgsVectorLayer *line = loaded(writeGpx("a.gpx", {annAndBea()[0]}) + "|layername=tracks");
    line->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsLineSymbol>({{"color", "red"}})));
    QgsPalLayerSettings settings = labelSettings("upper(name)", 31);
    settings.isExpression = true;
    settings.placement = compat::LabelPlacement::Curved;
    setLabeling(line, settings);
    QgsVectorLayer *points =
        loaded(writeGpx("b.gpx", {annAndBea()[1], {.name = "Cy", .north = 500}}) + "|layername=track_points");
    points->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsMarkerSymbol>({{"size", "9"}})));
    const QStringList layers{line->id(), points->id()};
    const QMap<QString, Dot> dots = dotsOf(layers);
    QCOMPARE(dots["Ann"].colour, QColor(Qt::red).name());
    QCOMPARE(dots["Bea"].size, 9.0);
    QVERIFY(dots["Bea"].colour != dots["Cy"].colour);
    Call call("labeltimeline", filmOf(layers));
    const PlannedLabels labels = labelsPlannedBy(call);
    QCOMPARE(summaryOf(labels).front(), "ANN 0-10 s 1000 m");
    QCOMPARE(line->labeling()->settings().placement, compat::LabelPlacement::Curved);
    QCOMPARE(points->renderer()->type(), "singleSymbol");
    // Playback and export mute the labels of the layers that they find here.
    const QList<QgsMapLayer *> found =
        labeledLayersOf(*call.layer("ACTIVITIES"), labels, project().mapLayers().values());
    QVERIFY(found.contains(line));
    QVERIFY(found.contains(points));
  }

  void theExportDrawsEachInItsColour_data() {
    QTest::addColumn<bool>("isInProject");
    QTest::newRow("a file") << false;
    QTest::newRow("a layer with one symbol") << true;
  }
  void theExportDrawsEachInItsColour() {
    QFETCH(bool, isInProject);
    const QString path = writeGpx("pair.gpx", {{.name = "Ann"}, {.name = "Bea", .north = 200}});
    const QStringList file{isInProject ? loaded(path + "|layername=track_points")->id() : path};
    Call call("labeltimeline",
              filmOf(file, {{"FOLLOW", "true"}, {"SYMBOLS", 1}, {"VIEW_WIDTH", 320}, {"VIEW_HEIGHT", 240}}));
    const PlannedLabels labels = labelsPlannedBy(call);
    const Call exported("exportanimation", {{"ACTIVITIES", call.layer("ACTIVITIES")->id()},
                                            {"CAMERA", call.layer("CAMERA")->id()},
                                            {"FROM", 7},
                                            {"TO", 8},
                                            {"FPS", 1},
                                            {"FRAMES", scratchPath("pair")}});
    QCOMPARE(exported.error() + exported.warnings(), "");
    const QImage frame(QDir(scratchPath("pair")).entryInfoList({"*.png"}).value(0).filePath());
    QCOMPARE(int(labels.size()), 2);
    for (const PlannedLabel &label : labels) {
      const Point pixels = call.camera().camera.at(7000).toScreen(label.anchor.at(7000));
      QCOMPARE(frame.pixelColor(int(160 + pixels.x), int(120 - pixels.y)).name(),
               dotsOf(file)[label.firstLook().text].colour);
    }
  }

  void editsOutlastAReopeningAndAnotherFile() {
    const QStringList files{writeGpx("a.gpx", {annAndBea()[0]}),
                            loaded(writeGpx("b.gpx", {annAndBea()[1]}) + "|layername=tracks")->id()};
    const PlannedFilm film("labeltimeline", filmOf(files, {{"FOLLOW", "true"}}));
    PanelSession panel(film.labels, film.camera);
    QVERIFY(panel.session.film());
    panel.hideAlways("Ann");
    QCOMPARE(summaryOf(readPlannedLabels(featuresOf(film.labels))), annThenBea().mid(1));
    QVariantMap again = storedRequests::of(film.labels).parameters;
    again["LAYERS"] =
        QVariantList{writeGpx("c.gpx", {{.name = "Cy", .north = 500}})} + again["LAYERS"].toList();
    QCOMPARE(summaryOf(timelineOf(again)), (QStringList{"Bea 10-20 s 1000 m", "Cy 0-10 s 1000 m"}));
  }

  void aRouteOfSeveralTripsPointsToFleets() {
    const QString file = writeGpx("pair.gpx", {{.name = "Ann"}, {.name = "Bea", .north = 200}});
    TL_VERIFY_CONTAINS(Call("buildcamera", {{"ROUTE", file}, {"RECORDED_TIMES", true}}).error(),
                       "To film all as a fleet");
  }
};

TL_QGIS_TEST_MAIN(FleetsTest)
#include "fleets_test.moc"
