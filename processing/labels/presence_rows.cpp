#include "processing/labels/presence_rows.h"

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

} // namespace

InstanceTable tabulate(Instance instance, const MapLabels &labels, const MapCamera &camera,
                       const Control &control) {
  const bool withTracks = std::any_of(labels.captions.begin(), labels.captions.end(),
                                      [](const Caption &c) { return !c.trackId.isEmpty(); });
  InstanceTable table;
  table.fields = presenceFields(withTracks);
  table.geometryType = withTracks ? compat::WkbType::LineStringZ : compat::WkbType::Point;
  table.crs = camera.crs;
  int lastId = 0;
  for (int label = 0; label < instance.labelCount(); ++label)
    table.labelIds << (instance.presencesOf(label).empty() ? QVariant() : QVariant(++lastId));
  for (const Presence &presence : instance.presences()) {
    control.throwIfCancelled();
    const Caption &caption = labels.captions[presence.label];
    const Label &shape = labels.shapes[presence.label];
    const Look &look = caption.look;
    QgsAttributes attributes;
    attributes << table.labelIds[presence.label] << presence.weight << toSeconds(presence.span.start)
               << toSeconds(presence.span.end) << caption.text << caption.layerName << caption.featureId
               << shape.box.left << shape.box.bottom << shape.box.width << shape.box.height
               << camera.clock.epoch << camera.clock.rate << int(presence.pinned) << camera.id
               << caption.layerKey << look.family << look.style << look.color.name() << look.haloColor.name()
               << look.alignment << double(look.pixels) << look.opacity << look.halo << look.haloOpacity
               << look.letterSpacing << look.lineHeight;
    if (withTracks)
      attributes << (caption.trackId.isEmpty() ? QVariant() : caption.trackId);
    QgsFeature row(table.fields);
    row.setAttributes(attributes);
    row.setGeometry(geometryOf(shape.anchor, presence.span, withTracks));
    table.rows.push_back(row);
  }
  table.instance = std::move(instance);
  return table;
}

} // namespace tl
