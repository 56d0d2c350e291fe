#include "processing/output/rows/tabulate.h"

#include "processing/labels/style/play_expressions.h"
#include "processing/output/rows/looks.h"
#include "processing/output/rows/value_columns.h"
#include "processing/qgis/map_crs.h"

namespace tl {
namespace {

/// The level box that holds a turning label all through a span.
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
struct Term {
  Span span;
  const Footprint *footprint;
  const FootprintLook *look;
  Box box;
};

/// In time order, and covering the presence.
std::vector<Term> termsOf(const Presence &presence, const MeasuredScene &measured) {
  std::vector<Term> terms;
  std::optional<Term> nearest;
  for (const auto &[footprint, place] : measured.scene.footprintsAt(presence.label, presence.place)) {
    const FootprintLook &look = measured.looks[footprint->look];
    const Term whole{presence.span, footprint, &look, footprint->places[place].box};
    if (!nearest || holdsAt(footprint->lifetime, presence.span.start))
      nearest = whole;
    for (const Span span : intersection(look.during, {presence.span}))
      terms.emplace_back(whole).span = span;
  }
  if (terms.empty())
    return {nearest.value_or(Term())};
  std::ranges::sort(terms, {}, &Term::span);
  // At the ends of a presence, what is in view may be only the room that another rule has reserved.
  const auto givesWay = [](const Term &outer, const Term &inner) {
    return outer.span.length() <= (outer.look->caption != inner.look->caption ? kHalfHandover : 0) + 1;
  };
  if (terms.size() > 1 && givesWay(terms.back(), terms[terms.size() - 2]))
    terms.pop_back();
  if (terms.size() > 1 && givesWay(terms[0], terms[1]))
    terms.erase(terms.begin());
  std::vector<Term> joined;
  for (Term &term : terms) {
    term.span.start = joined.empty() ? presence.span.start : (joined.back().span.end + term.span.start) / 2;
    if (!joined.empty())
      joined.back().span.end = term.span.start;
    // The style follows a size by itself.
    if (!joined.empty() && joined.back().look->caption == term.look->caption &&
        joined.back().look->lettering == term.look->lettering && !term.footprint->turns())
      joined.back() = {joined.back().span.hull(term.span), term.footprint, term.look,
                       joined.back().box.hull(term.box)};
    else
      joined.push_back(term);
  }
  joined.back().span.end = presence.span.end;
  return joined;
}

PlannedLabel plannedLabelOf(const Presence &presence, const Term &term, const Caption &caption,
                            const MapCamera &camera, const MapProjection &toDegrees) {
  const Footprint &footprint = *term.footprint;
  const Lettering &lettering = term.look->lettering;
  PlannedLabel label;
  std::tie(label.span, label.weight, label.pinned, label.place, label.idle) =
      std::tie(presence.span, presence.weight, presence.pinned, presence.place, presence.idle);
  label.text = stepAt(caption, presence.span.start)->text;
  label.source = {caption.layerName, caption.layerKey, caption.layerId, caption.featureId, caption.trackId};
  label.key = caption.key;
  label.street = presence.street >= 0 ? presence.street + 1 : QVariant();
  label.cameraId = camera.id;
  label.clock = camera.clock.during(presence.span);
  label.anchor = footprint.anchor;
  label.box = footprint.turns() ? sweptBoxOf(footprint, camera.camera, term.span) : term.box;
  label.outline = footprint.ribbon;
  label.rule = caption.rule + 1;
  label.look = caption.look;
  label.spot = footprint.turns() ? Spot{Spot::kOver, lettering.offset}
                                 : caption.spots[presence.place - term.look->firstPlace];
  label.angle = footprint.turns() ? lettering.angle + 0.0 : QVariant();
  label.path = lettering.path;
  if (!label.path.empty())
    label.degreesPerUnit = degreesPerUnitAt(label.anchor.at(0), camera, toDegrees);
  if (caption.hasSites)
    label.site = {label.anchor.at(0).x, label.anchor.at(0).y,
                  camera.camera.at(double(presence.span.start + presence.span.end) / 2).rotation};
  if (const std::optional<Point> end = caption.pointsAt)
    label.pointsAt = {end->x, end->y, toDegrees.toMap(*end).x, toDegrees.toMap(*end).y};
  for (auto step = stepAt(caption, presence.span.start); step++ != stepAt(caption, presence.span.end - 1);)
    label.changes.push_back(step->from);
  return label;
}

/// One rule alone is a simple labeling, which is easier to edit.
LabelStyle styleOf(const std::vector<CarriedRule> &rules, const std::map<int, CarriedRule::Needs> &used,
                   const ValueColumns &columns, const QString &position, const QSet<QString> &varying,
                   const MapCamera &camera) {
  LabelStyle style;
  if (used.empty())
    return style;
  const bool sharesReferenceScale = std::ranges::all_of(
      rules, [&](auto &rule) { return rule.referenceScale() == rules[0].referenceScale(); });
  style.referenceScale = sharesReferenceScale ? rules[0].referenceScale() : -1;
  const QgsMapSettings view = camera.settingsAt(camera.camera.period().start);
  auto root = std::make_unique<RuleTree::Rule>(nullptr);
  for (auto [rule, needs] : used) {
    needs.position = position;
    needs.pixelSizePerScale = view.mapUnitsPerPixel() / view.scale();
    needs.sharesReferenceScale = sharesReferenceScale;
    auto settings = std::make_unique<QgsPalLayerSettings>(rules[rule].settings(
        [&, index = rule](int input) { return columns.expressionFor(index, input); }, needs));
    if (varying.contains(field::kText) && !std::exchange(settings->isExpression, true))
      settings->fieldName = QgsExpression::quotedColumnRef(settings->fieldName);
    // Finding a row's look takes long, and most rows are not shown.
    const QString first = varying.contains(field::kRule) ? expression::showsLabel() + " AND " : QString();
    if (used.size() == 1)
      style.labeling = std::make_shared<QgsVectorLayerSimpleLabeling>(*settings);
    else
      root->appendChild(std::make_unique<RuleTree::Rule>(
                            settings.release(), 0, 0, first + QStringLiteral("\"rule\" = %1").arg(rule + 1),
                            rules[rule].title())
                            .release());
  }
  if (used.size() > 1)
    style.labeling = std::make_shared<QgsRuleBasedLabeling>(root.release());
  return varying.isEmpty() ? style : readingLooks(style, varying);
}

} // namespace

InstanceTable tabulate(Instance instance, const MeasuredScene &labels, const MapCamera &camera,
                       const std::map<int, SpanSet> &stops, const QgsCoordinateTransformContext &transforms,
                       const Control &control) {
  InstanceTable table;
  std::vector<const Caption *> present;
  std::vector<char> isPresent(labels.captions.size());
  std::map<int, CarriedRule::Needs> usedRules;
  QSet<QString> optional;
  const auto addColumnsIf = [&](bool isNeeded, std::initializer_list<const char *> names) {
    for (const char *name : isNeeded ? names : std::initializer_list<const char *>())
      optional << name;
  };
  for (int label = 0, id = 0; label < instance.labelCount(); ++label)
    table.labelIds << (instance.presencesOf(label).empty() ? QVariant() : QVariant(++id));
  const auto note = [&](const Term &term) {
    const Footprint &footprint = *term.footprint;
    const Caption &caption = labels.captions[term.look->caption];
    if (!std::exchange(isPresent[term.look->caption], true))
      present.push_back(&caption);
    CarriedRule::Needs &needs = usedRules[caption.rule];
    needs.hasLabelsSetByHand |= caption.spots.front().quadrant == Spot::kSetByHand;
    needs.hasMovingLabelsSetByHand |=
        caption.spots.front().quadrant == Spot::kSetByHand && footprint.anchor.moves();
    needs.hasCalloutEnds |= caption.pointsAt && labels.rules[caption.rule].hasCallout();
    needs.hasTurnedLabels |= footprint.turns();
    addColumnsIf(footprint.turns(), {field::kAngle, field::kOutline});
    addColumnsIf(!term.look->lettering.path.empty(), {field::kPath, field::kInDegrees});
    addColumnsIf(footprint.anchor.moves(), {field::kTrackId});
    addColumnsIf(caption.hasSites, {field::kSite});
    addColumnsIf(needs.hasCalloutEnds, {field::kPointsAt});
  };
  for (const Presence &presence : instance.presences()) {
    const std::vector<Term> terms = termsOf(presence, labels);
    std::ranges::for_each(terms, note);
    addColumnsIf(terms.size() > 1, {field::kLooks});
    addColumnsIf(presence.street >= 0, {field::kStreet});
  }
  addColumnsIf(std::ranges::any_of(labels.captions, [](const Caption &c) { return !c.trackId.isEmpty(); }),
               {field::kTrackId});
  addColumnsIf(instance.thinned() > 0, {field::kThinned});
  addColumnsIf(!stops.empty(), {field::kAtStop});
  addColumnsIf(!camera.clock.knots.empty(), {field::kSkips});
  const bool withTracks = optional.contains(field::kTrackId);
  const ValueColumns columns(labels.rules, present);
  table.fields = PlanRows::presenceFields(optional.values());
  table.fields.extend(columns.fields());
  table.geometryType = withTracks ? compat::WkbType::LineStringZ : compat::WkbType::Point;
  table.crs = camera.crs;

  const MapProjection toDegrees(
      camera.crs, optional.intersects({field::kPointsAt, field::kPath}) ? wgs84() : camera.crs, transforms);
  const PlanRows writer(table.fields);
  int mostPoints = 2;
  QSet<QString> varying;
  for (const Presence &presence : instance.presences()) {
    control.throwIfCancelled();
    std::vector<LookRow> looks;
    PlannedLabel label;
    for (const Term &term : termsOf(presence, labels)) {
      const Caption &caption = labels.captions[term.look->caption];
      label = plannedLabelOf(presence, term, caption, camera, toDegrees);
      label.id = table.labelIds[presence.label];
      label.thinned = instance.thinned();
      label.atStop = stops.contains(presence.label) ? stops.at(presence.label) : SpanSet();
      QgsAttributes &cells =
          looks.emplace_back(LookRow{term.span.start, QgsAttributes(table.fields.count())}).cells;
      columns.write(caption, presence.span, table.fields, cells);
      writer.write(label, cells);
    }
    QgsFeature &row = table.rows.emplace_back(table.fields);
    row.setAttributes(rowOfLooks(looks, table.fields, &varying));
    row.setGeometry(geometryOf(label, withTracks));
    mostPoints = std::max(mostPoints, row.geometry().constGet()->nCoordinates());
  }
  table.style = styleOf(labels.rules, usedRules, columns,
                        withTracks ? expression::positionOnTrack(mostPoints) : QString(), varying, camera);
  for (const auto &[label, span] : instance.omissions()) {
    const Footprint &footprint = labels.scene.footprints()[labels.scene.footprintsOf(label).first];
    table.leftOut.push_back({LabelFacts::of(labels.captions[labels.looks[footprint.look].caption]), span,
                             footprint.anchor.at(span.start + span.length() / 2)});
  }
  table.instance = std::move(instance);
  return table;
}

} // namespace tl
