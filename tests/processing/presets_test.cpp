#include "processing/algorithms/parameters/option_names.h"
#include "processing/film/fades.h"
#include "tests/support/film.h"
#include "tests/support/planned_film.h"

#include <qgsprocessingregistry.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

constexpr int kDense = 0, kScreen = 1, kBroadcast = 2, kNavigation = 3;

QgsVectorLayer *aroundPoints(const std::vector<Row> &rows, double pixels = 12) {
  QgsVectorLayer *layer = addLayer("shops", "Point?crs=EPSG:3857&field=name:string", rows);
  QgsPalLayerSettings settings = labelSettings("name", pixels);
  settings.placement = compat::LabelPlacement::AroundPoint;
  settings.setDataDefinedProperties({});
  setLabeling(layer, settings);
  return layer;
}

/// Every fifth shop has the same name.
QgsVectorLayer *shops() {
  Random random(3);
  std::vector<Row> rows(160);
  for (int i = 0; Row & row : rows) {
    row = {QString("Point(%1 %2)").arg(random.between(-500, 500)).arg(random.between(-700, 700)),
           {i % 5 == 0 ? "Kiosk" : QString("Shop %1").arg(i) + QString(i % 4 * 4, 'x')}};
    ++i;
  }
  return aroundPoints(rows);
}

/// Annealing gives the same plan on every machine, and is quick.
QVariantMap driveThrough(const QgsVectorLayer *layer) {
  return {
      {"LAYERS", layer->id()},
      {"ROUTE", addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(0 -400, 0 0, 200 400)"}})->id()},
      {"CRS", "EPSG:3857"},
      {"SCALE", 3780},
      {"DURATION", 20},
      {"VIEW_WIDTH", 800},
      {"VIEW_HEIGHT", 500},
      {"SOLVER", 2},
      {"TIME_LIMIT", 60}};
}

/// A map unit is one pixel in this view.
QVariantMap stillViewOf(const QgsVectorLayer *layer) {
  return {{"LAYERS", layer->id()},
          {"EXTENT", "-320,320,-200,200 [EPSG:3857]"},
          {"CRS", "EPSG:3857"},
          {"VIEW_WIDTH", 640},
          {"VIEW_HEIGHT", 400},
          {"DURATION", 8},
          {"START_TIME", "2030-01-01T00:00:00Z"},
          {"END_TIME", "2030-01-02T00:00:00Z"}};
}

PlannedLabels shownBy(const QString &algorithm, const QVariantMap &parameters) {
  return readPlannedLabels(featuresOf(Call(algorithm, parameters).layer("ACTIVITIES")));
}

QStringList textsOf(const PlannedLabels &labels, Time time = 0) {
  QStringList texts;
  for (const PlannedLabel &label : labels) {
    if (label.span.contains(time))
      texts << label.firstLook().text;
  }
  texts.sort();
  return texts;
}

Request requestOf(const QString &algorithm, const QVariantMap &parameters) {
  QgsProcessingContext context;
  QgsProcessingFeedback silent;
  return StoredRequest{.algorithm = algorithm, .parameters = parameters}.typed(Run(context, silent));
}

} // namespace

