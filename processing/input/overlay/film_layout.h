#pragma once

#include "processing/input/overlay/page.h"
#include "processing/run/run.h"

namespace tl {

/// Makes a print layout the frame of a film. It works on a copy, and always on the project's thread, as
/// layouts must.
class FilmLayout {
public:
  /// Opens the project's layout of that name. Returns null for an empty name.
  static std::unique_ptr<FilmLayout> named(const QString &name, const Run &run);

  /// Holds what the layout's map item says about the map.
  struct MapLook {
    /// This is set if the map's layers are locked, or follow a theme.
    std::optional<QList<QgsMapLayer *>> layers;
    /// These styles replace the layers' own. The keys are the layers' ids.
    QMap<QString, QString> styles;
    QColor background;
    /// These are drawn by the layout's other maps that follow the film's time.
    QList<QgsMapLayer *> layersOfOtherMaps = {};
  };
  const MapLook &mapLook() const { return mLook; }

  /// Such a function returns a layer to draw in another's stead, or null.
  using StandInMaker = std::function<std::unique_ptr<QgsVectorLayer>(QgsVectorLayer &)>;
  /// Makes the other maps that follow the film's time draw stand-ins. Call this before `fit`.
  void replaceLayersOfOtherMaps(const StandInMaker &standInFor, const Control &control);

  /// Scales the page so that its map is the camera's view, and returns the page's size. Call this once,
  /// before `pageAt` and `coversDuring`. The camera must outlive those calls.
  QSize fit(const MapCamera &camera, double resolution, const Run &run, const Control &control);
  Page pageAt(Time time, double length, const Control &control);
  /// Returns what the layout's items hide at any time of the film.
  std::vector<Cover> coversDuring(const Control &control);

private:
  class Stage;
  template <typename Work>
  void onStage(const Work &work, const Control &control);

  std::shared_ptr<Stage> mStage;
  MapLook mLook;
};

} // namespace tl
