#include "core/run/random.h"
#include "tests/benchmarks/benchmark.h"

#include <qgsfillsymbol.h>
#include <qgsgraduatedsymbolrenderer.h>

namespace tl::benchmark {
namespace {

constexpr int kDistrictsInRow = 20;
constexpr int kRuns = 3;

/// Returns an uneven ring of 40 corners in one cell of a grid.
QgsGeometry districtAt(int column, int row, Random &random) {
  constexpr int kCorners = 40;
  QgsPolylineXY ring;
  for (int corner = 0; corner < kCorners; ++corner) {
    const Point at = Rotation::ofDegrees(360.0 * corner / kCorners).apply({random.between(0.4, 0.5), 0});
    ring << QgsPointXY((column + at.x) * 16'000, (row + at.y) * 9000);
  }
  return QgsGeometry::fromPolygonXY({ring});
}

/// Returns a GeoPackage with a row for each district and day. Its fill follows the cases.
QgsVectorLayer *districtsFor(int days, const QString &text) {
  Random random(1);
  std::vector<QgsGeometry> shapes;
  shapes.reserve(std::size_t(kDistrictsInRow) * kDistrictsInRow);
  for (int district = 0; district < kDistrictsInRow * kDistrictsInRow; ++district)
    shapes.push_back(districtAt(district % kDistrictsInRow, district / kDistrictsInRow, random));
  QgsFeatureList rows;
  for (int day = 0; day < days; ++day) {
    const QDate date = QDate(2030, 1, 1).addDays(day);
    for (int district = 0; const QgsGeometry &shape : shapes) {
      const QString name = QString("Sel") + QChar('a' + district % 26) + QChar('a' + district / 26);
      QgsFeature row;
      row.setGeometry(shape);
      row.setAttributes(QgsAttributes()
                        << name << date << date.addDays(1) << int(std::pow(10, random.between(0, 3))));
      rows << row;
      ++district;
    }
  }
  QgsVectorLayer *inMemory = test::addLayer(
      "days", "Polygon?crs=EPSG:3857&field=name:string&field=day:date&field=until:date&field=cases:integer",
      {});
  inMemory->dataProvider()->addFeatures(rows);
  static int files = 0;
  auto *layer =
      new QgsVectorLayer(test::saveAs(inMemory, QString("days%1.gpkg").arg(++files), "GPKG"), "days");
  QgsProject::instance()->removeMapLayer(inMemory);
  QgsProject::instance()->addMapLayer(layer);
  QgsPalLayerSettings settings = test::labelSettings(text, 11);
  settings.isExpression = true;
  settings.placement = compat::LabelPlacement::Horizontal;
  test::setLabeling(layer, settings);
  const auto fill = [](const char *color) { return test::simpleSymbol<QgsFillSymbol>({{"color", color}}); };
  layer->setRenderer(
      new QgsGraduatedSymbolRenderer("cases", {QgsRendererRange(0, 50, fill("yellow"), "few"),
                                               QgsRendererRange(50, 1000, fill("red"), "many")}));
  return layer;
}

double leastOfRuns(const std::function<void()> &work) {
  double least = HUGE_VAL;
  for (int run = 0; run < kRuns; ++run)
    least = std::min(least, secondsFor(work));
  return least;
}

double secondsToRead(const QgsVectorLayer &layer) {
  return leastOfRuns([&] {
    QgsFeatureIterator features = layer.getFeatures();
    for (QgsFeature feature; features.nextFeature(feature);) {
    }
  });
}

double secondsToPlan(const QgsVectorLayer &layer) {
  return leastOfRuns([&] {
    const test::Call call("labeltimeline", {{"LAYERS", layer.id()},
                                            {"TIME_FIELD", "day"},
                                            {"END_FIELD", "until"},
                                            {"DURATION", 30},
                                            {"PRESET", 1}});
    if (!call.error().isEmpty())
      qFatal("%s", qUtf8Printable(call.error()));
  });
}

} // namespace

void periods() {
  print("label | reading 365 days | plan of 1 day | of 36 | of 365 | 365 against 3 readings and 1 day | 365 "
        "against 36");
  for (const char *text : {R"("name")", R"("name" || '\n' || "cases")"}) {
    const double ofOneDay = secondsToPlan(*districtsFor(1, text));
    const double ofTenth = secondsToPlan(*districtsFor(36, text));
    const QgsVectorLayer *year = districtsFor(365, text);
    const double reading = secondsToRead(*year);
    const double ofYear = secondsToPlan(*year);
    print(QStringList{text, fixed(reading), fixed(ofOneDay), fixed(ofTenth), fixed(ofYear),
                      fixed(ofYear / (3 * reading + ofOneDay)), fixed(ofYear / ofTenth)}
              .join(" | "));
  }
}

} // namespace tl::benchmark
