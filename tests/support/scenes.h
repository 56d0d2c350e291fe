#pragma once

#include "core/events/instance_of.h"

/// Short ways to write a scene, and to read the instance that it gives.
namespace tl::test {

/// Returns a footprint with one place, as a label with a fixed position has.
inline Footprint fixedLabel(Track anchor, const Box &box) {
  return {.anchor = std::move(anchor), .places = {{.box = box}}};
}
inline Footprint fixedLabel(Point anchor, const Box &box) {
  return fixedLabel(Track(anchor), box);
}

/// Returns a footprint that may choose among the boxes, and prefers the earlier ones.
inline Footprint labelWithPlaces(Track anchor, const std::vector<Box> &boxes) {
  Footprint footprint{.anchor = std::move(anchor), .places = {}, .idlesAtEdge = true};
  for (const Box &box : boxes)
    footprint.places.push_back({.box = box, .number = int(footprint.places.size())});
  return footprint;
}

/// Each footprint becomes a label of its own, whose number is the footprint's index.
inline Scene sceneWith(const std::vector<Footprint> &footprints) {
  Scene scene;
  for (const Footprint &footprint : footprints)
    scene.addLabel({.footprints = {footprint}});
  return scene;
}

inline Instance instanceUnder(const Camera &camera, const std::vector<Footprint> &labels,
                              const InstanceOptions &options = {}) {
  return instanceOf(KeyframeTree(camera), sceneWith(labels), options);
}

/// Returns a camera that moves evenly from one view to another.
inline Camera cameraBetween(const View &from, const View &to, Time duration, int width, int height) {
  return {{{.time = 0, .view = from}, {.time = duration, .view = to}}, width, height};
}

/// Returns a camera that looks at the origin for ten seconds, with one map unit to a pixel.
inline Camera stillCamera(int width, int height) {
  return cameraBetween(View(), View(), 10'000, width, height);
}

struct PlaceOfLabel {
  int label = 0;
  int place = 0;

  bool has(const Presence &presence) const { return presence.label == label && presence.place == place; }
};

inline SpanSet whenPresent(const Instance &instance, PlaceOfLabel place) {
  SpanSet spans;
  for (const Presence &presence : instance.presences()) {
    if (place.has(presence))
      spans.push_back(presence.span);
  }
  return spans;
}

/// The first label must be the one with the lower number.
inline SpanSet whenInConflict(const Instance &instance, PlaceOfLabel first, PlaceOfLabel second) {
  std::vector<Span> spans;
  for (int conflict = 0; conflict < int(instance.conflicts().size()); ++conflict) {
    instance.forEachOverlap(conflict, [&](int a, int b, Span span) {
      if (first.has(instance.presences()[a]) && second.has(instance.presences()[b]))
        spans.push_back(span);
    });
  }
  std::ranges::sort(spans);
  return spans;
}

inline SpanSet whenObstructed(const Instance &instance, PlaceOfLabel place, int obstacle) {
  SpanSet spans;
  for (int presence = 0; presence < instance.size(); ++presence) {
    for (const Obstruction &obstruction : instance.obstructionsOf(presence)) {
      if (place.has(instance.presences()[presence]) && obstruction.obstacle == obstacle)
        append(spans, obstruction.span);
    }
  }
  return spans;
}

} // namespace tl::test
