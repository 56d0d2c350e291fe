#include "tests/support/film.h"
#include "tests/support/number_checks.h"
#include "tests/support/period_tables.h"
#include "tests/support/town_tiles.h"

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
          {"SOLVER", 2},       {"TIME_LIMIT", 60},       {"TILT", 0}};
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
    // A name that does not fit on its street stands level beside the route.
    for (const PlannedLabel &label : labels) {
      if (label.firstLook().text.startsWith("Saint"))
        QVERIFY(!label.firstLook().angle);
    }
    // One that fits lies on it, unless the marker would cut it short.
    const PlannedLabels withoutMarker = planOf("labelroute", with(drive, {{"MARKER_SIZE", 0}}));
    QVERIFY(std::ranges::any_of(withoutMarker, [](const PlannedLabel &label) {
      return label.firstLook().text == "High Street" && label.firstLook().angle;
    }));
  }

  void aSignStandsOnAPlateInsideItsBox() {
    QgsVectorLayer *lane =
        named("streets", "LineString", {{"LineString(0 0, 90 0)", {"Saint Bartholomew Passage"}}});
    Call call("labelroute", with(driveThrough({lane->id()}), {{"FOCUS", 4}, {"PADDING", 0}}));
    const PlannedLabel sign = labelsPlannedBy(call).at(0);
    const Time time = sign.span.start + sign.span.length() / 2;
    const Box box = sign.box().moved(call.camera().camera.at(double(time)).toScreen(sign.anchor.at(time)));
    const QImage frame = exported(call.layer("ACTIVITIES"), call.layer("CAMERA"), time);
    const auto isRim = [](const QColor &color, int, int) { return color.blue() > color.red() + 100; };
    const int rim = countOf(frame, isRim);
    VERIFY_THAT(rim, >, 2 * box.width);
    QCOMPARE(
        countOf(frame.copy(QRectF(400 + box.left, 250 - box.top(), box.width, box.height).toAlignedRect()),
                isRim),
        rim);
  }

  void theRoutesOwnStreetIsNamedForLongerThanOneBesideIt() {
    // The marker cuts short each name that lies on the route, and none on the street beside it.
    const QString road = "LineString(0 0, 0 2000)";
    QgsVectorLayer *roads = named(
        "streets", "LineString", {{road, {"Main Road"}}, {"LineString(150 300, 150 1700)", {"Side Street"}}});
    const PlannedLabels labels =
        planOf("labelroute", with(driveThrough({roads->id()}),
                                  {{"ROUTE", addLayer("way", "LineString?crs=EPSG:3857", {{road}})->id()},
                                   {"PRESET", kNavigation}}));
    VERIFY_THAT(lengthOf(timesOf("Side Street", labels)), >, 5000);
    VERIFY_THAT(lengthOf(timesOf("Main Road", labels)), >, lengthOf(timesOf("Side Street", labels)));
    VERIFY_THAT(lengthOf(timesOf("Main Road", labels)), >, 27'000);
  }

  void aBasemapsStreetsOfTheRouteWeighAsMuchAsTheUsersLabels() {
    QgsVectorLayer *own =
        named("places", "Point",
              {{QString("Point(%1 %2)").arg(kMarket.x, 0, 'f').arg(kMarket.y, 0, 'f'), {"Stall"}}});
    QgsVectorLayer *way = townLayer("route");
    // So small a FOCUS finds the route's streets, and hardly changes a weight.
    Call call("labelroute", {{"LAYERS", own->id()},
                             {"BASEMAP", townTiles()->id()},
                             {"ROUTE", way->id()},
                             {"DURATION", 30},
                             {"FOCUS", 1.01},
                             {"SOLVER", 2},
                             {"TIME_LIMIT", 1},
                             {"PRESENCES", "TEMPORARY_OUTPUT"}});
    QSet<QString> heavy;
    for (const PlannedLabel &label : readPlannedLabels(featuresOf(call.layer("PRESENCES")))) {
      if (label.weight > 0.3 && label.firstLook().source.layer == "Town")
        heavy << label.firstLook().text.simplified();
    }
    QgsGeometry line = featuresOf(way).front().geometry();
    for (const QgsFeature &leg : featuresOf(way))
      line = line.combine(leg.geometry());
    QSet<QString> touched;
    for (const QgsFeature &road : featuresOf(townLayer("roads"))) {
      if (road.geometry().distance(line) < 12)
        touched << road.attribute("name").toString();
    }
    VERIFY_THAT(heavy.size(), >=, 2);
    QCOMPARE(QStringList((heavy - touched).values()).join(", "), "");
  }

  void mustShowNamesWhatABasemapWouldLeaveOut() {
    const QVariantMap drive{{"BASEMAP", townTiles()->id()},
                            {"ROUTE", townLayer("route")->id()},
                            {"DURATION", 10},
                            {"MAX_ACTIVE", 1},
                            {"SOLVER", 2},
                            {"TIME_LIMIT", 1},
                            {"PRESENCES", "TEMPORARY_OUTPUT"}};
    Call free("labelroute", drive);
    const PlannedLabels shown = labelsPlannedBy(free);
    const PlannedLabels all = readPlannedLabels(featuresOf(free.layer("PRESENCES")));
    const auto leftOut = std::ranges::find_if(all, [&](const PlannedLabel &label) {
      return !label.firstLook().site && label.span.length() > 2000 &&
             timesOf(label.firstLook().text, shown).empty();
    });
    QVERIFY(leftOut != all.end());
    const QString text = leftOut->firstLook().text;
    const QString expression = "lower(name) = " + QgsExpression::quotedString(text.simplified().toLower());
    VERIFY_THAT(lengthOf(timesOf(text, planOf("labelroute", with(drive, {{"MUST_SHOW", expression}})))), >,
                1000);
  }

  void aBasemapWithNoLabelShownIsStillPlanned() {
    QgsVectorTileLayer *tiles = townTiles();
    QgsVectorLayer *edits =
        addLayer("edits", "None?field=action:string&field=layer:string", {{{}, {"hide", "Town"}}});
    Call call("labelroute", {{"BASEMAP", tiles->id()},
                             {"ROUTE", townLayer("route")->id()},
                             {"DURATION", 5},
                             {"EDITS", edits->id()},
                             {"TIME_LIMIT", 1},
                             {"ACTIVITIES", scratchPath("unshown.gpkg")}});
    QCOMPARE(call.layer("ACTIVITIES")->featureCount(), 0);
    const Call film("exportanimation", {{"ACTIVITIES", scratchPath("unshown.gpkg")},
                                        {"CAMERA", call.layer("CAMERA")->id()},
                                        {"BACKGROUND", tiles->id()},
                                        {"TO", 0.01},
                                        {"FRAMES", scratchPath("unshown")}});
    QCOMPARE(film.error(), "");
    QVERIFY2(!film.warnings().contains("flicker"), qPrintable(film.warnings()));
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
                       "cannot hold: the obstacle “lake #1” is in its way");
    // The mill is free at first, and then slides under the part of the screen that is kept clear.
    TL_VERIFY_CONTAINS(
        Call("labeltour",
             with(tour, {{"KEEP_CLEAR", "0,0,900,720"}, {"FLIGHT_TIME", "8"}, {"MIN_DURATION", 0.1}}))
            .warnings(),
        "as the obstacle “screen area 1” is in its way at other times");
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