/// PRESET, and the options that make a film readable.
class PresetsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void denseIsPlacesWithTheBalancedPace() {
    const QVariantMap drive = driveThrough(shops());
    QCOMPARE(
        storedRowsOf(*Call("labelroute", with(drive, {{"PRESET", kDense}})).layer("ACTIVITIES")),
        storedRowsOf(*Call("labelroute", with(drive, {{"PLACES", 1}, {"PACE", 3}})).layer("ACTIVITIES")));
  }

  void aGivenOptionWinsEvenAtItsDefault() {
    const Request request = requestOf(
        "labeltour",
        {{"PRESET", kBroadcast}, {"MAX_ACTIVE", 0}, {"MIN_DURATION", 1}, {"TEXT_SCALE", 1}, {"PLACES", 0}});
    QCOMPARE(request.solver.rules.maxActive, 0);
    QCOMPARE(request.solver.rules.minDuration, 1000);
    QCOMPARE(request.labels.options.textScale.factor, 1);
    QCOMPARE(request.labels.options.textScale.leastPixels, 0);
    QVERIFY(!request.labels.options.withPlaces);
    QVERIFY(request.solver.rules.changeCost > 0);
    const Rules paced =
        requestOf("labeltour", {{"PRESET", kScreen}, {"PACE", 0}, {"MIN_DURATION", 1}}).solver.rules;
    QCOMPARE(paced.model, Model::AM1);
    QCOMPARE(paced.minDuration, 1000);
    QCOMPARE(requestOf("labeltour", {{"PRESET", kNavigation}}).labels.scenery.markerSize, 0);
    QCOMPARE(requestOf("labeltour", {}).solver.rules.changeCost, 0);
  }

  void everyOptionThatAPresetSetsStartsEmpty() {
    int checked = 0;
    for (const auto *algorithm :
         QgsApplication::processingRegistry()->providerById("temporallabeling")->algorithms()) {
      const QgsProcessingParameterDefinition *choice = algorithm->parameterDefinition("PRESET");
      if (!choice)
        continue;
      QCOMPARE(choice->defaultValueForGui(), QVariant(kScreen));
      QVERIFY(!choice->defaultValue().isValid());
      for (const Preset &preset : presets()) {
        for (const QString &name : valuesOf(preset, *algorithm).keys())
          QVERIFY2(!algorithm->parameterDefinition(name)->defaultValueForGui().isValid(), qPrintable(name));
      }
      ++checked;
    }
    QCOMPARE(checked, 6);
  }

  void aStoredPaceReachesTheDialogAsSingleOptions() {
    const PlannedFilm film("labelroute",
                           with(driveThrough(shops()), {{"PACE", 1}, {"MODEL", 2}, {"MAX_ACTIVE", 0}}));
    const QVariantMap stored = storedRequests::of(film.labels).parameters;
    QVERIFY(!stored.contains("PACE"));
    QVERIFY(!stored.contains("MAX_ACTIVE"));
    QVERIFY(stored.value("PRESET", "missing").isNull());
    const Rules rules = requestOf("labelroute", stored).solver.rules;
    QCOMPARE(rules.model, Model::AM2);
    QCOMPARE(rules.minDuration, 3000);
  }

  void screenIsCalmerThanDenseAndCanBeRead() {
    const QVariantMap drive = driveThrough(shops());
    const PlannedFilm dense("labelroute", with(drive, {{"PRESET", kDense}}));
    const PlannedFilm screen("labelroute", with(drive, {{"PRESET", kScreen}}));
    const auto changesOf = [](const Film &film) {
      return fadesOf(film.shownLabels(), film.camera()->camera).changes;
    };
    QVERIFY(changesOf(*screen.first) < changesOf(*dense.first));
    for (const PlannedLabel &label : screen.first->shownLabels())
      QVERIFY(label.span.seconds() >= 0.6 + double(label.firstLook().text.size()) / 20);
  }

  void navigationShowsAFewLargeNamesOnceAndOffTheMarker() {
    const PlannedFilm film("labelroute", with(driveThrough(shops()), {{"PRESET", kNavigation}}));
    const MapCamera &camera = *film.first->camera();
    for (Time time = 0; time < 20'000; time += 100) {
      QStringList texts = textsOf(film.first->shownLabels(), time);
      QVERIFY(texts.size() >= 3);
      QVERIFY(texts.size() <= 15);
      QCOMPARE(texts.removeDuplicates(), 0);
      const View view = camera.camera.at(double(time));
      const Box marker = Box().grown(11).moved(view.toScreen(camera.travellerAt(time).position));
      for (const PlannedLabel &label : film.first->shownLabels()) {
        QVERIFY(label.firstLook().font.pixels >= 20);
        QVERIFY(!label.span.contains(time) ||
                !label.box().moved(view.toScreen(label.anchor.at(time))).overlaps(marker));
      }
    }
  }

  void everyPresetNamesTheStopsOfATour() {
    const QgsVectorLayer *stops =
        aroundPoints({{"Point(0 0)", {"Mill Meadow"}}, {"Point(90000 0)", {"Harbour"}}});
    for (int preset = kDense; preset <= kNavigation; ++preset) {
      const PlannedLabels shown = shownBy(
          "labeltour",
          {{"LAYERS", stops->id()}, {"STOPS", stops->id()}, {"STOP_SCALE", 2000}, {"PRESET", preset}});
      QCOMPARE(textsOf(shown, 1000), QStringList{"Mill Meadow"});
    }
  }

  void aNameIsRepeatedWhereNoOtherWaits() {
    const QgsVectorLayer *twins = aroundPoints({{"Point(-150 0)", {"Newton"}}, {"Point(150 0)", {"Newton"}}});
    QCOMPARE(textsOf(shownBy("labeltimeline", with(stillViewOf(twins), {{"PRESET", kBroadcast}}))).size(), 2);
  }

  void noNameStandsCutOrInTheSafeArea() {
    const QgsVectorLayer *layer = aroundPoints({{"Point(280 0)", {"Harbour Master's Office"}},
                                                {"Point(-285 100)", {"Harbour Master's House"}},
                                                {"Point(0 175)", {"Pier"}}});
    for (const int percent : {0, 5}) {
      const PlannedLabels shown =
          shownBy("labeltimeline", with(stillViewOf(layer), {{"PLACES", 1}, {"SAFE_AREA", percent}}));
      QCOMPARE(shown.size(), 3U);
      const Box safe = Box::around({}, Point{640, 400} * (1 - percent / 50.0)).grown(0.01);
      for (const PlannedLabel &label : shown)
        QVERIFY(safe.contains(label.box().moved(label.anchor.at(0))));
    }
  }

  void theLargerOfTwoAreasIsNamed_data() {
    QTest::addColumn<int>("places");
    QTest::newRow("with places") << 1;
    QTest::newRow("with one place") << 0;
  }
  void theLargerOfTwoAreasIsNamed() {
    QFETCH(int, places);
    const std::vector<Row> rows{{"Polygon((-200 0, -190 0, -190 10, -200 10, -200 0))", {"Isle"}},
                                {"Polygon((0 -50, 150 -50, 150 100, 0 100, 0 -50))", {"Kingdom"}},
                                {"Polygon((-150 -150, -60 -150, -60 -60, -150 -60, -150 -150))", {"Duchy"}}};
    const QVariantMap view =
        with(stillViewOf(addLayer("lands", "Polygon?crs=EPSG:3857&field=name:string", rows)),
             {{"PRESET", kScreen}, {"PLACES", places}, {"LABEL", "name"}});
    QCOMPARE(textsOf(shownBy("labeltimeline", with(view, {{"MAX_ACTIVE", 1}}))), QStringList{"Kingdom"});
    QCOMPARE(textsOf(shownBy("labeltimeline", with(view, {{"MAX_ACTIVE", 2}}))),
             QStringList({"Duchy", "Kingdom"}));
    QCOMPARE(
        textsOf(shownBy("labeltimeline", with(view, {{"MAX_ACTIVE", 1}, {"WEIGHT", "10 - length(name)"}}))),
        QStringList{"Isle"});
  }

  void scaledTextLooksLikeALayerWithThoseSizes_data() {
    QTest::addColumn<bool>("isDataDefined");
    QTest::newRow("plain") << false;
    QTest::newRow("data-defined") << true;
  }
  void scaledTextLooksLikeALayerWithThoseSizes() {
    QFETCH(bool, isDataDefined);
    const auto frameOf = [&](double own, double textScale) {
      QgsVectorLayer *layer = crowd(12);
      QgsPalLayerSettings settings = labelSettings("name", 10 * own);
      QgsTextFormat format = settings.format();
      format.buffer().setSize(2 * own);
      format.buffer().setColor(Qt::red);
      format.background().setEnabled(true);
      format.background().setFillColor(Qt::green);
      format.background().setSize({own, own / 2});
      format.background().setRadii({own, own});
      settings.setFormat(format);
      settings.offsetUnits = compat::kPixels;
      settings.xOffset = 4 * own;
      if (isDataDefined) {
        auto &properties = settings.dataDefinedProperties();
        properties.setProperty(int(QgsPalLayerSettings::Property::Size),
                               QgsProperty::fromExpression(QString("(8 + $id % 3) * %1 -- by id").arg(own)));
        properties.setProperty(int(QgsPalLayerSettings::Property::OffsetXY),
                               QgsProperty::fromExpression(QString("'%1,' || ($id * %1)").arg(own)));
      }
      setLabeling(layer, settings);
      ShortFilm film(layer, {{"TEXT_SCALE", textScale}});
      const QImage frame = film.frames({{"BACKGROUND", layer->id()}, {"TO", 0.4}}).value(0);
      const double sizeAfterwards = layer->labeling()->settings().format().size();
      return sizeAfterwards == 10 * own ? frame : QImage();
    };
    const QImage scaled = frameOf(1, 2);
    QVERIFY(countOf(scaled, [](const QColor &color, int, int) { return color == Qt::green; }) > 100);
    QCOMPARE(scaled, frameOf(2, 1));
    QVERIFY(scaled != frameOf(1, 1));
  }

  void theReadingTimeOfAChangingTextReachesSolve() {
    const QgsVectorLayer *layer = aroundPoints({{"Point(0 0)", {"A"}}});
    Call planned("labeltimeline",
                 with(stillViewOf(layer), {{"LABEL", "rpad(name, 1 + hour(@map_start_time) // 12 * 19, 'h')"},
                                           {"PRESENCES", scratchPath("changing.csv")},
                                           {"CONFLICTS", scratchPath("none.csv")}}));
    const auto totalAt = [&](double speed) {
      return Call("solve", {{"PRESENCES", planned["PRESENCES"]},
                            {"CONFLICTS", planned["CONFLICTS"]},
                            {"READING_SPEED", speed}})["TOTAL_WEIGHT"];
    };
    QCOMPARE(totalAt(3), QVariant(8.0));
    QCOMPARE(totalAt(2.5), QVariant(0.0));
  }

  void validateChargesChangesAndChecksReadingTimes() {
    const QVariantMap tables{
        {"PRESENCES",
         writeFile("p.csv", "label_id,text,weight,start_s,end_s\n1,Hall,5,4,10\n2,Café Zoë,1,0,10\n")},
        {"CONFLICTS", writeFile("c.csv", "label_a,label_b,start_s,end_s\n1,2,4,10\n")},
        {"ACTIVITIES", writeFile("a.csv", "label_id,start_s,end_s\n1,4,10\n2,0,4\n")}};
    QCOMPARE(Call("validate", with(tables, {{"CHANGE_COST", 1.5}}))["TOTAL_WEIGHT"].toDouble(), 30 + 4 - 1.5);
    QCOMPARE(Call("validate", with(tables, {{"READING_SPEED", 2.4}}))["VALID"], QVariant(true));
    QCOMPARE(Call("validate", with(tables, {{"READING_SPEED", 2.3}}))["VALID"], QVariant(false));
  }

  void theLogCountsTheFadesOfLabelsThatAppearOnlyWhenWhole() {
    const QVariantMap drive =
        with(driveThrough(aroundPoints({{"Point(-100 0)", {"Mill"}}})), {{"ORIENTATION", 1}});
    TL_VERIFY_CONTAINS(Call("labelroute", drive).log(), "There are 0.0 changes a second");
    TL_VERIFY_CONTAINS(Call("labelroute", with(drive, {{"MIN_VISIBLE", 1}})).log(),
                       "There are 0.1 changes a second");
  }

  void theLogNamesOptionsAsTheDialogDoes() {
    const QVariantMap drive = driveThrough(aroundPoints({{"Point(0 0)", {"Mill"}}}));
    const QString said =
        Call("labelroute", with(drive, {{"PRESET", kBroadcast}, {"MIN_DURATION", 99}})).allAsWorded();
    TL_VERIFY_CONTAINS(said, "less than “Shortest showing” (MIN_DURATION)");
    TL_VERIFY_CONTAINS(said, "“Factor on the size of labels” (TEXT_SCALE) to “1.5”");
    QVERIFY(!said.contains("(MIN_DURATION) to"));
    const auto &algorithm =
        *QgsApplication::processingRegistry()->algorithmById("temporallabeling:labelroute");
    const QString ofUser = "“a “b” SCALE” is in /maps/SCALE and SCALE.gpkg, with SCALE=3 in its CRS.";
    QCOMPARE(withTitlesOfOptions(ofUser, algorithm), ofUser);
  }
};

TL_QGIS_TEST_MAIN(PresetsTest)
#include "presets_test.moc"
