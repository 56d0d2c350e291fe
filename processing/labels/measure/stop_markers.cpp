// This is the part of LayerMeasurer that moves a label off the marker of a tour's stop. A label that cannot
// move is hidden while the marker is in its way, unless it is the stop's own name.

#include "processing/labels/measure/layer_measurer.h"

namespace tl {
namespace {

/// Returns the room of a stop's marker that lies at an anchor even in the closest view of that stop. The box
/// is in pixels from the anchor.
std::optional<Box> markerAt(Point anchor, const LabelCollector &collector) {
  const auto markerOf = [&](const Focus::Stop &stop) {
    const View view = collector.camera.camera.at(double(stop.hold.end));
    return Box().grown(kRoomOfStopMarker / 2).moved(view.toScreen(stop.position) - view.toScreen(anchor));
  };
  const auto isAtAnchor = [&](const Focus::Stop &stop) {
    return markerOf(stop).overlaps(Box().grown(kRoomOfStopMarker / 2));
  };
  for (const Focus::Stop &stop : collector.stops) {
    if (!isAtAnchor(stop))
      continue;
    Box room = markerOf(stop);
    bool isAlwaysAtAnchor = true;
    for (const Focus::Stop &other : collector.stops) {
      if (other.position != stop.position)
        continue;
      room = room.hull(markerOf(other));
      isAlwaysAtAnchor = isAlwaysAtAnchor && isAtAnchor(other);
    }
    if (isAlwaysAtAnchor)
      return room;
  }
  return std::nullopt;
}

} // namespace

void LayerMeasurer::addLabelOffMarker(const LabelLife &life, std::vector<SpotAndBox> places,
                                      const Footprint &footprint, const Bearer &bearer, Pass &pass) {
  const Measurement &first = life.first();
  const bool hasOneFixedAnchor = !first.placing && !first.setByHand && first.generated.isNull() &&
                                 bearer.changingShapes.empty() && !bearer.anchors.empty() &&
                                 !bearer.anchors.front().moves();
  const std::optional<Box> marker =
      hasOneFixedAnchor ? markerAt(bearer.anchors.front().at(0), pass.collector) : std::nullopt;
  if (!marker) {
    addLabel(life, places, footprint, bearer, pass);
    return;
  }
  // A drift moves the marker a little against the anchor.
  constexpr double kSparePixels = 1;
  const Box taken = marker->grown(mOptions.padding + kSparePixels);
  const bool canStepBack =
      first.isAroundPoint && mLabels.carriedRules()[first.rule].offsets() == CarriedRule::Offsets::InPixels;
  if (canStepBack)
    stepBackFrom(taken, life, mOptions.padding, places);
  if (canStepBack || !life.boxAt(places.front().spot).overlaps(taken)) {
    addLabel(life, places, footprint, bearer, pass);
    return;
  }
  // The label's own rule fixes its place, so a twin of that rule draws it beside the marker.
  const LabelLife movable = life.withOffsetsInPixels();
  places.clear();
  for (const Spot spot : spotsBeside(0))
    places.push_back({.spot = spot, .box = {}});
  places.resize(mOptions.withPlaces ? places.size() : 1);
  stepBackFrom(taken, movable, mOptions.padding, places);
  std::deque<LabelContent> &contents = pass.collector.labels.contents;
  const std::size_t before = contents.size();
  addLabel(movable, places, footprint, bearer, pass);
  if (contents.size() > before)
    contents.back().rule = pass.firstRule + mLabels.movableTwinOf(first.rule);
}

} // namespace tl
