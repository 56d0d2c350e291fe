#include "processing/measure/name_collector.h"

#include "processing/names/name_sites.h"

namespace tl {

void NameCollector::add(const LabelLife &life, QgsGeometry shape, Footprint footprint, Caption caption) {
  const Measurement *widest = &life.first();
  Box ink = widest->ink;
  double height = 0;
  double widthOnMap = 0;
  for (const auto &[span, measurement] : life.measurements()) {
    widest = measurement->placing && measurement->size.width() > widest->size.width() ? measurement : widest;
    ink = ink.hull(measurement->ink);
    height = std::max(height, measurement->size.height());
    widthOnMap =
        std::max(widthOnMap, measurement->size.width() * measurement->pixelSize * LabelProbe::kZoomStep);
  }
  const Point size{widest->size.width(), height};
  if (shape.isEmpty() || shape.type() == compat::kPointGeometry || !(size.x > 0))
    return;
  // The letters of a shorter text lie at other points of a curve.
  const bool shiftsLetters = widest->placing->siting == Siting::Curved && caption.steps.size() > 1;
  shape.convertToStraightSegment();
  mNames.push_back(
      {shape, *widest->placing, std::move(footprint), QString::number(caption.rule) + ' ' + life.first().text,
       size, ink.grown(mPadding + (shiftsLetters ? 1 : 0)), mPadding, mFollowsZoom ? widthOnMap : HUGE_VAL});
  mCaptions.push_back(std::move(caption));
}

void NameCollector::moveInto(MeasuredScene &labels, const KeyframeTree &tree, const Control &control) {
  for (SitedName &name : sitesOf(std::exchange(mNames, {}), tree, control)) {
    std::vector<SceneLabel> namesakes;
    for (std::vector<NameSite> &sites : name.labels) {
      namesakes.push_back({{}, name.repeat});
      for (NameSite &site : sites) {
        Caption caption = mCaptions[site.name];
        if (site.footprint.turns())
          caption.spots = {{Spot::kOver, site.lettering.offset}};
        caption.lettering = std::move(site.lettering);
        namesakes.back().footprints.push_back(labels.withLook(std::move(site.footprint), std::move(caption)));
      }
    }
    labels.scene.addName(std::move(namesakes));
  }
  mCaptions.clear();
}

} // namespace tl
