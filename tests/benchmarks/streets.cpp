#include "tests/benchmarks/qgis_frames.h"
#include "tests/support/drawn_names.h"

namespace tl::benchmark {
namespace {

constexpr int kSamples = 120;

struct NameCount {
  double streets = 0;
  double names = 0;
  double ink = 0;
  double inkOff = 0;
  int changes = 0;
  int frames = 0;
};

/// QGIS draws both sides: the roads with their own labeling, or our layer. A name counts when its middle is
/// in view. It changes when, away from the edge, the frame before did not have it within 3 pixels on the map.
NameCount tallyOf(QgsVectorLayer *layer, const QgsVectorLayer *roads, const MapCamera &camera) {
  const Time stride = camera.camera.period().end / kFrame / kSamples;
  const Box frame = camera.camera.frame();
  NameCount tally;
  for (Time time = 0; time + kFrame < camera.camera.period().end; time += stride * kFrame, ++tally.frames) {
    const View earlier = camera.camera.at(double(time));
    const View view = camera.camera.at(double(time + kFrame));
    const std::vector<test::DrawnName> before =
        test::namesIn(test::drawnByQgis(camera, time, {layer}), earlier);
    const test::Picture picture = test::drawnByQgis(camera, time + kFrame, {layer});
    QSet<QString> streets;
    for (const test::DrawnName &name : test::namesIn(picture, view)) {
      if (!frame.contains(Box().moved(name.centre())))
        continue;
      streets << name.text;
      ++tally.names;
      const Point was = earlier.toScreen(
          view.centre + Rotation::ofDegrees(-view.rotation).apply(name.centre()) * view.pixelSize);
      const bool stays = std::ranges::any_of(before, [&](const test::DrawnName &other) {
        return other.text == name.text && (other.centre() - was).length() <= 3 &&
               dot(other.letters.front().along, name.letters.front().along) > 0;
      });
      tally.changes += !stays && frame.grown(-100).contains(Box().moved(name.centre())) ? 1 : 0;
    }
    tally.streets += streets.size();
    tally.ink += test::inkIn(picture.image);
    tally.inkOff += test::inkOffLines(picture.image, roads, camera, time + kFrame, 10);
  }
  return tally;
}

QString textOf(const NameCount &tally) {
  return QStringList{fixed(tally.streets / tally.frames, 1), fixed(tally.names / tally.streets),
                     fixed(100 * tally.inkOff / tally.ink) + '%', QString::number(tally.changes)}
      .join(" | ");
}

} // namespace

void streets() {
  print("route | placed by | streets named | labels for each | ink off the streets | changes | "
        "share | building s | gap");
  for (const auto &[town, route] :
       {std::pair("helsinki", 1), std::pair("monaco", 9), std::pair("liechtenstein", 4)}) {
    QgsVectorLayer *roads = open(QString(town) + ".gpkg|layername=roads");
    roads->setRenderer(new QgsNullSymbolRenderer);
    test::setLabeling(roads, test::streetSettings());
    test::Call call(
        "labelroute",
        test::with(
            routeParameters(town, route),
            {{"LAYERS", roads->id()}, {"WEIGHT", "1"}, {"PADDING", 0}, {"PLACES", 1}, {"RETURN_AFTER", 2}}));
    const MapCamera camera = call.camera();
    const NameCount qgis = tallyOf(roads, roads, camera);
    const NameCount ours = tallyOf(call.layer("ACTIVITIES"), roads, camera);
    print(QString("%1 %2 | QGIS | %3").arg(town).arg(route).arg(textOf(qgis)));
    print(QString("%1 %2 | us | %3 | %4% | %5 | %6%")
              .arg(town)
              .arg(route)
              .arg(textOf(ours), fixed(100 * ours.streets / qgis.streets, 1),
                   fixed(call["BUILD_SECONDS"].toDouble()), fixed(100 * call["GAP"].toDouble(), 1)));
  }
  for (const auto &[town, route] :
       {std::pair("helsinki", 1), std::pair("monaco", 9), std::pair("liechtenstein", 4)}) {
    const QString file = test::sharedData(QString(town) + ".gpkg|layername=");
    double seconds = 0;
    const double memory = peakMebibytes("labelroute",
                                        {"LAYERS=" + file + "roads", "LAYERS=" + file + "pois|subset=basic=1",
                                         "ROUTE=" + file + "routes|subset=route_id=" + QString::number(route),
                                         "SPEED_FIELD=maxspeed", "PLACES=1", "RETURN_AFTER=2",
                                         "ACTIVITIES=" + test::scratchPath("streets.gpkg")},
                                        &seconds);
    print(QString("%1 %2, roads and basic points in qgis_process: %3 s, %4 MiB")
              .arg(town)
              .arg(route)
              .arg(fixed(seconds, 1), fixed(memory, 0)));
  }
}

} // namespace tl::benchmark
