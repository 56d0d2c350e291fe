#include "tests/benchmarks/benchmark.h"

namespace tl::benchmark {

void crowds() {
  const QString world = test::sharedData("world.gpkg|layername=");
  const auto measure = [&](const QString &name, const QString &algorithm, const QStringList &view) {
    double seconds = 0;
    const QString labels = test::scratchPath("crowd.gpkg");
    const double memory = peakMebibytes(
        algorithm,
        view + QStringList{"LAYERS=" + world + "cities", "WEIGHT=population", "ACTIVITIES=" + labels},
        &seconds);
    const QgsVectorLayer shown(labels);
    QgsFeature heaviest;
    shown.getFeatures(QgsFeatureRequest().addOrderBy("weight", false)).nextFeature(heaviest);
    print(QString("%1: %2 s, %3 MiB, %4 labels left out, %5 showings, the largest %6")
              .arg(name, fixed(seconds, 1), fixed(memory, 0),
                   QString::number(heaviest.attribute("thinned").toInt()),
                   QString::number(shown.featureCount()), heaviest.attribute("text").toString()));
  };
  for (const char *flight : {"1", "2", "3"})
    measure(QString("flight ") + flight, "labelroute",
            {"ROUTE=" + world + "flights|subset=fid=" + flight, "DURATION=15"});
  measure(
      "Europe, with places", "labeltimeline",
      {"EXTENT=-1200000,4500000,4200000,8500000 [EPSG:3857]", "CRS=EPSG:3857", "PLACES=1", "RETURN_AFTER=2"});
}

} // namespace tl::benchmark
