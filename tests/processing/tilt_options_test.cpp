#include "plugin/editing/picking.h"
#include "processing/film/camera/saved_views.h"
#include "tests/support/film.h"
#include "tests/support/number_checks.h"
#include "tests/support/planned_film.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr int kNavigation = 3;

QVariantMap drive(const QVariantMap &more = {}) {
  const QgsVectorLayer *route =
      addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(0 -400, 0 0, 200 400)"}});
  return with({{"ROUTE", route->id()}, {"CRS", "EPSG:3857"}, {"SCALE", 3780}, {"DURATION", 4}}, more);
}

QgsVectorLayer *villages() {
  return addLayer(
      "villages", "Point?crs=EPSG:3857&field=name:string",
      {{"Point(-500 -300)", {"Ash"}}, {"Point(500 -300)", {"Beech"}}, {"Point(400 300)", {"Cedar"}}});
}

QVariantMap timelineOf(const QStringList &layers, const QVariantMap &more = {}) {
  return with({{"LAYERS", layers},
               {"LABEL", "name"},
               {"SOLVER", 2},
               {"DURATION", 4},
               {"CRS", "EPSG:3857"},
               {"EXTENT", "-640,640,-360,360 [EPSG:3857]"}},
              more);
}

Call tourOfParks(const QString &tilt) {
  const QgsVectorLayer *parks =
      addLayer("parks", "Polygon?crs=EPSG:3857&field=name:string",
               {{"Polygon((0 0, 1600 0, 1600 900, 0 900, 0 0))", {"Wide"}},
                {"Polygon((5000 0, 5400 0, 5400 2000, 5000 2000, 5000 0))", {"Long"}}});
  return {"buildtour", {{"STOPS", parks->id()}, {"CRS", "EPSG:3857"}, {"STOP_TILT", tilt}}};
}

/// Returns the share of the frame's width or height, whichever is more, within which an extent is seen.
double reachOf(const Box &extent, const Camera &camera, Time time) {
  double reach = 0;
  for (const Point corner : TurnedBox::of(extent).corners()) {
    const Point seen = camera.at(double(time)).toScreen(corner);
    reach = std::max({reach, 2 * std::abs(seen.x) / camera.width(), 2 * std::abs(seen.y) / camera.height()});
  }
  return reach;
}

void setTiltOfFirstRow(QgsVectorLayer *camera, const QVariant &tilt) {
  camera->startEditing();
  camera->changeAttributeValue(featuresOf(camera).front().id(), camera->fields().lookupField("tilt"), tilt);
  camera->commitChanges();
}

QString nameAt(Point pixels, const FilmMoment &moment, const QList<QgsVectorLayer *> &layers = {}) {
  return subjectAt(pixels, moment, layers).value_or(Subject()).name();
}

} // namespace

