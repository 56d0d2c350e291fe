#include "processing/labels/name_collector.h"

#include "processing/names/name_sites.h"

namespace tl {

void NameCollector::add(const LabelLife &life, QgsGeometry shape, Label label, Caption caption) {
  const Reading *widest = &life.first();
  Box ink = widest->ink;
  double height = 0;
  double widthOnMap = 0;
  for (const auto &[span, reading] : life.readings()) {
    widest = reading->placing && reading->size.width() > widest->size.width() ? reading : widest;
    ink = ink.hull(reading->ink);
    height = std::max(height, reading->size.height());
    widthOnMap = std::max(widthOnMap, reading->size.width() * reading->pixelSize * LabelSource::kZoomStep);
  }
  const Point size{widest->size.width(), height};
  if (shape.isEmpty() || shape.type() == compat::kPointGeometry || !(size.x > 0))
    return;
  // The letters of a shorter text lie at other points of a curve.
  const bool shiftsLetters = widest->placing->siting == Siting::Curved && caption.steps.size() > 1;
  shape.convertToStraightSegment();
  mNames.push_back(
      {shape, *widest->placing, std::move(label), QString::number(caption.rule) + ' ' + life.first().text,
       size, ink.grown(mPadding + (shiftsLetters ? 1 : 0)), mPadding, mFollowsZoom ? widthOnMap : HUGE_VAL});
  mCaptions.push_back(std::move(caption));
}

void NameCollector::moveInto(MapLabels &labels, const KeyframeTree &tree, const Control &control) {
  for (NameSite &site : sitesOf(std::exchange(mNames, {}), tree, control)) {
    Caption &caption = labels.captions.emplace_back(mCaptions[site.name]);
    if (site.label.turns()) {
      caption.spots = {{Spot::kOver, site.lettering.offset}};
      caption.lettering = std::move(site.lettering);
    }
    labels.shapes.push_back(std::move(site.label));
  }
  mCaptions.clear();
}

} // namespace tl
