#include "processing/algorithms/parameters/parameters.h"
#include "tests/support/film.h"
#include "tests/support/followed_film.h"
#include "tests/support/number_checks.h"
#include "tests/support/period_tables.h"
#include "tests/support/planned_film.h"
#include "tests/support/race_files.h"

#include <qgsprocessingregistry.h>

using namespace tl;
using namespace tl::test;

namespace {

QString smallRace(RaceShape shape = RaceShape::Pack) {
  return writeRaceTable("race.csv", madeUpRace(3, {.shape = shape, .riders = 6}));
}

/// Returns a race along the equator, in which Bea passes Ann halfway, and Cy rides 600 m to the north.
QString overtaking() {
  Race race{{.name = "Ann", .fixes = {}}, {.name = "Bea", .fixes = {}}, {.name = "Cy", .fixes = {}}};
  for (int fix = 0; fix <= 30; ++fix) {
    const double seconds = 4 * fix;
    const bool annLeads = fix < 15;
    race[0].fixes.push_back({.seconds = seconds, .position = {10 * seconds, 0}, .rank = annLeads ? 1 : 2});
    race[1].fixes.push_back(
        {.seconds = seconds, .position = {10.1 * seconds - 6, 1}, .rank = annLeads ? 2 : 1});
    race[2].fixes.push_back({.seconds = seconds, .position = {9.9 * seconds - 20, 600}, .rank = 3});
  }
  return writeRaceTable("overtaking.csv", race);
}

SpanSet showingsOf(const QString &text, const PlannedLabels &labels) {
  std::vector<Span> spans;
  for (const PlannedLabel &label : labels) {
    if (label.firstLook().text == text)
      spans.push_back(label.span);
  }
  return merged(spans);
}

QString refusalOf(const QVariantMap &changes) {
  return Call("labeltimeline", with(followingAllIn(smallRace()), changes)).error();
}

} // namespace

class FollowTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().clear(); }

  void allRidersStayInViewWithNoExtent_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::addColumn<double>("reach");
    QTest::addColumn<double>("fill");
    QTest::newRow("wide") << QVariantMap() << 0.9 << 0.5;
    QTest::newRow("a boolean from a script") << QVariantMap{{"FOLLOW", true}} << 0.9 << 0.5;
    QTest::newRow("vertical") << QVariantMap{{"FRAME", 1}} << 0.9 << 0.5;
    QTest::newRow("heading up") << QVariantMap{{"ORIENTATION", 0}} << 0.9 << 0.4;
    QTest::newRow("in degrees") << QVariantMap{{"CRS", "EPSG:4326"}} << 0.9 << 0.5;
    QTest::newRow("safe area") << QVariantMap{{"SAFE_AREA", 20}} << 0.6 << 0.25;
  }
  void allRidersStayInViewWithNoExtent() {
    QFETCH(QVariantMap, options);
    QFETCH(double, reach);
    QFETCH(double, fill);
    const QString table = smallRace(RaceShape::LateStarter);
    Call call("labeltimeline", with(followingAllIn(table), options));
    QCOMPARE(call.error(), "");
    QCOMPARE(call.warnings(), "");
    const MapCamera camera = call.camera();
    const Following found = followingOf(ridersInTable(table, camera), camera.camera);
    VERIFY_THAT(found.reach, <, reach);
    VERIFY_THAT(found.fill, >, fill);
    VERIFY_THAT(found.jolt, <, 2);
    QCOMPARE(camera.camera.at(5000).rotation != 0, options.contains("ORIENTATION"));
  }

  void onlyThoseWhoLeadAtTheMomentAreFollowed() {
    const QString table = overtaking();
    Call call("labeltimeline", with(followingAllIn(table), {{"FOLLOW", R"("rank" = 1)"}}));
    const MapCamera camera = call.camera();
    VERIFY_THAT(followingOf(ridersInTable(table, camera, 1), camera.camera).reach, <, 0.1);
    VERIFY_THAT(followingOf(ridersInTable(table, camera), camera.camera).reach, >, 1);
  }

  void theExpressionMayAskForTheTime() {
    const QString table = overtaking();
    Call call("labeltimeline",
              with(followingAllIn(table), {{"FOLLOW", "name = if(@frame_number < 200, 'Ann', 'Cy')"}}));
    const MapCamera camera = call.camera();
    const std::vector<FollowedPoint> riders = ridersInTable(table, camera);
    VERIFY_THAT(camera.camera.at(1000).toScreen(riders[0].track.at(1000)).length(), <, 20);
    VERIFY_THAT(camera.camera.at(14'000).toScreen(riders[2].track.at(14'000)).length(), <, 20);
    VERIFY_THAT(followingOf(riders, camera.camera).jolt, <, 2);
  }

  void mustShowNamesWhoeverIsFirst() {
    // The names of Ann and Bea always overlap, and Bea's weighs far more.
    const QVariantMap film = with(followingAllIn(overtaking()), {{"WEIGHT", "if(name = 'Bea', 100, 1)"}});
    QVERIFY(showingsOf("Ann", timelineOf(film)).empty());
    const PlannedLabels labels = timelineOf(with(film, {{"MUST_SHOW", R"("rank" = 1)"}}));
    QCOMPARE(showingsOf("Ann", labels), (SpanSet{{0, 7500}}));
    QCOMPARE(showingsOf("Bea", labels), (SpanSet{{7500, 15'000}}));
    // Cy's name is in nobody's way, so it stays when MUST_SHOW moves on from it.
    const PlannedLabels apart =
        timelineOf(with(film, {{"MUST_SHOW", "name = if(@frame_number < 200, 'Cy', 'Bea')"}}));
    QCOMPARE(showingsOf("Cy", apart), (SpanSet{{0, 15'000}}));
  }

  void mustShowHandsOverWhereOnlyOneNameIsAllowed() {
    const PlannedLabels labels = timelineOf(with(
        followingAllIn(overtaking()), {{"MUST_SHOW", R"("rank" = 1)"}, {"MAX_ACTIVE", 1}, {"LEADER", 80}}));
    QCOMPARE(showingsOf("Ann", labels), (SpanSet{{0, 7500}}));
    QCOMPARE(showingsOf("Bea", labels), (SpanSet{{7500, 15'000}}));
  }

  void whatMakesAFollowedFilmOddIsNamed() {
    const QVariantMap film = followingAllIn(overtaking());
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(film, {{"MAX_PAUSE", 0.01}})).error(), "MAX_PAUSE");
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(film, {{"FOLLOW", "@map_scale > 0"}})).warnings(),
                       "FOLLOW asks for @map_scale");
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(film, {{"END_TIME", raceTimeText(3600)}})).warnings(),
                       "The followed points are there for only");
  }

  void theFollowedAreTheSubjectOfFocus() {
    Call call("labeltimeline", with(followingAllIn(overtaking()),
                                    {{"FOLLOW", "name = 'Cy'"}, {"SCALE", 8000}, {"FOCUS", 10}}));
    QCOMPARE(call.warnings(), "");
    std::map<bool, double> weightByIsFollowed;
    for (const PlannedLabel &label : labelsPlannedBy(call))
      weightByIsFollowed[label.firstLook().text == "Cy"] = label.weight;
    VERIFY_NEAR(weightByIsFollowed[true], 10, 0.1);
    VERIFY_NEAR(weightByIsFollowed[false], 1.1, 0.1);
  }

  void aFloatingNameIsAsNearToTheSubjectAsItsPoint() {
    const PlannedLabels labels =
        timelineOf(with(followingAllIn(overtaking()), {{"LEADER", 100}, {"FOCUS", 10}, {"WEIGHT", "1"}}));
    QCOMPARE(int(labels.size()), 3);
    for (const PlannedLabel &label : labels) {
      QVERIFY(label.offsets.has_value());
      VERIFY_NEAR(label.weight, 10, 0.01);
    }
  }

  void mustShowPassesOverALayerThatLacksItsField() {
    const QString marks =
        addLayer("marks", "Point?crs=EPSG:4326&field=name:string", {{"Point(10 0)", {"Start"}}})->id();
    QVariantMap film = with(followingAllIn(overtaking()), {{"MUST_SHOW", R"("rank" = 1)"}});
    film["LAYERS"] = film["LAYERS"].toStringList() << marks;
    QCOMPARE(showingsOf("Ann", timelineOf(film)).at(0).start, 0);
  }

  void aFixedScaleIsKeptAndWarnsIfNotAllFit() {
    const QVariantMap film = followingAllIn(overtaking());
    QCOMPARE(Call("labeltimeline", with(film, {{"SCALE", 5000}})).warnings(), "");
    Call close("labeltimeline", with(film, {{"SCALE", 1000}}));
    TL_VERIFY_CONTAINS(close.warnings(), "At 1:1000, not all followed points stay in view");
    const Camera camera = close.camera().camera;
    VERIFY_NEAR(rangeOf(camera, camera.period(), &View::pixelSize).first, 0.26458, 1e-4);
    VERIFY_NEAR(rangeOf(camera, camera.period(), &View::pixelSize).second, 0.26458, 1e-4);
  }

  void ridersKeepClearOfATitleAndOfKeptAreas() {
    decorate("TitleLabel", {{"Label", "A race"}, {"Placement", 4}});
    const QString table = smallRace();
    Call call("labeltimeline", with(followingAllIn(table), {{"KEEP_CLEAR", QVariantList{0, 0, 600, 720}}}));
    const MapCamera camera = call.camera();
    for (const Box &bounds : screenBoundsOf(ridersInTable(table, camera), camera.camera))
      VERIFY_THAT(bounds.left, >, -40);
    decorate("TitleLabel",
             {{"Label", "A\nvery\nhigh\ntitle\nof\nmany\nshort\nlines\nof\ntext"}, {"Placement", 4}});
    const MapCamera under = Call("labeltimeline", followingAllIn(table)).camera();
    for (const Box &bounds : screenBoundsOf(ridersInTable(table, under), under.camera))
      VERIFY_THAT(bounds.top(), <, 200);
  }

  void aRaceAcrossTheDateLineStaysInOnePiece() {
    Race race = madeUpRace(3, {.riders = 4});
    const Point middle = race[0].fixes[30].position;
    for (Rider &rider : race) {
      for (RaceFix &fix : rider.fixes)
        fix.position = fix.position - middle;
    }
    const QString table = writeRaceTable("pacific.csv", race, 180);
    project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
    Call call("labeltimeline", followingAllIn(table));
    TL_VERIFY_CONTAINS(call.warnings(), "The project's CRS cannot show the followed points in one piece");
    const MapCamera camera = call.camera();
    VERIFY_THAT(rangeOf(camera.camera, camera.camera.period(), &View::pixelSize).second, <, 2);
    VERIFY_THAT(followingOf(ridersInTable(table, camera), camera.camera).reach, <, 0.9);
    const Call chosen("labeltimeline", with(followingAllIn(table), {{"CRS", "EPSG:3857"}}));
    QCOMPARE(chosen.error(), "");
    TL_VERIFY_CONTAINS(chosen.warnings(), "cuts through the followed points");
  }

  void whatCannotBeFollowedIsRefusedWithItsCause() {
    TL_VERIFY_CONTAINS(refusalOf({{"FOLLOW", R"("rank" > 99)"}}), "is true for no moving point");
    TL_VERIFY_CONTAINS(
        refusalOf({{"START_TIME", "2001-01-01T00:00:00"}, {"END_TIME", "2001-01-02T00:00:00"}}),
        "which runs from 2001-01-01");
    TL_VERIFY_CONTAINS(refusalOf({{"FOLLOW", R"("place" = 1)"}}),
                       "FOLLOW uses the field “place”, which layer “race”");
    TL_VERIFY_CONTAINS(refusalOf({{"FOLLOW", R"("rank" <)"}}), "is no valid expression");
    TL_VERIFY_CONTAINS(refusalOf({{"TRACK_ID", ""}}), "FOLLOW needs points that move");
  }

  void optionsThatDoNothingGetAWarning() {
    const QVariantMap film = followingAllIn(smallRace());
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(film, {{"EXTENT", "0,1,0,1 [EPSG:4326]"}})).warnings(),
                       "EXTENT is not used");
    Call still("labeltimeline", with(film, {{"FOLLOW", " "}, {"SCALE", 3000}}));
    TL_VERIFY_CONTAINS(still.warnings(), "do nothing without FOLLOW");
    QCOMPARE(int(still.camera().camera.keyframes().size()), 2);
  }

  void theFilmHasNoMarkerOfATraveller() {
    Call call("labeltimeline",
              with(followingAllIn(smallRace()), {{"VIEW_WIDTH", 320}, {"VIEW_HEIGHT", 180}}));
    const QVariantMap film{{"ACTIVITIES", call.layer("ACTIVITIES")->id()},
                           {"CAMERA", call.layer("CAMERA")->id()},
                           {"FROM", 7},
                           {"TO", 8},
                           {"FPS", 1}};
    const auto frameWith = [&](bool marker) {
      const QString folder = scratchPath(QString("marker%1").arg(marker));
      const Call exported("exportanimation",
                          with(film, {{"MARKER", marker}, {"TRAIL", marker}, {"FRAMES", folder}}));
      return QImage(QDir(folder).entryInfoList({"*.png"}).value(0).filePath());
    };
    const QImage plain = frameWith(false);
    QVERIFY(!plain.isNull());
    QVERIFY(frameWith(true) == plain);
  }

  void thePanelOpensAFollowedFilmAndPlansItAgain() {
    const PlannedFilm film(
        "labeltimeline",
        with(followingAllIn(overtaking()), {{"FOLLOW", R"("rank" = 3)"}, {"FOCUS", 10}, {"SCALE", 8000}}));
    PanelSession panel(film.labels, film.camera);
    QVERIFY(panel.session.film());
    QCOMPARE(panel.session.film()->index().instance().presences().back().weight, 10.0);
    panel.hideAlways("Cy");
    QVERIFY(showingsOf("Cy", readPlannedLabels(featuresOf(film.labels))).empty());
    const StoredRequest stored = storedRequests::of(film.labels);
    QCOMPARE(Call(stored.algorithm, stored.parameters).camera().id, cameraOf(film.camera).id);
  }

  void theDialogsFirstScreenHasFollow() {
    const QgsProcessingAlgorithm &timeline =
        *QgsApplication::processingRegistry()->algorithmById("temporallabeling:labeltimeline");
    QVERIFY(!timeline.parameterDefinition("FOLLOW")->flags().testFlag(compat::kAdvanced));
    QVERIFY(timeline.parameterDefinition("STEADY")->flags().testFlag(compat::kAdvanced));
  }
};

TL_QGIS_TEST_MAIN(FollowTest)
#include "follow_test.moc"
