#include "tests/benchmarks/benchmark.h"
#include "tests/support/planned_film.h"

#include <qgsspatialindex.h>

namespace tl::benchmark {
namespace {

/// The traveller is looked at this often, in milliseconds.
constexpr Time kStepOfTraveller = 100;
constexpr int kNavigation = 3;

QgsGeometry geometryAt(Point point) {
  return QgsGeometry::fromPointXY({point.x, point.y});
}

/// Returns when the traveller is on each named street. At each moment that is the nearest road, if it is
/// within 3 m. This does not use what the planner takes for the route's streets.
std::map<QString, SpanSet> streetsFollowed(const MapCamera &camera, const QgsVectorLayer &roads) {
  QgsFeatureRequest inMapCrs;
  inMapCrs.setDestinationCrs(camera.crs, QgsProject::instance()->transformContext());
  const QgsSpatialIndex index(roads.getFeatures(inMapCrs), nullptr,
                              QgsSpatialIndex::FlagStoreFeatureGeometries);
  std::map<QString, SpanSet> streets;
  for (Time time = 0; time < camera.camera.period().end; time += kStepOfTraveller) {
    const QList<QgsFeatureId> nearest =
        index.nearestNeighbor(geometryAt(camera.travellerAt(time).position), 1, 3);
    if (const QString name =
            nearest.isEmpty() ? QString() : roads.getFeature(nearest.front()).attribute("name").toString();
        !name.isEmpty())
      append(streets[name], {time, time + kStepOfTraveller});
  }
  std::erase_if(streets, [](const auto &street) { return lengthOf(street.second) < 3000; });
  return streets;
}

/// A street counts as named if its name is in the picture for a second while the route follows it, or in the
/// 3 s before.
bool isNamed(const QString &name, const SpanSet &followed, const Film &film) {
  const Camera &camera = film.camera()->camera;
  Time seen = 0;
  for (const PlannedLabel &label : film.shownLabels()) {
    const Span wanted = label.span.intersection({followed.front().start - 3000, followed.back().end});
    for (Time time = wanted.start; label.firstLook().text == name && time < wanted.end;
         time += kStepOfTraveller)
      seen += camera.frame().contains(Box().moved(camera.at(double(time)).toScreen(label.anchor.at(time))))
                  ? kStepOfTraveller
                  : 0;
  }
  return seen >= 1000;
}

/// Returns the median distance of the shown point labels from the route, in pixels, over all moments.
double medianDistanceOfPoints(const Film &film) {
  QgsPolylineXY way;
  for (const Fix &fix : film.camera()->wayOfTraveller())
    way << QgsPointXY(fix.position.x, fix.position.y);
  const QgsGeometry route = QgsGeometry::fromPolylineXY(way);
  std::vector<double> distances;
  for (const PlannedLabel &label : film.shownLabels()) {
    const double metres = route.distance(geometryAt(label.anchor.at(0)));
    for (Time time = label.span.start; label.firstLook().source.layer == "pois" && time < label.span.end;
         time += kStepOfTraveller)
      distances.push_back(metres / film.camera()->camera.at(double(time)).pixelSize);
  }
  std::ranges::sort(distances);
  return distances.empty() ? NAN : distances[distances.size() / 2];
}

} // namespace

void focus() {
  print("drive | streets followed for 3 s | named, with FOCUS=1 | named | median pixels of points, with "
        "FOCUS=1 | median pixels | planning, of that with FOCUS=1");
  int allStreets = 0;
  int allNamed = 0;
  for (const char *town : {"helsinki", "monaco", "liechtenstein"}) {
    for (const int route : {2, 5, 9}) {
      QgsVectorLayer *roads = open(QString("%1.gpkg|layername=roads").arg(town));
      const QString points = open(QString("%1.gpkg|layername=pois|subset=basic=1").arg(town))->id();
      const QVariantMap drive =
          test::with(routeParameters(town, route), {{"LAYERS", QStringList{points, roads->id()}},
                                                    {"WEIGHT", {}},
                                                    {"LABEL", "name"},
                                                    {"PRESET", kNavigation},
                                                    {"TILT", 0},
                                                    {"LOOK_AHEAD", 0.2},
                                                    {"STEADY", 1},
                                                    {"DURATION", 90}});
      const Stopwatch watch;
      const test::PlannedFilm plain("labelroute", test::with(drive, {{"FOCUS", 1}}));
      const double plainSeconds = watch.seconds();
      const test::PlannedFilm focused("labelroute", drive);
      const double ratio = watch.seconds() / plainSeconds - 1;
      const std::map<QString, SpanSet> streets = streetsFollowed(*focused.first->camera(), *roads);
      const auto namedIn = [&](const Film &film) {
        return int(std::ranges::count_if(
            streets, [&](const auto &street) { return isNamed(street.first, street.second, film); }));
      };
      allStreets += int(streets.size());
      allNamed += namedIn(*focused.first);
      print(QStringList{QString("%1 %2").arg(town).arg(route), QString::number(streets.size()),
                        QString::number(namedIn(*plain.first)), QString::number(namedIn(*focused.first)),
                        fixed(medianDistanceOfPoints(*plain.first), 0),
                        fixed(medianDistanceOfPoints(*focused.first), 0), fixed(ratio)}
                .join(" | "));
      QgsProject::instance()->clear();
    }
  }
  print(QString("%1 of %2 streets are named.").arg(allNamed).arg(allStreets));
}

} // namespace tl::benchmark
