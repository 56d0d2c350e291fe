#pragma once

#include "tests/support/combinations/options.h"
#include "tests/support/combinations/things.h"

namespace tl::test::combinations {

/// One file with things.
struct Source {
  enum class Kind { Points, Lines, Areas, Events, Movers, Table, KmlFolders, LineThenPoints };

  Kind kind = Kind::Points;
  QString name;
  QString crs = kDegrees; ///< Of a GeoPackage. The other files are in degrees.
  std::vector<Thing> things = {};
  bool hasScaleRules = false;
};

enum class CameraKind { RouteLine, RouteRecording, TourOfLayer, TourOfBookmarks, Timeline };

/// All that a seed says of one plan, as plain values. `Stage` makes files and a project of it.
struct Script {
  Region region;
  std::vector<Point> way = {}; ///< In the region's plane: the corners of a route, and the places of stops.
  CameraKind camera = CameraKind::Timeline;
  Source stops = {};
  std::vector<Source> sources = {};
  Source obstacles = {};
  bool hasBasemap = false;
  QString mapCrs = {};     ///< Empty for the default.
  QString projectCrs = {}; ///< Empty for none.
  QVariantMap options = {};
  QString format = {}; ///< The suffix of the outputs.

  /// The clock seconds that the way takes at about the default speed. All events lie within them.
  double storySeconds() const { return std::round(region.patch.radius / 6); }

  bool has(Source::Kind kind) const { return std::ranges::count(sources, kind, &Source::kind) > 0; }

