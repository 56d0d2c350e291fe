#include "tests/support/drawn_names.h"
#include "tests/support/mask_reference.h"
#include "tests/support/number_checks.h"
#include "tests/support/steadiness.h"
#include "tests/support/town_tiles.h"

#include <qgsannotationmanager.h>
#include <qgscallout.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgstextannotation.h>
#include <qgsvectortilebasicrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

constexpr QSize kFrame(480, 300);

QgsVectorLayer *tiltedCamera(const std::vector<Pose> &poses) {
  std::vector<Row> keyframes;
  keyframes.reserve(poses.size());
  for (const auto &[seconds, view] : poses)
    keyframes.push_back(
        {.wkt = QString("Point(%1 %2)").arg(view.centre.x, 0, 'f').arg(view.centre.y, 0, 'f'),
         .values = {seconds, view.rotation, view.pixelSize, view.tilt, kFrame.width(), kFrame.height()}});
  return addLayer("camera",
                  "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                  "field=tilt:double&field=width_px:integer&field=height_px:integer",
                  keyframes);
}

/// Returns a camera that rests for half a second, which is one frame of a `ShortFilm`.
QgsVectorLayer *stillCamera(const View &view) {
  return tiltedCamera({{.seconds = 0, .view = view}, {.seconds = 0.5, .view = view}});
}

/// Returns the pixel at which a point of the map is due. The projection is written out here, so that the
/// tests do not rely on the product's.
QPointF pixelOf(Point position, const View &view) {
  const double turn = view.rotation * M_PI / 180;
  const double tilt = view.tilt * M_PI / 180;
  const double east = (position.x - view.centre.x) / view.pixelSize;
  const double north = (position.y - view.centre.y) / view.pixelSize;
  const double x = east * std::cos(turn) + north * std::sin(turn);
  const double y = north * std::cos(turn) - east * std::sin(turn);
  const double eye = 1.5 * kFrame.height();
  const double w = eye + y * std::sin(tilt);
  return {kFrame.width() / 2.0 + eye * x / w, kFrame.height() / 2.0 - eye * y * std::cos(tilt) / w};
}

/// This describes the ink in a part of a white picture. A pixel counts by how little green it has.
struct Ink {
  Ink(const QImage &picture, QPointF around, int reach) {
    const QRect area =
        QRect(around.toPoint() - QPoint(reach, reach), QSize(2 * reach, 2 * reach)) & picture.rect();
    for (int y = area.top(); y <= area.bottom(); ++y) {
      for (int x = area.left(); x <= area.right(); ++x) {
        const double dark = 1 - qGreen(picture.pixel(x, y)) / 255.0;
        amount += dark;
        middle += dark * QPointF(x + 0.5, y + 0.5);
        if (dark > 0.5)
          bounds |= QRect(x, y, 1, 1);
      }
    }
    middle /= amount;
  }

  double amount = 0;
  QPointF middle;
  QRect bounds;
};

double distanceBetween(QPointF first, QPointF second) {
  return QLineF(first, second).length();
}

QgsVectorLayer *namedPoint(Point at, const QString &name = "Hill") {
  QgsVectorLayer *layer = addLayer("named", "Point?crs=EPSG:3857&field=name:string",
                                   {{.wkt = QString("Point(%1 %2)").arg(at.x).arg(at.y), .values = {name}}});
  setLabeling(layer, labelSettings("name", 14));
  layer->setRenderer(new QgsNullSymbolRenderer);
  return layer;
}

/// Returns a layer to plan for a film that is about its background.
QgsVectorLayer *nameOutOfView() {
  return namedPoint({0, -9000});
}

QgsSymbolLayer *blackMarker(const QString &shape, int pixels) {
  return QgsSimpleMarkerSymbolLayer::create({{"name", shape},
                                             {"color", "black"},
                                             {"size", pixels},
                                             {"size_unit", "Pixel"},
                                             {"outline_style", "no"}});
}

