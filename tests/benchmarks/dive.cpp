#include "tests/support/dive.h"

#include "processing/output/rows/label_rows.h"
#include "tests/benchmarks/benchmark.h"
#include "tests/support/drawn_names.h"

#include <qgsapplication.h>
#include <qgsnullsymbolrenderer.h>

namespace tl::benchmark {
namespace {

using compat::LabelPlacement;

constexpr std::array kCityScales{8e6, 2.5e6, 6e5};
constexpr double kStreetScale = 4e4;
constexpr double kPointScale = 1.5e4;
constexpr int kStride = 11;

/// The first frame that is nearer than a scale.
Time frameWithin(double scale, const MapCamera &camera) {
  Time time = 0;
  while (camera.settingsAt(time).scale() > scale)
    time += kUsualFrame;
  return time;
}

QgsPalLayerSettings styled(const QString &field, LabelPlacement placement, double pixels, const QColor &color,
                           int priority) {
  QgsPalLayerSettings settings = test::streetSettings(placement);
  QgsTextFormat format = settings.format();
  format.setSize(pixels);
  format.setColor(color);
  settings.setFormat(format);
  settings.fieldName = field;
  settings.isExpression = true;
  settings.priority = priority;
  settings.dist = placement == LabelPlacement::AroundPoint ? 1 : 0;
  return settings;
}

/// Countries, cities, streets and points, each at the scales at which an atlas has them.
QList<QgsMapLayer *> atlasOf(const QString &town) {
  auto *countries = new QgsVectorLayer(
      QgsApplication::pkgDataPath() + "/resources/data/world_map.gpkg|layername=countries", "countries");
  QgsProject::instance()->addMapLayer(countries);
  test::setRules(countries,
                 {{styled("upper(NAME)", LabelPlacement::Horizontal, 15, Qt::darkMagenta, 8), 1e6, 0}});
  QgsVectorLayer *cities = open("world.gpkg|layername=cities");
  const auto city = [](double pixels) {
    return styled("name", LabelPlacement::AroundPoint, pixels, Qt::black, 6);
  };
  test::setRules(cities, {{city(12), kCityScales[0], 0, "population >= 300000"},
                          {city(13), kCityScales[1], kCityScales[0], "population >= 50000"},
                          {city(15), kCityScales[2], kCityScales[1], "population >= 10000"},
                          {city(17), 0, kCityScales[2]}});
  QgsVectorLayer *streets = open(town + ".gpkg|layername=roads");
  test::setRules(streets, {{styled("name", LabelPlacement::Curved, 12, Qt::darkBlue, 5), 0, kStreetScale}});
  QgsVectorLayer *points = open(town + ".gpkg|layername=pois|subset=basic=1");
  test::setRules(points,
                 {{styled("name", LabelPlacement::AroundPoint, 11, Qt::darkGreen, 4), 0, kPointScale}});
  for (QgsVectorLayer *layer : {countries, cities, streets, points})
    layer->setRenderer(new QgsNullSymbolRenderer);
  return {countries, cities, streets, points};
}

struct AtlasName {
  QString layer;
  QString text;
  Point centre; ///< On the screen.
  Point along;
};

/// QGIS draws both sides: the layers with their own labeling, or ours. A name counts when its middle is in
/// view.
struct DrawnFilm {
  const MapCamera &camera;
  QList<QgsMapLayer *> layers;

  std::vector<AtlasName> at(Time time) const {
    std::vector<AtlasName> names;
    for (const test::DrawnName &name :
         test::namesIn(test::drawnByQgis(camera, time, layers), camera.camera.at(double(time)))) {
      const auto *layer = QgsProject::instance()->mapLayer<QgsVectorLayer *>(name.layerId);
      const QString source = layers.size() > 1
                                 ? layer->name()
                                 : layer->getFeature(name.featureId).attribute("src_layer").toString();
      if (camera.camera.frame().contains(Box().moved(name.centre())))
        names.push_back({source, name.text, name.centre(), name.letters.front().along});
    }
    return names;
  }
};

/// A name changes when, away from the edge, the frame before did not have it within 3 pixels on the map.
int changesBetween(const std::vector<AtlasName> &before, const std::vector<AtlasName> &now,
                   const Camera &camera, Time time) {
  const View earlier = camera.at(double(time - kUsualFrame));
  const View view = camera.at(double(time));
  return int(std::ranges::count_if(now, [&](const AtlasName &name) {
    const Point was = earlier.toScreen(view.centre + name.centre * view.pixelSize);
    return camera.frame().grown(-100).contains(Box().moved(name.centre)) &&
           std::ranges::none_of(before, [&](const AtlasName &other) {
             return other.text == name.text && (other.centre - was).length() <= 3 &&
                    dot(other.along, name.along) > 0;
           });
  }));
}

/// How far a name's middle lies inside the visible part of its country; negative outside.
double depthOf(const AtlasName &name, QgsVectorLayer *countries, const MapCamera &camera, Time time) {
  QgsFeature country;
  countries->getFeatures("upper(NAME) = " + QgsExpression::quotedString(name.text)).nextFeature(country);
  const QgsGeometry visible =
      MapProjection(countries->crs(), camera.crs, {})
          .toMap(country.geometry())
          .makeValid()
          .intersection(QgsGeometry::fromRect(camera.settingsAt(time).visibleExtent()));
  const View view = camera.camera.at(double(time));
  const Point at = view.centre + name.centre * view.pixelSize;
  const QgsGeometry point = QgsGeometry::fromPointXY({at.x, at.y});
  return visible.convertToType(compat::kLineGeometry, true).distance(point) *
         (visible.contains(point) ? 1 : -1);
}

struct DiveCount {
  QMap<QString, int> named; ///< By layer, over all frames. A street counts once a frame.
  int changes = 0;

