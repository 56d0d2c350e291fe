#pragma once

#include "processing/input/overlay/page.h"
#include "processing/run/run.h"

namespace tl {

/// A print layout as the frame of a film. It works on a copy, and always on the project's thread, as layouts
/// must.
class FilmLayout {
public:
  /// Opens the project's layout of that name. Returns null for an empty name.
  static std::unique_ptr<FilmLayout> named(const QString &name, const Run &run);

  /// What the layout's map item says about the map.
  struct MapLook {
    std::optional<QList<QgsMapLayer *>> layers; ///< Given if they are locked, or follow a theme.
    QMap<QString, QString> styles;              ///< By layer id.
    QColor background;
  };
  const MapLook &mapLook() const { return mLook; }

  /// Scales the page so that its map is the camera's view, and returns its size. Call this once, before those
  /// below. The camera must outlive them.
  QSize fit(const MapCamera &camera, double resolution, const Run &run, const Control &control);
  Page pageAt(Time time, double length, const Control &control);
  /// What its items hide at any time of the film.
  std::vector<Cover> coversDuring(const Control &control);

private:
  class Stage;
  template <typename Work>
  void onStage(const Work &work, const Control &control);

  std::shared_ptr<Stage> mStage;
  MapLook mLook;
};

} // namespace tl
