#include "core/run/random.h"
#include "processing/labels/style/layer_style.h"
#include "processing/output/rows/label_rows.h"
#include "tests/support/dive.h"
#include "tests/support/drawn_names.h"

#include <qgsnullsymbolrenderer.h>

using namespace tl;
using namespace tl::test;

namespace {

using compat::LabelPlacement;
using Restyle = std::function<void(QgsPalLayerSettings &)>;

const compat::LineFlags kAbove = compat::LineFlags::enum_type(2);
const compat::LineFlags kBelow = compat::LineFlags::enum_type(4);
const compat::LineFlags kByMap = compat::LineFlags::enum_type(8);

QgsVectorLayer *named(const std::vector<Row> &rows, LabelPlacement placement, const Restyle &restyle = {}) {
  QgsVectorLayer *layer =
      addLayer("named", rows[0].wkt.section('(', 0, 0) + "?crs=EPSG:3857&field=name:string", rows);
  layer->setRenderer(new QgsNullSymbolRenderer);
  QgsPalLayerSettings settings = streetSettings(placement);
  if (restyle)
    restyle(settings);
  setLabeling(layer, settings);
  return layer;
}

/// A plan under a view of 480 × 360 pixels, which by default stands still.
class ShortFilm {
public:
  explicit ShortFilm(const QList<QgsVectorLayer *> &layers,
                     const std::vector<Pose> &shots = {{0, {}}, {10, {}}}, const QVariantMap &options = {}) {
    mCameraLayer = cameraThrough(shots, {480, 360});
    QStringList ids;
    for (const QgsVectorLayer *layer : layers)
      ids << layer->id();
    Call built(
        "buildinstance",
        with({{"LAYERS", ids}, {"CAMERA", mCameraLayer->id()}, {"PLACES", 1}, {"PADDING", 0}}, options));
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"RETURN_AFTER", 2},
                          {"SOLVER", 2},
                          {"TIME_LIMIT", 100},
                          {"ACTIVITIES", options.value("ACTIVITIES", "memory:")}});
    warnings = built.warnings() + built.error() + solved.error();
    activities = solved.layer("ACTIVITIES");
  }

  MapCamera camera() const { return cameraOf(mCameraLayer); }
  Picture played(Time time = 0) const { return drawnByQgis(camera(), time, {activities}); }
  QImage frame(Time time = 0) const { return exported(activities, mCameraLayer, time); }
  std::vector<DrawnName> names(Time time = 0) const {
    return namesIn(played(time), camera().camera.at(double(time)));
  }
  QStringList texts(Time time = 0) const {
    QStringList texts;
    for (const QgsFeature &row : featuresOf(activities)) {
      if (spanIn(row).contains(time))
        texts << row.attribute("text").toString();
    }
    texts.sort();
    return texts;
  }
  /// For each label that is shown, the room that it takes on the screen.
  std::vector<std::vector<TurnedBox>> shapes(Time time) const {
    const View view = camera().camera.at(double(time));
    const MapProjection projection(activities->crs(), camera().crs, {});
    std::vector<std::vector<TurnedBox>> shapes;
    for (const PlannedLabel &showing : readPlannedLabels(featuresOf(activities))) {
      if (!showing.span.contains(time))
        continue;
      const LabelLook &look = showing.lookAt(time);
      const QgsFeature row = look.row.value_or(QgsFeature());
      std::vector<TurnedBox> &shape = shapes.emplace_back(look.outline);
      for (TurnedBox &piece : shape)
        piece = piece.turned(Rotation::ofDegrees(view.rotation));
      if (shape.empty())
        shape.push_back(TurnedBox::of(boxIn(row)));
      for (TurnedBox &piece : shape)
        piece.centre = piece.centre + view.toScreen(projection.toMap(anchorAt(row.geometry(), time)));
    }
    return shapes;
  }
  /// A pixel that a shape touches is the shape's.
  int inkOutsideShapes(QImage image, Time time) const {
    QPainter eraser(&image);
    eraser.setPen(Qt::NoPen);
    eraser.setBrush(Qt::white);
    for (const std::vector<TurnedBox> &shape : shapes(time)) {
      for (const TurnedBox &piece : shape) {
        QPolygonF corners;
        for (const Point corner : piece.grown(1).corners())
          corners << QPointF(240 + corner.x, 180 - corner.y);
        eraser.drawPolygon(corners);
      }
    }
    eraser.end();
    return inkIn(image);
  }

  QgsVectorLayer *activities;
  QString warnings;

