#pragma once

#include "processing/input/overlay/decorations.h"
#include "processing/input/overlay/film_layout.h"
#include "processing/run/layer_reference.h"

namespace tl {

/// What will lie over the map in the film.
struct ScreenOptions {
  /// Rectangles in pixels from the top left of the view.
  std::vector<QRectF> keepClear;
  /// The name of the print layout that is the film's frame. If it is empty, the project's decorations are drawn.
  QString layout;
  /// The basemap whose credit the export may write into the film.
  LayerReference basemap;
};

/// The parts of the screen that a run's labels and framed views keep clear of. Boxes are in pixels from the
/// middle of the view.
class ScreenCovers {
public:
  /// On the thread that owns the project.
  ScreenCovers(const ScreenOptions &options, const Run &run);

  /// Those of KEEP_CLEAR.
  std::vector<Box> areasIn(const Box &frame) const;
  /// What the decorations or the layout hide. Call this once.
  std::vector<Box> hiddenDuring(const MapCamera &camera, const Run &run, const Control &control);
  /// Both, for a film whose camera is still to be made. The one given has its size, its CRS and its
  /// read-outs.
  std::vector<Box> foreseenFor(const MapCamera &sketch, const Run &run, const Control &control);

private:
  std::vector<QRectF> mAreas;
  std::unique_ptr<FilmLayout> mLayout;
  Decorations mDecorations;
};

} // namespace tl
