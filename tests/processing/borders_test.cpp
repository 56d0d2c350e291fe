#include "tests/support/film.h"
#include "tests/support/period_tables.h"

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

using ShapeOfYear = std::function<QString(int)>;

/// The function gets the years from 0 to 19.
QgsVectorLayer *changing(const QString &type, const ShapeOfYear &shapeOf) {
  std::vector<Row> rows;
  rows.reserve(20);
  for (int year = 0; year < 20; ++year)
    rows.push_back(rowOfYear(shapeOf(year), "Wick", 2000 + year));
  return addPeriods(type, rows);
}

QgsGeometry anchorOf(const PlannedLabel &label) {
  return QgsGeometry::fromPointXY({label.anchor.at(0).x, label.anchor.at(0).y});
}

/// Returns the years in which there is not exactly one label whose anchor lies so deep in that year's area.
QList<int> badlyNamedYears(const PlannedLabels &labels, const ShapeOfYear &shapeOf, double leastDepth) {
  QList<int> years;
  for (int year = 0; year < 20; ++year) {
    const PlannedLabels shown = shownAt(labels, middleOfYear(2000 + year));
    if (shown.size() != 1 ||
        !QgsGeometry::fromWkt(shapeOf(year)).buffer(-leastDepth, 4).contains(anchorOf(shown.front())))
      years << 2000 + year;
  }
  return years;
}

QStringList textsAt(const PlannedLabels &labels, int year) {
  QStringList texts;
  for (const PlannedLabel &label : shownAt(labels, middleOfYear(year)))
    texts << label.firstLook().text;
  texts.sort();
  return texts;
}

} // namespace

/// The names of lines and areas whose shapes change from row to row.
class BordersTest : public QObject {
  Q_OBJECT

private slots:
  void initTestCase_data() {
    QTest::addColumn<int>("places");
    QTest::newRow("one place") << 0;
    QTest::newRow("places") << 1;
  }
  void init() {
    QFETCH_GLOBAL(int, places);
    mPlaces = places;
  }
  void cleanup() { project().clear(); }

  void aCountryThatGrowsOrShrinksKeepsItsNameInPlace() {
    for (const bool grows : {true, false}) {
      const ShapeOfYear shapeOf = [=](int year) {
        return rectangle(20, 100, 120 + 25 * (grows ? year : 19 - year), 150);
      };
      const PlannedLabels labels = timelineOf(filmOf(changing("Polygon", shapeOf)));
      QCOMPARE(badlyNamedYears(labels, shapeOf, 15), QList<int>());
      QCOMPARE(labels.size(), 1);
    }
  }

  void aCountryThatLeavesItsLandHandsItsNameOn() {
    const ShapeOfYear shapeOf = [](int year) { return rectangle(10 + 22 * year, 100, 200, 150); };
    const PlannedLabels labels = timelineOf(filmOf(changing("Polygon", shapeOf)));
    QCOMPARE(badlyNamedYears(labels, shapeOf, 15), QList<int>());
    QCOMPARE(keysOf(labels).size(), 1);
    QCOMPARE(labels.size(), 3);
  }

  void aCountryThatSplitsFadesOut() {
    QgsVectorLayer *layer =
        addPeriods("Polygon", {{rectangle(100, 100, 400, 200), {"Union", newYear(2000), newYear(2005)}},
                               {rectangle(100, 100, 420, 200), {"Union", newYear(2005), newYear(2010)}},
                               {rectangle(100, 100, 200, 200), {"West", newYear(2010), newYear(2020)}},
                               {rectangle(300, 100, 220, 200), {"East", newYear(2010), newYear(2020)}},
                               {rectangle(530, 100, 100, 200), {"Isle", newYear(2000), newYear(2020)}}});
    for (const char *end : {"until", ""}) {
      const PlannedLabels labels = timelineOf(with(filmOf(layer), {{"END_FIELD", end}}));
      QCOMPARE(textsAt(labels, 2009), QStringList({"Isle", "Union"}));
      QCOMPARE(textsAt(labels, 2010), QStringList({"East", "Isle", "West"}));
      QCOMPARE(labels.size(), 4);
    }
  }

  void aNumberInTheNameDoesNotBreakAChangingCountry() {
    std::vector<Row> rows;
    rows.reserve(20);
    for (int year = 0; year < 20; ++year)
      rows.push_back(rowOfYear(rectangle(100, 100, 200 + year, 150), "Wick", 2000 + year, 95 + year));
    QCOMPARE(timelineOf(filmOf(addPeriods("Polygon", rows, R"("name" || ' ' || "cases")"))).size(), 1);
  }

  void namesakesThatOnlyTouchStayTwoThings() {
    QgsVectorLayer *layer = addPeriods("Polygon", {{rectangle(100, 100, 200, 200), {"Wood", newYear(2000)}},
                                                   {rectangle(299, 100, 200, 200), {"Wood", newYear(2010)}}});
    QCOMPARE(textsAt(timelineOf(with(filmOf(layer), {{"END_FIELD", {}}})), 2015),
             QStringList({"Wood", "Wood"}));
  }