/// TILT and STOP_TILT, how a tilt is stored, and clicks on a tilted film.
class TiltOptionsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aTiltIsStoredAndReadBack_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "geojson", "csv"})
      QTest::newRow(suffix) << suffix;
  }
  void aTiltIsStoredAndReadBack() {
    QFETCH(QString, suffix);
    const QVariantMap tilted = drive({{"TILT", 52.5}, {"OPENING", 2}});
    const MapCamera built = Call("buildcamera", tilted).camera();
    const MapCamera stored =
        Call("buildcamera", with(tilted, {{"CAMERA", scratchPath("tilted." + suffix)}})).camera();
    QCOMPARE(stored.id, built.id);
    QCOMPARE(stored.camera.at(0).tilt, 0.0);
    VERIFY_NEAR(stored.camera.at(1400).tilt, built.camera.at(1400).tilt, 1e-6);
    QCOMPARE(stored.camera.at(3000).tilt, 52.5);
  }

  void onlyACameraThatTiltsHasTheField() {
    QCOMPARE(Call("buildcamera", drive()).layer("CAMERA")->fields().lookupField("tilt"), -1);
    QCOMPARE(Call("buildcamera", drive({{"TILT", 0}})).camera().id, Call("buildcamera", drive()).camera().id);
  }

  void eachTiltHasAnotherId() {
    QSet<QString> ids;
    for (const int tilt : {0, 30, 55})
      ids << Call("buildcamera", drive({{"TILT", tilt}})).camera().id;
    QCOMPARE(ids.size(), 3);
  }

  void anEditedTiltIsReadAndNoticed() {
    QgsVectorLayer *layer = Call("buildcamera", drive({{"TILT", 55}})).layer("CAMERA");
    const QString id = cameraOf(layer).id;
    setTiltOfFirstRow(layer, 54.5);
    QCOMPARE(cameraOf(layer).camera.at(0).tilt, 54.5);
    QVERIFY(cameraOf(layer).id != id);
    setTiltOfFirstRow(layer, {});
    QCOMPARE(cameraOf(layer).camera.at(0).tilt, 0.0);
    setTiltOfFirstRow(layer, 55);
    QCOMPARE(cameraOf(layer).id, id);
    setTiltOfFirstRow(layer, 70);
    TL_VERIFY_CONTAINS(Call("buildinstance", {{"CAMERA", layer->id()}, {"LAYERS", villages()->id()}}).error(),
                       "has a tilt outside 0 to 60");
  }

  void aTiltOutOfRangeIsRefused() {
    for (const QVariant &tilt : QVariantList{61, -1, "steep"}) {
      TL_VERIFY_CONTAINS(Call("buildcamera", drive({{"TILT", tilt}})).error(),
                         QString("TILT is “%1”. Give a number from 0 to 60.").arg(tilt.toString()));
    }
    const QString error = tourOfParks("if(name = 'Long', 75, 30)").error();
    TL_VERIFY_CONTAINS(error, "“Long”");
    TL_VERIFY_CONTAINS(error, "has the STOP_TILT “75”. Give degrees from straight down, from 0 to 60.");
  }

  void navigationTiltsUnlessItIsToldNotTo() {
    const QVariantMap navigation =
        drive({{"LAYERS", villages()->id()}, {"LABEL", "name"}, {"SOLVER", 2}, {"PRESET", kNavigation}});
    QCOMPARE(Call("labelroute", navigation).camera().camera.at(0).tilt, 50.0);
    QVERIFY(!Call("labelroute", with(navigation, {{"PRESET", 2}})).camera().camera.tilts());
    const PlannedFilm flat("labelroute", with(navigation, {{"TILT", 0}}));
    QVERIFY(!flat.first->camera()->camera.tilts());
    // This is what “Plan Again” runs.
    QVERIFY(!Call("labelroute", storedRequests::of(flat.labels).parameters).camera().camera.tilts());
  }

  void aTimelineShowsAllOfItsExtent() {
    const Camera camera =
        Call("labeltimeline", timelineOf({villages()->id()}, {{"TILT", 55}})).camera().camera;
    QCOMPARE(camera.at(0).tilt, 55.0);
    VERIFY_NEAR(reachOf(Box::around({}, {1280, 720}), camera, 0), 1, 1e-6);
  }

  void aTimelineWithoutAnExtentLeavesABorder() {
    const Camera camera =
        Call("labeltimeline", timelineOf({villages()->id()}, {{"TILT", 55}, {"EXTENT", {}}})).camera().camera;
    VERIFY_NEAR(reachOf(Box::around({}, {1000, 600}), camera, 0), 1 / 1.15, 1e-6);
  }

  void aCameraThatFollowsTilts() {
    const QgsVectorLayer *boat = addLayer("boat", "Point?crs=EPSG:3857&field=name:string&field=time:string",
                                          {{"Point(0 0)", {"Heron", "2030-01-01T00:00:00Z"}},
                                           {"Point(900 400)", {"Heron", "2030-01-01T00:02:00Z"}}});
    Call call("labeltimeline", timelineOf({boat->id()}, {{"TILT", 45},
                                                         {"EXTENT", {}},
                                                         {"FOLLOW", "true"},
                                                         {"TIME_FIELD", "time"},
                                                         {"TRACK_ID", "name"}}));
    QCOMPARE(call.error(), "");
    QCOMPARE(call.camera().camera.at(2000).tilt, 45.0);
  }

  void eachStopHasItsTiltAndIsWhollyInView() {
    const MapCamera tour = tourOfParks("if(name = 'Wide', 55, 30)").camera();
    const Time end = tour.camera.period().end;
    QCOMPARE(tour.camera.at(0).tilt, 55.0);
    QCOMPARE(tour.camera.at(double(end)).tilt, 30.0);
    VERIFY_NEAR(reachOf({.width = 1600, .height = 900}, tour.camera, 0), 600.0 / 640, 1e-6);
    VERIFY_NEAR(reachOf({.left = 5000, .width = 400, .height = 2000}, tour.camera, end), 330.0 / 360, 1e-6);
    // The marker stands on the stop, although that is not in the middle of the view.
    VERIFY_THAT((tour.travellerAt(end).position - Point{5200, 1000}).length(), <, 1);
  }

  void aViewFromThePanelKeepsItsScaleAndTheOptionWins() {
    const QgsReferencedRectangle extent(QgsRectangle(-640, -360, 640, 360),
                                        QgsCoordinateReferenceSystem("EPSG:3857"));
    saveViews(project(), kTourGroup,
              {{.name = "Composed", .extent = extent, .isComposed = true, .keepsScale = true, .tilt = 40},
               {.name = "Bookmark", .extent = extent, .tilt = 20}});
    const Camera camera =
        Call("buildtour", {{"CRS", "EPSG:3857"}, {"STOP_TILT", "if(name = 'Bookmark', 60, NULL)"}})
            .camera()
            .camera;
    QCOMPARE(camera.at(0).tilt, 40.0);
    QCOMPARE(camera.at(0).pixelSize, 1.0);
    QCOMPARE(camera.keyframes().back().view.tilt, 60.0);
    VERIFY_NEAR(reachOf(Box::around({}, {1280, 720}), camera, camera.period().end), 1, 1e-6);
  }

  void aClickFindsAnUprightLabelWhereItIsSeen() {
    const PlannedFilm planned("labeltimeline", timelineOf({villages()->id()}, {{"TILT", 55}}));
    const FilmMoment moment(*planned.first, 2000);
    QCOMPARE(planned.first->shownLabels().size(), 3U);
    for (const PlannedLabel &label : planned.first->shownLabels()) {
      const Box seen = label.box().moved(moment.view().toScreen(label.anchor.at(0)));
      VERIFY_THAT((moment.centreOf(label) - seen.centre()).length(), <, 1e-6);
      VERIFY_THAT((moment.fromCanvas(moment.toCanvas(seen.centre())) - seen.centre()).length(), <, 1e-6);
      QCOMPARE(nameAt({seen.right() - 1, seen.top() - 1}, moment), label.firstLook().text);
      QCOMPARE(showingAt({seen.right() - 1, seen.top() + 1}, moment), -1);
      // The flat map has the label somewhere else.
      QCOMPARE(showingAt(moment.view().toFlat(label.anchor.at(0)) + label.box().centre(), moment), -1);
    }
  }

  void aClickFindsAStreetsNameOnTheGround() {
    QgsVectorLayer *streets = addLayer("streets", "LineString?crs=EPSG:3857&field=name:string",
                                       {{"LineString(200 -300, 560 -200)", {"Harbour Road"}}});
    QgsPalLayerSettings settings = labelSettings("name", 30);
    settings.setDataDefinedProperties({});
    settings.placement = compat::LabelPlacement::Curved;
    settings.lineSettings().setPlacementFlags(compat::kOnLine);
    setLabeling(streets, settings);
    const PlannedFilm planned("labeltimeline", timelineOf({streets->id()}, {{"TILT", 55}, {"PLACES", 1}}));
    const FilmMoment moment(*planned.first, 2000);
    const PlannedLabel &label = planned.first->shownLabels().at(0);
    const TurnedBox box = label.firstLook().outline.at(0);
    const auto seenAt = [&](double shareAcross) {
      const Point fromAnchor =
          box.centre - box.along * (0.45 * box.size.x) + box.across() * (shareAcross * box.size.y);
      return moment.view().toScreen(label.anchor.at(0) + fromAnchor * moment.view().pixelSize);
    };
    QCOMPARE(showingAt(seenAt(0.45), moment), 0);
    QCOMPARE(showingAt(seenAt(-0.45), moment), 0);
    QCOMPARE(showingAt(seenAt(0.55), moment), -1);
  }

  void aClickReachesAFeatureOverAsManyPixelsAtTheBack() {
    QgsVectorLayer *wells =
        addLayer("wells", "Point?crs=EPSG:3857&field=name:string", {{"Point(-600 1200)", {"Far Well"}}});
    const PlannedFilm planned("labeltimeline", timelineOf({villages()->id()}, {{"TILT", 55}}));
    const FilmMoment moment(*planned.first, 2000);
    const Point seen = moment.view().toScreen({-600, 1200});
    for (const Point direction : {Point{1, 0}, Point{0, 1}, Point{0, -1}}) {
      QCOMPARE(nameAt(seen + direction * 7, moment, {wells}), "Far Well");
      QCOMPARE(nameAt(seen + direction * 9, moment, {wells}), "");
    }
  }
};

TL_QGIS_TEST_MAIN(TiltOptionsTest)
#include "tilt_options_test.moc"
