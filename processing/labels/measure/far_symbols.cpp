#include "processing/labels/measure/far_symbols.h"

#include "core/events/presences.h"

namespace tl {
namespace {

/// Within one footprint, a symbol moves by about this many pixels, and this share of its distance from the
/// label's anchor. Larger values make fewer footprints, which hold more empty room.
constexpr double kPixelsOfDrift = 3;
constexpr double kShareOfDrift = 0.05;

} // namespace

RuleLabel withRoomForSymbolAt(Point point, RuleLabel label, const LabelLife &life, bool hasCallout,
                              const KeyframeTree &tree) {
  const std::optional<SymbolInk> symbol = life.largestSymbol();
  if (!symbol)
    return label;
  // A callout tells whose label it is, however near another symbol may be.
  const bool keepsOthersAway = !hasCallout && life.first().isOnlyLabel;
  const Box ink = life.boxAt({});
  const std::vector<Footprint> bands = std::exchange(label.footprints, {});
  label.parts.clear();
  for (const Footprint &band : bands) {
    const Box text = band.places.front().box;
    const auto offsetAt = [&](Time time) {
      const View view = tree.camera().at(double(time));
      return view.toScreen(point) - view.toScreen(band.anchor.at(time));
    };
    const auto roomWith = [&](Point offset) {
      const double reach = keepsOthersAway ? distanceBetween(ink.moved(offset * -1), *symbol) : 0;
      return text.grown(reach).hull(symbol->bounds.moved(offset));
    };
    const Footprint ofSymbol{
        .anchor = Track(point), .places = {{.box = symbol->bounds}}, .lifetime = band.lifetime};
    for (const Span inView : united(findPresences(tree, band, 0), findPresences(tree, ofSymbol, 0))) {
      for (Time time = inView.start; time < inView.end;) {
        const Time start = time;
        const Point first = offsetAt(start);
        Box room = roomWith(first);
        for (Point offset = first;
             time < inView.end &&
             (offset - first).length() <= kPixelsOfDrift + kShareOfDrift * first.length();) {
          time = std::min(time + kUsualFrame, inView.end);
          offset = offsetAt(time);
          room = room.hull(roomWith(offset));
        }
        Footprint &part = label.footprints.emplace_back(band);
        part.lifetime = {{start, time}};
        part.places.front().box = room;
        label.parts.push_back({.texts = {text}});
      }
    }
  }
  return label;
}

} // namespace tl
