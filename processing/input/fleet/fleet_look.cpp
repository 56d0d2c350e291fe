#include "processing/input/fleet/fleet_look.h"

#include "processing/input/fleet/fleet_layer.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/styles/track_dots.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsmarkersymbol.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace tl {
namespace {

/// Returns the colour in which the layer draws each track. It is invalid for one that the layer does not
/// draw.
std::vector<QColor> drawnColorsOf(const RecordedTracks &recorded, const Run &run) {
  const std::unique_ptr<QgsFeatureRenderer> renderer(recorded.layer->renderer()->clone());
  QgsRenderContext context;
  context.setExpressionContext(expressionsFor(*recorded.layer, run));
  renderer->startRender(context, recorded.layer->fields());
  std::vector<QColor> colors;
  colors.reserve(recorded.tracks.size());
  for (const RecordedTrack &track : recorded.tracks) {
    context.expressionContext().setFeature(track.fixes.front().row);
    const QgsSymbolList symbols = renderer->originalSymbolsForFeature(track.fixes.front().row, context);
    colors.push_back(symbols.isEmpty() ? QColor() : symbols.front()->color());
  }
  renderer->stopRender(context);
  return colors;
}

std::unique_ptr<QgsFeatureRenderer> rendererOfFixes(const RecordedTracks &recorded, int earlierTracks,
                                                    const Run &run) {
  const QgsVectorLayer &original = *recorded.layer;
  const QgsFeatureRenderer *own = original.renderer();
  const auto *single = dynamic_cast<const QgsSingleSymbolRenderer *>(own);
  // A file that is in no project has a single symbol of a random colour, unless a style was saved with it.
  const bool isStyled = own && own->type() != "nullSymbol" && (original.project() || !single);
  const bool hasPoints = original.geometryType() == compat::kPointGeometry;
  const bool tellsTracksApart = isStyled && (!single || recorded.tracks.size() == 1 ||
                                             (hasPoints && single->symbol()->hasDataDefinedProperties()));
  if (tellsTracksApart && hasPoints)
    return std::unique_ptr<QgsFeatureRenderer>(own->clone());
  const std::vector<QColor> drawn =
      tellsTracksApart ? drawnColorsOf(recorded, run) : std::vector<QColor>(recorded.tracks.size());
  QgsCategoryList categories;
  for (int index = 0; const RecordedTrack &track : recorded.tracks) {
    std::unique_ptr<QgsSymbol> symbol =
        isStyled && hasPoints ? std::unique_ptr<QgsSymbol>(single->symbol()->clone()) : dotOfTrack({});
    symbol->setColor(drawn[index].isValid() ? drawn[index] : colorOfTrack(earlierTracks + index));
    categories << QgsRendererCategory(track.key, symbol.release(), track.name);
    ++index;
  }
  return std::make_unique<QgsCategorizedSymbolRenderer>(kTrackKeyField, categories);
}

/// Makes the labels of a line stand beside a point, clear of its dot.
void placeAroundPoints(QgsAbstractVectorLayerLabeling &labeling) {
  constexpr double kMillimetresFromPoint = 2;
  for (const QString &rule : labeling.subProviders()) {
    auto settings = std::make_unique<QgsPalLayerSettings>(labeling.settings(rule));
    settings->placement = compat::LabelPlacement::AroundPoint;
    settings->dist = kMillimetresFromPoint;
    settings->distUnits = compat::kMillimetres;
    settings->geometryGeneratorEnabled = false;
    labeling.setSettings(settings.release(), rule);
  }
}

} // namespace

void styleFleetLayer(QgsVectorLayer &fixes, const RecordedTracks &recorded, int earlierTracks,
                     const Run &run) {
  const QgsVectorLayer &original = *recorded.layer;
  fixes.setRenderer(rendererOfFixes(recorded, earlierTracks, run).release());
  fixes.setScaleBasedVisibility(original.hasScaleBasedVisibility());
  fixes.setMinimumScale(original.minimumScale());
  fixes.setMaximumScale(original.maximumScale());
  if (!original.labeling())
    return;
  std::unique_ptr<QgsAbstractVectorLayerLabeling> labeling(original.labeling()->clone());
  if (original.geometryType() == compat::kLineGeometry)
    placeAroundPoints(*labeling);
  fixes.setLabeling(labeling.release());
  fixes.setLabelsEnabled(original.labelsEnabled());
}

} // namespace tl
