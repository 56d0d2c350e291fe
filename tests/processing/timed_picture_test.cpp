#include "tests/support/film.h"
#include "tests/support/layouts.h"

#include <qgsfillsymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvectorlayertemporalproperties.h>

using namespace tl;
using namespace tl::test;

namespace {

/// The films show this square on 200 × 200 pixels, and last as many seconds as they have years.
constexpr int kSide = 200;
constexpr int kYears = 4;
constexpr auto kFillColor = QgsSymbolLayer::Property(3);
constexpr auto kFieldsOfRegions =
    "Polygon?crs=EPSG:3857&field=name:string&field=year:integer&field=begins:date&field=ends:date";

QString squareTo(int east) {
  return QString("Polygon((0 0, %1 0, %1 200, 0 200, 0 0))").arg(east);
}

/// Returns how far east the region reaches in the year with this number, counted from 0.
int borderIn(int year) {
  return 140 + 10 * year;
}

/// Fills a layer with a half transparent colour, so that two rows over each other are darker than one.
void fillByExpression(QgsVectorLayer &layer, const QString &colour = "'0,0,255,128'") {
  auto *symbol = simpleSymbol<QgsFillSymbol>({{"outline_style", "no"}});
  symbol->symbolLayer(0)->setDataDefinedProperty(kFillColor, QgsProperty::fromExpression(colour));
  layer.setRenderer(new QgsSingleSymbolRenderer(symbol));
}

/// Returns one region that grows eastward, with a row for each year from 1 January to 31 December.
QgsVectorLayer *growingRegion(int firstYear = 2001, int years = kYears) {
  std::vector<Row> rows;
  rows.reserve(years);
  for (int year = 0; year < years; ++year) {
    const int number = firstYear + year;
    rows.push_back(
        {squareTo(borderIn(year % kYears)), {"Mark", number, QDate(number, 1, 1), QDate(number, 12, 31)}});
  }
  QgsVectorLayer *layer = addLayer("regions", kFieldsOfRegions, rows);
  fillByExpression(*layer);
  return layer;
}

/// Returns blue dots in a row across the middle of the view. `times` has the cells of the two dates of each.
QgsVectorLayer *dotsAt(const std::vector<std::pair<int, QVariantList>> &times) {
  std::vector<Row> rows;
  rows.reserve(times.size());
  for (const auto &[east, dates] : times)
    rows.push_back({QString("Point(%1 100)").arg(east), QVariantList{"A"} + dates});
  QgsVectorLayer *layer =
      addLayer("dots", "Point?crs=EPSG:3857&field=name:string&field=begins:date&field=ends:date", rows);
  layer->setRenderer(new QgsSingleSymbolRenderer(
      simpleSymbol<QgsMarkerSymbol>({{"color", "blue"}, {"size", "3"}, {"outline_style", "no"}})));
  return layer;
}

QgsVectorLayerTemporalProperties &temporalSettingsOf(QgsVectorLayer &layer) {
  return *qobject_cast<QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
}

void giveOwnTimes(QgsVectorLayer &layer, const QString &start = "begins", const QString &end = "ends") {
  temporalSettingsOf(layer).setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields);
  temporalSettingsOf(layer).setStartField(start);
  temporalSettingsOf(layer).setEndField(end);
  temporalSettingsOf(layer).setIsActive(true);
}

QString settingsOf(const QgsVectorLayer &layer) {
  QDomDocument document;
  QDomElement root = document.appendChild(document.createElement("maplayer")).toElement();
  layer.writeLayerXml(root, document, QgsReadWriteContext());
  return document.toString();
}

/// This is a still view of the years 2001 to 2004, unless the options say otherwise.
struct Timeline {
  Timeline(const QString &layer, const QVariantMap &options)
      : planned("labeltimeline", with({{"LAYERS", layer},
                                       {"LABEL", "name"},
                                       {"EXTENT", "0,200,0,200 [EPSG:3857]"},
                                       {"VIEW_WIDTH", kSide},
                                       {"VIEW_HEIGHT", kSide},
                                       {"START_TIME", "2001-01-01T00:00:00Z"},
                                       {"END_TIME", "2005-01-01T00:00:00Z"},
                                       {"DURATION", kYears},
                                       {"SOLVER", 3},
                                       {"ACTIVITIES", newPath("gpkg")},
                                       {"CAMERA", newPath("gpkg")}},
                                      options)),
        parameters{
            {"ACTIVITIES", planned["ACTIVITIES"]}, {"CAMERA", planned["CAMERA"]}, {"BACKGROUND", layer}} {}

