#include "tests/support/number_checks.h"
#include "tests/support/perspective.h"
#include "tests/support/planned_film.h"
#include "tests/support/town_tiles.h"

using namespace tl;
using namespace tl::test;

namespace {

QString wktOf(Point point) {
  return QString("%1 %2").arg(point.x, 0, 'f', 2).arg(point.y, 0, 'f', 2);
}

/// Returns the parameters of a drive through the example town that turns a corner.
QVariantMap tiltedDrive(const QVariantMap &more) {
  const QStringList corners{wktOf(kMarket + Point{-100, -500}), wktOf(kMarket),
                            wktOf(kMarket + Point{400, 100})};
  const QgsVectorLayer *route =
      addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(" + corners.join(',') + ')'}});
  return with({{"ROUTE", route->id()},
               {"CRS", "EPSG:3857"},
               {"SCALE", 3780},
               {"DURATION", 12},
               {"TILT", 55},
               {"PLACES", 1},
               {"SOLVER", 2},
               {"TIME_LIMIT", 0.5}},
              more);
}

/// Returns the parameters of a still view of the origin, with one metre to a pixel in its middle.
QVariantMap tiltedView(const QVariantMap &more) {
  const QgsVectorLayer *route = addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(0 0, 0 1)"}});
  return tiltedDrive(
      with({{"ROUTE", route->id()}, {"DURATION", 3}, {"LABEL", "name"}, {"MARKER_SIZE", 0}}, more));
}

/// Returns a label's shape on the screen, without a rim of so many pixels.
QList<QPolygonF> shapeOnScreen(const PlannedLabel &label, const Camera &camera, Time time, double rim) {
  const ViewByFormula view(camera, double(time));
  const LabelLook &look = label.lookAt(time);
  const Point anchor = label.anchor.at(time);
  QList<QPolygonF> pieces;
  for (const TurnedBox &piece : look.outline.empty() ? std::vector{TurnedBox::of(look.box)} : look.outline) {
    QPolygonF corners;
    for (const Point corner : piece.grown(-rim).corners()) {
      const Point seen = look.outline.empty() ? view.toScreen(anchor) + corner
                                              : view.toScreen(anchor + corner * view.pixelSize());
      corners << QPointF(seen.x, seen.y);
    }
    pieces << corners;
  }
  return pieces;
}

/// Returns the texts of the labels that overlap inside the frame at some moment.
QStringList overlapsIn(const Film &film) {
  const Camera &camera = film.camera()->camera;
  const QRectF frame(camera.frame().left, camera.frame().bottom, camera.width(), camera.height());
  QStringList overlaps;
  for (Time time = 0; time < camera.period().end; time += 200) {
    std::vector<std::pair<const PlannedLabel *, QPolygonF>> pieces;
    for (const PlannedLabel &label : film.shownLabels()) {
      // The stored outline of a street's name is coarser than the planned one.
      const double rim = label.firstLook().outline.empty() ? 0.1 : 1.5;
      for (const QPolygonF &piece :
           label.span.contains(time) ? shapeOnScreen(label, camera, time, rim) : QList<QPolygonF>()) {
        for (const auto &[other, otherPiece] : pieces) {
          if (other != &label && frame.contains(piece.boundingRect()) && piece.intersects(otherPiece))
            overlaps << label.firstLook().text + " and " + other->firstLook().text;
        }
        pieces.emplace_back(&label, piece);
      }
    }
  }
  overlaps.removeDuplicates();
  return overlaps;
}

QStringList textsShownIn(const Film &film) {
  QStringList texts;
  for (const PlannedLabel &label : film.shownLabels())
    texts << label.firstLook().text;
  texts.removeDuplicates();
  texts.sort();
  return texts;
}

int countOfNamesOnGround(const Film &film) {
  return int(std::ranges::count_if(
      film.shownLabels(), [](const PlannedLabel &label) { return !label.firstLook().outline.empty(); }));
}

} // namespace

/// What is planned from layers and tiles under a camera that tilts.
class TiltedLabelsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void pointsStreetsAndAreasNeverOverlapOnTheScreen() {
    QStringList layers;
    for (const char *name : {"places", "roads", "areas"})
      layers << townLayer(name)->id();
    const PlannedFilm planned("labelroute", tiltedDrive({{"LAYERS", layers}, {"LABEL", "name"}}));
    VERIFY_THAT(planned.first->shownLabels().size(), >, 30);
    VERIFY_THAT(countOfNamesOnGround(*planned.first), >, 2);
    QCOMPARE(overlapsIn(*planned.first), QStringList());
  }

