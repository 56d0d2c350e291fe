#pragma once

#include "tests/support/combinations/ink.h"
#include "tests/support/combinations/script.h"
#include "tests/support/town_tiles.h"

/// Compares what a film names with where the things truly are.
namespace tl::test::combinations {

/// One moment of a film, in pixels from the top left of its view.
class Sight {
public:
  Sight(const MapCamera &camera, Time time)
      : mView(camera.camera.at(double(time))), mProjection(camera.crs),
        mFrame(0, 0, camera.camera.width(), camera.camera.height()) {}

  const QRectF &frame() const { return mFrame; }

  /// Whether a place lies within the rectangle.
  bool shows(const QgsPointXY &place, const QRectF &pixels) const {
    const std::optional<QgsPointXY> position = mProjection.toMap(place);
    const Point offset = position ? mView.toScreen({position->x(), position->y()}) : Point();
    return position && pixels.contains(mFrame.center() + QPointF(offset.x, -offset.y));
  }

  /// Whether a shape in degrees meets the rectangle. Its vertices must lie close together. They are projected
  /// one by one and never joined, so the map's edge cannot tear the shape.
  bool shows(const QgsGeometry &shape, const QRectF &pixels) const {
    if (const std::optional<QgsPointXY> middle = placeAt(pixels.center())) {
      for (const double shift : {0, -360, 360}) {
        if (shape.contains(QgsGeometry::fromPointXY({middle->x() + shift, middle->y()})))
          return true;
      }
    }
    for (auto vertex = shape.vertices_begin(); vertex != shape.vertices_end(); ++vertex) {
      if (shows(QgsPointXY(*vertex), pixels))
        return true;
    }
    return false;
  }

private:
  std::optional<QgsPointXY> placeAt(QPointF pixel) const {
    const QPointF offset = pixel - mFrame.center();
    const Point position = mView.toMap({offset.x(), -offset.y()});
    return mProjection.toGlobe({position.x, position.y}, 10 * mView.pixelSize);
  }