  /// A frame in which a rule begins stands only for itself.
  std::vector<Time> ruleFrames;

  explicit DiveCount(const DrawnFilm &film) {
    for (const double scale : {kCityScales[0], kCityScales[1], kCityScales[2], kStreetScale, kPointScale}) {
      const Time time = ruleFrames.emplace_back(frameWithin(scale, film.camera));
      changes += changesBetween(film.at(time - kUsualFrame), film.at(time), film.camera.camera, time);
    }
  }

  std::vector<AtlasName> add(const DrawnFilm &film, Time time) {
    std::vector<AtlasName> names = film.at(time);
    if (std::ranges::count(ruleFrames, time) == 0)
      changes += kStride * changesBetween(film.at(time - kUsualFrame), names, film.camera.camera, time);
    for (QSet<QString> streets; const AtlasName &name : names) {
      named[name.layer] += name.layer == "roads" && streets.contains(name.text) ? 0 : 1;
      streets << (name.layer == "roads" ? name.text : QString());
    }
    return names;
  }
};

/// The share of cities that keep their side at the scale rules, and the least share of ink that the film has
/// there.
QString handoversOf(test::Call &solved, QgsVectorLayer *cameraLayer) {
  const MapCamera camera = test::cameraOf(cameraLayer);
  const PlannedLabels plan = readPlannedLabels(featuresOf(solved.layer("ACTIVITIES")));
  int both = 0;
  int kept = 0;
  double leastInk = HUGE_VAL;
  for (const double scale : kCityScales) {
    const Time time = frameWithin(scale, camera);
    const auto sidesAt = [&](Time moment) {
      QHash<qint64, int> sides;
      for (const PlannedLabel &label : plan) {
        const LabelLook &look = label.lookAt(moment);
        if (look.source.layer == "cities" && label.span.contains(moment))
          sides[look.source.feature.value_or(0)] = look.spot.quadrant;
      }
      return sides;
    };
    const QHash<qint64, int> before = sidesAt(time - 200);
    const QHash<qint64, int> after = sidesAt(time + 200);
    for (auto side = before.begin(); side != before.end(); ++side) {
      both += after.contains(side.key()) ? 1 : 0;
      kept += after.value(side.key(), -1) == *side ? 1 : 0;
    }
    const test::Call film("exportanimation",
                          {{"ACTIVITIES", solved.layer("ACTIVITIES")->id()},
                           {"CAMERA", cameraLayer->id()},
                           {"BACKGROUND", test::addLayer("none", "Point?crs=EPSG:3857", {})->id()},
                           {"FROM", toSeconds(time - 480)},
                           {"TO", toSeconds(time + 480)},
                           {"FRAMES", test::scratchPath("rule")}});
    std::vector<double> inks;
    for (const QFileInfo &frame : QDir(test::scratchPath("rule")).entryInfoList({"*.png"}))
      inks.push_back(test::darknessOf(QImage(frame.filePath())));
    leastInk = std::min(leastInk, std::ranges::min(inks) / std::min(inks.front(), inks.back()));
  }
  return QString("%1 of %2 | %3%").arg(kept).arg(both).arg(fixed(100 * leastInk, 0));
}

void compareOnDive(const QString &town, Point goal) {
  const QList<QgsMapLayer *> layers = atlasOf(town);
  QStringList ids;
  for (const QgsMapLayer *layer : layers)
    ids << layer->id();
  QgsVectorLayer *cameraLayer = test::cameraThrough(
      test::dive({mix(goal, {1.6e6, 6.8e6}, 0.4), 0, 4000}, {goal, 0, 0.9}, 36), {1280, 720});
  const MapCamera camera = test::cameraOf(cameraLayer);
  test::Call built("buildinstance",
                   {{"LAYERS", ids}, {"CAMERA", cameraLayer->id()}, {"PLACES", 1}, {"PADDING", 0}});
  test::Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                              {"CONFLICTS", built.layer("CONFLICTS")->id()},
                              {"RETURN_AFTER", 2}});
  DiveCount qgis({camera, layers});
  DiveCount ours({camera, {solved.layer("ACTIVITIES")}});
  int areas = 0;
  int shallow = 0;
  for (Time time = 200; time < camera.camera.period().end; time += kStride * kUsualFrame) {
    const std::vector<AtlasName> theirs = qgis.add({camera, layers}, time);
    for (const AtlasName &name : ours.add({camera, {solved.layer("ACTIVITIES")}}, time)) {
      const auto same = std::ranges::find(theirs, name.text, &AtlasName::text);
      if (auto *countries = qobject_cast<QgsVectorLayer *>(layers.front());
          name.layer == "countries" && same != theirs.end()) {
        ++areas;
        shallow +=
            depthOf(name, countries, camera, time) < depthOf(*same, countries, camera, time) / 2 ? 1 : 0;
      }
    }
  }
  QStringList cells{town};
  for (const QgsMapLayer *layer : layers)
    cells << QString("%1% of %2")
                 .arg(fixed(100.0 * ours.named[layer->name()] / qgis.named[layer->name()], 1))
                 .arg(qgis.named[layer->name()]);
  cells << QString("%1 of %2").arg(ours.changes).arg(qgis.changes)
        << QString("%1 of %2").arg(shallow).arg(areas) << handoversOf(solved, cameraLayer)
        << fixed(built["BUILD_SECONDS"].toDouble(), 1) << fixed(100 * solved["GAP"].toDouble(), 1) + '%';
  print(cells.join(" | "));
  QgsProject::instance()->clear();
}

} // namespace

