#include "plugin/editing/gestures.h"
#include "plugin/editing/picking.h"
#include "plugin/editing/reasons.h"
#include "processing/film/edits/edits_layer.h"
#include "tests/support/drawn_names.h"
#include "tests/support/film.h"
#include "tests/support/planned_film.h"
#include "tests/support/town_tiles.h"

using namespace tl;
using namespace tl::test;

namespace {

QString editsFile(const QByteArray &rows, const QByteArray &header = "action,text,start_s,end_s,side") {
  static int count = 0;
  return writeFile(QString("notes%1.csv").arg(++count), header + '\n' + rows);
}

/// A heavy label and a light one that overlap from 4 to 6 s, and a third by itself.
QVariantMap tinyInstance() {
  return {{"PRESENCES",
           writeFile("p.csv", "label_id,weight,start_s,end_s\nHall,5,0,70\nCafé,1,0,70\nMill,1,0,70\n")},
          {"CONFLICTS", writeFile("c.csv", "label_a,label_b,start_s,end_s\nHall,Café,4,66\n")}};
}

PlannedLabels showingsOf(QgsVectorLayer *labels, const QString &text) {
  PlannedLabels found = readPlannedLabels(featuresOf(labels));
  std::erase_if(found, [&](const PlannedLabel &label) {
    return (label.firstLook().text.isEmpty() ? label.id.toString() : label.firstLook().text) != text;
  });
  return found;
}

std::optional<PlannedLabel> shownAt(QgsVectorLayer *labels, const QString &text, Time time) {
  for (const PlannedLabel &label : showingsOf(labels, text)) {
    if (label.span.contains(time))
      return label;
  }
  return std::nullopt;
}

QgsVectorLayer *aroundPoints(QgsVectorLayer *layer) {
  QgsPalLayerSettings settings = labelSettings("name", 14);
  settings.placement = compat::LabelPlacement::AroundPoint;
  settings.setDataDefinedProperties({});
  setLabeling(layer, settings);
  return layer;
}

/// Too many for all to be named. "Shop 0" is the lightest.
QgsVectorLayer *shops(int count = 260) {
  Random random(3);
  std::vector<Row> rows;
  rows.reserve(count);
  for (int i = 0; i < count; ++i)
    rows.push_back({QString("Point(%1 %2)")
                        .arg(i == 0 ? 0 : random.between(-420, 420))
                        .arg(i == 0 ? 30 : random.between(-130, 130)),
                    {QString("Shop %1").arg(i), i == 0 ? 0.01 : 1 + random.below(3)}});
  return aroundPoints(addLayer("shops", "Point?crs=EPSG:3857&field=name:string&field=weight:double", rows));
}

/// With time to spare, so that the plan is the same on every machine.
QVariantMap drivePast(const QList<QgsVectorLayer *> &layers,
                      const QString &way = "LineString(-150 0, 150 0)") {
  QStringList ids;
  for (const QgsVectorLayer *layer : layers)
    ids << layer->id();
  return {{"LAYERS", ids},
          {"ROUTE", addLayer("route", "LineString?crs=EPSG:3857", {{way}})->id()},
          {"CRS", "EPSG:3857"},
          {"SCALE", 3780},
          {"DURATION", 10},
          {"ORIENTATION", 1},
          {"VIEW_WIDTH", 480},
          {"VIEW_HEIGHT", 300},
          {"PLACES", 1},
          {"RETURN_AFTER", 2},
          {"SOLVER", 2},
          {"TIME_LIMIT", 120},
          {"WEIGHT", "coalesce(attribute('weight'), 1)"}};
}

} // namespace

class EditingTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aTableAsUsersTypeItIsFollowedByOurSolversAndChecked() {
    const QString edits =
        writeFile("typed.csv", "\xEF\xBB\xBFNotes of Monday\r\n Action ;Text;Start s;End s\r\nSHOW; "
                               "cafe\xCC\x81 ;1:02,5;\r\n;;;\r\nhide;Mill;2,5;3\r\n");
    for (const int solver : {0, 1, 2}) {
      Call call("solve", with(tinyInstance(), {{"EDITS", edits}, {"SOLVER", solver}}));
      QCOMPARE(call.error() + call.warnings(), "");
      QVERIFY(shownAt(call.layer("ACTIVITIES"), "Café", 62'500));
      const PlannedLabel mill = showingsOf(call.layer("ACTIVITIES"), "Mill").at(0);
      QVERIFY(mill.span.start == 3000 && mill.start.kind == "edit" && mill.start.by == "5");
      QCOMPARE(call["TOTAL_WEIGHT"], 70 + 5 * 4 + 67);
      QVERIFY(
          Call("validate", with(tinyInstance(),
                                {{"EDITS", edits}, {"ACTIVITIES", call.layer("ACTIVITIES")->id()}}))["VALID"]
              .toBool());
    }
    Call check("validate", with(tinyInstance(),
                                {{"EDITS", edits},
                                 {"ACTIVITIES", Call("solve", tinyInstance()).layer("ACTIVITIES")->id()}}));
    QStringList kinds;
    for (const QgsFeature &row : featuresOf(check.layer("VIOLATIONS")))
      kinds << row.attribute("kind").toString() + ' ' + row.attribute("other_id").toString();
    QCOMPARE(kinds, (QStringList{"edit_not_hidden 5", "edit_not_shown 3"}));
    TL_VERIFY_CONTAINS(Call("solve", with(tinyInstance(), {{"EDITS", edits}, {"SOLVER", 3}})).error(),
                       "Row 3 of “typed.csv” is a show edit");
    QCOMPARE(Call("solve",
                  with(tinyInstance(), {{"EDITS", editsFile("hide,Hall")}, {"SOLVER", 3}}))["TOTAL_WEIGHT"],
             140);
  }

  void aRowThatDoesNotHoldIsNamed_data() {
    QTest::addColumn<QByteArray>("rows");
    QTest::addColumn<QString>("message");
    const auto row = [](const char *rows, const char *message) {
      QTest::newRow(rows) << QByteArray(rows) << QString(message);
    };
    row("hide,Hal", "Row 2 of “notes\\d+.csv”, about “Hal”, matches no label");
    row("show,Mill,80", "Row 2 .* not in view then");
    row("show,Hall,5\nshow,Café,5", "Row 2 .* with row 3, which wins");
    row("hide,Mill\nshow,Mill,5", "Row 2 .* with row 3, which wins");
    row("place,Mill,,,left", "Row 2 .* no such place");
    row("hide,,0,2", "Row 2 .* about all of them");
    row("move,Mill", "Row 2 .* Give show, hide or place");
    row("place,Mill,,,left right", "Row 2 .* has the side “left right”");
    row("show,Mill,5,4", "Row 2 .* before it starts");
    row("show,Mill,soon", "Row 2 .* no number");
  }
  void aRowThatDoesNotHoldIsNamed() {
    QFETCH(QByteArray, rows);
    QFETCH(QString, message);
    const Call call("solve", with(tinyInstance(), {{"EDITS", editsFile(rows)}}));
    TL_VERIFY_CONTAINS(call.error() + call.warnings(), QRegularExpression(message));
  }

  void pointsStreetsAndAreasAreShownHiddenAndPlaced() {
    QgsVectorLayer *roads = addLayer("roads", "LineString?crs=EPSG:3857&field=name:string",
                                     {{"LineString(-500 -60, 0 -60)", {"Long Road"}},
                                      {"LineString(0 -60, 500 -60)", {"Long Road"}},
                                      {"LineString(-500 90, 500 90)", {"High Road"}}});
    QgsPalLayerSettings names = streetSettings();
    names.lineSettings().setPlacementFlags(compat::LineFlags(compat::LineFlags::enum_type(2)) |
                                           compat::LineFlags::enum_type(4));
    setLabeling(roads, names);
    QgsVectorLayer *parks =
        aroundPoints(addLayer("parks", "Polygon?crs=EPSG:3857&field=name:string",
                              {{"Polygon((-90 -40, 90 -40, 90 20, -90 20, -90 -40))", {"Green"}}}));
    const QVariantMap drive = drivePast({shops(), roads, parks});
    Call first("labelroute", drive);
    QVERIFY(!shownAt(first.layer("ACTIVITIES"), "Shop 0", 5000));
    for (const auto &[side, sign] : {std::pair("above", 1), std::pair("below", -1)}) {
      const QString edits =
          editsFile(QByteArray("show,shop 0,4,6\nplace,Shop 0,,,left\nshow,Long Road,5\nplace,Long Road,,,") +
                    side + "\nhide,High Road\nshow,Green");
      for (const QVariant &previous : {QVariant(), QVariant(first.layer("ACTIVITIES")->id())}) {
        Call call("labelroute", with(drive, {{"EDITS", edits}, {"PREVIOUS", previous}}));
        QCOMPARE(call.error() + call.warnings(), "");
        QgsVectorLayer *labels = call.layer("ACTIVITIES");
        const PlannedLabel shop = shownAt(labels, "Shop 0", 4000).value();
        QVERIFY(shop.span.end >= 6000 && shop.box().right() < 5 && std::abs(shop.box().centre().y) < 6);
        QVERIFY(QRegularExpression(R"(^shops:\w{10}\.\w{10}$)").match(shop.firstLook().key).hasMatch());
        const PlannedLabel road = shownAt(labels, "Long Road", 5000).value();
        QVERIFY(road.firstLook().key == "roads:Long Road" && sign * road.box().centre().y > 3);
        QVERIFY(showingsOf(labels, "High Road").empty() && shownAt(labels, "Green", 3000) &&
                shownAt(labels, "Green", 7000));
      }
    }
  }

  void theSideOfAnAreaIsOnTheScreenInEveryAlgorithm() {
    QgsVectorLayer *lake =
        addLayer("lakes", "Polygon?crs=EPSG:3857&field=name:string",
                 {{"Polygon((-500 -300, 500 -300, 500 300, -500 300, -500 -300))", {"Mere"}}});
    const QString edits = editsFile("place,Mere,,,left");
    Call tour("labeltour", {{"LAYERS", lake->id()},
                            {"STOPS", lake->id()},
                            {"STOP_ROTATION", 180},
                            {"CRS", "EPSG:3857"},
                            {"EDITS", edits},
                            {"PRESENCES", "memory:"},
                            {"CONFLICTS", "memory:"}});
    const QVariantMap tables{{"PRESENCES", tour.layer("PRESENCES")->id()},
                             {"CONFLICTS", tour.layer("CONFLICTS")->id()},
                             {"EDITS", edits},
                             {"RETURN_AFTER", 2}};
    Call solved("solve", tables);
    // The map is upside down, so the left of the screen is its east.
    for (QgsVectorLayer *labels : {tour.layer("ACTIVITIES"), solved.layer("ACTIVITIES")}) {
      QVERIFY(showingsOf(labels, "Mere").at(0).anchor.at(0).x > 10);
      QCOMPARE(Call("validate", with(tables, {{"ACTIVITIES", labels->id()}}))["VALID"], true);
    }
  }

  void aMovingPointIsEditedByItsTrack() {
    const auto fix = [](double x, const QString &name, int second) {
      return Row{QString("Point(%1 0)").arg(x),
                 {name, QDateTime::fromSecsSinceEpoch(1'700'000'000 + second, Qt::UTC)}};
    };
    QgsVectorLayer *ships = aroundPoints(
        addLayer("ships", "Point?crs=EPSG:3857&field=name:string&field=at:datetime",
                 {fix(-300, "Ada", 0), fix(300, "Ada", 100), fix(300, "Bea", 0), fix(-300, "Bea", 100)}));
    const QVariantMap film{{"LAYERS", ships->id()},
                           {"TIME_FIELD", "at"},
                           {"TRACK_ID", "name"},
                           {"DURATION", 10},
                           {"PLACES", 1},
                           {"EXTENT", "-400,400,-200,200 [EPSG:3857]"},
                           {"EDITS", editsFile("show,Ada,,,\nplace,Ada,,,below right\nhide,Bea,0,3",
                                               "action,track_id,start_s,end_s,side")}};
    Call call("labeltimeline", film);
    QCOMPARE(call.error() + call.warnings(), "");
    const PlannedLabel ada = shownAt(call.layer("ACTIVITIES"), "Ada", 5000).value();
    QVERIFY(ada.span.length() > 9900 && ada.box().left > -5 && ada.box().top() < 5);
    QVERIFY(!shownAt(call.layer("ACTIVITIES"), "Bea", 2000) &&
            shownAt(call.layer("ACTIVITIES"), "Bea", 8000));
    QCOMPARE(Call("labeltimeline", with(film, {{"PREVIOUS", call.layer("ACTIVITIES")->id()}}))["CHANGED"], 0);
  }

  void aBasemapsLabelsAreEditedByTheirText() {
    const QVariantMap drive{{"BASEMAP", townFile()},
                            {"ROUTE", townLayer("route")->id()},
                            {"DURATION", 8},
                            {"SOLVER", 2},
                            {"TIME_LIMIT", 120}};
    Call first("labelroute", drive);
    const QVariantMap again = with(drive, {{"PREVIOUS", first.layer("ACTIVITIES")->id()}});
    QCOMPARE(Call("labelroute", again)["CHANGED"], 0);
    const PlannedLabel any = readPlannedLabels(featuresOf(first.layer("ACTIVITIES"))).at(7);
    Call hidden("labelroute",
                with(again, {{"EDITS", editsFile("hide," + any.firstLook().key.toUtf8(), "action,key")}}));
    QVERIFY(showingsOf(hidden.layer("ACTIVITIES"), any.firstLook().text).empty());
    QVERIFY(hidden["CHANGED"].toInt() >= 1 && hidden["CHANGED"].toInt() <= 8);
  }

  void withNothingChangedNoLabelChanges_data() {
    QTest::addColumn<QString>("file");
    for (const char *file : {"same.gpkg", "same.shp", "same.csv", "same.xlsx", "same.geojson", "same.kml"})
      QTest::newRow(file) << scratchPath(file);
  }
  void withNothingChangedNoLabelChanges() {
    QFETCH(QString, file);
    const QVariantMap drive = with(drivePast({shops()}), {{"ACTIVITIES", file}});
    const Call first("labelroute", drive);
    QVERIFY(first["CHANGED"].isNull());
    const Call second("labelroute", with(drive, {{"PREVIOUS", file}, {"SEED", 9}}));
    QCOMPARE(second.error(), "");
    QCOMPARE(second["CHANGED"], 0);
    QCOMPARE(second["TOTAL_WEIGHT"], first["TOTAL_WEIGHT"]);
  }

  void whatCanBeKeptIsKeptAfterAChange() {
    QgsVectorLayer *layer = shops();
    const QVariantMap drive = drivePast({layer});
    Call first("labelroute", drive);
    const QVariantMap again = with(drive, {{"PREVIOUS", first.layer("ACTIVITIES")->id()}});
    const PlannedLabels before = readPlannedLabels(featuresOf(first.layer("ACTIVITIES")));
    const auto shareAtItsPlace = [&](Call &call, Time until) {
      double all = 0;
      double kept = 0;
      const PlannedLabels after = readPlannedLabels(featuresOf(call.layer("ACTIVITIES")));
      for (const PlannedLabel &old : before) {
        all += old.span.start < until ? 1 : 0;
        kept += old.span.start < until && std::ranges::any_of(after, [&](const PlannedLabel &now) {
                  return now.firstLook().text == old.firstLook().text &&
                         now.firstLook().spot.quadrant == old.firstLook().spot.quadrant &&
                         now.span.overlaps(old.span);
                });
      }
      return kept / all;
    };

    // The same features in another layer, with other ids, less one and with a new one.
    std::vector<Row> rows{{"Point(0 145)", {"New", 1}}};
    for (const QgsFeature &shop : featuresOf(layer)) {
      if (shop.attribute("name") != before[20].firstLook().text)
        rows.insert(rows.begin(), {shop.geometry().asWkt(), shop.attributes().toList()});
    }
    QgsVectorLayer *other =
        aroundPoints(addLayer("shops", "Point?crs=EPSG:3857&field=name:string&field=weight:double", rows));
    Call data("labelroute", with(again, {{"LAYERS", other->id()}}));
    QVERIFY2(data["CHANGED"].toInt() >= 1 && data["CHANGED"].toInt() < 15,
             qPrintable(data["CHANGED"].toString()));

    Call style("labelroute", with(again, {{"PADDING", 2.3}}));
    QVERIFY2(shareAtItsPlace(style, kNever) > 0.75,
             qPrintable(QString::number(shareAtItsPlace(style, kNever))));

    const QVariantMap longer{{"ROUTE", drivePast({}, "LineString(-150 0, 300 0)")["ROUTE"]},
                             {"DURATION", 15}};
    Call camera("labelroute", with(again, longer));
    QVERIFY(shareAtItsPlace(camera, 9000) > 0.9);
    QVERIFY(camera["TOTAL_WEIGHT"].toDouble() >
            0.9 * Call("labelroute", with(drive, longer))["TOTAL_WEIGHT"].toDouble());

    const Call improved("labelroute", with(again, {{"KEEP", false}, {"SOLVER", 0}, {"TIME_LIMIT", 1}}));
    QVERIFY(improved["TOTAL_WEIGHT"].toDouble() >= first["TOTAL_WEIGHT"].toDouble());
    QVERIFY(improved["UPPER_BOUND"].toDouble() >= improved["TOTAL_WEIGHT"].toDouble());
  }

  void labelsWithoutKeysAreFoundByTheirSource() {
    const QVariantMap drive = drivePast({shops()});
    QgsVectorLayer *old = Call("labelroute", drive).layer("ACTIVITIES");
    QVERIFY(old->dataProvider()->deleteAttributes({old->fields().indexOf("key")}));
    old->updateFields();
    QCOMPARE(Call("labelroute", with(drive, {{"PREVIOUS", old->id()}}))["CHANGED"], 0);
  }

  void aStopIsNamedThroughoutItsHold() {
    QgsVectorLayer *layer = shops();
    layer->selectByIds({1});
    const QVariantMap tour{
        {"STOPS", QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer->id(), true))},
        {"STOP_NAME", "'First stop'"},
        {"STOP_SCALE", "12000"},
        {"HOLD", "3"},
        {"CRS", "EPSG:3857"}};
    const QVariantMap labels{{"LAYERS", layer->id()}, {"WEIGHT", "weight"}};
    Call whole("labeltour", with(with(tour, labels), {{"TIME_LIMIT", 0.3}}));
    QCOMPARE(whole.error() + whole.warnings(), "");
    QCOMPARE(showingsOf(whole.layer("ACTIVITIES"), "Shop 0").at(0).span, (Span{0, 3000}));
    Call built("buildinstance", with(labels, {{"CAMERA", Call("buildtour", tour).layer("CAMERA")->id()}}));
    const QVariantMap instance{{"PRESENCES", built.layer("PRESENCES")->id()},
                               {"CONFLICTS", built.layer("CONFLICTS")->id()},
                               {"TIME_LIMIT", 0.3}};
    QCOMPARE(showingsOf(Call("solve", instance).layer("ACTIVITIES"), "Shop 0").size(), 1U);
    Call hidden("solve", with(instance, {{"EDITS", editsFile("hide,Shop 0")}}));
    QVERIFY(hidden.warnings().isEmpty() && showingsOf(hidden.layer("ACTIVITIES"), "Shop 0").empty());
  }

  void thePaceSetsThreeOptionsUnlessOneIsChanged() {
    const QVariantMap instance{
        {"PRESENCES", tinyInstance()["PRESENCES"]},
        {"CONFLICTS",
         writeFile("paced.csv", "label_a,label_b,start_s,end_s\nHall,Café,3.5,6\nHall,Café,7.8,66\n")}};
    const auto cafeSeconds = [&](const QVariantMap &options) {
      return Call("solve", with(instance, options))["TOTAL_WEIGHT"].toDouble() - 420;
    };
    QCOMPARE(cafeSeconds({}), 4);
    QCOMPARE(cafeSeconds({{"PACE", 0}}), 0);
    QCOMPARE(cafeSeconds({{"PACE", 1}}), 3.5);
    QCOMPARE(cafeSeconds({{"PACE", 2}}), 3.5 + 4 - 1);
    QCOMPARE(cafeSeconds({{"PACE", 3}}), 3.5 + 1.8 + 4 - 2);
    QCOMPARE(cafeSeconds({{"PACE", 0}, {"MODEL", 2}, {"MIN_DURATION", 1}, {"RETURN_AFTER", 2}}), 0);
    QCOMPARE(cafeSeconds({{"PACE", 3}, {"RETURN_AFTER", 0}}), 4);
  }

  void thePanelsRowsAreSavedWithTheProject() {
    const EditRows rows{{Edit::Action::Place, {"=1+1:é\"", {}, {}, {}, {}}, Span{500, 2500}, Point{-1, 1}},
                        {Edit::Action::Place,
                         {"a:1", {}, {}, {}, {}},
                         Span{7, 8},
                         {},
                         {},
                         EditRow::Pointer{{7.123456789, 43}, Point{3, -4}}}};
    auto *table = qobject_cast<QgsVectorLayer *>(project().addMapLayer(editsLayer::create().release()));
    editsLayer::setRows(*table, EditsTable(rows).rows());
    const QString id = table->id();
    QVERIFY(project().write(scratchPath("noted.qgz")) && project().read(scratchPath("noted.qgz")));
    TL_VERIFY_CONTAINS(Call("solve", with(tinyInstance(), {{"EDITS", id}})).warnings(),
                       "about “a:1”, matches no label");
    TableSource source(*project().mapLayer<QgsVectorLayer *>(id));
    const EditRows read = readEdits(source, {}, nullptr);
    QCOMPARE(read.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      QVERIFY(read[i].about == rows[i].about && read[i].span == rows[i].span &&
              read[i].side == rows[i].side && read[i].pointer == rows[i].pointer);
  }

  void aClickOnAFeatureSaysWhyItHasNoLabel() {
    QgsVectorLayer *villages = aroundPoints(
        addLayer("villages", "Point?crs=EPSG:3857&field=name:string", {{"Point(0 -142)", {"Far"}}}));
    villages->setScaleBasedVisibility(true);
    villages->setMaximumScale(50'000);
    villages->setMinimumScale(0);
    QgsVectorLayer *layer = shops();
    const PlannedFilm film("labelroute", drivePast({layer, villages}));
    const FilmMoment moment(*film.first, 5000);
    const auto stateAt = [&](Point position) {
      return stateOf(subjectAt(moment.view().toScreen(position), moment, {layer, villages}).value(), moment,
                     {layer, villages});
    };
    TL_VERIFY_CONTAINS(stateAt({0, 30}),
                       QRegularExpression("“Shop 0” is not shown: .*the label “Shop \\d+”"));
    TL_VERIFY_CONTAINS(stateAt({0, -142}),
                       QRegularExpression("“Far” is not shown: .* outside its scale range"));
  }

  void aThinnedLabelSaysSoAndComesBackForAnEdit() {
    Random random(1);
    std::vector<Row> rows{{"Point(0 0)", {"Hamlet", 0.001}}};
    while (rows.size() < 4200)
      rows.push_back({QString("Point(%1 %2)").arg(random.between(-20, 20)).arg(random.between(1, 6)),
                      {"Town", random.between(1, 9)}});
    QgsVectorLayer *layer =
        addLayer("towns", "Point?crs=EPSG:3857&field=name:string&field=weight:double", rows);
    setLabeling(layer, labelSettings("name", 14));
    const QVariantMap drive =
        with(drivePast({layer}), {{"PLACES", 0}, {"RETURN_AFTER", 0}, {"TIME_LIMIT", 0.1}});
    const PlannedFilm film("labelroute", drive);
    const FilmMoment moment(*film.first, 5000);
    const Subject hamlet = subjectAt(moment.view().toScreen({0, 0}), moment, {layer}).value();
    TL_VERIFY_CONTAINS(stateOf(hamlet, moment, {layer}), "“Hamlet” is not shown: it was thinned out");
    const std::unique_ptr<QgsVectorLayer> edits = editsLayer::create();
    editsLayer::setRows(*edits, EditsTable().with(gestures::showNow(hamlet, moment).value()).rows());
    Call shown("labelroute",
               with(drive, {{"EDITS", QVariant::fromValue(edits.get())}, {"PREVIOUS", film.labels->id()}}));
    QVERIFY(shownAt(shown.layer("ACTIVITIES"), "Hamlet", 5000));
  }
};

TL_QGIS_TEST_MAIN(EditingTest)
#include "editing_test.moc"
