#include "processing/labels/style/card_look.h"
#include "tests/support/drawn_names.h"
#include "tests/support/film.h"
#include "tests/support/number_checks.h"
#include "tests/support/planned_film.h"

#include <qgscallout.h>
#include <qgsrulebasedlabeling.h>

using namespace tl;
using namespace tl::test;

namespace {

const QString kCaption = "The square where the council met on Tuesday, and voted to close the harbour road";
const QColor kPlate("#17212f");

QString pictureAt(const QString &name, QSize size = {400, 300}) {
  QImage image(size, QImage::Format_RGB32);
  image.fill(Qt::green);
  image.save(scratchPath(name));
  return scratchPath(name);
}

/// Returns the parameters of a tour of two labeled stops, of which the second has a caption.
QVariantMap tourWith(const QString &caption, const QVariantMap &more = {}) {
  QgsVectorLayer *stops =
      addLayer("stops", "Point?crs=EPSG:32632&field=name:string&field=says:string(2000)",
               {{"Point(500000 0)", {"Mill", ""}}, {"Point(501500 300)", {"Square", caption}}});
  stops->setRenderer(new QgsNullSymbolRenderer);
  setLabeling(stops, streetSettings(compat::LabelPlacement::AroundPoint));
  return with({{"STOPS", stops->id()}, {"LAYERS", stops->id()}, {"STOP_CAPTION", "says"}, {"TIME_LIMIT", 2}},
              more);
}

QVariantMap cameraParametersOf(QVariantMap parameters) {
  parameters.remove("LAYERS");
  parameters.remove("TIME_LIMIT");
  return parameters;
}

QgsFeatureList rowsIn(const QgsVectorLayer *labels, bool ofCards = true) {
  QgsFeatureList rows = featuresOf(labels);
  rows.erase(std::remove_if(rows.begin(), rows.end(),
                            [&](const QgsFeature &row) {
                              return row.attribute(field::kKey).toString().startsWith("cards:") != ofCards;
                            }),
             rows.end());
  return rows;
}

Box onScreen(const QgsFeature &row, const MapCamera &camera, Time time) {
  const QgsPointXY anchor = row.geometry().asPoint();
  return boxIn(row).moved(camera.camera.at(double(time)).toScreen({anchor.x(), anchor.y()}));
}

QImage frameOf(Call &tour, Time time, double resolution = 1) {
  const Call call("exportanimation", {{"ACTIVITIES", tour.layer("ACTIVITIES")->id()},
                                      {"CAMERA", tour.layer("CAMERA")->id()},
                                      {"FROM", toSeconds(time)},
                                      {"TO", toSeconds(time + 1)},
                                      {"RESOLUTION", resolution},
                                      {"FRAMES", scratchPath("card")}});
  return QImage(scratchPath("card/frame_000000.png"));
}

int pixelsOf(const QImage &image, const QColor &wanted) {
  return countOf(image, [&](const QColor &color, int, int) { return color.rgb() == wanted.rgb(); });
}

QRect boundsOfColor(const QImage &image, const QColor &wanted) {
  QRect bounds;
  countOf(image, [&](const QColor &color, int x, int y) {
    bounds |= color.rgb() == wanted.rgb() ? QRect(x, y, 1, 1) : QRect();
    return false;
  });
  return bounds;
}

QVariantMap pictureOfSquare(const QString &path) {
  return {{"STOP_IMAGE", "if(name = 'Square', " + QgsExpression::quotedString(path) + ", NULL)"}};
}

QgsPalLayerSettings &ruleOfCards(QgsVectorLayer *labels) {
  const auto &rules = dynamic_cast<QgsRuleBasedLabeling &>(*labels->labeling()).rootRule()->children();
  return *(*std::ranges::find(rules, titleOfCards(), &QgsRuleBasedLabeling::Rule::description))->settings();
}

} // namespace

class StopCardsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aCardIsWholeAndUncoveredThroughoutItsHold_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::addColumn<QString>("caption");
    const QString picture = QgsExpression::quotedString(pictureAt("photo.png"));
    const QString image = "if(name = 'Square', " + picture + ", NULL)";
    for (const int frame : {0, 1}) {
      const auto add = [&](const char *name, const QVariantMap &options, const QString &caption = kCaption) {
        QTest::addRow("%s, frame %d", name, frame) << with(options, {{"FRAME", frame}}) << caption;
      };
      add("one place", {{"PLACES", 0}});
      add("the paper's greedy solver", {{"PLACES", 0}, {"SOLVER", 2}});
      add("broadcast with a picture",
          {{"PRESET", 2}, {"STOP_IMAGE", image}, {"SAFE_AREA", 10}, {"DRIFT", 5}});
      add("a picture alone", {{"STOP_IMAGE", image}}, "");
      add("a hold shorter than a showing", {{"PRESET", 1}, {"HOLD", "1"}, {"MIN_DURATION", 5}});
      add("one label at a time", {{"MAX_ACTIVE", 1}});
      add("a cut", {{"FLIGHT_TIME", "0"}});
      add("a pinned name", {{"PINNED", "true"}});
      add("a covered top", {{"KEEP_CLEAR", frame == 0 ? "0,0,1280,330" : "0,0,720,610"}});
      add("a long caption", {{"PRESET", 2}}, (kCaption + ". ").repeated(10).trimmed());
      add("one long word", {{"PRESET", 2}}, QString(200, 'w'));
    }
  }
  void aCardIsWholeAndUncoveredThroughoutItsHold() {
    QFETCH(QVariantMap, options);
    QFETCH(QString, caption);
    Call call("labeltour", tourWith(caption, options));
    QCOMPARE(call.error(), "");
    const MapCamera camera = call.camera();
    const QgsFeatureList cards = rowsIn(call.layer("ACTIVITIES"));
    QCOMPARE(cards.size(), 1);
    const QgsFeature &card = cards[0];
    QCOMPARE(card.attribute(field::kText).toString().simplified().remove(' '), QString(caption).remove(' '));
    const Span hold = camera.holds.at(1).span;
    QVERIFY(spanIn(card).contains(hold));
    const Box whole = camera.camera.frame();
    const Box safe =
        Box::around({}, Point{whole.width, whole.height} * (1 - options["SAFE_AREA"].toDouble() / 50));
    const QgsFeatureList names = rowsIn(call.layer("ACTIVITIES"), false);
    for (Time time = hold.start; time < hold.end; time += kUsualFrame) {
      const Box box = onScreen(card, camera, time);
      QVERIFY(safe.contains(box));
      QVERIFY(!box.overlaps(Box().grown(12).moved(camera.camera.at(double(time)).toScreen({501'500, 300}))));
      QVERIFY(!options.contains("KEEP_CLEAR") || box.top() <= 30);
      for (const QgsFeature &name : names)
        QVERIFY(!spanIn(name).overlaps({time, time + 1}) || !onScreen(name, camera, time).overlaps(box));
    }
  }

  void aStopIsNamedBesideItsCard() {
    for (const char *order : {"name = 'Square'", "name = 'Mill'"}) {
      Call call("labeltour", tourWith("Square", {{"PRESET", 2}, {"ORDER_BY", order}}));
      QCOMPARE(call.warnings() + call.error(), "");
      const Span hold = spanIn(rowsIn(call.layer("ACTIVITIES")).at(0)).grown(-300);
      QVERIFY(std::ranges::any_of(rowsIn(call.layer("ACTIVITIES"), false), [&](const QgsFeature &name) {
        return name.attribute(field::kText) == "Square" && spanIn(name).contains(hold);
      }));
    }
  }

  void aLoneStopIsNamedBesideItsCard() {
    const QVariantMap tour = tourWith(kCaption, {{"PRESET", 1}});
    project().mapLayer<QgsVectorLayer *>(tour["STOPS"].toString())->setSubsetString("name = 'Square'");
    Call call("labeltour", tour);
    QCOMPARE(call.warnings() + call.error(), "");
    QCOMPARE(rowsIn(call.layer("ACTIVITIES"), false).size(), 1);
  }

  void noLabelCoversTheMarkerOfAStop_data() {
    QTest::addColumn<QString>("caption");
    QTest::addColumn<QVariantMap>("options");
    QTest::addColumn<bool>("isFree");
    QTest::addRow("as released") << "" << QVariantMap() << false;
    QTest::addRow("a card") << "Here" << QVariantMap() << true;
    QTest::addRow("Screen") << "" << QVariantMap{{"PRESET", 1}} << true;
    QTest::addRow("Broadcast") << "" << QVariantMap{{"PRESET", 2}} << true;
    QTest::addRow("FOCUS") << "" << QVariantMap{{"FOCUS", 2}, {"PLACES", 0}} << true;
  }
  void noLabelCoversTheMarkerOfAStop() {
    QFETCH(QString, caption);
    QFETCH(QVariantMap, options);
    QFETCH(bool, isFree);
    // The first is the stop's own name. The anchor of the last lies 30 pixels off, and its text reaches the
    // stop.
    for (const auto &[point, name, mustStay] :
         {std::tuple("Point(501500 300)", "Square", true),
          {"Point(501503 300)", "Kiosk", false},
          {"Point(501530 300)", "A long way round the market", false}}) {
      QgsVectorLayer *near = addLayer("near", "Point?crs=EPSG:32632&field=name:string", {{point, {name}}});
      near->setRenderer(new QgsNullSymbolRenderer);
      setLabeling(near, streetSettings(compat::LabelPlacement::OverPoint));
      const QVariantMap tour =
          tourWith(caption, with(options, {{"LAYERS", near->id()}, {"STOP_SCALE", "96 / 0.0254"}}));
      project().mapLayer<QgsVectorLayer *>(tour["STOPS"].toString())->setLabelsEnabled(false);
      Call call("labeltour", tour);
      const MapCamera camera = call.camera();
      const Time time = camera.holds.at(1).span.start + 1000;
      int shown = 0;
      int covering = 0;
      for (const QgsFeature &row : rowsIn(call.layer("ACTIVITIES"), false)) {
        shown += spanIn(row).contains(time) ? 1 : 0;
        covering +=
            spanIn(row).contains(time) && onScreen(row, camera, time).overlaps(Box().grown(11)) ? 1 : 0;
      }
      QCOMPARE(covering, isFree ? 0 : 1);
      if (!mustStay)
        continue;
      QCOMPARE(shown, 1);
      const QImage marker = frameOf(call, time).copy(631, 351, 18, 18);
      QCOMPARE(pixelsOf(marker, Qt::white) == 18 * 18, isFree);
    }
  }

  void theNameOfAnAreaStepsOffTheMarkerInItsMiddle() {
    QgsVectorLayer *area = addLayer(
        "area", "Polygon?crs=EPSG:32632&field=name:string",
        {{"Polygon((501310 200, 501710 200, 501710 400, 501310 400, 501310 200))", {"Market Quarter"}}});
    QgsPalLayerSettings settings = streetSettings(compat::LabelPlacement::OverPoint);
    settings.centroidWhole = true;
    setLabeling(area, settings);
    Call call("labeltour",
              tourWith("", {{"PRESET", 1}, {"LAYERS", area->id()}, {"STOP_SCALE", "96 / 0.0254"}}));
    const Time time = call.camera().holds.at(1).span.start + 1000;
    QgsFeatureList shown = rowsIn(call.layer("ACTIVITIES"), false);
    shown.erase(std::remove_if(shown.begin(), shown.end(),
                               [&](const QgsFeature &row) { return !spanIn(row).contains(time); }),
                shown.end());
    QCOMPARE(shown.size(), 1);
    QVERIFY(!onScreen(shown.front(), call.camera(), time).overlaps(Box().grown(11)));
  }

  void aCardLeavesTheWayFree() {
    // The way comes down from the north, where a card would rather lie.
    QgsVectorLayer *stops = addLayer("stops", "Point?crs=EPSG:32632&field=says:string",
                                     {{"Point(500000 3000)", {""}}, {"Point(500000 0)", {kCaption}}});
    Call call("labeltour", with(tourWith(""), {{"STOPS", stops->id()}, {"STOP_SCALE", "20000"}}));
    const MapCamera camera = call.camera();
    const Time time = camera.holds.at(1).span.start;
    const Box card = onScreen(rowsIn(call.layer("ACTIVITIES")).at(0), camera, time);
    const auto isUnderCard = [&](const Fix &fix) {
      return card.contains(Box().moved(camera.camera.at(double(time)).toScreen(fix.position)));
    };
    QCOMPARE(std::ranges::count_if(camera.wayOfTraveller(), isUnderCard), 0);
  }

  void onePlateFramesThePictureAndTheCaption_data() {
    QTest::addColumn<QString>("caption");
    QTest::addColumn<QSize>("size");
    QTest::addRow("a short caption") << "Robbery" << QSize(400, 300);
    QTest::addRow("a long caption") << kCaption << QSize(400, 300);
    QTest::addRow("an upright picture") << kCaption << QSize(300, 400);
    QTest::addRow("no caption") << "" << QSize(400, 300);
  }
  void onePlateFramesThePictureAndTheCaption() {
    QFETCH(QString, caption);
    QFETCH(QSize, size);
    const QString picture = pictureAt(QString("framed%1.png").arg(size.width()), size);
    Call call("labeltour", tourWith(caption, with(pictureOfSquare(picture), {{"PLACES", 0}})));
    const QImage frame = frameOf(call, call.camera().holds.at(1).span.start + 1000);
    const QRect green = boundsOfColor(frame, Qt::green);
    const QRect plate = boundsOfColor(frame.copy(0, green.top(), frame.width(), 10), kPlate);
    // The margin is 11 pixels, and a caption is wrapped to no less than 180.
    const double beside = std::max(11.0, (202.0 - green.width()) / 2);
    VERIFY_NEAR(pixelsOf(frame.copy(green.left(), 0, 1, green.top()), kPlate), 11, 2);
    VERIFY_THAT(green.left() - plate.left(), >=, 9);
    VERIFY_THAT(green.left() - plate.left(), <=, beside + 2);
    VERIFY_NEAR(plate.right() - green.right(), green.left() - plate.left(), 2);
    // The pointer is a wedge between the plate and the marker, and no sliver.
    VERIFY_THAT(pixelsOf(frame.copy(613, 333, 54, 54), kPlate), >, 50);
  }

  void aPictureHasAllThePixelsOfALargerFilm() {
    // The card draws this 280 planned pixels wide, so at twice that size each stripe has two pixels.
    QImage stripes(560, 420, QImage::Format_RGB32);
    stripes.fill(Qt::green);
    for (int x = 0; x < stripes.width(); x += 4)
      QPainter(&stripes).fillRect(x, 0, 2, stripes.height(), Qt::red);
    QVERIFY(stripes.save(scratchPath("stripes.png")));
    Call call("labeltour", tourWith("Here", pictureOfSquare(scratchPath("stripes.png"))));
    const QImage frame = frameOf(call, call.camera().holds.at(1).span.start + 1000, 2);
    const int red =
        countOf(frame, [](const QColor &color, int, int) { return color.red() > color.green() + 150; });
    VERIFY_THAT(red, >, 560 * 420 / 5.0);
  }

  void aSmallerFilmShowsTheWholeCard() {
    Call call("labeltour", tourWith("Here", pictureOfSquare(pictureAt("small.png"))));
    const Time time = call.camera().holds.at(1).span.start + 1000;
    const QRect planned = boundsOfColor(frameOf(call, time), Qt::green);
    const QImage half = frameOf(call, time, 0.5);
    QCOMPARE(half.size(), QSize(640, 360));
    VERIFY_NEAR(boundsOfColor(half, Qt::green).left(), planned.left() / 2.0, 2);
    VERIFY_NEAR(boundsOfColor(half, Qt::green).width(), planned.width() / 2.0, 2);
  }

  void aNewPlanKeepsTheLookOfTheCards_data() {
    QTest::addColumn<bool>("hasOtherLabels");
    QTest::addRow("with other labels") << true;
    QTest::addRow("cards alone") << false;
  }
  void aNewPlanKeepsTheLookOfTheCards() {
    QFETCH(bool, hasOtherLabels);
    QVariantMap tour = tourWith("Here");
    if (!hasOtherLabels)
      tour["LAYERS"] = addLayer("none", "Point?crs=EPSG:32632&field=name:string", {})->id();
    Call first("labeltour", tour);
    QgsPalLayerSettings &rule = ruleOfCards(first.layer("ACTIVITIES"));
    dynamic_cast<QgsBalloonCallout &>(*rule.callout()).fillSymbol()->setColor(Qt::darkRed);
    QgsTextFormat format = rule.format();
    format.setColor(Qt::yellow);
    rule.setFormat(format);
    tour.insert(pictureOfSquare(pictureAt("kept.png")));
    Call again("labeltour", with(tour, {{"PREVIOUS", first.layer("ACTIVITIES")->id()}, {"TEXT_SCALE", 1.5}}));
    QCOMPARE(ruleOfCards(again.layer("ACTIVITIES")).format().size(), 30.0);
    const QImage frame = frameOf(again, again.camera().holds.at(1).span.start + 1000);
    QCOMPARE(pixelsOf(frame, kPlate), 0);
    VERIFY_THAT(pixelsOf(frame, Qt::yellow), >, 50);
    QVERIFY(boundsOfColor(frame, Qt::darkRed).contains(boundsOfColor(frame, Qt::green)));
  }

  void aHoldThatIsTooShortForItsCardGetsAWarning() {
    const auto warningsFor = [](const char *hold) {
      return Call("buildtour", cameraParametersOf(tourWith(kCaption, {{"HOLD", hold}}))).warnings();
    };
    TL_VERIFY_CONTAINS(warningsFor("3"),
                       "is held for 3 s, which is too short to read its card. Give it 8.2 s");
    QCOMPARE(warningsFor("6"), "");
  }

  void aTextWithoutQuotesIsRefusedWithThem() {
    const auto errorFor = [](const char *name, const char *text) {
      return Call("buildtour", cameraParametersOf(tourWith("", {{name, text}}))).error();
    };
    TL_VERIFY_CONTAINS(errorFor("STOP_CAPTION", "Robbery"), "single quotes: 'Robbery'");
    TL_VERIFY_CONTAINS(errorFor("STOP_CAPTION", "The mayor's house"), "single quotes: 'The mayor''s house'");
    TL_VERIFY_CONTAINS(errorFor("STOP_IMAGE", "/photos/a.jpg"), "single quotes: '/photos/a.jpg'");
    TL_VERIFY_CONTAINS(errorFor("STOP_CAPTION", "'At ' || nmae"), "uses the field “nmae”");
  }

  void anEditByTextMeansTheLabelBeforeACard() {
    const auto cardsAndNamesAfterHiding = [](const char *text, const char *caption) {
      QgsVectorLayer *edits =
          addLayer("edits", "None?field=action:string&field=text:string", {{{}, {"hide", text}}});
      Call call("labeltour", tourWith(caption, {{"EDITS", edits->id()}}));
      QSet<QString> names;
      for (const QgsFeature &row : rowsIn(call.layer("ACTIVITIES"), false))
        names << row.attribute(field::kText).toString();
      return QPoint(int(rowsIn(call.layer("ACTIVITIES")).size()), int(names.size()));
    };
    QCOMPARE(cardsAndNamesAfterHiding("Square", "Square"), QPoint(1, 1));
    QCOMPARE(cardsAndNamesAfterHiding("Here", "Here"), QPoint(0, 2));
  }

  void aLimitOfOneLabelIsWordedAsOne() {
    TL_VERIFY_CONTAINS(Call("labeltour", tourWith("Here", {{"MAX_ACTIVE", 1}})).warnings(),
                       "another label is shown already, and only one is allowed");
  }

  void theExportDrawsThePlateAndThePictureInsideTheCardsBox() {
    Call call("labeltour",
              tourWith(kCaption, {{"STOP_IMAGE", "if(name = 'Square', '" + pictureAt("a.png") + "', '')"}}));
    const MapCamera camera = call.camera();
    const Time time = camera.holds.at(1).span.start + 1000;
    const QImage frame = frameOf(call, time);
    const Box box = onScreen(rowsIn(call.layer("ACTIVITIES")).at(0), camera, time);
    const QImage card =
        frame.copy(QRectF(640 + box.left, 360 - box.top(), box.width, box.height).toAlignedRect());
    VERIFY_THAT(pixelsOf(card, Qt::green), >, 40'000);
    QCOMPARE(pixelsOf(frame, Qt::green), pixelsOf(card, Qt::green));
    VERIFY_THAT(pixelsOf(card, kPlate), >, 15'000);
    QCOMPARE(pixelsOf(frameOf(call, 500), kPlate), 0);
  }

  void aHoldLastsLongEnoughToReadItsCardUnlessItIsSet() {
    const MapCamera usual = Call("buildtour", cameraParametersOf(tourWith(kCaption))).camera();
    QCOMPARE(usual.holds.at(0).span.length(), 2000);
    QCOMPARE(usual.holds.at(1).span.length(), 8200);
    const MapCamera given =
        Call("buildtour", cameraParametersOf(tourWith(kCaption, {{"HOLD", "3"}}))).camera();
    QCOMPARE(given.holds.at(1).span.length(), 3000);
  }

  void aCaptionIsTextInEveryFormatOfTheCamera_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "csv", "geojson", "tab", "xlsx", "ods", "fgb"})
      QTest::addRow("%s", suffix) << suffix;
  }
  void aCaptionIsTextInEveryFormatOfTheCamera() {
    QFETCH(QString, suffix);
    int number = 0;
    for (const QString &caption :
         {QString("=1+1 \"so\" it's <b>[% 2 %]</b>"), QString("007"), QString("|a|"), QString("Two\nlines"),
          QString("Größe der Straße ").repeated(20).trimmed()}) {
      const QVariantMap tour = tourWith(caption);
      const QString path = scratchPath(QString("camera%1.%2").arg(++number).arg(suffix));
      QCOMPARE(Call("buildtour", with(cameraParametersOf(tour), {{"CAMERA", path}})).error(), "");
      Call events("buildinstance", {{"CAMERA", path}, {"LAYERS", tour["LAYERS"]}});
      QCOMPARE(events.error(), "");
      Call solved("solve", {{"PRESENCES", events.layer("PRESENCES")->id()},
                            {"CONFLICTS", events.layer("CONFLICTS")->id()}});
      QCOMPARE(solved.error(), "");
      QCOMPARE(rowsIn(solved.layer("ACTIVITIES")).at(0).attribute(field::kText).toString().simplified(),
               caption.simplified());
    }
  }

  void aPictureIsFoundBesideTheProject() {
    const QString path = pictureAt("beside.png");
    project().setFileName(scratchPath("story.qgs"));
    const MapCamera camera =
        Call("buildtour", cameraParametersOf(tourWith("", {{"STOP_IMAGE", "'beside.png'"}}))).camera();
    QCOMPARE(camera.holds.at(0).picture, path);
  }

  void aCardThatCannotBeMadeIsRefusedWithItsStop_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::addColumn<QString>("cause");
    QFile broken(scratchPath("broken.png"));
    QVERIFY(broken.open(QIODevice::WriteOnly));
    broken.write("no picture");
    const auto image = [](const QString &path) {
      return QVariantMap{{"STOP_IMAGE", "if(name = 'Square', '" + path + "', NULL)"}};
    };
    QTest::addRow("relative") << image("gone.png") << "is missing";
    QTest::addRow("absolute") << image(scratchPath("gone.png")) << "is missing";
    QTest::addRow("broken") << image(broken.fileName()) << "cannot be read";
    QTest::addRow("too long") << QVariantMap{{"STOP_CAPTION", "if(name = 'Square', rpad('', 1001, 'x'), '')"}}
                              << "1001 characters";
    QTest::addRow("no room") << QVariantMap{{"KEEP_CLEAR", "0,0,1280,720"}} << "finds no room";
  }
  void aCardThatCannotBeMadeIsRefusedWithItsStop() {
    QFETCH(QVariantMap, options);
    QFETCH(QString, cause);
    const QString error = Call("labeltour", tourWith(kCaption, options)).error();
    QVERIFY2(error.contains("Stop 2, “Square”"), qPrintable(error));
    QVERIFY2(error.contains(cause), qPrintable(error));
  }

  void aCardCanBeMovedAndHiddenInThePanel() {
    const PlannedFilm film("labeltour", tourWith("Here", {{"PRESET", 1}}));
    const Time time = cameraOf(film.camera).holds.at(1).span.start + 500;
    PanelSession panel(film.labels, film.camera);
    panel.putAside("Here", {0, -1}, time);
    VERIFY_THAT(boxIn(rowsIn(film.labels).at(0)).top(), <, 0);
    panel.hideAlways("Here");
    QCOMPARE(rowsIn(film.labels).size(), 0);
  }
};

TL_QGIS_TEST_MAIN(StopCardsTest)
#include "stop_cards_test.moc"
