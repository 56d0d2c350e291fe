#include "processing/output/rows/label_layers.h"

#include "processing/output/rows/label_rows.h"
#include "processing/output/rows/packed_spans.h"

namespace tl {
namespace {

using namespace field;
using AddRow = LayerContent::AddRow;

LayerContent layerOf(const PlannedLabels &labels, const QgsFields &fields, const RowLayout &layout,
                     const QgsCoordinateReferenceSystem &crs) {
  const auto fill = [&labels, fields, layout](const AddRow &add) {
    const LabelRowWriter writer(fields, layout.styleFields);
    const bool hasTracks = layout.geometryType != compat::WkbType::Point;
    for (const PlannedLabel &label : labels) {
      const std::optional<QgsFeature> &stored = label.firstLook().row;
      // A showing has the whole track of its presence, so that the user can make it longer.
      const Span trackSpan = label.presence.empty() ? label.span : label.presence;
      add(writer.cellsOf(label),
          stored ? stored->geometry()
                 : geometryOf(label.anchor, hasTracks ? std::optional(trackSpan) : std::nullopt));
    }
  };
  return {.fields = fields, .fill = fill, .shape = shapeOf(layout.fields, layout.geometryType), .crs = crs};
}

} // namespace

LayerShape shapeOf(const QgsFields &fields, compat::WkbType geometryType) {
  return {geometryType, roleOf(fields, geometryType != compat::WkbType::NoGeometry) != LayerRole::Other};
}

LayerContent presenceLayer(const FilmLabels &labels, const RowLayout &layout) {
  return layerOf(labels.presences, layout.fields, layout, labels.crs);
}

LayerContent showingLayer(const PlannedLabels &showings, const RowLayout &layout,
                          const QgsCoordinateReferenceSystem &crs) {
  return layerOf(showings, showingFields(layout.fields), layout, crs);
}

LayerContent conflictLayer(const FilmLabels &labels, int longestText) {
  // A spreadsheet's cell holds 32,767 letters.
  const int longest = longestText > 0 ? longestText : 30'000;
  const Instance &instance = labels.instance;
  QgsFields fields = fieldsOf({{kLabelA, QMetaType::Int},
                               {kLabelB, QMetaType::Int},
                               {kStart, QMetaType::Double},
                               {kEnd, QMetaType::Double},
                               {kObstacle, QMetaType::QString},
                               {kPlaceA, QMetaType::Int},
                               {kPlaceB, QMetaType::Int}});
  if (instance.hasPlaces())
    fields.append(compat::field(kOverlaps, QMetaType::QString));
  const auto fill = [&labels, &instance, longest](const AddRow &add) {
    const auto addRow = [&](const Presence &first, const Presence *second, Span span,
                            const QVariant &obstacle, const QString &packed) {
      QVector<QVariant> cells{labels.labelIds[first.label],
                              second ? labels.labelIds[second->label] : QVariant(),
                              toSeconds(span.start),
                              toSeconds(span.end),
                              obstacle,
                              packed.isEmpty() ? first.place : QVariant(),
                              packed.isEmpty() && second ? second->place : QVariant()};
      if (instance.hasPlaces())
        cells << (packed.isEmpty() ? QVariant() : packed);
      add(std::move(cells), {});
    };
    const auto &presences = instance.presences();
    for (int index = 0; index < int(instance.conflicts().size()); ++index) {
      const Conflict &conflict = instance.conflicts()[index];
      if (instance.overlapsOf(index).size() <= 1) {
        instance.forEachOverlap(
            index, [&](int a, int b, Span span) { addRow(presences[a], &presences[b], span, {}, {}); });
        continue;
      }
      for (const QString &packed : packedOverlaps(instance, index, longest))
        addRow(presences[instance.presencesIn(conflict.a)[0]],
               &presences[instance.presencesIn(conflict.b)[0]], conflict.span, {}, packed);
    }
    for (int p = 0; p < instance.size(); ++p) {
      for (const auto &[obstacle, span] : instance.obstructionsOf(p))
        addRow(presences[p], nullptr, span, labels.obstacleNames[obstacle], {});
    }
  };
  return {fields, fill};
}

} // namespace tl
