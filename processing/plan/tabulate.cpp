#include "processing/plan/tabulate.h"

#include "processing/measure/label_life.h"
#include "processing/plan/plan_rows.h"
#include "processing/plan/value_columns.h"
#include "processing/qgis/map_crs.h"
#include "processing/style/play_expressions.h"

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

/// `place` is the index of the presence's place in the footprint.
PlannedLabel plannedLabelOf(const Presence &presence, const Footprint &footprint, int place,
                            const Caption &caption, const MapCamera &camera, const MapProjection &toDegrees) {
  PlannedLabel label;
  std::tie(label.span, label.weight, label.pinned, label.place, label.idle) =
      std::tie(presence.span, presence.weight, presence.pinned, presence.place, presence.idle);
  label.text = stepAt(caption, presence.span.start)->text;
  label.source = {caption.layerName, caption.layerKey, caption.layerId, caption.featureId, caption.trackId};
  label.cameraId = camera.id;
  label.clock = camera.clock.during(presence.span);
  label.anchor = footprint.anchor;
  label.box =
      footprint.turns() ? sweptBoxOf(footprint, camera.camera, presence.span) : footprint.places[place].box;
  label.outline = footprint.ribbon;
  label.rule = caption.rule + 1;
  label.look = caption.look;
  label.spot = caption.spots[place];
  label.angle = footprint.turns() ? caption.lettering.angle + 0.0 : QVariant();
  label.path = caption.lettering.path;
  if (!label.path.empty())
    label.degreesPerUnit = degreesPerUnitAt(label.anchor.at(0), camera, toDegrees);
  if (const std::optional<Point> end = caption.pointsAt)
    label.pointsAt = {end->x, end->y, toDegrees.toMap(*end).x, toDegrees.toMap(*end).y};
  for (auto step = stepAt(caption, presence.span.start); step++ != stepAt(caption, presence.span.end - 1);)
    label.changes.push_back(step->from);
  return label;
}

/// One rule alone is a simple labeling, which is easier to edit.
LabelStyle styleOf(const std::vector<CarriedRule> &rules, const std::map<int, CarriedRule::Needs> &used,
                   const ValueColumns &columns, const QString &position, const MapCamera &camera) {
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
    if (used.size() == 1)
      style.labeling = std::make_shared<QgsVectorLayerSimpleLabeling>(*settings);
    else
      root->appendChild(std::make_unique<RuleTree::Rule>(settings.release(), 0, 0,
                                                         QStringLiteral("\"rule\" = %1").arg(rule + 1),
                                                         rules[rule].title())
                            .release());
  }
  if (used.size() > 1)
    style.labeling = std::make_shared<QgsRuleBasedLabeling>(root.release());
  return style;
}

} // namespace

InstanceTable tabulate(Instance instance, const MeasuredScene &labels, const MapCamera &camera,
                       const QgsCoordinateTransformContext &transforms, const Control &control) {
  InstanceTable table;
  std::vector<const Caption *> present;
  std::map<int, CarriedRule::Needs> usedRules;
  QSet<QString> optional;
  const auto addColumnsIf = [&](bool isNeeded, std::initializer_list<const char *> names) {
    for (const char *name : isNeeded ? names : std::initializer_list<const char *>())
      optional << name;
  };
  for (int label = 0, id = 0; label < instance.labelCount(); ++label)
    table.labelIds << (instance.presencesOf(label).empty() ? QVariant() : QVariant(++id));
  for (const Presence &presence : instance.presences()) {
    const Footprint &footprint = *labels.scene.footprintsAt(presence.label, presence.place).front().first;
    if (!present.empty() && present.back() == &labels.captions[footprint.look])
      continue;
    const Caption &caption = *present.emplace_back(&labels.captions[footprint.look]);
    CarriedRule::Needs &needs = usedRules[caption.rule];
    needs.hasLabelsSetByHand |= caption.spots.front().quadrant == Spot::kSetByHand;
    needs.hasMovingLabelsSetByHand |=
        caption.spots.front().quadrant == Spot::kSetByHand && footprint.anchor.moves();
    needs.hasCalloutEnds |= caption.pointsAt && labels.rules[caption.rule].hasCallout();
    needs.hasTurnedLabels |= footprint.turns();
    addColumnsIf(footprint.turns(), {field::kAngle, field::kOutline});
    addColumnsIf(!caption.lettering.path.empty(), {field::kPath, field::kInDegrees});
    addColumnsIf(footprint.anchor.moves(), {field::kTrackId});
    addColumnsIf(needs.hasCalloutEnds, {field::kPointsAt});
  }
  addColumnsIf(std::ranges::any_of(labels.captions, [](const Caption &c) { return !c.trackId.isEmpty(); }),
               {field::kTrackId});
  addColumnsIf(instance.thinned() > 0, {field::kThinned});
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
  for (const Presence &presence : instance.presences()) {
    control.throwIfCancelled();
    const auto [footprint, place] = labels.scene.footprintsAt(presence.label, presence.place).front();
    const Caption &caption = labels.captions[footprint->look];
    PlannedLabel label = plannedLabelOf(presence, *footprint, place, caption, camera, toDegrees);
    label.id = table.labelIds[presence.label];
    label.thinned = instance.thinned();
    QgsAttributes cells(table.fields.count());
    columns.write(caption, presence.span, table.fields, cells);
    writer.write(label, cells);
    QgsFeature &row = table.rows.emplace_back(table.fields);
    row.setAttributes(cells);
    row.setGeometry(geometryOf(label, withTracks));
    mostPoints = std::max(mostPoints, row.geometry().constGet()->nCoordinates());
  }
  table.style = styleOf(labels.rules, usedRules, columns,
                        withTracks ? expression::positionOnTrack(mostPoints) : QString(), camera);
  table.instance = std::move(instance);
  return table;
}

} // namespace tl
