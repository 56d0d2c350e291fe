#include "processing/input/overlay/screen_covers.h"

#include "processing/input/tiles/basemap.h"
#include "processing/input/values/values.h"

namespace tl {
namespace {

std::vector<QRectF> readScreenAreas(const Run &run) {
  QStringList cells;
  for (const QVariant &cell : QgsProcessingParameters::parameterAsMatrix(run.definition("KEEP_CLEAR"),
                                                                         run.parameters(), run.context()))
    cells << cell.toString().split(QRegularExpression("[;,\\s]+"), Qt::SkipEmptyParts);
  std::vector<QRectF> areas;
  for (int first = 0; first < cells.size(); first += 4) {
    const auto number = [&](int column) { return parseNumber(cells.value(first + column)).value_or(NAN); };
    areas.emplace_back(number(0), number(1), number(2), number(3));
    if (!(areas.back().width() > 0 && areas.back().height() > 0) ||
        std::isnan(areas.back().left() + areas.back().top()))
      fail(Text::tr("Area %1 of KEEP_CLEAR is “%2”. Give four numbers of pixels: left, top, and a positive "
                    "width and height.")
               .arg(QString::number(areas.size()), cells.mid(first, 4).join(", ")));
  }
  return areas;
}

/// The export may write it into the film.
QString foreseenCredit(const Run &run, bool hasLayout) {
  const QgsMapLayer *basemap = basemapOf(run);
  const bool drawsCopyrightLabel = !hasLayout && hasCopyrightLabel(run.context().project());
  return basemap && !drawsCopyrightLabel ? creditOf(*basemap) : QString();
}

Box fromMiddleOf(const Box &frame, const QRectF &area) {
  return {frame.left + area.left(), frame.top() - area.bottom(), area.width(), area.height()};
}

} // namespace

ScreenCovers::ScreenCovers(const Run &run)
    : mAreas(run.definition("KEEP_CLEAR") ? readScreenAreas(run) : std::vector<QRectF>()),
      mLayout(run.definition("LAYOUT") ? FilmLayout::of(run) : nullptr),
      mDecorations(Decorations(run.context().project(), mLayout != nullptr)
                       .withCredit(foreseenCredit(run, mLayout != nullptr))) {}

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
  std::vector<Box> boxes =
      hiddenDuring(sketch, Run(run.algorithm(), run.parameters(), run.context(), silent), control);
  std::ranges::copy(areasIn(sketch.camera.frame()), std::back_inserter(boxes));
  return boxes;
}

} // namespace tl
