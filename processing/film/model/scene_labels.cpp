#include "processing/film/model/scene_labels.h"

#include "processing/qgis/map_crs.h"

#include <future>

namespace tl {
namespace {

/// Returns the level box that holds a turning label all through a span.
Box sweptBoxOf(const Footprint &footprint, const Camera &camera, Span span) {
  constexpr double kDegrees = 2; // Between samples: fewer are quicker, and make the box looser.
  const auto [least, most] = rangeOf(camera, span, &View::rotation);
  Box swept = boundsOf(footprint.ribbon, Rotation::ofDegrees(most));
  for (int step = 0; step * kDegrees < std::min(most - least, 360.0); ++step)
    swept = swept.hull(boundsOf(footprint.ribbon, Rotation::ofDegrees(least + step * kDegrees)));
  return swept.grown(least < most ? footprint.hull().width / 2 * (1 - std::cos(radians(kDegrees))) : 0);
}

/// Some formats store the layer in degrees, and its style must draw a path there too.
std::vector<double> degreesPerUnitAt(Point position, const MapCamera &camera,
                                     const MapProjection &toDegrees) {
  const double length = 50 * camera.camera.keyframes().front().view.pixelSize;
  std::vector<double> numbers;
  for (const Point step : {Point{length, 0}, Point{0, length}}) {
    const Point change = toDegrees.toMap(position + step) - toDegrees.toMap(position - step);
    for (const double part : {std::remainder(change.x, 360), change.y})
      numbers.push_back(std::isfinite(part) ? part / 2 / length : 0);
  }
  return numbers;
}

/// A part of a presence with one look.
struct LookPeriod {
  Span span;
  const Footprint *footprint;
  const FootprintLook *look;
  Box box;
  std::optional<Box> symbolBox;
};

std::optional<Box> hullOf(const std::optional<Box> &first, const std::optional<Box> &second) {
  if (first && second)
    return first->hull(*second);
  return first ? first : second;
}

/// The periods are in time order, and cover the presence.
std::vector<LookPeriod> lookPeriodsOf(const Presence &presence, const MeasuredScene &measured) {
  std::vector<LookPeriod> periods;
  std::optional<LookPeriod> nearest;
  for (const auto &[footprint, place] : measured.scene.footprintsAt(presence.label, presence.place)) {
    const FootprintLook &look = measured.looks[footprint->look];
    const Box &box = look.parts.texts.empty() ? footprint->places[place].box : look.parts.texts[place];
    const LookPeriod whole{presence.span, footprint, &look, box, look.parts.symbol};
    if (!nearest || holdsAt(footprint->lifetime, presence.span.start))
      nearest = whole;
    for (const Span span : intersection(look.during, {presence.span}))
      periods.emplace_back(whole).span = span;
  }
  if (periods.empty())
    return {nearest.value_or(LookPeriod())};
  std::ranges::sort(periods, {}, &LookPeriod::span);
  // At the ends of a presence, what is in view may be only the room that another rule has reserved.
  const auto givesWay = [](const LookPeriod &outer, const LookPeriod &inner) {
    return outer.span.length() <= (outer.look->content != inner.look->content ? kHalfHandover : 0) + 1;
  };
  if (periods.size() > 1 && givesWay(periods.back(), periods[periods.size() - 2]))
    periods.pop_back();
  if (periods.size() > 1 && givesWay(periods[0], periods[1]))
    periods.erase(periods.begin());
  std::vector<LookPeriod> joined;
  for (LookPeriod &period : periods) {
    period.span.start =
        joined.empty() ? presence.span.start : (joined.back().span.end + period.span.start) / 2;
    if (!joined.empty())
      joined.back().span.end = period.span.start;
    // The style follows a size by itself.
    if (!joined.empty() && joined.back().look->content == period.look->content &&
        joined.back().look->lettering == period.look->lettering && !period.footprint->turns())
      joined.back() = {joined.back().span.hull(period.span), period.footprint, period.look,
                       joined.back().box.hull(period.box), hullOf(joined.back().symbolBox, period.symbolBox)};
    else
      joined.push_back(period);
  }
  joined.back().span.end = presence.span.end;
  return joined;
}

/// A name has as few boxes as a Shapefile's cell holds, rounded as they are stored. So an edit finds the same
/// side in a film that was just built and in one that was read.
std::vector<TurnedBox> coarseOutlineOf(const std::vector<TurnedBox> &fine) {
  constexpr std::size_t kMostBoxes = 7;
  std::vector<TurnedBox> outline = fine;
  for (int slack = 1; outline.size() > kMostBoxes; slack *= 2)
    outline = joined(fine, slack);
  const auto tenths = [](double number) { return std::round(number * 10) / 10; };
  for (TurnedBox &box : outline) {
    const double angle = tenths(-degrees(std::atan2(box.along.y, box.along.x)));
    box = {.centre = {tenths(box.centre.x), tenths(box.centre.y)},
           .size = {tenths(box.size.x), tenths(box.size.y)},
           .along = Rotation::ofDegrees(angle).apply({1, 0})};
  }
  return outline;
}

/// Returns the times for which a look needs its values. It is also drawn while it fades into the next.
Span drawnSpanOf(const LookPeriod &period, const Presence &presence) {
  return period.span.grown(kHalfHandover).intersection(presence.span);
}

LabelLook lookOf(const Presence &presence, const LookPeriod &period, const LabelContent &content,
                 const MapCamera &camera, const MapProjection &toDegrees) {
  const Footprint &footprint = *period.footprint;
  const Lettering &lettering = period.look->lettering;
  const Point anchor = footprint.anchor.at(0);
  LabelLook look;
  look.from = period.span.start;
  look.key = content.key;
  const Span drawn = drawnSpanOf(period, presence);
  look.text = stepAt(content, drawn.start)->text;
  look.source = {.layer = content.layerName,
                 .layerKey = content.layerKey,
                 .layerId = content.layerId,
                 .feature = content.featureId,
                 .track = content.trackId};
  look.rule = content.rule + 1;
  look.font = content.look;
  if (footprint.turns()) {
    look.box = sweptBoxOf(footprint, camera.camera, period.span);
    look.outline = coarseOutlineOf(footprint.ribbon);
    look.spot = {.quadrant = Spot::kOver, .offset = lettering.offset};
    // Adding 0 turns a negative zero into a plain one.
    look.angle = lettering.angle + 0.0;
  } else {
    look.box = period.box;
    look.symbolBox = period.symbolBox;
    look.spot = content.spots[presence.place - period.look->firstPlace];
  }
  look.path = lettering.path;
  if (!look.path.empty())
    look.degreesPerUnit = degreesPerUnitAt(anchor, camera, toDegrees);
  if (content.hasSites)
    look.site = {.anchor = anchor,
                 .rotation = camera.camera.at(double(presence.span.start + presence.span.end) / 2).rotation};
  if (const std::optional<Point> end = content.pointsAt)
    look.pointsAt = {end->x, end->y, toDegrees.toMap(*end).x, toDegrees.toMap(*end).y};
  const auto lastStep = stepAt(content, drawn.end - 1);
  for (auto step = stepAt(content, drawn.start); step != lastStep; ++step)
    look.changes.push_back((step + 1)->from);
  return look;
}

/// Only the rules and values that some presence uses get into the style. Where labels were thinned out, an
/// edit may bring one back, so there all count.
CarriedStyle carriedStyleOf(const Instance &instance, const MeasuredScene &measured,
                            const MapCamera &camera) {
  std::vector<const LabelContent *> used;
  std::vector<char> isUsed(measured.contents.size());
  std::map<int, CarriedRule::Needs> needsOfRules;
  const auto use = [&](const Footprint &footprint) {
    const int index = measured.looks[footprint.look].content;
    const LabelContent &content = measured.contents[index];
    if (!std::exchange(isUsed[index], true))
      used.push_back(&content);
    const bool isSetByHand = content.spots.front().quadrant == Spot::kSetByHand;
    CarriedRule::Needs &needs = needsOfRules[content.rule];
    needs.hasLabelsSetByHand |= isSetByHand;
    needs.hasMovingLabelsSetByHand |= isSetByHand && footprint.anchor.moves();
    needs.hasCalloutEnds |= content.pointsAt && measured.rules[content.rule].hasCallout();
    needs.hasFloatingLabels |= footprint.namedPoint != nullptr;
    needs.hasTurnedLabels |= footprint.turns();
  };
  if (instance.thinned() > 0) {
    std::ranges::for_each(measured.scene.footprints(), use);
  } else {
    for (const Presence &presence : instance.presences()) {
      for (const LookPeriod &period : lookPeriodsOf(presence, measured))
        use(*period.footprint);
    }
  }
  const QgsMapSettings view = camera.settingsAt(camera.camera.period().start);
  for (auto &[rule, needs] : needsOfRules)
    needs.pixelSizePerScale = view.mapUnitsPerPixel() / view.scale();
  return {.rules = measured.rules, .needs = std::move(needsOfRules), .columns = {measured.rules, used}};
}

std::vector<FilmLabels::LeftOut> leftOutOf(const Instance &instance, const MeasuredScene &measured) {
  std::vector<FilmLabels::LeftOut> leftOut;
  for (const auto &[label, span] : instance.omissions()) {
    const Footprint &footprint = measured.scene.footprints()[measured.scene.footprintsOf(label).first];
    leftOut.push_back({.facts = LabelFacts::of(measured.contents[measured.looks[footprint.look].content]),
                       .span = span,
                       .anchor = footprint.anchor.at(span.start + span.length() / 2)});
  }
  return leftOut;
}

} // namespace

FilmLabels labelsOfScene(Instance instance, const MeasuredScene &measured, const MapCamera &camera,
                         const std::map<int, SpanSet> &stops, const QgsCoordinateTransformContext &transforms,
                         const Control &control) {
  FilmLabels labels;
  labels.crs = camera.crs;
  // A dive leaves out far more labels than it keeps, so another thread lists those.
  auto leftOut = std::async(std::launch::async, [&] { return leftOutOf(instance, measured); });
  std::map<int, SpanSet> mustShow;
  forEachContent(measured, [&](int label, const LabelContent &content) {
    // The instance ends with the last label that has a presence.
    if (label >= instance.labelCount())
      return;
    if (!content.mustShow.empty())
      mustShow[label] = united(std::move(mustShow[label]), content.mustShow);
    if (content.rows)
      labels.rowsOfLabels.emplace(label, content.rows);
    if (content.isTooBrief)
      labels.briefLabels.insert(label);
  });
  const CarriedStyle &style = labels.origin.emplace<CarriedStyle>(carriedStyleOf(instance, measured, camera));
  for (int label = 0, lastId = 0; label < instance.labelCount(); ++label)
    labels.labelIds << (instance.presencesOf(label).empty() ? QVariant() : QVariant(++lastId));
  const MapProjection toDegrees(camera.crs, wgs84(), transforms);
  labels.presences.reserve(instance.size());
  // A label's places mostly have the same values, which for a thing with many rows are long lists.
  std::pair<const LabelContent *, Span> lastValuesOf;
  QgsAttributes lastValues;
  for (const Presence &presence : instance.presences()) {
    control.throwIfCancelled();
    PlannedLabel &label = labels.presences.emplace_back();
    label.id = labels.labelIds[presence.label];
    label.span = presence.span;
    label.weight = presence.weight;
    label.pinned = presence.pinned;
    label.place = presence.place;
    label.street = presence.street >= 0 ? presence.street + 1 : QVariant();
    label.idle = presence.idle;
    label.atStop = stops.contains(presence.label) ? stops.at(presence.label) : SpanSet();
    label.mustShow = mustShow.contains(presence.label) ? mustShow.at(presence.label) : SpanSet();
    label.cameraId = camera.id;
    label.clock = camera.clock.during(presence.span);
    label.thinned = instance.thinned();
    const std::vector<LookPeriod> periods = lookPeriodsOf(presence, measured);
    const Footprint &footprint = *periods.back().footprint;
    const Track &anchor = footprint.namedPoint ? *footprint.namedPoint : footprint.anchor;
    if (const OffsetTrack *offsets = periods.back().look->offsets.get())
      label.offsets.emplace(offsets->during(presence.span));
    label.anchor = anchor.moves() ? Track(anchor.during(presence.span)) : anchor;
    label.looks.reserve(periods.size());
    for (const LookPeriod &period : periods) {
      const LabelContent &content = measured.contents[period.look->content];
      LabelLook &look = label.looks.emplace_back(lookOf(presence, period, content, camera, toDegrees));
      const Span drawn = drawnSpanOf(period, presence);
      if (std::exchange(lastValuesOf, {&content, drawn}) != std::pair(&content, drawn))
        lastValues = style.columns.valuesOf(content, drawn);
      look.styleValues = lastValues;
    }
    if (presence.characters > label.mostCharacters())
      label.characters = presence.characters;
  }
  labels.leftOut = leftOut.get();
  labels.instance = std::move(instance);
  return labels;
}

} // namespace tl
