#include "processing/algorithms/layer_outputs.h"

#include "processing/labels/style/card_look.h"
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

void expectLabelLayers(const QgsFields &fields, compat::WkbType geometryType, Outputs &outputs) {
  outputs.expect("PRESENCES", shapeOf(fields, geometryType));
  outputs.expect("CONFLICTS", {});
  outputs.expect("ACTIVITIES", shapeOf(fields, geometryType));
}

void writeCamera(const MapCamera &camera, Outputs &outputs, bool hasTails) {
  LayerContent content = cameraLayer(camera, longestTextOf("CAMERA", outputs));
  // The symbols that the user has saved with an earlier camera stay.
  const Destination *to = outputs.destination("CAMERA");
  TravellerStyle style = travellerStyleIn(to ? to->storedStyle() : QByteArray());
  if (hasTails && !style.tail)
    style.tail = plainTail();
  content.style = [style](QgsVectorLayer &layer) { style.applyTo(layer); };
  outputs.writeLayer("CAMERA", content);
}

void expectLabelLayers(const FilmSources &sources, Outputs &outputs) {
  expectLabelLayers(presenceFields(),
                    sources.followsTracks() ? compat::WkbType::LineStringZ : compat::WkbType::Point, outputs);
}

LabelOutputs::LabelOutputs(const FilmLabels &labels, Outputs &outputs,
                           const QgsAbstractVectorLayerLabeling *earlier)
    : mLabels(labels), mOutputs(outputs), mLayout(layoutOf(labels)), mStyle(styleOf(labels, mLayout)) {
  if (auto restyled = withLookOfCards(mStyle.labeling.get(), earlier))
    mStyle.labeling = std::move(restyled);
}

void LabelOutputs::writeInstance() {
  mOutputs.writeLayers("PRESENCES", styled(presenceLayer(mLabels, mLayout), mStyle), "CONFLICTS",
                       conflictLayer(mLabels, longestTextOf("CONFLICTS", mOutputs)));
}

void LabelOutputs::writeSchedule(const ScheduledFilm &scheduled) {
  const PlannedLabels &showings = scheduled.film.shownLabels();
  mOutputs.writeLayer("ACTIVITIES", styled(showingLayer(showings, mLayout, mLabels.crs), mStyle));
  const Solution &solution = scheduled.solution;
  mOutputs.set("CHANGED", scheduled.changedLabels ? *scheduled.changedLabels : QVariant());
  mOutputs.set("TOTAL_WEIGHT", solution.totalWeight);
  mOutputs.set("UPPER_BOUND", orEmpty(solution.upperBound));
  mOutputs.set("GAP", orEmpty(solution.gap()));
  mOutputs.set("OPTIMAL", solution.optimal);
  mOutputs.set("SOLVE_SECONDS", solution.seconds);
}

} // namespace tl
