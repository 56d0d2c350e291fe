#include "tests/support/film.h"
#include "tests/support/period_tables.h"
#include "tests/support/planned_film.h"

#include <qgsgraduatedsymbolrenderer.h>
#include <qgsmarkersymbol.h>
#include <qgsrulebasedlabeling.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

using Property = QgsPalLayerSettings::Property;

const QString kSquare = rectangle(200, 100, 200, 200);
const QString kPoint = "Point(300 200)";
const QString kNameAndCases = R"("name" || ' ' || "cases")";
constexpr Span kWholeFilm{0, 10000};

std::vector<Row> yearsOf(const QString &wkt, const QString &name, int first = 2000, int end = 2020) {
  std::vector<Row> rows;
  for (int year = first; year < end; ++year)
    rows.push_back(rowOfYear(wkt, name, year, (year * 7919) % 1300));
  return rows;
}

std::vector<Row> operator+(std::vector<Row> rows, const std::vector<Row> &more) {
  rows.insert(rows.end(), more.begin(), more.end());
  return rows;
}

QgsPalLayerSettings settingsOf(const QgsVectorLayer *layer) {
  return layer->labeling()->settings();
}

void define(QgsVectorLayer *layer, Property property, const QString &expression) {
  QgsPalLayerSettings settings = settingsOf(layer);
  settings.dataDefinedProperties().setProperty(int(property), QgsProperty::fromExpression(expression));
  setLabeling(layer, settings);
}

/// Returns the planned labels alone, as the export draws them at a time.
QImage labelsAt(Call &planned, Time time) {
  const Call exported("exportanimation", {{"ACTIVITIES", planned.layer("ACTIVITIES")->id()},
                                          {"CAMERA", planned.layer("CAMERA")->id()},
                                          {"FROM", toSeconds(time)},
                                          {"TO", toSeconds(time + 1)},
                                          {"FADE", 0},
                                          {"CONTENT", 1},
                                          {"FRAMES", scratchPath("moment")}});
  return exported["FRAME_COUNT"] == 1 ? QImage(scratchPath("moment/frame_000000.png")) : QImage();
}

QVariantMap withEdit(const QVariantMap &film, const QString &column, const QVariant &value) {
  const QString uri = "None?field=action:string&field=" + column + ":string";
  return with(film, {{"EDITS", addLayer("edits", uri, {{{}, {"hide", value}}})->id()}});
}

} // namespace