private:
  QgsVectorLayer *mCameraLayer;
};

QString lineThrough(const std::vector<Point> &points) {
  QStringList texts;
  for (const Point point : points)
    texts << QString("%1 %2").arg(point.x, 0, 'f').arg(point.y, 0, 'f');
  return "LineString(" + texts.join(',') + ')';
}

/// Winding streets in all directions, around a point.
std::vector<Row> randomStreets(Random &random, Point middle = {}) {
  std::vector<Row> rows;
  for (const char *name :
       {"Quayside Way", "Égypte", "Long Jetty Promenade", "Mill Lane", "Rope Walk", "Fjord Path"}) {
    std::vector<Point> points{middle + Point{random.between(-150, 150), random.between(-100, 100)}};
    double heading = random.between(0, 360);
    for (int step = 0; step < 30; ++step)
      points.push_back(points.back() +
                       Rotation::ofDegrees(heading += random.between(-14, 18)).apply({15, 0}));
    const Point shift = (points.front() - points.back()) * 0.5;
    for (Point &point : points)
      point = point + shift;
    rows.push_back({lineThrough(points), {name}});
  }
  return rows;
}

void withHalo(QgsPalLayerSettings &settings) {
  QgsTextFormat format = labelSettings("name", 13).format();
  format.buffer().setColor(Qt::red);
  settings.setFormat(format);
}

} // namespace

