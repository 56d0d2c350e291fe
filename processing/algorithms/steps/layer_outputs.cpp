#include "processing/algorithms/steps/layer_outputs.h"

#include "processing/labels/style/layer_style.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

LayerContent styled(LayerContent content, const LabelStyle &labels = {}) {
  content.style = [labels](QgsVectorLayer &layer) { applyStyle(&layer, labels); };
  return content;
}

int longestTextOf(const QString &name, const Outputs &outputs) {
  const Destination *to = outputs.destination(name);
  return to && to->format ? to->format->longestText : 0;
}

} // namespace

void declareCameraOutput(const Parameters &parameters) {
  parameters.sink("CAMERA", Text::tr("Camera"), compat::kPoints, Parameters::Made::ByDefault,
                  Text::tr("The keyframes that playback and export follow."));
}

void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made) {
  parameters.sink("PRESENCES", Text::tr("Presences"), compat::kAnyGeometry, made,
                  Text::tr("When each label is in view."));
  parameters.sink("CONFLICTS", Text::tr("Conflicts"), compat::kAnyTable, made,
                  Text::tr("When a label overlaps another, or an obstacle."));
}

void expectLabelLayers(const QgsFields &fields, compat::WkbType geometryType, Outputs &outputs) {
  outputs.expect("PRESENCES", shapeOf(fields, geometryType));
  outputs.expect("CONFLICTS", {});
  outputs.expect("ACTIVITIES", shapeOf(fields, geometryType));
}

void writeCamera(const MapCamera &camera, Outputs &outputs) {
  LayerContent content = cameraLayer(camera, longestTextOf("CAMERA", outputs));
  // The symbols that the user has saved with an earlier camera stay.
  const Destination *to = outputs.destination("CAMERA");
  content.style = [style = travellerStyleIn(to ? to->storedStyle() : QByteArray())](QgsVectorLayer &layer) {
    style.applyTo(layer);
  };
  outputs.writeLayer("CAMERA", content);
}

void writeInstance(const InstanceTable &table, Outputs &outputs) {
  outputs.writeLayers("PRESENCES", styled(presenceLayer(table), table.style), "CONFLICTS",
                      conflictLayer(table, longestTextOf("CONFLICTS", outputs)));
}

void writeActivities(const InstanceTable &table, const Scheduled &scheduled, Outputs &outputs) {
  outputs.writeLayer("ACTIVITIES", styled(activityLayer(table, scheduled), table.style));
}

} // namespace tl
