#include "tests/support/film.h"
#include "tests/support/labels_on_screen.h"
#include "tests/support/number_checks.h"
#include "tests/support/period_tables.h"
#include "tests/support/planned_film.h"
#include "tests/support/race_files.h"

#include <qgscallout.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

constexpr int kRidersOfPack = 8;
constexpr Time kFilmOfPack = 6000;

void placeAroundPoint(QgsPalLayerSettings &settings) {
  settings.setDataDefinedProperties({});
  settings.placement = compat::LabelPlacement::AroundPoint;
}

/// The pack rides along one line, and is so tight that fixed places cannot name it.
QgsVectorLayer *addPack(const std::function<void(QgsPalLayerSettings &)> &restyle = {}) {
  std::vector<Row> rows;
  for (int rider = 0; rider < kRidersOfPack; ++rider) {
    for (const int seconds : {0, 30, 60}) {
      const double along = 150 + 5 * seconds + 6 * ((rider * (1 + seconds / 30)) % kRidersOfPack);
      rows.push_back({QString("Point(%1 %2)").arg(along).arg(200 + rider),
                      {QString("Rider %1").arg(rider + 1), raceTimeText(seconds)}});
    }
  }
  QgsVectorLayer *layer = addLayer("pack", "Point?crs=EPSG:3857&field=name:string&field=time:string", rows);
  layer->setRenderer(new QgsNullSymbolRenderer);
  QgsPalLayerSettings settings = labelSettings("name", 14);
  if (restyle)
    restyle(settings);
  setLabeling(layer, settings);
  return layer;
}

/// Returns the parameters of `labeltimeline` for a still view of a layer, in which a map unit is one pixel.
QVariantMap stillViewOf(const QgsVectorLayer *layer) {
  return {{"LAYERS", layer->id()},
          {"EXTENT", "0,640,0,400 [EPSG:3857]"},
          {"CRS", "EPSG:3857"},
          {"VIEW_WIDTH", 640},
          {"VIEW_HEIGHT", 400},
          {"DURATION", toSeconds(kFilmOfPack)},
          {"START_TIME", raceTimeText(0)},
          {"END_TIME", raceTimeText(60)},
          {"TIME_LIMIT", 2}};
}

QVariantMap filmOfPack(const QgsVectorLayer *pack, const QVariantMap &more = {{"LEADER", 120}}) {
  return with(with(stillViewOf(pack), {{"TRACK_ID", "name"}, {"TIME_FIELD", "time"}}), more);
}

/// The points stand so close together that only a few can be named at their own places.
QgsVectorLayer *addCluster(const std::function<void(QgsPalLayerSettings &)> &restyle = {},
                           double radius = 9) {
  std::vector<Row> rows{{"Point(80 60)", {"Alone"}}};
  for (int index = 0; index < 8; ++index) {
    const Point point = Point{320, 200} + Rotation::ofDegrees(45 * index).apply({radius, 0});
    rows.push_back({QString("Point(%1 %2)").arg(point.x).arg(point.y), {QString("Stall %1").arg(index + 1)}});
  }
  QgsVectorLayer *layer = addLayer("stalls", "Point?crs=EPSG:3857&field=name:string", rows);
  QgsPalLayerSettings settings = labelSettings("name", 14);
  placeAroundPoint(settings);
  if (restyle)
    restyle(settings);
  setLabeling(layer, settings);
  return layer;
}

void giveRedCallout(QgsPalLayerSettings &settings) {
  auto callout = std::make_unique<QgsManhattanLineCallout>();
  callout->setEnabled(true);
  callout->setLineSymbol(simpleSymbol<QgsLineSymbol>({{"color", "#ff0000"}, {"width", "0.6"}}));
  settings.setCallout(callout.release());
}

LeaderFaults faultsOf(const PlannedLabels &shown, const Camera &camera) {
  LeaderFaults faults;
  for (Time time = 0; time < camera.period().end; time += 40)
    faults.addPicture(labelsOnScreen(shown, camera, time));
  return faults;
}