/// Rows that follow each other are one thing, with one label.
class ThingsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void crowdedRegionsGetTheLabelTimeOfTheirWidestRows_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::newRow("one place") << QVariantMap{{"PLACES", 0}};
    QTest::newRow("dense") << QVariantMap{{"PRESET", 0}};
    QTest::newRow("screen") << QVariantMap{{"PRESET", 1}};
  }
  void crowdedRegionsGetTheLabelTimeOfTheirWidestRows() {
    QFETCH(QVariantMap, options);
    Random random(5);
    std::vector<Row> yearly;
    std::vector<Row> widest;
    for (int region = 0; region < 60; ++region) {
      const int row = region / 10;
      const QString shape = rectangle(region % 10 * 64, row * 66, 64, 66);
      const QString name =
          QString("Shire") + QString(region % 4, 'e') + QChar('a' + region % 26) + QChar('a' + region / 26);
      int most = 0;
      for (int year = 2000; year < 2020; ++year) {
        const int cases = int(std::pow(10, random.between(0, 1 + region % 4)));
        yearly.push_back(rowOfYear(shape, name, year, cases));
        most = std::max(most, cases);
      }
      widest.push_back({shape, {name, newYear(2000), newYear(2020), most}});
    }
    const auto plan = [&](const std::vector<Row> &rows) {
      return timelineOf(with(twentyYearsOf(addPeriods("Polygon", rows, kNameAndCases)), options));
    };
    const PlannedLabels ofYears = plan(yearly);
    const PlannedLabels ofWidest = plan(widest);
    QVERIFY2(labelTimeOf(ofYears) >= 0.97 * double(labelTimeOf(ofWidest)),
             qPrintable(QString("%1 of %2").arg(ofYears.size()).arg(ofWidest.size())));
    QVERIFY(ofWidest.size() > 20);
    for (const PlannedLabel &label : ofYears)
      QCOMPARE(label.span, kWholeFilm);
  }

  void eachYearLooksAsItsRowDoesAlone_data() {
    QTest::addColumn<QString>("style");
    for (const char *style :
         {"plain", "colour and size", "html", "formatted", "wrapped", "by the clock", "symbols"})
      QTest::newRow(style) << style;
  }
  /// The planner measures only a few rows of a thing. So this test compares the frames of several years with
  /// those of films that have just that year's row.
  void eachYearLooksAsItsRowDoesAlone() {
    QFETCH(QString, style);
    const QHash<QString, QString> texts{
        {"html", "'<span style=color:#c01234>' || name || '</span> &#8470;' || cases"},
        {"formatted", R"("cases" / 7)"},
        {"wrapped", R"("name" || '|' || "cases" || '|' || (1300 - "cases"))"},
        {"by the clock", R"("name" || ' ' || ("cases" + year(@map_start_time)))"}};
    const auto filmOf = [&](const std::vector<Row> &rows) {
      QgsVectorLayer *layer = addPeriods("Point", rows, texts.value(style, kNameAndCases));
      QgsPalLayerSettings settings = settingsOf(layer);
      QgsTextFormat format = settings.format();
      format.setAllowHtmlFormatting(style == "html");
      settings.setFormat(format);
      settings.formatNumbers = style == "formatted";
      settings.wrapChar = "|";
      setLabeling(layer, settings);
      if (style == "colour and size") {
        define(layer, Property::Color, R"(color_rgb("cases" % 256, 0, 90))");
        define(layer, Property::Size, R"(10 + "cases" % 17)");
      }
      const auto dot = [](const char *color) { return simpleSymbol<QgsMarkerSymbol>({{"color", color}}); };
      layer->setRenderer(
          new QgsGraduatedSymbolRenderer("cases", {QgsRendererRange(0, 600, dot("red"), "few"),
                                                   QgsRendererRange(600, 1300, dot("blue"), "many")}));
      return with(twentyYearsOf(layer),
                  {{"PLACES", 0}, {"MIN_DURATION", 0.1}, {"SYMBOLS", style == "symbols" ? 1 : 0}});
    };
    const std::vector<Row> rows = yearsOf(kPoint, "Wick 2");
    Call whole("labeltimeline", filmOf(rows));
    const PlannedLabels labels = labelsPlannedBy(whole);
    QCOMPARE(labels.size(), 1);
    for (const int year : {2000, 2003, 2008, 2014, 2019}) {
      Call alone("labeltimeline", filmOf({rows[year - 2000]}));
      QVERIFY(labels.front().box().grown(0.01).contains(labelsPlannedBy(alone).at(0).box()));
      const QImage expected = labelsAt(alone, middleOfYear(year));
      QVERIFY(countOf(expected, [](const QColor &color, int, int) { return color.alpha() > 0; }) > 50);
      QCOMPARE(labelsAt(whole, middleOfYear(year)), expected);
    }
  }

  void rowsUnderDifferentRulesAreOneLabel() {
    QgsVectorLayer *layer = addPeriods("Polygon", yearsOf(kSquare, "Wick"), kNameAndCases);
    auto root = std::make_unique<QgsRuleBasedLabeling::Rule>(nullptr);
    for (const char *filter : {R"("cases" < 600)", R"("cases" >= 600)"})
      root->appendChild(
          new QgsRuleBasedLabeling::Rule(new QgsPalLayerSettings(settingsOf(layer)), 0, 0, filter));
    layer->setLabeling(new QgsRuleBasedLabeling(root.release()));
    for (const int places : {0, 1}) {
      const PlannedLabels labels = timelineOf(with(twentyYearsOf(layer), {{"PLACES", places}}));
      QCOMPARE(labels.size(), 1);
      QCOMPARE(labels.front().span, kWholeFilm);
      QVERIFY(labels.front().looks.size() > 2);
    }
  }

  void smallGapsDoNotBreakAThing_data() {
    QTest::addColumn<QString>("end");
    QTest::newRow("the last day") << R"(left("begin", 4) || '-12-31')";
    QTest::newRow("the last second") << R"(left("begin", 4) || '-12-31T23:59:59')";
    QTest::newRow("the same year") << R"(to_int(left("begin", 4)))";
    QTest::newRow("a day too many") << R"(left("until", 4) || '-01-02')";
  }
  void smallGapsDoNotBreakAThing() {
    QFETCH(QString, end);
    std::vector<Row> rows = yearsOf(kSquare, "Wick");
    std::ranges::reverse(rows);
    const PlannedLabels labels =
        timelineOf(with(twentyYearsOf(addPeriods("Polygon", rows, kNameAndCases)), {{"END_FIELD", end}}));
    QCOMPARE(labels.size(), 1);
    QVERIFY(labels.front().span.contains(Span{0, 9990}));
  }

  void aLayersOwnTemporalSettingsMakeThingsToo() {
    QgsVectorLayer *layer = addPeriods("Polygon", yearsOf(kSquare, "Wick"), kNameAndCases);
    auto *settings = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
    settings->setIsActive(true);
    // The first mode after the fixed range is that of one instant for each feature.
    settings->setMode(decltype(settings->mode())(1));
    settings->setStartField("begin");
    settings->setFixedDuration(365 * 86400);
    settings->setDurationUnits(QgsInterval(1.0).originalUnit());
    const PlannedLabels labels =
        timelineOf(with(twentyYearsOf(layer), {{"TIME_FIELD", {}}, {"END_FIELD", {}}}));
    QCOMPARE(labels.size(), 1);
  }

  void aThingIsAbsentInALongPauseAndKeepsItsKey() {
    const std::vector<Row> rows = yearsOf(kSquare, "Wick", 2000, 2008) + yearsOf(kSquare, "Wick", 2012, 2020);
    const PlannedLabels labels = timelineOf(twentyYearsOf(addPeriods("Polygon", rows, kNameAndCases)));
    QCOMPARE(labels.size(), 2);
    QCOMPARE(shownAt(labels, middleOfYear(2010)).size(), 0);
    QCOMPARE(keysOf(labels).size(), 1);
  }

  void rowsThatHoldAtOnceStayTwoThings() {
    std::vector<Row> rows = yearsOf(kPoint, "Reds") + yearsOf(kPoint, "Blues");
    // The parties are not listed in the same order in every year.
    std::swap(rows[7], rows[27]);
    QgsVectorLayer *layer = addPeriods("Point", rows, kNameAndCases);
    for (const char *trackId : {"", "name"}) {
      const PlannedLabels labels = timelineOf(with(twentyYearsOf(layer), {{"TRACK_ID", trackId}}));
      QCOMPARE(labels.size(), 2);
      QCOMPARE(keysOf(labels).size(), 2);
      for (const PlannedLabel &label : labels) {
        QCOMPARE(label.span, kWholeFilm);
        const QString texts = label.firstLook().row.value().attribute("texts").toString();
        QCOMPARE(texts.count(label.firstLook().text.section(' ', 0, 0)), 20);
      }
    }
  }

  void eventsAtOnePlaceThatLieYearsApartStayTwoThings() {
    QgsVectorLayer *layer = addPeriods("Point", {{kPoint, {"Fair", newYear(2001), newYear(2005)}},
                                                 {kPoint, {"Flood", newYear(2010), newYear(2015)}}});
    QCOMPARE(keysOf(timelineOf(twentyYearsOf(layer))).size(), 2);
    const PlannedLabels withoutEnds = timelineOf(with(twentyYearsOf(layer), {{"END_FIELD", {}}}));
    QCOMPARE(shownAt(withoutEnds, middleOfYear(2019)).size(), 2);
  }

  void anIdJoinsRowsOfAnyShapeAndName() {
    const std::vector<Row> rows = yearsOf(kSquare, "Wick", 2000, 2010) +
                                  yearsOf(rectangle(190, 90, 230, 215), "Greater Holm", 2010, 2020);
    QgsVectorLayer *layer = addPeriods("Polygon", rows);
    QCOMPARE(keysOf(timelineOf(twentyYearsOf(layer))).size(), 2);
    const QVariantMap joined = with(twentyYearsOf(layer), {{"TRACK_ID", "'W1'"}});
    const PlannedLabels labels = timelineOf(joined);
    QCOMPARE(labels.size(), 1);
    QCOMPARE(labels.front().firstLook().key, "regions:W1");
    QCOMPARE(timelineOf(withEdit(joined, "track_id", "W1")).size(), 0);
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(joined, {{"TRACK_ID", "code"}})).error(),
                       "TRACK_ID uses the field “code”");
  }

  void aMovingPointLastsUntilItsLastRowEnds() {
    QgsVectorLayer *layer =
        addPeriods("Point", {{kPoint, {"Court", newYear(2000), newYear(2010)}},
                             {"Point(100 100)", {"Court", newYear(2010), newYear(2020)}}});
    QCOMPARE(timelineOf(with(twentyYearsOf(layer), {{"TRACK_ID", "name"}})).at(0).span, kWholeFilm);
  }

  void anEditHoldsThroughAllRows() {
    QgsVectorLayer *layer = addPeriods(
        "Polygon", yearsOf(kSquare, "Wick") + yearsOf(rectangle(420, 100, 200, 200), "Holm"), kNameAndCases);
    const QVariantMap film = twentyYearsOf(layer);
    const QString key = timelineOf(film).at(0).firstLook().key;
    const QgsFeature laterRow = layer->getFeature(12);
    for (const auto &[column, value] : std::vector<std::pair<QString, QString>>{
             {"key", key},
             {"key", "regions:12"},
             {"src_fid", "12"},
             {"text", "Wick"},
             {"text", "Wick " + laterRow.attribute("cases").toString()}}) {
      const PlannedLabels left = timelineOf(withEdit(film, column, value));
      QCOMPARE(left.size(), 1);
      TL_VERIFY_CONTAINS(left.front().firstLook().text, "Holm");
    }
    // The key outlasts another period, and a row that is added before the first.
    QCOMPARE(timelineOf(with(film, {{"START_TIME", newYear(2010)}})).at(0).firstLook().key, key);
    QgsFeature earlier = laterRow;
    earlier.setAttributes(QgsAttributes() << "Wick" << newYear(1999) << newYear(2000) << 5);
    QVERIFY(layer->dataProvider()->addFeature(earlier));
    QCOMPARE(timelineOf(withEdit(film, "key", key)).size(), 1);
  }

  void thePanelHidesAThingAfterTheProjectWasOpenedAgain() {
    const PlannedFilm film("labeltimeline",
                           twentyYearsOf(addPeriods("Polygon", yearsOf(kSquare, "Wick"), kNameAndCases)));
    const QStringList before = storedRowsOf(*film.labels);
    PanelSession panel(film.labels, film.camera);
    panel.hideAlways("Wick 100");
    QCOMPARE(film.labels->featureCount(), 0);
    panel.undo();
    QCOMPARE(storedRowsOf(*film.labels), before);
  }

  void aTourNamesTheThingAtWhichItStops() {
    QgsVectorLayer *layer = addPeriods("Polygon", yearsOf(kSquare, "Wick"), kNameAndCases);
    QgsVectorLayer *stops =
        addLayer("stops", "Polygon?crs=EPSG:3857&field=title:string", {{kSquare, {"The visit"}}});
    Call tour("labeltour", {{"LAYERS", layer->id()},
                            {"STOPS", stops->id()},
                            {"TIME_FIELD", "begin"},
                            {"END_FIELD", "until"},
                            {"DURATION", 5}});
    QCOMPARE(labelsPlannedBy(tour).at(0).atStop.size(), 1);
  }

  void aThingHasTheMeanWeightOfItsRowsAndThePinsOfEach() {
    std::vector<Row> rows = yearsOf(kPoint, "Wick");
    for (std::size_t year = 0; year < rows.size(); ++year)
      rows[year].values[3] = year < 10 ? 1 : 3;
    const QVariantMap film = with(twentyYearsOf(addPeriods("Point", rows)), {{"PLACES", 0}});
    QVERIFY(std::abs(timelineOf(with(film, {{"WEIGHT", "cases"}})).at(0).weight - 2) < 0.01);
    const PlannedLabels pinned = timelineOf(with(film, {{"PINNED", "cases > 1"}}));
    QCOMPARE(shownAt(pinned, middleOfYear(2005)).at(0).pinned, false);
    QCOMPARE(shownAt(pinned, middleOfYear(2015)).at(0).pinned, true);
    QCOMPARE(keysOf(pinned).size(), 1);
  }

  void noRowOfAThingIsAnObstacleToItsLabel() {
    QgsVectorLayer *layer = addPeriods("Polygon", yearsOf(kSquare, "Wick"));
    QCOMPARE(labelTimeOf(timelineOf(with(twentyYearsOf(layer), {{"OBSTACLES", layer->id()}}))), 10000);
  }

  void aRowWithoutAnEndLastsUntilTheNext_data() {
    QTest::addColumn<QString>("type");
    QTest::addColumn<QString>("trackId");
    QTest::newRow("areas") << "Polygon"
                           << "";
    QTest::newRow("areas with ids") << "Polygon"
                                    << "name";
    QTest::newRow("points") << "Point"
                            << "";
    QTest::newRow("points with ids") << "Point"
                                     << "name";
  }
  void aRowWithoutAnEndLastsUntilTheNext() {
    QFETCH(QString, type);
    QFETCH(QString, trackId);
    const bool isArea = type == "Polygon";
    const std::vector<Row> rows =
        yearsOf(isArea ? kSquare : kPoint, "Wick") +
        yearsOf(isArea ? rectangle(420, 100, 200, 200) : "Point(500 100)", "Holm", 2000, 2010);
    Call call("labeltimeline", with(twentyYearsOf(addPeriods(type, rows, kNameAndCases)),
                                    {{"TIME_FIELD", R"(to_int(left("begin", 4)))"},
                                     {"END_FIELD", {}},
                                     {"START_TIME", {}},
                                     {"END_TIME", {}},
                                     {"TRACK_ID", trackId}}));
    const PlannedLabels labels = labelsPlannedBy(call);
    QCOMPARE(labels.size(), 2);
    QCOMPARE(labels[0].span, kWholeFilm);
    QCOMPARE(labels[0].firstLook().changes.size(), 19);
    // The last year is as long as the others, and a region that has no more rows ends with its last year.
    QVERIFY(std::abs(labels[0].firstLook().changes.back() - 9500) < 5);
    QVERIFY(std::abs(labels[1].span.end - 5000) < 5);
    TL_VERIFY_CONTAINS(call.log(), "The 30 rows of layer “regions” are 2 things");
  }

  void aStationKeepsItsLabelWhateverItsTextsSay() {
    std::vector<Row> rows = yearsOf(kPoint, "Sun") + yearsOf("Point(500 100)", "Sun");
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row].values[0] = QStringList{"Sun", "Rain", "n/a"}[int(row % 3)];
    QCOMPARE(timelineOf(with(twentyYearsOf(addPeriods("Point", rows)), {{"END_FIELD", {}}})).size(), 2);
  }

  void aNewcomerAtOneShapeTakesNoOthersLabel() {
    const std::vector<Row> rows =
        yearsOf(kPoint, "Greens", 2010) + yearsOf(kPoint, "Reds") + yearsOf(kPoint, "Blues");
    for (const PlannedLabel &label : timelineOf(twentyYearsOf(addPeriods("Point", rows, kNameAndCases))))
      QCOMPARE(label.span == kWholeFilm, !label.firstLook().text.startsWith("Greens"));
  }

  void anEndYearCountsInFullWhereTheNextRowStartsAYearLater() {
    std::vector<Row> rows;
    for (int year = 2000; year < 2020; year += 2)
      rows.push_back({kSquare, {"Wick", year, year + 1, year}});
    Call call("labeltimeline",
              with(twentyYearsOf(addPeriods("Polygon", rows, kNameAndCases)), {{"END_TIME", {}}}));
    QCOMPARE(labelsPlannedBy(call).at(0).span, kWholeFilm);
    QCOMPARE(call.camera().clock.at(kWholeFilm.end).date(), QDate(2020, 1, 1));
  }

  void aMissingPeriodAndAnIdThatJoinsNothingGetWarnings() {
    std::vector<Row> rows = yearsOf(kSquare, "Wick") + yearsOf(rectangle(420, 100, 200, 200), "Holm");
    rows.erase(rows.begin() + 4);
    const QVariantMap film = with(twentyYearsOf(addPeriods("Polygon", rows)), {{"END_FIELD", {}}});
    TL_VERIFY_CONTAINS(Call("labeltimeline", film).warnings(),
                       "Feature 4 of layer “regions” has no row for the next period");
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(film, {{"TRACK_ID", "begin"}})).warnings(),
                       "TRACK_ID joins no rows");
  }

  void aSelectedRowEndsWithTheNextRowOfTheWholeLayer() {
    QgsVectorLayer *layer = addPeriods("Polygon", yearsOf(kSquare, "Wick"), kNameAndCases);
    layer->selectByIds({1, 2, 3, 4, 11, 12, 13, 14});
    const PlannedLabels labels =
        timelineOf(with(twentyYearsOf(layer), {{"END_FIELD", {}}, {"SELECTED_ONLY", true}}));
    QCOMPARE(labels.size(), 2);
    QCOMPARE(shownAt(labels, middleOfYear(2004)).size(), 0);
  }

  void aLabeledLayerIsAnObstacleAtTheTimesOfItsTimeField() {
    QgsVectorLayer *lake = addPeriods("Polygon", {{kSquare, {"", newYear(2010), newYear(2020)}}});
    QgsVectorLayer *town = addPeriods("Point", {{kPoint, {"Wick", newYear(2000), newYear(2020)}}});
    const PlannedLabels labels = timelineOf(with(
        twentyYearsOf(lake), {{"LAYERS", QStringList{lake->id(), town->id()}}, {"OBSTACLES", lake->id()}}));
    QCOMPARE(shownAt(labels, middleOfYear(2009)).size(), 1);
    QCOMPARE(shownAt(labels, middleOfYear(2010)).size(), 0);
  }

  void anEndThatNeverComesKeepsAllRows() {
    QgsVectorLayer *layer = addPeriods("Point", yearsOf(kPoint, "Wick", 2000, 2003), kNameAndCases);
    QCOMPARE(shownAt(timelineOf(with(twentyYearsOf(layer), {{"END_FIELD", "9999"}})), 9000).size(), 3);
  }

  void anEditIsLookedUpThoughTheLastThingIsNeverPresent() {
    // The name of the last thing is cut by the edge, and so is never wholly in view.
    const QgsVectorLayer *towns = addPeriods(
        "Point", {rowOfYear("Point(300 200)", "Holm", 2000), rowOfYear("Point(300 200)", "Holm", 2001),
                  rowOfYear("Point(639 200)", "Zeal", 2000), rowOfYear("Point(639 200)", "Zeal", 2001)});
    const QString edits = writeFile("nowhere.csv", "action,text\nhide,Zeal\n");
    const Call call("labeltimeline",
                    with(twentyYearsOf(towns), {{"PLACES", 0}, {"MIN_VISIBLE", 1}, {"EDITS", edits}}));
    TL_VERIFY_CONTAINS(call.warnings(), "matches no label that comes into view");
  }
};

TL_QGIS_TEST_MAIN(ThingsTest)
#include "things_test.moc"