  View mView;
  Projection mProjection;
  QRectF mFrame;
};

/// In degrees, by their names in lower case, from the layers that the tiles were made of.
inline const QMultiMap<QString, QgsGeometry> &shapesOfTheTown() {
  static const QMultiMap<QString, QgsGeometry> kShapes = [] {
    QMultiMap<QString, QgsGeometry> shapes;
    for (const QString name : {"areas", "roads", "places", "districts"}) {
      const QgsVectorLayer layer(townFile("town.gpkg|layername=" + name));
      const QgsCoordinateTransform toDegrees(layer.crs(), QgsCoordinateReferenceSystem(kDegrees),
                                             QgsCoordinateTransformContext());
      for (const QgsFeature &feature : featuresOf(&layer)) {
        QgsGeometry shape = feature.geometry().densifyByDistance(5);
        shape.transform(toDegrees);
        shapes.insert(feature.attribute("name").toString().toLower(), shape);
      }
    }
    return shapes;
  }();
  return kShapes;
}

/// The shapes in degrees of all that has this name and exists at that time.
inline QList<QgsGeometry> shapesNamed(const QString &text, const Script &script, const Clock &clock,
                                      Time time) {
  QList<QgsGeometry> shapes = script.hasBasemap ? shapesOfTheTown().values(text) : QList<QgsGeometry>();
  const double now = clock.secondsAt(double(time));
  for (const Source &source : script.sources) {
    for (const Thing &thing : source.things) {
      const bool exists = thing.begins <= clock.secondsAt(double(time + kUsualFrame)) &&
                          thing.ends >= clock.secondsAt(double(time - kUsualFrame));
      if (exists && thing.name.toLower() == text)
        shapes << (thing.moves() ? QgsGeometry::fromPointXY(thing.placeAt(now)) : thing.inDegrees(200));
    }
  }
  return shapes;
}

/// Whether ink in this rectangle can be the name of one of the shapes.
inline bool liesAtOneOf(const QList<QgsGeometry> &shapes, const QRectF &ink, const Sight &sight,
                        double leader) {
  // These are pixels. A label that slides in at the edge has the rest of its length and its anchor outside.
  constexpr double kBesideItsAnchor = 30;
  constexpr double kLongestLabel = 200;
  const bool isWhole = sight.frame().adjusted(10, 10, -10, -10).contains(ink);
  const double reach = leader + (isWhole ? kBesideItsAnchor : kLongestLabel);
  return std::ranges::any_of(shapes, [&](const QgsGeometry &shape) {
    return sight.shows(shape, ink.adjusted(-reach, -reach, reach, reach));
  });
}

/// The points that lie so far inside the view that their labels do too, and that no rule or time hides.
inline std::vector<Thing> pointsInPlainView(const Script &script, const Sight &sight) {
  std::vector<Thing> points;
  const QRectF middle = sight.frame().adjusted(70, 70, -70, -70);
  for (const Source &source : script.sources) {
    std::ranges::copy_if(source.things, std::back_inserter(points), [&](const Thing &thing) {
      return !source.hasScaleRules && thing.shape == Shape::Point && !std::isfinite(thing.begins) &&
             sight.shows(thing.placeAt(0), middle);
    });
  }
  return points;
}

/// A sentence for each point in plain view that the plan does not even know of.
inline QStringList forgottenPoints(const Script &script, const MapCamera &camera,
                                   const StoredRows &presences) {
  // These options rightly take labels out of a film.
  for (const char *option : {"SELECTED_ONLY", "LAYOUT"}) {
    if (script.options.contains(option))
      return {};
  }
  QStringList faults;
  for (Time time = camera.camera.period().start; time < camera.camera.period().end; time += 1000) {
    for (const Thing &point : pointsInPlainView(script, Sight(camera, time))) {
      if (rowsNamed(point.name, presences).empty())
        faults << QString("Forgotten point: “%1” comes into view, but has no presence.").arg(point.name);
    }
  }
  faults.removeDuplicates();
  return faults;
}

/// A sentence for each stop of a tour that no keyframe has in view.
inline QStringList missedStops(const Script &script, const MapCamera &camera) {
  QStringList faults;
  for (const Thing &stop : script.algorithm() == "labeltour" ? script.stops.things : std::vector<Thing>()) {
    const QgsGeometry shape = stop.inDegrees(1);
    if (std::ranges::none_of(camera.camera.keyframes(), [&](const Keyframe &keyframe) {
          const Sight sight(camera, keyframe.time);
          return sight.shows(shape, sight.frame());
        }))
      faults << QString("Missed stop: the tour never shows “%1”.").arg(stop.name);
  }
  return faults;
}

/// A sentence for each thing that is wrong with the ink of one frame.
inline QStringList faultsOfFrame(const Ink &ink, double resolution, Time time, const Script &script,
                                 const MapCamera &camera, const StoredRows &showings) {
  const auto where = [&](const QRect &pixels) {
    return QString("at %1 s, around pixel %2, %3")
        .arg(toSeconds(time))
        .arg(pixels.center().x())
        .arg(pixels.center().y());
  };
  QStringList faults;
  if (!ink.overlaps.isNull())
    faults << QString("Overlap: the ink of a label is mixed with other ink %1.").arg(where(ink.overlaps));
  const Sight sight(camera, time);
  // A card bears no feature's name. `stop_cards_test` checks where it lies.
  const auto isCard = [&](const StoredRow &row) {
    return row.isPinned && script.options.contains("STOP_CAPTION") &&
           shapesNamed(row.text, script, camera.clock, time).isEmpty();
  };
  const auto longestLeaderOf = [&](const StoredRow &row) {
    constexpr double kLeaderOfPresets = 150;
    return script.options.value("LEADER", row.floats ? kLeaderOfPresets : 0).toDouble();
  };
  for (auto drawn = ink.ofLabel.begin(); drawn != ink.ofLabel.end(); ++drawn) {
    const auto showing = std::ranges::find_if(
        showings, [&](const StoredRow &row) { return row.label == drawn.key() && row.span.contains(time); });
    const QRectF pixels(QPointF(drawn->topLeft()) / resolution, QSizeF(drawn->size()) / resolution);
    if (showing == showings.end())
      faults << QString("Unplanned label: number %1 is drawn %2.").arg(drawn.key()).arg(where(*drawn));
    else if (!isCard(*showing) && !liesAtOneOf(shapesNamed(showing->text, script, camera.clock, time), pixels,
                                               sight, longestLeaderOf(*showing)))
      faults << QString("Out of view: “%1” is named %2, but is not there.").arg(showing->text, where(*drawn));
  }
  const Time fade = fromSeconds(script.options.value("FADE", 0.3).toDouble());
  for (const Thing &point : pointsInPlainView(script, sight)) {
    for (const StoredRow &row : rowsNamed(point.name, showings)) {
      // A pin may lie wholly under another.
      if (!row.isPinned && row.span.grown(-fade).contains(time) && !ink.ofLabel.contains(row.label))
        faults << QString("No ink: “%1” is planned at %2 s, but not drawn.")
                      .arg(point.name)
                      .arg(toSeconds(time));
    }
  }
  return faults;
}

} // namespace tl::test::combinations