  QString algorithm() const {
    return camera == CameraKind::Timeline                                            ? "labeltimeline"
           : camera == CameraKind::RouteLine || camera == CameraKind::RouteRecording ? "labelroute"
                                                                                     : "labeltour";
  }
};

inline QString drawFormat(Dice dice) {
  return dice.oneOf({"gpkg", "gpkg", "gpkg", "sqlite", "shp", "tab", "mif", "fgb", "geojson", "geojsonl",
                     "gml", "kml", "csv", "xlsx", "ods"});
}

/// From one side of the region to the other, with two bends.
inline std::vector<Point> drawWay(Dice dice) {
  const Rotation heading = Rotation::ofDegrees(dice.between(0, 360));
  std::vector<Point> way;
  for (const double along : {-1.0, -0.3, 0.3, 1.0})
    way.push_back(heading.apply({along, dice.between(-0.3, 0.3)}));
  return way;
}

inline Source drawSource(Dice dice, Source::Kind kind, const QString &name, const Script &script,
                         ThingMaker &maker) {
  using Kind = Source::Kind;
  const Shape shape = kind == Kind::Lines ? Shape::Line : kind == Kind::Areas ? Shape::Area : Shape::Point;
  const bool isGeoPackage = kind != Kind::Table && kind != Kind::KmlFolders && kind != Kind::LineThenPoints;
  Source source{.kind = kind,
                .name = name,
                .crs = isGeoPackage ? drawSourceCrs(dice, script.region) : kDegrees,
                .hasScaleRules = isGeoPackage && dice.chance(0.3)};
  if (kind == Kind::LineThenPoints)
    source.things.push_back(maker.nearTheWay(dice, Shape::Line));
  const int count = kind == Kind::Points ? 20 : shape == Shape::Point && kind != Kind::Movers ? 10 : 5;
  for (int index = 0; index < count; ++index)
    source.things.push_back(maker.nearTheWay(dice, shape));
  if (dice.chance(shape == Shape::Point ? 0.4 : 0.7))
    std::ranges::copy(maker.farAway(dice, shape), std::back_inserter(source.things));
  for (Thing &thing : source.things) {
    if (kind == Kind::Events || kind == Kind::Movers) {
      thing.begins = kStoryStart + std::round(script.storySeconds() * dice.between(0, 0.4));
      thing.ends = thing.begins + std::round(script.storySeconds() * dice.between(0.3, 0.6));
    }
    if (kind == Kind::Movers)
      thing.travel = drawOffset(dice, 0.7);
  }
  return source;
}

inline Source drawStops(Dice dice, const Script &script, ThingMaker &maker) {
  using Kind = Source::Kind;
  const Kind kind = dice.oneOf({Kind::Points, Kind::Areas, Kind::Areas, Kind::Table, Kind::KmlFolders});
  Source stops{.kind = kind, .name = "stops", .crs = drawSourceCrs(dice, script.region)};
  for (int stop = dice.oneOf({1, 3, 3, 3}); stop > 0; --stop)
    stops.things.push_back(maker.around(dice, kind == Kind::Areas ? Shape::Area : Shape::Point,
                                        script.region.patch, script.way[stop], dice.between(0.1, 0.5)));
  return stops;
}

inline Script drawScript(const Dice &dice) {
  using Kind = Source::Kind;
  Script script{.region = drawRegion(dice.named("region")), .way = drawWay(dice.named("way"))};
  script.camera = dice.named("camera").oneOf({CameraKind::RouteLine, CameraKind::RouteRecording,
                                              CameraKind::TourOfLayer, CameraKind::TourOfLayer,
                                              CameraKind::TourOfBookmarks, CameraKind::Timeline});
  ThingMaker maker(script.region, script.way);
  script.stops = drawStops(dice.named("stops"), script, maker);
  script.hasBasemap = script.region.hasTiles && dice.named("basemap").chance(0.5);
  for (const auto &[kind, name, chance] : {std::tuple(Kind::Points, "points", 0.6),
                                           {Kind::Lines, "lines", 0.4},
                                           {Kind::Areas, "areas", 0.5},
                                           {Kind::Events, "events", 0.25},
                                           {Kind::Movers, "movers", 0.25},
                                           {Kind::Table, "table", 0.2},
                                           {Kind::KmlFolders, "folders", 0.15},
                                           {Kind::LineThenPoints, "mixed", 0.1}}) {
    if (Dice own = dice.named(name); own.chance(chance))
      script.sources.push_back(drawSource(own, kind, name, script, maker));
  }
  if (script.camera == CameraKind::TourOfLayer && dice.named("labeled stops").chance(0.6))
    script.sources.push_back(script.stops);
  if (script.sources.empty() && !script.hasBasemap)
    script.sources.push_back(drawSource(dice.named("only source"), Kind::Points, "points", script, maker));
  if (Dice own = dice.named("obstacles"); own.chance(0.3)) {
    const Kind kind = own.oneOf({Kind::Points, Kind::Lines, Kind::Areas});
    script.obstacles = drawSource(own, kind, "obstacles", script, maker);
  }
  if (Dice own = dice.named("map CRS"); own.chance(0.6))
    script.mapCrs = drawMapCrs(own, script.region);
  if (Dice own = dice.named("project CRS"); own.chance(0.5))
    script.projectCrs = own.chance(0.3) ? kDegrees : drawMapCrs(own, script.region);
  script.options = drawOptions(dice.named("options"), script.region.usualScale());
  script.format = drawFormat(dice.named("format"));
  return script;
}

/// Deletes, moves and renames some of them.
inline void changeThings(std::vector<Thing> &things, Dice dice) {
  std::erase_if(things, [&](const Thing &) { return dice.chance(0.15); });
  for (Thing &thing : things) {
    const Point shift = dice.chance(0.2) ? drawOffset(dice, 0.2) : Point();
    for (Point &corner : thing.corners)
      corner = corner + shift;
    if (dice.chance(0.15))
      thing.name.prepend("New ");
  }
}

/// The same film after its author has had second thoughts.
inline Script revised(Script script, const Dice &dice) {
  const double usualScale = script.region.usualScale();
  script.options = withSomeChanged(script.options, dice.named("options"),
                                   dice.named("share").oneOf({0.0, 0.1, 0.5}), usualScale);
  // Asking for fewer names is the most usual reason to plan again.
  if (Dice own = dice.named("fewer"); own.chance(0.2))
    script.options["MAX_ACTIVE"] = own.oneOf({2, 4});
  // The paper's heuristics take no earlier plan, so most who began with one go on with Automatic.
  if (script.options.value("SOLVER").toInt() > 2 && dice.named("solver").chance(0.9))
    script.options.remove("SOLVER");
  for (Source &source : script.sources) {
    if (Dice own = dice.named(source.name); source.name != script.stops.name && own.chance(0.4))
      changeThings(source.things, own);
  }
  if (Dice own = dice.named("camera"); own.chance(0.15))
    script.camera = own.oneOf({CameraKind::RouteLine, CameraKind::TourOfLayer, CameraKind::Timeline});
  if (Dice own = dice.named("map CRS"); own.chance(0.1))
    script.mapCrs = drawMapCrs(own, script.region);
  if (Dice own = dice.named("format"); own.chance(0.3))
    script.format = drawFormat(own);
  return script;
}

} // namespace tl::test::combinations
