#include "processing/labels/measure/track_recorder.h"

#include "processing/input/fleet/fleet_layer.h"
#include "processing/labels/style/moving_look.h"
#include "processing/run/own_style.h"

#include <qgssinglesymbolrenderer.h>

namespace tl {
namespace {

/// A position is stored to this share of a pixel, which is fine enough for the heading of a slow point.
constexpr double kShareOfPixelStored = 1.0 / 1024;
/// A track is kept for so many milliseconds beyond what is drawn, since its heading looks a little around.
constexpr Time kMarginOfStoredTrack = 1000;

/// Returns whether a layer has only the dot that QGIS gives a file without a style, in a random colour.
bool hasRandomDot(const QgsVectorLayer &layer, const Run &run) {
  const auto *single = dynamic_cast<const QgsSingleSymbolRenderer *>(layer.renderer());
  const auto *marker = single ? dynamic_cast<const QgsMarkerSymbol *>(single->symbol()) : nullptr;
  return run.context().temporaryLayerStore()->mapLayer(layer.id()) &&
         !layer.customProperty(kHasOwnStyle).toBool() && marker && marker->size() == QgsMarkerSymbol().size();
}

/// Returns the fixes without those that lie between two others at the same place.
std::vector<Fix> withoutStandingFixes(const std::vector<Fix> &fixes) {
  std::vector<Fix> kept;
  for (std::size_t index = 0; index < fixes.size(); ++index) {
    const bool isInner = index > 0 && index + 1 < fixes.size();
    if (!isInner || fixes[index - 1].position != fixes[index].position ||
        fixes[index + 1].position != fixes[index].position)
      kept.push_back(fixes[index]);
  }
  return kept;
}

} // namespace

std::unique_ptr<TrackRecorder> TrackRecorder::of(const QgsVectorLayer &layer, Time tail, const Run &run) {
  const bool hasSymbols = layer.renderer() && layer.renderer()->type() != "nullSymbol";
  if (!hasSymbols && tail == 0)
    return nullptr;
  auto recorder = std::make_unique<TrackRecorder>();
  StoredTracks &stored = recorder->mStored;
  stored.layerCrs = layer.crs();
  stored.tail = tail;
  stored.isFleet = isFleetLayer(layer);
  if (layer.renderer())
    stored.look = lookOfPoints(layer);
  if (!hasSymbols || hasRandomDot(layer, run))
    stored.look.renderer = plainRendererOfTracks();
  else
    stored.columns = columnsReadBy(*layer.renderer(), layer.fields());
  for (const QString &column : std::as_const(stored.columns))
    recorder->mFields.push_back(layer.fields().lookupField(column));
  return recorder;
}

void TrackRecorder::start(const MapCamera &camera, double minPixelSize) {
  mStored.tracks.clear();
  mStored.mapCrs = camera.crs;
  mStored.precision = minPixelSize * kShareOfPixelStored;
  mNeeded = camera.camera.period().grown(kMarginOfStoredTrack);
  mNeeded.start -= mStored.tail;
}

void TrackRecorder::add(const QString &id, const Track &path, const SpanSet &lifetime,
                        std::span<const Version> versions) {
  const SpanSet kept = intersection(lifetime, {mNeeded});
  if (kept.empty())
    return;
  const Span span = kept.front().hull(kept.back());
  PointTrack track{
      .id = id, .path = Track(withoutStandingFixes(path.during(span))), .lifetime = kept, .rows = {}};
  const std::size_t last = indexOfVersionAt(versions, span.end);
  for (std::size_t index = indexOfVersionAt(versions, span.start); index <= last; ++index) {
    const QgsFeature &feature = versions[index].feature;
    QgsAttributes values;
    for (const int field : mFields)
      values << feature.attribute(field);
    track.rows.push_back({.from = versions[index].from, .feature = feature.id(), .values = values});
  }
  mStored.tracks.push_back(std::move(track));
}

} // namespace tl