  static QString newPath(const QString &suffix) {
    static int count = 0;
    return scratchPath(QString("timeline%1.%2").arg(++count).arg(suffix));
  }

  /// Exports the film without its labels. Unless `more` says otherwise, a frame starts in the middle of each
  /// year, and so reaches into the next.
  QList<QImage> frames(const QVariantMap &more = {}) {
    const QString folder = newPath("frames");
    const QVariantMap usual{{"FPS", 1}, {"FROM", 0.5}, {"CONTENT", 2}, {"FRAMES", folder}};
    const Call call("exportanimation", with(with(parameters, usual), more));
    said = planned.error() + call.warnings() + call.error();
    QList<QImage> images;
    for (int index = 0; index < call["FRAME_COUNT"].toInt(); ++index)
      images << QImage(QString("%1/frame_%2.png").arg(folder).arg(index, 6, 10, QChar('0')));
    return images;
  }

  Call planned;
  QVariantMap parameters;
  /// These are the warnings and the error of the last export.
  QString said;
};

/// Returns for each frame the pixels of its middle line that exactly one half transparent row covers.
QList<int> bordersIn(const QList<QImage> &frames) {
  QList<int> borders;
  for (const QImage &frame : frames)
    borders << countOf(frame, [](const QColor &colour, int, int y) {
      return y == kSide / 2 && std::abs(colour.red() - 127) < 10;
    });
  return borders;
}

const QList<int> kBorderOfEachYear{borderIn(0), borderIn(1), borderIn(2), borderIn(3)};

/// Returns a text with an "x" for each frame that has a dot at this place, and a "." for each other.
QString dotIn(const QList<QImage> &frames, int east) {
  QString found;
  for (const QImage &frame : frames)
    found += frame.pixelColor(east, kSide / 2) == Qt::blue ? 'x' : '.';
  return found;
}

const QVariantMap kByYear{{"TIME_FIELD", "year"}};

} // namespace