  void aBasemapIsNamedToTheBackOfTheView() {
    const PlannedFilm planned("labelroute", tiltedDrive({{"BASEMAP", townTiles()->id()}, {"SCALE", 1500}}));
    const Camera &camera = planned.first->camera()->camera;
    QCOMPARE(overlapsIn(*planned.first), QStringList());
    // No flat view reaches farther from its middle than half of its diagonal.
    const double reachOfFlatView = camera.frame().reach();
    const auto isBeyondFlatView = [&](const PlannedLabel &label) {
      return camera.at(double(label.span.start)).toFlat(label.anchor.at(0)).length() > reachOfFlatView + 200;
    };
    VERIFY_THAT(std::ranges::count_if(planned.first->shownLabels(), isBeyondFlatView), >, 3);
  }

  void onlyTheGroundThatIsSeenIsNamed() {
    // The frame shows the ground from 425 m behind its middle to 1198 m ahead, and is wider at the back.
    const QgsVectorLayer *points = addLayer("points", "Point?crs=EPSG:3857&field=name:string",
                                            {{"Point(1000 1100)", {"Back corner"}},
                                             {"Point(0 -390)", {"Front"}},
                                             {"Point(600 -350)", {"Beside the front"}},
                                             {"Point(0 1700)", {"Too far"}}});
    const PlannedFilm planned("labelroute", tiltedView({{"LAYERS", points->id()}}));
    QCOMPARE(textsShownIn(*planned.first), QStringList({"Back corner", "Front"}));
  }

  void aStreetIsNamedOnlyWhereItsLettersAreHighEnough() {
    QgsVectorLayer *streets = addLayer("streets", "LineString?crs=EPSG:3857&field=name:string",
                                       {{"LineString(-300 -300, 300 -300)", {"Near Street"}},
                                        {"LineString(-300 600, 300 600)", {"Far Street"}}});
    QgsPalLayerSettings settings = labelSettings("name", 13);
    settings.setDataDefinedProperties({});
    settings.placement = compat::LabelPlacement::Line;
    setLabeling(streets, settings);
    const PlannedFilm planned("labelroute", tiltedView({{"LAYERS", streets->id()}}));
    QCOMPARE(textsShownIn(*planned.first), QStringList{"Near Street"});
  }

  void aLakeAtTheBackIsNamedWhereItIsSeen() {
    const QgsVectorLayer *lakes =
        addLayer("lakes", "Polygon?crs=EPSG:3857&field=name:string",
                 {{"Polygon((300 500, 9000 500, 9000 9000, 300 9000, 300 500))", {"Far Lake"}}});
    const PlannedFilm planned("labelroute", tiltedView({{"LAYERS", lakes->id()}}));
    QCOMPARE(textsShownIn(*planned.first), QStringList{"Far Lake"});
    const Camera &camera = planned.first->camera()->camera;
    const QRectF name =
        shapeOnScreen(planned.first->shownLabels().front(), camera, 1000, 0).front().boundingRect();
    const Point nearCorner = ViewByFormula(camera, 1000).toScreen({300, 500});
    QVERIFY(QRectF(QPointF(nearCorner.x, nearCorner.y), QPointF(640, 360)).contains(name));
  }

  void aStreetsSignWaitsUntilItIsNearTheMiddle() {
    const QgsVectorLayer *street = addLayer("streets", "LineString?crs=EPSG:3857&field=name:string",
                                            {{"LineString(0 0, 0 3000)", {"Long Street"}}});
    const PlannedFilm planned("labelroute", tiltedDrive({{"LAYERS", street->id()},
                                                         {"ROUTE", street->id()},
                                                         {"LABEL", "name"},
                                                         {"DURATION", 30},
                                                         {"FOCUS", 4}}));
    const Camera &camera = planned.first->camera()->camera;
    double highest = -HUGE_VAL;
    for (const PlannedLabel &label : planned.first->index().labels().presences) {
      if (!label.firstLook().site)
        highest =
            std::max(highest, ViewByFormula(camera, double(label.span.start)).toScreen(label.anchor.at(0)).y);
    }
    VERIFY_NEAR(highest, 90, 12);
  }

  void aTourSaysThatItTakesStopTiltAndNotTilt() {
    const QgsVectorLayer *stops =
        addLayer("stops", "Point?crs=EPSG:3857", {{"Point(0 0)"}, {"Point(900 0)"}});
    TL_VERIFY_CONTAINS(Call("buildtour", {{"STOPS", stops->id()}, {"TILT", 50}}).warnings(),
                       "Give STOP_TILT");
  }

  void ofTwoLabelsInOneRoomTheNearerIsShown() {
    // On the flat map these lie 60 pixels apart, and on the screen 10.
    const std::vector<Row> rows{{"Point(0 1000)", {"Farther"}}, {"Point(0 940)", {"Nearer"}}};
    const QgsVectorLayer *points = addLayer("points", "Point?crs=EPSG:3857&field=name:string", rows);
    const PlannedFilm planned("labelroute", tiltedView({{"LAYERS", points->id()}, {"PLACES", 0}}));
    QCOMPARE(textsShownIn(*planned.first), QStringList{"Nearer"});
  }
};

TL_QGIS_TEST_MAIN(TiltedLabelsTest)
#include "tilted_labels_test.moc"
