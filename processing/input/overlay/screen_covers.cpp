#include "processing/input/overlay/screen_covers.h"

#include "processing/input/tiles/basemap.h"

namespace tl {
namespace {

/// Returns the basemap's credit if the export may write it into the film, and else an empty text.
QString foreseenCredit(const ScreenOptions &options, const Run &run) {
  const bool hasLayout = !options.layout.isEmpty();
  QStringList credits;
  for (const QgsMapLayer *layer : openBasemap(options.basemap, run))
    credits << creditOf(*layer);
  credits.removeAll({});
  credits.removeDuplicates();
  const bool drawsCopyrightLabel = !hasLayout && hasCopyrightLabel(run.context().project());
  return drawsCopyrightLabel ? QString() : credits.join(" · ");
}

Box fromMiddleOf(const Box &frame, const QRectF &area) {
  return {frame.left + area.left(), frame.top() - area.bottom(), area.width(), area.height()};
}

} // namespace

ScreenCovers::ScreenCovers(const ScreenOptions &options, const Run &run)
    : mAreas(options.keepClear), mLayout(FilmLayout::named(options.layout, run)),
      mDecorations(
          Decorations(run.context().project(), mLayout != nullptr).withCredit(foreseenCredit(options, run))) {
}

std::vector<Box> ScreenCovers::areasIn(const Box &frame) const {
  std::vector<Box> boxes;
  boxes.reserve(mAreas.size());
  for (const QRectF &area : mAreas)
    boxes.push_back(fromMiddleOf(frame, area));
  return boxes;
}

std::vector<Box> ScreenCovers::hiddenDuring(const MapCamera &camera, const Run &run, const Control &control) {
  std::vector<Cover> covers = mDecorations.coversDuring(camera, control);
  if (mLayout) {
    mLayout->fit(camera, 1, run, control);
    std::ranges::copy(mLayout->coversDuring(control), std::back_inserter(covers));
  }
  const Box frame = camera.camera.frame();
  std::vector<Box> boxes;
  for (const Cover &cover : covers) {
    if (const QRectF seen = cover.area & QRectF(0, 0, frame.width, frame.height); seen.isValid())
      boxes.push_back(fromMiddleOf(frame, seen).grown(kCoverSlack));
  }
  return boxes;
}

std::vector<Box> ScreenCovers::foreseenFor(const MapCamera &sketch, const Run &run, const Control &control) {
  // The layout's warnings come when the labels are planned.
  QgsProcessingFeedback silent;
  std::vector<Box> boxes = hiddenDuring(sketch, run.reportingTo(silent), control);
  std::ranges::copy(areasIn(sketch.camera.frame()), std::back_inserter(boxes));
  return boxes;
}

} // namespace tl
