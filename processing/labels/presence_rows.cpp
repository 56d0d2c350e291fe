#include "processing/labels/presence_rows.h"

#include "core/events/sites.h"
#include "processing/basics/map_crs.h"
#include "processing/basics/packed_spans.h"
#include "processing/labels/turned_columns.h"
#include "processing/labels/value_columns.h"
#include "processing/style/play_expressions.h"

#include <qgslinestring.h>

namespace tl {
namespace {

QgsGeometry geometryOf(const Track &anchor, Span presence, bool asLine) {
  if (!asLine)
    return QgsGeometry::fromPointXY({anchor.at(0).x, anchor.at(0).y});
  QgsPointSequence points;
  for (const Fix &fix : anchor.during(presence))
    points << QgsPoint(fix.position.x, fix.position.y, toSeconds(fix.time));
  return QgsGeometry(std::make_unique<QgsLineString>(points));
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

InstanceTable tabulate(Instance instance, const MapLabels &labels, const MapCamera &camera,
                       const QgsCoordinateTransformContext &transforms, const Control &control) {
  InstanceTable table;
  std::vector<const Caption *> present;
  std::map<int, CarriedRule::Needs> usedRules;
  bool withTracks =
      std::ranges::any_of(labels.captions, [](const Caption &c) { return !c.trackId.isEmpty(); });
  bool withCallouts = false;
  bool withTurned = false;
  bool withCurved = false;
  for (int label = 0, id = 0; label < instance.labelCount(); ++label)
    table.labelIds << (instance.presencesOf(label).empty() ? QVariant() : QVariant(++id));
  const Sites sites(labels.shapes);
  for (const Presence &presence : instance.presences()) {
    const int item = sites.itemOf(presence.label, presence.place).first;
    if (!present.empty() && present.back() == &labels.captions[item])
      continue;
    const Caption &caption = *present.emplace_back(&labels.captions[item]);
    const bool moves = labels.shapes[item].anchor.moves();
    CarriedRule::Needs &needs = usedRules[caption.rule];
    needs.hasLabelsSetByHand |= caption.spots.front().quadrant == Spot::kSetByHand;
    needs.hasMovingLabelsSetByHand |= caption.spots.front().quadrant == Spot::kSetByHand && moves;
    needs.hasCalloutEnds |= caption.pointsAt && labels.rules[caption.rule].hasCallout();
    needs.hasTurnedLabels |= labels.shapes[item].turns();
    withTurned |= needs.hasTurnedLabels;
    withCurved |= !caption.lettering.path.empty();
    withTracks |= moves;
    withCallouts |= needs.hasCalloutEnds;
  }
  const ValueColumns columns(labels.rules, present);
  table.fields = presenceFields(withTracks);
  if (withCallouts)
    table.fields.append(compat::field(field::kPointsAt, QMetaType::QString));
  if (instance.thinned() > 0)
    table.fields.append(compat::field(field::kThinned, QMetaType::Int));
  if (!camera.clock.knots.empty())
    table.fields.append(compat::field(field::kSkips, QMetaType::QString));
  const TurnedColumns turned(withTurned, withCurved, camera, transforms);
  table.fields.extend(turned.fields());
  table.fields.extend(columns.fields());
  table.geometryType = withTracks ? compat::WkbType::LineStringZ : compat::WkbType::Point;
  table.crs = camera.crs;

  const MapProjection toDegrees(camera.crs, withCallouts ? wgs84() : camera.crs, transforms);
  int mostPoints = 2;
  for (const Presence &presence : instance.presences()) {
    control.throwIfCancelled();
    const auto [item, place] = sites.itemOf(presence.label, presence.place);
    const Caption &caption = labels.captions[item];
    const Label &shape = labels.shapes[item];
    const Look &look = caption.look;
    const Box box = shape.turns() ? sweptBoxOf(shape, camera.camera, presence.span) : shape.boxes()[place];
    const Spot &spot = caption.spots[place];
    const Clock clock = camera.clock.during(presence.span);
    QgsAttributes attributes;
    attributes << table.labelIds[presence.label] << presence.weight << toSeconds(presence.span.start)
               << toSeconds(presence.span.end) << stepAt(caption, presence.span.start)->text
               << caption.layerName << caption.featureId << box.left << box.bottom << box.width << box.height
               << clock.epoch << clock.rate << int(presence.pinned) << camera.id << caption.layerKey
               << look.family << look.style << look.color.name() << look.haloColor.name() << look.alignment
               << double(look.pixels) << look.opacity << look.halo << look.haloOpacity << look.letterSpacing
               << look.lineHeight;
    if (withTracks)
      attributes << (caption.trackId.isEmpty() ? QVariant() : caption.trackId);
    attributes << (caption.layerId.isEmpty() ? QVariant() : caption.layerId) << caption.rule + 1
               << spot.quadrant << spot.offset.x << spot.offset.y << presence.place
               << (presence.idle.empty() ? QVariant() : spansText(presence.idle));
    if (withCallouts) {
      const Point end = caption.pointsAt.value_or(Point());
      const Point degrees = toDegrees.toMap(end);
      attributes << (caption.pointsAt ? StoredValue(QVariantList{end.x, end.y, degrees.x, degrees.y}).cell()
                                      : QVariant());
    }
    if (instance.thinned() > 0)
      attributes << instance.thinned();
    if (!camera.clock.knots.empty())
      attributes << clock.skipsCell();
    QgsFeature row(table.fields);
    row.setAttributes(attributes << turned.cellsOf(shape, caption)
                                 << columns.cellsOf(caption, presence.span));
    row.setGeometry(geometryOf(shape.anchor, presence.span, withTracks));
    mostPoints = std::max(mostPoints, row.geometry().constGet()->nCoordinates());
    table.rows.push_back(row);
  }
  table.style = styleOf(labels.rules, usedRules, columns,
                        withTracks ? expression::positionOnTrack(mostPoints) : QString(), camera);
  table.instance = std::move(instance);
  return table;
}

} // namespace tl
