#pragma once

#include "processing/input/overlay/decorations.h"
#include "processing/input/overlay/film_layout.h"
#include "processing/run/layer_reference.h"

namespace tl {

/// Says what will lie over the map in the film.
struct ScreenOptions {
  /// Labels keep clear of these rectangles, which are in pixels from the top left of the view.
  std::vector<QRectF> keepClear;
  /// The print layout of this name is the film's frame. If the name is empty, the project's decorations are
  /// drawn.
  QString layout;
  /// The export may write this basemap's credit into the film.
  LayerReference basemap;
};

/// Knows the parts of the screen that a run's labels and framed views keep clear of. Boxes are in pixels from
/// the middle of the view.
class ScreenCovers {
public:
  /// Call this on the thread that owns the project.
  ScreenCovers(const ScreenOptions &options, const Run &run);

  /// Returns the rectangles of KEEP_CLEAR as boxes.
  std::vector<Box> areasIn(const Box &frame) const;
  /// Returns what the decorations or the layout hide. Call this only once.
  std::vector<Box> hiddenDuring(const MapCamera &camera, const Run &run, const Control &control);
  /// Returns both `areasIn` and `hiddenDuring` for a film whose camera is still to be made. `sketch` must
  /// have that camera's size, its CRS and its read-outs.
  std::vector<Box> foreseenFor(const MapCamera &sketch, const Run &run, const Control &control);

private:
  std::vector<QRectF> mAreas;
  std::unique_ptr<FilmLayout> mLayout;
  Decorations mDecorations;
};

} // namespace tl