/// The layers under the labels are drawn by the times of the plan.
class TimedPictureTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void eachFrameHasTheRowOfItsMomentAlone_data() {
    QTest::addColumn<QVariantMap>("options");
    QTest::newRow("a year with no end") << kByYear;
    QTest::newRow("two dates") << QVariantMap{{"TIME_FIELD", "begins"}, {"END_FIELD", "ends"}};
    QTest::newRow("an expression") << QVariantMap{{"TIME_FIELD", "make_date(year, 1, 1)"}};
    for (const char *suffix : {"shp", "geojson", "csv"})
      QTest::newRow(suffix) << with(kByYear, {{"ACTIVITIES", Timeline::newPath(suffix)}});
  }
  void eachFrameHasTheRowOfItsMomentAlone() {
    QFETCH(QVariantMap, options);
    QgsVectorLayer *regions = growingRegion();
    const QString before = settingsOf(*regions);
    Timeline film(regions->id(), options);
    QCOMPARE(bordersIn(film.frames()), kBorderOfEachYear);
    QCOMPARE(film.said, "");
    QCOMPARE(settingsOf(*regions), before);
  }

  void theMapIsDrawnAgainOnlyWhenItsRowsChange() {
    QgsVectorLayer *regions = growingRegion();
    // Each drawing gets another colour, so equal frames were drawn once.
    fillByExpression(*regions, "color_rgb(rand(0, 255), rand(0, 255), rand(0, 255))");
    QSet<QRgb> colours;
    for (const QImage &frame : Timeline(regions->id(), kByYear).frames({{"FPS", 5}}))
      colours << frame.pixel(10, 10);
    QCOMPARE(colours.size(), kYears);
  }

  void aFileThatIsInNoProjectIsDrawnByItsTimes() {
    const QString file =
        saveAs(dotsAt({{50, {QDate(2001, 1, 1)}}, {150, {QDate(2003, 1, 1)}}}), "dots.gpkg", "GPKG");
    project().clear();
    Timeline film(file, {{"TIME_FIELD", "begins"}});
    const QList<QImage> frames = film.frames();
    QCOMPARE(frames.size(), kYears);
    QCOMPARE(frames[1].pixelColor(150, 100), QColor(Qt::white));
    QVERIFY(frames[2].pixelColor(150, 100) != Qt::white);
  }

  void aTableThatWasPlannedFromItsPathIsKnownAsALayer() {
    const QString table = writeFile("dots.csv", "name,lon,lat,year\nA,0.000449,0.000898,2001\n"
                                                "B,0.001347,0.000898,2003\n");
    Timeline film(table, with(kByYear, {{"CRS", "EPSG:3857"}}));
    auto *layer =
        new QgsVectorLayer(QUrl::fromLocalFile(table).toString() + "?xField=lon&yField=lat&crs=EPSG:4326",
                           "dots", "delimitedtext");
    layer->setRenderer(dotsAt({})->renderer()->clone());
    project().addMapLayer(layer);
    QCOMPARE(dotIn(film.frames({{"BACKGROUND", layer->id()}}), 150), "..xx");
  }

  void yearsBeforeYearOneAreInOrder() {
    QgsVectorLayer *regions = growingRegion(-404);
    Timeline film(regions->id(), with(kByYear, {{"START_TIME", QVariant()}, {"END_TIME", QVariant()}}));
    QCOMPARE(bordersIn(film.frames()), kBorderOfEachYear);
  }

  void timeFieldComesBeforeTheLayersOwnSettings() {
    QgsVectorLayer *regions = growingRegion();
    giveOwnTimes(*regions, "ends", {});
    QCOMPARE(bordersIn(Timeline(regions->id(), kByYear).frames()), kBorderOfEachYear);
  }

  void aLayersOwnTimesShowOneMomentAtALowFrameRate_data() {
    QTest::addColumn<int>("yearsInAFrame");
    QTest::newRow("a frame holds a turn of the year") << 1;
    QTest::newRow("a frame holds whole years") << 5;
  }
  void aLayersOwnTimesShowOneMomentAtALowFrameRate() {
    QFETCH(int, yearsInAFrame);
    const int years = kYears * yearsInAFrame;
    QgsVectorLayer *regions = growingRegion(2001, years);
    giveOwnTimes(*regions);
    Timeline film(regions->id(), {{"END_TIME", QString("%1-01-01T00:00:00Z").arg(2001 + years)}});
    QCOMPARE(bordersIn(film.frames({{"FROM", 0.1}})), kBorderOfEachYear);
  }

  void ownTimesThatQgisCannotReadAreDrawnAsTheLabelsHaveThem() {
    QgsVectorLayer *regions = growingRegion();
    giveOwnTimes(*regions, "year", "year");
    Timeline film(regions->id(), {});
    QCOMPARE(film.planned.warnings(), "");
    QCOMPARE(bordersIn(film.frames()), kBorderOfEachYear);
  }

  void theMapIsNotEmptyOnTheLastDayOfAYear() {
    QgsVectorLayer *regions = growingRegion();
    giveOwnTimes(*regions);
    // A day lasts under three milliseconds here, and this frame starts on 31 December 2001.
    const QVariantMap lastDay{{"FROM", 0.997}, {"TO", 0.998}, {"FPS", 240}};
    Timeline film(regions->id(), {});
    QCOMPARE(bordersIn(film.frames(lastDay)), QList<int>{borderIn(0)});
  }

  void layersWithOneRangeEachTakeTurns() {
    QStringList layers;
    for (int year = 0; year < kYears; ++year) {
      QgsVectorLayer *layer = addLayer("year", kFieldsOfRegions, {{squareTo(borderIn(year)), {"Mark"}}});
      fillByExpression(*layer);
      temporalSettingsOf(*layer).setMode(Qgis::VectorTemporalMode::FixedTemporalRange);
      temporalSettingsOf(*layer).setFixedTemporalRange(
          {QDate(2001 + year, 1, 1).startOfDay(kUtc), QDate(2002 + year, 1, 1).startOfDay(kUtc)});
      temporalSettingsOf(*layer).setIsActive(true);
      layers << layer->id();
    }
    Timeline film({}, {{"LAYERS", layers}});
    QCOMPARE(bordersIn(film.frames({{"BACKGROUND", layers}})), kBorderOfEachYear);
  }

  void anEventBetweenTwoFramesIsStillDrawnInOne() {
    const QVariantList week{QDate(2002, 9, 1), QDate(2002, 9, 8)};
    QgsVectorLayer *planned = dotsAt({{50, week}, {100, {QDate(2001, 1, 1), QDate(2005, 1, 1)}}});
    QgsVectorLayer *unplanned = dotsAt({{150, week}});
    giveOwnTimes(*planned);
    giveOwnTimes(*unplanned);
    const QList<QImage> frames =
        Timeline(planned->id(), {}).frames({{"BACKGROUND", QStringList{planned->id(), unplanned->id()}}});
    QCOMPARE(dotIn(frames, 50), ".x..");
    QCOMPARE(dotIn(frames, 150), ".x..");
  }

  void eventTimeKeepsTheSymbolOfARowThatTimeFieldTimes() {
    QgsVectorLayer *dots = dotsAt({{50, {QDate(2002, 1, 1), QDate(2002, 1, 2)}}});
    Timeline film(dots->id(), {{"TIME_FIELD", "begins"}, {"END_FIELD", "ends"}, {"EVENT_TIME", 2}});
    QCOMPARE(dotIn(film.frames(), 50), ".xx.");
  }

  void aSymbolThatComesWithItsLabelIsNotDrawnByItsLayerToo() {
    QgsVectorLayer *dots = dotsAt({{50, {QDate(2003, 1, 1)}}});
    Timeline film(dots->id(), {{"TIME_FIELD", "begins"}, {"SYMBOLS", 1}});
    QCOMPARE(dotIn(film.frames(), 50), "....");
    QCOMPARE(dotIn(film.frames({{"CONTENT", 0}, {"FADE", 0}}), 50), "..xx");
  }

  void aMovingPointLeavesNoFixesBehind() {
    QgsVectorLayer *fixes =
        dotsAt({{20, {QDate(2001, 1, 1)}}, {100, {QDate(2003, 1, 1)}}, {180, {QDate(2005, 1, 1)}}});
    const QList<QImage> frames =
        Timeline(fixes->id(), {{"TIME_FIELD", "begins"}, {"TRACK_ID", "name"}}).frames();
    QCOMPARE(dotIn(frames, 20), "....");
    QCOMPARE(dotIn(frames, 40), "x...");
    QCOMPARE(dotIn(frames, 100), "....");
    QCOMPARE(dotIn(frames, 120), "..x.");
    QCOMPARE(dotIn(frames, 180), "....");
  }

  void theTimesPassThroughTheSingleSteps() {
    QgsVectorLayer *regions = growingRegion();
    Timeline film(regions->id(), with(kByYear, {{"PRESENCES", Timeline::newPath("gpkg")},
                                                {"CONFLICTS", Timeline::newPath("gpkg")}}));
    const Call solved("solve", {{"PRESENCES", film.planned["PRESENCES"]},
                                {"CONFLICTS", film.planned["CONFLICTS"]},
                                {"ACTIVITIES", Timeline::newPath("gpkg")}});
    QCOMPARE(bordersIn(film.frames({{"ACTIVITIES", solved["ACTIVITIES"]}})), kBorderOfEachYear);
  }

  void anEmptyPlanIsNamedAndStillHasItsTimes_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "geojson", "csv", "kml"})
      QTest::newRow(suffix) << suffix;
  }
  void anEmptyPlanIsNamedAndStillHasItsTimes() {
    QFETCH(QString, suffix);
    Timeline film(growingRegion()->id(),
                  with(kByYear, {{"WEIGHT", "0"}, {"ACTIVITIES", Timeline::newPath(suffix)}}));
    QCOMPARE(bordersIn(film.frames()), kBorderOfEachYear);
    QCOMPARE(film.said.count("has no rows, so the film has no planned labels"), 1);
  }

  void aVirtualLayerIsDrawnByItsTimes() {
    growingRegion();
    auto *query = new QgsVectorLayer("?query=SELECT name, year, geometry FROM regions", "query", "virtual");
    fillByExpression(*query);
    project().addMapLayer(query);
    QCOMPARE(bordersIn(Timeline(query->id(), kByYear).frames()), kBorderOfEachYear);
  }

  void timesAndColoursMayComeFromAJoin() {
    QgsVectorLayer *regions = growingRegion(1);
    std::vector<Row> rows;
    rows.reserve(kYears);
    for (int year = 0; year < kYears; ++year)
      rows.push_back({{}, {1 + year, 2001 + year, "0,0,255,128"}});
    QgsVectorLayerJoinInfo join;
    join.setJoinLayer(
        addLayer("census", "None?field=number:integer&field=held:integer&field=colour:string", rows));
    join.setJoinFieldName("number");
    join.setTargetFieldName("year");
    QVERIFY(regions->addJoin(join));
    fillByExpression(*regions, "census_colour");
    QCOMPARE(bordersIn(Timeline(regions->id(), {{"TIME_FIELD", "census_held"}}).frames()), kBorderOfEachYear);
  }

  void anAggregateInTheStyleSeesTheRowsOfAllTimes() {
    QgsVectorLayer *regions = growingRegion();
    fillByExpression(*regions, "if(count(year) = 4, '0,0,255,128', 'white')");
    QCOMPARE(bordersIn(Timeline(regions->id(), kByYear).frames()), kBorderOfEachYear);
  }

  void unsavedEditsAreDrawn() {
    QgsVectorLayer *regions = growingRegion();
    Timeline film(regions->id(), kByYear);
    regions->startEditing();
    QgsGeometry wider = QgsGeometry::fromWkt(squareTo(190));
    regions->changeGeometry(kYears, wider);
    QCOMPARE(bordersIn(film.frames()), QList<int>({borderIn(0), borderIn(1), borderIn(2), 190}));
  }

  void aLayerThatIsCutAtTheMapsEdgeIsDrawnByItsTimes() {
    QgsVectorLayer *ocean =
        addLayer("ocean", "Polygon?crs=EPSG:4326&field=name:string&field=year:integer",
                 {{"Polygon((-60 -40, 0 -40, 0 40, -60 40, -60 -40))", {"Atlantic", 2003}}});
    fillByExpression(*ocean, "'blue'");
    // This map is centred on 150° east, so its edge runs through the shape.
    Timeline film(ocean->id(),
                  with(kByYear, {{"CRS", "EPSG:3832"},
                                 {"EXTENT", "-20037508,20037508,-20037508,20037508 [EPSG:3832]"}}));
    const QList<QImage> frames = film.frames();
    QCOMPARE(dotIn(frames, 8), "..xx");
    QCOMPARE(dotIn(frames, 100), "....");
    QCOMPARE(dotIn(frames, 192), "..xx");
  }

  void aLayoutsOtherMapIsDrawnByTheSameTimes() {
    QgsVectorLayer *dots = dotsAt({{100, {QDate(2003, 1, 1)}}});
    QgsPrintLayout *layout = addLayout("two maps", {2 * kSide, kSide});
    for (const int left : {0, kSide}) {
      auto *map = addItem<QgsLayoutItemMap>(*layout, QRectF(left, 0, kSide, kSide));
      map->setCrs(dots->crs());
      map->zoomToExtent(QgsRectangle(0, 0, kSide, kSide));
    }
    const QList<QImage> frames =
        Timeline(dots->id(), {{"TIME_FIELD", "begins"}}).frames({{"LAYOUT", "two maps"}});
    QCOMPARE(dotIn(frames, 100), "..xx");
    QCOMPARE(dotIn(frames, kSide + 100), "..xx");
  }

  void aLayerThatHasLostItsTimeFieldIsNamed() {
    QgsVectorLayer *regions = growingRegion();
    Timeline film(regions->id(), kByYear);
    regions->dataProvider()->renameAttributes({{1, "census"}});
    regions->updateFields();
    QCOMPARE(film.frames().size(), kYears);
    TL_VERIFY_CONTAINS(film.said, "Layer “regions” is not drawn by the times of its labels");
    TL_VERIFY_CONTAINS(film.said, "from “year”");
  }
};

TL_QGIS_TEST_MAIN(TimedPictureTest)
#include "timed_picture_test.moc"