void dives() {
  print("dive to | countries | cities | streets | points | changes | shallow areas | sides kept | least ink "
        "| building s | gap");
  compareOnDive("helsinki", {2'776'600, 8'437'700});
  compareOnDive("monaco", {826'500, 5'425'200});
  compareOnDive("liechtenstein", {1'060'000, 5'965'000});
}

void deepDive() {
  const QString camera =
      test::saveAs(test::cameraThrough(test::dive({{0, 3e6}, 0, 31'000}, {{2'776'600, 8'437'700}, 0, 10}, 36),
                                       {1280, 720}),
                   "deep.gpkg", "GPKG");
  const QStringList instance{"PRESENCES=" + test::scratchPath("presences.gpkg"),
                             "CONFLICTS=" + test::scratchPath("conflicts.gpkg")};
  const QStringList cities{"LAYERS=" + test::sharedData("world.gpkg|layername=cities"), "CAMERA=" + camera,
                           "WEIGHT=population", "PLACES=1"};
  struct Cost {
    double seconds = HUGE_VAL;
    double mebibytes = 0;
  };
  Cost ofRelease;
  Cost ours;
  // The two take turns, so that both meet the same load. Ours comes last, and leaves its instance for
  // `solve`.
  for (int turn = 0; turn < 6; ++turn) {
    Cost &cost = turn % 2 == 0 ? ofRelease : ours;
    double seconds = 0;
    cost.mebibytes =
        peakMebibytes("buildinstance", instance + cities, &seconds, turn % 2 == 0 ? kRelease : TL_BUILD);
    cost.seconds = std::min(cost.seconds, seconds);
  }
  print(QString("all cities, from the world to a town: built in %1 s and %2 MiB, by the release in %3 s and "
                "%4 MiB, ratio %5")
            .arg(fixed(ours.seconds, 1), fixed(ours.mebibytes, 0), fixed(ofRelease.seconds, 1),
                 fixed(ofRelease.mebibytes, 0), fixed(ours.seconds / ofRelease.seconds)));
  for (const int side : {0, 1}) {
    const QStringList options{side == 0 ? "PRESET=0" : "PACE=3",
                              "ACTIVITIES=" + test::scratchPath("deep-labels.gpkg")};
    double seconds = 0;
    const double mebibytes = peakMebibytes("solve", instance + options, &seconds);
    print(QString("solved with %1 in %2 s and %3 MiB")
              .arg(options.front(), fixed(seconds, 1), fixed(mebibytes, 0)));
  }
}

} // namespace tl::benchmark