QgsVectorLayer *blackArea(const QString &wkt) {
  QgsVectorLayer *layer = addLayer("area", "MultiPolygon?crs=EPSG:3857", {{.wkt = wkt}});
  layer->setRenderer(new QgsSingleSymbolRenderer(
      simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}})));
  return layer;
}

QString squareAround(Point middle, double side) {
  return QgsGeometry::fromRect(rectangleAround(middle, {side, side})).asWkt();
}

} // namespace

class TiltedPictureTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aDotLiesWhereTheFormulaPutsItAndDoesNotWobble() {
    // They lie at the back, on the seam between the bands, and in front.
    const std::vector<Point> dots{{-330, 420}, {20, 380},    {300, 300}, {-150, 0},
                                  {170, 20},   {-120, -130}, {60, -140}};
    for (const Point dot : dots)
      addMarker(dot, blackMarker("circle", 8));
    const View first{.centre = {-4, -3}, .rotation = -1, .pixelSize = 1, .tilt = 54};
    const View last{.centre = {4, 3}, .rotation = 2, .pixelSize = 1.03, .tilt = 57};
    ShortFilm film(nameOutOfView(),
                   tiltedCamera({{.seconds = 0, .view = first}, {.seconds = 2, .view = last}}));
    const QList<QImage> frames = film.frames({{"FPS", 25}});
    QCOMPARE(frames.size(), 50);
    double farthest = 0;
    double wobble = 0;
    for (const Point dot : dots) {
      QPolygonF misses;
      for (int index = 0; index < frames.size(); ++index) {
        const QPointF due =
            pixelOf(dot, viewBetween({.time = 0, .view = first}, {.time = 2000, .view = last}, 40.0 * index));
        const Ink ink(frames[index], due, 9);
        VERIFY_THAT(std::abs(ink.amount / (16 * M_PI) - 1), <, 0.05);
        misses << ink.middle - due;
        farthest = std::max(farthest, distanceBetween(ink.middle, due));
      }
      wobble = std::max({wobble, misses.boundingRect().width(), misses.boundingRect().height()});
    }
    qInfo("A dot misses by at most %.3f pixels, and wobbles by %.3f.", farthest, wobble);
    VERIFY_THAT(farthest, <, 0.5);
    VERIFY_THAT(wobble, <=, 0.3);
  }

  void aSymbolStandsUprightAtItsSize_data() {
    QTest::addColumn<double>("resolution");
    QTest::newRow("as planned") << 1.0;
    QTest::newRow("finer") << 1.5;
  }
  void aSymbolStandsUprightAtItsSize() {
    QFETCH(double, resolution);
    const View view{.tilt = 60};
    const Point back{-380, 450};
    const Point onSeam{0, 35};
    const Point front{110, -130};
    addMarker(back, blackMarker("square", 20));
    addMarker(onSeam, blackMarker("square", 60));
    QgsSymbolLayer *sized = blackMarker("square", 4);
    sized->setDataDefinedProperty(compat::kSymbolSize, QgsProperty::fromExpression("2 * 10"));
    addMarker(front, sized)->setOpacity(0.8);
    ShortFilm film(nameOutOfView(), stillCamera(view));
    const QImage frame = film.frames({{"RESOLUTION", resolution}}).value(0);
    QCOMPARE(frame.size(), kFrame * resolution);
    for (const auto &[at, side, opacity] :
         {std::tuple(back, 20, 1.0), std::tuple(onSeam, 60, 1.0), std::tuple(front, 20, 0.8)}) {
      const Ink ink(frame, pixelOf(at, view) * resolution, int(side * resolution));
      VERIFY_THAT(std::abs(ink.bounds.width() - side * resolution), <=, 1);
      VERIFY_THAT(std::abs(ink.bounds.height() - side * resolution), <=, 1);
      VERIFY_THAT(std::abs(ink.amount / std::pow(side * resolution, 2) - opacity), <, 0.02);
    }
  }

  void aSymbolStaysUnderALayerThatLiesOverIt() {
    QgsVectorLayer *dot = addMarker({0, 200}, blackMarker("circle", 10));
    QgsVectorLayer *cover = blackArea(squareAround({0, 200}, 200));
    cover->setRenderer(new QgsSingleSymbolRenderer(
        simpleSymbol<QgsFillSymbol>({{"color", "#00ff00"}, {"outline_style", "no"}})));
    const View view{.tilt = 50};
    ShortFilm film(nameOutOfView(), stillCamera(view));
    const QPoint at = pixelOf({0, 200}, view).toPoint();
    QCOMPARE(film.frames({{"BACKGROUND", QStringList{cover->id(), dot->id()}}}).value(0).pixelColor(at),
             QColor(Qt::green));
    QCOMPARE(film.frames({{"BACKGROUND", QStringList{dot->id(), cover->id()}}}).value(0).pixelColor(at),
             QColor(Qt::black));
  }

  void theSymbolsOfVectorTilesStandUpright() {
    QgsVectorTileLayer *tiles = townTiles();
    QgsVectorTileBasicRendererStyle style("points", {}, compat::kPointGeometry);
    style.setSymbol(new QgsMarkerSymbol({blackMarker("square", 7)}));
    auto *renderer = new QgsVectorTileBasicRenderer;
    renderer->setStyles({style});
    tiles->setRenderer(renderer);
    tiles->setLabeling(nullptr);
    const QgsVectorLayer *route = townLayer("route");
    const QgsPointXY middle =
        QgsCoordinateTransform(route->crs(), tiles->crs(), &project()).transform(route->extent().center());
    ShortFilm film(nameOutOfView(),
                   stillCamera({.centre = {middle.x(), middle.y()}, .rotation = 20, .tilt = 55}));
    const QImage frame = film.frames({{"BACKGROUND", tiles->id()}}).value(0);
    // On the ground, a square in the upper half of the view would be at most four pixels high.
    int whole = 0;
    for (int y = 10; y < kFrame.height() / 2; ++y) {
      for (int x = 10; x < kFrame.width() - 10; ++x) {
        const bool isCorner = qGreen(frame.pixel(x, y)) < 128 && qGreen(frame.pixel(x - 1, y)) >= 128 &&
                              qGreen(frame.pixel(x, y - 1)) >= 128;
        whole += isCorner && std::abs(Ink(frame, QPointF(x + 3, y + 3), 6).amount - 49) < 2 ? 1 : 0;
      }
    }
    VERIFY_THAT(whole, >=, 5);
  }

  void theGroundIsSharpInFront() {
    const View view{.tilt = 55};
    blackArea(QgsGeometry::fromRect(QgsRectangle(0.4, -400, 100, 0)).asWkt());
    ShortFilm film(nameOutOfView(), stillCamera(view));
    const QImage frame = film.frames().value(0);
    // A magnified picture would spread the edge over three pixels.
    const int edge = int(pixelOf({0.4, -170}, view).x());
    VERIFY_THAT(qGreen(frame.pixel(edge - 1, kFrame.height() - 3)), >, 215);
    VERIFY_THAT(qGreen(frame.pixel(edge + 1, kFrame.height() - 3)), <, 40);
  }

  void smallThingsAtTheBackKeepTheirInk() {
    const Point speck{-100, 420};
    const Point cross{150, 400};
    blackArea(squareAround(speck, 5));
    addRaster(writeRaster("cross.tif", crossOf(45, 15, 1), rectangleAround(cross, {45, 45}), "EPSG:3857"));
    const View first{.tilt = 55};
    const View last{.centre = {3, 9}, .tilt = 55};
    ShortFilm film(nameOutOfView(),
                   tiltedCamera({{.seconds = 0, .view = first}, {.seconds = 1, .view = last}}));
    const QList<QImage> frames = film.frames({{"FPS", 25}});
    QCOMPARE(frames.size(), 25);
    for (const auto &[at, squareMetres] : {std::pair(speck, 25.0), std::pair(cross, 61.0)}) {
      for (int index = 0; index < frames.size(); ++index) {
        const View view = viewBetween({.time = 0, .view = first}, {.time = 1000, .view = last}, 40.0 * index);
        const QPointF due = pixelOf(at, view);
        const double pixelsPerSquareMetre =
            (pixelOf(at + Point{1, 0}, view) - due).x() * (due - pixelOf(at + Point{0, 1}, view)).y();
        const Ink ink(frames[index], due, 16);
        VERIFY_THAT(std::abs(ink.amount / pixelsPerSquareMetre / squareMetres - 1), <, 0.05);
        VERIFY_THAT(distanceBetween(ink.middle, due), <, 0.3);
      }
    }
  }

  void aTinyTiltLooksLikeNone() {
    const std::vector<Element> all = elements();
    auto *named = qobject_cast<QgsVectorLayer *>(all.back().layer);
    ShortFilm flat(named, stillCamera({.rotation = 10}));
    const QImage withoutTilt = flat.frames().value(0);
    ShortFilm easing(named, tiltedCamera({{.seconds = 0, .view = {.rotation = 10}},
                                          {.seconds = 1, .view = {.rotation = 10, .tilt = 0.02}}}));
    const QList<QImage> frames = easing.frames();
    QCOMPARE(frames.size(), 2);
    QCOMPARE(frames[0], withoutTilt);
    QCOMPARE(differenceOf(withoutTilt, frames[1]), "");
  }

  void aChangeOfTiltAloneGivesANewFrame() {
    addMarker({100, 200}, blackMarker("circle", 8));
    ShortFilm film(nameOutOfView(), tiltedCamera({{.seconds = 0, .view = {.tilt = 40}},
                                                  {.seconds = 1, .view = {.tilt = 60}}}));
    const QPointF due = pixelOf({100, 200}, {.tilt = 50});
    VERIFY_THAT(distanceBetween(Ink(film.frames().value(1), due, 9).middle, due), <, 0.5);
  }

  void aLevelLabelStandsAtItsProjectedAnchor() {
    const Point anchor{130, 100};
    QgsVectorLayer *named = namedPoint(anchor);
    const auto inkUnder = [&](const View &view) {
      ShortFilm film(named, stillCamera(view));
      Ink ink(film.frames().value(0), pixelOf(anchor, view), 30);
      ink.middle -= pixelOf(anchor, view);
      return ink;
    };
    const Ink flat = inkUnder({});
    const Ink tilted = inkUnder({.tilt = 55});
    VERIFY_THAT(std::abs(tilted.amount / flat.amount - 1), <, 0.03);
    VERIFY_THAT(distanceBetween(tilted.middle, flat.middle), <, 0.3);
  }

  void aCalloutEndsAtItsProjectedPoint() {
    const Point feature{-120, 130};
    QgsVectorLayer *named = namedPoint(feature);
    QgsPalLayerSettings settings = labelSettings("name", 14);
    settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::PositionX),
                                                 QgsProperty::fromExpression("40"));
    settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::PositionY),
                                                 QgsProperty::fromExpression("-60"));
    auto *callout = new QgsSimpleLineCallout;
    callout->setEnabled(true);
    callout->setLineSymbol(simpleSymbol<QgsLineSymbol>({{"color", "red"}, {"width", "0.6"}}));
    settings.setCallout(callout);
    setLabeling(named, settings);
    const View view{.tilt = 55};
    ShortFilm film(named, stillCamera(view));
    const Ink line(film.frames().value(0), pixelOf(feature, view), 40);
    VERIFY_THAT(distanceBetween(line.bounds.topLeft(), pixelOf(feature, view)), <, 3);
  }

  void aStreetsNameLiesOnTheGround() {
    QgsVectorLayer *street = addLayer("street", "LineString?crs=EPSG:3857&field=name:string",
                                      {{.wkt = "LineString(-110 0, 110 0)", .values = {"HIGH ROW"}}});
    QgsPalLayerSettings settings = streetSettings();
    settings.setFormat(labelSettings("name", 30).format());
    setLabeling(street, settings);
    street->setRenderer(new QgsNullSymbolRenderer);
    const auto inkUnder = [&](const View &view) {
      ShortFilm film(street, stillCamera(view), {{"PLACES", 1}});
      return Ink(film.frames().value(0), pixelOf({}, view), 140);
    };
    const Ink flat = inkUnder({});
    const Ink tilted = inkUnder({.tilt = 50});
    VERIFY_THAT(std::abs(tilted.bounds.width() - flat.bounds.width()), <=, 5);
    VERIFY_THAT(std::abs(tilted.amount / flat.amount - std::cos(radians(50))), <, 0.03);
  }

  void theMaskOfALevelLabelStandsWithIt() {
    QgsVectorLayer *ground = blackArea(squareAround({}, 4000));
    const QgsSymbolLayer *fill =
        static_cast<QgsSingleSymbolRenderer *>(ground->renderer())->symbol()->symbolLayer(0);
    const Point anchor{130, 100};
    QgsVectorLayer *named = namedPoint(anchor);
    QgsPalLayerSettings settings = labelSettings("name", 14);
    QgsTextFormat format = settings.format();
    format.buffer().setEnabled(false);
    format.mask().setEnabled(true);
    format.mask().setMaskedSymbolLayers({referenceTo(*ground, *fill)});
    settings.setFormat(format);
    setLabeling(named, settings);
    const auto holeUnder = [&](const View &view) {
      ShortFilm film(named, stillCamera(view));
      QImage frame = film.frames({{"CONTENT", 2}}).value(0);
      frame.invertPixels();
      Ink hole(frame, pixelOf(anchor, view), 35);
      hole.middle -= pixelOf(anchor, view);
      return hole;
    };
    const Ink flat = holeUnder({.rotation = 20});
    const Ink tilted = holeUnder({.rotation = 20, .tilt = 55});
    VERIFY_THAT(flat.amount, >, 100);
    VERIFY_THAT(std::abs(tilted.amount / flat.amount - 1), <, 0.05);
    VERIFY_THAT(distanceBetween(tilted.middle, flat.middle), <, 0.5);
  }

  void labelsThatWereNotPlannedGetOneWarningAndKeepOffThePlan() {
    const Point anchor{60, -90};
    QgsVectorLayer *planned = namedPoint(anchor, "Planned Name");
    ShortFilm film(planned, stillCamera({.tilt = 55}));
    const QImage alone = film.frames().value(0);
    namedPoint(anchor, "Intruder")->setName("inns");
    QCOMPARE(strayPixels(film.frames().value(0), alone), 0);
    namedPoint({-100, 0}, "Far Away")->setName("farms");
    VERIFY_THAT(strayPixels(film.frames().value(0), alone), >, 20);
    QCOMPARE(film.warnings.count("lie on the ground"), 1);
    TL_VERIFY_CONTAINS(film.warnings, "“inns”");
    TL_VERIFY_CONTAINS(film.warnings, "“farms”");
  }

  void theTrailLiesOnTheGroundAndTheMarkerPointsAlongIt() {
    const View last{.centre = {200, 200}, .tilt = 60};
    ShortFilm film(nameOutOfView(), tiltedCamera({{.seconds = 0, .view = {.tilt = 60}},
                                                  {.seconds = 1, .view = last},
                                                  {.seconds = 1.5, .view = last}}));
    const QImage trail = film.frames({{"FROM", 1}, {"TRAIL", true}}).value(0);
    const QPointF onWay = pixelOf({110, 110}, last);
    VERIFY_THAT(distanceBetween(Ink(trail, onWay, 8).middle, onWay), <, 1);

    // The arrow is white on a blue disc, so the middle of the ink lies on the arrow's axis.
    const QPointF middle = pixelOf(last.centre, last);
    const QImage marker = film.frames({{"FROM", 1}, {"MARKER", true}, {"RESOLUTION", 4}}).value(0);
    const double axis = QLineF(middle * 4, Ink(marker, middle * 4, 60).middle).angle();
    VERIFY_THAT(std::abs(std::remainder(axis - QLineF(onWay, middle).angle(), 180)), <, 5);
  }

  void aMovingPointStandsOnItsTailAndHeadsAlongIt() {
    const Point start{-150, -100};
    const Point end{150, 200};
    QgsVectorLayer *rider = addLayer("rider", "Point?crs=EPSG:3857&field=name:string&field=at:datetime",
                                     {{.wkt = "Point(-150 -100)", .values = {"Ada", utcOf(0)}},
                                      {.wkt = "Point(150 200)", .values = {"Ada", utcOf(4000)}}});
    setLabeling(rider, labelSettings("name", 12));
    QgsSymbolLayer *needle = QgsSimpleMarkerSymbolLayer::create({{"name", "line"},
                                                                 {"size", 30},
                                                                 {"size_unit", "Pixel"},
                                                                 {"outline_color", "black"},
                                                                 {"outline_width", 1}});
    needle->setDataDefinedProperty(compat::kSymbolAngle, QgsProperty::fromExpression("@track_heading + 90"));
    // The needle has its length only if its expressions get the point's true position.
    needle->setDataDefinedProperty(compat::kSymbolSize,
                                   QgsProperty::fromExpression("if(abs($y - 125) < 1, 30, 2)"));
    rider->setRenderer(new QgsSingleSymbolRenderer(new QgsMarkerSymbol({needle})));
    Call plan("labeltimeline", {{"LAYERS", rider->id()},
                                {"TIME_FIELD", "at"},
                                {"TRACK_ID", "name"},
                                {"DURATION", 4},
                                {"TAIL", 3},
                                {"TILT", 55},
                                {"EXTENT", "-240,240,-150,250 [EPSG:3857]"},
                                {"CRS", "EPSG:3857"},
                                {"VIEW_WIDTH", kFrame.width()},
                                {"VIEW_HEIGHT", kFrame.height()},
                                {"SOLVER", 3}});
    QCOMPARE(plan.error(), "");
    QgsVectorLayer *camera = plan.layer("CAMERA");
    const Call call("exportanimation", {{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                                        {"CAMERA", camera->id()},
                                        {"FROM", 3},
                                        {"TO", 3.01},
                                        {"CONTENT", 2},
                                        {"FRAMES", scratchPath("rider")}});
    const QImage frame(scratchPath("rider/frame_000000.png"));
    const View view = cameraOf(camera).camera.at(3000);
    const QPointF due = pixelOf(mix(start, end, 0.75), view);
    const QPointF onTail = pixelOf(mix(start, end, 0.55), view);
    VERIFY_THAT(distanceBetween(Ink(frame, onTail, 6).middle, onTail), <, 1);
    // The needle lies across the way on the screen.
    QLineF across = QLineF(due, onTail).normalVector();
    across.setLength(11);
    VERIFY_THAT(distanceBetween(Ink(frame, across.p2(), 3).middle, across.p2()), <, 1);
  }

  void aNoteStandsAtItsProjectedPlace() {
    auto *note = new QgsTextAnnotation;
    note->setMapPosition({100, 300});
    note->setMapPositionCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
    note->setFrameSizeMm({8, 8});
    note->setFrameOffsetFromReferencePointMm({-4, -4});
    project().annotationManager()->addAnnotation(note);
    const View view{.tilt = 55};
    ShortFilm film(nameOutOfView(), stillCamera(view));
    const QPointF due = pixelOf({100, 300}, view);
    VERIFY_THAT(distanceBetween(Ink(film.frames().value(0), due, 25).middle, due), <, 1);
  }
};

TL_QGIS_TEST_MAIN(TiltedPictureTest)
#include "tilted_picture_test.moc"
