#pragma once

#include "processing/film/edits/edits_and_previous.h"
#include "processing/film/film_focus.h"
#include "processing/labels/measure/layer_measurer.h"
#include "processing/labels/measure/scenery_reader.h"

#include <future>

namespace tl {

/// What is labeled, how, and what the labels keep clear of.
struct LabelRequest {
  LayerReference layers;
  LayerReference basemap;
  /// A factor on the weights of the basemap's labels.
  double basemapWeight = 0;
  LabelOptions options;
  /// The share of a label that must be in view for it to be present.
  double minVisible = 0;
  /// Labels never stand within this share of each side's length from the edge.
  double safeArea = 0;
  /// A fade at an end of a presence costs as much as this many milliseconds of showing.
  Time fadeCost = 0;
  /// Whether a label avoids the places at which another's symbol could be taken for its own.
  bool avoidsDoubt = false;
  /// While more names than this are in view, none is shown twice.
  std::optional<int> mostNamesForRepeats;
  FocusOptions focus;
  /// Whether hopeless labels are left out where there are too many to plan.
  bool thins = false;
  SceneryOptions scenery;
  /// The camera follows the moving points for which this expression is true, and so they are the subject.
  QString follow = {};
  /// Whether the film is about nothing but the times of its layers.
  bool isTimeline = false;

  /// Returns the selections of the labeled layers and the obstacles together.
  Selections selections() const {
    Selections all = layers.selections;
    all.insert(scenery.obstacles.selections);
    return all;
  }
  /// Puts selections that were stored in the place of those of the moment.
  void useSelections(const Selections &stored) {
    for (LayerReference *reference : {&layers, &scenery.obstacles}) {
      for (const QString &id : reference->selections.keys())
        reference->selections[id] = stored.value(id, reference->selections[id]);
    }
  }
};

/// The open layers of a request, from which the labels of a film are built.
class LabelSources {
public:
  /// Call this on the thread that owns the layers.
  LabelSources(const LabelRequest &request, const Run &run);

  const LayerMeasurers &layers() const { return mLayers; }
  bool followsTracks() const;
  /// Takes the progress bar up to `toPercent`, and adds the time spent, less that for reading, to
  /// `buildSeconds`.
  FilmLabels build(const MapCamera &camera, const EditsAndPrevious &earlier, const Run &run, double toPercent,
                   double &buildSeconds);

private:
  void measure(LabelCollector &collector, const Run &run, double toPercent);
  /// Adds the cards of a tour's stops to the measured labels, and makes the scene of them all.
  void finishScene(LabelCollector &collector, const Surroundings &surroundings,
                   const EditsAndPrevious &earlier, const Run &run, double percent) const;
  void readTiles(TileSource &tiles, LabelCollector &collector, const Run &run, double fromPercent,
                 double toPercent);

  LabelRequest mRequest;
  LayerMeasurers mLayers;
  /// The basemap has one of these for each of its sources that has labels.
  std::vector<std::unique_ptr<TileSource>> mBasemap;
  SceneryReader mScenery;
  /// A large scene has millions of parts, so another thread frees it while the run goes on.
  std::future<void> mEndOfFreeing;
};

} // namespace tl
