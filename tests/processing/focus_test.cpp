#include "tests/support/film.h"
#include "tests/support/period_tables.h"

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

constexpr int kNavigation = 3;

QgsVectorLayer *named(const QString &layerName, const QString &type, const std::vector<Row> &rows) {
  QgsVectorLayer *layer = addLayer(layerName, type + "?crs=EPSG:3857&field=name:string", rows);
  QgsPalLayerSettings settings = labelSettings("name", 14);
  settings.setDataDefinedProperties({});
  settings.dist = type == "Point" ? 2 : 0;
  settings.placement = type == "Point" ? compat::LabelPlacement::AroundPoint : compat::LabelPlacement::Curved;
  settings.lineSettings().setPlacementFlags(compat::kOnLine);
  setLabeling(layer, settings);
  return layer;
}

QgsVectorLayer *cafes() {
  Random random(4);
  std::vector<Row> rows(200);
  for (int index = 0; Row & row : rows)
    row = {QString("Point(%1 %2)").arg(random.between(-500, 900)).arg(random.between(-700, 900)),
           {QString("Cafe %1").arg(++index)}};
  return named("cafes", "Point", rows);
}

/// The route runs along the first three. The second is far too short for its name.
QgsVectorLayer *streets() {
  return named("streets", "LineString",
               {{"LineString(0 -600, 0 0)", {"Long Lane"}},
                {"LineString(0 0, 90 0)", {"Saint Bartholomew Passage"}},
                {"LineString(90 0, 90 800)", {"High Street"}},
                {"LineString(-300 -200, 300 -200)", {"Cross Road"}}});
}

QgsVectorLayer *route() {
  return addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(0 -400, 0 0, 90 0, 90 400)"}});
}

/// A map unit is one pixel in this film, and the traveller covers about 25 of them in a second.
QVariantMap driveThrough(const QStringList &layers) {
  return {{"LAYERS", layers},  {"ROUTE", route()->id()}, {"CRS", "EPSG:3857"},
          {"SCALE", 3780},     {"DURATION", 36},         {"ORIENTATION", 1},
          {"VIEW_WIDTH", 800}, {"VIEW_HEIGHT", 500},     {"PLACES", 1},
          {"SOLVER", 2},       {"TIME_LIMIT", 60}};
}

PlannedLabels planOf(const QString &algorithm, const QVariantMap &parameters) {
  Call call(algorithm, parameters);
  return labelsPlannedBy(call);
}

SpanSet timesOf(const QString &text, const PlannedLabels &labels) {
  std::vector<Span> spans;
  for (const PlannedLabel &label : labels) {
    if (label.firstLook().text == text)
      spans.push_back(label.span);
  }
  return merged(spans);
}

double weightOf(const QString &text, const PlannedLabels &labels) {
  const auto label =
      std::ranges::find(labels, text, [](const PlannedLabel &own) { return own.firstLook().text; });
  return label == labels.end() ? 0 : label->weight;
}

double medianDistanceFromRoute(const PlannedLabels &labels) {
  const QgsGeometry way = featuresOf(route()).front().geometry();
  std::vector<double> distances;
  for (const PlannedLabel &label : labels) {
    const Point anchor = label.anchor.at(0);
    distances.insert(distances.end(), label.span.length() / 1000,
                     way.distance(QgsGeometry::fromPointXY({anchor.x, anchor.y})));
  }
  std::ranges::sort(distances);
  return distances.at(distances.size() / 2);
}

/// Two points lie so near that only one can be named at a time, and the second weighs less.
QVariantMap rivalsInStillView() {
  QgsVectorLayer *layer =
      addPeriods("Point", {{"Point(300 200)", {"Heavy", newYear(2000), newYear(2020), 9}},
                           {"Point(305 200)", {"Light", newYear(2000), newYear(2020), 1}}});
  return with(twentyYearsOf(layer), {{"PLACES", 0}, {"WEIGHT", "cases"}, {"RETURN_AFTER", 1}});
}

} // namespace