int floatingCountOf(const PlannedLabels &labels) {
  return int(
      std::ranges::count_if(labels, [](const PlannedLabel &label) { return label.offsets.has_value(); }));
}

double leaderLengthOf(const QString &text, const PlannedLabels &shown) {
  const auto found =
      std::ranges::find(shown, text, [](const PlannedLabel &label) { return label.firstLook().text; });
  return found == shown.end() ? NAN : endOfLeader(found->box()).length();
}

/// Returns how our frame differs from the one that QGIS draws from the stored layer, without the plugin.
QString differenceFromQgis(QgsVectorLayer *labels, QgsVectorLayer *camera, Time time) {
  labels->setRenderer(new QgsNullSymbolRenderer);
  return differenceOf(drawnByQgis(cameraOf(camera), time, {labels}).image, exported(labels, camera, time));
}

int redPixelsIn(const QImage &image) {
  return countOf(image, [](const QColor &color, int, int) {
    return color.red() > 200 && color.green() < 60 && color.blue() < 60;
  });
}

} // namespace

class LeaderLabelsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void allRidersOfAPackStayNamed() {
    const QgsVectorLayer *pack = addPack(placeAroundPoint);
    const PlannedFilm film("labeltimeline", filmOfPack(pack));
    const PlannedLabels shown = readPlannedLabels(featuresOf(film.labels));
    QCOMPARE(floatingCountOf(shown), kRidersOfPack);
    QCOMPARE(labelTimeOf(shown), kRidersOfPack * kFilmOfPack);
    QCOMPARE(faultsOf(shown, film.first->camera()->camera).overlaps, 0);
    VERIFY_THAT(labelTimeOf(timelineOf(filmOfPack(pack, {{"PLACES", 1}}))), <,
                0.7 * kRidersOfPack * kFilmOfPack);
  }

  void aPresetFloatsMovingNamesAndGivesStillLabelsNoLeader() {
    const QgsVectorLayer *pack = addPack();
    QCOMPARE(floatingCountOf(timelineOf(filmOfPack(pack, {{"PRESET", 1}}))), kRidersOfPack);
    QCOMPARE(floatingCountOf(timelineOf(filmOfPack(pack, {{"PRESET", 1}, {"LEADER", 0}}))), 0);
    for (const PlannedLabel &label : timelineOf(with(stillViewOf(addCluster()), {{"PRESET", 1}})))
      VERIFY_THAT(endOfLeader(label.box()).length(), <, 1);
  }

  void theLogSaysIfNotAllNamesFloat() {
    const QgsVectorLayer *pack = addPack();
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOfPack(pack, {{"LEADER", 5}})).log(),
                       "of the 8 moving names float");
    QVERIFY(!Call("labeltimeline", filmOfPack(pack)).log().contains("moving names float"));
  }

  void aNameRestsClearOfALargeSymbol() {
    QgsVectorLayer *pack = addPack(placeAroundPoint);
    pack->setRenderer(
        new QgsSingleSymbolRenderer(simpleSymbol<QgsMarkerSymbol>({{"size", "30"}, {"size_unit", "Pixel"}})));
    pack->setSubsetString("name = 'Rider 1'");
    const PlannedLabel name = timelineOf(filmOfPack(pack, {{"LEADER", 120}, {"PADDING", 0}})).at(0);
    VERIFY_NEAR(endOfLeader(name.box().moved(name.offsetAt(3000))).length(), 15 + 8, 1.5);
  }

  void pinnedRidersDoNotPrintOverEachOther() {
    const PlannedFilm film("labeltimeline",
                           filmOfPack(addPack(), {{"LEADER", 120}, {"PLACES", 1}, {"PINNED", "true"}}));
    QCOMPARE(labelTimeOf(film.first->shownLabels()), kRidersOfPack * kFilmOfPack);
    QCOMPARE(faultsOf(film.first->shownLabels(), film.first->camera()->camera).overlaps, 0);
  }

  void floatingNamesKeepOffAnAreaThatIsKeptClear() {
    const PlannedFilm film(
        "labeltimeline",
        filmOfPack(addPack(), {{"LEADER", 120}, {"KEEP_CLEAR", QVariantList{0, 0, 640, 160}}}));
    QCOMPARE(floatingCountOf(film.first->shownLabels()), kRidersOfPack);
    QCOMPARE(labelTimeOf(film.first->shownLabels()), kRidersOfPack * kFilmOfPack);
    for (Time time = 0; time < kFilmOfPack; time += 100) {
      for (const LabelOnScreen &label :
           labelsOnScreen(film.first->shownLabels(), film.first->camera()->camera, time))
        VERIFY_THAT(label.box.top(), <=, 40);
    }
  }

  void floatingNamesPlayWithoutThePlugin_data() {
    QTest::addColumn<QString>("file");
    QTest::addColumn<bool>("hasOwnCallout");
    QTest::newRow("plain line") << "floating.gpkg" << false;
    QTest::newRow("own callout") << "callout.gpkg" << true;
    QTest::newRow("short cells") << "floating.shp" << false;
    QTest::newRow("degrees") << "floating.geojson" << false;
  }
  void floatingNamesPlayWithoutThePlugin() {
    QFETCH(QString, file);
    QFETCH(bool, hasOwnCallout);
    const QgsVectorLayer *pack = hasOwnCallout ? addPack(giveRedCallout) : addPack();
    Call call("labeltimeline", filmOfPack(pack, {{"LEADER", 120}, {"ACTIVITIES", scratchPath(file)}}));
    QCOMPARE(call.error(), QString());
    auto *labels = new QgsVectorLayer(scratchPath(file), "Labels");
    project().addMapLayer(labels);
    QCOMPARE(floatingCountOf(readPlannedLabels(featuresOf(labels))), kRidersOfPack);
    QgsVectorLayer *camera = call.layer("CAMERA");
    for (const Time time : {0, 2720, 5600})
      QCOMPARE(differenceFromQgis(labels, camera, time), QString());
    QCOMPARE(redPixelsIn(exported(labels, camera, 2720)) > 50, hasOwnCallout);
  }

  void namesFloatUnderACameraThatTurnsAndZooms() {
    QgsVectorLayer *pack = addPack();
    const auto keyframe = [](int seconds, int rotation, double pixelSize) {
      return Row{"Point(320 200)", {seconds, rotation, pixelSize, 640, 640, double(kRaceStart), 10}};
    };
    QgsVectorLayer *camera =
        addLayer("camera",
                 "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                 "field=width_px:integer&field=height_px:integer&field=epoch_s:double&field=time_rate:double",
                 {keyframe(0, 0, 1.5), keyframe(6, 140, 0.8)});
    QgsVectorLayerTemporalProperties &times =
        *qobject_cast<QgsVectorLayerTemporalProperties *>(pack->temporalProperties());
    pack->addExpressionField(R"(to_datetime("time"))", compat::field("moment", QMetaType::QDateTime));
    times.setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    times.setStartField("moment");
    times.setIsActive(true);
    const ShortFilm film(pack, camera, {{"TRACK_ID", "name"}, {"LEADER", 120}});
    const PlannedLabels shown = readPlannedLabels(featuresOf(film.activities));
    QCOMPARE(labelTimeOf(shown), kRidersOfPack * kFilmOfPack);
    QCOMPARE(faultsOf(shown, cameraOf(camera).camera).overlaps, 0);
    QCOMPARE(differenceFromQgis(film.activities, camera, 3000), QString());
  }

  void aFloatingNameCanBeClickedAndEdited() {
    const PlannedFilm film("labeltimeline",
                           filmOfPack(addPack(placeAroundPoint), {{"LEADER", 120}, {"PLACES", 1}}));
    const QStringList before = storedRowsOf(*film.labels);
    const PlannedLabels shown = film.first->shownLabels();
    const std::vector<LabelOnScreen> onScreen = labelsOnScreen(shown, film.first->camera()->camera, 3000);
    QCOMPARE(onScreen.size(), shown.size());
    for (std::size_t index = 0; index < shown.size(); ++index)
      VERIFY_THAT(
          (FilmMoment(*film.first, 3000).centreOf(shown[index]) - onScreen[index].box.centre()).length(), <,
          0.01);

    PanelSession panel(film.labels, film.camera);
    panel.hideAlways("Rider 3");
    QCOMPARE(floatingCountOf(readPlannedLabels(featuresOf(film.labels))), kRidersOfPack - 1);
    panel.putAside("Rider 5", {0, -1});
    const PlannedLabels edited = readPlannedLabels(featuresOf(film.labels));
    const auto moved = std::ranges::find(edited, QString("Rider 5"),
                                         [](const PlannedLabel &label) { return label.firstLook().text; });
    QVERIFY(moved != edited.end());
    VERIFY_THAT((moved->box().centre() + moved->offsetAt(moved->span.start)).y, <, 0);
    QCOMPARE(faultsOf(edited, film.first->camera()->camera).overlaps, 0);
    panel.undo();
    panel.undo();
    QCOMPARE(storedRowsOf(*film.labels), before);
  }

  void theOthersStepAsideForANameThatAnEditPlaces_data() {
    QTest::addColumn<QString>("pinned");
    QTest::newRow("free") << QString();
    QTest::newRow("pinned") << "true";
  }
  void theOthersStepAsideForANameThatAnEditPlaces() {
    QFETCH(QString, pinned);
    const QString edits = writeFile("left.csv", "action,text,side\nplace,Rider 4,left\n");
    const PlannedFilm film(
        "labeltimeline", filmOfPack(addPack(placeAroundPoint),
                                    {{"LEADER", 120}, {"PLACES", 1}, {"EDITS", edits}, {"PINNED", pinned}}));
    const PlannedLabels shown = film.first->shownLabels();
    QCOMPARE(labelTimeOf(shown), kRidersOfPack * kFilmOfPack);
    QCOMPARE(faultsOf(shown, film.first->camera()->camera).overlaps, 0);
    for (const PlannedLabel &label : shown)
      QCOMPARE(label.box().right() < 5 && !label.offsets, label.firstLook().text == "Rider 4");
  }

  void theLeaderOfATurnedNameEndsAtItsText() {
    const PlannedFilm film("labeltimeline", filmOfPack(addPack([](QgsPalLayerSettings &settings) {
                             settings.angleOffset = 40;
                           })));
    QCOMPARE(differenceFromQgis(film.labels, film.camera, 2720), QString());
  }

  void aFilmThatIsOpenedAgainKeepsThePathsOfItsRows() {
    const PlannedFilm film("labeltimeline", filmOfPack(addPack()));
    // Another computer may find other paths for the same film. This stands for one of those.
    const QgsFeature row = featuresOf(film.labels).front();
    film.labels->dataProvider()->changeAttributeValues(
        {{row.id(), {{row.fieldNameIndex(field::kOffsets), "[[0,0,-100],[6,0,-110]] "}}}});
    const PanelSession panel(film.labels, film.camera);
    const PlannedLabels shown = panel.session.film()->shownLabels();
    const auto own = std::ranges::find(shown, row.attribute(field::kLabelId), &PlannedLabel::id);
    QVERIFY(own != shown.end());
    VERIFY_THAT((own->offsetAt(3000) - Point{0, -105}).length(), <, 0.01);
  }

  void leadersNameAllPointsOfACluster_data() {
    QTest::addColumn<int>("symbols");
    QTest::newRow("alone") << 0;
    QTest::newRow("with their symbols") << 1;
  }
  void leadersNameAllPointsOfACluster() {
    QFETCH(int, symbols);
    // Symbols that come with their labels may not overlap, so those points stand further apart.
    const QVariantMap view = with(stillViewOf(addCluster({}, symbols == 1 ? 16 : 9)),
                                  {{"PLACES", 1}, {"SYMBOLS", symbols}, {"PADDING", 0}});
    const PlannedFilm film("labeltimeline", with(view, {{"LEADER", 70}}));
    const PlannedLabels shown = film.first->shownLabels();
    VERIFY_THAT(shown.size(), >, timelineOf(view).size());
    if (symbols == 0)
      QCOMPARE(int(shown.size()), 9);
    VERIFY_THAT(leaderLengthOf("Alone", shown), <, 8);
    const LeaderFaults faults = faultsOf(shown, film.first->camera()->camera);
    QCOMPARE(faults.overlaps, 0);
    QCOMPARE(faults.crossings, 0);
    QCOMPARE(faults.struckLabels, 0);
    QCOMPARE(differenceFromQgis(film.labels, film.camera, 1000), QString());
    // The leaders are the only ink outside the boxes.
    VERIFY_THAT(
        inkOutsideBoxes(exported(film.labels, film.camera, 1000), film.labels, *film.first->camera(), 1000),
        >, 20);
  }

  void aStillLeaderIsTheLayersOwnCallout() {
    const PlannedFilm film("labeltimeline",
                           with(stillViewOf(addCluster(giveRedCallout)), {{"PLACES", 1}, {"LEADER", 70}}));
    film.labels->setRenderer(new QgsNullSymbolRenderer);
    VERIFY_THAT(redPixelsIn(exported(film.labels, film.camera, 1000)), >, 50);
  }

  void onlyAnAreaThatIsTooSmallForItsNameGetsALeader() {
    std::vector<Row> rows{{rectangle(20, 20, 200, 200), {"Wide Heath"}}};
    for (int index = 0; index < 3; ++index)
      rows.push_back({rectangle(400 + 12 * index, 200, 10, 10), {QString("Small Plot %1").arg(index + 1)}});
    QgsVectorLayer *areas = addLayer("areas", "Polygon?crs=EPSG:3857&field=name:string", rows);
    QgsPalLayerSettings settings = labelSettings("name", 14);
    settings.placement = compat::LabelPlacement::Horizontal;
    settings.fitInPolygonOnly = true;
    setLabeling(areas, settings);
    const QVariantMap view = with(stillViewOf(areas), {{"PLACES", 1}});
    QCOMPARE(int(timelineOf(view).size()), 1);
    const PlannedFilm film("labeltimeline", with(view, {{"LEADER", 60}}));
    QCOMPARE(int(film.first->shownLabels().size()), 4);
    for (const PlannedLabel &presence : film.first->index().labels().presences)
      QCOMPARE(endOfLeader(presence.box()).length() > 0, presence.firstLook().text != "Wide Heath");
    QCOMPARE(differenceFromQgis(film.labels, film.camera, 1000), QString());
  }

  void theMaximumDistanceOfALayerIsItsLeader() {
#if _QGIS_VERSION_INT >= 33800
    const QVariantMap view = with(stillViewOf(addCluster([](QgsPalLayerSettings &settings) {
                                    settings.pointSettings().setMaximumDistance(70);
                                    settings.pointSettings().setMaximumDistanceUnit(compat::kPixels);
                                  })),
                                  {{"PLACES", 1},
                                   { "PADDING",
                                     0 }});
    const PlannedLabels shown = timelineOf(view);
    QCOMPARE(int(shown.size()), 9);
    for (const PlannedLabel &label : shown)
      VERIFY_THAT(endOfLeader(label.box()).length(), <, 70.01);
    QCOMPARE(timelineOf(with(view,
                             {{ "LEADER",
                                0 }}))
                 .size(),
             timelineOf(with(view,
                             {{ "LAYERS",
                                addCluster()->id() }}))
                 .size());
#else
    QSKIP("QGIS has a maximum distance since 3.38.");
#endif
  }
};

TL_QGIS_TEST_MAIN(LeaderLabelsTest)
#include "leader_labels_test.moc"