/// The names of lines and areas.
class NamesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void withRoomForAllANameLiesWhereQgisPutsIt_data() {
    QTest::addColumn<int>("placement");
    QTest::addColumn<int>("flags");
    for (const auto &[name, placement] :
         {std::pair("parallel", LabelPlacement::Line), std::pair("curved", LabelPlacement::Curved)}) {
      QTest::addRow("%s, on", name) << int(placement) << int(compat::kOnLine);
      QTest::addRow("%s, above", name) << int(placement) << int(kAbove | kByMap);
      QTest::addRow("%s, below", name) << int(placement) << int(kBelow | kByMap);
      QTest::addRow("%s, left of the line", name) << int(placement) << int(kAbove);
    }
    QTest::newRow("horizontal") << int(LabelPlacement::Horizontal) << int(compat::kOnLine);
  }
  void withRoomForAllANameLiesWhereQgisPutsIt() {
    QFETCH(int, placement);
    QFETCH(int, flags);
    QgsVectorLayer *layer =
        named({{"LineString(-200 60, -20 150)", {"Uphill Road"}},
               {"LineString(200 -120, 20 -30)", {"Backward Lane"}}},
              LabelPlacement(placement), [&](QgsPalLayerSettings &settings) {
                settings.lineSettings().setPlacementFlags(compat::LineFlags(QFlag(flags)));
                settings.dist = 2;
              });
    const ShortFilm film({layer});
    QCOMPARE(film.warnings, "");
    const std::vector<DrawnName> ours = film.names();
    QCOMPARE(ours.size(), 2U);
    for (const DrawnName &expected : namesIn(drawnByQgis(film.camera(), 0, {layer}), {})) {
      const DrawnName &actual = *std::ranges::find(ours, expected.text, &DrawnName::text);
      const Point along = expected.letters.front().along;
      QVERIFY(dot(along, actual.letters.front().along) > 0.999);
      // QGIS tries positions some pixels apart along the line.
      QVERIFY((actual.centre() - expected.centre()).length() < 12);
      QVERIFY(placement == int(LabelPlacement::Horizontal) ||
              std::abs(cross(along, actual.centre() - expected.centre())) < 1);
    }
  }

  void oneStreetHasOneNameAndAStubHasNone() {
    std::vector<Row> rows{{"LineString(-9000 120, 9000 120)", {"Long Road"}},
                          {"LineString(0 -100, 4 -96)", {"A stub"}},
                          {"LineString(0 0, 0 -170)", {"Main St"}}};
    for (int piece = 0; piece < 8; ++piece)
      rows.push_back(
          {lineThrough({{-200.0 + 50 * (piece + piece % 2), 0}, {-150.0 + 50 * (piece - piece % 2), 0}}),
           {"Main St"}});
    QCOMPARE(ShortFilm({named(rows, LabelPlacement::Curved)}).texts(), QStringList({"Long Road", "Main St"}));
    const auto textsWith = [&](const Restyle &restyle) {
      return ShortFilm({named(rows, LabelPlacement::Line, restyle)}).texts();
    };
    QVERIFY(textsWith([](auto &settings) { settings.lineSettings().setMergeLines(false); }).count("Main St") >
            4);
    QVERIFY(
        textsWith([](auto &settings) { settings.lineSettings().setOverrunDistance(10); }).contains("A stub"));
    QCOMPARE(textsWith([](auto &settings) { settings.thinningSettings().setMinimumFeatureSize(100); }),
             QStringList({"Long Road", "Main St"}));
    QCOMPARE(textsWith([](auto &settings) { settings.thinningSettings().setMinimumFeatureSize(110); }),
             QStringList({"Long Road"}));
    const int repeats = textsWith([](auto &settings) { settings.repeatDistance = 40; }).count("Long Road");
    QVERIFY(repeats == 3 || repeats == 4);
  }

  void aLongRoadAndALakeBesideItAreNamedAllTheWay() {
    const ShortFilm film(
        {named({{"LineString(-9000 60, 9000 60)", {"Shore Road"}}}, LabelPlacement::Curved),
         named({{"Polygon((-9000 -60, 9000 -60, 9000 -9000, -9000 -9000, -9000 -60))", {"Great Lake"}}},
               LabelPlacement::Horizontal)},
        {{0, {{1000, 0}}}, {60, {{4000, 0}}}});
    Time lastNamed = 0;
    int pauses = 0;
    for (Time time = 0; time < 60'000; time += 500) {
      QVERIFY(film.texts(time).count("Shore Road") <= 1 && film.texts(time).count("Great Lake") <= 1);
      if (film.texts(time).size() == 2)
        lastNamed = time;
      pauses += int(time - lastNamed == 500);
      // A name is missing only for the pause of 2 s, in which it goes on to the next stretch.
      QVERIFY2(time - lastNamed <= 2500, qPrintable(QString::number(time)));
    }
    // The road's name stays whole for 8 s of this pan, so it cannot do with fewer pauses.
    QCOMPARE(pauses, 5);
    for (const QgsFeature &row : featuresOf(film.activities))
      QVERIFY(row.attribute("text") == "Shore Road" || anchorAt(row.geometry(), 0).y < -70);
  }

  void aNameKeepsToTheLimitsOfItsLineAtEveryZoom() {
    const ShortFilm film(
        {named({{"LineString(-200 100, -60 100)", {"Short Street"}},
                {"LineString(0 0, 30 0, 30 30, 60 30, 60 60, 90 60, 90 90)", {"Zigzag Stairs"}}},
               LabelPlacement::Curved)},
        {{0, {}}, {20, {{}, 0, 3}}});
    QCOMPARE(film.texts(), QStringList({"Short Street"}));
    const double width = film.shapes(0)[0][0].size.x;
    for (const QgsFeature &row : featuresOf(film.activities))
      QVERIFY(std::abs(film.camera().camera.at(double(spanIn(row).end)).pixelSize * width - 140) < 3);
  }

  void areasFollowTheirPlacement() {
    const std::vector<Row> bay{
        {"Polygon((-200 -100, 0 -100, 0 100, -40 100, -40 -60, -160 -60, -160 100, -200 100, -200 -100))",
         {"Horseshoe Bay"}}};
    const QgsGeometry water = QgsGeometry::fromWkt(bay[0].wkt);
    const auto centreWith = [&](LabelPlacement placement, const Restyle &restyle = {}) {
      const Point centre = ShortFilm({named(bay, placement, restyle)}).names().at(0).centre();
      return QgsGeometry::fromPointXY({centre.x, centre.y});
    };
    const Restyle ofWhole = [](auto &settings) { settings.centroidWhole = true; };
    QVERIFY(centreWith(LabelPlacement::OverPoint, ofWhole).distance(water.centroid()) < 1);
    QVERIFY(centreWith(LabelPlacement::AroundPoint, ofWhole).distance(water.centroid()) < 1);
    QVERIFY(water.contains(centreWith(LabelPlacement::OverPoint)));
    QVERIFY(water.contains(centreWith(LabelPlacement::OverPoint, [](auto &settings) {
      settings.centroidWhole = settings.centroidInside = true;
    })));
    QVERIFY(water.contains(centreWith(LabelPlacement::Horizontal)));
    for (const LabelPlacement placement : {LabelPlacement::Line, LabelPlacement::PerimeterCurved})
      QVERIFY(centreWith(placement).distance(QgsGeometry(water.constGet()->boundary())) < 3);

    const std::vector<Row> canal{{"Polygon((0 -150, 24 -150, 84 150, 60 150, 0 -150))", {"Narrow Canal"}}};
    const Restyle fits = [](auto &settings) { settings.fitInPolygonOnly = true; };
    QCOMPARE(ShortFilm({named(canal, LabelPlacement::Horizontal, fits)}).texts(), QStringList());
    QVERIFY(std::abs(ShortFilm({named(canal, LabelPlacement::Free, fits)}).names().at(0).lean() - 78.7) < 2);

    const std::vector<Row> cut{{"Polygon((100 -50, 900 -50, 900 50, 100 50, 100 -50))", {"Far Field"}}};
    QVERIFY(
        (ShortFilm({named(cut, LabelPlacement::OverPoint)}).names().at(0).centre() - Point{170, 0}).length() <
        1);
    QCOMPARE(ShortFilm({named(cut, LabelPlacement::OverPoint,
                              [](auto &settings) { settings.centroidWhole = true; })})
                 .texts(),
             QStringList());
  }

  void underATurningViewNamesStayReadableApartAndInTheirShapes() {
    for (int seed = 0; seed < std::max(4, qEnvironmentVariableIntValue("TL_SEEDS")); ++seed) {
      Random random(seed);
      QgsVectorLayer *streets =
          named(randomStreets(random), seed % 2 == 0 ? LabelPlacement::Curved : LabelPlacement::Line,
                [&](QgsPalLayerSettings &settings) {
                  withHalo(settings);
                  if (seed % 4 > 1)
                    settings.lineSettings().setPlacementFlags(kAbove | kBelow | kByMap);
                });
      std::vector<Row> shops(8, {{}, {"Shop"}});
      for (Row &shop : shops)
        shop.wkt = QString("Point(%1 %2)").arg(random.between(-150, 150)).arg(random.between(-100, 100));
      const ShortFilm film({streets, named(shops, LabelPlacement::AroundPoint)},
                           {{0, {{-30, 0}, 0, 1}}, {30, {{30, 10}, 200, 1.4}}, {50, {{0, -20}, 380, 1.1}}});
      for (Time time = 1000; time < 50'000; time += 8000) {
        const Picture played = film.played(time);
        const QImage frame = film.frame(time);
        QVERIFY(film.texts(time).size() - film.texts(time).count("Shop") >= 3);
        QCOMPARE(differenceOf(played.image, frame), "");
        QCOMPARE(film.inkOutsideShapes(played.image, time), 0);
        QCOMPARE(inkOutsideBoxes(frame, film.activities, film.camera(), time), 0);
        for (const DrawnName &name : film.names(time))
          QVERIFY(name.lean() < 110);
        std::vector<TurnedBox> taken;
        for (const std::vector<TurnedBox> &shape : film.shapes(time)) {
          for (const TurnedBox &piece : shape) {
            QVERIFY(piece.size.y <
                    played.labels.front().height / film.camera().camera.at(double(time)).pixelSize + 2 + 3);
            // A stored outline is rounded.
            QVERIFY(
                std::ranges::none_of(taken, [&](auto &other) { return other.overlaps(piece.grown(-0.3)); }));
          }
          taken.insert(taken.end(), shape.begin(), shape.end());
        }
      }
    }
  }

  void aFilmTurnsItsSpritesWithTheMap() {
    Random random(1);
    const ShortFilm film({named(randomStreets(random), LabelPlacement::Curved),
                          named(randomStreets(random), LabelPlacement::Line)},
                         {{0, {}}, {4, {{}, 40, 1.05}}});
    const Call call("exportanimation",
                    {{"ACTIVITIES", film.activities->id()},
                     {"CAMERA", QgsProject::instance()->mapLayersByName("camera").at(0)->id()},
                     {"FPS", 1},
                     {"FADE", 0},
                     {"FRAMES", scratchPath("turning")}});
    QCOMPARE(differenceOf(film.played(3000).image, QImage(scratchPath("turning/frame_000003.png"))), "");
  }

  void storedNamesPlayFromAnyFormat_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "geojson", "kml", "tab"})
      QTest::newRow(suffix) << suffix;
  }
  void storedNamesPlayFromAnyFormat() {
    QFETCH(QString, suffix);
    Random random(2);
    const Point north{2'700'000, 8'400'000};
    const QList<QgsVectorLayer *> layers{named(randomStreets(random, north), LabelPlacement::Curved),
                                         named(randomStreets(random, north), LabelPlacement::Line)};
    const std::vector<Pose> shots{{0, {north, 30}}, {10, {north, 30}}};
    const QImage expected = ShortFilm(layers, shots).played().image;
    const ShortFilm stored(layers, shots, {{"ACTIVITIES", scratchPath("names." + suffix)}});
    QVERIFY(inkIn(expected) > 1000);
    QCOMPARE(differenceOf(expected, stored.played().image), "");
    QCOMPARE(differenceOf(expected, stored.frame()), "");
    // A layer that has lost its style gets one from its fields.
    applyStyle(stored.activities);
    QCOMPARE(differenceOf(expected, stored.played().image), "");
  }

  void namesKeepOffObstaclesButNotTheirOwnStreet() {
    QgsVectorLayer *roads = named({{"LineString(-200 0, -20 0)", {"High Street"}},
                                   {"LineString(-20 0, 0 0)", {"High Street"}},
                                   {"LineString(0 0, 200 0)", {"High Street"}},
                                   {"LineString(10 -100, 10 100)", {}}},
                                  LabelPlacement::Curved);
    const ShortFilm film({roads}, {{0, {}}, {10, {}}}, {{"OBSTACLES", roads->id()}});
    const TurnedBox name = film.shapes(0).at(0).at(0);
    QVERIFY(std::abs(name.centre.x - 10) > name.size.x / 2);
  }

  void aNameReadsAsItsScriptRuns_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<bool>("curves");
    QTest::newRow("Arabic") << "شارع التحرير" << false;
    QTest::newRow("Persian") << "خیابان ولیعصر" << false;
    QTest::newRow("Hebrew") << "רחוב הרצל 12" << false;
    QTest::newRow("Devanagari") << "महात्मा गांधी मार्ग" << false;
    QTest::newRow("Thai") << "ถนนสุขุมวิท" << true;
    QTest::newRow("Chinese") << "南京东路" << true;
  }
  void aNameReadsAsItsScriptRuns() {
    QFETCH(QString, text);
    QFETCH(bool, curves);
    const std::vector<Row> street{{"LineString(-200 0, 200 0)", {text}}};
    const ShortFilm film({named(street, LabelPlacement::Curved)});
    QCOMPARE(film.warnings, "");
    QCOMPARE(film.texts(), QStringList{text});
    QCOMPARE(!featuresOf(film.activities).front().attribute("path").toString().isEmpty(), curves);
    QCOMPARE(differenceOf(film.played().image, film.frame()), "");
    // QGIS shapes a straight text as a whole.
    if (!curves)
      QCOMPARE(differenceOf(ShortFilm({named(street, LabelPlacement::Line)}).frame(), film.frame()), "");
    QVERIFY(inkIn(film.frame()) > 80);
  }

  void lettersThatNoFontHasGetAWarning() {
    const auto tangut = QString::fromUcs4(U"\U00017000\U00017001");
    if (QFontMetrics(QFont("Open Sans")).inFontUcs4(0x17000))
      QSKIP("a font for Tangut is installed");
    TL_VERIFY_CONTAINS(
        ShortFilm({named({{"LineString(-200 0, 200 0)", {tangut}}}, LabelPlacement::Line)}).warnings,
        "no installed font has");
  }
};

TL_QGIS_TEST_MAIN(NamesTest)
#include "names_test.moc"