/// FOCUS and MUST_SHOW, which say what a film is about.
class FocusTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aLabelAtTheRouteWeighsFocusTimesOneAtTheEdge() {
    QgsVectorLayer *layer =
        named("places", "Point",
              {{"Point(0 -200)", {"On"}}, {"Point(-100 -300)", {"Near"}}, {"Point(-330 -200)", {"Far"}}});
    const PlannedLabels labels =
        planOf("labelroute", with(driveThrough({layer->id()}), {{"FOCUS", 5}, {"PLACES", 0}}));
    QVERIFY(std::abs(weightOf("On", labels) - 5) < 0.05);
    QVERIFY(weightOf("Near", labels) > 1.2);
    QVERIFY(weightOf("Near", labels) < 4);
    QCOMPARE(weightOf("Far", labels), 1);
  }

  void theFewLabelsOfADriveLieNearTheRoute() {
    const QVariantMap drive =
        with(driveThrough({cafes()->id()}), {{"PRESET", kNavigation}, {"MAX_ACTIVE", 5}});
    const double focused = medianDistanceFromRoute(planOf("labelroute", drive));
    QVERIFY(2 * focused <= medianDistanceFromRoute(planOf("labelroute", with(drive, {{"FOCUS", 1}}))));
  }

  void eachStreetOfTheRouteIsNamedBeforeTheTravellerLeavesIt_data() {
    QTest::addColumn<bool>("isRouteAnObstacle");
    QTest::newRow("free route") << false;
    QTest::newRow("the route as an obstacle") << true;
  }
  void eachStreetOfTheRouteIsNamedBeforeTheTravellerLeavesIt() {
    QFETCH(bool, isRouteAnObstacle);
    QVariantMap drive =
        with(driveThrough({cafes()->id(), streets()->id()}), {{"PRESET", kNavigation}, {"MAX_ACTIVE", 4}});
    drive["OBSTACLES"] = isRouteAnObstacle ? drive["ROUTE"] : QVariant();
    const PlannedLabels labels = planOf("labelroute", drive);
    for (const auto &[street, wanted] : std::map<QString, Span>{{"Long Lane", {0, 16000}},
                                                                {"Saint Bartholomew Passage", {13000, 20000}},
                                                                {"High Street", {17000, 36000}}})
      QVERIFY2(lengthOf(intersection(timesOf(street, labels), {wanted})) >= 2000, qPrintable(street));
    // A name that fits on its street lies on it, and one that does not stands level beside the route.
    for (const PlannedLabel &label : labels) {
      if (label.firstLook().text.startsWith("Saint"))
        QVERIFY(!label.firstLook().angle);
    }
    QVERIFY(std::ranges::any_of(labels, [](const PlannedLabel &label) {
      return label.firstLook().text == "High Street" && label.firstLook().angle;
    }));
  }

  void aStreetThatTheRouteOnlyCrossesGetsNoSign() {
    Call call("labelroute",
              with(driveThrough({streets()->id()}), {{"FOCUS", 4}, {"PRESENCES", "TEMPORARY_OUTPUT"}}));
    int presences = 0;
    for (const PlannedLabel &label : readPlannedLabels(featuresOf(call.layer("PRESENCES")))) {
      if (label.firstLook().text != "Cross Road")
        continue;
      ++presences;
      QVERIFY(label.firstLook().site.has_value());
      QVERIFY(label.weight <= 4);
    }
    QVERIFY(presences > 0);
  }

  void otherLabelsKeepOffTheRoute() {
    // The first choice of QGIS is the upper right, where the route is.
    const QVariantMap drive =
        driveThrough({named("places", "Point", {{"Point(-20 -200)", {"Corner Bakery"}}})->id()});
    const auto coversRoute = [](const PlannedLabels &labels) { return labels.at(0).box().right() > 20; };
    QVERIFY(coversRoute(planOf("labelroute", drive)));
    QVERIFY(!coversRoute(planOf("labelroute", with(drive, {{"FOCUS", 2}}))));
  }

  void aTourIsAboutItsStops() {
    QgsVectorLayer *layer =
        named("places", "Point", {{"Point(20 10)", {"Near"}}, {"Point(450 10)", {"Far"}}});
    const QVariantMap tour{
        {"LAYERS", layer->id()}, {"STOPS", named("stops", "Point", {{"Point(0 0)", {"Square"}}})->id()},
        {"CRS", "EPSG:3857"},    {"STOP_SCALE", 3780},
        {"PLACES", 0},           {"FOCUS", 6}};
    const PlannedLabels labels = planOf("labeltour", tour);
    QVERIFY(weightOf("Near", labels) > 4);
    QCOMPARE(weightOf("Far", labels), 1);
  }

  void aStopsNameStepsBackFromItsMarker() {
    const QString stops = named("stops", "Point", {{"Point(0 0)", {"Square"}}})->id();
    const QVariantMap tour{{"LAYERS", stops}, {"STOPS", stops}, {"CRS", "EPSG:3857"}, {"PADDING", 0}};
    const Box marker = Box().grown(kRoomOfStopMarker / 2);
    QVERIFY(planOf("labeltour", tour).at(0).box().overlaps(marker));
    QVERIFY(!planOf("labeltour", with(tour, {{"PRESET", 1}})).at(0).box().overlaps(marker));
  }

  void aPictureThatHasGoneEndsTheExport() {
    QImage picture(40, 30, QImage::Format_RGB32);
    picture.fill(Qt::green);
    QVERIFY(picture.save(scratchPath("gone.png")));
    const QString stops = named("stops", "Point", {{"Point(0 0)", {"Square"}}})->id();
    Call tour("labeltour", {{"LAYERS", stops},
                            {"STOPS", stops},
                            {"STOP_IMAGE", QgsExpression::quotedString(scratchPath("gone.png"))}});
    QVERIFY(QFile::remove(scratchPath("gone.png")));
    const Call exported("exportanimation", {{"ACTIVITIES", tour.layer("ACTIVITIES")->id()},
                                            {"CAMERA", tour.layer("CAMERA")->id()},
                                            {"FRAMES", scratchPath("gone")}});
    TL_VERIFY_CONTAINS(exported.error(), "Stop 1, “Square”, has the picture");
  }

  void mustShowIsSilentWhereItHoldsAndBlamesAnObstacleWhereNot() {
    // The mill slides into view during the flight.
    const QVariantMap tour{
        {"LAYERS", named("places", "Point", {{"Point(1100 100)", {"Mill"}}})->id()},
        {"STOPS", named("stops", "Point", {{"Point(0 0)", {"West"}}, {"Point(1000 0)", {"East"}}})->id()},
        {"CRS", "EPSG:3857"},
        {"STOP_SCALE", 3780},
        {"MUST_SHOW", "true"}};
    QCOMPARE(Call("labeltour", tour).warnings(), QString());
    QgsVectorLayer *lake = addLayer("lake", "Polygon?crs=EPSG:3857", {{rectangle(900, -100, 400, 400)}});
    TL_VERIFY_CONTAINS(Call("labeltour", with(tour, {{"OBSTACLES", lake->id()}})).warnings(),
                       "only under an obstacle");
  }

  void aStillViewHasNothingToFocusOn() {
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(rivalsInStillView(), {{"FOCUS", 3}})).warnings(),
                       "FOCUS does nothing");
    QCOMPARE(Call("labeltimeline", with(rivalsInStillView(), {{"PRESET", kNavigation}})).warnings(),
             QString());
  }

  void whatMustShowWinsAndOverlapsNothing() {
    const PlannedLabels labels = timelineOf(with(rivalsInStillView(), {{"MUST_SHOW", "name = 'Light'"}}));
    QCOMPARE(timesOf("Light", labels), (SpanSet{{0, 10000}}));
    QCOMPARE(timesOf("Heavy", labels), SpanSet());
  }

  void whatMustShowChangesWithTime() {
    const QString in2010s = "name = 'Light' AND year(@map_start_time) IN (2010, 2011, 2012, 2013)";
    Call call("labeltimeline", with(rivalsInStillView(), {{"MUST_SHOW", in2010s},
                                                          {"PRESENCES", "TEMPORARY_OUTPUT"},
                                                          {"CONFLICTS", "TEMPORARY_OUTPUT"}}));
    const PlannedLabels labels = labelsPlannedBy(call);
    QVERIFY(timesOf("Light", labels).at(0).contains(Span{5010, 6990}));
    QCOMPARE(intersection(timesOf("Light", labels), timesOf("Heavy", labels)), SpanSet());
    // The presences carry it to the single steps.
    const QVariantMap instance{{"PRESENCES", call.layer("PRESENCES")->id()},
                               {"CONFLICTS", call.layer("CONFLICTS")->id()},
                               {"RETURN_AFTER", 1}};
    QVERIFY(timesOf("Light", planOf("solve", instance)).at(0).contains(Span{5010, 6990}));
    QCOMPARE(Call("validate", with(instance, {{"ACTIVITIES", call.layer("ACTIVITIES")->id()}}))["VALID"],
             true);
    Call without("labeltimeline", rivalsInStillView());
    QCOMPARE(Call("validate", with(instance, {{"ACTIVITIES", without.layer("ACTIVITIES")->id()}}))["VALID"],
             false);
  }

  void whatCannotHoldIsReported() {
    Call call("labeltimeline", with(rivalsInStillView(), {{"MUST_SHOW", "true"}}));
    TL_VERIFY_CONTAINS(call.warnings(),
                       "MUST_SHOW for “Light” cannot hold together with MUST_SHOW for “Heavy”");
    QCOMPARE(labelsPlannedBy(call).size(), 1);
    const auto callWith = [](const QVariantMap &more) {
      return Call("labeltimeline", with(rivalsInStillView(), more)).allAsWorded();
    };
    TL_VERIFY_CONTAINS(callWith({{"MUST_SHOW", "name = 'Lihgt'"}}), "is true for no label");
    TL_VERIFY_CONTAINS(callWith({{"MUST_SHOW", "nmae = 'Light'"}}), "uses the field “nmae”");
    TL_VERIFY_CONTAINS(callWith({{"MUST_SHOW", "true"}, {"SOLVER", 3}}), "cannot follow");
  }

  void anEditWinsOverMustShow() {
    QgsVectorLayer *edits =
        addLayer("edits", "None?field=action:string&field=text:string", {{{}, {"hide", "Light"}}});
    const PlannedLabels labels =
        timelineOf(with(rivalsInStillView(), {{"MUST_SHOW", "name = 'Light'"}, {"EDITS", edits->id()}}));
    QCOMPARE(timesOf("Light", labels), SpanSet());
    QCOMPARE(timesOf("Heavy", labels), (SpanSet{{0, 10000}}));
  }
};

TL_QGIS_TEST_MAIN(FocusTest)
#include "focus_test.moc"