  void aTownStaysWhenACountyComesAroundIt() {
    QgsVectorLayer *layer = addPeriods("Polygon", {{rectangle(110, 110, 80, 60), {"Town", newYear(2000)}},
                                                   {rectangle(100, 100, 300, 250), {"County", newYear(2010)}},
                                                   {rectangle(500, 100, 100, 100), {"Park", newYear(2000)}},
                                                   {rectangle(500, 100, 100, 110), {"Park", newYear(2010)}}});
    QCOMPARE(textsAt(timelineOf(with(filmOf(layer), {{"END_FIELD", {}}})), 2015),
             QStringList({"County", "Park", "Town"}));
  }

  void aRoadStaysWhenAStretchOpensBesideIt() {
    QgsVectorLayer *layer =
        addPeriods("LineString", {{"LineString(20 200, 620 200)", {"A1", newYear(2000)}},
                                  {"LineString(400 201, 600 201)", {"A1", newYear(2010)}}});
    QVERIFY(!Call("labeltimeline", with(filmOf(layer), {{"END_FIELD", {}}}))
                 .log()
                 .contains("rows follow each other"));
  }

  void manyNumberedDistrictsEachStayOneThing() {
    std::vector<Row> rows;
    for (int year = 0; year < 2; ++year) {
      for (int district = 0; district < 600; ++district)
        rows.push_back(rowOfYear(rectangle(district * 500, 0, 400 + year, 400),
                                 QString::number(district + year), 2000 + year));
    }
    TL_VERIFY_CONTAINS(Call("labeltimeline", filmOf(addPeriods("Polygon", rows))).log(), "are 600 things");
  }

  void aPresetKeepsNoCountryOverItsSuccessor() {
    QgsVectorLayer *layer =
        addPeriods("Polygon", {{rectangle(100, 100, 400, 200), {"League", newYear(2000), newYear(2002)}},
                               {rectangle(100, 100, 200, 200), {"West", newYear(2002), newYear(2020)}}});
    QCOMPARE(textsAt(timelineOf(with(filmOf(layer), {{"PRESET", 1}})), 2002), QStringList{"West"});
    QCOMPARE(textsAt(timelineOf(with(filmOf(layer), {{"EVENT_TIME", 2}})), 2002),
             QStringList({"League", "West"}));
  }

  void aLineThatGrowsKeepsItsNameInPlace() {
    const ShapeOfYear shapeOf = [](int year) {
      return QString("LineString(20 200, %1 200)").arg(140 + 25 * year);
    };
    const PlannedLabels labels = timelineOf(filmOf(changing("LineString", shapeOf)));
    QCOMPARE(labels.size(), 1);
    QCOMPARE(labels.front().span, (Span{0, 10'000}));
    QVERIFY(labels.front().anchor.at(0).x < 140);
  }

  void aNameLeavesACourseThatItsLineHasLeft() {
    const ShapeOfYear shapeOf = [](int year) {
      return QString(year < 10 ? "LineString(20 200, 600 200)"
                               : "LineString(20 200, 110 200, 110 380, 600 380)");
    };
    const PlannedLabels labels =
        timelineOf(with(filmOf(changing("LineString", shapeOf)), {{"RETURN_AFTER", 0.2}}));
    QCOMPARE(keysOf(labels).size(), 1);
    for (const int year : {2, 9, 11, 19}) {
      const PlannedLabels shown = shownAt(labels, middleOfYear(2000 + year));
      QCOMPARE(shown.size(), 1);
      QVERIFY(QgsGeometry::fromWkt(shapeOf(year)).distance(anchorOf(shown.front())) < 2);
    }
  }

  void aNameThatMustFitInsideGoesWhenItsAreaIsTooSmall() {
    if (mPlaces == 0)
      QSKIP("With one fixed place, the plan does not follow this setting.");
    QgsVectorLayer *layer = changing("Polygon", [](int year) {
      return year < 10 ? rectangle(200, 100, 200, 200) : rectangle(290, 100, 20, 200);
    });
    QgsPalLayerSettings settings = layer->labeling()->settings();
    settings.fitInPolygonOnly = true;
    setLabeling(layer, settings);
    const PlannedLabels labels = timelineOf(filmOf(layer));
    QCOMPARE(textsAt(labels, 2009), QStringList{"Wick"});
    QCOMPARE(textsAt(labels, 2011), QStringList());
  }

  void aViewOfNewLandShowsTheName() {
    if (mPlaces == 0)
      QSKIP("One fixed place does not follow the view.");
    QgsVectorLayer *layer =
        changing("Polygon", [](int year) { return rectangle(-3000, 50, year < 10 ? 2000 : 3600, 300); });
    const PlannedLabels labels = timelineOf(filmOf(layer));
    QCOMPARE(textsAt(labels, 2009), QStringList());
    QCOMPARE(textsAt(labels, 2010), QStringList{"Wick"});
  }

private:
  QVariantMap filmOf(const QgsVectorLayer *layer) const {
    return with(twentyYearsOf(layer), {{"PLACES", mPlaces}});
  }

  int mPlaces = 0;
};

TL_QGIS_TEST_MAIN(BordersTest)
#include "borders_test.moc"
