#include "processing/labels/measure/label_life.h"

namespace tl {
namespace {

using Offsets = CarriedRule::Offsets;

} // namespace

double distanceBetween(const Box &text, const SymbolInk &symbol) {
  const Point nearest{std::clamp(symbol.centre.x, text.left, text.right()),
                      std::clamp(symbol.centre.y, text.bottom, text.top())};
  return std::max(0.0, (symbol.centre - nearest).length() - symbol.radius);
}

std::vector<LabelLife> LabelLife::allIn(const std::vector<MeasuredSpan> &history, const LabelProbe &source,
                                        const Camera &camera) {
  std::vector<LabelLife> lives;
  for (const auto &[span, measurements] : history) {
    for (const Measurement &measurement : measurements->labels) {
      auto life = std::ranges::find(lives, measurement.rule,
                                    [](const LabelLife &known) { return known.first().rule; });
      if (life == lives.end())
        life = lives.insert(life, {camera, source.carriedRules()[measurement.rule].offsets(),
                                   source.dependence().followsZoom()});
      life->mMeasurements.emplace_back(span, &measurement);
    }
  }
  return lives;
}

SpanSet LabelLife::lifetime() const {
  SpanSet spans;
  for (const auto &[span, measurement] : mMeasurements)
    append(spans, span);
  return spans;
}

std::vector<LabelLife> LabelLife::bands() const {
  // The sizes in a band differ by at most this factor. A larger one makes fewer footprints, which hold more
  // empty room.
  constexpr double kSizesInBand = 1.12;
  std::vector<LabelLife> found;
  std::pair<double, double> sizes;
  for (const auto &[span, measurement] : mMeasurements) {
    const Box symbol = measurement->symbol.value_or(SymbolInk()).bounds;
    const double size = measurement->ink.width + measurement->ink.height + symbol.width + symbol.height;
    sizes = {std::min(sizes.first, size), std::max(sizes.second, size)};
    // A feature's symbol passes from one of its labels to another as their rules come and go.
    const bool passesSymbol =
        !found.empty() && found.back().first().symbol.has_value() != measurement->symbol.has_value();
    if (found.empty() || passesSymbol || sizes.second > kSizesInBand * sizes.first) {
      // Between two measurements, a size glides from one to the other.
      if (!found.empty() && !passesSymbol && found.back().mMeasurements.back().first.end == span.start)
        found.back().mMeasurements.emplace_back(Span{span.start, span.start}, measurement);
      found.push_back({*mCamera, mOffsets, mFollowsZoom});
      sizes = {size, size};
    }
    found.back().mMeasurements.emplace_back(span, measurement);
  }
  return found;
}

NameLook LabelLife::asNameLook(double padding) const {
  const Measurement *widest = &first();
  Box ink = widest->ink;
  double height = 0;
  double widthOnMap = 0;
  bool changes = false;
  for (const auto &[span, measurement] : mMeasurements) {
    if (measurement->placing && measurement->size.width() > widest->size.width())
      widest = measurement;
    ink = ink.hull(measurement->ink);
    height = std::max(height, measurement->size.height());
    widthOnMap =
        std::max(widthOnMap, measurement->size.width() * measurement->pixelSize * LabelProbe::kZoomStep);
    changes = changes || measurement->values != first().values;
  }
  // The letters of a shorter text lie at other points of a curve.
  const bool shiftsLetters = widest->placing->siting == Siting::Curved && changes;
  return {.placing = *widest->placing,
          .footprint = Footprint(),
          .size = {widest->size.width(), height},
          .ink = ink.grown(padding + (shiftsLetters ? 1 : 0)),
          .widthOnMap = mFollowsZoom ? widthOnMap : HUGE_VAL};
}

Spot LabelLife::storedSpot(int place) const {
  std::optional<Spot> largest;
  for (const auto &[span, measurement] : mMeasurements) {
    Spot spot =
        place < 0 || place >= int(measurement->spots.size()) ? measurement->spot : measurement->spots[place];
    spot.offset = spot.offset * (mOffsets == Offsets::InMapUnits ? measurement->pixelSize : 1);
    if (!largest || (spot.quadrant == largest->quadrant && spot.offset.length() > largest->offset.length()))
      largest = spot;
  }
  return largest.value_or(Spot());
}

Spot LabelLife::raised(Spot stored, double pixels) const {
  double unit = 1;
  if (mOffsets == Offsets::InMapUnits) {
    unit = 0;
    for (const auto &[span, measurement] : mMeasurements)
      unit = std::max(unit, measurement->pixelSize * LabelProbe::kZoomStep);
  }
  stored.offset.y += pixels * unit;
  return stored;
}

Box LabelLife::boxOf(Span span, const Measurement &measurement, Spot spot) const {
  const Point arm = measurement.setByHand
                        ? measurement.toCentre
                        : Rotation::ofDegrees(measurement.angle).apply(spot.toCentre(measurement.size));
  const auto [least, most] =
      measurement.turnsWithMap ? rangeOf(*mCamera, span, &View::rotation) : std::pair(0.0, 0.0);
  if (least == 0 && most == 0)
    return measurement.ink.moved(spot.offset + arm);
  // The text turns as one with its halo. A background or a shadow may not, so only its reach is known.
  const Box upright = Box::around({}, {measurement.size.width(), measurement.size.height()});
  const Box bare = upright.turnedAbout({}, measurement.angle);
  const double rim = std::max(measurement.ink.width - bare.width, measurement.ink.height - bare.height) / 2;
  // The turn is sampled in steps of this many degrees. Larger steps are quicker, and may miss a corner.
  constexpr double kDegrees = 2;
  std::optional<Box> swept;
  const int steps = int(std::ceil(std::min(most - least, 360.0) / kDegrees));
  for (int step = 0; step <= steps; ++step) {
    const double turn = std::min(most, least + step * kDegrees);
    const Box ink = measurement.isPlain ? upright.turnedAbout({}, measurement.angle + turn).grown(rim)
                                        : Box().grown(measurement.ink.reach());
    const Box turned = ink.moved(spot.offset + Rotation::ofDegrees(turn).apply(arm));
    swept = swept.value_or(turned).hull(turned);
  }
  return swept.value_or(Box());
}

Box LabelLife::boxAt(Spot stored) const {
  std::optional<Box> all;
  for (const auto &[span, measurement] : mMeasurements) {
    Spot spot = mOffsets == Offsets::FromSettings || measurement->setByHand ? measurement->spot : stored;
    spot.offset = spot.offset * (mOffsets == Offsets::InMapUnits ? 1 / measurement->pixelSize : 1);
    Box box = boxOf(span, *measurement, spot);
    // The label was measured at the next step of the zoom, and may lie that much nearer to its anchor.
    if (mFollowsZoom && mCamera->at(double(span.start)).pixelSize > measurement->pixelSize * (1 + 1e-9))
      box = box.hull(box.moved(spot.offset * (1 / LabelProbe::kZoomStep - 1)));
    all = all.value_or(box).hull(box);
  }
  return all.value_or(Box());
}

Box LabelLife::centredBox() const {
  Box all;
  for (const auto &[span, measurement] : mMeasurements)
    all = all.hull(boxOf(span, *measurement, Spot()));
  return all;
}

std::optional<SymbolInk> LabelLife::largestSymbol() const {
  std::optional<SymbolInk> largest;
  for (const auto &[span, measurement] : mMeasurements) {
    if (!measurement->symbol)
      continue;
    largest = largest.value_or(*measurement->symbol);
    largest->bounds = largest->bounds.hull(measurement->symbol->bounds);
    largest->radius = std::min(largest->radius, measurement->symbol->radius);
  }
  return largest;
}

Box LabelLife::roomAt(Spot stored, double padding) const {
  const Box text = boxAt(stored);
  Box room = text.grown(padding);
  for (const auto &[span, measurement] : mMeasurements) {
    const std::optional<SymbolInk> &symbol = measurement->symbol;
    if (!symbol || measurement->setByHand)
      continue;
    room = room.hull(symbol->bounds);
    // The room round the text would keep out the feature's other labels too.
    if (measurement->isOnlyLabel)
      room = room.hull(text.grown(padding + distanceBetween(text, *symbol)));
  }
  return room;
}

} // namespace tl
