#include "processing/video/tile_blend.h"

#include "processing/input/styles/style_xml.h"

#include <qgssymbol.h>

namespace tl {

TileLooks::TileLooks(const TileGrid &grid, const QList<QgsVectorTileBasicRendererStyle> &styles)
    : mGrid(grid) {
  mRules.reserve(styles.size());
  for (const QgsVectorTileBasicRendererStyle &style : styles) {
    const QString filter = style.filterExpression();
    mRules.push_back({.style = style,
                      .asksForLevel = (filter + xmlOf(*style.symbol()).toString(-1)).contains("zoom_level"),
                      .filtersByZoom = filter.contains("vector_tile_zoom")});
  }
}

bool TileLooks::looksAlike(double scale, double otherScale) const {
  if (mGrid.levelAt(scale) != mGrid.levelAt(otherScale))
    return false;
  const int level = mGrid.styleLevelAt(scale);
  const int otherLevel = mGrid.styleLevelAt(otherScale);
  // Styles filter at whole zooms, which need not be where the level changes.
  const bool passesWholeZoom = std::floor(mGrid.zoomAt(scale)) != std::floor(mGrid.zoomAt(otherScale));
  return std::ranges::none_of(mRules, [&](const Rule &rule) {
    const bool changes =
        (rule.asksForLevel && level != otherLevel) || (rule.filtersByZoom && passesWholeZoom);
    return rule.style.isActive(level) != rule.style.isActive(otherLevel) ||
           (rule.style.isActive(level) && changes);
  });
}

TileBlend TileLooks::blendAt(double scale, const std::vector<double> &zooms) const {
  std::vector<double> finer;
  std::vector<double> coarser;
  for (const double zoom : zooms) {
    if (!looksAlike(scale, scale * zoom))
      (zoom < 1 ? finer : coarser).push_back(scale * zoom);
  }
  if (finer.size() == coarser.size())
    return {};
  // In a fast zoom, the look changes both at a finer and at a coarser scale within the time of one blend. The
  // two offset each other, so that the share of the second picture has fallen to 0 when that picture goes
  // from the one look to the other.
  const double lead = double(finer.size()) - double(coarser.size());
  return {.otherScale = lead > 0 ? std::ranges::max(finer) : std::ranges::min(coarser),
          .share = std::abs(lead) / double(zooms.size() + 1)};
}

} // namespace tl
